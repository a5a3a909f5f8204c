//! The decoder of Rajan and Siddiqi, *Transform decoding of BCH codes over Z_m*.
//!
//! If every locator is an N-th root of unity, the syndromes are the first r terms of the spectrum of
//! the weighted error. A shortest shift register extends them to all N, and the inverse transform
//! gives the error. There is no search for roots. The register comes from Reeds-Sloane synthesis in
//! a Galois ring, and in any other from the modified Berlekamp-Massey algorithm, as in Andrade's
//! paper on Fourier decoding.

use super::solver::Solver;
use crate::engine::code::{Part, Source};
use crate::engine::memory::{ALIGN, Scratch};
use crate::engine::plan::element_bytes;
use crate::kernels::{
    berlekamp_massey, evaluate, extend, inverse_dft, multiply_by_factor, reeds_sloane,
};
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{LocalRing, Ring};

/// Room for the spectrum, and for its inverse transform if that is taken whole.
pub(super) const fn transform_bytes(part: &Part) -> usize {
    let Some(period) = part.plan.period else { return 0 };
    let arrays = if part.plan.indices.len == 0 { 1 } else { 2 };
    (period as usize).saturating_add(ALIGN).saturating_mul(arrays * element_bytes(part.local))
}

impl<C: Source, A: Arithmetic> Solver<'_, '_, '_, C, A> {
    pub(super) fn by_transform(&mut self, mut scratch: Scratch) -> Option<()> {
        let code = self.code;
        let ring = &{ code.ring };
        let plan = code.part().plan;
        let checks = plan.checks;
        let period = plan.period? as usize;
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
        let spectrum = scratch.take(period);
        spectrum[..checks].copy_from_slice(self.syndromes);
        extend(ring, connection, spectrum, checks).ok()?;

        let positions: &mut [u32] = scratch.take(checks + 1);
        let values = scratch.take(checks + 1);
        let mut count = 0;
        // There is no branch on whether a position has an error, since that is a matter of chance.
        let mut list = |position: usize, value| {
            positions[count.min(checks)] = position as u32;
            values[count.min(checks)] = value;
            count += usize::from(value != ring.zero());
        };
        if plan.indices.len != 0 {
            let tables = code.view.source.element_tables();
            let signal = scratch.take(period);
            inverse_dft(ring, ring.unpack(plan.root_of_unity.of(tables), 0), spectrum, signal)
                .ok()?;
            for (position, &index) in plan.indices.of(tables).as_chunks().0.iter().enumerate() {
                list(position, signal[usize::from(u16::from_le_bytes(index))]);
            }
        } else {
            // A short code needs few of the N values. As X^N = 1, the sum of S_l X^-l is X times the
            // reversed spectrum's value at X.
            let scale = ring.inverse(ring.integer(period as u64))?;
            for position in 0..code.part().length() {
                let x = code.locator(position);
                list(position, ring.mul(ring.mul(scale, x), evaluate(ring, spectrum.iter(), x)));
            }
        }
        self.record_weighted(positions[..checks].get(..count)?, &mut values[..count])
    }
}
