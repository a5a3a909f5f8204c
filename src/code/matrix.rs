//! The check matrix H, with entries w_j X_j^l, in the layout of each syndrome kernel.
//!
//! The matrix kernels see it over the integers: a row for each digit of each leading syndrome, and a
//! column for each input digit of each position. Rows come in blocks of 16, and a block is stored as
//! a run of 64-byte lines with 4 bytes for each row:
//!
//! ```text
//! Planes   for each input digit, chunk of 32 positions and plane: bit j of the row is position j
//! Dot      for each 4 columns, counted by input digit and then position: byte j is column j
//! ```

use core::ops::Range;

use super::plan::{
    ALIGN, BLOCK_ROWS, DOT_CHUNK, PLANE_CHUNK, PartPlan, Plan, SyndromeKernel, input_radix,
};
use super::positions::Progression;
use crate::ring::MAX_DIGITS;
use crate::ring::local::AnyDigits;
use crate::spec::resolve::Resolver;

pub(super) const fn build(
    resolver: &Resolver,
    plan: &Plan,
    part: &PartPlan,
    bytes: &mut [u8],
    positions: Range<usize>,
) {
    match part.kernel {
        SyndromeKernel::Ring => {}
        SyndromeKernel::Field => each!(position, positions, {
            let first = resolver.local.coordinate(&resolver.multiplier(position), 0);
            let ratio = resolver.local.coordinate(&resolver.locator(position), 0);
            let start = position * part.checks.next_multiple_of(ALIGN / 2);
            Progression { first, ratio, terms: part.checks }.write(
                resolver,
                part,
                part.matrix.of_mut(bytes),
                start,
                1,
            );
        }),
        SyndromeKernel::Planes { .. } | SyndromeKernel::Dot => {
            let mut symbol = 1u64;
            each!(input, 0..part.inputs, {
                let mut written = [0; MAX_DIGITS];
                let written = written.split_at_mut(plan.symbols.digits).0;
                resolver.ring.split_symbol(symbol, written);
                let value = resolver.ring.project(resolver.component, written);
                write_input(
                    resolver,
                    plan,
                    part,
                    bytes,
                    input,
                    &value,
                    positions.start..positions.end,
                );
                symbol = symbol.wrapping_mul(input_radix(resolver.ring, input) as u64);
            });
        }
    }
}

/// Writes the columns of one input digit, which stands for `value`.
const fn write_input(
    resolver: &Resolver,
    plan: &Plan,
    part: &PartPlan,
    bytes: &mut [u8],
    input: usize,
    value: &AnyDigits,
    positions: Range<usize>,
) {
    let (digits, chunks) = (resolver.local.digits(), plan.length.div_ceil(PLANE_CHUNK));
    let dot_lines = (part.inputs * plan.length).next_multiple_of(DOT_CHUNK) / 4;
    let has_columns = !resolver.local.is_field();
    let mut column = Column::new(resolver, part, value);
    each!(position, positions, {
        let index = input * plan.length + position;
        column.start(position);
        each!(leader, 0..part.leaders, {
            let entry = column.next();
            each!(digit, 0..digits, {
                let (row, entry) = (leader * digits + digit, entry[digit] as u8);
                let (block, lane) = (row / BLOCK_ROWS, part.matrix.start + row % BLOCK_ROWS * 4);
                if let SyndromeKernel::Planes { planes } = part.kernel {
                    let line =
                        ((block * part.inputs + input) * chunks + position / PLANE_CHUNK) * planes;
                    let at = line * ALIGN + lane + position % PLANE_CHUNK / 8;
                    bytes[at] |= (entry & 1) << (position % 8);
                    if planes == 2 {
                        bytes[at + ALIGN] |= (entry >> 1) << (position % 8);
                    }
                } else {
                    bytes[(block * dot_lines + index / 4) * ALIGN + lane + index % 4] = entry;
                }
                if has_columns {
                    bytes[part.columns.start + index * part.rows + row] = entry;
                }
            });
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
        (self.position, self.check) = (position, 0);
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
