//! The decoder of Andrade, Interlando and Palazzo, *Alternant and BCH codes over certain rings*: the
//! modified Berlekamp-Massey algorithm, then roots, then Forney's procedure.

use super::Solver;
use crate::kernels::berlekamp_massey;
use crate::ring::LocalRing;
use crate::ring::arithmetic::Arithmetic;
use crate::stages::scratch::Scratch;
use crate::stages::{Found, Ones};

impl<A: Arithmetic> Solver<'_, '_, '_, A> {
    pub(super) fn by_berlekamp_massey(&mut self, mut scratch: Scratch<'_>) -> Option<()> {
        let ring = &self.code.ring;
        let recurrence =
            self.recurrence(|terms, space| berlekamp_massey(ring, terms, space), &mut scratch)?;
        // Over a ring a shortest recurrence is not unique, but its residue is the true locator's.
        let errors = if A::IS_TINY {
            self.roots_in_ring(recurrence, &mut scratch)?
        } else {
            self.roots(self.coordinates(recurrence, 0, &mut scratch), &mut scratch)?
        };
        self.record_values(errors, scratch)
    }

    /// As [`roots`](Self::roots), where the positions are too few to be worth setting up vectors.
    #[inline(always)]
    fn roots_in_ring<'s>(
        &self,
        recurrence: &[A::Element],
        scratch: &mut Scratch<'s>,
    ) -> Option<&'s [Found]> {
        let ring = &self.code.ring;
        let mut positions = Ones(0);
        self.code.evaluate(recurrence, |position, value| {
            positions.0 |= u64::from(ring.valuation(value) != 0) << position;
        });
        let roots: &mut [Found] = scratch.take(recurrence.len() - 1);
        for root in &mut *roots {
            root.position = positions.next()? as u32;
        }
        Some(roots)
    }
}
