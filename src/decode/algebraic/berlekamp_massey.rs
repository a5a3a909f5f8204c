//! The decoder of Andrade, Interlando and Palazzo, *Alternant and BCH codes over certain rings*: the
//! modified Berlekamp-Massey algorithm, then roots, then Forney's procedure.

use super::{Solver, synthesis_workspace};
use crate::kernels::berlekamp_massey;
use crate::ring::arithmetic::Arithmetic;
use crate::stages::scratch::Scratch;

impl<A: Arithmetic> Solver<'_, '_, '_, A> {
    pub(super) fn by_berlekamp_massey(&mut self, mut scratch: Scratch<'_>) -> Option<()> {
        let modified = self.modified_syndromes(&mut scratch);
        let workspace = scratch.take(synthesis_workspace(&self.code.part));
        let recurrence = berlekamp_massey(&self.code.ring, modified, workspace).ok()?;
        if 2 * (recurrence.len() - 1) > modified.len() {
            return None;
        }
        // Over a ring a shortest recurrence is not unique, but its residue is the true locator's.
        let residues = self.coordinates(recurrence, 0, &mut scratch);
        let errors = self.roots(residues, &mut scratch)?;
        self.record_values(errors, scratch)
    }
}
