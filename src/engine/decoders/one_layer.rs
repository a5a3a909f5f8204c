//! One layer of one word, with a lane for each coefficient, position or error in turn.
//!
//! It takes a single word of any code whose residue field has lanes.

use crate::engine::bits::first_bits;
use crate::engine::code::Part;
use crate::engine::field::kernel::FieldKernel;
use crate::engine::field::lanes::Lanes;
use crate::engine::memory::Scratch;
use crate::engine::steps::few_magnitudes::{FEW_ERRORS, few_magnitudes};
use crate::engine::steps::key_equation::{LayerError, Problem, Strided};
use crate::engine::steps::magnitudes::Spaced;
use crate::engine::steps::one_locator::{OneLocator, one_locator_bytes};
use crate::engine::steps::residues::{Residues, residues_bytes};
use crate::engine::steps::roots::{Search, search_bytes};
use crate::simd::{Simd, inlined};

/// Finds the errors in a layer, and returns their number.
pub(crate) struct OneLayer<'a> {
    /// As [`Residues`] reads them.
    pub syndromes: &'a [u8],
    pub layer: usize,
    pub erasures: &'a [usize],
    /// Room for r.
    pub errors: &'a mut [LayerError],
    /// If not, only the positions are found.
    pub wants_values: bool,
    pub scratch: Scratch<'a>,
}

/// The scratch space of this kernel.
pub(crate) const fn one_layer_bytes(part: &Part) -> usize {
    let state = one_locator_bytes(part.plan.checks, part.plan.form.size());
    search_bytes(part) + residues_bytes(part.plan) + state
}

impl FieldKernel for OneLayer<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(self, simd: S, lanes: L, part: &Part) -> Option<usize> {
        let Self { syndromes, layer, erasures, errors, wants_values, mut scratch } = self;
        let problem = Problem::new(part.plan, erasures);
        let mut locator = OneLocator::new(lanes, part, problem, &mut scratch);
        if !Residues::new(simd, lanes, part, &mut scratch).load(syndromes, layer, locator.start()) {
            return Some(0);
        }
        let solution = &locator.solve(simd, None)?;
        let errors = &mut errors[..solution.length];
        if solution.length == erasures.len() {
            errors.iter_mut().zip(erasures).for_each(|(error, &at)| error.position = at as u32);
        } else {
            let locator = Strided { elements: solution.locator, stride: 1 };
            Search::new(lanes, part, &mut scratch).find(simd, locator, errors).then_some(())?;
        }
        if problem.binary {
            errors.iter_mut().for_each(|error| error.value = lanes.encode(1).into());
        } else if const { L::BINARY && !S::GFNI && size_of::<L::Element>() == 2 }
            && wants_values
            && errors.len() <= FEW_ERRORS
        {
            few_magnitudes(lanes, part, solution, errors);
        } else if wants_values {
            for errors in errors.chunks_mut(L::WIDTH) {
                let errors = Spaced { lanes: first_bits(errors.len()), errors, stride: 1 };
                simd.enter(inlined!(|| errors.evaluate(lanes, part, solution)));
            }
        }
        Some(solution.length)
    }
}
