//! The tables that several kernels share, and the `const fn`s that fill them.
//!
//! The compiler runs the builders for a static code, and a run-time code runs the same ones when it is
//! made. A table that one kernel alone reads is built beside that kernel.

pub(crate) mod builder;
pub(super) mod conjugacy;
pub(super) mod exponents;
mod matrix;
mod positions;
