//! The keys of a code file as TOML has them, and the rules on which go together.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use serde::Deserialize;
use serde::de::{self, DeserializeOwned, Deserializer, Visitor};

use super::CodeFileError;
use crate::algebra::{Expression, ExpressionError};
use crate::spec::MAX_LENGTH;

/// The longest text that is read.
pub const MAX_FILE_BYTES: usize = 1 << 22;

/// The most values in it, which bounds the memory that the TOML parser takes.
pub const MAX_FILE_VALUES: usize = 3 * MAX_LENGTH;

/// Reads a TOML document within the limits.
pub fn from_toml<T: DeserializeOwned>(text: &str) -> Result<T, CodeFileError> {
    let separators = || text.bytes().filter(|byte| b",=[{.".contains(byte)).count();
    if text.len() > MAX_FILE_BYTES || separators() > MAX_FILE_VALUES {
        return Err(CodeFileError::TooLarge);
    }
    toml::from_str(text).map_err(|error| {
        let before = text.bytes().take(error.span().map_or(0, |span| span.start));
        let line = before.filter(|&byte| byte == b'\n').count() + 1;
        CodeFileError::Toml { line, cause: error.message().into() }
    })
}

/// The top level of a file, or one of its `[[component]]` tables.
#[derive(Clone, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Keys {
    pub description: Option<String>,
    pub source: Option<String>,
    pub ring: Option<String>,
    pub extension: Option<String>,
    pub dual_basis: Option<Text>,
    pub alpha: Option<Text>,
    pub alphabet: Option<AlphabetName>,
    pub family: Option<FamilyName>,
    pub n: Option<usize>,
    pub extended: Option<bool>,
    pub locators: Option<Vec<Text>>,
    pub order: Option<Order>,
    pub checks: Option<usize>,
    pub t: Option<usize>,
    pub k: Option<usize>,
    pub first_root: Option<i64>,
    pub multipliers: Option<Vec<Text>>,
    pub polynomial: Option<Text>,
    pub poles: Option<Vec<Text>>,
    pub multiplicity: Option<usize>,
    pub power: Option<i64>,
    pub component: Option<Vec<Keys>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum AlphabetName {
    Ring,
    Extension,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    Ascending,
    Descending,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FamilyName {
    #[default]
    Bch,
    Alternant,
    Goppa,
    Srivastava,
    Grs,
}

impl FamilyName {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Bch => "bch",
            Self::Alternant => "alternant",
            Self::Goppa => "goppa",
            Self::Srivastava => "srivastava",
            Self::Grs => "grs",
        }
    }
}

impl Keys {
    /// A component's keys, with those of the top level where it has none of its own.
    pub fn inheriting(self, top: &Self) -> Result<Self, CodeFileError> {
        let top_level_only = [
            ("description", self.description.is_some()),
            ("source", self.source.is_some()),
            ("ring", self.ring.is_some()),
            ("dual_basis", self.dual_basis.is_some()),
            ("component", self.component.is_some()),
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
            t: redundancy.t,
            extension: self.extension.or_else(|| top.extension.clone()),
            alpha: self.alpha.or_else(|| top.alpha.clone()),
            alphabet: self.alphabet.or(top.alphabet),
            family: self.family.or(top.family),
            extended: self.extended.or(top.extended),
            order: self.order.or(top.order),
            k: self.k.or(top.k),
            first_root: self.first_root.or(top.first_root),
            multipliers: self.multipliers.or_else(|| top.multipliers.clone()),
            polynomial: self.polynomial.or_else(|| top.polynomial.clone()),
            poles: self.poles.or_else(|| top.poles.clone()),
            multiplicity: self.multiplicity.or(top.multiplicity),
            power: self.power.or(top.power),
            ..Self::default()
        })
    }

    /// Refuses the keys of other families, and keys that contradict one another.
    pub fn check(&self) -> Result<(), CodeFileError> {
        use FamilyName::{Alternant, Bch, Goppa, Grs, Srivastava};
        let family = self.family.unwrap_or_default();
        let owners: [(_, _, &[FamilyName]); _] = [
            ("checks", self.checks.is_some(), &[Bch, Alternant]),
            ("t", self.t.is_some(), &[Bch, Alternant]),
            ("first_root", self.first_root.is_some(), &[Bch]),
            ("multipliers", self.multipliers.is_some(), &[Alternant, Srivastava, Grs]),
            ("polynomial", self.polynomial.is_some(), &[Goppa]),
            ("poles", self.poles.is_some(), &[Srivastava]),
            ("multiplicity", self.multiplicity.is_some(), &[Srivastava]),
            ("power", self.power.is_some(), &[Srivastava]),
            ("k", self.k.is_some(), &[Grs]),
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
            ("t", self.t.is_some() && self.checks.is_some(), "cannot go with `checks`"),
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

/// An expression that has not been parsed yet: a TOML string or integer.
#[derive(Clone)]
pub struct Text(String);

impl Text {
    pub fn parse(&self) -> Result<Expression, ExpressionError> {
        self.0.parse()
    }
}

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TextVisitor)
    }
}

struct TextVisitor;

impl Visitor<'_> for TextVisitor {
    type Value = Text;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer or an expression in quotes")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Text, E> {
        Ok(Text(text.into()))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Text, E> {
        Ok(Text(value.to_string()))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Text, E> {
        Ok(Text(value.to_string()))
    }
}
