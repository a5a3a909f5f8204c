//! Passes over whole words: the range of their symbols, and where two words differ.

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

/// Calls `visit(first, bits)` until it has covered two words. Bit i is set if a symbol in which they
/// differ starts at byte `first + i`.
#[inline(always)]
fn compare<S: Simd>(simd: S, a: &[u8], b: &[u8], size: usize, mut visit: impl FnMut(usize, u64)) {
    let b = &b[..a.len()];
    if size > 8 {
        let symbols = a.chunks_exact(size).zip(b.chunks_exact(size));
        symbols.enumerate().for_each(|(index, (a, b))| visit(index * size, u64::from(a != b)));
        return;
    }
    let mut at = 0;
    while at < a.len() {
        let ((left, overlap), (right, _)) = (window(simd, a, at), window(simd, b, at));
        let mut bits = (simd.to_bits(simd.equal8(left, right)) ^ first_bits(S::LANES)) >> overlap;
        if size > 1 {
            // Fold each symbol's bytes into its first.
            bits |= bits >> 1;
            bits |= if size > 2 { bits >> 2 } else { 0 };
            bits |= if size > 4 { bits >> 4 } else { 0 };
            bits &= [0x5555_5555_5555_5555, 0x1111_1111_1111_1111, 0x0101_0101_0101_0101][size / 4];
        }
        visit(at, bits);
        at += S::LANES;
    }
}

/// The number of symbols, of `size` bytes each, in which two words differ.
#[inline(always)]
pub(crate) fn distance<S: Simd>(simd: S, a: &[u8], b: &[u8], size: usize) -> usize {
    let mut count = 0;
    compare(simd, a, b, size, |_, bits| count += bits.count_ones() as usize);
    count
}

/// Visits the positions at which two words differ, in increasing order.
pub(crate) struct Differences<'a> {
    pub words: [&'a [u8]; 2],
    /// The bytes in a symbol.
    pub size: usize,
    pub visit: &'a mut dyn FnMut(usize),
}

impl Kernel for Differences<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { words: [a, b], size, visit } = self;
        compare(simd, a, b, size, |first, bits| {
            for byte in super::Ones(bits) {
                visit(if size == 1 { first + byte } else { (first + byte) / size });
            }
        });
    }
}
