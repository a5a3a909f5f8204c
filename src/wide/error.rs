//! Why a file gives no wide code.

use crate::codefile::CodeFileError;
use crate::spec::CodeError;

/// The most bytes of a wide code's tables, which grow as n^2.
pub(super) const MAX_TABLE_BYTES: usize = 256 << 20;

/// The highest degree of an extension.
pub(super) const MAX_DEGREE: usize = 16;

/// Why a code file describes no [`WideCode`](super::WideCode).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WideError {
    /// A key or a value is wrong, or a condition on the code fails.
    #[error(transparent)]
    File(#[from] CodeFileError),
    /// The ring is past even these limits.
    #[error(
        "a modulus must be from 2 to 2^128 or a prime of up to 256 bits, with an extension of degree at most {MAX_DEGREE}"
    )]
    Ring,
    /// The ring fits a [`RuntimeCode`](crate::RuntimeCode), and the code is not in evaluation form.
    #[error("this needs a code of the family \"grs\", whose alphabet is the extension")]
    NotEvaluation,
    /// The code is over the base ring, and no set of its positions takes every message.
    #[error("over so wide a ring, a code whose alphabet is the base ring must be free")]
    NotFree,
    /// The code is too long for its ring.
    #[error("the code is too long for so wide a ring: its tables may take {} MiB", MAX_TABLE_BYTES >> 20)]
    TooLong,
}

impl From<CodeError> for WideError {
    fn from(error: CodeError) -> Self {
        Self::File(error.into())
    }
}

pub(super) fn refusal(key: &'static str, reason: &'static str) -> WideError {
    CodeFileError::MisplacedKey { key, reason }.into()
}
