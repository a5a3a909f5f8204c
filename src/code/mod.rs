//! A code as the decoders see it: a plan and a block of tables, both built by `const fn`.
//!
//! The compiler runs the builders for a static code, and [`RuntimeCode`](crate::RuntimeCode) runs
//! the same ones when it is made. Past this module nothing knows which it was.

pub(crate) mod cells;
mod elimination;
mod matrix;
pub(crate) mod parity;
pub(crate) mod plan;
mod positions;
pub(crate) mod symbols;

use bytemuck::Pod;

use crate::ring::local::LocalTables;
use crate::ring::tables::RingTables;
use crate::spec::Spec;
use crate::spec::resolve::Resolver;
use plan::{PartPlan, Plan, Region};

/// Fills `bytes`, which holds `plan.table_bytes` zeros, with a code's decoding tables.
pub(crate) const fn build(ring: &RingTables, specs: &[Spec], plan: &Plan, bytes: &mut [u8]) {
    each!(component, 0..plan.components, {
        let (resolver, part) = (Resolver::new(ring, specs, component), &plan.parts[component]);
        cells::build(&resolver.local.field, part.cells, part.arithmetic.of_mut(bytes));
        positions::build(&resolver, plan, part, bytes);
        matrix::build(&resolver, plan, part, bytes);
    });
}

/// Everything that decoding reads.
#[derive(Clone, Copy, Debug)]
pub struct CodeTables<'a> {
    pub(crate) ring: &'a RingTables,
    pub(crate) plan: &'a Plan,
    /// Aligned to [`plan::ALIGN`].
    pub(crate) bytes: &'a [u8],
}

impl<'a> CodeTables<'a> {
    /// The code over one local component of the ring.
    #[inline(always)]
    pub(crate) fn part(&self, component: usize) -> Part<'a> {
        let (local, plan) = (&self.ring.components.get()[component], &self.plan.parts[component]);
        Part { code: *self, component, local, plan }
    }

    /// The codes over all components.
    #[inline(always)]
    pub(crate) fn parts(self) -> impl Iterator<Item = Part<'a>> {
        (0..self.plan.components).map(move |component| self.part(component))
    }
}

/// The code over one local component of the ring.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part<'a> {
    pub code: CodeTables<'a>,
    pub component: usize,
    pub local: &'a LocalTables,
    pub plan: &'a PartPlan,
}

impl<'a> Part<'a> {
    /// The number of positions.
    #[inline(always)]
    pub fn length(&self) -> usize {
        self.code.plan.length
    }

    /// One of the part's tables.
    #[inline(always)]
    pub fn table<T: Pod>(&self, region: Region) -> &'a [T] {
        bytemuck::cast_slice(&self.code.bytes[region.start..region.start + region.len])
    }
}
