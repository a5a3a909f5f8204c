//! The ways to compute in a local ring from its tables: by lookup in a small ring, by logarithms in a
//! field, in one integer in a Galois ring that fits, and on digits in any other.

mod component;
mod digits;
mod logs;
mod operations;
pub(crate) mod packed;
mod representation;
pub(crate) mod whole;

#[cfg(not(no_heap))]
pub(crate) use component::AnyComponent;
pub(crate) use component::Component;
pub use digits::DigitArithmetic;
pub use logs::FieldArithmetic;
pub use operations::Arithmetic;
pub(crate) use representation::{Representation, pack_element, packed_element_size};
pub use whole::WholeArithmetic;
