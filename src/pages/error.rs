//! The ways in which a layout file can be wrong.

use super::limits::{MAX_KEYS, MAX_SIZE, MAX_WORD_BYTES};
use crate::codefile::CodeFileError;
use crate::frames::FrameError;

/// Why a text is no layout file, or does not fit a code. Offsets are in the file's unit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum LayoutError {
    /// A key or a value is wrong, in a way that it could be in a code file.
    #[error(transparent)]
    File(CodeFileError),
    /// The file or its page is past a limit.
    #[error(
        "a layout may have a size of 1 to {MAX_SIZE}, {MAX_WORD_BYTES} bytes of words, and {MAX_KEYS} keys, \
         lists and tables"
    )]
    TooLarge,
    /// A span on this `line` reaches an `offset` that is not below the `size`.
    #[error("line {line}: offset {offset} is outside a page of size {size}")]
    OutOfRange { line: usize, offset: usize, size: usize },
    /// A span on this `line` has an `offset` that a span on an `earlier` line, or on the same, has too.
    #[error("line {line}: offset {offset} is already in a span on line {earlier}")]
    Overlap { line: usize, offset: usize, earlier: usize },
    /// The message on this `line` has so many `bits`, and must have from one symbol to the code's `dimension`.
    #[error(
        "line {line}: the message has {bits} bits, but must have 1 to {dimension} symbols of {symbol_bits}"
    )]
    Message { line: usize, bits: usize, dimension: usize, symbol_bits: usize },
    /// The parity on this `line` has room for `found` bits, and the code has `expected`.
    #[error("line {line}: the parity has {found} bits, but that of the code has {expected}")]
    Parity { line: usize, found: usize, expected: usize },
    /// `parity_xor` has `found` bytes, and the parity has `expected`.
    #[error("`parity_xor` has {found} bytes, but the parity has {expected}")]
    Mask { found: usize, expected: usize },
    /// The code cannot be split into message and parity, or cannot be packed.
    #[error(transparent)]
    Frame(#[from] FrameError),
}

impl From<CodeFileError> for LayoutError {
    fn from(error: CodeFileError) -> Self {
        if error == CodeFileError::TooLarge { Self::TooLarge } else { Self::File(error) }
    }
}
