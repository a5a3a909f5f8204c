//! Sums of multiples of columns over Z_q, for any prime power q up to 2^64.
//!
//! The loops are plain, and of constant lengths, so the compiler turns them into each backend's vectors.

use core::num::Wrapping;
use core::ops::{Add, Mul};

use bytemuck::{Pod, Zeroable};

use crate::ring::divisor::Divisor;
use crate::ring::modulus::Modulus;
use crate::simd::{Cpu, inlined};

/// A multiple of one column of a matrix.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Term {
    /// The index of the column's first entry.
    pub start: u64,
    /// Reduced, unless q is a power of two.
    pub factor: u64,
}

/// Z_q.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Integers {
    pub modulus: Modulus,
    divisor: Divisor,
    /// The bytes of an entry.
    pub width: usize,
}

/// The bytes of the sums that stay in registers while the terms go by.
const BLOCK_BYTES: usize = 128;

/// The same as a number of entries, where q is odd and each sum takes 16 bytes or more.
const ODD_BLOCK: usize = 16;
const LARGE_ODD_BLOCK: usize = 2;

impl Integers {
    pub const fn new(modulus: Modulus) -> Self {
        let width = match modulus.max {
            ..=0xFFFF if modulus.is_power_of_two() => 2,
            ..=0xFFFF_FFFF => 4,
            _ => 8,
        };
        Self { modulus, divisor: Divisor::new(modulus), width }
    }

    /// The entries that a column of so many rows is padded to.
    pub const fn stride(&self, rows: usize) -> usize {
        rows.next_multiple_of(match self.width {
            width if self.modulus.is_power_of_two() => BLOCK_BYTES / width,
            4 => ODD_BLOCK,
            _ => LARGE_ODD_BLOCK,
        })
    }

    #[inline(always)]
    pub fn reduce(&self, a: u64) -> u64 {
        self.divisor.remainder(a)
    }

    #[inline(always)]
    pub fn neg(&self, a: u64) -> u64 {
        self.modulus.sub(0, a)
    }

    /// sum + a b, for reduced operands.
    #[inline(always)]
    pub fn multiply_add(&self, sum: u64, a: u64, b: u64) -> u64 {
        if self.width <= 4 {
            self.reduce(sum + narrow_product(a, b))
        } else if self.modulus.is_power_of_two() {
            sum.wrapping_add(a.wrapping_mul(b)) & self.modulus.max
        } else {
            self.modulus.add(sum, self.modulus.mul(a, b))
        }
    }

    /// The sum of the products of two lists.
    #[inline(always)]
    pub fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        let pairs = a.iter().zip(b);
        if self.modulus.sums_lazily() && self.width <= 4 {
            self.reduce(pairs.fold(0, |sum: u64, (&a, &b)| sum.wrapping_add(narrow_product(a, b))))
        } else if self.modulus.sums_lazily() {
            self.reduce(pairs.fold(0, |sum: u64, (a, b)| sum.wrapping_add(a.wrapping_mul(*b))))
        } else {
            pairs.fold(0, |sum, (&a, &b)| self.multiply_add(sum, a, b))
        }
    }

    /// Adds some multiples of columns to reduced sums, which are a [stride](Self::stride) long.
    #[inline]
    pub fn add_columns(&self, cpu: Option<Cpu>, matrix: &[u8], terms: &[Term], sums: &mut [u8]) {
        let mask = self.modulus.max;
        match (self.modulus.is_power_of_two(), self.width) {
            (true, 2) => Cpu::vectorise(
                cpu,
                inlined!(|| wrapping::<_, 64>(matrix, terms, sums, mask, |a| a as u16)),
            ),
            (true, 4) => Cpu::vectorise(
                cpu,
                inlined!(|| wrapping::<_, 32>(matrix, terms, sums, mask, |a| a as u32)),
            ),
            (true, _) => Cpu::vectorise(
                cpu,
                inlined!(|| wrapping::<_, 16>(matrix, terms, sums, mask, |a| a)),
            ),
            (false, 4) => Cpu::vectorise(cpu, inlined!(|| self.odd(matrix, terms, sums))),
            (false, _) => self.large_odd(matrix, terms, sums),
        }
    }

    /// Modulo an odd q below 2^32. A sum of products wraps, and the sum of their high halves tells by
    /// how much.
    #[inline(always)]
    fn odd(&self, matrix: &[u8], terms: &[Term], sums: &mut [u8]) {
        let matrix: &[u32] = bytemuck::cast_slice(matrix);
        let blocks = bytemuck::cast_slice_mut::<_, [u32; ODD_BLOCK]>(sums);
        for (index, block) in blocks.iter_mut().enumerate() {
            let mut wrapped = [0u64; ODD_BLOCK];
            let mut high = [0u64; ODD_BLOCK];
            for term in terms {
                let column = block_of::<_, ODD_BLOCK>(matrix, term, index);
                for row in 0..ODD_BLOCK {
                    let product = u64::from(column[row]) * u64::from(term.factor as u32);
                    wrapped[row] = wrapped[row].wrapping_add(product);
                    high[row] += product >> 32;
                }
            }
            self.finish_odd(&core::hint::black_box([wrapped, high]), block);
        }
    }

    #[inline(never)]
    fn finish_odd(&self, [wrapped, high]: &[[u64; ODD_BLOCK]; 2], block: &mut [u32; ODD_BLOCK]) {
        for (sum, (&wrapped, &high)) in block.iter_mut().zip(wrapped.iter().zip(high)) {
            let low = wrapped.wrapping_sub(high << 32) + u64::from(*sum);
            let high = high + (low >> 32);
            let high = if high >> 32 == 0 { high } else { self.reduce(high) };
            *sum = self.reduce(high << 32 | low & 0xFFFF_FFFF) as u32;
        }
    }

    /// The same with products of 128 bits, which no backend has on vectors.
    #[inline]
    fn large_odd(&self, matrix: &[u8], terms: &[Term], sums: &mut [u8]) {
        let matrix: &[u64] = bytemuck::cast_slice(matrix);
        let q = self.modulus.get();
        let blocks = bytemuck::cast_slice_mut::<_, [u64; LARGE_ODD_BLOCK]>(sums);
        for (index, block) in blocks.iter_mut().enumerate() {
            let mut low = block.map(u128::from);
            let mut carries = [0u64; LARGE_ODD_BLOCK];
            for term in terms {
                let column = block_of::<_, LARGE_ODD_BLOCK>(matrix, term, index);
                for row in 0..LARGE_ODD_BLOCK {
                    let (sum, carry) =
                        low[row].overflowing_add(u128::from(column[row]) * u128::from(term.factor));
                    low[row] = sum;
                    carries[row] += u64::from(carry);
                }
            }
            for row in 0..LARGE_ODD_BLOCK {
                let high = (u128::from(carries[row]) << 64 | low[row] >> 64) % q;
                block[row] = ((high << 64 | u128::from(low[row] as u64)) % q) as u64;
            }
        }
    }
}

/// The product of integers below 2^32, which on vectors is one instruction and not seven.
#[inline(always)]
fn narrow_product(a: u64, b: u64) -> u64 {
    u64::from(a as u32) * u64::from(b as u32)
}

/// Modulo a power of two, in lanes of the type `T`.
#[inline(always)]
fn wrapping<T, const BLOCK: usize>(
    matrix: &[u8],
    terms: &[Term],
    sums: &mut [u8],
    mask: u64,
    narrow: impl Fn(u64) -> T,
) where
    T: Pod + core::ops::BitAnd<Output = T>,
    Wrapping<T>: Add<Output = Wrapping<T>> + Mul<Output = Wrapping<T>>,
{
    let matrix: &[T] = bytemuck::cast_slice(matrix);
    let blocks = bytemuck::cast_slice_mut::<_, T>(sums).as_chunks_mut::<BLOCK>().0;
    for (index, block) in blocks.iter_mut().enumerate() {
        let mut held = *block;
        for term in terms {
            let column = block_of::<_, BLOCK>(matrix, term, index);
            let factor = Wrapping(narrow(term.factor));
            for row in 0..BLOCK {
                held[row] = (Wrapping(held[row]) + Wrapping(column[row]) * factor).0;
            }
        }
        for row in 0..BLOCK {
            block[row] = held[row] & narrow(mask);
        }
    }
}

#[inline(always)]
fn block_of<'a, T, const BLOCK: usize>(
    matrix: &'a [T],
    term: &Term,
    index: usize,
) -> &'a [T; BLOCK] {
    let rest = &matrix[term.start as usize + index * BLOCK..];
    rest.first_chunk().expect("columns are padded to whole blocks")
}
