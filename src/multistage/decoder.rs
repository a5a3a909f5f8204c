//! The multistage decoder that users hold.

use core::fmt;

use super::demodulator::{Demodulator, MAX_ORDER, Modulation};
use super::error::MultistageError;
use super::stages::{Group, Stages};
use crate::api::memory::Memory;
use crate::api::symbol::{check_length, check_symbols, count_words};
use crate::api::{Code, Decoder, SetupError, Symbol};
use crate::engine::code::shape;
use crate::engine::word::outcome::{Outcome, Tally};

use crate::soft::Strategy;

/// Turns samples into codewords, without allocating.
///
/// It returns the codeword that was sent if each layer i has at most r_i / 2 symbols whose nearest point,
/// among those that agree with the sent one modulo p^i, has another digit i. If a layer fails, the word
/// holds the nearest points of all. The answer is the same for every algorithm, backend and batch size.
///
/// A layer without checks is only decided, so an error in it goes unnoticed. The code need not be graded,
/// but only a graded one gains much.
#[derive(Clone)]
pub struct MultistageDecoder<C: Code> {
    decoder: Decoder<C>,
    /// For one word and for a batch.
    stages: [Stages; 2],
}

impl<C: Code> MultistageDecoder<C> {
    /// Decodes the hard decisions of each layer with the algorithm, the backend and the cap on errors of
    /// this decoder. Its metric plays no part.
    ///
    /// # Errors
    ///
    /// The ring must be a Galois ring, and the scratch space within its limit.
    pub fn new(decoder: Decoder<C>, modulation: Modulation) -> Result<Self, MultistageError> {
        let code = shape(&decoder.code);
        let local = code.part(0).local;
        let order = local.characteristic().get();
        if code.plan.components != 1
            || code.plan.parts[0].listed
            || !local.is_galois()
            || order > MAX_ORDER.into()
            || code.plan.symbols.is_wide()
        {
            return Err(MultistageError::Ring);
        }
        Self::fitted(decoder, Demodulator::new(modulation, order as u32), None)
    }

    /// Decodes each layer with its reliabilities, as a [`SoftDecoder`](crate::soft::SoftDecoder) does.
    ///
    /// # Errors
    ///
    /// The positions of [`Strategy::Chase`] and the scratch space must be within their limits.
    pub fn with_strategy(self, strategy: Strategy) -> Result<Self, MultistageError> {
        if let Some((positions, most)) = strategy.excess_positions(self.code().length()) {
            return Err(MultistageError::ChasePositions { positions, most });
        }
        Self::fitted(self.decoder, self.stages[0].demodulator, Some(strategy))
    }

    fn fitted(
        mut decoder: Decoder<C>,
        demodulator: Demodulator,
        strategy: Option<Strategy>,
    ) -> Result<Self, MultistageError> {
        let engine = &decoder.setup.engine(&decoder.code);
        let stages =
            [false, true].map(|is_batch| Stages::new(engine, demodulator, strategy, is_batch));
        let needed = stages[0].scratch_bytes.max(stages[1].scratch_bytes);
        let limit = C::Memory::LIMIT;
        if needed > limit {
            return Err(SetupError::ScratchTooLarge { needed, limit }.into());
        }
        decoder.memory.reserve(needed);
        Ok(Self { decoder, stages })
    }

    /// The code.
    pub fn code(&self) -> &C {
        &self.decoder.code
    }

    /// The samples that carry this many words.
    pub fn samples(&self, words: usize) -> usize {
        let plan = shape(self.code()).plan;
        let digits = words.saturating_mul(plan.length * plan.symbols.digits);
        digits.div_ceil(self.stages[0].demodulator.digits_per_sample())
    }

    /// Writes the word that some samples carry, each an in-phase part and a quadrature part. Its outcome
    /// counts the symbols that are not the nearest points.
    ///
    /// # Errors
    ///
    /// There must be room for n symbols, and [as many samples](Self::samples) as carry them. Each part
    /// must be a number of at most 10^30.
    pub fn decode<S: Symbol>(
        &mut self,
        samples: &[[f32; 2]],
        word: &mut [S],
    ) -> Result<Outcome, MultistageError> {
        check_symbols(shape(self.code()), "word", word, self.code().length())?;
        let mut outcome = [Outcome::Clean];
        self.decode_batch(samples, word, &mut outcome)?;
        Ok(outcome[0])
    }

    /// Writes words back to back, and the outcome of each. This is faster than a call for each word.
    ///
    /// # Errors
    ///
    /// As for [`decode`](Self::decode), and there must be an outcome for each word. Some of the words
    /// before a bad sample may have been written.
    pub fn decode_batch<S: Symbol>(
        &mut self,
        samples: &[[f32; 2]],
        words: &mut [S],
        outcomes: &mut [Outcome],
    ) -> Result<Tally, MultistageError> {
        let count = count_words(shape(self.code()), words)?;
        check_length("outcomes", outcomes, count)?;
        check_length("samples", samples, self.samples(count))?;
        let engine = &self.decoder.setup.engine(&self.decoder.code);
        let plan = engine.code().plan;
        let stages = &self.stages[usize::from(count > 1)];
        let digits = plan.length * plan.symbols.digits;

        let words = bytemuck::cast_slice_mut(words).chunks_mut(stages.members * plan.word_bytes());
        let groups = words.zip(outcomes.chunks_mut(stages.members));
        self.decoder.memory.lend(stages.scratch_bytes, |mut scratch, _| {
            let mut tally = Tally::default();
            for ((words, outcomes), first) in groups.zip((0..).step_by(stages.members * digits)) {
                stages.run(engine, Group { samples, first, words, outcomes }, scratch.lend())?;
                outcomes.iter().for_each(|&outcome| tally += outcome);
            }
            Ok(tally)
        })
    }
}

impl<C: Code + fmt::Debug> fmt::Debug for MultistageDecoder<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("MultistageDecoder")
            .field("decoder", &self.decoder)
            .field("modulation", &self.stages[0].demodulator.modulation)
            .field("strategy", &self.stages[0].strategy)
            .finish_non_exhaustive()
    }
}
