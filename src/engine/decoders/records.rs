//! Syndromes on their own: to show them to a caller, and to decode many variants of one word.
//!
//! Syndromes are linear, so those of a variant are the word's plus those of its changes. A *record*
//! here is the syndromes of one word: the plan's `syndrome_bytes`, aligned as scratch space is.

use core::iter::once;

use super::engine::{Engine, Slots};
use super::sizes::Sizes;
use crate::engine::bits::{Ones, first_bits};
use crate::engine::code::{Part, Source};
use crate::engine::decoders::ring::elements::{RingCode, RingKernel, run_in_ring, storage_of};
use crate::engine::memory::Scratch;
use crate::engine::plan::Storage;
use crate::engine::scalar::syndromes::add_symbols;
use crate::engine::steps::layers::ManyWords;

use crate::engine::word::errata::{Erased, Erasures, Errata, SlotErrata};
use crate::engine::word::error::InputError;
use crate::engine::word::validate;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::modulus::Modulus;
use crate::ring::table::read_packed;
use crate::ring::{MAX_DIGITS, Ring};

impl<C: Source> Engine<'_, C> {
    /// The scratch space that each call here needs, for up to this many trials at once.
    pub fn trial_bytes(&self, trials: usize) -> usize {
        let sizes = self.sizes();
        sizes.batch_bytes(sizes.trial_slots(trials)).max(sizes.inspection_bytes(true))
    }

    /// Fills the record of a word whose symbols are in range, and returns whether it is no codeword.
    pub fn record_word(&self, word: &[u8], record: &mut [u8], scratch: Scratch) -> bool {
        self.syndromes(word, 1, Slots { bytes: record, count: 1, first: 0, scratch }) != 0
    }

    /// Fills a record at the start of the scratch space, and returns whether the word is a codeword.
    pub fn inspect(&self, word: &[u8], mut scratch: Scratch) -> Result<bool, InputError> {
        validate::symbols(self.first.source, self.cpu, word, self.code().plan.length)?;
        Ok(!self.record_word(word, scratch.take(self.sizes().syndrome_bytes(1)), scratch))
    }

    /// Visits each syndrome of that record with its component, its check and its written digits.
    pub fn visit_record(&self, mut scratch: Scratch, visit: Visitor) {
        let record: &mut [u8] = scratch.take(self.sizes().syndrome_bytes(1));
        for part in self.code().parts() {
            self.in_ring(&part, record, Task::Visit(visit), scratch.lend());
        }
    }

    fn in_ring(&self, part: &Part, record: &mut [u8], task: Task, scratch: Scratch) {
        let bytes = &mut record[part.plan.syndromes_of(0, 1)..];
        let storage = storage_of(part, self.settings.method);
        run_in_ring(self.first.of(part.component), OnRecord { bytes, storage, task, scratch });
    }

    /// Adds a change to a record.
    pub fn add_to_record(&self, record: &mut [u8], change: Change, mut scratch: Scratch) {
        for part in self.code().parts() {
            let own = part.plan.syndromes_of(0, 1)..part.plan.syndromes_of(1, 1);
            let sum = &mut record[own.clone()];
            match (change, storage_of(&part, self.settings.method)) {
                (Change::Record(term), Storage::Integer) => {
                    part.plan.product.add_multiple(sum, 1, &term[own][..part.plan.rows])
                }
                (Change::Symbol(position, symbol), Storage::Integer)
                    if !part.local.is_field() || part.plan.listed =>
                {
                    let term = (position, read_packed(symbol, part.code.plan.symbols.width, 0));
                    add_symbols(
                        self.first.of(part.component),
                        once(term),
                        &mut sum[..part.plan.rows],
                    )
                }
                (Change::Record(term), Storage::Field) if part.local.field.prime == 2 => {
                    sum.iter_mut().zip(&term[own]).for_each(|(sum, term)| *sum ^= term);
                }
                _ => self.in_ring(&part, record, Task::Add(change), scratch.lend()),
            }
        }
    }

    /// Solves at most 64 records, back to back, and visits the errata of each that succeeds. Their
    /// erasures must be valid and no more than the checks.
    pub fn solve_records(
        &self,
        records: &[u8],
        erasures: Erasures,
        mut scratch: Scratch,
        mut visit: impl FnMut(usize, SlotErrata),
    ) {
        let sizes @ Sizes { code, .. } = self.sizes();
        let count = records.len() / code.plan.syndrome_bytes;
        let slots = sizes.trial_slots(count);
        let syndromes: &mut [u8] = scratch.take(sizes.syndrome_bytes(slots));
        let mut erased = 0;
        for (slot, record) in records.chunks_exact(code.plan.syndrome_bytes).enumerate() {
            erased |= u64::from(!erasures(slot).is_empty()) << slot;
            for part in code.parts() {
                let own = &record[part.plan.syndromes_of(0, 1)..part.plan.syndromes_of(1, 1)];
                syndromes[part.plan.syndromes_of(slot, slots)..][..own.len()].copy_from_slice(own);
            }
        }
        let errata = &mut Errata::new(code.plan, slots, sizes.capacity(), &mut scratch);
        let words = ManyWords { slots: first_bits(count), syndromes, errata, scratch };
        for slot in Ones(self.solve_group(words, Erased { slots: erased, lists: erasures })) {
            visit(slot, errata.of(slot, erasures(slot).len()));
        }
    }
}

/// What is added to a word.
#[derive(Clone, Copy)]
pub(crate) enum Change<'a> {
    /// A symbol at a position, given as its bytes.
    Symbol(usize, &'a [u8]),
    /// Another word, given as its record.
    Record(&'a [u8]),
}

type Visitor<'a> = &'a mut dyn FnMut(usize, usize, &[u64]);

enum Task<'a> {
    Add(Change<'a>),
    Visit(Visitor<'a>),
}

/// A task on one component's syndromes, as ring elements.
struct OnRecord<'a, 't> {
    bytes: &'a mut [u8],
    storage: Storage,
    task: Task<'t>,
    scratch: Scratch<'a>,
}

impl RingKernel for OnRecord<'_, '_> {
    type Output = ();

    fn run<C: Source, A: Arithmetic>(mut self, code: RingCode<C, A>) {
        let plan = code.part().plan;
        let own = self.scratch.take(plan.checks);
        code.load_syndromes(self.storage, self.bytes, own);
        match self.task {
            Task::Add(Change::Symbol(at, bytes)) => code.add_symbol(code.symbol(bytes, 0), at, own),
            Task::Add(Change::Record(record)) => {
                let terms = self.scratch.take(plan.checks);
                code.load_syndromes(self.storage, &record[plan.syndromes_of(0, 1)..], terms);
                own.iter_mut().zip(terms).for_each(|(sum, term)| *sum = code.ring.add(*sum, *term));
            }
            Task::Visit(visit) => {
                let digits = &mut [0; MAX_DIGITS][..code.ring.digit_count()];
                for (check, &syndrome) in own.iter().enumerate() {
                    code.ring.digits(syndrome, digits);
                    if let Some(grades) = &code.part().code.plan.grades {
                        let modulus = Modulus::new(grades.power(grades.layers_of_check(check)));
                        digits.iter_mut().for_each(|digit| *digit = modulus.reduce(*digit));
                    }
                    visit(code.view.component, check, digits);
                }
            }
        }
        code.store_syndromes(self.storage, own, self.bytes);
    }
}
