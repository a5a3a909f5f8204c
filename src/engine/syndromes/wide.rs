//! Syndromes over a Galois ring GR(2^k, m) with large digits and m <= 8, as in secret sharing.
//!
//! An element is a vector of eight 64-bit digits, and sums wrap until the end. Multiplying by a
//! locator is then a sum of its multiples X ξ^i, scaled by digits, which are kept for a whole column.
//! That is several times as fast as the ring's general product.

use super::run::Run;
use crate::engine::code::Part;
use crate::engine::plan::{Storage, element_bytes};
use crate::ring::local::LocalTables;
use crate::ring::table::read_packed;
use crate::simd::{Cpu, Simd, combine64, dispatch, inlined};

type Digits = [u64; 8];

/// The columns that are worked on side by side, because each is one long chain of products.
const COLUMNS: usize = 3;

pub(crate) const fn applies(part: &Part) -> bool {
    let local = part.local;
    let plain = local.from_written.get().is_empty() && part.code.plan.components == 1;
    let fits = local.field.prime == 2 && element_bytes(local) == size_of::<Digits>();
    plain && fits && local.is_galois() && matches!(part.plan.storage, Storage::Ring)
}

/// Computes the syndromes of a run of words, given the block of ring elements.
#[inline]
pub(crate) fn compute(cpu: Option<Cpu>, part: &Part, elements: &[u8], run: &mut Run) -> u64 {
    let local = part.local;
    let ring = &Multiples { local, wrap: padded(local.field.degree, |i| local.wrap.get()[i]) };
    match cpu {
        Some(cpu) => dispatch!(cpu, enter simd => {
            ring.syndromes(part, elements, run, inlined!(|rows, by| simd.combine64(rows, by)))
        }),
        None => ring.syndromes(part, elements, run, combine64),
    }
}

struct Multiples<'a> {
    local: &'a LocalTables,
    /// ξ^m.
    wrap: Digits,
}

impl Multiples<'_> {
    #[inline(always)]
    fn syndromes(
        &self,
        part: &Part,
        elements: &[u8],
        run: &mut Run,
        combine: impl Fn(&[Digits; 8], &Digits) -> Digits,
    ) -> u64 {
        let mut dirty = 0;
        for index in 0..run.count {
            let (word, syndromes, _) = run.at(index);
            let syndromes: &mut [Digits] =
                &mut bytemuck::cast_slice_mut(syndromes)[..part.plan.checks];
            syndromes.fill([0; 8]);
            for first in (0..part.length()).step_by(COLUMNS) {
                let mut values = [[0; 8]; COLUMNS];
                let mut locators = [[[0; 8]; 8]; COLUMNS];
                for (column, position) in (first..part.length()).take(COLUMNS).enumerate() {
                    let multiplier = self.multiples(part.plan.multipliers.of(elements), position);
                    values[column] = combine(&multiplier, &symbol(part, word, position));
                    locators[column] = self.multiples(part.plan.locators.of(elements), position);
                }
                for syndrome in syndromes.iter_mut() {
                    for (value, locator) in values.iter_mut().zip(&locators) {
                        *syndrome = core::array::from_fn(|i| syndrome[i].wrapping_add(value[i]));
                        *value = combine(locator, value);
                    }
                }
            }
            let digits = syndromes.as_flattened_mut();
            digits.iter_mut().for_each(|digit| *digit &= self.local.characteristic().max);
            dirty |= u64::from(digits.iter().any(|&digit| digit != 0)) << index;
        }
        dirty
    }

    /// For the entry a of a table, a ξ^i for each i below m, and anything for the others.
    #[inline(always)]
    fn multiples(&self, table: &[u8], index: usize) -> [Digits; 8] {
        let degree = self.local.field.degree;
        let a =
            padded(degree, |i| read_packed(table, self.local.digit_width(), index * degree + i));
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
fn symbol(part: &Part, word: &[u8], position: usize) -> Digits {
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
    let mut digits = [0; 8];
    (0..count.min(8)).for_each(|i| digits[i] = digit(i));
    digits
}
