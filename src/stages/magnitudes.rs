//! Forney's formula in the residue field, with a lane for each error.
//!
//! Reversed, Λ is a multiple of prod_j (z - X_j) and Ω is the same multiple of
//! sum_j e_j w_j prod_(i != j) (z - X_i). So e_j = Ω(X_j) / (w_j Λ'(X_j)).

use super::Found;
use super::locator::Solution;
use crate::code::plan::ALIGN;
use crate::simd::Lanes;

/// Sets the cells of errors whose positions are the distinct roots of the solution.
#[inline(always)]
pub(super) fn evaluate<L: Lanes>(
    lanes: L,
    solution: &Solution<'_, L::Cell>,
    locators: &[L::Cell],
    weights: &[L::Cell],
    errors: &mut [Found],
) {
    let field = lanes.field();
    let mut buffers = [[lanes.zero_cell(); ALIGN]; 2];
    for errors in errors.chunks_mut(L::WIDTH) {
        let [above, below] = &mut buffers;
        for (lane, error) in errors.iter().enumerate() {
            (above[lane], below[lane]) =
                (locators[error.position as usize], weights[error.position as usize]);
        }
        let x = lanes.spread(lanes.load(above));
        let (mut evaluator, mut derivative) = (lanes.zero(), lanes.zero());
        let mut exponent = if field.prime == 2 {
            solution.length as u32 % 2
        } else {
            solution.length as u32 % field.prime
        };
        for index in 0..solution.length {
            let slope = match exponent {
                0 => lanes.zero_cell(),
                1 => solution.locator.at(index),
                _ => lanes.cell(field.mul(exponent, lanes.element(solution.locator.at(index)))),
            };
            evaluator =
                lanes.add(lanes.mul(&x, evaluator), lanes.splat(solution.evaluator.at(index)));
            derivative = lanes.add(lanes.mul(&x, derivative), lanes.splat(slope));
            exponent = exponent.checked_sub(1).unwrap_or(field.prime - 1);
        }
        lanes.store(evaluator, above);
        lanes.store(lanes.mul(&lanes.spread(lanes.load(below)), derivative), below);
        for (lane, error) in errors.iter_mut().enumerate() {
            error.cell = lanes
                .cell(field.div(lanes.element(above[lane]), lanes.element(below[lane])))
                .into();
        }
    }
}
