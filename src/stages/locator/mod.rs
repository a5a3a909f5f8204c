//! The Berlekamp-Massey algorithm in the residue field, in two layouts.
//!
//! From syndromes S(z) = sum_l S_l z^l it finds the shortest recurrence Λ, of length L, and the
//! evaluator Ω = Λ S mod z^L. Where a step would subtract (d / d') B from Λ it may compute
//! d' Λ - d B, which has the same roots and needs no division. In a narrow-sense binary code every
//! second discrepancy is zero, so those steps are skipped.
//!
//! ```text
//! across   | Λ_i of word 0 | Λ_i of word 1 | ..          no branches
//! along    | Λ_0 | Λ_1 | .. | (Λ S)_0 | (Λ S)_1 | ..     one word, with erasures
//! ```

mod across;
mod along;

pub(super) use across::{Across, across_bytes};
pub(super) use along::{Along, along_bytes, first_syndrome};

/// Coefficients that lie `stride` cells apart.
#[derive(Clone, Copy)]
pub(super) struct Strided<'a, C> {
    pub cells: &'a [C],
    pub stride: usize,
}

impl<C: Copy> Strided<'_, C> {
    #[inline(always)]
    pub fn at(&self, index: usize) -> C {
        self.cells[index * self.stride]
    }
}

/// A solution of the key equation, up to a common factor.
#[derive(Clone, Copy)]
pub(super) struct Solution<'a, C> {
    /// L. The degree of Λ is one less if the locator 0 is among the errors.
    pub length: usize,
    /// L + 1 coefficients.
    pub locator: &'a [C],
    /// L coefficients.
    pub evaluator: &'a [C],
}

/// The shape of one layer's problem.
#[derive(Clone, Copy)]
pub(super) struct Problem {
    pub checks: usize,
    /// Whether the shortcuts of a narrow-sense binary code apply.
    pub binary: bool,
}

impl Problem {
    #[inline(always)]
    fn step(self) -> usize {
        1 + usize::from(self.binary)
    }
}
