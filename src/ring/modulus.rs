//! Integers modulo m, for any m from 2 to 2^64.

/// The ring Z_m. Operands are reduced unless a method says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Zeroable)]
pub struct Modulus {
    /// m - 1, which unlike m always fits.
    pub max: u64,
}

impl Modulus {
    /// Z_m, for m from 1 to 2^64.
    pub const fn new(m: u128) -> Self {
        Self { max: (m - 1) as u64 }
    }

    /// m itself.
    #[inline(always)]
    pub const fn get(self) -> u128 {
        self.max as u128 + 1
    }

    /// Whether m divides 2^64, so that machine arithmetic may wrap freely.
    #[inline(always)]
    pub const fn is_power_of_two(self) -> bool {
        self.max & self.max.wrapping_add(1) == 0
    }

    /// Whether 2^16 products can be summed in wrapping arithmetic and reduced once at the end.
    #[inline(always)]
    pub const fn sums_lazily(self) -> bool {
        self.is_power_of_two() || self.max < 1 << 24
    }

    /// The residue of any integer.
    #[inline(always)]
    pub const fn reduce(self, a: u64) -> u64 {
        if self.is_power_of_two() { a & self.max } else { a % (self.max + 1) }
    }

    /// a + b.
    #[inline(always)]
    pub const fn add(self, a: u64, b: u64) -> u64 {
        let room = self.max - a;
        if b > room { b - room - 1 } else { a + b }
    }

    /// a - b.
    #[inline(always)]
    pub const fn sub(self, a: u64, b: u64) -> u64 {
        if b > a { self.max - (b - a - 1) } else { a - b }
    }

    /// a * b, for any integers a and b.
    #[inline(always)]
    pub const fn mul(self, a: u64, b: u64) -> u64 {
        if self.is_power_of_two() || (a | b) < 1 << 32 {
            self.reduce(a.wrapping_mul(b))
        } else {
            (a as u128 * b as u128 % self.get()) as u64
        }
    }

    /// sum + a * b, left for [`reduce`](Self::reduce) where the modulus
    /// [sums lazily](Self::sums_lazily).
    #[inline(always)]
    pub const fn accumulate(self, sum: u64, a: u64, b: u64) -> u64 {
        if self.sums_lazily() {
            sum.wrapping_add(a.wrapping_mul(b))
        } else {
            self.add(sum, self.mul(a, b))
        }
    }

    /// 1 / a, for a unit.
    #[inline]
    pub const fn inverse(self, a: u64) -> u64 {
        if self.is_power_of_two() {
            return inverse_of_odd(a) & self.max;
        }
        // Euclid's algorithm keeps pairs (r, f) with r = ±f a, and signs that alternate.
        let mut earlier = (self.max + 1, 0);
        let mut latest = (a, 1);
        let mut is_negative = false;
        while latest.0 > 1 {
            let next = (earlier.0 % latest.0, earlier.1 + earlier.0 / latest.0 * latest.1);
            earlier = core::mem::replace(&mut latest, next);
            is_negative = !is_negative;
        }
        if is_negative { self.sub(0, latest.1) } else { latest.1 }
    }

    /// The residue of a signed integer.
    pub const fn residue_of(self, a: i128) -> u64 {
        a.rem_euclid(self.get() as i128) as u64
    }
}

/// 1 / a modulo 2^64. An odd a is its own inverse to 3 bits, and each of Newton's steps doubles that.
#[inline]
pub(crate) const fn inverse_of_odd(a: u64) -> u64 {
    let mut inverse = a;
    each!(_step, 0..5, {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(a.wrapping_mul(inverse)))
    });
    inverse
}

/// The greatest common divisor.
pub(crate) const fn gcd(mut a: u128, mut b: u128) -> u128 {
    while b != 0 {
        let rest = a % b;
        a = b;
        b = rest;
    }
    a
}

/// (g, s, t) with g = gcd(a, b) = s a + t b, for a and b up to 2^64.
pub(crate) const fn bezout(a: u128, b: u128) -> (u128, i128, i128) {
    let mut old = (a as i128, 1, 0);
    let mut new = (b as i128, 0, 1);
    while new.0 != 0 {
        let q = old.0 / new.0;
        let next = (old.0 - q * new.0, old.1 - q * new.1, old.2 - q * new.2);
        old = core::mem::replace(&mut new, next);
    }
    (old.0 as u128, old.1, old.2)
}
