//! Moves the errors that one layer of one word shows from its syndromes to its errata.

use super::Found;
use super::errata::Errata;
use super::modular::ByteModulus;
use super::scratch::{Scratch, room};
use crate::code::Part;
use crate::code::plan::PartPlan;
use crate::code::symbols::input_radix;
use crate::ring::modulus::Modulus;
use crate::ring::table::read_packed;
use crate::simd::Simd;

pub(super) struct Peeler<'a, S> {
    simd: S,
    part: &'a Part<'a>,
    /// Room for the symbol of each error.
    symbols: &'a mut [u64],
}

pub(super) const fn peeler_bytes(part: &PartPlan) -> usize {
    room(part.checks, size_of::<u64>())
}

impl<'a, S: Simd> Peeler<'a, S> {
    #[inline(always)]
    pub fn new<'s: 'a>(simd: S, part: &'a Part<'a>, scratch: &mut Scratch<'s>) -> Self {
        Self { simd, part, symbols: scratch.take(part.plan.checks) }
    }

    /// Returns false if the word has too many errors, or one whose value lies outside the alphabet.
    #[inline(never)]
    pub fn peel(
        &mut self,
        layer: usize,
        found: &[Found],
        syndromes: &mut [u8],
        errata: &mut Errata<'_>,
        slot: usize,
    ) -> bool {
        let simd = self.simd;
        let part = self.part;
        let symbols = &mut self.symbols[..found.len()];
        if !lift(part, layer, found, symbols) {
            return false;
        }
        let errors =
            found.iter().zip(&*symbols).map(|(error, &symbol)| (error.position as usize, symbol));
        if layer + 1 < part.local.depth() {
            let alike = symbols.iter().all(|&symbol| symbol == symbols[0]);
            simd.enter(
                #[inline(always)]
                || subtract(simd, part, errors.clone(), alike, syndromes),
            );
        }
        errata.add(slot, errors)
    }
}

/// Finds the symbol of each error, and returns whether the alphabet has them all.
#[inline(always)]
fn lift(part: &Part<'_>, layer: usize, found: &[Found], symbols: &mut [u64]) -> bool {
    let width = part.code.plan.symbols.width;
    let per_layer = part.plan.lifts_per_layer;
    let lifts = &part.table(part.plan.lifts)[layer * per_layer * width..];
    let mut has_all = true;
    for (&Found { cell, .. }, symbol) in found.iter().zip(symbols) {
        *symbol = match cell as usize {
            _ if per_layer == 0 => cell.into(),
            index if index < per_layer => read_packed(lifts, width, index),
            _ => 0,
        };
        has_all &= *symbol != 0 || cell == 0;
    }
    has_all
}

/// Subtracts the syndromes of some positions' symbols, which may be known to be all `alike`. Bytes
/// past the last row are left holding anything.
#[inline(always)]
pub(super) fn subtract<S: Simd>(
    simd: S,
    part: &Part<'_>,
    errors: impl Iterator<Item = (usize, u64)> + Clone,
    alike: bool,
    syndromes: &mut [u8],
) {
    let product = &part.plan.product;
    let columns: &[u8] = part.table(part.plan.columns);
    let modulus = ByteModulus::new(simd, product.modulus);
    let rows = product.rows;
    let is_own_digit = product.inputs == 1 && part.code.plan.components == 1;
    for input in 0..product.inputs {
        let digit = |symbol| if is_own_digit { symbol as u8 } else { digit(part, symbol, input) };
        let mut row = 0;
        while row < rows {
            let columns = &columns[input * product.length * rows + row..];
            let mut errors = errors.clone();
            let is_summed = alike && !modulus.is_odd();
            let sum = modulus.multiply_add(
                simd.load(&syndromes[row..]),
                #[inline(always)]
                || {
                    let (position, symbol) = errors.next()?;
                    let mut column = simd.load(&columns[position * rows..]);
                    while is_summed && let Some((position, _)) = errors.next() {
                        column = simd.add8(column, simd.load(&columns[position * rows..]));
                    }
                    Some([column, modulus.negate(simd.splat8(digit(symbol)))])
                },
            );
            simd.store(sum, &mut syndromes[row..]);
            row += S::LANES;
        }
    }
}

/// One of the digits into which the syndrome kernel splits a symbol, modulo the characteristic.
#[inline(never)]
fn digit(part: &Part<'_>, symbol: u64, input: usize) -> u8 {
    let radix = |input| Modulus::new(input_radix(part.code.ring, input));
    let upper = (0..input).map(radix).fold(symbol, |rest, radix| {
        if radix.is_power_of_two() {
            rest >> radix.max.count_ones()
        } else {
            rest / (radix.max + 1)
        }
    });
    // In a product ring a digit may exceed this component's modulus.
    part.plan.product.modulus.reduce(radix(input).reduce(upper)) as u8
}
