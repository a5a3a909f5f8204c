//! Error correction over finite commutative rings.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[macro_use]
mod each;
pub mod ring;
pub mod spec;

/// What generated tables are made of. Nothing here is part of the stable interface.
#[doc(hidden)]
pub mod __generated {
    pub use crate::ring::arithmetic::{DigitArithmetic, FieldArithmetic, WholeArithmetic};
    pub use crate::ring::field::Field;
    pub use crate::ring::local::{Layer, LocalTables, Term, WholeTables};
    pub use crate::ring::modulus::Modulus;
    pub use crate::ring::table::Table;
    pub use crate::ring::tables::RingTables;
}
