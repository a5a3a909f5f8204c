//! Finite commutative rings.

pub(crate) mod arithmetic;
mod digitwise;
pub(crate) mod divisor;
pub(crate) mod field;
mod fixed;
pub(crate) mod local;
pub(crate) mod modulus;
mod polynomials;
pub(crate) mod table;
pub(crate) mod tables;
mod traits;
pub(crate) mod wrapper;

pub use fixed::{Element, StaticLocalRing, StaticRing};
pub use local::MAX_DIGITS;
pub use tables::MAX_COMPONENTS;
pub use traits::{LocalRing, Ring};
