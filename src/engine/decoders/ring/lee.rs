//! The choice of a decoder for the Lee metric, and those that solve for the errors of codes over Z_q whose
//! multipliers are all 1.
//!
//! An error of value v counts as |v| errors of +1 or of -1 at one locator. With a of the first kind
//! and b of the second, S_0 = a - b, and S_l is the difference of two power sums.

use super::lee_method::LeeMethod;
use super::solver::Solver;
use crate::engine::code::Source;
use crate::engine::memory::Scratch;
use crate::engine::scalar::field_decoder::FieldDecoder;
use crate::kernels::berlekamp_massey;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::field::Field;
use crate::ring::{LocalRing, Ring};

impl<C: Source, A: Arithmetic> Solver<'_, '_, '_, C, A> {
    pub(super) fn by_lee(&mut self, scratch: Scratch) -> Option<()> {
        match self.code.part().code.plan.lee {
            LeeMethod::Newton => self.by_newton(scratch),
            LeeMethod::Preparata => self.by_preparata(scratch),
            LeeMethod::Golay { table, .. } => self.by_golay(table),
            LeeMethod::Kerdock { radius } => self.by_kerdock(radius, scratch),
            LeeMethod::Goethals => self.by_goethals(scratch),
            LeeMethod::Hamming | LeeMethod::Graded { .. } | LeeMethod::Listed { .. } => None,
        }
    }

    /// Finds up to r - 1 Lee errors, where r <= p and 2 r <= q (compare Roth and Siegel, *Lee-metric
    /// BCH codes and their application to constrained and partial-response channels*).
    ///
    /// Newton's identities give Φ = σ+ / σ- modulo z^r in the residue field, where σ+ and σ- locate
    /// the errors of each sign. From degree a - b + 1 on, Φ follows the recurrence σ-.
    fn by_newton(&mut self, mut scratch: Scratch) -> Option<()> {
        let ring = self.code.ring;
        let field = &self.code.part().local.field;
        let checks = self.syndromes.len();
        // Take the sign that has more errors as the positive one.
        let (sign, excess) = [ring.one(), ring.neg(ring.one())].into_iter().find_map(|sign| {
            let excess = ring.symbol(ring.mul(sign, self.syndromes[0]))?;
            (excess < checks as u64).then_some((sign, excess as usize))
        })?;
        let sums = self.residues(self.syndromes, &mut scratch);
        let ratio: &mut [u32] = scratch.take(checks);
        ratio[0] = 1;
        for k in 1..checks {
            // k Φ_k = -(S_1 Φ_(k-1) + .. + S_k Φ_0).
            let sum = field.mul(ring.residue(sign), convolve(field, &sums[1..], &ratio[..k]));
            ratio[k] = field.neg(field.div(sum, k as u32));
        }

        // The last layer is a copy of the residue field, so the ring's synthesis serves for it.
        let tail = scratch.take(checks - 1 - excess);
        for (term, &value) in tail.iter_mut().zip(&ratio[excess + 1..]) {
            *term = ring.lift(value, ring.depth() - 1);
        }
        let recurrence = berlekamp_massey(&ring, tail, self.workspace(&mut scratch)).ok()?;
        if 2 * (recurrence.len() - 1) > tail.len() {
            return None;
        }
        let negative = self.residues(recurrence, &mut scratch);
        let positive: &mut [u32] = scratch.take(negative.len() + excess);
        (0..positive.len()).for_each(|k| positive[k] = convolve(field, negative, &ratio[..=k]));
        self.record_roots(positive, sign)?;
        self.record_roots(negative, ring.neg(sign))
    }

    fn residues<'s>(&self, elements: &[A::Element], scratch: &mut Scratch<'s>) -> &'s mut [u32] {
        let residues = scratch.take(elements.len());
        residues.iter_mut().zip(elements).for_each(|(own, &a)| *own = self.code.ring.residue(a));
        residues
    }

    /// Records `sign` once for each root of a reversed polynomial, by dividing the roots out.
    fn record_roots(&mut self, mut polynomial: &mut [u32], sign: A::Element) -> Option<()> {
        let ring = self.code.ring;
        let field = &self.code.part().local.field;
        for position in 0..self.code.part().length() {
            let x = ring.residue(self.code.locator(position));
            let mut multiplicity = 0;
            let horner = |value, coefficient| field.add(field.mul(value, x), coefficient);
            while polynomial.iter().copied().fold(0, horner) == 0 {
                polynomial.split_off_last_mut();
                (1..polynomial.len())
                    .for_each(|i| polynomial[i] = horner(polynomial[i - 1], polynomial[i]));
                multiplicity += 1;
            }
            if multiplicity != 0 {
                self.record(position, ring.mul(sign, ring.integer(multiplicity)))?;
            }
        }
        Some(())
    }

    /// Finds up to 2 Lee errors over Z4 with r = 2 (compare Hammons, Kumar, Calderbank, Sloane and
    /// Solé, *The Z4-linearity of Kerdock, Preparata, Goethals, and related codes*).
    ///
    /// Write S_1 = A + 2 B with A and B in the Teichmüller set. Two locators with residues x and y
    /// have a sum with A = x + y and B^2 = x y, and a difference X - Y with B^2 = A y.
    pub(super) fn by_preparata(&mut self, mut scratch: Scratch) -> Option<()> {
        let ring = self.code.ring;
        let field = &self.code.part().local.field;
        let sum = self.syndromes[1];
        let one = ring.one();
        let minus_one = ring.neg(ring.one());
        let a = ring.residue(sum);
        let total = self.syndromes[0];
        let [b_squared, negated_b_squared] = [sum, ring.neg(sum)].map(|sum| self.high_squared(sum));
        // In characteristic 2 the reversed polynomial [1, x] has the root x.
        let mut decoder = FieldDecoder::new(self.code.view, self.cpu, &mut scratch);
        let mut record = |polynomial: &[u32], value| {
            decoder.locate_roots(polynomial.iter().copied()).then_some(())?;
            decoder.positions().iter().try_for_each(|&root| self.record(root as usize, value))
        };
        match total {
            total if ring.residue(total) != 0 => record(&[1, a], total),
            total if a == 0 => record(&[1, ring.coordinate(sum, 1)], total),
            total if total == ring.zero() => {
                let y = field.div(b_squared, a);
                record(&[1, a ^ y], one)?;
                record(&[1, y], minus_one)
            }
            // With an odd degree, at most one of the two quadratics has roots.
            _ => record(&[1, a, b_squared], one)
                .or_else(|| record(&[1, a, negated_b_squared], minus_one)),
        }
    }

    /// B^2, for an element A + 2 B of GR(4, m). Its conjugate is A^2 + 2 B^2, and its square A^2.
    pub(super) fn high_squared(&self, element: A::Element) -> u32 {
        let ring = self.code.ring;
        ring.coordinate(ring.sub(ring.frobenius(element), ring.mul(element, element)), 1)
    }
}

/// The coefficient of the product of two polynomials at the last degree of the second.
fn convolve(field: &Field, a: &[u32], b: &[u32]) -> u32 {
    a.iter().zip(b.iter().rev()).fold(0, |sum, (&a, &b)| field.add(sum, field.mul(a, b)))
}
