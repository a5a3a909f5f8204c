//! A check matrix, with its decoder.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::by_roots::ByRoots;
use super::lists::Lists;
use super::small_ring::SmallRing;
use crate::spec::{ErrorTable, Listed};

#[derive(Clone, Debug)]
pub struct LinearCode {
    /// The rows, back to back.
    matrix: Vec<u8>,
    length: usize,
    /// That of a cyclic code, from the highest degree down. Otherwise it is empty.
    pub generator: Vec<u8>,
    pub is_extended: bool,
    ring: SmallRing,
    method: Method,
}

#[derive(Clone, Debug)]
enum Method {
    Lists(Box<Lists>),
    /// The checks are the coefficients of a word's remainder, and in an extended code then the sum of its symbols.
    Roots(Box<ByRoots>),
}

impl LinearCode {
    /// The code with these checks, decoded by lists or else by its roots, whichever reach further.
    pub fn new(
        ring: SmallRing,
        length: usize,
        checks: &[Vec<u8>],
        roots: Option<ByRoots>,
    ) -> Option<Self> {
        let method = match (Lists::new(ring.clone(), length, checks), roots) {
            (Some(lists), Some(roots)) if lists.distance() <= roots.checks() => {
                Method::Roots(roots.into())
            }
            (Some(lists), _) => Method::Lists(lists.into()),
            (None, roots) => Method::Roots(roots?.into()),
        };
        Some(Self {
            matrix: checks.concat(),
            length,
            generator: Vec::new(),
            is_extended: false,
            ring,
            method,
        })
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.matrix.chunks(self.length)
    }

    /// Whether the Hamming distance is known, and not only a lower bound.
    pub fn is_exact(&self) -> bool {
        matches!(&self.method, Method::Lists(lists) if lists.hamming.is_exact)
    }

    pub fn description(&self) -> Listed<'_> {
        let (distance, lee_radius) = match &self.method {
            Method::Lists(lists) => (lists.distance(), lists.lee_radius()),
            Method::Roots(roots) => (roots.checks() + 1, roots.checks() / 2),
        };
        Listed { matrix: &self.matrix, generator: &self.generator, distance, lee_radius }
    }

    /// The errata that the roots show, if they explain every check.
    fn by_roots(
        &self,
        roots: &ByRoots,
        syndromes: &[u8],
        erasures: &[usize],
    ) -> Option<Vec<(usize, u8)>> {
        let ring = &self.ring;
        let degree = self.generator.len() - 1;
        let mut errata = roots.errata(&syndromes[..degree], erasures)?;
        errata.iter().all(|own| usize::from(own.1) < ring.size).then_some(())?;
        let rest = |(row, &syndrome): (&[u8], &u8)| {
            errata.iter().fold(syndrome, |rest, &(at, symbol)| {
                ring.add(rest, ring.neg(ring.mul(symbol, row[at])))
            })
        };
        let rest = Vec::from_iter(self.rows().zip(syndromes).map(rest));
        errata.extend(rest.get(degree).map(|&sum| (self.length - 1, sum)));
        errata.retain(|own| own.1 != 0);
        rest[..degree].iter().all(|&own| own == 0).then_some(errata)
    }
}

impl ErrorTable for LinearCode {
    fn solve(
        &self,
        syndromes: &[u8],
        erasures: &[usize],
        by_lee: bool,
        found: &mut dyn FnMut(usize, u8),
    ) -> bool {
        match &self.method {
            Method::Lists(lists) => lists.solve(syndromes, erasures, by_lee, found),
            Method::Roots(roots) => {
                let errata = self.by_roots(roots, syndromes, erasures);
                errata
                    .map(|all| all.into_iter().for_each(|(at, symbol)| found(at, symbol)))
                    .is_some()
            }
        }
    }
}
