//! The syndromes of many words over GF(2^m), with a lane for each word, by sums alone.
//!
//! Let σ_b be the sum of the symbols whose entry in a row of the check matrix has bit b set. That row's
//! syndrome is sum_b x^b σ_b, and that of the row of squares is sum_b x^(2 b) σ_b, so a Reed-Solomon code
//! needs the sums of half its rows. They come by the method of the Four Russians: the sums of all 16
//! subsets of four symbols are listed once, and each σ_b takes one of them.
//!
//! It is twice as fast as a map for each entry without GFNI, and six times as fast as Horner's rule where
//! elements have two bytes.

use bytemuck::{cast_slice, cast_slice_mut};

use super::run::{Run, prefetch_lines, symbol_map};
use super::subsets_tables::{BLOCK, Subsets};
use crate::engine::bits::{MAX_SLOTS, first_bits};
use crate::engine::code::Part;
use crate::engine::field::kernel::FieldKernel;
use crate::engine::field::lanes::Lanes;
use crate::engine::plan::PartPlan;
use crate::engine::steps::transpose::{load_rows, store_rows};
use crate::engine::tables::conjugacy::Lineage;
use crate::simd::{Cpu, Simd, inlined};

/// With fewer words than this, too many lanes would be idle.
pub(crate) const FEWEST_WORDS: usize = 32;

/// One byte of each word.
type Row = [u64; MAX_SLOTS / 8];

/// For each four positions of a block, the sum of each subset of them.
type Lists = [[Row; 16]; BLOCK / 4];

/// The scratch space for a run of up to this many words.
pub(super) const fn scratch_bytes(plan: &PartPlan, words: usize) -> usize {
    match &plan.subsets {
        Some(subsets) if words >= FEWEST_WORDS => {
            (subsets.sums + BLOCK) * plan.form.size() * MAX_SLOTS + size_of::<Lists>()
        }
        _ => 0,
    }
}

/// The inputs of a run that can be read in whole blocks. They may be only the starts of words.
#[inline(always)]
fn readable(part: &Part, run: &Run) -> usize {
    let width = part.code.plan.symbols.width;
    let reach = (run.input_stride / width).next_multiple_of(BLOCK).min(part.length()) * width;
    (run.inputs.len() + run.input_stride).saturating_sub(reach) / run.input_stride.max(1)
}

/// Whether the kernel can take a run of a code that has its tables. It reads an input for each lane.
#[inline(always)]
pub(super) fn applies(cpu: Cpu, part: &Part, run: &Run) -> bool {
    run.count >= FEWEST_WORDS
        && readable(part, run) >= if cpu.has_gfni() { MAX_SLOTS } else { run.count }
}

/// Computes the syndromes of a run, and returns the set of words that are no codewords.
pub(super) struct BySubsets<'a, 'r>(pub &'a mut Run<'r>);

impl FieldKernel for BySubsets<'_, '_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(self, simd: S, lanes: L, part: &Part) -> u64 {
        let (Some(subsets), true) = (&part.plan.subsets, const { L::BINARY }) else {
            unreachable!("the planner chose this kernel")
        };
        // The last vector may start early, so as to end with the inputs.
        let last = readable(part, self.0).min(MAX_SLOTS) - S::LANES;
        let Run { count, inputs, input_stride, ref mut outputs, output_stride, ref mut scratch } =
            *self.0;
        let mut scratch = scratch.lend();
        let planes = size_of::<L::Element>();
        let vectors = MAX_SLOTS / S::LANES;
        let length = input_stride / planes;
        // The sums of each byte of an element, and then of the next.
        let sums: &mut [Row] = scratch.take(planes * subsets.sums);
        let rows: &mut [S::Vector] = scratch.take(vectors * planes * BLOCK);
        let lists: &mut Lists = &mut scratch.take(1)[0];
        sums.fill([0; _]);
        let members: &[u32] = part.table(subsets.members);
        for (block, members) in
            members.chunks_exact(subsets.sums).take(length.div_ceil(BLOCK)).enumerate()
        {
            let start = Subsets::start(block, part.length());
            let ahead = MAX_SLOTS * planes * BLOCK;
            prefetch_lines(inputs, count * input_stride + block * ahead, ahead);
            let words = &inputs[planes * start..];
            for (vector, rows) in rows.chunks_exact_mut(planes * BLOCK).enumerate() {
                load_rows(
                    simd,
                    &words[last.min(vector * S::LANES) * input_stride..],
                    input_stride,
                    rows,
                );
                // What follows the start of a word counts as zeros.
                rows[planes * BLOCK.min(length - start)..].fill(simd.zero());
            }
            for (plane, sums) in sums.chunks_exact_mut(subsets.sums).enumerate() {
                list_subsets(simd, &rows[plane..], planes, lists);
                simd.enter_apart(inlined!(|| add_subsets(simd, lists, members, sums)));
            }
        }

        let sums: &mut [S::Vector] = cast_slice_mut(sums);
        if planes == 1 {
            let to_element = symbol_map(simd, part);
            for sum in &mut *sums {
                *sum = simd.apply(to_element, *sum);
            }
        }
        let lineage: &[Lineage] = part.table(subsets.lineage);
        let weights: &[[u16; 16]] = part.table(subsets.weights);
        let mut dirty = 0;
        for (block, checks) in lineage.chunks(16 / planes).enumerate() {
            let mut rows = [[simd.zero(); 16]; MOST_VECTORS];
            for (check, own) in checks.iter().enumerate() {
                for (rows, syndrome) in rows[..vectors].iter_mut().zip(syndromes::<S, L>(
                    lanes,
                    sums,
                    own.leader.into(),
                    &weights[usize::from(own.steps)],
                )) {
                    cast_slice_mut(rows)[check] = syndrome;
                }
            }
            for (first, rows) in (0..count).step_by(S::LANES).zip(rows) {
                let first = first.min(last);
                let mut any = simd.zero();
                for row in rows {
                    any = simd.or(any, row);
                }
                dirty |= (!simd.zero_bits(any) & first_bits(S::LANES)) << first;
                store_rows(
                    simd,
                    rows,
                    &mut outputs[first * output_stride + 16 * block..],
                    output_stride,
                    count - first,
                );
            }
        }
        dirty & first_bits(count)
    }
}

/// The vectors that the narrowest backend needs for a [`Row`].
const MOST_VECTORS: usize = MAX_SLOTS / 16;

/// Fills the lists. For each vector of words in turn, the rows have a block's symbols, `planes` apart.
#[inline(always)]
fn list_subsets<S: Simd>(simd: S, rows: &[S::Vector], planes: usize, lists: &mut Lists) {
    let vectors = MAX_SLOTS / S::LANES;
    for (group, list) in lists.iter_mut().enumerate() {
        let list: &mut [S::Vector] = cast_slice_mut(list);
        for vector in 0..vectors {
            let four = &rows[(vector * BLOCK + 4 * group) * planes..][..3 * planes + 1];
            let mut sums = [simd.zero(); 16];
            for subset in 1..16usize {
                sums[subset] = simd.xor(
                    sums[subset & (subset - 1)],
                    four[subset.trailing_zeros() as usize * planes],
                );
            }
            for (subset, sum) in sums.into_iter().enumerate() {
                list[subset * vectors + vector] = sum;
            }
        }
    }
}

/// Adds its members among a block's positions to each sum.
#[inline(always)]
fn add_subsets<S: Simd>(simd: S, lists: &Lists, members: &[u32], sums: &mut [Row]) {
    let vectors = MAX_SLOTS / S::LANES;
    let lists: &[u8] = cast_slice(lists);
    for (sum, &members) in sums.iter_mut().zip(members) {
        let sum: &mut [u8] = cast_slice_mut(sum);
        let mut held = [simd.zero(); MOST_VECTORS];
        for (vector, held) in held[..vectors].iter_mut().enumerate() {
            *held = simd.load(&sum[vector * S::LANES..]);
        }
        for group in 0..BLOCK / 4 {
            let subset = (members as usize * MAX_SLOTS) >> (4 * group) & (15 * MAX_SLOTS);
            for (vector, held) in held[..vectors].iter_mut().enumerate() {
                *held = simd.xor(
                    *held,
                    simd.load(&lists[subset + (16 * MAX_SLOTS * group + vector * S::LANES)..]),
                );
            }
        }
        for (vector, &held) in held[..vectors].iter().enumerate() {
            simd.store(held, &mut sum[vector * S::LANES..]);
        }
    }
}

/// One check's syndrome, for each vector of words.
#[inline(always)]
fn syndromes<S: Simd, L: Lanes>(
    lanes: L,
    sums: &[S::Vector],
    leader: usize,
    weights: &[u16; 16],
) -> [L::Vector; MOST_VECTORS] {
    let field = lanes.field();
    let vectors = MAX_SLOTS / S::LANES;
    let planes = size_of::<L::Element>();
    let mut syndromes = [lanes.zero(); MOST_VECTORS];
    for (bit, &weight) in weights[..field.degree].iter().enumerate() {
        let factor = lanes.factor(lanes.encode(weight.into()));
        let first = (leader * field.degree + bit) * vectors;
        for (vector, syndrome) in syndromes[..vectors].iter_mut().enumerate() {
            let bytes =
                [sums[first + vector], sums[(planes - 1) * sums.len() / 2 + first + vector]];
            *syndrome = lanes.add(*syndrome, lanes.scale(factor, cast_slice(&bytes[..planes])[0]));
        }
    }
    syndromes
}
