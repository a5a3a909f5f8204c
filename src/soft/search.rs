//! Running the trials of a batch.
//!
//! Words that are no codewords gather into a group, of which each is a *member*. Their trials wait in
//! one queue, which is solved whenever it is full, so a word with few trials shares the vectors with
//! its neighbours. A member's trials are judged in order, and a trial is left out only where it cannot
//! improve on those before it. That makes the answer independent of the grouping.

use super::candidates::{Candidates, subtract};
use super::reliabilities::Reliabilities;
use super::reliabilities::SoftWord;
use super::strategy::Strategy;
use crate::api::Report;
use crate::engine::bits::{MAX_SLOTS, Ones, first_bits};
use crate::engine::code::Source;
use crate::engine::decoders::engine::Engine;
use crate::engine::decoders::records::Change;
use crate::engine::memory::{ALIGN, Scratch, room};

use crate::engine::word::outcome::{Outcome, Tally};

/// Words back to back, with all that belongs to them. Everything has been checked.
pub(crate) struct SoftBatch<'a> {
    pub words: &'a mut [u8],
    pub reliabilities: Reliabilities<'a, u8>,
    pub outcomes: &'a mut [Outcome],
    pub corrected: &'a mut dyn FnMut(usize, Report<'_>),
}

impl SoftBatch<'_> {
    fn word(&self, engine: &Engine<'_, impl Source>, index: usize) -> SoftWord<'_> {
        let plan = engine.code().plan;
        SoftWord {
            symbols: &self.words[index * plan.word_bytes()..][..plan.word_bytes()],
            first: index * plan.length,
            size: plan.symbols.size(),
            batch: self.reliabilities,
        }
    }
}

/// The sizes of a search.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    strategy: Strategy,
    /// The most words in a group.
    members: usize,
    /// The most trials in the queue.
    slots: usize,
    /// The positions that Chase decoding varies.
    varied: usize,
    /// The number of a word's weakest positions that are needed.
    ranked: usize,
}

impl Shape {
    pub fn new(engine: &Engine<'_, impl Source>, strategy: Strategy, members: usize) -> Self {
        let plan = engine.code().plan;
        let (varied, trials) = match strategy {
            Strategy::Gmd => (0, plan.checks.div_ceil(2)),
            Strategy::Chase { positions } => (positions, (1 << positions) - 1),
        };
        let slots = (members * trials).clamp(1, engine.sizes().batch_slots());
        Self {
            strategy,
            members,
            slots,
            varied,
            ranked: varied.max(plan.checks + 1).min(plan.length),
        }
    }

    pub fn scratch_bytes(&self, engine: &Engine<'_, impl Source>) -> usize {
        let plan = engine.code().plan;
        let records = |count| Records::scratch_bytes(engine, count);
        let kept = records(self.members) + records(self.slots) + 2 * records(self.varied + 1);
        let ranking = room(self.members * self.ranked, size_of::<usize>()) + room(plan.length, 8);
        let candidates =
            Candidates::scratch_bytes(plan, self.members, plan.most_errata + self.varied);
        kept + ranking + candidates + room(plan.symbols.size(), 1) + engine.trial_bytes(self.slots)
    }
}

/// Corrects a batch.
pub(crate) fn run(
    engine: &Engine<'_, impl Source>,
    shape: Shape,
    batch: SoftBatch<'_>,
    mut scratch: Scratch<'_>,
) -> Tally {
    let code = engine.code();
    let count = batch.outcomes.len();
    let capacity = code.plan.most_errata + shape.varied;
    let mut search = Search {
        engine,
        shape,
        batch,
        members: [0; MAX_SLOTS],
        filled: 0,
        open: 0,
        received: Records::new(engine, shape.members, &mut scratch),
        weakest: scratch.take(shape.members * shape.ranked),
        candidates: Candidates::new(code, shape.members, capacity, &mut scratch),
        trials: [Trial::default(); MAX_SLOTS],
        waiting: 0,
        queue: Records::new(engine, shape.slots, &mut scratch),
        swaps: Records::new(engine, shape.varied + 1, &mut scratch),
        sums: Records::new(engine, shape.varied + 1, &mut scratch),
        keys: scratch.take(code.plan.length),
        change: scratch.take(code.plan.symbols.size()),
        scratch,
        tally: Tally::default(),
    };
    for index in 0..count {
        search.admit(index);
        if search.filled == shape.members || index + 1 == count {
            search.settle_group();
        }
    }
    search.tally
}

/// The syndromes of some words, back to back.
struct Records<'a> {
    bytes: &'a mut [u8],
    size: usize,
}

impl<'a> Records<'a> {
    fn scratch_bytes(engine: &Engine<'_, impl Source>, count: usize) -> usize {
        // Vectors may reach a little past the last record.
        room(count * engine.code().plan.syndrome_bytes + ALIGN, 1)
    }

    fn new(engine: &Engine<'_, impl Source>, count: usize, scratch: &mut Scratch<'a>) -> Self {
        let bytes = scratch.take(Self::scratch_bytes(engine, count));
        Self { bytes, size: engine.code().plan.syndrome_bytes }
    }

    fn get(&self, index: usize) -> &[u8] {
        &self.bytes[index * self.size..][..self.size]
    }

    fn get_mut(&mut self, index: usize) -> &mut [u8] {
        &mut self.bytes[index * self.size..][..self.size]
    }

    /// Clears a record, and returns it with all that follows it.
    fn cleared(&mut self, index: usize) -> &mut [u8] {
        self.get_mut(index).fill(0);
        &mut self.bytes[index * self.size..]
    }
}

/// A variant of a member, in terms of its weakest positions.
#[derive(Clone, Copy, Default)]
struct Trial {
    member: u8,
    /// So many of them are erased.
    erased: u16,
    /// This set of them takes the second choice.
    swapped: u16,
}

/// The trials in the queue, and the positions that they refer to.
struct Queued<'a> {
    trials: &'a [Trial],
    weakest: &'a [usize],
    ranked: usize,
}

impl Queued<'_> {
    fn weakest(&self, slot: usize) -> &[usize] {
        &self.weakest[usize::from(self.trials[slot].member) * self.ranked..][..self.ranked]
    }

    fn erasures(&self, slot: usize) -> &[usize] {
        &self.weakest(slot)[..self.trials[slot].erased.into()]
    }
}

struct Search<'a, 'b, C: 'static> {
    engine: &'a Engine<'a, C>,
    shape: Shape,
    batch: SoftBatch<'b>,

    /// The index in the batch of each of the `filled` members.
    members: [usize; MAX_SLOTS],
    filled: usize,
    /// The members whose best codeword may yet be beaten.
    open: u64,
    received: Records<'a>,
    weakest: &'a mut [usize],
    candidates: Candidates<'a>,

    trials: [Trial; MAX_SLOTS],
    waiting: usize,
    queue: Records<'a>,

    /// What the second choice at each varied position adds to the syndromes of the member in hand.
    swaps: Records<'a>,
    /// Record i belongs to its latest trial with i swaps.
    sums: Records<'a>,

    keys: &'a mut [u64],
    change: &'a mut [u8],
    scratch: Scratch<'a>,
    tally: Tally,
}

impl<C: Source> Search<'_, '_, C> {
    /// Makes a word a member, unless it is a codeword: that costs nothing, and cannot be beaten.
    fn admit(&mut self, index: usize) {
        let word = self.batch.word(self.engine, index);
        let member = self.filled;
        if self.engine.record_word(word.symbols, self.received.cleared(member), self.scratch.lend())
        {
            let ranked = self.shape.ranked;
            word.rank(&mut self.weakest[member * ranked..][..ranked], self.keys);
            self.members[member] = index;
            self.filled = member + 1;
        } else {
            self.batch.outcomes[index] = Outcome::Clean;
            self.tally += Outcome::Clean;
        }
    }

    fn settle_group(&mut self) {
        let filled = core::mem::take(&mut self.filled);
        self.open = first_bits(filled);
        (0..filled).for_each(|member| self.queue_erasures(member, 0));
        self.solve_queue();
        for member in Ones(self.open) {
            match self.shape.strategy {
                Strategy::Gmd => self.queue_gmd(member),
                Strategy::Chase { .. } => self.queue_chase(member),
            }
        }
        self.solve_queue();

        let word_bytes = self.engine.code().plan.word_bytes();
        for (member, &index) in self.members[..filled].iter().enumerate() {
            let outcome = self.candidates.take(member).map_or(Outcome::Failed, |errata| {
                errata.apply(
                    self.engine.code(),
                    &mut self.batch.words[index * word_bytes..][..word_bytes],
                );
                (self.batch.corrected)(index, Report(errata));
                Report(errata).outcome()
            });
            self.batch.outcomes[index] = outcome;
            self.tally += outcome;
        }
    }

    /// Where r - e is odd, one more erasure is free, and finds all that e of them find.
    fn queue_gmd(&mut self, member: usize) {
        let checks = self.engine.code().plan.checks;
        for erased in (2 - checks % 2..=checks).step_by(2) {
            if self.is_open(member) {
                self.queue_erasures(member, erased.min(self.shape.ranked));
            }
        }
    }

    fn queue_erasures(&mut self, member: usize, erased: usize) {
        self.queue.get_mut(self.waiting).copy_from_slice(self.received.get(member));
        self.push(Trial { member: member as u8, erased: erased as u16, swapped: 0 });
    }

    /// Counts through the sets of swaps. Without its lowest swap a set is the latest one that has a
    /// swap fewer, so each trial takes one addition of syndromes.
    ///
    /// A set that costs as much as the best codeword is left out, and so are those that contain it.
    /// Its codeword either pays for every swap, or undoes some and is found without them.
    fn queue_chase(&mut self, member: usize) {
        let engine = self.engine;
        let first = member * self.shape.ranked;
        let mut costs = [0.0; Strategy::MAX_CHASE_POSITIONS + 1];
        self.sums.get_mut(0).copy_from_slice(self.received.get(member));
        for swapped in 1..=first_bits(self.shape.varied) as u16 {
            let lowest = swapped.trailing_zeros() as usize;
            let count = swapped.count_ones() as usize;
            let word = self.batch.word(engine, self.members[member]);
            let position = self.weakest[first + lowest];
            costs[count] = costs[count - 1] + f64::from(word.reliability(position));
            if !self.candidates.would_improve(member, costs[count]) {
                continue;
            }
            if count == 1 {
                subtract(
                    engine.code(),
                    word.alternative(position),
                    word.symbol(position),
                    self.change,
                );
                let record = self.swaps.cleared(lowest);
                engine.add_to_record(
                    record,
                    Change::Symbol(position, self.change),
                    self.scratch.lend(),
                );
            }
            let record = self.queue.get_mut(self.waiting);
            record.copy_from_slice(self.sums.get(count - 1));
            engine.add_to_record(
                record,
                Change::Record(self.swaps.get(lowest)),
                self.scratch.lend(),
            );
            self.sums.get_mut(count).copy_from_slice(record);
            self.push(Trial { member: member as u8, erased: 0, swapped });
            if !self.is_open(member) {
                return;
            }
        }
    }

    fn is_open(&self, member: usize) -> bool {
        self.open >> member & 1 == 1
    }

    /// Adds the trial whose record has just been written.
    fn push(&mut self, trial: Trial) {
        self.trials[self.waiting] = trial;
        self.waiting += 1;
        if self.waiting == self.shape.slots {
            self.solve_queue();
        }
    }

    fn solve_queue(&mut self) {
        let engine = self.engine;
        let waiting = core::mem::take(&mut self.waiting);
        if waiting == 0 {
            return;
        }
        let queued = Queued {
            trials: &self.trials[..waiting],
            weakest: self.weakest,
            ranked: self.shape.ranked,
        };
        let records = &self.queue.bytes[..waiting * self.queue.size];
        engine.solve_records(
            records,
            &|slot| queued.erasures(slot),
            self.scratch.lend(),
            |slot, errata| {
                let trial = queued.trials[slot];
                let weakest = queued.weakest(slot);
                let member = usize::from(trial.member);
                let word = self.batch.word(engine, self.members[member]);
                let swapped = Ones(trial.swapped.into()).map(|rank| weakest[rank]);
                if self.open >> member & 1 == 1
                    && self.candidates.offer(member, word, swapped, errata)
                    && self.candidates.is_proven(member, word, weakest)
                {
                    self.open &= !(1 << member);
                }
            },
        );
    }
}
