//! What static and run-time codes have in common, and the decoder and the encoder that each hands out.
//!
//! The three types name one another. The methods of the last two have files of their own.

use super::memory::{Memory, Need};
use super::setup::Setup;
use super::symbol::{Symbol, check_length, check_symbols, count_words};
use crate::engine::code::shape;
use crate::engine::encode::message::Messages;
use crate::engine::encode::parity::ParitySource;
use crate::engine::word::error::InputError;
use crate::engine::word::validate;
use crate::simd::Cpu;
use crate::spec::Spec;

/// Where a code keeps its tables and its scratch space. Being unnameable outside, this seals [`Code`].
pub trait Tables: ParitySource + Clone {
    type Memory: Memory;

    /// Lends the description that the tables were built from.
    fn with_specs<T>(&self, f: impl FnOnce(&[Spec<'_>]) -> T) -> T;
}

/// An error-correcting code: a [`StaticCode`](crate::StaticCode), or one chosen at run time.
///
/// It has n positions, each with a locator X_j and a multiplier w_j, and r checks. A word c is a
/// codeword when the sum over j of c_j w_j X_j^l is zero for each l below r.
pub trait Code: Tables + Send + Sync + 'static {
    /// A decoder with the default settings.
    fn decoder(&self) -> Decoder<Self> {
        Decoder::with_defaults(self.clone())
    }

    /// A systematic encoder.
    fn encoder(&self) -> Encoder<Self> {
        Encoder::with_defaults(self.clone())
    }

    /// n, the number of symbols in a word.
    fn length(&self) -> usize {
        shape(self).plan.length
    }

    /// k, the number of symbols in a message.
    fn dimension(&self) -> usize {
        self.parity().shape.dimension
    }

    /// r, the number of checks: v errors and e erasures are corrected when 2 v + e <= r. Where the
    /// components of the ring have different codes, or its layers [different checks](Self::graded_checks),
    /// this is the least of their numbers. In a `cyclic` or `linear` code it is the distance less 1.
    fn checks(&self) -> usize {
        shape(self).plan.checks
    }

    /// The checks of each layer of a [graded code](crate::GradedBch), unless all layers have the same.
    fn graded_checks(&self) -> Option<impl ExactSizeIterator<Item = usize> + Clone> {
        let grades = shape(self).plan.grades.as_ref()?;
        Some((0..grades.depth).map(|layer| grades.checks(layer)))
    }

    /// The Lee weight up to which [`Metric::Lee`](crate::Metric::Lee) corrects every error.
    fn lee_radius(&self) -> usize {
        shape(self).plan.lee.radius(self.checks())
    }

    /// The bytes in the integers that a word is made of. See [`Symbol`].
    fn symbol_width(&self) -> usize {
        shape(self).plan.symbols.width
    }

    /// The number of those integers in a symbol: 1, unless the alphabet has more than 2^64 elements.
    fn symbol_limbs(&self) -> usize {
        shape(self).plan.symbols.limbs
    }

    /// The radix of each digit of a symbol, least significant first. Their product is the size of
    /// the alphabet.
    fn radices(&self) -> impl ExactSizeIterator<Item = u128> + Clone {
        let code = shape(self);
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
        validate::symbols(self, Cpu::best(), words, self.length())?;
        for (index, word) in words.chunks_exact(code.plan.word_bytes()).enumerate() {
            map.extract(word, &mut messages[index * map.bytes()..][..map.bytes()]);
        }
        Ok(())
    }

    /// The bits of information in a message, if the characteristic of the ring is a power of 2.
    fn message_bits(&self) -> Option<usize> {
        Messages { code: self.tables(), parity: self.parity() }.bits()
    }

    /// Makes messages of plain bits. This spares a caller the [maxima](Self::message_maxima) of a code that
    /// is not free.
    ///
    /// Each message starts in a new byte, and takes [`message_bits`](Self::message_bits) from the most
    /// significant on. Each of its integers in turn takes as many as it can hold, as a binary number.
    ///
    /// ```
    /// use ringfec::{Code, GradedBch, rings::Gr4_3};
    ///
    /// let code = GradedBch::<Gr4_3, 7, 2, 0>::new();
    /// assert!(code.message_maxima().eq([1, 1, 1, 3, 3, 3, 3]));
    /// assert_eq!(code.message_bits(), Some(11));
    ///
    /// let mut message = [0u8; 7];
    /// code.message_from_bits(&[0b1011_1100, 0b1000_0000], &mut message)?;
    /// assert_eq!(message, [1, 0, 1, 3, 2, 1, 0]);
    /// # Ok::<(), ringfec::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The code must have messages of bits, and there must be just the bytes of a whole number of them.
    fn message_from_bits<S: Symbol>(
        &self,
        bits: &[u8],
        messages: &mut [S],
    ) -> Result<(), InputError> {
        let map = Messages { code: self.tables(), parity: self.parity() };
        let size = check_bits(map, messages, bits)?;
        let messages = bytemuck::cast_slice_mut(messages).chunks_mut(map.bytes().max(1));
        messages.zip(bits.chunks(size)).for_each(|(message, bits)| map.unpack_bits(bits, message));
        Ok(())
    }

    /// The inverse of [`message_from_bits`](Self::message_from_bits). Each message's last byte ends in zeros.
    ///
    /// # Errors
    ///
    /// As for that, and the messages must be within their maxima.
    fn message_to_bits<S: Symbol>(
        &self,
        messages: &[S],
        bits: &mut [u8],
    ) -> Result<(), InputError> {
        let map = Messages { code: self.tables(), parity: self.parity() };
        let size = check_bits(map, messages, bits)?;
        let messages = bytemuck::cast_slice(messages);
        map.check(self, Cpu::best(), messages)?;
        let messages = messages.chunks(map.bytes().max(1));
        messages
            .zip(bits.chunks_mut(size))
            .for_each(|(message, bits)| map.pack_bits(message, bits));
        Ok(())
    }

    /// The bytes in the code's decoding tables, not counting its ring's.
    fn decoding_table_bytes(&self) -> usize {
        shape(self).plan.table_bytes + shape(self).plan.element_table_bytes
    }

    /// The bytes in the further tables that encoding needs.
    fn encoding_table_bytes(&self) -> usize {
        self.parity().plan.table_bytes
    }
}

/// Checks that there are as many messages as bits for them, and returns the bytes from one's bits to the next.
fn check_bits<S: Symbol>(
    map: Messages<'_>,
    messages: &[S],
    bits: &[u8],
) -> Result<usize, InputError> {
    let size = map.bits().ok_or(InputError::NotBits)?.div_ceil(8);
    let count = bits.len().div_ceil(size.max(1));
    check_length("bits", bits, count * size)?;
    check_symbols(map.code, "messages", messages, count * map.parity.shape.dimension)?;
    Ok(size.max(1))
}

/// Corrects the words of one code, in place and without allocating.
///
/// Given a word with e erasures, it returns the codeword that differs from it in v other positions
/// with 2 v + e <= r, if there is one; there is at most one. Otherwise it fails and leaves the word as
/// it was. So the answer is the same for every [`Algorithm`](crate::Algorithm),
/// [`Backend`](crate::Backend) and batch size.
///
/// A word with more errors than that may lie within the radius of another codeword, and is then
/// changed into it. [`with_max_errors`](Self::with_max_errors) makes this rarer.
///
/// ```
/// use ringfec::{Bch, Code, DecodeError, rings::Gr4_4};
///
/// let code = Bch::<Gr4_4, 15, 4>::new();
/// let mut codeword = [0u8; 15];
/// code.encoder().encode(&[3, 1, 0, 2, 2, 1, 3], &mut codeword)?;
///
/// let mut word = codeword;
/// word[2] = (word[2] + 2) % 4;
/// word[9] = (word[9] + 1) % 4;
/// let mut decoder = code.decoder();
/// let report = decoder.decode(&mut word)?;
/// assert!(report.errors().map(|error| (error.position(), error.value())).eq([(2, 2), (9, 1)]));
/// assert_eq!(word, codeword);
///
/// word[..4].fill(0);
/// decoder.decode_with_erasures(&mut word, &[0, 1, 2, 3])?;
/// assert_eq!(word, codeword);
/// # Ok::<(), DecodeError>(())
/// ```
#[derive(Clone)]
pub struct Decoder<C: Code> {
    pub(crate) code: C,
    pub(crate) setup: Setup<C>,
    pub(super) needs: Needs,
    pub(crate) memory: C::Memory,
}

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
    pub(super) code: C,
    pub(crate) setup: Setup<C>,
    pub(super) needs: Needs,
    pub(super) memory: C::Memory,
}

/// The scratch space of a call on one word, and of one on a batch, which has so many slots.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    pub word: Need,
    pub batch: Need,
    pub slots: usize,
}
