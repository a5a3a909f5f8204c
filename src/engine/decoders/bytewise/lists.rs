//! The errata of a vector of words, as rows.

use crate::engine::bits::MAX_SLOTS;
use crate::engine::memory::Scratch;
use crate::engine::word::errata::Errata;
use crate::engine::word::symbols::{ByteAddition, Symbols};
use crate::simd::Simd;

pub(super) struct Lists<'a, S: Simd> {
    simd: S,
    addition: ByteAddition,
    /// The length of each word's list, which may be more than there are rows.
    counts: S::Vector,
    /// The rows that any word has used.
    used: usize,
    positions: &'a mut [S::Vector],
    /// Zero past the end of a list, in the rows that are used.
    values: &'a mut [S::Vector],
}

impl<'a, S: Simd> Lists<'a, S> {
    /// Empty lists of up to `rows` entries.
    #[inline(always)]
    pub fn new<'s: 'a>(simd: S, symbols: &Symbols, rows: usize, scratch: &mut Scratch<'s>) -> Self {
        let positions = scratch.take(rows);
        let values = scratch.take(rows);
        let addition = symbols.byte_addition();
        Self { simd, addition, counts: simd.zero(), used: 0, positions, values }
    }

    /// Starts the empty lists with a row of erasures, which some lanes have.
    #[inline(always)]
    pub fn push_erasures(&mut self, positions: S::Vector, lanes: u64) {
        let simd = self.simd;
        self.positions[self.used] = positions;
        self.values[self.used] = simd.zero();
        self.used += 1;
        self.counts = simd.select(simd.to_mask(lanes), simd.splat8(self.used as u8), self.counts);
    }

    /// Adds a layer's values at the erasures, given a row for each that was pushed.
    #[inline(always)]
    pub fn add_to_erasures(&mut self, symbols: &[S::Vector]) {
        for (row, &symbol) in symbols.iter().enumerate() {
            self.values[row] = self.add(self.values[row], symbol);
        }
    }

    /// Adds a layer's other errors, and returns the lanes whose lists still fit.
    #[inline(always)]
    pub fn merge(&mut self, positions: &[S::Vector], symbols: &[S::Vector]) -> u64 {
        let simd = self.simd;
        let known = self.used;
        let capacity = self.positions.len();
        self.used = capacity.min(known + positions.len());
        self.values[known..self.used].fill(simd.zero());
        for (row, (&position, &symbol)) in positions.iter().zip(symbols).enumerate() {
            // The entry is the one with this position, if that comes before the end of the list.
            let mut entry = self.counts;
            let absent = simd.equal8(symbol, simd.zero());
            for (index, &other) in self.positions[..known].iter().enumerate() {
                let earlier = simd.min8(entry, simd.splat8(index as u8));
                entry = simd.select(simd.equal8(other, position), earlier, entry);
            }
            entry = simd.select(absent, simd.splat8(0xFF), entry);
            let longer = simd.add8(self.counts, simd.splat8(1));
            self.counts = simd.select(simd.equal8(entry, self.counts), longer, self.counts);
            if known == 0 {
                self.positions[row] = position;
                self.values[row] = symbol;
                continue;
            }
            for index in 0..self.used {
                let here = simd.equal8(entry, simd.splat8(index as u8));
                self.positions[index] = simd.select(here, position, self.positions[index]);
                self.values[index] =
                    simd.select(here, self.add(self.values[index], symbol), self.values[index]);
            }
        }
        self.counts = simd.min8(self.counts, simd.splat8(capacity as u8 + 1));
        self.within(capacity)
    }

    /// The lanes whose lists have at most this many entries.
    #[inline(always)]
    pub fn within(&self, limit: usize) -> u64 {
        let simd = self.simd;
        simd.to_bits(simd.equal8(simd.min8(self.counts, simd.splat8(limit as u8)), self.counts))
    }

    /// Overwrites the errata of the slots from `first` on, and empties the lists.
    #[inline(always)]
    pub fn drain(&mut self, errata: &mut Errata, first: usize) {
        let simd = self.simd;
        let counts = core::mem::replace(&mut self.counts, simd.zero());
        simd.store_pair(simd.zip(counts, simd.zero()), &mut errata.counts[first..]);
        for index in 0..core::mem::take(&mut self.used) {
            let entry = index * MAX_SLOTS + first;
            let positions = simd.zip(self.positions[index], simd.zero());
            simd.store_pair(positions, &mut errata.positions[entry..]);
            simd.store(self.values[index], &mut errata.values[entry..]);
        }
    }

    /// [`ByteAddition::add`] in each lane.
    #[inline(always)]
    fn add(&self, a: S::Vector, b: S::Vector) -> S::Vector {
        let simd = self.simd;
        let ByteAddition { tops, modulus } = self.addition;
        let rest = simd.splat8(!tops);
        let tops = simd.splat8(tops);
        let sum =
            simd.xor_and(simd.add8(simd.and(a, rest), simd.and(b, rest)), simd.xor(a, b), tops);
        simd.min8(sum, simd.sub8(sum, simd.splat8(modulus)))
    }
}
