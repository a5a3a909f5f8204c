//! Syndromes modulo q <= 256, as a product of byte matrices.
//!
//! A 32-bit lane belongs to one row of the matrix and takes in four digits of the word at a time.
//! Modulo a power of two the sums may wrap; otherwise they are reduced once, at the end.

use super::Run;
use crate::code::Part;
use crate::code::plan::{ALIGN, BLOCK_ROWS, DOT_CHUNK, input_radix};
use crate::ring::table::read_packed;
use crate::simd::{Kernel, Simd};
use crate::stages::ByteDivisor;

/// The lines of the matrix that one chunk of digits meets.
const LINES: usize = DOT_CHUNK / 4;

pub(super) struct Dot<'a>(pub Run<'a>);

impl Kernel for Dot<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        let (part, modulus) = (self.0.part, self.0.part.local.characteristic());
        let chunks = (part.plan.inputs * part.length()).div_ceil(DOT_CHUNK);
        let matrix: &[[[u8; ALIGN]; LINES]] = part.table(part.plan.matrix);
        let blocks = part.plan.rows.div_ceil(BLOCK_ROWS);
        // How many chunks a half of a lane can take before it might wrap.
        let span = if modulus.is_power_of_two() { chunks } else { 0xFFFF / part.plan.largest_pair };
        let (q, reciprocal) = (modulus.max as u32 + 1, u32::MAX / (modulus.max as u32 + 1));
        self.0.each_word(
            #[inline(always)]
            |word, syndromes, scratch| {
                split_symbols(&part, word, scratch);
                let digits: &[[u32; LINES]] = bytemuck::cast_slice(&scratch[..chunks * DOT_CHUNK]);
                let mut any = 0;
                for (block, sums) in
                    syndromes.as_chunks_mut::<BLOCK_ROWS>().0[..blocks].iter_mut().enumerate()
                {
                    let totals = multiply(simd, &matrix[block * chunks..][..chunks], digits, span);
                    for (sum, total) in sums.iter_mut().zip(totals) {
                        // Barrett's estimate of the quotient is at most one too small.
                        let rest =
                            total - ((u64::from(total) * u64::from(reciprocal)) >> 32) as u32 * q;
                        *sum = rest.min(rest.wrapping_sub(q)) as u8;
                    }
                    any |= u128::from_ne_bytes(*sums);
                }
                any != 0
            },
        )
    }
}

/// Writes the first input digit of every symbol, then the second, and so on.
#[inline(always)]
fn split_symbols(part: &Part, word: &[u8], digits: &mut [u8]) {
    let (length, width) = (part.length(), part.code.plan.symbols.width);
    if part.plan.inputs == 1 {
        return digits[..length].copy_from_slice(word);
    }
    let mut weight = 1u64;
    for input in 0..part.plan.inputs {
        let radix = input_radix(part.code.ring, input) as u64;
        let row = digits[input * length..][..length].iter_mut().enumerate();
        if width == 1 && (radix * weight).is_power_of_two() {
            row.zip(word).for_each(|((_, digit), symbol)| {
                *digit = symbol >> weight.ilog2() & (radix - 1) as u8
            });
        } else if width == 1 {
            let (weight, radix) = (ByteDivisor::new(weight as u32), ByteDivisor::new(radix as u32));
            row.zip(word).for_each(|((_, digit), &symbol)| {
                *digit = radix.divide(weight.divide(symbol.into()).0).1 as u8
            });
        } else {
            row.for_each(|(position, digit)| {
                *digit = (read_packed(word, width, position) / weight % radix) as u8
            });
        }
        weight = weight.wrapping_mul(radix);
    }
}

/// Multiplies a block of rows by a word's digits. Those past its end meet zeros.
#[inline(always)]
fn multiply<S: Simd>(
    simd: S,
    block: &[[[u8; ALIGN]; LINES]],
    digits: &[[u32; LINES]],
    span: usize,
) -> [u32; BLOCK_ROWS] {
    let vectors = ALIGN / S::LANES;
    let mut totals = [simd.zero(); 4];
    for (block, digits) in block.chunks(span).zip(digits.chunks(span)) {
        let mut sums = [[simd.zero(); 4]; LINES];
        for (lines, chunk) in block.iter().zip(digits) {
            for line in 0..LINES {
                let four = simd.splat32(chunk[line]);
                for v in 0..vectors {
                    sums[line][v] =
                        simd.dot(sums[line][v], simd.load(&lines[line][v * S::LANES..]), four);
                }
            }
        }
        for line in sums {
            for v in 0..vectors {
                totals[v] = simd.add32(totals[v], simd.dot_total(line[v]));
            }
        }
    }
    let mut rows = [0; BLOCK_ROWS];
    for (total, bytes) in
        totals.into_iter().zip(bytemuck::bytes_of_mut(&mut rows).chunks_exact_mut(S::LANES))
    {
        simd.store(total, bytes);
    }
    rows
}
