//! The check matrix H, with entries w_j X_j^l, in the layout of each syndrome kernel.
//!
//! The `Integer` kernel sees it with a row for each digit of each leading syndrome, and a column for
//! each input digit of each position.

use core::ops::Range;

use super::plan::{PartPlan, Plan, SyndromeKernel};
use super::positions::Progression;
use super::symbols::input_radix;
use crate::ring::MAX_DIGITS;
use crate::ring::local::AnyDigits;
use crate::ring::table::write_packed;
use crate::spec::resolve::Resolver;

pub(super) const fn build(
    resolver: &Resolver,
    plan: &Plan,
    part: &PartPlan,
    bytes: &mut [u8],
    positions: Range<usize>,
) {
    let local = resolver.local;
    match part.kernel {
        SyndromeKernel::Ring => {}
        SyndromeKernel::Field => each!(position, positions, {
            let first = local.coordinate(&resolver.multiplier(position), 0);
            let ratio = local.coordinate(&resolver.locator(position), 0);
            let mut column = Progression::new(&local.field, &part.cells, first, ratio);
            let table = part.columns.of_mut(bytes);
            let top = position * part.column_stride();
            each!(at, top..top + part.checks, {
                write_packed(table, part.cells.size(), at, column.next())
            });
        }),
        SyndromeKernel::Integer => {
            let mut symbol = 1u64;
            each!(input, 0..part.product.inputs, {
                let mut written = [0; MAX_DIGITS];
                let written = written.split_at_mut(plan.symbols.digits).0;
                resolver.ring.split_symbol(symbol, written);
                let value = resolver.ring.project(resolver.component, written);
                let mut column = Column::new(resolver, part, &value);
                each!(position, positions.start..positions.end, {
                    write_column(&mut column, bytes, input, position)
                });
                symbol = symbol.wrapping_mul(input_radix(resolver.ring, input) as u64);
            });
        }
    }
}

/// Writes the column of one input digit of one position, into each table that has it.
const fn write_column(column: &mut Column, bytes: &mut [u8], input: usize, position: usize) {
    let local = column.resolver.local;
    let part = column.part;
    let product = &part.product;
    let digits = local.digits();
    let row_stride = Plan::row_stride(part.product.length);
    let band_rows = product.band_rows();
    let entry_bits = product.entry_bits();
    column.start(position);
    each!(leader, 0..part.leaders, {
        let entry = column.next();
        product.set(bytes, leader * digits, input, position, entry.split_at(digits).0);
        each!(digit, 0..if local.is_field() { 0 } else { digits }, {
            let row = leader * digits + digit;
            let entry = entry[digit] as u8;
            bytes[part.columns.start + (input * product.length + position) * part.rows + row] =
                entry;
            if part.bytewise {
                let line = row / band_rows * product.inputs + input;
                bytes[part.by_rows.start + line * row_stride + position] |=
                    entry << (row % band_rows * entry_bits);
            }
        });
    });
}

/// Walks down a column of H times a value, stopping at the leading checks.
pub(super) struct Column<'a> {
    resolver: &'a Resolver<'a>,
    part: &'a PartPlan,
    /// `None` for 1.
    value: Option<&'a AnyDigits>,
    position: usize,
    /// The next check.
    check: usize,
    /// X_j and w_j X_j^check, unless entries are looked up.
    running: Option<(AnyDigits, AnyDigits)>,
}

impl<'a> Column<'a> {
    pub const fn new(resolver: &'a Resolver<'a>, part: &'a PartPlan, value: &'a AnyDigits) -> Self {
        let value = if resolver.local.equal(value, &resolver.local.integer(1)) {
            None
        } else {
            Some(value)
        };
        Self { resolver, part, value, position: 0, check: 0, running: None }
    }

    /// Moves to the top of a position's column.
    pub const fn start(&mut self, position: usize) {
        self.position = position;
        self.check = 0;
        if !self.resolver.has_tabulated_entries() {
            self.running =
                Some((self.resolver.locator(position), self.resolver.multiplier(position)));
        }
    }

    /// The entry of the next leading check.
    pub const fn next(&mut self) -> AnyDigits {
        let local = self.resolver.local;
        loop {
            let check = self.check;
            self.check += 1;
            let is_leader = self.part.source(local, check) == check;
            let entry = match &mut self.running {
                Some((locator, running)) => {
                    core::mem::replace(running, local.mul(running, locator))
                }
                None if is_leader => self.resolver.tabulated_entry(self.position, check),
                None => continue,
            };
            match self.value {
                _ if !is_leader => {}
                Some(value) => return local.mul(&entry, value),
                None => return entry,
            }
        }
    }
}
