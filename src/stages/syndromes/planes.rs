//! Syndromes modulo 2 and 4, bit-sliced.
//!
//! A word becomes planes of bits: low bits, and modulo 4 high bits too. A 32-bit lane belongs to one
//! row of the matrix and takes in 32 positions at a time, keeping 32 separate sums. A population
//! count adds those up at the end.
//!
//! ```text
//! word     | positions 0..32 | positions 0..32 | ..     broadcast
//! matrix   | row 0           | row 1           | ..
//! ```

use super::Run;
use crate::code::plan::{ALIGN, BLOCK_ROWS, PLANE_CHUNK};
use crate::simd::{Kernel, Simd};
use crate::stages::scan::window;

/// The kernel modulo 2^`PLANES`.
pub(super) struct Planes<'a, const PLANES: usize>(pub Run<'a>);

impl<const PLANES: usize> Kernel for Planes<'_, PLANES> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        let part = self.0.part;
        let (inputs, chunks) = (part.plan.inputs, part.length().div_ceil(PLANE_CHUNK));
        let lines = inputs * chunks;
        let matrix: &[[[u8; ALIGN]; PLANES]] = part.table(part.plan.matrix);
        let blocks = part.plan.rows.div_ceil(BLOCK_ROWS);
        self.0.each_word(
            #[inline(always)]
            |word, syndromes, scratch| {
                let sliced: &mut [[u32; PLANES]] =
                    bytemuck::cast_slice_mut(&mut scratch[..4 * PLANES * lines]);
                for input in 0..inputs {
                    slice(simd, word, input * PLANES, &mut sliced[input * chunks..][..chunks]);
                }
                let mut any = simd.zero();
                for (block, sums) in syndromes.as_chunks_mut().0[..blocks].iter_mut().enumerate() {
                    any = simd
                        .or(any, multiply(simd, &matrix[block * lines..][..lines], sliced, sums));
                }
                !simd.is_zero(any)
            },
        )
    }
}

/// Gathers the bits of each symbol from `first_bit` on into planes.
#[inline(always)]
fn slice<S: Simd, const PLANES: usize>(
    simd: S,
    word: &[u8],
    first_bit: usize,
    chunks: &mut [[u32; PLANES]],
) {
    for (index, group) in chunks.chunks_mut(S::LANES.div_ceil(PLANE_CHUNK)).enumerate() {
        let at = index * S::LANES.max(PLANE_CHUNK);
        let mut planes = planes_at::<S, PLANES>(simd, word, first_bit, at);
        if S::LANES < PLANE_CHUNK && at + S::LANES < word.len() {
            for (plane, upper) in
                planes.iter_mut().zip(planes_at::<S, PLANES>(simd, word, first_bit, at + S::LANES))
            {
                *plane |= upper << (S::LANES % 64);
            }
        }
        for (half, chunk) in group.iter_mut().enumerate() {
            *chunk = planes.map(|plane| (plane >> (PLANE_CHUNK * half)) as u32);
        }
    }
}

/// The planes of one vector of symbols.
#[inline(always)]
fn planes_at<S: Simd, const PLANES: usize>(
    simd: S,
    word: &[u8],
    first_bit: usize,
    at: usize,
) -> [u64; PLANES] {
    let (symbols, overlap) = window(simd, word, at);
    let mut top = simd.shift_left16(symbols, (8 - PLANES - first_bit) as u32);
    let mut planes = [0; PLANES];
    for plane in planes.iter_mut().rev() {
        *plane = simd.to_bits(simd.signs(top)) >> overlap;
        top = simd.add8(top, top);
    }
    planes
}

/// Multiplies a block of rows by a sliced word. Returns a vector that is zero if all sums are.
#[inline(always)]
fn multiply<S: Simd, const PLANES: usize>(
    simd: S,
    block: &[[[u8; ALIGN]; PLANES]],
    sliced: &[[u32; PLANES]],
    sums: &mut [u8; BLOCK_ROWS],
) -> S::Vector {
    let vectors = ALIGN / S::LANES;
    let (mut low, mut high) = ([simd.zero(); 4], [simd.zero(); 4]);
    for (line, chunk) in block.iter().zip(sliced) {
        let (word_low, word_high) = (simd.splat32(chunk[0]), simd.splat32(chunk[PLANES - 1]));
        for v in 0..vectors {
            let (row_low, row_high) =
                (simd.load(&line[0][v * S::LANES..]), simd.load(&line[PLANES - 1][v * S::LANES..]));
            let ones = simd.and(word_low, row_low);
            if PLANES == 2 {
                // (a + 2 A) (b + 2 B) = a b + 2 (a B + A b), and the sum of the ones carries.
                let twos = simd.xor(simd.and(word_low, row_high), simd.and(word_high, row_low));
                high[v] = simd.xor(high[v], simd.xor(twos, simd.and(low[v], ones)));
            }
            low[v] = simd.xor(low[v], ones);
        }
    }
    let mut any = simd.zero();
    for v in 0..vectors {
        let reduced =
            simd.and(simd.count_planes32(low[v], high[v]), simd.splat32((1 << PLANES) - 1));
        simd.store_low_bytes(reduced, &mut sums[v * S::LANES / 4..]);
        any = simd.or(any, reduced);
    }
    any
}
