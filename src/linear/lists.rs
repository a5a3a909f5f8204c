//! Decoding by the lists of a code's errors.

use alloc::vec::Vec;

use super::leaders::{Columns, Leaders};
use super::small_ring::SmallRing;

#[derive(Clone, Debug)]
pub struct Lists {
    columns: Columns,
    pub hamming: Leaders,
    /// `None` where the two metrics are one.
    lee: Option<Leaders>,
}

impl Lists {
    /// Those of the code with these checks, unless a syndrome has more than 64 bits.
    pub fn new(ring: SmallRing, length: usize, checks: &[Vec<u8>]) -> Option<Self> {
        let columns = Columns::new(ring, length, checks)?;
        let ring = &columns.ring;
        let differ = ring.symbols().any(|symbol| ring.lee_weight(symbol) > 1);
        Some(Self {
            hamming: Leaders::new(&columns, |_| 1),
            lee: differ.then(|| Leaders::new(&columns, |symbol| ring.lee_weight(symbol))),
            columns,
        })
    }

    pub fn distance(&self) -> usize {
        self.hamming.distance.min(self.columns.length + 1)
    }

    pub fn lee_radius(&self) -> usize {
        (self.lee.as_ref().unwrap_or(&self.hamming).distance - 1) / 2
    }

    /// Tries every value at the positions `open`, for an error that is listed and has at most `most` symbols
    /// outside the erasures.
    fn fill(
        &self,
        key: u64,
        open: &[usize],
        (erasures, most): (&[usize], usize),
        found: &mut dyn FnMut(usize, u8),
    ) -> bool {
        let ring = &self.columns.ring;
        let Some((&position, rest)) = open.split_first() else {
            let error = self.hamming.error(&self.columns, key);
            let outside = |(at, _): &(usize, u8)| !erasures.contains(at);
            let near = error.filter(|error| error.clone().filter(outside).count() <= most);
            return near.map(|error| error.for_each(|(at, symbol)| found(at, symbol))).is_some();
        };
        let fits = |&symbol: &u8| {
            self.fill(
                self.columns.add(key, position, ring.neg(symbol)),
                rest,
                (erasures, most),
                found,
            )
        };
        ring.symbols().find(fits).map(|symbol| found(position, symbol)).is_some()
    }

    /// As [`ErrorTable::solve`](crate::spec::ErrorTable::solve).
    pub fn solve(
        &self,
        syndromes: &[u8],
        erasures: &[usize],
        by_lee: bool,
        found: &mut dyn FnMut(usize, u8),
    ) -> bool {
        let key = self.columns.key(syndromes.iter().copied());
        if let Some(lee) = self.lee.as_ref().filter(|_| by_lee) {
            return lee
                .error(&self.columns, key)
                .map(|all| all.for_each(|(at, own)| found(at, own)))
                .is_some();
        }
        // The list has room for some erasures beside the errors, so only about half need be tried.
        let checks = self.distance() - 1;
        let most = (checks - erasures.len()) / 2;
        let listed = ((self.hamming.distance - 1) / 2 - most).min(erasures.len());
        self.fill(key, &erasures[listed..], (erasures, most), found)
    }
}
