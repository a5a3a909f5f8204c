//! What static and run-time codes have in common.

use super::memory::Memory;
use super::symbol::{Symbol, check_symbols, count_words};
use super::{Decoder, Encoder};
use crate::code::CodeTables;
use crate::code::message::Messages;
use crate::code::parity::ParityTables;
use crate::decode::{InputError, Settings, validate};
use crate::simd::Cpu;
use crate::spec::Spec;

/// Where a code keeps its tables. Being unnameable outside, this also seals [`Code`].
pub trait Tables: Clone {
    type Memory: Memory;

    /// Whether the compiler knows that the default decoder never computes in the ring.
    const STAYS_ON_VECTORS: bool = false;

    fn tables(&self) -> CodeTables<'_>;

    /// Kept apart, so that a program that only decodes does not link them.
    fn parity(&self) -> ParityTables<'_>;

    /// Lends the description that the tables were built from.
    fn with_specs<T>(&self, f: impl FnOnce(&[Spec<'_>]) -> T) -> T;
}

/// The settings that a code's decoders and encoders start with.
pub(super) fn default_settings<C: Tables>() -> Settings {
    if C::STAYS_ON_VECTORS { Settings::on_vectors() } else { Settings::on_vectors().unrestricted() }
}

/// An error-correcting code: a [`StaticCode`](crate::StaticCode), or one chosen at run time.
///
/// It has n positions, each with a locator X_j and a multiplier w_j, and r checks. A word c is a
/// codeword when the sum over j of c_j w_j X_j^l is zero for each l below r.
pub trait Code: Tables + Send + Sync + 'static {
    /// A decoder with the default settings.
    fn decoder(&self) -> Decoder<Self> {
        Decoder::new(self.clone())
    }

    /// A systematic encoder.
    fn encoder(&self) -> Encoder<Self> {
        Encoder::new(self.clone())
    }

    /// n, the number of symbols in a word.
    fn length(&self) -> usize {
        self.tables().plan.length
    }

    /// k, the number of symbols in a message.
    fn dimension(&self) -> usize {
        self.parity().shape.dimension
    }

    /// r, the number of checks: v errors and e erasures are corrected when 2 v + e <= r. Where the
    /// components of the ring have different codes, this is the least of their numbers.
    fn checks(&self) -> usize {
        self.tables().plan.checks
    }

    /// The Lee weight up to which [`Metric::Lee`](crate::Metric::Lee) corrects every error.
    fn lee_radius(&self) -> usize {
        self.tables().plan.lee.radius(self.checks())
    }

    /// The bytes in the integers that a word is made of. See [`Symbol`].
    fn symbol_width(&self) -> usize {
        self.tables().plan.symbols.width
    }

    /// The number of those integers in a symbol: 1, unless the alphabet has more than 2^64 elements.
    fn symbol_limbs(&self) -> usize {
        self.tables().plan.symbols.limbs
    }

    /// The radix of each digit of a symbol, least significant first. Their product is the size of
    /// the alphabet.
    fn radices(&self) -> impl ExactSizeIterator<Item = u128> + Clone {
        let code = self.tables();
        (0..code.plan.symbols.digits).map(move |digit| code.ring.radix(digit).get())
    }

    /// Whether every list of k symbols is a message. If not, some have a smaller
    /// [range](Self::message_maxima).
    fn is_free(&self) -> bool {
        self.parity().shape.free
    }

    /// The position in a codeword of each message symbol, in increasing order.
    fn message_positions(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.parity().message_positions().iter().map(|&position| position.into())
    }

    /// The largest value of each integer of a message. Each message within them has a codeword of
    /// its own, and there are no other codewords.
    fn message_maxima(&self) -> impl ExactSizeIterator<Item = u64> + Clone {
        let messages = Messages { code: self.tables(), parity: self.parity() };
        (0..self.dimension() * self.symbol_limbs()).map(move |limb| messages.limb_max(limb))
    }

    /// Copies the message out of a codeword, or the messages out of codewords laid back to back.
    ///
    /// # Errors
    ///
    /// There must be room for just as many messages as there are words, whose symbols are in range.
    fn extract_message<S: Symbol>(
        &self,
        words: &[S],
        messages: &mut [S],
    ) -> Result<(), InputError> {
        let map = Messages { code: self.tables(), parity: self.parity() };
        let code = self.tables();
        check_symbols(code, "messages", messages, count_words(code, words)? * self.dimension())?;
        let words: &[u8] = bytemuck::cast_slice(words);
        let messages: &mut [u8] = bytemuck::cast_slice_mut(messages);
        validate::symbols(&code, Cpu::best(), words, self.length(), 0)?;
        for (index, word) in words.chunks_exact(code.plan.word_bytes()).enumerate() {
            map.extract(word, &mut messages[index * map.bytes()..][..map.bytes()]);
        }
        Ok(())
    }

    /// The bytes in the code's decoding tables, not counting its ring's.
    fn decoding_table_bytes(&self) -> usize {
        self.tables().bytes.len()
    }

    /// The bytes in the further tables that encoding needs.
    fn encoding_table_bytes(&self) -> usize {
        self.parity().bytes.len()
    }
}
