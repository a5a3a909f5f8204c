//! A matrix over Z_q, q <= 256, laid out for the kernels that multiply words by it.
//!
//! It has a column for each *input*, or digit, of each position. Rows come in blocks of 16, and a
//! block is stored as a run of 64-byte lines with 4 bytes for each row:
//!
//! ```text
//! sliced   for each input, 64 positions, bit plane and half of the 64: bit j is position j
//! bytes    for each 4 columns, counted by input and then position: byte j is column j
//! ```

use crate::engine::bits::min;
use crate::engine::memory::{ALIGN, Region};
use crate::ring::modulus::Modulus;
use crate::simd::HAS_VECTORS;

/// The rows that share one line.
pub(crate) const BLOCK_ROWS: usize = 16;

/// The columns that the kernel on bytes takes in one turn of its loop.
pub(crate) const DOT_CHUNK: usize = 16;

/// The shape of a matrix, and where it lies.
#[derive(Clone, Copy, Debug, bytemuck::Zeroable)]
pub(crate) struct Product {
    pub modulus: Modulus,
    /// floor(2^16 / q), for Barrett's reduction.
    pub reciprocal: u16,
    pub rows: usize,
    pub inputs: usize,
    /// The largest input, and whether each input has that same range.
    pub input_max: u8,
    pub shared_radix: bool,
    /// The number of positions.
    pub length: usize,
    /// The bit planes of each entry, 1 or 2, or 0 if entries are bytes.
    pub planes: usize,
    /// The bit of a symbol and of a row that a matrix modulo 2 acts on, in a larger ring.
    pub bit: u8,
    /// The lines in a block.
    pub lines: usize,
    /// The most that two products of an input and an entry sum to.
    pub largest_pair: usize,
    pub region: Region,
}

impl Product {
    pub const NONE: Self = bytemuck::zeroed();

    /// A matrix for inputs up to `largest`, if the kernels' sums hold them. `uniform` says that each
    /// input can be as large.
    pub const fn new(
        modulus: Modulus,
        rows: usize,
        inputs: usize,
        length: usize,
        largest: u64,
        uniform: bool,
    ) -> Option<Self> {
        // The kernel on bytes multiplies unsigned by signed ones, adds pairs in 15 bits and all in 32.
        if modulus.max > 0xFF || largest > 0x7F {
            return None;
        }
        let product = modulus.max * largest;
        if 2 * product > 0x7FFF || product * (inputs * length) as u64 > u32::MAX as u64 {
            return None;
        }
        let is_sliced = uniform && largest == modulus.max && matches!(modulus.max, 1 | 3);
        let planes = if is_sliced { modulus.max.count_ones() as usize } else { 0 };
        let lines = if planes == 0 {
            (inputs * length).next_multiple_of(DOT_CHUNK) / 4
        } else {
            inputs * length.div_ceil(64) * planes * 2
        };
        let reciprocal = ((1 << 16) / (modulus.max + 1)) as u16;
        let shared_radix = uniform && largest <= modulus.max;
        let shape = Self {
            input_max: largest as u8,
            shared_radix,
            rows,
            inputs,
            length,
            planes,
            lines,
            ..Self::NONE
        };
        Some(Self { modulus, reciprocal, largest_pair: 2 * product as usize, ..shape })
    }

    /// a modulo q. Barrett's estimate of the quotient is at most one too small.
    #[inline(always)]
    pub const fn reduce(&self, a: u16) -> u16 {
        let q = self.modulus.max as u16 + 1;
        let rest = a - ((a as u32 * self.reciprocal as u32) >> 16) as u16 * q;
        if rest >= q { rest - q } else { rest }
    }

    /// Adds a multiple of some entries to as many rows. Modulo a power of two they stay unreduced.
    #[inline(always)]
    pub fn add_multiple(&self, rows: &mut [u8], factor: u8, entries: &[u8]) {
        let pairs = rows.iter_mut().zip(entries);
        if self.modulus.is_power_of_two() {
            pairs.for_each(|(row, entry)| *row = row.wrapping_add(entry.wrapping_mul(factor)));
        } else {
            let sum = |row: u8, entry: u8| u16::from(row) + u16::from(entry) * u16::from(factor);
            pairs.for_each(|(row, &entry)| *row = self.reduce(sum(*row, entry)) as u8);
        }
    }

    /// The bits that an entry takes in a byte that rows share. Modulo an odd q they share none.
    #[inline(always)]
    pub const fn entry_bits(&self) -> usize {
        if self.modulus.is_power_of_two() { self.modulus.max.count_ones() as usize } else { 8 }
    }

    /// The rows in a *band*: those whose entries share a byte, the first in the lowest bits.
    #[inline(always)]
    pub const fn band_rows(&self) -> usize {
        8 / self.entry_bits()
    }

    pub const fn bytes(&self) -> u64 {
        self.rows.div_ceil(BLOCK_ROWS) as u64 * (self.lines * 4 * BLOCK_ROWS) as u64
    }

    /// Gives the matrix its room in a block of which `used` bytes are taken.
    pub const fn placed(mut self, used: &mut usize) -> Self {
        self.region = Region::after_if(HAS_VECTORS, used, self.bytes() as usize);
        self
    }

    /// Sets the entries of one column from row `top` down, which were zero, in the block of tables. Those past
    /// the last row are dropped.
    pub const fn set(&self, bytes: &mut [u8], top: usize, input: usize, j: usize, own: &[u64]) {
        let matrix = self.region.of_mut(bytes);
        let index = input * self.length + j;
        let line = (input * self.length.div_ceil(64) + j / 64) * self.planes * 2 + j / 32 % 2;
        let column = if self.planes == 0 {
            index / 4 * ALIGN + index % 4
        } else {
            line * ALIGN + j % 32 / 8
        };
        each!(i, 0..min(own.len(), self.rows.saturating_sub(top)), {
            let row = top + i;
            let entry = own[i] as u8;
            let at = row / BLOCK_ROWS * self.lines * ALIGN + row % BLOCK_ROWS * 4 + column;
            matrix[at] |= if self.planes == 0 { entry } else { (entry & 1) << (j % 8) };
            if self.planes == 2 {
                matrix[at + 2 * ALIGN] |= (entry >> 1) << (j % 8);
            }
        });
    }
}
