//! The remainder of a word modulo the generator polynomial g, a `u64` at a time, as a CRC is computed.
//!
//! A [chunk](super::span) c has L positions. The register R starts with its L highest coefficients, in
//! the lanes that those of a chunk have, and a step computes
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

use super::span::{Spacing, Span};
use crate::engine::bits::{Ones, first_bits};
use crate::engine::code::Part;
use crate::engine::memory::ALIGN;
use crate::engine::plan::Generator;
use crate::ring::table::write_packed;

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// The most `u64`s in a remainder.
pub(crate) const MOST_WORDS: usize = 16;

/// A word, as spans that hold its message and its parity. They may be one and the same.
#[derive(Clone, Copy)]
pub(crate) struct Received<'a> {
    pub message: &'a Span<'a>,
    pub parity: &'a Span<'a>,
}

/// A polynomial of lower degree than g, as chunks from its highest degree down.
pub(crate) struct Remainder {
    chunks: [u64; MOST_WORDS],
    pub is_zero: bool,
}

impl<'a> Received<'a> {
    #[inline(always)]
    pub fn whole(span: &'a Span<'a>) -> Self {
        Self { message: span, parity: span }
    }

    /// Divides the word, in a code that [has the table](crate::engine::plan::PartPlan::divides).
    #[inline(always)]
    pub fn remainder(&self, part: &Part) -> Remainder {
        let generator = part.plan.generator();
        let divide = match (generator.words, lane_tops(part, generator) != 0) {
            (1, false) => Self::divide::<1, false>,
            (2, false) => Self::divide::<2, false>,
            (4, false) => Self::divide::<4, false>,
            (8, false) => Self::divide::<8, false>,
            (_, false) => Self::divide::<MOST_WORDS, false>,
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
        let steps = ((part.length() - generator.degree) * lane_bits).div_ceil(64) as isize;
        let first = generator.chunk_start(part.length(), 0);
        let step = generator.chunk_start(part.length(), 1) - first;
        // A copy can stay in registers.
        let message = *self.message;
        let mut register = [0; WORDS];
        for index in -steps..0 {
            let top = add(register[0], message.chunk(first + index * step, lane_bits));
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
        for (word, own) in register.iter_mut().enumerate() {
            *own = add(*own, self.parity.chunk(first + word as isize * step, lane_bits)) & mask;
        }
        Remainder::new(&register)
    }
}

impl Remainder {
    /// That of a word with an integer for each symbol.
    #[inline(always)]
    pub fn of_plain(part: &Part, bytes: &[u8]) -> Self {
        Received::whole(&Span { bytes, first: 0, count: part.length(), spacing: Spacing::Plain })
            .remainder(part)
    }

    /// The remainder that starts with these chunks.
    #[inline(always)]
    pub fn new<const WORDS: usize>(chunks: &[u64; WORDS]) -> Self {
        Self {
            chunks: from_fn(|word| chunks.get(word).copied().unwrap_or(0)),
            is_zero: chunks.iter().fold(0, |any, own| any | own) == 0,
        }
    }

    /// Stores the syndromes, which are the sum of those of the bits, and returns whether any is not zero.
    #[inline(always)]
    pub fn syndromes(&self, part: &Part, syndromes: &mut [u8]) -> bool {
        let generator = part.plan.generator();
        let table: &[[u8; ALIGN]] = part.table(generator.syndromes);
        let syndromes = &mut syndromes[..part.plan.syndrome_bytes];
        let lines = syndromes.as_chunks_mut::<ALIGN>().0;
        lines.fill([0; _]);
        for (line, table) in lines.iter_mut().zip(table.chunks_exact(64 * generator.words)) {
            for (&chunk, table) in self.chunks.iter().zip(table.as_chunks::<64>().0) {
                let mut sum = *line;
                if part.local.is_field() {
                    for bit in Ones(chunk) {
                        sum = from_fn(|i| sum[i] ^ table[bit][i]);
                    }
                } else {
                    for bit in Ones(chunk) {
                        sum = from_fn(|i| sum[i].wrapping_add(table[bit][i]));
                    }
                    sum = sum.map(|row| row & part.local.row_mask());
                }
                *line = sum;
            }
        }
        // A binary code's table has a bit for each row.
        for byte in (0..if generator.lane_bits == 1 && !self.is_zero {
            part.plan.rows.div_ceil(8)
        } else {
            0
        })
            .rev()
        {
            let own_bits = (u64::from(syndromes[byte]) * EACH_BYTE) & 0x8040_2010_0804_0201;
            write_packed(syndromes, 8, byte, (own_bits + 0x7F * EACH_BYTE) >> 7 & EACH_BYTE);
        }
        !self.is_zero
    }

    /// Adds a binary code's remainder to a packed frame that starts at a position.
    #[inline(always)]
    pub fn add_to(&self, part: &Part, frame: &mut [u8], origin: usize, spacing: Spacing) {
        let generator = part.plan.generator();
        for (index, &chunk) in self.chunks[..generator.degree.div_ceil(64)].iter().enumerate() {
            spacing.add_chunk(
                frame,
                generator.chunk_start(part.length(), index as isize) - origin as isize,
                chunk,
            );
        }
    }

    /// The symbol of a coefficient, counted from the highest degree down.
    #[inline(always)]
    pub fn symbol(&self, generator: &Generator, rank: usize) -> u64 {
        let bit = generator.bit(rank);
        self.chunks[bit / 64] >> (bit % 64) & first_bits(generator.lane_bits)
    }
}

impl Generator {
    /// The first position of a chunk. They are cut where the message ends, and counted from the highest
    /// degree down, with 0 for the first of the parity.
    #[inline(always)]
    pub(crate) const fn chunk_start(&self, length: usize, index: isize) -> isize {
        let lanes = 64 >> self.lane_bits.trailing_zeros();
        if self.descending {
            (length - self.degree) as isize + index * lanes
        } else {
            self.degree as isize - (index + 1) * lanes
        }
    }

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
