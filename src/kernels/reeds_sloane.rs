//! Reeds-Sloane shift-register synthesis over a Galois ring GR(p^e, m).
//!
//! This follows the appendix of Rajan and Siddiqi, *Transform decoding of BCH codes over Z_m*. For
//! each i below e it keeps a shortest register a_i with constant term p^i. A register that misses a
//! term by u p^t is repaired with what repaired register g = e - 1 - t when that last grew. The
//! paper's b_i = S a_i serve only to give the lengths, which are kept instead.

use super::error::KernelError;
use super::recurrence::{at_shape, discrepancy, prepare, synthesis_workspace};
use crate::ring::LocalRing;

/// The length of the workspace that [`reeds_sloane`] needs for this many terms.
pub fn reeds_sloane_workspace(ring: &impl LocalRing, terms: usize) -> usize {
    synthesis_workspace(ring.depth(), terms)
}

/// What is known of a register a_h at one step, apart from its coefficients and the unit u of its
/// discrepancy, which follows them.
#[derive(Clone, Copy, Default)]
struct Shape {
    length: u16,
    step: u16,
    /// The t of the discrepancy u p^t.
    valuation: u16,
}

/// Finds the connection polynomial of a shortest shift register that generates a sequence.
///
/// The result has the same form as that of [`berlekamp_massey`](super::berlekamp_massey), and the
/// same length.
///
/// # Errors
///
/// The ring must be a Galois ring, and the workspace at least [`reeds_sloane_workspace`] long.
pub fn reeds_sloane<'w, R: LocalRing>(
    ring: &R,
    sequence: &[R::Element],
    workspace: &'w mut [R::Element],
) -> Result<&'w [R::Element], KernelError> {
    if !ring.is_galois() {
        return Err(KernelError::NotGalois);
    }
    at_shape(
        ring,
        sequence,
        #[inline(always)]
        |sequence, lengths, records| synthesise(ring, sequence, lengths, records, workspace),
    )
}

#[inline(always)]
fn synthesise<'w, R: LocalRing>(
    ring: &R,
    sequence: &[R::Element],
    lengths: &mut [u16],
    shapes: &mut [[Shape; 2]],
    workspace: &'w mut [R::Element],
) -> Result<&'w [R::Element], KernelError> {
    let e = lengths.len();
    // For each i: the register, its value one step earlier, and the one saved when it last grew.
    let size = sequence.len() + 2;
    let unit = size - 1;
    let (registers, rest) = prepare(ring, e, sequence.len(), workspace)?.split_at_mut(e * size);
    let (before, saved) = rest.split_at_mut(e * size);
    let (shapes, saved_shapes) = shapes.as_flattened_mut().split_at_mut(e);
    for i in 0..e {
        registers[i * size] = ring.lift(1, i);
    }

    for step in 0..sequence.len() {
        for i in 0..e {
            let register = &registers[i * size..][..size];
            let old = &mut before[i * size..][..size];
            // A copy in one piece would wait for the stores of the last step.
            let copied =
                register[..usize::from(lengths[i]) + 1].iter().zip(&mut *old).map(|(&a, old)| {
                    *old = a;
                    a
                });
            let miss = discrepancy(ring, copied, &sequence[..step + 1]);
            let (u, t) = ring.decompose(miss).ok_or(KernelError::NotGalois)?;
            old[unit] = u;
            shapes[i] = Shape { length: lengths[i], step: step as u16, valuation: t as u16 };
        }

        for (i, register) in registers.chunks_exact_mut(size).enumerate() {
            // Case I: the register generates this term already.
            let Some(g) = (e - 1).checked_sub(shapes[i].valuation.into()) else { continue };
            if shapes[g].length == 0 {
                // Case II(a): nothing can cancel the discrepancy, so the term joins the start.
                lengths[i] = step as u16 + 1;
                continue;
            }
            // Case II(b): the saved discrepancy divides this one, and is stored with -1 / u.
            let past = &saved[g * size..][..size];
            let shape = saved_shapes[g];
            let power = ring.lift(1, usize::from(shapes[i].valuation - shape.valuation));
            let factor = ring.mul(before[i * size + unit], ring.mul(past[unit], power));
            let shift = step - usize::from(shape.step);
            for (coefficient, &old) in
                register[shift..].iter_mut().zip(&past[..usize::from(shape.length) + 1])
            {
                *coefficient = ring.add(*coefficient, ring.mul(factor, old));
            }
            lengths[i] = lengths[i].max(shape.length + shift as u16);
        }

        for i in (0..e).filter(|&i| lengths[i] > shapes[i].length) {
            let h = e - 1 - usize::from(shapes[i].valuation);
            let past = &mut saved[i * size..][..size];
            let old = &before[h * size..][..size];
            past[..unit].copy_from_slice(&old[..unit]);
            past[unit] = ring.neg(ring.inverse(old[unit]).ok_or(KernelError::NotGalois)?);
            saved_shapes[i] = shapes[h];
        }
    }
    Ok(&registers[..usize::from(lengths[0]) + 1])
}
