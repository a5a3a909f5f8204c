//! A code file that has been read and checked.

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::str::FromStr;

use super::code::{Code, Parameters};
use super::document::read_document;
use super::error::CodeFileError;
use super::keys::Keys;
use super::notes::Note;
use super::read::{self, Reading};
use super::write::{self, Defaults};
use super::{forms, points, standard, text};
use crate::linear::LinearCode;
use crate::ring::Ring;
use crate::ring::tables::RingTables;
use crate::ring_builder::{BaseRing, Budget, RuntimeRing, Tower};
use crate::spec::check::{check_columns, check_shape};
use crate::spec::{Alphabet, CodeError, Spec};

/// A valid code file: a ring with its tables, and the description of a code over it.
///
/// `docs/code-files.md` lists the keys and their defaults. The methods that take a `component`
/// count the base ring's local components from 0, and return `None` past the last. A file without
/// `[[component]]` tables gives the same answer for each.
///
/// ```
/// use ringfec::CodeFile;
///
/// let file: CodeFile = "ring = 'Z4'\nn = 7\nt = 1".parse()?;
/// assert_eq!(file.extension(0).unwrap(), "x^3 + x + 1");
/// assert_eq!(file.hensel_lift(0).unwrap(), "x^3 + 2*x^2 + x + 3");
/// # Ok::<(), ringfec::CodeFileError>(())
/// ```
#[derive(Clone, Debug)]
pub struct CodeFile {
    description: Option<String>,
    source: Option<String>,
    pub(crate) tower: Tower,
    /// One for each component, or one for all.
    codes: Vec<Code>,
    notes: Vec<Note>,
    points: Option<Vec<u64>>,
}

impl FromStr for CodeFile {
    type Err = CodeFileError;

    fn from_str(text: &str) -> Result<Self, CodeFileError> {
        Self::from_keys(read_document(text, Keys::read)?)
    }
}

impl CodeFile {
    /// Reads a code file as an editor saved it: in UTF-8 or UTF-16, with or without a byte-order mark.
    ///
    /// ```
    /// let file = ringfec::CodeFile::from_bytes(b"\xEF\xBB\xBFRing = 'z4'\r\nN = 0x7\r\nt = 1.0\r\n")?;
    /// assert!(file.to_toml().contains("n = 7\n"));
    /// # Ok::<(), ringfec::CodeFileError>(())
    /// ```
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, CodeFileError> {
        text::decode(bytes)?.parse()
    }

    /// Reads a code file that has no `ring` key, over any base ring. In its expressions `e0`, `e1`
    /// and so on are the elements with a 1 in one digit.
    pub fn over(ring: &impl Ring, text: &str) -> Result<Self, CodeFileError> {
        let keys = read_document(text, Keys::read)?;
        if keys.ring.is_some() {
            let reason = "cannot go with a supplied ring";
            return Err(CodeFileError::MisplacedKey { key: "ring", reason });
        }
        let base = BaseRing::supplied(ring).map_err(CodeFileError::in_ring("ring"))?;
        Self::new(base, keys, &Budget::default())
    }

    /// The file with these keys, over the ring that they name.
    pub(crate) fn from_keys(keys: Keys) -> Result<Self, CodeFileError> {
        let budget = Budget::default();
        let keys = standard::as_bch(keys, &budget)?;
        let name = keys.ring.as_ref().ok_or(CodeFileError::MissingKey { key: "ring" })?;
        let base = BaseRing::named(name, &budget).map_err(CodeFileError::in_ring("ring"))?;
        Self::new(base, keys, &budget)
    }

    fn new(base: BaseRing, mut keys: Keys, budget: &Budget) -> Result<Self, CodeFileError> {
        let description = keys.description.take();
        let source = keys.source.take();
        let points = keys.points.as_deref().map(Vec::from);
        points::as_locators(&base, &mut keys)?;
        let Reading { tower, codes, mut notes, misread } = read::read(base, keys, budget)?;
        notes.extend(misread.clone());
        let file = Self { description, source, tower, codes, notes, points };
        file.with_specs(|specs| {
            check_shape(file.ring(), specs)?;
            check_columns(file.ring(), specs, &mut vec![0; 2 * specs[0].length()])
        })
        .map_err(|error| match misread.filter(|_| concerns_elements(error)) {
            Some(note) => CodeFileError::IntegerAsSymbol {
                cause: error.to_string(),
                advice: note.to_string(),
            },
            None => error.into(),
        })?;
        Ok(file)
    }

    /// Where this file relies on a default that differs from what other encoders do or is very slow,
    /// or has an integer that was probably meant as a symbol.
    ///
    /// ```
    /// let file: ringfec::CodeFile = "ring = 'GF(256)'\nn = 15\nt = 2".parse()?;
    /// assert!(file.notes()[0].to_string().starts_with("alpha defaults to x^17"));
    /// # Ok::<(), ringfec::CodeFileError>(())
    /// ```
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The file with every default filled in. It describes the same code.
    pub fn to_toml(&self) -> String {
        write::to_toml(
            self.description(),
            self.source(),
            &self.tower,
            &self.codes,
            Defaults::Filled,
        )
    }

    /// The other forms that the code has, each with its name: `reed-solomon` and `binary-bch`, whose keys are joined
    /// by `; `, and the call of `libfec`.
    ///
    /// ```
    /// let file: ringfec::CodeFile = ringfec::catalogue::find("dvb-204-188").unwrap().code_file().parse()?;
    /// assert_eq!(file.forms()[1], ("libfec", "init_rs_char(8, 0x11D, 0, 1, 16, 51)".into()));
    /// # Ok::<(), ringfec::CodeFileError>(())
    /// ```
    pub fn forms(&self) -> Vec<(&'static str, String)> {
        forms::forms(&self.tower, &self.codes[0]).unwrap_or_default()
    }

    /// Whether the symbols are those of the ring or of its extension.
    pub fn alphabet(&self) -> Alphabet {
        self.codes[0].alphabet
    }

    /// The `points` key.
    pub fn points(&self) -> Option<&[u64]> {
        self.points.as_deref()
    }

    /// The `description` key.
    pub fn description(&self) -> Option<&str> {
        self.description.as_deref()
    }

    /// The `source` key: where the code is defined.
    pub fn source(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// The name of the base ring, unless that was [supplied](Self::over).
    pub fn ring_name(&self) -> Option<&str> {
        self.tower.base.name.as_deref()
    }

    /// The base ring.
    pub fn base_ring(&self) -> RuntimeRing {
        RuntimeRing::extended(self.tower.base.clone(), None)
            .expect("a ring is within the limits if its extension is")
    }

    /// The ring in which the locators lie, unless the components have different extensions.
    pub fn extension_ring(&self) -> Option<RuntimeRing> {
        RuntimeRing::of(self.ring())
    }

    /// The family in which the code is decoded. That of a `reed-solomon` or `binary-bch` file is `bch`, as is that of a
    /// `cyclic` file whose code is no more than a BCH code.
    pub fn family(&self, component: usize) -> Option<&'static str> {
        Some(self.code(component)?.family().as_str())
    }

    /// The extension polynomial, if there is one.
    pub fn extension(&self, component: usize) -> Option<String> {
        self.tower.extension_text(self.code(component)?.component)
    }

    /// Alpha, as an expression.
    pub fn alpha(&self, component: usize) -> Option<String> {
        self.code(component).map(|code| self.tower.element_text(code.component, &code.alpha))
    }

    /// The minimal polynomial over the base ring of the extension's Teichmüller generator. If the
    /// extension polynomial is primitive over the residue field, this is its Hensel lift.
    pub fn hensel_lift(&self, component: usize) -> Option<String> {
        Some(self.tower.hensel_lift_text(self.code(component)?.component))
    }

    fn code(&self, component: usize) -> Option<&Code> {
        let exists = component < self.tower.base.component_count();
        exists.then(|| &self.codes[component % self.codes.len()])
    }

    /// The code, if it is decoded by a list of its errors.
    pub(crate) fn listed(&self) -> Option<&LinearCode> {
        if let Parameters::Listed(code) = &self.codes[0].parameters { Some(code) } else { None }
    }

    pub(crate) fn ring(&self) -> &RingTables {
        &self.tower.tables
    }

    /// Lends the description: one for the whole ring, or one for each component.
    pub(crate) fn with_specs<T>(&self, f: impl FnOnce(&[Spec<'_>]) -> T) -> T {
        let points: Vec<_> = self.codes.iter().map(Code::points).collect();
        let specs = self.codes.iter().zip(&points).map(|(code, points)| code.spec(points));
        f(&specs.collect::<Vec<_>>())
    }
}

/// Whether another value of some element might have met the condition.
fn concerns_elements(error: CodeError) -> bool {
    use CodeError::*;
    matches!(
        error,
        AlphaNotUnit
            | AlphaOrder { .. }
            | AlphaOrdersDiffer { .. }
            | LocatorsTooClose { .. }
            | MultiplierNotUnit { .. }
            | LocatorNotUnit { .. }
            | GoppaNotUnit { .. }
            | LocatorAtPole { .. }
    )
}
