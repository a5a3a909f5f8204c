//! The layered decoder for rings whose digits are too large for the vector path, such as Z_{2^64}.
//!
//! Each layer is still decoded on vectors in the residue field. Only the step from one layer to the
//! next is made in the ring.

use super::Solver;
use crate::code::symbols::lift_into_alphabet;
use crate::kernels::remove_erasure;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{LocalRing, MAX_DIGITS};
use crate::stages::Found;
use crate::stages::layers::Sequence;
use crate::stages::scratch::Scratch;

impl<A: Arithmetic> Solver<'_, '_, '_, A> {
    /// Treats the positions that one layer shows as erasures in the deeper ones. That skips every
    /// layer which shows no new position, and one Forney step in the ring gives all the values.
    pub(super) fn by_layers(&mut self, mut scratch: Scratch<'_>) -> Option<()> {
        let ring = self.code.ring;
        let mut rest = self.modified_syndromes(&mut scratch);
        let radius = rest.len() / 2;
        let mut known = 0;
        let errors: &mut [Found] = scratch.take(radius);
        while let Some(layer) =
            rest.iter().map(|&a| ring.valuation(a)).min().filter(|&layer| layer < ring.depth())
        {
            let mut scratch = scratch.lend();
            for &error in self.decode_layer(rest, layer, &[], &mut scratch)? {
                *errors.get_mut(known)? = error;
                known += 1;
                rest = remove_erasure(&ring, rest, self.code.locator(error.position as usize));
            }
        }
        self.record_values(&errors[..known], scratch)
    }

    /// Subtracts each layer's errors in turn, however many positions they come to in all.
    pub(super) fn peel_each_layer(&mut self, mut scratch: Scratch<'_>) -> Option<()> {
        let part = self.code.part;
        for layer in 0..part.local.depth() {
            let mut scratch = scratch.lend();
            for error in self.decode_layer(self.syndromes, layer, self.erasures, &mut scratch)? {
                let mut buffer = [0; MAX_DIGITS];
                let written = &mut buffer[..part.code.plan.symbols.digits];
                lift_into_alphabet(
                    part.code.ring,
                    part.component,
                    part.plan.cells.decode(&part.local.field, error.cell),
                    layer,
                    written,
                )
                .then_some(())?;
                self.record(error.position as usize, self.code.element(written))?;
            }
        }
        Some(())
    }

    /// The errors that the coordinates of a sequence in one layer show.
    fn decode_layer<'s>(
        &self,
        sequence: &[A::Element],
        layer: usize,
        erasures: &[usize],
        scratch: &mut Scratch<'s>,
    ) -> Option<&'s [Found]> {
        let part = self.code.part;
        let found = scratch.take(sequence.len());
        let residues = self.coordinates(sequence, layer, scratch);
        let kernel = Sequence { part, residues, erasures, found, scratch: scratch.lend() };
        self.settings.cpu.run_on_field(part.into(), kernel).map(|count| &found[..count])
    }
}
