//! Decoders. A batch goes through in groups, so that its outcomes can be translated on the stack.

use super::code::{read_layout, ringfec_code, ringfec_layout};
use super::pointers::{Buffers, create, exclusive, free, shared};
use super::stack::Stack;
use super::status::ringfec_status::{self, *};
use super::status::{Failure, guard};
use crate::api::symbol::check_length;
use crate::api::{Code, Metric, RuntimeCode};
use crate::engine::word::outcome::{Outcome, Tally};
use crate::frames::{FrameDecoder, FrameError, Layout, Received, decoded_words, relocated};

/// Corrects frames in place, without allocating. One thread at a time may use it.
pub struct ringfec_decoder(pub(super) FrameDecoder<RuntimeCode>);

/// The outcome of a word that could not be corrected. Any other is the number of symbols changed.
pub const RINGFEC_FAILED: i32 = -1;

/// The outcome of a word of erased flash, less the number of symbols that were changed to make it all ones.
pub const RINGFEC_ERASED: i32 = -2;

/// The erased positions of one word, in any order.
#[repr(C)]
pub struct ringfec_erasures {
    /// Counted among the symbols of the word that are sent.
    pub positions: *const usize,
    /// The number of positions.
    pub count: usize,
}

pub(super) fn translate(outcomes: &[Outcome], into: &mut [i32]) {
    for (outcome, number) in outcomes.iter().zip(into) {
        *number = match *outcome {
            Outcome::Clean => 0,
            Outcome::Corrected { errors, erasures } => i32::from(errors) + i32::from(erasures),
            Outcome::Failed => RINGFEC_FAILED,
            Outcome::Erased { flips } => RINGFEC_ERASED - i32::from(flips),
        };
    }
}

pub(super) fn verdict(tally: Tally) -> ringfec_status {
    if tally.failed == 0 { RINGFEC_OK } else { RINGFEC_UNCORRECTABLE }
}

/// Makes a decoder. A word fails if it has more than `max_errors` errors outside its erasures: give
/// `SIZE_MAX` to correct all that the code can, and 0 only to detect errors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_decoder_new(
    code: *const ringfec_code,
    layout: *const ringfec_layout,
    max_errors: usize,
    result: *mut *mut ringfec_decoder,
) -> ringfec_status {
    // SAFETY: the caller vouches for the three pointers.
    unsafe { new_decoder(code, layout, Metric::Hamming, max_errors, result) }
}

/// Makes a decoder for the Lee metric, in which `max_errors` limits the weight of the errors. It reaches further
/// in graded codes, and in the Golay, Kerdock, Preparata and Goethals codes over Z4.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_lee_decoder_new(
    code: *const ringfec_code,
    layout: *const ringfec_layout,
    max_errors: usize,
    result: *mut *mut ringfec_decoder,
) -> ringfec_status {
    // SAFETY: the caller vouches for the three pointers.
    unsafe { new_decoder(code, layout, Metric::Lee, max_errors, result) }
}

/// # Safety
///
/// Unless null, each pointer points to what its type says.
unsafe fn new_decoder(
    code: *const ringfec_code,
    layout: *const ringfec_layout,
    metric: Metric,
    max_errors: usize,
    result: *mut *mut ringfec_decoder,
) -> ringfec_status {
    // SAFETY: the caller vouches for the three pointers.
    unsafe {
        create(result, || {
            let decoder = shared("code", code)?.0.decoder().with_max_errors(max_errors);
            let decoder = decoder
                .with_metric(metric)
                .map_err(|error| Failure::new(RINGFEC_BAD_CODE, error))?;
            Ok(ringfec_decoder(FrameDecoder::new(decoder, read_layout(layout)?)?))
        })
    }
}

/// Changes a decoder's layout. A change of shortening or puncturing never allocates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_decoder_set_layout(
    decoder: *mut ringfec_decoder,
    layout: *const ringfec_layout,
) -> ringfec_status {
    guard(|| {
        // SAFETY: the caller vouches for both pointers.
        unsafe { exclusive("decoder", decoder)?.0.set_layout(read_layout(layout)?) }?;
        Ok(RINGFEC_OK)
    })
}

/// Corrects frames that lie back to back, and writes an outcome for each of their `words`: the number
/// of symbols changed, or `RINGFEC_FAILED`.
///
/// After a truncated frame, a bad symbol or a bad erasure, the words before it are decoded and have
/// their outcomes, and the rest are left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_decode(
    decoder: *mut ringfec_decoder,
    frames: *mut u8,
    frame_bytes: usize,
    outcomes: *mut i32,
    words: usize,
) -> ringfec_status {
    // SAFETY: the caller vouches for the three pointers.
    unsafe { decode(decoder, (frames, frame_bytes), None, None, (outcomes, words)) }
}

/// Does the same with a list of erasures for each of the `words`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_decode_with_erasures(
    decoder: *mut ringfec_decoder,
    frames: *mut u8,
    frame_bytes: usize,
    erasures: *const ringfec_erasures,
    outcomes: *mut i32,
    words: usize,
) -> ringfec_status {
    // SAFETY: the caller vouches for the four pointers.
    unsafe { decode(decoder, (frames, frame_bytes), None, Some(erasures), (outcomes, words)) }
}

/// Does the same as `ringfec_decode` for frames whose messages and parity lie in separate buffers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_decode_with_parity(
    decoder: *mut ringfec_decoder,
    messages: *mut u8,
    message_bytes: usize,
    parity: *mut u8,
    parity_bytes: usize,
    outcomes: *mut i32,
    words: usize,
) -> ringfec_status {
    // SAFETY: the caller vouches for the four pointers.
    unsafe {
        decode(
            decoder,
            (messages, message_bytes),
            Some((parity, parity_bytes)),
            None,
            (outcomes, words),
        )
    }
}

/// Does the same as `ringfec_decode`, and then decodes the words of each frame in which one failed together. That corrects
/// longer bursts in interleaved frames, but is no defence against an adversary. Unlike the other calls, it allocates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_decode_jointly(
    decoder: *mut ringfec_decoder,
    frames: *mut u8,
    frame_bytes: usize,
    outcomes: *mut i32,
    words: usize,
) -> ringfec_status {
    guard(|| {
        let mut buffers = Buffers::default();
        // SAFETY: the caller vouches for the three pointers.
        let (decoder, frames, numbers) = unsafe {
            (
                &mut exclusive("decoder", decoder)?.0,
                buffers.write("frames", frames, frame_bytes)?,
                buffers.write("outcomes", outcomes, words)?,
            )
        };
        check_length(
            "outcomes",
            numbers,
            frames.len() / decoder.sizes().frame_bytes * decoder.sizes().words,
        )?;
        let outcomes = &mut alloc::vec![Outcome::Clean; words];
        let result = Stack::new()?.run(|| decoder.decode_jointly(frames, outcomes));
        translate(&outcomes[..decoded_words(&result, words)], numbers);
        Ok(verdict(result?))
    })
}

/// Copies the messages out of whole frames.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_extract_messages(
    decoder: *mut ringfec_decoder,
    frames: *const u8,
    frame_bytes: usize,
    messages: *mut u8,
    message_bytes: usize,
) -> ringfec_status {
    guard(|| {
        let mut buffers = Buffers::default();
        // SAFETY: the caller vouches for the three pointers.
        unsafe {
            let frames = buffers.read("frames", frames, frame_bytes)?;
            let messages = buffers.write("messages", messages, message_bytes)?;
            exclusive("decoder", decoder)?.0.extract_messages(frames, messages)?;
        }
        Ok(RINGFEC_OK)
    })
}

/// Frees a decoder. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_decoder_free(decoder: *mut ringfec_decoder) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(decoder) }
}

/// # Safety
///
/// Unless null, the handle is live, each buffer has its length, and so has each list of erasures.
unsafe fn decode(
    decoder: *mut ringfec_decoder,
    (bytes, byte_count): (*mut u8, usize),
    parity: Option<(*mut u8, usize)>,
    erasures: Option<*const ringfec_erasures>,
    (outcomes, words): (*mut i32, usize),
) -> ringfec_status {
    guard(|| {
        let mut buffers = Buffers::default();
        let name = if parity.is_some() { "messages" } else { "frames" };
        // SAFETY: the caller vouches for the pointers.
        unsafe {
            let batch = Batch {
                bytes: buffers.write(name, bytes, byte_count)?,
                parity: parity
                    .map(|(start, count)| buffers.write("parity", start, count))
                    .transpose()?,
                erasures: erasures
                    .map_or(Ok(&[][..]), |lists| buffers.read("erasures", lists, words))?,
                outcomes: buffers.write("outcomes", outcomes, words)?,
            };
            batch.decode(&mut exclusive("decoder", decoder)?.0).map(verdict)
        }
    })
}

struct Batch<'a> {
    bytes: &'a mut [u8],
    parity: Option<&'a mut [u8]>,
    erasures: &'a [ringfec_erasures],
    outcomes: &'a mut [i32],
}

impl Batch<'_> {
    /// # Safety
    ///
    /// Unless null, each list of erasures has its length.
    unsafe fn decode(mut self, decoder: &mut FrameDecoder<RuntimeCode>) -> Result<Tally, Failure> {
        let sizes = decoder.sizes();
        let size = if self.parity.is_some() { sizes.message_bytes } else { sizes.frame_bytes };
        let frames = self.bytes.len().checked_div(size).ok_or(FrameError::ScatteredMessage)?;
        check_length("outcomes", self.outcomes, frames * sizes.words)?;
        if let Some(parity) = &self.parity {
            check_length("parity", parity, frames.saturating_mul(sizes.parity_bytes))?;
        }
        let step = Layout::MAX_DEPTH / sizes.words;
        let mut tally = Tally::default();
        for (index, bytes) in self.bytes.chunks_mut(step * size).enumerate() {
            let first = index * step;
            let count = bytes.len() / size;
            let words = first * sizes.words..(first + count) * sizes.words;
            let given = self.erasures.get(words.clone()).unwrap_or_default();
            let mut lists = [&[][..]; Layout::MAX_DEPTH];
            for (list, given) in lists.iter_mut().zip(given) {
                // SAFETY: the caller vouches for each list.
                *list =
                    unsafe { Buffers::default().read("positions", given.positions, given.count) }?;
            }
            let mut received = Received::new(bytes).with_erasures(&lists[..given.len()]);
            if let Some(parity) = &mut self.parity {
                received = received.with_parity(
                    &mut parity[first * sizes.parity_bytes..][..count * sizes.parity_bytes],
                );
            }
            let outcomes = &mut [Outcome::Clean; Layout::MAX_DEPTH][..words.len()];
            let result = decoder.decode(received, outcomes);
            let decoded = decoded_words(&result, words.len());
            translate(&outcomes[..decoded], &mut self.outcomes[words.start..]);
            tally += result.map_err(|error| match error {
                FrameError::Input(error) => relocated(error, words.start, 0).into(),
                other => other,
            })?;
        }
        Ok(tally)
    }
}
