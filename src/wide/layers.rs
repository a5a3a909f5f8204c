//! The layers of Z_m\[x\] / (f).

use alloc::vec::Vec;
use core::array::from_fn;

use ruint::aliases::U256;

use super::binary_residues::BinaryResidues;
use super::galois::Galois;
use super::integers::{Integers, Large, Wrapping};
use crate::locating::Layered;
use crate::ring::modulus::Modulus;

/// Modulo 2^k, a layer is one bit of each digit.
macro_rules! by_bits {
    ($($digit:ty),*) => {$(
        impl<const D: usize> Layered for Galois<Wrapping<$digit>, D> {
            type Residues = BinaryResidues;
            type Prime = ();

            #[inline]
            fn leading(&self, sequences: &[[$digit; D]], length: usize, coordinates: &mut Vec<u8>) -> Option<()> {
                let mut is_left = false;
                for sequence in sequences.chunks(length) {
                    let bits = sequence.as_flattened().iter().fold(0, |any, digit| any | digit);
                    let lowest = bits & bits.wrapping_neg();
                    is_left |= bits != 0;
                    let coordinate = |own: &[$digit; D]| own.iter().rfold(0, |high, digit| high << 1 | u8::from(digit & lowest != 0));
                    coordinates.extend(sequence.iter().map(coordinate));
                }
                is_left.then_some(())
            }

            fn residues(&self, (): &()) -> &BinaryResidues {
                &self.binary
            }

            #[inline]
            fn residue(&self, a: &[$digit; D], (): &()) -> u8 {
                a.iter().rfold(0, |high, &digit| high << 1 | digit as u8 & 1)
            }

            #[inline]
            fn vanishes(&self, a: &u8, (): &mut ()) -> bool {
                *a == 0
            }

            fn is_field(&self) -> bool {
                self.is_prime
            }
        }
    )*};
}
by_bits!(u64, u128);

/// Any other modulus is not factored. A divisor of it stands for a prime, until a residue shows a smaller one. What was
/// zero or a unit until then is so modulo that too.
macro_rules! by_divisors {
    ($($integers:ty),*) => {$(
        impl<const D: usize> Layered for Galois<$integers, D> {
            type Residues = Self;
            type Prime = U256;

            fn leading(&self, sequences: &[Self::Element], _: usize, coordinates: &mut Vec<Self::Element>) -> Option<U256> {
                let common = self.common_divisor(self.modulus, sequences.as_flattened());
                let divide = |digit| <$integers>::narrow(<$integers>::widen(digit) / common);
                coordinates.extend(sequences.iter().map(|own| from_fn(|index| divide(own[index]))));
                (common != self.modulus).then(|| self.modulus / common)
            }

            fn residues(&self, _: &U256) -> &Self {
                self
            }

            fn residue(&self, a: &Self::Element, _: &U256) -> Self::Element {
                *a
            }

            fn vanishes(&self, a: &Self::Element, prime: &mut U256) -> bool {
                let common = self.common_divisor(*prime, a);
                if common != U256::ONE {
                    *prime = common;
                }
                common != U256::ONE
            }

            fn is_field(&self) -> bool {
                self.is_prime
            }
        }
    )*};
}
by_divisors!(Modulus, Large);

impl<I: Integers, const D: usize> Galois<I, D> {
    /// The greatest common divisor of some digits and a divisor of the modulus.
    fn common_divisor(&self, mut common: U256, digits: &[I::Digit]) -> U256 {
        for &digit in digits.iter().filter(|&&digit| digit != I::Digit::default()) {
            common = if self.is_prime { U256::ONE } else { common.gcd(I::widen(digit)) };
            if common == U256::ONE {
                break;
            }
        }
        common
    }
}
