//! The decoder of Andrade, Interlando and Palazzo, *Alternant and BCH codes over certain rings*: the
//! modified Berlekamp-Massey algorithm, then roots, then Forney's procedure.

use super::solver::Solver;
use crate::engine::code::Source;
use crate::engine::memory::Scratch;
use crate::engine::scalar::field_decoder::FieldDecoder;
use crate::kernels::{self, berlekamp_massey};
use crate::ring::LocalRing;
use crate::ring::arithmetic::Arithmetic;

impl<C: Source, A: Arithmetic> Solver<'_, '_, '_, C, A> {
    #[inline(always)]
    pub(super) fn by_berlekamp_massey(&mut self, mut scratch: Scratch) -> Option<()> {
        // A copy tells the compiler that no store changes the tables.
        let ring = &{ self.code.ring };
        let recurrence =
            self.recurrence(|terms, space| berlekamp_massey(ring, terms, space), &mut scratch)?;
        // Over a ring a shortest recurrence is not unique, but its residue is the true locator's. So
        // the roots are sought in the residue field.
        if A::IS_TINY {
            let mut roots =
                kernels::roots(ring, recurrence, bytemuck::cast_slice(self.code.locators));
            let positions: &mut [u32] = scratch.take(recurrence.len() - 1);
            positions.iter_mut().try_for_each(|own| roots.next().map(|root| *own = root as u32))?;
            return self.record_values(positions, scratch);
        }
        let mut field = FieldDecoder::new(self.code.view, self.cpu, &mut scratch);
        field.locate_roots(recurrence.iter().map(|&a| ring.residue(a))).then_some(())?;
        self.record_values(field.positions(), scratch)
    }
}
