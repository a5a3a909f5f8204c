//! The tables that describe positions and error values: locators, multipliers and lifts.

use core::ops::Range;

use crate::engine::field::form::Form;
use crate::engine::field::maps::ByteMap;
use crate::engine::memory::{ALIGN, Region};
use crate::engine::plan::{PartPlan, Plan};

use crate::engine::word::symbols::Symbols;
use crate::ring::arithmetic::pack_element;
use crate::ring::field::Field;
use crate::ring::table::{read_packed, write_packed};
use crate::spec::resolve::Resolver;

/// A block of tables, and the component whose tables are being written into it.
pub(super) struct Writer<'a> {
    pub resolver: &'a Resolver<'a>,
    pub plan: &'a Plan,
    pub part: &'a PartPlan,
    pub bytes: &'a mut [u8],
}

impl Writer<'_> {
    /// Sets one entry of a table of integers of this width.
    pub const fn set(&mut self, table: Region, width: usize, index: usize, value: u64) {
        write_packed(table.of_mut(self.bytes), width, index, value);
    }

    /// Fills the tables in the residue field for some positions.
    #[inline]
    pub const fn positions(&mut self, positions: Range<usize>) {
        let Self { resolver, part, .. } = *self;
        let field = &resolver.local.field;
        let size = part.form.size();
        if let Some(search) = &part.sequence_search {
            let units = field.units() as u64;
            let length = self.plan.length as u64;
            let start = positions.start as u64 * units / length;
            search.build(
                field,
                self.bytes,
                start as usize..(positions.end as u64 * units / length) as usize,
            );
        }
        if let Some(search) = &part.digit_search {
            each!(position, positions.start..positions.end, {
                search.build(
                    field,
                    self.bytes,
                    position,
                    resolver.local.coordinate(&resolver.locator(position), 0),
                );
            });
        }
        each!(position, positions.start..if part.points.len == 0 { 0 } else { positions.end }, {
            let weight = field.div(1, resolver.local.coordinate(&resolver.multiplier(position), 0));
            let point = resolver.local.coordinate(&resolver.locator(position), 0);
            self.set(part.weights, size, position, part.form.encode(field, weight) as u64);
            self.set(part.points, size, position, part.form.encode(field, point) as u64);
            let powers = part.powers.of_mut(self.bytes);
            let mut progression = Progression::new(field, &part.form, point, point);
            each!(row, 0..part.power_rows, {
                let index = row * self.plan.padded_length() + position;
                let element = progression.next();
                if let Form::Words = part.form {
                    let low = 2 * index - index % ALIGN;
                    powers[low] = element as u8;
                    powers[low + ALIGN] = (element >> 8) as u8;
                } else {
                    write_packed(powers, size, index, element);
                }
            });
        });
    }

    /// Fills the block of ring elements for some positions.
    #[inline]
    pub const fn elements(&mut self, positions: Range<usize>) {
        let Self { resolver, part, .. } = *self;
        let local = resolver.local;
        if let Some(classes) = &part.classes {
            let period = resolver.alpha_order as usize;
            let length = self.plan.length;
            classes.build(
                resolver,
                self.bytes,
                positions.start * period / length..positions.end * period / length,
            );
        }
        each!(position, positions, {
            let locator = resolver.locator(position);
            let multiplier = resolver.multiplier(position);
            pack_element(local, &locator, part.locators.of_mut(self.bytes), position);
            pack_element(local, &multiplier, part.multipliers.of_mut(self.bytes), position);
            if part.indices.len == 0 {
                continue;
            }
            let step = local.field.units() / part.period.expect("the transform has a length");
            let index = local.field.log_of(local.coordinate(&locator, 0)) / step;
            self.set(part.indices, 2, position, index as u64);
            if position == 0 {
                let root = local.teichmuller_power(step as u64);
                pack_element(local, &root, part.root_of_unity.of_mut(self.bytes), 0);
            }
        });
    }

    /// Fills the tables that belong to no position.
    #[inline]
    pub const fn shared(&mut self) {
        let Self { resolver: &Resolver { ring, component, local, .. }, plan, part, .. } = *self;
        let field = &local.field;
        let form = &part.form;
        if part.has_lanes() && !part.listed {
            form.build(field, part.arithmetic.of_mut(self.bytes));
        }

        part.conjugacy.build(part.lineage.of_mut(self.bytes));
        each!(check, 0..if part.sources.len == 0 { 0 } else { part.checks }, {
            let leader = read_packed(part.lineage.of(self.bytes), 2, 3 * check);
            let steps = read_packed(part.lineage.of(self.bytes), 2, 3 * check + 1);
            self.set(part.sources, 1, ALIGN + check, leader * local.digits() as u64);
            self.set(part.sources, 1, 3 * ALIGN + check, steps + 1);
        });
        each!(residue, 1..part.inverses.len as u32, {
            let inverse = form.encode(field, field.div(1, residue));
            self.set(part.inverses, 1, form.encode(field, residue) as usize, inverse as u64);
            let mut conjugate = residue;
            each!(steps, 0..part.conjugates.len / 256, {
                let at = part.conjugates.start + 256 * steps + residue as usize;
                self.bytes[at] = form.encode(field, conjugate) as u8;
                conjugate = field.pow(conjugate, local.base_field_size as u64);
            });
        });
        each!(entry, 0..part.base_digits.len, {
            let value = local.characteristic().reduce(entry as u64 % 256) as u32;
            let digit = value / field.prime.pow(entry as u32 / 256) % field.prime;
            self.bytes[part.base_digits.start + entry] = digit as u8;
        });
        let Symbols { width, digits, .. } = plan.symbols;
        each!(entry, 0..part.lifts_per_layer * local.depth(), {
            let element = entry % part.lifts_per_layer;
            let coordinate = form.decode(field, element as u32);
            // The alphabet's residue field GF(q) has just the coordinates that are their own q-th powers.
            let q = local.base_field_size as u64;
            if digits < local.written_digits && field.pow(coordinate, q) != coordinate {
                continue;
            }
            let layer = entry / part.lifts_per_layer;
            let Some(written) = plan.symbols.lift(ring, component, coordinate, layer) else {
                continue;
            };
            let symbol = ring.join_symbol(written.split_at(digits).0);
            self.set(part.lifts, width, entry, symbol);
            if part.symbol_elements.len != 0 {
                self.set(part.symbol_elements, width, symbol as usize, element as u64);
            }
        });
        if part.symbol_map.len != 0 {
            let mut images = [0; 8];
            each!(i, 0..field.degree, { images[i] = part.symbol_elements.of(self.bytes)[1 << i] });
            ByteMap(images).write(part.symbol_map.of_mut(self.bytes), [0, 16, 32]);
        }
    }
}

/// A geometric progression in the residue field, as elements of a form.
pub(super) struct Progression<'a> {
    form: &'a Form,
    /// The working field, in which the term and the ratio are.
    field: &'a Field,
    term: u32,
    ratio: u32,
}

impl<'a> Progression<'a> {
    pub const fn new(field: &'a Field, form: &'a Form, first: u32, ratio: u32) -> Self {
        let field = form.working_field(field);
        Self { form, field, term: form.to_working(first), ratio: form.to_working(ratio) }
    }

    pub const fn next(&mut self) -> u64 {
        let element = self.form.of_working(self.field, self.term);
        self.term = self.field.mul(self.term, self.ratio);
        element as u64
    }
}
