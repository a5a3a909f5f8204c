//! The residue field of a Galois ring over Z_{2^k}.

use alloc::vec::Vec;

use ruint::aliases::U256;

use crate::locating::Arithmetic;

/// GF(2^d) for d up to 8, by a table of products. Bit i of an element is its coefficient of x^i.
#[derive(Default)]
pub struct BinaryResidues {
    degree: usize,
    products: Vec<u8>,
}

impl BinaryResidues {
    pub fn new(wrap: &[U256]) -> Self {
        let degree = wrap.len();
        let polynomial = wrap.iter().rfold(1, |high, own| high << 1 | usize::from(own.bit(0)));
        let product = |pair: usize| {
            (0..degree).rev().fold(0, |high: usize, bit| {
                (high << 1).min(high << 1 ^ polynomial) ^ ((pair >> bit & 1) * (pair >> degree))
            }) as u8
        };
        Self { degree, products: (0..1 << (2 * degree)).map(product).collect() }
    }
}

impl Arithmetic for BinaryResidues {
    type Element = u8;

    fn zero(&self) -> u8 {
        0
    }

    fn one(&self) -> u8 {
        1
    }

    #[inline]
    fn add(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    #[inline]
    fn sub(&self, a: &u8, b: &u8) -> u8 {
        a ^ b
    }

    #[inline]
    fn mul(&self, a: &u8, b: &u8) -> u8 {
        self.products[usize::from(*a) << self.degree | usize::from(*b)]
    }
}
