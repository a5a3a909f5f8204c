//! The discrete Fourier transform over a local ring, in two conventions.
//!
//! Each takes an alpha of order n, where n is the length of the signal and of the spectrum. As n is
//! then prime to p, it has an inverse modulo the characteristic.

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
    let (step, mut twist) = (ring.pow(alpha, signal.len() as u64 - 1), ring.one());
    for value in signal {
        *value = ring.mul(*value, twist);
        twist = ring.mul(twist, step);
    }
    Ok(())
}

/// Horner's rule, on coefficients from the highest degree down.
#[inline]
pub(crate) fn evaluate<'a, R: Ring>(
    ring: &R,
    coefficients: impl Iterator<Item = &'a R::Element>,
    at: R::Element,
) -> R::Element
where
    R::Element: 'a,
{
    coefficients.fold(ring.zero(), |value, &coefficient| ring.add(ring.mul(value, at), coefficient))
}

fn evaluate_at_powers<R: Ring>(
    ring: &R,
    polynomial: &[R::Element],
    base: R::Element,
    values: &mut [R::Element],
) {
    let mut point = ring.one();
    for value in values {
        *value = evaluate(ring, polynomial.iter().rev(), point);
        point = ring.mul(point, base);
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
