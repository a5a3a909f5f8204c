//! A code as the decoders see it: a plan and a block of tables, both built by `const fn`.
//!
//! The compiler runs the builders for a static code, and [`RuntimeCode`](crate::RuntimeCode) runs
//! the same ones when it is made. Past this module nothing knows which it was.

pub(crate) mod cells;
mod elimination;
pub(crate) mod horner;
mod inverse;
pub(crate) mod lee;
pub(crate) mod lookup;
pub(crate) mod maps;
mod matrix;
pub(crate) mod message;
pub(crate) mod parity;
pub(crate) mod plan;
mod planner;
mod positions;
pub(crate) mod product;
mod region;
pub(crate) mod roots;
pub(crate) mod sweep;
pub(crate) mod symbols;

use bytemuck::Pod;

use crate::ring::local::LocalTables;
use crate::ring::tables::RingTables;
use crate::spec::resolve::Resolver;
use crate::spec::{Family, Spec};
use plan::{PartPlan, Plan, Region, SyndromeKernel};

/// What a code's tables are built from.
#[derive(Clone, Copy)]
pub(crate) struct Inputs<'a> {
    pub ring: &'a RingTables,
    pub specs: &'a [Spec<'a>],
    pub plan: &'a Plan,
}

/// Fills a code's decoding tables, which start as `plan.table_bytes` zeros, from a position on.
/// Stops after about this many of the compiler's steps, and returns the position that is next.
pub(crate) const fn build(
    ring: &RingTables,
    specs: &[Spec],
    plan: &Plan,
    bytes: &mut [u8],
    first: usize,
    steps: u64,
) -> usize {
    let count = steps / position_steps(Inputs { ring, specs, plan });
    let count = if count < plan.length as u64 { count as usize + 1 } else { plan.length };
    let end = plan::min(
        first + if first == 0 && count < plan.length { count / 2 + 1 } else { count },
        plan.length,
    );
    each!(component, 0..plan.components, {
        let resolver = Resolver::new(ring, specs, component);
        let part = &plan.parts[component];
        if first == 0 {
            cells::build(&resolver.local.field, &part.cells, part.arithmetic.of_mut(bytes));
            positions::build_shared(&resolver, plan, part, bytes);
        }
        positions::build(&resolver, plan, part, bytes, first..end);
        matrix::build(&resolver, plan, part, bytes, first..end);
        if let Some(horner) = &part.horner {
            // The checks are spread over the positions, to keep each call short.
            let leaders = first * part.leaders / plan.length..end * part.leaders / plan.length;
            horner.build(&resolver, part, bytes, leaders);
        }
        if let (Some(lookup), 0) = (&plan.lookup, first) {
            lookup.build(&resolver, part, bytes);
        }
    });
    end
}

/// A generous estimate of the calls and loop turns that evaluating one position's column takes.
const fn position_steps(Inputs { ring, specs, plan }: Inputs) -> u64 {
    let mut steps = 0;
    each!(component, 0..plan.components, {
        let resolver = Resolver::new(ring, specs, component);
        let part = &plan.parts[component];
        let digits = resolver.local.digits() as u64;
        let degree = resolver.local.field.degree as u64;
        // An estimate that is far too high leaves the compiler's last link more than it can do.
        let inputs = match part.kernel {
            SyndromeKernel::Field => 1,
            _ => plan::max(part.product.inputs, plan.symbols.digits) as u64,
        };
        let checks = part.checks as u64;
        let product = (2 * resolver.local.terms.get().len() as u64 + 1)
            * (6 * degree * degree + 40 * degree + 40);
        let products = match resolver.spec.family {
            _ if resolver.has_tabulated_entries()
                && !matches!(part.kernel, SyndromeKernel::Integer) =>
            {
                0
            }
            _ if resolver.has_tabulated_entries() => (inputs - 1) * checks,
            Family::Evaluation { .. } => {
                2 * inputs * checks + 2 * (inputs + 1) * plan.length as u64
            }
            _ => 2 * inputs * checks + (inputs + 1) * (2 * checks + 64),
        };
        steps += products * product
            + (inputs * part.leaders as u64 + 4) * (20 * digits + 80)
            + 60 * checks;
        // Without logarithms, the inverse of the multiplier is a power.
        steps += if resolver.local.field.has_logs() { 0 } else { 64 * (10 * degree + 10) };
        steps +=
            if part.horner.is_some() { 8000 * part.leaders as u64 / plan.length as u64 } else { 0 };
    });
    steps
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
        let local = &self.ring.components.get()[component];
        let plan = &self.plan.parts[component];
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

    /// For each check, the leader whose k-th conjugate it is, counted among the leaders, and k.
    #[inline(always)]
    pub fn lineage(&self) -> impl Iterator<Item = (usize, usize)> + use<'a> {
        self.table::<[u16; 2]>(self.plan.lineage)
            .iter()
            .map(|&[leader, steps]| (leader.into(), steps.into()))
    }

    /// The 256 bytes from an offset into one of the part's tables on, for a vector lookup.
    #[inline(always)]
    pub fn lookup_table(&self, region: Region, offset: usize) -> &'a [u8; 256] {
        bytemuck::from_bytes(&self.code.bytes[region.start + offset..][..256])
    }

    /// One of the part's tables.
    #[inline(always)]
    pub fn table<T: Pod>(&self, region: Region) -> &'a [T] {
        bytemuck::cast_slice(&self.code.bytes[region.start..region.start + region.len])
    }
}
