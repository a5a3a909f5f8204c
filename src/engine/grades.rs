//! The checks of each layer of a graded code (Calderbank and Sloane, *Modular and p-adic cyclic codes*).
//!
//! Over a Galois ring of characteristic p^k, a graded code has r_0 >= r_1 >= .. >= r_(k-1) checks. A word
//! is a codeword when base-p digit i of the syndrome S_l is zero for each l below r_i. So check l holds
//! modulo p^j, where j of the r_i exceed l.

use core::ops::Range;

use crate::engine::tables::conjugacy::Conjugacy;
use crate::spec::resolve::Resolver;

/// The characteristic is at most 2^64.
const MAX_LAYERS: usize = 64;

/// The r_i of a code in which they are not all equal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grades {
    /// p and k.
    pub prime: u64,
    pub depth: usize,
    checks: [u16; MAX_LAYERS],
    /// How many of each layer's checks are [leaders](Conjugacy).
    leaders: [u16; MAX_LAYERS],
}

impl Grades {
    pub const fn of(resolver: &Resolver, conjugacy: Conjugacy) -> Option<Self> {
        let Some(list) = resolver.spec.unequal_grades() else { return None };
        let mut grades = Self {
            prime: resolver.local.field.prime as u64,
            depth: list.len(),
            checks: [0; _],
            leaders: [0; _],
        };
        each!(layer, 0..list.len(), {
            grades.checks[layer] = list[layer] as u16;
            grades.leaders[layer] = conjugacy.leaders(list[layer]) as u16;
        });
        Some(grades)
    }

    /// r_i, which is 0 past the last layer.
    #[inline(always)]
    pub const fn checks(&self, layer: usize) -> usize {
        if layer < self.depth { self.checks[layer] as usize } else { 0 }
    }

    /// The leaders among those checks.
    #[inline(always)]
    pub const fn leaders(&self, layer: usize) -> usize {
        if layer < self.depth { self.leaders[layer] as usize } else { 0 }
    }

    /// The j for which a check holds modulo p^j.
    pub const fn layers_of_check(&self, check: usize) -> usize {
        let mut layers = 0;
        while self.checks(layers) > check {
            layers += 1;
        }
        layers
    }

    /// p^(k - j) for a leader that holds modulo p^j: times that, it holds in the whole ring.
    pub const fn leader_scale(&self, leader: usize) -> u64 {
        let mut scale = 1;
        each!(layer, 0..self.depth, {
            scale *= if self.leaders(layer) > leader { 1 } else { self.prime }
        });
        scale
    }

    /// Whether a layer is the last one with its number of checks.
    #[inline(always)]
    pub const fn ends_run(&self, layer: usize) -> bool {
        self.checks(layer) > self.checks(layer + 1)
    }

    /// The layers that have checks: singly, or in runs of those that have equally many.
    #[inline]
    pub fn stages(&self, singly: bool) -> impl Iterator<Item = Range<usize>> {
        let lasts = (0..self.depth)
            .filter(move |&layer| self.ends_run(layer) || singly && self.checks(layer) != 0);
        lasts.scan(0, |start, last| Some(core::mem::replace(start, last + 1)..last + 1))
    }

    /// p^exponent.
    #[inline(always)]
    pub const fn power(&self, exponent: usize) -> u128 {
        (self.prime as u128).pow(exponent as u32)
    }

    /// Half of min p^i (r_i + 1), which bounds the Lee distance: a codeword that starts in layer i has
    /// more than r_i symbols that are multiples of p^i and not zero.
    pub const fn lee_radius(&self) -> usize {
        let mut distance = u128::MAX;
        each!(layer, 0..self.depth, {
            let own = self.power(layer) * (self.checks(layer) as u128 + 1);
            distance = if own < distance { own } else { distance };
        });
        (distance as usize - 1) / 2
    }
}
