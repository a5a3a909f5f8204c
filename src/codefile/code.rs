//! A [`Spec`] that owns its elements.

use alloc::sync::Arc;
use alloc::vec::Vec;

use super::keys::FamilyName;
use crate::linear::LinearCode;
use crate::ring_builder::Digits;
use crate::spec::{Alphabet, Family, Locators, Point, Spec};

/// An element of the extension.
#[derive(Clone, Debug)]
pub enum Value {
    /// A power of alpha.
    Power(i64),
    /// Written digits, without trailing zeros.
    Written(Digits),
}

impl Value {
    pub fn written(mut digits: Digits) -> Self {
        digits.truncate(digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1));
        digits.shrink_to_fit();
        Self::Written(digits)
    }

    pub fn point(&self) -> Point<'_> {
        match self {
            Self::Power(exponent) => Point::Power(*exponent),
            Self::Written(digits) => Point::Digits(digits),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Positions {
    /// The first n powers of alpha.
    Powers(usize),
    /// The first n - 1 powers of alpha, and zero.
    Extended(usize),
    Listed(Vec<Value>),
}

/// A [`Family`] that owns its elements.
#[derive(Clone, Debug)]
pub enum Parameters {
    Bch { checks: usize, first_root: i64 },
    Alternant { checks: usize },
    Goppa { polynomial: Vec<Digits> },
    Srivastava { poles: Vec<Value>, multiplicity: usize, power: i64 },
    Grs { dimension: usize },
    Listed(Arc<LinearCode>),
}

/// The code of one component, or of the whole ring.
#[derive(Clone, Debug)]
pub struct Code {
    pub component: Option<usize>,
    pub parameters: Parameters,
    /// The checks of each layer, if they were given as a list.
    pub grades: Option<Vec<usize>>,
    pub positions: Positions,
    pub multipliers: Option<Vec<Value>>,
    /// The usual digits of alpha.
    pub alpha: Digits,
    /// Alpha, unless it is the default of [`Spec::alpha`].
    pub explicit_alpha: Option<Value>,
    pub alphabet: Alphabet,
    pub descending: bool,
}

/// The lists that the [`Spec`] of a [`Code`] borrows.
pub struct Points<'a> {
    locators: Vec<Point<'a>>,
    multipliers: Option<Vec<Point<'a>>>,
    /// The coefficients or the poles.
    parameters: Vec<Point<'a>>,
}

impl Code {
    pub fn family(&self) -> FamilyName {
        match self.parameters {
            Parameters::Bch { .. } => FamilyName::Bch,
            Parameters::Alternant { .. } => FamilyName::Alternant,
            Parameters::Goppa { .. } => FamilyName::Goppa,
            Parameters::Srivastava { .. } => FamilyName::Srivastava,
            Parameters::Grs { .. } => FamilyName::Grs,
            Parameters::Listed(ref code) if code.generator.is_empty() => FamilyName::Linear,
            Parameters::Listed(_) => FamilyName::Cyclic,
        }
    }

    /// The number of locators that are successive powers of alpha.
    pub fn unit_locators(&self) -> usize {
        match self.positions {
            Positions::Powers(length) => length,
            Positions::Extended(length) => (length - 1).max(1),
            Positions::Listed(_) => 1,
        }
    }

    pub fn points(&self) -> Points<'_> {
        fn points(values: &[Value]) -> Vec<Point<'_>> {
            values.iter().map(Value::point).collect()
        }
        let locators = match &self.positions {
            Positions::Powers(_) => Vec::new(),
            Positions::Extended(length) => {
                (0..*length as i64 - 1).map(Point::Power).chain([Point::Symbol(0)]).collect()
            }
            Positions::Listed(values) => points(values),
        };
        let parameters = match &self.parameters {
            Parameters::Goppa { polynomial } => {
                polynomial.iter().map(|written| Point::Digits(written)).collect()
            }
            Parameters::Srivastava { poles, .. } => points(poles),
            _ => Vec::new(),
        };
        Points { locators, multipliers: self.multipliers.as_deref().map(points), parameters }
    }

    pub fn spec<'a>(&'a self, points: &'a Points<'a>) -> Spec<'a> {
        let family = match self.parameters {
            Parameters::Bch { checks, first_root } => Family::Bch { checks, first_root },
            Parameters::Alternant { checks } => Family::Alternant { checks },
            Parameters::Goppa { .. } => Family::Goppa { polynomial: &points.parameters },
            Parameters::Srivastava { multiplicity, power, .. } => {
                Family::Srivastava { poles: &points.parameters, multiplicity, power }
            }
            Parameters::Grs { dimension } => Family::Evaluation { dimension },
            Parameters::Listed(ref code) => Family::Listed(code.description()),
        };
        let locators = match self.positions {
            Positions::Powers(length) => Locators::Powers(length),
            _ => Locators::Listed(&points.locators),
        };
        Spec {
            family,
            locators,
            multipliers: points.multipliers.as_deref(),
            alpha: self.explicit_alpha.as_ref().map(Value::point),
            alphabet: self.alphabet,
            descending: self.descending,
            grades: self.grades.as_deref(),
        }
    }
}
