//! The tables that describe positions and error values: locators, multipliers and lifts.

use core::ops::Range;

use super::cells::Cells;
use super::maps::ByteMap;
use super::plan::{ALIGN, PartPlan, Plan};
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
    let local = resolver.local;
    let cell_size = part.cells.size();
    each!(position, positions, {
        let locator = resolver.locator(position);
        let multiplier = resolver.multiplier(position);
        pack_element(local, &locator, part.locators.of_mut(bytes), position);
        pack_element(local, &multiplier, part.multipliers.of_mut(bytes), position);
        let weight = local.field.div(1, local.coordinate(&multiplier, 0));
        let weight = part.cells.encode(&local.field, weight);
        write_packed(part.weights.of_mut(bytes), cell_size, position, weight as u64);
        let point = local.coordinate(&locator, 0);
        let cell = part.cells.encode(&local.field, point);
        write_packed(part.points.of_mut(bytes), cell_size, position, cell as u64);
        let powers = part.powers.of_mut(bytes);
        let mut progression = Progression::new(&local.field, &part.cells, point, point);
        each!(row, 0..part.power_rows, {
            let index = row * plan.padded_length() + position;
            let cell = progression.next();
            if let Cells::Words = part.cells {
                let low = 2 * index - index % ALIGN;
                powers[low] = cell as u8;
                powers[low + ALIGN] = (cell >> 8) as u8;
            } else {
                write_packed(powers, cell_size, index, cell);
            }
        });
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
    let field = &resolver.local.field;
    let width = plan.symbols.width;
    let lineage = part.lineage.of_mut(bytes);
    let mut leaders = 0;
    each!(check, 0..part.checks, {
        let source = part.source(local, check);
        let entry =
            if source == check { leaders } else { read_packed(lineage, 4, source) + (1 << 16) };
        write_packed(lineage, 4, check, entry);
        leaders += (source == check) as u64;
    });
    each!(check, 0..if part.sources.len == 0 { 0 } else { part.checks }, {
        let entry = read_packed(part.lineage.of(bytes), 4, check);
        let at = ALIGN + check;
        bytes[part.sources.start + at] = (entry as u16 as usize * local.digits()) as u8;
        bytes[part.sources.start + 2 * ALIGN + at] = (entry >> 16) as u8 + 1;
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
        let layer = entry / part.lifts_per_layer;
        let cell = entry % part.lifts_per_layer;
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
    if part.symbol_map.len != 0 {
        let mut images = [0; 8];
        each!(bit, 0..field.degree, { images[bit] = part.symbol_cells.of(bytes)[1 << bit] });
        ByteMap(images).write(part.symbol_map.of_mut(bytes), [0, 16, 32]);
    }
}

/// The cells of a geometric progression in the residue field.
pub(super) struct Progression<'a> {
    cells: &'a Cells,
    /// The working field, in which the term and the ratio are.
    field: &'a Field,
    term: u32,
    ratio: u32,
}

impl<'a> Progression<'a> {
    pub const fn new(field: &'a Field, cells: &'a Cells, first: u32, ratio: u32) -> Self {
        let term = cells.to_working(first);
        let ratio = cells.to_working(ratio);
        Self { cells, field: cells.working_field(field), term, ratio }
    }

    pub const fn next(&mut self) -> u64 {
        let cell = self.cells.of_working(self.field, self.term);
        self.term = self.field.mul(self.term, self.ratio);
        cell as u64
    }
}

/// A symbol whose first non-zero coordinate is this one, or 0 if the alphabet has none.
const fn lift(resolver: &Resolver, plan: &Plan, coordinate: u32, layer: usize) -> u64 {
    let mut written = [0; MAX_DIGITS];
    let written = written.split_at_mut(plan.symbols.digits).0;
    let exists = lift_into_alphabet(resolver.ring, resolver.component, coordinate, layer, written);
    if exists { resolver.ring.join_symbol(written) } else { 0 }
}
