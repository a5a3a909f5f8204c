//! GF(2^m) by logarithms, and the polynomials that describe it.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use crate::codefile::roots::closure;
use crate::ring::field::Field;
use crate::ring::modulus::gcd;
use crate::ring_builder::{BaseRing, Budget, Tower};

/// The largest m.
pub const MAX_DEGREE: usize = 16;

/// One copy of the field. Every other is reached through a root of its polynomial, which is named by its logarithm.
pub struct BinaryField {
    pub field: Field,
    pub degree: usize,
    pub units: usize,
    /// The powers of the generator, twice over.
    pub powers: Vec<u16>,
}

impl BinaryField {
    pub fn new(degree: usize) -> Option<Self> {
        (2..=MAX_DEGREE).contains(&degree).then_some(())?;
        let base = BaseRing::named("Z2", &Budget::default()).ok()?;
        let extension = base.default_extension(&[0], degree).ok()?;
        let field =
            Tower::new(base, alloc::vec![extension]).ok()?.tables.components.get()[0].field.clone();
        let units = field.units() as usize;
        let powers =
            core::iter::successors(Some(1), |&power| Some(field.mul(power, field.generator)));
        Some(Self {
            powers: powers.take(2 * units).map(|power| power as u16).collect(),
            degree,
            units,
            field,
        })
    }

    pub fn power(&self, exponent: usize) -> u32 {
        self.powers[exponent % self.units].into()
    }

    pub fn order(&self, exponent: usize) -> usize {
        self.units / gcd(exponent as u128, self.units as u128) as usize
    }

    /// The logarithms of the conjugates of some elements.
    pub fn conjugates(&self, exponents: impl Iterator<Item = usize>) -> BTreeSet<u64> {
        closure(exponents.map(|own| (own % self.units) as u64), 2, self.units as u64)
    }

    /// The minimal polynomial of an element, as an integer.
    pub fn minimal_polynomial(&self, exponent: usize) -> u32 {
        let mut coefficients = alloc::vec![1];
        for root in self.conjugates([exponent].into_iter()) {
            coefficients.push(0);
            for at in (1..coefficients.len()).rev() {
                coefficients[at] ^= self.field.mul(coefficients[at - 1], self.power(root as usize));
            }
        }
        coefficients.iter().fold(0, |high, own| high << 1 | own)
    }

    /// Each irreducible polynomial of degree m, with one of its roots. The least comes first.
    pub fn polynomials(&self) -> Vec<(u32, usize)> {
        let is_least =
            |&own: &usize| (1..self.degree).all(|steps| (own << steps) % self.units > own);
        let mut all = Vec::from_iter(
            (1..self.units).filter(is_least).map(|own| (self.minimal_polynomial(own), own)),
        );
        all.sort_unstable();
        all
    }

    /// The elements that the bits of a symbol stand for, from the least significant up: the powers of an element, or
    /// the basis that is dual to them.
    pub fn basis(&self, exponent: usize, is_dual: bool) -> Vec<u32> {
        let field = &self.field;
        if !is_dual {
            return (0..self.degree).map(|bit| self.power(bit * exponent)).collect();
        }
        // With f(y) = (y - b) sum_i c_i y^i, the dual of b^i is c_i / f'(b). A common factor changes no linear code.
        let polynomial = self.minimal_polynomial(exponent);
        let divide = |above: &mut u32, bit: usize| {
            *above = field.mul(*above, self.power(exponent)) ^ polynomial >> bit & 1;
            Some(*above)
        };
        (1..=self.degree).rev().scan(0, divide).collect()
    }
}

/// A polynomial with its coefficients in reverse.
pub fn reciprocal(polynomial: u32) -> u32 {
    polynomial.reverse_bits() >> polynomial.leading_zeros()
}
