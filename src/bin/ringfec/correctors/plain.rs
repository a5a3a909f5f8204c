//! Copies of whole words in plain form, for the decoders that know no frames.

use std::ops::Range;

use ringfec::{Correction, InputError, Outcome, Report};

use super::job::Parts;
use crate::frames::{Framing, Part, Stop, SymbolAccess};
use crate::report::Reporter;

/// How the words of a batch lie in its frames.
pub struct Unframing<'a> {
    framing: &'a Framing,
    pub words: usize,
    pub word_bytes: usize,
    /// The positions of a word that are sent, and those that are punctured. The rest are shortened.
    pub sent: Range<usize>,
    pub punctured: Range<usize>,
    /// The erased positions of each word, among all n.
    erasures: Vec<Vec<usize>>,
}

impl<'a> Unframing<'a> {
    pub fn of(framing: &'a Framing, received: &mut Parts<'_>) -> Self {
        let length = framing.code.length();
        let shortened = received.first.extent.shortened;
        let count = framing.extent(Part::Whole, shortened).symbols / framing.depth;
        let (sent, punctured) = match framing.code.is_message_first() {
            true => (shortened..shortened + count, shortened + count..length),
            false => {
                (length - shortened - count..length - shortened, 0..length - shortened - count)
            }
        };
        let mut erasures = received.erasures(framing);
        erasures.iter_mut().flatten().for_each(|position| *position += sent.start);
        let word_bytes = length * framing.alphabet.symbol_bytes();
        Self {
            words: received.first.frames * framing.depth,
            framing,
            word_bytes,
            sent,
            punctured,
            erasures,
        }
    }

    pub fn erased(&self, word: usize) -> &[usize] {
        self.erasures.get(word).map_or(&[], Vec::as_slice)
    }

    /// The words, with zeros for the symbols that are not sent.
    pub fn read(&self, parts: &mut Parts<'_>) -> Vec<u8> {
        let mut words = vec![0; self.words * self.word_bytes];
        let sent = self.framing.symbol_access();
        let plain = SymbolAccess::plain(&self.framing.alphabet);
        let depth = self.framing.depth;
        for (offset, batch) in parts.each(self.framing) {
            for (index, word) in words.chunks_mut(self.word_bytes).enumerate() {
                for (position, symbol) in self.places(offset, index, batch.extent.symbols) {
                    sent.copy_symbol(batch.frame(index / depth), symbol, plain, word, position);
                }
            }
        }
        words
    }

    /// Writes back the words that were corrected.
    pub fn write(&self, words: &[u8], outcomes: &[Outcome], parts: &mut Parts<'_>) {
        let sent = self.framing.symbol_access();
        let plain = SymbolAccess::plain(&self.framing.alphabet);
        let depth = self.framing.depth;
        for (offset, batch) in parts.each(self.framing) {
            let words = words.chunks(self.word_bytes).enumerate();
            for (index, word) in words.filter(|&(index, _)| outcomes[index] != Outcome::Failed) {
                for (position, symbol) in self.places(offset, index, batch.extent.symbols) {
                    plain.copy_symbol(word, position, sent, batch.frame_mut(index / depth), symbol);
                }
            }
        }
    }

    /// The positions of a word in one part of its frame, each with its symbol there.
    pub fn places(
        &self,
        offset: usize,
        word: usize,
        symbols: usize,
    ) -> impl Iterator<Item = (usize, usize)> + use<> {
        let depth = self.framing.depth;
        (self.sent.start + offset..).zip((word % depth..symbols).step_by(depth))
    }

    /// What a decoder's changes to a word mean for the symbols that were sent. A change to a shortened one is a failure.
    pub fn settle(
        &self,
        word: usize,
        report: Report<'_>,
        reporter: Option<&mut Reporter>,
    ) -> Outcome {
        let mut changes = Vec::from_iter(report.errors().chain(report.erasures()));
        changes.retain(|own| !self.punctured.contains(&own.position()));
        if changes.iter().any(|own| !self.sent.contains(&own.position())) {
            return Outcome::Failed;
        }
        let is_erased = |own: &Correction<'_>| self.erased(word).contains(&own.position());
        let (erasures, errors): (Vec<_>, Vec<_>) = changes.into_iter().partition(is_erased);
        let outcome = match (errors.len() as u16, erasures.len() as u16) {
            (0, 0) => Outcome::Clean,
            (errors, erasures) => Outcome::Corrected { errors, erasures },
        };
        if let Some(reporter) = reporter {
            reporter.record(word, errors.into_iter(), erasures.into_iter(), self.sent.start);
        }
        outcome
    }

    /// A fault in a word, for a user who counts the symbols that are sent.
    pub fn stop(&self, index: usize, mut error: InputError) -> Stop {
        if let InputError::SymbolOutOfRange { word, position, .. } = &mut error {
            *word = index;
            *position -= self.sent.start;
        }
        error.into()
    }
}
