//! The errors-and-erasures decoder of a code over the residue field: the Berlekamp-Massey algorithm,
//! Chien's search and Forney's formula.
//!
//! Errors y_j / w_j at the locators X_j give S_l = sum_j y_j X_j^l. That sequence obeys the recurrence
//! Λ(z) = prod_j (1 - X_j z), and within the radius no shorter one. Conversely a recurrence of length
//! L with L distinct roots explains all of the syndromes, so the result needs no further check.

use super::field::{BinaryField, OddField, ResidueField};
use super::quartic::MOST_SOLVED;
use super::trace;
use crate::engine::code::{Part, Source, View};
use crate::engine::memory::{IS_SMALL, Scratch, room};
use crate::engine::steps::key_equation::Problem;
use crate::engine::tables::conjugacy::Lineage;
use crate::simd::Cpu;

/// The positions that are tried together, because Horner's rule is one chain of lookups for each.
const SIDE_BY_SIDE: usize = if IS_SMALL { 1 } else { 4 };

/// Room for decoding one sequence of up to r syndromes at a time.
pub(crate) struct FieldDecoder<'a, C> {
    view: View<'a, C>,
    /// The caller fills these.
    pub syndromes: &'a mut [u32],
    /// Λ, lowest degree first, and its length L. Its degree is one less if the locator 0 is in error.
    locator: &'a mut [u32],
    length: usize,
    /// The earlier locator of the Berlekamp-Massey algorithm, and in the end the L positions.
    roots: &'a mut [u32],
    workspace: &'a mut [u32],
    /// The vectors and the room for a [search on digits](crate::engine::steps::digit_search).
    search: Option<(Cpu, &'a mut [u8])>,
}

/// The scratch space of [`FieldDecoder::new`].
pub(crate) const fn field_decoder_bytes(part: &Part) -> usize {
    room(3 * part.plan.checks + 2 + trace::workspace(part), size_of::<u32>()) + search_bytes(part)
}

#[inline(always)]
const fn search_bytes(part: &Part) -> usize {
    if let Some(search) = &part.plan.digit_search {
        search.scratch_bytes(&part.local.field)
    } else {
        0
    }
}

impl<'a, C: Source> FieldDecoder<'a, C> {
    #[inline(always)]
    pub fn new<'s: 'a>(view: View<'a, C>, cpu: Option<Cpu>, scratch: &mut Scratch<'s>) -> Self {
        let checks = view.part().plan.checks;
        let all = scratch.take(3 * checks + 2 + trace::workspace(&view.part()));
        let (syndromes, rest) = all.split_at_mut(checks);
        let (locator, rest) = rest.split_at_mut(checks + 1);
        let (roots, workspace) = rest.split_at_mut(checks + 1);
        let part = &view.part();
        let cpu = cpu.filter(|_| planned!(C, part => part.plan.digit_search.is_some()));
        let search = cpu.map(|cpu| (cpu, scratch.take(search_bytes(part))));
        Self { view, syndromes, locator, length: 0, roots, workspace, search }
    }

    /// Fills all r syndromes, given each leader, and returns whether any is not zero.
    #[inline(always)]
    pub fn load_leaders(&mut self, leader: impl Fn(usize) -> u32) -> bool {
        let part = self.view.part();
        let mut any = 0;
        for (check, lineage) in part.table::<Lineage>(part.plan.lineage).iter().enumerate() {
            self.syndromes[check] = if lineage.steps == 0 {
                leader(lineage.leader.into())
            } else {
                // In the residue field, conjugation raises to the power q.
                let source = self.syndromes[usize::from(lineage.source)];
                with_field!(self.view, field => field.pow(source, part.local.base_field_size))
            };
            any |= self.syndromes[check];
        }
        any != 0
    }

    /// Finds the positions of the errors and the erasures that explain the syndromes, if they are within
    /// the radius.
    pub fn locate(&mut self, problem: Problem) -> bool {
        with_field!(self.view, field => self.berlekamp_massey(field, problem))
            && self.find_roots(problem.erasures)
    }

    /// Finds the positions of the roots of a locator that came from elsewhere, and starts with 1.
    pub fn locate_roots(&mut self, locator: impl ExactSizeIterator<Item = u32>) -> bool {
        self.length = locator.len() - 1;
        self.locator.iter_mut().zip(locator).for_each(|(own, given)| *own = given);
        self.find_roots(&[])
    }

    /// The positions that were found last.
    #[inline(always)]
    pub fn positions(&self) -> &[u32] {
        &self.roots[..self.length]
    }

    /// Forney's formula for the error at one of those positions.
    ///
    /// Let Q(z) = sum_i q_i z^(L-1-i) be the product of z - X over the other positions. It vanishes at
    /// their locators, so sum_i q_i S_(L-1-i) = y_j Q(X_j).
    pub fn magnitude(&self, position: usize) -> u32 {
        let part = &self.view.part();
        with_field!(self.view, field => {
            let x = field.factor(field.locator(part, position));
            let mut quotient = 0;
            let mut above = 0;
            let mut below = 0;
            for (&coefficient, &syndrome) in self.locator.iter().zip(self.syndromes[..self.length].iter().rev()) {
                // Synthetic division by z - X_j gives the q_i, and Horner's rule on them Q(X_j).
                quotient = field.add(coefficient, field.scale(x, quotient));
                above = field.add(above, field.mul(quotient, syndrome));
                below = field.add(quotient, field.scale(x, below));
            }
            field.div(above, field.mul(below, field.multiplier(part, position)))
        })
    }

    /// Finds the shortest recurrence that has the erasures' locators among its roots, unless it has
    /// more than (r - e) / 2 others.
    #[inline(always)]
    fn berlekamp_massey(&mut self, field: impl ResidueField, problem: Problem) -> bool {
        let Problem { checks: terms, erasures, .. } = problem;
        let part = &self.view.part();
        let syndromes = &self.syndromes[..terms];
        let locator = &mut self.locator[..=terms];
        let earlier = &mut self.roots[..=terms];
        let erased = erasures.len();
        locator.fill(0);
        locator[0] = 1;
        for (degree, &position) in erasures.iter().enumerate() {
            let x = field.locator(part, position);
            for i in (0..degree + 1).rev() {
                locator[i + 1] = field.sub(locator[i + 1], field.mul(x, locator[i]));
            }
        }
        // B, the locator before the length last grew, missed its term by d', `shift` steps ago.
        earlier.iter_mut().zip(&*locator).for_each(|(earlier, &own)| *earlier = own);
        let mut earlier_discrepancy = 1;
        let mut shift = 1;
        let mut length = erased;
        let mut step = erased;
        while step < terms {
            let products = locator[..=length].iter().zip(syndromes[..=step].iter().rev());
            let discrepancy = products.fold(0, |sum, (&a, &b)| field.add(sum, field.mul(a, b)));
            if discrepancy != 0 {
                // Λ - (d / d') z^shift B generates this term too.
                let ratio = field.factor(field.div(discrepancy, earlier_discrepancy));
                let grows = 2 * length <= step + erased;
                length = if grows { step + 1 + erased - length } else { length };
                if 2 * length > terms + erased {
                    return false;
                }
                for i in (0..length + 1).rev() {
                    let old = locator[i];
                    if i >= shift {
                        locator[i] = field.sub(old, field.scale(ratio, earlier[i - shift]));
                    }
                    if grows {
                        earlier[i] = old;
                    }
                }
                if grows {
                    earlier_discrepancy = discrepancy;
                    shift = 0;
                }
            }
            shift += problem.step();
            step += problem.step();
        }
        self.length = length;
        true
    }

    /// Finds the roots of the reversed locator, prod_j (z - X_j), which are the X_j themselves. That
    /// way the locator 0 of an extended code is a root like any other.
    fn find_roots(&mut self, erasures: &[usize]) -> bool {
        let part = &self.view.part();
        let polynomial = &mut self.roots[..self.length];
        if self.length == erasures.len() {
            polynomial.iter_mut().zip(erasures).for_each(|(root, &at)| *root = at as u32);
            return true;
        }
        let reversed = self.locator[..=self.length].iter().rev();
        polynomial.iter_mut().zip(reversed).for_each(|(own, &coefficient)| *own = coefficient);
        if planned!(C, part => trace::workspace(part) != 0)
            && self.length <= trace::most_roots(part)
        {
            return trace::find_positions(part, polynomial, self.workspace);
        }
        if planned!(C, part => part.plan.digit_search.is_some())
            && let Some(search) =
                part.plan.digit_search.as_ref().filter(|it| self.length <= it.degree)
            && let Some((cpu, room)) = &mut self.search
        {
            return search.find_positions(*cpu, part, polynomial, Scratch(room));
        }
        with_field!(self.view, field => chien(field, part, polynomial)).is_some()
    }
}

/// Replaces a monic polynomial, given without its leading 1, by the positions of its roots, if it has
/// as many there as its degree.
///
/// This is Chien's search, with each root divided out once it is found. That halves the products, and
/// in a binary field leaves a quartic, which is solved without a search.
#[cfg_attr(not(small), inline(never))]
fn chien(field: impl ResidueField, part: &Part, mut polynomial: &mut [u32]) -> Option<()> {
    let mut passed = 0;
    while !polynomial.is_empty() {
        if part.plan.solves_quartics && polynomial.len() <= MOST_SOLVED {
            BinaryField::new(&part.local.field).solve(polynomial)?;
            // A root at a position that the search has passed would be a repeated one.
            let ahead = |root| trace::position(part, root).filter(|&at| at >= passed as u32);
            return polynomial.iter_mut().try_for_each(|root| ahead(*root).map(|at| *root = at));
        }
        let position = (passed..part.length()).step_by(SIDE_BY_SIDE).find_map(|first| {
            let at = |offset: usize| (first + offset).min(part.length() - 1);
            let mut xs = [0; SIDE_BY_SIDE];
            (0..SIDE_BY_SIDE).for_each(|i| xs[i] = field.factor(field.locator(part, at(i))));
            let mut values = [1; SIDE_BY_SIDE];
            for &coefficient in polynomial.iter().rev() {
                for (value, x) in values.iter_mut().zip(xs) {
                    *value = field.add(field.scale(x, *value), coefficient);
                }
            }
            values.iter().position(|&value| value == 0).map(at)
        })?;
        passed = position + 1;
        // Horner's partial sums are the quotient by z - X. The remainder, 0, makes way for the position.
        let x = field.locator(part, position);
        let mut sum = 1;
        for coefficient in polynomial.iter_mut().rev() {
            sum = field.add(field.mul(sum, x), *coefficient);
            *coefficient = sum;
        }
        *polynomial.split_off_first_mut()? = position as u32;
    }
    Some(())
}
