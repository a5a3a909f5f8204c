//! Any ring of the engine, as the search sees it.

use alloc::vec::Vec;
use core::ops::Range;

use super::arithmetic::{Arithmetic, Layered};
use crate::ring::LocalRing;
use crate::ring::arithmetic::AnyComponent;
use crate::ring::field::Field;
use crate::ring::local::{AnyDigits, LocalTables, MAX_DIGITS};
use crate::ring::tables::RingTables;

/// An element has the normal form of each component in turn.
#[derive(Clone)]
pub struct Tabled {
    pub tables: RingTables,
    spans: Vec<Range<usize>>,
}

impl Tabled {
    /// `None` if the components together have too many digits.
    pub fn new(tables: &RingTables) -> Option<Self> {
        let mut end = 0;
        let spans = Vec::from_iter(tables.components.get().iter().map(|local| {
            end += local.digits();
            end - local.digits()..end
        }));
        (end <= MAX_DIGITS).then(|| Self { tables: tables.clone(), spans })
    }

    /// The normal form of an element in one component.
    pub fn part(&self, a: &AnyDigits, component: usize) -> AnyDigits {
        let span = self.spans[component].clone();
        let mut part = [0; MAX_DIGITS];
        part[..span.len()].copy_from_slice(&a[span]);
        part
    }

    pub fn set_part(&self, a: &mut AnyDigits, component: usize, part: &AnyDigits) {
        let span = self.spans[component].clone();
        a[span.clone()].copy_from_slice(&part[..span.len()]);
    }

    /// The element with this normal form in each component.
    pub fn of_parts(&self, mut part: impl FnMut(usize) -> AnyDigits) -> AnyDigits {
        let mut whole = part(0);
        (1..self.spans.len())
            .for_each(|component| self.set_part(&mut whole, component, &part(component)));
        whole
    }

    pub fn local(&self, component: usize) -> AnyComponent<'_> {
        AnyComponent::new(&self.tables, component)
    }

    #[inline]
    fn each(
        &self,
        a: &AnyDigits,
        b: &AnyDigits,
        operation: impl Fn(&LocalTables, &AnyDigits, &AnyDigits) -> AnyDigits,
    ) -> AnyDigits {
        match self.tables.components.get() {
            [only] => operation(only, a, b),
            all => self.of_parts(|index| {
                operation(&all[index], &self.part(a, index), &self.part(b, index))
            }),
        }
    }
}

impl Arithmetic for Tabled {
    type Element = AnyDigits;

    fn zero(&self) -> AnyDigits {
        [0; MAX_DIGITS]
    }

    fn one(&self) -> AnyDigits {
        self.of_parts(|component| self.tables.components.get()[component].integer(1))
    }

    fn add(&self, a: &AnyDigits, b: &AnyDigits) -> AnyDigits {
        self.each(a, b, LocalTables::add)
    }

    fn sub(&self, a: &AnyDigits, b: &AnyDigits) -> AnyDigits {
        self.each(a, b, LocalTables::sub)
    }

    fn mul(&self, a: &AnyDigits, b: &AnyDigits) -> AnyDigits {
        self.each(a, b, LocalTables::mul)
    }
}

impl Layered for Tabled {
    type Residues = Field;
    /// The index of a component.
    type Prime = usize;

    fn leading(
        &self,
        sequences: &[AnyDigits],
        length: usize,
        coordinates: &mut Vec<u32>,
    ) -> Option<usize> {
        let is_left = |span: &Range<usize>| {
            sequences.iter().any(|own| own[span.clone()].iter().any(|&digit| digit != 0))
        };
        let component = self.spans.iter().position(is_left)?;
        let local = self.local(component);
        for sequence in sequences.chunks(length) {
            let parts = || sequence.iter().map(|own| self.part(own, component));
            let layer = parts().map(|own| local.valuation(own)).min()?;
            coordinates.extend(parts().map(|own| local.coordinate(own, layer)));
        }
        Some(component)
    }

    fn residues(&self, component: &usize) -> &Field {
        &self.tables.components.get()[*component].field
    }

    fn residue(&self, a: &AnyDigits, component: &usize) -> u32 {
        self.local(*component).residue(self.part(a, *component))
    }

    fn vanishes(&self, a: &u32, _: &mut usize) -> bool {
        *a == 0
    }

    fn is_field(&self) -> bool {
        matches!(self.tables.components.get(), [only] if only.is_field())
    }
}
