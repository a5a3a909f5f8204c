//! The product of many words with a matrix over GF(2^m), m <= 8, with a lane for each word.
//!
//! Each entry of the matrix is one byte map for 64 words. No lanes have to be added up at the end,
//! and a backend that maps by nibbles splits each vector of symbols once for several checks. It is
//! twice as fast as Horner's rule, and takes the batches of Reed-Solomon codes over these fields.

use core::ops::Range;

use super::run::{Run, prefetch_lines, symbol_map};
use crate::engine::bits::{MAX_SLOTS, first_bits};
use crate::engine::code::Part;
use crate::engine::field::form::BYTE_MAPS;
use crate::engine::memory::room;
use crate::engine::plan::PartPlan;
use crate::engine::steps::transpose::{load_rows, store_rows};
use crate::simd::{ByteMaps, Cpu, Simd, dispatch};

/// With fewer words than this, too many lanes would be idle.
const FEWEST_WORDS: usize = 48;

/// The vectors that the narrowest backend needs for [`MAX_SLOTS`] words.
const MOST_VECTORS: usize = MAX_SLOTS / 16;

/// Room for the sums of a run of up to this many words.
pub(super) const fn scratch_bytes(plan: &PartPlan, words: usize) -> usize {
    if suits(plan, words) { room(plan.checks.next_multiple_of(16), MAX_SLOTS) } else { 0 }
}

const fn suits(plan: &PartPlan, words: usize) -> bool {
    words >= FEWEST_WORDS && plan.symbol_map.len != 0
}

/// Whether the kernel can take a run. It reads 16 bytes at a time from each of 64 inputs.
#[inline(always)]
pub(crate) fn applies(plan: &PartPlan, run: &Run) -> bool {
    suits(plan, run.count)
        && run.input_stride >= 16
        && run.inputs.len() >= MAX_SLOTS * run.input_stride
}

/// Multiplies by a column of r elements for each byte of an input, and returns the set of inputs whose
/// product is not zero.
#[inline(always)]
pub(crate) fn multiply(cpu: Cpu, part: &Part, matrix: &[u8], run: &mut Run) -> u64 {
    dispatch!(cpu, enter simd => multiply_on(simd, part, matrix, run))
}

#[inline(always)]
fn multiply_on<S: Simd>(simd: S, part: &Part, matrix: &[u8], run: &mut Run) -> u64 {
    let plan = part.plan;
    let vectors = MAX_SLOTS / S::LANES;
    let length = run.input_stride;
    let sums = run.scratch.lend().take(plan.checks.next_multiple_of(16) * vectors);
    sums.fill(simd.zero());
    let products = ByteMaps::new(part.table(plan.arithmetic));
    let to_element = symbol_map(simd, part);
    let matrix = Matrix { simd, products, elements: matrix, stride: plan.column_stride() };
    let mut rows = [[simd.zero(); 16]; MOST_VECTORS];
    for first in (0..length).step_by(16) {
        prefetch_lines(run.inputs, run.count * length + MAX_SLOTS * first, MAX_SLOTS * 16);
        // The last block may start early, so as to end with the word.
        let start = first.min(length - 16);
        for (vector, rows) in rows[..vectors].iter_mut().enumerate() {
            load_rows(simd, &run.inputs[vector * S::LANES * length + start..], length, rows);
            for row in rows {
                *row = simd.apply(to_element, *row);
            }
        }
        let own = first - start..16;
        // As many checks at once as there are registers for.
        let band = (8 / vectors).max(4);
        for check in (0..plan.checks).step_by(band) {
            let sums = &mut sums[check * vectors..][..band * vectors];
            matrix.accumulate(&rows, own.clone(), start * matrix.stride + check, sums);
        }
    }

    let mut dirty = 0;
    for first in (0..run.count).step_by(S::LANES) {
        let mut any = simd.zero();
        for (block, sums) in sums.chunks_exact(16 * vectors).enumerate() {
            let mut rows = [simd.zero(); 16];
            for (check, row) in rows.iter_mut().enumerate() {
                *row = sums[check * vectors + first / S::LANES];
                any = simd.or(any, *row);
            }
            let outputs = &mut run.outputs[first * run.output_stride + 16 * block..];
            store_rows(simd, rows, outputs, run.output_stride, run.count - first);
        }
        dirty |= (!simd.zero_bits(any) & first_bits(S::LANES)) << first;
    }
    dirty & first_bits(run.count)
}

/// 16 symbols of each word: for each vector of words, a row for each symbol.
type Rows<S> = [[<S as Simd>::Vector; 16]; MOST_VECTORS];

/// Columns of elements, `stride` apart and padded with zeros.
struct Matrix<'a, S> {
    simd: S,
    products: ByteMaps<'a, BYTE_MAPS>,
    elements: &'a [u8],
    stride: usize,
}

impl<S: Simd> Matrix<'_, S> {
    /// Adds some rows of symbols times their columns to the sums of a band of checks. `corner` is
    /// the index of the element of row 0 and the first of those checks.
    #[inline(always)]
    fn accumulate(&self, rows: &Rows<S>, own: Range<usize>, corner: usize, sums: &mut [S::Vector]) {
        let mut registers = [self.simd.zero(); 16];
        let held = &mut registers[..sums.len()];
        held.copy_from_slice(sums);
        // With GFNI, one instruction adds the products of two rows.
        let pairs = if S::GFNI { own.len() / 2 } else { 0 };
        for row in (own.start..).step_by(2).take(pairs) {
            self.add::<2>(rows, row, corner, held);
        }
        for row in own.start + 2 * pairs..own.end {
            self.add::<1>(rows, row, corner, held);
        }
        sums.copy_from_slice(held);
    }

    #[inline(always)]
    fn add<const ROWS: usize>(
        &self,
        rows: &Rows<S>,
        from: usize,
        top: usize,
        out: &mut [S::Vector],
    ) {
        let simd = self.simd;
        let vectors = MAX_SLOTS / S::LANES;
        let mut columns = [&[][..]; ROWS];
        for (row, column) in (from..).zip(&mut columns) {
            *column = &self.elements[top + row * self.stride..][..out.len() / vectors];
        }
        for (check, sums) in out.chunks_exact_mut(vectors).enumerate() {
            for (row, column) in (from..).zip(columns) {
                let map = simd.map(self.products, column[check].into());
                for (sum, rows) in sums.iter_mut().zip(rows) {
                    *sum = simd.xor(*sum, simd.apply(map, rows[row % 16]));
                }
            }
        }
    }
}
