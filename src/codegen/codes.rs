//! The items that stand for a code.

use std::format;
use std::string::String;

use super::literal::{Literal, doc_comment, markdown};
use crate::codefile::CodeFile;
use crate::spec::{Family, Locators, Point, Spec};

/// A marker type that implements `Definition`, and an alias for its `StaticCode`.
pub fn items(name: &str, ring: &str, file: &CodeFile) -> String {
    let (specs, length, checks) = file.with_specs(|specs| {
        let checks = specs.iter().map(Spec::checks).fold(0, usize::max);
        (Spec::slice_literal(specs), specs[0].length(), checks)
    });
    let summary = markdown(file.description().unwrap_or("A code with static tables."));
    let documentation = doc_comment(&format!("{summary}\n\n```toml\n{}```", file.to_toml()));
    let alias = format!(
        "{documentation}pub type {name} = ::ringfec::StaticCode<{name}Definition, {length}, {checks}>;"
    );
    format!(
        "{alias}

/// The ring and the parameters of [`{name}`].
#[derive(Clone, Copy, Debug, Default)]
pub struct {name}Definition;

impl ::ringfec::spec::Definition for {name}Definition {{
    type Ring = {ring};
    const SPECS: &'static [::ringfec::spec::Spec<'static>] = {{
        use ::ringfec::spec::*;
        {specs}
    }};
}}

"
    )
}

impl Literal for Point<'_> {
    fn literal(&self) -> String {
        match self {
            Self::Power(exponent) => format!("Point::Power({exponent})"),
            Self::Symbol(symbol) => format!("Point::Symbol({symbol})"),
            Self::Digits(digits) => format!("Point::Digits({})", u64::slice_literal(digits)),
        }
    }
}

impl Literal for Spec<'_> {
    fn literal(&self) -> String {
        let Self { family, locators, multipliers, alpha, alphabet, descending, grades } = *self;
        let locators = match locators {
            Locators::Powers(length) => format!("Locators::Powers({length})"),
            Locators::Listed(points) => {
                format!("Locators::Listed({})", Point::slice_literal(points))
            }
        };
        let list = grades.unwrap_or_default();
        let mut call = match family {
            Family::Bch { first_root, .. } if grades.is_some() => {
                format!("graded_bch({locators}, &{list:?}, {first_root})")
            }
            Family::Alternant { .. } if grades.is_some() => {
                format!("graded_alternant({locators}, &{list:?})")
            }
            Family::Bch { checks, first_root } => {
                format!("bch({locators}, {checks}, {first_root})")
            }
            Family::Alternant { checks } => format!("alternant({locators}, {checks})"),
            Family::Goppa { polynomial } => {
                format!("goppa({locators}, {})", Point::slice_literal(polynomial))
            }
            Family::Srivastava { poles, multiplicity, power } => {
                let poles = Point::slice_literal(poles);
                format!("srivastava({locators}, {poles}, {multiplicity}, {power})")
            }
            Family::Listed(_) => unreachable!("such a code has no static type"),
            Family::Evaluation { dimension } => format!("evaluation({locators}, {dimension})"),
        };
        if let Some(points) = multipliers {
            call += &format!(".multipliers({})", Point::slice_literal(points));
        }
        if let Some(point) = alpha {
            call += &format!(".alpha({})", point.literal());
        }
        if descending {
            call += ".descending()";
        }
        format!("Spec::{call}.alphabet(Alphabet::{alphabet:?})")
    }
}
