//! What can be wrong with text.

use std::io;

use super::limits::MAX_LINE_BYTES;

/// Text that cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum TextError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("line {line}: {cause}")]
    Line { line: u64, cause: Cause },
}

/// What is wrong with a line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Cause {
    #[error("longer than the limit of {} MiB", MAX_LINE_BYTES >> 20)]
    TooLong,
    #[error("this is binary data, not text")]
    Binary,
    #[error("found {found} values, but expected {expected}")]
    Count { found: usize, expected: usize },
    #[error("found {found} hexadecimal digits, but expected {expected}")]
    HexadecimalCount { found: usize, expected: usize },
    #[error("an empty field comes before position {position}; an erasure is written `?`")]
    EmptyField { position: usize },
    #[error(
        "commas separate some values and not others, so they may be decimal commas or mark \
         thousands; use one separator, and `.` for decimals"
    )]
    AmbiguousCommas,
    #[error("`{field}` at position {position} {fault}")]
    Field { position: usize, field: String, fault: Fault },
}

impl Cause {
    /// Blames a line.
    pub fn at(self, line: u64) -> TextError {
        TextError::Line { line, cause: self }
    }
}

/// What is wrong with one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("is not a number")]
    NotANumber,
    #[error("is not a decimal number; hexadecimal needs `0x`")]
    BareHexadecimal,
    #[error("is no digit from 0 to {last}")]
    NotADigit { last: char },
    #[error("is negative")]
    Negative,
    #[error("is not a whole number")]
    Fraction,
    #[error("is a float that may have been rounded; write it as an integer")]
    Rounded,
    #[error("is out of range: the largest is {max}")]
    Above { max: u64 },
    #[error("is out of range: it needs more than the {digits} digits of a symbol")]
    AboveDigits { digits: usize },
    #[error("is out of range: it is not below the modulus")]
    AboveModulus,
    #[error("has a digit out of range: the largest is {max}")]
    DigitAbove { max: u64 },
    #[error("has {found} digits, but a symbol has {expected}")]
    DigitCount { found: usize, expected: usize },
    #[error("is an erasure, which only a received word can have")]
    Erasure,
}

impl Fault {
    /// Blames a field, of which only the start is quoted.
    pub fn of(self, position: usize, field: &[u8]) -> Cause {
        const QUOTED: usize = 48;
        let start = String::from_utf8_lossy(&field[..field.len().min(QUOTED)]);
        let more = if field.len() > QUOTED { "..." } else { "" };
        Cause::Field { position, field: format!("{}{more}", start.escape_debug()), fault: self }
    }
}
