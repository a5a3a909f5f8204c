//! The decoder of [graded codes](crate::engine::grades), which runs that of a free code for each layer.
//!
//! Once the layers before i are corrected, the syndromes are multiples of p^i. Times p^(k-1-i) they keep
//! only digit i, as their last, and the first r_i of them are the syndromes of an error in the free code
//! with r_i checks. That code's decoder, a *stage*, finds it with any algorithm and any kernel.
//!
//! In the Lee metric each error is kept at its value of least weight modulo p^(i+1). A symbol whose error
//! so far has the weight s costs at least p^i - s if layer i changes it, so its reliability there is
//! 1 - 2 s / p^i. A stage then runs Forney's *Generalized minimum distance decoding*: it erases the symbols
//! whose s is above a threshold, for each threshold in turn.

use core::iter::once;
use core::ops::Range;

use super::engine::Engine;
use super::records::Change;
use crate::engine::bits::{Ones, set_of};
use crate::engine::code::{Part, Source};
use crate::engine::grades::Grades;
use crate::engine::memory::Scratch;
use crate::engine::plan::{Storage, element_bytes};
use crate::engine::scalar::syndromes::add_symbols;
use crate::engine::settings::Reach;
use crate::engine::steps::layers::ManyWords;
use crate::engine::word::errata::{Erased, Errata};
use crate::ring::MAX_DIGITS;
use crate::ring::local::AnyDigits;
use crate::ring::modulus::Modulus;
use crate::ring::table::{read_packed, write_packed};

impl<C: Source> Engine<'_, C> {
    /// Of some words with a syndrome that is not zero in the ring, those that are no codewords.
    #[inline(never)]
    pub(super) fn graded_dirty(&self, suspects: u64, syndromes: &[u8]) -> u64 {
        let part = &self.first.part();
        let grades = part.code.plan.grades();
        set_of(suspects, |index| {
            let own = &syndromes[index * part.plan.syndrome_bytes..];
            grades.stages(false).any(|layers| Rows::new(part, grades, &layers).shows_errors(own))
        })
    }

    /// Visits each layer that has checks, with the decoder of the free code that has just those. It keeps
    /// the cap on errors. The code need not be graded.
    #[inline(always)]
    pub fn each_stage(&self, mut visit: impl FnMut(usize, &Engine<'_, C>)) {
        let code = self.code();
        let mut narrowed = code.plan.grades.as_ref().map(|grades| (grades, *code.plan));
        for layer in 0..code.part(0).local.depth() {
            let mut stage = self.stage(match &mut narrowed {
                Some((grades, _)) if grades.checks(layer) == 0 => break,
                Some((grades, plan)) => {
                    plan.narrow(grades, layer);
                    plan
                }
                None => code.plan,
            });
            stage.settings.max_errors = self.settings.max_errors;
            visit(layer, &stage);
        }
    }

    /// Finds the errata of some slots, and returns those in which every stage succeeds. Only words
    /// without erasures are decoded `by_lee`.
    #[inline(never)]
    pub(super) fn solve_graded(&self, words: ManyWords, erased: Erased, by_lee: bool) -> u64 {
        let ManyWords { slots: mut live, syndromes, errata, mut scratch } = words;
        let part = &self.first.part();
        let plan = part.code.plan;
        let grades = plan.grades();
        let slots = errata.slots();
        let capacity = plan.most_checks;
        let scaled: &mut [u8] = scratch.take(self.sizes().syndrome_bytes(slots));
        let found = &mut Errata::new(plan, slots, capacity, &mut scratch);
        let mut trials = Trials::new(if by_lee { slots } else { 0 }, capacity, &mut scratch);
        let digits = &mut [[0; MAX_DIGITS]; 2];
        let singly = by_lee || self.settings.reach == Reach::EachLayer;
        let size = part.plan.syndrome_bytes;
        let mut stage_plan = *plan;
        Ones(live).for_each(|slot| errata.start(slot, erased.of(slot)));

        for layers in grades.stages(singly) {
            stage_plan.narrow(grades, layers.start);
            let stage = self.stage(&stage_plan);
            let rows = Rows::new(part, grades, &layers);
            let mut open = set_of(live, |slot| rows.shows_errors(&syndromes[slot * size..]));
            live ^= open;
            trials.thresholds.fill(0);
            while open != 0 {
                let mut doubtful = 0;
                if by_lee {
                    let checks = grades.checks(layers.start);
                    doubtful = set_of(open, |slot| {
                        trials.next(part, slot, errata, checks, &mut digits[0]) != 0
                    });
                }
                Ones(open).for_each(|slot| {
                    rows.scale(&syndromes[slot * size..], &mut scaled[slot * size..][..size])
                });
                let lists = &|slot| if by_lee { trials.erasures(slot) } else { erased.of(slot) };
                let erased = Erased { slots: doubtful | erased.slots, lists };
                let words = ManyWords {
                    slots: open,
                    syndromes: scaled,
                    errata: found,
                    scratch: scratch.lend(),
                };
                let accepted = set_of(stage.solve_group(words, erased), |slot| {
                    let mut word = Word { stage: &stage, grades, slot, found, errata, digits };
                    word.lift(&layers, by_lee.then(|| plan.lee.radius(plan.checks)))
                        && word.subtract(layers.end, &mut syndromes[slot * size..], scratch.lend())
                });
                live |= accepted;
                open &= doubtful & !accepted;
            }
        }
        live
    }
}

/// The integers in which the syndromes of some layers' checks are stored.
struct Rows {
    count: usize,
    width: usize,
    characteristic: Modulus,
    /// The power of p that takes the last of those layers to the last of the ring.
    factor: u64,
}

impl Rows {
    #[inline(always)]
    fn new(part: &Part, grades: &Grades, layers: &Range<usize>) -> Self {
        let (count, width) = match part.plan.storage {
            Storage::Ring => (grades.checks(layers.start) * element_bytes(part.local) / 8, 8),
            _ => (grades.leaders(layers.start) * part.local.digits(), part.plan.row_width()),
        };
        let factor = grades.power(grades.depth - layers.end) as u64;
        Self { count, width, characteristic: part.local.characteristic(), factor }
    }

    #[inline(always)]
    fn scaled(&self, syndromes: &[u8], row: usize) -> u64 {
        self.characteristic.mul(read_packed(syndromes, self.width, row), self.factor)
    }

    /// Whether the syndromes are not zero up to the last of the layers.
    #[inline]
    fn shows_errors(&self, syndromes: &[u8]) -> bool {
        if self.width == 1 && self.characteristic.is_power_of_two() {
            let any = syndromes[..self.count].iter().fold(0, |any, row| any | row);
            return self.scaled(&[any], 0) != 0;
        }
        (0..self.count).any(|row| self.scaled(syndromes, row) != 0)
    }

    /// Writes the syndromes that a stage takes.
    #[inline]
    fn scale(&self, syndromes: &[u8], scaled: &mut [u8]) {
        if self.width == 1 && self.characteristic.is_power_of_two() {
            let shift = self.factor.trailing_zeros();
            let pairs = scaled.iter_mut().zip(&syndromes[..self.count]);
            return pairs
                .for_each(|(own, row)| *own = row << shift & self.characteristic.max as u8);
        }
        // Kernels work on whole blocks of rows, and need all of them reduced.
        scaled.fill(0);
        (0..self.count)
            .for_each(|row| write_packed(scaled, self.width, row, self.scaled(syndromes, row)));
    }
}

/// The erasures of each slot's latest trial in the Lee metric.
struct Trials<'a> {
    /// The next trial erases the symbols that have a digit of more than this weight.
    thresholds: &'a mut [u64],
    counts: &'a mut [usize],
    positions: &'a mut [usize],
    capacity: usize,
}

impl<'a> Trials<'a> {
    #[inline(always)]
    fn new(slots: usize, capacity: usize, scratch: &mut Scratch<'a>) -> Self {
        let thresholds = scratch.take(slots);
        let counts = scratch.take(slots);
        Self { thresholds, counts, positions: scratch.take(slots * capacity), capacity }
    }

    fn erasures(&self, slot: usize) -> &[usize] {
        &self.positions[slot * self.capacity..][..self.counts[slot]]
    }

    /// Goes on to the next threshold that erases no more than `checks` symbols, and returns their number.
    fn next(
        &mut self,
        part: &Part,
        slot: usize,
        errata: &Errata,
        checks: usize,
        buffer: &mut AnyDigits,
    ) -> usize {
        let known = errata.of(slot, 0);
        let q = part.local.characteristic();
        loop {
            let mut count = 0;
            let mut least = u64::MAX;
            for index in 0..known.count {
                let digits = part.code.plan.symbols.read_digits(
                    part.code.ring,
                    known.value(index),
                    0,
                    buffer,
                );
                let weight = digits.iter().fold(0, |most, &digit| most.max(lee_weight(q, digit)));
                if weight > self.thresholds[slot] {
                    self.positions[slot * self.capacity + count] = known.position(index);
                    count += 1;
                    least = least.min(weight);
                }
            }
            self.thresholds[slot] = least;
            if count <= checks {
                self.counts[slot] = count;
                return count;
            }
        }
    }
}

#[inline(always)]
fn lee_weight(modulus: Modulus, digit: u64) -> u64 {
    digit.min(modulus.sub(0, digit))
}

/// A word in which a stage has `found` errors.
struct Word<'a, 'f, 'e, C: 'static> {
    stage: &'a Engine<'a, C>,
    grades: &'a Grades,
    slot: usize,
    found: &'a mut Errata<'f>,
    errata: &'a mut Errata<'e>,
    digits: &'a mut [AnyDigits; 2],
}

impl<C: Source> Word<'_, '_, '_, C> {
    /// Turns the stage's values into what they add to the word's errata. With a Lee radius, it returns
    /// whether the sum stays within that.
    fn lift(&mut self, layers: &Range<usize>, radius: Option<usize>) -> bool {
        let part = self.stage.first.part();
        let ring = part.code.ring;
        let format = &part.code.plan.symbols;
        let q = part.local.characteristic();
        let factor = self.grades.power(self.grades.depth - layers.end) as u64;
        let modulus = Modulus::new(self.grades.power(layers.end));
        let known = self.errata.of(self.slot, 0);
        let mut weight = radius.map_or(0, |_| known.lee_weight(part.code));
        let [own, earlier] = &mut *self.digits;
        let count = self.found.counts[self.slot].into();
        for entry in (self.slot..).step_by(self.found.slots()).take(count) {
            let digits = format.read_digits(ring, self.found.values, entry, own);
            digits.iter_mut().for_each(|digit| *digit /= factor);
            if radius.is_some() {
                let position = self.found.positions[entry].into();
                match (0..known.count).find(|&index| known.position(index) == position) {
                    Some(index) => _ = format.read_digits(ring, known.value(index), 0, earlier),
                    None => earlier[..format.digits].fill(0),
                }
                for (digit, &old) in digits.iter_mut().zip(&*earlier) {
                    let residue = modulus.reduce(q.add(old, *digit));
                    let least = lee_weight(modulus, residue);
                    *digit = q.sub(if least == residue { least } else { q.sub(0, least) }, old);
                    weight = weight + u128::from(least) - u128::from(lee_weight(q, old));
                }
            }
            format.write_digits(ring, self.found.values, entry, digits);
        }
        radius.is_none_or(|radius| weight <= radius as u128)
    }

    /// Moves those errors to the errata, from the syndromes that the layers from `next` on check. Returns
    /// whether the errata have room.
    fn subtract(&mut self, next: usize, syndromes: &mut [u8], mut scratch: Scratch) -> bool {
        let view = self.stage.first;
        let part = &view.part();
        let ring = part.code.ring;
        let format = &part.code.plan.symbols;
        let rows = self.grades.leaders(next) * part.local.digits();
        let found = self.found.of(self.slot, 0);
        let negated: &mut [u8] = scratch.take(format.size());
        (0..found.count).all(|index| {
            let position = found.position(index);
            let value = found.value(index);
            if rows != 0 {
                for limb in 0..format.limbs {
                    let own = read_packed(value, format.width, limb);
                    write_packed(negated, format.width, limb, format.difference(ring, limb, 0, own));
                }
                select!(C, part {
                    matches!(part.plan.storage, Storage::Integer) => {
                        let term = (position, read_packed(negated, format.width, 0));
                        add_symbols(view, once(term), &mut syndromes[..rows]);
                    },
                    !matches!(part.plan.storage, Storage::Integer) => {
                        self.stage.add_to_record(syndromes, Change::Symbol(position, negated), scratch.lend());
                    },
                });
            }
            let digits = format.read_digits(ring, value, 0, &mut self.digits[0]);
            self.errata.add_digits(part.code, self.slot, position, digits)
        })
    }
}
