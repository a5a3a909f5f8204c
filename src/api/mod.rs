//! The types that users hold: codes, encoders, decoders and reports.
//!
//! They own or name the tables and the scratch space, check the shapes of slices, and hand the rest
//! to the [`engine`](crate::engine) as bytes.

pub mod algorithms;
mod code;
mod compile;
mod decoder;
mod encoder;
mod families;
mod fixed;
pub(crate) mod memory;
mod options;
#[cfg(feature = "rayon")]
mod parallel;
#[cfg(feature = "alloc")]
pub(crate) mod parameters;
mod report;
#[cfg(feature = "alloc")]
mod runtime;
mod setup;
pub(crate) mod symbol;

pub use code::{Code, Decoder, Encoder};
pub use families::{Ascending, Bch, Descending, GradedBch, Order, ReedSolomon};
pub use fixed::StaticCode;
pub use options::{Algorithm, Metric, SetupError};
#[cfg(feature = "alloc")]
pub use parameters::{CodeParameters, ParameterError};
pub use report::{Correction, Report};
#[cfg(feature = "alloc")]
pub use runtime::RuntimeCode;
pub use symbol::Symbol;
