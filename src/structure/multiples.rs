//! Codewords as products with the generator polynomial, for senders that do not encode systematically.
//!
//! The k highest coefficients of u g are the message of that codeword, and they determine u. So such a sender
//! differs from the systematic encoder only by a map from messages to messages.

use alloc::vec::Vec;

use super::view::Structure;
use crate::linear::{SmallRing, multiply_add};
use crate::ring::tables::RingTables;
use crate::ring::{MAX_DIGITS, Ring};
use crate::{Code, InputError};

/// Converts between a polynomial u and the message of the codeword u g.
///
/// Both have a symbol in each `u64`, in the order of a word. They may lack the symbols of the highest degrees, as
/// those of a shortened frame do.
///
/// ```
/// use ringfec::{Code, catalogue::Z4Bch7_4, structure::Structure};
///
/// // g = 3 + z + 2 z^2 + z^3, so (1 + z) g = 3 + 3 z^2 + 3 z^3 + z^4.
/// let multiples = Structure::of(&Z4Bch7_4::new()).multiples().unwrap();
/// let mut symbols = [1, 1, 0, 0];
/// multiples.quotient_to_message(&mut symbols)?;
/// assert_eq!(symbols, [3, 1, 0, 0]);
/// # Ok::<(), ringfec::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Multiples {
    ring: RingTables,
    tables: Option<SmallRing>,
    digits: usize,
    max: u64,
    descending: bool,
    /// The coefficients of g after its leading 1, from the highest degree down, and their negatives.
    lower: [Vec<u64>; 2],
}

impl<C: Code> Structure<'_, C> {
    /// The map for this code, if it has a monic [generator polynomial](Self::generator_polynomial) and symbols of
    /// at most 64 bits.
    pub fn multiples(&self) -> Option<Multiples> {
        let generator =
            self.generator_polynomial().filter(|own| own.is_monic() && self.code.is_free())?;
        let ring = self.ring().clone();
        let digits = self.symbol_digits();
        let lower = Vec::from_iter(generator.coefficients().symbols()?.into_iter().rev().skip(1));
        let written = &mut [0; MAX_DIGITS][..digits];
        (0..self.components())
            .for_each(|own| ring.embed(own, &self.local(own).neg(self.local(own).one()), written));
        let minus_one = ring.join_symbol(written);
        let negatives =
            lower.iter().map(|&own| multiply_add(&ring, digits, [0, minus_one, own])).collect();
        Some(Multiples {
            tables: SmallRing::new(&ring, digits),
            max: self.code.tables().plan.symbols.max,
            descending: self.code.with_specs(|specs| specs[0].descending),
            lower: [lower, negatives],
            digits,
            ring,
        })
    }
}

impl Multiples {
    /// Replaces u by the message that encodes to u g.
    ///
    /// # Errors
    ///
    /// The symbols must be in the alphabet.
    pub fn quotient_to_message(&self, symbols: &mut [u64]) -> Result<(), InputError> {
        self.convolve(symbols, &self.lower[0], (0..symbols.len()).rev())
    }

    /// Replaces the message of a codeword by that codeword's quotient by g.
    ///
    /// # Errors
    ///
    /// The symbols must be in the alphabet.
    pub fn message_to_quotient(&self, symbols: &mut [u64]) -> Result<(), InputError> {
        self.convolve(symbols, &self.lower[1], 0..symbols.len())
    }

    /// Adds each symbol in turn, times some coefficients, to those of lower degree. Ranks count from the highest.
    fn convolve(
        &self,
        symbols: &mut [u64],
        lower: &[u64],
        ranks: impl Iterator<Item = usize>,
    ) -> Result<(), InputError> {
        if let Some(position) = symbols.iter().position(|&symbol| symbol > self.max) {
            return Err(InputError::SymbolOutOfRange {
                word: 0,
                position,
                value: symbols[position],
                max: self.max,
            });
        }
        let reorder = |symbols: &mut [u64]| {
            if !self.descending {
                symbols.reverse()
            }
        };
        reorder(symbols);
        for rank in ranks {
            let factor = symbols[rank];
            for (own, &coefficient) in
                symbols[rank + 1..].iter_mut().zip(lower).filter(|_| factor != 0)
            {
                *own = match &self.tables {
                    Some(ring) => {
                        ring.add(*own as u8, ring.mul(factor as u8, coefficient as u8)).into()
                    }
                    None => multiply_add(&self.ring, self.digits, [*own, factor, coefficient]),
                };
            }
        }
        reorder(symbols);
        Ok(())
    }
}
