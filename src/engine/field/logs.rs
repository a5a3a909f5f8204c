//! A field of odd characteristic and fewer than 256 elements, as logarithms.
//!
//! A lane holds i + 1 for g^i, and 0 for zero. Products add logarithms, and sums use Zech's
//! identity a + b = a (1 + b / a), with one table lookup. Taking for a the one with the larger
//! logarithm keeps the index in range.

use super::form::Form;
use super::lanes::Lanes;
use crate::engine::code::Part;
use crate::ring::field::Field;
use crate::simd::{Simd, formulas};

#[derive(Clone, Copy)]
pub(crate) struct Logs<'a, S> {
    simd: S,
    field: &'a Field,
    /// For each i, the step by which [`divide`](Self::divide) multiplies by 1 + g^-i.
    zech: &'a [u8; 256],
}

impl<'a, S: Simd> Logs<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, part: &Part<'a>) -> Self {
        Self { simd, field: &part.local.field, zech: part.lookup_table(part.plan.arithmetic, 0) }
    }

    /// a / g^(`step` - 1), for an element that is not zero and a step from 2 to the size of the field.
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

    formulas! {
        fn units(self) -> S::Vector { self.simd.splat8(self.field.units() as u8) }

        /// The logarithm of -1.
        fn half_turn(self) -> S::Vector { self.simd.splat8((self.field.units() / 2) as u8) }
    }
}

impl<S: Simd> Lanes for Logs<'_, S> {
    const WIDTH: usize = S::LANES;
    const CHEAP_PRODUCTS: bool = true;

    type Factor = S::Vector;
    type Spread = S::Vector;

    byte_lanes!();

    formulas! {
        fn field(&self) -> &Field { self.field }
        fn encode(self, residue: u32) -> u8 { Form::Logs.of_working(self.field, residue) as u8 }
        fn factor(self, element: u8) -> S::Vector { self.splat(element) }
        fn spread(self, a: S::Vector) -> S::Vector { a }
        fn mul(self, a: &S::Vector, b: S::Vector) -> S::Vector { self.scale(*a, b) }
    }

    #[inline(always)]
    fn decode(self, element: u8) -> u32 {
        if element == 0 { 0 } else { self.field.antilog.get()[usize::from(element - 1)].into() }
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
    fn neg(self, a: S::Vector) -> S::Vector {
        let turned = self.divide(a, self.simd.add8(self.half_turn(), self.simd.splat8(1)));
        self.unless_equal(a, self.simd.zero(), turned)
    }

    #[inline(always)]
    fn scale(self, a: S::Vector, b: S::Vector) -> S::Vector {
        let simd = self.simd;
        let step = simd.sub8(simd.splat8(self.field.size as u8 + 1), b);
        let product = self.reduce(a, step, simd.add8(a, simd.sub8(b, simd.splat8(2))));
        self.unless_equal(simd.min8(a, b), simd.zero(), product)
    }
}
