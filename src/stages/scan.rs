//! Passes over whole words: checking the range of their symbols, copying them and slicing them.

use super::first_bits;
use crate::code::CodeTables;
use crate::ring::table::read_packed;
use crate::simd::{Cpu, Kernel, Simd};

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
    let mut last = [0; PLANES];
    for at in (0..64).step_by(S::LANES).filter(|&at| at < tail.len()) {
        // A masked load is as fast as any, and a copy into a padded buffer is not.
        let (symbols, overlap) = if S::LANES == 64 {
            (simd.load_partial(tail), 0)
        } else {
            window(simd, bytes, 64 * whole.len() + at)
        };
        for (plane, bits) in last.iter_mut().enumerate() {
            *bits |= simd.bits_at(symbols, first_bit + plane) >> overlap << at;
        }
    }
    if !tail.is_empty() {
        groups[whole.len()] = last;
    }
}

/// The first limb that is out of range in a run of symbols.
#[inline(always)]
pub(crate) fn first_out_of_range(code: &CodeTables<'_>, cpu: Cpu, symbols: &[u8]) -> Option<usize> {
    let format = &code.plan.symbols;
    let in_range = match format.width {
        1 => format.max == 0xFF || cpu.run(AllAtMost(symbols, format.max as u8)),
        2 => format.max == 0xFFFF || cpu.run(AllAtMost(symbols, format.max as u16)),
        _ => false,
    };
    if in_range { None } else { search(code, symbols) }
}

#[inline(never)]
fn search(code: &CodeTables<'_>, symbols: &[u8]) -> Option<usize> {
    let format = &code.plan.symbols;
    let ring = code.ring;
    if (0..format.limbs).all(|limb| format.limb_max(ring, limb) == first_bits(8 * format.width)) {
        return None;
    }
    (0..symbols.len() / format.width)
        .find(|&limb| read_packed(symbols, format.width, limb) > format.limb_max(ring, limb))
}

/// Whether no symbol is above a limit of its own type.
struct AllAtMost<'a, T>(&'a [u8], T);

impl Kernel for AllAtMost<'_, u8> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let bytes = self.0;
        let limit = simd.splat8(self.1);
        let mut largest = simd.max8(limit, window(simd, bytes, bytes.len()).0);
        for chunk in bytes.chunks_exact(S::LANES) {
            largest = simd.max8(largest, simd.load(chunk));
        }
        simd.is_zero(simd.xor(largest, limit))
    }
}

impl Kernel for AllAtMost<'_, u16> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> bool {
        let symbols = self.0.as_chunks().0.iter().map(|&symbol| u16::from_le_bytes(symbol));
        symbols.fold(0, u16::max) <= self.1
    }
}
