//! Defaults and spellings that are valid, but may not be what the writer of a file expects.
//!
//! Stored words depend on them, so they cannot change. Each note says which key does.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::code::{Code, Parameters, Positions, Value};
use super::document::Text;
use super::keys::Keys;
use super::write::{Defaults, to_toml};
use crate::linear::LinearCode;
use crate::ring_builder::{Expression, Tower};
use crate::spec::Alphabet;

/// The entries of a list that a note spells out.
const SHOWN_ENTRIES: usize = 8;

/// A remark on a valid [`CodeFile`](super::CodeFile). It is displayed as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    text: String,
    code_file: Option<String>,
}

impl Note {
    /// The file that does what the note suggests, unless the line says all. Its codewords differ.
    pub fn code_file(&self) -> Option<&str> {
        self.code_file.as_deref()
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The code of a component or of the whole ring, with the keys that it came from.
pub struct Review<'a> {
    pub tower: &'a Tower,
    pub keys: &'a Keys,
    pub code: &'a Code,
    /// The order that a root of unity needs, if the extension was left to be chosen.
    pub default_order: Option<usize>,
}

impl Review<'_> {
    /// The notes on its defaults.
    pub fn defaults(&self) -> impl Iterator<Item = Note> {
        [self.default_alpha(), self.parity_first(), self.shared_extension()].into_iter().flatten()
    }

    /// Over a field, libfec, Linux and most others shorten the code of the generator, whatever n is.
    fn default_alpha(&self) -> Option<Note> {
        let Self { tower, keys, code, .. } = self;
        let is_field = matches!(tower.tables.components.get(), [local] if local.is_field());
        let generator = tower.generator(code.component);
        (is_field && keys.alpha.is_none() && code.alpha != generator).then(|| {
            let usual = tower.spelling(code.component, &generator);
            let exponent = tower.tables.common_order() as usize / code.unit_locators();
            let power = if usual.contains(' ') { format!("({usual})") } else { usual.clone() };
            let text = format!(
                "alpha defaults to {power}^{exponent}, a root of order {}, but most encoders use \
                 {usual} and shorten; for their words add `alpha = \"{usual}\"`",
                code.unit_locators()
            );
            Note { text, code_file: None }
        })
    }

    /// Reversing the locators takes the zero one to the front.
    fn parity_first(&self) -> Option<Note> {
        let Positions::Extended(length @ 2..) = self.code.positions else { return None };
        self.code.descending.then(|| {
            let powers = (0..length as i64 - 1).map(Value::Power);
            let locators = [Value::written(Vec::new())].into_iter().chain(powers).collect();
            let code = Code { positions: Positions::Listed(locators), ..self.code.clone() };
            let text = format!(
                "with `extended` in descending `order` the overall parity symbol comes first, but \
                 most encoders send it last; for their words give `locators = [0, \"a^0\", .., \
                 \"a^{}\"]` in place of `n` and `extended`, as `ringfec info` shows",
                length - 2
            );
            let code_file = (code.component.is_none())
                .then(|| to_toml(None, None, self.tower, &[code], Defaults::Filled));
            Note { text, code_file }
        })
    }

    /// One extension for all components needs roots of one order in each, and so may be far larger.
    fn shared_extension(&self) -> Option<Note> {
        let Self { tower, keys, code, default_order } = self;
        let base = &tower.base;
        let is_plain =
            matches!(code.parameters, Parameters::Bch { .. } | Parameters::Alternant { .. })
                && keys.alpha.is_none()
                && keys.locators.is_none()
                && keys.multipliers.is_none();
        if !is_plain || code.component.is_some() || code.alphabet != Alphabet::Ring {
            return None;
        }
        // The kernels hold a residue in a byte, in two, or without any table.
        let class = |size: u32| u32::from(size > 1 << 8) + u32::from(size > 1 << 16);
        let mut degrees = Vec::new();
        let mut is_slower = false;
        for (component, local) in tower.tables.components.get().iter().enumerate() {
            let degree = base.default_degree(&[component], (*default_order)?).ok()?;
            is_slower |= class(local.field.size) > class(local.base_field_size.pow(degree as u32));
            degrees.push(format!("{degree}"));
        }
        is_slower.then(|| {
            let text = format!(
                "the default extension has degree {} to serve all components, which is slow; with a \
                 `[[component]]` table for each the degrees are {}, and decoding is far faster",
                tower.degree(None),
                degrees.join(" and ")
            );
            let file = to_toml(None, None, tower, &[(*code).clone()], Defaults::Open);
            Note { text, code_file: Some(file + &"\n[[component]]\n".repeat(degrees.len())) }
        })
    }
}

/// Says that a code's errors were too many to be listed as far as its distance.
pub fn bounded_distance(code: &LinearCode) -> Option<Note> {
    let distance = code.description().distance;
    let text = format!(
        "the distance is at least {distance}, and the code is decoded to that; it has too many errors to list further"
    );
    (!code.is_exact()).then_some(Note { text, code_file: None })
}

/// Looks for an integer that wraps round as a multiple of 1, but would be another element as a symbol.
pub fn integer_as_symbol(tower: &Tower, component: Option<usize>, keys: &Keys) -> Option<Note> {
    let spelled = |integer: i128| {
        let usual = tower.symbol_beyond_integers(component, integer)?;
        Some(tower.spelling(component, &usual))
    };
    let lists = [
        ("alpha", keys.alpha.as_slice(), false),
        ("polynomial", keys.polynomial.as_slice(), false),
        ("locators", keys.locators.as_deref().unwrap_or_default(), true),
        ("multipliers", keys.multipliers.as_deref().unwrap_or_default(), true),
        ("poles", keys.poles.as_deref().unwrap_or_default(), true),
    ];
    lists.into_iter().find_map(|(key, texts, is_list)| {
        let mut expressions = texts.iter().filter_map(|text| text.parse().ok());
        let (integer, symbol) =
            expressions.find_map(|it| it.find_integer(&|value| Some((value, spelled(value)?))))?;
        let whole = |text: &Text| match text.parse() {
            Ok(Expression::Integer(value)) => {
                Some(format!("\"{}\"", spelled(value).unwrap_or_else(|| format!("{value}"))))
            }
            _ => None,
        };
        let entries: Option<Vec<_>> = texts.iter().take(SHOWN_ENTRIES).map(whole).collect();
        let more = if texts.len() > SHOWN_ENTRIES { ", .." } else { "" };
        let advice = entries.map_or(String::new(), |entries| match is_list {
            true => format!(": `{key} = [{}{more}]`", entries.join(", ")),
            false => format!(": `{key} = {}`", entries[0]),
        });
        let text = format!(
            "in `{key}` an integer is a multiple of 1, so {integer} is {}; the symbol {integer} is \
             written \"{symbol}\"{advice}",
            integer % tower.base.characteristic() as i128
        );
        Some(Note { text, code_file: None })
    })
}
