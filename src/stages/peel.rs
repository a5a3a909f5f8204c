//! Moves the errors that one layer of one word shows from its syndromes to its errata.

use super::Found;
use super::errata::Errata;
use super::modular::ByteModulus;
use crate::code::Part;
use crate::code::symbols::input_radix;
use crate::ring::table::read_packed;
use crate::simd::Simd;

pub(super) struct Peeler<'a, S> {
    simd: S,
    part: &'a Part<'a>,
    lifts: &'a [u8],
    columns: &'a [u8],
}

impl<'a, S: Simd> Peeler<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, part: &'a Part<'a>) -> Self {
        Self {
            simd,
            part,
            lifts: part.table(part.plan.lifts),
            columns: part.table(part.plan.columns),
        }
    }

    /// Returns false if the word has too many errors, or one whose value lies outside the alphabet.
    #[inline(always)]
    pub fn peel(
        &self,
        layer: usize,
        found: &[Found],
        syndromes: &mut [u8],
        errata: &mut Errata<'_>,
        slot: usize,
    ) -> bool {
        let (width, per_layer) =
            (self.part.code.plan.symbols.width, self.part.plan.lifts_per_layer);
        let (known, is_last) = (errata.counts[slot].into(), layer + 1 == self.part.local.depth());
        for &Found { position, cell } in found {
            let symbol = match cell as usize {
                _ if per_layer == 0 => cell.into(),
                index if index < per_layer => {
                    read_packed(self.lifts, width, layer * per_layer + index)
                }
                _ => 0,
            };
            if (symbol == 0 && cell != 0) || !errata.add(slot, known, position as usize, symbol) {
                return false;
            }
            if !is_last {
                self.subtract(position as usize, symbol, syndromes);
            }
        }
        true
    }

    /// Subtracts the syndromes of one symbol. Bytes past the last row are left holding anything.
    #[inline(always)]
    fn subtract(&self, position: usize, mut symbol: u64, syndromes: &mut [u8]) {
        let (simd, product) = (self.simd, &self.part.plan.product);
        let (modulus, mut column, mut input) =
            (ByteModulus::new(simd, product.modulus), position, 0);
        while symbol != 0 {
            let (rest, digit) = match if product.inputs == 1 {
                256
            } else {
                input_radix(self.part.code.ring, input) as u64
            } {
                radix if radix.is_power_of_two() => (symbol >> radix.ilog2(), symbol & (radix - 1)),
                radix => (symbol / radix, symbol % radix),
            };
            // In a product ring a digit may exceed this component's modulus.
            let digit =
                if digit > product.modulus.max { product.modulus.reduce(digit) } else { digit };
            let (factor, mut row) = (modulus.negate(simd.splat8(digit as u8)), 0);
            while row < product.rows {
                let entries = simd.load(&self.columns[column * product.rows + row..]);
                simd.store(
                    modulus.multiply_add(simd.load(&syndromes[row..]), entries, factor),
                    &mut syndromes[row..],
                );
                row += S::LANES;
            }
            (symbol, column, input) = (rest, column + product.length, input + 1);
        }
    }
}
