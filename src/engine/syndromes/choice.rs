//! Which vector kernel computes the syndromes of a code.
//!
//! | storage | code | kernel |
//! | --- | --- | --- |
//! | `Integer` | binary, cyclic and long | [`carryless`], or without that instruction [`horner`] |
//! | `Integer` | graded, over Z_{2^k} | [`product`](super::product), modulo 2 for the checks that only layer 0 has |
//! | `Integer` | any other | [`product`](super::product) |
//! | `Field` | over GF(2^m), in a batch | [`subsets`], or for m <= 8 with GFNI [`transposed`] |
//! | `Field` | over GF(2^m), m <= 8, with up to 32 checks, on AVX2 | [`nibbles`], unless it is cyclic and long, with few checks |
//! | `Field` | cyclic over GF(2^m), with GFNI or few checks | [`horner`] |
//! | `Field` | any other | [`columns`], for 8 < m <= 16 without GFNI in [`buckets`] |

use super::buckets;
use super::carryless;
use super::columns::{self, Columns};
use super::horner;
use super::horner_tables::Unit;
use super::layout::Multiplication;
use super::nibbles;
use super::product::product_scratch_bytes;
use super::product_tables::Product;
use super::run::Run;
use super::subsets::{self, BySubsets};
use super::transposed;
use crate::engine::bits::max;
use crate::engine::code::{Part, Source};
use crate::engine::field::form::Form;
use crate::engine::field::kernel::run_on_field;

use crate::engine::plan::Storage;
use crate::simd::{Carryless, Cpu, HAS_VECTORS, Simd, dispatch};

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
        Storage::Integer => max(
            product_scratch_bytes(&plan.product, words),
            if let Some(own) = &plan.first_layer { product_scratch_bytes(own, words) } else { 0 },
        ),
        _ => max(
            columns::scratch_bytes(part),
            max(subsets::scratch_bytes(plan, words), transposed::scratch_bytes(plan, words)),
        ),
    };
    if let Some(horner) = &plan.horner {
        max(by_matrix, horner::scratch_bytes(horner))
    } else {
        by_matrix
    }
}

/// Computes the syndromes of a run of words, and returns the set of those that are no codewords.
///
/// A code of the `Field` storage may also be given only the starts of words.
#[inline(always)]
pub(crate) fn vector_syndromes<'a, C: Source>(cpu: Cpu, part: &'a Part, run: &mut Run) -> u64 {
    let plan = part.plan;
    if planned!(C, part => part.plan.symbol_map.len != 0) && transposed::applies(cpu, plan, run) {
        return transposed::multiply(cpu, part, part.table(plan.columns), run);
    }
    if planned!(C, part => part.plan.subsets.is_some()) && subsets::applies(cpu, part, run) {
        return run_on_field::<C, _>(cpu, part, BySubsets(run));
    }
    if planned!(C, part => part.plan.column_nibbles.len != 0) && !cpu.has_gfni() {
        return dispatch!(cpu, enter simd => nibbles::each_word(simd, part, run));
    }
    if planned!(C, part => matches!(part.plan.storage, Storage::Field) && (unit(part).is_none() || suits_columns(part)))
        && (unit(part).is_none() || !cpu.has_gfni())
    {
        return run_on_field::<C, _>(
            cpu,
            part,
            Columns { matrix: part.table(plan.columns), of_symbols: true, run },
        );
    }
    if planned!(C, part => matches!(unit(part), Some(Unit::Bits)) && carryless::applies(part))
        && let Some(carryless) = Carryless::detect(cpu)
    {
        return carryless::each_word(cpu, carryless, part, run);
    }
    let by = |product: &'a Product| Multiplication {
        product,
        matrix: part.table(product.region),
        ring: part.code.ring,
        symbols: &part.code.plan.symbols,
    };
    if planned!(C, part => part.plan.first_layer.is_some())
        && let Some(own) = &plan.first_layer
    {
        let dirty = by(own).apply_to_bit(cpu, run);
        // Only the code's own plan has further layers, whose rows are computed again in full.
        return dirty | if own.bit == 0 { by(&plan.product).apply::<C>(cpu, part, run) } else { 0 };
    }
    select!(C, part {
    matches!(unit(part), Some(Unit::Byte)) => dispatch!(cpu, enter simd => horner::each_word::<_, 1, false>(simd, part, run)),
    matches!(unit(part), Some(Unit::Word)) => dispatch!(cpu, enter simd => horner::each_word::<_, 2, false>(simd, part, run)),
    matches!(unit(part), Some(Unit::Bits)) => dispatch!(cpu, enter simd => horner::each_word::<_, 2, true>(simd, part, run)),
    unit(part).is_none() && matches!(part.plan.storage, Storage::Integer) => by(&plan.product).apply::<C>(cpu, part, run),
    })
}

/// The kernel that [`vector_syndromes`] takes for one word, or for a full run.
pub(crate) fn vector_syndromes_name(cpu: Cpu, part: &Part, is_batch: bool) -> &'static str {
    let plan = part.plan;
    let in_field = plan.storage == Storage::Field;
    let prefers_columns = in_field && !cpu.has_gfni();
    match unit(part) {
        _ if is_batch && plan.symbol_map.len != 0 && cpu.has_gfni() && part.length() >= 16 => {
            "a matrix product, a lane for each word"
        }
        _ if is_batch && plan.subsets.is_some() => "sums of subsets, a lane for each word",
        _ if plan.column_nibbles.len != 0 && !cpu.has_gfni() => {
            "a sum of columns, split into nibbles"
        }
        Some(Unit::Bits) if carryless::applies(part) && Carryless::detect(cpu).is_some() => {
            "carry-less multiplication"
        }
        Some(_) if !(prefers_columns && suits_columns(part)) => "Horner's rule",
        _ if prefers_columns
            && plan.form == Form::Words
            && part.length() >= buckets::FEWEST_COLUMNS =>
        {
            "columns summed in buckets"
        }
        _ if in_field => "a sum of columns",
        _ if plan.first_layer.is_some() => {
            "a matrix product on bit planes, and one for the upper layers"
        }
        _ if plan.product.planes == 0 => "a matrix product on bytes",
        _ => "a matrix product on bit planes",
    }
}

/// Whether a sum of columns is faster than Horner's rule without GFNI, whose time grows with each check.
#[inline(always)]
pub(crate) const fn suits_columns(part: &Part) -> bool {
    part.length() >= buckets::FEWEST_COLUMNS && part.plan.checks >= 12
}

#[inline(always)]
const fn unit(part: &Part) -> Option<Unit> {
    if let Some(horner) = &part.plan.horner { Some(horner.unit) } else { None }
}
