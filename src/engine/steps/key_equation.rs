//! The key equation in the residue field, which the Berlekamp-Massey algorithm solves in two layouts.
//!
//! From syndromes S(z) = sum_l S_l z^l it finds the shortest recurrence Λ, of length L, and the
//! evaluator Ω = Λ S mod z^L. Where a step would subtract (d / d') B from Λ it may compute
//! d' Λ - d B, which has the same roots and needs no division. In a narrow-sense binary code every
//! second discrepancy is zero, so those steps are skipped.
//!
//! ```text
//! many words   | Λ_i of word 0 | Λ_i of word 1 | ..          no branches
//! one word     | Λ_0 | Λ_1 | .. | (Λ S)_0 | (Λ S)_1 | ..
//! ```

use bytemuck::{Pod, Zeroable};

use crate::engine::field::lanes::Lanes;
use crate::engine::plan::PartPlan;

/// An error that one layer shows.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct LayerError {
    pub position: u32,
    /// Its coordinate in the layer, as an element. It may be zero at an erasure.
    pub value: u32,
}

/// Coefficients that lie `stride` elements apart.
#[derive(Clone, Copy)]
pub(crate) struct Strided<'a, L: Lanes> {
    pub elements: &'a [L::Element],
    pub stride: usize,
}

impl<L: Lanes> Strided<'_, L> {
    #[inline(always)]
    pub fn at(&self, index: usize) -> L::Element {
        self.elements[index * self.stride]
    }
}

/// A solution of the key equation, up to a common factor.
pub(crate) struct Solution<'a, L: Lanes> {
    /// L. The degree of Λ is one less if the locator 0 is among the errors.
    pub length: usize,
    /// L + 1 coefficients.
    pub locator: &'a [L::Element],
    /// L coefficients.
    pub evaluator: &'a [L::Element],
}

/// The shape of one layer's problem.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub checks: usize,
    pub erasures: &'a [usize],
    /// Whether the shortcuts of a narrow-sense binary code apply.
    pub binary: bool,
}

impl<'a> Problem<'a> {
    #[inline(always)]
    pub fn new(plan: &PartPlan, erasures: &'a [usize]) -> Self {
        Self { checks: plan.checks, erasures, binary: plan.binary && erasures.is_empty() }
    }

    /// The lane of one word's state at which Λ S starts: the one after the longest Λ.
    #[inline(always)]
    pub fn first_syndrome(self) -> usize {
        (self.checks + self.erasures.len()) / 2 + 1
    }

    #[inline(always)]
    pub fn step(self) -> usize {
        1 + usize::from(self.binary)
    }
}
