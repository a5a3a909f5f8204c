//! The discrete Fourier transform over a local ring, in two conventions.
//!
//! Each takes an alpha of order n, where n is the length of the signal and of the spectrum. As n is
//! then prime to p, it has an inverse modulo the characteristic. A transform takes about n times the
//! sum of n's prime factors in products.

use super::error::{KernelError, exactly};
use crate::ring::{LocalRing, Ring};

/// V_j = sum_i alpha^(i j) v_i, as in Rajan and Siddiqi, *Transform decoding of BCH codes over Z_m*.
///
/// # Errors
///
/// The two slices must have the same length n, and alpha and its residue must have order n.
pub fn dft<R: LocalRing>(
    ring: &R,
    alpha: R::Element,
    signal: &[R::Element],
    spectrum: &mut [R::Element],
) -> Result<(), KernelError> {
    exactly("spectrum", spectrum, signal.len())?;
    check_order(ring, alpha, signal.len())?;
    evaluate_at_powers(ring, signal, 1, alpha, spectrum);
    Ok(())
}

/// v_i = (1 / n) sum_j alpha^(-i j) V_j, the inverse of [`dft`].
///
/// # Errors
///
/// As for [`dft`].
#[inline]
pub fn inverse_dft<R: LocalRing>(
    ring: &R,
    alpha: R::Element,
    spectrum: &[R::Element],
    signal: &mut [R::Element],
) -> Result<(), KernelError> {
    exactly("signal", signal, spectrum.len())?;
    let order = spectrum.len();
    let reciprocal = check_order(ring, alpha, order)?;
    let scale =
        ring.inverse(ring.integer(order as u64)).ok_or(KernelError::NotRootOfUnity { order })?;
    evaluate_at_powers(ring, spectrum, 1, reciprocal, signal);
    signal.iter_mut().for_each(|value| *value = ring.mul(*value, scale));
    Ok(())
}

/// V_j = sum_i alpha^(i (j + 1)) v_i, as in Andrade, *On decoding of BCH codes*.
///
/// # Errors
///
/// As for [`dft`].
pub fn shifted_dft<R: LocalRing>(
    ring: &R,
    alpha: R::Element,
    signal: &[R::Element],
    spectrum: &mut [R::Element],
) -> Result<(), KernelError> {
    dft(ring, alpha, signal, spectrum)?;
    spectrum.rotate_left(1);
    Ok(())
}

/// v_i = (1 / n) sum_j alpha^(-i (j + 1)) V_j, the inverse of [`shifted_dft`].
///
/// # Errors
///
/// As for [`dft`].
pub fn inverse_shifted_dft<R: LocalRing>(
    ring: &R,
    alpha: R::Element,
    spectrum: &[R::Element],
    signal: &mut [R::Element],
) -> Result<(), KernelError> {
    inverse_dft(ring, alpha, spectrum, signal)?;
    let step = ring.pow(alpha, signal.len() as u64 - 1);
    let mut twist = ring.one();
    for value in signal {
        *value = ring.mul(*value, twist);
        twist = ring.mul(twist, step);
    }
    Ok(())
}

/// Horner's rule, on coefficients from the highest degree down.
#[inline(always)]
pub(crate) fn evaluate<'a, R: Ring<Element: 'a>>(
    ring: &R,
    coefficients: impl Iterator<Item = &'a R::Element>,
    at: R::Element,
) -> R::Element {
    evaluate_at_each(ring, coefficients, [at])[0]
}

/// The number of points at which a polynomial is evaluated at once.
pub(super) const IN_STEP: usize = 8;

/// Horner's rule at several points in step, so that no product waits for the one before.
#[inline(always)]
pub(super) fn evaluate_at_each<'a, R: Ring<Element: 'a>, const POINTS: usize>(
    ring: &R,
    mut coefficients: impl Iterator<Item = &'a R::Element>,
    points: [R::Element; POINTS],
) -> [R::Element; POINTS] {
    let mut values = [coefficients.next().map_or(ring.zero(), |&highest| highest); POINTS];
    for &coefficient in coefficients {
        for (value, &point) in values.iter_mut().zip(&points) {
            *value = ring.add(coefficient, ring.mul(point, *value));
        }
    }
    values
}

/// A transform of at most this length is faster undivided.
const SHORT: usize = 16;

/// The largest prime by which a transform is divided.
const MAX_RADIX: usize = 31;

/// The number of parts into which a transform of this length is divided.
#[inline]
const fn radix_of(length: usize) -> Option<usize> {
    each!(radix, 2..if length > SHORT { MAX_RADIX + 1 } else { 0 }, {
        if radix < length && length.is_multiple_of(radix) {
            return Some(radix);
        }
    });
    None
}

/// The products that [`evaluate_at_powers`] takes for each point.
pub(crate) const fn products_per_point(length: usize) -> usize {
    match radix_of(length) {
        Some(radix) => radix + 1 + products_per_point(length / radix),
        None => length,
    }
}

/// The values at the n powers of a root of unity of order n, of the polynomial f whose n coefficients
/// lie `stride` apart.
#[inline(always)]
fn evaluate_at_powers<R: Ring>(
    ring: &R,
    polynomial: &[R::Element],
    stride: usize,
    root: R::Element,
    values: &mut [R::Element],
) {
    if let Some(radix) = radix_of(values.len()) {
        return decimate(ring, polynomial, stride, root, radix, values);
    }
    let mut point = ring.one();
    let count = values.len();
    for values in values.chunks_mut(IN_STEP) {
        let points: [_; IN_STEP] = core::array::from_fn(|_| {
            let next = ring.mul(root, point);
            core::mem::replace(&mut point, next)
        });
        let coefficients = (0..count).rev().map(|degree| &polynomial[degree * stride]);
        values
            .iter_mut()
            .zip(evaluate_at_each(ring, coefficients, points))
            .for_each(|(own, value)| *own = value);
    }
}

/// Cooley and Tukey's algorithm: with f(z) = sum_i z^i f_i(z^radix), each f_i is needed at only
/// n / radix points.
fn decimate<R: Ring>(
    ring: &R,
    polynomial: &[R::Element],
    stride: usize,
    root: R::Element,
    radix: usize,
    values: &mut [R::Element],
) {
    let mut point = ring.one();
    let part = values.len() / radix;
    let inner_root = ring.pow(root, radix as u64);
    for (index, values) in values.chunks_exact_mut(part).enumerate() {
        evaluate_at_powers(ring, &polynomial[index * stride..], stride * radix, inner_root, values);
    }
    let turn = ring.pow(root, part as u64);
    let mut terms = [root; MAX_RADIX];
    for first in 0..part {
        let terms = &mut terms[..radix];
        terms
            .iter_mut()
            .zip(values[first..].iter().step_by(part))
            .for_each(|(term, &value)| *term = value);
        let mut turned = point;
        for value in values[first..].iter_mut().step_by(part) {
            *value = evaluate(ring, terms.iter().rev(), turned);
            turned = ring.mul(turned, turn);
        }
        point = ring.mul(point, root);
    }
}

/// Checks that alpha and its residue have this order, and returns 1 / alpha.
#[inline(always)]
fn check_order<R: LocalRing>(
    ring: &R,
    alpha: R::Element,
    order: usize,
) -> Result<R::Element, KernelError> {
    let mut power = ring.one();
    let mut early = false;
    for _ in 1..order {
        power = ring.mul(alpha, power);
        early |= ring.residue(power) == 1;
    }
    let is_root = order != 0 && !early && ring.mul(alpha, power) == ring.one();
    is_root.then_some(power).ok_or(KernelError::NotRootOfUnity { order })
}
