//! The Berlekamp-Massey algorithm with a word in each lane.
//!
//! A step computes d' Λ - d B in all lanes, which where d = 0 only scales Λ. So nothing branches on a
//! word, and a batch is several times as fast as its words one by one. Where Λ grows long and the lanes can
//! invert, a step computes Λ - (d / d') B, which has half the products.

use super::many_erasures::ManyErasures;
use crate::engine::bits::{Ones, first_bits};
use crate::engine::field::lanes::Lanes;
use crate::engine::memory::{ALIGN, Scratch, room};

/// From this radius on, an inverse in each step costs less than scaling Λ.
const LEAST_DIVIDED: usize = 8;

/// The solutions of all lanes, with a vector for each coefficient.
pub(crate) struct ManyLocators<'a, L: Lanes> {
    pub locator: &'a mut [L::Vector],
    /// Ω, once the solutions are [complete](Self::complete). Before that it is B: the last Λ before the length grew, times z
    /// for each step since.
    pub evaluator: &'a mut [L::Vector],
    /// For each length, the lanes that have it. A lane that outgrows its radius is in none.
    lengths: &'a mut [u64],
    /// The greatest length that is in use there.
    limit: usize,
}

impl<'a, L: Lanes> ManyLocators<'a, L> {
    #[inline(always)]
    pub fn new<'s: 'a>(checks: usize, scratch: &mut Scratch<'s>) -> Self {
        let locator = scratch.take(checks + 1);
        let evaluator = scratch.take(checks + 3);
        Self { locator, evaluator, lengths: scratch.take(checks + 1), limit: 0 }
    }

    /// Finds the locator of each lane's errors outside its erasures, given a vector for each syndrome.
    /// With `binary` it takes the shortcut of a narrow-sense binary code without erasures.
    #[inline(always)]
    pub fn solve(
        &mut self,
        lanes: L,
        binary: bool,
        syndromes: &[L::Vector],
        erasures: &mut ManyErasures<L>,
    ) {
        erasures.remove_from(lanes, syndromes);
        let syndromes = erasures.forney(syndromes);
        let checks = self.locator.len() - 1;
        let terms = checks - erasures.full_rows;
        let radius = terms / 2;
        let stride = 1 + usize::from(binary);
        self.limit = radius;
        let one = lanes.splat(lanes.encode(1));
        let locator = &mut self.locator[..radius + 1];
        let previous = &mut self.evaluator[..radius + 3];
        let by_length = &mut self.lengths[..radius + 1];
        locator.fill(lanes.zero());
        previous.fill(lanes.zero());
        by_length.fill(0);
        locator[0] = one;
        previous[1] = one;
        by_length[0] = first_bits(L::WIDTH);

        let divides = L::INVERTS && radius >= LEAST_DIVIDED;
        // d', or its inverse.
        let mut last = one;
        let mut longest = 0;
        for step in (0..terms).step_by(stride) {
            let mut discrepancy = if divides {
                lanes
                    .add(syndromes[step], lanes.convolve(&locator[1..=longest], &syndromes[..step]))
            } else {
                lanes.convolve(&locator[..=longest], &syndromes[..=step])
            };
            if let finished @ 1.. = erasures.beyond(checks - step - 1) {
                discrepancy = lanes.select(lanes.mask(finished), lanes.zero(), discrepancy);
            }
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
                previous[degree + stride] = lanes.select(grown, lanes.zero(), previous[degree]);
            }
            let mut correction = lanes.spread(lanes.neg(discrepancy));
            if divides {
                correction = lanes.spread(lanes.mul(&correction, last));
                discrepancy = lanes.inverse(discrepancy);
            }
            let scale = if divides { None } else { Some(lanes.spread(last)) };
            for degree in (0..longest + 1).rev() {
                let old = locator[degree];
                let earlier = previous[degree];
                let scaled = if let Some(scale) = &scale { lanes.mul(scale, old) } else { old };
                locator[degree] = if degree == 0 {
                    scaled
                } else {
                    lanes.add(scaled, lanes.mul(&correction, earlier))
                };
                previous[degree + stride] = lanes.select(grown, old, earlier);
            }
            previous[stride - 1] = lanes.zero();
            last = lanes.select(grown, discrepancy, last);
        }
        for (length, members) in by_length.iter_mut().enumerate() {
            *members &= !erasures.beyond(checks - 2 * length);
        }
    }

    /// Multiplies the locators of some lanes by those of their erasures, and finds their evaluators.
    #[inline(always)]
    pub fn complete(
        &mut self,
        lanes: L,
        among: u64,
        syndromes: &[L::Vector],
        erasures: &ManyErasures<L>,
    ) {
        self.limit = self.longest(among);
        self.lengths[..=self.limit].iter_mut().for_each(|members| *members &= among);
        for row in 0..erasures.rows {
            let members = erasures.beyond(row);
            if self.lengths[self.limit] & members != 0 {
                self.limit += 1;
                self.lengths[self.limit] = 0;
                self.locator[self.limit] = lanes.zero();
            }
            let factor = erasures.negated(lanes, row);
            for degree in (0..self.limit).rev() {
                let term = lanes.mul(&factor, self.locator[degree]);
                self.locator[degree + 1] = lanes.add(self.locator[degree + 1], term);
                self.lengths[degree + 1] |= self.lengths[degree] & members;
                self.lengths[degree] &= !members;
            }
        }
        for degree in 0..self.limit {
            self.evaluator[degree] = lanes.convolve(self.locator, &syndromes[..=degree]);
        }
    }

    /// For each length, the lanes that have it.
    #[inline(always)]
    pub fn by_length(&self) -> &[u64] {
        &self.lengths[..=self.limit]
    }

    /// The length and the index of some lanes. Going by length keeps the loops over them predictable.
    #[inline(always)]
    pub fn in_order(&self, among: u64) -> impl Iterator<Item = (usize, usize)> {
        let lengths = self.by_length().iter().enumerate();
        lengths.flat_map(move |(length, members)| {
            Ones(members & among).map(move |lane| (length, lane))
        })
    }

    /// The greatest length among some lanes.
    #[inline(always)]
    pub fn longest(&self, among: u64) -> usize {
        self.by_length().iter().rposition(|members| members & among != 0).unwrap_or(0)
    }

    /// Sets coefficient k of `reversed` to that of degree L - `less` - k, in each lane of length L.
    #[inline(always)]
    pub fn reverse(&self, lanes: L, given: &[L::Vector], less: usize, reversed: &mut [L::Vector]) {
        reversed.fill(lanes.zero());
        let lengths = self.by_length()[less..][..reversed.len()].iter().enumerate();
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
    2 * (checks + 3) * ALIGN * element_size + room(checks + 1, size_of::<u64>())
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
