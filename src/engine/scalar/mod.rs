//! The `portable` backend: the layered decoder and an encoder, in plain loops over the ring's arrays.
//!
//! Every function here is generic over the code. For a static code the length, the number of checks
//! and the ring are therefore constants, and the compiler drops the cases that the code does not have.

#[macro_use]
pub(super) mod field;
pub(super) mod decoder;
pub(crate) mod division;
pub(super) mod encoder;
pub(super) mod field_decoder;
pub(super) mod generator;
mod quartic;
pub(crate) mod span;
pub(super) mod syndromes;
pub(super) mod trace;
