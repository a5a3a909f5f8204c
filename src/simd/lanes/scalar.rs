//! Any field, one element at a time.

use core::marker::PhantomData;

use super::{CellType, FieldTables, Lanes};
use crate::ring::field::Field;

#[derive(Clone, Copy)]
pub(crate) struct Scalar<'a, C> {
    field: &'a Field,
    log: &'a [u16],
    antilog: &'a [u16],
    cell: PhantomData<C>,
}

impl<'a, C> Scalar<'a, C> {
    /// Only fields of characteristic 2, with logarithm tables, have narrower cells.
    const BINARY: bool = size_of::<C>() < size_of::<u32>();

    #[inline(always)]
    pub fn new(FieldTables { field, .. }: FieldTables<'a>) -> Self {
        Self { field, log: field.log.get(), antilog: field.antilog.get(), cell: PhantomData }
    }
}

impl<'a, C: CellType> Lanes for Scalar<'a, C> {
    const WIDTH: usize = 1;
    type Cell = C;
    type Vector = u32;
    /// The element, and in a binary field its products with the powers of the generator.
    type Factor = (u32, &'a [u16]);
    type Spread = Self::Factor;
    type Mask = bool;

    #[inline(always)]
    fn field(&self) -> &Field {
        self.field
    }

    #[inline(always)]
    fn cell(self, element: u32) -> C {
        C::truncate(element)
    }

    #[inline(always)]
    fn element(self, cell: C) -> u32 {
        cell.into()
    }

    #[inline(always)]
    fn load(self, cells: &[C]) -> u32 {
        cells[0].into()
    }

    #[inline(always)]
    fn store(self, a: u32, cells: &mut [C]) {
        cells[0] = C::truncate(a);
    }

    #[inline(always)]
    fn splat(self, cell: C) -> u32 {
        cell.into()
    }

    #[inline(always)]
    fn add(self, a: u32, b: u32) -> u32 {
        if Self::BINARY { a ^ b } else { self.field.add(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: u32, b: u32) -> u32 {
        if Self::BINARY { a ^ b } else { self.field.sub(a, b) }
    }

    #[inline(always)]
    fn factor(self, cell: C) -> Self::Factor {
        self.spread(cell.into())
    }

    #[inline(always)]
    fn scale(self, (a, multiples): Self::Factor, b: u32) -> u32 {
        if !Self::BINARY {
            self.field.mul(a, b)
        } else if a == 0 || b == 0 {
            0
        } else {
            multiples[usize::from(self.log[b as usize])].into()
        }
    }

    #[inline(always)]
    fn spread(self, a: u32) -> Self::Factor {
        (a, if Self::BINARY { &self.antilog[usize::from(self.log[a as usize])..] } else { &[] })
    }

    #[inline(always)]
    fn mul(self, a: &Self::Factor, b: u32) -> u32 {
        self.scale(*a, b)
    }

    #[inline(always)]
    fn lane(self, a: u32, _: usize) -> C {
        C::truncate(a)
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
