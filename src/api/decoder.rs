//! The decoder that users hold.

use core::fmt;

use super::code::default_settings;
use super::memory::Memory;
use super::symbol::{Symbol, check_length, check_symbols, count_words};
use super::{Algorithm, Code, Metric, Report, SetupError};
use crate::decode::{
    Batch, DecodeError, Engine, InputError, Method, Observer, Outcome, Reach, Settings,
    SyndromeVisitor, Tally,
};
use crate::simd::{Backend, Cpu};
use crate::stages::errata::Errata;

/// Corrects the words of one code, in place and without allocating.
///
/// Given a word with e erasures, it returns the codeword that differs from it in v other positions
/// with 2 v + e <= r, if there is one; there is at most one. Otherwise it fails and leaves the word as
/// it was. So the answer is the same for every [`Algorithm`], [`Backend`] and batch size.
///
/// A word with more errors than that may lie within the radius of another codeword, and is then
/// changed into it. [`with_max_errors`](Self::with_max_errors) makes this rarer.
///
/// ```
/// use ringfec::{Bch, Code, DecodeError, rings::Gr4_4};
///
/// let code = Bch::<Gr4_4, 15, 4>::new();
/// let mut codeword = [0u8; 15];
/// code.encoder().encode(&[3, 1, 0, 2, 2, 1, 3], &mut codeword)?;
///
/// let mut word = codeword;
/// word[2] = (word[2] + 2) % 4;
/// word[9] = (word[9] + 1) % 4;
/// let mut decoder = code.decoder();
/// let report = decoder.decode(&mut word)?;
/// assert!(report.errors().map(|error| (error.position(), error.value())).eq([(2, 2), (9, 1)]));
/// assert_eq!(word, codeword);
///
/// word[..4].fill(0);
/// decoder.decode_with_erasures(&mut word, &[0, 1, 2, 3])?;
/// assert_eq!(word, codeword);
/// # Ok::<(), DecodeError>(())
/// ```
#[derive(Clone)]
pub struct Decoder<C: Code> {
    pub(crate) code: C,
    pub(crate) settings: Settings,
    needs: Needs,
    pub(crate) memory: C::Memory,
}

/// The scratch space of each kind of call.
#[derive(Clone, Copy, Default)]
struct Needs {
    word: usize,
    slots: usize,
    batch: usize,
    each_layer: usize,
}

impl<C: Code> Decoder<C> {
    pub(super) fn new(code: C) -> Self {
        let memory = C::Memory::new(code.tables());
        let mut decoder =
            Self { code, settings: default_settings::<C>(), needs: Needs::default(), memory };
        decoder.measure();
        decoder.reserve();
        decoder
    }

    /// Chooses the algorithm.
    ///
    /// # Errors
    ///
    /// The transform must apply to the code, and the scratch space must be within its limit.
    pub fn with_algorithm(mut self, algorithm: Algorithm) -> Result<Self, SetupError> {
        self.settings.method = match algorithm {
            Algorithm::Auto => Method::Fastest,
            Algorithm::Layered => Method::Layered,
            Algorithm::BerlekampMassey => Method::BerlekampMassey,
            Algorithm::Transform
                if self.code.tables().parts().all(|part| part.plan.period.is_some()) =>
            {
                Method::Transform
            }
            Algorithm::Transform => return Err(SetupError::NoTransform),
        };
        self.refit()
    }

    /// Chooses the backend.
    ///
    /// # Errors
    ///
    /// This CPU must have its instructions.
    pub fn with_backend(mut self, backend: Backend) -> Result<Self, SetupError> {
        self.settings.cpu = Cpu::new(backend).ok_or(SetupError::BackendUnavailable(backend))?;
        Ok(self)
    }

    /// Chooses the metric.
    ///
    /// # Errors
    ///
    /// The scratch space must be within its limit.
    pub fn with_metric(mut self, metric: Metric) -> Result<Self, SetupError> {
        self.settings.reach = match metric {
            Metric::Hamming => Reach::Hamming,
            Metric::Lee => Reach::Lee,
        };
        self.refit()
    }

    /// Makes a word fail if it needs more than this many corrections outside its erasures, or in the
    /// Lee metric corrections of more than this weight. With 0 the decoder only detects errors.
    #[must_use]
    pub fn with_max_errors(mut self, max_errors: usize) -> Self {
        self.settings.max_errors = max_errors;
        self
    }

    /// The code.
    pub fn code(&self) -> &C {
        &self.code
    }

    /// The backend in use, which is never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        self.settings.cpu.backend()
    }

    /// The bytes of scratch space that a call on one word uses: stack for a static code, and for a
    /// run-time code heap that the decoder already holds.
    pub fn word_scratch_bytes(&self) -> usize {
        self.needs.word
    }

    /// The bytes of scratch space that a call on a batch uses, however long the batch is.
    pub fn batch_scratch_bytes(&self) -> usize {
        self.needs.batch
    }

    /// Corrects one word.
    ///
    /// # Errors
    ///
    /// The word is left as it was if it is uncorrectable, has the wrong length, or has a symbol
    /// outside the alphabet.
    #[inline]
    pub fn decode<S: Symbol>(&mut self, word: &mut [S]) -> Result<Report<'_>, DecodeError> {
        self.decode_with_erasures(word, &[])
    }

    /// Corrects one word in which the symbols at some positions, given in any order, are unknown.
    /// They may hold any symbols of the alphabet.
    ///
    /// # Errors
    ///
    /// As for [`decode`](Self::decode). The positions must be distinct and within the word.
    #[inline]
    pub fn decode_with_erasures<S: Symbol>(
        &mut self,
        word: &mut [S],
        erasures: &[usize],
    ) -> Result<Report<'_>, DecodeError> {
        let code = self.code.tables();
        check_symbols(code, "word", word, code.plan.length)?;
        let engine = Engine { code, settings: &self.settings };
        let word = bytemuck::cast_slice_mut(word);
        let list = engine.error_list().filter(|_| erasures.is_empty());
        let erased = match list
            .and_then(|list| list.decode_word(word, &mut self.memory.kept().errata(code)))
        {
            Some(true) => 0,
            Some(false) => return Err(DecodeError::Uncorrectable),
            None => self.memory.lend(self.needs.word, |scratch, kept| {
                engine.decode_word(word, erasures, &mut kept.errata(code), scratch)
            })?,
        };
        Ok(Report(self.memory.kept().errata(code).into_only(erased)))
    }

    /// Corrects words that lie back to back, and writes the outcome of each. This is several times
    /// faster than a call for each word.
    ///
    /// # Errors
    ///
    /// There must be an outcome for each word. If a word has a symbol outside the alphabet, the
    /// words before it are decoded and have their outcomes, and the rest are left alone.
    pub fn decode_batch<S: Symbol>(
        &mut self,
        words: &mut [S],
        outcomes: &mut [Outcome],
    ) -> Result<Tally, InputError> {
        self.run_batch(words, &[[]; 0], outcomes, None)
    }

    /// Corrects a batch with a list of erasures for each word, or with none if `erasures` is empty.
    ///
    /// # Errors
    ///
    /// As for [`decode_batch`](Self::decode_batch). A bad list stops the batch as a bad symbol does.
    pub fn decode_batch_with_erasures<S: Symbol>(
        &mut self,
        words: &mut [S],
        erasures: &[impl AsRef<[usize]>],
        outcomes: &mut [Outcome],
    ) -> Result<Tally, InputError> {
        self.run_batch(words, erasures, outcomes, None)
    }

    /// Does the same, and calls `corrected` with the index and the report of each word that changed,
    /// in order.
    ///
    /// # Errors
    ///
    /// As for [`decode_batch_with_erasures`](Self::decode_batch_with_erasures).
    pub fn decode_batch_reporting<S: Symbol>(
        &mut self,
        words: &mut [S],
        erasures: &[impl AsRef<[usize]>],
        outcomes: &mut [Outcome],
        mut corrected: impl FnMut(usize, Report<'_>),
    ) -> Result<Tally, InputError> {
        self.run_batch(
            words,
            erasures,
            outcomes,
            Some(&mut |index, errata| corrected(index, Report(errata))),
        )
    }

    /// Corrects up to (r - e) / 2 errors in each layer of each component of the ring, and returns
    /// what `read` makes of the report.
    ///
    /// Over Z4, for one, that is t odd errors, and t more in the twos that are left. It reaches past
    /// t symbols in all, so a word beyond the radius is miscorrected more often than by
    /// [`decode`](Self::decode). It always runs the layered algorithm, in the Hamming metric.
    ///
    /// # Errors
    ///
    /// As for [`decode_with_erasures`](Self::decode_with_erasures).
    pub fn decode_each_layer<S: Symbol, T>(
        &mut self,
        word: &mut [S],
        erasures: &[usize],
        read: impl FnOnce(Report<'_>) -> T,
    ) -> Result<T, DecodeError> {
        let code = self.code.tables();
        let settings = self.settings.for_each_layer();
        check_symbols(code, "word", word, code.plan.length)?;
        let engine = Engine { code, settings: &settings };
        let word = bytemuck::cast_slice_mut(word);
        self.memory.lend(self.needs.each_layer, |mut scratch, _| {
            let mut errata = Errata::new(code, 1, engine.capacity(), &mut scratch);
            let erased = engine.decode_word(word, erasures, &mut errata, scratch)?;
            Ok(read(Report(errata.of(0, erased))))
        })
    }

    /// Computes a word's syndromes on vectors, and returns whether all are zero.
    ///
    /// `visit` gets the index of a local component of the ring, an index l, and the digits of S_l in
    /// that component, written as an element of the extension ring.
    ///
    /// # Errors
    ///
    /// The word must have the right length, and symbols of the alphabet.
    pub fn syndromes<S: Symbol>(
        &mut self,
        word: &[S],
        mut visit: impl FnMut(usize, usize, &[u64]),
    ) -> Result<bool, InputError> {
        self.screen(word, Some(&mut visit))
    }

    /// Whether a word is a codeword.
    ///
    /// # Errors
    ///
    /// As for [`syndromes`](Self::syndromes).
    pub fn is_codeword<S: Symbol>(&mut self, word: &[S]) -> Result<bool, InputError> {
        self.screen(word, None)
    }

    pub(crate) fn cpu(&self) -> Cpu {
        self.settings.cpu
    }

    fn screen<S: Symbol>(
        &mut self,
        word: &[S],
        visit: Option<SyndromeVisitor<'_>>,
    ) -> Result<bool, InputError> {
        let engine = Engine { code: self.code.tables(), settings: &self.settings };
        check_symbols(engine.code, "word", word, engine.code.plan.length)?;
        let bytes = engine.inspection_bytes(visit.is_some());
        self.memory
            .lend(bytes, |scratch, _| engine.inspect(bytemuck::cast_slice(word), visit, scratch))
    }

    /// Checks that there is an outcome for each word, and a list of erasures for each or for none.
    pub(super) fn check_batch<S: Symbol, List>(
        &self,
        words: &[S],
        erasures: &[List],
        outcomes: &[Outcome],
    ) -> Result<(), InputError> {
        let count = count_words(self.code.tables(), words)?;
        check_length("outcomes", outcomes, count)?;
        if erasures.is_empty() { Ok(()) } else { check_length("erasures", erasures, count) }
    }

    fn run_batch<S: Symbol>(
        &mut self,
        words: &mut [S],
        erasures: &[impl AsRef<[usize]>],
        outcomes: &mut [Outcome],
        observer: Option<Observer<'_>>,
    ) -> Result<Tally, InputError> {
        self.check_batch(words, erasures, outcomes)?;
        let engine = Engine { code: self.code.tables(), settings: &self.settings };
        let batch = Batch {
            words: bytemuck::cast_slice_mut(words),
            erasures: if erasures.is_empty() { None } else { Some(&erasures) },
            outcomes,
            observer: observer.map(|observer| observer as _),
        };
        let slots = self.needs.slots;
        self.memory.lend(self.needs.batch, |scratch, _| engine.decode_batch(batch, slots, scratch))
    }

    fn measure(&mut self) {
        let code = self.code.tables();
        let each_layer = self.settings.for_each_layer();
        let engine = Engine { code, settings: &self.settings };
        let slots = engine.batch_slots();
        self.needs = Needs {
            word: engine.word_bytes(),
            slots,
            batch: engine.batch_bytes(slots),
            each_layer: Engine { code, settings: &each_layer }.batch_bytes(1),
        };
    }

    fn reserve(&mut self) {
        let inspection =
            Engine { code: self.code.tables(), settings: &self.settings }.inspection_bytes(true);
        self.memory.reserve(
            self.needs.word.max(self.needs.batch).max(self.needs.each_layer).max(inspection),
        );
    }

    /// Makes ready for another algorithm or metric.
    fn refit(mut self) -> Result<Self, SetupError> {
        self.settings = self.settings.unrestricted();
        let limit = C::Memory::LIMIT.max(self.needs.batch);
        self.measure();
        if self.needs.batch > limit {
            return Err(SetupError::ScratchTooLarge { needed: self.needs.batch, limit });
        }
        self.reserve();
        Ok(self)
    }
}

impl<C: Code + fmt::Debug> fmt::Debug for Decoder<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder")
            .field("code", &self.code)
            .field("backend", &self.backend())
            .finish_non_exhaustive()
    }
}
