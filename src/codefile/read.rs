//! From the keys of a code file to a ring and its codes: fills in defaults and evaluates elements.

use alloc::format;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::code::{Code, Parameters, Positions, Value};
use super::document::Text;
use super::error::CodeFileError;
use super::keys::{FamilyName, Keys};
use super::linear::{Form, cyclic, linear};
use super::notes::{Note, Review, bounded_distance, integer_as_symbol};
use crate::linear::LinearCode;
use crate::ring::local::MAX_DIGITS;
use crate::ring_builder::residue::{is_separable, trimmed};
use crate::ring_builder::{BaseRing, Budget, Digits, Expression, ExpressionError, Scope, Tower};
use crate::spec::resolve::Resolver;
use crate::spec::{Alphabet, CodeError, Locators, MAX_DEPTH, MAX_LENGTH, Spec};

/// The keys of the code of one component, or of the whole ring.
struct Section {
    keys: Keys,
    component: Option<usize>,
    length: usize,
}

/// What a file describes, before the conditions on a code are checked.
pub struct Reading {
    pub tower: Tower,
    pub codes: Vec<Code>,
    /// The notes on defaults, and that on an integer which was probably meant as a symbol.
    pub notes: Vec<Note>,
    pub misread: Option<Note>,
}

pub fn read(base: BaseRing, mut keys: Keys, budget: &Budget) -> Result<Reading, CodeFileError> {
    // The tables of so deep a ring would take long to compute, only to be refused.
    let depth = base.depth();
    if depth > MAX_DEPTH {
        return Err(CodeError::TooManyLayers { depth }.into());
    }
    if let Some(family @ (FamilyName::Cyclic | FamilyName::Linear)) = keys.family {
        keys.check()?;
        let tower = Tower::extended(base.clone(), None).map_err(CodeFileError::in_ring("ring"))?;
        match if family == FamilyName::Cyclic {
            cyclic(&tower, &keys)?
        } else {
            linear(&tower, &keys)?
        } {
            Form::Bch(general) => keys = *general,
            Form::Listed(code) => return Ok(listed(tower, *code)),
        }
    }
    let dual_basis = keys.dual_basis.take();
    let sections = sections(keys, base.component_count())?;
    let mut tower = tower(base, &sections, budget)?;
    if let Some(text) = dual_basis {
        let key = "dual_basis";
        let extended = tower.tables.shared_extension && tower.extension_text(None).is_some();
        if !extended || sections[0].alphabet() != Alphabet::Extension {
            let reason = "needs an `extension` that is the alphabet";
            return Err(CodeFileError::MisplacedKey { key, reason });
        }
        let element = evaluate(key, None, &text, |it| tower.scope(None, budget).element(it))?;
        tower.set_dual_basis(element).map_err(CodeFileError::in_ring(key))?;
    }
    let codes = sections.iter().map(|section| section.code(&tower, budget));
    let codes: Vec<Code> = codes.collect::<Result<_, _>>()?;
    let mut notes = Vec::new();
    for (section, code) in sections.iter().zip(&codes) {
        let default_order = section.default_order();
        notes.extend(Review { tower: &tower, keys: &section.keys, code, default_order }.defaults());
    }
    notes.dedup();
    let misread = sections.iter().find_map(|it| integer_as_symbol(&tower, it.component, &it.keys));
    Ok(Reading { tower, codes, notes, misread })
}

fn listed(tower: Tower, code: LinearCode) -> Reading {
    let notes = Vec::from_iter(bounded_distance(&code));
    let length = code.rows().next().map_or(1, <[u8]>::len);
    let code = Code {
        component: None,
        positions: Positions::Powers(length),
        parameters: Parameters::Listed(code.into()),
        grades: None,
        multipliers: None,
        alpha: tower.combine(None, |index| tower.tables.components.get()[index].integer(1)),
        explicit_alpha: Some(Value::Power(0)),
        alphabet: Alphabet::Ring,
        descending: true,
    };
    Reading { tower, codes: vec![code], notes, misread: None }
}

fn sections(mut top: Keys, components: usize) -> Result<Vec<Section>, CodeFileError> {
    let Some(tables) = top.component.take() else { return Ok(vec![Section::new(top, None)?]) };
    if tables.len() != components {
        return Err(CodeError::ComponentCount { found: tables.len(), components }.into());
    }
    let tables = tables.into_iter().enumerate();
    tables.map(|(component, keys)| Section::new(keys.inheriting(&top)?, Some(component))).collect()
}

/// Gives each section its extension. Components that default to one degree share a polynomial.
fn tower(base: BaseRing, sections: &[Section], budget: &Budget) -> Result<Tower, CodeFileError> {
    let blame = CodeFileError::in_ring("extension");
    let components = |section: &Section| -> Vec<usize> {
        section.component.map_or_else(|| (0..base.component_count()).collect(), |only| vec![only])
    };
    let degrees = sections.iter().map(|section| {
        let order = section.default_order();
        order.map(|order| base.default_degree(&components(section), order)).transpose()
    });
    let degrees = degrees.collect::<Result<Vec<_>, _>>().map_err(&blame)?;
    let extensions = sections.iter().zip(&degrees).map(|(section, degree)| {
        if let Some(polynomial) = &section.keys.extension {
            return base.extension(polynomial.as_str(), budget);
        }
        let sharing = sections.iter().zip(&degrees).filter(|(_, other)| *other == degree);
        let sharing: Vec<usize> = sharing.flat_map(|(other, _)| components(other)).collect();
        base.default_extension(&sharing, degree.unwrap_or(1))
    });
    let extensions = extensions.collect::<Result<_, _>>().map_err(&blame)?;
    Tower::new(base, extensions).map_err(blame)
}

fn evaluate<T>(
    key: &'static str,
    entry: Option<usize>,
    text: &Text,
    value: impl FnOnce(&Expression) -> Result<T, ExpressionError>,
) -> Result<T, CodeFileError> {
    let value = text.parse().and_then(|expression| value(&expression));
    value.map_err(|cause| CodeFileError::Expression { key, entry, cause })
}

fn required<T>(key: &'static str, value: Option<T>) -> Result<T, CodeFileError> {
    value.ok_or(CodeFileError::MissingKey { key })
}

impl Section {
    fn new(keys: Keys, component: Option<usize>) -> Result<Self, CodeFileError> {
        keys.check()?;
        let length = required("n", keys.locators.as_deref().map(<[Text]>::len).or(keys.n))?;
        if length == 0 || length > MAX_LENGTH {
            return Err(CodeError::Length { length }.into());
        }
        Ok(Self { keys, component, length })
    }

    fn alphabet(&self) -> Alphabet {
        let is_grs = self.keys.family == Some(FamilyName::Grs);
        self.keys.alphabet.unwrap_or(if is_grs { Alphabet::Extension } else { Alphabet::Ring })
    }

    fn listed_locators(&self) -> &[Text] {
        self.keys.locators.as_deref().unwrap_or_default()
    }

    /// The number of locators that are not written as zero.
    fn unit_locators(&self) -> usize {
        let is_zero = |text: &Text| text.parse() == Ok(Expression::Integer(0));
        let has_zero = self.keys.is_extended() || self.listed_locators().iter().any(is_zero);
        (self.length - usize::from(has_zero)).max(1)
    }

    /// The order that a root of unity needs, if the extension is left to be chosen.
    fn default_order(&self) -> Option<usize> {
        let keys = &self.keys;
        let mut given = keys.alpha.iter().chain(self.listed_locators()).peekable();
        let mentions_x = |text: &Text| text.parse().is_ok_and(|it| it.mentions("x"));
        let open = keys.extension.is_none() && (given.peek().is_none() || given.any(mentions_x));
        open.then(|| self.unit_locators())
    }

    fn default_alpha(&self, tower: &Tower) -> Digits {
        let locators = match self.keys.locators {
            Some(_) => Locators::Listed(&[]),
            None => Locators::Powers(self.unit_locators()),
        };
        let count = self.component.map_or(1, |_| tower.base.component_count());
        let specs = vec![Spec::alternant(locators, 1); count];
        tower.combine(self.component, |index| Resolver::new(&tower.tables, &specs, index).alpha)
    }

    fn code(&self, tower: &Tower, budget: &Budget) -> Result<Code, CodeFileError> {
        let keys = &self.keys;
        let scope = tower.scope(self.component, budget);
        let alpha = match &keys.alpha {
            Some(text) => evaluate("alpha", None, text, |it| scope.element(it))?,
            None => self.default_alpha(tower),
        };
        let elements = Elements { tower, scope: scope.with_alpha(&alpha) };
        let positions = match elements.list("locators", &keys.locators)? {
            Some(values) => Positions::Listed(values),
            None if keys.is_extended() => Positions::Extended(self.length),
            None => Positions::Powers(self.length),
        };
        let explicit = keys.alpha.is_some() || keys.is_extended();
        Ok(Code {
            component: self.component,
            parameters: self.parameters(&elements)?,
            grades: keys.grades.as_deref().map(Vec::from),
            positions,
            multipliers: elements.list("multipliers", &keys.multipliers)?,
            explicit_alpha: explicit.then(|| elements.value(&alpha)),
            alphabet: self.alphabet(),
            descending: keys.descending == Some(true),
            alpha,
        })
    }

    fn parameters(&self, elements: &Elements) -> Result<Parameters, CodeFileError> {
        let keys = &self.keys;
        let checks = required("checks", keys.checks.or(keys.t.map(|t| t.saturating_mul(2))));
        Ok(match keys.family.unwrap_or_default() {
            FamilyName::Bch => {
                Parameters::Bch { checks: checks?, first_root: keys.first_root.unwrap_or(1) }
            }
            FamilyName::Alternant => Parameters::Alternant { checks: checks? },
            FamilyName::Goppa => {
                let text = required("polynomial", keys.polynomial.as_ref())?;
                let read = |text| {
                    evaluate("polynomial", None, text, |it| elements.scope.polynomial(it, "z"))
                };
                let mut usual = read(text)?;
                let square = format!("({})^2", text.as_str()).into();
                if keys.separable == Some(true) {
                    // Over Z2 a separable polynomial has the same codewords as its square, which has twice the checks.
                    elements.check_separable(&usual, self.alphabet())?;
                    usual = read(&square)?;
                }
                let written =
                    usual.iter().map(|coefficient| elements.tower.to_written(coefficient));
                Parameters::Goppa { polynomial: written.collect() }
            }
            FamilyName::Srivastava => Parameters::Srivastava {
                poles: required("poles", elements.list("poles", &keys.poles)?)?,
                multiplicity: keys.multiplicity.unwrap_or(1),
                power: keys.power.unwrap_or(0),
            },
            FamilyName::Grs => Parameters::Grs { dimension: required("k", keys.k)? },
            FamilyName::ReedSolomon
            | FamilyName::BinaryBch
            | FamilyName::Cyclic
            | FamilyName::Linear => {
                let reason = "must be one with locators, in a component or over a supplied ring";
                return Err(CodeFileError::MisplacedKey { key: "family", reason });
            }
        })
    }
}

/// Turns expressions into the values of a code.
struct Elements<'a> {
    tower: &'a Tower,
    scope: Scope<'a>,
}

impl Elements<'_> {
    fn check_separable(
        &self,
        polynomial: &[Digits],
        alphabet: Alphabet,
    ) -> Result<(), CodeFileError> {
        let tables = &self.tower.tables;
        let local = &tables.components.get()[0];
        let residue = |usual: &Digits| local.coordinate(&tables.project::<MAX_DIGITS>(0, usual), 0);
        let reason = if alphabet != Alphabet::Ring
            || !matches!(tables.radices.get(), [radix] if radix.max == 1)
        {
            "needs a code over Z2"
        } else if !is_separable(&local.field, &trimmed(polynomial.iter().map(residue).collect())) {
            "needs a `polynomial` without multiple roots"
        } else {
            return Ok(());
        };
        Err(CodeFileError::MisplacedKey { key: "separable", reason })
    }

    fn value(&self, usual: &[u64]) -> Value {
        Value::written(self.tower.to_written(usual))
    }

    fn list(
        &self,
        key: &'static str,
        texts: &Option<Rc<[Text]>>,
    ) -> Result<Option<Vec<Value>>, CodeFileError> {
        let value = |expression: &Expression| match expression.exponent_of("a") {
            Some(exponent) => Ok(Value::Power(exponent)),
            None => self.scope.element(expression).map(|usual| self.value(&usual)),
        };
        let values = |texts: &[Text]| {
            texts.iter().enumerate().map(|(i, text)| evaluate(key, Some(i), text, value)).collect()
        };
        texts.as_deref().map(values).transpose()
    }
}
