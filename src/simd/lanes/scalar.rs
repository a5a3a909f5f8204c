//! Any field, one element at a time.

use core::marker::PhantomData;

use super::{CellType, FieldTables, Lanes};
use crate::code::cells::Cells;
use crate::code::plan::ALIGN;
use crate::ring::field::Field;

/// `BINARY` says that the field has characteristic 2 and logarithm tables.
#[derive(Clone, Copy)]
pub(crate) struct Scalar<'a, C, const BINARY: bool> {
    field: &'a Field,
    cells: &'a Cells,
    log: &'a [u16],
    antilog: &'a [u16],
    cell: PhantomData<C>,
}

impl<'a, C, const BINARY: bool> Scalar<'a, C, BINARY> {
    #[inline(always)]
    pub fn new(FieldTables { field, cells, .. }: FieldTables<'a>) -> Self {
        Self { field, cells, log: field.log.get(), antilog: field.antilog.get(), cell: PhantomData }
    }
}

// The general operations are long, so each is compiled once.
#[inline(never)]
fn add(field: &Field, a: u32, b: u32) -> u32 {
    field.add(a, b)
}

#[inline(never)]
fn mul(field: &Field, a: u32, b: u32) -> u32 {
    field.mul(a, b)
}

impl<C: CellType, const BINARY: bool> Lanes for Scalar<'_, C, BINARY> {
    const BINARY: bool = BINARY;
    const WIDTH: usize = 1;
    type Cell = C;
    /// An element, whatever form its cell has.
    type Vector = u32;
    /// The element, and in a binary field its logarithm.
    type Factor = [u32; 2];
    type Spread = Self::Factor;
    type Mask = bool;

    #[inline(always)]
    fn field(&self) -> &Field {
        self.field
    }

    #[inline(always)]
    fn cell(self, element: u32) -> C {
        C::truncate(if BINARY { element } else { self.cells.of_working(self.field, element) })
    }

    #[inline(always)]
    fn element(self, cell: C) -> u32 {
        if BINARY { cell.into() } else { self.cells.decode(self.field, cell.into()) }
    }

    #[inline(always)]
    fn load(self, cells: &[C]) -> u32 {
        self.element(cells[0])
    }

    #[inline(always)]
    fn load_powers(self, group: &[C; ALIGN], first: usize) -> u32 {
        if BINARY && size_of::<C>() == 2 {
            let bytes: &[u8] = bytemuck::cast_slice(group);
            u16::from_le_bytes([bytes[first], bytes[ALIGN + first]]).into()
        } else {
            self.element(group[first])
        }
    }

    #[inline(always)]
    fn store(self, a: u32, cells: &mut [C]) {
        cells[0] = self.cell(a);
    }

    #[inline(always)]
    fn splat(self, cell: C) -> u32 {
        self.element(cell)
    }

    #[inline(always)]
    fn add(self, a: u32, b: u32) -> u32 {
        if BINARY { a ^ b } else { add(self.field, a, b) }
    }

    #[inline(always)]
    fn sub(self, a: u32, b: u32) -> u32 {
        self.add(a, if BINARY { b } else { mul(self.field, self.field.prime - 1, b) })
    }

    #[inline(always)]
    fn factor(self, cell: C) -> Self::Factor {
        self.spread(self.element(cell))
    }

    #[inline(always)]
    fn scale(self, [a, log]: Self::Factor, b: u32) -> u32 {
        if !BINARY {
            mul(self.field, a, b)
        } else if a == 0 || b == 0 {
            0
        } else {
            self.antilog[log as usize + usize::from(self.log[b as usize])].into()
        }
    }

    #[inline(always)]
    fn spread(self, a: u32) -> Self::Factor {
        [a, if BINARY { self.log[a as usize].into() } else { 0 }]
    }

    #[inline(always)]
    fn mul(self, a: &Self::Factor, b: u32) -> u32 {
        self.scale(*a, b)
    }

    #[inline(always)]
    fn lane(self, a: u32, _: usize) -> C {
        self.cell(a)
    }

    #[inline(always)]
    fn shift_in(self, below: u32, _: u32) -> u32 {
        below
    }

    #[inline(always)]
    fn zero_bits(self, a: u32) -> u64 {
        u64::from(a == 0)
    }

    #[inline(always)]
    fn mask(self, bits: u64) -> bool {
        bits & 1 == 1
    }

    #[inline(always)]
    fn select(self, mask: bool, chosen: u32, otherwise: u32) -> u32 {
        if mask { chosen } else { otherwise }
    }
}
