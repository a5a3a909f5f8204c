//! What can be wrong with a call to an encoder or a decoder.

/// A slice, a symbol or an erasure that does not fit the code.
///
/// Words and positions count from 0. In a call on one word, `word` is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum InputError {
    /// The slice has integers of `found` bytes, and the alphabet needs `expected`.
    #[error("the symbols are {found}-byte integers, but this code takes {expected}-byte ones")]
    SymbolType { found: usize, expected: usize },
    /// The argument named `slice` has `found` elements, and needs `expected`.
    #[error("`{slice}` has {found} elements, but needs {expected}")]
    Length { slice: &'static str, found: usize, expected: usize },
    /// A batch has `found` elements, which is no multiple of the `word_length`.
    #[error("the batch has {found} elements, which is no whole number of words of {word_length}")]
    PartialWord { found: usize, word_length: usize },
    /// The symbol at a `position` of a `word` or message has a `value` above its `max`. In an
    /// alphabet of more than 2^64 elements these are those of one of its digits.
    #[error("the symbol at position {position} is {value}, above the largest, {max}")]
    SymbolOutOfRange { word: usize, position: usize, value: u64, max: u64 },
    /// An erased `position` of a `word` is not below the `length`.
    #[error("position {position} is erased, but a word has {length} positions")]
    ErasureOutOfRange { word: usize, position: usize, length: usize },
    /// A `position` of a `word` is erased twice.
    #[error("position {position} is erased twice")]
    DuplicateErasure { word: usize, position: usize },
    /// A message is to be taken as bits, and the number of codewords is no power of 2.
    #[error("a message is plain bits only in a ring whose characteristic is a power of 2")]
    NotBits,
    /// In a wide code, the symbol at a `position` of a `word` has a digit that is not below the modulus.
    #[error("the symbol at position {position} is out of range")]
    WideSymbol { word: usize, position: usize },
    /// Polynomials or secrets are asked of a code whose words are not the values of polynomials.
    #[error(
        "polynomials and secrets need a code of the family \"grs\", whose alphabet is the extension"
    )]
    NotEvaluation,
}

impl InputError {
    /// The same fault for a caller who counts this many more words before it.
    pub(crate) fn after(mut self, words: usize) -> Self {
        if let Self::SymbolOutOfRange { word, .. }
        | Self::ErasureOutOfRange { word, .. }
        | Self::WideSymbol { word, .. }
        | Self::DuplicateErasure { word, .. } = &mut self
        {
            *word = word.saturating_add(words);
        }
        self
    }

    /// The index in its batch of the word at fault, if the fault lies in one word.
    pub const fn word(&self) -> Option<usize> {
        match *self {
            Self::SymbolOutOfRange { word, .. }
            | Self::ErasureOutOfRange { word, .. }
            | Self::WideSymbol { word, .. }
            | Self::DuplicateErasure { word, .. } => Some(word),
            Self::SymbolType { .. }
            | Self::Length { .. }
            | Self::PartialWord { .. }
            | Self::NotEvaluation
            | Self::NotBits => None,
        }
    }
}

/// Why a word was not decoded. In either case it is left as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// No codeword lies within the radius.
    #[error("no codeword lies within the decoding radius")]
    Uncorrectable,
    /// The word or its erasures do not fit the code.
    #[error(transparent)]
    Input(#[from] InputError),
}
