//! Berlekamp's trace algorithm, which finds the roots in a long code over GF(2^m) at a cost that does
//! not grow with the length. It splits a polynomial until its factors can be [solved](super::quartic).
//!
//! A polynomial f has distinct roots, all in the field, exactly when z^(2^m) = z modulo f. The trace
//! of β z is then 0 at some roots and 1 at the others, so its greatest common divisor with f splits
//! them, and as β runs through a basis every pair is parted. That takes about 2 m L^2 products.
//!
//! A polynomial here is its coefficients, lowest degree first. A monic one leaves out its leading 1.

use super::field::{BinaryField, ResidueField};
use super::quartic::MOST_SOLVED;
use crate::engine::bits::{Ones, min};
use crate::engine::code::Part;

/// Splitting costs as much as a scalar search of this many positions for each root.
const POSITIONS_PER_ROOT: usize = 90;

/// The greatest degree at which the trace algorithm beats a scalar search in this code.
#[inline(always)]
pub(crate) const fn most_roots(part: &Part) -> usize {
    let most = min(min(part.length() / POSITIONS_PER_ROOT, part.plan.checks), 63);
    if part.plan.solves_quartics && most > MOST_SOLVED { most } else { 0 }
}

/// The workspace of [`find_positions`].
#[inline(always)]
pub(crate) const fn workspace(part: &Part) -> usize {
    (part.local.field.degree + 7) * most_roots(part)
}

/// Replaces a monic polynomial by the positions of its roots, if it has as many there as its degree.
#[inline]
pub(crate) fn find_positions(part: &Part, polynomial: &mut [u32], workspace: &mut [u32]) -> bool {
    let field = BinaryField::new(&part.local.field);
    field.factor(polynomial, workspace).is_some()
        && polynomial.iter_mut().all(|root| position(part, *root).map(|at| *root = at).is_some())
}

/// The position whose locator has this residue, if there is one.
#[inline(always)]
pub(super) fn position(part: &Part, residue: u32) -> Option<u32> {
    let exponents = part.plan.exponents.as_ref().filter(|_| residue != 0)?;
    exponents.position(part.local.field.log_of(residue))
}

impl BinaryField<'_> {
    /// Replaces a monic polynomial by its roots, if they are distinct and all in the field.
    fn factor(self, factors: &mut [u32], workspace: &mut [u32]) -> Option<()> {
        let degree = factors.len();
        let m = self.degree;
        // Bit i is set where a factor starts or ends. The factors take up what the polynomial did.
        let mut bounds = 1u64 | 1 << degree;
        let spans = |bounds| Ones(bounds).zip(Ones(bounds).skip(1)).map(|(start, end)| start..end);
        if degree > MOST_SOLVED {
            // Row i is z^(2^i) modulo the polynomial.
            let (squares, rest) = workspace.split_at_mut((m + 1) * degree);
            let (trace, rest) = rest.split_at_mut(degree);
            squares[..degree].fill(0);
            squares[1] = 1;
            for i in 0..m {
                let square = &mut rest[..2 * degree];
                for (pair, &root) in square.as_chunks_mut().0.iter_mut().zip(&squares[i * degree..])
                {
                    *pair = [self.mul(root, root), 0];
                }
                self.divide(square, factors);
                squares[(i + 1) * degree..][..degree].copy_from_slice(&square[..degree]);
            }
            (squares[m * degree..] == squares[..degree]).then_some(())?;
            let mut beta = 1;
            while spans(bounds).any(|span| span.len() > MOST_SOLVED) {
                trace.fill(0);
                squares.chunks_exact(degree).take(m).fold(beta, |scale, square| {
                    self.add_multiple(trace, scale, square);
                    self.mul(scale, scale)
                });
                for span in spans(bounds).filter(|span| span.len() > MOST_SOLVED) {
                    bounds |= 1 << (span.start + self.split(&mut factors[span], trace, rest));
                }
                beta <<= 1;
            }
        }
        spans(bounds).try_for_each(|span| self.solve(&mut factors[span]))
    }

    /// Replaces a monic polynomial by its greatest common divisor with another, followed by the
    /// quotient, and returns the degree of the first.
    fn split(self, factor: &mut [u32], other: &[u32], workspace: &mut [u32]) -> usize {
        let (mut divisor, mut dividend) = workspace.split_at_mut(other.len() + 1);
        divisor[..factor.len()].copy_from_slice(factor);
        dividend[..other.len()].copy_from_slice(other);
        let mut degree = factor.len();
        let mut terms = other.len();
        // Euclid's algorithm, with each remainder made monic.
        loop {
            self.divide(&mut dividend[..terms], &divisor[..degree]);
            let Some(top) = dividend[..degree].iter().rposition(|&term| term != 0) else { break };
            let leading = dividend[top];
            dividend[..top].iter_mut().for_each(|term| *term = self.div(*term, leading));
            divisor[degree] = 1;
            core::mem::swap(&mut divisor, &mut dividend);
            terms = degree + 1;
            degree = top;
        }
        let whole = &mut dividend[..=factor.len()];
        whole[..factor.len()].copy_from_slice(factor);
        whole[factor.len()] = 1;
        self.divide(whole, &divisor[..degree]);
        whole[..degree].copy_from_slice(&divisor[..degree]);
        factor.copy_from_slice(&whole[..factor.len()]);
        degree
    }

    /// Divides by a monic polynomial, and leaves the remainder followed by the quotient.
    #[inline(always)]
    fn divide(self, dividend: &mut [u32], divisor: &[u32]) {
        for top in (divisor.len()..dividend.len()).rev() {
            let leading = dividend[top];
            self.add_multiple(&mut dividend[top - divisor.len()..top], leading, divisor);
        }
    }

    #[inline(always)]
    fn add_multiple(self, sums: &mut [u32], scale: u32, terms: &[u32]) {
        if scale != 0 {
            let multiples = &self.antilog[self.log(scale) as usize..];
            for (sum, &term) in sums.iter_mut().zip(terms).filter(|(_, term)| **term != 0) {
                *sum ^= u32::from(multiples[self.log(term) as usize]);
            }
        }
    }
}
