//! A ring given by the radices of its digits and the products of its monomials.

use alloc::vec;
use alloc::vec::Vec;
use core::iter::successors;

use super::digits::Digits;
use super::error::RingError;
use super::subgroup::{LinearMap, Subgroup, add_multiple, unit_vector};
use crate::ring::MAX_DIGITS;
use crate::ring::modulus::Modulus;

/// A finite commutative ring. Monomial i is the element with 1 in digit i and 0 in the others.
#[derive(Clone, Debug)]
pub struct Presentation {
    pub radices: Vec<Modulus>,
    pub one: Digits,
    /// The non-zero digits of the product of monomials i and j, at i * width + j.
    products: Vec<Vec<(usize, u64)>>,
}

/// Refuses elements of more than [`MAX_DIGITS`] digits.
pub fn check_width(digits: usize) -> Result<(), RingError> {
    if digits <= MAX_DIGITS { Ok(()) } else { Err(RingError::TooManyDigits { digits }) }
}

impl Presentation {
    pub fn new(
        radices: Vec<Modulus>,
        one: Digits,
        mut product: impl FnMut(usize, usize) -> Digits,
    ) -> Self {
        let width = radices.len();
        let products = (0..width * width).map(|pair| {
            let digits = product(pair / width, pair % width).into_iter().enumerate();
            digits.filter(|&(_, digit)| digit != 0).collect()
        });
        Self { products: products.collect(), radices, one }
    }

    /// Z_m.
    pub fn integers(modulus: u128) -> Result<Self, RingError> {
        Ok(Self::new(vec![checked_modulus(modulus)?], vec![1], |_, _| vec![1]))
    }

    /// The direct product, with the digits of `self` first.
    pub fn times(&self, other: &Self) -> Result<Self, RingError> {
        let split = self.width();
        check_width(split + other.width())?;
        let radices = [&self.radices[..], &other.radices].concat();
        Ok(Self::new(radices, [&self.one[..], &other.one].concat(), |i, j| {
            match (i.checked_sub(split), j.checked_sub(split)) {
                (None, None) => [self.monomial_product(i, j), other.zero()].concat(),
                (Some(i), Some(j)) => [self.zero(), other.monomial_product(i, j)].concat(),
                _ => vec![0; split + other.width()],
            }
        }))
    }

    /// The ring with a root of a monic polynomial adjoined, and that root. Its digits are those of
    /// the coefficients of the root's powers, in turn.
    pub fn adjoin(&self, polynomial: &[Digits]) -> Result<(Self, Digits), RingError> {
        let lower = match polynomial.split_last() {
            Some((leading, lower)) if *leading == self.one && !lower.is_empty() => lower,
            _ => return Err(RingError::NotMonic),
        };
        let width = self.width();
        let degree = lower.len();
        check_width(width * degree)?;

        let mut one = vec![self.zero(); degree];
        one[0] = self.one.clone();
        let times_root = |power: &Vec<Digits>| {
            let shifted = [&[self.zero()], &power[..degree - 1]].concat();
            let excess = lower.iter().map(|coefficient| self.mul(&power[degree - 1], coefficient));
            Some(shifted.iter().zip(excess).map(|(kept, excess)| self.sub(kept, &excess)).collect())
        };
        let powers: Vec<_> = successors(Some(one), times_root).take(2 * degree).collect();
        let ring = Self::new(self.radices.repeat(degree), powers[0].concat(), |i, j| {
            let scalar = self.monomial_product(i % width, j % width);
            powers[i / width + j / width].iter().flat_map(|term| self.mul(&scalar, term)).collect()
        });
        Ok((ring, powers[1].concat()))
    }

    /// The quotient by an ideal that [has a digitwise one](Subgroup::has_digitwise_quotient). Its
    /// elements are the least members of their cosets, so some digits may have radix 1.
    pub fn quotient(&self, ideal: &Subgroup) -> Self {
        Self::new(ideal.quotient_radices(), ideal.reduce(&self.one), |i, j| {
            ideal.reduce(&self.monomial_product(i, j))
        })
    }

    /// The number of digits.
    pub fn width(&self) -> usize {
        self.radices.len()
    }

    /// The mean number of non-zero digits in a product of monomials, rounded up.
    pub fn density(&self) -> usize {
        self.products.iter().map(Vec::len).sum::<usize>().div_ceil(self.products.len())
    }

    pub fn zero(&self) -> Digits {
        vec![0; self.width()]
    }

    pub fn monomials(&self) -> impl Iterator<Item = Digits> {
        (0..self.width()).map(|digit| unit_vector(&self.radices, digit))
    }

    pub fn monomial_product(&self, i: usize, j: usize) -> Digits {
        let mut product = self.zero();
        for &(digit, value) in &self.products[i * self.width() + j] {
            product[digit] = value;
        }
        product
    }

    /// An element of a ring that this one extends, as an element of this one.
    pub fn widen(&self, a: &[u64]) -> Digits {
        let mut wide = self.zero();
        wide[..a.len()].copy_from_slice(a);
        wide
    }

    /// The element with this symbol, taken modulo the size of the ring.
    pub fn element(&self, symbol: u64) -> Digits {
        let mut rest = u128::from(symbol);
        let digits = self.radices.iter().map(|radix| {
            let digit = rest % radix.get();
            rest /= radix.get();
            digit as u64
        });
        digits.collect()
    }

    pub fn add(&self, a: &[u64], b: &[u64]) -> Digits {
        (0..self.width()).map(|i| self.radices[i].add(a[i], b[i])).collect()
    }

    pub fn sub(&self, a: &[u64], b: &[u64]) -> Digits {
        (0..self.width()).map(|i| self.radices[i].sub(a[i], b[i])).collect()
    }

    pub fn scale(&self, scalar: i128, a: &[u64]) -> Digits {
        let mut multiple = self.zero();
        add_multiple(&self.radices, &mut multiple, scalar, a);
        multiple
    }

    pub fn mul(&self, a: &[u64], b: &[u64]) -> Digits {
        let mut product = self.zero();
        for (&left, row) in a.iter().zip(self.products.chunks(self.width())) {
            if left == 0 {
                continue;
            }
            for (&right, terms) in b.iter().zip(row).filter(|&(&right, _)| right != 0) {
                for &(digit, constant) in terms {
                    let radix = self.radices[digit];
                    let term = radix.mul(radix.mul(left, right), constant);
                    product[digit] = radix.add(product[digit], term);
                }
            }
        }
        product
    }

    pub fn pow(&self, a: &[u64], exponent: u64) -> Digits {
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
        bits.fold(self.one.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(a, &square) } else { square }
        })
    }

    /// first, first * ratio, first * ratio^2 and so on.
    pub fn progression(&self, first: &[u64], ratio: &[u64]) -> impl Iterator<Item = Digits> {
        successors(Some(first.to_vec()), move |term| Some(self.mul(ratio, term)))
    }

    /// Additive generators of the ideal that a generates.
    pub fn multiples(&self, a: &[u64]) -> impl Iterator<Item = Digits> {
        self.monomials().map(move |monomial| self.mul(&monomial, a))
    }

    /// An additive map of the ring to itself.
    pub fn linear_map(&self, map: impl Fn(&[u64]) -> Digits) -> LinearMap {
        LinearMap::new(
            &self.radices,
            &self.radices,
            self.monomials().map(|monomial| map(&monomial)),
        )
    }

    /// A basis of the solutions of a^p = a, in a ring of prime characteristic p. They are a copy of
    /// Z_p for each local component.
    pub fn frobenius_fixed(&self, prime: u32) -> Vec<Digits> {
        self.linear_map(|a| self.sub(&self.pow(a, prime.into()), a)).kernel()
    }

    /// A basis of the nilpotent elements, in a ring of prime characteristic.
    pub fn nilpotents(&self, prime: u32) -> Vec<Digits> {
        let mut exponent = u64::from(prime);
        while exponent < self.width() as u64 {
            exponent *= u64::from(prime);
        }
        self.linear_map(|a| self.pow(a, exponent)).kernel()
    }
}

/// Z_m, for m from 2 to 2^64.
pub fn checked_modulus(modulus: u128) -> Result<Modulus, RingError> {
    (2..=1 << 64).contains(&modulus).then(|| Modulus::new(modulus)).ok_or(RingError::Modulus)
}
