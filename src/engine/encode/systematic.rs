//! Systematic encoding: parity is whatever brings the syndromes of the message to zero.
//!
//! On vectors that is a product with the [inverse](Inverse) of the parity's columns. Without them a
//! cyclic code [divides by its generator](crate::engine::scalar::encoder), and any other solves for
//! its parity. [`parity`](super::parity) explains which digits those are.

use super::message::Messages;
use super::parity::{Inverse, ParityPlan, ParitySource};
use crate::engine::bits::max;
use crate::engine::code::{Part, Source};

use crate::engine::decoders::engine::Engine;
use crate::engine::decoders::ring::elements::{RingCode, RingKernel, is_in_ring, run_in_ring};
use crate::engine::decoders::sizes::Sizes;
use crate::engine::field::kernel::run_on_field;
use crate::engine::memory::{Scratch, room};
use crate::engine::plan::Storage;
use crate::engine::scalar::encoder::{scalar_encode, scalar_encoder_bytes};
use crate::engine::syndromes::choice::{suits_columns, vector_syndromes, vector_syndromes_bytes};
use crate::engine::syndromes::columns::Columns;
use crate::engine::syndromes::layout::Multiplication;
use crate::engine::syndromes::product::product_scratch_bytes;
use crate::engine::syndromes::run::Run;
use crate::engine::syndromes::subsets::FEWEST_WORDS;
use crate::engine::syndromes::transposed;
use crate::engine::word::errata::Errata;
use crate::ring::MAX_DIGITS;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::table::{packed_width, read_packed, write_packed};
use crate::simd::{Cpu, Simd, dispatch};

/// The scratch space of [`Engine::encode`], on whichever backend it runs.
pub(crate) const fn encoder_bytes(sizes: Sizes, parity: &ParityPlan, slots: usize) -> usize {
    let part = &sizes.code.part(0);
    let by_scalars = match &part.plan.generator {
        Some(generator) => scalar_encoder_bytes(generator),
        None if parity.rows == 0 => {
            room(part.plan.checks, size_of::<usize>()) + sizes.batch_bytes(1)
        }
        None => room(parity.rows, size_of::<u64>()) + sizes.inspection_bytes(false),
    };
    let for_inverse = match &parity.inverse {
        Inverse::Integer(product) => product_scratch_bytes(product, slots),
        Inverse::Field { .. } => 0,
        Inverse::Graded(remainders) => return remainders.scratch_bytes(),
        Inverse::None => return by_scalars,
    };
    let for_kernels = max(for_inverse, vector_syndromes_bytes(part, slots));
    max(by_scalars, 2 * sizes.syndrome_bytes(slots) + for_kernels)
}

impl<C: ParitySource> Engine<'_, C> {
    /// Writes the codewords of valid messages, in groups of up to `slots`.
    #[inline]
    pub fn encode(&self, mut messages: &[u8], words: &mut [u8], slots: usize, mut room: Scratch) {
        let part = &self.first.part();
        let map = Messages { code: part.code, parity: self.first.source.parity() };
        let size = part.code.plan.word_bytes();
        if let Some(cpu) = self.cpu
            && planned!(C, part => !part.plan.graded)
            && map.parity.has_inverse()
        {
            let most = if slots == 1 { 1 } else { slots.min(self.sizes().longest_run().max(4)) };
            for words in words.chunks_mut(most * size) {
                let count = if words.len() == size { 1 } else { words.len() / size };
                self.multiply(cpu, messages, words, count, room.lend());
                messages = &messages[count * map.bytes()..];
            }
            return;
        }
        for word in words.chunks_mut(size) {
            let message = messages.split_off(..map.bytes()).unwrap_or_default();
            select!(C, part {
                part.plan.generator.is_some() && !part.plan.graded => scalar_encode(self.first, message, word, room.lend()),
                part.plan.generator.is_some() && part.plan.graded => {
                    let Inverse::Graded(remainders) = &map.parity.plan.inverse else { unreachable!() };
                    map.place(message, word);
                    remainders.complete(self.cpu, part, map.parity.bytes, word, room.lend())
                },
                part.plan.generator.is_none() => {
                    map.place(message, word);
                    if map.parity.plan.rows == 0 { self.decode_parity(word, room.lend()) } else { self.substitute(word, room.lend()) }
                },
            });
        }
    }

    /// Multiplies the messages' syndromes by the inverse, which gives the parity.
    fn multiply(
        &self,
        cpu: Cpu,
        messages: &[u8],
        words: &mut [u8],
        count: usize,
        mut scratch: Scratch,
    ) {
        let part @ &Part { code, plan, .. } = &self.first.part();
        let parity = self.first.source.parity();
        let map = Messages { code, parity };
        let size = code.plan.word_bytes();
        let output_stride = plan.syndrome_bytes;
        let input_stride = map.bytes();
        let syndromes = scratch.take(self.sizes().syndrome_bytes(count));
        let outputs = scratch.take(self.sizes().syndrome_bytes(count));
        let mut run =
            Run { count, inputs: messages, input_stride, outputs, output_stride, scratch };
        for (index, word) in words.chunks_mut(size).enumerate() {
            map.place(&messages[index * map.bytes()..][..map.bytes()], word);
        }
        if planned!(C, part => part.plan.symbol_map.len != 0)
            && let Inverse::Field { of_message, .. } = parity.plan.inverse
            && let in_lanes = transposed::applies(cpu, plan, &run)
            && (in_lanes || count < FEWEST_WORDS && !cpu.has_gfni() && suits_columns(part))
        {
            let matrix = of_message.of(parity.bytes);
            if in_lanes {
                transposed::multiply(cpu, part, matrix, &mut run);
            } else {
                run_on_field::<C, _>(
                    cpu,
                    part,
                    Columns { matrix, of_symbols: true, run: &mut run },
                );
            }
            return write_symbols(cpu, part, run.outputs, &mut words[self.first_parity()..], count);
        }
        // Loading what was just written to the words would wait until their lines are in the cache.
        // But a kernel with a lane for each word reads past the last message.
        let is_last_run = count >= FEWEST_WORDS && messages.len() == count * input_stride;
        let pads = plan.storage == Storage::Field && !is_last_run;
        let mut first = Run { outputs: syndromes, scratch: run.scratch.lend(), ..run };
        if !pads || self.first_parity() == 0 {
            first.inputs = words;
            first.input_stride = size;
        }
        vector_syndromes::<C>(cpu, part, &mut first);
        run.inputs = syndromes;
        run.input_stride = output_stride;
        match &parity.plan.inverse {
            Inverse::Integer(product) if planned!(C, part => matches!(part.plan.storage, Storage::Integer)) =>
            {
                let matrix = bytemuck::cast_slice(product.region.of(parity.bytes));
                Multiplication { product, matrix, ring: code.ring, symbols: &code.plan.symbols }
                    .apply::<C>(cpu, part, &mut run);
                for (word, digits) in words.chunks_mut(size).zip(run.outputs.chunks(output_stride))
                {
                    add_pivots(map, word, digits);
                }
            }
            Inverse::Field { of_syndromes, .. } if planned!(C, part => matches!(part.plan.storage, Storage::Field)) =>
            {
                let matrix = of_syndromes.of(parity.bytes);
                run_on_field::<C, _>(
                    cpu,
                    part,
                    Columns { matrix, of_symbols: false, run: &mut run },
                );
                let first = self.first_parity() * code.plan.symbols.width;
                write_symbols(cpu, part, run.outputs, &mut words[first..], count);
            }
            _ => unreachable!("the code has an inverse"),
        }
    }

    /// The first of r parity positions, where any will do.
    #[inline(always)]
    fn first_parity(&self) -> usize {
        let plan = self.code().plan;
        let is_last = self.first.source.parity().message_positions().first() == Some(&0);
        if is_last { plan.length - plan.checks } else { 0 }
    }

    /// Where any r positions can be parity, they are decoded as erasures.
    fn decode_parity(&self, word: &mut [u8], mut scratch: Scratch) {
        let plan = self.code().plan;
        let erasures: &mut [usize] = scratch.take(plan.checks);
        erasures.iter_mut().zip(self.first_parity()..).for_each(|(own, position)| *own = position);
        let errata = &mut Errata::new(plan, 1, plan.checks, &mut scratch);
        let decoded = self.decode_word(word, erasures, errata, scratch);
        debug_assert!(decoded.is_some(), "r erasures are always corrected");
    }

    /// Fixes the pivots from the last to the first, each by its own linear form in the syndromes.
    fn substitute(&self, word: &mut [u8], mut scratch: Scratch) {
        let code = self.code();
        let parity = self.first.source.parity();
        let modulus = parity.plan.modulus;
        let width = packed_width(modulus.max);
        let rows: &mut [u64] = scratch.take(parity.plan.rows);
        let syndromes = scratch.take(self.sizes().syndrome_bytes(1));
        self.record_word(word, syndromes, scratch);
        let mut rest = &mut *rows;
        for part in code.parts() {
            let part = &part;
            let syndromes = &syndromes[part.plan.syndromes_of(0, 1)..];
            let own =
                rest.split_off_mut(..part.plan.rows).expect("the rows are those of all parts");
            if planned!(C, part => is_in_ring(part, C::METHOD)) {
                run_in_ring(self.first.of(part.component), LeadingDigits { syndromes, rows: own });
            } else {
                own.iter_mut()
                    .enumerate()
                    .for_each(|(row, digit)| *digit = part.read_row(syndromes, row));
            }
            for (index, row) in own.iter_mut().enumerate() {
                if let Some(grades) = &code.plan.grades {
                    *row = modulus.mul(*row, grades.leader_scale(index / part.local.digits()));
                }
                *row =
                    parity.plan.scaled(*row, part.local.digit_modulus(index % part.local.digits()));
            }
        }
        let mut buffer = [0; MAX_DIGITS];
        let equations = parity.equations().chunks_exact(2 * rows.len() * width);
        for (pivot, equation) in parity.pivots().rev().zip(equations.rev()) {
            let (form, column) = equation.split_at(rows.len() * width);
            // Bytes are summed on vectors, and stay unreduced: no sum comes near 2^32.
            let value = if width == 1 {
                let terms = form.iter().zip(&*rows);
                terms.map(|(&a, &b)| u64::from(a) * u64::from(b as u32)).sum()
            } else {
                let terms = rows.iter().enumerate();
                terms.fold(0, |sum, (row, &own)| {
                    modulus.accumulate(sum, read_packed(form, width, row), own)
                })
            };
            // The form is worth m / o on the pivot's column, and must vanish on the whole word.
            let residue =
                modulus.sub(0, modulus.reduce(value)) / (modulus.get() / pivot.order.get()) as u64;
            if width == 1 {
                rows.iter_mut()
                    .zip(column)
                    .for_each(|(own, &entry)| *own += u64::from(residue as u16 * u16::from(entry)));
            } else {
                for (row, own) in rows.iter_mut().enumerate() {
                    *own = modulus.add(*own, modulus.mul(residue, read_packed(column, width, row)));
                }
            }
            let digits =
                code.plan.symbols.read_digits(code.ring, word, pivot.position, &mut buffer);
            digits[pivot.digit] += residue;
            code.plan.symbols.write_digits(code.ring, word, pivot.position, digits);
        }
    }
}

struct LeadingDigits<'a> {
    syndromes: &'a [u8],
    rows: &'a mut [u64],
}

impl RingKernel for LeadingDigits<'_> {
    type Output = ();

    fn run<C: Source, A: Arithmetic>(self, code: RingCode<C, A>) {
        let syndromes = bytemuck::cast_slice(&self.syndromes[..code.part().plan.syndrome_bytes]);
        code.leading_digits(syndromes, |row, digit| self.rows[row] = digit);
    }
}

/// Adds a digit for each pivot to a word of byte symbols.
#[inline]
fn add_pivots(Messages { code, parity }: Messages, word: &mut [u8], digits: &[u8]) {
    let digits = &digits[..parity.shape.pivots];
    if code.plan.symbols.digits != 1 || !code.plan.parts[0].cyclic {
        let radix = parity.plan.modulus.max as u8 + 1;
        for (pivot, &digit) in parity.pivots().zip(digits) {
            word[pivot.position] += digit * radix.pow(pivot.digit as u32);
        }
    } else if parity.pivots().next().is_some_and(|first| first.position != 0) {
        // The pivots are the positions of lowest degree, in turn.
        word.iter_mut().rev().zip(digits).for_each(|(symbol, &digit)| *symbol = digit);
    } else {
        word[..digits.len()].copy_from_slice(digits);
    }
}

/// Writes the symbols of r elements for each word, from the start of `words` and a word apart.
#[inline]
fn write_symbols(cpu: Cpu, part: &Part, elements: &mut [u8], words: &mut [u8], count: usize) {
    let plan = part.plan;
    let width = part.code.plan.symbols.width;
    dispatch!(cpu, enter simd => for index in 0..count {
        let elements = &mut elements[index * plan.syndrome_bytes..][..plan.syndrome_bytes];
        let parity = &mut words[index * part.code.plan.word_bytes()..][..plan.checks * width];
        if plan.bytewise {
            lift_bytes(simd, part, elements);
            parity.copy_from_slice(&elements[..plan.checks]);
        } else {
            let symbol = |at| part.lift(0, read_packed(elements, plan.form.size(), at) as u32);
            (0..plan.checks).for_each(|at| write_packed(parity, width, at, symbol(at)));
        }
    })
}

#[inline(always)]
fn lift_bytes<S: Simd>(simd: S, part: &Part, elements: &mut [u8]) {
    let lifts = part.lookup_table(part.plan.lifts, 0);
    for at in (0..part.plan.checks).step_by(S::LANES) {
        let symbols = simd.lookup(lifts, part.plan.lifts_per_layer, simd.load(&elements[at..]));
        simd.store(symbols, &mut elements[at..]);
    }
}
