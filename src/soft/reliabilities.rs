//! What a demodulator knows beyond its decisions.

use core::fmt;

use super::error::SoftError;
use crate::api::Symbol;
use crate::api::symbol::{check_length, check_symbols};
use crate::engine::code::Source;
use crate::engine::decoders::engine::Engine;
use crate::engine::word::validate;

/// The cost of a symbol at an index of the batch.
pub(super) type Costs<'a, S> = &'a dyn Fn(usize, &[S]) -> f32;

/// How sure a demodulator is of each symbol of a word, or of words that lie back to back.
///
/// A reliability is a number from 0, for a guess, up to infinity. The best one is the logarithm of
/// the likelihood of the decision over that of the second choice. Multiplying all of a word's by one
/// factor changes nothing, so the noise level need not be known.
#[derive(Clone, Copy)]
pub struct Reliabilities<'a, S> {
    pub(super) values: &'a [f32],
    pub(super) alternatives: Option<&'a [S]>,
    pub(super) costs: Option<Costs<'a, S>>,
}

impl<'a, S: Symbol> Reliabilities<'a, S> {
    /// One reliability for each symbol.
    pub const fn new(values: &'a [f32]) -> Self {
        Self { values, alternatives: None, costs: None }
    }

    /// Adds the second choice for each symbol, laid out as the words are. Chase decoding tries them,
    /// and needs them unless the code is binary.
    #[must_use]
    pub const fn with_alternatives(self, alternatives: &'a [S]) -> Self {
        Self { alternatives: Some(alternatives), ..self }
    }

    /// Prices a change by the symbol that it leads to, so that codewords are compared by their true
    /// likelihoods. Without this a third choice costs no more than the second.
    ///
    /// `costs` gets the index of a symbol, counted through all the words, and the integers of another
    /// symbol. It returns the logarithm of the likelihood of the decision over that of this symbol,
    /// on the scale of the reliabilities. The decoder takes the [larger](f32::max) of that and the
    /// reliability.
    #[must_use]
    pub const fn with_costs(self, costs: &'a dyn Fn(usize, &[S]) -> f32) -> Self {
        Self { costs: Some(costs), ..self }
    }

    /// Checks that these belong to this many words.
    pub(super) fn check(
        &self,
        engine: &Engine<'_, impl Source>,
        words: usize,
    ) -> Result<(), SoftError> {
        let code = engine.code();
        let length = engine.code().plan.length;
        check_length("reliabilities", self.values, words * length)?;
        // A pass with no early exit runs on vectors.
        let is_valid = |value: f32| value >= 0.0;
        if !self.values.iter().fold(true, |all, &value| all & is_valid(value)) {
            let index = self.values.iter().take_while(|&&value| is_valid(value)).count();
            let word = index / length;
            let position = index % length;
            let value = self.values[index];
            return Err(SoftError::Reliability { word, position, value });
        }
        let Some(alternatives) = self.alternatives else { return Ok(()) };
        check_symbols(code, "alternatives", alternatives, words * length)?;
        validate::symbols(
            engine.first.source,
            engine.cpu,
            bytemuck::cast_slice(alternatives),
            length,
        )
        .map_err(SoftError::Alternative)
    }
}

impl<S: fmt::Debug> fmt::Debug for Reliabilities<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reliabilities")
            .field("values", &self.values)
            .field("alternatives", &self.alternatives)
            .finish_non_exhaustive()
    }
}

/// One word and its reliabilities, with symbols as bytes.
#[derive(Clone, Copy)]
pub(super) struct SoftWord<'a> {
    pub symbols: &'a [u8],
    /// The index in the batch of its first symbol.
    pub first: usize,
    /// The bytes in a symbol.
    pub size: usize,
    /// Those of the whole batch.
    pub batch: Reliabilities<'a, u8>,
}

impl<'a> SoftWord<'a> {
    pub fn symbol(&self, position: usize) -> &'a [u8] {
        &self.symbols[position * self.size..][..self.size]
    }

    pub fn reliability(&self, position: usize) -> f32 {
        self.batch.values[self.first + position]
    }

    /// The second choice at a position. Where none were given, the code is binary.
    pub fn alternative(&self, position: usize) -> &'a [u8] {
        match self.batch.alternatives {
            Some(all) => &all[(self.first + position) * self.size..][..self.size],
            None if self.symbols[position] == 0 => &[1],
            None => &[0],
        }
    }

    /// The cost of changing a position to this symbol, which is never below its reliability.
    pub fn cost(&self, position: usize, symbol: &[u8]) -> f32 {
        let least = self.reliability(position);
        self.batch.costs.map_or(least, |costs| least.max(costs(self.first + position, symbol)))
    }

    /// Fills `weakest` with the least reliable positions, the very least first. Of two that are
    /// equally reliable the earlier comes first. `keys` has room for a whole word.
    pub fn rank(&self, weakest: &mut [usize], keys: &mut [u64]) {
        // The bits of floats from +0 up are in the order of their values.
        for ((key, value), position) in
            keys.iter_mut().zip(&self.batch.values[self.first..]).zip(0..)
        {
            *key = u64::from(value.abs().to_bits()) << 32 | position;
        }
        keys.select_nth_unstable(weakest.len() - 1).0.sort_unstable();
        weakest.iter_mut().zip(keys).for_each(|(position, key)| *position = *key as u32 as usize);
    }
}
