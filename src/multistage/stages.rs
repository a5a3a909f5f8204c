//! Taking a group of words through the layers.
//!
//! Times p^(k-1-i), a word keeps digit i of each symbol as its last. If the layers before i are right, that
//! word differs from a codeword of the free code with r_i checks only where digit i is wrong. So the ordinary
//! decoder finds those places, and only there can the nearest point change.

use super::demodulator::{Decision, Demodulator};
use crate::engine::bits::MAX_SLOTS;
use crate::engine::code::{CodeTables, Source};
use crate::engine::decoders::batch::Batch;
use crate::engine::decoders::engine::Engine;
use crate::engine::memory::{Scratch, room};
use crate::engine::word::errata::SlotErrata;
use crate::engine::word::outcome::Outcome;
use crate::ring::divisor::Divisor;
use crate::ring::modulus::Modulus;
use crate::ring::table::{read_packed, write_packed};
use crate::simd::{Cpu, inlined};
use crate::soft::search::{self, Shape, SoftBatch};
use crate::soft::{Reliabilities, Strategy};

/// The words of a group, with what is kept of each, should stay within the second-level cache.
const GROUP_BUDGET: usize = 128 << 10;

/// How words are decoded.
#[derive(Clone, Copy)]
pub(super) struct Stages {
    pub demodulator: Demodulator,
    /// What each layer does beyond decoding its hard decisions.
    pub strategy: Option<Strategy>,
    /// The most words in a group.
    pub members: usize,
    /// The slots of the engine's own groups.
    slots: usize,
    pub scratch_bytes: usize,
}

/// Some words, and the samples of their batch.
pub(super) struct Group<'a> {
    pub samples: &'a [[f32; 2]],
    /// The index in the batch of the group's first digit.
    pub first: usize,
    pub words: &'a mut [u8],
    pub outcomes: &'a mut [Outcome],
}

impl Stages {
    pub fn new<C: Source>(
        engine: &Engine<'_, C>,
        demodulator: Demodulator,
        strategy: Option<Strategy>,
        is_batch: bool,
    ) -> Self {
        let plan = engine.code().plan;
        let slots = if is_batch { engine.sizes().batch_slots() } else { 1 };
        let kept = |members: usize| {
            let words = room(members, plan.word_bytes());
            2 * words
                + room(members, plan.length * plan.symbols.digits)
                + strategy.map_or(0, |_| words + room(members * plan.length, size_of::<f32>()))
        };
        let members = (GROUP_BUDGET / kept(1)).clamp(1, slots);
        let mut most = 0;
        engine.each_stage(|_, stage| {
            most = most.max(match strategy {
                Some(strategy) => Shape::new(stage, strategy, members).scratch_bytes(stage),
                None => stage.sizes().batch_bytes(slots),
            });
        });
        Self { demodulator, strategy, members, slots, scratch_bytes: kept(members) + most }
    }

    /// Writes the words and the outcomes of a group whose samples are valid.
    pub fn run<C: Source>(&self, engine: &Engine<'_, C>, group: Group, mut scratch: Scratch) {
        let code = engine.code();
        let plan = code.plan;
        let size = plan.word_bytes();
        let count = group.outcomes.len();
        let digits = Digits::new(code, self.demodulator);
        let received: &mut [u8] = scratch.take(count * size);
        let sides = scratch.take(count * plan.length * plan.symbols.digits);
        digits.decide(engine.cpu, &group, received, sides);
        group.words.copy_from_slice(received);
        let decided = Decided { received, sides };
        let scaled: &mut [u8] = scratch.take(count * size);
        group.outcomes.fill(Outcome::Clean);

        engine.each_stage(|layer, stage| {
            let layer = Layer { digits, spacing: digits.prime.pow(layer as u32) };
            layer.scale(engine.cpu, group.words, scaled);
            // The word 0 is clean, so one that has failed costs nothing more.
            let pairs = scaled.chunks_exact_mut(size).zip(&*group.outcomes);
            pairs.filter(|(_, own)| **own == Outcome::Failed).for_each(|(word, _)| word.fill(0));
            let outcomes = &mut [Outcome::Clean; MAX_SLOTS][..count];
            let mut scratch = scratch.lend();
            if let Some(strategy) = self.strategy {
                let values = scratch.take(count * plan.length);
                let alternatives = scratch.take(count * size);
                layer.assess(engine.cpu, &group, scaled, values, alternatives);
                let batch = SoftBatch {
                    words: scaled,
                    reliabilities: Reliabilities::new(values).with_alternatives(alternatives),
                    outcomes,
                    corrected: &mut |word, report| {
                        layer.decide_again(&decided, group.words, word, report.0)
                    },
                };
                search::run(stage, Shape::new(stage, strategy, self.members), batch, scratch);
            } else {
                let observer = &mut |word, errata: SlotErrata| {
                    layer.decide_again(&decided, group.words, word, errata)
                };
                let batch = Batch {
                    words: scaled,
                    erasures: None,
                    outcomes,
                    observer: Some(observer),
                    corrector: None,
                    slots: self.slots,
                };
                let decoded = stage.decode_batch(batch, scratch);
                debug_assert!(decoded.is_ok(), "scaled symbols are in the alphabet");
            }
            let pairs = group.outcomes.iter_mut().zip(outcomes);
            pairs.filter(|(_, own)| **own == Outcome::Failed).for_each(|(all, own)| *all = *own);
        });

        let words = group.words.chunks_exact_mut(size).zip(received.chunks_exact(size));
        for ((word, received), outcome) in words.zip(group.outcomes) {
            if *outcome == Outcome::Failed {
                word.copy_from_slice(received);
            } else if let errors @ 1.. = distance(engine.cpu, word, received, plan.symbols.width) {
                *outcome = Outcome::Corrected { errors, erasures: 0 };
            }
        }
    }
}

/// The number of symbols of this width in which two words differ. It is at most the checks of all layers.
#[inline]
fn distance(cpu: Option<Cpu>, a: &[u8], b: &[u8], width: usize) -> u16 {
    match width {
        1 => Cpu::vectorise(
            cpu,
            inlined!(|| a
                .iter()
                .zip(b)
                .fold(0u16, |sum, (a, b)| sum.wrapping_add((a != b).into()))),
        ),
        _ => a.chunks(width).zip(b.chunks(width)).filter(|(a, b)| a != b).count() as u16,
    }
}

/// The nearest of all points for each symbol of a group, and the side of it for each digit.
struct Decided<'a> {
    received: &'a [u8],
    sides: &'a [u8],
}

/// The symbols of a code as digits on a constellation.
#[derive(Clone, Copy)]
struct Digits {
    demodulator: Demodulator,
    prime: u32,
    radix: Divisor,
    /// n, the digits of a symbol and its bytes.
    length: usize,
    count: usize,
    width: usize,
}

impl Digits {
    #[inline(always)]
    fn new(code: CodeTables, demodulator: Demodulator) -> Self {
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
    fn split(&self, symbols: &[u8], index: usize) -> impl Iterator<Item = u32> + use<> {
        let radix = self.radix;
        (0..self.count).scan(read_packed(symbols, self.width, index), move |rest, _| {
            let digit;
            (*rest, digit) = radix.divide(*rest);
            Some(digit as u32)
        })
    }

    /// The inverse of [`split`](Self::split).
    #[inline(always)]
    fn join(&self, symbols: &mut [u8], index: usize, digits: impl Iterator<Item = u32>) {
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
    fn are_bits(&self) -> bool {
        (self.prime, self.count, self.width) == (2, 1, 1)
    }

    /// Writes the nearest points, and their sides.
    fn decide(
        &self,
        cpu: Option<Cpu>,
        Group { samples, first, .. }: &Group,
        words: &mut [u8],
        sides: &mut [u8],
    ) {
        let demodulator = self.demodulator;
        match (self.count, self.width) {
            (1, 1) => Cpu::vectorise(
                cpu,
                inlined!(|| {
                    demodulator.decide_all(samples, *first, (words, sides), |digit| digit as u8)
                }),
            ),
            _ => {
                // A whole number of symbols at a time.
                let buffer = &mut [0; 256][..256 / self.count * self.count];
                let chunks = words.chunks_mut(256 / self.count * self.width);
                for (symbols, start) in chunks.zip((0..).step_by(buffer.len())) {
                    let digits = &mut buffer[..symbols.len() / self.width * self.count];
                    Cpu::vectorise(
                        cpu,
                        inlined!(|| {
                            demodulator.decide_all(
                                samples,
                                first + start,
                                (digits, &mut sides[start..]),
                                |digit| digit,
                            )
                        }),
                    );
                    for (index, own) in digits.chunks_exact(self.count).enumerate() {
                        self.join(symbols, index, own.iter().copied());
                    }
                }
            }
        }
    }
}

/// Layer i, in which the points that are left lie `spacing` = p^i apart.
struct Layer {
    digits: Digits,
    spacing: u32,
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
    fn scale(&self, cpu: Option<Cpu>, words: &[u8], scaled: &mut [u8]) {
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
    /// changes to the nearest point that is left.
    fn decide_again(&self, decided: &Decided, words: &mut [u8], word: usize, errata: SlotErrata) {
        let digits = &self.digits;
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
                words[index] = nearest(of_all, index, up) as u8;
            }
            return;
        }
        let by_factor = Divisor::new(Modulus::new(self.factor().into()));
        let modulus = Divisor::new(Modulus::new(spacing.into()));
        for (entry, index) in indices {
            let pairs = digits.split(words, index).zip(digits.split(errata.value(entry), 0));
            let all = pairs.zip(digits.split(decided.received, index)).zip(index * digits.count..);
            let changed = all.map(|(((own, error), of_all), at)| {
                let right = u64::from(own + 2 * digits.demodulator.order)
                    - by_factor.divide(error.into()).0;
                nearest(of_all, at, modulus.remainder(right - u64::from(of_all)) as u32)
            });
            digits.join(words, index, changed);
        }
    }

    /// Writes the reliability of each scaled symbol, which is that of its weakest digit, and the symbol with
    /// the second choice for that digit.
    fn assess(
        &self,
        cpu: Option<Cpu>,
        group: &Group,
        scaled: &[u8],
        values: &mut [f32],
        alternatives: &mut [u8],
    ) {
        let &Self { digits, spacing } = self;
        let &Group { samples, first, .. } = group;
        let demodulator = digits.demodulator;
        if digits.are_bits() {
            let last_bit = (demodulator.order / 2) as u8;
            alternatives.iter_mut().zip(scaled).for_each(|(own, symbol)| *own = symbol ^ last_bit);
            let places = values
                .iter_mut()
                .zip(group.words.iter().map(|&own| u32::from(own) & (spacing - 1)));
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
                .split(group.words, index)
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
