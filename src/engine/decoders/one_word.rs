//! The layered decoder for one word, with a lane for each coefficient, position or error in turn.
//!
//! It takes a single word, or one with erasures, of any code whose residue field has lanes.

use crate::engine::bits::first_bits;
use crate::engine::code::Part;
use crate::engine::field::kernel::FieldKernel;
use crate::engine::field::lanes::Lanes;
use crate::engine::memory::room;
use crate::engine::steps::key_equation::{LayerError, Problem, Strided};
use crate::engine::steps::layers::{Layers, OneWord, decode_layers};
use crate::engine::steps::magnitudes::Spaced;
use crate::engine::steps::one_locator::{OneLocator, one_locator_bytes};
use crate::engine::steps::residues::{Residues, residues_bytes};
use crate::engine::steps::roots::{Search, search_bytes};
use crate::engine::steps::subtract::subtract_layer;
use crate::simd::{Simd, inlined};

/// The scratch space of this kernel.
pub(super) const fn one_word_bytes(part: &Part) -> usize {
    let checks = part.plan.checks;
    let state = one_locator_bytes(checks, part.plan.form.size());
    search_bytes(part) + residues_bytes(part.plan) + state + 2 * room(checks, size_of::<u64>())
}

impl FieldKernel for OneWord<'_, '_> {
    /// Whether it has added the word's errors to its errata.
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(mut self, simd: S, lanes: L, part: &Part) -> bool {
        let problem = Problem::new(part.plan, self.erasures);
        let residues = Residues::new(simd, lanes, part, &mut self.scratch);
        let locator = OneLocator::new(lanes, part, problem, &mut self.scratch);
        let search = Search::new(lanes, part, &mut self.scratch);
        let errors = self.scratch.take(problem.checks);
        let mut steps = Steps { simd, residues, locator, search, errors, length: 0, word: self };
        decode_layers(&mut steps, part.local.depth(), true)
    }
}

struct Steps<'a, 'w, 'e, S, L: Lanes> {
    simd: S,
    residues: Residues<'a, S, L>,
    locator: OneLocator<'a, L>,
    search: Search<'a, L>,
    /// The first `length` are those of the layer in hand.
    errors: &'a mut [LayerError],
    length: usize,
    word: OneWord<'w, 'e>,
}

impl<S: Simd, L: Lanes> Layers for Steps<'_, '_, '_, S, L> {
    type Words = bool;

    #[inline(always)]
    fn load_residues(&mut self, layer: usize, _: bool) -> bool {
        self.residues.load(self.word.syndromes, layer, self.locator.start())
    }

    #[inline(always)]
    fn find_errors(&mut self, _: usize, _: bool) -> bool {
        let simd = self.simd;
        let Search { lanes, part, .. } = self.search;
        let erasures = self.word.erasures;
        let Some(solution) = &self.locator.solve(simd, None) else { return false };
        let locator = Strided { elements: solution.locator, stride: 1 };
        let errors = &mut self.errors[..solution.length];
        self.length = solution.length;
        if solution.length == erasures.len() {
            errors.iter_mut().zip(erasures).for_each(|(error, &at)| error.position = at as u32);
        } else if !self.search.find(simd, locator, errors) {
            return false;
        }
        let are_ones = Problem::new(part.plan, erasures).binary;
        for errors in errors.chunks_mut(L::WIDTH).filter(|_| !are_ones) {
            let errors = Spaced { lanes: first_bits(errors.len()), errors, stride: 1 };
            simd.enter(inlined!(|| errors.evaluate(lanes, part, solution)));
        }
        true
    }

    #[inline(always)]
    fn subtract_errors(&mut self, layer: usize, _: bool) -> bool {
        let errors = &self.errors[..self.length];
        subtract_layer(self.simd, self.search.part, layer, errors, self.word.lend(0))
    }
}
