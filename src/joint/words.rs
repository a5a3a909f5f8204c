//! A decoder of plain words of any ring, as joint decoding and shards use it.

use alloc::vec::Vec;

use crate::api::Correction;
use crate::engine::word::error::InputError;
use crate::engine::word::outcome::Outcome;

/// Takes the index of a word, one of its changes, and whether that is at an erasure.
pub type Observer<'a> = &'a mut dyn FnMut(usize, Correction<'_>, bool);

#[derive(Clone, Copy, Debug)]
pub struct WordSizes {
    pub length: usize,
    pub checks: usize,
    pub symbol_bytes: usize,
    /// The cap on the errors of a word.
    pub max_errors: usize,
}

impl WordSizes {
    pub fn word_bytes(&self) -> usize {
        self.length * self.symbol_bytes
    }
}

pub trait Words {
    fn sizes(&self) -> WordSizes;

    /// Corrects words that all have the same erasures.
    fn decode(
        &mut self,
        words: &mut [u8],
        erasures: &[usize],
        outcomes: &mut [Outcome],
        observer: Option<Observer<'_>>,
    ) -> Result<(), InputError>;

    /// The erasures and at most `most` other positions, outside which some words agree with codewords, if the words
    /// determine them. Every symbol is in the alphabet.
    fn locate(&mut self, words: &[u8], erasures: &[usize], most: usize) -> Option<Vec<usize>>;
}
