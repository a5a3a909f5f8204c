//! The stages of decoding that run on vectors, each written once for all backends.
//!
//! ```text
//! words ─ scan ─ syndromes ─┬─ residues ─ locator ─ roots ─ magnitudes ─ peel ─┬─ errata
//!                           └─────────────────── next layer ───────────────────┘
//! ```
//!
//! They work on a group of up to 64 words, each in a *slot*. A set of slots is a `u64`. The loop over
//! the layers comes in three layouts, from the most general to the fastest:
//!
//! - [`layers::OneByOne`] has lanes along the coefficients and positions of one word.
//! - [`together`] has a lane for each word, but searches for roots word by word.
//! - [`bytewise`] serves codes in which everything fits in bytes: one word with its tables in
//!   registers, or a lane for each word throughout.

pub(crate) mod bytewise;
pub(crate) mod elements;
pub(crate) mod erasures;
pub(crate) mod errata;
pub(crate) mod layers;
mod locator;
mod magnitudes;
mod modular;
mod peel;
mod residues;
pub(crate) mod roots;
pub(crate) mod scan;
pub(crate) mod scratch;
mod split;
pub(crate) mod syndromes;
pub(crate) mod together;
mod transpose;

use bytemuck::{Pod, Zeroable};

/// The most words in a group.
pub(crate) const MAX_SLOTS: usize = 64;

/// The indices of the set bits, lowest first.
#[derive(Clone, Copy)]
pub(crate) struct Ones(pub u64);

impl Iterator for Ones {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lowest = self.0.trailing_zeros() as usize;
        (self.0 != 0).then(|| {
            self.0 &= self.0 - 1;
            lowest
        })
    }
}

/// The set of the first `count` indices, or of all 64.
#[inline(always)]
pub(crate) const fn first_bits(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

/// An error that one layer shows.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Found {
    pub position: u32,
    /// The cell of the error's coordinate in the layer. It may be zero at an erasure.
    pub cell: u32,
}
