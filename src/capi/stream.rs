//! Streams.

use alloc::vec;
use alloc::vec::Vec;
use core::ffi::c_void;

use super::decoder::{ringfec_decoder, translate, verdict};
use super::pointers::{Buffers, create, exclusive, free, shared};
use super::status::ringfec_status::{self, *};
use super::status::{Failure, guard};
use crate::api::RuntimeCode;
use crate::engine::word::outcome::Tally;
use crate::frames::{Layout, Stream};

/// Decodes frames that arrive in chunks of any size. One thread at a time may use it.
pub struct ringfec_stream(Stream<RuntimeCode, Vec<u8>>);

/// The number of words with each kind of outcome.
#[repr(C)]
pub struct ringfec_tally {
    /// Words that were codewords already.
    pub clean: u64,
    /// Words that were changed into codewords.
    pub corrected: u64,
    /// Words that could not be corrected.
    pub failed: u64,
}

/// Receives some decoded frames and the outcomes of their words, which last until it returns. It must
/// return, and must not use the stream.
pub type ringfec_sink = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        frames: *const u8,
        frame_bytes: usize,
        outcomes: *const i32,
        words: usize,
    ),
>;

/// Makes a stream with a copy of a decoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_stream_new(
    decoder: *const ringfec_decoder,
    result: *mut *mut ringfec_stream,
) -> ringfec_status {
    // SAFETY: the caller vouches for both pointers.
    unsafe {
        create(result, || {
            let decoder = shared("decoder", decoder)?.0.clone();
            let sizes = decoder.sizes();
            let buffer = vec![0; Layout::MAX_DEPTH / sizes.words * sizes.frame_bytes];
            Ok(ringfec_stream(Stream::new(decoder, buffer)?))
        })
    }
}

/// Takes a chunk, and hands every frame that it completes to `sink`, along with `context`. A bad
/// symbol stops the stream for good, once the frames before its own have been handed over.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_stream_push(
    stream: *mut ringfec_stream,
    chunk: *const u8,
    chunk_bytes: usize,
    sink: ringfec_sink,
    context: *mut c_void,
) -> ringfec_status {
    guard(|| {
        // SAFETY: the caller vouches for this pointer.
        let stream = unsafe { &mut exclusive("stream", stream)?.0 };
        // SAFETY: and for this one, with its length.
        let mut chunk = unsafe { Buffers::default().read("chunk", chunk, chunk_bytes)? };
        let sink = sink.ok_or_else(|| Failure::new(RINGFEC_BAD_POINTER, "`sink` is null"))?;
        let mut tally = Tally::default();
        while let Some(decoded) = stream.decode(&mut chunk)? {
            let frames = decoded.frames();
            let outcomes = decoded.outcomes();
            let numbers = &mut [0; Layout::MAX_DEPTH];
            translate(outcomes, numbers);
            outcomes.iter().for_each(|&outcome| tally += outcome);
            // SAFETY: the caller vouches for `sink`, and both buffers have the lengths given.
            unsafe {
                sink(context, frames.as_ptr(), frames.len(), numbers.as_ptr(), outcomes.len())
            };
        }
        Ok(verdict(tally))
    })
}

/// Writes the counts of the words handed over so far, and says whether the stream may end here: the
/// status is `RINGFEC_TRUNCATED` within a frame. The stream stays usable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_stream_finish(
    stream: *const ringfec_stream,
    result: *mut ringfec_tally,
) -> ringfec_status {
    guard(|| {
        // SAFETY: the caller vouches for both pointers.
        let (stream, result) =
            unsafe { (&shared("stream", stream)?.0, exclusive("result", result)?) };
        let Tally { clean, corrected, failed, .. } = stream.tally();
        *result = ringfec_tally { clean, corrected, failed };
        Ok(verdict(stream.finish()?))
    })
}

/// Frees a stream. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_stream_free(stream: *mut ringfec_stream) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(stream) }
}
