//! What can be wrong with multistage decoding.

use super::demodulator::{MAX_AMPLITUDE, MAX_ORDER};
use crate::api::SetupError;
use crate::engine::word::error::InputError;

/// A code that has no multistage decoder, or an input that does not fit one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum MultistageError {
    /// The code has no locators, the ring is no Galois ring, its characteristic is above 65,536, or a symbol has more than 64 bits.
    #[error(
        "multistage decoding needs a code with locators over Z_q or a Galois ring, with q a prime power of at most {MAX_ORDER} \
         and symbols of at most 64 bits"
    )]
    Ring,
    /// Chase decoding is to vary this many `positions`, and the `most` is fewer.
    #[error("Chase decoding can vary at most {most} positions of this code, not {positions}")]
    ChasePositions { positions: usize, most: usize },
    /// The sample at this `position` of the batch is NaN, infinite or too large.
    #[error("the sample at position {position} is not a number, or is above {MAX_AMPLITUDE:e}")]
    Sample { position: usize },
    /// The scratch space is beyond its limit.
    #[error(transparent)]
    Setup(#[from] SetupError),
    /// A slice has the wrong length or type.
    #[error(transparent)]
    Input(#[from] InputError),
}
