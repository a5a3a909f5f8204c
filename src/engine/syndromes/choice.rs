//! Which vector kernel computes the syndromes of a code.
//!
//! | storage | code | kernel |
//! | --- | --- | --- |
//! | `Integer` | binary, cyclic and long | [`horner`] |
//! | `Integer` | any other | [`product`](super::product) |
//! | `Field` | over GF(2^m), m <= 8, in a batch | [`transposed`] |
//! | `Field` | cyclic over GF(2^m) | [`horner`] |
//! | `Field` | any other | [`columns`](super::columns) |

use super::columns::Columns;
use super::horner;
use super::horner_tables::Unit;
use super::layout::Multiplication;
use super::product::product_scratch_bytes;
use super::run::Run;
use super::transposed;
use crate::engine::bits::max;
use crate::engine::code::{Part, Source};
use crate::engine::field::kernel::run_on_field;
use crate::engine::memory::room;
use crate::engine::plan::Storage;
use crate::simd::{Cpu, HAS_VECTORS, Simd, dispatch};

/// Whether a code has any of these kernels.
#[inline(always)]
pub(crate) const fn has_vector_syndromes(part: &Part) -> bool {
    HAS_VECTORS
        && (part.plan.has_lanes() && part.plan.is_narrow()
            || matches!(part.plan.storage, Storage::Integer))
}

/// The scratch space that [`vector_syndromes`] needs, for a run of up to this many words.
pub(crate) const fn vector_syndromes_bytes(part: &Part, words: usize) -> usize {
    let plan = part.plan;
    let by_matrix = match plan.storage {
        _ if !has_vector_syndromes(part) => 0,
        Storage::Integer => product_scratch_bytes(&plan.product, words),
        _ => max(room(part.length(), plan.form.size()), transposed::scratch_bytes(plan, words)),
    };
    if let Some(horner) = &plan.horner {
        max(by_matrix, horner::scratch_bytes(horner))
    } else {
        by_matrix
    }
}

/// Computes the syndromes of a run of words, and returns the set of those that are no codewords.
///
/// A code of the `Field` storage that takes Horner's rule may also be given only the starts of words.
#[inline(always)]
pub(crate) fn vector_syndromes<C: Source>(cpu: Cpu, part: &Part, run: &mut Run) -> u64 {
    let plan = part.plan;
    if planned!(C, part => part.plan.symbol_map.len != 0) && transposed::applies(plan, run) {
        return transposed::multiply(cpu, part, part.table(plan.columns), run);
    }
    select!(C, part {
        matches!(unit(part), Some(Unit::Byte)) => dispatch!(cpu, enter simd => horner::each_word::<_, 1, false>(simd, part, run)),
        matches!(unit(part), Some(Unit::Word)) => dispatch!(cpu, enter simd => horner::each_word::<_, 2, false>(simd, part, run)),
        matches!(unit(part), Some(Unit::Bits)) => dispatch!(cpu, enter simd => horner::each_word::<_, 2, true>(simd, part, run)),
        unit(part).is_none() && matches!(part.plan.storage, Storage::Integer) => {
            let matrix = part.table(plan.product.region);
            let symbols = &part.code.plan.symbols;
            Multiplication { product: &plan.product, matrix, ring: part.code.ring, symbols }.apply::<C>(cpu, part, run)
        },
        unit(part).is_none() && matches!(part.plan.storage, Storage::Field) => {
            run_on_field::<C, _>(cpu, part, Columns { matrix: part.table(plan.columns), of_words: true, run })
        },
    })
}

#[inline(always)]
const fn unit(part: &Part) -> Option<Unit> {
    if let Some(horner) = &part.plan.horner { Some(horner.unit) } else { None }
}
