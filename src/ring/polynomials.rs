//! Arithmetic in GF(p^m) on the coefficients of its elements, for a field that has no logarithms.

use super::divisor::Divisor;
use super::field::Field;
use super::modulus::Modulus;

/// A field of odd characteristic has no greater degree, since its size fits 32 bits.
const MOST_DEGREE: usize = 20;

/// The coefficients of a polynomial, lowest degree first, and their number without leading zeros.
#[derive(Clone, Copy)]
struct Polynomial {
    coefficients: [u32; MOST_DEGREE + 1],
    len: usize,
}

impl Polynomial {
    #[inline(always)]
    const fn of(prime: Divisor, residue: u32) -> Self {
        let mut own = Self { coefficients: [0; _], len: 0 };
        let mut rest = residue as u64;
        while rest != 0 {
            let (higher, digit) = prime.divide(rest);
            own.coefficients[own.len] = digit as u32;
            own.len += 1;
            rest = higher;
        }
        own
    }

    /// Adds factor x^shift times another.
    const fn add_multiple(&mut self, prime: Divisor, factor: u32, shift: usize, other: &Self) {
        each!(i, 0..other.len, {
            let own = &mut self.coefficients[shift + i];
            *own = prime.remainder(*own as u64 + (factor * other.coefficients[i]) as u64) as u32;
        });
        if self.len < shift + other.len {
            self.len = shift + other.len;
        }
        while self.len != 0 && self.coefficients[self.len - 1] == 0 {
            self.len -= 1;
        }
    }
}

impl Field {
    #[inline(always)]
    const fn characteristic(&self) -> Modulus {
        Modulus { max: self.prime as u64 - 1 }
    }

    /// a + b, for an odd p. Each coefficient of the sum that reaches p has p taken from it.
    pub(super) const fn add_polynomials(&self, a: u32, b: u32) -> u32 {
        let prime = Divisor::new(self.characteristic());
        let p = self.prime as u64;
        let mut sum = a as u64 + b as u64;
        let mut rest = (a as u64, b as u64);
        let mut weight = p;
        each!(_degree, 0..self.degree, {
            let left = prime.divide(rest.0);
            let right = prime.divide(rest.1);
            sum -= weight * (left.1 + right.1 >= p) as u64;
            rest = (left.0, right.0);
            weight = weight.wrapping_mul(p);
        });
        sum as u32
    }

    /// The coefficients of a residue, as the base-p digits of a fraction of 2^64. Each product by p then
    /// gives the next one from the top, which is quicker than a division.
    #[inline(always)]
    const fn fraction(&self, residue: u32) -> u64 {
        residue as u64 * (u64::MAX / self.size as u64 + 1)
    }

    /// The coefficients in lanes of so many bits, with the highest in the top lane.
    #[inline(always)]
    const fn in_lanes(&self, residue: u32, bits: u32) -> u128 {
        let mut rest = self.fraction(residue);
        let mut lanes = 0;
        each!(_degree, 0..self.degree, {
            let next = rest as u128 * self.prime as u128;
            lanes = lanes << bits | next >> 64;
            rest = next as u64;
        });
        lanes << (128 - bits * self.degree as u32)
    }

    /// a b, by Horner's rule in ξ.
    pub(super) const fn mul_polynomials(&self, mut a: u32, mut b: u32) -> u32 {
        let m = self.degree;
        if self.prime == 2 {
            let mut product = 0;
            while b != 0 {
                product ^= a & (b & 1).wrapping_neg();
                a = a << 1 ^ ((self.size | self.wrap) & (a >> (m - 1)).wrapping_neg());
                b >>= 1;
            }
            return product;
        }
        let prime = Divisor::new(self.characteristic());
        // A lane sums 2 m products. Those of GF(3^17) and above are too narrow for that, but 4 = 1 there.
        let bits = if m <= 2 { 48 } else { 128 / m as u32 };
        let is_narrow = m > 16;
        let ones = if is_narrow { self.in_lanes(self.units() / 2, bits) } else { 0 };
        let a = self.in_lanes(a, bits);
        let wrap = self.in_lanes(self.wrap, bits);
        let mut rest = self.fraction(b);
        let mut sums = 0u128;
        each!(_degree, 0..m, {
            let next = rest as u128 * self.prime as u128;
            rest = next as u64;
            let top = prime.remainder((sums >> 64) as u64 >> (64 - bits));
            sums = (sums << bits) + (next >> 64) * a + top as u128 * wrap;
            if is_narrow {
                sums = (sums & (3 * ones)) + (sums >> 2 & (15 * ones));
            }
        });
        let mut product = 0;
        each!(_degree, 0..m, {
            product =
                product * self.prime + prime.remainder((sums >> 64) as u64 >> (64 - bits)) as u32;
            sums <<= bits;
        });
        product
    }

    /// 1 / a, for an a that is not zero. Euclid's algorithm keeps pairs (r, f) with r = f a.
    pub(super) const fn invert_polynomial(&self, a: u32) -> u32 {
        if self.prime == 2 {
            let mut earlier = (self.size | self.wrap, 0);
            let mut latest = (a, 1);
            while latest.0 > 1 {
                while earlier.0.leading_zeros() <= latest.0.leading_zeros() {
                    let shift = latest.0.leading_zeros() - earlier.0.leading_zeros();
                    earlier = (earlier.0 ^ latest.0 << shift, earlier.1 ^ latest.1 << shift);
                }
                core::mem::swap(&mut earlier, &mut latest);
            }
            return latest.1;
        }
        let modulus = self.characteristic();
        let prime = Divisor::new(modulus);
        // ξ^m - wrap, negated.
        let mut earlier = (Polynomial::of(prime, self.wrap), Polynomial::of(prime, 0));
        earlier.0.coefficients[self.degree] = self.prime - 1;
        earlier.0.len = self.degree + 1;
        let mut latest = (Polynomial::of(prime, a), Polynomial::of(prime, 1));
        while latest.0.len > 1 {
            let reciprocal = modulus.inverse(latest.0.coefficients[latest.0.len - 1] as u64);
            while earlier.0.len >= latest.0.len {
                let quotient =
                    prime.remainder(earlier.0.coefficients[earlier.0.len - 1] as u64 * reciprocal);
                let shift = earlier.0.len - latest.0.len;
                earlier.0.add_multiple(prime, self.prime - quotient as u32, shift, &latest.0);
                earlier.1.add_multiple(prime, self.prime - quotient as u32, shift, &latest.1);
            }
            core::mem::swap(&mut earlier, &mut latest);
        }
        let scale = modulus.inverse(latest.0.coefficients[0] as u64);
        let mut inverse = 0;
        each!(step, 0..latest.1.len, {
            let own = latest.1.coefficients[latest.1.len - 1 - step] as u64;
            inverse = inverse * self.prime + prime.remainder(own * scale) as u32;
        });
        inverse
    }
}
