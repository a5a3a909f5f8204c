//! Error correction over finite commutative rings.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;
// Generated source names this crate as a downstream one does.
extern crate self as ringfec;

#[cfg(target_endian = "big")]
compile_error!("ringfec reads words and tables as little-endian bytes");

#[macro_use]
mod each;
#[cfg(feature = "alloc")]
mod algebra;
mod api;
#[cfg(feature = "capi")]
mod capi;
pub mod catalogue;
mod code;
#[cfg(feature = "alloc")]
mod codefile;
#[cfg(feature = "std")]
pub mod codegen;
mod decode;
pub mod frames;
pub mod kernels;
pub mod lee;
#[cfg(feature = "std")]
pub mod modulation;
pub mod ring;
pub mod rings;
mod simd;
pub mod soft;
pub mod spec;
mod stages;
#[cfg(feature = "alloc")]
pub mod structure;

#[cfg(feature = "alloc")]
pub use algebra::{ExpressionError, RingError, RuntimeComponent, RuntimeElement, RuntimeRing};
#[cfg(feature = "alloc")]
pub use api::RuntimeCode;
pub use api::{
    Algorithm, Ascending, Bch, Code, Correction, Decoder, Descending, Encoder, Metric, Order,
    ReedSolomon, Report, SetupError, StaticCode, Symbol,
};
#[cfg(feature = "alloc")]
pub use codefile::{CodeFile, CodeFileError};
pub use decode::{DecodeError, InputError, Outcome, Tally};
pub use simd::Backend;

/// What generated tables are made of. Nothing here is part of the stable interface.
#[doc(hidden)]
pub mod __generated {
    pub use crate::ring::arithmetic::{DigitArithmetic, FieldArithmetic, WholeArithmetic};
    pub use crate::ring::field::Field;
    pub use crate::ring::local::{Layer, LocalTables, Term, WholeTables};
    pub use crate::ring::modulus::Modulus;
    pub use crate::ring::table::{Table, halfwords};
    pub use crate::ring::tables::RingTables;
}
