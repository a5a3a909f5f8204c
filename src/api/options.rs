//! What can be chosen about a decoder, and why a choice may be refused.

use core::fmt;

use crate::engine::settings::Method;
use crate::simd::Backend;

/// How a decoder finds errors. All algorithms give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest for the code.
    #[default]
    Auto,
    /// A decoder in the residue field, for each layer of the ring in turn.
    Layered,
    /// The modified Berlekamp-Massey algorithm in the ring, then roots, then Forney's procedure.
    BerlekampMassey,
    /// Shift-register synthesis in the ring, recursive extension of the syndromes, then the inverse
    /// DFT. It needs locators that are roots of unity of an order prime to the characteristic.
    Transform,
}

impl Algorithm {
    pub(super) const fn method(self) -> Method {
        match self {
            Self::Auto => Method::Fastest,
            Self::Layered => Method::Layered,
            Self::BerlekampMassey => Method::BerlekampMassey,
            Self::Transform => Method::Transform,
        }
    }

    /// The name that the command line uses.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Layered => "layered",
            Self::BerlekampMassey => "berlekamp-massey",
            Self::Transform => "transform",
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// How far a word is from a codeword.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// By the number of symbols that differ.
    #[default]
    Hamming,
    /// By the sum, over all digits, of the distance around Z_m.
    ///
    /// The decoder returns the codeword within [`Code::lee_radius`](crate::Code::lee_radius), if there
    /// is one. With e erasures the radius is (r - e) / 2, over the other positions.
    Lee,
}

/// Why a decoder or an encoder cannot have a setting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    /// This CPU lacks the backend's instructions.
    #[error("this CPU cannot run the {0} backend")]
    BackendUnavailable(Backend),
    /// The transform decoder does not apply to this code. `Structure::aperiodic_position` finds the
    /// locator at fault.
    #[error(
        "the transform decoder needs each locator to be a root of unity of an order prime to the characteristic"
    )]
    NoTransform,
    /// The code is decoded by a list of its errors, so only [`Algorithm::Auto`] applies.
    #[error("this code has no locators, and is decoded only by a list of its errors")]
    NoLocators,
    /// The components of the ring have more than [`MAX_DIGITS`](crate::ring::MAX_DIGITS) digits together.
    #[error("the ring has too many digits for joint decoding")]
    NotJoint,
    /// The setting needs more scratch space than a decoder may have: 512 KiB of stack for a static
    /// code, and 64 MiB of heap for one chosen at run time.
    #[error("this needs {needed} bytes of scratch space, above the limit of {limit}")]
    ScratchTooLarge {
        /// The bytes that it needs.
        needed: usize,
        /// The most that it may have.
        limit: usize,
    },
}
