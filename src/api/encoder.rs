//! The methods of an [`Encoder`].

use core::fmt;

use super::code::{Code, Encoder, Needs};
use super::memory::{Memory, Need};
use super::options::SetupError;
use super::setup::Setup;
use super::symbol::{Symbol, check_symbols, count_words};
use crate::engine::code::shape;
use crate::engine::decoders::sizes::Sizes;
use crate::engine::encode::message::Messages;
use crate::engine::encode::parity::ParityPlan;
use crate::engine::encode::systematic::encoder_bytes;
use crate::engine::settings::Settings;
use crate::engine::word::error::InputError;

use crate::simd::Backend;

const fn needs_of(sizes: Sizes<'_>, parity: &ParityPlan) -> Needs {
    let slots = sizes.batch_slots();
    let word = Need::new(encoder_bytes(sizes, parity, 1));
    Needs { word, batch: Need::new(encoder_bytes(sizes, parity, slots)), slots }
}

impl<C: Code> Encoder<C> {
    /// What a static code needs.
    pub(super) const KNOWN_NEEDS: Option<Needs> = match (C::KNOWN, C::KNOWN_PARITY) {
        (Some(code), Some(parity)) => {
            Some(needs_of(Sizes { code, settings: Settings::new(C::METHOD) }, parity))
        }
        _ => None,
    };

    #[inline(always)]
    pub(super) fn with_defaults(code: C) -> Self {
        let setup = Setup::new();
        let needs = Self::KNOWN_NEEDS
            .unwrap_or_else(|| needs_of(setup.engine(&code).sizes(), code.parity().plan));
        let mut memory = C::Memory::new(shape(&code));
        memory.reserve(needs.word.bytes.max(needs.batch.bytes));
        Self { code, setup, needs, memory }
    }

    /// Chooses the backend.
    ///
    /// # Errors
    ///
    /// This CPU must have its instructions.
    pub fn with_backend(mut self, backend: Backend) -> Result<Self, SetupError> {
        self.setup.choose(backend).map(|()| self)
    }

    /// The code.
    pub fn code(&self) -> &C {
        &self.code
    }

    /// Writes the codeword of a message of k symbols.
    ///
    /// # Errors
    ///
    /// Nothing is written if a slice has the wrong length, or a symbol is above its
    /// [maximum](Code::message_maxima).
    pub fn encode<S: Symbol>(&mut self, message: &[S], word: &mut [S]) -> Result<(), InputError> {
        let code = shape(&self.code);
        check_symbols(code, "message", message, self.code.dimension())?;
        check_symbols(code, "word", word, code.plan.length)?;
        self.encode_bytes(bytemuck::cast_slice(message), bytemuck::cast_slice_mut(word))
    }

    /// Writes the codewords of messages that lie back to back.
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    pub fn encode_batch<S: Symbol>(
        &mut self,
        messages: &[S],
        words: &mut [S],
    ) -> Result<(), InputError> {
        let code = shape(&self.code);
        let symbols = count_words(code, words)? * self.code.dimension();
        check_symbols(code, "messages", messages, symbols)?;
        self.encode_bytes(bytemuck::cast_slice(messages), bytemuck::cast_slice_mut(words))
    }

    fn encode_bytes(&mut self, messages: &[u8], words: &mut [u8]) -> Result<(), InputError> {
        let engine = self.setup.engine(&self.code);
        let map = Messages { code: engine.code(), parity: self.code.parity() };
        let plan = map.code.plan;
        map.check(&self.code, engine.cpu, messages)?;
        let is_batch = words.len() > plan.word_bytes();
        let slots = if is_batch { self.needs.slots } else { 1 };
        let need = if is_batch { self.needs.batch } else { self.needs.word };
        self.memory.meet(need, |scratch, _| engine.encode(messages, words, slots, scratch));
        Ok(())
    }
}

impl<C: Code + fmt::Debug> fmt::Debug for Encoder<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("code", &self.code).finish_non_exhaustive()
    }
}
