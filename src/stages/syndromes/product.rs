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
use crate::stages::scratch::{Scratch, room};

const TILE: usize = 4;

/// A line of a block of the matrix.
pub(super) type Line = [u8; ALIGN];

/// The room for one word's digits, as the matrix takes them: 4 bytes for each line.
#[inline(always)]
fn digit_bytes(product: &Product) -> usize {
    room(4 * product.lines + if product.planes == 0 { ALIGN - 1 } else { 0 }, 1)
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
pub(super) trait Layout: Copy {
    /// Writes a word's digits in the order in which the matrix meets them.
    fn split<S: Simd>(
        simd: S,
        multiplication: &Multiplication<'_>,
        word: &[u8],
        digits: &mut [u64],
    );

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
    pub fn apply(&self, cpu: Cpu, run: &mut Run<'_>) -> u64 {
        match self.product.planes {
            0 => self.apply_in(cpu, run, Dot),
            1 => self.apply_in(cpu, run, Planes::<1>),
            _ => self.apply_in(cpu, run, Planes::<2>),
        }
    }

    #[inline(always)]
    fn apply_in(&self, cpu: Cpu, run: &mut Run<'_>, layout: impl Layout) -> u64 {
        let tiled = run.count / TILE * TILE;
        let mut dirty = if tiled == 0 { 0 } else { cpu.run(Tiles(self, run, layout)) };
        for index in tiled..run.count {
            let one = One {
                multiplication: self,
                word: &run.inputs[index * run.input_stride..],
                output: &mut run.outputs[index * run.output_stride..],
                scratch: run.scratch.lend(),
                _layout: layout,
            };
            dirty |= cpu.run(one) << index;
        }
        dirty
    }

    #[inline(always)]
    fn word_bytes(&self) -> usize {
        self.product.length * self.width
    }

    /// Multiplies words whose digits lie `stride` apart, and returns those whose product is not zero.
    #[inline(always)]
    fn tile<S: Simd, L: Layout, const WORDS: usize>(
        &self,
        simd: S,
        digits: &[u64],
        stride: usize,
        outputs: &mut [u8],
        output_stride: usize,
    ) -> u64 {
        let lines = self.product.lines;
        let blocks = self.product.rows.div_ceil(BLOCK_ROWS);
        let digits = bytemuck::cast_slice::<_, u32>(digits);
        let mut each = [&[][..]; WORDS];
        let mut any = [simd.zero(); WORDS];
        for (word, own) in each.iter_mut().enumerate() {
            *own = &digits[2 * word * stride..][..lines];
        }
        for block in 0..blocks {
            let matrix = &self.matrix[block * lines..][..lines];
            for offset in (0..ALIGN).step_by(S::LANES) {
                // Rows past the last are zero.
                let exists =
                    S::LANES == ALIGN || block * BLOCK_ROWS + offset / 4 < self.product.rows;
                let sums = if exists {
                    L::multiply(simd, self.product, matrix, offset, each)
                } else {
                    [simd.zero(); WORDS]
                };
                for word in 0..WORDS {
                    let at = word * output_stride + block * BLOCK_ROWS + offset / 4;
                    simd.store_low_bytes(sums[word], &mut outputs[at..at + S::LANES / 4]);
                    any[word] = simd.or(any[word], sums[word]);
                }
            }
        }
        let mut dirty = 0;
        for (word, any) in any.into_iter().enumerate() {
            dirty |= u64::from(!simd.is_zero(any)) << word;
        }
        dirty
    }
}

/// Multiplies one word, and returns 1 if its product is not zero.
struct One<'a, L> {
    multiplication: &'a Multiplication<'a>,
    word: &'a [u8],
    output: &'a mut [u8],
    scratch: Scratch<'a>,
    _layout: L,
}

impl<L: Layout> Kernel for One<'_, L> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        let Self { multiplication, word, output, scratch, .. } = self;
        let digits = bytemuck::cast_slice_mut(scratch.0);
        L::split(simd, multiplication, &word[..multiplication.word_bytes()], digits);
        multiplication.tile::<S, L, 1>(simd, digits, 0, output, 0)
    }
}

/// Multiplies the whole tiles of a run.
struct Tiles<'a, 'r, L>(&'a Multiplication<'a>, &'a mut Run<'r>, L);

impl<L: Layout> Kernel for Tiles<'_, '_, L> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        // A copy tells the compiler that no store changes the shape.
        let product = *self.0.product;
        let &mut Run { count, inputs, input_stride, output_stride, .. } = &mut *self.1;
        let multiplication = Multiplication { product: &product, ..*self.0 };
        let outputs = &mut *self.1.outputs;
        let stride = digit_bytes(&product) / 8;
        let digits: &mut [u64] = bytemuck::cast_slice_mut(self.1.scratch.0);
        let tiled = count / TILE * TILE;
        let mut dirty = 0;
        // Each tile is split a turn ahead, so that reading the words overlaps the arithmetic.
        let (mut ready, mut next) = digits.split_at_mut(TILE * stride);
        for first in (0..tiled + TILE).step_by(TILE) {
            if first < tiled {
                let words = &inputs[first * input_stride..];
                super::prefetch(simd, words, count * input_stride, TILE * input_stride);
                for word in 0..TILE {
                    L::split(
                        simd,
                        &multiplication,
                        &words[word * input_stride..][..multiplication.word_bytes()],
                        &mut next[word * stride..][..stride],
                    );
                }
            }
            if let Some(first) = first.checked_sub(TILE) {
                dirty |= multiplication.tile::<S, L, TILE>(
                    simd,
                    ready,
                    stride,
                    &mut outputs[first * output_stride..],
                    output_stride,
                ) << first;
            }
            core::mem::swap(&mut ready, &mut next);
        }
        dirty
    }
}
