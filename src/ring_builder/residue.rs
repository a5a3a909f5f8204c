//! Polynomials over a residue field, as far as the tests on a Goppa polynomial need them.
//!
//! A polynomial is its coefficients, lowest degree first, without trailing zeros.

use alloc::vec;
use alloc::vec::Vec;

use crate::ring::field::Field;

/// Whether a polynomial is no constant and has no proper factor.
///
/// This is Ben-Or's test: over GF(Q) the factors whose degree divides i are those of z^(Q^i) - z.
pub fn is_irreducible(field: &Field, polynomial: &[u32]) -> bool {
    let mut power = vec![0, 1];
    let has_no_factor = |_| {
        power = pow(field, &power, field.size, polynomial);
        let mut difference = power.clone();
        difference.resize(power.len().max(2), 0);
        difference[1] = field.sub(difference[1], 1);
        are_coprime(field, polynomial, trimmed(difference))
    };
    polynomial.len() > 1 && (0..(polynomial.len() - 1) / 2).all(has_no_factor)
}

/// Whether a polynomial has no multiple root in any extension of the field.
pub fn is_separable(field: &Field, polynomial: &[u32]) -> bool {
    let terms = (0..).zip(polynomial).skip(1);
    let derivative = terms.map(|(degree, &term)| field.mul(degree % field.prime, term));
    are_coprime(field, polynomial, trimmed(derivative.collect()))
}

pub fn trimmed(mut polynomial: Vec<u32>) -> Vec<u32> {
    polynomial.truncate(polynomial.iter().rposition(|&term| term != 0).map_or(0, |last| last + 1));
    polynomial
}

fn are_coprime(field: &Field, a: &[u32], mut b: Vec<u32>) -> bool {
    let mut a = a.to_vec();
    while !b.is_empty() {
        let rest = remainder(field, a, &b);
        a = b;
        b = rest;
    }
    a.len() == 1
}

fn remainder(field: &Field, mut a: Vec<u32>, divisor: &[u32]) -> Vec<u32> {
    let degree = divisor.len() - 1;
    let scale = field.neg(field.div(1, divisor[degree]));
    for shift in (0..a.len().saturating_sub(degree)).rev() {
        let factor = field.mul(a[shift + degree], scale);
        add_multiple(field, &mut a[shift..], factor, divisor);
    }
    trimmed(a)
}

fn pow(field: &Field, base: &[u32], exponent: u32, modulus: &[u32]) -> Vec<u32> {
    let mul = |a: &[u32], b: &[u32]| {
        let mut product = vec![0; a.len() + b.len()];
        for (shift, &factor) in a.iter().enumerate() {
            add_multiple(field, &mut product[shift..], factor, b);
        }
        remainder(field, product, modulus)
    };
    (0..=exponent.ilog2()).rev().fold(vec![1], |power, bit| {
        let square = mul(&power, &power);
        if exponent >> bit & 1 == 1 { mul(&square, base) } else { square }
    })
}

fn add_multiple(field: &Field, sum: &mut [u32], factor: u32, polynomial: &[u32]) {
    for (total, &term) in sum.iter_mut().zip(polynomial) {
        *total = field.add(*total, field.mul(factor, term));
    }
}
