//! The product of a matrix of digits and a vector, by Winograd's inner product, which takes half the multiplications:
//!
//! ```text
//! a0 b0 + a1 b1 = (a0 + b1) (a1 + b0) - a0 a1 - b0 b1
//! ```
//!
//! The products a0 a1 are summed when the matrix is made, and the products b0 b1 once for all rows.

use alloc::vec::Vec;
use core::array::from_fn;

use super::integers::Integers;

/// The rows that are computed side by side.
pub const LANES: usize = 4;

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

    /// Computes as many blocks of rows as there is room for.
    #[inline(always)]
    pub fn apply(&self, z: impl Integers<Digit = T>, vector: &[[T; 2]], blocks: &mut [[T; LANES]]) {
        let shared = vector.iter().fold(T::default(), |sum, &[b0, b1]| z.add(sum, z.mul(b0, b1)));
        for ((block, entries), offsets) in
            blocks.iter_mut().zip(self.entries.chunks_exact(self.pairs)).zip(&self.offsets)
        {
            let mut sums = *offsets;
            for ([a0, a1], &[b0, b1]) in entries.iter().zip(vector) {
                sums = from_fn(|lane| {
                    z.add(sums[lane], z.mul(z.add(a0[lane], b1), z.add(a1[lane], b0)))
                });
            }
            *block = sums.map(|sum| z.reduce(z.sub(sum, shared)));
        }
    }
}
