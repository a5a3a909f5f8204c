//! Roots in GF(2^m) by Berlekamp's trace algorithm, at a cost that does not grow with the length.
//!
//! A polynomial f has distinct roots, all in the field, exactly when z^(2^m) = z modulo f. The trace
//! of β z is then 0 at some roots and 1 at the others, so its greatest common divisor with f splits
//! them, and as β runs through a basis every pair is parted. That takes about m L^2 products.
//!
//! A polynomial here is its coefficients, lowest degree first. A monic one leaves out its leading 1.

use super::Found;
use crate::code::roots::Powers;
use crate::ring::field::Field;

pub(super) const MAX_DEGREE: usize = 63;

/// The workspace of [`find`], for up to this degree.
#[inline(always)]
pub(super) const fn workspace(degree: usize) -> usize {
    if degree == 0 { 0 } else { (16 + 7) * (degree + 1) }
}

/// Sets the positions of the roots of a reversed locator of their number as its length, if it has
/// that many among the code's locators.
#[inline(never)]
pub(super) fn find(
    field: &Field,
    powers: &Powers,
    locator: &dyn Fn(usize) -> u32,
    roots: &mut [Found],
    workspace: &mut [u16],
) -> bool {
    let degree = roots.len();
    let arithmetic = Arithmetic { field, log: field.log.get(), antilog: field.antilog.get() };
    let (factors, rest) = workspace.split_at_mut(degree);
    for (power, coefficient) in factors.iter_mut().enumerate() {
        *coefficient = field.div(locator(degree - power), locator(0)) as u16;
    }
    // Each linear factor z + X leaves its root as its one coefficient.
    let place = |(root, &residue): (&mut Found, &u16)| {
        powers
            .position(field, residue.into())
            .map(|at| *root = Found { position: at as u32, cell: 1 })
    };
    (degree <= 1 || arithmetic.split(factors, rest))
        && roots.iter_mut().zip(&*factors).all(|pair| place(pair).is_some())
}

#[derive(Clone, Copy)]
struct Arithmetic<'a> {
    field: &'a Field,
    log: &'a [u16],
    antilog: &'a [u16],
}

impl Arithmetic<'_> {
    /// Replaces a monic polynomial of degree above 1 by its linear factors, if they are all distinct.
    fn split(self, factors: &mut [u16], workspace: &mut [u16]) -> bool {
        let degree = factors.len();
        let m = self.field.degree;
        let (squares, rest) = workspace.split_at_mut((m + 1) * degree);
        let (trace, rest) = rest.split_at_mut(degree);
        squares[..degree].fill(0);
        squares[1] = 1;
        for i in 0..m {
            let square = &mut rest[..2 * degree];
            for (pair, &coefficient) in square.chunks_exact_mut(2).zip(&squares[i * degree..]) {
                pair.copy_from_slice(&[
                    self.field.mul(coefficient.into(), coefficient.into()) as u16,
                    0,
                ]);
            }
            self.divide(square, factors);
            squares[(i + 1) * degree..][..degree].copy_from_slice(&square[..degree]);
        }
        if squares[m * degree..] != squares[..degree] {
            return false;
        }

        // Bit i is set where a factor starts or ends. The factors take up what the polynomial did.
        let mut bounds = 1u64 | 1 << degree;
        let mut basis = 1;
        while bounds.count_ones() as usize <= degree {
            trace.fill(0);
            squares.chunks_exact(degree).take(m).fold(basis, |scale, square| {
                self.add_multiple(trace, scale as u16, square);
                self.field.mul(scale, scale)
            });
            for (start, end) in super::Ones(bounds)
                .zip(super::Ones(bounds).skip(1))
                .filter(|(start, end)| end - start > 1)
            {
                bounds |= 1 << (start + self.part(&mut factors[start..end], trace, rest));
            }
            basis <<= 1;
        }
        true
    }

    /// Replaces a monic polynomial by its greatest common divisor with another, followed by the
    /// quotient, and returns the degree of the first.
    fn part(self, factor: &mut [u16], other: &[u16], workspace: &mut [u16]) -> usize {
        let (mut divisor, rest) = workspace.split_at_mut(factor.len());
        let (remainder, whole) = rest.split_at_mut(other.len() + 1);
        divisor.copy_from_slice(factor);
        remainder[..other.len()].copy_from_slice(other);
        let mut degree = factor.len();
        let mut terms = other.len();
        let mut monic = false;
        let mut spare = &mut [0; MAX_DEGREE + 1][..];
        loop {
            if monic {
                remainder[terms - 1] = 1;
            }
            self.divide(&mut remainder[..terms], &divisor[..degree]);
            let Some(top) = remainder[..degree].iter().rposition(|&coefficient| coefficient != 0)
            else {
                break;
            };
            spare[..top].fill(0);
            self.add_multiple(
                &mut spare[..top],
                self.field.div(1, remainder[top].into()) as u16,
                remainder,
            );
            remainder[..degree].copy_from_slice(&divisor[..degree]);
            core::mem::swap(&mut divisor, &mut spare);
            terms = degree + 1;
            degree = top;
            monic = true;
        }
        let whole = &mut whole[..=factor.len()];
        whole[..factor.len()].copy_from_slice(factor);
        whole[factor.len()] = 1;
        self.divide(whole, &divisor[..degree]);
        whole[..degree].copy_from_slice(&divisor[..degree]);
        factor.copy_from_slice(&whole[..factor.len()]);
        degree
    }

    /// Divides by a monic polynomial, and leaves the remainder followed by the quotient.
    #[inline(always)]
    fn divide(self, dividend: &mut [u16], divisor: &[u16]) {
        for top in (divisor.len()..dividend.len()).rev() {
            let leading = dividend[top];
            self.add_multiple(&mut dividend[top - divisor.len()..top], leading, divisor);
        }
    }

    #[inline(always)]
    fn add_multiple(self, sum: &mut [u16], scale: u16, terms: &[u16]) {
        if scale != 0 {
            let multiples = &self.antilog[self.log[usize::from(scale)].into()..];
            for (sum, &term) in sum.iter_mut().zip(terms).filter(|(_, term)| **term != 0) {
                *sum ^= multiples[usize::from(self.log[usize::from(term)])];
            }
        }
    }
}
