//! Syndromes of a run of words, which is where a clean word spends all of its time.
//!
//! The kernels multiply words by a matrix, so the encoder uses them for its own matrix too.

mod columns;
mod dot;
mod horner;
mod planes;
mod product;
mod ring;
mod transposed;
mod wide;

pub(crate) use product::{Multiplication, product_scratch_bytes};

use core::ops::Range;

use self::columns::Columns;
use self::transposed::Transposed;
use super::elements::run_in_ring;
use super::scratch::Scratch;
use crate::code::Part;
use crate::code::plan::{ALIGN, PartPlan, SyndromeKernel};
use crate::simd::{ByteMaps, Cpu, Simd};

/// The scratch space that [`compute`] needs, for a run of up to this many words.
pub(crate) fn scratch_bytes(part: &PartPlan, words: usize) -> usize {
    let matrix = match part.kernel {
        SyndromeKernel::Integer => product_scratch_bytes(&part.product, words),
        SyndromeKernel::Field => {
            Columns::scratch_bytes(part).max(transposed::scratch_bytes(part, words))
        }
        SyndromeKernel::Ring => 0,
    };
    matrix.max(part.horner.as_ref().map_or(0, horner::scratch_bytes))
}

/// At most 64 inputs, and room for an output of each.
pub(crate) struct Run<'a> {
    pub count: usize,
    pub inputs: &'a [u8],
    /// The bytes from one input to the next.
    pub input_stride: usize,
    pub outputs: &'a mut [u8],
    pub output_stride: usize,
    pub scratch: Scratch<'a>,
}

impl Run<'_> {
    /// Lets `compute` fill each output, with scratch space, and say whether it is not zero.
    #[inline(always)]
    fn each(
        &mut self,
        simd: impl Simd,
        mut compute: impl FnMut(&[u8], &mut [u8], &mut [u8]) -> bool,
    ) -> u64 {
        let mut dirty = 0;
        for index in 0..self.count {
            let rest = &self.inputs[index * self.input_stride..];
            prefetch(simd, rest, self.count * self.input_stride, self.input_stride);
            let input = &rest[..self.input_stride];
            let output = &mut self.outputs[index * self.output_stride..][..self.output_stride];
            dirty |= u64::from(compute(input, output, self.scratch.0)) << index;
        }
        dirty
    }
}

/// Asks for some bytes of the next run, if there is one, while this one is worked on.
#[inline(always)]
fn prefetch(simd: impl Simd, words: &[u8], start: usize, bytes: usize) {
    let mut at = start;
    while at < words.len().min(start + bytes) {
        simd.prefetch(words, at);
        at += ALIGN;
    }
}

/// Computes the syndromes of a run of words, and returns the set of those that are no codewords.
#[inline(always)]
pub(crate) fn compute(cpu: Cpu, part: &Part<'_>, run: &mut Run<'_>) -> u64 {
    let (plan, width) = (part.plan, part.code.plan.symbols.width);
    match (&plan.horner, plan.kernel) {
        (Some(horner), _) if cpu.has_maps() && !transposed::applies(plan, run) => {
            horner::compute(cpu, part, horner, run)
        }
        (_, SyndromeKernel::Integer) => {
            let matrix = part.table(plan.product.region);
            Multiplication { product: &plan.product, matrix, ring: part.code.ring, width }
                .apply(cpu, run)
        }
        (_, SyndromeKernel::Field) => by_columns(cpu, part, run),
        (_, SyndromeKernel::Ring) => in_ring(cpu, part, run),
    }
}

#[inline(never)]
fn in_ring(cpu: Cpu, part: &Part<'_>, run: &mut Run<'_>) -> u64 {
    if wide::applies(part) {
        cpu.run(wide::Wide { part, run })
    } else {
        run_in_ring(*part, ring::InRing(run))
    }
}

/// The `Field` kernel's product with its matrix.
#[inline(never)]
fn by_columns(cpu: Cpu, part: &Part<'_>, run: &mut Run<'_>) -> u64 {
    let (plan, field, matrix) = (part.plan, part.into(), part.table(part.plan.columns));
    let length = part.length();
    if cpu.has_maps() && transposed::applies(plan, run) {
        let to_cells = Some(ByteMaps::new(part.table(plan.symbol_map)));
        return cpu.run_on_maps(Transposed { field, plan, matrix, length, to_cells, run });
    }
    let width = part.code.plan.symbols.width;
    let symbol_cells = part.table(plan.symbol_cells);
    cpu.run_on_field(field, Columns { plan, matrix, length, width, symbol_cells, run })
}

/// The syndromes of a run of words that are zero outside some positions, from just those symbols.
/// Returns false, having done nothing, unless that is faster than [`compute`] on whole words.
#[inline(always)]
pub(crate) fn compute_from_some(
    cpu: Cpu,
    part: &Part<'_>,
    positions: Range<usize>,
    run: &mut Run<'_>,
) -> bool {
    let (plan, field, length) = (part.plan, part.into(), positions.len());
    let applies = cpu.has_maps() && transposed::applies(plan, run);
    if applies {
        let matrix = &part.table(plan.columns)[positions.start * plan.column_stride()..];
        let to_cells = Some(ByteMaps::new(part.table(plan.symbol_map)));
        cpu.run_on_maps(Transposed { field, plan, matrix, length, to_cells, run });
    }
    applies
}

/// Multiplies a run of syndromes of the `Field` kernel by a square matrix of cells.
#[inline(always)]
pub(crate) fn multiply_cells(cpu: Cpu, part: &Part<'_>, matrix: &[u8], run: &mut Run<'_>) {
    let (plan, field, length) = (part.plan, part.into(), part.plan.checks);
    if cpu.has_maps() && transposed::applies(plan, run) {
        cpu.run_on_maps(Transposed { field, plan, matrix, length, to_cells: None, run });
    } else {
        let width = plan.cells.size();
        cpu.run_on_field(field, Columns { plan, matrix, length, width, symbol_cells: &[], run });
    }
}
