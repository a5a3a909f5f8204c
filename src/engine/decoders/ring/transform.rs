//! The decoder of Rajan and Siddiqi, *Transform decoding of BCH codes over Z_m*.
//!
//! If every locator is an N-th root of unity, the syndromes are the first r terms of the spectrum of
//! the weighted error. A shortest shift register extends them to all N, and the inverse transform
//! gives the error. There is no search for roots. The register comes from Reeds-Sloane synthesis in
//! a Galois ring, and in any other from the modified Berlekamp-Massey algorithm, as in Andrade's
//! paper on Fourier decoding.

use super::classes::Classes;
use super::solver::Solver;
use crate::engine::code::{Part, Source};
use crate::engine::digits::integers::Term;
use crate::engine::memory::{ALIGN, Scratch, room};
use crate::engine::plan::element_bytes;
use crate::kernels::{
    berlekamp_massey, evaluate, extend, inverse_dft, multiply_by_factor, reeds_sloane,
};
use crate::ring::arithmetic::Arithmetic;
use crate::ring::table::read_packed;
use crate::ring::{LocalRing, MAX_DIGITS, Ring};

/// Room for the spectrum, and for its inverse transform if that is taken whole.
pub(super) const fn transform_bytes(part: &Part) -> usize {
    let Some(period) = part.plan.period else { return 0 };
    let arrays = if part.plan.indices.len == 0 { 1 } else { 2 };
    let by_classes = match &part.plan.classes {
        Some(classes) => {
            classes.scratch_bytes(part.local)
                + room(2 * classes.capacity, element_bytes(part.local))
        }
        None => 0,
    };
    (period as usize)
        .saturating_add(ALIGN)
        .saturating_mul(arrays * element_bytes(part.local))
        .saturating_add(by_classes)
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
        let part = &code.part();
        let classes =
            plan.classes.as_ref().filter(|_| planned!(C, part => part.plan.classes.is_some()));
        let indices =
            classes.map(|classes| classes.first_indices(code.view.source.element_tables()));
        let last = indices.and_then(<[u16]>::last);
        let spectrum = scratch.take(last.map_or(period, |&last| checks.max(usize::from(last) + 1)));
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
        if let Some((classes, indices)) = classes.zip(indices) {
            let values = scratch.take(2 * indices.len());
            values
                .iter_mut()
                .zip(indices)
                .for_each(|(value, &index)| *value = spectrum[usize::from(index)]);
            self.invert_by_classes(classes, values, scratch.lend(), list);
        } else if plan.indices.len != 0 {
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

    /// Lists the weighted errors, given a spectral value for each class and as much room again.
    fn invert_by_classes(
        &self,
        classes: &Classes,
        values: &mut [A::Element],
        mut scratch: Scratch,
        mut list: impl FnMut(usize, A::Element),
    ) {
        let code = self.code;
        let ring = &{ code.ring };
        let part @ Part { plan, local, .. } = code.part();
        let tables = code.view.source.element_tables();
        let m = local.field.degree;
        let width = classes.integers.width;
        let (values, steps) = values.split_at_mut(values.len() / 2);
        steps
            .iter_mut()
            .enumerate()
            .for_each(|(class, step)| *step = ring.unpack(classes.steps.of(tables), class));
        let terms: &mut [Term] = scratch.take(values.len() * m);
        let sums: &mut [u8] = scratch.take(classes.block * width);
        terms
            .iter_mut()
            .zip((0..).step_by(classes.block))
            .for_each(|(term, start)| term.start = start);
        let digits = &mut [0; MAX_DIGITS][..m];
        for first in (0..part.length()).step_by(classes.block) {
            for ((value, &step), terms) in
                values.iter_mut().zip(&*steps).zip(terms.chunks_exact_mut(m))
            {
                A::digits(local, *value, digits);
                terms.iter_mut().zip(&*digits).for_each(|(term, &digit)| term.factor = digit);
                *value = ring.mul(*value, step);
            }
            sums.fill(0);
            classes.integers.add_columns(self.cpu, classes.matrix.of(tables), terms, sums);
            for degree in first..part.length().min(first + classes.block) {
                let error = read_packed(sums, width, degree - first);
                if let Some(exponents) = plan.exponents.as_ref().filter(|_| error != 0) {
                    let position = exponents.degree(degree) as usize;
                    list(position, ring.mul(A::integer(error), code.multiplier(position)));
                }
            }
        }
    }
}
