//! Passes over whole words: checking the range of their symbols, copying them and slicing them.

use crate::simd::{Cpu, Simd, dispatch};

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

/// Gathers `PLANES` bits of each byte, from `first_bit` on, into a `u64` each for every 64 bytes.
/// The last are padded with zeros.
#[inline(always)]
pub(super) fn slice_bits<S: Simd, const PLANES: usize>(
    simd: S,
    bytes: &[u8],
    first_bit: usize,
    groups: &mut [[u64; PLANES]],
) {
    let (whole, tail) = bytes.as_chunks::<64>();
    let groups = &mut groups[..bytes.len().div_ceil(64)];
    for (bytes, group) in whole.iter().zip(&mut groups[..whole.len()]) {
        let mut planes = [0; PLANES];
        for at in (0..64).step_by(S::LANES) {
            for (plane, bits) in planes.iter_mut().enumerate() {
                *bits |= simd.bits_at(simd.load(&bytes[at..]), first_bit + plane) << at;
            }
        }
        *group = planes;
    }
    let Some(group) = groups.get_mut(whole.len()) else { return };
    let mut last = [0; PLANES];
    for vector in 0..64 / S::LANES {
        let at = vector * S::LANES;
        // A masked load is as fast as any, and a copy into a padded buffer is not.
        let (symbols, overlap) = match S::LANES {
            64 => (simd.load_partial(tail), 0),
            _ if at < tail.len() => window(simd, bytes, 64 * whole.len() + at),
            _ => break,
        };
        for (plane, bits) in last.iter_mut().enumerate() {
            *bits |= simd.bits_at(symbols, first_bit + plane) >> overlap << at;
        }
    }
    *group = last;
}

/// Whether no byte is above a limit.
#[inline(always)]
pub(crate) fn all_at_most(cpu: Cpu, bytes: &[u8], limit: u8) -> bool {
    dispatch!(cpu, enter simd => all_within(simd, bytes, limit))
}

#[inline(always)]
fn all_within<S: Simd>(simd: S, bytes: &[u8], limit: u8) -> bool {
    let limit = simd.splat8(limit);
    let mut largest = simd.max8(limit, window(simd, bytes, bytes.len()).0);
    for chunk in bytes.chunks_exact(S::LANES) {
        largest = simd.max8(largest, simd.load(chunk));
    }
    simd.is_zero(simd.xor(largest, limit))
}
