//! The matrix product modulo any q <= 256, on bytes.
//!
//! A lane takes in four digits of the word at a time. Modulo a power of two the sums may wrap;
//! otherwise they are reduced once, at the end.

use super::product::{Layout, Line, Multiplication};
use crate::code::product::{DOT_CHUNK, Product};
use crate::code::symbols::input_radix;
use crate::ring::table::read_packed;
use crate::simd::Simd;
use crate::stages::modular::ByteModulus;
use crate::stages::scan::copy_padded;

/// The lines of the matrix that one chunk of digits meets.
const LINES: usize = DOT_CHUNK / 4;

/// A word's digits are the first of every symbol, then the second, and so on. Whatever follows them
/// meets zeros in the matrix.
#[derive(Clone, Copy)]
pub(super) struct Dot;

impl Layout for Dot {
    #[inline(always)]
    fn split<S: Simd>(
        simd: S,
        multiplication: &Multiplication<'_>,
        word: &[u8],
        digits: &mut [u64],
    ) {
        let Multiplication { product, ring, width, .. } = *multiplication;
        let digits = bytemuck::cast_slice_mut(digits);
        if product.inputs == 1 {
            return copy_padded(simd, word, digits);
        }
        let mut weight = 1u64;
        for input in 0..product.inputs {
            let radix = input_radix(ring, input) as u64;
            let row = &mut digits[input * product.length..][..product.length];
            if width == 1 && (radix * weight).is_power_of_two() {
                row.iter_mut().zip(word).for_each(|(digit, symbol)| {
                    *digit = symbol >> weight.ilog2() & (radix - 1) as u8
                });
            } else if width == 1 {
                // With these reciprocals, a product and a shift divide any byte exactly.
                let [by_weight, by_radix] =
                    [weight, radix].map(|divisor| (1u32 << 16).div_ceil(divisor as u32));
                for (digit, &symbol) in row.iter_mut().zip(word) {
                    let upper = (u32::from(symbol) * by_weight) >> 16;
                    *digit = (upper - ((upper * by_radix) >> 16) * radix as u32) as u8;
                }
            } else {
                row.iter_mut().enumerate().for_each(|(at, digit)| {
                    *digit = (read_packed(word, width, at) / weight % radix) as u8
                });
            }
            weight = weight.wrapping_mul(radix);
        }
    }

    #[inline(always)]
    fn multiply<S: Simd, const WORDS: usize>(
        simd: S,
        product: &Product,
        block: &[Line],
        offset: usize,
        digits: [&[u32]; WORDS],
    ) -> [S::Vector; WORDS] {
        let modulus = ByteModulus::new(simd, product.modulus);
        let offset = offset.min(size_of::<Line>() - S::LANES);
        // Separate sums hide the latency of a product, as far as there are registers for them.
        let chains = (S::LANES / 8 / WORDS).clamp(1, LINES);
        let block = block.as_chunks::<LINES>().0;
        let mut sums = [[simd.zero(); LINES]; WORDS];
        // Modulo an odd q, a half of a lane must not wrap.
        let widens = S::DOT_IN_HALVES
            && modulus.is_odd()
            && block.len() * LINES / chains * product.largest_pair > 0xFFFF;
        let mut chunks = [&[][..]; WORDS];
        for word in 0..WORDS {
            chunks[word] = &digits[word].as_chunks::<LINES>().0[..block.len()];
        }
        for (chunk, lines) in block.iter().enumerate() {
            for (index, line) in lines.iter().enumerate() {
                let rows = simd.load(&line[offset..]);
                for word in 0..WORDS {
                    let sum = &mut sums[word][index % chains];
                    let four = simd.splat32(chunks[word][chunk][index]);
                    *sum = if widens {
                        simd.add32(*sum, simd.add_halves32(simd.dot(simd.zero(), rows, four)))
                    } else {
                        simd.dot(*sum, rows, four)
                    };
                }
            }
        }
        let mut totals = [simd.zero(); WORDS];
        for (total, sums) in totals.iter_mut().zip(&sums) {
            for &sum in &sums[..chains] {
                *total = simd.add32(
                    *total,
                    if S::DOT_IN_HALVES && !widens { simd.add_halves32(sum) } else { sum },
                );
            }
            *total =
                modulus.reduce32(*total, product.largest_pair.saturating_mul(2 * product.lines));
        }
        totals
    }
}
