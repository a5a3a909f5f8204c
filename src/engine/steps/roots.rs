//! Chien's search in the residue field, with a lane for each position.
//!
//! It evaluates the reversed locator, sum_i Λ_i X^(L-i), whose roots are the X_j themselves. That
//! way the locator 0 of an extended code is a root like any other. A long cyclic code over GF(2^m) has
//! a [bit for each position](super::sequence_search) instead. Where that has no tables and a search of
//! every position is the slower way, the locator is [split](trace) into its factors.

use super::key_equation::{LayerError, Strided};
use crate::engine::bits::{first_bits, max};
use crate::engine::code::Part;
use crate::engine::field::form::Form;
use crate::engine::field::lanes::{Lanes, Twisted};
use crate::engine::memory::{ALIGN, Scratch, room};
use crate::engine::plan::PartPlan;
use crate::engine::scalar::trace;

use crate::simd::{Simd, inlined};

/// The powers of a code's locators, and room for a bit at each position.
pub(crate) struct Search<'a, L: Lanes> {
    pub lanes: L,
    pub part: &'a Part<'a>,
    /// Row i has each X_j^(i + 1).
    powers: &'a [[L::Element; ALIGN]],
    hits: &'a mut [u64],
    /// Where lanes have twists, the factor of each row of `powers` that is read.
    factors: &'a mut [Twisted],
    /// Room for the other two ways.
    workspace: &'a mut [u32],
}

/// The most rows that a search with twists reads: the odd ones, and the multiples of 16.
const fn twisted_rows(part: &PartPlan) -> usize {
    let rows = if let Form::Words = part.form { part.power_rows } else { 0 };
    rows.div_ceil(2) + rows / 16
}

const fn workspace(part: &Part) -> usize {
    let by_sequences = match &part.plan.sequence_search {
        Some(search) => search.workspace(),
        None => 0,
    };
    max(by_sequences, trace::most_roots(part) + trace::workspace(part))
}

/// The scratch space of [`Search::new`].
pub(crate) const fn search_bytes(part: &Part) -> usize {
    room(twisted_rows(part.plan), size_of::<Twisted>())
        + room(part.length().div_ceil(ALIGN), size_of::<u64>())
        + room(workspace(part), size_of::<u32>())
}

impl<'a, L: Lanes> Search<'a, L> {
    #[inline(always)]
    pub fn new<'s: 'a>(lanes: L, part: &'a Part<'a>, scratch: &mut Scratch<'s>) -> Self {
        let plan = part.plan;
        let hits = scratch.take(part.length().div_ceil(ALIGN));
        let workspace = scratch.take(workspace(part));
        let factors = scratch.take(if L::TWISTS > 1 { twisted_rows(plan) } else { 0 });
        Self { lanes, part, powers: part.table(plan.powers), hits, factors, workspace }
    }

    /// Sets the positions in `roots`, and their values to 1, if a locator of that length has as many
    /// among them.
    #[inline(always)]
    pub fn find(&mut self, simd: impl Simd, locator: Strided<L>, roots: &mut [LayerError]) -> bool {
        let part = self.part;
        let degree = roots.len();
        if const { L::TWISTS > 1 }
            && let Some(search) = &part.plan.sequence_search
            && degree <= search.degree
        {
            let coefficient = |power| locator.at(degree - power).into();
            return simd.enter_apart(inlined!(|| search.find(
                simd,
                part,
                coefficient,
                roots,
                self.workspace
            )));
        }
        simd.enter(inlined!(|| self.search(locator, roots)))
    }

    #[inline(always)]
    fn search(&mut self, locator: Strided<L>, roots: &mut [LayerError]) -> bool {
        let part = self.part;
        let degree = roots.len();
        let tabulated = degree <= part.plan.power_rows;
        // Only the form `Words` has long codes in a binary field. Its elements are residues.
        let is_long = !tabulated || part.length() >= degree * L::WIDTH * L::WIDTH;
        if L::TWISTS > 1 && is_long && degree <= trace::most_roots(part) {
            let (monic, workspace) = self.workspace.split_at_mut(degree);
            for (i, own) in monic.iter_mut().enumerate() {
                *own = part.local.field.div(locator.at(degree - i).into(), locator.at(0).into());
            }
            let found = trace::find_positions(part, monic, workspace);
            (0..degree).for_each(|i| roots[i] = LayerError { position: monic[i], value: 1 });
            return found;
        }
        if tabulated {
            self.mark_by_powers(locator, degree);
        } else {
            self.mark_by_horner(locator, degree);
        }
        self.hits[self.hits.len() - 1] &= first_bits((part.length() - 1) % ALIGN + 1);
        self.collect(roots)
    }

    #[inline(always)]
    fn mark_by_powers(&mut self, locator: Strided<L>, degree: usize) {
        if L::TWISTS > 1 {
            // Squaring is linear over GF(2), so the terms of degree k, 2 k, 4 k and 8 k are one linear
            // function of X^k.
            for (factor, power) in self.factors.iter_mut().zip(Self::rows(degree)) {
                let mut sum = bytemuck::Zeroable::zeroed();
                for twist in (0..L::TWISTS).take_while(|twist| power << twist <= degree) {
                    self.lanes.add_twisted(&mut sum, locator.at(degree - (power << twist)), twist);
                }
                *factor = sum;
            }
        }
        // As many groups of 64 positions at once as there are registers for.
        let wide = (8 * L::WIDTH / (ALIGN * size_of::<L::Element>())).clamp(1, 4);
        let mut group = 0;
        while group + wide <= self.hits.len() {
            self.mark_groups(locator, degree, group, wide);
            group += wide;
        }
        while wide > 1 && group < self.hits.len() {
            self.mark_groups(locator, degree, group, 1);
            group += 1;
        }
    }

    /// The rows of `powers` that a polynomial of this degree needs.
    #[inline(always)]
    fn rows(degree: usize) -> impl Iterator<Item = usize> {
        // A power that is skipped is even, so the one after it is not.
        let is_twisted =
            |power: usize| !(power.trailing_zeros() as usize).is_multiple_of(L::TWISTS);
        let mut next = 1;
        core::iter::from_fn(move || {
            let power = next;
            next += 1 + usize::from(is_twisted(power + 1));
            (power <= degree).then_some(power)
        })
    }

    /// Marks the roots in `groups` groups of 64 positions. That number is a constant once inlined.
    #[inline(always)]
    fn mark_groups(&mut self, locator: Strided<L>, degree: usize, first: usize, groups: usize) {
        let lanes = self.lanes;
        let stride = self.hits.len();
        let vectors = (groups * ALIGN / L::WIDTH).min(8);
        let hits = &mut self.hits[first..first + groups];
        hits.fill(0);
        for start in (0..groups * ALIGN).step_by(vectors * L::WIDTH) {
            let mut values = [lanes.splat(locator.at(degree)); 8];
            for (index, power) in Self::rows(degree).enumerate() {
                let factor = if L::TWISTS > 1 {
                    lanes.twisted_factor(&self.factors[index])
                } else {
                    lanes.factor(locator.at(degree - power))
                };
                let row = &self.powers[(power - 1) * stride + first..][..groups];
                for (v, value) in values[..vectors].iter_mut().enumerate() {
                    let at = start + v * L::WIDTH;
                    let powers = lanes.load_powers(&row[at / ALIGN], at % ALIGN);
                    *value = lanes.add(*value, lanes.scale(factor, powers));
                }
            }
            for (v, &value) in values[..vectors].iter().enumerate() {
                let at = start + v * L::WIDTH;
                hits[at / ALIGN] |= lanes.zero_bits(value) << (at % ALIGN);
            }
        }
    }

    /// The same for a code so large that it has no table of powers.
    #[inline(always)]
    fn mark_by_horner(&mut self, locator: Strided<L>, degree: usize) {
        let lanes = self.lanes;
        let locators = self.part.table(self.part.plan.points);
        self.hits.fill(0);
        for at in (0..self.part.length()).step_by(L::WIDTH) {
            let x = lanes.spread(lanes.load(&locators[at..]));
            let mut value = lanes.zero();
            for index in 0..=degree {
                value = lanes.add(lanes.mul(&x, value), lanes.splat(locator.at(index)));
            }
            self.hits[at / ALIGN] |= lanes.zero_bits(value) << (at % ALIGN);
        }
    }

    /// Turns the marks into positions, with no branch that depends on where they are.
    #[inline(always)]
    fn collect(&mut self, roots: &mut [LayerError]) -> bool {
        let mut rest = roots;
        for (block, hits) in self.hits.chunks_mut(64).enumerate() {
            let mut count = 0;
            let mut occupied = 0u64;
            for (group, bits) in hits.iter().enumerate() {
                count += bits.count_ones() as usize;
                occupied |= u64::from(*bits != 0) << group;
            }
            let Some(here) = rest.split_off_mut(..count) else { return false };
            for root in here {
                let group = occupied.trailing_zeros() as usize;
                root.value = 1;
                root.position =
                    (ALIGN * (64 * block + group)) as u32 + hits[group].trailing_zeros();
                hits[group] &= hits[group].wrapping_sub(1);
                occupied &= occupied.wrapping_sub(u64::from(hits[group] == 0));
            }
        }
        rest.is_empty()
    }
}
