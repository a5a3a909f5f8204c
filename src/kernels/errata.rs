//! From a word to its syndromes, and from a locator polynomial to positions and values.

use super::error::{KernelError, at_least, exactly};
use super::fourier::{IN_STEP, evaluate_at_each};
use crate::ring::{LocalRing, Ring};

/// Computes S_l = sum_j word_j w_j X_j^l for each l that `syndromes` has room for.
///
/// [`Decoder::syndromes`](crate::Decoder::syndromes) does the same for a code, on vectors.
///
/// # Errors
///
/// There must be a locator X_j and a multiplier w_j for each symbol.
#[inline(always)]
pub fn syndromes<R: Ring>(
    ring: &R,
    locators: &[R::Element],
    multipliers: &[R::Element],
    word: &[R::Element],
    syndromes: &mut [R::Element],
) -> Result<(), KernelError> {
    exactly("locators", locators, word.len())?;
    exactly("multipliers", multipliers, word.len())?;
    syndromes.fill(ring.zero());
    for ((&symbol, &multiplier), &locator) in word.iter().zip(multipliers).zip(locators) {
        add_column(ring, ring.mul(symbol, multiplier), locator, syndromes);
    }
    Ok(())
}

/// Adds value * X^l to each S_l.
#[inline(always)]
pub(crate) fn add_column<R: Ring>(
    ring: &R,
    mut value: R::Element,
    locator: R::Element,
    syndromes: &mut [R::Element],
) {
    // Where elements are bytes, a branch that is a matter of chance costs more than it saves.
    if size_of::<R::Element>() > 1 && value == ring.zero() {
        return;
    }
    for syndrome in syndromes {
        *syndrome = ring.add(*syndrome, value);
        value = ring.mul(locator, value);
    }
}

/// Replaces syndromes by the modified ones S_(l+1) - X S_l, in which the position with locator X no
/// longer shows, and returns them. There is one fewer.
pub fn remove_erasure<'s, R: Ring>(
    ring: &R,
    syndromes: &'s mut [R::Element],
    locator: R::Element,
) -> &'s mut [R::Element] {
    let left = syndromes.len().saturating_sub(1);
    for l in 0..left {
        syndromes[l] = ring.sub(syndromes[l + 1], ring.mul(locator, syndromes[l]));
    }
    &mut syndromes[..left]
}

/// Computes the product of 1 - X z over the locators X.
///
/// # Errors
///
/// The polynomial has one coefficient more than there are locators.
#[inline]
pub fn locator_polynomial<R: Ring>(
    ring: &R,
    locators: &[R::Element],
    polynomial: &mut [R::Element],
) -> Result<(), KernelError> {
    exactly("polynomial", polynomial, locators.len() + 1)?;
    polynomial[0] = ring.one();
    for (degree, &locator) in locators.iter().enumerate() {
        multiply_by_factor(ring, &mut polynomial[..degree + 2], locator);
    }
    Ok(())
}

/// Multiplies all but the last coefficient of a polynomial by 1 - X z, which fills the last.
#[inline(always)]
pub(crate) fn multiply_by_factor<R: Ring>(
    ring: &R,
    polynomial: &mut [R::Element],
    locator: R::Element,
) {
    let [lowest, middle @ .., highest] = polynomial else { return };
    let negated = ring.neg(locator);
    let mut below = *lowest;
    for coefficient in middle {
        below = core::mem::replace(coefficient, ring.add(*coefficient, ring.mul(negated, below)));
    }
    *highest = ring.mul(negated, below);
}

/// The positions whose locators are roots of a reversed recurrence, sum_i σ_i z^(L-i), in the
/// residue field. In the ring its roots may differ from them by zero divisors.
#[inline]
pub fn roots<'a, R: LocalRing>(
    ring: &'a R,
    recurrence: &'a [R::Element],
    locators: &'a [R::Element],
) -> impl Iterator<Item = usize> + 'a {
    // The roots among the locators before `next`, a bit for each of the last few.
    let mut next = 0;
    let mut found = 0u32;
    core::iter::from_fn(move || {
        while found == 0 {
            let last = locators.len().checked_sub(next + 1)?;
            let points: [_; IN_STEP] = core::array::from_fn(|i| locators[next + i.min(last)]);
            for (i, value) in
                evaluate_at_each(ring, recurrence.iter(), points).into_iter().enumerate()
            {
                found |= u32::from((ring.valuation(value) != 0) & (i <= last)) << i;
            }
            next += IN_STEP;
        }
        let position = next - IN_STEP + found.trailing_zeros() as usize;
        found &= found - 1;
        Some(position)
    })
}

/// Forney's procedure: finds the y_j with S_l = sum_j y_j X_j^l for each l below their number.
///
/// The error at X_j is y_j / w_j. `polynomial` is the [`locator_polynomial`] of the locators.
///
/// # Errors
///
/// Any two locators must differ by a unit, and there must be a syndrome and a value for each.
#[inline(always)]
pub fn magnitudes<R: LocalRing>(
    ring: &R,
    locators: &[R::Element],
    polynomial: &[R::Element],
    syndromes: &[R::Element],
    values: &mut [R::Element],
) -> Result<(), KernelError> {
    let count = locators.len();
    exactly("polynomial", polynomial, count + 1)?;
    exactly("values", values, count)?;
    at_least("syndromes", syndromes, count)?;
    let Some((&last, earlier)) = syndromes[..count].split_last() else { return Ok(()) };
    let first_term = ring.mul(polynomial[0], last);
    for (value, &locator) in values.iter_mut().zip(locators) {
        // Synthetic division leaves the coefficients of the product over the other locators.
        let mut quotient = polynomial[0];
        let mut above = first_term;
        let mut below = quotient;
        for (&coefficient, &syndrome) in polynomial[1..].iter().zip(earlier.iter().rev()) {
            quotient = ring.add(coefficient, ring.mul(locator, quotient));
            above = ring.add(above, ring.mul(quotient, syndrome));
            below = ring.add(quotient, ring.mul(locator, below));
        }
        *value = ring.mul(above, ring.inverse(below).ok_or(KernelError::LocatorsTooClose)?);
    }
    Ok(())
}
