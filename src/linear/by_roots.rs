//! Decoding a cyclic code by some of its roots, where its errors are too many to list.
//!
//! The code lies in the BCH code of those roots. That code's syndromes are the values there of a word's remainder, and its
//! errors are found as in the papers. The caller then holds them against all the checks.

use alloc::vec;
use alloc::vec::Vec;

use crate::kernels::{
    berlekamp_massey, berlekamp_massey_workspace, evaluate, locator_polynomial, magnitudes,
    remove_erasure, roots,
};
use crate::ring::arithmetic::AnyComponent;
use crate::ring::local::{AnyDigits, MAX_DIGITS};
use crate::ring::tables::RingTables;
use crate::ring::{LocalRing, Ring};

/// The roots `start` times the powers of `ratio`, in a local extension of the alphabet.
#[derive(Clone, Debug)]
pub struct ByRoots {
    tables: RingTables,
    start: AnyDigits,
    roots: Vec<AnyDigits>,
    /// The powers of the ratio, from the highest down.
    locators: Vec<AnyDigits>,
}

impl ByRoots {
    /// For so many roots, and words of this length in descending order.
    pub fn new(
        tables: RingTables,
        [start, ratio]: [AnyDigits; 2],
        count: usize,
        length: usize,
    ) -> Self {
        let ring = AnyComponent::new(&tables, 0);
        let from = |first| core::iter::successors(Some(first), |&own| Some(ring.mul(own, ratio)));
        let roots = from(start).take(count).collect();
        let mut locators = Vec::from_iter(from(ring.one()).take(length));
        locators.reverse();
        Self { tables, start, roots, locators }
    }

    pub fn checks(&self) -> usize {
        self.roots.len()
    }

    /// The positions and the symbols of the errata, if this BCH code has any for a remainder.
    pub fn errata(&self, remainder: &[u8], erasures: &[usize]) -> Option<Vec<(usize, u8)>> {
        let ring = &AnyComponent::new(&self.tables, 0);
        let digits = self.tables.radices.get().len();
        let element = |&symbol: &u8| {
            let written = &mut [0; MAX_DIGITS][..digits];
            self.tables.split_symbol(symbol.into(), written);
            ring.compose(written)
        };
        let remainder = Vec::from_iter(remainder.iter().map(element));
        let syndromes =
            Vec::from_iter(self.roots.iter().map(|&root| evaluate(ring, remainder.iter(), root)));

        let mut positions =
            Vec::from_iter(erasures.iter().copied().filter(|&own| own < self.locators.len()));
        let modified = &mut syndromes.clone()[..];
        let modified = positions
            .iter()
            .fold(modified, |own, &position| remove_erasure(ring, own, self.locators[position]));
        let workspace = &mut vec![ring.zero(); berlekamp_massey_workspace(ring, modified.len())];
        let recurrence = berlekamp_massey(ring, modified, workspace).ok()?;
        positions.extend(roots(ring, recurrence, &self.locators));

        let locators = Vec::from_iter(positions.iter().map(|&own| self.locators[own]));
        let polynomial = &mut vec![ring.zero(); locators.len() + 1];
        let values = &mut vec![ring.zero(); locators.len()];
        locator_polynomial(ring, &locators, polynomial)
            .and_then(|()| magnitudes(ring, &locators, polynomial, &syndromes, values))
            .ok()?;
        let inverse = ring.inverse(self.start)?;
        let erratum = |(position, value): (usize, &AnyDigits)| {
            let degree = self.locators.len() - 1 - position;
            let symbol = ring.symbol(ring.mul(*value, ring.pow(inverse, degree as u64)))?;
            Some((position, u8::try_from(symbol).ok()?))
        };
        positions.into_iter().zip(&*values).map(erratum).collect()
    }
}
