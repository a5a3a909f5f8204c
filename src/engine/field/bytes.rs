//! GF(2^m) for m up to 8, a byte to a lane.
//!
//! Multiplying by one element is a byte map. Multiplying lane by lane sums the multiples a x^i that
//! the bits of b select. With GFNI it is one instruction in GF(256). Up to GF(64) that instruction
//! takes three bits of b at a time, because such a product is too short for it to reduce.

use super::form::{BYTE_MAPS, REDUCTION};
use super::lanes::{Lanes, sum_products};
use crate::engine::code::Part;
use crate::ring::field::Field;
use crate::simd::{ByteMaps, Simd, formulas};

/// `GFNI` says that the backend has that instruction and that this is its field.
#[derive(Clone, Copy)]
pub(crate) struct Bytes<'a, S, const GFNI: bool> {
    simd: S,
    field: &'a Field,
    maps: ByteMaps<'a, BYTE_MAPS>,
    inverses: &'a [u8; 256],
}

impl<'a, S: Simd, const GFNI: bool> Bytes<'a, S, GFNI> {
    #[inline(always)]
    pub fn new(simd: S, part: &Part<'a>) -> Self {
        let field = part.plan.form.working_field(&part.local.field);
        Self {
            simd,
            field,
            maps: ByteMaps::new(part.table(part.plan.arithmetic)),
            inverses: part.lookup_table(part.plan.inverses, 0),
        }
    }

    #[inline(always)]
    fn is_small(self) -> bool {
        self.field.degree <= 6
    }
}

impl<S: Simd, const GFNI: bool> Lanes for Bytes<'_, S, GFNI> {
    const BINARY: bool = true;
    const CHEAP_PRODUCTS: bool = GFNI;
    const INVERTS: bool = !S::GFNI;
    const WIDTH: usize = S::LANES;

    type Factor = S::Map;
    /// a x^i for each i that a product reads.
    type Spread = [S::Vector; 8];

    byte_lanes!();

    formulas! {
        fn field(&self) -> &Field { self.field }
        fn encode(self, residue: u32) -> u8 { residue as u8 }
        fn add(self, a: S::Vector, b: S::Vector) -> S::Vector { self.simd.xor(a, b) }
        fn factor(self, element: u8) -> S::Map { self.simd.map(self.maps, element.into()) }
        fn scale(self, factor: S::Map, a: S::Vector) -> S::Vector { self.simd.apply(factor, a) }
    }

    #[inline(always)]
    fn inverse(self, a: S::Vector) -> S::Vector {
        self.simd.lookup(self.inverses, self.field.size as usize, a)
    }

    #[inline(always)]
    fn spread(self, a: S::Vector) -> Self::Spread {
        let mut multiples = [a; 8];
        if !GFNI && S::GFNI && self.is_small() {
            multiples[3] = self.scale(self.factor(1 << 3), a);
            return multiples;
        }
        for (i, multiple) in multiples.iter_mut().enumerate().skip(1) {
            if !GFNI && (i < 6 || !self.is_small()) {
                *multiple = self.scale(self.factor(1 << i), a);
            }
        }
        multiples
    }

    #[inline(always)]
    fn mul(self, a: &Self::Spread, b: S::Vector) -> S::Vector {
        let simd = self.simd;
        if GFNI {
            return simd.gfni_mul(a[0], b);
        }
        if S::GFNI && self.is_small() {
            let three_bits = simd.splat8(7);
            let low = simd.gfni_mul(a[0], simd.and(b, three_bits));
            let high = simd.gfni_mul(a[3], simd.and(simd.shift_right16(b, 3), three_bits));
            return simd.apply(simd.map(self.maps, REDUCTION), simd.xor(low, high));
        }
        let mut product = simd.zero();
        for (i, &multiple) in a.iter().enumerate() {
            if i < 6 || !self.is_small() {
                product = simd.xor_if_bit(product, multiple, b, i);
            }
        }
        product
    }

    /// Without GFNI, the terms are summed for each bit of b, and only those sums are multiplied.
    #[inline(always)]
    fn convolve(self, a: &[S::Vector], b: &[S::Vector]) -> S::Vector {
        if S::GFNI {
            return sum_products(self, a, b);
        }
        let simd = self.simd;
        let mut by_bit = [self.zero(); 8];
        for (&a, &b) in a.iter().zip(b.iter().rev()) {
            for (bit, sum) in by_bit.iter_mut().enumerate() {
                *sum = simd.xor_if_bit(*sum, a, b, bit);
            }
        }
        let mut total = by_bit[0];
        for (bit, &sum) in by_bit.iter().enumerate().skip(1) {
            if bit < 6 || !self.is_small() {
                total = simd.xor(total, self.scale(self.factor(1 << bit), sum));
            }
        }
        total
    }
}
