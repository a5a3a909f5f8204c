//! Taking a group of words through the layers.
//!
//! Times p^(k-1-i), a word keeps digit i of each symbol as its last. If the layers before i are right, that
//! word differs from a codeword of the free code with r_i checks only where digit i is wrong. So the ordinary
//! decoder finds those places, and only there can the nearest point change.

use super::demodulator::Demodulator;
use super::digits::Digits;
use super::error::MultistageError;
use super::layer::{Decided, Layer};
use crate::engine::bits::{MAX_SLOTS, Ones};
use crate::engine::code::Source;
use crate::engine::decoders::batch::Batch;
use crate::engine::decoders::engine::Engine;
use crate::engine::memory::{Scratch, room};
use crate::engine::word::errata::Errata;
use crate::engine::word::outcome::Outcome;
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

    /// Writes the words and the outcomes of a group.
    pub fn run<C: Source>(
        &self,
        engine: &Engine<'_, C>,
        group: Group,
        mut scratch: Scratch,
    ) -> Result<(), MultistageError> {
        let Group { samples, first, words, outcomes: verdicts } = group;
        let code = engine.code();
        let plan = code.plan;
        let size = plan.word_bytes();
        let count = verdicts.len();
        let digits = Digits::new(code, self.demodulator);
        let received: &mut [u8] = scratch.take(count * size);
        let sides = scratch.take(count * plan.length * plan.symbols.digits);
        digits.decide(engine.cpu, samples, first, received, sides)?;
        words.copy_from_slice(received);
        let decided = Decided { received, sides };
        let scaled: &mut [u8] = scratch.take(count * size);
        verdicts.fill(Outcome::Clean);
        let changes = &mut [0; MAX_SLOTS];

        engine.each_stage(|layer, stage| {
            let layer = Layer { digits, spacing: digits.prime.pow(layer as u32) };
            layer.scale(engine.cpu, words, scaled);
            // The word 0 is clean, so one that has failed costs nothing more.
            let pairs = scaled.chunks_exact_mut(size).zip(&*verdicts);
            pairs.filter(|(_, own)| **own == Outcome::Failed).for_each(|(word, _)| word.fill(0));
            let outcomes = &mut [Outcome::Clean; MAX_SLOTS][..count];
            let mut scratch = scratch.lend();
            if let Some(strategy) = self.strategy {
                let values = scratch.take(count * plan.length);
                let alternatives = scratch.take(count * size);
                layer.assess(engine.cpu, (samples, first), words, scaled, values, alternatives);
                let batch = SoftBatch {
                    words: scaled,
                    reliabilities: Reliabilities::new(values).with_alternatives(alternatives),
                    outcomes,
                    corrected: &mut |word, report| {
                        changes[word] += layer.decide_again(&decided, words, word, report.0)
                    },
                };
                search::run(stage, Shape::new(stage, strategy, self.members), batch, scratch);
            } else {
                let mut correct = |solved,
                                   members: &[usize],
                                   errata: &Errata,
                                   _: &mut [Outcome]| {
                    for slot in Ones(solved) {
                        changes[members[slot]] +=
                            layer.decide_again(&decided, words, members[slot], errata.of(slot, 0));
                    }
                };
                let batch = Batch {
                    words: scaled,
                    erasures: None,
                    outcomes,
                    observer: None,
                    corrector: Some(&mut correct),
                    slots: self.slots,
                };
                let decoded = stage.decode_batch(batch, scratch);
                debug_assert!(decoded.is_ok(), "scaled symbols are in the alphabet");
            }
            let pairs = verdicts.iter_mut().zip(outcomes);
            pairs.filter(|(_, own)| **own == Outcome::Failed).for_each(|(all, own)| *all = *own);
        });

        let pairs = words.chunks_exact_mut(size).zip(received.chunks_exact(size));
        for (((word, received), outcome), &errors) in pairs.zip(verdicts).zip(&*changes) {
            if *outcome == Outcome::Failed {
                word.copy_from_slice(received);
            } else if errors != 0 {
                *outcome = Outcome::Corrected { errors, erasures: 0 };
            }
        }
        Ok(())
    }
}
