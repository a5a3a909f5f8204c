//! The errors of least weight, by their syndromes.
//!
//! If the errors of weight below w have distinct syndromes, the distance is at least 2 w - 1. It is just that if
//! an error of weight w has the syndrome of a lighter one, and otherwise 2 w if two of weight w share one.

use alloc::vec;
use alloc::vec::Vec;

use super::small_ring::SmallRing;
use crate::spec::MAX_LISTED_ERRORS;

/// The syndromes of single errors. A syndrome is a *key*, with a field of bits for each check.
#[derive(Clone, Debug)]
pub struct Columns {
    pub ring: SmallRing,
    pub length: usize,
    bits: u32,
    /// Whether symbols add as their bits do.
    is_binary: bool,
    /// For each position and symbol.
    keys: Vec<u64>,
}

impl Columns {
    /// `None` if a key would have more than 64 bits.
    pub fn new(ring: SmallRing, length: usize, checks: &[Vec<u8>]) -> Option<Self> {
        let bits = (ring.size - 1).ilog2() + 1;
        (checks.len() * bits as usize <= 64).then_some(())?;
        let is_binary = ring.symbols().all(|symbol| ring.add(symbol, symbol) == 0);
        let mut own = Self { ring, length, bits, is_binary, keys: Vec::new() };
        let pairs = (0..length).flat_map(|at| own.ring.symbols().map(move |symbol| (at, symbol)));
        let key = |(at, symbol): (usize, u8)| {
            own.key(checks.iter().map(|row| own.ring.mul(symbol, row[at])))
        };
        own.keys = pairs.map(key).collect();
        Some(own)
    }

    pub fn key(&self, syndromes: impl DoubleEndedIterator<Item = u8>) -> u64 {
        syndromes.rfold(0, |high, own| high << self.bits | u64::from(own))
    }

    /// A key, with the syndrome of a symbol at a position added.
    #[inline]
    pub fn add(&self, mut key: u64, position: usize, symbol: u8) -> u64 {
        let mut term = self.keys[position * self.ring.size + usize::from(symbol)];
        if self.is_binary {
            return key ^ term;
        }
        let mask = (1 << self.bits) - 1;
        let mut sum = 0;
        let mut shift = 0;
        while key | term != 0 {
            sum |= u64::from(self.ring.add((key & mask) as u8, (term & mask) as u8)) << shift;
            key >>= self.bits;
            term >>= self.bits;
            shift += self.bits;
        }
        sum
    }
}

/// An error: its key and its last symbol. The key without that symbol leads to the others.
#[derive(Clone, Copy, Debug)]
struct Leader {
    key: u64,
    /// One more than the position, and 0 for the error that has no symbols.
    end: u16,
    symbol: u8,
}

/// All errors within the radius in one metric, sorted by their keys.
#[derive(Clone, Debug)]
pub struct Leaders {
    errors: Vec<Leader>,
    pub distance: usize,
    /// If not, the errors were too many to list, and `distance` is a lower bound.
    pub is_exact: bool,
}

impl Leaders {
    /// `weight` is that of a symbol which is not zero.
    pub fn new(columns: &Columns, weight: impl Fn(u8) -> usize) -> Self {
        let symbols = Vec::from_iter(columns.ring.symbols().skip(1).map(|own| (own, weight(own))));
        let mut levels = vec![vec![Leader { key: 0, end: 0, symbol: 0 }]];
        let mut errors = levels[0].clone();
        loop {
            let level = levels.len();
            let parents = symbols.iter().filter_map(|&(symbol, weight)| {
                Some(levels[level.checked_sub(weight)?].iter().map(move |parent| (parent, symbol)))
            });
            let later = |parent: &Leader| usize::from(parent.end)..columns.length;
            let count: usize =
                parents.clone().flatten().map(|(parent, _)| later(parent).len()).sum();
            if count == 0 || errors.len() + count > MAX_LISTED_ERRORS {
                // Without any heavier error, the code has only the word 0.
                return Self { errors, distance: 2 * level - 1, is_exact: count == 0 };
            }
            let mut next = Vec::with_capacity(count);
            for (parent, symbol) in parents.flatten() {
                let leader = |at| Leader {
                    key: columns.add(parent.key, at, symbol),
                    end: at as u16 + 1,
                    symbol,
                };
                next.extend(later(parent).map(leader));
            }
            next.sort_unstable_by_key(|leader| leader.key);
            if errors.iter().any(|lighter| find(&next, lighter.key).is_some()) {
                return Self { errors, distance: 2 * level - 1, is_exact: true };
            } else if next.windows(2).any(|pair| pair[0].key == pair[1].key) {
                return Self { errors, distance: 2 * level, is_exact: true };
            }
            errors.extend(&next);
            errors.sort_by_key(|leader| leader.key);
            levels.push(next);
        }
    }

    /// The positions and the symbols of the error with a key, if it is listed.
    pub fn error(
        &self,
        columns: &Columns,
        key: u64,
    ) -> Option<impl Iterator<Item = (usize, u8)> + Clone> {
        let without_last = |own: &&Leader| {
            let position = usize::from(own.end.checked_sub(1)?);
            find(&self.errors, columns.add(own.key, position, columns.ring.neg(own.symbol)))
        };
        let chain = core::iter::successors(Some(find(&self.errors, key)?), without_last);
        Some(chain.filter_map(|own| Some((own.end.checked_sub(1)?.into(), own.symbol))))
    }
}

fn find(sorted: &[Leader], key: u64) -> Option<&Leader> {
    sorted.binary_search_by_key(&key, |leader| leader.key).ok().map(|index| &sorted[index])
}
