//! The stages of decoding that run on vectors, each written once for all backends.
//!
//! ```text
//! words ─ scan ─ syndromes ─┬─ layer: coordinates, locator, roots, magnitudes ─ peel ─┬─ scan
//!                           └──────────────────── next layer ─────────────────────────┘
//! ```
//!
//! They work on a group of up to 64 words, each in a *slot*. A set of slots is a `u64`.

pub(crate) mod elements;
pub(crate) mod erasures;
pub(crate) mod errata;
pub(crate) mod layer;
mod locator;
mod magnitudes;
pub(crate) mod peel;
pub(crate) mod roots;
pub(crate) mod scan;
pub(crate) mod scratch;
pub(crate) mod syndromes;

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
    pub slot: u16,
    pub position: u16,
    /// The error's coordinate in the layer. It may be zero at an erasure.
    pub coordinate: u32,
}

/// Division of a byte by a constant, as a multiplication.
#[derive(Clone, Copy)]
struct ByteDivisor {
    divisor: u32,
    reciprocal: u32,
}

impl ByteDivisor {
    #[inline(always)]
    fn new(divisor: u32) -> Self {
        Self { divisor, reciprocal: (1u32 << 16).div_ceil(divisor) }
    }

    /// The quotient and the remainder.
    #[inline(always)]
    fn divide(self, byte: u32) -> (u32, u32) {
        let quotient = (byte * self.reciprocal) >> 16;
        (quotient, byte - quotient * self.divisor)
    }
}
