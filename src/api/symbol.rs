//! The integer types that words are made of.

use bytemuck::Pod;

use crate::engine::code::CodeTables;
use crate::engine::word::error::InputError;

/// `u8`, `u16`, `u32` or `u64`.
///
/// A word is a slice of the smallest of them that holds its alphabet, which
/// [`Code::symbol_width`](crate::Code::symbol_width) tells. A slice of `u8` does for any code: it is
/// then those integers' little-endian bytes. In an alphabet of more than 2^64 elements a symbol is
/// one `u64` for each of its digits, least significant first.
pub trait Symbol: Pod + Into<u64> + sealed::Sealed {}

mod sealed {
    pub trait Sealed {}
}

macro_rules! symbols {
    ($($integer:ty),*) => {$(
        impl sealed::Sealed for $integer {}
        impl Symbol for $integer {}
    )*};
}
symbols!(u8, u16, u32, u64);

/// The number of `S`s in one symbol of a code.
#[inline(always)]
pub(crate) fn elements_per_symbol<S: Symbol>(code: CodeTables<'_>) -> Result<usize, InputError> {
    let format = &code.plan.symbols;
    match size_of::<S>() {
        1 => Ok(format.size()),
        found if found == format.width => Ok(format.limbs),
        found => Err(InputError::SymbolType { found, expected: format.width }),
    }
}

/// Checks that the argument with this name has this length.
#[inline(always)]
pub(crate) fn check_length<T>(
    slice: &'static str,
    found: &[T],
    expected: usize,
) -> Result<(), InputError> {
    if found.len() == expected {
        Ok(())
    } else {
        Err(InputError::Length { slice, found: found.len(), expected })
    }
}

/// Checks that the argument with this name holds this many symbols.
#[inline(always)]
pub(crate) fn check_symbols<S: Symbol>(
    code: CodeTables<'_>,
    slice: &'static str,
    found: &[S],
    symbols: usize,
) -> Result<(), InputError> {
    check_length(slice, found, symbols.saturating_mul(elements_per_symbol::<S>(code)?))
}

/// The number of words in a batch.
#[inline(always)]
pub(crate) fn count_words<S: Symbol>(
    code: CodeTables<'_>,
    words: &[S],
) -> Result<usize, InputError> {
    let found = words.len();
    let word_length = code.plan.length * elements_per_symbol::<S>(code)?;
    if found.is_multiple_of(word_length) {
        Ok(found / word_length)
    } else {
        Err(InputError::PartialWord { found, word_length })
    }
}
