//! The tables that describe positions and error values: locators, multipliers and lifts.

use core::ops::Range;

use super::maps::ByteMap;
use super::plan::{PartPlan, Plan};
use super::symbols::lift_into_alphabet;
use crate::ring::MAX_DIGITS;
use crate::ring::arithmetic::pack_element;
use crate::ring::field::Field;
use crate::ring::table::{read_packed, write_packed};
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
            &local.field,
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
    let (local, field, width) = (resolver.local, &resolver.local.field, plan.symbols.width);
    let (lineage, mut leaders) = (part.lineage.of_mut(bytes), 0);
    each!(check, 0..part.checks, {
        let source = part.source(local, check);
        let entry =
            if source == check { leaders } else { read_packed(lineage, 4, source) + (1 << 16) };
        write_packed(lineage, 4, check, entry);
        leaders += (source == check) as u64;
    });
    each!(element, 1..part.inverses.len as u32, {
        bytes[part.inverses.start + part.cells.encode(field, element) as usize] =
            part.cells.encode(field, field.div(1, element)) as u8;
        let mut conjugate = element;
        each!(steps, 0..part.conjugates.len / 256, {
            bytes[part.conjugates.start + 256 * steps + element as usize] =
                part.cells.encode(field, conjugate) as u8;
            conjugate = field.pow(conjugate, local.base_field_size as u64);
        });
    });
    each!(entry, 0..part.base_digits.len, {
        let value = local.characteristic().reduce(entry as u64 % 256) as u32;
        bytes[part.base_digits.start + entry] =
            (value / field.prime.pow(entry as u32 / 256) % field.prime) as u8;
    });
    each!(entry, 0..part.lifts_per_layer * local.depth(), {
        let (layer, cell) = (entry / part.lifts_per_layer, entry % part.lifts_per_layer);
        let coordinate = part.cells.decode(field, cell as u32);
        // Only a coordinate in the alphabet's own residue field can have a symbol.
        if plan.symbols.digits == local.written_digits
            || field.pow(coordinate, local.base_field_size as u64) == coordinate
        {
            let symbol = lift(resolver, plan, coordinate, layer);
            write_packed(part.lifts.of_mut(bytes), width, entry, symbol);
            if part.symbol_cells.len != 0 {
                write_packed(part.symbol_cells.of_mut(bytes), width, symbol as usize, cell as u64);
            }
        }
    });
}

/// The map from a byte symbol of a binary field to its cell, after [`build_shared`].
pub(super) const fn symbol_map(part: &PartPlan, bytes: &[u8]) -> ByteMap {
    let (mut images, cells) = ([0; 8], part.symbol_cells.of(bytes));
    each!(bit, 0..8, {
        if 1 << bit < cells.len() {
            images[bit] = read_packed(cells, 1, 1 << bit) as u8;
        }
    });
    ByteMap(images)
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
        field: &Field,
        part: &PartPlan,
        table: &mut [u8],
        start: usize,
        stride: usize,
    ) {
        let (cells, size) = (&part.cells, part.cells.size());
        let (field, ratio, mut term) = (
            cells.working_field(field),
            cells.to_working(self.ratio),
            cells.to_working(self.first),
        );
        each!(index, 0..self.terms, {
            write_packed(table, size, start + index * stride, cells.of_working(field, term) as u64);
            term = field.mul(term, ratio);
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
