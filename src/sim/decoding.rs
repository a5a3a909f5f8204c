//! The decoders that a simulation compares.

use core::fmt;

use crate::soft::Strategy;

/// How frames are decoded. It is written `hard`, `lee`, `joint`, `gmd` or `chase-N`; `chase` is `chase-4`.
/// Multistage decoding is `multistage`, `multistage-gmd` or `multistage-chase-N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decoding {
    /// From hard decisions, in the Hamming metric.
    Hard,
    /// From hard decisions, in the Lee metric.
    Lee,
    /// With the demapper's reliabilities, alternatives and costs.
    Soft(Strategy),
    /// From the samples, layer by layer: from each layer's hard decisions, or with a strategy in each.
    Multistage(Option<Strategy>),
    /// As `Hard`, and then the words of an interleaved frame together if one has failed.
    Joint,
}

impl fmt::Display for Decoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hard => f.write_str("hard"),
            Self::Joint => f.write_str("joint"),
            Self::Lee => f.write_str("lee"),
            Self::Soft(Strategy::Gmd) => f.write_str("gmd"),
            Self::Soft(Strategy::Chase { positions }) => write!(f, "chase-{positions}"),
            Self::Multistage(None) => f.write_str("multistage"),
            Self::Multistage(Some(strategy)) => write!(f, "multistage-{}", Self::Soft(*strategy)),
        }
    }
}
