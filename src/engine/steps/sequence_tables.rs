//! The trace sequences that [Chien's search on bits](super::sequence_search) reads.

use core::ops::Range;

use crate::engine::memory::Region;
use crate::engine::tables::exponents::Exponents;
use crate::ring::field::Field;
use crate::ring::modulus::gcd;
use crate::ring::table::write_packed;

/// A shorter code, or one that has less than this share of its field, is searched by products.
const FEWEST_POSITIONS: usize = 256;
const SHARE: usize = 16;

const MOST_BYTES: usize = 2 << 20;

/// The most bytes of a sequence that are read at once.
pub(super) const BLOCK: usize = 128;

/// The most values of b, and so the entries that a table of roots has past one period.
pub(super) const PAST: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct SequenceSearch {
    /// The greatest degree.
    pub degree: usize,
    pub(super) exponents: Exponents,
    /// ceil(n / 8).
    pub(super) span: usize,
    /// The bits of an element whose sum is its trace.
    pub(super) trace: u32,
    /// For each odd k and each c, a `u32`: the byte of `sequences` at which Tr(c X^k) starts.
    pub(super) starts: Region,
    /// For each i with 2^i up to the degree, the 2^i-th root of each g^e, for e up to the order of g plus 16.
    pub(super) roots: Region,
    /// Zeros, and then for each odd k the *runs*: a period of each sequence, and a code's length more.
    pub(super) sequences: Region,
}

impl SequenceSearch {
    /// Places the tables for locators up to a degree, unless they do not pay.
    #[inline]
    pub const fn new(
        field: &Field,
        exponents: Exponents,
        length: usize,
        degree: usize,
        used: &mut usize,
    ) -> Option<Self> {
        let rows = degree.div_ceil(2);
        let size = field.size as usize;
        if length < FEWEST_POSITIONS
            || SHARE * length < size
            || rows == 0
            || 4 * rows > MOST_BYTES / size
        {
            return None;
        }
        let span = length.div_ceil(8);
        let mut search = Self {
            degree,
            exponents,
            span,
            trace: 0,
            starts: Region::EMPTY,
            roots: Region::EMPTY,
            sequences: Region::EMPTY,
        };
        let mut bytes = span + BLOCK;
        each!(row, 0..rows, {
            bytes += search.row_bytes(field, row);
            if bytes > MOST_BYTES {
                return None;
            }
        });
        each!(bit, 0..field.degree, {
            let mut trace = 0;
            each!(twist, 0..field.degree, { trace ^= field.pow(1 << bit, 1 << twist) });
            search.trace |= trace << bit;
        });
        search.starts = Region::after(used, 4 * rows * size);
        search.roots = Region::after(used, 2 * (size + PAST) * (degree.ilog2() as usize + 1));
        search.sequences = Region::after(used, bytes + BLOCK);
        Some(search)
    }

    /// log X^k at degree 1, and the number of different sequences, for the k of a row.
    const fn step(&self, field: &Field, row: usize) -> (usize, usize) {
        let step = (2 * row as u64 + 1) * self.exponents.locator as u64 % field.units() as u64;
        (step as usize, gcd(step as u128, field.units() as u128) as usize)
    }

    const fn row_bytes(&self, field: &Field, row: usize) -> usize {
        field.units() as usize + self.step(field, row).1 * self.span
    }

    /// An estimate of the compiler's steps for the whole of [`build`](Self::build).
    pub const fn steps(&self) -> u64 {
        4 * (self.starts.len + self.roots.len) as u64
    }

    /// Fills in some of the 2^m - 1 starts of each row, and the bit at each.
    #[inline]
    pub const fn build(&self, field: &Field, bytes: &mut [u8], starts: Range<usize>) {
        let units = field.units() as usize;
        let antilog = field.antilog.get();
        let stride = field.size as usize + PAST;
        each!(twist, 0..self.roots.len / 2 / stride, {
            each!(log, starts.start..if starts.end == units { stride } else { starts.end }, {
                // Halving a logarithm rotates its bits.
                let root = antilog[((log % units) << (field.degree - twist)) % units];
                write_packed(bytes, 2, self.roots.start / 2 + twist * stride + log, root as u64);
            });
        });
        let mut first = self.span + BLOCK;
        each!(row, 0..self.degree.div_ceil(2), {
            let (step, runs) = self.step(field, row);
            let period = units / runs;
            let table = self.starts.start / 4 + row * field.size as usize;
            each!(index, starts.start..starts.end, {
                let run = first + index / period * (period + self.span);
                let offset = index % period;
                let element = antilog[(index / period + step * offset % units) % units];
                write_packed(bytes, 4, table + element as usize, (run + offset) as u64);
                each!(bit, 0..8 * ((element as u32 & self.trace).count_ones() as usize % 2), {
                    let mut at = (offset + period - bit * self.span % period) % period;
                    while at < period + self.span {
                        bytes[self.sequences.start + run + at] |= 1 << bit;
                        at += period;
                    }
                });
            });
            first += self.row_bytes(field, row);
        });
    }
}
