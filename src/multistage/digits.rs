//! The symbols of a word as digits on a constellation.

use super::demodulator::Demodulator;
use super::error::MultistageError;
use crate::engine::code::CodeTables;
use crate::ring::divisor::Divisor;
use crate::ring::modulus::Modulus;
use crate::ring::table::{read_packed, write_packed};
use crate::simd::{Cpu, inlined};

/// Samples are checked and then read again, so this many digits at a time stay in the first-level cache.
const CHUNK: usize = 512;

#[derive(Clone, Copy)]
pub(super) struct Digits {
    pub demodulator: Demodulator,
    pub prime: u32,
    pub radix: Divisor,
    /// n, the digits of a symbol and its bytes.
    pub length: usize,
    pub count: usize,
    pub width: usize,
}

impl Digits {
    #[inline(always)]
    pub fn new(code: CodeTables, demodulator: Demodulator) -> Self {
        let format = &code.plan.symbols;
        Self {
            demodulator,
            prime: code.part(0).local.field.prime,
            radix: Divisor::new(Modulus::new(demodulator.order.into())),
            length: code.plan.length,
            count: format.digits,
            width: format.width,
        }
    }

    /// The digits of a symbol, the least significant first.
    #[inline(always)]
    pub fn split(&self, symbols: &[u8], index: usize) -> impl Iterator<Item = u32> + use<> {
        let radix = self.radix;
        (0..self.count).scan(read_packed(symbols, self.width, index), move |rest, _| {
            let digit;
            (*rest, digit) = radix.divide(*rest);
            Some(digit as u32)
        })
    }

    /// The inverse of [`split`](Self::split).
    #[inline(always)]
    pub fn join(&self, symbols: &mut [u8], index: usize, digits: impl Iterator<Item = u32>) {
        let mut symbol = 0;
        let mut weight = 1u64;
        for digit in digits {
            symbol += weight * u64::from(digit);
            weight = weight.wrapping_mul(self.demodulator.order.into());
        }
        write_packed(symbols, self.width, index, symbol);
    }

    /// Whether a symbol is one digit in a byte, and q is a power of two. Then masks take the place of divisions.
    #[inline(always)]
    pub fn are_bits(&self) -> bool {
        (self.prime, self.count, self.width) == (2, 1, 1)
    }

    /// Writes the nearest points for the digits from `first` on, and their sides.
    pub fn decide(
        &self,
        cpu: Option<Cpu>,
        samples: &[[f32; 2]],
        first: usize,
        words: &mut [u8],
        sides: &mut [u8],
    ) -> Result<(), MultistageError> {
        let demodulator = self.demodulator;
        let symbols = CHUNK / self.count;
        let chunks =
            words.chunks_mut(symbols * self.width).zip(sides.chunks_mut(symbols * self.count));
        Cpu::vectorise(
            cpu,
            inlined!(|| {
                for ((symbols, sides), first) in chunks.zip((first..).step_by(symbols * self.count))
                {
                    if let Some(position) =
                        demodulator.first_invalid(samples, first..first + sides.len())
                    {
                        return Err(MultistageError::Sample { position });
                    } else if (self.count, self.width) == (1, 1) {
                        demodulator
                            .decide_all(samples, first, (symbols, sides), |digit| digit as u8);
                        continue;
                    }
                    let digits = &mut [0; CHUNK][..sides.len()];
                    demodulator.decide_all(samples, first, (digits, sides), |digit| digit as u16);
                    for (index, own) in digits.chunks_exact(self.count).enumerate() {
                        self.join(symbols, index, own.iter().map(|&digit| digit.into()));
                    }
                }
                Ok(())
            }),
        )
    }
}
