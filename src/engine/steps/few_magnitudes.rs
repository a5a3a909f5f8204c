//! [Forney's formula](super::magnitudes) by logarithms, for a few errors of one word over GF(2^m), 8 < m <= 16.
//!
//! Without GFNI a product of two vectors of such elements takes over 60 instructions, however few lanes are in use.

use super::key_equation::{LayerError, Solution};
use crate::engine::code::Part;
use crate::engine::field::lanes::Lanes;
use crate::engine::scalar::field::{BinaryField, ResidueField};

/// With more errors than this, a lane for each is faster.
pub(crate) const FEW_ERRORS: usize = 20;

/// Sets the values of the errors, which are at the distinct roots of the locator.
#[inline(always)]
pub(crate) fn few_magnitudes<L: Lanes>(
    lanes: L,
    part: &Part,
    solution: &Solution<L>,
    errors: &mut [LayerError],
) {
    let field = BinaryField::new(lanes.field());
    let units = lanes.field().units();
    let factor = |polynomial: &[L::Element], degree: usize| {
        let index = solution.length.checked_sub(degree + 1);
        field.factor(index.map_or(0, |index| lanes.decode(polynomial[index])))
    };
    // The coefficients of X^(2 k) and X^(2 k + 1) in the reversed Ω, and of X^(2 k) in Λ', which has no others.
    let terms = &mut [[0; 3]; FEW_ERRORS / 2][..solution.length.div_ceil(2)];
    for (k, own) in terms.iter_mut().enumerate() {
        let Solution { locator, evaluator, .. } = solution;
        *own = [factor(evaluator, 2 * k), factor(evaluator, 2 * k + 1), factor(locator, 2 * k)];
    }

    let points: &[L::Element] = part.table(part.plan.points);
    let weights: &[L::Element] = part.table(part.plan.weights);
    let reduced = |exponent: u32| exponent.min(exponent.wrapping_sub(units));
    for error in errors {
        let x = lanes.decode(points[error.position as usize]);
        let (terms, step) =
            if x == 0 { (&terms[..1], 0) } else { (&*terms, reduced(2 * field.log(x))) };
        let mut sums = [0; 3];
        let mut exponent = 0;
        for logs in terms {
            for (sum, log) in sums.iter_mut().zip(logs) {
                *sum ^= field.antilog.get((log + exponent) as usize).map_or(0, |&own| own.into());
            }
            exponent = reduced(exponent + step);
        }
        let [even, odd, below] = sums;
        let weight = lanes.decode(weights[error.position as usize]);
        let value = field.div(field.mul(even ^ field.mul(x, odd), weight), below);
        error.value = lanes.encode(value).into();
    }
}
