//! The product of a matrix of digits and a vector, by Winograd's inner product, which takes half the multiplications:
//!
//! ```text
//! a0 b0 + a1 b1 = (a0 + b1) (a1 + b0) - a0 a1 - b0 b1
//! ```
//!
//! The products a0 a1 are summed when the matrix is made, and the products b0 b1 once for all rows.

use alloc::vec::Vec;
use core::array::from_fn;

use bytemuck::{bytes_of, bytes_of_mut};

use super::integers::{Integers, Large, Wrapping};
use crate::ring::modulus::Modulus;
use crate::simd::{Cpu, Simd, dispatch};

/// The rows that are computed side by side.
const LANES: usize = 8;

#[derive(Clone, Default)]
pub struct DigitMatrix<T> {
    pairs: usize,
    /// For each block of rows, each pair of columns.
    entries: Vec<[[T; LANES]; 2]>,
    /// For each block, minus the sum of the a0 a1.
    offsets: Vec<[T; LANES]>,
}

impl<T: Copy + Default> DigitMatrix<T> {
    /// Makes this a matrix of zeros.
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.pairs = columns.div_ceil(2).max(1);
        self.entries.clear();
        self.entries.resize(rows.div_ceil(LANES) * self.pairs, Default::default());
    }

    pub fn set(&mut self, row: usize, column: usize, digit: T) {
        self.entries[row / LANES * self.pairs + column / 2][column % 2][row % LANES] = digit;
    }

    /// Comes after the last [`set`](Self::set).
    pub fn finish(&mut self, z: impl Integers<Digit = T>) {
        let offset = |block: &[[[T; LANES]; 2]]| {
            from_fn(|lane| {
                block
                    .iter()
                    .fold(T::default(), |sum, [a0, a1]| z.sub(sum, z.mul(a0[lane], a1[lane])))
            })
        };
        self.offsets.clear();
        self.offsets.extend(self.entries.chunks(self.pairs).map(offset));
    }

    #[inline(always)]
    fn shared(z: impl Integers<Digit = T>, vector: &[[T; 2]]) -> T {
        vector.iter().fold(T::default(), |sum, &[b0, b1]| z.add(sum, z.mul(b0, b1)))
    }

    fn by_scalars(&self, z: impl Integers<Digit = T>, vector: &[[T; 2]], rows: &mut [T]) {
        let shared = Self::shared(z, vector);
        for ((block, entries), offsets) in
            rows.chunks_mut(LANES).zip(self.entries.chunks_exact(self.pairs)).zip(&self.offsets)
        {
            for (lane, row) in block.iter_mut().enumerate().take(LANES) {
                let add = |sum, ([a0, a1], &[b0, b1]): (&[[T; LANES]; 2], &[T; 2])| {
                    z.add(sum, z.mul(z.add(a0[lane], b1), z.add(a1[lane], b0)))
                };
                *row = z.reduce(z.sub(entries.iter().zip(vector).fold(offsets[lane], add), shared));
            }
        }
    }
}

impl DigitMatrix<u64> {
    /// Modulo 2^64, a b is the product of the low halves, plus 2^32 times the two mixed products. Those are summed apart.
    #[cfg_attr(not(any(avx, neon)), allow(unused, reason = "it runs only on vectors"))]
    #[inline(always)]
    fn by_lanes<S: Simd>(&self, simd: S, z: Wrapping<u64>, vector: &[[u64; 2]], rows: &mut [u64]) {
        let shared = Self::shared(z, vector);
        let vectors = size_of::<[u64; LANES]>() / S::LANES;
        for ((block, entries), offsets) in
            rows.chunks_mut(LANES).zip(self.entries.chunks_exact(self.pairs)).zip(&self.offsets)
        {
            let mut sums = [[simd.zero(); 2]; 4];
            for ([a0, a1], &[b0, b1]) in entries.iter().zip(vector) {
                let b0 = simd.load(bytes_of(&[b0; LANES]));
                let b1 = simd.load(bytes_of(&[b1; LANES]));
                for (index, [low, mixed]) in sums[..vectors].iter_mut().enumerate() {
                    let a = simd.add64(simd.load(&bytes_of(a0)[index * S::LANES..]), b1);
                    let b = simd.add64(simd.load(&bytes_of(a1)[index * S::LANES..]), b0);
                    *low = simd.add64(*low, simd.mul_halves64(a, b));
                    *mixed = simd.add32(*mixed, simd.mul_low32(a, simd.swap_halves64(b)));
                }
            }
            let [mut low, mut mixed] = [[0u64; LANES]; 2];
            for (index, own) in sums[..vectors].iter().enumerate() {
                simd.store(own[0], &mut bytes_of_mut(&mut low)[index * S::LANES..]);
                simd.store(
                    simd.add32(own[1], simd.swap_halves64(own[1])),
                    &mut bytes_of_mut(&mut mixed)[index * S::LANES..],
                );
            }
            let all: [u64; LANES] = from_fn(|lane| {
                z.reduce(z.add(z.add(low[lane], mixed[lane] << 32), z.sub(offsets[lane], shared)))
            });
            if let Some(whole) = block.first_chunk_mut() {
                *whole = all;
            } else {
                block.iter_mut().zip(all).for_each(|(row, own)| *row = own);
            }
        }
    }
}

pub trait Multiply: Integers {
    /// Computes as many rows as there is room for.
    #[inline]
    fn multiply(
        self,
        _: Option<Cpu>,
        matrix: &DigitMatrix<Self::Digit>,
        vector: &[[Self::Digit; 2]],
        rows: &mut [Self::Digit],
    ) {
        matrix.by_scalars(self, vector, rows);
    }
}

impl Multiply for Wrapping<u64> {
    #[inline]
    fn multiply(
        self,
        cpu: Option<Cpu>,
        matrix: &DigitMatrix<u64>,
        vector: &[[u64; 2]],
        rows: &mut [u64],
    ) {
        match cpu {
            Some(cpu) => dispatch!(cpu, enter simd => matrix.by_lanes(simd, self, vector, rows)),
            None => matrix.by_scalars(self, vector, rows),
        }
    }
}

impl Multiply for Wrapping<u128> {}
impl Multiply for Modulus {}
impl Multiply for Large {}
