//! Any field, one element at a time.

use core::marker::PhantomData;

use bytemuck::Pod;

use super::{FieldTables, Lanes};
use crate::ring::field::Field;

/// An integer that holds the coefficients of a field element.
pub(crate) trait PlainCell: Pod + Eq + Into<u32> {
    /// Whether only fields of characteristic 2, with logarithm tables, have such cells.
    const BINARY: bool;

    fn truncate(element: u32) -> Self;
}

macro_rules! plain_cells {
    ($($cell:ty: $binary:literal),*) => {$(
        impl PlainCell for $cell {
            const BINARY: bool = $binary;

            #[inline(always)]
            fn truncate(element: u32) -> Self {
                element as Self
            }
        }
    )*};
}
plain_cells!(u8: true, u16: true, u32: false);

#[derive(Clone, Copy)]
pub(crate) struct Scalar<'a, C> {
    field: &'a Field,
    log: &'a [u16],
    antilog: &'a [u16],
    cell: PhantomData<C>,
}

impl<'a, C> Scalar<'a, C> {
    #[inline(always)]
    pub fn new(FieldTables { field, .. }: FieldTables<'a>) -> Self {
        Self { field, log: field.log.get(), antilog: field.antilog.get(), cell: PhantomData }
    }
}

impl<'a, C: PlainCell> Lanes for Scalar<'a, C> {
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
        if C::BINARY { a ^ b } else { self.field.add(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: u32, b: u32) -> u32 {
        if C::BINARY { a ^ b } else { self.field.sub(a, b) }
    }

    #[inline(always)]
    fn factor(self, cell: C) -> Self::Factor {
        self.spread(cell.into())
    }

    #[inline(always)]
    fn scale(self, (a, multiples): Self::Factor, b: u32) -> u32 {
        if !C::BINARY {
            self.field.mul(a, b)
        } else if a == 0 || b == 0 {
            0
        } else {
            multiples[usize::from(self.log[b as usize])].into()
        }
    }

    #[inline(always)]
    fn spread(self, a: u32) -> Self::Factor {
        (a, if C::BINARY { &self.antilog[usize::from(self.log[a as usize])..] } else { &[] })
    }

    #[inline(always)]
    fn mul(self, a: &Self::Factor, b: u32) -> u32 {
        self.scale(*a, b)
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
