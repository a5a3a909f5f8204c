//! Division by an integer that is known beforehand, without the instruction, which takes ten times as long.

use super::modulus::Modulus;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Divisor {
    modulus: Modulus,
    /// floor(2^64 / d), or 0 for a power of two.
    reciprocal: u64,
}

impl Divisor {
    #[inline(always)]
    pub const fn new(modulus: Modulus) -> Self {
        let reciprocal = if modulus.is_power_of_two() { 0 } else { u64::MAX / (modulus.max + 1) };
        Self { modulus, reciprocal }
    }

    /// The quotient and the remainder. Barrett's estimate of the first is at most one too small.
    #[inline(always)]
    pub const fn divide(self, a: u64) -> (u64, u64) {
        let max = self.modulus.max;
        if self.reciprocal == 0 {
            return (a.unbounded_shr(max.count_ones()), a & max);
        }
        let estimate = ((a as u128 * self.reciprocal as u128) >> 64) as u64;
        let rest = a - estimate * (max + 1);
        let is_low = (rest > max) as u64;
        (estimate + is_low, rest - (is_low.wrapping_neg() & (max + 1)))
    }

    #[inline(always)]
    pub const fn remainder(self, a: u64) -> u64 {
        self.divide(a).1
    }
}
