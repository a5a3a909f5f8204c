//! Decoding a batch in place, with its dirty words gathered into groups.

use super::engine::{Engine, Slots};
use super::lookup::ErrorList;
use crate::engine::bits::{MAX_SLOTS, Ones, first_bits};
use crate::engine::code::Source;
use crate::engine::memory::Scratch;
use crate::engine::steps::layers::ManyWords;

use crate::engine::word::errata::{Erased, Erasures, Errata, SlotErrata};
use crate::engine::word::error::InputError;
use crate::engine::word::markers::without_markers;
use crate::engine::word::outcome::{Outcome, Tally};
use crate::engine::word::validate;

/// Is told the index and the errata of each word that is corrected.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(usize, SlotErrata<'_>);

/// Takes over the correction of a group's words, given the slots that are solved, the index of each
/// slot's word and the errata. It may change their outcomes. The words have no erasures.
pub(crate) type Corrector<'a> = &'a mut dyn FnMut(u64, &[usize], &Errata<'_>, &mut [Outcome]);

/// Words back to back, with an outcome for each.
pub(crate) struct Batch<'a> {
    pub words: &'a mut [u8],
    pub erasures: Option<Erasures<'a>>,
    pub outcomes: &'a mut [Outcome],
    pub observer: Option<Observer<'a>>,
    pub corrector: Option<Corrector<'a>>,
    /// The most words in a group.
    pub slots: usize,
}

impl<C: Source> Engine<'_, C> {
    /// The list of all correctable errors, if the code has one and the settings allow it.
    #[inline(always)]
    pub fn error_list(&self) -> Option<ErrorList<'_>> {
        let part = &self.first.part();
        if planned!(C, part => part.code.plan.lookup.is_some()) {
            ErrorList::new(part.code, &self.settings)
        } else {
            None
        }
    }

    /// Corrects a batch. If a word does not fit the code, those
    /// before it are decoded and the rest are left alone.
    pub fn decode_batch(&self, batch: Batch, mut scratch: Scratch) -> Result<Tally, InputError> {
        let total = batch.outcomes.len();
        let slots = batch.slots;
        let plan = self.code().plan;
        let mut tally = Tally::default();
        if batch.erasures.is_none()
            && batch.observer.is_none()
            && batch.corrector.is_none()
            && let Some(list) = self.error_list()
        {
            // The loop below takes what this leaves: a few words, or those from a bad symbol on.
            tally = list.decode_batch(self.cpu, batch.words, batch.outcomes);
        }
        let syndromes = scratch.take(self.sizes().syndrome_bytes(slots));
        let errata = Errata::new(plan, slots, self.sizes().capacity(), &mut scratch);
        let members = [0; MAX_SLOTS];
        let mut group = Group {
            engine: self,
            batch,
            syndromes,
            errata,
            scratch,
            members,
            filled: 0,
            erased: 0,
            marked: 0,
            only_marked: 0,
            tally,
        };
        let longest_run = self.sizes().longest_run();
        let mut next = tally.words() as usize;
        while next < total {
            let count = (total - next).min(slots - group.filled).min(longest_run);
            let (has_markers, checked) = group.validate(next, count);
            let end = checked.err().and_then(|error| error.word()).unwrap_or(next + count);
            if has_markers {
                (next..end).for_each(|word| group.screen_marked(word));
            } else {
                group.screen(next, end - next);
            }
            next += count;
            // Short runs cost more than a group that is not quite full.
            if 4 * (slots - group.filled) < slots.min(4 * longest_run)
                || next == total
                || checked.is_err()
            {
                group.solve();
            }
            checked?;
        }
        Ok(group.tally)
    }
}

/// A batch on its way, and those of its dirty words that wait to be solved.
struct Group<'a, 'b, C: 'static> {
    engine: &'a Engine<'a, C>,
    batch: Batch<'b>,
    syndromes: &'a mut [u8],
    errata: Errata<'a>,
    scratch: Scratch<'a>,
    /// The index in the batch of each slot's word.
    members: [usize; MAX_SLOTS],
    filled: usize,
    /// The slots that have erasures.
    erased: u64,
    /// Those of them that have [markers](crate::engine::word::markers), and those of these that are
    /// codewords with 0 in their place.
    marked: u64,
    only_marked: u64,
    tally: Tally,
}

impl<C: Source> Group<'_, '_, C> {
    /// Finds whether a run of words has markers, and its first fault.
    fn validate(&self, first: usize, count: usize) -> (bool, Result<(), InputError>) {
        let size = self.engine.code().plan.word_bytes();
        let words = &self.batch.words[first * size..][..count * size];
        let lists = self.batch.erasures.iter().flat_map(|all| (first..first + count).map(all));
        let (marked, checked) =
            validate::words(self.engine.first.source, self.engine.cpu, words, lists);
        (marked, checked.map_err(|error| error.after(first)))
    }

    /// Computes the syndromes of a run of words, and gives a slot to each that needs solving.
    fn screen(&mut self, first: usize, count: usize) {
        let code = self.engine.code();
        let start = self.filled;
        let slots = self.errata.slots();
        let words = &self.batch.words[first * code.plan.word_bytes()..];
        let scratch = self.scratch.lend();
        let into = Slots { bytes: self.syndromes, count: slots, first: start, scratch };
        let mut dirty = self.engine.syndromes(words, count, into);
        let outcomes = &mut self.batch.outcomes[first..][..count];
        let mut hopeless = 0;
        let mut erased = 0;
        outcomes.fill(Outcome::Clean);
        if let Some(erasures) = self.batch.erasures {
            for (index, outcome) in outcomes.iter_mut().enumerate() {
                let erasures = erasures(first + index).len();
                erased |= u64::from(erasures != 0) << index;
                if erasures > code.plan.checks {
                    *outcome = Outcome::Failed;
                    dirty &= !(1 << index);
                    hopeless += 1;
                }
            }
        }
        self.tally.failed += hopeless;
        self.tally.clean += count as u64 - hopeless - u64::from(dirty.count_ones());

        if dirty == first_bits(count) && count != 0 {
            (0..count).for_each(|index| self.members[start + index] = first + index);
            self.filled += count;
            self.erased |= erased << start;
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

    /// The same for one word, which may have markers.
    #[cold]
    fn screen_marked(&mut self, index: usize) {
        let engine = self.engine;
        let size = engine.code().plan.word_bytes();
        let word = &mut self.batch.words[index * size..][..size];
        let erasures = self.batch.erasures.map_or(&[][..], |all| all(index));
        match engine.check_word(word, erasures) {
            Ok(false) => self.screen(index, 1),
            Ok(true) => {
                let slot = self.filled;
                let scratch = self.scratch.lend();
                let into = Slots {
                    bytes: self.syndromes,
                    count: self.errata.slots(),
                    first: slot,
                    scratch,
                };
                // The lists of errata are not in use until the group is solved.
                let dirty =
                    without_markers(engine.code(), word, erasures, self.errata.values, |word| {
                        engine.syndromes(word, 1, into)
                    });
                self.members[slot] = index;
                self.erased |= 1 << slot;
                self.marked |= 1 << slot;
                self.only_marked |= (dirty ^ 1) << slot;
                self.filled += 1;
            }
            Err(_) => {
                self.batch.outcomes[index] = Outcome::Failed;
                self.tally.failed += 1;
            }
        }
    }

    /// Solves the waiting words, and corrects those that can be.
    fn solve(&mut self) {
        let Self { engine, batch, syndromes, errata, members, .. } = self;
        let slots = first_bits(core::mem::take(&mut self.filled));
        let erased = core::mem::take(&mut self.erased);
        let erasures = &|slot: usize| batch.erasures.map_or(&[][..], |all| all(members[slot]));
        let marked = core::mem::take(&mut self.marked);
        let only_marked = core::mem::take(&mut self.only_marked);
        let words = ManyWords {
            slots: slots ^ only_marked,
            syndromes,
            errata,
            scratch: self.scratch.lend(),
        };
        let solved =
            engine.solve_group(words, Erased { slots: erased, lists: erasures }) | only_marked;

        if batch.corrector.is_none() {
            errata.apply(engine.code(), solved & !marked, members, batch.words);
        }
        Ones(only_marked).for_each(|slot| errata.start(slot, erasures(slot)));
        for slot in Ones(solved & marked) {
            let start = members[slot] * engine.code().plan.word_bytes();
            errata.apply_to_marked(engine.code(), slot, &mut batch.words[start..]);
        }
        let counts = &*errata.counts;
        let outcomes = &mut *batch.outcomes;
        let plain = if batch.observer.is_none() { solved & !erased } else { 0 };
        for slot in Ones(plain) {
            outcomes[members[slot]] = Outcome::Corrected { errors: counts[slot], erasures: 0 };
        }
        for slot in Ones(solved ^ plain) {
            let own = errata.of(slot, erasures(slot).len());
            outcomes[members[slot]] = own.outcome();
            if let Some(observe) = &mut batch.observer {
                observe(members[slot], own);
            }
        }
        if let Some(correct) = &mut batch.corrector {
            correct(solved, members, errata, outcomes);
        }
        Ones(slots ^ solved).for_each(|slot| outcomes[members[slot]] = Outcome::Failed);
        self.tally.corrected += u64::from(solved.count_ones());
        self.tally.failed += u64::from((slots ^ solved).count_ones());
    }
}
