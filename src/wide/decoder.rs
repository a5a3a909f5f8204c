//! The decoder of a wide code.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::code::WideCode;
use super::solver::{Given, Solve};
use crate::api::symbol::check_length;
use crate::api::{Correction, SetupError};
use crate::engine::word::error::InputError;
use crate::engine::word::outcome::{Outcome, Tally};
use crate::joint::{Change, Group, Observer, WordSizes, Words};
use crate::simd::{Backend, Cpu};

/// Corrects the words of a [`WideCode`] in place. It allocates only while its buffers grow.
pub struct WideDecoder {
    code: WideCode,
    solver: Box<dyn Solve>,
    cpu: Option<Cpu>,
    max_errors: usize,
    /// 0 to n - 1.
    positions: Vec<usize>,
    /// Room for a right symbol and an error value, and for the order of the errata.
    symbols: Vec<u8>,
    order: Vec<usize>,
}

impl WideCode {
    /// A decoder on the fastest backend of this CPU.
    pub fn decoder(&self) -> WideDecoder {
        WideDecoder::new(self, Cpu::best(), usize::MAX)
    }
}

impl WideDecoder {
    fn new(code: &WideCode, cpu: Option<Cpu>, max_errors: usize) -> Self {
        let positions = (0..code.length()).collect();
        Self {
            code: code.clone(),
            solver: code.solver(cpu),
            cpu,
            max_errors,
            positions,
            symbols: vec![0; 2 * code.symbol_bytes()],
            order: Vec::new(),
        }
    }

    /// Chooses the backend.
    ///
    /// # Errors
    ///
    /// This CPU must have its instructions.
    pub fn with_backend(self, backend: Backend) -> Result<Self, SetupError> {
        Ok(Self::new(
            &self.code,
            Cpu::of(backend).ok_or(SetupError::BackendUnavailable(backend))?,
            self.max_errors,
        ))
    }

    /// Fails a word that has more errors than this outside its erasures.
    #[must_use]
    pub fn with_max_errors(self, max_errors: usize) -> Self {
        Self { max_errors, ..self }
    }

    /// The code.
    pub fn code(&self) -> &WideCode {
        &self.code
    }

    /// Corrects words that lie back to back, and writes the outcome of each. There is a list of erased positions for
    /// each word, or for none.
    ///
    /// # Errors
    ///
    /// There must be an outcome for each word. After a symbol outside the alphabet or a bad erasure, the words before it
    /// are decoded and have their outcomes, and the rest are left alone.
    pub fn decode(
        &mut self,
        words: &mut [u8],
        erasures: &[&[usize]],
        outcomes: &mut [Outcome],
    ) -> Result<Tally, InputError> {
        self.run(words, erasures, outcomes, None)
    }

    /// Does the same, and calls `changed` for each symbol that changed, in order: with the index of its word, the change,
    /// and whether it was erased. An erased symbol that was out of range counts as a received 0.
    ///
    /// # Errors
    ///
    /// As for [`decode`](Self::decode).
    pub fn decode_reporting(
        &mut self,
        words: &mut [u8],
        erasures: &[&[usize]],
        outcomes: &mut [Outcome],
        mut changed: impl FnMut(usize, Correction<'_>, bool),
    ) -> Result<Tally, InputError> {
        self.run(words, erasures, outcomes, Some(&mut changed))
    }

    /// Does the same, but if a word fails, decodes them all [together](crate::frames::FrameDecoder::decode_jointly).
    ///
    /// # Errors
    ///
    /// As for [`decode`](Self::decode).
    pub fn decode_jointly(
        &mut self,
        words: &mut [u8],
        erasures: &[&[usize]],
        outcomes: &mut [Outcome],
        mut changed: impl FnMut(usize, Correction<'_>, bool),
    ) -> Result<Tally, InputError> {
        let received = words.to_vec();
        let mut changes = Vec::new();
        let result = self.decode_reporting(words, erasures, outcomes, |word, own, is_erased| {
            changes.push(Change::new(word, own, is_erased))
        });
        let group =
            Group { received: &received, sent: 0..self.code.length(), punctured: 0..0, erasures };
        if let Some((corrected, own)) = result.ok().and_then(|_| group.rescue(self, outcomes)) {
            words.copy_from_slice(&corrected);
            changes = own;
        }
        changes.iter().for_each(|own| changed(own.word, own.correction(), own.is_erased));
        result.map(|_| Tally::of(outcomes))
    }

    fn run(
        &mut self,
        words: &mut [u8],
        erasures: &[&[usize]],
        outcomes: &mut [Outcome],
        mut observer: Option<Observer<'_>>,
    ) -> Result<Tally, InputError> {
        let length = self.code.length();
        let size = self.code.symbol_bytes();
        check_length("outcomes", outcomes, self.code.count(words, length)?)?;
        if !erasures.is_empty() {
            check_length("erasures", erasures, outcomes.len())?;
        }
        for (word, (symbols, outcome)) in
            words.chunks_exact_mut(length * size).zip(&mut *outcomes).enumerate()
        {
            let erasures = erasures.get(word).copied().unwrap_or_default();
            for (index, &position) in erasures.iter().enumerate() {
                (position < length).then_some(()).ok_or(InputError::ErasureOutOfRange {
                    word,
                    position,
                    length,
                })?;
                (!erasures[..index].contains(&position))
                    .then_some(())
                    .ok_or(InputError::DuplicateErasure { word, position })?;
            }
            let given = Given {
                symbols,
                positions: &self.positions,
                erasures,
                max_errors: self.max_errors,
                is_for_secret: false,
            };
            let Some(errors) = self
                .solver
                .solve(given)
                .map_err(|position| InputError::WideSymbol { word, position })?
            else {
                *outcome = Outcome::Failed;
                continue;
            };
            let errata = self.solver.errata();
            self.order.clear();
            self.order.extend(0..errata.len());
            self.order.sort_unstable_by_key(|&index| errata[index]);
            let (right, difference) = self.symbols.split_at_mut(size);
            let mut changed = 0;
            for &index in &self.order {
                let position = errata[index];
                let own = &mut symbols[position * size..][..size];
                self.solver.correction(index, right, difference);
                if own != right {
                    own.copy_from_slice(right);
                    changed += 1;
                    let change = Correction::new(position, difference, size.min(8));
                    observer
                        .iter_mut()
                        .for_each(|observe| observe(word, change, erasures.contains(&position)));
                }
            }
            *outcome = if changed == 0 {
                Outcome::Clean
            } else {
                Outcome::Corrected { errors: errors as u16, erasures: (changed - errors) as u16 }
            };
        }
        Ok(Tally::of(outcomes))
    }

    /// Writes the secret of the shares at some positions, and returns those that are wrong or absent.
    #[inline]
    pub(crate) fn recover(
        &mut self,
        shares: &[u8],
        positions: &[usize],
        absent: &[usize],
        max_errors: usize,
        secret: &mut [u8],
    ) -> Result<Option<&[usize]>, usize> {
        let max_errors = max_errors.min(self.max_errors);
        Ok(self
            .solver
            .solve(Given {
                symbols: shares,
                positions,
                erasures: absent,
                max_errors,
                is_for_secret: true,
            })?
            .map(|_| {
                self.solver.secret(secret);
                self.solver.errata()
            }))
    }
}

impl Words for WideDecoder {
    fn sizes(&self) -> WordSizes {
        let code = &self.code;
        WordSizes {
            length: code.length(),
            checks: code.checks(),
            symbol_bytes: code.symbol_bytes(),
            max_errors: self.max_errors,
        }
    }

    fn decode(
        &mut self,
        words: &mut [u8],
        erasures: &[usize],
        outcomes: &mut [Outcome],
        observer: Option<Observer<'_>>,
    ) -> Result<(), InputError> {
        self.run(words, &vec![erasures; outcomes.len()], outcomes, observer).map(drop)
    }

    fn locate(&mut self, words: &[u8], erasures: &[usize], most: usize) -> Option<Vec<usize>> {
        self.solver.locate(words, erasures, most)
    }
}

impl Clone for WideDecoder {
    fn clone(&self) -> Self {
        Self::new(&self.code, self.cpu, self.max_errors)
    }
}

impl fmt::Debug for WideDecoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WideDecoder").field("code", &self.code).finish_non_exhaustive()
    }
}
