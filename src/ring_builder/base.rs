//! A base ring with its local factors, and the extensions that can be built on it.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::digits::Digits;
use super::error::RingError;
use super::evaluate::{Budget, Scope};
use super::expression::Expression;
use super::factors::{LocalFactor, local_factors};
use super::name::{GALOIS_VARIABLE, parse_name};
use super::notation::Notation;
use super::supplied::present;
use crate::ring::Ring;
use crate::ring::modulus::{Modulus, gcd};

#[derive(Clone, Debug)]
pub struct BaseRing {
    /// The name as it was written. A supplied ring has none.
    pub name: Option<String>,
    pub(super) notation: Notation,
    pub(super) factors: Vec<LocalFactor>,
}

/// A\[x\] / (f) for a base ring A. Having no extension is the case f = x.
#[derive(Clone, Debug)]
pub struct Extension {
    pub(super) notation: Notation,
    pub(super) polynomial: Vec<Digits>,
    pub(super) root: Digits,
    /// Whether there is an f to speak of.
    pub(super) adjoined: bool,
}

impl Extension {
    pub fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }
}

impl BaseRing {
    pub fn named(name: &str, budget: &Budget) -> Result<Self, RingError> {
        let mut explicit = parse_name(name, budget)?;
        let widths: Vec<usize> = explicit.iter().map(|factor| factor.ring.width()).collect();
        let mut notation = explicit.remove(0);
        for factor in explicit {
            notation = Notation::numbered(notation.ring.times(&factor.ring)?);
        }
        let owners: Vec<usize> = (0..widths.len()).flat_map(|i| vec![i; widths[i]]).collect();
        let mut factors = local_factors(&notation.ring)?;
        factors.sort_by_key(|factor| {
            factor.idempotent.iter().position(|&digit| digit != 0).map(|digit| owners[digit])
        });
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        Ok(Self { name: Some(name), notation, factors })
    }

    pub fn supplied(ring: &impl Ring) -> Result<Self, RingError> {
        let notation = Notation::numbered(present(ring)?);
        Ok(Self { name: None, factors: local_factors(&notation.ring)?, notation })
    }

    /// Whether the ring has the y of GF(q) and GR(q, m).
    pub fn has_galois_variable(&self) -> bool {
        self.notation.variable(GALOIS_VARIABLE).is_some()
    }

    pub fn component_count(&self) -> usize {
        self.factors.len()
    }

    /// The least multiple of 1 that is 0, or `u128::MAX` if it is larger.
    pub fn characteristic(&self) -> u128 {
        let radices = self.notation.ring.radices.iter().map(|radix| radix.get());
        radices.fold(1, |multiple, radix| (multiple / gcd(multiple, radix)).saturating_mul(radix))
    }

    /// The most layers that a component has. No extension changes it.
    pub fn depth(&self) -> usize {
        let depths = self.factors.iter().map(|factor| factor.depth(&self.notation.ring));
        depths.fold(0, usize::max)
    }

    /// The base ring as its own extension. There x is another name for y.
    pub fn unextended(&self) -> Extension {
        let ring = &self.notation.ring;
        let mut notation = self.notation.clone();
        if let Some(y) = self.notation.variable(GALOIS_VARIABLE) {
            notation = notation.with_variable("x", y.to_vec());
        }
        let polynomial = vec![ring.zero(), ring.one.clone()];
        Extension { notation, polynomial, root: ring.zero(), adjoined: false }
    }

    /// The extension by a polynomial in x. Over Z2 that may be an integer, with a bit for each power.
    pub fn extension(&self, polynomial: &str, budget: &Budget) -> Result<Extension, RingError> {
        let expression: Expression = polynomial.parse()?;
        self.adjoin(match expression {
            Expression::Integer(bits @ 4..) if self.notation.ring.radices == [Modulus::new(2)] => {
                (0..=bits.ilog2()).map(|degree| vec![(bits >> degree & 1) as u64]).collect()
            }

            _ => Scope::new(&self.notation, budget).polynomial(&expression, "x")?,
        })
    }

    fn adjoin(&self, polynomial: Vec<Digits>) -> Result<Extension, RingError> {
        let notation = self.notation.adjoin("x", &polynomial)?;
        let root = notation.variable("x").expect("x has just been adjoined").to_vec();
        Ok(Extension { notation, polynomial, root, adjoined: true })
    }

    /// The least degree at which these components have roots of unity of one order, no lower than
    /// `order`.
    pub fn default_degree(&self, components: &[usize], order: usize) -> Result<usize, RingError> {
        let common_order = |degree| {
            components.iter().try_fold(0, |common, &component| {
                let size = self.factors[component].extended_field_size(degree).ok()?;
                Some(gcd(common, u128::from(size) - 1))
            })
        };
        let position = (1..).map_while(common_order).position(|common| common >= order as u128);
        position.map(|position| position + 1).ok_or(RingError::NoExtension { order })
    }

    /// The extension whose polynomial is, in each of these components, the least primitive one.
    pub fn default_extension(
        &self,
        components: &[usize],
        degree: usize,
    ) -> Result<Extension, RingError> {
        if degree == 1 {
            return Ok(self.unextended());
        }
        let ring = &self.notation.ring;
        let mut polynomial = self.factors[components[0]].primitive_polynomial(degree)?;
        for factor in components[1..].iter().map(|&component| &self.factors[component]) {
            for (joined, own) in polynomial.iter_mut().zip(factor.primitive_polynomial(degree)?) {
                *joined = ring.add(joined, &ring.mul(&factor.idempotent, &ring.sub(&own, joined)));
            }
        }
        polynomial[degree] = ring.one.clone();
        self.adjoin(polynomial)
    }
}
