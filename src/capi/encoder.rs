//! Encoders.

use super::code::{read_layout, ringfec_code, ringfec_layout};
use super::pointers::{Buffers, create, exclusive, free, shared};
use super::status::guard;
use super::status::ringfec_status::{self, RINGFEC_OK};
use crate::api::{Code, RuntimeCode};
use crate::frames::{FrameEncoder, FrameError};

/// Turns messages into frames, without allocating. One thread at a time may use it.
pub struct ringfec_encoder(FrameEncoder<RuntimeCode>);

/// Makes an encoder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_encoder_new(
    code: *const ringfec_code,
    layout: *const ringfec_layout,
    result: *mut *mut ringfec_encoder,
) -> ringfec_status {
    // SAFETY: the caller vouches for the three pointers.
    unsafe {
        create(result, || {
            let encoder = shared("code", code)?.0.encoder();
            Ok(ringfec_encoder(FrameEncoder::new(encoder, read_layout(layout)?)?))
        })
    }
}

/// Changes an encoder's layout. A change of shortening or puncturing never allocates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_encoder_set_layout(
    encoder: *mut ringfec_encoder,
    layout: *const ringfec_layout,
) -> ringfec_status {
    guard(|| {
        // SAFETY: the caller vouches for both pointers.
        unsafe { exclusive("encoder", encoder)?.0.set_layout(read_layout(layout)?) }?;
        Ok(RINGFEC_OK)
    })
}

/// Writes the whole frames of messages that lie back to back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_encode(
    encoder: *mut ringfec_encoder,
    messages: *const u8,
    message_bytes: usize,
    frames: *mut u8,
    frame_bytes: usize,
) -> ringfec_status {
    // SAFETY: the caller vouches for the three pointers.
    unsafe {
        encode(
            encoder,
            (messages, message_bytes),
            ("frames", frames, frame_bytes),
            FrameEncoder::encode,
        )
    }
}

/// Writes only the parity of each frame.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_encode_parity(
    encoder: *mut ringfec_encoder,
    messages: *const u8,
    message_bytes: usize,
    parity: *mut u8,
    parity_bytes: usize,
) -> ringfec_status {
    // SAFETY: the caller vouches for the three pointers.
    unsafe {
        encode(
            encoder,
            (messages, message_bytes),
            ("parity", parity, parity_bytes),
            FrameEncoder::encode_parity,
        )
    }
}

/// Frees an encoder. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_encoder_free(encoder: *mut ringfec_encoder) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(encoder) }
}

/// # Safety
///
/// Unless null, the handle is live and each buffer has its length.
unsafe fn encode(
    encoder: *mut ringfec_encoder,
    (messages, message_bytes): (*const u8, usize),
    (name, output, output_bytes): (&'static str, *mut u8, usize),
    write: impl FnOnce(&mut FrameEncoder<RuntimeCode>, &[u8], &mut [u8]) -> Result<(), FrameError>,
) -> ringfec_status {
    guard(|| {
        let mut buffers = Buffers::default();
        // SAFETY: the caller vouches for this pointer.
        let encoder = unsafe { exclusive("encoder", encoder)? };
        // SAFETY: and for this one, with its length.
        let messages = unsafe { buffers.read("messages", messages, message_bytes)? };
        // SAFETY: and for this one, with its length.
        let output = unsafe { buffers.write(name, output, output_bytes)? };
        write(&mut encoder.0, messages, output)?;
        Ok(RINGFEC_OK)
    })
}
