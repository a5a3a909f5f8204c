//! The residue field in vector lanes: a [`Form`](form::Form) for each kind of field, and its arithmetic.

#[macro_use]
pub(super) mod lanes;
mod bytes;
pub(super) mod form;
pub(super) mod kernel;
mod logs;
pub(crate) mod maps;
mod montgomery;
mod words;
