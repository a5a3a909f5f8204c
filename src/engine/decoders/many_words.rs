//! The layered decoder with a lane for each word, in every step but the search for roots.
//!
//! It takes the batches of codes that are not [`bytewise`](super::bytewise), such as KP4 and NAND
//! codes, and saves them a fifth to a third of their time one by one.

use crate::engine::bits::{MAX_SLOTS, Ones, first_bits};
use crate::engine::code::Part;
use crate::engine::field::kernel::FieldKernel;
use crate::engine::field::lanes::Lanes;
use crate::engine::memory::{ALIGN, room};
use crate::engine::steps::key_equation::{LayerError, Strided};
use crate::engine::steps::layers::{Layers, ManyWords, OneWord, decode_layers};
use crate::engine::steps::magnitudes::{EachLane, Spaced};
use crate::engine::steps::many_erasures::{ManyErasures, many_erasures_bytes};
use crate::engine::steps::many_locators::{ManyLocators, many_locators_bytes};
use crate::engine::steps::residues::{Residues, residues_bytes};
use crate::engine::steps::roots::{Search, search_bytes};
use crate::engine::steps::subtract::{subtract_layer, subtract_layer_bytes};
use crate::engine::word::errata::Erased;
use crate::simd::{Simd, inlined};

/// The scratch space of this kernel.
pub(super) const fn many_words_bytes(part: &Part) -> usize {
    let checks = part.plan.checks;
    let size = part.plan.form.size();
    let vectors = (4 * checks + 2) * ALIGN * size
        + many_locators_bytes(checks, size)
        + many_erasures_bytes(checks, size);
    let errors = room(ALIGN * checks, size_of::<LayerError>()) + subtract_layer_bytes(part);
    search_bytes(part) + residues_bytes(part.plan) + vectors + errors
}

/// Adds the errors of some words to their errata, which start with their erasures.
pub(super) struct InLanes<'a, 'e, 'l>(pub ManyWords<'a, 'e>, pub Erased<'l>);

impl FieldKernel for InLanes<'_, '_, '_> {
    /// The slots that succeed.
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(self, simd: S, lanes: L, part: &Part) -> u64 {
        let Self(mut words, erased) = self;
        let checks = part.plan.checks;
        let mut steps = Steps {
            simd,
            first: 0,
            residues: Residues::new(simd, lanes, part, &mut words.scratch),
            locators: ManyLocators::new(checks, &mut words.scratch),
            search: Search::new(lanes, part, &mut words.scratch),
            elements: words.scratch.take((checks + 1) * L::WIDTH),
            rows: words.scratch.take(checks),
            errors: words.scratch.take(L::WIDTH * checks),
            erasures: ManyErasures::new(checks, &mut words.scratch),
            erased,
            words,
        };
        let mut solved = 0;
        for first in (0..MAX_SLOTS).step_by(L::WIDTH) {
            let live = steps.words.slots >> first & first_bits(L::WIDTH);
            steps.first = first;
            steps.erasures.load(part, erased, first, live, |_, _| ());
            solved |= decode_layers(&mut steps, part.local.depth(), live) << first;
        }
        solved
    }
}

struct Steps<'a, 'w, 'e, 'l, S, L: Lanes> {
    simd: S,
    /// The slot of lane 0.
    first: usize,
    residues: Residues<'a, S, L>,
    locators: ManyLocators<'a, L>,
    search: Search<'a, L>,
    /// Room for r + 1 vectors, in which each lane can be read and written, and for r that cannot.
    elements: &'a mut [L::Element],
    rows: &'a mut [L::Vector],
    erasures: ManyErasures<'a, L>,
    erased: Erased<'l>,
    /// Room for r errata in each lane.
    errors: &'a mut [LayerError],
    words: ManyWords<'w, 'e>,
}

impl<S: Simd, L: Lanes> Layers for Steps<'_, '_, '_, '_, S, L> {
    type Words = u64;

    #[inline(always)]
    fn load_residues(&mut self, layer: usize, live: u64) -> u64 {
        let mut dirty = 0;
        for lane in Ones(live) {
            let own =
                &self.words.syndromes[(self.first + lane) * self.search.part.plan.syndrome_bytes..];
            dirty |=
                u64::from(self.residues.load_lane(own, layer, &mut self.elements[lane..])) << lane;
        }
        dirty
    }

    #[inline(always)]
    fn find_errors(&mut self, _: usize, dirty: u64) -> u64 {
        let Search { lanes, part: part @ Part { plan, .. }, .. } = self.search;
        let binary = plan.binary && self.erasures.rows == 0;
        self.residues.load_rows(self.elements, self.rows);
        self.simd.enter_apart(inlined!(|| self.locators.solve(
            lanes,
            binary,
            self.rows,
            &mut self.erasures
        )));
        let solved = &self.locators;
        for (&row, elements) in solved.locator[..=solved.longest(dirty)]
            .iter()
            .zip(self.elements.chunks_exact_mut(L::WIDTH))
        {
            lanes.store(row, elements);
        }
        let mut found = 0;
        for (length, lane) in solved.in_order(dirty) {
            let locator = Strided { elements: &self.elements[lane..], stride: L::WIDTH };
            let (roots, rest) = self.errors[lane * plan.checks..].split_at_mut(length);
            for (erasure, &position) in rest.iter_mut().zip(self.erased.of(self.first + lane)) {
                erasure.position = position as u32;
            }
            found |= u64::from(self.search.find(self.simd, locator, roots)) << lane;
        }
        if binary {
            return found;
        }
        self.simd.enter_apart(inlined!(|| self.locators.complete(
            lanes,
            found,
            self.rows,
            &self.erasures
        )));
        let solved = &self.locators;
        let longest = solved.longest(found);
        let polynomials = EachLane::new(lanes, solved, longest, self.words.scratch.lend());

        let mut wanting = found;
        for index in 0..longest {
            wanting &= !solved.by_length()[index];
            let errors = &mut self.errors[index..];
            found &= !Spaced { errors, stride: plan.checks, lanes: wanting }.evaluate(
                lanes,
                part,
                &polynomials,
            );
        }
        found
    }

    #[inline(always)]
    fn subtract_errors(&mut self, layer: usize, found: u64) -> u64 {
        let plan = self.search.part.plan;
        let mut subtracted = 0;
        for (length, lane) in self.locators.in_order(found) {
            let slot = self.first + lane;
            let syndromes = &mut self.words.syndromes[slot * plan.syndrome_bytes..];
            let scratch = self.words.scratch.lend();
            let word =
                OneWord { slot, erasures: &[], syndromes, errata: self.words.errata, scratch };
            let errors = &self.errors[lane * plan.checks..][..length];
            subtracted |=
                u64::from(subtract_layer(self.simd, self.search.part, layer, errors, word)) << lane;
        }
        subtracted
    }
}
