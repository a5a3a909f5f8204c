//! Syndromes on vectors, which is where a clean word spends all of its time.
//!
//! S = H c is the product of a word with a matrix, so the encoder uses these kernels for its own
//! matrices too. [`choice`] says which code takes which.

mod buckets;
pub(super) mod carryless;
pub(super) mod choice;
pub(super) mod columns;
mod dot;
mod horner;
pub(super) mod horner_tables;
pub(super) mod layout;
pub(super) mod nibbles;
mod planes;
pub(super) mod product;
pub(super) mod product_tables;
pub(super) mod run;
pub(super) mod scan;
pub(super) mod subsets;
pub(super) mod subsets_tables;
pub(super) mod transposed;
pub(super) mod wide;
