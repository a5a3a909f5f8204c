//! The modified Berlekamp-Massey algorithm, over any local ring.
//!
//! The steps are those of Andrade, Interlando and Palazzo, *Alternant and BCH codes over certain
//! rings*. When the solution σ misses term n by the discrepancy d:
//!
//! - Step 3 subtracts y z^(n-m) σ', where σ' is an earlier solution that missed term m by d', and
//!   d = y d'. Of those that qualify it takes the one with the largest m - l', which lengthens σ least.
//! - Step 4 asks whether a σ' whose constant term is a zero divisor would have lengthened it less.
//!
//! The paper searches for that σ'. But the candidates form a module, so it is enough to carry
//! generators along: beside σ, a shortest solution whose constant term generates each deeper layer.
//! Their earlier states are kept in echelon form, the best one for each layer in which a discrepancy
//! can start. Reducing d against that table, layer by layer, solves steps 3 and 4 at once. Over a
//! field there is one layer, and this is Massey's algorithm.

use super::error::KernelError;
use super::recurrence::{at_shape, discrepancy, prepare, synthesis_workspace};
use crate::ring::LocalRing;

/// The length of the workspace that [`berlekamp_massey`] needs for this many terms.
pub fn berlekamp_massey_workspace(ring: &impl LocalRing, terms: usize) -> usize {
    synthesis_workspace(ring.depth(), terms)
}

/// Finds a shortest recurrence that generates a sequence.
///
/// Returns σ_0 = 1, σ_1, .., σ_L with σ_0 s_j + .. + σ_L s_(j-L) = 0 for each j from L on. The last
/// coefficients may be zero. Over a ring the shortest recurrence need not be unique, but for the
/// syndromes of a correctable error its residue is that of the error's locator polynomial.
///
/// # Errors
///
/// The workspace must be at least [`berlekamp_massey_workspace`] long.
pub fn berlekamp_massey<'w, R: LocalRing>(
    ring: &R,
    sequence: &[R::Element],
    workspace: &'w mut [R::Element],
) -> Result<&'w [R::Element], KernelError> {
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
    records: &mut [Record],
    workspace: &'w mut [R::Element],
) -> Result<&'w [R::Element], KernelError> {
    let depth = lengths.len();
    // For each layer: a solution, an earlier one, and that one's discrepancy with room to spare.
    let size = sequence.len() + 2;
    let (solutions, earlier) =
        prepare(ring, depth, sequence.len(), workspace)?.split_at_mut(depth * size);
    let mut history = History { ring, earlier, size, records };
    for layer in 0..depth {
        // The paper's start: σ = 1 at m = -1 with d = 1, here times each layer's generator.
        let generator = ring.lift(1, layer);
        solutions[layer * size] = generator;
        history.earlier[2 * layer * size..][..3].copy_from_slice(&[
            generator,
            ring.neg(ring.one()),
            generator,
        ]);
    }
    for term in 0..sequence.len() {
        // Deeper solutions are no longer than σ, and go first so that it can use what they leave.
        for (layer, length) in lengths.iter_mut().enumerate().rev() {
            let solution = &mut solutions[layer * size..][..size];
            let coefficients = solution[..usize::from(*length) + 1].iter().copied();
            let miss = discrepancy(ring, coefficients, &sequence[..term + 1]);
            history.repair(solution, length, term, miss);
        }
    }
    let solution = &mut solutions[..usize::from(lengths[0]) + 1];
    if solution[0] != ring.one() {
        let scale = ring.inverse(solution[0]).ok_or(KernelError::ConstantTerm)?;
        solution.iter_mut().for_each(|coefficient| *coefficient = ring.mul(*coefficient, scale));
    }
    Ok(solution)
}

/// The shape of an earlier solution.
#[derive(Clone, Copy, Default)]
struct Record {
    length: u16,
    /// m + 1.
    next_term: u16,
}

/// For each layer, the best earlier solution whose discrepancy started there.
struct History<'a, R: LocalRing> {
    ring: &'a R,
    /// Two registers for each layer: the discrepancy, -1 over its leading unit, and the coefficients.
    earlier: &'a mut [R::Element],
    size: usize,
    records: &'a mut [Record],
}

impl<R: LocalRing> History<'_, R> {
    /// Corrects a solution that misses a term, so that it no longer does.
    #[inline(always)]
    fn repair(
        &mut self,
        solution: &mut [R::Element],
        length: &mut u16,
        term: usize,
        mut miss: R::Element,
    ) {
        let ring = self.ring;
        while miss != ring.zero() {
            let layer = ring.valuation(miss);
            let record = &mut self.records[layer];
            let unit = leading_unit(ring, miss, layer);
            let [earlier_miss, scale, earlier @ ..] = &mut self.earlier[2 * layer * self.size..]
            else {
                unreachable!("the workspace has room for each layer")
            };
            let minus_y = ring.mul(*scale, unit);
            let left = if ring.is_galois() {
                ring.zero()
            } else {
                ring.add(miss, ring.mul(minus_y, *earlier_miss))
            };
            let shift = term + 1 - usize::from(record.next_term);
            let reach = shift + usize::from(record.length);
            // If the solution has to grow, its old self is the better one to keep for this layer.
            let grows = reach > usize::from(*length);
            let solution = &mut solution[..reach + 1];
            let earlier = &mut earlier[..reach + 1];
            for degree in (0..reach + 1).rev() {
                let old = solution[degree];
                if let Some(lower) = degree.checked_sub(shift) {
                    solution[degree] = ring.add(old, ring.mul(minus_y, earlier[lower]));
                }
                if grows {
                    earlier[degree] = old;
                }
            }
            if grows {
                let inverse = ring.inverse(unit).expect("a non-zero coordinate lifts to a unit");
                *record = Record { length: *length, next_term: term as u16 + 1 };
                *earlier_miss = miss;
                *scale = ring.neg(inverse);
                *length = reach as u16;
            }
            miss = left;
        }
    }
}

/// A unit u such that a and u times the generator of a's layer agree in that layer. In a Galois ring
/// they are equal, so one subtraction clears a whole discrepancy.
#[inline(always)]
fn leading_unit<R: LocalRing>(ring: &R, a: R::Element, layer: usize) -> R::Element {
    ring.decompose(a).map_or_else(|| ring.lift(ring.coordinate(a, layer), 0), |(unit, _)| unit)
}
