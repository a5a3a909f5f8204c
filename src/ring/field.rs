//! The residue field GF(p^m) = Z_p\[x\] / (f).
//!
//! An element is the integer whose base-p digits are its coefficients. Fields of up to 2^16
//! elements multiply through logarithms. Larger ones have no tables and multiply polynomials.

use super::modulus::Modulus;
use super::table::Table;

/// The largest field that has logarithm tables.
#[cfg(not(no_heap))]
pub(crate) const MAX_TABULATED_FIELD: u32 = 1 << 16;

/// A finite field of fewer than 2^32 elements.
#[derive(Clone, Debug)]
pub struct Field {
    /// The characteristic p.
    pub prime: u32,
    /// The degree m over Z_p.
    pub degree: usize,
    /// p^m.
    pub size: u32,
    /// The element x^m, which fixes f.
    pub wrap: u32,
    /// A generator g of the multiplicative group.
    pub generator: u32,
    /// log_g of each element, with 0 for zero. Empty in a large field.
    pub log: Table<u16>,
    /// g^i for i below 2 (p^m - 1), so that a sum of logarithms needs no reduction.
    pub antilog: Table<u16>,
    /// 1 + g^i for i below p^m - 1. Empty unless p is odd, m > 1 and `log` is filled.
    pub successor: Table<u16>,
}

impl Field {
    /// The order of the multiplicative group.
    #[inline(always)]
    pub const fn units(&self) -> u32 {
        self.size - 1
    }

    /// Whether `log` and `antilog` are filled.
    #[inline(always)]
    pub const fn has_logs(&self) -> bool {
        !self.log.get().is_empty()
    }

    /// a + b.
    #[inline(always)]
    pub const fn add(&self, a: u32, b: u32) -> u32 {
        if self.prime == 2 {
            a ^ b
        } else if self.degree == 1 {
            let room = self.prime - a;
            if b >= room { b - room } else { a + b }
        } else if a == 0 || b == 0 {
            a | b
        } else if self.has_logs() {
            // a + b = a (1 + b / a).
            let log_a = self.log_of(a);
            let log_b = self.log_of(b);
            let ratio = if log_b >= log_a { log_b - log_a } else { log_b + self.units() - log_a };
            self.mul(a, self.successor.get()[ratio as usize] as u32)
        } else {
            self.add_polynomials(a, b)
        }
    }

    /// -a.
    #[inline(always)]
    pub const fn neg(&self, a: u32) -> u32 {
        match a {
            _ if self.prime == 2 => a,
            1.. if self.degree == 1 => self.prime - a,
            _ => self.mul(a, self.prime - 1),
        }
    }

    /// a - b.
    #[inline(always)]
    pub const fn sub(&self, a: u32, b: u32) -> u32 {
        self.add(a, self.neg(b))
    }

    /// a * b.
    #[inline(always)]
    pub const fn mul(&self, a: u32, b: u32) -> u32 {
        if a == 0 || b == 0 {
            0
        } else if self.has_logs() {
            self.antilog.get()[(self.log_of(a) + self.log_of(b)) as usize] as u32
        } else if self.degree == 1 {
            (a as u64 * b as u64 % self.prime as u64) as u32
        } else {
            self.mul_polynomials(a, b)
        }
    }

    /// a / b, for b other than zero.
    #[inline(always)]
    pub const fn div(&self, a: u32, b: u32) -> u32 {
        if a == 0 {
            0
        } else if self.has_logs() {
            self.antilog.get()[(self.log_of(a) + self.units() - self.log_of(b)) as usize] as u32
        } else if self.degree == 1 {
            self.mul(a, Modulus::new(self.prime as u128).inverse(b as u64) as u32)
        } else {
            self.mul(a, self.invert_polynomial(b))
        }
    }

    /// a^exponent, with 0^0 = 1.
    pub const fn pow(&self, mut a: u32, mut exponent: u64) -> u32 {
        if a != 0 && self.has_logs() {
            let units = self.units() as u64;
            return self.antilog.get()[(exponent % units * self.log_of(a) as u64 % units) as usize]
                as u32;
        }
        let mut power = 1;
        while exponent != 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, a);
            }
            a = self.mul(a, a);
            exponent >>= 1;
        }
        power
    }

    /// The multiplicative order of a, which is not zero.
    pub const fn order_of(&self, a: u32) -> u32 {
        let mut order = self.units();
        let mut unfactored = self.units();
        let mut factor = 2;
        while unfactored > 1 {
            if factor > unfactored / factor {
                factor = unfactored;
            }
            while unfactored.is_multiple_of(factor) {
                unfactored /= factor;
                if self.pow(a, (order / factor) as u64) == 1 {
                    order /= factor;
                }
            }
            factor += 1;
        }
        order
    }

    /// log_g a, for a other than zero in a field that [has logarithms](Self::has_logs).
    #[inline(always)]
    pub const fn log_of(&self, a: u32) -> u32 {
        self.log.get()[a as usize] as u32
    }
}
