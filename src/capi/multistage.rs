//! Multistage decoders.

use super::code::ringfec_code;
use super::decoder::{translate, verdict};
use super::pointers::{Buffers, create, exclusive, free, shared};
use super::status::ringfec_status::{self, *};
use super::status::{Failure, guard};
use crate::api::symbol::check_length;
use crate::api::{Code, RuntimeCode};
use crate::engine::bits::MAX_SLOTS;
use crate::engine::word::outcome::{Outcome, Tally};
use crate::multistage::{Modulation, MultistageDecoder, MultistageError};

/// Turns samples into the codewords of a graded code, without allocating. One thread at a time may use it.
pub struct ringfec_multistage(MultistageDecoder<RuntimeCode>);

/// Each digit s of a word, an integer modulo q, is a sample at the angle 2 pi s / q.
pub const RINGFEC_PSK: u32 = 0;
/// It is level s of q on the in-phase axis. The levels have a mean energy of 1.
pub const RINGFEC_PAM: u32 = 1;
/// Two digits in turn are the levels of one sample's two axes. The points have a mean energy of 1.
pub const RINGFEC_QAM: u32 = 2;

impl From<MultistageError> for Failure {
    fn from(error: MultistageError) -> Self {
        match error {
            MultistageError::Input(error) => error.into(),
            MultistageError::Sample { .. } => Self::new(RINGFEC_BAD_SYMBOL, error),
            _ => Self::new(RINGFEC_BAD_CODE, error),
        }
    }
}

/// Makes a multistage decoder for `RINGFEC_PSK`, `RINGFEC_PAM` or `RINGFEC_QAM`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_multistage_new(
    code: *const ringfec_code,
    modulation: u32,
    result: *mut *mut ringfec_multistage,
) -> ringfec_status {
    let modulation = || match modulation {
        RINGFEC_PSK => Ok(Modulation::Psk),
        RINGFEC_PAM => Ok(Modulation::Pam),
        RINGFEC_QAM => Ok(Modulation::Qam),
        other => Err(Failure::new(RINGFEC_BAD_LAYOUT, format_args!("{other} names no modulation"))),
    };
    // SAFETY: the caller vouches for both pointers.
    unsafe {
        create(result, || {
            let decoder = shared("code", code)?.0.decoder();
            Ok(ringfec_multistage(MultistageDecoder::new(decoder, modulation()?)?))
        })
    }
}

/// Writes the unpacked words that some samples carry, each a pair of floats: in phase, and in quadrature.
/// An outcome is the number of symbols that are not the nearest points, or `RINGFEC_FAILED`; then all are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_multistage_decode(
    decoder: *mut ringfec_multistage,
    samples: *const f32,
    sample_count: usize,
    frames: *mut u8,
    frame_bytes: usize,
    outcomes: *mut i32,
    words: usize,
) -> ringfec_status {
    guard(|| {
        let mut buffers = Buffers::default();
        // SAFETY: the caller vouches for this pointer.
        let decoder = unsafe { &mut exclusive("decoder", decoder)?.0 };
        // SAFETY: and for this one, with its length.
        let samples = unsafe { buffers.read("samples", samples.cast(), sample_count)? };
        // SAFETY: and for this one, with its length.
        let frames = unsafe { buffers.write("frames", frames, frame_bytes)? };
        // SAFETY: and for this one, with its length.
        let outcomes = unsafe { buffers.write("outcomes", outcomes, words)? };
        let size = decoder.code().length() * decoder.code().symbol_width();
        check_length("frames", frames, words.saturating_mul(size))?;
        check_length("samples", samples, decoder.samples(words))?;

        // A group has an even number of words, so it starts with a whole sample.
        let step = decoder.samples(MAX_SLOTS);
        let groups = frames.chunks_mut(MAX_SLOTS * size).zip(outcomes.chunks_mut(MAX_SLOTS));
        let mut tally = Tally::default();
        for ((frames, numbers), (index, samples)) in groups.zip(samples.chunks(step).enumerate()) {
            let own = &mut [Outcome::Clean; MAX_SLOTS][..numbers.len()];
            tally += decoder.decode_batch(samples, frames, own).map_err(|error| match error {
                MultistageError::Sample { position } => {
                    MultistageError::Sample { position: index * step + position }
                }
                other => other,
            })?;
            translate(own, numbers);
        }
        Ok(verdict(tally))
    })
}

/// Frees a multistage decoder. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_multistage_free(decoder: *mut ringfec_multistage) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(decoder) }
}
