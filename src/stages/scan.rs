//! The pass over whole words that checks the range of their symbols.

use super::first_bits;
use crate::code::CodeTables;
use crate::ring::table::read_packed;
use crate::simd::{Kernel, Simd};

/// The vector of bytes from `at` on. Near the end it starts earlier, and the number of bytes by
/// which it does is returned with it; only a slice shorter than a vector is padded with zeros.
#[inline(always)]
pub(super) fn window<S: Simd>(simd: S, bytes: &[u8], at: usize) -> (S::Vector, usize) {
    match bytes.len().checked_sub(S::LANES) {
        Some(last) => (simd.load(&bytes[at.min(last)..]), at - at.min(last)),
        None => (simd.load_partial(bytes), 0),
    }
}

/// Finds the first limb that is out of range in a run of symbols.
pub(crate) struct FirstOutOfRange<'a> {
    pub code: CodeTables<'a>,
    pub symbols: &'a [u8],
}

impl Kernel for FirstOutOfRange<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Option<usize> {
        let (format, bytes) = (&self.code.plan.symbols, self.symbols);
        let in_range = match format.width {
            _ if format.is_wide() => {
                self.code.ring.radices.get().iter().all(|radix| radix.max == u64::MAX)
            }
            width if format.max == first_bits(8 * width) => true,
            1 => {
                let limit = simd.splat8(format.max as u8);
                let mut largest = simd.max8(limit, window(simd, bytes, bytes.len()).0);
                for chunk in bytes.chunks_exact(S::LANES) {
                    largest = simd.max8(largest, simd.load(chunk));
                }
                simd.is_zero(simd.xor(largest, limit))
            }
            2 => {
                let limbs = bytes.as_chunks().0.iter().map(|&limb| u16::from_le_bytes(limb));
                u64::from(limbs.fold(0, u16::max)) <= format.max
            }
            _ => false,
        };
        if in_range { None } else { self.search() }
    }
}

impl FirstOutOfRange<'_> {
    #[inline(never)]
    fn search(&self) -> Option<usize> {
        let format = &self.code.plan.symbols;
        (0..self.symbols.len() / format.width).find(|&limb| {
            read_packed(self.symbols, format.width, limb) > format.limb_max(self.code.ring, limb)
        })
    }
}
