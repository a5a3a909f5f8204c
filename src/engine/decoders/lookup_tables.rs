//! The tables of a code so small that every correctable error can be listed.
//!
//! A word over Z_q, q <= 16, of 4 to 8 symbols lies in the bytes of a `u64`: its first four symbols
//! and its last four, which may overlap. So do its syndrome digits, if there are at most eight.
//!
//! - Four tables give the syndromes of the symbols in bytes k and k + 4, from those two nibbles.
//! - A cuckoo hash table holds each correctable error, negated, in the low nibbles of an entry, and its
//!   syndromes in the high nibbles. A key has two places, so a search never loops.

use crate::engine::memory::{IS_SMALL, Region};
use crate::engine::tables::conjugacy::{Column, Conjugacy};
use crate::ring::table::{read_packed, write_packed};
use crate::spec::resolve::Resolver;

/// A 1 in each byte.
pub(crate) const BYTES: u64 = 0x0101_0101_0101_0101;

/// The low nibble of each byte.
pub(crate) const NIBBLES: u64 = 0x0F * BYTES;

const MAX_ENTRIES: usize = 1 << 13;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lookup {
    /// q.
    pub modulus: u64,
    pub length: usize,
    /// The four tables of 256 `u64`s, and then the multiplier of the hash, or 0 if none worked.
    pub sums: Region,
    /// A power of two of `u64`s.
    pub entries: Region,
}

impl Lookup {
    /// The plan for a code over a local Z_q with this many syndrome digits, if it is small enough.
    pub const fn new(resolver: &Resolver, rows: usize, used: &mut usize) -> Option<Self> {
        let modulus = resolver.ring.radix(0).get();
        let length = resolver.spec.length();
        let is_small = modulus <= 16 && matches!(length, 4..=8) && rows <= 8;
        if IS_SMALL || usize::BITS < 64 || !is_small {
            return None;
        }
        let mut patterns = 1;
        let mut of_weight = 1;
        each!(weight, 0..resolver.spec.checks() / 2, {
            of_weight = of_weight * (length - weight) * (modulus as usize - 1) / (weight + 1);
            patterns += of_weight;
        });
        // Cuckoo hashing needs a table that is less than half full.
        let entries = (patterns * 11 / 5 + 1).next_power_of_two();
        if entries > MAX_ENTRIES {
            return None;
        }
        let sums = Region::after(used, 8 * (4 * 256 + 1));
        let entries = Region::after(used, 8 * entries);
        Some(Self { modulus: modulus as u64, length, sums, entries })
    }

    /// The position that a byte stands for.
    #[inline(always)]
    pub const fn position(&self, byte: usize) -> usize {
        if byte < 4 { byte } else { self.length + byte - 8 }
    }

    /// A 1 in one byte for each position.
    #[inline(always)]
    pub const fn distinct_bytes(&self) -> u64 {
        BYTES & !(((1 << (8 * (8 - self.length))) - 1) << 32)
    }

    /// The two places of a key, before they are cut down to the size of the table.
    #[inline(always)]
    pub const fn places(key: u64, multiplier: u64) -> [usize; 2] {
        let product = (key ^ key >> 28).wrapping_mul(multiplier);
        [(product >> 51) as usize, (product >> 36) as usize]
    }

    /// Reduces bytes below 2 `modulus`, which is at most 64.
    #[inline(always)]
    pub const fn reduce(bytes: u64, modulus: u64) -> u64 {
        // Adding 128 - q sets the top bit of just those bytes that are at least q.
        let too_large = (bytes + (0x80 - modulus) * BYTES) & (0x80 * BYTES);
        bytes - ((too_large - (too_large >> 7)) & (modulus * BYTES))
    }

    #[inline]
    pub const fn build(&self, resolver: &Resolver, conjugacy: Conjugacy, bytes: &mut [u8]) {
        // The syndromes of each symbol in each byte. A byte that repeats a position has none.
        let mut multiples = [[0; 16]; 8];
        let one = resolver.local.integer(1);
        let digits = resolver.local.digits();
        each!(byte, 0..8, {
            let mut column = Column::new(resolver, conjugacy, &one);
            let mut packed = 0;
            column.start(self.position(byte));
            each!(leader, 0..conjugacy.leaders(resolver.spec.checks()), {
                let entry = column.next();
                each!(i, 0..digits, { packed |= entry[i] << (8 * (leader * digits + i)) });
            });
            packed *= self.distinct_bytes() >> (8 * byte) & 1;
            each!(symbol, 1..16, {
                multiples[byte][symbol] =
                    Self::reduce(multiples[byte][symbol - 1] + packed, self.modulus)
            });
        });
        each!(index, 0..4 * 256, {
            let sum =
                multiples[index / 256][index % 16] + multiples[index / 256 + 4][index / 16 % 16];
            write_packed(self.sums.of_mut(bytes), 8, index, Self::reduce(sum, self.modulus));
        });
        let mut multiplier = 1u64;
        each!(_attempt, 0..12, {
            multiplier = multiplier.wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let table = self.entries.of_mut(bytes);
            let mut filler = Filler { lookup: self, multiples: &multiples, multiplier, table };
            each!(index, 0..filler.table.len() / 8, { write_packed(filler.table, 8, index, 0) });
            if filler.add_errors(0, 0, 0, resolver.spec.checks() / 2) {
                return write_packed(self.sums.of_mut(bytes), 8, 4 * 256, multiplier);
            }
        });
    }
}

struct Filler<'a> {
    lookup: &'a Lookup,
    multiples: &'a [[u64; 16]; 8],
    multiplier: u64,
    table: &'a mut [u8],
}

impl Filler<'_> {
    /// Enters every error that extends one by up to `more` symbols, from a byte on.
    const fn add_errors(&mut self, negated: u64, key: u64, first: usize, more: usize) -> bool {
        let modulus = self.lookup.modulus;
        let length = self.lookup.length;
        each!(byte, first..if more == 0 { 0 } else { 8 }, {
            if self.lookup.distinct_bytes() >> (8 * byte) & 1 == 0 {
                continue;
            }
            let twin =
                if byte < 4 && byte + 4 >= length { 1 << (8 * (byte + 8 - length)) } else { 0 };
            each!(value, 1..modulus, {
                let negated = negated + (modulus - value) * (1 << (8 * byte) | twin);
                let key = Lookup::reduce(key + self.multiples[byte][value as usize], modulus);
                if !self.insert(key << 4 | negated)
                    || !self.add_errors(negated, key, byte + 1, more - 1)
                {
                    return false;
                }
            });
        });
        true
    }

    /// Puts an entry in one of its places, and moves whatever was there to its other place.
    const fn insert(&mut self, mut entry: u64) -> bool {
        let mask = self.table.len() / 8 - 1;
        let mut last = usize::MAX;
        each!(_move, 0..200, {
            let [first, second] = Lookup::places(entry >> 4 & NIBBLES, self.multiplier);
            last = if first & mask == last { second & mask } else { first & mask };
            let displaced = read_packed(self.table, 8, last);
            write_packed(self.table, 8, last, entry);
            if displaced == 0 {
                return true;
            }
            entry = displaced;
        });
        false
    }
}
