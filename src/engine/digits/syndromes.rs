//! The syndromes of the `Digits` storage: each digit of each symbol times its column.

use super::integers::Term;
use crate::engine::code::Part;
use crate::engine::memory::{Scratch, room};
use crate::engine::syndromes::run::Run;
use crate::simd::{Cpu, inlined};

/// The scratch space of [`digit_syndromes`].
pub(crate) const fn digit_syndromes_bytes(part: &Part) -> usize {
    room(part.length() * part.code.plan.symbols.digits, size_of::<Term>())
}

/// Computes the syndromes of a run of words, and returns the set of those that are no codewords.
#[inline]
pub(crate) fn digit_syndromes(cpu: Option<Cpu>, part: &Part, run: &mut Run) -> u64 {
    let matrix = part.plan.digit_matrix();
    let format = &part.code.plan.symbols;
    let mut dirty = 0;
    for index in 0..run.count {
        let (word, syndromes, scratch) = run.at(index);
        let terms: &mut [Term] = Scratch(scratch).take(matrix.length * format.digits);
        let mut weight = 1;
        for (digit, terms) in terms.chunks_exact_mut(matrix.length).enumerate() {
            let radix = part.code.ring.radix(digit);
            // The column of a digit is the same whichever of its representatives multiplies it.
            let must_reduce = radix.max > matrix.integers.modulus.max;
            format.read_digit(
                word,
                digit,
                weight,
                radix,
                terms.iter_mut(),
                inlined!(|term, position, value| {
                    let factor = if must_reduce { matrix.integers.reduce(value) } else { value };
                    *term = Term { start: matrix.start(position, digit), factor };
                }),
            );
            weight = weight.wrapping_mul(radix.max.wrapping_add(1));
        }
        let sums = &mut syndromes[..matrix.column_bytes()];
        sums.fill(0);
        matrix.integers.add_columns(cpu, part.table(matrix.region), terms, sums);
        dirty |= u64::from(sums.iter().fold(0, |any, byte| any | byte) != 0) << index;
    }
    dirty
}
