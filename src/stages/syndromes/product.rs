//! The product of words with a matrix over Z_q, q <= 256.
//!
//! A 32-bit lane belongs to one row of the matrix. The digits of a word are broadcast past the rows,
//! and four words share each vector that is loaded from the matrix.
//!
//! ```text
//! word     | positions j, j+1, .. | positions j, j+1, .. | ..     broadcast
//! matrix   | row 0                | row 1                | ..
//! ```

use super::Run;
use super::dot::Dot;
use super::planes::Planes;
use crate::code::plan::ALIGN;
use crate::code::product::{BLOCK_ROWS, Product};
use crate::ring::tables::RingTables;
use crate::simd::{Cpu, Kernel, Simd};
use crate::stages::scratch::room;

const TILE: usize = 4;

/// A line of a block of the matrix.
pub(super) type Line = [u8; ALIGN];

/// The room for one word's digits, as the matrix takes them: 4 bytes for each line.
#[inline(always)]
fn digit_bytes(product: &Product) -> usize {
    room(4 * product.lines() + if product.planes == 0 { ALIGN - 1 } else { 8 }, 1)
}

/// The scratch space for a run of up to this many words.
pub(crate) fn product_scratch_bytes(product: &Product, words: usize) -> usize {
    digit_bytes(product) * if words < TILE { 1 } else { 2 * TILE }
}

/// A matrix, and how to read the words that it multiplies.
#[derive(Clone, Copy)]
pub(crate) struct Multiplication<'a> {
    pub product: &'a Product,
    pub matrix: &'a [Line],
    /// It gives the radices of a symbol that has several digits.
    pub ring: &'a RingTables,
    /// The bytes in a symbol.
    pub width: usize,
}

/// One of the layouts of [`Product`].
pub(super) trait Layout {
    /// Writes a word's digits in the order in which the matrix meets them.
    fn split<S: Simd>(simd: S, multiplication: &Multiplication<'_>, word: &[u8], digits: &mut [u8]);

    /// The reduced sums of each word with the rows that start at `offset` in the lines of a block.
    fn multiply<S: Simd, const WORDS: usize>(
        simd: S,
        product: &Product,
        block: &[Line],
        offset: usize,
        digits: [&[u32]; WORDS],
    ) -> [S::Vector; WORDS];
}

impl Multiplication<'_> {
    /// Writes a reduced byte for each row, and returns the set of words with any that is not zero.
    #[inline(always)]
    pub fn apply(&self, cpu: Cpu, run: Run<'_>) -> u64 {
        match self.product.planes {
            0 => cpu.run(Tiles(self, run, Dot)),
            1 => cpu.run(Tiles(self, run, Planes::<1>)),
            _ => cpu.run(Tiles(self, run, Planes::<2>)),
        }
    }

    #[inline(always)]
    fn split<S: Simd, L: Layout>(&self, simd: S, run: &Run<'_>, index: usize, digits: &mut [u8]) {
        L::split(
            simd,
            self,
            &run.inputs[index * run.input_stride..][..self.product.length * self.width],
            digits,
        );
    }

    /// Multiplies the words from `first` on, whose digits lie `stride` bytes apart.
    #[inline(always)]
    fn tile<S: Simd, L: Layout, const WORDS: usize>(
        &self,
        simd: S,
        run: &mut Run<'_>,
        first: usize,
        digits: &[u8],
        stride: usize,
    ) -> u64 {
        let lines = self.product.lines();
        let (mut each, mut any) = ([&[][..]; WORDS], [simd.zero(); WORDS]);
        for (word, own) in each.iter_mut().enumerate() {
            *own = bytemuck::cast_slice(&digits[word * stride..][..4 * lines]);
        }
        let mut row = 0;
        while row < self.product.rows {
            let block = &self.matrix[row / BLOCK_ROWS * lines..][..lines];
            let sums = L::multiply(simd, self.product, block, row % BLOCK_ROWS * 4, each);
            for (word, (sum, any)) in sums.into_iter().zip(&mut any).enumerate() {
                simd.store_low_bytes(
                    sum,
                    &mut run.outputs[(first + word) * run.output_stride + row..],
                );
                *any = simd.or(*any, sum);
            }
            row += S::LANES / 4;
        }
        let mut dirty = 0;
        for (word, any) in any.into_iter().enumerate() {
            dirty |= u64::from(!simd.is_zero(any)) << word;
        }
        dirty << first
    }
}

struct Tiles<'a, L>(&'a Multiplication<'a>, Run<'a>, L);

impl<L: Layout> Kernel for Tiles<'_, L> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        let Self(multiplication, mut run, _) = self;
        let (stride, scratch) =
            (digit_bytes(multiplication.product), core::mem::take(&mut run.scratch.0));
        let (tiled, mut dirty) = (run.count / TILE * TILE, 0);
        if tiled != 0 {
            // Each tile is split a turn ahead, so that reading the words overlaps the arithmetic.
            let (mut ready, mut next) = scratch.split_at_mut(TILE * stride);
            for first in (0..=tiled).step_by(TILE) {
                for word in 0..if first < tiled { TILE } else { 0 } {
                    multiplication.split::<S, L>(
                        simd,
                        &run,
                        first + word,
                        &mut next[word * stride..],
                    );
                }
                if first != 0 {
                    dirty |= multiplication.tile::<S, L, TILE>(
                        simd,
                        &mut run,
                        first - TILE,
                        ready,
                        stride,
                    );
                }
                core::mem::swap(&mut ready, &mut next);
            }
        }
        for index in tiled..run.count {
            multiplication.split::<S, L>(simd, &run, index, scratch);
            dirty |= multiplication.tile::<S, L, 1>(simd, &mut run, index, scratch, stride);
        }
        dirty
    }
}
