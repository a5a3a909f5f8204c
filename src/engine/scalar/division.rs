//! The remainder of a word modulo the generator polynomial g, a `u64` at a time, as a CRC is computed.
//!
//! A *chunk* is a `u64` with a lane for each of L consecutive positions, the first in the highest bits.
//! That is how packed words lie already. The register R starts with its L highest coefficients, in the
//! lanes that those of a chunk c have, and a step computes
//!
//! ```text
//! (z^L R + z^(deg g) c) mod g  =  the rest of R, moved up  +  z^(deg g) (top of R + c) mod g.
//! ```
//!
//! The last term is additive, so it is the sum of a table entry for each of the 16 nibbles. The table
//! takes 2 KB for each `u64` of the register, and a second one has the syndromes of each of its bits.
//! Cyclic codes over GF(2^m) and Z_(2^k) take this way without vectors, and for a few packed words.
//! It is some ten times as fast as a sum of columns.

use core::array::from_fn;

use crate::engine::bits::{Ones, first_bits};
use crate::engine::code::Part;
use crate::engine::memory::ALIGN;
use crate::engine::plan::Generator;

const EVEN_BYTES: u64 = 0x00FF_00FF_00FF_00FF;

/// The symbols of a word that were sent. Those before and after them are zero.
#[derive(Clone, Copy)]
pub(crate) struct Received<'a> {
    pub bytes: &'a [u8],
    /// The position of the first symbol, and their number.
    pub first: usize,
    pub count: usize,
    /// Whether each symbol has just the bits of a lane, most significant first.
    pub packed: bool,
}

/// A polynomial of lower degree than g, as chunks from its highest degree down.
pub(crate) struct Remainder {
    chunks: [u64; 8],
    pub is_zero: bool,
}

impl<'a> Received<'a> {
    #[inline(always)]
    pub fn plain(part: &Part, word: &'a [u8]) -> Self {
        Self { bytes: word, first: 0, count: part.length(), packed: false }
    }

    /// Divides the word, in a code that [has the table](crate::engine::plan::PartPlan::divides).
    #[inline(always)]
    pub fn remainder(&self, part: &Part) -> Remainder {
        let generator = part.plan.generator.as_ref().expect("a code that divides has a generator");
        let divide = match (generator.words, lane_tops(part, generator) != 0) {
            (1, false) => Self::divide::<1, false>,
            (2, false) => Self::divide::<2, false>,
            (4, false) => Self::divide::<4, false>,
            (_, false) => Self::divide::<8, false>,
            (1, true) => Self::divide::<1, true>,
            (2, true) => Self::divide::<2, true>,
            (4, true) => Self::divide::<4, true>,
            (_, true) => Self::divide::<8, true>,
        };
        divide(self, part, generator)
    }

    /// The same with a register of so many `u64`s, and with sums that may carry within a lane.
    #[inline(never)]
    fn divide<const WORDS: usize, const CARRIES: bool>(
        &self,
        part: &Part,
        generator: &Generator,
    ) -> Remainder {
        let table: &[[[u64; WORDS]; 16]; 16] = bytemuck::from_bytes(part.table(generator.table));
        let tops = if CARRIES { lane_tops(part, generator) } else { 0 };
        let add = |a: u64, b: u64| if CARRIES { add_lanes(a, b, tops) } else { a ^ b };
        let sum = |a: [u64; WORDS], b: [u64; WORDS]| from_fn(|word| add(a[word], b[word]));
        let lane_bits = generator.lane_bits;
        let lanes = 64 >> lane_bits.trailing_zeros();
        let dimension = part.length() - generator.degree;
        let steps = (dimension * lane_bits).div_ceil(64) as isize;
        // The chunks are cut where the message ends, so the first may reach out of the word.
        let step = if generator.descending { lanes } else { -lanes };
        let first = if generator.descending {
            dimension as isize
        } else {
            generator.degree as isize - lanes
        };
        let mut register = [0; WORDS];
        for index in -steps..0 {
            let top = add(register[0], self.chunk(first + index * step, lane_bits));
            register = from_fn(|word| register.get(word + 1).copied().unwrap_or(0));
            // Sums that carry are slow, so they are taken in four chains.
            let mut chains = [register, [0; WORDS], [0; WORDS], [0; WORDS]];
            for (nibble, entries) in table.iter().enumerate() {
                let chain = &mut chains[if CARRIES { nibble % 4 } else { 0 }];
                *chain = sum(*chain, entries[(top >> (4 * nibble) & 15) as usize]);
            }
            register = sum(sum(chains[0], chains[1]), sum(chains[2], chains[3]));
        }
        // A lane may have more bits than a symbol, and sums are modulo that larger power of two.
        let mask =
            if CARRIES { (tops >> (lane_bits - 1)) * part.code.plan.symbols.max } else { u64::MAX };
        let mut chunks = [0; 8];
        for (word, chunk) in chunks[..WORDS].iter_mut().enumerate() {
            *chunk =
                add(register[word], self.chunk(first + word as isize * step, lane_bits)) & mask;
        }
        Remainder { chunks, is_zero: chunks[..WORDS].iter().all(|&chunk| chunk == 0) }
    }

    /// The chunk that starts at a position, which may lie outside the word.
    #[inline(always)]
    fn chunk(&self, position: isize, lane_bits: usize) -> u64 {
        let index = position - self.first as isize;
        let start = (index * lane_bits as isize) as usize;
        let is_inside = index >= 0 && start + 64 <= self.count * lane_bits;
        match self.bytes.get(start / 8..).and_then(<[u8]>::first_chunk::<9>) {
            Some(&[ref eight @ .., next]) if is_inside && (self.packed || lane_bits == 8) => {
                u64::from_be_bytes(*eight) << (start % 8) | u64::from(next) << (start % 8) >> 8
            }
            _ => self.any_chunk(index, lane_bits as isize),
        }
    }

    /// The same from a symbol that was sent, where the word is not packed or the chunk meets an end.
    #[inline(never)]
    fn any_chunk(&self, index: isize, bits: isize) -> u64 {
        let swapped = |bytes: u64| (bytes & EVEN_BYTES) << 8 | bytes >> 8 & EVEN_BYTES;
        match bits {
            _ if self.packed || bits == 8 => {
                let start = index * bits;
                let next = self.bytes.get(((start >> 3) + 8) as usize).map_or(0, |&byte| byte);
                let padding = (start + 64 - self.count as isize * bits).max(0) as u32;
                (self.load(start >> 3) << (start & 7) | u64::from(next) << (start & 7) >> 8)
                    & u64::MAX.unbounded_shl(padding)
            }
            16 => swapped(self.load(2 * index)),
            4 => self.close_up::<4>(index),
            2 => self.close_up::<2>(index),
            _ => self.close_up::<1>(index),
        }
    }

    /// The chunk of the bytes from an index on, each of which is a symbol of so many bits.
    #[inline(always)]
    fn close_up<const BITS: isize>(&self, index: isize) -> u64 {
        (0..8 / BITS).fold(0, |chunk, eighth| {
            // Neighbours close up, in fields of 16, 32 and 64 bits.
            let bytes = self.load(index + 8 * eighth);
            let pairs = (bytes | bytes >> (8 - BITS)) & EVEN_BYTES;
            let fours = (pairs | pairs >> (16 - 2 * BITS)) & 0x0000_FFFF_0000_FFFF;
            chunk << (8 * BITS) | (fours | fours >> (32 - 4 * BITS)) & 0xFFFF_FFFF
        })
    }

    /// The eight bytes from an offset on, the first in the highest bits, with zeros outside the word.
    #[inline(always)]
    fn load(&self, at: isize) -> u64 {
        if let Some(&bytes) = self.bytes.get(at as usize..).and_then(<[u8]>::first_chunk) {
            return u64::from_be_bytes(bytes);
        }
        let spare = self.bytes.len() as isize - 8;
        match self.bytes.first_chunk().zip(self.bytes.last_chunk()) {
            Some((&first, _)) if at < 0 => u64::from_be_bytes(first).unbounded_shr(8 * -at as u32),
            Some((_, &last)) => u64::from_be_bytes(last).unbounded_shl(8 * (at - spare) as u32),
            None => (at..at + 8).fold(0, |high, at| {
                high << 8 | self.bytes.get(at as usize).map_or(0, |&byte| u64::from(byte))
            }),
        }
    }
}

impl Remainder {
    /// Stores the syndromes, which are the sum of those of the bits, and returns whether any is not zero.
    #[inline(always)]
    pub fn syndromes(&self, part: &Part, syndromes: &mut [u8]) -> bool {
        let Some(generator) = &part.plan.generator else { return false };
        let table: &[[u8; ALIGN]] = part.table(generator.syndromes);
        let lines = syndromes[..part.plan.syndrome_bytes].as_chunks_mut::<ALIGN>().0;
        for (line, table) in lines.iter_mut().zip(table.chunks_exact(64 * generator.words)) {
            *line = [0; ALIGN];
            for (&chunk, table) in self.chunks.iter().zip(table.as_chunks::<64>().0) {
                let sum = |add: fn(u8, u8) -> u8| {
                    Ones(chunk).fold(*line, |sum, bit| from_fn(|i| add(sum[i], table[bit][i])))
                };
                *line = if part.local.is_field() {
                    sum(|a, b| a ^ b)
                } else {
                    sum(u8::wrapping_add).map(|row| row & part.local.row_mask())
                };
            }
        }
        !self.is_zero
    }

    /// The symbol of a coefficient, counted from the highest degree down.
    #[inline(always)]
    pub fn symbol(&self, generator: &Generator, rank: usize) -> u64 {
        let bit = generator.bit(rank);
        self.chunks[bit / 64] >> (bit % 64) & first_bits(generator.lane_bits)
    }
}

impl Generator {
    /// The lowest bit, in all chunks of a remainder, of that coefficient.
    #[inline(always)]
    pub(super) const fn bit(&self, rank: usize) -> usize {
        (rank * self.lane_bits) ^ if self.descending { 64 - self.lane_bits } else { 0 }
    }
}

/// The top bit of each lane, or none if the characteristic is 2 and sums do not carry.
#[inline(always)]
pub(super) const fn lane_tops(part: &Part, generator: &Generator) -> u64 {
    match generator.lane_bits {
        _ if part.local.is_field() => 0,
        2 => 0xAAAA_AAAA_AAAA_AAAA,
        4 => 0x8888_8888_8888_8888,
        _ => 0x8080_8080_8080_8080,
    }
}

/// The sum in each lane. The top bits are added apart, so that no carry leaves its lane.
#[inline(always)]
pub(super) const fn add_lanes(a: u64, b: u64, tops: u64) -> u64 {
    if tops == 0 { a ^ b } else { ((a & !tops) + (b & !tops)) ^ ((a ^ b) & tops) }
}
