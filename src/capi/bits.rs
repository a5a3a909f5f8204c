//! Messages as plain bits.

use super::code::ringfec_code;
use super::pointers::{Buffers, exclusive, shared};
use super::status::guard;
use super::status::ringfec_status::{self, RINGFEC_OK};
use crate::api::Code;
use crate::engine::word::error::InputError;

/// Finds the bits of information in a message, if the characteristic of the ring is a power of 2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_code_message_bits(
    code: *const ringfec_code,
    result: *mut usize,
) -> ringfec_status {
    guard(|| {
        // SAFETY: the caller vouches for both pointers.
        unsafe {
            let bits = shared("code", code)?.0.message_bits().ok_or(InputError::NotBits)?;
            *exclusive("result", result)? = bits;
        }
        Ok(RINGFEC_OK)
    })
}

/// Makes unpacked messages of plain bits. The bits of each start at the top of a new byte. In a graded
/// code some message symbols have fewer values than others, and this keeps to them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_message_from_bits(
    code: *const ringfec_code,
    bits: *const u8,
    bit_bytes: usize,
    messages: *mut u8,
    message_bytes: usize,
) -> ringfec_status {
    guard(|| {
        let mut buffers = Buffers::default();
        // SAFETY: the caller vouches for the three pointers.
        unsafe {
            let bits = buffers.read("bits", bits, bit_bytes)?;
            let messages = buffers.write("messages", messages, message_bytes)?;
            shared("code", code)?.0.message_from_bits(bits, messages)?;
        }
        Ok(RINGFEC_OK)
    })
}

/// The inverse of `ringfec_message_from_bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_message_to_bits(
    code: *const ringfec_code,
    messages: *const u8,
    message_bytes: usize,
    bits: *mut u8,
    bit_bytes: usize,
) -> ringfec_status {
    guard(|| {
        let mut buffers = Buffers::default();
        // SAFETY: the caller vouches for the three pointers.
        unsafe {
            let messages = buffers.read("messages", messages, message_bytes)?;
            let bits = buffers.write("bits", bits, bit_bytes)?;
            shared("code", code)?.0.message_to_bits(messages, bits)?;
        }
        Ok(RINGFEC_OK)
    })
}
