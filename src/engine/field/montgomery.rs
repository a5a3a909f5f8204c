//! GF(p) for an odd prime below 2^15, in Montgomery's form: a 16-bit lane holds a 2^16 mod p.
//!
//! A product x = a b is reduced by subtracting the multiple of p that shares its low half, which
//! leaves x / 2^16 in the high half.

use super::form::Form;
use super::lanes::Lanes;
use crate::engine::code::Part;
use crate::ring::field::Field;
use crate::ring::modulus::inverse_of_odd;
use crate::simd::{Simd, formulas};

#[derive(Clone, Copy)]
pub(crate) struct Montgomery<'a, S> {
    simd: S,
    field: &'a Field,
    prime: u16,
    /// 1 / p modulo 2^16.
    inverse: u16,
}

impl<'a, S: Simd> Montgomery<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, part: &Part<'a>) -> Self {
        let field = &part.local.field;
        let prime = field.prime as u16;
        let inverse = inverse_of_odd(prime.into()) as u16;
        Self { simd, field, prime, inverse }
    }

    /// a - b modulo p, for a below p and b up to p.
    #[inline(always)]
    fn difference(self, a: S::Vector, b: S::Vector) -> S::Vector {
        let simd = self.simd;
        let wrapped = self.simd.sub16(a, b);
        simd.min16(wrapped, simd.add16(wrapped, simd.splat16(self.prime)))
    }

    #[inline(always)]
    fn product(self, a: S::Vector, b: S::Vector) -> S::Vector {
        let simd = self.simd;
        let multiple = simd.mul_low16(simd.mul_low16(a, simd.splat16(self.inverse)), b);
        self.difference(simd.mul_high16(a, b), simd.mul_high16(multiple, simd.splat16(self.prime)))
    }
}

impl<S: Simd> Lanes for Montgomery<'_, S> {
    const WIDTH: usize = S::LANES;
    type Element = u16;
    type Vector = [S::Vector; 2];
    type Factor = Self::Vector;
    type Spread = Self::Vector;
    /// All ones in the lanes that are true.
    type Mask = Self::Vector;

    formulas! {
        fn field(&self) -> &Field { self.field }
        fn encode(self, residue: u32) -> u16 { Form::Montgomery.of_working(self.field, residue) as u16 }
        fn load(self, elements: &[u16]) -> Self::Vector { self.simd.load_pair(elements) }
        fn store(self, a: Self::Vector, elements: &mut [u16]) { self.simd.store_pair(a, elements); }
        fn splat(self, element: u16) -> Self::Vector { [self.simd.splat16(element); 2] }
        fn neg(self, a: Self::Vector) -> Self::Vector { self.sub(self.zero(), a) }
        fn factor(self, element: u16) -> Self::Vector { self.splat(element) }
        fn spread(self, a: Self::Vector) -> Self::Vector { a }
        fn mul(self, a: &Self::Vector, b: Self::Vector) -> Self::Vector { self.scale(*a, b) }
    }

    #[inline(always)]
    fn decode(self, element: u16) -> u32 {
        let high = (u32::from(element.wrapping_mul(self.inverse)) * self.field.prime) >> 16;
        if high == 0 { 0 } else { self.field.prime - high }
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        let prime = self.simd.splat16(self.prime);
        self.sub(a, [self.simd.sub16(prime, b[0]), self.simd.sub16(prime, b[1])])
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [self.difference(a[0], b[0]), self.difference(a[1], b[1])]
    }

    #[inline(always)]
    fn scale(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [self.product(a[0], b[0]), self.product(a[1], b[1])]
    }

    #[inline(always)]
    fn lane(self, a: Self::Vector, lane: usize) -> u16 {
        let half = if 2 * lane < S::LANES { a[0] } else { a[1] };
        let at = 2 * lane % S::LANES;
        u16::from_le_bytes([self.simd.byte_at(half, at), self.simd.byte_at(half, at + 1)])
    }

    #[inline(always)]
    fn shift_in(self, below: Self::Vector, a: Self::Vector) -> Self::Vector {
        [self.simd.shift_in::<2>(below[1], a[0]), self.simd.shift_in::<2>(a[0], a[1])]
    }

    #[inline(always)]
    fn zero_bits(self, a: Self::Vector) -> u64 {
        let [low, high] = self.simd.unzip(a[0], a[1]);
        self.simd.zero_bits(self.simd.or(low, high))
    }

    #[inline(always)]
    fn mask(self, bits: u64) -> Self::Vector {
        let simd = self.simd;
        let bytes = simd.select(simd.to_mask(bits), simd.splat8(0xFF), simd.zero());
        simd.zip(bytes, bytes)
    }

    #[inline(always)]
    fn select(self, mask: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        let simd = self.simd;
        [simd.select(simd.signs(mask[0]), a[0], b[0]), simd.select(simd.signs(mask[1]), a[1], b[1])]
    }
}
