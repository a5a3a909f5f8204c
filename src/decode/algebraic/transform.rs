//! The decoder of Rajan and Siddiqi, *Transform decoding of BCH codes over Z_m*.
//!
//! If every locator is an N-th root of unity, the syndromes are the first r terms of the spectrum of
//! the weighted error. A shortest shift register extends them to all N, and the inverse transform
//! gives the error. There is no search for roots. The register comes from Reeds-Sloane synthesis in
//! a Galois ring, and in any other from the modified Berlekamp-Massey algorithm, as in Andrade's
//! paper on Fourier decoding.

use super::Solver;
use crate::code::Part;
use crate::code::plan::element_bytes;
use crate::kernels::{
    berlekamp_massey, evaluate_at_powers, extend, multiply_by_factor, reeds_sloane,
};
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{LocalRing, Ring};
use crate::stages::Found;
use crate::stages::scratch::Scratch;

/// Room for the spectrum, and for its inverse transform if that is taken whole.
pub(super) fn scratch_bytes(part: &Part<'_>) -> usize {
    let period = part.plan.period.unwrap_or(0) as usize;
    let element = element_bytes(part.local);
    period
        .saturating_add(64)
        .saturating_mul((1 + usize::from(part.plan.transforms_whole)) * element)
}

impl<A: Arithmetic> Solver<'_, '_, '_, A> {
    pub(super) fn by_transform(&mut self, mut scratch: Scratch<'_>) -> Option<()> {
        let code = self.code;
        let ring = &self.code.ring;
        let checks = self.syndromes.len();
        let period = code.part.plan.period?;
        let synthesise = if ring.is_galois() { reeds_sloane } else { berlekamp_massey };
        let mut connection =
            self.recurrence(|terms, space| synthesise(ring, terms, space), &mut scratch)?;
        if !self.erasures.is_empty() {
            let product = scratch.take(connection.len() + self.erasures.len());
            product[..connection.len()].copy_from_slice(connection);
            for (terms, &position) in (connection.len() + 1..).zip(self.erasures) {
                multiply_by_factor(ring, &mut product[..terms], code.locator(position));
            }
            connection = product;
        }

        let spectrum = scratch.take(period as usize);
        spectrum[..checks].copy_from_slice(self.syndromes);
        extend(ring, connection, spectrum, checks).ok()?;

        let errors: &mut [Found] = scratch.take(checks + 1);
        let values = scratch.take(checks + 1);
        let mut count = 0;
        // There is no branch on whether a position has an error, since that is a matter of chance.
        let list = |position: usize, value| {
            errors[count.min(checks)].position = position as u32;
            values[count.min(checks)] = value;
            count += usize::from(value != ring.zero());
        };
        if code.part.plan.transforms_whole {
            self.evaluate_by_transform(spectrum, list, scratch);
        } else {
            code.evaluate(spectrum, list);
        }
        // As X^N = 1, the sum of S_l X^-l is X times the reversed spectrum's value at X.
        let scale = ring.inverse(ring.integer(period.into()))?;
        let errors = errors[..checks].get(..count)?;
        for (value, error) in values.iter_mut().zip(errors) {
            *value = ring.mul(ring.mul(scale, code.locator(error.position as usize)), *value);
        }
        self.record_weighted(errors, &mut values[..count])
    }

    /// As [`RingCode::evaluate`](crate::stages::elements::RingCode::evaluate), by one fast transform.
    #[inline(always)]
    fn evaluate_by_transform(
        &self,
        spectrum: &mut [A::Element],
        mut visit: impl FnMut(usize, A::Element),
        mut scratch: Scratch<'_>,
    ) {
        let ring = &self.code.ring;
        let field = &self.code.part.local.field;
        let all = scratch.take(spectrum.len());
        let step = field.units() / spectrum.len() as u32;
        spectrum.reverse();
        evaluate_at_powers(
            ring,
            spectrum,
            ring.pow(ring.teichmuller_generator(), step.into()),
            all,
        );
        for position in 0..self.code.part.length() {
            let exponent = field.log_of(ring.residue(self.code.locator(position))) / step;
            visit(position, all[exponent as usize]);
        }
    }
}
