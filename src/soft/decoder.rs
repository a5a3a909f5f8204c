//! The soft decoder that users hold.

use core::fmt;

use super::error::SoftError;
use super::reliabilities::Reliabilities;
use super::search::{self, Shape, SoftBatch};
use super::strategy::Strategy;
use crate::api::memory::Memory;
use crate::api::symbol::{check_length, check_symbols, count_words};
use crate::api::{Code, Decoder, Report, SetupError, Symbol};
use crate::engine::word::outcome::{Outcome, Tally};
use crate::engine::word::validate;

/// Corrects words with the help of [`Reliabilities`], in place and without allocating.
///
/// It returns the codeword of least cost among those that its trials find, and of equal ones the
/// first. If they find none it fails, and leaves the word as it was. The answer is the same for every
/// algorithm, backend and batch size.
///
/// Reaching further, it detects less than a [`Decoder`] does. Any r erasures of a Reed-Solomon code
/// can be filled, so there [`Strategy::Gmd`] never fails: it is right or it miscorrects.
#[derive(Clone)]
pub struct SoftDecoder<C: Code> {
    decoder: Decoder<C>,
    strategy: Strategy,
    /// The shape of the search and its scratch space, for one word and for a batch.
    needs: [(Shape, usize); 2],
}

impl<C: Code> SoftDecoder<C> {
    /// Runs the trials on this decoder, whose metric and cap on errors apply to each of them.
    ///
    /// # Errors
    ///
    /// The positions of [`Strategy::Chase`] and the scratch space must be within their limits.
    pub fn new(mut decoder: Decoder<C>, strategy: Strategy) -> Result<Self, SoftError> {
        if let Some((positions, most)) = strategy.excess_positions(decoder.code.length()) {
            return Err(SoftError::ChasePositions { positions, most });
        }
        let engine = &decoder.setup.engine(&decoder.code);
        let needs = [1, engine.sizes().batch_slots()]
            .map(|words| Shape::new(engine, strategy, words))
            .map(|shape| (shape, shape.scratch_bytes(engine)));
        let needed = needs[0].1.max(needs[1].1);
        let limit = C::Memory::LIMIT;
        if needed > limit {
            return Err(SetupError::ScratchTooLarge { needed, limit }.into());
        }
        decoder.memory.reserve(needed);
        Ok(Self { decoder, strategy, needs })
    }

    /// The code.
    pub fn code(&self) -> &C {
        &self.decoder.code
    }

    /// Corrects one word. Every symbol that changes counts as an error in the outcome, which is
    /// [`Outcome::Failed`] if no trial finds a codeword.
    ///
    /// # Errors
    ///
    /// The word, its reliabilities and its alternatives must have n symbols each, all in range.
    pub fn decode<S: Symbol>(
        &mut self,
        word: &mut [S],
        reliabilities: Reliabilities<'_, S>,
    ) -> Result<Outcome, SoftError> {
        check_symbols(self.code().tables(), "word", word, self.code().length())?;
        let mut outcome = [Outcome::Clean];
        self.decode_batch(word, reliabilities, &mut outcome)?;
        Ok(outcome[0])
    }

    /// Corrects words that lie back to back, and writes the outcome of each. This is faster than a
    /// call for each word.
    ///
    /// # Errors
    ///
    /// As for [`decode`](Self::decode), and there must be an outcome for each word. All is checked
    /// before any word changes.
    pub fn decode_batch<S: Symbol>(
        &mut self,
        words: &mut [S],
        reliabilities: Reliabilities<'_, S>,
        outcomes: &mut [Outcome],
    ) -> Result<Tally, SoftError> {
        self.decode_batch_reporting(words, reliabilities, outcomes, |_, _| {})
    }

    /// Does the same, and calls `corrected` with the index and the report of each word that changed,
    /// in order.
    ///
    /// # Errors
    ///
    /// As for [`decode_batch`](Self::decode_batch).
    pub fn decode_batch_reporting<S: Symbol>(
        &mut self,
        words: &mut [S],
        reliabilities: Reliabilities<'_, S>,
        outcomes: &mut [Outcome],
        mut corrected: impl FnMut(usize, Report<'_>),
    ) -> Result<Tally, SoftError> {
        let engine = &self.decoder.setup.engine(&self.decoder.code);
        let plan = engine.code().plan;
        let count = count_words(engine.code(), words)?;
        let words = bytemuck::cast_slice_mut(words);
        check_length("outcomes", outcomes, count)?;
        validate::symbols(engine.first.source, engine.cpu, words, plan.length)?;
        reliabilities.check(engine, count)?;
        let Reliabilities { values, alternatives, costs } = reliabilities;
        if self.strategy != Strategy::Gmd && alternatives.is_none() && plan.symbols.max != 1 {
            return Err(SoftError::NoAlternatives);
        }

        let costs = costs
            .map(|costs| move |index, symbol: &[u8]| costs(index, bytemuck::cast_slice(symbol)));
        let batch = SoftBatch {
            words,
            reliabilities: Reliabilities {
                values,
                alternatives: alternatives.map(bytemuck::cast_slice),
                costs: costs.as_ref().map(|costs| costs as _),
            },
            outcomes,
            corrected: &mut corrected,
        };
        let (shape, bytes) = self.needs[usize::from(count > 1)];
        Ok(self.decoder.memory.lend(bytes, |scratch, _| search::run(engine, shape, batch, scratch)))
    }
}

impl<C: Code + fmt::Debug> fmt::Debug for SoftDecoder<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SoftDecoder")
            .field("decoder", &self.decoder)
            .field("strategy", &self.strategy)
            .finish_non_exhaustive()
    }
}
