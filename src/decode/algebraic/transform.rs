//! The decoder of Rajan and Siddiqi, *Transform decoding of BCH codes over Z_m*.
//!
//! If every locator is an N-th root of unity, the syndromes are the first r terms of the spectrum of
//! the weighted error. A shortest shift register extends them to all N, and the inverse transform
//! gives the error. There is no search for roots. The register comes from Reeds-Sloane synthesis in
//! a Galois ring, and in any other from the modified Berlekamp-Massey algorithm, as in Andrade's
//! paper on Fourier decoding.

use super::{Solver, synthesis_workspace};
use crate::code::Part;
use crate::code::plan::element_bytes;
use crate::kernels::{
    berlekamp_massey, evaluate_at_powers, extend, multiply_by_factor, reeds_sloane,
};
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{LocalRing, Ring};
use crate::stages::scratch::{Scratch, room};

/// Room for the spectrum, its inverse transform if that is taken whole, and two elements for each position.
pub(super) fn scratch_bytes(part: &Part<'_>) -> usize {
    let (period, element) = (part.plan.period.unwrap_or(0) as usize, element_bytes(part.local));
    let arrays = 1 + usize::from(part.plan.transforms_whole);
    (period.saturating_add(64).saturating_mul(arrays * element))
        .saturating_add(2 * room(part.length(), element))
}

impl<A: Arithmetic> Solver<'_, '_, '_, A> {
    pub(super) fn by_transform(&mut self, mut scratch: Scratch<'_>) -> Option<()> {
        let (ring, checks, period) =
            (self.code.ring, self.syndromes.len(), self.code.part.plan.period?);
        let modified = self.modified_syndromes(&mut scratch);
        let synthesise = if ring.is_galois() { reeds_sloane } else { berlekamp_massey };
        let register =
            synthesise(&ring, modified, scratch.take(synthesis_workspace(&self.code.part))).ok()?;
        if 2 * (register.len() - 1) > modified.len() {
            return None;
        }
        let connection = scratch.take(register.len() + self.erasures.len());
        connection[..register.len()].copy_from_slice(register);
        for (length, &position) in (register.len() + 1..).zip(self.erasures) {
            multiply_by_factor(&ring, &mut connection[..length], self.code.locator(position));
        }

        let spectrum = scratch.take(period as usize);
        spectrum[..checks].copy_from_slice(self.syndromes);
        extend(&ring, connection, spectrum, checks).ok()?;

        let sums = scratch.take(self.code.part.length());
        if self.code.part.plan.transforms_whole {
            self.sum_by_transform(spectrum, sums, scratch);
        } else {
            self.sum_by_horner(spectrum, sums, scratch);
        }
        let scale = ring.inverse(ring.integer(period.into()))?;
        (sums.iter().enumerate().filter(|&(_, &sum)| sum != ring.zero()))
            .try_for_each(|(position, &sum)| self.record_weighted(position, ring.mul(scale, sum)))
    }

    /// Computes the sum of S_l X^-l at each locator X, by one fast transform.
    fn sum_by_transform(
        &self,
        spectrum: &[A::Element],
        sums: &mut [A::Element],
        mut scratch: Scratch<'_>,
    ) {
        let (ring, field, all) =
            (self.code.ring, &self.code.part.local.field, scratch.take(spectrum.len()));
        let step = field.units() / spectrum.len() as u32;
        let inverse_root = ring.pow(ring.teichmuller_generator(), (field.units() - step).into());
        evaluate_at_powers(&ring, spectrum, inverse_root, all);
        for (position, sum) in sums.iter_mut().enumerate() {
            *sum = all[(field.log_of(ring.residue(self.code.locator(position))) / step) as usize];
        }
    }

    /// The same by Horner's rule. As X^N = 1, the sum is X times the reversed spectrum's value at X.
    #[inline(never)]
    fn sum_by_horner(
        &self,
        spectrum: &[A::Element],
        sums: &mut [A::Element],
        mut scratch: Scratch<'_>,
    ) {
        let (ring, locators) = (self.code.ring, scratch.take(sums.len()));
        (0..).zip(&mut *locators).for_each(|(at, locator)| *locator = self.code.locator(at));
        sums.fill(ring.zero());
        // Unlike `kernels::evaluate`, this has the positions innermost, so no step waits for the last.
        for &term in spectrum {
            for (sum, &locator) in sums.iter_mut().zip(&*locators) {
                *sum = ring.mul(locator, ring.add(term, *sum));
            }
        }
    }
}
