//! The keys of a code file, and the rules on which go together.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use super::document::{Fields, Text};
use super::error::CodeFileError;
use crate::spec::Alphabet;

/// The top level of a file, or one of its `[[component]]` tables.
#[derive(Clone, Default)]
pub struct Keys {
    pub description: Option<String>,
    pub source: Option<String>,
    pub ring: Option<String>,
    pub extension: Option<Text>,
    pub dual_basis: Option<Text>,
    pub alpha: Option<Text>,
    pub alphabet: Option<Alphabet>,
    pub family: Option<FamilyName>,
    pub n: Option<usize>,
    pub extended: Option<bool>,
    pub locators: Option<Rc<[Text]>>,
    pub descending: Option<bool>,
    pub checks: Option<usize>,
    /// All entries of `checks`, if that is a list. Then `checks` is the first.
    pub grades: Option<Rc<[usize]>>,
    pub t: Option<usize>,
    pub k: Option<usize>,
    pub first_root: Option<i64>,
    pub multipliers: Option<Rc<[Text]>>,
    pub polynomial: Option<Text>,
    pub poles: Option<Rc<[Text]>>,
    pub multiplicity: Option<usize>,
    pub power: Option<i64>,
    pub points: Option<Rc<[u64]>>,
    pub separable: Option<bool>,
    pub field: Option<Text>,
    pub root_step: Option<usize>,
    pub generator: Option<Generator>,
    pub generator_matrix: Option<Rc<[Vec<usize>]>>,
    pub parity_check_matrix: Option<Rc<[Vec<usize>]>>,
    pub component: Option<Vec<Keys>>,
}

/// A polynomial, from its highest degree down.
#[derive(Clone)]
pub enum Generator {
    Symbols(Rc<[usize]>),
    Bits(u128),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FamilyName {
    #[default]
    Bch,
    Alternant,
    Goppa,
    Srivastava,
    Grs,
    ReedSolomon,
    BinaryBch,
    Cyclic,
    Linear,
}

impl FamilyName {
    const ALL: [Self; 9] = [
        Self::Bch,
        Self::Alternant,
        Self::Goppa,
        Self::Srivastava,
        Self::Grs,
        Self::ReedSolomon,
        Self::BinaryBch,
        Self::Cyclic,
        Self::Linear,
    ];

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Bch => "bch",
            Self::Alternant => "alternant",
            Self::Goppa => "goppa",
            Self::Srivastava => "srivastava",
            Self::Grs => "grs",
            Self::ReedSolomon => "reed-solomon",
            Self::BinaryBch => "binary-bch",
            Self::Cyclic => "cyclic",
            Self::Linear => "linear",
        }
    }
}

impl Keys {
    pub fn read(fields: &mut Fields) -> Result<Self, CodeFileError> {
        let alphabets = [("ring", Alphabet::Ring), ("extension", Alphabet::Extension)];
        let families = FamilyName::ALL.map(|it| (it.as_str(), it));
        let families = [&families[..], &[("rs", FamilyName::ReedSolomon)]].concat();
        let grades = fields.counts("checks")?;
        Ok(Self {
            description: fields.string("description")?,
            source: fields.string("source")?,
            ring: fields.string("ring")?,
            extension: fields.expression("extension")?,
            dual_basis: fields.expression("dual_basis")?,
            alpha: fields.expression("alpha")?,
            alphabet: fields.choice("alphabet", &alphabets)?,
            family: fields.choice("family", &families)?,
            n: fields.count("n")?,
            extended: fields.flag("extended")?,
            locators: fields.expressions("locators")?,
            descending: fields.choice("order", &[("ascending", false), ("descending", true)])?,
            checks: match &grades {
                Some(list) => Some(list.first().copied().unwrap_or(0)),
                None => fields.count("checks")?,
            },
            grades,
            t: fields.count("t")?,
            k: fields.count("k")?,
            first_root: fields.exponent("first_root")?,
            multipliers: fields.expressions("multipliers")?,
            polynomial: fields.expression("polynomial")?,
            poles: fields.expressions("poles")?,
            multiplicity: fields.count("multiplicity")?,
            power: fields.exponent("power")?,
            points: fields.integers("points")?,
            separable: fields.flag("separable")?,
            field: fields.expression("field")?,
            root_step: fields.count("root_step")?,
            generator: match fields.counts("generator")? {
                Some(symbols) => Some(Generator::Symbols(symbols)),
                None => fields.bits("generator")?.map(Generator::Bits),
            },
            generator_matrix: fields.matrix("generator_matrix")?,
            parity_check_matrix: fields.matrix("parity_check_matrix")?,
            component: fields.tables("component", Self::read)?,
        })
    }

    /// A component's keys, with those of the top level where it has none of its own.
    pub fn inheriting(self, top: &Self) -> Result<Self, CodeFileError> {
        let top_level_only = [
            ("description", self.description.is_some()),
            ("source", self.source.is_some()),
            ("ring", self.ring.is_some()),
            ("dual_basis", self.dual_basis.is_some()),
            ("component", self.component.is_some()),
            ("field", self.field.is_some()),
            ("root_step", self.root_step.is_some()),
            ("points", self.points.is_some()),
            ("generator", self.generator.is_some()),
            ("generator_matrix", self.generator_matrix.is_some()),
            ("parity_check_matrix", self.parity_check_matrix.is_some()),
        ];
        if let Some(&(key, _)) = top_level_only.iter().find(|(_, present)| *present) {
            return Err(CodeFileError::MisplacedKey {
                key,
                reason: "belongs before the components",
            });
        }
        let positions = if self.n.is_some() || self.locators.is_some() { &self } else { top };
        let redundancy = if self.checks.is_some() || self.t.is_some() { &self } else { top };
        Ok(Self {
            n: positions.n,
            locators: positions.locators.clone(),
            checks: redundancy.checks,
            grades: redundancy.grades.clone(),
            t: redundancy.t,
            extension: self.extension.or_else(|| top.extension.clone()),
            alpha: self.alpha.or_else(|| top.alpha.clone()),
            alphabet: self.alphabet.or(top.alphabet),
            family: self.family.or(top.family),
            extended: self.extended.or(top.extended),
            descending: self.descending.or(top.descending),
            k: self.k.or(top.k),
            first_root: self.first_root.or(top.first_root),
            multipliers: self.multipliers.or_else(|| top.multipliers.clone()),
            polynomial: self.polynomial.or_else(|| top.polynomial.clone()),
            poles: self.poles.or_else(|| top.poles.clone()),
            multiplicity: self.multiplicity.or(top.multiplicity),
            power: self.power.or(top.power),
            separable: self.separable.or(top.separable),
            field: top.field.clone(),
            root_step: top.root_step,
            generator: top.generator.clone(),
            generator_matrix: top.generator_matrix.clone(),
            parity_check_matrix: top.parity_check_matrix.clone(),
            ..Self::default()
        })
    }

    /// Refuses the keys of other families, and keys that contradict one another.
    pub fn check(&self) -> Result<(), CodeFileError> {
        use FamilyName::*;
        const GENERAL: &[FamilyName] = &[Bch, Alternant, Goppa, Srivastava, Grs];
        let family = self.family.unwrap_or_default();
        let owners: [(_, _, &[FamilyName]); _] = [
            ("checks", self.checks.is_some(), &[Bch, Alternant, ReedSolomon]),
            ("t", self.t.is_some(), &[Bch, Alternant, ReedSolomon, BinaryBch]),
            ("first_root", self.first_root.is_some(), &[Bch, ReedSolomon]),
            ("multipliers", self.multipliers.is_some(), &[Alternant, Srivastava, Grs]),
            ("polynomial", self.polynomial.is_some(), &[Goppa]),
            ("poles", self.poles.is_some(), &[Srivastava]),
            ("multiplicity", self.multiplicity.is_some(), &[Srivastava]),
            ("power", self.power.is_some(), &[Srivastava]),
            ("k", self.k.is_some(), &[Grs, ReedSolomon, BinaryBch]),
            ("separable", self.separable.is_some(), &[Goppa]),
            ("points", self.points.is_some(), &[Grs]),
            ("field", self.field.is_some(), &[ReedSolomon, BinaryBch]),
            ("root_step", self.root_step.is_some(), &[ReedSolomon]),
            ("generator", self.generator.is_some(), &[ReedSolomon, Cyclic]),
            ("generator_matrix", self.generator_matrix.is_some(), &[Linear]),
            ("parity_check_matrix", self.parity_check_matrix.is_some(), &[Linear]),
            ("ring", self.ring.is_some(), &[GENERAL, &[Cyclic, Linear]].concat()),
            ("extension", self.extension.is_some(), GENERAL),
            ("alphabet", self.alphabet.is_some(), GENERAL),
            ("locators", self.locators.is_some(), GENERAL),
            ("component", self.component.is_some(), GENERAL),
            ("alpha", self.alpha.is_some(), &[GENERAL, &[ReedSolomon]].concat()),
            ("dual_basis", self.dual_basis.is_some(), &[GENERAL, &[ReedSolomon]].concat()),
            ("extended", self.extended.is_some(), &[GENERAL, &[Cyclic]].concat()),
            ("order", self.descending.is_some(), &[GENERAL, &[ReedSolomon, BinaryBch]].concat()),
        ];
        for (key, present, families) in owners {
            if present && !families.contains(&family) {
                return Err(CodeFileError::ForeignKey { key, family: family.as_str() });
            }
        }
        let listed = self.locators.is_some();
        let conflicts = [
            ("n", listed && self.n.is_some(), "cannot go with `locators`"),
            ("extended", listed && self.is_extended(), "cannot go with `locators`"),
            (
                "points",
                self.points.is_some()
                    && (listed
                        || self
                            .n
                            .is_some_and(|n| Some(n) != self.points.as_deref().map(<[u64]>::len))
                        || self.is_extended()
                        || self.descending.is_some()),
                "gives the positions and their order, and cannot go with another `n`, `locators`, `extended` or `order`",
            ),
            ("t", self.t.is_some() && self.checks.is_some(), "cannot go with `checks`"),
            (
                "k",
                family == ReedSolomon && self.k.is_some() && self.checks.or(self.t).is_some(),
                "cannot go with `checks` or `t`",
            ),
            (
                "checks",
                family == ReedSolomon && self.grades.is_some(),
                "must be one number in a field",
            ),
            (
                "generator",
                self.generator.is_some()
                    && (self.k.or(self.checks).or(self.t).or(self.root_step).is_some()
                        || self.first_root.is_some()),
                "stands in place of `k`, `first_root` and `root_step`",
            ),
            (
                "parity_check_matrix",
                self.parity_check_matrix.is_some() && self.generator_matrix.is_some(),
                "cannot go with `generator_matrix`",
            ),
        ];
        match conflicts.into_iter().find(|(_, present, _)| *present) {
            Some((key, _, reason)) => Err(CodeFileError::MisplacedKey { key, reason }),
            None => Ok(()),
        }
    }

    pub fn is_extended(&self) -> bool {
        self.extended == Some(true)
    }
}
