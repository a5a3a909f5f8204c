//! The product of many words with a matrix over GF(2^m), m <= 8, with a lane for each word.
//!
//! Each entry of the matrix is one byte map for 64 words. No lanes have to be added up at the end,
//! and a backend that maps by nibbles splits each vector of symbols once for several checks.

use super::{Run, prefetch, symbol_map};
use crate::code::Part;
use crate::code::cells::BYTE_MAPS;
use crate::code::plan::PartPlan;
use crate::simd::{ByteMaps, FieldTables, MapKernel, MapsBytes};
use crate::stages::scratch::room;
use crate::stages::transpose::{load_rows, store_rows};
use crate::stages::{MAX_SLOTS, first_bits};

/// With fewer words than this, too many lanes would be idle.
const FEWEST_WORDS: usize = 48;

/// The vectors that the narrowest backend needs for [`MAX_SLOTS`] words.
const MOST_VECTORS: usize = MAX_SLOTS / 16;

pub(super) struct Transposed<'a, 'r> {
    pub part: &'a Part<'a>,
    /// A column of r cells for each byte of an input.
    pub matrix: &'a [u8],
    pub run: &'a mut Run<'r>,
}

/// Room for the sums of a run of up to this many words.
pub(super) fn scratch_bytes(plan: &PartPlan, words: usize) -> usize {
    if suits(plan, words) { room(plan.checks.next_multiple_of(16), MAX_SLOTS) } else { 0 }
}

fn suits(plan: &PartPlan, words: usize) -> bool {
    words >= FEWEST_WORDS && plan.symbol_map.len != 0
}

/// Whether the kernel can take a run. It reads 16 bytes at a time from each of 64 inputs.
#[inline(always)]
pub(super) fn applies(plan: &PartPlan, run: &Run<'_>) -> bool {
    suits(plan, run.count)
        && run.input_stride >= 16
        && run.inputs.len() >= MAX_SLOTS * run.input_stride
}

impl MapKernel for Transposed<'_, '_> {
    /// The set of words whose product is not zero.
    type Output = u64;

    #[inline(always)]
    fn run<S: MapsBytes>(self, simd: S) -> u64 {
        let plan = self.part.plan;
        let Self { part, matrix, run } = self;
        let vectors = MAX_SLOTS / S::LANES;
        let length = run.input_stride;
        let sums = run.scratch.lend().take(plan.checks.next_multiple_of(16) * vectors);
        sums.fill(simd.zero());
        let products = FieldTables::from(part).maps();
        let to_cell = symbol_map(simd, part);
        let matrix = Matrix { simd, products, cells: matrix, stride: plan.column_stride() };
        let mut rows = [[simd.zero(); 16]; MOST_VECTORS];
        for first in (0..length).step_by(16) {
            prefetch(simd, run.inputs, run.count * length + MAX_SLOTS * first, MAX_SLOTS * 16);
            // The last block may start early, so as to end with the word.
            let start = first.min(length - 16);
            for (vector, rows) in rows[..vectors].iter_mut().enumerate() {
                load_rows(simd, &run.inputs[vector * S::LANES * length + start..], length, rows);
                for row in rows {
                    *row = simd.apply(to_cell, *row);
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
}

/// Columns of cells, `stride` apart and padded with zeros.
struct Matrix<'a, S> {
    simd: S,
    products: ByteMaps<'a, BYTE_MAPS>,
    cells: &'a [u8],
    stride: usize,
}

impl<S: MapsBytes> Matrix<'_, S> {
    /// Adds some rows of symbols times their columns to the sums of a band of checks. `corner` is
    /// the index of the cell of row 0 and the first of those checks.
    #[inline(always)]
    fn accumulate(
        &self,
        rows: &[[S::Vector; 16]; MOST_VECTORS],
        own: core::ops::Range<usize>,
        corner: usize,
        sums: &mut [S::Vector],
    ) {
        let mut registers = [self.simd.zero(); 16];
        let held = &mut registers[..sums.len()];
        held.copy_from_slice(sums);
        // With GFNI, one instruction adds the products of two rows.
        let pairs = if S::GFNI { own.len() / 2 } else { 0 };
        for row in (own.start..).step_by(2).take(pairs) {
            self.add_rows::<2>(rows, row, corner, held);
        }
        for row in own.start + 2 * pairs..own.end {
            self.add_rows::<1>(rows, row, corner, held);
        }
        sums.copy_from_slice(held);
    }

    #[inline(always)]
    fn add_rows<const ROWS: usize>(
        &self,
        rows: &[[S::Vector; 16]; MOST_VECTORS],
        first: usize,
        corner: usize,
        sums: &mut [S::Vector],
    ) {
        let simd = self.simd;
        let vectors = MAX_SLOTS / S::LANES;
        let mut columns = [&[][..]; ROWS];
        for (row, column) in (first..).zip(&mut columns) {
            *column = &self.cells[corner + row * self.stride..][..sums.len() / vectors];
        }
        for (check, sums) in sums.chunks_exact_mut(vectors).enumerate() {
            for (row, column) in (first..).zip(columns) {
                let map = simd.map(self.products, column[check].into());
                for (sum, rows) in sums.iter_mut().zip(rows) {
                    *sum = simd.xor(*sum, simd.apply(map, rows[row % 16]));
                }
            }
        }
    }
}
