//! The methods of a [`Decoder`].

use core::fmt;

use super::code::{Code, Decoder, Needs};
use super::memory::{Memory, Need};
use super::options::{Algorithm, Metric, SetupError};
use super::report::Report;
use super::setup::Setup;
use super::symbol::{Symbol, check_length, check_symbols, count_words};
use crate::engine::code::shape;
use crate::engine::decoders::batch::{Batch, Corrector, Observer};
use crate::engine::decoders::divided::Dividends;
use crate::engine::decoders::names::Kernels;
use crate::engine::decoders::sizes::Sizes;
use crate::engine::scalar::division::Received;
use crate::engine::settings::{Reach, Settings};
use crate::engine::word::errata::Errata;
use crate::engine::word::error::{DecodeError, InputError};
use crate::engine::word::outcome::{Outcome, Tally};
use crate::simd::{Backend, Cpu};

const fn needs_of(sizes: Sizes<'_>) -> Needs {
    let slots = sizes.batch_slots();
    Needs { word: Need::new(sizes.word_bytes()), batch: Need::new(sizes.batch_bytes(slots)), slots }
}

impl<C: Code> Decoder<C> {
    /// What a static code needs with its default settings.
    pub(super) const KNOWN_NEEDS: Option<Needs> = match C::KNOWN {
        Some(code) => Some(needs_of(Sizes { code, settings: Settings::new(C::METHOD) })),
        None => None,
    };

    #[inline(always)]
    pub(super) fn with_defaults(code: C) -> Self {
        let setup = Setup::new();
        if let Some(needs) = Self::KNOWN_NEEDS {
            return Self { memory: C::Memory::new(shape(&code)), code, setup, needs };
        }
        let needs = needs_of(setup.engine(&code).sizes());
        let mut decoder = Self { memory: C::Memory::new(shape(&code)), code, setup, needs };
        decoder.reserve();
        decoder
    }

    /// Chooses the algorithm. A program that calls this links all of them, unlike one that
    /// [names one in the type](crate::algorithms).
    ///
    /// # Errors
    ///
    /// The algorithm must apply to the code, and the scratch space must be within its limit.
    pub fn with_algorithm(self, algorithm: Algorithm) -> Result<Self, SetupError> {
        if algorithm != Algorithm::Auto && shape(&self.code).plan.parts[0].listed {
            return Err(SetupError::NoLocators);
        }
        if algorithm == Algorithm::Transform && !shape(&self.code).plan.has_transform() {
            return Err(SetupError::NoTransform);
        }
        let settings = Settings { method: algorithm.method(), ..self.setup.settings };
        self.refit(settings)
    }

    /// Chooses the backend.
    ///
    /// # Errors
    ///
    /// This CPU must have its instructions.
    pub fn with_backend(mut self, backend: Backend) -> Result<Self, SetupError> {
        self.setup.choose(backend).map(|()| self)
    }

    /// Chooses the metric.
    ///
    /// # Errors
    ///
    /// The scratch space must be within its limit.
    pub fn with_metric(self, metric: Metric) -> Result<Self, SetupError> {
        let reach = match metric {
            Metric::Hamming => Reach::Hamming,
            Metric::Lee => Reach::Lee,
        };
        let settings = Settings { reach, ..self.setup.settings };
        self.refit(settings)
    }

    /// Makes a word fail if it needs more than this many corrections outside its erasures, or in the
    /// Lee metric corrections of more than this weight. With 0 the decoder only detects errors.
    #[must_use]
    pub const fn with_max_errors(mut self, max_errors: usize) -> Self {
        self.setup.settings.max_errors = max_errors;
        self
    }

    /// The code.
    pub fn code(&self) -> &C {
        &self.code
    }

    /// The backend in use, which is never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        self.setup.cpu().map_or(Backend::Portable, Cpu::backend)
    }

    /// The kernels that this decoder takes, for each local component of the ring.
    pub fn kernels(&self) -> impl Iterator<Item = Kernels> {
        let engine = self.setup.engine(&self.code);
        engine.code().parts().map(move |part| engine.kernels(&part))
    }

    /// The bytes of scratch space that a call on one word uses: stack for a static code, and for a
    /// run-time code heap that the decoder already holds.
    pub fn word_scratch_bytes(&self) -> usize {
        self.needs.word.bytes
    }

    /// The bytes of scratch space that a call on a batch uses, however long the batch is.
    pub fn batch_scratch_bytes(&self) -> usize {
        self.needs.batch.bytes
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
    /// They may hold anything, also integers outside the alphabet.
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
        let engine = self.setup.engine(&self.code);
        let plan = engine.code().plan;
        check_symbols(engine.code(), "word", word, plan.length)?;
        let word = bytemuck::cast_slice_mut(word);
        let list = engine.error_list().filter(|_| erasures.is_empty());
        let erased = match list
            .and_then(|list| list.decode_word(word, &mut self.memory.kept().errata(plan)))
        {
            Some(solved) => solved.then_some(0),
            None if engine.check_word(word, erasures)? => {
                self.memory.meet(self.needs.word, |scratch, kept| {
                    engine.decode_marked(
                        word,
                        erasures,
                        &mut kept.errata(engine.code().plan),
                        scratch,
                    )
                })
            }
            None => self.memory.meet(self.needs.word, |scratch, kept| {
                engine.decode_word(word, erasures, &mut kept.errata(engine.code().plan), scratch)
            }),
        };
        let erased = erased.ok_or(DecodeError::Uncorrectable)?;
        Ok(Report(self.memory.kept().errata(plan).into_only(erased)))
    }

    /// Finds the corrections of a word as it was sent, which the engine must be able to
    /// [divide](crate::engine::decoders::engine::Engine::divides_packed), and leaves it as it is.
    #[inline(always)]
    pub(crate) fn solve_packed(&mut self, word: &Received<'_>) -> Option<Report<'_>> {
        let engine = self.setup.engine(&self.code);
        let plan = engine.code().plan;
        let remainder = &engine.remainder(word);
        self.memory.kept().errata(plan).start(0, &[]);
        let solved = remainder.is_zero
            || self.memory.meet(self.needs.word, |scratch, kept| {
                engine.solve_remainder(remainder, &mut kept.errata(engine.code().plan), scratch)
            });
        solved.then(|| Report(self.memory.kept().errata(plan).into_only(0)))
    }

    /// The same for a batch.
    pub(crate) fn solve_all_packed(&mut self, words: &mut dyn Dividends) {
        let engine = self.setup.engine(&self.code);

        self.memory.meet(self.needs.batch, |scratch, _| {
            engine.solve_remainders(words, self.needs.slots, scratch)
        });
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
        let engine = self.setup.with(self.setup.settings.for_each_layer()).engine(&self.code);
        let sizes @ Sizes { code, .. } = engine.sizes();
        check_symbols(code, "word", word, code.plan.length)?;
        let word = bytemuck::cast_slice_mut(word);
        let is_marked = engine.check_word(word, erasures)?;
        self.memory.lend(sizes.batch_bytes(1), |mut scratch, _| {
            let mut errata = Errata::new(code.plan, 1, sizes.capacity(), &mut scratch);
            let erased = if is_marked {
                engine.decode_marked(word, erasures, &mut errata, scratch)
            } else {
                engine.decode_word(word, erasures, &mut errata, scratch)
            };
            Ok(read(Report(errata.of(0, erased.ok_or(DecodeError::Uncorrectable)?))))
        })
    }

    /// Computes a word's syndromes, and returns whether all are zero.
    ///
    /// `visit` gets the index of a local component of the ring, an index l, and the digits of S_l in
    /// that component, written as an element of the extension ring. In a graded code they are taken modulo
    /// the power of p to which that check holds.
    ///
    /// # Errors
    ///
    /// The word must have the right length, and symbols of the alphabet.
    pub fn syndromes<S: Symbol>(
        &mut self,
        word: &[S],
        mut visit: impl FnMut(usize, usize, &[u64]),
    ) -> Result<bool, InputError> {
        let engine = self.setup.engine(&self.code);
        check_symbols(engine.code(), "word", word, engine.code().plan.length)?;
        self.memory.lend(engine.sizes().inspection_bytes(true), |mut scratch, _| {
            let is_codeword = engine.inspect(bytemuck::cast_slice(word), scratch.lend())?;
            engine.visit_record(scratch, &mut visit);
            Ok(is_codeword)
        })
    }

    /// Whether a word is a codeword.
    ///
    /// # Errors
    ///
    /// As for [`syndromes`](Self::syndromes).
    pub fn is_codeword<S: Symbol>(&mut self, word: &[S]) -> Result<bool, InputError> {
        let engine = self.setup.engine(&self.code);
        check_symbols(engine.code(), "word", word, engine.code().plan.length)?;
        self.memory
            .meet(self.needs.word, |scratch, _| engine.inspect(bytemuck::cast_slice(word), scratch))
    }

    /// Checks that there is an outcome for each word, and a list of erasures for each or for none.
    pub(super) fn check_batch<S: Symbol, List>(
        &self,
        words: &[S],
        erasures: &[List],
        outcomes: &[Outcome],
    ) -> Result<(), InputError> {
        let count = count_words(shape(&self.code), words)?;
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
        let engine = self.setup.engine(&self.code);
        let lists = |word: usize| erasures[word].as_ref();
        let batch = Batch {
            words: bytemuck::cast_slice_mut(words),
            erasures: if erasures.is_empty() { None } else { Some(&lists) },
            outcomes,
            observer: observer.map(|observer| observer as _),
            corrector: None,
            slots: self.needs.slots,
        };
        self.memory.meet(self.needs.batch, |scratch, _| engine.decode_batch(batch, scratch))
    }

    /// Solves a batch of the right size without erasures, and leaves the corrections to the caller.
    pub(crate) fn solve_batch(
        &mut self,
        words: &mut [u8],
        outcomes: &mut [Outcome],
        corrector: Corrector<'_>,
    ) -> Result<Tally, InputError> {
        let engine = self.setup.engine(&self.code);
        let batch = Batch {
            words,
            erasures: None,
            outcomes,
            observer: None,
            corrector: Some(corrector),
            slots: self.needs.slots,
        };
        self.memory.meet(self.needs.batch, |scratch, _| engine.decode_batch(batch, scratch))
    }

    fn reserve(&mut self) {
        let sizes = self.setup.engine(&self.code).sizes();
        let each_layer =
            Sizes { settings: sizes.settings.for_each_layer(), ..sizes }.batch_bytes(1);
        let usual = self.needs.word.bytes.max(self.needs.batch.bytes);
        self.memory.reserve(usual.max(each_layer).max(sizes.inspection_bytes(true)));
    }

    /// Makes ready for another algorithm or metric.
    fn refit(mut self, settings: Settings) -> Result<Self, SetupError> {
        let limit = C::Memory::LIMIT.max(self.needs.batch.bytes);
        self.setup = self.setup.with(settings);
        self.needs = needs_of(self.setup.engine(&self.code).sizes());
        if self.needs.batch.bytes > limit {
            return Err(SetupError::ScratchTooLarge { needed: self.needs.batch.bytes, limit });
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
