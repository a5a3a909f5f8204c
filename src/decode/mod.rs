//! The decoders, over borrowed tables and scratch space.
//!
//! ```text
//! words ─ validate ─ syndromes ─┬─ clean
//!                               └─ group of dirty words ─ solve each component ─ radius ─ apply
//! ```
//!
//! Every method ends in the same lists of errata and the same test of the radius. It reports an
//! error pattern only if that explains all r syndromes and lies in the alphabet, and within the
//! radius there is at most one such pattern. That is why they all give one answer.

mod algebraic;
mod batch;
pub(crate) mod encode;
mod error;
mod inspect;
mod layered;
mod outcome;
#[allow(dead_code)]
pub(crate) mod trials;
pub(crate) mod validate;

pub(crate) use batch::{Batch, Observer};
pub use error::{DecodeError, InputError};
pub(crate) use inspect::SyndromeVisitor;
pub use outcome::{Outcome, Tally};

use crate::code::CodeTables;
use crate::code::lee::LeeMethod;
use crate::code::plan::{ALIGN, SyndromeKernel};
use crate::ring::MAX_DIGITS;
use crate::simd::Cpu;
use crate::stages::erasures::Erasures;
use crate::stages::errata::{Errata, SlotErrata};
use crate::stages::scratch::Scratch;
use crate::stages::syndromes::{self, Run};
use crate::stages::{MAX_SLOTS, Ones};

/// How the errors in one component are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// The layered method, or a shortcut that gives its answers.
    Fastest,
    Layered,
    BerlekampMassey,
    Transform,
}

/// Which error patterns are accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// v errors and e erasures with 2 v + e <= r.
    Hamming,
    /// Lee weight within the code's Lee radius.
    Lee,
    /// 2 v + e <= r in each layer of each component.
    EachLayer,
}

/// All that can be chosen about a decoder.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub cpu: Cpu,
    pub method: Method,
    pub reach: Reach,
    /// A further limit on the number of errors, or on their Lee weight.
    pub max_errors: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            cpu: Cpu::best(),
            method: Method::Fastest,
            reach: Reach::Hamming,
            max_errors: usize::MAX,
        }
    }
}

impl Settings {
    pub fn for_each_layer(self) -> Self {
        Self { method: Method::Layered, reach: Reach::EachLayer, ..self }
    }
}

/// A code and the settings to decode it with.
#[derive(Clone, Copy)]
pub(crate) struct Engine<'a> {
    pub code: CodeTables<'a>,
    pub settings: &'a Settings,
}

/// Words that are solved together. A set of their slots is a `u64`.
pub(crate) struct Group<'a> {
    /// The slots that have not failed.
    pub live: u64,
    /// The slots that have erasures.
    pub erased: u64,
    /// The erasures of those slots: distinct, and no more than the checks.
    pub erasures: &'a dyn Erasures,
}

impl Group<'_> {
    #[inline(always)]
    fn erasures_of(&self, slot: usize) -> &[usize] {
        if self.erased >> slot & 1 == 1 { self.erasures.of(slot) } else { &[] }
    }
}

/// The syndromes and errata of a group should stay within the first-level cache.
const GROUP_BUDGET: usize = 48 << 10;

impl Engine<'_> {
    /// The number of words to solve together in a batch.
    pub fn batch_slots(&self) -> usize {
        let plan = self.code.plan;
        let per_slot = plan.syndrome_bytes + self.capacity() * (10 + plan.symbols.size());
        let on_vectors = self.code.parts().all(|part| self.is_vectorised(part.plan.kernel));
        if on_vectors { (GROUP_BUDGET / per_slot).clamp(1, MAX_SLOTS) } else { 1 }
    }

    /// The most entries that a word's errata can need.
    pub fn capacity(&self) -> usize {
        let plan = self.code.plan;
        if self.settings.reach != Reach::EachLayer {
            return plan.checks;
        }
        let each = self.code.parts().map(|part| part.local.depth() * part.plan.checks);
        each.sum::<usize>().min(plan.length).min(u16::MAX.into())
    }

    /// The scratch space that [`syndromes`](Self::syndromes) and [`solve`](Self::solve) need.
    pub fn stage_bytes(&self, slots: usize) -> usize {
        let each = self.code.parts().map(|part| {
            let algebraic = algebraic::scratch_bytes(&part, self.settings);
            let solving = match self.is_vectorised(part.plan.kernel) {
                true if self.settings.reach == Reach::Lee => {
                    algebraic.max(layered::scratch_bytes(&part, slots))
                }
                true => layered::scratch_bytes(&part, slots),
                false => algebraic,
            };
            solving.max(syndromes::scratch_bytes(self.code.plan, part.plan))
        });
        each.max().unwrap_or(0)
    }

    /// The bytes that hold the syndromes of this many slots: all those of the first component, then
    /// of the second, and so on.
    pub fn syndrome_bytes(&self, slots: usize) -> usize {
        // Vector loads may read a little past the last slot.
        slots * self.code.plan.syndrome_bytes + ALIGN
    }

    /// Computes the syndromes of some words into the slots from `first` on, and returns the set of
    /// those words that are no codewords.
    #[inline(always)]
    pub fn syndromes(
        &self,
        words: &[u8],
        count: usize,
        into: Slots<'_>,
        first: usize,
        mut scratch: Scratch<'_>,
    ) -> u64 {
        let mut dirty = 0;
        for part in self.code.parts() {
            let syndromes = &mut into.bytes[part.plan.syndromes_of(first, into.count)..];
            dirty |= syndromes::compute(
                self.settings.cpu,
                Run { part, words, count, syndromes, scratch: scratch.lend() },
            );
        }
        dirty
    }

    /// Finds the errata of a group, using up its syndromes, and leaves live the slots that succeed.
    pub fn solve(
        &self,
        group: &mut Group<'_>,
        syndromes: &mut [u8],
        errata: &mut Errata<'_>,
        mut scratch: Scratch<'_>,
    ) {
        errata.counts.fill(0);
        for slot in Ones(group.live & group.erased) {
            errata.start(slot, group.erasures_of(slot));
        }
        for part in self.code.parts() {
            let syndromes = &mut syndromes[part.plan.syndromes_of(0, errata.slots())..];
            let by_lee = if self.has_lee_decoder() { group.live & !group.erased } else { 0 };
            let in_ring = if self.is_vectorised(part.plan.kernel) { by_lee } else { group.live };
            let mut rest = Group { live: group.live & !in_ring, ..*group };
            if rest.live != 0 {
                layered::solve(
                    part,
                    self.settings.cpu,
                    &mut rest,
                    syndromes,
                    errata,
                    scratch.lend(),
                );
            }
            for slot in Ones(in_ring) {
                let word = algebraic::Word {
                    settings: self.settings,
                    by_lee: by_lee >> slot & 1 == 1,
                    slot,
                    erasures: group.erasures_of(slot),
                    syndromes: &syndromes[slot * part.plan.syndrome_bytes..],
                    errata,
                    scratch: scratch.lend(),
                };
                rest.live |= u64::from(algebraic::solve(part, word)) << slot;
            }
            group.live = rest.live;
        }
        for slot in Ones(group.live) {
            let accepted = self.accepts(&errata.of(slot, group.erasures_of(slot).len()));
            group.live &= !(u64::from(!accepted) << slot);
        }
    }

    fn is_vectorised(&self, kernel: SyndromeKernel) -> bool {
        matches!(self.settings.method, Method::Fastest | Method::Layered)
            && kernel != SyndromeKernel::Ring
    }

    fn has_lee_decoder(&self) -> bool {
        self.settings.reach == Reach::Lee && self.code.plan.lee != LeeMethod::Hamming
    }

    /// The test of the radius.
    #[inline(always)]
    fn accepts(&self, errata: &SlotErrata<'_>) -> bool {
        let (plan, cap) = (self.code.plan, self.settings.max_errors);
        let radius = (plan.checks - errata.erased) / 2;
        match self.settings.reach {
            Reach::Hamming => errata.errors() <= radius.min(cap),
            Reach::EachLayer => errata.errors() <= cap,
            Reach::Lee => {
                let radius = if errata.erased == 0 { plan.lee.radius(plan.checks) } else { radius };
                lee_weight(errata) <= radius.min(cap) as u128
            }
        }
    }
}

/// Room for the syndromes of some slots.
pub(crate) struct Slots<'a> {
    pub bytes: &'a mut [u8],
    pub count: usize,
}

/// The Lee weight of the errors outside the erasures, summed over the digits of their values.
fn lee_weight(errata: &SlotErrata<'_>) -> u128 {
    let (code, mut buffer, mut weight) = (errata.code, [0; MAX_DIGITS], 0);
    for index in errata.erased..errata.count {
        let digits = code.plan.symbols.read_digits(code.ring, errata.value(index), 0, &mut buffer);
        for (digit, &value) in digits.iter().enumerate() {
            weight += u128::from(value.min(code.ring.radix(digit).sub(0, value)));
        }
    }
    weight
}
