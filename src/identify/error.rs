//! Why no code was found.

use alloc::string::String;

/// Why a search gave no code.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum IdentifyError {
    /// No code of the kinds that were tried explains the words.
    #[error("nothing fits")]
    NothingFits,
    /// The words are multiples of the generator in this `code_file`, which is refused for this `cause`.
    #[error("the words are those of a cyclic code that cannot be decoded: {cause}")]
    Undecodable { code_file: String, cause: String },
    /// The input has `found` elements, which are no whole frames of this `length`, or fewer than 3 words.
    #[error("{found} elements are not 3 or more words in frames of {length}")]
    Length { found: usize, length: usize },
    /// The `field` is no irreducible polynomial of a degree from 2 to 16.
    #[error("{field:#X} is no irreducible polynomial of a degree from 2 to 16")]
    Field { field: u32 },
    /// The `modulus` is no power of a prime.
    #[error("the modulus {modulus} is no power of a prime")]
    Modulus { modulus: u32 },
    /// The caller's [progress](super::Search::with_progress) ended the search.
    #[error("the search was stopped")]
    Stopped,
}
