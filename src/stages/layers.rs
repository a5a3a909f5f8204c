//! The layered decoder (compare Greferath and Vellbinger, *Efficient decoding of Z_{p^k}-linear
//! codes*).
//!
//! Write the error as e_0 + p e_1 + p^2 e_2 + .. . Modulo p the ring syndromes are those of e_0 in
//! the residue field, so a field decoder finds e_0. Subtracting its columns leaves syndromes that
//! start in the next layer. A field has one layer, and this is then its ordinary decoder.

use super::erasures::Erasures;
use super::errata::Errata;
use super::locator::{Along, Problem, Solution, Strided, along_bytes};
use super::magnitudes::{self, Spaced};
use super::peel::{Peeler, peeler_bytes};
use super::residues::{Residues, residues_bytes};
use super::roots::{Search, search_bytes};
use super::scratch::{Scratch, room};
use super::{Found, Ones, first_bits};
use crate::code::Part;
use crate::code::plan::{PartPlan, Plan};
use crate::simd::{CellType, FieldKernel, Lanes, Simd};

/// Some slots of a group, in one component.
pub(crate) struct Work<'a, 'e> {
    pub part: &'a Part<'a>,
    pub slots: u64,
    /// They are used up.
    pub syndromes: &'a mut [u8],
    pub errata: &'a mut Errata<'e>,
    pub scratch: Scratch<'a>,
}

impl<'e> Work<'_, 'e> {
    /// The same work, on some of its slots.
    #[inline(always)]
    pub fn lend(&mut self, slots: u64) -> Work<'_, 'e> {
        Work {
            part: self.part,
            slots,
            syndromes: self.syndromes,
            errata: self.errata,
            scratch: self.scratch.lend(),
        }
    }
}

/// Solves each word alone, and returns the slots that succeed.
pub(crate) struct OneByOne<'a, 'e> {
    pub work: Work<'a, 'e>,
    /// The slots that have erasures.
    pub erased: u64,
    pub erasures: &'a dyn Erasures,
}

/// The scratch space of [`OneByOne`] and [`Sequence`].
pub(crate) const fn one_by_one_bytes(plan: &Plan, part: &PartPlan) -> usize {
    finder_bytes(plan, part)
        + residues_bytes(part)
        + peeler_bytes(part)
        + along_bytes(part.checks, part.cells.size())
}

impl FieldKernel for OneByOne<'_, '_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(self, simd: S, lanes: L) -> u64 {
        let Work { part, mut slots, syndromes, errata, mut scratch } = self.work;
        let mut finder = Finder::new(simd, lanes, part, &mut scratch);
        let checks = part.plan.checks;
        let mut along = Along::new(lanes, checks, &mut scratch);
        let mut residues = Residues::new(simd, lanes, part, &mut scratch);
        let mut peeler = Peeler::new(simd, part, &mut scratch);
        for slot in Ones(slots) {
            let erasures = if self.erased >> slot & 1 == 1 { self.erasures.of(slot) } else { &[] };
            let problem = Problem { checks, binary: part.plan.binary && erasures.is_empty() };
            let syndromes = &mut syndromes[slot * part.plan.syndrome_bytes..];
            for layer in 0..part.local.depth() {
                if !residues.load(syndromes, layer, along.start(checks, erasures.len())) {
                    continue;
                }
                if let Some(solution) =
                    along.solve(simd, problem, erasures, finder.search.locators, None)
                    && let Some(found) = finder.find(&solution, erasures, problem.binary)
                    && peeler.peel(layer, found, syndromes, errata, slot)
                {
                    continue;
                }
                slots ^= 1 << slot;
                break;
            }
        }
        slots
    }
}

/// Decodes any sequence of up to r residues as syndromes, and returns the number of errors.
pub(crate) struct Sequence<'a> {
    pub part: &'a Part<'a>,
    pub residues: &'a [u32],
    pub erasures: &'a [usize],
    /// Room for as many errors as residues.
    pub found: &'a mut [Found],
    pub scratch: Scratch<'a>,
}

impl FieldKernel for Sequence<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(self, simd: S, lanes: L) -> Option<usize> {
        let Self { part, residues, erasures, found, mut scratch } = self;
        let mut finder = Finder::new(simd, lanes, part, &mut scratch);
        let mut along = Along::new(lanes, residues.len(), &mut scratch);
        for (cell, &residue) in along.start(residues.len(), erasures.len()).iter_mut().zip(residues)
        {
            *cell = CellType::truncate(part.plan.cells.encode(&part.local.field, residue));
        }
        let solution = along.solve(
            simd,
            Problem { checks: residues.len(), binary: false },
            erasures,
            finder.search.locators,
            None,
        )?;
        found[..solution.length].copy_from_slice(finder.find(&solution, erasures, false)?);
        Some(solution.length)
    }
}

/// Turns solutions of the key equation into errors.
struct Finder<'a, S, L: Lanes> {
    simd: S,
    lanes: L,
    search: Search<'a, L>,
    weights: &'a [L::Cell],
    found: &'a mut [Found],
}

const fn finder_bytes(plan: &Plan, part: &PartPlan) -> usize {
    search_bytes(plan, part) + room(part.checks, size_of::<Found>())
}

impl<'a, S: Simd, L: Lanes> Finder<'a, S, L> {
    #[inline(always)]
    fn new<'s: 'a>(simd: S, lanes: L, part: &Part<'a>, scratch: &mut Scratch<'s>) -> Self {
        let search = Search::new(lanes, part, scratch);
        let found = scratch.take(part.plan.checks);
        Self { simd, lanes, search, weights: part.table(part.plan.weights), found }
    }

    /// A recurrence of length L with L distinct roots explains all of the syndromes, so the errors
    /// need no further check. In a narrow-sense binary code their coordinates are all 1.
    #[inline(always)]
    fn find(
        &mut self,
        solution: &Solution<'_, L::Cell>,
        erasures: &[usize],
        binary: bool,
    ) -> Option<&[Found]> {
        let errors = &mut self.found[..solution.length];
        if solution.length == erasures.len() {
            errors
                .iter_mut()
                .zip(erasures)
                .for_each(|(error, &position)| error.position = position as u32);
        } else if !self.search.find(
            self.simd,
            Strided { cells: solution.locator, stride: 1 },
            errors,
        ) {
            return None;
        }
        if !binary {
            let lanes = self.lanes;
            let locators = self.search.locators;
            let weights = self.weights;
            self.simd.enter(
                #[inline(always)]
                || {
                    for errors in errors.chunks_mut(L::WIDTH) {
                        let errors = Spaced { lanes: first_bits(errors.len()), errors, stride: 1 };
                        magnitudes::evaluate(lanes, solution, locators, weights, errors);
                    }
                },
            );
        }
        Some(errors)
    }
}
