//! Systematic encoding: parity is whatever brings the syndromes of the message to zero.
//!
//! [`parity`](crate::code::parity) explains which digits are parity and what its tables hold.

use super::{Batch, Engine, Outcome, Slots};
use crate::code::message::Messages;
use crate::code::parity::ParityTables;
use crate::code::plan::SyndromeKernel;
use crate::ring::MAX_DIGITS;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::table::{packed_width, read_packed};
use crate::stages::MAX_SLOTS;
use crate::stages::elements::{RingCode, RingKernel, run_in_ring};
use crate::stages::erasures::Always;
use crate::stages::scratch::{Scratch, room};

/// A code with its encoder's tables.
#[derive(Clone, Copy)]
pub(crate) struct Systematic<'a> {
    /// With the default method and reach.
    pub engine: Engine<'a>,
    pub parity: ParityTables<'a>,
}

impl Systematic<'_> {
    /// The scratch space of [`encode`](Self::encode).
    pub fn scratch_bytes(&self, slots: usize) -> usize {
        let (engine, rows) = (&self.engine, self.parity.plan.rows);
        if rows == 0 {
            room(engine.code.plan.checks, size_of::<usize>()) + engine.batch_bytes(slots)
        } else {
            room(rows, size_of::<u64>()) + engine.word_bytes()
        }
    }

    /// Writes the codewords of valid messages, in groups of up to `slots`.
    pub fn encode(
        &self,
        messages: &[u8],
        words: &mut [u8],
        slots: usize,
        mut scratch: Scratch<'_>,
    ) {
        let map = Messages { code: self.engine.code, parity: self.parity };
        let (word_bytes, mut messages) = (self.engine.code.plan.word_bytes(), messages);
        for words in words.chunks_mut(slots * word_bytes) {
            for word in words.chunks_exact_mut(word_bytes) {
                map.place(messages.split_off(..map.bytes()).unwrap_or_default(), word);
                if self.parity.plan.rows != 0 {
                    self.substitute(word, scratch.lend());
                }
            }
            if self.parity.plan.rows == 0 {
                self.decode_parity(words, slots, scratch.lend());
            }
        }
    }

    /// Where any r positions can be parity, they are decoded as erasures.
    fn decode_parity(&self, words: &mut [u8], slots: usize, mut scratch: Scratch<'_>) {
        let plan = self.engine.code.plan;
        let first = if self.parity.message_positions().first() == Some(&0) {
            plan.length - plan.checks
        } else {
            0
        };
        let erasures: &mut [usize] = scratch.take(plan.checks);
        (first..).zip(&mut *erasures).for_each(|(position, erasure)| *erasure = position);
        let (erasures, mut outcomes) = (&*erasures, [Outcome::Clean; MAX_SLOTS]);
        let outcomes = &mut outcomes[..words.len() / plan.word_bytes()];
        let batch = Batch { words, erasures: Some(&Always(erasures)), outcomes, observer: None };
        let tally = self.engine.decode_batch(batch, slots, scratch);
        debug_assert!(
            tally.is_ok_and(|tally| tally.failed == 0),
            "r erasures are always corrected"
        );
    }

    /// Fixes the pivots from the last to the first, each by its own linear form in the syndromes.
    fn substitute(&self, word: &mut [u8], mut scratch: Scratch<'_>) {
        let (code, plan) = (self.engine.code, self.parity.plan);
        let (modulus, width, format) =
            (plan.modulus, packed_width(plan.modulus.max), &code.plan.symbols);
        let mut buffer = [0; MAX_DIGITS];
        let rows = scratch.take(plan.rows);
        self.load_rows(word, rows, scratch);
        let equations = self.parity.equations().chunks_exact(2 * plan.rows * width);
        for (pivot, equation) in self.parity.pivots().rev().zip(equations.rev()) {
            let terms = rows.iter().enumerate();
            let value = terms.fold(0, |sum, (row, &digit)| {
                modulus.accumulate(sum, read_packed(equation, width, row), digit)
            });
            let residue =
                modulus.sub(0, modulus.reduce(value)) / (modulus.get() / pivot.order.get()) as u64;
            for (row, digit) in rows.iter_mut().enumerate() {
                *digit = modulus.add(
                    *digit,
                    modulus.mul(residue, read_packed(equation, width, plan.rows + row)),
                );
            }
            let digits = format.read_digits(code.ring, word, pivot.position, &mut buffer);
            digits[pivot.digit] += residue;
            format.write_digits(code.ring, word, pivot.position, digits);
        }
    }

    /// Computes a word's syndromes as rows over Z_m.
    fn load_rows(&self, word: &[u8], mut rows: &mut [u64], mut scratch: Scratch<'_>) {
        let syndromes = scratch.take(self.engine.syndrome_bytes(1));
        self.engine.syndromes(word, 1, Slots { bytes: syndromes, count: 1 }, 0, scratch.lend());
        for part in self.engine.code.parts() {
            let (syndromes, own) =
                (&syndromes[part.plan.syndromes_of(0, 1)..], rows.split_off_mut(..part.plan.rows));
            let own = own.expect("the encoder's rows are those of all components");
            if part.plan.kernel == SyndromeKernel::Ring {
                run_in_ring(part, LeadingDigits { syndromes, rows: own });
            } else {
                own.iter_mut().zip(syndromes).for_each(|(row, &byte)| *row = byte.into());
            }
            for (index, row) in own.iter_mut().enumerate() {
                *row = self
                    .parity
                    .plan
                    .scaled(*row, part.local.digit_modulus(index % part.local.digits()));
            }
        }
    }
}

struct LeadingDigits<'a> {
    syndromes: &'a [u8],
    rows: &'a mut [u64],
}

impl RingKernel for LeadingDigits<'_> {
    type Output = ();

    fn run<A: Arithmetic>(self, code: RingCode<'_, A>) {
        let syndromes = bytemuck::cast_slice(&self.syndromes[..code.part.plan.syndrome_bytes]);
        code.leading_digits(syndromes, |row, digit| self.rows[row] = digit);
    }
}
