//! Decoding packed words of a cyclic code as they lie, from their remainders modulo its generator.

use super::engine::Engine;
use super::sizes::FEWEST_IN_LANES;
use crate::engine::bits::first_bits;
use crate::engine::code::Source;
use crate::engine::memory::Scratch;
use crate::engine::scalar::division::{Received, Remainder};
use crate::engine::steps::layers::{ManyWords, OneWord};
use crate::engine::syndromes::carryless;
use crate::engine::word::errata::{Erased, Errata, SlotErrata};
use crate::simd::{Carryless, Cpu, inlined};

/// A batch of packed words, of which the caller keeps track.
pub(crate) trait Dividends {
    /// Goes on to the next word that is no codeword, gives it a slot, and returns its remainder.
    fn next_dirty(&mut self, slot: usize) -> Option<Remainder>;

    /// Takes the corrections of a slot's word, or `None` if it has failed.
    fn settle(&mut self, slot: usize, errata: Option<SlotErrata<'_>>);
}

impl<C: Source> Engine<'_, C> {
    /// The instruction, if the code is long enough for it and the backend has it.
    #[inline(always)]
    fn carryless(&self) -> Option<Carryless> {
        let part = &self.first.part();
        self.cpu
            .filter(|_| planned!(C, part => carryless::applies(part)))
            .and_then(Carryless::detect)
    }

    /// Whether so many words, packed with this many bits to a symbol, are best divided as they lie.
    /// Unpacking them for the vectors pays only in a batch of a code that is short or not binary.
    #[inline(always)]
    pub fn divides_packed(&self, words: usize, bits: usize) -> bool {
        let part = &self.first.part();
        planned!(C, part => part.plan.divides() && !part.plan.graded)
            && part.plan.generator().lane_bits == bits
            && self.settings.method.is_layered()
            && (self.cpu.is_none() || words < FEWEST_IN_LANES || self.carryless().is_some())
    }

    /// Divides such a word.
    #[inline(always)]
    pub fn remainder(&self, word: &Received) -> Remainder {
        let part = &self.first.part();
        match self.carryless() {
            Some(carryless) if planned!(C, part => carryless::applies(part)) => {
                carryless::remainder(carryless, part, word)
            }
            _ => word.remainder(part),
        }
    }

    /// Finds the errata of a word that has this remainder, and returns whether it succeeds.
    pub fn solve_remainder(
        &self,
        of: &Remainder,
        errata: &mut Errata,
        mut scratch: Scratch,
    ) -> bool {
        let syndromes = scratch.take(self.sizes().syndrome_bytes(1));
        self.expand(of, syndromes);
        self.solve_word(OneWord { slot: 0, erasures: &[], syndromes, errata, scratch })
    }

    /// Solves the dirty words of a batch, in groups of up to `slots`.
    pub fn solve_remainders(&self, words: &mut dyn Dividends, slots: usize, mut scratch: Scratch) {
        let plan = self.code().plan;
        let syndromes: &mut [u8] = scratch.take(self.sizes().syndrome_bytes(slots));
        let errata = &mut Errata::new(plan, slots, self.sizes().capacity(), &mut scratch);
        let mut filled = slots;
        while filled == slots {
            filled = 0;
            while filled < slots
                && let Some(remainder) = words.next_dirty(filled)
            {
                self.expand(&remainder, &mut syndromes[filled * plan.syndrome_bytes..]);
                filled += 1;
            }
            let group =
                ManyWords { slots: first_bits(filled), syndromes, errata, scratch: scratch.lend() };
            let solved = self.solve_group(group, Erased::NONE);
            (0..filled).for_each(|slot| {
                words.settle(slot, (solved >> slot & 1 == 1).then(|| errata.of(slot, 0)))
            });
        }
    }

    #[inline(always)]
    fn expand(&self, remainder: &Remainder, syndromes: &mut [u8]) {
        Cpu::vectorise(self.cpu, inlined!(|| remainder.syndromes(&self.first.part(), syndromes)));
    }
}
