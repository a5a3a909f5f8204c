//! The product of many words with a matrix over GF(2^m), m <= 8, with a lane for each word.
//!
//! With GFNI each entry of the matrix is one instruction for 64 words, and no lanes have to be added up
//! at the end. It is twice as fast as Horner's rule, and takes the batches of Reed-Solomon codes over
//! these fields.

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

/// The checks whose sums are held in registers.
const BAND: usize = 8;

/// Room for the sums of a run of up to this many words.
pub(super) const fn scratch_bytes(plan: &PartPlan, words: usize) -> usize {
    if suits(plan, words) { room(plan.checks.next_multiple_of(16), MAX_SLOTS) } else { 0 }
}

const fn suits(plan: &PartPlan, words: usize) -> bool {
    words >= FEWEST_WORDS && plan.symbol_map.len != 0
}

/// Whether the kernel can take a run. It reads 16 bytes at a time from each of 64 inputs.
#[inline(always)]
pub(crate) fn applies(cpu: Cpu, plan: &PartPlan, run: &Run) -> bool {
    cpu.has_gfni()
        && suits(plan, run.count)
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
    if const { !S::GFNI } {
        unreachable!("the backend has GFNI, and so a lane for each slot");
    }
    let plan = part.plan;
    let length = run.input_stride;
    let sums = run.scratch.lend().take::<[S::Vector; 16]>(plan.checks.div_ceil(16));
    sums.fill([simd.zero(); 16]);
    let products = ByteMaps::new(part.table(plan.arithmetic));
    let to_element = symbol_map(simd, part);
    let matrix = Matrix { simd, products, elements: matrix, stride: plan.column_stride() };
    let mut rows = [simd.zero(); 16];
    for first in (0..length).step_by(16) {
        prefetch_lines(run.inputs, run.count * length + MAX_SLOTS * first, MAX_SLOTS * 16);
        // The last block may start early, so as to end with the word.
        let start = first.min(length - 16);
        load_rows(simd, &run.inputs[start..], length, &mut rows);
        for row in &mut rows {
            *row = simd.apply(to_element, *row);
        }
        let bands = &mut sums.as_flattened_mut().as_chunks_mut().0[..plan.checks.div_ceil(BAND)];
        for (band, sums) in bands.iter_mut().enumerate() {
            matrix.accumulate(&rows, first - start..16, start * matrix.stride + band * BAND, sums);
        }
    }

    let mut any = simd.zero();
    for (block, &rows) in sums.iter().enumerate() {
        for row in rows {
            any = simd.or(any, row);
        }
        store_rows(simd, rows, &mut run.outputs[16 * block..], run.output_stride, run.count);
    }
    !simd.zero_bits(any) & first_bits(run.count)
}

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
    fn accumulate(
        &self,
        rows: &[S::Vector; 16],
        own: Range<usize>,
        corner: usize,
        sums: &mut [S::Vector; BAND],
    ) {
        let mut held = *sums;
        // One instruction adds the products of two rows.
        for row in (own.start..).step_by(2).take(own.len() / 2) {
            self.add::<2>(rows, row, corner, &mut held);
        }
        if own.len() % 2 == 1 {
            self.add::<1>(rows, own.end - 1, corner, &mut held);
        }
        *sums = held;
    }

    #[inline(always)]
    fn add<const ROWS: usize>(
        &self,
        rows: &[S::Vector; 16],
        from: usize,
        top: usize,
        sums: &mut [S::Vector; BAND],
    ) {
        let simd = self.simd;
        let mut columns = [&[][..]; ROWS];
        for (row, column) in (from..).zip(&mut columns) {
            *column = &self.elements[top + row * self.stride..][..BAND];
        }
        for (check, sum) in sums.iter_mut().enumerate() {
            for (row, column) in (from..).zip(columns) {
                let map = simd.map(self.products, column[check].into());
                *sum = simd.xor(*sum, simd.apply(map, rows[row % 16]));
            }
        }
    }
}
