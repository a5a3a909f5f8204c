//! Status codes, the message that goes with them, and the guard against unwinding.

use core::cell::Cell;
use core::ffi::c_char;
use core::fmt::Display;
use core::panic::AssertUnwindSafe;
use std::io::Write;

use crate::frames::FrameError;

/// What a call did. A negative status is an error, which `ringfec_last_error` describes.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ringfec_status {
    /// The call succeeded.
    RINGFEC_OK = 0,
    /// Every word was tried, and some could not be corrected. Those are as they were.
    RINGFEC_UNCORRECTABLE = 1,
    /// A pointer is null or misaligned, or two buffers overlap.
    RINGFEC_BAD_POINTER = -1,
    /// A buffer has the wrong length.
    RINGFEC_BAD_LENGTH = -2,
    /// The input ends within a frame.
    RINGFEC_TRUNCATED = -3,
    /// A symbol is outside the alphabet, or a sample is no number.
    RINGFEC_BAD_SYMBOL = -4,
    /// An erased position is outside its word, or is given twice.
    RINGFEC_BAD_ERASURE = -5,
    /// The name is not in the catalogue, the code file describes no code, or the call does not apply to
    /// the code.
    RINGFEC_BAD_CODE = -6,
    /// The layout does not fit the code.
    RINGFEC_BAD_LAYOUT = -7,
    /// A fault in the library. Free the handle that the call was given.
    RINGFEC_INTERNAL_ERROR = -8,
}

use ringfec_status::*;

use crate::engine::word::error::InputError;

/// An error whose message has been recorded.
pub(super) struct Failure(ringfec_status);

std::thread_local! {
    /// Its last byte is always zero.
    static MESSAGE: Cell<[u8; 512]> = const { Cell::new([0; 512]) };
}

impl Failure {
    pub fn new(status: ringfec_status, message: impl Display) -> Self {
        let mut text = [0; 512];
        // A message that does not fit is cut short.
        _ = write!(&mut text[..511], "{message}");
        MESSAGE.set(text);
        Self(status)
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        let status = match error {
            InputError::SymbolOutOfRange { .. } => RINGFEC_BAD_SYMBOL,
            InputError::NotBits => RINGFEC_BAD_CODE,
            _ if error.word().is_some() => RINGFEC_BAD_ERASURE,
            _ => RINGFEC_BAD_LENGTH,
        };
        match error.word() {
            Some(word) => Self::new(status, format_args!("word {word}: {error}")),
            None => Self::new(status, error),
        }
    }
}

impl From<FrameError> for Failure {
    fn from(error: FrameError) -> Self {
        match error {
            FrameError::Input(error) => error.into(),
            FrameError::Truncated { .. } => Self::new(RINGFEC_TRUNCATED, error),
            FrameError::Setup(_) => Self::new(RINGFEC_BAD_CODE, error),
            _ => Self::new(RINGFEC_BAD_LAYOUT, error),
        }
    }
}

/// Runs the work of a call, and lets nothing unwind out of it.
pub(super) fn catch<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    std::panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Failure::new(RINGFEC_INTERNAL_ERROR, "ringfec panicked")))
}

/// Does the same for work that ends in a status.
pub(super) fn guard(work: impl FnOnce() -> Result<ringfec_status, Failure>) -> ringfec_status {
    catch(work).unwrap_or_else(|Failure(status)| status)
}

/// The cause of this thread's last error. The text is never null, and lasts until the next error.
#[unsafe(no_mangle)]
pub extern "C" fn ringfec_last_error() -> *const c_char {
    MESSAGE.with(Cell::as_ptr).cast()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guard(|| panic!("on purpose")), RINGFEC_INTERNAL_ERROR);
        assert!(MESSAGE.get().starts_with(b"ringfec panicked\0"));
    }
}
