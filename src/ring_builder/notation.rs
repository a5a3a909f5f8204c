//! A ring whose variables and monomials have names, so that its elements can be read and printed.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::digits::Digits;
use super::error::RingError;
use super::presentation::Presentation;
use super::subgroup::{Subgroup, is_zero};

#[derive(Clone, Debug)]
pub struct Notation {
    pub ring: Presentation,
    /// The text of each digit's monomial, which for 1 is empty.
    monomials: Vec<String>,
    /// Each variable's value, which may lack trailing zeros.
    variables: Vec<(String, Digits)>,
}

impl Notation {
    /// Z_m.
    pub fn integers(modulus: u128) -> Result<Self, RingError> {
        let ring = Presentation::integers(modulus)?;
        Ok(Self { ring, monomials: vec![String::new()], variables: Vec::new() })
    }

    /// Calls the monomials e0, e1 and so on.
    pub fn numbered(ring: Presentation) -> Self {
        let monomials: Vec<String> = (0..ring.width()).map(|digit| format!("e{digit}")).collect();
        let variables = monomials.iter().cloned().zip(ring.monomials()).collect();
        Self { ring, monomials, variables }
    }

    /// Adjoins a root of a monic polynomial, and calls it `variable`.
    pub fn adjoin(&self, variable: &str, polynomial: &[Digits]) -> Result<Self, RingError> {
        let (ring, root) = self.ring.adjoin(polynomial)?;
        let monomials = (0..polynomial.len() - 1).flat_map(|degree| {
            self.monomials.iter().map(move |lower| times(lower, &power(variable, degree)))
        });
        let extended =
            Self { ring, monomials: monomials.collect(), variables: self.variables.clone() };
        Ok(extended.with_variable(variable, root))
    }

    /// The quotient in which these elements are zero, without the digits that then vanish.
    pub fn modulo(&self, relations: &[Digits]) -> Result<Self, RingError> {
        let multiples = relations.iter().flat_map(|relation| self.ring.multiples(relation));
        let ideal = Subgroup::generated(&self.ring.radices, multiples);
        if ideal.contains(&self.ring.one) {
            return Err(RingError::ZeroRing);
        }
        if !ideal.has_digitwise_quotient() {
            return Err(RingError::EntangledRelations);
        }
        let radices = ideal.quotient_radices();
        let kept: Vec<usize> = (0..radices.len()).filter(|&digit| radices[digit].max > 0).collect();
        let image = |a: &[u64]| select(&ideal.reduce(&self.ring.widen(a)), &kept);
        let ring = Presentation::new(select(&radices, &kept), image(&self.ring.one), |i, j| {
            image(&self.ring.monomial_product(kept[i], kept[j]))
        });
        let variables = self.variables.iter().map(|(name, value)| (name.clone(), image(value)));
        Ok(Self { ring, monomials: select(&self.monomials, &kept), variables: variables.collect() })
    }

    pub fn with_variable(mut self, name: &str, value: Digits) -> Self {
        self.variables.push((name.into(), value));
        self
    }

    pub fn variable(&self, name: &str) -> Option<&[u64]> {
        self.variables.iter().find(|(known, _)| known == name).map(|(_, value)| &value[..])
    }

    pub fn variable_names(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().map(|(name, _)| name.as_str())
    }

    /// An element as an expression, lowest monomial first. Missing digits are zero.
    pub fn element_text(&self, digits: &[u64]) -> String {
        if digits == self.ring.one {
            return "1".into();
        }
        let terms = digits.iter().zip(&self.monomials).filter(|&(&digit, _)| digit != 0);
        sum(terms.map(|(digit, monomial)| times(&digit.to_string(), monomial)))
    }

    /// An element as people write it: highest monomial first, and with x for y where they are the same.
    pub fn spelling(&self, digits: &[u64]) -> String {
        let text = Vec::from_iter(self.element_text(digits).rsplit(" + ")).join(" + ");
        let is_alias = self.variable("x").is_some_and(|x| Some(x) == self.variable("y"));
        if is_alias { text.replace('y', "x") } else { text }
    }

    /// A polynomial as an expression, highest degree first.
    pub fn polynomial_text(&self, coefficients: &[Digits], variable: &str) -> String {
        let terms = coefficients.iter().enumerate().rev().filter(|(_, digits)| !is_zero(digits));
        sum(terms.map(|(degree, digits)| {
            let text = self.element_text(digits);
            let factor = if degree > 0 && text.contains('+') { format!("({text})") } else { text };
            times(&factor, &power(variable, degree))
        }))
    }
}

fn select<T: Clone>(items: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().map(|&index| items[index].clone()).collect()
}

fn power(variable: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => variable.into(),
        _ => format!("{variable}^{exponent}"),
    }
}

fn times(left: &str, right: &str) -> String {
    match (left, right) {
        (factor, "") | ("" | "1", factor) => factor.into(),
        _ => format!("{left}*{right}"),
    }
}

fn sum(terms: impl Iterator<Item = String>) -> String {
    let terms: Vec<String> = terms.collect();
    if terms.is_empty() { "0".into() } else { terms.join(" + ") }
}
