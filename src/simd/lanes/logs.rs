//! A field of odd characteristic and fewer than 256 elements, as logarithms.
//!
//! A lane holds i + 1 for g^i, and 0 for zero. Products add logarithms, and sums use Zech's
//! identity a + b = a (1 + b / a), with one table lookup. Taking for a the one with the larger
//! logarithm keeps the index in range.

use super::{FieldTables, Lanes};
use crate::code::cells::Cells;
use crate::ring::field::Field;
use crate::simd::vector::Simd;

#[derive(Clone, Copy)]
pub(crate) struct Logs<'a, S> {
    simd: S,
    field: &'a Field,
    /// For each i, the step by which [`divide`](Self::divide) multiplies by 1 + g^-i.
    zech: &'a [u8; 256],
}

impl<'a, S: Simd> Logs<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, tables: FieldTables<'a>) -> Self {
        Self { simd, field: tables.field, zech: bytemuck::from_bytes(tables.bytes) }
    }

    #[inline(always)]
    fn units(self) -> S::Vector {
        self.simd.splat8(self.field.units() as u8)
    }

    /// a / g^(`step` - 1), for a cell that is not zero and a step from 2 to the size of the field.
    #[inline(always)]
    fn divide(self, a: S::Vector, step: S::Vector) -> S::Vector {
        let simd = self.simd;
        self.reduce(a, step, simd.sub8(simd.add8(a, self.units()), step))
    }

    /// [`divide`](Self::divide), given a - `step` plus the order of the group. The caller sums that so
    /// that the operand which comes late passes through one operation only.
    #[inline(always)]
    fn reduce(self, a: S::Vector, step: S::Vector, turned: S::Vector) -> S::Vector {
        let simd = self.simd;
        let log = self.simd.sub8(a, step);
        let reduced = if self.field.units() <= 128 {
            // A negative logarithm is then the larger byte, which is quicker to tell than by a mask.
            simd.min8(log, turned)
        } else {
            simd.select(simd.equal8(simd.max8(a, step), a), log, turned)
        };
        simd.add8(reduced, simd.splat8(1))
    }

    /// a, but zero in the lanes where `left` and `right` are equal.
    #[inline(always)]
    fn unless_equal(self, left: S::Vector, right: S::Vector, a: S::Vector) -> S::Vector {
        self.simd.select(self.simd.equal8(left, right), self.simd.zero(), a)
    }

    /// The logarithm of -1.
    #[inline(always)]
    fn half_turn(self) -> S::Vector {
        self.simd.splat8((self.field.units() / 2) as u8)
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
        let larger = simd.max8(a, b);
        let smaller = simd.min8(a, b);
        let distance = simd.sub8(larger, smaller);
        let sum =
            self.divide(larger, simd.lookup(self.zech, self.field.units() as usize, distance));
        let sum = self.unless_equal(distance, self.half_turn(), sum);
        simd.select(simd.equal8(smaller, simd.zero()), larger, sum)
    }

    #[inline(always)]
    fn sub(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.add(a, self.neg(b))
    }

    #[inline(always)]
    fn neg(self, a: S::Vector) -> S::Vector {
        self.unless_equal(
            a,
            self.simd.zero(),
            self.divide(a, self.simd.add8(self.half_turn(), self.simd.splat8(1))),
        )
    }

    #[inline(always)]
    fn factor(self, cell: u8) -> S::Vector {
        self.splat(cell)
    }

    #[inline(always)]
    fn scale(self, a: S::Vector, b: S::Vector) -> S::Vector {
        let simd = self.simd;
        let step = simd.sub8(simd.splat8(self.field.size as u8 + 1), b);
        let product = self.reduce(a, step, simd.add8(a, simd.sub8(b, simd.splat8(2))));
        self.unless_equal(simd.min8(a, b), simd.zero(), product)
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
