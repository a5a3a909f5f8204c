//! The product of words with a matrix over Z_q, q <= 256, which serves the `Integer` storage.
//!
//! A 32-bit lane belongs to one row of the matrix. The digits of a word are broadcast past the rows,
//! and four words share each vector that is loaded from the matrix.
//!
//! ```text
//! word     | positions j, j+1, .. | positions j, j+1, .. | ..     broadcast
//! matrix   | row 0                | row 1                | ..
//! ```

use super::dot::Dot;
use super::layout::{Layout, Multiplication, Tile};
use super::planes::{OneBit, Planes};
use super::product_tables::{BLOCK_ROWS, Product};
use super::run::{Run, prefetch_lines};
use crate::engine::code::{Part, Source};
use crate::engine::memory::{ALIGN, room};
use crate::simd::{Cpu, Simd, dispatch};

const TILE: usize = 4;

/// The room for one word's digits, as the matrix takes them: 4 bytes for each line.
#[inline(always)]
const fn digit_bytes(product: &Product) -> usize {
    room(4 * product.lines + if product.planes == 0 { ALIGN - 1 } else { 0 }, 1)
}

/// The scratch space for a run of up to this many words.
pub(crate) const fn product_scratch_bytes(product: &Product, words: usize) -> usize {
    digit_bytes(product) * if words < TILE { 1 } else { 2 * TILE }
}

impl Multiplication<'_> {
    /// Writes a reduced byte for each row, and returns the set of words with any that is not zero. The
    /// matrix has as many planes as the check matrix of this part of the code `C`.
    #[inline(always)]
    pub fn apply<C: Source>(&self, cpu: Cpu, part: &Part, run: &mut Run) -> u64 {
        select!(C, part {
            part.plan.product.planes == 0 => self.apply_in::<Dot>(cpu, run),
            part.plan.product.planes == 1 => self.apply_in::<Planes<1>>(cpu, run),
            part.plan.product.planes == 2 => self.apply_in::<Planes<2>>(cpu, run),
        })
    }

    /// The same for a matrix modulo 2 that acts on one bit.
    #[inline]
    pub fn apply_to_bit(&self, cpu: Cpu, run: &mut Run) -> u64 {
        self.apply_in::<OneBit>(cpu, run)
    }

    #[inline(always)]
    fn apply_in<L: Layout>(&self, cpu: Cpu, run: &mut Run) -> u64 {
        if run.count == 1 {
            self.one_word::<L>(cpu, run, 0)
        } else {
            self.many_words::<L>(cpu, run)
        }
    }

    #[inline(never)]
    fn many_words<L: Layout>(&self, cpu: Cpu, run: &mut Run) -> u64 {
        let tiled = run.count / TILE * TILE;
        let own = &mut *run;
        let dirty = if tiled == 0 {
            0
        } else {
            dispatch!(cpu, enter simd => self.whole_tiles::<_, L>(simd, own))
        };
        (tiled..run.count)
            .fold(dirty, |dirty, index| dirty | self.one_word::<L>(cpu, run, index) << index)
    }

    #[inline(always)]
    fn one_word<L: Layout>(&self, cpu: Cpu, run: &mut Run, index: usize) -> u64 {
        dispatch!(cpu, enter simd => {
            let digits = bytemuck::cast_slice_mut(run.scratch.0);
            L::split(simd, self, &run.inputs[index * run.input_stride..][..self.word_bytes()], digits);
            self.tile::<_, L, 1>(simd, digits, 0, &mut run.outputs[index * run.output_stride..], 0)
        })
    }

    #[inline(always)]
    fn word_bytes(&self) -> usize {
        self.product.length * self.symbols.width
    }

    /// Multiplies the words of a run that make up whole tiles.
    #[inline(always)]
    fn whole_tiles<S: Simd, L: Layout>(&self, simd: S, run: &mut Run) -> u64 {
        // A copy tells the compiler that no store changes the shape.
        let own = Multiplication { product: &{ *self.product }, ..*self };
        let Run { count, inputs, input_stride, output_stride, .. } = *run;
        let outputs = &mut *run.outputs;
        let stride = digit_bytes(own.product) / 8;
        let tiled = count / TILE * TILE;
        let mut dirty = 0;
        // Each tile is split a turn ahead, so that reading the words overlaps the arithmetic.
        let (mut ready, mut next) =
            bytemuck::cast_slice_mut(run.scratch.0).split_at_mut(TILE * stride);
        for first in (0..tiled + TILE).step_by(TILE) {
            if first < tiled {
                let words = &inputs[first * input_stride..];
                prefetch_lines(words, count * input_stride, TILE * input_stride);
                for index in 0..TILE {
                    let word = &words[index * input_stride..][..own.word_bytes()];
                    L::split(simd, &own, word, &mut next[index * stride..][..stride]);
                }
            }
            if let Some(first) = first.checked_sub(TILE) {
                let outputs = &mut outputs[first * output_stride..];
                dirty |=
                    own.tile::<S, L, TILE>(simd, ready, stride, outputs, output_stride) << first;
            }
            core::mem::swap(&mut ready, &mut next);
        }
        dirty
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
        let product @ &Product { lines, rows, .. } = self.product;
        let digits = bytemuck::cast_slice::<_, u32>(digits);
        let mut each = [&[][..]; WORDS];
        let mut any = [simd.zero(); WORDS];
        for (word, own) in each.iter_mut().enumerate() {
            *own = &digits[2 * word * stride..][..lines];
        }
        for block in 0..rows.div_ceil(BLOCK_ROWS) {
            let matrix = &self.matrix[block * lines..][..lines];
            for offset in (0..ALIGN).step_by(S::LANES) {
                let mut sums = [simd.zero(); WORDS];
                // Rows past the last are zero.
                if S::LANES == ALIGN || block * BLOCK_ROWS + offset / 4 < rows {
                    sums = L::multiply(simd, Tile { product, block: matrix, offset, digits: each });
                }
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
