//! The layered decoder for one word on vectors, in a code that is not [`bytewise`](super::bytewise).

use super::one_layer::{OneLayer, one_layer_bytes};
use crate::engine::bits::max;
use crate::engine::code::{Part, Source, View};
use crate::engine::field::kernel::run_on_field;
use crate::engine::memory::room;
use crate::engine::steps::key_equation::LayerError;
use crate::engine::steps::layers::{Layers, OneWord, decode_layers};
use crate::engine::steps::subtract::{subtract_layer, subtract_layer_bytes};
use crate::simd::{Cpu, dispatch};

/// The scratch space of [`solve_on_lanes`].
pub(super) const fn one_word_bytes(part: &Part) -> usize {
    room(part.plan.checks, size_of::<LayerError>())
        + max(one_layer_bytes(part), subtract_layer_bytes(part))
}

/// Adds the errors in one component of the ring to a word's errata, and returns whether it found them.
pub(super) fn solve_on_lanes<C: Source>(view: View<C>, cpu: Cpu, mut word: OneWord) -> bool {
    let errors = word.scratch.take(view.part().plan.checks);
    decode_layers(
        &mut Steps { view, cpu, errors, length: 0, word },
        view.part().local.depth(),
        true,
    )
}

struct Steps<'a, 'e, C> {
    view: View<'a, C>,
    cpu: Cpu,
    /// The first `length` are those of the layer in hand.
    errors: &'a mut [LayerError],
    length: usize,
    word: OneWord<'a, 'e>,
}

impl<C: Source> Layers for Steps<'_, '_, C> {
    type Words = bool;

    /// The kernel reads the residues itself, and finds no errors if they are zero.
    fn load_residues(&mut self, _: usize, _: bool) -> bool {
        true
    }

    fn find_errors(&mut self, layer: usize, _: bool) -> bool {
        let OneWord { syndromes, erasures, scratch, .. } = self.word.lend(0);
        let kernel = OneLayer {
            syndromes,
            layer,
            erasures,
            errors: self.errors,
            wants_values: true,
            scratch,
        };
        run_on_field::<C, _>(self.cpu, &self.view.part(), kernel)
            .map(|length| self.length = length)
            .is_some()
    }

    fn subtract_errors(&mut self, layer: usize, _: bool) -> bool {
        let part = &self.view.part();
        let errors = &self.errors[..self.length];
        errors.is_empty()
            || dispatch!(self.cpu, simd => subtract_layer(simd, part, layer, errors, self.word.lend(0)))
    }
}
