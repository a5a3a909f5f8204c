//! The bytewise decoder for one word.
//!
//! There is a lane for each position in the search for roots, and for each error in Forney's formula. The
//! errors of the layers are summed in an array with a byte for each position, so no list is searched.

use bytemuck::{Pod, Zeroable};

use super::gather::Gather;
use super::lanes::ByteCode;
use crate::engine::bits::first_bits;
use crate::engine::code::Part;
use crate::engine::field::kernel::ByteKernel;
use crate::engine::field::lanes::{ByteLanes, Lanes};
use crate::engine::memory::ALIGN;
use crate::engine::plan::PartPlan;
use crate::engine::steps::key_equation::Problem;
use crate::engine::steps::layers::{Layers, OneWord, decode_layers};
use crate::engine::steps::one_locator::{OneLocator, one_locator_bytes};
use crate::engine::steps::residues::{Residues, residues_bytes};
use crate::engine::steps::subtract::subtract_columns;
use crate::engine::word::symbols::input_fields;
use crate::simd::{Simd, list_ones};

/// A byte for each position, and room for a vector after any of them.
type List = [u8; 256 + 64];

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

/// The scratch space of this kernel.
pub(crate) const fn one_byte_word_bytes(plan: &PartPlan) -> usize {
    size_of::<Arrays>() + one_locator_bytes(plan.checks, 1) + residues_bytes(plan)
}

impl ByteKernel for OneWord<'_, '_> {
    /// Whether it has overwritten the slot's errata with those of the word.
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd, L: ByteLanes<S>>(mut self, simd: S, lanes: L, part: &Part) -> bool {
        let erasures = self.erasures;
        let arrays: &mut Arrays = &mut self.scratch.take(1)[0];
        let sums_layers = part.local.depth() > 1 || !erasures.is_empty();
        if sums_layers {
            arrays.totals[..ALIGN].fill([0; 2]);
            if part.length() > ALIGN {
                arrays.totals[ALIGN..].fill([0; 2]);
            }
            for (listed, &position) in arrays.listed.iter_mut().zip(erasures) {
                *listed = position as u8;
                arrays.totals[position][1] = 1;
            }
        }
        let problem = Problem::new(part.plan, erasures);
        let mut steps = Steps {
            code: ByteCode { simd, lanes, part },
            binary: problem.binary,
            reader: match Gather::new(simd, part, problem.first_syndrome()) {
                Some(gather) => Ok(gather),
                None => Err(Residues::new(simd, lanes, part, &mut self.scratch)),
            },
            gathered: None,
            locator: OneLocator::new(lanes, part, problem, &mut self.scratch),
            arrays,
            length: 0,
            listed: sums_layers.then_some(erasures.len()),
            word: self,
        };
        if !decode_layers(&mut steps, part.local.depth(), true) {
            return false;
        }
        let Arrays { positions, symbols, totals, listed } = &*steps.arrays;
        let OneWord { slot, errata, .. } = steps.word;
        let Some(count) = steps.listed else {
            let errors = positions[..steps.length].iter().copied().zip(symbols.iter().copied());
            return errata.set_bytes(slot, errors);
        };
        errata.set_bytes(slot, listed[..count].iter().map(|&at| (at, totals[usize::from(at)][0])))
    }
}

struct Steps<'a, 'w, 'e, S: Simd, L: Lanes> {
    code: ByteCode<'a, S, L>,
    binary: bool,
    /// What reads the residues: a gather if there is one.
    reader: Result<Gather<'a, S>, Residues<'a, S, L>>,
    /// The syndromes of the layer in hand, if they were gathered in a register.
    gathered: Option<S::Vector>,
    locator: OneLocator<'a, L>,
    arrays: &'a mut Arrays,
    /// The number of errors in that layer.
    length: usize,
    /// The number of positions in `listed`, unless those errors are the errata as they stand.
    listed: Option<usize>,
    word: OneWord<'w, 'e>,
}

impl<S: Simd, L: ByteLanes<S>> Layers for Steps<'_, '_, '_, S, L> {
    type Words = bool;

    #[inline(always)]
    fn load_residues(&mut self, layer: usize, _: bool) -> bool {
        let syndromes = &*self.word.syndromes;
        match &mut self.reader {
            Ok(gather) => {
                let elements = gather.elements(bytemuck::from_bytes(&syndromes[..256]), layer);
                !self.code.simd.is_zero(*self.gathered.insert(elements))
            }
            Err(residues) => residues.load(syndromes, layer, self.locator.start()),
        }
    }

    #[inline(always)]
    fn find_errors(&mut self, layer: usize, _: bool) -> bool {
        let code @ ByteCode { simd, part, .. } = self.code;
        let Arrays { positions, symbols, .. } = self.arrays;
        let Some(solution) = self.locator.solve(simd, self.gathered) else { return false };
        self.length = solution.length;
        if code.list_roots(solution.locator, positions) != solution.length {
            return false;
        }
        let lifts = part.lookup_table(part.plan.lifts, layer * part.plan.lifts_per_layer);
        let mut outside = 0;
        let mut at = 0;
        while at < solution.length {
            let mut lifted = simd.splat8(lifts[1]);
            if !self.binary {
                let values = code.magnitudes(simd.load(&positions[at..]), &solution);
                lifted = simd.lookup(lifts, part.plan.lifts_per_layer, values);
                let missing = simd.zero_bits(lifted) & !simd.zero_bits(values);
                outside |= missing & first_bits(solution.length - at);
            }
            simd.store(lifted, &mut symbols[at..]);
            at += S::LANES;
        }
        outside == 0
    }

    #[inline(always)]
    fn subtract_errors(&mut self, layer: usize, _: bool) -> bool {
        let ByteCode { simd, part, .. } = self.code;
        let Some(count) = &mut self.listed else { return true };
        let Arrays { positions, symbols, totals, listed } = self.arrays;
        let errors = positions[..self.length].iter().copied().zip(symbols.iter().copied());
        if layer + 1 < part.local.depth() {
            let product = &part.plan.product;
            for (input, (shift, mask)) in input_fields(part.code.ring, product.inputs).enumerate() {
                let first = input * product.length;
                let terms = errors
                    .clone()
                    .map(|(at, symbol)| (first + usize::from(at), symbol >> shift & mask));
                subtract_columns(simd, part, terms, self.binary, self.word.syndromes);
            }
        }
        let addition = part.code.plan.symbols.byte_addition();
        for (position, symbol) in errors {
            // There is no branch on whether a position is new, since that is a matter of chance.
            let [total, is_listed] = &mut totals[usize::from(position)];
            listed[*count] = position;
            *count += usize::from(1 - *is_listed);
            *total = addition.add(*total, symbol);
            *is_listed = 1;
        }
        true
    }
}

impl<S: Simd, L: ByteLanes<S>> ByteCode<'_, S, L> {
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
        let Self { simd, lanes, part } = self;
        let length = part.length();
        let [higher @ .., linear, constant] = locator else { return 0 };
        let vectors = ALIGN / S::LANES;
        let stride = part.code.plan.padded_length();
        let mut values = [[simd.zero(); 4]; GROUPS];
        self.add_term::<true>(&mut values, *linear, 0);
        for (row, &coefficient) in (1..).zip(higher.iter().rev()) {
            self.add_term::<false>(&mut values, coefficient, row * stride);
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
    fn add_term<const FIRST: bool>(self, values: &mut [[S::Vector; 4]], by: u8, at: usize) {
        let lanes = self.lanes;
        let factor = self.lanes.factor(by);
        let row = self.part.lookup_table(self.part.plan.powers, at);
        for (values, powers) in values.iter_mut().zip(row.as_chunks::<ALIGN>().0) {
            for (value, powers) in values.iter_mut().zip(powers.chunks_exact(S::LANES)) {
                let term = lanes.scale(factor, lanes.load(powers));
                *value = if FIRST { term } else { lanes.add(*value, term) };
            }
        }
    }
}
