//! The scratch space that each kind of call needs, on whichever backend it runs.

use super::many_words::many_words_bytes;
use super::one_word::one_word_bytes;
use crate::engine::bits::{MAX_SLOTS, max, min};
use crate::engine::code::{CodeTables, Part};
use crate::engine::decoders::bytewise::many_words::many_byte_words_bytes;
use crate::engine::decoders::bytewise::one_word::one_byte_word_bytes;
use crate::engine::decoders::ring::choice::in_ring_bytes;
use crate::engine::decoders::ring::lee_method::LeeMethod;
use crate::engine::digits::solver::solve_digits_bytes;
use crate::engine::digits::syndromes::digit_syndromes_bytes;
use crate::engine::memory::{ALIGN, room};
use crate::engine::plan::element_bytes;
use crate::engine::scalar::field_decoder::field_decoder_bytes;
use crate::engine::scalar::syndromes::scalar_syndromes_bytes;
use crate::engine::settings::{Reach, Settings};
use crate::engine::syndromes::choice::{has_vector_syndromes, vector_syndromes_bytes};
use crate::engine::syndromes::wide;
use crate::engine::word::errata::Errata;
use crate::simd::HAS_VECTORS;

/// The syndromes and errata of a group should stay within the second-level cache.
const GROUP_BUDGET: usize = 128 << 10;

/// Words are validated and then read again, so a run of them should stay in the first-level cache.
const RUN_BYTES: usize = 16 << 10;

/// With fewer words than this, solving them one by one is faster than giving each a lane.
pub(super) const FEWEST_IN_LANES: usize = 8;

/// A code and its settings. The code's tables are not read.
#[derive(Clone, Copy)]
pub(crate) struct Sizes<'a> {
    pub code: CodeTables<'a>,
    pub settings: Settings,
}

impl Sizes<'_> {
    /// The number of words to solve together in a batch: 1, or [`MAX_SLOTS`].
    pub const fn batch_slots(&self) -> usize {
        let plan = self.code.plan;
        let per_slot = plan.syndrome_bytes + self.capacity() * (6 + plan.symbols.size());
        let mut fits = MAX_SLOTS * per_slot <= GROUP_BUDGET;
        each!(component, 0..plan.components, {
            fits &= has_vector_syndromes(&self.code.part(component))
        });
        if fits { MAX_SLOTS } else { 1 }
    }

    /// The most words whose syndromes are computed together: all slots, if each has a lane in that.
    #[inline(always)]
    pub const fn longest_run(&self) -> usize {
        let plan = self.code.plan;
        if plan.parts[0].subsets.is_some() {
            MAX_SLOTS
        } else {
            max(RUN_BYTES / plan.word_bytes(), 1)
        }
    }

    /// Whether a group with this many slots can be solved with a lane for each word.
    #[inline(always)]
    pub const fn uses_lanes(&self, slots: usize) -> bool {
        slots == MAX_SLOTS && self.code.plan.has_lanes && self.by_layers(&[])
    }

    /// Whether the code's Lee decoder takes a word with these erasures, whatever the method is.
    #[inline(always)]
    pub const fn by_lee(&self, erasures: &[usize]) -> bool {
        let has_own = !matches!(self.code.plan.lee, LeeMethod::Hamming);
        matches!(self.settings.reach, Reach::Lee) && has_own && erasures.is_empty()
    }

    /// Whether the [graded decoder](super::graded) takes it, in a graded code.
    #[inline(always)]
    pub const fn by_stages(&self, erasures: &[usize]) -> bool {
        !self.by_lee(erasures) || matches!(self.code.plan.lee, LeeMethod::Graded { .. })
    }

    /// Whether the layered decoder takes it.
    #[inline(always)]
    pub const fn by_layers(&self, erasures: &[usize]) -> bool {
        self.settings.method.is_layered() && !self.by_lee(erasures)
    }

    /// The most entries that a word's errata can need.
    #[inline(always)]
    pub const fn capacity(&self) -> usize {
        let plan = self.code.plan;
        let Reach::EachLayer = self.settings.reach else { return plan.most_errata };
        let mut all = 0;
        each!(component, 0..plan.components, {
            all += self.code.part(component).local.depth() * plan.parts[component].checks;
        });
        min(min(all, plan.length), u16::MAX as usize)
    }

    /// The bytes that hold the syndromes of this many slots.
    #[inline(always)]
    pub const fn syndrome_bytes(&self, slots: usize) -> usize {
        // A load may read a little past the last slot, and a vector lookup 256 bytes from its start.
        slots * self.code.plan.syndrome_bytes + if HAS_VECTORS { 256 - ALIGN } else { ALIGN }
    }

    /// For a call on one word, which has room for its errata.
    pub const fn word_bytes(&self) -> usize {
        self.syndrome_bytes(1) + self.stage_bytes(1)
    }

    /// For a call that solves up to this many words at once.
    pub const fn batch_bytes(&self, slots: usize) -> usize {
        let errata = Errata::scratch_bytes(self.code.plan, slots, self.capacity());
        self.syndrome_bytes(slots) + errata + self.stage_bytes(slots)
    }

    /// For a call that computes syndromes alone, and may turn them into ring elements.
    pub const fn inspection_bytes(&self, in_ring: bool) -> usize {
        let mut most = 0;
        each!(component, 0..self.code.plan.components, {
            let part = &self.code.part(component);
            let elements =
                if in_ring { 2 * room(part.plan.checks, element_bytes(part.local)) } else { 0 };
            let kernels = syndromes_bytes(part, 1);
            most = max(most, max(elements, kernels));
        });
        self.syndrome_bytes(1) + most
    }

    /// The number of slots for this many trials: a full set if that lets the fastest kernels run.
    pub const fn trial_slots(&self, trials: usize) -> usize {
        if trials >= FEWEST_IN_LANES { max(trials, self.batch_slots()) } else { trials }
    }

    /// The most that computing or solving the syndromes needs.
    const fn stage_bytes(&self, slots: usize) -> usize {
        let plan = self.code.plan;
        let own = self.kernel_bytes(slots);
        if plan.grades.is_none() {
            return own;
        }
        // The graded decoder keeps a stage's syndromes and errata, and the erasures of its trials.
        let stage = Self { settings: Settings::new(self.settings.method), ..*self };
        let trials = if self.by_lee(&[]) {
            2 * room(slots, 8) + room(slots * plan.most_checks, 8)
        } else {
            0
        };
        let kept = self.syndrome_bytes(slots)
            + Errata::scratch_bytes(plan, slots, plan.most_checks)
            + trials;
        let subtraction = room(plan.symbols.size(), 1)
            + if plan.parts[0].is_narrow() { 0 } else { self.inspection_bytes(true) };
        max(own, kept + max(stage.kernel_bytes(slots), subtraction))
    }

    const fn kernel_bytes(&self, slots: usize) -> usize {
        let mut most = 0;
        each!(component, 0..self.code.plan.components, {
            let part = &self.code.part(component);
            let bytewise = part.plan.bytewise;
            let in_lanes = self.uses_lanes(slots);
            let by_stages = self.code.plan.grades.is_some()
                && self.by_stages(&[])
                && self.settings.method.is_layered();
            let in_ring = !self.by_layers(&[]) && !by_stages || part.plan.descends_in_ring();
            let needs = [
                syndromes_bytes(part, slots),
                if part.plan.digit_matrix.is_some() { solve_digits_bytes(part) } else { 0 },
                field_decoder_bytes(part),
                if bytewise { one_byte_word_bytes(part.plan) } else { 0 },
                if bytewise && in_lanes { many_byte_words_bytes(part) } else { 0 },
                if !bytewise && part.plan.has_lanes() { one_word_bytes(part) } else { 0 },
                if !bytewise && in_lanes { many_words_bytes(part) } else { 0 },
                if in_ring { in_ring_bytes(part, self.settings) } else { 0 },
            ];
            each!(stage, 0..needs.len(), { most = max(most, needs[stage]) });
        });
        most
    }
}

/// The scratch space of the syndromes of a run of up to this many words.
const fn syndromes_bytes(part: &Part, words: usize) -> usize {
    if part.plan.digit_matrix.is_some() {
        digit_syndromes_bytes(part)
    } else {
        max(
            max(scalar_syndromes_bytes(part), wide::scratch_bytes(part)),
            vector_syndromes_bytes(part, words),
        )
    }
}
