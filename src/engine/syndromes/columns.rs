//! The product of words with a matrix over the residue field: the sum of each symbol times its
//! column, with a lane for each check. It takes every code whose alphabet is a field with lanes.

use super::buckets;
use super::run::{Run, symbol_map};
use super::scan::load_padded;
use crate::engine::bits::{first_bits, max};
use crate::engine::code::Part;
use crate::engine::field::form::Form;
use crate::engine::field::kernel::FieldKernel;
use crate::engine::field::lanes::Lanes;
use crate::engine::memory::{Scratch, room};
use crate::ring::table::{read_packed, write_packed};
use crate::simd::Simd;

/// Multiplies a run by a matrix, and returns the set of inputs whose product is not zero.
pub(crate) struct Columns<'a, 'r> {
    /// A column of r elements for each symbol or element of an input.
    pub matrix: &'a [u8],
    /// Whether the inputs are symbols, or else r elements each.
    pub of_symbols: bool,
    pub run: &'a mut Run<'r>,
}

/// The scratch space of this kernel.
pub(super) const fn scratch_bytes(part: &Part) -> usize {
    let in_buckets =
        if let Form::Words = part.plan.form { buckets::scratch_bytes(part) } else { 0 };
    max(room(part.length(), part.plan.form.size()), in_buckets)
}

impl FieldKernel for Columns<'_, '_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(self, simd: S, lanes: L, part: &Part) -> u64 {
        let plan = part.plan;
        let elements = bytemuck::cast_slice(self.matrix);
        let matrix = Matrix { lanes, elements, stride: plan.column_stride(), checks: plan.checks };
        let mut dirty = 0;
        for index in 0..self.run.count {
            let (input, sums, scratch) = self.run.at(index);
            let size = size_of::<L::Element>();
            let sums = bytemuck::cast_slice_mut(sums);
            let is_dirty = if const { L::BINARY && !S::GFNI && size_of::<L::Element>() == 2 }
                && self.of_symbols
                && input.len() >= buckets::FEWEST_COLUMNS * size
            {
                matrix.multiply_in_buckets(part, input, sums, Scratch(scratch))
            } else {
                let input = if self.of_symbols {
                    if const { L::BINARY && size_of::<L::Element>() == 1 } {
                        map_bytes(simd, part, input, scratch)
                    } else {
                        to_elements(part, input, scratch)
                    }
                } else {
                    &input[..plan.checks * size]
                };
                matrix.multiply(bytemuck::cast_slice(input), sums)
            };
            dirty |= u64::from(is_dirty) << index;
        }
        dirty
    }
}

/// Copies the elements that a word's symbols stand for into scratch space, which is aligned.
#[inline]
fn to_elements<'a>(part: &Part, word: &[u8], scratch: &'a mut [u8]) -> &'a [u8] {
    let width = part.code.plan.symbols.width;
    let size = part.plan.form.size();
    let table = part.table(part.plan.symbol_elements);
    let count = word.len() / width;
    let elements = &mut scratch[..count * size];
    if table.is_empty() {
        elements.copy_from_slice(word);
        return elements;
    }
    for position in 0..count {
        let element = read_packed(table, width, read_packed(word, width, position) as usize);
        write_packed(elements, size, position, element);
    }
    elements
}

/// The same for the symbols of GF(2^m) that are bytes.
#[inline(always)]
pub(super) fn map_bytes<'a, S: Simd>(
    simd: S,
    part: &Part,
    word: &[u8],
    scratch: &'a mut [u8],
) -> &'a [u8] {
    let to_element = symbol_map(simd, part);
    for at in (0..word.len()).step_by(S::LANES) {
        simd.store(simd.apply(to_element, load_padded(simd, word, at)), &mut scratch[at..]);
    }
    &scratch[..word.len()]
}

struct Matrix<'a, L: Lanes> {
    lanes: L,
    elements: &'a [L::Element],
    stride: usize,
    checks: usize,
}

impl<L: Lanes> Matrix<'_, L> {
    /// Returns whether any of the sums is not zero.
    #[inline(always)]
    fn multiply(&self, word: &[L::Element], sums: &mut [L::Element]) -> bool {
        let mut first = 0;
        let mut any = 0;
        while first < self.checks {
            if self.checks - first > 3 * L::WIDTH {
                any |= self.sum_columns::<4>(word, first, sums);
                first += 4 * L::WIDTH;
            } else {
                any |= self.sum_columns::<1>(word, first, sums);
                first += L::WIDTH;
            }
        }
        any != 0
    }

    /// The same by way of [`buckets`], from symbols.
    #[inline(always)]
    fn multiply_in_buckets(
        &self,
        part: &Part,
        word: &[u8],
        sums: &mut [L::Element],
        mut scratch: Scratch,
    ) -> bool {
        let mut any = 0;
        for first in (0..self.checks).step_by(L::WIDTH) {
            let sum = buckets::sum_columns(
                self.lanes,
                part,
                word,
                &self.elements[first..],
                self.stride,
                scratch.lend(),
            );
            any |= self.store(sum, first, sums);
        }
        any != 0
    }

    /// Stores the sums from check `first` on, and returns 0 if all are zero.
    #[inline(always)]
    fn store(&self, sum: L::Vector, first: usize, out: &mut [L::Element]) -> u64 {
        self.lanes.store(sum, &mut out[first..]);
        !self.lanes.zero_bits(sum) & first_bits(L::WIDTH.min(self.checks - first))
    }

    /// Computes `VECTORS` vectors of sums from check `first` on, and returns 0 if all are zero.
    #[inline(always)]
    fn sum_columns<const VECTORS: usize>(
        &self,
        word: &[L::Element],
        first: usize,
        out: &mut [L::Element],
    ) -> u64 {
        let lanes = self.lanes;
        let mut sums = [self.lanes.zero(); VECTORS];
        let mut at = first;
        let mut any = 0;
        let mut rest = word;
        if VECTORS == 1 && self.stride == L::WIDTH {
            // Most codes have a vector for a column, and their loop needs no checks of bounds.
            let fours = word.as_chunks::<4>();
            for (four, columns) in fours.0.iter().zip(self.elements.chunks_exact(4 * L::WIDTH)) {
                let mut terms = lanes.zero();
                for (&element, column) in four.iter().zip(columns.chunks_exact(L::WIDTH)) {
                    terms =
                        lanes.add(terms, lanes.scale(lanes.factor(element), lanes.load(column)));
                }
                sums[0] = lanes.add(sums[0], terms);
            }
            rest = fours.1;
            at += (word.len() - rest.len()) * L::WIDTH;
        }
        for &element in rest {
            let factor = lanes.factor(element);
            let column = &self.elements[at..at + VECTORS * L::WIDTH];
            for (v, sum) in sums.iter_mut().enumerate() {
                *sum = lanes.add(*sum, lanes.scale(factor, lanes.load(&column[v * L::WIDTH..])));
            }
            at += self.stride;
        }
        for (v, sum) in sums.into_iter().enumerate() {
            any |= self.store(sum, first + v * L::WIDTH, out);
        }
        any
    }
}
