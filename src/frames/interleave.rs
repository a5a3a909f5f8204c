//! Symbol interleaving: symbol j of a line is symbol j / depth of row j mod depth.
//!
//! 16 bytes of each row make up 16 times `depth` bytes of the line. Up to depth 16 that permutation is
//! done on vectors: each 16 bytes of the result pick their own from each 16 of the source.

use crate::simd::{Cpu, Simd, dispatch};

const MOST_SHUFFLED: usize = 16;

/// Evaluates an expression with the depths of CCSDS as constants, so that their loops are unrolled.
macro_rules! with_depth {
    ($given:expr, $depth:ident => $body:expr) => {
        seq_macro::seq!(DEPTH in 2..=5 {
            match $given {
                #(DEPTH => { let $depth = DEPTH; $body })*
                $depth => $body,
            }
        })
    };
}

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

/// For each byte of such a result, the index of its source.
pub(super) struct Shuffle {
    cpu: Cpu,
    sources: [u8; 16 * MOST_SHUFFLED],
}

impl Shuffle {
    /// The one that splits lines, or that `joins` them, if there is any.
    #[inline]
    pub fn new(cpu: Option<Cpu>, depth: usize, symbol_bytes: usize, joins: bool) -> Option<Self> {
        let cpu = cpu.filter(|_| (2..=MOST_SHUFFLED).contains(&depth) && 16 % symbol_bytes == 0)?;
        let mut sources = [0; _];
        for byte in 0..16 {
            let in_symbol = byte & (symbol_bytes - 1);
            for row in 0..depth {
                let in_line = (byte - in_symbol) * depth + row * symbol_bytes + in_symbol;
                let in_rows = 16 * row + byte;
                if joins {
                    sources[in_line] = in_rows as u8
                } else {
                    sources[in_rows] = in_line as u8
                }
            }
        }
        Some(Self { cpu, sources })
    }

    /// One vector of the result.
    #[inline(always)]
    fn pick<S: Simd>(&self, simd: S, index: usize, source: &[S::Vector]) -> S::Vector {
        let mut indices = simd.load_blocks(&self.sources[16 * index..], 0);
        let mut picked = simd.zero();
        for &blocks in source {
            picked = simd.or(picked, simd.pick_in_blocks(blocks, indices));
            indices = simd.sub8(indices, simd.splat8(16));
        }
        picked
    }
}

impl Weave {
    /// Copies a line into its rows.
    #[inline]
    pub fn split(self, shuffle: Option<&Shuffle>, line: &[u8], rows: &mut [u8]) {
        match shuffle.filter(|_| self.row_bytes() >= 64) {
            Some(shuffle) => {
                dispatch!(shuffle.cpu, enter simd => self.split_on(simd, shuffle, line, rows))
            }
            None => self.each_symbol(|in_line, in_rows, size| {
                rows[in_rows..][..size].copy_from_slice(&line[in_line..][..size])
            }),
        }
    }

    /// Copies rows into their line.
    #[inline]
    pub fn join(self, shuffle: Option<&Shuffle>, rows: &[u8], line: &mut [u8]) {
        match shuffle.filter(|_| self.row_bytes() >= 64) {
            Some(shuffle) => {
                dispatch!(shuffle.cpu, enter simd => self.join_on(simd, shuffle, rows, line))
            }
            None => self.each_symbol(|in_line, in_rows, size| {
                line[in_line..][..size].copy_from_slice(&rows[in_rows..][..size])
            }),
        }
    }

    #[inline(always)]
    fn row_bytes(self) -> usize {
        self.symbols * self.symbol_bytes
    }

    /// The start of each vector of a row. The last one overlaps the one before.
    #[inline(always)]
    fn starts<S: Simd>(self) -> impl Iterator<Item = usize> {
        (0..self.row_bytes().div_ceil(S::LANES))
            .map(move |index| (index * S::LANES).min(self.row_bytes() - S::LANES))
    }

    #[inline(always)]
    fn split_on<S: Simd>(self, simd: S, shuffle: &Shuffle, line: &[u8], rows: &mut [u8]) {
        with_depth!(self.depth, depth => {
            let source = &mut [simd.zero(); MOST_SHUFFLED][..depth];
            for start in self.starts::<S>() {
                let line = &line[start * depth..][..S::LANES * depth];
                for (index, blocks) in source.iter_mut().enumerate() {
                    *blocks = simd.load_blocks(&line[16 * index..], 16 * depth);
                }
                for row in 0..depth {
                    simd.store(shuffle.pick(simd, row, source), &mut rows[row * self.stride + start..]);
                }
            }
        })
    }

    #[inline(always)]
    fn join_on<S: Simd>(self, simd: S, shuffle: &Shuffle, rows: &[u8], line: &mut [u8]) {
        with_depth!(self.depth, depth => {
            let source = &mut [simd.zero(); MOST_SHUFFLED][..depth];
            for start in self.starts::<S>() {
                let line = line[start * depth..][..S::LANES * depth].as_chunks_mut::<16>().0;
                for (row, own) in source.iter_mut().enumerate() {
                    *own = simd.load(&rows[row * self.stride + start..]);
                }
                for index in 0..depth {
                    let picked = shuffle.pick(simd, index, source);
                    for (block, &bytes) in bytemuck::bytes_of(&picked).as_chunks().0.iter().enumerate() {
                        line[block * depth + index] = bytes;
                    }
                }
            }
        })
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
