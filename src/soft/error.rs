//! What can be wrong with a soft decoder, or with what it is given.

use super::strategy::Strategy;
use crate::api::SetupError;
use crate::engine::word::error::InputError;

/// A strategy or an input that does not fit the code. No word has been changed.
///
/// Words and positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum SoftError {
    /// Chase decoding is asked to vary more `positions` than the `most` that it can: the length of
    /// the code, or [`Strategy::MAX_CHASE_POSITIONS`].
    #[error(
        "Chase decoding can vary at most {most} positions (the length, up to {}), not {positions}",
        Strategy::MAX_CHASE_POSITIONS
    )]
    ChasePositions { positions: usize, most: usize },
    /// The reliability at a `position` of a `word` has a `value` that is NaN or negative.
    #[error("the reliability at position {position} is {value}, but must be a number from 0 up")]
    Reliability { word: usize, position: usize, value: f32 },
    /// Chase decoding has no second choices to try, and the alphabet has more than two symbols.
    #[error("Chase decoding needs an alternative for each symbol, unless the code is binary")]
    NoAlternatives,
    /// An alternative is outside the alphabet.
    #[error("among the alternatives, {0}")]
    Alternative(InputError),
    /// A slice or a symbol does not fit.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The trials need more scratch space than a decoder may have.
    #[error(transparent)]
    Setup(#[from] SetupError),
}

impl SoftError {
    /// The index in its batch of the word at fault, if the fault lies in one word.
    pub const fn word(&self) -> Option<usize> {
        match self {
            Self::Reliability { word, .. } => Some(*word),
            Self::Alternative(error) | Self::Input(error) => error.word(),
            Self::ChasePositions { .. } | Self::NoAlternatives | Self::Setup(_) => None,
        }
    }
}
