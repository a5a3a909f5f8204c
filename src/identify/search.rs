//! What is tried, and in which order.

use alloc::vec::Vec;
use core::fmt;
use core::ops::RangeInclusive;

use super::binary_field::{BinaryField, MAX_DEGREE};
use super::confirm::{Found, confirm};
use super::cyclic::{self, PrimePower};
use super::error::IdentifyError;
use super::reed_solomon;
use super::words::{Guess, Words, unpack};
use crate::api::Code;
use crate::spec::MAX_LENGTH;

/// Fields up to this m are quick to search. The others wait until those have failed.
const QUICK_DEGREE: usize = 10;

/// A kind of code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Reed-Solomon codes over GF(2^m), for m up to 16.
    ReedSolomon,
    /// Cyclic codes over Z_{p^k}. Binary BCH codes are among them.
    Cyclic,
}

/// One way to read the words.
#[derive(Clone, Copy)]
enum Hypothesis {
    Field { degree: usize },
    Ring(PrimePower),
}

/// A search, and what narrows it.
#[derive(Clone, Copy, Default)]
#[must_use]
pub struct Search<'a> {
    family: Option<Family>,
    field: Option<u32>,
    modulus: Option<u32>,
    bits: Option<usize>,
    depth: usize,
    is_quick: bool,
    progress: Option<&'a dyn Fn(f64) -> bool>,
}

impl<'a> Search<'a> {
    /// A search among all codes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Tries only one family.
    pub fn with_family(self, family: Family) -> Self {
        Self { family: Some(family), ..self }
    }

    /// Tries only Reed-Solomon codes over the field of this polynomial, such as 0x11D, in any bit order or dual basis.
    pub fn with_field(self, polynomial: u32) -> Self {
        Self { field: Some(polynomial), ..self.with_family(Family::ReedSolomon) }
    }

    /// Tries only cyclic codes over the integers modulo this power of a prime.
    pub fn with_modulus(self, modulus: u32) -> Self {
        Self { modulus: Some(modulus), ..self.with_family(Family::Cyclic) }
    }

    /// Tries only alphabets of 2^`bits` symbols.
    pub fn with_symbol_bits(self, bits: usize) -> Self {
        Self { bits: Some(bits), ..self }
    }

    /// Takes each frame as `depth` words that are [interleaved](crate::frames::Layout::interleaved).
    pub fn interleaved(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// Leaves out the fields of more than 2^10 elements, which take the longest, unless one is named.
    pub fn quick(self) -> Self {
        Self { is_quick: true, ..self }
    }

    /// Calls `progress` often with the share of the search that is done, and stops if that returns false.
    pub fn with_progress(self, progress: &'a dyn Fn(f64) -> bool) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Finds the code of some frames that lie back to back, each of `length` symbols.
    ///
    /// # Errors
    ///
    /// Some code must fit, and there must be at least 3 words in whole frames.
    pub fn in_symbols(&self, symbols: &[u32], length: usize) -> Result<Found, IdentifyError> {
        self.check(symbols.len(), length)?;
        let largest = symbols.iter().copied().max().unwrap_or(0).max(1);
        // With N symbols, the largest is rarely further from the modulus than 10 / N of it.
        let slack = (10 * u64::from(largest) / symbols.len() as u64).min(1 << 12) as u32;
        let mut rings = (largest..u32::MAX).filter_map(|below| PrimePower::new(below + 1));
        let first = rings.next();
        let others = rings.take_while(|ring| ring.modulus - largest <= slack).take(16);
        let moduli = first.into_iter().chain(others).map(|ring| ring.modulus);
        let degree = largest.ilog2() as usize + 1;
        let mut hypotheses = self.hypotheses(degree..=degree, moduli)?;
        hypotheses.retain(|own| match *own {
            Hypothesis::Field { degree: own } => own >= degree,
            Hypothesis::Ring(ring) => ring.modulus > largest,
        });
        self.run(&hypotheses, |_| {
            Words::of_frames(symbols.chunks(length).map(Vec::from), self.depth.max(1), 0)
        })
    }

    /// Finds the code of some [packed](crate::frames::Layout::packed) frames of `frame_bytes` each, whose symbols may
    /// have any number of bits. Padding must be zero.
    ///
    /// # Errors
    ///
    /// As for [`in_symbols`](Self::in_symbols).
    pub fn in_packed(
        &self,
        bytes: &[u8],
        frame_bytes: usize,
        is_high_first: bool,
    ) -> Result<Found, IdentifyError> {
        self.check(bytes.len(), frame_bytes)?;
        let mut hypotheses = self.hypotheses(2..=MAX_DEGREE, [2, 4, 8, 16, 256].into_iter())?;
        hypotheses.retain(|own| !matches!(own, Hypothesis::Ring(ring) if ring.prime != 2));
        self.run(&hypotheses, |hypothesis| {
            let bits = match hypothesis {
                Hypothesis::Field { degree } => degree,
                Hypothesis::Ring(ring) => ring.modulus.ilog2() as usize,
            };
            let frames = bytes.chunks(frame_bytes).map(|frame| unpack(frame, bits, is_high_first));
            Words::of_frames(frames, self.depth.max(1), 7 / bits)
        })
    }

    fn check(&self, found: usize, length: usize) -> Result<(), IdentifyError> {
        let depth = self.depth.max(1);
        let fits = length >= depth
            && found.is_multiple_of(length)
            && (found / length).saturating_mul(depth) >= 3;
        fits.then_some(()).ok_or(IdentifyError::Length { found, length })
    }

    /// What the options allow, or else these degrees and moduli. The slow ones come last.
    fn hypotheses(
        &self,
        degrees: RangeInclusive<usize>,
        moduli: impl Iterator<Item = u32>,
    ) -> Result<Vec<Hypothesis>, IdentifyError> {
        let degree = self.field.map(|field| {
            let own = BinaryField::new(field.max(1).ilog2() as usize);
            let own = own
                .filter(|own| own.polynomials().iter().any(|&(polynomial, _)| polynomial == field));
            own.map(|own| own.degree).ok_or(IdentifyError::Field { field })
        });
        let most = if self.is_quick { QUICK_DEGREE } else { MAX_DEGREE };
        let degrees = match degree.transpose()?.or(self.bits) {
            Some(only) => only..=only,
            None => *degrees.start()..=most.min(*degrees.end()),
        };
        let moduli = match (self.modulus, self.bits) {
            (Some(only), _) => Vec::from([only]),
            (_, Some(bits)) => Vec::from_iter((1..32).contains(&bits).then(|| 1 << bits)),
            _ => moduli.collect(),
        };
        let mut all = Vec::new();
        for modulus in moduli.into_iter().filter(|_| self.family != Some(Family::ReedSolomon)) {
            all.push(Hypothesis::Ring(
                PrimePower::new(modulus).ok_or(IdentifyError::Modulus { modulus })?,
            ));
        }
        let degrees = degrees.filter(|degree| {
            (2..=MAX_DEGREE).contains(degree) && self.family != Some(Family::Cyclic)
        });
        all.extend(degrees.map(|degree| Hypothesis::Field { degree }));
        Ok(all)
    }

    fn run(
        &self,
        hypotheses: &[Hypothesis],
        read: impl Fn(Hypothesis) -> Words,
    ) -> Result<Found, IdentifyError> {
        let mut best: (f64, Result<Found, _>) = (0.0, Err(IdentifyError::NothingFits));
        for (index, &hypothesis) in hypotheses.iter().enumerate() {
            // One or two checks may be the shadow of a code with other symbols.
            let is_settled = best.1.as_ref().is_ok_and(|found: &Found| found.code.checks() > 2);
            if is_settled
                && matches!(hypothesis, Hypothesis::Field { degree } if degree > QUICK_DEGREE)
            {
                break;
            }
            let mut is_stopped = false;
            let goes_on = &mut |done: f64| {
                let done = (index as f64 + done) / hypotheses.len() as f64;
                is_stopped |= self.progress.is_some_and(|progress| !progress(done));
                !is_stopped
            };
            let words = read(hypothesis);
            let guesses = self.guesses(hypothesis, &words, goes_on);
            if is_stopped {
                return Err(IdentifyError::Stopped);
            }
            if let Some(&Guess { evidence, .. }) =
                guesses.first().filter(|own| own.evidence > best.0)
            {
                match confirm(guesses, &words) {
                    Err(IdentifyError::NothingFits) => {}
                    result => best = (evidence, result),
                }
            }
        }
        best.1.map(Found::with_catalogue)
    }

    fn guesses(
        &self,
        hypothesis: Hypothesis,
        words: &Words,
        goes_on: &mut dyn FnMut(f64) -> bool,
    ) -> Vec<Guess> {
        match hypothesis {
            _ if !(2..=MAX_LENGTH).contains(&words.length()) => Vec::new(),
            Hypothesis::Ring(ring) => cyclic::guesses(ring, words, goes_on),
            Hypothesis::Field { degree } => {
                let field =
                    (words.length() < 1 << degree).then(|| BinaryField::new(degree)).flatten();
                Vec::from_iter(
                    field.and_then(|field| reed_solomon::guess(&field, self.field, words, goes_on)),
                )
            }
        }
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search").field("family", &self.family).finish_non_exhaustive()
    }
}
