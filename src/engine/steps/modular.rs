//! Arithmetic modulo q <= 256 in vector lanes.
//!
//! Modulo a power of two a byte may hold any representative. Modulo an odd q it is always reduced.

use crate::engine::syndromes::product_tables::Product;
use crate::simd::Simd;

#[derive(Clone, Copy)]
pub(crate) struct ByteModulus<S> {
    simd: S,
    q: u16,
    /// floor(2^16 / q), for an odd q.
    reciprocal: u16,
}

impl<S: Simd> ByteModulus<S> {
    #[inline(always)]
    pub fn new(simd: S, product: &Product) -> Self {
        Self { simd, q: product.modulus.max as u16 + 1, reciprocal: product.reciprocal }
    }

    #[inline(always)]
    pub fn is_odd(self) -> bool {
        self.q % 2 == 1
    }

    /// -a, for bytes below q. It may be q for 0.
    #[inline(always)]
    pub fn negate(self, a: S::Vector) -> S::Vector {
        self.simd.sub8(self.simd.splat8(self.q as u8), a)
    }

    /// sum + a b in each byte, over pairs in which no byte of b is above q.
    #[inline(always)]
    pub fn multiply_add(
        self,
        sum: S::Vector,
        mut pairs: impl FnMut() -> Option<[S::Vector; 2]>,
    ) -> S::Vector {
        let simd = self.simd;
        let low = self.simd.splat16(0xFF);
        if !self.is_odd() {
            let mut even = simd.zero();
            let mut odd = simd.zero();
            while let Some([a, b]) = pairs() {
                let high = simd.and(b, simd.splat16(0xFF00));
                even = simd.add16(even, simd.mul_low16(a, b));
                odd = simd.add16(odd, simd.mul_low16(simd.shift_right16(a, 8), high));
            }
            return simd.add8(sum, simd.or(simd.and(even, low), odd));
        }
        // The even and the odd bytes have 16 bits each, and are reduced only when those might not do.
        let mut even = simd.and(sum, low);
        let mut odd = simd.shift_right16(sum, 8);
        let q = u32::from(self.q);
        let mut largest = 0xFF;
        while let Some([a, b]) = pairs() {
            if largest + q * 0xFF > 0xFFFF {
                even = self.reduce16(even);
                odd = self.reduce16(odd);
                largest = q;
            }
            even = simd.add16(even, simd.mul_low16(simd.and(a, low), simd.and(b, low)));
            odd =
                simd.add16(odd, simd.mul_low16(simd.shift_right16(a, 8), simd.shift_right16(b, 8)));
            largest += q * 0xFF;
        }
        simd.or(self.reduce16(even), simd.shift_left16(self.reduce16(odd), 8))
    }

    /// The residue of each 32-bit lane, none of which is above `largest`.
    #[inline(always)]
    pub fn reduce32(self, a: S::Vector, largest: usize) -> S::Vector {
        let simd = self.simd;
        if !self.is_odd() {
            return simd.and(a, simd.splat32(u32::from(self.q) - 1));
        }
        if largest <= 0xFFFF {
            return self.reduce16(a);
        }
        // h 2^16 + l is congruent to h (2^16 mod q) + l.
        let high_weight = self.reciprocal.wrapping_mul(self.q).wrapping_neg();
        let halves =
            simd.mul_low16(self.reduce16(a), simd.splat32(u32::from(high_weight) << 16 | 1));
        self.reduce16(simd.add_halves32(halves))
    }

    #[inline(always)]
    fn reduce16(self, a: S::Vector) -> S::Vector {
        let simd = self.simd;
        let q = self.simd.splat16(self.q);
        // Barrett's estimate of the quotient is at most one too small.
        let rest =
            simd.sub16(a, simd.mul_low16(simd.mul_high16(a, simd.splat16(self.reciprocal)), q));
        simd.min16(rest, simd.sub16(rest, q))
    }
}
