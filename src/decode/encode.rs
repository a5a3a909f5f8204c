//! Systematic encoding: parity is whatever brings the syndromes of the message to zero.
//!
//! [`parity`](crate::code::parity) explains which digits are parity and what its tables hold.

use super::batch::RUN_BYTES;
use super::{Batch, Engine, Outcome, Slots};
use crate::code::Part;
use crate::code::message::Messages;
use crate::code::parity::{Inverse, ParityTables};
use crate::code::plan::SyndromeKernel;
use crate::ring::MAX_DIGITS;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::table::{packed_width, read_packed, write_packed};
use crate::simd::{Kernel, Simd};
use crate::stages::MAX_SLOTS;
use crate::stages::elements::{RingCode, RingKernel, run_in_ring};
use crate::stages::erasures::Always;
use crate::stages::scratch::{Scratch, room};
use crate::stages::syndromes::{self, Multiplication, Run, product_scratch_bytes};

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
        let engine = &self.engine;
        let rows = self.parity.plan.rows;
        let plan = &engine.code.plan.parts[0];
        let syndromes = 2 * room(engine.syndrome_bytes(slots), 1);
        match self.inverse() {
            Inverse::Integer(product) => {
                syndromes
                    + syndromes::scratch_bytes(plan, slots)
                        .max(product_scratch_bytes(product, slots))
            }
            Inverse::Field { .. } => syndromes + syndromes::scratch_bytes(plan, slots),
            Inverse::None if rows == 0 => {
                room(engine.code.plan.checks, size_of::<usize>()) + engine.batch_bytes(slots)
            }
            Inverse::None => room(rows, size_of::<u64>()) + engine.word_bytes(),
        }
    }

    /// Writes the codewords of valid messages, in groups of up to `slots`.
    pub fn encode(
        &self,
        mut messages: &[u8],
        words: &mut [u8],
        slots: usize,
        mut scratch: Scratch<'_>,
    ) {
        let map = Messages { code: self.engine.code, parity: self.parity };
        let word_bytes = self.engine.code.plan.word_bytes();
        let group = if slots == 1 { 1 } else { slots.min((RUN_BYTES / word_bytes).max(4)) };
        for words in words.chunks_mut(group * word_bytes) {
            if slots != 1 && self.multiply_messages(messages, words, scratch.lend()).is_some() {
                messages = &messages[words.len() / word_bytes * map.bytes()..];
                continue;
            }
            let own = messages;
            let mut count = 0;
            for word in words.chunks_mut(word_bytes) {
                map.place(messages.split_off(..map.bytes()).unwrap_or_default(), word);
                count += 1;
            }
            match self.inverse() {
                Inverse::None if self.parity.plan.rows == 0 => {
                    self.decode_parity(words, slots, scratch.lend())
                }
                Inverse::None => words
                    .chunks_mut(word_bytes)
                    .for_each(|word| self.substitute(word, scratch.lend())),
                _ => self.multiply(own, words, count, scratch.lend()),
            }
        }
    }

    fn inverse(&self) -> &Inverse {
        if self.parity.shape.invertible { &self.parity.plan.inverse } else { &Inverse::None }
    }

    /// Encodes a group with a lane for each word, if the code and the backend allow.
    fn multiply_messages(
        &self,
        messages: &[u8],
        words: &mut [u8],
        mut scratch: Scratch<'_>,
    ) -> Option<()> {
        let Inverse::Field { of_message, .. } = self.inverse() else { return None };
        let part = &self.engine.code.part(0);
        let cpu = self.engine.settings.cpu;
        let length = part.length();
        let dimension = self.parity.shape.dimension;
        let count = words.len() / part.code.plan.word_bytes();
        let output_stride = part.plan.syndrome_bytes;
        let outputs = scratch.take(self.engine.syndrome_bytes(count));
        let run = &mut Run {
            count,
            inputs: messages,
            input_stride: dimension,
            outputs,
            output_stride,
            scratch,
        };
        syndromes::multiply_across(cpu, part, of_message.of(self.parity.bytes), run)?;
        let parity = self.first_parity();
        let start = if parity == 0 { part.plan.checks } else { 0 };
        for (word, message) in words.chunks_exact_mut(length).zip(messages.chunks(dimension)) {
            word[start..][..dimension].copy_from_slice(message);
        }
        cpu.run(Lift { part, cells: outputs, words: &mut words[parity..], count });
        Some(())
    }

    /// Multiplies the syndromes by the inverse, which gives the parity.
    fn multiply(&self, messages: &[u8], words: &mut [u8], count: usize, mut scratch: Scratch<'_>) {
        let engine = &self.engine;
        let part = self.engine.code.part(0);
        let cpu = self.engine.settings.cpu;
        let stride = part.plan.syndrome_bytes;
        let word_bytes = engine.code.plan.word_bytes();
        let inputs = scratch.take(engine.syndrome_bytes(count));
        let outputs = scratch.take(engine.syndrome_bytes(count));
        // Loading what was just written to the words would wait until their lines are in the cache.
        let (symbols, input_stride) = if syndromes::pads(cpu, part.plan) && self.first_parity() != 0
        {
            (messages, self.parity.shape.dimension * engine.code.plan.symbols.width)
        } else {
            (&*words, word_bytes)
        };
        let run = &mut Run {
            count,
            inputs: symbols,
            input_stride,
            outputs: inputs,
            output_stride: stride,
            scratch: scratch.lend(),
        };
        syndromes::compute(cpu, &part, run);
        let run = &mut Run {
            count,
            inputs,
            input_stride: stride,
            outputs,
            output_stride: stride,
            scratch,
        };
        match self.inverse() {
            Inverse::Integer(product) => {
                let matrix = bytemuck::cast_slice(product.region.of(self.parity.bytes));
                Multiplication { product, matrix, ring: engine.code.ring, width: 1 }
                    .apply(cpu, run);
                words
                    .chunks_mut(word_bytes)
                    .zip(outputs.chunks(stride))
                    .for_each(|(word, digits)| self.add_pivots(word, digits));
            }
            Inverse::Field { of_syndromes, .. } => {
                syndromes::multiply_cells(cpu, &part, of_syndromes.of(self.parity.bytes), run);
                let parity = self.first_parity() * engine.code.plan.symbols.width;
                cpu.run(Lift { part: &part, cells: outputs, words: &mut words[parity..], count });
            }
            Inverse::None => {}
        }
    }

    /// Adds a digit for each pivot to a word of byte symbols.
    fn add_pivots(&self, word: &mut [u8], digits: &[u8]) {
        let plan = self.engine.code.plan;
        let count = self.parity.shape.pivots;
        if plan.symbols.digits == 1 && plan.parts[0].cyclic {
            // The pivots are the positions of lowest degree, in turn.
            let digits = &digits[..count];
            return match self.parity.pivots().next() {
                Some(first) if first.position != 0 => {
                    word.iter_mut().rev().zip(digits).for_each(|(symbol, &digit)| *symbol = digit)
                }
                _ => word[..count].copy_from_slice(digits),
            };
        }
        let radix = self.parity.plan.modulus.max as u8 + 1;
        for (pivot, &digit) in self.parity.pivots().zip(digits) {
            word[pivot.position] += digit * radix.pow(pivot.digit as u32);
        }
    }

    /// The first of r parity positions, where any will do.
    fn first_parity(&self) -> usize {
        let plan = self.engine.code.plan;
        if self.parity.message_positions().first() == Some(&0) {
            plan.length - plan.checks
        } else {
            0
        }
    }

    /// Where any r positions can be parity, they are decoded as erasures.
    fn decode_parity(&self, words: &mut [u8], slots: usize, mut scratch: Scratch<'_>) {
        let plan = self.engine.code.plan;
        let erasures: &mut [usize] = scratch.take(plan.checks);
        (self.first_parity()..)
            .zip(&mut *erasures)
            .for_each(|(position, erasure)| *erasure = position);
        let erasures = &*erasures;
        let mut outcomes = [Outcome::Clean; MAX_SLOTS];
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
        let code = self.engine.code;
        let plan = self.parity.plan;
        let modulus = plan.modulus;
        let width = packed_width(plan.modulus.max);
        let format = &code.plan.symbols;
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
            let syndromes = &syndromes[part.plan.syndromes_of(0, 1)..];
            let own = rows.split_off_mut(..part.plan.rows);
            let own = own.expect("the encoder's rows are those of all components");
            if part.plan.kernel == SyndromeKernel::Ring {
                run_in_ring(&part, LeadingDigits { syndromes, rows: own });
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

/// Writes the symbols of r cells for each word, from the start of `words` and a word apart.
struct Lift<'a> {
    part: &'a Part<'a>,
    cells: &'a mut [u8],
    words: &'a mut [u8],
    count: usize,
}

impl Kernel for Lift<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let plan = self.part.plan;
        let width = self.part.code.plan.symbols.width;
        let lifts = self.part.table(self.part.plan.lifts);
        for index in 0..self.count {
            let cells = &mut self.cells[index * plan.syndrome_bytes..][..plan.syndrome_bytes];
            let parity =
                &mut self.words[index * self.part.code.plan.word_bytes()..][..plan.checks * width];
            if plan.bytewise {
                for at in (0..plan.checks).step_by(S::LANES) {
                    let symbols = simd.lookup(
                        self.part.lookup_table(plan.lifts, 0),
                        lifts.len(),
                        simd.load(&cells[at..]),
                    );
                    simd.store(symbols, &mut cells[at..]);
                }
                parity.copy_from_slice(&cells[..plan.checks]);
                continue;
            }
            for at in 0..plan.checks {
                let cell = read_packed(cells, plan.cells.size(), at);
                write_packed(
                    parity,
                    width,
                    at,
                    if lifts.is_empty() { cell } else { read_packed(lifts, width, cell as usize) },
                );
            }
        }
    }
}
