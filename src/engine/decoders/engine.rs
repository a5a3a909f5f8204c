//! The three stages that every call is made of, and the kernel that each takes for a code.

use super::many_words::InLanes;
use super::one_word::solve_on_lanes;
use super::sizes::{FEWEST_IN_LANES, Sizes};
use crate::engine::bits::{MAX_SLOTS, Ones, set_of};
use crate::engine::code::{CodeTables, Source, View};
use crate::engine::decoders::bytewise::many_words::ManyByteWords;
use crate::engine::decoders::ring::choice::{InRing, ring_syndromes};
use crate::engine::decoders::ring::elements::{is_in_ring, run_in_ring};
use crate::engine::digits::solver::solve_digits;
use crate::engine::digits::syndromes::digit_syndromes;

use crate::engine::field::kernel::{run_on_bytes, run_on_field};
use crate::engine::memory::Scratch;
use crate::engine::plan::{Plan, Storage};
use crate::engine::scalar::decoder::solve_by_scalars;
use crate::engine::scalar::syndromes::scalar_syndromes;
use crate::engine::settings::{Method, Reach, Settings};
use crate::engine::steps::layers::{ManyWords, OneWord};
use crate::engine::syndromes::choice::{has_vector_syndromes, vector_syndromes};
use crate::engine::syndromes::run::Run;

use crate::engine::word::errata::{Erased, Errata};
use crate::simd::Cpu;

/// A code, and the settings to decode it with.
pub(crate) struct Engine<'a, C: 'static> {
    /// The view of the first component.
    pub first: View<'a, C>,
    pub settings: Settings,
    pub cpu: Option<Cpu>,
    /// `None` only while a static code keeps the method and the metric that it started with.
    pub stages: Option<&'static Stages<C>>,
}

/// The stages for any method and reach. Only what changes a setting names this table, so a program
/// that changes none does not link the other methods.
pub(crate) struct Stages<C: 'static> {
    syndromes: fn(&Engine<'_, C>, usize, &mut Run) -> u64,
    solve_word: fn(&Engine<'_, C>, &mut OneWord) -> bool,
    solve_words: fn(&Engine<'_, C>, Cpu, ManyWords<'_, '_>, Erased<'_>) -> u64,
}

impl<C: Source> Stages<C> {
    pub const ANY: &'static Self = &Self {
        syndromes: |engine, component, run| engine.syndromes_by::<true>(component, run),
        solve_word: |engine, word| engine.solve_word_by::<true>(word),
        solve_words: |engine, cpu, words, erased| engine.solve_words_by::<true>(cpu, words, erased),
    };
}

/// Room for the syndromes of `count` slots, of which those from `first` on are to be filled. They lie
/// by component, and within one by slot.
pub(crate) struct Slots<'a> {
    pub bytes: &'a mut [u8],
    pub count: usize,
    pub first: usize,
    pub scratch: Scratch<'a>,
}

/// Runs a stage: directly with a static code's own settings, and otherwise through its [`Stages`].
macro_rules! stage {
    ($engine:ident.$entry:ident or $direct:ident($($argument:expr),*)) => {
        if const { C::KNOWN.is_some() } && $engine.stages.is_none() {
            $engine.$direct::<false>($($argument),*)
        } else {
            ($engine.stages.expect("a run-time code has its stages").$entry)($engine, $($argument),*)
        }
    };
}

/// Whether an engine's code is graded, as a `planned!` condition.
macro_rules! graded {
    ($engine:ident) => {
        const { !matches!(C::KNOWN, Some(code) if code.plan.grades.is_none()) }
            && $engine.code().plan.grades.is_some()
    };
}

impl<'a, C: Source> Engine<'a, C> {
    #[inline(always)]
    pub fn code(&self) -> CodeTables<'a> {
        self.first.code()
    }

    #[inline(always)]
    pub fn sizes(&self) -> Sizes<'a> {
        Sizes { code: self.code(), settings: self.settings }
    }

    /// The decoder of a [stage](Plan::narrow) of a graded code, to its full radius.
    #[inline(always)]
    pub fn stage(&self, plan: &'a Plan) -> Self {
        Self {
            first: self.first.of_stage(plan),
            settings: Settings::new(self.settings.method),
            ..*self
        }
    }

    /// Computes the syndromes of some words, and returns the set of those that are no codewords.
    #[inline(always)]
    pub fn syndromes(&self, inputs: &[u8], count: usize, mut into: Slots) -> u64 {
        let plan = self.code().plan;
        let mut dirty = 0;
        for (component, part) in plan.parts[..plan.components].iter().enumerate() {
            let run = &mut Run {
                count,
                inputs,
                input_stride: plan.word_bytes(),
                outputs: &mut into.bytes[part.syndromes_of(into.first, into.count)..],
                output_stride: part.syndrome_bytes,
                scratch: into.scratch.lend(),
            };
            dirty |= stage!(self.syndromes or syndromes_by(component, run));
        }
        if graded!(self) {
            dirty = self.graded_dirty(dirty, &into.bytes[into.first * plan.syndrome_bytes..]);
        }
        dirty
    }

    /// Finds the errata of a word, given the syndromes of all slots, and returns whether it succeeds.
    #[inline(always)]
    pub fn solve_word(&self, mut word: OneWord) -> bool {
        if graded!(self) && self.sizes().by_stages(word.erasures) {
            let OneWord { slot, erasures, syndromes, errata, scratch } = word;
            let erased =
                Erased { slots: u64::from(!erasures.is_empty()) << slot, lists: &|_| erasures };
            return self.solve_in_stages(
                ManyWords { slots: 1 << slot, syndromes, errata, scratch },
                erased,
            ) != 0;
        }
        stage!(self.solve_word or solve_word_by(&mut word))
    }

    /// Finds the errata of some slots, and returns those that succeed.
    pub fn solve_group(&self, words: ManyWords, erased: Erased) -> u64 {
        if graded!(self) && self.sizes().by_stages(&[]) {
            return self.solve_in_stages(words, erased);
        }
        let ManyWords { mut slots, syndromes, errata, mut scratch } = words;
        // Erasures slow all lanes down, so a few words that have them go one by one.
        let few_erased = ((slots & erased.slots).count_ones() as usize) < 2 * FEWEST_IN_LANES;
        let together = if few_erased { slots & !erased.slots } else { slots };
        let mut solved = 0;
        if let Some(cpu) = self.cpu
            && together.count_ones() as usize >= FEWEST_IN_LANES
            && self.sizes().uses_lanes(errata.slots())
        {
            let words = ManyWords { slots: together, syndromes, errata, scratch: scratch.lend() };
            solved = stage!(self.solve_words or solve_words_by(cpu, words, Erased { slots: erased.slots & together, ..erased }));
            slots ^= together;
        }
        for slot in Ones(slots) {
            let erasures = erased.of(slot);
            let word = OneWord { slot, erasures, syndromes, errata, scratch: scratch.lend() };
            solved |= u64::from(self.solve_word(word)) << slot;
        }
        solved
    }

    /// The same in a graded code.
    fn solve_in_stages(&self, mut words: ManyWords, erased: Erased) -> u64 {
        let sizes = self.sizes();
        let all = words.slots;
        let by_lee = if sizes.by_lee(&[]) { all & !erased.slots } else { 0 };
        let mut solved = 0;
        for (slots, by_lee) in [(by_lee, true), (all ^ by_lee, false)] {
            if slots != 0 {
                solved |= self.solve_graded(ManyWords { slots, ..words.lend(0) }, erased, by_lee);
            }
        }
        set_of(solved, |slot| accepts(sizes, words.errata, slot, erased.of(slot).len()))
    }

    /// The code and the settings. Unless they may be `ANY`, the method and the reach are constants.
    #[inline(always)]
    fn known<const ANY: bool>(&self) -> Sizes<'a> {
        let own = Settings { max_errors: self.settings.max_errors, ..Settings::new(C::METHOD) };
        Sizes { code: self.code(), settings: if ANY { self.settings } else { own } }
    }

    #[inline(always)]
    fn syndromes_by<const ANY: bool>(&self, component: usize, run: &mut Run) -> u64 {
        let view = self.first.of(component);
        let part = &view.part();
        if planned!(C, part => is_in_ring(part, if ANY { Method::Transform } else { C::METHOD }))
            && is_in_ring(part, self.known::<ANY>().settings.method)
        {
            ring_syndromes(view, self.cpu, run)
        } else if let Some(cpu) = self.cpu
            && planned!(C, part => has_vector_syndromes(part))
        {
            vector_syndromes::<C>(cpu, part, run)
        } else if planned!(C, part => matches!(part.plan.storage, Storage::Digits)) {
            digit_syndromes(self.cpu, part, run)
        } else if planned!(C, part => part.plan.is_narrow()) {
            scalar_syndromes(view, run)
        } else {
            unreachable!()
        }
    }

    #[inline(always)]
    fn solve_word_by<const ANY: bool>(&self, word: &mut OneWord) -> bool {
        let sizes = self.known::<ANY>();
        let first = &self.first.part();
        let solved = if const { C::KNOWN.is_none() }
            && first.plan.listed
            && let Some(table) = self.first.source.error_table()
        {
            self.solve_listed(table, word)
        } else if const { ANY || C::METHOD.is_layered() }
            && planned!(C, first => first.plan.bytewise)
            && let Some(cpu) = self.cpu
            && sizes.by_layers(word.erasures)
        {
            run_on_bytes::<C, _>(cpu, first, word.lend(word.slot * first.plan.syndrome_bytes))
        } else {
            word.errata.start(word.slot, word.erasures);
            (0..self.code().plan.components)
                .all(|component| self.solve_part::<ANY>(component, word))
        };
        solved && accepts(sizes, word.errata, word.slot, word.erasures.len())
    }

    #[inline(always)]
    fn solve_part<const ANY: bool>(&self, component: usize, word: &mut OneWord) -> bool {
        let sizes = self.known::<ANY>();
        let view = self.first.of(component);
        let part = &view.part();

        if const { ANY || C::METHOD.is_layered() }
            && planned!(C, part => !part.plan.descends_in_ring())
            && sizes.by_layers(word.erasures)
        {
            let word = word.lend(part.plan.syndromes_of(word.slot, word.errata.slots()));
            match self.cpu {
                cpu if planned!(C, part => !part.plan.is_narrow()) => {
                    solve_digits(view, cpu, word, sizes.settings.reach == Reach::EachLayer)
                }
                Some(cpu) if planned!(C, part => part.plan.is_narrow() && part.plan.has_lanes() && !part.plan.bytewise) => {
                    solve_on_lanes(view, cpu, word)
                }
                cpu if planned!(C, part => part.plan.is_narrow()) => {
                    solve_by_scalars(view, cpu, word)
                }
                _ => unreachable!(),
            }
        } else if planned!(C, part => ANY || !C::METHOD.is_layered() || part.plan.descends_in_ring())
        {
            let by_lee = sizes.by_lee(word.erasures);
            run_in_ring(
                view,
                InRing::<ANY> { word, cpu: self.cpu, settings: &self.settings, by_lee },
            )
        } else {
            unreachable!()
        }
    }

    /// Solves words with a lane for each.
    #[inline(always)]
    fn solve_words_by<const ANY: bool>(
        &self,
        cpu: Cpu,
        mut words: ManyWords,
        erased: Erased,
    ) -> u64 {
        let sizes @ Sizes { code, settings } = self.known::<ANY>();
        let first = &code.part(0);
        if const { ANY || C::METHOD.is_layered() } && planned!(C, first => first.plan.bytewise) {
            let checks = code.plan.checks;
            let limit =
                if erased.slots == 0 { settings.max_errors.min(checks / 2) } else { checks };
            words.slots = run_on_bytes::<C, _>(
                cpu,
                first,
                ManyByteWords { words: words.lend(0), erased, limit },
            );
            if settings.reach == Reach::Hamming && erased.slots == 0 {
                return words.slots;
            }
        } else if const { ANY || C::METHOD.is_layered() }
            && planned!(C, first => first.code.plan.has_lanes && !first.plan.bytewise)
        {
            Ones(words.slots).for_each(|slot| words.errata.start(slot, erased.of(slot)));
            for part in code.parts() {
                let own = words.lend(part.plan.syndromes_of(0, MAX_SLOTS));
                words.slots = run_on_field::<C, _>(cpu, &part, InLanes(own, erased));
            }
        }
        set_of(words.slots, |slot| accepts(sizes, words.errata, slot, erased.of(slot).len()))
    }
}

/// The test of the radius.
#[inline(always)]
fn accepts(Sizes { code, settings }: Sizes, errata: &Errata, slot: usize, erased: usize) -> bool {
    let radius = (code.plan.checks - erased) / 2;
    let errors = usize::from(errata.counts[slot]) - erased;
    match settings.reach {
        Reach::Hamming => errors <= radius.min(settings.max_errors),
        Reach::EachLayer => errors <= settings.max_errors,
        Reach::Lee => {
            let radius = if erased == 0 { code.plan.lee.radius(code.plan.checks) } else { radius };
            errata.of(slot, erased).lee_weight(code) <= radius.min(settings.max_errors) as u128
        }
    }
}
