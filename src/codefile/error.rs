//! The ways in which a code file can be wrong.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::limits::{MAX_FILE_BYTES, MAX_KEYS, MAX_TOKENS};
use crate::ring_builder::{ExpressionError, RingError};
use crate::spec::CodeError;

/// Why a text is no code file, or describes no code.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum CodeFileError {
    /// The text is too long, or has too many values.
    #[error(
        "a code file may have at most {MAX_FILE_BYTES} bytes, {MAX_TOKENS} TOML tokens, \
         and {MAX_KEYS} keys, lists and tables"
    )]
    TooLarge,
    /// On this `line` the text is no TOML.
    #[error("line {line}: {cause}")]
    Toml { line: usize, cause: String },
    /// The `key` on this `line` is none of the format's. The `suggestion` is one that resembles it.
    #[error("line {line}: unknown key `{key}`{}", advice(*suggestion))]
    UnknownKey { line: usize, key: String, suggestion: Option<&'static str> },
    /// The `key` on this `line` takes one of the `known` names, and not this `name`.
    #[error("line {line}: `{key}` is one of {}, not `{name}`{}", known.join(", "), advice(*suggestion))]
    UnknownName {
        line: usize,
        key: &'static str,
        name: String,
        known: Vec<&'static str>,
        suggestion: Option<&'static str>,
    },
    /// The `key` has a value on this `line` that is not what is `expected`.
    #[error("line {line}: `{key}` must be {expected}")]
    WrongValue { line: usize, key: &'static str, expected: &'static str },
    /// The code needs this `key`.
    #[error("the key `{key}` is missing")]
    MissingKey { key: &'static str },
    /// The `key` means nothing in this `family`.
    #[error("the key `{key}` does not belong to the family \"{family}\"")]
    ForeignKey { key: &'static str, family: &'static str },
    /// The `key` cannot be used here, for this `reason`.
    #[error("the key `{key}` {reason}")]
    MisplacedKey { key: &'static str, reason: &'static str },
    /// An expression under this `key` has no value. In a list it is this `entry`, counted from 0.
    #[error("`{key}`{}: {cause}", entry.map(|entry| format!(", entry {entry}")).unwrap_or_default())]
    Expression { key: &'static str, entry: Option<usize>, cause: ExpressionError },
    /// This `key` gives no ring that can be used.
    #[error("`{key}`: {cause}")]
    Ring { key: &'static str, cause: RingError },
    /// The file is well formed, but a condition on the code fails.
    #[error(transparent)]
    Code(#[from] CodeError),
    /// A condition fails for this `cause`, in a file that has an integer where a symbol seems to be
    /// meant. The `advice` spells that symbol.
    #[error("{cause}; {advice}")]
    IntegerAsSymbol { cause: String, advice: String },
}

fn advice(suggestion: Option<&str>) -> String {
    suggestion.map(|name| format!("; did you mean `{name}`?")).unwrap_or_default()
}

impl CodeFileError {
    /// Whether the ring is past the engine's limits on a modulus or a residue field. A `wide::WideCode` may have it.
    pub fn is_too_wide(&self) -> bool {
        matches!(self, Self::Ring { cause: RingError::Modulus | RingError::FieldTooLarge, .. })
    }

    /// Blames a key for an error in a ring.
    pub(crate) fn in_ring(key: &'static str) -> impl Fn(RingError) -> Self {
        move |cause| Self::Ring { key, cause }
    }
}
