//! Symbol interleaving: symbol j of a line is symbol j / depth of row j mod depth.
//!
//! Bytes at the depths of CCSDS have loops of their own, whose constant strides the compiler turns
//! into shuffles.

use seq_macro::seq;

/// The symbols of each row that move together.
const BLOCK: usize = 64;

/// The shape of a line, and of the rows that it is made of.
#[derive(Clone, Copy)]
pub(super) struct Weave {
    pub depth: usize,
    /// The symbols of each row that are in the line.
    pub symbols: usize,
    pub symbol_bytes: usize,
    /// The bytes from the start of one row to the next.
    pub stride: usize,
}

impl Weave {
    /// Copies a line into its rows.
    #[inline(always)]
    pub fn split(self, line: &[u8], rows: &mut [u8]) {
        seq!(DEPTH in 2..=8 {
            match (self.symbol_bytes, self.depth) {
                #((1, DEPTH) if self.symbols >= BLOCK => self.split_bytes::<DEPTH>(line, rows),)*
                _ => self.each_symbol(|in_line, in_rows, size| {
                    rows[in_rows..][..size].copy_from_slice(&line[in_line..][..size]);
                }),
            }
        })
    }

    /// Copies rows into their line.
    #[inline(always)]
    pub fn join(self, rows: &[u8], line: &mut [u8]) {
        seq!(DEPTH in 2..=8 {
            match (self.symbol_bytes, self.depth) {
                #((1, DEPTH) if self.symbols >= BLOCK => self.join_bytes::<DEPTH>(rows, line),)*
                _ => self.each_symbol(|in_line, in_rows, size| {
                    line[in_line..][..size].copy_from_slice(&rows[in_rows..][..size]);
                }),
            }
        })
    }

    /// The start of each block. The last one overlaps the one before.
    #[inline(always)]
    fn blocks(self) -> impl Iterator<Item = usize> {
        (0..self.symbols.div_ceil(BLOCK))
            .map(move |index| (index * BLOCK).min(self.symbols - BLOCK))
    }

    #[inline(always)]
    fn split_bytes<const DEPTH: usize>(self, line: &[u8], rows: &mut [u8]) {
        for start in self.blocks() {
            let columns = line[start * DEPTH..].as_chunks::<DEPTH>().0;
            let mut block = [[0; BLOCK]; DEPTH];
            for (index, column) in columns[..BLOCK].iter().enumerate() {
                for row in 0..DEPTH {
                    block[row][index] = column[row];
                }
            }
            for (row, symbols) in block.iter().enumerate() {
                rows[row * self.stride + start..][..BLOCK].copy_from_slice(symbols);
            }
        }
    }

    #[inline(always)]
    fn join_bytes<const DEPTH: usize>(self, rows: &[u8], line: &mut [u8]) {
        for start in self.blocks() {
            let mut block = [[0; BLOCK]; DEPTH];
            for (row, symbols) in block.iter_mut().enumerate() {
                symbols.copy_from_slice(&rows[row * self.stride + start..][..BLOCK]);
            }
            let columns = line[start * DEPTH..].as_chunks_mut::<DEPTH>().0;
            for (index, column) in columns[..BLOCK].iter_mut().enumerate() {
                for row in 0..DEPTH {
                    column[row] = block[row][index];
                }
            }
        }
    }

    /// Visits the two offsets and the size of each symbol, with the common sizes as constants.
    #[inline(always)]
    fn each_symbol(self, mut visit: impl FnMut(usize, usize, usize)) {
        match self.symbol_bytes {
            1 => self.each_of_size(1, &mut visit),
            2 => self.each_of_size(2, &mut visit),
            size => self.each_of_size(size, &mut visit),
        }
    }

    #[inline(always)]
    fn each_of_size(self, size: usize, visit: &mut impl FnMut(usize, usize, usize)) {
        for row in 0..self.depth {
            for index in 0..self.symbols {
                visit((index * self.depth + row) * size, row * self.stride + index * size, size);
            }
        }
    }
}
