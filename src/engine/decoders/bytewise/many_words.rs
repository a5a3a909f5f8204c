//! The bytewise decoder with a lane for each word, from the syndromes to the errata.
//!
//! A *row* is one vector with a quantity of each word, and no branch depends on a single word.

use super::lanes::ByteCode;
use super::lists::Lists;
use super::marks::Cursor;
use super::search;
use crate::engine::bits::{MAX_SLOTS, first_bits};
use crate::engine::code::Part;
use crate::engine::field::kernel::ByteKernel;
use crate::engine::field::lanes::{ByteLanes, Lanes};
use crate::engine::memory::{ALIGN, Scratch};
use crate::engine::plan::{Plan, Storage};
use crate::engine::steps::layers::{Layers, ManyWords, decode_layers};
use crate::engine::steps::magnitudes::EachLane;
use crate::engine::steps::many_erasures::{ManyErasures, many_erasures_bytes};
use crate::engine::steps::many_locators::{ManyLocators, many_locators_bytes};
use crate::engine::steps::modular::ByteModulus;
use crate::engine::steps::residues::compose;
use crate::engine::steps::transpose::load_rows;
use crate::engine::tables::conjugacy::Lineage;
use crate::engine::word::errata::Erased;
use crate::engine::word::symbols::input_fields;
use crate::simd::{Simd, inlined};

/// Solves words, and returns the slots that have at most `limit` errata in all. That is at most t, or if
/// any has erasures r.
///
/// The errata must have [`MAX_SLOTS`] slots. Those of the other slots are overwritten.
pub(crate) struct ManyByteWords<'a, 'e, 'l> {
    pub words: ManyWords<'a, 'e>,
    pub erased: Erased<'l>,
    pub limit: usize,
}

/// The scratch space of this kernel.
pub(crate) const fn many_byte_words_bytes(part: &Part) -> usize {
    let plan = part.plan;
    let syndromes = plan.rows.next_multiple_of(16) + plan.checks.next_multiple_of(16);
    let rows = syndromes + 21 * (plan.checks / 2 + 1) + part.code.plan.padded_length() / 8;
    ALIGN * rows
        + many_locators_bytes(plan.checks, 1)
        + many_erasures_bytes(plan.checks, 1)
        + search::scratch_bytes(plan)
}

impl ByteKernel for ManyByteWords<'_, '_, '_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd, L: ByteLanes<S>>(self, simd: S, lanes: L, part: &Part) -> u64 {
        let Self {
            words: ManyWords { slots, syndromes: bytes, errata, mut scratch },
            erased,
            limit,
        } = self;
        let plan = part.plan;
        let radius = plan.checks / 2;
        let most_erased = if erased.slots == 0 { 0 } else { plan.checks };
        let in_field = plan.storage == Storage::Field;
        let mut steps = Steps {
            code: ByteCode { simd, lanes, part },
            syndromes: scratch.take(plan.checks.next_multiple_of(16)),
            digits: scratch.take(if in_field { 0 } else { plan.rows.next_multiple_of(16) }),
            locators: ManyLocators::new(plan.checks, &mut scratch),
            erasures: ManyErasures::new(plan.checks, &mut scratch),
            erased: scratch.take(most_erased),
            positions: scratch.take(radius + most_erased),
            symbols: scratch.take(radius + most_erased),
            members: scratch.take(radius),
            longest: 0,
            lists: Lists::new(simd, &part.code.plan.symbols, radius.max(most_erased), &mut scratch),
            scratch,
        };
        let mut solved = 0;
        for first in (0..MAX_SLOTS).step_by(S::LANES) {
            let live = slots >> first & first_bits(S::LANES);
            if live != 0 {
                let rows = if in_field { &mut *steps.syndromes } else { &mut *steps.digits };
                load_rows(simd, &bytes[first * plan.syndrome_bytes..], plan.syndrome_bytes, rows);
                let positions: &mut [u8] = bytemuck::cast_slice_mut(steps.erased);
                steps
                    .erasures
                    .load(part, erased, first, live, |at, position| positions[at] = position as u8);
                for row in 0..steps.erasures.rows {
                    steps.lists.push_erasures(steps.erased[row], steps.erasures.beyond(row));
                }
                let live = decode_layers(&mut steps, part.local.depth(), live);
                solved |= (live & steps.lists.within(limit)) << first;
                steps.lists.drain(errata, first);
            }
        }
        solved
    }
}

struct Steps<'a, S: Simd, L: Lanes> {
    code: ByteCode<'a, S, L>,
    /// The syndromes of the layer in hand, and in the `Integer` storage the digits of the ring's.
    syndromes: &'a mut [S::Vector],
    digits: &'a mut [S::Vector],
    locators: ManyLocators<'a, L>,
    erasures: ManyErasures<'a, L>,
    /// Their positions.
    erased: &'a mut [S::Vector],
    /// For each row of errors outside those, the lanes that have it.
    members: &'a mut [u64],
    /// The errata of that layer, in `longest` rows: each word's first error, its second, and so on, and
    /// then its erasures. A word that lacks a row has the symbol 0, and the length as its position if that is a byte.
    positions: &'a mut [S::Vector],
    symbols: &'a mut [S::Vector],
    longest: usize,
    lists: Lists<'a, S>,
    scratch: Scratch<'a>,
}

impl<S: Simd, L: ByteLanes<S>> Layers for Steps<'_, S, L> {
    type Words = u64;

    #[inline(always)]
    fn load_residues(&mut self, layer: usize, live: u64) -> u64 {
        let ByteCode { simd, part, .. } = self.code;
        if part.plan.storage == Storage::Field {
            return live;
        }
        let field = &part.local.field;
        let layer = part.local.stored_layer(layer);
        let leaders = self.scratch.lend().take(part.plan.leaders);
        let groups = self.digits[layer.group * field.degree..].chunks(part.local.digits());
        let mut any = simd.zero();
        for (residue, rows) in leaders.iter_mut().zip(groups) {
            *residue = compose(simd, part, layer, inlined!(|degree| rows[degree]));
            any = simd.or(any, *residue);
        }
        for (syndrome, own) in
            self.syndromes.iter_mut().zip(part.table::<Lineage>(part.plan.lineage))
        {
            let conjugates = part.lookup_table(part.plan.conjugates, 256 * usize::from(own.steps));
            *syndrome =
                simd.lookup(conjugates, field.size as usize, leaders[usize::from(own.leader)]);
        }
        !simd.zero_bits(any)
    }

    /// A lane fails if it has too few roots, or a value outside the alphabet.
    #[inline(always)]
    fn find_errors(&mut self, layer: usize, dirty: u64) -> u64 {
        let code @ ByteCode { simd, lanes, part } = self.code;
        let plan = part.plan;
        let length = part.length();
        let binary = self.is_binary();
        simd.enter_apart(inlined!(|| self.locators.solve(
            lanes,
            binary,
            self.syndromes,
            &mut self.erasures
        )));
        let solved = &self.locators;
        let mut found = dirty & solved.by_length().iter().fold(0, |all, members| all | members);
        let errors = solved.longest(found);
        self.longest = errors + self.erasures.rows;

        let mut scratch = self.scratch.lend();
        let locator = scratch.take(errors + 1);
        solved.reverse(lanes, solved.locator, 0, locator);
        let groups = scratch.take::<[_; 8]>(length.div_ceil(64));
        let (marks, padding) = groups.as_flattened_mut().split_at_mut(length.div_ceil(8));
        simd.enter_apart(inlined!(|| code.mark_roots(locator, marks, scratch.lend())));
        if let Some(last) = marks.last_mut() {
            *last = simd.and(*last, simd.splat8(0xFF >> (length.wrapping_neg() % 8)));
        }
        padding.fill(simd.zero());

        let mut cursor = Cursor::new(simd, groups);
        let mut wanting = found;
        for index in 0..errors {
            wanting &= !solved.by_length()[index];
            let (roots, missing) = cursor.next();
            found &= !(wanting & missing);
            self.positions[index] = roots;
            self.members[index] = wanting;
        }
        self.positions[errors..self.longest].copy_from_slice(&self.erased[..self.erasures.rows]);

        if !binary {
            simd.enter_apart(inlined!(|| self.locators.complete(
                lanes,
                found,
                self.syndromes,
                &self.erasures
            )));
        }
        let terms = if binary { 0 } else { self.locators.longest(found) };
        let polynomials = EachLane::new(lanes, &self.locators, terms, scratch);
        let lifts = part.lookup_table(plan.lifts, layer * plan.lifts_per_layer);
        for index in 0..self.longest {
            let is_error = index < errors;
            let members = found
                & if is_error { self.members[index] } else { self.erasures.beyond(index - errors) };
            let mut symbols = simd.splat8(lifts[1]);
            if !binary {
                // An error at an erasure is a repeated root, which gets the value zero.
                let values = code.magnitudes(self.positions[index], &polynomials);
                let excused = if is_error { 0 } else { simd.zero_bits(values) };
                symbols = simd.lookup(lifts, plan.lifts_per_layer, values);
                found &= !(members & simd.zero_bits(symbols) & !excused);
            }
            let members = simd.to_mask(members);
            self.positions[index] =
                simd.select(members, self.positions[index], simd.splat8(length as u8));
            self.symbols[index] = simd.select(members, symbols, simd.zero());
        }
        found
    }

    #[inline(always)]
    fn subtract_errors(&mut self, layer: usize, found: u64) -> u64 {
        if layer + 1 < self.code.part.local.depth() {
            self.subtract_columns();
        }
        let errors = self.longest - self.erasures.rows;
        self.lists.add_to_erasures(&self.symbols[errors..self.longest]);
        found & self.lists.merge(&self.positions[..errors], &self.symbols[..errors])
    }
}

impl<S: Simd, L: ByteLanes<S>> Steps<'_, S, L> {
    /// Whether the shortcuts of a narrow-sense binary code apply.
    #[inline(always)]
    fn is_binary(&self) -> bool {
        self.code.part.plan.binary && self.erasures.rows == 0
    }

    /// Takes each error times its column from the digits. A lookup by position reads a row's entries.
    #[inline(always)]
    fn subtract_columns(&mut self) {
        let ByteCode { simd, part, .. } = self.code;
        let product = &part.plan.product;
        let binary = self.is_binary();
        let modulus = ByteModulus::new(simd, product);
        let mut scratch = self.scratch.lend();
        let factors = scratch.take(self.longest);
        let entries = scratch.take(self.longest);
        let stride = Plan::row_stride(product.length);
        for (input, (shift, mask)) in input_fields(part.code.ring, product.inputs).enumerate() {
            let mut any = simd.zero();
            for (factor, &symbol) in factors.iter_mut().zip(&*self.symbols) {
                let digit = simd.and(simd.shift_right16(symbol, shift), simd.splat8(mask));
                *factor = modulus.negate(digit);
                any = simd.or(any, digit);
            }

            if simd.is_zero(any) {
                continue;
            }
            for (band, sums) in
                self.digits[..product.rows].chunks_mut(product.band_rows()).enumerate()
            {
                let table =
                    part.lookup_table(part.plan.by_rows, (band * product.inputs + input) * stride);
                // A missing error has the column of zeros after the last position, or the factor zero.
                for (entry, &position) in entries.iter_mut().zip(&*self.positions) {
                    *entry = simd.lookup(table, product.length + usize::from(binary), position);
                }
                for (row, sum) in sums.iter_mut().enumerate() {
                    // The other rows' bits stay above an entry, where they are multiples of q.
                    let shift = (row * product.entry_bits()) as u32;
                    let mut terms = entries.iter().zip(&*factors);
                    *sum = modulus.multiply_add(
                        *sum,
                        inlined!(|| {
                            let (&entry, &factor) = terms.next()?;
                            let mut total = simd.shift_right16(entry, shift);
                            // In a binary layer a word's errors are equal, so their entries are summed first.
                            while binary && let Some((&entry, _)) = terms.next() {
                                total = simd.add8(total, simd.shift_right16(entry, shift));
                            }
                            Some([total, factor])
                        }),
                    );
                }
            }
        }
    }
}
