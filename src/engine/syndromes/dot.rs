//! The matrix product modulo any q <= 256, on bytes.
//!
//! A lane takes in four digits of the word at a time. Modulo a power of two the sums may wrap;
//! otherwise they are reduced once, at the end.

use super::layout::{Layout, Line, Multiplication, Tile};
use super::product_tables::DOT_CHUNK;
use super::scan::copy_padded;
use crate::engine::steps::modular::ByteModulus;
use crate::engine::word::symbols::{input_radix, splits_bytes};
use crate::ring::modulus::Modulus;
use crate::simd::{Simd, inlined};

/// The lines of the matrix that one chunk of digits meets.
const LINES: usize = DOT_CHUNK / 4;

/// A word's digits are the first of every symbol, then the second, and so on. Whatever follows them
/// meets zeros in the matrix.
pub(super) struct Dot;

impl Layout for Dot {
    #[inline(always)]
    fn split<S: Simd>(simd: S, by: &Multiplication, word: &[u8], digits: &mut [u64]) {
        let Multiplication { product, ring, symbols, .. } = *by;
        let width = symbols.width;
        let digits: &mut [u8] = bytemuck::cast_slice_mut(digits);
        if product.inputs == 1 {
            return copy_padded(simd, word, digits);
        }
        if width > 1 && splits_bytes(ring) {
            // Each byte is read once for both of its halves.
            let pairs = digits.chunks_exact_mut(2 * product.length).take(symbols.digits);
            for (byte, rows) in pairs.enumerate() {
                let (low, high) = rows.split_at_mut(product.length);
                symbols.read_digit(
                    word,
                    0,
                    1 << (8 * byte),
                    Modulus::new(256),
                    low.iter_mut(),
                    inlined!(|own, _, value| *own = value as u8),
                );
                for (low, high) in low.iter_mut().zip(high) {
                    *high = *low >> 4;
                    *low &= 15;
                }
            }
            return;
        }
        let mut weight = 1u64;
        for input in 0..product.inputs {
            let radix = input_radix(ring, input) as u64;
            let row = &mut digits[input * product.length..][..product.length];
            if width == 1 && (radix * weight).is_power_of_two() {
                let field = |symbol: u8| symbol >> weight.ilog2() & (radix - 1) as u8;
                row.iter_mut().zip(word).for_each(|(digit, &symbol)| *digit = field(symbol));
            } else if width == 1 {
                // For a byte a and a divisor d <= 256, floor(a / d) = floor(a ceil(2^16 / d) / 2^16).
                let by_weight = (1u32 << 16).div_ceil(weight as u32);
                let by_radix = (1u32 << 16).div_ceil(radix as u32);
                for (digit, &symbol) in row.iter_mut().zip(word) {
                    let upper = (u32::from(symbol) * by_weight) >> 16;
                    *digit = (upper - ((upper * by_radix) >> 16) * radix as u32) as u8;
                }
            } else {
                symbols.read_digit(
                    word,
                    input,
                    weight,
                    Modulus::new(radix.into()),
                    row.iter_mut(),
                    inlined!(|digit, _, value| *digit = value as u8),
                );
            }
            weight = weight.wrapping_mul(radix);
        }
    }

    #[inline(always)]
    fn multiply<S: Simd, const WORDS: usize>(simd: S, tile: Tile<WORDS>) -> [S::Vector; WORDS] {
        let Tile { product, block, offset, digits } = tile;
        let modulus = ByteModulus::new(simd, product);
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
                let whole = if S::DOT_IN_HALVES && !widens { simd.add_halves32(sum) } else { sum };
                *total = simd.add32(*total, whole);
            }
            *total =
                modulus.reduce32(*total, product.largest_pair.saturating_mul(2 * product.lines));
        }
        totals
    }
}
