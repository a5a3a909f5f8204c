//! The layered decoder with a lane for each word, in every step but the search for roots.
//!
//! It takes the batches of codes that are not [`bytewise`](super::bytewise), such as KP4 and NAND
//! codes, and saves them a fifth to a third of their time one by one.

use crate::engine::bits::{MAX_SLOTS, Ones, first_bits};
use crate::engine::code::Part;
use crate::engine::field::kernel::FieldKernel;
use crate::engine::field::lanes::Lanes;
use crate::engine::memory::{ALIGN, room};
use crate::engine::steps::key_equation::{LayerError, Problem, Strided};
use crate::engine::steps::layers::{Layers, ManyWords, OneWord, decode_layers};
use crate::engine::steps::magnitudes::{EachLane, Spaced};
use crate::engine::steps::many_locators::{ManyLocators, many_locators_bytes};
use crate::engine::steps::residues::{Residues, residues_bytes};
use crate::engine::steps::roots::{Search, search_bytes};
use crate::engine::steps::subtract::{subtract_layer, subtract_layer_bytes};
use crate::simd::Simd;

/// The scratch space of this kernel.
pub(super) const fn many_words_bytes(part: &Part) -> usize {
    let checks = part.plan.checks;
    let size = part.plan.form.size();
    let vectors = (3 * checks + 2) * ALIGN * size + many_locators_bytes(checks, size);
    let errors = room(ALIGN * (checks / 2), size_of::<LayerError>()) + subtract_layer_bytes(part);
    search_bytes(part) + residues_bytes(part.plan) + vectors + errors
}

impl FieldKernel for ManyWords<'_, '_> {
    /// The slots to whose errata it has added their errors.
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(mut self, simd: S, lanes: L, part: &Part) -> u64 {
        let checks = part.plan.checks;
        let mut steps = Steps {
            simd,
            first: 0,
            residues: Residues::new(simd, lanes, part, &mut self.scratch),
            locators: ManyLocators::new(checks, &mut self.scratch),
            search: Search::new(lanes, part, &mut self.scratch),
            elements: self.scratch.take((checks + 1) * L::WIDTH),
            rows: self.scratch.take(checks),
            errors: self.scratch.take(L::WIDTH * (checks / 2)),
            words: self,
        };
        let mut solved = 0;
        for first in (0..MAX_SLOTS).step_by(L::WIDTH) {
            let live = steps.words.slots >> first & first_bits(L::WIDTH);
            steps.first = first;
            solved |= decode_layers(&mut steps, part.local.depth(), live) << first;
        }
        solved
    }
}

struct Steps<'a, 'w, 'e, S, L: Lanes> {
    simd: S,
    /// The slot of lane 0.
    first: usize,
    residues: Residues<'a, S, L>,
    locators: ManyLocators<'a, L>,
    search: Search<'a, L>,
    /// Room for r + 1 vectors, in which each lane can be read and written, and for r that cannot.
    elements: &'a mut [L::Element],
    rows: &'a mut [L::Vector],
    /// Room for t errors in each lane.
    errors: &'a mut [LayerError],
    words: ManyWords<'w, 'e>,
}

impl<S: Simd, L: Lanes> Layers for Steps<'_, '_, '_, S, L> {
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
        let radius = plan.checks / 2;
        self.residues.load_rows(self.elements, self.rows);
        self.locators.solve(lanes, Problem::new(plan, &[]), self.rows);
        let solved = &self.locators;
        for (&row, elements) in solved.locator.iter().zip(self.elements.chunks_exact_mut(L::WIDTH))
        {
            lanes.store(row, elements);
        }
        let mut found = 0;
        for (length, lane) in solved.in_order(dirty) {
            let locator = Strided { elements: &self.elements[lane..], stride: L::WIDTH };
            let roots = &mut self.errors[lane * radius..][..length];
            found |= u64::from(self.search.find(self.simd, locator, roots)) << lane;
        }
        if plan.binary {
            return found;
        }
        let longest = solved.longest(found);
        let polynomials = EachLane::new(lanes, solved, longest, self.words.scratch.lend());

        let mut wanting = found;
        for index in 0..longest {
            wanting &= !solved.by_length[index];
            let errors = &mut self.errors[index..];
            Spaced { errors, stride: radius, lanes: wanting }.evaluate(lanes, part, &polynomials);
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
            let errors = &self.errors[lane * (plan.checks / 2)..][..length];
            subtracted |=
                u64::from(subtract_layer(self.simd, self.search.part, layer, errors, word)) << lane;
        }
        subtracted
    }
}
