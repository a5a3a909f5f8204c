//! Arithmetic modulo q <= 256 in vector lanes.
//!
//! Modulo a power of two a byte may hold any representative. Modulo an odd q it is always reduced.

use crate::ring::modulus::Modulus;
use crate::simd::Simd;

#[derive(Clone, Copy)]
pub(super) struct ByteModulus<S> {
    simd: S,
    q: u16,
    /// floor(2^16 / q), for an odd q.
    reciprocal: u16,
}

/// floor(2^16 / q) for each odd q, at q / 2. A division costs as much as a short word's syndromes.
static RECIPROCALS: [u16; 128] = {
    let mut reciprocals = [0; 128];
    each!(half, 1..128, { reciprocals[half] = ((1 << 16) / (2 * half + 1)) as u16 });
    reciprocals
};

impl<S: Simd> ByteModulus<S> {
    #[inline(always)]
    pub fn new(simd: S, modulus: Modulus) -> Self {
        Self {
            simd,
            q: modulus.max as u16 + 1,
            reciprocal: RECIPROCALS[modulus.max as usize / 2 % 128],
        }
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

    /// sum + a b in each byte, where no byte of b is above q.
    #[inline(always)]
    pub fn multiply_add(self, sum: S::Vector, a: S::Vector, b: S::Vector) -> S::Vector {
        let (simd, low) = (self.simd, self.simd.splat16(0xFF));
        if !self.is_odd() {
            let odd = simd.mul_low16(simd.shift_right16(a, 8), simd.and(b, simd.splat16(0xFF00)));
            return simd.add8(sum, simd.or(simd.and(simd.mul_low16(a, b), low), odd));
        }
        let even =
            simd.add16(simd.and(sum, low), simd.mul_low16(simd.and(a, low), simd.and(b, low)));
        let odd = simd.add16(
            simd.shift_right16(sum, 8),
            simd.mul_low16(simd.shift_right16(a, 8), simd.shift_right16(b, 8)),
        );
        simd.or(self.reduce16(even), simd.shift_left16(self.reduce16(odd), 8))
    }

    /// The residue of each 32-bit lane.
    #[inline(always)]
    pub fn reduce32(self, a: S::Vector) -> S::Vector {
        let simd = self.simd;
        if !self.is_odd() {
            return simd.and(a, simd.splat32(u32::from(self.q) - 1));
        }
        let high_weight = self.reciprocal.wrapping_mul(self.q).wrapping_neg();
        let halves =
            simd.mul_low16(self.reduce16(a), simd.splat32(u32::from(high_weight) << 16 | 1));
        self.reduce16(simd.add_halves32(halves))
    }

    #[inline(always)]
    fn reduce16(self, a: S::Vector) -> S::Vector {
        let (simd, q) = (self.simd, self.simd.splat16(self.q));
        // Barrett's estimate of the quotient is at most one too small.
        let rest =
            simd.sub16(a, simd.mul_low16(simd.mul_high16(a, simd.splat16(self.reciprocal)), q));
        simd.min16(rest, simd.sub16(rest, q))
    }
}
