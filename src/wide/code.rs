//! A wide code, and the choice of its arithmetic.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use ruint::aliases::U256;

use super::description::{Description, Format};
use super::error::{MAX_DEGREE, WideError};
use super::galois::Galois;
use super::integers::{Integers, Large, Wrapping};
use super::name::parse_name;
use super::read::read;
use super::solver::{Build, Conversion, Solve};
use super::symbols::Symbols;
use super::tables::Tables;
use crate::api::symbol::check_length;
use crate::codefile::document::read_document;
use crate::codefile::{CodeFile, Keys, text};
use crate::engine::word::error::InputError;
use crate::locating::Tabled;
use crate::ring::modulus::Modulus;
use crate::simd::Cpu;

/// A code of the family `grs` over any ring, or of `bch` or `alternant` over a wide one. Clones share the tables.
#[derive(Clone)]
pub struct WideCode(Arc<Built>);

struct Built {
    tables: Arc<dyn Build>,
    format: Format,
    radices: Vec<U256>,
    length: usize,
    checks: usize,
    is_evaluation: bool,
    points: Option<Vec<u64>>,
    ring_name: String,
}

impl FromStr for WideCode {
    type Err = WideError;

    fn from_str(text: &str) -> Result<Self, WideError> {
        let keys = read_document(text, Keys::read)?;
        let name = keys.ring.clone().unwrap_or_default();
        match (CodeFile::from_keys(keys.clone()), parse_name(&name)) {
            (Ok(file), _) => Self::new(&file),
            (Err(error), Some(ring)) if error.is_too_wide() => {
                let (modulus, degree) = ring?;
                let points = keys.points.as_deref().map(Vec::from);
                Self::build(&read(keys, modulus, degree)?, None, points, name)
            }
            (Err(error), _) => Err(error.into()),
        }
    }
}

fn tables<R: Symbols>(ring: R, description: &Description) -> Result<Arc<dyn Build>, WideError> {
    Ok(Arc::new(Tables::new(ring, description)?))
}

fn galois<I: Integers, const D: usize>(
    description: &Description,
) -> Result<Arc<dyn Build>, WideError>
where
    Galois<I, D>: Symbols,
{
    tables(Galois::<I, D>::new(description.quotient.as_ref().ok_or(WideError::Ring)?), description)
}

impl WideCode {
    /// The code of a file whose ring the engine has too. Their words are the same.
    ///
    /// # Errors
    ///
    /// It must be of the family `grs`, and not too long.
    pub fn new(file: &CodeFile) -> Result<Self, WideError> {
        let name = file.ring_name().unwrap_or_default().into();
        Self::build(
            &Description::of(file)?,
            Tabled::new(file.ring()),
            file.points().map(Vec::from),
            name,
        )
    }

    /// Reads a code file as an editor saved it: in UTF-8 or UTF-16.
    ///
    /// # Errors
    ///
    /// It must describe such a code.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, WideError> {
        text::decode(bytes)?.parse()
    }

    fn build(
        description: &Description,
        tabled: Option<Tabled>,
        points: Option<Vec<u64>>,
        ring_name: String,
    ) -> Result<Self, WideError> {
        let shape = description.quotient.as_ref().map(|own| {
            (own.modulus.is_power_of_two(), (own.modulus - U256::ONE).bit_len(), own.wrap.len())
        });
        let tables = match shape {
            None => tables(tabled.ok_or(WideError::Ring)?, description),
            Some((true, ..=64, ..=4)) => galois::<Wrapping<u64>, 4>(description),
            Some((true, ..=64, ..=8)) => galois::<Wrapping<u64>, 8>(description),
            Some((true, _, ..=4)) => galois::<Wrapping<u128>, 4>(description),
            Some((true, _, ..=8)) => galois::<Wrapping<u128>, 8>(description),
            Some((_, ..=64, 1)) => galois::<Modulus, 1>(description),
            Some((_, ..=64, _)) => galois::<Modulus, MAX_DEGREE>(description),
            Some((_, _, 1)) => galois::<Large, 1>(description),
            Some(_) => galois::<Large, MAX_DEGREE>(description),
        }?;
        let Description { checks, ref radices, ref locators, .. } = *description;
        let is_evaluation = description.is_evaluation
            && tables.message_positions().len() + checks == locators.len();
        let format = Format::new(radices);
        Ok(Self(Arc::new(Built {
            tables,
            format,
            radices: radices.clone(),
            length: locators.len(),
            checks,
            is_evaluation,
            points,
            ring_name,
        })))
    }

    /// n.
    pub fn length(&self) -> usize {
        self.0.length
    }

    /// k, the symbols of a message.
    pub fn dimension(&self) -> usize {
        self.message_positions().len()
    }

    /// r: v errors and e erasures are corrected when 2 v + e <= r.
    pub fn checks(&self) -> usize {
        self.0.checks
    }

    /// The positions of a word that hold its message, in increasing order.
    pub fn message_positions(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.0.tables.message_positions().iter().copied()
    }

    /// The bytes of a symbol.
    pub fn symbol_bytes(&self) -> usize {
        self.0.format.bytes
    }

    /// The largest value of each digit of a symbol, as integers of 64 bits from the least significant up.
    pub fn digit_maxima(&self) -> impl ExactSizeIterator<Item = [u64; 4]> + Clone {
        self.0.radices.iter().map(|radix| (radix - U256::ONE).into_limbs())
    }

    /// The `ring` key.
    pub fn ring_name(&self) -> &str {
        &self.0.ring_name
    }

    /// The point of each position, if the file has `points`.
    pub fn points(&self) -> Option<&[u64]> {
        self.0.points.as_deref()
    }

    /// Whether the words are the values of polynomials: whether the family is `grs`, with the extension as its alphabet.
    pub fn is_evaluation(&self) -> bool {
        self.0.is_evaluation
    }

    /// Writes the words of some messages.
    ///
    /// # Errors
    ///
    /// The two slices must be those of the same number of words. After a symbol that is out of range, only the words
    /// before its own are written.
    pub fn encode(&self, messages: &[u8], words: &mut [u8]) -> Result<(), InputError> {
        self.convert(
            Conversion::MessageToWord,
            (messages, self.dimension()),
            (words, self.length()),
        )
    }

    /// Copies the messages out of some words.
    ///
    /// # Errors
    ///
    /// The two slices must be those of the same number of words.
    pub fn extract_messages(&self, words: &[u8], messages: &mut [u8]) -> Result<(), InputError> {
        let size = self.symbol_bytes();
        check_length(
            "messages",
            messages,
            self.count(words, self.length())? * self.dimension() * size,
        )?;
        let symbols = words
            .chunks(self.length() * size)
            .flat_map(|word| self.message_positions().map(move |at| &word[at * size..][..size]));
        messages
            .chunks_mut(size)
            .zip(symbols)
            .for_each(|(own, symbol)| own.copy_from_slice(symbol));
        Ok(())
    }

    /// Writes the words of some polynomials, each of k coefficients with the constant first. These are the shares of
    /// that constant, if the others are random.
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode), and the code must be in [evaluation form](Self::is_evaluation).
    pub fn evaluate(&self, polynomials: &[u8], words: &mut [u8]) -> Result<(), InputError> {
        self.convert(
            Conversion::PolynomialToWord,
            (polynomials, self.dimension()),
            (words, self.length()),
        )
    }

    /// Writes the polynomials of some words, from the symbols of their messages. So decode a received word first.
    ///
    /// # Errors
    ///
    /// As for [`evaluate`](Self::evaluate).
    pub fn interpolate(&self, words: &[u8], polynomials: &mut [u8]) -> Result<(), InputError> {
        self.convert(
            Conversion::WordToPolynomial,
            (words, self.length()),
            (polynomials, self.dimension()),
        )
    }

    /// Writes just the constant of each.
    ///
    /// # Errors
    ///
    /// As for [`evaluate`](Self::evaluate).
    pub fn secrets(&self, words: &[u8], secrets: &mut [u8]) -> Result<(), InputError> {
        self.convert(Conversion::WordToSecret, (words, self.length()), (secrets, 1))
    }

    fn convert(
        &self,
        conversion: Conversion,
        (input, from): (&[u8], usize),
        (output, to): (&mut [u8], usize),
    ) -> Result<(), InputError> {
        (conversion == Conversion::MessageToWord || self.is_evaluation())
            .then_some(())
            .ok_or(InputError::NotEvaluation)?;
        let size = self.symbol_bytes();
        check_length("output", output, self.count(input, from)? * to * size)?;
        let mut solver = self.solver(Cpu::best());
        for (word, (input, output)) in
            input.chunks(from * size).zip(output.chunks_mut(to * size)).enumerate()
        {
            solver
                .convert(conversion, input, output)
                .map_err(|position| InputError::WideSymbol { word, position })?;
        }
        Ok(())
    }

    /// The number of lists of so many symbols, which must be whole.
    pub(crate) fn count(&self, bytes: &[u8], symbols: usize) -> Result<usize, InputError> {
        let word_length = symbols * self.symbol_bytes();
        let found = bytes.len();
        found
            .is_multiple_of(word_length)
            .then(|| found / word_length)
            .ok_or(InputError::PartialWord { found, word_length })
    }

    pub(super) fn solver(&self, cpu: Option<Cpu>) -> Box<dyn Solve> {
        self.0.tables.clone().solver(cpu)
    }
}

impl fmt::Debug for WideCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let modulus = self.0.radices[0].to_string();
        write!(
            f,
            "WideCode {{ modulus: {modulus}, n: {}, k: {} }}",
            self.length(),
            self.dimension()
        )
    }
}
