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

use self::columns::Columns;
use self::transposed::Transposed;
use super::elements::run_in_ring;
use super::scratch::Scratch;
use crate::code::Part;
use crate::code::plan::{ALIGN, PartPlan, SyndromeKernel};
use crate::simd::{ByteMaps, Cpu, MapsBytes, Simd};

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

/// The map from the symbols of a binary field to its byte cells.
#[inline(always)]
fn symbol_map<S: MapsBytes>(simd: S, part: &Part<'_>) -> S::Map {
    simd.map(ByteMaps::<1>::new(part.table(part.plan.symbol_map)), 0)
}

/// Computes the syndromes of a run of words, and returns the set of those that are no codewords.
#[inline(always)]
pub(crate) fn compute(cpu: Cpu, part: &Part<'_>, run: &mut Run<'_>) -> u64 {
    let plan = part.plan;
    let width = part.code.plan.symbols.width;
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

/// Whether [`compute`] also takes the starts of words, as if the rest were zeros.
#[inline(always)]
pub(crate) fn pads(cpu: Cpu, plan: &PartPlan) -> bool {
    cpu.has_maps() && plan.horner.is_some() && plan.kernel == SyndromeKernel::Field
}

#[inline(never)]
fn in_ring(cpu: Cpu, part: &Part<'_>, run: &mut Run<'_>) -> u64 {
    if wide::applies(part) {
        cpu.run(wide::Wide { part, run })
    } else {
        run_in_ring(part, ring::InRing(run))
    }
}

/// The `Field` kernel's product with its matrix.
#[inline(never)]
fn by_columns(cpu: Cpu, part: &Part<'_>, run: &mut Run<'_>) -> u64 {
    let plan = part.plan;
    let matrix = part.table(part.plan.columns);
    let length = part.length();
    multiply_across(cpu, part, matrix, run).unwrap_or_else(|| {
        let width = part.code.plan.symbols.width;
        let symbol_cells = part.table(plan.symbol_cells);
        cpu.run_on_field(part.into(), Columns { plan, matrix, length, width, symbol_cells, run })
    })
}

/// Multiplies a run of symbols by a matrix of cells with a lane for each input, if that can be done.
#[inline(always)]
pub(crate) fn multiply_across(
    cpu: Cpu,
    part: &Part<'_>,
    matrix: &[u8],
    run: &mut Run<'_>,
) -> Option<u64> {
    (cpu.has_maps() && transposed::applies(part.plan, run))
        .then(|| cpu.run_on_maps(Transposed { part, matrix, run }))
}

/// Multiplies a run of syndromes of the `Field` kernel by a square matrix of cells.
#[inline(always)]
pub(crate) fn multiply_cells(cpu: Cpu, part: &Part<'_>, matrix: &[u8], run: &mut Run<'_>) {
    let plan = part.plan;
    let length = part.plan.checks;
    let width = part.plan.cells.size();
    cpu.run_on_field(part.into(), Columns { plan, matrix, length, width, symbol_cells: &[], run });
}
