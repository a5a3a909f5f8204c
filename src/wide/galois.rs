//! The ring Z_m\[x\] / (f).

use alloc::vec::Vec;
use core::array::from_fn;

use ruint::aliases::U256;

use super::binary_residues::BinaryResidues;
use super::description::Quotient;
use super::integers::Integers;
use super::numbers::{combination_for_one, is_prime};
use crate::locating::Arithmetic;

/// An element has room for `D` digits. Those past the degree are zero.
pub struct Galois<I: Integers, const D: usize> {
    pub integers: I,
    pub modulus: U256,
    pub is_prime: bool,
    pub degree: usize,
    /// x to the power of the degree.
    wrap: [I::Digit; D],
    /// Empty unless the modulus is a power of 2, and the degree at most 8.
    pub binary: BinaryResidues,
}

impl<I: Integers, const D: usize> Galois<I, D> {
    pub fn new(Quotient { modulus, wrap }: &Quotient) -> Self {
        let is_binary = modulus.is_power_of_two() && wrap.len() <= 8;
        Self {
            integers: I::new(*modulus),
            modulus: *modulus,
            is_prime: is_prime(*modulus),
            degree: wrap.len(),
            wrap: Self::of_digits(wrap),
            binary: if is_binary { BinaryResidues::new(wrap) } else { BinaryResidues::default() },
        }
    }

    /// Missing digits are zero.
    pub fn of_digits(digits: &[U256]) -> [I::Digit; D] {
        from_fn(|index| digits.get(index).copied().map(I::narrow).unwrap_or_default())
    }

    pub fn digits(&self, a: &[I::Digit; D]) -> Vec<U256> {
        a[..self.degree].iter().copied().map(I::widen).collect()
    }

    /// a, a x, a x^2 and so on: the columns of the matrix of a.
    pub fn multiples(&self, a: [I::Digit; D]) -> impl Iterator<Item = [I::Digit; D]> {
        let times_x = |own: &[I::Digit; D]| {
            let z = self.integers;
            let below = |index: usize| {
                if (1..self.degree).contains(&index) { own[index - 1] } else { I::Digit::default() }
            };
            Some(from_fn(|index| {
                z.reduce(z.add(below(index), z.mul(own[self.degree - 1], self.wrap[index])))
            }))
        };
        core::iter::successors(Some(a), times_x).take(self.degree)
    }

    pub fn invert(&self, a: &[I::Digit; D]) -> Option<[I::Digit; D]> {
        let rows = self.multiples(*a).map(|own| self.digits(&own)).collect();
        combination_for_one(self.modulus, rows).map(|digits| Self::of_digits(&digits))
    }

    pub fn pow(&self, a: &[I::Digit; D], exponent: U256) -> [I::Digit; D] {
        (0..exponent.bit_len()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent.bit(bit) { self.mul(&square, a) } else { square }
        })
    }

    /// The loops unroll where the degree is a constant.
    #[inline(always)]
    fn product(&self, degree: usize, a: &[I::Digit; D], b: &[I::Digit; D]) -> [I::Digit; D] {
        let z = self.integers;
        let mut halves = [[I::Digit::default(); D]; 2];
        let sums = halves.as_flattened_mut();
        for i in 0..degree {
            for j in 0..degree {
                sums[i + j] = z.add(sums[i + j], z.mul(a[i], b[j]));
            }
        }
        for high in (degree..2 * degree - 1).rev() {
            for j in (0..degree).filter(|&j| self.wrap[j] != I::Digit::default()) {
                sums[high - degree + j] =
                    z.add(sums[high - degree + j], z.mul(sums[high], self.wrap[j]));
            }
        }
        from_fn(|index| if index < degree { z.reduce(sums[index]) } else { I::Digit::default() })
    }
}

impl<I: Integers, const D: usize> Arithmetic for Galois<I, D> {
    type Element = [I::Digit; D];

    #[inline]
    fn zero(&self) -> Self::Element {
        [I::Digit::default(); D]
    }

    #[inline]
    fn one(&self) -> Self::Element {
        Self::of_digits(&[U256::ONE])
    }

    #[inline]
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        from_fn(|index| self.integers.reduce(self.integers.add(a[index], b[index])))
    }

    #[inline]
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        from_fn(|index| self.integers.reduce(self.integers.sub(a[index], b[index])))
    }

    #[inline]
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        match self.degree {
            _ if D == 1 => self.product(1, a, b),
            4 if D == 4 => self.product(4, a, b),
            3 if D == 4 => self.product(3, a, b),
            5 if D == 8 => self.product(5, a, b),
            6 if D == 8 => self.product(6, a, b),
            degree => self.product(degree.min(D), a, b),
        }
    }
}
