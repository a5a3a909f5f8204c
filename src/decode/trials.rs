//! Decoding many variants of one word, from their syndromes alone.
//!
//! Syndromes are linear, so those of a variant are the word's plus those of its changes. A *record*
//! here is the syndromes of one word: [`record_bytes`](Engine::record_bytes) bytes, aligned as
//! scratch space is.

use super::{Engine, FEWEST_TOGETHER, Group, Slots};
use crate::code::Part;
use crate::code::plan::SyndromeKernel;
use crate::code::plan::element_bytes;
use crate::kernels::add_column;
use crate::ring::Ring;
use crate::ring::arithmetic::Arithmetic;
use crate::stages::elements::{RingCode, RingKernel, run_in_ring};
use crate::stages::erasures::Erasures;
use crate::stages::errata::{Errata, SlotErrata};
use crate::stages::scratch::{Scratch, room};
use crate::stages::{Ones, first_bits};

impl Engine<'_> {
    /// The bytes in a record.
    pub fn record_bytes(&self) -> usize {
        self.code.plan.syndrome_bytes
    }

    /// The scratch space that each call here needs, for up to `slots` trials at once.
    pub fn trial_bytes(&self, slots: usize) -> usize {
        let elements =
            self.code.parts().map(|part| 2 * room(part.plan.checks, element_bytes(part.local)));
        elements.fold(self.batch_bytes(self.slots_for(slots)), usize::max)
    }

    /// A full set of slots lets the fastest kernels run.
    fn slots_for(&self, trials: usize) -> usize {
        if trials >= FEWEST_TOGETHER { trials.max(self.batch_slots()) } else { trials }
    }

    /// Fills the record of a word whose symbols are in range, and returns whether it is no codeword.
    pub fn record_word(&self, word: &[u8], record: &mut [u8], scratch: Scratch<'_>) -> bool {
        self.syndromes(word, 1, Slots { bytes: record, count: 1 }, 0, scratch) != 0
    }

    /// Fills the record of the word that has one symbol, given as its bytes, and zeros elsewhere.
    pub fn record_symbol(
        &self,
        position: usize,
        symbol: &[u8],
        record: &mut [u8],
        mut scratch: Scratch<'_>,
    ) {
        for part in self.code.parts() {
            let record = &mut record[part.plan.syndromes_of(0, 1)..];
            run_in_ring(&part, OneSymbol { position, symbol, record, scratch: scratch.lend() });
        }
    }

    /// Adds one record to another.
    pub fn add_record(&self, sum: &mut [u8], term: &[u8], mut scratch: Scratch<'_>) {
        for part in self.code.parts() {
            let own = part.plan.syndromes_of(0, 1)..part.plan.syndromes_of(1, 1);
            add_syndromes(part, &mut sum[own.clone()], &term[own], scratch.lend());
        }
    }

    /// Solves at most 64 records, back to back, and visits the errata of each that succeeds. Their
    /// erasures must be valid and no more than the checks.
    pub fn solve_records(
        &self,
        records: &[u8],
        erasures: &dyn Erasures,
        mut scratch: Scratch<'_>,
        mut visit: impl FnMut(usize, SlotErrata<'_>),
    ) {
        let count = records.len() / self.record_bytes();
        let slots = self.slots_for(count);
        let syndromes: &mut [u8] = scratch.take(self.syndrome_bytes(slots));
        for (slot, record) in records.chunks_exact(self.record_bytes()).enumerate() {
            for part in self.code.parts() {
                let own = &record[part.plan.syndromes_of(0, 1)..part.plan.syndromes_of(1, 1)];
                syndromes[part.plan.syndromes_of(slot, slots)..][..own.len()].copy_from_slice(own);
            }
        }
        let erased =
            (0..count).fold(0, |set, slot| set | u64::from(!erasures.of(slot).is_empty()) << slot);
        let mut group = Group { live: first_bits(count), erased, erasures };
        let mut errata = Errata::new(self.code, slots, self.capacity(), &mut scratch);
        self.solve(&mut group, syndromes, &mut errata, scratch);
        Ones(group.live).for_each(|slot| visit(slot, errata.of(slot, erasures.of(slot).len())));
    }
}

fn add_syndromes(part: Part<'_>, sum: &mut [u8], term: &[u8], scratch: Scratch<'_>) {
    let modulus = part.local.characteristic();
    let pairs = sum.iter_mut().zip(term);
    match part.plan.kernel {
        SyndromeKernel::Field if modulus.max == 1 => pairs.for_each(|(sum, term)| *sum ^= term),
        SyndromeKernel::Field | SyndromeKernel::Ring => {
            run_in_ring(&part, Sum { sum, term, scratch })
        }
        _ if modulus.is_power_of_two() => {
            pairs.for_each(|(sum, &term)| *sum = sum.wrapping_add(term))
        }
        _ => pairs
            .take(part.plan.rows)
            .for_each(|(sum, &term)| *sum = modulus.add((*sum).into(), term.into()) as u8),
    }
}

struct OneSymbol<'a> {
    position: usize,
    symbol: &'a [u8],
    record: &'a mut [u8],
    scratch: Scratch<'a>,
}

impl RingKernel for OneSymbol<'_> {
    type Output = ();

    fn run<A: Arithmetic>(mut self, code: RingCode<'_, A>) {
        let syndromes = self.scratch.take(code.part.plan.checks);
        syndromes.fill(code.ring.zero());
        let weighted = code.ring.mul(code.symbol(self.symbol, 0), code.multiplier(self.position));
        add_column(&code.ring, weighted, code.locator(self.position), syndromes);
        code.store_syndromes(syndromes, self.record);
    }
}

struct Sum<'a> {
    sum: &'a mut [u8],
    term: &'a [u8],
    scratch: Scratch<'a>,
}

impl RingKernel for Sum<'_> {
    type Output = ();

    fn run<A: Arithmetic>(mut self, code: RingCode<'_, A>) {
        let sums = self.scratch.take(code.part.plan.checks);
        let terms = self.scratch.take(code.part.plan.checks);
        code.load_syndromes(self.sum, sums);
        code.load_syndromes(self.term, terms);
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum = code.ring.add(*sum, *term));
        code.store_syndromes(sums, self.sum);
    }
}
