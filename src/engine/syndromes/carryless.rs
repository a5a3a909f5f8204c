//! The remainder of a long binary word modulo the generator polynomial g, by carry-less multiplication.
//!
//! Cut the message into [chunks](crate::engine::scalar::span) c_i. Its remainder is that of
//! sum_i c_i T_i, where T_i = z^(deg g + 64 i) mod g comes from a table. The sum is 64 bits too long,
//! and Barrett's method takes those off. No product waits for another, so this is some six times as
//! fast as [dividing](crate::engine::scalar::division) by lookups.
//!
//! Polynomials modulo g are held in whole `u64`s, with the highest degree in the highest bit.

use super::run::Run;
use super::scan::slice_bits;
use crate::engine::code::Part;
use crate::engine::plan::Generator;
use crate::engine::scalar::division::{MOST_WORDS, Received, Remainder};
use crate::engine::scalar::span::{Spacing, Span};
use crate::ring::table::write_packed;
use crate::simd::{Carryless, Cpu, Simd, dispatch, inlined};

/// A shorter message is divided faster by lookups.
const FEWEST_CHUNKS: usize = 6;

/// The chunks that are read at a time.
const BLOCK: usize = 64;

/// The shape of the table. It has a row for each `u64` of the T_i, in the order of the chunks'
/// positions, and then the 64 low coefficients of the quotient of z^(deg g + 64) by g.
#[derive(Clone, Copy)]
struct Shape {
    chunks: usize,
    rows: usize,
}

impl Shape {
    #[inline(always)]
    const fn new(length: usize, degree: usize) -> Self {
        Self { chunks: (length - degree).div_ceil(64), rows: degree.div_ceil(64) }
    }

    /// A row ends in a zero, so that it can be read in pairs from any entry on.
    #[inline(always)]
    const fn stride(self) -> usize {
        self.chunks + 1
    }
}

/// The size of the table of a binary code, or 0 if it is too short for one.
pub(crate) const fn table_bytes(length: usize, degree: usize) -> usize {
    let shape = Shape::new(length, degree);
    if shape.chunks < FEWEST_CHUNKS { 0 } else { 8 * (shape.rows * shape.stride() + 1) }
}

/// Fills the table, once the generator's coefficients are done.
#[inline]
pub(crate) const fn build_table(generator: &Generator, length: usize, bytes: &mut [u8]) {
    let shape = Shape::new(length, generator.degree);
    let mut lower = [0; MOST_WORDS];
    each!(rank, 0..generator.degree, {
        lower[rank / 64] |=
            (bytes[generator.coefficients.start + 2 * (rank + 1)] as u64) << (63 - rank % 64);
    });
    let table = generator.powers.of_mut(bytes);
    let mut power = [0; MOST_WORDS + 1];
    each!(row, 0..shape.rows, { power[row] = lower[row] });
    each!(index, 0..shape.chunks, {
        let chunk = if generator.descending { shape.chunks - 1 - index } else { index };
        each!(row, 0..shape.rows, {
            write_packed(table, 8, row * shape.stride() + chunk, power[row])
        });
        let mut quotient = 0;
        each!(_bit, 0..64, {
            let top = power[0] >> 63;
            quotient = quotient << 1 | top;
            each!(row, 0..shape.rows, {
                power[row] = (power[row] << 1 | power[row + 1] >> 63) ^ (top * lower[row])
            });
        });
        if index == 0 {
            write_packed(table, 8, shape.rows * shape.stride(), quotient);
        }
    });
}

/// Whether a code has the table.
#[inline(always)]
pub(crate) const fn applies(part: &Part) -> bool {
    matches!(&part.plan.generator, Some(generator) if generator.powers.len != 0)
}

/// Divides a packed word.
#[inline(always)]
pub(crate) fn remainder(carryless: Carryless, part: &Part, word: &Received) -> Remainder {
    carryless.enter(inlined!(|| divide(carryless, part, word)))
}

#[inline(always)]
fn divide(carryless: Carryless, part: &Part, word: &Received) -> Remainder {
    let generator @ &Generator { degree, descending, .. } = part.plan.generator();
    let shape = Shape::new(part.length(), degree);
    let table: &[u64] = part.table(generator.powers);
    let origin = if descending {
        (part.length() - degree) as isize - 64 * shape.chunks as isize
    } else {
        degree as isize
    };
    // The chunks of the symbols that shortening leaves out are skipped.
    let Span { first, count, .. } = *word.message;
    let start = ((first as isize - origin).max(0) as usize) / 64;
    let end = (((first + count) as isize - origin) as usize).div_ceil(64).min(shape.chunks);

    let mut sums = [0u128; MOST_WORDS + 1];
    let mut block = [0; BLOCK + 1];
    for first in (start..end).step_by(BLOCK) {
        let count = BLOCK.min(end - first);
        word.message.read_bits(origin + 64 * first as isize, &mut block[..count]);
        if !descending {
            for chunk in &mut block[..count] {
                *chunk = chunk.reverse_bits();
            }
        }
        block[count] = 0;
        let pairs = block[..count + 1].as_chunks().0;
        for (row, sum) in sums[..shape.rows].iter_mut().enumerate() {
            *sum ^= carryless.dot(pairs, table[row * shape.stride() + first..].as_chunks().0);
        }
    }

    let excess = (sums[0] >> 64) as u64;
    let quotient =
        excess ^ (carryless.mul(excess, table[shape.rows * shape.stride()]) >> 64) as u64;
    let lowest = if descending { shape.chunks - 1 } else { 0 };
    for (row, sum) in sums[..shape.rows].iter_mut().enumerate() {
        *sum ^= carryless.mul(quotient, table[row * shape.stride() + lowest]);
    }
    let mut chunks = [0; MOST_WORDS];
    for row in 0..shape.rows {
        let own = sums[row] as u64 ^ (sums[row + 1] >> 64) as u64;
        let own = if descending { own } else { own.reverse_bits() };
        chunks[row] =
            own ^ word.parity.chunk(generator.chunk_start(part.length(), row as isize), 1);
    }
    Remainder::new(&chunks)
}

/// Computes the syndromes of a run of words with a bit in each byte, and returns the set of those that
/// are no codewords. The scratch space must hold a word's bits.
#[inline]
pub(super) fn each_word(cpu: Cpu, carryless: Carryless, part: &Part, run: &mut Run) -> u64 {
    let count = part.length();
    (0..run.count).fold(0, |dirty, index| {
        let (word, syndromes, scratch) = run.at(index);
        let bytes = &mut scratch[..8 * count.div_ceil(64)];
        let groups: &mut [[u64; 1]] = bytemuck::cast_slice_mut(bytes);
        dispatch!(cpu, enter simd => slice_bits::<_, 1>(simd, word, 0, groups));
        let whole = Span { bytes, first: 0, count, spacing: Spacing::LowBitFirst };
        let own = remainder(carryless, part, &Received::whole(&whole));
        dirty
            | u64::from(Cpu::vectorise(Some(cpu), inlined!(|| own.syndromes(part, syndromes))))
                << index
    })
}
