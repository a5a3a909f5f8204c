//! The layered decoder with a lane for each word, in every step but the search for roots.

use super::layers::Work;
use super::locator::{Across, Problem, Strided, across_bytes};
use super::magnitudes::{self, EachLane, Spaced};
use super::peel::{Peeler, peeler_bytes};
use super::residues::{Residues, residues_bytes};
use super::roots::{Search, search_bytes};
use super::scratch::{Scratch, room};
use super::{Found, Ones, first_bits};
use crate::code::Part;
use crate::code::plan::{ALIGN, PartPlan, Plan};
use crate::simd::{FieldKernel, Lanes, Simd};

/// Solves words without erasures, and returns the slots that succeed.
pub(crate) struct Together<'a, 'e>(pub Work<'a, 'e>);

pub(crate) const fn scratch_bytes(plan: &Plan, part: &PartPlan) -> usize {
    search_bytes(plan, part)
        + residues_bytes(part)
        + peeler_bytes(part)
        + (3 * part.checks + 2) * ALIGN * part.cells.size()
        + across_bytes(part.checks, part.cells.size())
        + room(ALIGN * (part.checks / 2), size_of::<Found>())
}

impl FieldKernel for Together<'_, '_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(self, simd: S, lanes: L) -> u64 {
        let Work { part, mut slots, syndromes, errata, mut scratch } = self.0;
        assert!(S::MAPS_BYTES, "a single lane goes one by one");
        let checks = part.plan.checks;
        let stride = part.plan.syndrome_bytes;
        let mut residues = Residues::new(simd, lanes, part, &mut scratch);
        let mut peeler = Peeler::new(simd, part, &mut scratch);
        let mut finder = Finder {
            simd,
            lanes,
            part,
            search: Search::new(lanes, part, &mut scratch),
            cells: scratch.take((checks + 1) * L::WIDTH),
            errors: scratch.take(L::WIDTH * (checks / 2)),
        };
        let rows = scratch.take(checks);
        for first in (0..errata.slots()).step_by(L::WIDTH) {
            for layer in 0..part.local.depth() {
                let mut pending = 0;
                for lane in Ones(slots >> first & first_bits(L::WIDTH)) {
                    let own = &syndromes[(first + lane) * stride..];
                    let cells = &mut finder.cells[lane..];
                    pending |= u64::from(residues.load_lane(own, layer, cells)) << lane;
                }
                if pending == 0 {
                    continue;
                }
                residues.load_rows(finder.cells, rows);
                let problem = Problem { checks, binary: part.plan.binary };
                let mut scratch = scratch.lend();
                let solved = Across::solve(lanes, problem, rows, &mut scratch);
                let found = finder.find(&solved, pending, scratch);
                slots ^= pending << first;
                for (length, lane) in solved.in_order(found) {
                    let slot = first + lane;
                    let errors = finder.errors_of(lane, length);
                    let own = &mut syndromes[slot * stride..];
                    slots |= u64::from(peeler.peel(layer, errors, own, errata, slot)) << slot;
                }
            }
        }
        slots
    }
}

/// Turns the solutions of all lanes into errors.
struct Finder<'a, S, L: Lanes> {
    simd: S,
    lanes: L,
    part: &'a Part<'a>,
    search: Search<'a, L>,
    /// Room for r + 1 vectors, in which each lane can be read and written.
    cells: &'a mut [L::Cell],
    /// Room for t errors in each lane.
    errors: &'a mut [Found],
}

impl<S: Simd, L: Lanes> Finder<'_, S, L> {
    /// Finds the errors of some lanes, and returns those whose locators have enough roots.
    #[inline(always)]
    fn find(&mut self, solved: &Across<'_, L>, pending: u64, mut scratch: Scratch<'_>) -> u64 {
        let lanes = self.lanes;
        let radius = self.part.plan.checks / 2;
        let mut found = 0;
        for (&row, cells) in solved.locator.iter().zip(self.cells.chunks_exact_mut(L::WIDTH)) {
            lanes.store(row, cells);
        }
        for (length, lane) in solved.in_order(pending) {
            let locator = Strided { cells: &self.cells[lane..], stride: L::WIDTH };
            let roots = &mut self.errors[lane * radius..][..length];
            found |= u64::from(self.search.find(self.simd, locator, roots)) << lane;
        }
        if self.part.plan.binary {
            return found;
        }
        let longest = solved.longest(found);
        let mut wanting = found;
        let polynomials = EachLane::new(lanes, solved, longest, &mut scratch);
        let locators = self.search.locators;
        let weights = self.part.table(self.part.plan.weights);
        for index in 0..longest {
            wanting &= !solved.by_length[index];
            let errors =
                Spaced { errors: &mut self.errors[index..], stride: radius, lanes: wanting };
            magnitudes::evaluate(lanes, &polynomials, locators, weights, errors);
        }
        found
    }

    #[inline(always)]
    fn errors_of(&self, lane: usize, length: usize) -> &[Found] {
        &self.errors[lane * (self.part.plan.checks / 2)..][..length]
    }
}
