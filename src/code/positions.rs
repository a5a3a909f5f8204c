//! The tables that describe positions and error values: locators, multipliers and lifts.

use core::ops::Range;

use super::plan::{PartPlan, Plan};
use super::symbols::lift_into_alphabet;
use crate::ring::MAX_DIGITS;
use crate::ring::arithmetic::pack_element;
use crate::ring::table::write_packed;
use crate::spec::resolve::Resolver;

pub(super) const fn build(
    resolver: &Resolver,
    plan: &Plan,
    part: &PartPlan,
    bytes: &mut [u8],
    positions: Range<usize>,
) {
    let (local, cell_size) = (resolver.local, part.cells.size());
    each!(position, positions, {
        let (locator, multiplier) = (resolver.locator(position), resolver.multiplier(position));
        pack_element(local, &locator, part.locators.of_mut(bytes), position);
        pack_element(local, &multiplier, part.multipliers.of_mut(bytes), position);
        let weight = part.cells.encode(&local.field, local.coordinate(&multiplier, 0));
        write_packed(part.weights.of_mut(bytes), cell_size, position, weight as u64);
        let progression =
            Progression { first: 1, ratio: local.coordinate(&locator, 0), terms: part.power_rows };
        progression.write(
            resolver,
            part,
            part.powers.of_mut(bytes),
            position,
            plan.padded_length(),
        );
    });
}

/// Fills the tables that belong to no position.
pub(super) const fn build_shared(
    resolver: &Resolver,
    plan: &Plan,
    part: &PartPlan,
    bytes: &mut [u8],
) {
    let local = resolver.local;
    each!(check, 0..part.checks, {
        write_packed(part.sources.of_mut(bytes), 2, check, part.source(local, check) as u64);
    });
    each!(entry, 0..part.lifts_per_layer * local.depth(), {
        let (layer, coordinate) = (entry / part.lifts_per_layer, entry % part.lifts_per_layer);
        let symbol = lift(resolver, plan, coordinate as u32, layer);
        write_packed(part.lifts.of_mut(bytes), plan.symbols.width, entry, symbol);
        if part.coordinates.len != 0 {
            let coordinates = part.coordinates.of_mut(bytes);
            write_packed(coordinates, plan.symbols.width, symbol as usize, coordinate as u64);
        }
    });
}

/// A geometric progression in the residue field.
pub(super) struct Progression {
    pub first: u32,
    pub ratio: u32,
    pub terms: usize,
}

impl Progression {
    /// Writes the terms as cells, `stride` apart from `start` on.
    pub const fn write(
        &self,
        resolver: &Resolver,
        part: &PartPlan,
        table: &mut [u8],
        start: usize,
        stride: usize,
    ) {
        let (field, size, mut term) = (&resolver.local.field, part.cells.size(), self.first);
        each!(index, 0..self.terms, {
            write_packed(
                table,
                size,
                start + index * stride,
                part.cells.encode(field, term) as u64,
            );
            term = field.mul(term, self.ratio);
        });
    }
}

/// A symbol whose first non-zero coordinate is this one, or 0 if the alphabet has none.
const fn lift(resolver: &Resolver, plan: &Plan, coordinate: u32, layer: usize) -> u64 {
    let mut written = [0; MAX_DIGITS];
    let written = written.split_at_mut(plan.symbols.digits).0;
    let exists = lift_into_alphabet(resolver.ring, resolver.component, coordinate, layer, written);
    if exists { resolver.ring.join_symbol(written) } else { 0 }
}
