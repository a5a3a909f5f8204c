//! The check matrix H, with entries w_j X_j^l, in the layout of each syndrome kernel.
//!
//! The `Integer` storage sees it with a row for each digit of each leader, and a column for each input
//! digit of each position. Multiplying by a ring element is linear in the digits, so that is exact.

use core::ops::Range;

use super::conjugacy::Column;
use super::positions::{Progression, Writer};
use crate::engine::plan::{PartPlan, Plan, Storage};
use crate::engine::word::symbols::input_radix;
use crate::ring::MAX_DIGITS;
use crate::ring::local::AnyDigits;
use crate::ring::table::write_packed;
use crate::simd::HAS_VECTORS;

impl Writer<'_> {
    /// Writes the columns of some positions.
    #[inline]
    pub const fn matrix(&mut self, positions: Range<usize>) {
        let Self { resolver, part, .. } = *self;
        let local = resolver.local;
        if matches!(part.storage, Storage::Field) && part.has_lanes() {
            each!(position, positions.start..positions.end, {
                let first = local.coordinate(&resolver.multiplier(position), 0);
                let ratio = local.coordinate(&resolver.locator(position), 0);
                let mut column = Progression::new(&local.field, &part.form, first, ratio);
                let table = part.columns.of_mut(self.bytes);
                let top = position * part.column_stride();
                let size = part.form.size();
                each!(at, top..top + part.checks, { write_packed(table, size, at, column.next()) });
                if let Some(subsets) = &part.subsets {
                    subsets.build(
                        resolver,
                        &part.form,
                        self.bytes,
                        position,
                        part.columns.start + top * size,
                    );
                }
            });
        }
        each!(digit, 0..if part.digit_matrix.is_some() { self.plan.symbols.digits } else { 0 }, {
            let mut written = [0; MAX_DIGITS];
            written[digit] = 1;
            let value = resolver.ring.project(resolver.component, written.split_at(digit + 1).0);
            let mut column = Column::new(resolver, part.conjugacy, &value);
            each!(position, positions.start..positions.end, {
                self.digit_column(&mut column, digit, position)
            });
        });
        let mut symbol = 1u64;
        each!(input, 0..part.product.inputs, {
            let mut written = [0; MAX_DIGITS];
            let written = written.split_at_mut(self.plan.symbols.digits).0;
            resolver.ring.split_symbol(symbol, written);
            let value = resolver.ring.project(resolver.component, written);
            if local.is_field() {
                self.set(part.input_residues, 4, input, local.coordinate(&value, 0) as u64);
            }
            let mut column = Column::new(resolver, part.conjugacy, &value);
            let end = if HAS_VECTORS || part.columns.len != 0 { positions.end } else { 0 };
            each!(position, positions.start..end, { self.column(&mut column, input, position) });
            symbol = symbol.wrapping_mul(input_radix(resolver.ring, input) as u64);
        });
    }

    /// The next entry of a column, as rows hold it.
    const fn next_rows(&self, column: &mut Column) -> AnyDigits {
        let local = self.resolver.local;
        let mut entry = column.next();
        each!(i, 0..if local.has_one_modulus() { 0 } else { local.digits() }, {
            entry[i] *= local.row_scale(i / local.field.degree);
        });
        entry
    }

    /// Writes the column of one digit of one position, in the `Digits` storage.
    #[inline]
    const fn digit_column(&mut self, column: &mut Column, digit: usize, position: usize) {
        let matrix = self.part.digit_matrix();
        let digits = self.resolver.local.digits();
        let top = matrix.start(position, digit) as usize;
        column.start(position);
        each!(leader, 0..self.part.leaders, {
            let entry = self.next_rows(column);
            let table = matrix.region.of_mut(self.bytes);
            each!(i, 0..digits, {
                write_packed(table, matrix.integers.width, top + leader * digits + i, entry[i])
            });
        });
    }

    /// Writes the column of one input digit of one position, into each table that has it.
    #[inline]
    const fn column(&mut self, column: &mut Column, input: usize, position: usize) {
        let part @ PartPlan { product, .. } = self.part;
        let digits = self.resolver.local.digits();
        let top = part.columns.start + (input * product.length + position) * part.rows;
        let row_stride = Plan::row_stride(product.length);
        let band_rows = product.band_rows();
        let entry_bits = product.entry_bits();
        column.start(position);
        each!(leader, 0..part.leaders, {
            let entry = self.next_rows(column);
            if HAS_VECTORS {
                product.set(self.bytes, leader * digits, input, position, entry.split_at(digits).0);
            }
            if let Some(binary) = &part.first_layer {
                binary.set(self.bytes, leader * digits, input, position, entry.split_at(digits).0);
            }
            each!(digit, 0..if part.columns.len == 0 { 0 } else { digits }, {
                let row = leader * digits + digit;
                self.bytes[top + row] = entry[digit] as u8;
                if part.bytewise {
                    let line = row / band_rows * product.inputs + input;
                    let at = part.by_rows.start + line * row_stride + position;
                    self.bytes[at] |= (entry[digit] as u8) << (row % band_rows * entry_bits);
                }
            });
        });
    }
}
