//! The Berlekamp-Massey algorithm for one word, with a lane for each coefficient.
//!
//! The state is Λ followed by Λ S mod z^r, so that one pass updates both and each discrepancy is
//! there to be read. Where that fits one vector, it stays in a register.

use bytemuck::Zeroable;

use super::{Problem, Solution};
use crate::code::plan::ALIGN;
use crate::simd::{Lanes, Simd};
use crate::stages::first_bits;
use crate::stages::scratch::{Scratch, room};

/// Room for the state, which first takes the syndromes and in the end holds the solution.
pub(in crate::stages) struct Along<'a, L: Lanes> {
    lanes: L,
    cells: &'a mut [L::Cell],
    vectors: &'a mut [L::Vector],
}

/// The cells of the state, with up to r erasures, and of a vector that is stored past its end.
const fn cells(checks: usize) -> usize {
    (2 * checks + 1).next_multiple_of(ALIGN) + ALIGN
}

/// The lane of the state at which Λ S starts.
#[inline(always)]
pub(in crate::stages) const fn first_syndrome(checks: usize, erasures: usize) -> usize {
    (checks + erasures) / 2 + 1
}

/// The scratch space of [`Along::new`].
pub(in crate::stages) const fn along_bytes(checks: usize, cell_size: usize) -> usize {
    // A single lane is a `u32`, whatever its cell.
    let lanes = (2 * checks + 1).next_multiple_of(ALIGN) * cell_size;
    room(cells(checks), cell_size)
        + room(2 * crate::code::plan::max(lanes, 4 * (2 * checks + 1)), 1)
}

impl<'a, L: Lanes> Along<'a, L> {
    #[inline(always)]
    pub fn new<'s: 'a>(lanes: L, checks: usize, scratch: &mut Scratch<'s>) -> Self {
        Self {
            lanes,
            cells: scratch.take(cells(checks)),
            vectors: scratch.take(2 * (2 * checks + 1).div_ceil(L::WIDTH)),
        }
    }

    /// Sets Λ to 1, and returns where the syndromes go. A vector may be stored from any of them on.
    #[inline(always)]
    pub fn start(&mut self, checks: usize, erasures: usize) -> &mut [L::Cell] {
        let product = first_syndrome(checks, erasures);
        let mut at = 0;
        while at < product {
            self.lanes.store(self.lanes.zero(), &mut self.cells[at..at + L::WIDTH]);
            at += L::WIDTH;
        }
        self.cells[0] = self.lanes.cell(1);
        &mut self.cells[product..]
    }

    /// Solves the word, from the locator of its erasures on, which are at most the checks. In place of
    /// [`start`](Self::start), a state of one vector may be `given`: its syndromes, among zeros.
    #[inline(always)]
    pub fn solve(
        &mut self,
        simd: impl Simd,
        problem: Problem,
        erasures: &[usize],
        locators: &[L::Cell],
        given: Option<L::Vector>,
    ) -> Option<Solution<'_, L::Cell>> {
        let lanes = self.lanes;
        let product = first_syndrome(problem.checks, erasures.len());
        let count = (product + problem.checks).div_ceil(L::WIDTH);
        let cells = &mut *self.cells;
        let vectors = &mut *self.vectors;
        let length = if L::WIDTH > 1 && count == 1 {
            let state = match given {
                Some(state) => lanes.select(lanes.mask(1), lanes.splat(lanes.cell(1)), state),
                None => lanes.load(cells),
            };
            State { lanes, current: &mut [state], previous: &mut [lanes.zero()] }
                .solve(cells, problem, erasures, locators)
        } else {
            let (current, previous) = vectors[..2 * count].split_at_mut(count);
            simd.enter(
                #[inline(always)]
                move || {
                    for (index, vector) in current.iter_mut().enumerate() {
                        *vector = lanes.load(&cells[index * L::WIDTH..]);
                    }
                    State { lanes, current, previous }.solve(cells, problem, erasures, locators)
                },
            )
        }?;
        let locator = &self.cells[..length + 1];
        let evaluator = &self.cells[product..][..length];
        Some(Solution { length, locator, evaluator })
    }
}

struct State<'a, L: Lanes> {
    lanes: L,
    current: &'a mut [L::Vector],
    /// The last `current` before the length grew, times z for each step since.
    previous: &'a mut [L::Vector],
}

impl<L: Lanes> State<'_, L> {
    /// Leaves the last state in the cells, and returns the length unless that is beyond the radius.
    #[inline(always)]
    fn solve(
        mut self,
        cells: &mut [L::Cell],
        problem: Problem,
        erasures: &[usize],
        locators: &[L::Cell],
    ) -> Option<usize> {
        let lanes = self.lanes;
        let erased = erasures.len();
        let longest = (problem.checks + erased) / 2;
        let one = self.multiplier(lanes.splat(lanes.cell(1)), 0);
        for &position in erasures {
            self.remember();
            let factor = lanes.factor(locators[position]);
            for (current, &previous) in self.current.iter_mut().zip(&*self.previous) {
                *current = lanes.sub(*current, lanes.scale(factor, previous));
            }
        }
        self.remember();

        let mut length = erased;
        let mut last_discrepancy = one;
        let mut step = erased;
        while step < problem.checks {
            let at = longest + 1 + step;
            let vector =
                if self.current.len() == 1 { self.current[0] } else { self.current[at / L::WIDTH] };
            let failing = !lanes.zero_bits(vector) >> (at % L::WIDTH);
            if failing & 1 == 1 {
                let discrepancy = self.multiplier(vector, at % L::WIDTH);
                let grows = 2 * length <= step + erased;
                self.update(&discrepancy, &last_discrepancy, grows);
                if grows {
                    length = step + 1 + erased - length;
                    last_discrepancy = discrepancy;
                    if length > longest {
                        return None;
                    }
                }
            } else if at % L::WIDTH + problem.checks - step <= L::WIDTH
                && failing & first_bits(problem.checks - step) == 0
            {
                // The recurrence generates all the syndromes that are left.
                break;
            } else {
                self.shift();
            }
            if problem.binary {
                self.shift();
            }
            step += problem.step();
        }
        for (index, &vector) in self.current.iter().enumerate() {
            lanes.store(vector, &mut cells[index * L::WIDTH..]);
        }
        Some(length)
    }

    /// In a long state, one division costs less than scaling Λ too.
    #[inline(always)]
    fn divides(&self) -> bool {
        self.current.len() > 2 && !L::CHEAP_PRODUCTS
    }

    #[inline(always)]
    fn multiplier(&self, vector: L::Vector, lane: usize) -> Multiplier<L> {
        let lanes = self.lanes;
        let cell = self.lanes.lane(vector, lane);
        let factor = if self.divides() { Zeroable::zeroed() } else { lanes.factor(cell) };
        Multiplier { cell, broadcast: lanes.broadcast(vector, lane), factor }
    }

    /// Cancels a discrepancy d with B, whose own was d'. If the length `grows`, B becomes the old Λ.
    /// The same pass [shifts](Self::shift) B.
    #[inline(always)]
    fn update(&mut self, discrepancy: &Multiplier<L>, last: &Multiplier<L>, grows: bool) {
        let lanes = self.lanes;
        let ratio = if self.divides() {
            let [above, below] = [discrepancy.cell, last.cell].map(|cell| lanes.element(cell));
            Some(lanes.factor(lanes.cell(lanes.field().div(above, below))))
        } else {
            None
        };
        let mut below = lanes.zero();
        for (current, previous) in self.current.iter_mut().zip(&mut *self.previous) {
            // Negating B keeps that off the chain that leads from one discrepancy to the next.
            let old = *current;
            let negated = lanes.neg(*previous);
            *current = match ratio {
                Some(ratio) => lanes.add(old, lanes.scale(ratio, negated)),
                None => lanes.add(last.times(lanes, old), discrepancy.times(lanes, negated)),
            };
            let kept = if grows { old } else { *previous };
            *previous = lanes.shift_in(below, kept);
            below = kept;
        }
    }

    /// Sets `previous` to z times `current`.
    #[inline(always)]
    fn remember(&mut self) {
        let mut below = self.lanes.zero();
        for (previous, &current) in self.previous.iter_mut().zip(&*self.current) {
            *previous = self.lanes.shift_in(below, current);
            below = current;
        }
    }

    /// Multiplies `previous` by z.
    #[inline(always)]
    fn shift(&mut self) {
        let mut below = self.lanes.zero();
        for previous in &mut *self.previous {
            (*previous, below) = (self.lanes.shift_in(below, *previous), *previous);
        }
    }
}

/// One lane's element, in each form that can multiply a vector. The compiler drops the unused ones.
#[derive(Clone, Copy)]
struct Multiplier<L: Lanes> {
    cell: L::Cell,
    broadcast: L::Vector,
    factor: L::Factor,
}

impl<L: Lanes> Multiplier<L> {
    #[inline(always)]
    fn times(&self, lanes: L, a: L::Vector) -> L::Vector {
        if L::CHEAP_PRODUCTS {
            lanes.mul(&lanes.spread(self.broadcast), a)
        } else {
            lanes.scale(self.factor, a)
        }
    }
}
