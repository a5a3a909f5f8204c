//! What a layer's stage is given, and what becomes of the errors that it finds.

use super::demodulator::Decision;
use super::digits::Digits;
use crate::engine::word::errata::SlotErrata;
use crate::ring::divisor::Divisor;
use crate::ring::modulus::Modulus;
use crate::simd::{Cpu, inlined};

/// The nearest of all points for each symbol of a group, and the side of it for each digit.
pub(super) struct Decided<'a> {
    pub received: &'a [u8],
    pub sides: &'a [u8],
}

/// Layer i, in which the points that are left lie `spacing` = p^i apart.
pub(super) struct Layer {
    pub digits: Digits,
    pub spacing: u32,
}

impl Layer {
    /// p^(k-1-i).
    #[inline(always)]
    fn factor(&self) -> u32 {
        self.digits.demodulator.order / (self.spacing * self.digits.prime)
    }

    /// Multiplies a digit by that.
    #[inline(always)]
    fn scaled(&self, digit: u32, factor: u32) -> u32 {
        self.digits.radix.remainder((digit * factor).into()) as u32
    }

    /// Writes the words that the layer's stage decodes.
    pub fn scale(&self, cpu: Option<Cpu>, words: &[u8], scaled: &mut [u8]) {
        let digits = &self.digits;
        let factor = self.factor();
        if digits.are_bits() {
            let mask = (digits.demodulator.order - 1) as u8;
            let pairs = scaled.iter_mut().zip(words);
            return Cpu::vectorise(
                cpu,
                inlined!(|| {
                    pairs.for_each(|(own, symbol)| *own = symbol.wrapping_mul(factor as u8) & mask)
                }),
            );
        }
        for index in 0..words.len() / digits.width {
            digits.join(
                scaled,
                index,
                digits.split(words, index).map(|own| self.scaled(own, factor)),
            );
        }
    }

    /// Takes the errors that the stage has found in a word from its digits i, and moves each digit that
    /// changes to the nearest point that is left. Returns the number of symbols that change for the first time.
    pub fn decide_again(
        &self,
        decided: &Decided,
        words: &mut [u8],
        word: usize,
        errata: SlotErrata,
    ) -> u16 {
        let digits = &self.digits;
        let mut fresh = 0;
        let spacing = self.spacing * digits.prime;
        let nearest = |of_all, at: usize, up| {
            digits.demodulator.nearest(of_all, decided.sides[at], up, spacing)
        };
        let indices =
            (0..errata.count).map(|entry| (entry, word * digits.length + errata.position(entry)));
        if digits.are_bits() {
            // A changed digit i is its opposite.
            for (_, index) in indices {
                let of_all = decided.received[index].into();
                let up =
                    (u32::from(words[index]) + self.spacing).wrapping_sub(of_all) & (spacing - 1);
                fresh += u16::from(words[index] == decided.received[index]);
                words[index] = nearest(of_all, index, up) as u8;
            }
            return fresh;
        }
        let by_factor = Divisor::new(Modulus::new(self.factor().into()));
        let modulus = Divisor::new(Modulus::new(spacing.into()));
        for (entry, index) in indices {
            fresh +=
                u16::from(digits.split(words, index).eq(digits.split(decided.received, index)));
            let pairs = digits.split(words, index).zip(digits.split(errata.value(entry), 0));
            let all = pairs.zip(digits.split(decided.received, index)).zip(index * digits.count..);
            let changed = all.map(|(((own, error), of_all), at)| {
                let right = u64::from(own + 2 * digits.demodulator.order)
                    - by_factor.divide(error.into()).0;
                nearest(of_all, at, modulus.remainder(right - u64::from(of_all)) as u32)
            });
            digits.join(words, index, changed);
        }
        fresh
    }

    /// Writes the reliability of each scaled symbol, which is that of its weakest digit, and the symbol with
    /// the second choice for that digit.
    pub fn assess(
        &self,
        cpu: Option<Cpu>,
        (samples, first): (&[[f32; 2]], usize),
        words: &[u8],
        scaled: &[u8],
        values: &mut [f32],
        alternatives: &mut [u8],
    ) {
        let &Self { digits, spacing } = self;

        let demodulator = digits.demodulator;
        if digits.are_bits() {
            let last_bit = (demodulator.order / 2) as u8;
            alternatives.iter_mut().zip(scaled).for_each(|(own, symbol)| *own = symbol ^ last_bit);
            let places =
                values.iter_mut().zip(words.iter().map(|&own| u32::from(own) & (spacing - 1)));
            return Cpu::vectorise(
                cpu,
                inlined!(|| demodulator.weigh_all(
                    samples,
                    first,
                    spacing,
                    places,
                    |value, own| *value = own.reliability
                )),
            );
        }
        let factor = self.factor();
        let modulus = Divisor::new(Modulus::new(spacing.into()));
        for (index, value) in values.iter_mut().enumerate() {
            let mut weakest = (0, 0);
            *value = f32::INFINITY;
            let places = digits
                .split(words, index)
                .enumerate()
                .map(|(place, own)| ((place, own), modulus.remainder(own.into()) as u32));
            demodulator.weigh_all(
                samples,
                first + index * digits.count,
                spacing,
                places,
                |(place, own), Decision { nearest, second, reliability }| {
                    if reliability < *value {
                        *value = reliability;
                        // Halfway between two points, the word may have the second.
                        weakest = (
                            place,
                            self.scaled(if own == second { nearest } else { second }, factor),
                        );
                    }
                },
            );
            let own = digits.split(scaled, index).enumerate();
            let swapped = own.map(|(place, own)| if place == weakest.0 { weakest.1 } else { own });
            digits.join(alternatives, index, swapped);
        }
    }
}
