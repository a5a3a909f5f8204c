//! Chien's search in the residue field, with a lane for each position.
//!
//! It evaluates the reversed locator, sum_i Λ_i X^(L-i), whose roots are the X_j themselves. That
//! way the locator 0 of an extended code is a root like any other. In a long code, where a search of
//! every position is the slower way, the locator is [split](super::split) into its factors instead.

use super::locator::Strided;
use super::scratch::{Scratch, room};
use super::{Found, first_bits, split};
use crate::code::Part;
use crate::code::cells::Cells;
use crate::code::maps::HAS_MAPS;
use crate::code::plan::{ALIGN, PartPlan, Plan, min};
use crate::simd::{CellType, FieldKernel, Lanes, Simd, Twisted};

/// The powers of a code's locators, and room for a bit at each position.
pub(super) struct Search<'a, L: Lanes> {
    lanes: L,
    plan: &'a PartPlan,
    /// The residue of each X_j.
    pub locators: &'a [L::Cell],
    /// Row i has each X_j^(i + 1).
    powers: &'a [[L::Cell; ALIGN]],
    length: usize,
    hits: &'a mut [u64],
    /// Where lanes have twists, the factor of each row of `powers` that is read.
    factors: &'a mut [Twisted],
    /// Room for splitting a locator into its factors, where that is ever faster.
    splitting: &'a mut [u16],
}

/// The most roots for which a backend of any width would split the locator.
const fn most_split_roots(plan: &Plan, part: &PartPlan) -> usize {
    if part.exponents.is_none() {
        0
    } else {
        min(min(plan.length / SCALAR_POSITIONS_PER_ROOT, part.checks), split::MAX_DEGREE)
    }
}

/// Splitting costs as much as a scalar search of this many positions for each root.
const SCALAR_POSITIONS_PER_ROOT: usize = 50;

/// The most rows that a search with twists reads: the odd ones, and the multiples of 16.
const fn twisted_rows(part: &PartPlan) -> usize {
    if HAS_MAPS && matches!(part.cells, Cells::Words) {
        part.power_rows.div_ceil(2) + part.power_rows / 16
    } else {
        0
    }
}

pub(super) const fn search_bytes(plan: &Plan, part: &PartPlan) -> usize {
    room(twisted_rows(part), size_of::<Twisted>())
        + room(plan.padded_length() / ALIGN, size_of::<u64>())
        + room(split::workspace(most_split_roots(plan, part)), 2)
}

impl<'a, L: Lanes> Search<'a, L> {
    #[inline(always)]
    pub fn new<'s: 'a>(lanes: L, part: &Part<'a>, scratch: &mut Scratch<'s>) -> Self {
        let plan = part.plan;
        let length = part.length();
        let hits = scratch.take(part.length().div_ceil(ALIGN));
        let splitting = scratch.take(split::workspace(most_split_roots(part.code.plan, plan)));
        Self {
            lanes,
            plan,
            locators: part.table(plan.points),
            powers: part.table(plan.powers),
            length,
            hits,
            factors: scratch.take(if L::TWISTS > 1 { twisted_rows(plan) } else { 0 }),
            splitting,
        }
    }

    /// Sets the positions in `roots`, and their cells to 1, if a locator of that length has as many among them.
    #[inline(always)]
    pub fn find(
        &mut self,
        simd: impl Simd,
        locator: Strided<'_, L::Cell>,
        roots: &mut [Found],
    ) -> bool {
        simd.enter(
            #[inline(always)]
            || self.search(locator, roots),
        )
    }

    #[inline(always)]
    fn search(&mut self, locator: Strided<'_, L::Cell>, roots: &mut [Found]) -> bool {
        let degree = roots.len();
        let tabulated = roots.len() <= self.plan.power_rows;
        let positions_per_root = if tabulated {
            SCALAR_POSITIONS_PER_ROOT.max(L::WIDTH * L::WIDTH)
        } else {
            SCALAR_POSITIONS_PER_ROOT
        };
        if self.length >= degree * positions_per_root
            && degree <= split::MAX_DEGREE
            && let Some(powers) = &self.plan.exponents
        {
            let coefficients = &|index| locator.at(index).into();
            return split::find(self.lanes.field(), powers, coefficients, roots, self.splitting);
        }
        if tabulated {
            self.mark_by_powers(locator, degree);
        } else {
            self.mark_by_horner(locator, degree);
        }
        self.hits[self.hits.len() - 1] &= first_bits((self.length - 1) % ALIGN + 1);
        self.collect(roots)
    }

    #[inline(always)]
    fn mark_by_powers(&mut self, locator: Strided<'_, L::Cell>, degree: usize) {
        if L::TWISTS > 1 {
            // The terms of degree k, 2 k, 4 k and 8 k are one linear function of X^k.
            for (factor, power) in self.factors.iter_mut().zip(Self::rows(degree)) {
                let mut sum = bytemuck::Zeroable::zeroed();
                for twist in (0..L::TWISTS).take_while(|twist| power << twist <= degree) {
                    self.lanes.add_twisted(&mut sum, locator.at(degree - (power << twist)), twist);
                }
                *factor = sum;
            }
        }
        // As many groups of 64 positions at once as there are registers for.
        let wide = (8 * L::WIDTH / (ALIGN * size_of::<L::Cell>())).clamp(1, 4);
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
    fn mark_groups(
        &mut self,
        locator: Strided<'_, L::Cell>,
        degree: usize,
        first: usize,
        groups: usize,
    ) {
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
    fn mark_by_horner(&mut self, locator: Strided<'_, L::Cell>, degree: usize) {
        let lanes = self.lanes;
        let locators = self.locators;
        self.hits.fill(0);
        for at in (0..self.length).step_by(L::WIDTH) {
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
    fn collect(&mut self, roots: &mut [Found]) -> bool {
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
                root.cell = 1;
                root.position =
                    (ALIGN * (64 * block + group)) as u32 + hits[group].trailing_zeros();
                hits[group] &= hits[group].wrapping_sub(1);
                occupied &= occupied.wrapping_sub(u64::from(hits[group] == 0));
            }
        }
        rest.is_empty()
    }
}

/// The search alone, for a locator that was found in the ring.
pub(crate) struct Roots<'a> {
    pub part: Part<'a>,
    /// The residues of the locator's coefficients: one more than `roots`.
    pub locator: &'a [u32],
    pub roots: &'a mut [Found],
    pub scratch: Scratch<'a>,
}

impl Roots<'_> {
    pub const fn scratch_bytes(plan: &Plan, part: &PartPlan) -> usize {
        search_bytes(plan, part) + room(part.checks + 1, part.cells.size())
    }
}

impl FieldKernel for Roots<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(mut self, simd: S, lanes: L) -> bool {
        let cells = self.scratch.take(self.locator.len());
        for (cell, &element) in cells.iter_mut().zip(self.locator) {
            *cell =
                CellType::truncate(self.part.plan.cells.encode(&self.part.local.field, element));
        }
        Search::new(lanes, &self.part, &mut self.scratch).find(
            simd,
            Strided { cells, stride: 1 },
            self.roots,
        )
    }
}
