//! The layered decoder for one word whose positions, cells and symbols are all bytes.
//!
//! Lanes run along the positions in the search for roots, and along the errors for their values. The
//! errors of the layers are summed in an array with a byte for each position, so no list is searched.

use bytemuck::{Pod, Zeroable};

use super::Rows;
use super::gather::Gather;
use crate::code::Part;
use crate::code::plan::{ALIGN, PartPlan};
use crate::simd::{ByteKernel, ByteLanes, MapsBytes, list_ones};
use crate::stages::errata::Errata;
use crate::stages::first_bits;
use crate::stages::locator::{Along, Problem, Solution, along_bytes, first_syndrome};
use crate::stages::peel::subtract;
use crate::stages::residues::{Residues, residues_bytes};
use crate::stages::scratch::Scratch;

/// A byte for each position, and room for a vector after any of them.
type List = [u8; 256 + ALIGN];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Arrays {
    /// The errors in one layer, in turn.
    positions: List,
    symbols: List,
    /// For each position, the sum of its errors in the layers so far, and 1 if it is in `listed`.
    totals: [[u8; 2]; 256],
    /// The erasures, and then the other positions with errors.
    listed: List,
}

pub(crate) const fn single_bytes(part: &PartPlan) -> usize {
    size_of::<Arrays>() + along_bytes(part.checks, 1) + residues_bytes(part)
}

/// Overwrites a slot's errata with those of a word, and returns whether it found them.
pub(crate) struct Single<'a, 'e> {
    pub part: &'a Part<'a>,
    /// They are used up. At least 256 bytes can be read.
    pub syndromes: &'a mut [u8],
    pub erasures: &'a [usize],
    pub errata: &'a mut Errata<'e>,
    pub slot: usize,
    pub scratch: Scratch<'a>,
}

impl ByteKernel for Single<'_, '_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: MapsBytes, L: ByteLanes<S>>(self, simd: S, lanes: L) -> bool {
        let Self { part, syndromes, erasures, errata, slot, mut scratch } = self;
        let rows = Rows { simd, lanes, part };
        let plan = part.plan;
        let depth = part.local.depth();
        let problem = Problem { checks: plan.checks, binary: plan.binary && erasures.is_empty() };
        let Arrays { positions, symbols, totals, listed } = &mut scratch.take(1)[0];
        let mut along = Along::new(lanes, plan.checks, &mut scratch);
        let addition = part.code.plan.symbols.byte_addition();
        let mut count = erasures.len();
        let is_one_list = depth == 1 && erasures.is_empty();
        if !is_one_list {
            totals[..ALIGN].fill([0; 2]);
            if part.length() > ALIGN {
                totals[ALIGN..].fill([0; 2]);
            }
            for (listed, &position) in listed.iter_mut().zip(erasures) {
                *listed = position as u8;
                totals[position][1] = 1;
            }
        }

        let gather = Gather::new(simd, part, first_syndrome(plan.checks, erasures.len()));
        let locators = part.lookup_table(plan.points, 0);
        for layer in 0..depth {
            let gathered = gather.as_ref().map(
                #[inline(always)]
                |gather| gather.cells(bytemuck::from_bytes(&syndromes[..256]), layer),
            );
            let is_dirty = if let Some(cells) = gathered {
                !simd.is_zero(cells)
            } else {
                let cells = along.start(plan.checks, erasures.len());
                Residues::new(simd, lanes, part, &mut scratch.lend()).load(syndromes, layer, cells)
            };
            if !is_dirty {
                continue;
            }
            let Some(solution) = along.solve(simd, problem, erasures, locators, gathered) else {
                return false;
            };
            let lifts = part.lookup_table(plan.lifts, layer * plan.lifts_per_layer);
            if rows.list_roots(solution.locator, positions) != solution.length
                || !rows.list_symbols(&solution, problem, lifts, positions, symbols)
            {
                return false;
            }
            let found = positions[..solution.length].iter().copied().zip(symbols.iter().copied());
            if is_one_list {
                return errata.set_bytes(slot, found);
            }
            if layer + 1 < depth {
                let found =
                    found.clone().map(|(position, symbol)| (position.into(), symbol.into()));
                subtract(simd, part, found, problem.binary, syndromes);
            }
            for (position, symbol) in found {
                // There is no branch on whether a position is new, since that is a matter of chance.
                let [total, is_listed] = &mut totals[usize::from(position)];
                listed[count] = position;
                count += usize::from(1 - *is_listed);
                *total = addition.add(*total, symbol);
                *is_listed = 1;
            }
        }
        errata.set_bytes(slot, listed[..count].iter().map(|&at| (at, totals[usize::from(at)][0])))
    }
}

impl<S: MapsBytes, L: ByteLanes<S>> Rows<'_, S, L> {
    /// Lists the positions whose locators are roots of the reversed Λ, and returns their number.
    #[inline(always)]
    fn list_roots(self, locator: &[u8], positions: &mut List) -> usize {
        match self.part.length() {
            ..=64 => self.search::<1>(locator, positions),
            65..=128 => self.search::<2>(locator, positions),
            _ => self.search::<4>(locator, positions),
        }
    }

    /// Chien's search over this many groups of 64 positions, the last of which may be missing.
    #[inline(always)]
    fn search<const GROUPS: usize>(self, locator: &[u8], positions: &mut List) -> usize {
        let simd = self.simd;
        let lanes = self.lanes;
        let part = self.part;
        let length = self.part.length();
        let [higher @ .., linear, constant] = locator else { return 0 };
        let vectors = ALIGN / S::LANES;
        let stride = part.code.plan.padded_length();
        let mut values = [[simd.zero(); ALIGN / 16]; GROUPS];
        self.add_term::<GROUPS, true>(&mut values, *linear, 0);
        for (row, &coefficient) in (1..).zip(higher.iter().rev()) {
            self.add_term::<GROUPS, false>(&mut values, coefficient, row * stride);
        }
        let target = lanes.neg(lanes.splat(*constant));
        let mut sets = [0; GROUPS];
        for (group, (roots, values)) in sets.iter_mut().zip(&values).enumerate() {
            for (vector, &value) in values[..vectors].iter().enumerate() {
                *roots |= simd.to_bits(simd.equal8(value, target)) << (vector * S::LANES);
            }
            if group >= GROUPS / 2 {
                *roots &= first_bits(length.saturating_sub(group * ALIGN));
            }
        }
        // Only Forney's formula reads the list as a vector. For single bytes it is ready sooner this way.
        if GROUPS == 1 && part.plan.binary {
            list_ones(sets, positions)
        } else {
            simd.list_ones(sets, positions)
        }
    }

    /// Adds a coefficient times the row of powers at an offset, to values that may have no terms yet.
    #[inline(always)]
    fn add_term<const GROUPS: usize, const FIRST: bool>(
        self,
        values: &mut [[S::Vector; ALIGN / 16]; GROUPS],
        coefficient: u8,
        offset: usize,
    ) {
        let lanes = self.lanes;
        let factor = self.lanes.factor(coefficient);
        let row = self.part.lookup_table(self.part.plan.powers, offset);
        for (values, powers) in values.iter_mut().zip(row.as_chunks::<ALIGN>().0) {
            for (value, powers) in values.iter_mut().zip(powers.chunks_exact(S::LANES)) {
                let term = lanes.scale(factor, lanes.load(powers));
                *value = if FIRST { term } else { lanes.add(*value, term) };
            }
        }
    }

    /// Lists the symbol of the error at each root, and returns whether the alphabet has them all.
    #[inline(always)]
    fn list_symbols(
        self,
        solution: &Solution<'_, u8>,
        problem: Problem,
        lifts: &[u8; 256],
        positions: &List,
        symbols: &mut List,
    ) -> bool {
        let simd = self.simd;
        let mut at = 0;
        let mut outside = 0;
        while at < solution.length {
            let mut lifted = simd.splat8(lifts[1]);
            if !problem.binary {
                let cells = self.magnitudes(simd.load(&positions[at..]), solution);
                lifted = simd.lookup(lifts, self.part.plan.lifts_per_layer, cells);
                let missing = simd.zero_bits(lifted) & !simd.zero_bits(cells);
                outside |= missing & first_bits(solution.length - at);
            }
            simd.store(lifted, &mut symbols[at..]);
            at += S::LANES;
        }
        outside == 0
    }
}
