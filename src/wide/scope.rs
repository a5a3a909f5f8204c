//! The values of expressions in a wide ring.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::cell::Cell;

use ruint::aliases::U256;

use super::description::Quotient;
use super::error::{MAX_DEGREE, WideError};
use super::galois::Galois;
use super::integers::Large;
use crate::codefile::CodeFileError;
use crate::codefile::document::Text;
use crate::locating::Arithmetic;
use crate::ring_builder::{Expression, ExpressionError};

/// The products in all expressions of a file, each counted by the square of the degree.
const MAX_WORK: usize = 1 << 23;

pub type Ring = Galois<Large, MAX_DEGREE>;
pub type Element = [U256; MAX_DEGREE];

/// Evaluates expressions in a ring.
pub struct Scope {
    pub ring: Ring,
    pub x: Option<Element>,
    pub alpha: Option<Element>,
    work: Cell<usize>,
}

impl Scope {
    pub fn new(quotient: &Quotient) -> Self {
        let x = (quotient.wrap.len() > 1).then(|| Ring::of_digits(&[U256::ZERO, U256::ONE]));
        Self { ring: Ring::new(quotient), x, alpha: None, work: 0.into() }
    }

    pub fn element(
        &self,
        key: &'static str,
        entry: Option<usize>,
        text: &Text,
    ) -> Result<Element, WideError> {
        // An integer alone may have all 256 bits.
        let is_integer = text.as_str().starts_with(|own: char| own.is_ascii_digit());
        if let Some(integer) =
            text.as_str().parse::<U256>().ok().filter(|_| is_integer && text.parse().is_err())
        {
            return Ok(Ring::of_digits(&[integer % self.ring.modulus]));
        }
        let value = text.parse().and_then(|expression| self.value(&expression));
        Ok(value.map_err(|cause| CodeFileError::Expression { key, entry, cause })?)
    }

    pub fn list(&self, key: &'static str, texts: &[Text]) -> Result<Vec<Element>, WideError> {
        texts.iter().enumerate().map(|(entry, text)| self.element(key, Some(entry), text)).collect()
    }

    fn value(&self, expression: &Expression) -> Result<Element, ExpressionError> {
        let ring = &self.ring;
        let products = if let Expression::Power(_, exponent) = expression {
            2 * exponent.unsigned_abs().max(2).ilog2() + 100 * u32::from(*exponent < 0)
        } else {
            1
        };
        self.work.set(self.work.get() + products as usize * ring.degree.pow(2));
        (self.work.get() <= MAX_WORK).then_some(()).ok_or(ExpressionError::TooMuchWork)?;
        match expression {
            &Expression::Integer(value) => {
                let size = Ring::of_digits(&[U256::from(value.unsigned_abs()) % ring.modulus]);
                Ok(if value < 0 { ring.sub(&ring.zero(), &size) } else { size })
            }
            Expression::Variable(name) => {
                let all = [("x", self.x), ("y", self.x), ("a", self.alpha)];
                let known = || {
                    all.iter()
                        .filter(|own| own.1.is_some() && own.0 != "y")
                        .map(|own| own.0.to_string())
                        .collect()
                };
                let value = all.iter().find(|own| own.0 == name).and_then(|own| own.1);
                value.ok_or_else(|| ExpressionError::UnknownVariable {
                    name: name.clone(),
                    known: known(),
                })
            }
            Expression::Sum(parts) => {
                parts.iter().try_fold(ring.zero(), |sum, own| Ok(ring.add(&sum, &self.value(own)?)))
            }
            Expression::Product(parts) => parts
                .iter()
                .try_fold(ring.one(), |product, own| Ok(ring.mul(&product, &self.value(own)?))),
            Expression::Power(base, exponent) => {
                signed_power(ring, &self.value(base)?, *exponent).ok_or(ExpressionError::NotUnit)
            }
        }
    }
}

pub fn signed_power(ring: &Ring, base: &Element, exponent: i64) -> Option<Element> {
    let power = ring.pow(base, U256::from(exponent.unsigned_abs()));
    if exponent < 0 { ring.invert(&power) } else { Some(power) }
}
