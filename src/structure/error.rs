//! Why a word cannot be made from a spectrum.

use crate::InputError;

/// Why the given components of a spectrum belong to no codeword. Nothing has been written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum SpectrumError {
    /// The word has the wrong length or type.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The `frequency` is not below the `length` of the code.
    #[error("there is no frequency {frequency} in a spectrum of length {length}")]
    NoSuchFrequency { frequency: usize, length: usize },
    /// The value at this `frequency` is outside the extension ring.
    #[error("the value at frequency {frequency} is outside the extension ring")]
    ValueOutOfRange { frequency: usize },
    /// Every codeword is zero at this `frequency`, and the value is not.
    #[error("every codeword is zero at frequency {frequency}")]
    ParityFrequency { frequency: usize },
    /// The value at this `frequency` contradicts its own conjugates, or those of an earlier value.
    #[error("the value at frequency {frequency} breaks the conjugacy constraint")]
    Conjugacy { frequency: usize },
}
