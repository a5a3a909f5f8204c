//! A field of odd characteristic and fewer than 256 elements, as logarithms.
//!
//! A lane holds i + 1 for g^i, and 0 for zero. Products add logarithms, and sums use Zech's
//! identity a + b = a (1 + b / a), with one table lookup.

use super::{FieldTables, Lanes};
use crate::code::cells::Cells;
use crate::ring::field::Field;
use crate::simd::vector::Simd;

#[derive(Clone, Copy)]
pub(crate) struct Logs<'a, S> {
    simd: S,
    field: &'a Field,
    /// The cell of 1 + g^i.
    successors: &'a [u8; 256],
}

impl<'a, S: Simd> Logs<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, tables: FieldTables<'a>) -> Self {
        Self { simd, field: tables.field, successors: bytemuck::from_bytes(tables.bytes) }
    }

    #[inline(always)]
    fn units(self) -> S::Vector {
        self.simd.splat8(self.field.units() as u8)
    }

    /// a - b modulo the order of the group, from 0, for cells that are not zero.
    #[inline(always)]
    fn log_ratio(self, a: S::Vector, b: S::Vector) -> S::Vector {
        let (simd, wrapped) = (self.simd, self.simd.sub8(a, b));
        simd.select(simd.equal8(simd.max8(a, b), a), wrapped, simd.add8(wrapped, self.units()))
    }
}

impl<S: Simd> Lanes for Logs<'_, S> {
    const WIDTH: usize = S::LANES;
    const CHEAP_PRODUCTS: bool = true;
    type Cell = u8;
    type Vector = S::Vector;
    type Factor = S::Vector;
    type Spread = S::Vector;
    type Mask = S::Mask;

    #[inline(always)]
    fn field(&self) -> &Field {
        self.field
    }

    #[inline(always)]
    fn cell(self, element: u32) -> u8 {
        Cells::Logs.of_working(self.field, element) as u8
    }

    #[inline(always)]
    fn element(self, cell: u8) -> u32 {
        if cell == 0 { 0 } else { self.field.antilog.get()[usize::from(cell - 1)].into() }
    }

    #[inline(always)]
    fn load(self, cells: &[u8]) -> S::Vector {
        self.simd.load(cells)
    }

    #[inline(always)]
    fn store(self, a: S::Vector, cells: &mut [u8]) {
        self.simd.store(a, cells);
    }

    #[inline(always)]
    fn splat(self, cell: u8) -> S::Vector {
        self.simd.splat8(cell)
    }

    #[inline(always)]
    fn add(self, a: S::Vector, b: S::Vector) -> S::Vector {
        let simd = self.simd;
        let successor =
            simd.lookup(self.successors, self.field.units() as usize, self.log_ratio(b, a));
        simd.select(
            simd.equal8(simd.min8(a, b), simd.zero()),
            simd.or(a, b),
            self.scale(a, successor),
        )
    }

    #[inline(always)]
    fn sub(self, a: S::Vector, b: S::Vector) -> S::Vector {
        let minus_one = self.splat((self.field.units() / 2 + 1) as u8);
        self.add(a, self.scale(minus_one, b))
    }

    #[inline(always)]
    fn factor(self, cell: u8) -> S::Vector {
        self.splat(cell)
    }

    #[inline(always)]
    fn scale(self, a: S::Vector, b: S::Vector) -> S::Vector {
        // With cells a = i + 1 and b = j + 1, the sum i + j is (b - 1) - (units + 1 - a).
        let (simd, one) = (self.simd, self.simd.splat8(1));
        let complement = simd.sub8(simd.add8(self.units(), one), a);
        let product = simd.add8(self.log_ratio(simd.sub8(b, one), complement), one);
        simd.select(simd.equal8(simd.min8(a, b), simd.zero()), simd.zero(), product)
    }

    #[inline(always)]
    fn spread(self, a: S::Vector) -> S::Vector {
        a
    }

    #[inline(always)]
    fn mul(self, a: &S::Vector, b: S::Vector) -> S::Vector {
        self.scale(*a, b)
    }

    #[inline(always)]
    fn lane(self, a: S::Vector, lane: usize) -> u8 {
        self.simd.byte_at(a, lane)
    }

    #[inline(always)]
    fn broadcast(self, a: S::Vector, lane: usize) -> S::Vector {
        self.simd.broadcast(a, lane)
    }

    #[inline(always)]
    fn shift_in(self, below: S::Vector, a: S::Vector) -> S::Vector {
        self.simd.shift_in::<1>(below, a)
    }

    #[inline(always)]
    fn zero_bits(self, a: S::Vector) -> u64 {
        self.simd.zero_bits(a)
    }

    #[inline(always)]
    fn mask(self, bits: u64) -> S::Mask {
        self.simd.to_mask(bits)
    }

    #[inline(always)]
    fn select(self, mask: S::Mask, chosen: S::Vector, otherwise: S::Vector) -> S::Vector {
        self.simd.select(mask, chosen, otherwise)
    }
}
