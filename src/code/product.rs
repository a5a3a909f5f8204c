//! A matrix over Z_q, q <= 256, laid out for the kernels that multiply words by it.
//!
//! It has a column for each *input*, or digit, of each position. Rows come in blocks of 16, and a
//! block is stored as a run of 64-byte lines with 4 bytes for each row:
//!
//! ```text
//! sliced   for each input, 64 positions, bit plane and half of the 64: bit j is position j
//! bytes    for each 4 columns, counted by input and then position: byte j is column j
//! ```

use super::region::{ALIGN, Region};
use crate::ring::modulus::Modulus;

/// The rows that share one line.
pub(crate) const BLOCK_ROWS: usize = 16;

/// The columns that the kernel on bytes takes in one turn of its loop.
pub(crate) const DOT_CHUNK: usize = 16;

/// The shape of a matrix, and where it lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Product {
    pub modulus: Modulus,
    pub rows: usize,
    pub inputs: usize,
    /// The number of positions.
    pub length: usize,
    /// The bit planes of each entry, 1 or 2, or 0 if entries are bytes.
    pub planes: usize,
    /// The lines in a block.
    pub lines: usize,
    /// The most that two products of an input and an entry sum to.
    pub largest_pair: usize,
    pub region: Region,
}

impl Product {
    pub const NONE: Self = Self {
        modulus: Modulus::new(1),
        rows: 0,
        inputs: 0,
        length: 0,
        planes: 0,
        lines: 0,
        largest_pair: 0,
        region: Region::EMPTY,
    };

    /// A matrix for inputs up to `largest`, if the kernels' sums hold them. `uniform` says that all
    /// inputs are digits modulo q that share a byte.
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
        let planes = if uniform && matches!(modulus.max, 1 | 3) {
            modulus.max.count_ones() as usize
        } else {
            0
        };
        let lines = if planes == 0 {
            (inputs * length).next_multiple_of(DOT_CHUNK) / 4
        } else {
            inputs * length.div_ceil(64) * planes * 2
        };
        Some(Self {
            modulus,
            rows,
            inputs,
            length,
            planes,
            lines,
            largest_pair: 2 * product as usize,
            region: Region::EMPTY,
        })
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
        self.rows.div_ceil(BLOCK_ROWS) as u64 * (self.lines * ALIGN) as u64
    }

    /// Gives the matrix its room in a block of which `used` bytes are taken.
    pub const fn placed(mut self, used: &mut usize) -> Self {
        self.region = Region::after(used, self.bytes() as usize);
        self
    }

    /// Sets consecutive entries of one column, which were zero, in the block of tables.
    pub const fn set(
        &self,
        bytes: &mut [u8],
        first_row: usize,
        input: usize,
        position: usize,
        entries: &[u64],
    ) {
        let block_bytes = self.lines * ALIGN;
        let index = input * self.length + position;
        let line = (input * self.length.div_ceil(64) + position / 64) * self.planes * 2
            + position / 32 % 2;
        let column = if self.planes == 0 {
            index / 4 * ALIGN + index % 4
        } else {
            line * ALIGN + position % 32 / 8
        };
        each!(i, 0..entries.len(), {
            let row = first_row + i;
            let entry = entries[i] as u8;
            let at =
                self.region.start + row / BLOCK_ROWS * block_bytes + row % BLOCK_ROWS * 4 + column;
            bytes[at] |= if self.planes == 0 { entry } else { (entry & 1) << (position % 8) };
            if self.planes == 2 {
                bytes[at + 2 * ALIGN] |= (entry >> 1) << (position % 8);
            }
        });
    }
}
