//! The encoder that users hold.

use core::fmt;

use super::code::default_settings;
use super::memory::Memory;
use super::symbol::{Symbol, check_symbols, count_words};
use super::{Code, SetupError};
use crate::code::message::Messages;
use crate::decode::encode::Systematic;
use crate::decode::{Engine, InputError, Settings, validate};
use crate::simd::{Backend, Cpu};

/// Turns messages into codewords, without allocating.
///
/// Encoding is systematic: the message appears at the code's
/// [message positions](Code::message_positions). In a BCH code parity takes the positions of lowest
/// degree, so in ascending order it comes first, and in descending order last.
///
/// ```
/// use ringfec::{Bch, Code, rings::Gr4_3};
///
/// let mut word = [0u8; 7];
/// Bch::<Gr4_3, 7, 2>::new().encoder().encode(&[1, 0, 0, 0], &mut word)?;
/// assert_eq!(word, [3, 1, 2, 1, 0, 0, 0]);
/// # Ok::<(), ringfec::InputError>(())
/// ```
#[derive(Clone)]
pub struct Encoder<C: Code> {
    code: C,
    settings: Settings,
    /// The number of slots and the scratch space for one word, and for a batch.
    needs: [(usize, usize); 2],
    memory: C::Memory,
}

impl<C: Code> Encoder<C> {
    pub(super) fn new(code: C) -> Self {
        let settings = default_settings::<C>();
        let systematic = Systematic {
            engine: Engine { code: code.tables(), settings: &settings },
            parity: code.parity(),
        };
        let needs = [1, systematic.engine.batch_slots()]
            .map(|slots| (slots, systematic.scratch_bytes(slots)));
        let mut memory = C::Memory::new(code.tables());
        memory.reserve(needs[0].1.max(needs[1].1));
        Self { code, settings, needs, memory }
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
        let code = self.code.tables();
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
        let code = self.code.tables();
        check_symbols(
            code,
            "messages",
            messages,
            count_words(code, words)? * self.code.dimension(),
        )?;
        self.encode_bytes(bytemuck::cast_slice(messages), bytemuck::cast_slice_mut(words))
    }

    pub(crate) fn cpu(&self) -> Cpu {
        self.settings.cpu
    }

    fn encode_bytes(&mut self, messages: &[u8], words: &mut [u8]) -> Result<(), InputError> {
        let code = self.code.tables();
        let parity = self.code.parity();
        validate::messages(Messages { code, parity }, self.settings.cpu, messages)?;
        let systematic = Systematic { engine: Engine { code, settings: &self.settings }, parity };
        let (slots, bytes) = self.needs[usize::from(words.len() > code.plan.word_bytes())];
        self.memory.lend(bytes, |scratch, _| systematic.encode(messages, words, slots, scratch));
        Ok(())
    }
}

impl<C: Code + fmt::Debug> fmt::Debug for Encoder<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Encoder").field("code", &self.code).finish_non_exhaustive()
    }
}
