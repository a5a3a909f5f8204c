//! A [sum of columns](super::columns) over GF(2^m), m <= 8, for up to 32 checks on vectors of 32 bytes.
//!
//! The product of a symbol and an entry is the sum of two lookups, one for each nibble of the entry. With the columns
//! split beforehand, one shuffle does both for 16 checks, and the halves of the sum are added only at the end.
//!
//! ```text
//! symbol's map   | images of the 16 low nibbles | images of the 16 high nibbles |
//! column         | low nibbles of 16 entries    | their high nibbles            |
//! ```

use bytemuck::{cast_slice, cast_slice_mut};

use super::columns::map_bytes;
use super::run::Run;
use crate::engine::code::Part;
use crate::engine::field::form::BYTE_MAPS;
use crate::engine::plan::PartPlan;
use crate::simd::{ByteMaps, Simd};

/// The checks in a vector.
const HALF: usize = 16;

/// With more checks, the table would crowd the first cache.
const MOST_CHECKS: usize = 2 * HALF;

/// The size of a code's table, or 0 if it is to have none.
pub(crate) const fn table_bytes(checks: usize, length: usize) -> usize {
    if cfg!(avx) && checks <= MOST_CHECKS { length * 2 * checks.next_multiple_of(HALF) } else { 0 }
}

/// Fills that table, once the columns are done.
pub(crate) const fn build_table(part: &PartPlan, length: usize, bytes: &mut [u8]) {
    let stride = table_bytes(part.checks, 1);
    each!(position, 0..length, {
        let column = part.columns.start + position * part.column_stride();
        each!(check, 0..part.checks, {
            let at = part.column_nibbles.start + position * stride + check + check / HALF * HALF;
            bytes[at] = bytes[column + check] & 15;
            bytes[at + HALF] = bytes[column + check] >> 4;
        });
    });
}

/// Computes the syndromes of a run, and returns the set of words that are no codewords.
#[inline(always)]
pub(super) fn each_word<S: Simd>(simd: S, part: &Part, run: &mut Run) -> u64 {
    if const { S::LANES != 2 * HALF } {
        unreachable!("only this width takes the kernel");
    }
    let mut dirty = 0;
    for index in 0..run.count {
        let (word, syndromes, scratch) = run.at(index);
        let elements = map_bytes(simd, part, word, scratch);
        let sums = if part.plan.checks <= HALF {
            [sum_columns::<S, 1>(simd, part, elements)[0], 0]
        } else {
            sum_columns::<S, 2>(simd, part, elements)
        };
        syndromes[..MOST_CHECKS].copy_from_slice(cast_slice(&sums));
        dirty |= u64::from(sums != [0; 2]) << index;
    }
    dirty
}

#[inline(always)]
fn sum_columns<S: Simd, const VECTORS: usize>(
    simd: S,
    part: &Part,
    elements: &[u8],
) -> [u128; VECTORS] {
    let maps = ByteMaps::<BYTE_MAPS>::new(part.table(part.plan.arithmetic)).nibbles;
    let columns = part.table::<[u8; 2 * HALF]>(part.plan.column_nibbles).as_chunks::<VECTORS>().0;
    let mut sums = [simd.zero(); VECTORS];
    let (eights, rest) = elements.as_chunks::<8>();
    // Eight symbols come by one load, since loads are what bounds the loop.
    for (eight, columns) in eights.iter().zip(columns.as_chunks::<8>().0) {
        let eight = u64::from_le_bytes(*eight);
        for (index, column) in columns.iter().enumerate() {
            add(simd, &mut sums, &maps[usize::from((eight >> (8 * index)) as u8)], column);
        }
    }
    for (&element, column) in rest.iter().zip(&columns[8 * eights.len()..]) {
        add(simd, &mut sums, &maps[usize::from(element)], column);
    }
    let mut totals = [0; VECTORS];
    for (total, sum) in totals.iter_mut().zip(sums) {
        let mut halves = [0u128; 2];
        simd.store(sum, cast_slice_mut(&mut halves));
        *total = halves[0] ^ halves[1];
    }
    totals
}

#[inline(always)]
fn add<S: Simd>(simd: S, sums: &mut [S::Vector], map: &[u8], column: &[[u8; 2 * HALF]]) {
    let map = simd.load(map);
    for (sum, nibbles) in sums.iter_mut().zip(column) {
        *sum = simd.xor(*sum, simd.pick_by_nibbles(map, simd.load(nibbles)));
    }
}
