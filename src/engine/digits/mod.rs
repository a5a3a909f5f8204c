//! Rings whose digits exceed a byte, such as Z512, Z_{2^64} and GF(65537): the `Digits` storage.
//!
//! The syndromes are a matrix product over Z_q, as in the `Integer` storage, with a row in 16, 32 or 64
//! bits. Each layer is decoded by the residue field's usual kernels. Such a ring may have many layers,
//! so where it pays, the values at the positions found so far are [solved for](elimination) in all
//! layers at once, and only a layer that shows a new position is decoded.

mod elimination;
pub(super) mod integers;
pub(super) mod matrix;
pub(super) mod solver;
pub(super) mod syndromes;
