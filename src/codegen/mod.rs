//! The table generator, for build scripts.
//!
//! It turns ring files and code files into Rust source, so that a crate gets static tables for its
//! own rings and codes. A ring file has the keys `ring`, `extension` and `description` of a code
//! file. A type takes its name from its file: `gr4-12.toml` gives `Gr4_12`, and `my-code.toml` gives
//! `MyCode`.
//!
//! ```no_run
//! // In build.rs:
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! println!("cargo::rerun-if-changed=tables");
//! let mut generator = ringfec::codegen::Generator::new();
//! generator.ring_file("tables/gr4-12.toml")?.code_file("tables/my-code.toml")?;
//! let directory = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
//! std::fs::write(directory.join("tables.rs"), generator.source())?;
//! # Ok(())
//! # }
//! ```
//!
//! The crate then has `include!(concat!(env!("OUT_DIR"), "/tables.rs"));`.

mod codes;
mod error;
mod literal;
mod rings;

pub use error::{Cause, GeneratorError};

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::string::{String, ToString};
use std::{format, fs};

use self::literal::Literal;
use crate::codefile::document::{Text, read_document};
use crate::codefile::{CodeFile, CodeFileError, text};
use crate::ring::Ring;
use crate::ring_builder::{BaseRing, Budget, Tower};

/// Collects rings and codes, and emits their source.
#[derive(Debug, Default)]
pub struct Generator {
    pub(crate) ring_source: String,
    pub(crate) code_source: String,
    /// The first type emitted for each ring, by the source of its tables.
    ring_types: BTreeMap<String, String>,
    taken_names: BTreeSet<String>,
}

impl Generator {
    /// A generator that has nothing to emit yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the ring of a ring file.
    pub fn ring_file(&mut self, path: impl AsRef<Path>) -> Result<&mut Self, GeneratorError> {
        self.read(path.as_ref(), |generator, name, text| {
            let (description, ring, extension) = read_document(text, |keys| {
                Ok((
                    keys.string("description")?,
                    keys.string("ring")?,
                    keys.expression("extension")?,
                ))
            })?;
            let ring = ring.ok_or(CodeFileError::MissingKey { key: "ring" })?;
            let base = BaseRing::named(&ring, &Budget::default())
                .map_err(CodeFileError::in_ring("ring"))?;
            let tower = Tower::extended(base, extension.as_ref().map(Text::as_str))
                .map_err(CodeFileError::in_ring("extension"))?;
            generator.add_ring(&type_name(name)?, &tower, description.as_deref())
        })
    }

    /// Adds any ring, extended by a monic polynomial in x if one is given. In that polynomial `e0`,
    /// `e1` and so on are the elements with a 1 in one digit.
    pub fn ring(
        &mut self,
        name: &str,
        ring: &impl Ring,
        extension: Option<&str>,
    ) -> Result<&mut Self, GeneratorError> {
        self.attempt(name, |generator| {
            let tower = Tower::extended(BaseRing::supplied(ring)?, extension)?;
            generator.add_ring(&type_name(name)?, &tower, None)
        })
    }

    /// Adds the code of a code file, and its ring unless an identical one has been added.
    pub fn code_file(&mut self, path: impl AsRef<Path>) -> Result<&mut Self, GeneratorError> {
        self.read(path.as_ref(), |generator, name, text| generator.add_code(name, &text.parse()?))
    }

    /// Adds a code, and its ring unless an identical one has been added.
    pub fn code(&mut self, name: &str, code: &CodeFile) -> Result<&mut Self, GeneratorError> {
        self.attempt(name, |generator| generator.add_code(name, code))
    }

    /// The items for all that has been added. They refer to this crate as `::ringfec`.
    pub fn source(&self) -> String {
        format!("{}{}", self.ring_source, self.code_source)
    }

    fn attempt(
        &mut self,
        entry: &str,
        add: impl FnOnce(&mut Self) -> Result<(), Cause>,
    ) -> Result<&mut Self, GeneratorError> {
        add(self).map_err(|cause| GeneratorError { entry: entry.into(), cause: cause.into() })?;
        Ok(self)
    }

    /// Hands a file's stem and text to `add`, and blames the file for any error.
    pub(crate) fn read(
        &mut self,
        path: &Path,
        add: impl FnOnce(&mut Self, &str, &str) -> Result<(), Cause>,
    ) -> Result<&mut Self, GeneratorError> {
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        self.attempt(&path.display().to_string(), |generator| {
            add(generator, &name, &text::decode(&read_bounded(path)?)?)
        })
    }

    fn reserve(&mut self, name: &str) -> Result<(), Cause> {
        let is_new = self.taken_names.insert(name.into());
        if is_new { Ok(()) } else { Err(Cause::NameTaken { name: name.into() }) }
    }

    fn add_ring(&mut self, name: &str, tower: &Tower, summary: Option<&str>) -> Result<(), Cause> {
        self.reserve(name)?;
        let tables = tower.tables.literal();
        self.ring_source += &rings::items(name, tower, summary, &tables);
        self.ring_types.entry(tables).or_insert_with(|| name.into());
        Ok(())
    }

    pub(crate) fn add_code(&mut self, name: &str, file: &CodeFile) -> Result<(), Cause> {
        if file.listed().is_some() {
            return Err(Cause::Listed);
        }
        let name = type_name(name)?;
        self.reserve(&name)?;
        self.reserve(&format!("{name}Definition"))?;
        let tables = file.ring().literal();
        if !self.ring_types.contains_key(&tables) {
            self.add_ring(&format!("{name}Ring"), &file.tower, None)?;
        }
        self.code_source += &codes::items(&name, &self.ring_types[&tables], file);
        Ok(())
    }
}

/// Joins the words of a name in camel case, with an underscore between digits.
fn type_name(name: &str) -> Result<String, Cause> {
    let is_digit = |character: char| character.is_ascii_digit();
    let mut joined = String::new();
    for word in name.split(['-', '_']) {
        if joined.ends_with(is_digit) && word.starts_with(is_digit) {
            joined.push('_');
        }
        let mut characters = word.chars();
        joined.extend(characters.next().map(|first| first.to_ascii_uppercase()));
        joined.extend(characters);
    }
    let valid = joined.starts_with(|first: char| first.is_ascii_alphabetic())
        && joined.chars().all(|character| character.is_ascii_alphanumeric() || character == '_')
        && joined != "Self";
    if valid { Ok(joined) } else { Err(Cause::BadName) }
}

/// Reads no more of a file than it takes to see that it is too large.
fn read_bounded(path: &Path) -> std::io::Result<alloc::vec::Vec<u8>> {
    use std::io::Read;
    let mut bytes = alloc::vec::Vec::new();
    fs::File::open(path)?
        .take(text::MAX_ENCODED_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map(|_| bytes)
}
