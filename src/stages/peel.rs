//! Moves the errors of one layer from the syndromes to the errata.

use super::Found;
use super::errata::Errata;
use crate::code::Part;
use crate::code::plan::input_radix;
use crate::ring::modulus::Modulus;
use crate::ring::table::read_packed;
use crate::simd::{Kernel, Simd};

pub(crate) struct Peel<'a, 'e> {
    pub part: Part<'a>,
    pub layer: usize,
    pub found: &'a [Found],
    pub errata: &'a mut Errata<'e>,
    /// `syndrome_bytes` for each slot.
    pub syndromes: &'a mut [u8],
}

impl Kernel for Peel<'_, '_> {
    /// The slots that have too many errors, or one whose value lies outside the alphabet.
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        let Self { part, layer, found, errata, syndromes } = self;
        let (format, per_layer) = (part.code.plan.symbols, part.plan.lifts_per_layer);
        let lifts = &part.table::<u8>(part.plan.lifts)[layer * per_layer * format.width..];
        let columns = (layer + 1 < part.local.depth()).then(|| Columns::new(&part));
        let (stride, mut failed) = (part.plan.syndrome_bytes, 0);
        for &Found { slot, position, coordinate } in found {
            let (slot, position) = (usize::from(slot), usize::from(position));
            let symbol = match coordinate as usize {
                _ if per_layer == 0 => coordinate.into(),
                index if index < per_layer => read_packed(lifts, format.width, index),
                _ => 0,
            };
            let in_alphabet = symbol != 0 || coordinate == 0;
            failed |= u64::from(!in_alphabet || !errata.add(slot, position, symbol)) << slot;
            if let Some(columns) = &columns {
                columns.subtract(simd, position, symbol, &mut syndromes[slot * stride..][..stride]);
            }
        }
        failed
    }
}

/// The columns of the check matrix, modulo q <= 256.
struct Columns<'a> {
    part: &'a Part<'a>,
    bytes: &'a [u8],
    rows: usize,
    modulus: Modulus,
    /// floor(2^16 / q).
    reciprocal: u16,
}

impl<'a> Columns<'a> {
    #[inline(always)]
    fn new(part: &'a Part<'a>) -> Self {
        let modulus = part.local.characteristic();
        let reciprocal = ((1 << 16) / (modulus.max as u32 + 1)) as u16;
        Self {
            part,
            bytes: part.table(part.plan.columns),
            rows: part.plan.rows,
            modulus,
            reciprocal,
        }
    }

    /// Subtracts the syndromes of one symbol. Bytes past the last row are left holding anything.
    #[inline(always)]
    fn subtract<S: Simd>(&self, simd: S, position: usize, mut symbol: u64, syndromes: &mut [u8]) {
        if self.part.plan.inputs == 1 {
            return self.subtract_column(simd, position, symbol as u16, syndromes);
        }
        let mut input = 0;
        while symbol != 0 {
            let radix = input_radix(self.part.code.ring, input) as u64;
            let (rest, digit) = if radix.is_power_of_two() {
                (symbol >> radix.ilog2(), symbol & (radix - 1))
            } else {
                (symbol / radix, symbol % radix)
            };
            self.subtract_column(
                simd,
                input * self.part.length() + position,
                digit as u16,
                syndromes,
            );
            (symbol, input) = (rest, input + 1);
        }
    }

    #[inline(always)]
    fn subtract_column<S: Simd>(&self, simd: S, column: usize, digit: u16, syndromes: &mut [u8]) {
        let (column, low_bytes) = (&self.bytes[column * self.rows..], simd.splat16(0xFF));
        // Adding this multiple is the same, modulo q and modulo 2^8 alike, and keeps sums positive.
        let factor = simd.splat16(if self.modulus.is_power_of_two() {
            digit.wrapping_neg()
        } else {
            digit * self.modulus.max as u16 % (self.modulus.max as u16 + 1)
        });
        let mut at = 0;
        while at < self.rows {
            let (sums, entries) = (simd.load(&syndromes[at..]), simd.load(&column[at..]));
            let sums = if self.modulus.is_power_of_two() {
                let even = simd.and(simd.mul_low16(entries, factor), low_bytes);
                let odd = simd.mul_low16(simd.xor(entries, simd.and(entries, low_bytes)), factor);
                simd.add8(sums, simd.or(even, odd))
            } else {
                let even = self.multiply_add(
                    simd,
                    simd.and(sums, low_bytes),
                    simd.and(entries, low_bytes),
                    factor,
                );
                let odd = self.multiply_add(
                    simd,
                    simd.shift_right16(sums, 8),
                    simd.shift_right16(entries, 8),
                    factor,
                );
                simd.or(even, simd.shift_left16(odd, 8))
            };
            simd.store(sums, &mut syndromes[at..]);
            at += S::LANES;
        }
    }

    /// sum + a b modulo an odd q, in 16-bit lanes.
    #[inline(always)]
    fn multiply_add<S: Simd>(
        &self,
        simd: S,
        sum: S::Vector,
        a: S::Vector,
        b: S::Vector,
    ) -> S::Vector {
        let (q, total) =
            (simd.splat16(self.modulus.max as u16 + 1), simd.add16(sum, simd.mul_low16(a, b)));
        // Barrett's estimate of the quotient is at most one too small.
        let rest = simd
            .sub16(total, simd.mul_low16(simd.mul_high16(total, simd.splat16(self.reciprocal)), q));
        simd.min16(rest, simd.sub16(rest, q))
    }
}
