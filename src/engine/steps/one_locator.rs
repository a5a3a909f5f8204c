//! The Berlekamp-Massey algorithm for one word, with a lane for each coefficient.
//!
//! The state is Λ followed by Λ S mod z^r, so that one pass updates both and each discrepancy is
//! there to be read. Where that fits two vectors, it stays in registers.

use bytemuck::Zeroable;

use super::key_equation::{Problem, Solution};
use crate::engine::bits::first_bits;
use crate::engine::code::Part;
use crate::engine::field::lanes::Lanes;
use crate::engine::memory::{ALIGN, Scratch, room};
use crate::simd::{Simd, inlined};

/// Room for the state, which first takes the syndromes and in the end holds the solution.
pub(crate) struct OneLocator<'a, L: Lanes> {
    lanes: L,
    problem: Problem<'a>,
    /// The residues of the X_j.
    points: &'a [L::Element],
    elements: &'a mut [L::Element],
    vectors: &'a mut [L::Vector],
}

/// The elements of the state, with up to r erasures, and of a vector that is stored past its end.
const fn state_length(checks: usize) -> usize {
    (2 * checks + 1).next_multiple_of(ALIGN) + ALIGN
}

/// The scratch space of [`OneLocator::new`].
pub(crate) const fn one_locator_bytes(checks: usize, element_size: usize) -> usize {
    room(3 * state_length(checks) - 2 * ALIGN, element_size)
}

impl<'a, L: Lanes> OneLocator<'a, L> {
    #[inline(always)]
    pub fn new<'s: 'a>(
        lanes: L,
        part: &Part<'a>,
        problem: Problem<'a>,
        scratch: &mut Scratch<'s>,
    ) -> Self {
        let elements = scratch.take(state_length(problem.checks));
        let vectors = scratch.take(2 * (2 * problem.checks + 1).div_ceil(L::WIDTH));
        Self { lanes, problem, points: part.table(part.plan.points), elements, vectors }
    }

    /// Sets Λ to 1, and returns where the syndromes go. A vector may be stored from any of them on.
    #[inline(always)]
    pub fn start(&mut self) -> &mut [L::Element] {
        let product = self.problem.first_syndrome();
        let mut at = 0;
        while at < product {
            self.lanes.store(self.lanes.zero(), &mut self.elements[at..at + L::WIDTH]);
            at += L::WIDTH;
        }
        self.elements[0] = self.lanes.encode(1);
        &mut self.elements[product..]
    }

    /// Solves the word, from the locator of its erasures on. In place of [`start`](Self::start), a
    /// state of one vector may be `given`: its syndromes, among zeros.
    #[inline(always)]
    pub fn solve(&mut self, simd: impl Simd, given: Option<L::Vector>) -> Option<Solution<'_, L>> {
        let Self { lanes, problem, points, .. } = *self;
        let product = problem.first_syndrome();
        let count = (product + problem.checks).div_ceil(L::WIDTH);
        let elements = &mut *self.elements;
        let length = if count == 1 {
            let state = match given {
                Some(state) => lanes.select(lanes.mask(1), lanes.splat(lanes.encode(1)), state),
                None => lanes.load(elements),
            };
            let state = State { lanes, current: &mut [state], previous: &mut [lanes.zero()] };
            state.solve(elements, problem, points)
        } else if count == 2 {
            simd.enter(inlined!(move || {
                let current = &mut [lanes.load(elements), lanes.load(&elements[L::WIDTH..])];
                State { lanes, current, previous: &mut [lanes.zero(); 2] }
                    .solve(elements, problem, points)
            }))
        } else {
            let (current, previous) = self.vectors[..2 * count].split_at_mut(count);
            simd.enter(inlined!(move || {
                for (index, vector) in current.iter_mut().enumerate() {
                    *vector = lanes.load(&elements[index * L::WIDTH..]);
                }
                State { lanes, current, previous }.solve(elements, problem, points)
            }))
        }?;
        let locator = &self.elements[..length + 1];
        Some(Solution { length, locator, evaluator: &self.elements[product..][..length] })
    }
}

struct State<'a, L: Lanes> {
    lanes: L,
    current: &'a mut [L::Vector],
    /// The last `current` before the length grew, times z for each step since.
    previous: &'a mut [L::Vector],
}

impl<L: Lanes> State<'_, L> {
    /// Leaves the last state in the elements, and returns the length unless that is beyond the radius.
    #[inline(always)]
    fn solve(
        mut self,
        elements: &mut [L::Element],
        problem: Problem,
        points: &[L::Element],
    ) -> Option<usize> {
        let lanes = self.lanes;
        let erased = problem.erasures.len();
        let longest = (problem.checks + erased) / 2;
        let one = self.multiplier(lanes.splat(lanes.encode(1)), 0);
        // Each erasure multiplies Λ, and so Λ S, by 1 - X z.
        for &position in problem.erasures {
            self.previous.copy_from_slice(self.current);
            self.shift();
            let factor = lanes.factor(points[position]);
            for (current, &previous) in self.current.iter_mut().zip(&*self.previous) {
                *current = lanes.sub(*current, lanes.scale(factor, previous));
            }
        }
        self.previous.copy_from_slice(self.current);
        self.shift();

        let mut length = erased;
        let mut last_discrepancy = one;
        let mut step = erased;
        while step < problem.checks {
            // The discrepancy of a step is the coefficient of that degree in Λ S.
            let at = longest + 1 + step;
            // An index that varies would keep a short state out of registers.
            let vector = match *self.current {
                [only] => only,
                [first, second] => {
                    if at < L::WIDTH {
                        first
                    } else {
                        second
                    }
                }
                _ => self.current[at / L::WIDTH],
            };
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
            lanes.store(vector, &mut elements[index * L::WIDTH..]);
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
        let element = self.lanes.lane(vector, lane);
        let factor = if self.divides() { Zeroable::zeroed() } else { lanes.factor(element) };
        Multiplier { element, broadcast: lanes.broadcast(vector, lane), factor }
    }

    /// Cancels a discrepancy d with B, whose own was d'. If the length `grows`, B becomes the old Λ.
    /// The same pass [shifts](Self::shift) B.
    #[inline(always)]
    fn update(&mut self, discrepancy: &Multiplier<L>, last: &Multiplier<L>, grows: bool) {
        let lanes = self.lanes;
        let ratio = if self.divides() {
            let quotient =
                lanes.field().div(lanes.decode(discrepancy.element), lanes.decode(last.element));
            Some(lanes.factor(lanes.encode(quotient)))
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

    /// Multiplies `previous` by z.
    #[inline(always)]
    fn shift(&mut self) {
        let mut below = self.lanes.zero();
        for previous in &mut *self.previous {
            let old = *previous;
            *previous = self.lanes.shift_in(below, old);
            below = old;
        }
    }
}

/// One lane's element, in each form that can multiply a vector. The compiler drops the unused ones.
#[derive(Clone, Copy)]
struct Multiplier<L: Lanes> {
    element: L::Element,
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
