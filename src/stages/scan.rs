//! Passes over whole words: checking the range of their symbols, copying them and slicing them.

use super::first_bits;
use crate::code::CodeTables;
use crate::ring::table::read_packed;
use crate::simd::{Kernel, Simd};

/// The vector of bytes from `at` on. Near the end it starts earlier, and the number of bytes by
/// which it does is returned with it; only a slice shorter than a vector is padded with zeros.
#[inline(always)]
fn window<S: Simd>(simd: S, bytes: &[u8], at: usize) -> (S::Vector, usize) {
    match bytes.len().checked_sub(S::LANES) {
        Some(last) => (simd.load(&bytes[at.min(last)..]), at - at.min(last)),
        None => (simd.load_partial(bytes), 0),
    }
}

/// The vector of bytes from `at` on, with zeros for those past the end.
#[inline(always)]
pub(super) fn load_padded<S: Simd>(simd: S, bytes: &[u8], at: usize) -> S::Vector {
    match bytes.get(at..at + S::LANES) {
        Some(whole) => simd.load(whole),
        None => simd.load_partial(&bytes[at.min(bytes.len())..]),
    }
}

/// Copies bytes, and zeros after them up to a whole vector.
#[inline(always)]
pub(super) fn copy_padded<S: Simd>(simd: S, bytes: &[u8], copy: &mut [u8]) {
    let mut at = 0;
    while at < bytes.len() {
        simd.store(load_padded(simd, bytes, at), &mut copy[at..]);
        at += S::LANES;
    }
}

/// Gathers `PLANES` bits of each byte, from `first_bit` on, into rows of bits that start `stride`
/// bytes apart. Each row is padded with zeros to whole vectors; `stride` may be 4 bytes less.
#[inline(always)]
pub(super) fn slice_bits<S: Simd, const PLANES: usize>(
    simd: S,
    bytes: &[u8],
    first_bit: usize,
    rows: &mut [u8],
    stride: usize,
) {
    let (size, whole) = (S::LANES / 8, bytes.len() / S::LANES);
    // The tail goes first, and the lowest row of it first, so that any spill is overwritten.
    if bytes.len() % S::LANES != 0 {
        let (tail, overlap) = window(simd, bytes, whole * S::LANES);
        for plane in 0..PLANES {
            let bits = simd.bits_at(tail, first_bit + plane) >> overlap;
            rows[plane * stride + whole * size..][..size]
                .copy_from_slice(&bits.to_le_bytes()[..size]);
        }
    }
    let (low, high) = rows.split_at_mut(if PLANES == 2 { stride } else { whole * size });
    let mut high = high.chunks_exact_mut(size);
    for (bytes, low) in bytes.chunks_exact(S::LANES).zip(low.chunks_exact_mut(size)) {
        low.copy_from_slice(&simd.bits_at(simd.load(bytes), first_bit).to_le_bytes()[..size]);
        if let (2, Some(high)) = (PLANES, high.next()) {
            high.copy_from_slice(
                &simd.bits_at(simd.load(bytes), first_bit + 1).to_le_bytes()[..size],
            );
        }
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
