//! The matrix product modulo 2 and 4, bit-sliced.
//!
//! A word becomes planes of bits: low bits, and modulo 4 high bits too. A lane takes in 32 positions
//! at a time and keeps 32 separate sums, which a population count adds up at the end.

use super::product::{Layout, Line, Multiplication};
use crate::code::product::{PLANE_CHUNK, Product};
use crate::simd::Simd;
use crate::stages::scan::slice_bits;

/// The layout modulo 2^`PLANES`. A word's digits are all chunks of one plane, then of the other.
pub(super) struct Planes<const PLANES: usize>;

impl<const PLANES: usize> Layout for Planes<PLANES> {
    #[inline(always)]
    fn split<S: Simd>(
        simd: S,
        multiplication: &Multiplication<'_>,
        word: &[u8],
        digits: &mut [u8],
    ) {
        let (inputs, input_bytes) =
            (multiplication.product.inputs, 4 * word.len().div_ceil(PLANE_CHUNK));
        if inputs == 1 {
            return slice_bits::<S, PLANES>(simd, word, 0, digits, input_bytes);
        }
        for plane in 0..PLANES * inputs {
            // A row of bits may spill into the next, which is written after it.
            let bit = plane % inputs * PLANES + plane / inputs;
            slice_bits::<S, 1>(simd, word, bit, &mut digits[plane * input_bytes..], 0);
        }
    }

    #[inline(always)]
    fn multiply<S: Simd, const WORDS: usize>(
        simd: S,
        _: &Product,
        block: &[Line],
        offset: usize,
        digits: [&[u32]; WORDS],
    ) -> [S::Vector; WORDS] {
        let (block, offset) =
            (block.as_chunks::<PLANES>().0, offset.min(size_of::<Line>() - S::LANES));
        let (mut low, mut high, mut planes) =
            ([simd.zero(); WORDS], [simd.zero(); WORDS], [[&[][..]; PLANES]; WORDS]);
        for word in 0..WORDS {
            for (index, plane) in planes[word].iter_mut().enumerate() {
                *plane = &digits[word][index * block.len()..][..block.len()];
            }
        }
        for (chunk, lines) in block.iter().enumerate() {
            let (row_low, row_high) =
                (simd.load(&lines[0][offset..]), simd.load(&lines[PLANES - 1][offset..]));
            for word in 0..WORDS {
                let word_low = simd.splat32(planes[word][0][chunk]);
                if PLANES == 2 {
                    // (a + 2 A) (b + 2 B) = a b + 2 (a B + A b), and adding a b to the low bits carries.
                    let carried = simd.xor_and(
                        simd.splat32(planes[word][PLANES - 1][chunk]),
                        low[word],
                        word_low,
                    );
                    high[word] = simd.xor_and(
                        simd.xor_and(high[word], word_low, row_high),
                        carried,
                        row_low,
                    );
                }
                low[word] = simd.xor_and(low[word], word_low, row_low);
            }
        }
        for word in 0..WORDS {
            low[word] = simd
                .and(simd.count_planes32(low[word], high[word]), simd.splat32((1 << PLANES) - 1));
        }
        low
    }
}
