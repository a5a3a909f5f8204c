//! The Berlekamp-Massey algorithm in the residue field, in two layouts.
//!
//! From syndromes S(z) = sum_l S_l z^l it finds the shortest recurrence Λ, of length L, and the
//! evaluator Ω = Λ S mod z^L. In a narrow-sense binary code every second discrepancy is zero, so
//! those steps are skipped.
//!
//! ```text
//! across   | Λ_i of word 0 | Λ_i of word 1 | ..     no branches and no divisions
//! along    | Λ_0 | Λ_1 | .. | (Λ S)_0 | (Λ S)_1 | ..     one word, with erasures
//! ```

use super::first_bits;
use super::scratch::{Scratch, room};
use crate::code::plan::ALIGN;
use crate::simd::Lanes;

/// Coefficients that lie `stride` cells apart.
#[derive(Clone, Copy)]
pub(super) struct Strided<'a, C> {
    pub cells: &'a [C],
    pub stride: usize,
}

impl<C: Copy> Strided<'_, C> {
    #[inline(always)]
    pub fn at(&self, index: usize) -> C {
        self.cells[index * self.stride]
    }
}

/// A solution of the key equation, up to a common factor.
#[derive(Clone, Copy)]
pub(super) struct Solution<'a, C> {
    /// L. The degree of Λ is one less if the locator 0 is among the errors.
    pub length: usize,
    pub locator: Strided<'a, C>,
    pub evaluator: Strided<'a, C>,
}

/// The shape of one layer's problem.
#[derive(Clone, Copy)]
pub(super) struct Problem {
    pub checks: usize,
    /// Whether the shortcuts of a narrow-sense binary code apply.
    pub binary: bool,
}

impl Problem {
    #[inline(always)]
    fn step(self) -> usize {
        1 + usize::from(self.binary)
    }
}

/// The state of the algorithm with a word in each lane. A row is one vector of cells.
pub(super) struct Across<'a, L: Lanes> {
    locator: &'a mut [L::Cell],
    /// The last locator before the length grew, times z for each step since; in the end, Ω.
    previous: &'a mut [L::Cell],
    /// For each length up to t, the lanes that have it. A lane that outgrows t is in none.
    pub by_length: &'a mut [u64],
}

pub(super) const fn across_bytes(checks: usize, cell_size: usize) -> usize {
    2 * room((checks / 2 + 3) * ALIGN, cell_size) + room(checks / 2 + 1, size_of::<u64>())
}

impl<'a, L: Lanes> Across<'a, L> {
    /// Solves all lanes, given a row for each syndrome.
    #[inline(always)]
    pub fn solve(
        lanes: L,
        problem: Problem,
        syndromes: &[L::Cell],
        mut scratch: Scratch<'a>,
    ) -> Self {
        let (radius, width) = (problem.checks / 2, L::WIDTH);
        let rows = (radius + 3) * width;
        let mut state = Self {
            locator: scratch.take(rows),
            previous: scratch.take(rows),
            by_length: scratch.take(radius + 1),
        };
        let one = lanes.splat(lanes.cell(1));
        for row in 0..radius + 3 {
            lanes.store(
                if row == 0 { one } else { lanes.zero() },
                &mut state.locator[row * width..],
            );
            lanes.store(
                if row == 1 { one } else { lanes.zero() },
                &mut state.previous[row * width..],
            );
        }
        state.by_length.fill(0);
        state.by_length[0] = first_bits(width);

        let mut last_discrepancy = one;
        for step in (0..problem.checks).step_by(problem.step()) {
            let discrepancy = state.product_term(lanes, syndromes, step, radius);
            let grown = lanes.mask(state.grow(step, !lanes.zero_bits(discrepancy)));
            let (scale, correction) = (lanes.spread(last_discrepancy), lanes.spread(discrepancy));
            // Λ becomes d' Λ - d B, which has the roots of Λ - (d / d') B.
            for row in (0..=radius.min(step + 1)).rev() {
                let (old, previous) = (
                    lanes.load(&state.locator[row * width..]),
                    lanes.load(&state.previous[row * width..]),
                );
                let mut new = lanes.mul(&scale, old);
                if row > 0 {
                    new = lanes.sub(new, lanes.mul(&correction, previous));
                }
                lanes.store(new, &mut state.locator[row * width..]);
                lanes.store(
                    lanes.select(grown, old, previous),
                    &mut state.previous[(row + problem.step()) * width..],
                );
            }
            lanes.store(lanes.zero(), &mut state.previous[(problem.step() - 1) * width..]);
            last_discrepancy = lanes.select(grown, discrepancy, last_discrepancy);
        }
        if !problem.binary {
            for row in 0..radius {
                lanes.store(
                    state.product_term(lanes, syndromes, row, radius),
                    &mut state.previous[row * width..],
                );
            }
        }
        state
    }

    /// The coefficient of z^`degree` in Λ S.
    #[inline(always)]
    fn product_term(
        &self,
        lanes: L,
        syndromes: &[L::Cell],
        degree: usize,
        radius: usize,
    ) -> L::Vector {
        let mut sum = lanes.zero();
        for row in 0..=radius.min(degree) {
            let coefficient = lanes.spread(lanes.load(&self.locator[row * L::WIDTH..]));
            sum = lanes.add(
                sum,
                lanes.mul(&coefficient, lanes.load(&syndromes[(degree - row) * L::WIDTH..])),
            );
        }
        sum
    }

    /// Lengthens the recurrences that fail at a step while 2 L <= step, and returns their lanes.
    #[inline(always)]
    fn grow(&mut self, step: usize, failing: u64) -> u64 {
        let mut grown = 0;
        for length in 0..=step / 2 {
            let moved = self.by_length[length] & failing;
            self.by_length[length] ^= moved;
            if let Some(longer) = self.by_length.get_mut(step + 1 - length) {
                *longer |= moved;
            }
            grown |= moved;
        }
        grown
    }

    /// The solution in one lane, which has this length.
    #[inline(always)]
    pub fn solution(&self, lane: usize, length: usize) -> Solution<'_, L::Cell> {
        let column = |cells| Strided { cells, stride: L::WIDTH };
        Solution {
            length,
            locator: column(&self.locator[lane..]),
            evaluator: column(&self.previous[lane..]),
        }
    }
}

pub(super) const fn along_bytes(checks: usize, cell_size: usize) -> usize {
    room(2 * checks + ALIGN + 1, cell_size) + room(3 * checks + ALIGN + 3, cell_size)
}

/// The state of the algorithm for one word: Λ followed by Λ S mod z^r, so that one pass updates
/// both and each discrepancy is there to be read.
struct Along<'a, L: Lanes> {
    lanes: L,
    current: &'a mut [L::Cell],
    /// An earlier `current`, after `margin` zeros. Reading it from further left multiplies by z.
    previous: &'a mut [L::Cell],
    margin: usize,
}

impl<L: Lanes> Along<'_, L> {
    /// Subtracts `factor` z^`shift` `previous`. If `remember`, `previous` becomes the old `current`.
    #[inline(always)]
    fn update(&mut self, factor: L::Cell, shift: usize, remember: bool) {
        let (lanes, factor) = (self.lanes, self.lanes.factor(factor));
        for (index, cells) in self.current.chunks_exact_mut(L::WIDTH).enumerate().rev() {
            let (at, old) = (self.margin + index * L::WIDTH, lanes.load(cells));
            lanes.store(
                lanes.sub(old, lanes.scale(factor, lanes.load(&self.previous[at - shift..]))),
                cells,
            );
            if remember {
                lanes.store(old, &mut self.previous[at..]);
            }
        }
    }

    #[inline(always)]
    fn remember(&mut self) {
        for (index, cells) in self.current.chunks_exact(L::WIDTH).enumerate() {
            self.lanes.store(
                self.lanes.load(cells),
                &mut self.previous[self.margin + index * L::WIDTH..],
            );
        }
    }
}

/// Solves one word, starting from the locator of its erasures, which are at most the checks.
#[inline(always)]
pub(super) fn solve_along<'a, L: Lanes>(
    lanes: L,
    problem: Problem,
    syndromes: Strided<'_, L::Cell>,
    erased: impl ExactSizeIterator<Item = L::Cell>,
    mut scratch: Scratch<'a>,
) -> Option<Solution<'a, L::Cell>> {
    let (checks, erasures) = (problem.checks, erased.len());
    let longest = (checks + erasures) / 2;
    let (product, margin) = (longest + 1, checks + 2);
    let cells = (product + checks).next_multiple_of(L::WIDTH);
    let mut state = Along {
        lanes,
        current: scratch.take(cells),
        previous: scratch.take(margin + cells),
        margin,
    };
    for at in (0..cells).step_by(L::WIDTH) {
        lanes.store(lanes.zero(), &mut state.current[at..]);
    }
    for at in (0..margin).step_by(L::WIDTH) {
        lanes.store(lanes.zero(), &mut state.previous[at..]);
    }
    state.current[0] = lanes.cell(1);
    for (check, cell) in state.current[product..][..checks].iter_mut().enumerate() {
        *cell = syndromes.at(check);
    }
    for locator in erased {
        state.remember();
        state.update(locator, 1, false);
    }
    state.remember();

    let (mut length, mut shift, mut last_discrepancy) = (erasures, 1, 1);
    for step in (erasures..checks).step_by(problem.step()) {
        let discrepancy = lanes.element(state.current[product + step]);
        let grows = discrepancy != 0 && 2 * length <= step + erasures;
        if grows {
            length = step + 1 + erasures - length;
            if length > longest {
                return None;
            }
        }
        if discrepancy != 0 {
            state.update(
                lanes.cell(lanes.field().div(discrepancy, last_discrepancy)),
                shift,
                grows,
            );
        }
        if grows {
            (shift, last_discrepancy) = (0, discrepancy);
        }
        shift += problem.step();
    }
    let (locator, evaluator) = state.current.split_at(product);
    Some(Solution {
        length,
        locator: Strided { cells: locator, stride: 1 },
        evaluator: Strided { cells: evaluator, stride: 1 },
    })
}
