//! The Berlekamp-Massey algorithm with a word in each lane.
//!
//! A step computes d' Λ - d B in all lanes, which where d = 0 only scales Λ. So nothing branches on a
//! word, and a batch without erasures is several times as fast as its words one by one.

use super::key_equation::Problem;
use crate::engine::bits::{Ones, first_bits};
use crate::engine::field::lanes::Lanes;
use crate::engine::memory::{ALIGN, Scratch, room};

/// The solutions of all lanes, with a vector for each coefficient.
pub(crate) struct ManyLocators<'a, L: Lanes> {
    pub locator: &'a mut [L::Vector],
    /// Ω, unless the code is binary. On the way it is B: the last Λ before the length grew, times z
    /// for each step since.
    pub evaluator: &'a mut [L::Vector],
    /// For each length up to t, the lanes that have it. A lane that outgrows t is in none.
    pub by_length: &'a mut [u64],
}

impl<'a, L: Lanes> ManyLocators<'a, L> {
    #[inline(always)]
    pub fn new<'s: 'a>(checks: usize, scratch: &mut Scratch<'s>) -> Self {
        let locator = scratch.take(checks / 2 + 1);
        let evaluator = scratch.take(checks / 2 + 3);
        Self { locator, evaluator, by_length: scratch.take(checks / 2 + 1) }
    }

    /// Solves all lanes, given a vector for each syndrome.
    #[inline(always)]
    pub fn solve(&mut self, lanes: L, problem: Problem, syndromes: &[L::Vector]) {
        let radius = problem.checks / 2;
        let one = lanes.splat(lanes.encode(1));
        let locator = &mut self.locator[..radius + 1];
        let previous = &mut self.evaluator[..radius + 3];
        let by_length = &mut self.by_length[..radius + 1];
        locator.fill(lanes.zero());
        previous.fill(lanes.zero());
        by_length.fill(0);
        locator[0] = one;
        previous[1] = one;
        by_length[0] = first_bits(L::WIDTH);

        let mut last_discrepancy = one;
        let mut longest = 0;
        for step in (0..problem.checks).step_by(problem.step()) {
            let discrepancy = lanes.convolve(&locator[..=longest], &syndromes[..=step]);
            let failing = !lanes.zero_bits(discrepancy);
            let grown = lanes.mask(grow(by_length, step, failing));
            let top = radius.min(step + 1);
            // Above the greatest length every Λ is zero, which saves the products but costs a search.
            longest = if L::CHEAP_PRODUCTS && L::BINARY {
                top
            } else {
                by_length[..=top].iter().rposition(|&members| members != 0).unwrap_or(0)
            };
            for degree in (longest + 1..top + 1).rev() {
                previous[degree + problem.step()] =
                    lanes.select(grown, lanes.zero(), previous[degree]);
            }
            let scale = lanes.spread(last_discrepancy);
            let correction = lanes.spread(lanes.neg(discrepancy));
            for degree in (0..longest + 1).rev() {
                let old = locator[degree];
                let earlier = previous[degree];
                let scaled = lanes.mul(&scale, old);
                locator[degree] = if degree == 0 {
                    scaled
                } else {
                    lanes.add(scaled, lanes.mul(&correction, earlier))
                };
                previous[degree + problem.step()] = lanes.select(grown, old, earlier);
            }
            previous[problem.step() - 1] = lanes.zero();
            last_discrepancy = lanes.select(grown, discrepancy, last_discrepancy);
        }
        if !problem.binary {
            for degree in 0..longest {
                previous[degree] = lanes.convolve(locator, &syndromes[..=degree]);
            }
        }
    }

    /// The length and the index of some lanes. Going by length keeps the loops over them predictable.
    #[inline(always)]
    pub fn in_order(&self, among: u64) -> impl Iterator<Item = (usize, usize)> {
        let lengths = self.by_length.iter().enumerate();
        lengths.flat_map(move |(length, members)| {
            Ones(members & among).map(move |lane| (length, lane))
        })
    }

    /// The greatest length among some lanes.
    #[inline(always)]
    pub fn longest(&self, among: u64) -> usize {
        self.by_length.iter().rposition(|members| members & among != 0).unwrap_or(0)
    }

    /// Sets coefficient k of `reversed` to that of degree L - `less` - k, in each lane of length L.
    #[inline(always)]
    pub fn reverse(&self, lanes: L, given: &[L::Vector], less: usize, reversed: &mut [L::Vector]) {
        reversed.fill(lanes.zero());
        let lengths = self.by_length[less..][..reversed.len()].iter().enumerate();
        for (degree, &members) in lengths.filter(|(_, members)| **members != 0) {
            let mask = lanes.mask(members);
            for (target, &source) in reversed.iter_mut().zip(given[..=degree].iter().rev()) {
                *target = lanes.select(mask, source, *target);
            }
        }
    }
}

/// The scratch space of [`ManyLocators::new`].
pub(crate) const fn many_locators_bytes(checks: usize, element_size: usize) -> usize {
    2 * (checks / 2 + 3) * ALIGN * element_size + room(checks / 2 + 1, size_of::<u64>())
}

/// Lengthens the recurrences that fail at a step while 2 L <= step, and returns their lanes.
#[inline(always)]
fn grow(by_length: &mut [u64], step: usize, failing: u64) -> u64 {
    let mut grown = 0;
    for length in 0..=step / 2 {
        let moved = by_length[length] & failing;
        by_length[length] ^= moved;
        if let Some(longer) = by_length.get_mut(step + 1 - length) {
            *longer |= moved;
        }
        grown |= moved;
    }
    grown
}
