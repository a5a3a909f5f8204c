//! The product of words with a matrix over the residue field: the sum of each symbol times its
//! column, with a lane for each check. It takes every code whose alphabet is a field with lanes.

use super::run::Run;
use crate::engine::bits::first_bits;
use crate::engine::code::Part;
use crate::engine::field::kernel::FieldKernel;
use crate::engine::field::lanes::Lanes;
use crate::ring::table::{read_packed, write_packed};
use crate::simd::Simd;

/// Multiplies a run by a matrix, and returns the set of inputs whose product is not zero.
pub(crate) struct Columns<'a, 'r> {
    /// A column of r elements for each symbol or element of an input.
    pub matrix: &'a [u8],
    /// Whether the inputs are the n symbols of words, or else r elements each.
    pub of_words: bool,
    pub run: &'a mut Run<'r>,
}

impl FieldKernel for Columns<'_, '_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(self, _: S, lanes: L, part: &Part) -> u64 {
        let plan = part.plan;
        let elements = bytemuck::cast_slice(self.matrix);
        let matrix = Matrix { lanes, elements, stride: plan.column_stride(), checks: plan.checks };
        let mut dirty = 0;
        for index in 0..self.run.count {
            let (input, sums, scratch) = self.run.at(index);
            let size = size_of::<L::Element>();
            let input = if self.of_words {
                to_elements(part, input, scratch)
            } else {
                &input[..plan.checks * size]
            };
            let is_dirty =
                matrix.multiply(bytemuck::cast_slice(input), bytemuck::cast_slice_mut(sums));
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
    let elements = &mut scratch[..part.length() * size];
    if table.is_empty() {
        elements.copy_from_slice(word);
        return elements;
    }
    for position in 0..part.length() {
        let element = read_packed(table, width, read_packed(word, width, position) as usize);
        write_packed(elements, size, position, element);
    }
    elements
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
        for &element in word {
            let factor = lanes.factor(element);
            let column = &self.elements[at..at + VECTORS * L::WIDTH];
            for (v, sum) in sums.iter_mut().enumerate() {
                *sum = lanes.add(*sum, lanes.scale(factor, lanes.load(&column[v * L::WIDTH..])));
            }
            at += self.stride;
        }
        for (v, sum) in sums.into_iter().enumerate() {
            let at = first + v * L::WIDTH;
            lanes.store(sum, &mut out[at..]);
            any |= !lanes.zero_bits(sum) & first_bits(L::WIDTH.min(self.checks - at));
        }
        any
    }
}
