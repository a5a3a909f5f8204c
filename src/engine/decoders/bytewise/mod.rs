//! The layered decoder for codes whose positions, field elements and symbols are all bytes.
//!
//! Every table then fits a few registers, and is read by a byte permutation, so no step leaves the
//! vectors. That makes these codes two to five times as fast as the general kernels would.

mod gather;
mod lanes;
mod lists;
pub(super) mod many_words;
mod marks;
pub(super) mod one_word;
mod search;
