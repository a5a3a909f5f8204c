//! Prints a code file with every default filled in.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

use super::code::{Code, Parameters, Positions, Value};
use crate::linear::LinearCode;
use crate::ring_builder::{Digits, Tower};
use crate::spec::Alphabet;

/// Whether the extension and alpha are printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Defaults {
    Filled,
    Open,
}

pub fn to_toml(
    description: Option<&str>,
    source: Option<&str>,
    tower: &Tower,
    codes: &[Code],
    defaults: Defaults,
) -> String {
    let mut toml = Toml::default();
    toml.optional("description", description);
    toml.optional("source", source);
    toml.optional("ring", tower.base.name.as_deref());
    toml.optional("dual_basis", tower.dual_basis_text().as_deref());
    for code in codes {
        if let Parameters::Listed(listed) = &code.parameters {
            toml.listed(code, listed);
            continue;
        }
        if code.component.is_some() {
            toml.0.push_str("\n[[component]]\n");
        }
        if defaults == Defaults::Filled {
            toml.optional("extension", tower.extension_text(code.component).as_deref());
            toml.string("alpha", &tower.element_text(code.component, &code.alpha));
        }
        toml.code(tower, code);
    }
    toml.0
}

#[derive(Default)]
struct Toml(String);

impl Toml {
    fn bare(&mut self, key: &str, value: impl Display) {
        self.0.push_str(&format!("{key} = {value}\n"));
    }

    fn string(&mut self, key: &str, text: &str) {
        self.bare(key, quoted(text));
    }

    fn optional(&mut self, key: &str, text: Option<&str>) {
        text.into_iter().for_each(|text| self.string(key, text));
    }

    fn listed(&mut self, code: &Code, listed: &LinearCode) {
        self.string("family", code.family().as_str());
        self.bare("n", code.unit_locators());
        if listed.generator.is_empty() {
            let rows = String::from_iter(listed.rows().map(|row| format!("    {row:?},\n")));
            self.bare("parity_check_matrix", format!("[\n{rows}]"));
        } else {
            self.bare("generator", format!("{:?}", listed.generator));
            self.bare("extended", listed.is_extended);
        }
    }

    fn code(&mut self, tower: &Tower, code: &Code) {
        let text = |value: &Value| match value {
            Value::Power(exponent) => format!("a^{exponent}"),
            Value::Written(digits) => tower.element_text(code.component, &tower.to_usual(digits)),
        };
        let list = |values: &[Value]| {
            let entries: Vec<String> = values.iter().map(|value| quoted(&text(value))).collect();
            format!("[{}]", entries.join(", "))
        };
        self.string("alphabet", if code.alphabet == Alphabet::Ring { "ring" } else { "extension" });
        self.string("family", code.family().as_str());
        match &code.positions {
            Positions::Powers(length) => self.bare("n", length),
            Positions::Extended(length) => {
                self.bare("n", length);
                self.bare("extended", true);
            }
            Positions::Listed(values) => self.bare("locators", list(values)),
        }
        self.string("order", if code.descending { "descending" } else { "ascending" });
        let all = |first: &usize| {
            code.grades.as_ref().map_or(format!("{first}"), |list| format!("{list:?}"))
        };
        match &code.parameters {
            Parameters::Bch { checks, first_root } => {
                self.bare("checks", all(checks));
                self.bare("first_root", first_root);
            }
            Parameters::Alternant { checks } => self.bare("checks", all(checks)),
            Parameters::Goppa { polynomial } => {
                let usual: Vec<Digits> = polynomial.iter().map(|it| tower.to_usual(it)).collect();
                self.string("polynomial", &tower.polynomial_text(code.component, &usual, "z"));
            }
            Parameters::Srivastava { poles, multiplicity, power } => {
                self.bare("poles", list(poles));
                self.bare("multiplicity", multiplicity);
                self.bare("power", power);
            }
            Parameters::Grs { dimension } => self.bare("k", dimension),
            Parameters::Listed(_) => unreachable!("such a code has no locators"),
        }
        if let Some(values) = &code.multipliers {
            self.bare("multipliers", list(values));
        }
    }
}

/// A TOML basic string.
fn quoted(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character.is_control() => format!("\\u{:04X}", u32::from(character)),
        _ => character.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
