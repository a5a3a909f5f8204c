//! Decoding a batch in place, with its dirty words gathered into groups.

use super::{Engine, Group, InputError, Outcome, Slots, Tally, validate};
use crate::stages::erasures::{Always, Chosen, Erasures};
use crate::stages::errata::{Errata, SlotErrata};
use crate::stages::scratch::{Scratch, room};
use crate::stages::{MAX_SLOTS, Ones, first_bits};

/// Is told the index and the errata of each word that is corrected.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(usize, SlotErrata<'_>);

/// Words are validated and then read again, so a run of them should stay in the first-level cache.
pub(super) const RUN_BYTES: usize = 16 << 10;

/// Words back to back, with an outcome for each.
pub(crate) struct Batch<'a> {
    pub words: &'a mut [u8],
    pub erasures: Option<&'a dyn Erasures>,
    pub outcomes: &'a mut [Outcome],
    pub observer: Option<Observer<'a>>,
}

impl Engine<'_> {
    /// The scratch space of [`decode_batch`](Self::decode_batch).
    pub fn batch_bytes(&self, slots: usize) -> usize {
        let errata = Errata::scratch_bytes(self.code.plan, slots, self.capacity());
        room(self.syndrome_bytes(slots), 1) + errata + self.stage_bytes(slots)
    }

    /// Corrects a batch, in groups of up to `slots` words. If a word does not fit the code, those
    /// before it are decoded and the rest are left alone.
    pub fn decode_batch(
        &self,
        batch: Batch<'_>,
        slots: usize,
        mut scratch: Scratch<'_>,
    ) -> Result<Tally, InputError> {
        let total = batch.outcomes.len();
        let word_bytes = self.code.plan.word_bytes();
        let mut tally = Tally::default();
        if let (Some(list), None, None) = (self.error_list(), batch.erasures, &batch.observer) {
            // The loop below takes what this leaves: a few words, or those from a bad symbol on.
            tally = list.decode_batch(self.settings.cpu, batch.words, batch.outcomes);
        }
        let mut gathering = Gathering {
            engine: *self,
            batch,
            syndromes: scratch.take(self.syndrome_bytes(slots)),
            errata: Errata::new(self.code, slots, self.capacity(), &mut scratch),
            scratch,
            members: [0; MAX_SLOTS],
            filled: 0,
            erased: 0,
            tally,
        };
        let longest_run = (RUN_BYTES / word_bytes).max(1);
        let mut next = tally.words() as usize;
        while next < total {
            let count = (total - next).min(slots - gathering.filled).min(longest_run);
            if let Err(error) = gathering.validate(next, count) {
                gathering.screen(next, error.word().unwrap_or(next) - next);
                gathering.solve();
                return Err(error);
            }
            gathering.screen(next, count);
            next += count;
            // Short runs cost more than a group that is not quite full.
            if 4 * (slots - gathering.filled) < slots.min(4 * longest_run) || next == total {
                gathering.solve();
            }
        }
        Ok(gathering.tally)
    }
}

/// A batch on its way, and the group of its dirty words that wait to be solved.
struct Gathering<'a, 'b> {
    engine: Engine<'a>,
    batch: Batch<'b>,
    syndromes: &'a mut [u8],
    errata: Errata<'a>,
    scratch: Scratch<'a>,
    /// The index in the batch of each slot's word.
    members: [usize; MAX_SLOTS],
    filled: usize,
    /// The slots that have erasures.
    erased: u64,
    tally: Tally,
}

impl Gathering<'_, '_> {
    /// Finds the first fault in a run of words.
    fn validate(&self, first: usize, count: usize) -> Result<(), InputError> {
        let Engine { code, settings } = self.engine;
        let words =
            &self.batch.words[first * code.plan.word_bytes()..][..count * code.plan.word_bytes()];
        let lists = self
            .batch
            .erasures
            .into_iter()
            .flat_map(|lists| (first..first + count).map(|word| lists.of(word)));
        validate::words(code, settings.cpu, words, lists, first)
    }

    /// Computes the syndromes of a run of words, and gives a slot to each that needs solving.
    fn screen(&mut self, first: usize, count: usize) {
        let code = self.engine.code;
        let start = self.filled;
        let slots = self.errata.slots();
        let words = &self.batch.words[first * code.plan.word_bytes()..];
        let into = Slots { bytes: self.syndromes, count: slots };
        let mut dirty = self.engine.syndromes(words, count, into, start, self.scratch.lend());
        let outcomes = &mut self.batch.outcomes[first..][..count];
        let mut hopeless = 0;
        let mut erased = 0;
        outcomes.fill(Outcome::Clean);
        if let Some(erasures) = self.batch.erasures {
            for (index, outcome) in outcomes.iter_mut().enumerate() {
                let erasures = erasures.of(first + index).len();
                erased |= u64::from(erasures != 0) << index;
                if erasures > code.plan.checks {
                    *outcome = Outcome::Failed;
                    dirty = dirty & !(1 << index);
                    hopeless = hopeless + 1;
                }
            }
        }
        self.tally.failed += hopeless;
        self.tally.clean += count as u64 - hopeless - u64::from(dirty.count_ones());

        if dirty == first_bits(count) && count != 0 {
            (first..)
                .zip(&mut self.members[start..][..count])
                .for_each(|(index, member)| *member = index);
            self.filled = start + count;
            self.erased = self.erased | erased << start;
            return;
        }
        for index in Ones(dirty) {
            for part in code.parts() {
                let from = part.plan.syndromes_of(start + index, slots);
                let to = part.plan.syndromes_of(self.filled, slots);
                self.syndromes.copy_within(from..from + part.plan.syndrome_bytes, to);
            }
            self.members[self.filled] = first + index;
            self.erased |= (erased >> index & 1) << self.filled;
            self.filled += 1;
        }
    }

    /// Solves the waiting words, and corrects those that can be.
    fn solve(&mut self) {
        let waiting = first_bits(core::mem::take(&mut self.filled));
        let members = &self.members;
        if waiting == 0 {
            return;
        }
        let erasures =
            &Chosen { lists: self.batch.erasures.unwrap_or(&Always(&[])), indices: members };
        let mut group =
            Group { live: waiting, erased: core::mem::take(&mut self.erased), erasures };
        self.engine.solve(&mut group, self.syndromes, &mut self.errata, self.scratch.lend());

        self.errata.apply(group.live, members, self.batch.words);
        let counts = &*self.errata.counts;
        let outcomes = &mut *self.batch.outcomes;
        let plain = if self.batch.observer.is_none() { group.live & !group.erased } else { 0 };
        for slot in Ones(plain) {
            outcomes[members[slot]] = Outcome::Corrected { errors: counts[slot], erasures: 0 };
        }
        for slot in Ones(group.live ^ plain) {
            let errata = self.errata.of(slot, group.erasures_of(slot).len());
            let index = members[slot];
            self.batch.outcomes[index] = Outcome::Corrected {
                errors: errata.errors() as u16,
                erasures: errata.changed_erasures() as u16,
            };
            if let Some(observe) = &mut self.batch.observer {
                observe(index, errata);
            }
        }
        for slot in Ones(waiting & !group.live) {
            self.batch.outcomes[members[slot]] = Outcome::Failed;
        }
        self.tally.corrected += u64::from(group.live.count_ones());
        self.tally.failed += u64::from((waiting & !group.live).count_ones());
    }
}
