//! Decoding one word in place: validate it, compute its syndromes, solve them, and correct it.

use super::engine::{Engine, Slots};

use crate::engine::code::Source;
use crate::engine::memory::Scratch;

use crate::engine::steps::layers::OneWord;
use crate::engine::word::errata::Errata;
use crate::engine::word::error::DecodeError;
use crate::engine::word::markers::without_markers;
use crate::engine::word::validate;

impl<C: Source> Engine<'_, C> {
    /// Checks the symbols and the erasures of a word of the right length, and returns whether it has
    /// [markers](crate::engine::word::markers).
    #[inline(always)]
    pub fn check_word(&self, word: &[u8], erasures: &[usize]) -> Result<bool, DecodeError> {
        let plan = self.code().plan;
        let is_marked = validate::word(self.first.source, self.cpu, word, erasures)?;
        if !erasures.is_empty() {
            validate::erasures(plan, erasures, 0)?;
        }
        if erasures.len() > plan.checks { Err(DecodeError::Uncorrectable) } else { Ok(is_marked) }
    }

    /// Corrects a word that has been checked, and returns the number of its `errata` that are erasures.
    /// It leaves a word that has no codeword within the radius as it is.
    #[inline(always)]
    pub fn decode_word(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        errata: &mut Errata,
        mut scratch: Scratch,
    ) -> Option<usize> {
        let syndromes = scratch.take(self.sizes().syndrome_bytes(1));
        let into = Slots { bytes: syndromes, count: 1, first: 0, scratch: scratch.lend() };
        if self.syndromes(word, 1, into) == 0 {
            errata.start(0, &[]);
            return Some(0);
        }
        self.solve_word(OneWord { slot: 0, erasures, syndromes, errata, scratch }).then(|| {
            errata.of(0, erasures.len()).apply(self.code(), word);
            erasures.len()
        })
    }

    /// The same for a word that has markers.
    #[cold]
    pub fn decode_marked(
        &self,
        word: &mut [u8],
        erasures: &[usize],
        errata: &mut Errata,
        mut scratch: Scratch,
    ) -> Option<usize> {
        let syndromes = scratch.take(self.sizes().syndrome_bytes(1));
        let into = Slots { bytes: syndromes, count: 1, first: 0, scratch: scratch.lend() };
        let dirty = without_markers(self.code(), word, erasures, errata.values, |word| {
            self.syndromes(word, 1, into)
        });
        errata.start(0, erasures);
        (dirty == 0 || self.solve_word(OneWord { slot: 0, erasures, syndromes, errata, scratch }))
            .then(|| {
                errata.apply_to_marked(self.code(), 0, word);
                erasures.len()
            })
    }
}
