//! How many codewords there are, and how the message positions share that freedom.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::fmt;

use super::vector::write_joined;
use super::view::Structure;
use crate::Code;

/// The size of a finite module, held exactly as powers of primes. It prints as `3^3 * 5^4`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Size(BTreeMap<u32, u64>);

impl Size {
    /// Each prime factor with its exponent, the least prime first.
    pub fn prime_powers(&self) -> impl ExactSizeIterator<Item = (u32, u64)> {
        self.0.iter().map(|(&prime, &exponent)| (prime, exponent))
    }

    /// The size itself, if it is below 2^128.
    pub fn get(&self) -> Option<u128> {
        self.prime_powers().try_fold(1u128, |product, (prime, exponent)| {
            product.checked_mul(u128::from(prime).checked_pow(exponent.try_into().ok()?)?)
        })
    }

    /// The logarithm to base 2: for a code, the bits of information in a word.
    #[cfg(feature = "std")]
    pub fn log2(&self) -> f64 {
        let bits = |(prime, exponent)| f64::from(prime).log2() * exponent as f64;
        self.prime_powers().map(bits).fold(0.0, |sum, bits| sum + bits)
    }

    /// Multiplies by a number that has no prime factors but these.
    fn multiply(&mut self, mut factor: u128, primes: &[u32]) {
        for &prime in primes {
            while factor.is_multiple_of(prime.into()) {
                factor /= u128::from(prime);
                *self.0.entry(prime).or_default() += 1;
            }
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("1");
        }
        write_joined(f, " * ", self.prime_powers(), |f, (prime, exponent)| {
            write!(f, "{prime}^{exponent}")
        })
    }
}

/// The type of a code: how many message symbols have each number of values. It prints as `4^3 2^1`.
///
/// Over a chain ring, such as Z4 or `Z2[i]`, these are the sizes of the cyclic modules of which the
/// code is the direct sum. Over any other ring they are the sizes of the steps of the encoder's
/// echelon form. A free code has one size, that of the alphabet; the zero code has none and prints
/// as `1`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeType(Vec<(Size, usize)>);

impl CodeType {
    /// Each size with the number of message symbols that have it, the largest size first.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = (&Size, usize)> {
        self.0.iter().map(|(size, count)| (size, *count))
    }
}

impl fmt::Display for CodeType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("1");
        }
        write_joined(f, " ", self.parts(), |f, (size, count)| match size.get() {
            Some(small) if small < 1 << 32 => write!(f, "{small}^{count}"),
            _ => write!(f, "({size})^{count}"),
        })
    }
}

impl<C: Code> Structure<'_, C> {
    /// The number of codewords.
    ///
    /// ```
    /// use ringfec::{Code, RuntimeCode, structure::Structure};
    ///
    /// // This code has another dimension modulo 3 than modulo 5.
    /// let code: RuntimeCode = "ring = 'Z15'\nn = 8\nchecks = 3\nfirst_root = 0".parse()?;
    /// let structure = Structure::of(&code);
    /// assert_eq!(structure.size().to_string(), "3^3 * 5^4");
    /// assert_eq!(structure.code_type().to_string(), "15^3 5^1");
    /// assert!(!code.is_free());
    /// # Ok::<(), ringfec::CodeFileError>(())
    /// ```
    pub fn size(&self) -> Size {
        self.number_of_values(self.code.message_maxima())
    }

    /// The type, from which the [size](Self::size) follows.
    pub fn code_type(&self) -> CodeType {
        let maxima: Vec<u64> = self.code.message_maxima().collect();
        let mut parts: Vec<(Size, usize)> = Vec::new();
        for symbol in maxima.chunks_exact(self.code.symbol_limbs()) {
            let size = self.number_of_values(symbol.iter().copied());
            match parts.iter_mut().find(|(known, _)| *known == size) {
                Some((_, count)) => *count += 1,
                None => parts.push((size, 1)),
            }
        }
        // Sizes beyond 128 bits go by their number of prime factors.
        let factors = |size: &Size| size.0.values().sum::<u64>();
        parts.sort_by_key(|(size, _)| (size.get().unwrap_or(u128::MAX), factors(size)));
        parts.reverse();
        CodeType(parts)
    }

    /// The number of lists of integers within these maxima.
    fn number_of_values(&self, maxima: impl Iterator<Item = u64>) -> Size {
        let primes: Vec<u32> =
            self.ring().components.get().iter().map(|local| local.field.prime).collect();
        let mut size = Size::default();
        maxima.for_each(|max| size.multiply(u128::from(max) + 1, &primes));
        size
    }
}
