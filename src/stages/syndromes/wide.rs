//! Syndromes over a Galois ring GR(2^k, m) with large digits and m <= 8, as in secret sharing.
//!
//! An element is a vector of eight 64-bit digits, and sums wrap until the end. Multiplying by a
//! locator is then a sum of its multiples X ξ^i, scaled by digits, which are kept for a whole column.

use super::Run;
use crate::code::Part;
use crate::code::plan::element_bytes;
use crate::ring::local::LocalTables;
use crate::ring::table::read_packed;
use crate::simd::{Kernel, Simd};

type Digits = [u64; 8];

/// The columns that are worked on side by side, because each is one long chain of products.
const COLUMNS: usize = 3;

pub(super) fn applies(part: &Part<'_>) -> bool {
    let local = part.local;
    let plain = local.from_written.get().is_empty() && part.code.plan.components == 1;
    plain
        && local.is_galois()
        && local.field.prime == 2
        && element_bytes(local) == size_of::<Digits>()
}

pub(super) struct Wide<'a, 'r> {
    pub part: &'a Part<'a>,
    pub run: &'a mut Run<'r>,
}

impl Kernel for Wide<'_, '_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> u64 {
        let part = self.part;
        let local = self.part.local;
        let mask = local.characteristic().max;
        let wrap = padded(local.field.degree, |i| local.wrap.get()[i]);
        let ring = Ring { local, wrap };
        self.run.each(
            simd,
            #[inline(always)]
            |word, syndromes, _| {
                let syndromes: &mut [Digits] =
                    &mut bytemuck::cast_slice_mut(syndromes)[..part.plan.checks];
                syndromes.fill([0; 8]);
                for first in (0..part.length()).step_by(COLUMNS) {
                    let mut values = [[0; 8]; COLUMNS];
                    let mut locators = [[[0; 8]; 8]; COLUMNS];
                    for (column, position) in (first..part.length()).take(COLUMNS).enumerate() {
                        let multiplier = ring
                            .multiples(ring.unpack(part.table(part.plan.multipliers), position));
                        values[column] = simd.combine64(&multiplier, &symbol(part, word, position));
                        locators[column] =
                            ring.multiples(ring.unpack(part.table(part.plan.locators), position));
                    }
                    for syndrome in syndromes.iter_mut() {
                        for (value, locator) in values.iter_mut().zip(&locators) {
                            *syndrome =
                                core::array::from_fn(|i| syndrome[i].wrapping_add(value[i]));
                            *value = simd.combine64(locator, value);
                        }
                    }
                }
                syndromes.as_flattened_mut().iter_mut().fold(0, |any, digit| {
                    *digit &= mask;
                    any | *digit
                }) != 0
            },
        )
    }
}

struct Ring<'a> {
    local: &'a LocalTables,
    /// ξ^m.
    wrap: Digits,
}

impl Ring<'_> {
    #[inline(always)]
    fn unpack(&self, packed: &[u8], index: usize) -> Digits {
        let degree = self.local.field.degree;
        let width = self.local.digit_width();
        padded(degree, |i| read_packed(packed, width, index * degree + i))
    }

    /// a ξ^i for each i below m, and anything for the others.
    #[inline(always)]
    fn multiples(&self, a: Digits) -> [Digits; 8] {
        let degree = self.local.field.degree;
        let mut multiples = [a; 8];
        for i in 1..8 {
            let last = multiples[i - 1];
            let top = multiples[i - 1][(degree - 1) % 8];
            let shifted = |j: usize| if j == 0 || j >= degree { 0 } else { last[j - 1] };
            multiples[i] =
                core::array::from_fn(|j| shifted(j).wrapping_add(top.wrapping_mul(self.wrap[j])));
        }
        multiples
    }
}

#[inline(always)]
fn symbol(part: &Part<'_>, word: &[u8], position: usize) -> Digits {
    let format = &part.code.plan.symbols;
    if format.is_wide() {
        return padded(format.digits, |i| read_packed(word, 8, position * format.digits + i));
    }
    // Each digit keeps those above it, which the final mask drops.
    let symbol = read_packed(word, format.width, position);
    let bits = part.local.characteristic().max.count_ones();
    padded(format.digits, |i| symbol >> (bits as usize * i))
}

#[inline(always)]
fn padded(count: usize, digit: impl Fn(usize) -> u64) -> Digits {
    core::array::from_fn(|i| if i < count { digit(i) } else { 0 })
}
