//! The layered decoder for rings whose elements have many large digits, such as GR(2^64, 8).
//!
//! Each layer is decoded in the residue field, and only the step to the next is made in the ring.
//! Within the radius that step need not know the errors' values: the positions that one layer shows
//! become erasures in the deeper ones. That skips every layer which shows no new position, and one
//! Forney step in the ring gives all the values.

use super::solver::Solver;
use crate::engine::code::Source;
use crate::engine::memory::Scratch;
use crate::engine::scalar::field_decoder::FieldDecoder;
use crate::engine::steps::key_equation::Problem;
use crate::engine::steps::layers::{Layers, decode_layers};
use crate::kernels::remove_erasure;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{LocalRing, Ring};

impl<C: Source, A: Arithmetic> Solver<'_, '_, '_, C, A> {
    /// With `each_layer` it subtracts each layer's errors instead, however many they come to in all.
    pub(super) fn by_layers(&mut self, each_layer: bool, mut scratch: Scratch) -> Option<()> {
        let depth = self.code.ring.depth();
        let rest = (!each_layer).then(|| self.modified_syndromes(&mut scratch));
        let positions = scratch.take(rest.as_ref().map_or(0, |rest| rest.len() / 2));
        let field = FieldDecoder::new(self.code.view, self.cpu, &mut scratch);
        let mut steps = Steps { solver: self, field, rest, positions, known: 0, next: 0 };
        decode_layers(&mut steps, depth, true).then_some(())?;

        if each_layer {
            return Some(());
        }
        // What is left is zero in every layer, so values at these positions explain all of the syndromes.
        let (positions, values) =
            steps.solver.values(&steps.positions[..steps.known], &mut scratch)?;
        steps.solver.syndromes.fill(steps.solver.code.ring.zero());
        steps.solver.add_weighted(positions, values)
    }
}

struct Steps<'a, 's, 'c, 'e, C, A: Arithmetic> {
    solver: &'a mut Solver<'s, 'c, 'e, C, A>,
    field: FieldDecoder<'a, C>,
    /// The syndromes in which neither the erasures nor the first `known` positions show.
    rest: Option<&'a mut [A::Element]>,
    positions: &'a mut [u32],
    known: usize,
    /// The syndromes are zero in all layers before this one.
    next: usize,
}

impl<C: Source, A: Arithmetic> Layers for Steps<'_, '_, '_, '_, C, A> {
    type Words = bool;

    fn load_residues(&mut self, layer: usize, _: bool) -> bool {
        let ring = &self.solver.code.ring;
        let sequence = self.rest.as_deref().unwrap_or(self.solver.syndromes);
        if self.next <= layer {
            self.next = sequence.iter().map(|&a| ring.valuation(a)).min().unwrap_or(ring.depth());
        }
        let pairs = self.field.syndromes.iter_mut().zip(sequence).filter(|_| self.next == layer);
        pairs.for_each(|(residue, &a)| *residue = ring.coordinate(a, layer));
        self.next == layer
    }

    fn find_errors(&mut self, _: usize, _: bool) -> bool {
        let checks = self.rest.as_deref().unwrap_or(self.solver.syndromes).len();
        let erasures = if self.rest.is_some() { &[] } else { self.solver.erasures };
        self.field.locate(Problem { checks, erasures, binary: false })
    }

    fn subtract_errors(&mut self, layer: usize, _: bool) -> bool {
        let code = self.solver.code;
        let part = code.part();
        self.field.positions().iter().all(|&position| {
            if let Some(rest) = self.rest.take() {
                self.rest = Some(remove_erasure(&code.ring, rest, code.locator(position as usize)));
                self.known += 1;
                return self.positions.get_mut(self.known - 1).map(|own| *own = position).is_some();
            }
            let value = self.field.magnitude(position as usize);
            let format = &part.code.plan.symbols;
            let digits = format.lift(part.code.ring, part.component, value, layer);
            let error = digits.map(|digits| code.element(&digits[..format.digits]));
            error.and_then(|error| self.solver.record(position as usize, error)).is_some()
        })
    }
}
