//! The product of words with a matrix over the residue field: the sum of each symbol times its
//! column, with a lane for each check.

use super::Run;
use crate::code::plan::PartPlan;
use crate::ring::table::read_packed;
use crate::simd::{CellType, FieldKernel, Lanes, Simd};
use crate::stages::first_bits;
use crate::stages::scratch::room;

pub(super) struct Columns<'a, 'r> {
    pub plan: &'a PartPlan,
    /// Columns of r cells.
    pub matrix: &'a [u8],
    /// The number of columns.
    pub length: usize,
    /// The bytes in a symbol.
    pub width: usize,
    /// The cell of each symbol, or nothing if symbols are cells.
    pub symbol_cells: &'a [u8],
    pub run: &'a mut Run<'r>,
}

impl FieldKernel for Columns<'_, '_> {
    /// The set of words whose product is not zero.
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(self, simd: S, lanes: L) -> u64 {
        let Self { plan, matrix, length, width, symbol_cells, run } = self;
        let matrix = Matrix {
            lanes,
            cells: bytemuck::cast_slice(matrix),
            stride: plan.column_stride(),
            checks: plan.checks,
        };
        run.each(
            simd,
            #[inline(always)]
            |word, sums, scratch| {
                let word = &word[..length * width];
                let sums = bytemuck::cast_slice_mut(sums);
                let cells = bytemuck::try_cast_slice(word)
                    .ok()
                    .filter(|cells| symbol_cells.is_empty() && cells.len() == length);
                matrix.multiply(
                    cells.unwrap_or_else(|| convert(word, width, symbol_cells, scratch)),
                    sums,
                )
            },
        )
    }
}

impl Columns<'_, '_> {
    /// Room for the cells of a word.
    pub fn scratch_bytes(plan: &PartPlan) -> usize {
        room(plan.weights.len, 1)
    }
}

/// Copies the cells of a word's symbols into scratch space.
#[inline(never)]
fn convert<'a, C: CellType>(
    word: &[u8],
    width: usize,
    symbol_cells: &[u8],
    scratch: &'a mut [u8],
) -> &'a [C] {
    let cells: &mut [C] =
        bytemuck::cast_slice_mut(&mut scratch[..word.len() / width * size_of::<C>()]);
    for (position, cell) in cells.iter_mut().enumerate() {
        let symbol = read_packed(word, width, position);
        *cell = C::truncate(if symbol_cells.is_empty() {
            symbol
        } else {
            read_packed(symbol_cells, width, symbol as usize)
        } as u32);
    }
    cells
}

struct Matrix<'a, L: Lanes> {
    lanes: L,
    cells: &'a [L::Cell],
    stride: usize,
    checks: usize,
}

impl<L: Lanes> Matrix<'_, L> {
    /// Returns whether any of the sums is not zero.
    #[inline(always)]
    fn multiply(&self, word: &[L::Cell], sums: &mut [L::Cell]) -> bool {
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
        word: &[L::Cell],
        first: usize,
        out: &mut [L::Cell],
    ) -> u64 {
        let lanes = self.lanes;
        let mut sums = [self.lanes.zero(); VECTORS];
        let mut at = first;
        let mut any = 0;
        for &cell in word {
            let factor = lanes.factor(cell);
            let column = &self.cells[at..at + VECTORS * L::WIDTH];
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
