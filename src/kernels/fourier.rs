//! The discrete Fourier transform over a local ring, in two conventions.
//!
//! Each takes an alpha of order n, where n is the length of the signal and of the spectrum. As n is
//! then prime to p, it has an inverse modulo the characteristic. A transform takes about n times the
//! sum of n's prime factors in products.

use super::{KernelError, exactly};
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
    evaluate_at_powers(ring, signal, alpha, spectrum);
    Ok(())
}

/// v_i = (1 / n) sum_j alpha^(-i j) V_j, the inverse of [`dft`].
///
/// # Errors
///
/// As for [`dft`].
pub fn inverse_dft<R: LocalRing>(
    ring: &R,
    alpha: R::Element,
    spectrum: &[R::Element],
    signal: &mut [R::Element],
) -> Result<(), KernelError> {
    exactly("signal", signal, spectrum.len())?;
    let order = spectrum.len();
    check_order(ring, alpha, order)?;
    let scale =
        ring.inverse(ring.integer(order as u64)).ok_or(KernelError::NotRootOfUnity { order })?;
    evaluate_at_powers(ring, spectrum, ring.pow(alpha, order as u64 - 1), signal);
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

/// The same at several points in step, so that no product waits for the one before.
#[inline(always)]
pub(crate) fn evaluate_at_each<'a, R: Ring<Element: 'a>, const POINTS: usize>(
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

/// The values of a polynomial of n terms at the n powers of a root of unity of order n.
pub(crate) fn evaluate_at_powers<R: Ring>(
    ring: &R,
    polynomial: &[R::Element],
    root: R::Element,
    values: &mut [R::Element],
) {
    decimate(ring, polynomial, 1, root, values);
}

/// Cooley and Tukey's algorithm, on the polynomial f whose coefficients lie `stride` apart.
///
/// With f(z) = sum_i z^i f_i(z^radix), each f_i is needed at only n / radix points.
fn decimate<R: Ring>(
    ring: &R,
    polynomial: &[R::Element],
    stride: usize,
    root: R::Element,
    values: &mut [R::Element],
) {
    let mut point = ring.one();
    let Some(radix) = radix_of(values.len()) else {
        for value in values {
            *value = evaluate(ring, polynomial.iter().step_by(stride).rev(), point);
            point = ring.mul(point, root);
        }
        return;
    };
    let part = values.len() / radix;
    let inner_root = ring.pow(root, radix as u64);
    for (index, values) in values.chunks_exact_mut(part).enumerate() {
        decimate(ring, &polynomial[index * stride..], stride * radix, inner_root, values);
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

fn check_order<R: LocalRing>(ring: &R, alpha: R::Element, order: usize) -> Result<(), KernelError> {
    let mut powers = core::iter::successors(Some(alpha), |&power| Some(ring.mul(power, alpha)));
    let early = powers.by_ref().take(order.saturating_sub(1)).any(|power| ring.residue(power) == 1);
    if order == 0 || early || powers.next() != Some(ring.one()) {
        return Err(KernelError::NotRootOfUnity { order });
    }
    Ok(())
}
