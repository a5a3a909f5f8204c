//! The values of expressions: elements of a ring, and polynomials over it.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;

use super::digits::Digits;
use super::error::ExpressionError;
use super::expression::Expression;
use super::limits::MAX_DEGREE;
use super::notation::Notation;
use super::subgroup::is_zero;

/// What one operation on elements costs beside its digit products.
const OVERHEAD: usize = 64;

/// What it costs to keep one digit of a result, which bounds the memory that lists take.
const STORAGE: usize = 16;

/// The work that the expressions of one input may still take, in units of a few nanoseconds.
pub struct Budget(Cell<usize>);

impl Default for Budget {
    fn default() -> Self {
        Self(Cell::new(1 << 27))
    }
}

impl Budget {
    fn spend(&self, work: usize) -> Result<(), ExpressionError> {
        self.0.set(self.0.get().checked_sub(work).ok_or(ExpressionError::TooMuchWork)?);
        Ok(())
    }
}

/// The non-zero coefficients of a polynomial, by degree.
type Sparse = BTreeMap<usize, Digits>;

/// A ring and the variables that have values in it.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    notation: &'a Notation,
    budget: &'a Budget,
    /// The work in the product of two monomials.
    density: usize,
    /// The idempotent of the components that matter. Only in those must an inverse exist.
    support: &'a [u64],
    alpha: Option<&'a [u64]>,
    indeterminate: Option<&'a str>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(notation: &'a Notation, budget: &'a Budget) -> Self {
        let divides = notation.ring.radices.iter().any(|radix| !radix.is_power_of_two());
        let density = notation.ring.density() * if divides { 4 } else { 2 };
        let support = &notation.ring.one;
        Self { notation, budget, density, support, alpha: None, indeterminate: None }
    }

    pub(super) fn within(self, support: &'a [u64]) -> Self {
        Self { support, ..self }
    }

    /// Gives `a` a value.
    pub fn with_alpha(self, alpha: &'a [u64]) -> Self {
        Self { alpha: Some(alpha), ..self }
    }

    pub fn element(&self, expression: &Expression) -> Result<Digits, ExpressionError> {
        self.budget.spend(STORAGE * self.notation.ring.width())?;
        Ok(self.evaluate(expression)?.remove(&0).unwrap_or_else(|| self.notation.ring.zero()))
    }

    /// The coefficients, from the constant one to the last that is not zero.
    pub fn polynomial(
        &self,
        expression: &Expression,
        indeterminate: &str,
    ) -> Result<Vec<Digits>, ExpressionError> {
        let sparse = Scope { indeterminate: Some(indeterminate), ..*self }.evaluate(expression)?;
        let length = sparse.last_key_value().map_or(0, |(degree, _)| degree + 1);
        self.budget.spend(length * OVERHEAD)?;
        let mut coefficients = vec![self.notation.ring.zero(); length];
        for (degree, coefficient) in sparse {
            coefficients[degree] = coefficient;
        }
        Ok(coefficients)
    }

    fn evaluate(&self, expression: &Expression) -> Result<Sparse, ExpressionError> {
        let ring = &self.notation.ring;
        match expression {
            Expression::Integer(value) => self.term(0, ring.scale(*value, &ring.one)),
            Expression::Variable(name) if self.indeterminate == Some(name) => {
                self.term(1, ring.one.clone())
            }
            Expression::Variable(name) => {
                let value = if name == "a" { self.alpha } else { self.notation.variable(name) };
                self.term(0, ring.widen(value.ok_or_else(|| self.unknown(name))?))
            }
            Expression::Sum(terms) => {
                let mut sum = Sparse::new();
                for term in terms {
                    for (degree, coefficient) in self.evaluate(term)? {
                        self.add_term(&mut sum, degree, coefficient)?;
                    }
                }
                Ok(sum)
            }
            Expression::Product(factors) => {
                factors.iter().try_fold(self.term(0, ring.one.clone())?, |product, factor| {
                    self.mul(&product, &self.evaluate(factor)?)
                })
            }
            Expression::Power(base, exponent) => self.pow(self.evaluate(base)?, *exponent),
        }
    }

    fn unknown(&self, name: &str) -> ExpressionError {
        let known = self.notation.variable_names().chain(self.alpha.map(|_| "a"));
        let known = known.chain(self.indeterminate).map(Into::into).collect();
        ExpressionError::UnknownVariable { name: name.into(), known }
    }

    fn term(&self, degree: usize, coefficient: Digits) -> Result<Sparse, ExpressionError> {
        let mut polynomial = Sparse::new();
        self.add_term(&mut polynomial, degree, coefficient).map(|()| polynomial)
    }

    fn add_term(
        &self,
        sum: &mut Sparse,
        degree: usize,
        mut coefficient: Digits,
    ) -> Result<(), ExpressionError> {
        self.budget.spend(OVERHEAD + coefficient.len())?;
        if degree > MAX_DEGREE {
            return Err(ExpressionError::DegreeTooHigh);
        }
        if let Some(earlier) = sum.remove(&degree) {
            coefficient = self.notation.ring.add(&earlier, &coefficient);
        }
        if !is_zero(&coefficient) {
            sum.insert(degree, coefficient);
        }
        Ok(())
    }

    fn mul(&self, a: &Sparse, b: &Sparse) -> Result<Sparse, ExpressionError> {
        let weight = |digits: &[u64]| digits.iter().filter(|&&digit| digit != 0).count();
        let mut product = Sparse::new();
        for (i, left) in a {
            for (j, right) in b {
                self.budget.spend(weight(left) * (right.len() + weight(right) * self.density))?;
                self.add_term(&mut product, i + j, self.notation.ring.mul(left, right))?;
            }
        }
        Ok(product)
    }

    fn pow(&self, base: Sparse, exponent: i64) -> Result<Sparse, ExpressionError> {
        let mut square = if exponent < 0 { self.inverse(&base)? } else { base };
        let mut power = self.term(0, self.notation.ring.one.clone())?;
        let mut rest = exponent.unsigned_abs();
        while rest != 0 {
            if rest & 1 == 1 {
                power = self.mul(&power, &square)?;
            }
            rest >>= 1;
            if rest != 0 {
                square = self.mul(&square, &square)?;
            }
        }
        Ok(power)
    }

    fn inverse(&self, a: &Sparse) -> Result<Sparse, ExpressionError> {
        let ring = &self.notation.ring;
        let constant = a.get(&0).filter(|_| a.len() == 1).ok_or(ExpressionError::NotUnit)?;
        self.budget.spend(16 * ring.width().pow(2) * (ring.width() + OVERHEAD / 8))?;
        let inverse =
            ring.linear_map(|b| ring.mul(b, constant)).preimage(&ring.widen(self.support));
        self.term(0, inverse.ok_or(ExpressionError::NotUnit)?)
    }
}
