//! The Berlekamp-Massey algorithm with a word in each lane.

use super::Problem;
use crate::code::plan::ALIGN;
use crate::simd::Lanes;
use crate::stages::first_bits;
use crate::stages::scratch::{Scratch, room};

/// The solutions of all lanes, with a vector for each coefficient.
pub(in crate::stages) struct Across<'a, L: Lanes> {
    pub locator: &'a mut [L::Vector],
    /// Ω, unless the code is binary. On the way it is B: the last Λ before the length grew, times z
    /// for each step since.
    pub evaluator: &'a mut [L::Vector],
    /// For each length up to t, the lanes that have it. A lane that outgrows t is in none.
    pub by_length: &'a mut [u64],
}

impl<'a, L: Lanes> Across<'a, L> {
    /// Solves all lanes, given a vector for each syndrome.
    #[inline(always)]
    pub fn solve<'s: 'a>(
        lanes: L,
        problem: Problem,
        syndromes: &[L::Vector],
        scratch: &mut Scratch<'s>,
    ) -> Self {
        let (radius, one) = (problem.checks / 2, lanes.splat(lanes.cell(1)));
        let (locator, previous, by_length) =
            (scratch.take(radius + 1), scratch.take(radius + 3), scratch.take(radius + 1));
        locator.fill(lanes.zero());
        previous.fill(lanes.zero());
        by_length.fill(0);
        (locator[0], previous[1], by_length[0]) = (one, one, first_bits(L::WIDTH));

        let mut last_discrepancy = one;
        for step in (0..problem.checks).step_by(problem.step()) {
            let discrepancy = lanes.convolve(locator, &syndromes[..=step]);
            let failing = !lanes.zero_bits(discrepancy);
            let grown = lanes.mask(grow(by_length, step, failing));
            let (scale, correction) = (lanes.spread(last_discrepancy), lanes.spread(discrepancy));
            for degree in (0..=radius.min(step + 1)).rev() {
                let (old, earlier) = (locator[degree], previous[degree]);
                let scaled = lanes.mul(&scale, old);
                locator[degree] = if degree == 0 {
                    scaled
                } else {
                    lanes.sub(scaled, lanes.mul(&correction, earlier))
                };
                previous[degree + problem.step()] = lanes.select(grown, old, earlier);
            }
            previous[problem.step() - 1] = lanes.zero();
            last_discrepancy = lanes.select(grown, discrepancy, last_discrepancy);
        }
        if !problem.binary {
            for degree in 0..radius {
                previous[degree] = lanes.convolve(locator, &syndromes[..=degree]);
            }
        }
        Self { locator, evaluator: previous, by_length }
    }
}

/// The scratch space of [`Across::solve`].
pub(in crate::stages) const fn across_bytes(checks: usize, cell_size: usize) -> usize {
    2 * (checks / 2 + 3) * ALIGN * cell_size + room(checks / 2 + 1, size_of::<u64>())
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
