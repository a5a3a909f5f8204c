//! What can be wrong with a layout, or with the frames given in one.

use super::layout::Layout;
use crate::api::SetupError;
use crate::engine::word::error::InputError;

/// A layout that does not fit a code, or bytes that do not fit a layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum FrameError {
    /// The interleaving `depth` is 0 or above [`Layout::MAX_DEPTH`].
    #[error("the interleaving depth is {depth}, but must be from 1 to {}", Layout::MAX_DEPTH)]
    Depth { depth: usize },
    /// The layout is packed, and the symbols are no strings of bits.
    #[error("only an alphabet of 2^b symbols can be packed")]
    NotPackable,
    /// The code has no end at which to shorten it, to puncture it or to split it.
    #[error(
        "shortening, puncturing and separate parity need a free code whose message lies in one \
         piece at one end of the word"
    )]
    ScatteredMessage,
    /// Leaving out this many `symbols` leaves nothing of a message of `dimension` symbols.
    #[error("shortening by {symbols} leaves nothing of a message of {dimension} symbols")]
    Shortening { symbols: usize, dimension: usize },
    /// More `symbols` are punctured than the code's `checks` can restore.
    #[error("{symbols} symbols are punctured, but the code restores at most {checks}")]
    Puncturing { symbols: usize, checks: usize },
    /// One frame in plain form takes `needed` bytes of scratch space, above the `limit`: 512 KiB of
    /// stack for a static code, and 64 MiB of heap for one chosen at run time.
    #[error("a frame needs {needed} bytes of scratch space, above the limit of {limit}")]
    FrameTooLarge { needed: usize, limit: usize },
    /// The input ends after `found` bytes of a frame of `expected`.
    #[error("the input is truncated: its last frame has {found} of {expected} bytes")]
    Truncated { found: usize, expected: usize },
    /// The code cannot be decoded in the way that is asked for.
    #[error(transparent)]
    Setup(SetupError),
    /// A slice, a symbol or an erasure does not fit. Words count through all frames, and positions
    /// count the symbols of a word that are sent.
    #[error(transparent)]
    Input(#[from] InputError),
}

/// The number of words that a call has finished, out of so many.
#[cfg(feature = "alloc")]
pub(crate) fn decoded_words<T>(result: &Result<T, FrameError>, words: usize) -> usize {
    match result {
        Ok(_) | Err(FrameError::Truncated { .. }) => words,
        Err(FrameError::Input(error)) => error.word().unwrap_or(0),
        Err(_) => 0,
    }
}
