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
mod lookup;
mod outcome;
pub(crate) mod trials;
pub(crate) mod validate;
mod word;

pub(crate) use batch::{Batch, Observer};
pub use error::{DecodeError, InputError};
pub(crate) use inspect::SyndromeVisitor;
pub use outcome::{Outcome, Tally};

use crate::code::cells::Cells;
use crate::code::lee::LeeMethod;
use crate::code::maps::HAS_MAPS;
use crate::code::plan::{ALIGN, SyndromeKernel};
use crate::code::{CodeTables, Part};
use crate::ring::MAX_DIGITS;
use crate::simd::Cpu;
use crate::stages::bytewise::{self, Bytewise, Single};
use crate::stages::erasures::Erasures;
use crate::stages::errata::{Errata, SlotErrata};
use crate::stages::layers::{self, OneByOne, Work};
use crate::stages::scratch::Scratch;
use crate::stages::syndromes::{self, Run};
use crate::stages::together::{self, Together};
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
    /// The decoders that compute in the ring. They are half of the engine, so they are named only
    /// where they may run, and a program that never runs them does not link them.
    in_ring: Option<fn(&Part<'_>, algebraic::Word<'_, '_>) -> bool>,
}

impl Settings {
    /// The defaults, for a code whose syndromes all come from vector kernels.
    pub fn on_vectors() -> Self {
        Self {
            cpu: Cpu::best(),
            method: Method::Fastest,
            reach: Reach::Hamming,
            max_errors: usize::MAX,
            in_ring: None,
        }
    }

    /// The same settings, for any code, method and reach.
    pub fn unrestricted(self) -> Self {
        Self { in_ring: Some(algebraic::solve), ..self }
    }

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

/// The syndromes and errata of a group should stay within the second-level cache.
const GROUP_BUDGET: usize = 128 << 10;

/// With fewer words than this, solving them one by one is faster than giving each a lane.
const FEWEST_TOGETHER: usize = 8;

impl Engine<'_> {
    /// The number of words to solve together in a batch: 1, or [`MAX_SLOTS`].
    pub fn batch_slots(&self) -> usize {
        let plan = self.code.plan;
        let per_slot = plan.syndrome_bytes + self.capacity() * (6 + plan.symbols.size());
        if HAS_MAPS && plan.is_on_vectors() && MAX_SLOTS * per_slot <= GROUP_BUDGET {
            MAX_SLOTS
        } else {
            1
        }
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
        let plan = self.code.plan;
        let each = self.code.parts().map(|part| {
            let in_ring = !self.is_vectorised(part.plan.kernel) || self.has_lee_decoder();
            let needs = [
                syndromes::scratch_bytes(part.plan, slots),
                layers::one_by_one_bytes(plan, part.plan),
                if part.plan.bytewise { bytewise::single_bytes(part.plan) } else { 0 },
                match part.plan.bytewise {
                    _ if slots < FEWEST_TOGETHER => 0,
                    true => bytewise::scratch_bytes(plan, part.plan),
                    false => together::scratch_bytes(plan, part.plan),
                },
                if in_ring { algebraic::scratch_bytes(&part, self.settings) } else { 0 },
            ];
            needs.into_iter().fold(0, usize::max)
        });
        each.max().unwrap_or(0)
    }

    /// The bytes that hold the syndromes of this many slots: all those of the first component, then
    /// of the second, and so on.
    #[inline(always)]
    pub fn syndrome_bytes(&self, slots: usize) -> usize {
        // Vector loads may read a little past the last slot, and a lookup 256 bytes from its start.
        slots * self.code.plan.syndrome_bytes + if HAS_MAPS { 256 - ALIGN } else { ALIGN }
    }

    /// Computes the syndromes of some words into the slots from `first` on, and returns the set of
    /// those words that are no codewords.
    pub fn syndromes(
        &self,
        words: &[u8],
        count: usize,
        into: Slots<'_>,
        first: usize,
        scratch: Scratch<'_>,
    ) -> u64 {
        syndromes_from(&self.code.part(0), self.settings.cpu, words, count, into, first, scratch)
    }

    /// Finds the errata of a group, using up its syndromes, and leaves live the slots that succeed.
    pub fn solve(
        &self,
        group: &mut Group<'_>,
        syndromes: &mut [u8],
        errata: &mut Errata<'_>,
        scratch: Scratch<'_>,
    ) {
        if self.is_bytewise() {
            self.solve_bytewise(group, syndromes, errata, scratch)
        } else {
            self.solve_parts(group, syndromes, errata, scratch)
        }
    }

    #[inline(always)]
    fn solve_parts(
        &self,
        group: &mut Group<'_>,
        syndromes: &mut [u8],
        errata: &mut Errata<'_>,
        mut scratch: Scratch<'_>,
    ) {
        for slot in Ones(group.live) {
            errata.start(slot, group.erasures_of(slot));
        }
        for part in self.code.parts() {
            let syndromes = &mut syndromes[part.plan.syndromes_of(0, errata.slots())..];
            let work =
                Work { part: &part, slots: group.live, syndromes, errata, scratch: scratch.lend() };
            group.live = if group.live == 0 { 0 } else { self.solve_part(work, group) };
        }
        for slot in Ones(group.live) {
            let accepted = self.accepts(&errata.of(slot, group.erasures_of(slot).len()));
            group.live ^= u64::from(!accepted) << slot;
        }
    }

    /// Whether the kernels of [`bytewise`] solve all words.
    #[inline(always)]
    fn is_bytewise(&self) -> bool {
        let part = &self.code.plan.parts[0];
        part.bytewise
            && self.settings.cpu.has_maps()
            && self.is_vectorised(part.kernel)
            && !self.has_lee_decoder()
    }

    #[inline(always)]
    fn solve_bytewise(
        &self,
        group: &mut Group<'_>,
        syndromes: &mut [u8],
        errata: &mut Errata<'_>,
        mut scratch: Scratch<'_>,
    ) {
        let part = &self.code.part(0);
        let settings = self.settings;
        let plain = group.live & !group.erased;
        let mut alone = group.live;
        let mut solved = 0;
        if errata.slots() == MAX_SLOTS && self.are_enough(plain) {
            let work = Work { part, slots: plain, syndromes, errata, scratch: scratch.lend() };
            let limit = settings.max_errors.min(part.plan.checks / 2);
            solved = settings.cpu.run_on_bytes(part.into(), Bytewise { work, limit });
            alone ^= plain;
            if settings.reach != Reach::Hamming {
                Ones(solved).for_each(|slot| {
                    solved ^= u64::from(!self.accepts(&errata.of(slot, 0))) << slot
                });
            }
        }
        for slot in Ones(alone) {
            let erasures = group.erasures_of(slot);
            let scratch = scratch.lend();
            let syndromes = &mut syndromes[slot * part.plan.syndrome_bytes..];
            let single = Single { part, syndromes, erasures, errata, slot, scratch };
            solved |= u64::from(self.solve_single(single)) << slot;
        }
        group.live = solved;
    }

    #[inline(always)]
    fn solve_single(&self, single: Single<'_, '_>) -> bool {
        let Single { part, erasures, errata, slot, .. } = single;
        self.settings.cpu.run_on_bytes(part.into(), Single { errata, ..single })
            && self.accepts(&errata.of(slot, erasures.len()))
    }

    /// Adds the errors in one component to the errata, and returns the slots in which it found them.
    #[inline(always)]
    fn solve_part(&self, mut work: Work<'_, '_>, group: &Group<'_>) -> u64 {
        let part = work.part;
        let cpu = self.settings.cpu;
        let plain = work.slots & !group.erased;
        let by_lee = if self.has_lee_decoder() { plain } else { 0 };
        let in_ring = if self.is_vectorised(part.plan.kernel) { by_lee } else { work.slots };
        let together = if self.are_enough(plain & !in_ring) && part.plan.cells != Cells::Plain {
            plain
        } else {
            0
        };
        let alone = work.slots & !(in_ring | together);
        let mut solved = 0;
        if together != 0 {
            solved |= cpu.run_on_field(part.into(), Together(work.lend(together)));
        }
        if alone != 0 {
            solved |= cpu.run_on_field(
                part.into(),
                OneByOne { work: work.lend(alone), erased: group.erased, erasures: group.erasures },
            );
        }
        for slot in Ones(in_ring) {
            let word = algebraic::Word {
                settings: self.settings,
                by_lee: by_lee >> slot & 1 == 1,
                slot,
                erasures: group.erasures_of(slot),
                syndromes: &work.syndromes[slot * part.plan.syndrome_bytes..],
                errata: work.errata,
                scratch: work.scratch.lend(),
            };
            solved |= u64::from(self.solve_in_ring(part, word)) << slot;
        }
        solved
    }

    #[inline(always)]
    fn solve_in_ring(&self, part: &Part<'_>, word: algebraic::Word<'_, '_>) -> bool {
        self.settings.in_ring.expect("only unrestricted settings leave the vector path")(part, word)
    }

    /// Whether a set of slots is worth a lane for each.
    #[inline(always)]
    fn are_enough(&self, slots: u64) -> bool {
        slots > 1 && slots.count_ones() as usize >= FEWEST_TOGETHER && self.settings.cpu.has_maps()
    }

    #[inline(always)]
    fn is_vectorised(&self, kernel: SyndromeKernel) -> bool {
        matches!(self.settings.method, Method::Fastest | Method::Layered)
            && kernel != SyndromeKernel::Ring
    }

    #[inline(always)]
    fn has_lee_decoder(&self) -> bool {
        self.settings.reach == Reach::Lee && self.code.plan.lee != LeeMethod::Hamming
    }

    /// The test of the radius.
    #[inline(always)]
    fn accepts(&self, errata: &SlotErrata<'_>) -> bool {
        let plan = self.code.plan;
        let cap = self.settings.max_errors;
        let radius = (plan.checks - errata.erased) / 2;
        match self.settings.reach {
            Reach::Hamming => errata.errors() <= radius.min(cap),
            Reach::EachLayer => errata.errors() <= cap,
            Reach::Lee => {
                let radius = if errata.erased == 0 { plan.lee.radius(plan.checks) } else { radius };
                lee_weight(*errata) <= radius.min(cap) as u128
            }
        }
    }
}

/// Room for the syndromes of some slots.
pub(crate) struct Slots<'a> {
    pub bytes: &'a mut [u8],
    pub count: usize,
}

/// [`Engine::syndromes`] in one part, and in those after it. Most codes have only the first, which
/// the caller lends; a loop would copy it, and wait for the stores that made it.
#[inline(always)]
fn syndromes_from(
    part: &Part<'_>,
    cpu: Cpu,
    words: &[u8],
    count: usize,
    into: Slots<'_>,
    first: usize,
    mut scratch: Scratch<'_>,
) -> u64 {
    let run = &mut Run {
        count,
        inputs: words,
        input_stride: part.code.plan.word_bytes(),
        outputs: &mut into.bytes[part.plan.syndromes_of(first, into.count)..],
        output_stride: part.plan.syndrome_bytes,
        scratch: scratch.lend(),
    };
    let dirty = syndromes::compute(cpu, part, run);
    if part.component + 1 == part.code.plan.components {
        return dirty;
    }
    dirty | syndromes_after(part, cpu, words, count, into, first, scratch)
}

#[inline(never)]
fn syndromes_after(
    part: &Part<'_>,
    cpu: Cpu,
    words: &[u8],
    count: usize,
    into: Slots<'_>,
    first: usize,
    scratch: Scratch<'_>,
) -> u64 {
    syndromes_from(&part.code.part(part.component + 1), cpu, words, count, into, first, scratch)
}

/// The Lee weight of the errors outside the erasures, summed over the digits of their values.
fn lee_weight(errata: SlotErrata<'_>) -> u128 {
    let code = errata.code;
    let mut buffer = [0; MAX_DIGITS];
    let mut weight = 0;
    for index in errata.erased..errata.count {
        let digits = code.plan.symbols.read_digits(code.ring, errata.value(index), 0, &mut buffer);
        for (digit, &value) in digits.iter().enumerate() {
            weight += u128::from(value.min(code.ring.radix(digit).sub(0, value)));
        }
    }
    weight
}
