//! Symbols of an extension in a basis other than the powers of x.

use alloc::vec;
use alloc::vec::Vec;

use super::base::Extension;
use super::digits::Digits;
use super::error::RingError;
use super::presentation::Presentation;
use super::subgroup::{LinearMap, combination};
use crate::ring::local::MAX_DIGITS;
use crate::ring::modulus::Modulus;
use crate::ring::table::Table;
use crate::ring::tables::RingTables;

/// The basis dual to β^(h-1), .., β, 1: the most significant coefficient of z is Tr(z), the next
/// Tr(z β), and so on.
#[derive(Clone, Debug)]
pub struct DualBasis {
    /// β, in the usual basis.
    pub element: Digits,
    radices: Vec<Modulus>,
    /// The written digits of each monomial.
    written: Vec<Digits>,
    /// The usual digits of the element that each written digit stands for.
    usual: Vec<Digits>,
}

impl DualBasis {
    pub fn new(
        base: &Presentation,
        extension: &Extension,
        element: Digits,
    ) -> Result<Self, RingError> {
        let ring = &extension.notation.ring;
        let degree = extension.degree();
        // The trace of z is that of the matrix of multiplication by z.
        let trace = |z: &[u64]| {
            let rows = ring.progression(z, &extension.root).take(degree).enumerate();
            rows.fold(base.zero(), |sum, (i, row)| base.add(&sum, &row[i * base.width()..]))
        };
        let traces: Vec<Digits> = ring.monomials().map(|monomial| trace(&monomial)).collect();
        let coordinates = |z: Digits| {
            let multiples: Vec<Digits> = ring.progression(&z, &element).take(degree).collect();
            multiples.iter().rev().flat_map(|z| combination(&base.radices, z, &traces)).collect()
        };
        let written: Vec<Digits> = ring.monomials().map(coordinates).collect();
        let change = LinearMap::new(&ring.radices, &ring.radices, written.iter().cloned());
        let usual: Option<_> = ring.monomials().map(|digit| change.preimage(&digit)).collect();
        let usual = usual.ok_or(RingError::NotABasis)?;
        Ok(Self { element, radices: ring.radices.clone(), written, usual })
    }

    pub fn to_written(&self, usual: &[u64]) -> Digits {
        combination(&self.radices, usual, &self.written)
    }

    pub fn to_usual(&self, written: &[u64]) -> Digits {
        combination(&self.radices, written, &self.usual)
    }

    /// The same ring, with written digits in this basis.
    pub fn apply(&self, tables: &RingTables) -> RingTables {
        let components = tables.components.get().iter().enumerate().map(|(component, local)| {
            let from_written = self.usual.iter().flat_map(|usual| {
                tables.project::<MAX_DIGITS>(component, usual).into_iter().take(local.digits())
            });
            let to_written = (0..local.digits()).flat_map(|digit| {
                let mut normal = [0; MAX_DIGITS];
                normal[digit] = 1;
                let mut usual = vec![0; self.radices.len()];
                tables.embed(component, &normal, &mut usual);
                self.to_written(&usual)
            });
            let mut local = local.clone();
            local.from_written = from_written.collect();
            local.to_written = to_written.collect();
            local
        });
        let components: Table<_> = components.collect();
        RingTables { components, radices: tables.radices.clone(), shared_extension: true }
    }
}
