//! The matrix product modulo 2 and 4, bit-sliced.
//!
//! A word becomes planes of bits: low bits, and modulo 4 high bits too. A lane takes in 32 positions
//! at a time and keeps 32 separate sums, which a population count adds up at the end. Codes over Z2,
//! Z4 and Z2\[i\] take it, since it does on bits what [`dot`](super::dot) does on bytes.

use super::layout::{Layout, Line, Multiplication, Tile};
use super::scan::slice_bits;
use crate::ring::modulus::Modulus;
use crate::simd::{Simd, inlined};

/// The layout modulo 2^`PLANES`.
pub(super) struct Planes<const PLANES: usize>;

impl<const PLANES: usize> Layout for Planes<PLANES> {
    #[inline(always)]
    fn split<S: Simd>(simd: S, by: &Multiplication, word: &[u8], digits: &mut [u64]) {
        let groups = digits.as_chunks_mut::<PLANES>().0;
        if by.symbols.width > 1 {
            return split_wide(simd, by, word, groups);
        }
        slice_bits(simd, word, 0, groups);
        for input in 1..by.product.inputs {
            slice_bits(simd, word, input * PLANES, &mut groups[input * word.len().div_ceil(64)..]);
        }
    }

    #[inline(always)]
    fn multiply<S: Simd, const WORDS: usize>(simd: S, tile: Tile<WORDS>) -> [S::Vector; WORDS] {
        let Tile { block, offset, digits, .. } = tile;
        let block = block.as_chunks::<2>().0.as_chunks::<PLANES>().0;
        let offset = offset.min(size_of::<Line>() - S::LANES);
        let mut low = [simd.zero(); WORDS];
        let mut high = [simd.zero(); WORDS];
        let mut groups = [&[][..]; WORDS];
        for word in 0..WORDS {
            groups[word] = &digits[word].as_chunks::<2>().0.as_chunks::<PLANES>().0[..block.len()];
        }
        for group in 0..block.len() {
            for half in 0..2 {
                let row_low = simd.load(&block[group][0][half][offset..]);
                let row_high = simd.load(&block[group][PLANES - 1][half][offset..]);
                for word in 0..WORDS {
                    let word_low = simd.splat32(groups[word][group][0][half]);
                    if PLANES == 2 {
                        // (a + 2 A) (b + 2 B) = a b + 2 (a B + A b), and adding a b to the low bits carries.
                        let word_high = simd.splat32(groups[word][group][PLANES - 1][half]);
                        let carried = simd.xor_and(word_high, low[word], word_low);
                        let crossed = simd.xor_and(high[word], word_low, row_high);
                        high[word] = simd.xor_and(crossed, carried, row_low);
                    }
                    low[word] = simd.xor_and(low[word], word_low, row_low);
                }
            }
        }
        for word in 0..WORDS {
            low[word] = simd
                .and(simd.count_planes32(low[word], high[word]), simd.splat32((1 << PLANES) - 1));
        }
        low
    }
}

/// The layout modulo 2 for one [bit](super::product_tables::Product::bit) of byte symbols.
pub(super) struct OneBit;

impl Layout for OneBit {
    #[inline(always)]
    fn split<S: Simd>(simd: S, by: &Multiplication, word: &[u8], digits: &mut [u64]) {
        slice_bits(simd, word, by.product.bit.into(), digits.as_chunks_mut::<1>().0);
    }

    #[inline(always)]
    fn multiply<S: Simd, const WORDS: usize>(simd: S, tile: Tile<WORDS>) -> [S::Vector; WORDS] {
        let bit = tile.product.bit.into();
        let mut sums = Planes::<1>::multiply(simd, tile);
        for sum in &mut sums {
            *sum = simd.shift_left16(*sum, bit);
        }
        sums
    }
}

/// [`Layout::split`] for symbols of several bytes, a byte of 64 symbols at a time.
#[inline(always)]
fn split_wide<S: Simd, const PLANES: usize>(
    simd: S,
    by: &Multiplication,
    word: &[u8],
    groups: &mut [[u64; PLANES]],
) {
    let Multiplication { product, symbols, .. } = *by;
    let per_input = product.length.div_ceil(64);
    let per_byte = 8 / PLANES;
    for (group, word) in word.chunks(64 * symbols.width).enumerate() {
        for first in (0..product.inputs).step_by(per_byte) {
            let mut bytes = [0; 64];

            symbols.read_digit(
                word,
                0,
                1 << (first * PLANES),
                Modulus::new(256),
                bytes.iter_mut(),
                inlined!(|byte, _, value| *byte = value as u8),
            );
            for input in first..product.inputs.min(first + per_byte) {
                slice_bits(
                    simd,
                    &bytes,
                    (input - first) * PLANES,
                    &mut groups[input * per_input + group..],
                );
            }
        }
    }
}
