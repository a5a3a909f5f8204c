//! The layered decoder for codes whose positions, cells and symbols are all bytes.
//!
//! Every table then fits a few registers, and is read by a byte permutation. [`Single`] takes one word.
//! [`Bytewise`] has a lane for each word from the syndromes to the errata: a *row* is one vector with a
//! quantity of each word, and no branch depends on a single word.

mod gather;
mod lists;
mod marks;
mod roots;
mod search;
mod single;

use super::layers::Work;
use super::locator::{Across, Problem, across_bytes};
use super::modular::ByteModulus;
use super::residues::compose;
use super::scratch::Scratch;
use super::{MAX_SLOTS, first_bits, transpose};
use crate::code::Part;
use crate::code::plan::{ALIGN, PartPlan, Plan, SyndromeKernel};
use crate::code::symbols::input_radix;
use crate::simd::{ByteKernel, ByteLanes, MapsBytes};
use lists::Lists;
use roots::Errors;
pub(crate) use single::{Single, single_bytes};

/// Solves words without erasures, and returns the slots that have at most `limit` errors in all.
///
/// The errata must have [`MAX_SLOTS`] slots. Those of the other slots are overwritten.
pub(crate) struct Bytewise<'a, 'e> {
    pub work: Work<'a, 'e>,
    /// At most t.
    pub limit: usize,
}

pub(crate) const fn scratch_bytes(plan: &Plan, part: &PartPlan) -> usize {
    let rows = part.rows.next_multiple_of(16)
        + part.checks.next_multiple_of(16)
        + 10 * (part.checks / 2 + 1);
    ALIGN * (rows + plan.padded_length() / 8)
        + across_bytes(part.checks, 1)
        + search::scratch_bytes(part)
}

impl ByteKernel for Bytewise<'_, '_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: MapsBytes, L: ByteLanes<S>>(self, simd: S, lanes: L) -> u64 {
        let Work { part, slots, syndromes, errata, mut scratch } = self.work;
        let rows = Rows { simd, lanes, part };
        let plan = part.plan;
        let mut solved = 0;
        for first in (0..MAX_SLOTS).step_by(S::LANES) {
            let live = slots >> first & first_bits(S::LANES);
            if live != 0 {
                let mut scratch = scratch.lend();
                let mut lists =
                    Lists::new(simd, &part.code.plan.symbols, plan.checks / 2, &mut scratch);
                let live = rows.solve(
                    &syndromes[first * plan.syndrome_bytes..],
                    live,
                    &mut lists,
                    scratch,
                );
                solved |= (live & lists.within(self.limit)) << first;
                lists.store(errata, first);
            }
        }
        solved
    }
}

/// A code, and the lanes for its field.
#[derive(Clone, Copy)]
struct Rows<'a, S, L> {
    simd: S,
    lanes: L,
    part: &'a Part<'a>,
}

impl<S: MapsBytes, L: ByteLanes<S>> Rows<'_, S, L> {
    /// Adds the errors of each layer to the lists, and returns the lanes that are still live.
    #[inline(always)]
    fn solve(
        self,
        bytes: &[u8],
        mut live: u64,
        lists: &mut Lists<'_, S>,
        mut scratch: Scratch<'_>,
    ) -> u64 {
        let plan = self.part.plan;
        let depth = self.part.local.depth();
        let problem = Problem { checks: plan.checks, binary: plan.binary };
        let in_field = plan.kernel == SyndromeKernel::Field;
        let syndromes = scratch.take(plan.checks.next_multiple_of(16));
        let digits = scratch.take(if in_field { 0 } else { plan.rows.next_multiple_of(16) });
        transpose::load_rows(
            self.simd,
            bytes,
            plan.syndrome_bytes,
            if in_field { syndromes } else { digits },
        );
        for layer in 0..depth {
            if !in_field && self.load_layer(digits, layer, syndromes, scratch.lend()) & live == 0 {
                continue;
            }
            let mut scratch = scratch.lend();
            let solved = self.simd.enter_apart(
                #[inline(always)]
                || Across::solve(self.lanes, problem, syndromes, &mut scratch),
            );
            let errors = self.find_errors(&solved, layer, &mut live, &mut scratch);
            live &= lists.merge(&errors);
            if layer + 1 < depth {
                self.peel(&errors, digits, scratch);
            }
        }
        live
    }

    /// Computes the syndromes of a layer, and returns the lanes in which any is not zero.
    #[inline(always)]
    fn load_layer(
        self,
        digits: &[S::Vector],
        layer: usize,
        syndromes: &mut [S::Vector],
        mut scratch: Scratch<'_>,
    ) -> u64 {
        let simd = self.simd;
        let part = self.part;
        let local = self.part.local;
        let field = &local.field;
        let layer = local.layers.get()[layer];
        let leaders = &mut scratch.take(part.plan.leaders)[..];
        let mut any = simd.zero();
        for (element, rows) in
            leaders.iter_mut().zip(digits[layer.group * field.degree..].chunks(local.digits()))
        {
            *element = compose(
                simd,
                part,
                layer,
                #[inline(always)]
                |degree| rows[degree],
            );
            any = simd.or(any, *element);
        }
        for (syndrome, (leader, steps)) in syndromes.iter_mut().zip(part.lineage()) {
            *syndrome = simd.lookup(
                part.lookup_table(part.plan.conjugates, 256 * steps),
                field.size as usize,
                leaders[leader],
            );
        }
        !simd.zero_bits(any)
    }

    /// Subtracts the syndromes of a layer's errors.
    #[inline(always)]
    fn peel(self, errors: &Errors<'_, S>, digits: &mut [S::Vector], mut scratch: Scratch<'_>) {
        let simd = self.simd;
        let part = self.part;
        let product = &self.part.plan.product;
        let modulus = ByteModulus::new(simd, product.modulus);
        let factors = scratch.take(errors.symbols.len());
        let entries = scratch.take(errors.symbols.len());
        let stride = Plan::row_stride(product.length);
        let mut shift = 0;
        for input in 0..product.inputs {
            // With several inputs, each is a field of bits.
            let mask = if product.inputs == 1 {
                0xFF
            } else {
                (input_radix(part.code.ring, input) - 1) as u8
            };
            let mut any = simd.zero();
            for (factor, &symbol) in factors.iter_mut().zip(&*errors.symbols) {
                let digit = simd.and(simd.shift_right16(symbol, shift), simd.splat8(mask));
                *factor = modulus.negate(digit);
                any = simd.or(any, digit);
            }
            shift += mask.count_ones();
            if simd.is_zero(any) {
                continue;
            }
            for (band, sums) in digits[..product.rows].chunks_mut(product.band_rows()).enumerate() {
                let table =
                    part.lookup_table(part.plan.by_rows, (band * product.inputs + input) * stride);
                // A missing error has the column of zeros after the last position, or the factor zero.
                let length = product.length + usize::from(part.plan.binary);
                for (entry, &position) in entries.iter_mut().zip(&*errors.positions) {
                    *entry = simd.lookup(table, length, position);
                }
                for (row, sum) in sums.iter_mut().enumerate() {
                    // The other rows' bits stay above an entry, where they are multiples of q.
                    let shift = (row * product.entry_bits()) as u32;
                    let mut terms = entries.iter().zip(&*factors);
                    *sum = modulus.multiply_add(
                        *sum,
                        #[inline(always)]
                        || {
                            let (&entry, &factor) = terms.next()?;
                            let mut total = simd.shift_right16(entry, shift);
                            // In a binary layer a word's errors are equal.
                            while part.plan.binary
                                && let Some((&entry, _)) = terms.next()
                            {
                                total = simd.add8(total, simd.shift_right16(entry, shift));
                            }
                            Some([total, factor])
                        },
                    );
                }
            }
        }
    }
}
