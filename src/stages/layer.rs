//! One layer of a group of words: a decoder for the residue field.

use super::erasures::Erasures;
use super::locator::{self, Across, Problem, Solution, Strided};
use super::roots::{self, Search};
use super::scratch::{Scratch, room};
use super::{ByteDivisor, Found, Ones, first_bits, magnitudes};
use crate::code::Part;
use crate::code::plan::{ALIGN, PartPlan, Plan, SyndromeKernel, max};
use crate::simd::{FieldKernel, Lanes, Simd};

/// With fewer words than this in a vector, solving them one by one is faster.
const FEWEST_ACROSS: usize = 8;

/// Where a layer's syndromes come from.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    /// What the syndrome kernel left for each slot, all earlier layers being zero.
    Slots { syndromes: &'a [u8], layer: usize },
    /// Any sequence of field elements, for slot 0.
    Elements(&'a [u32]),
}

/// Finds the errors that one layer shows.
pub(crate) struct Layer<'a> {
    pub part: Part<'a>,
    pub source: Source<'a>,
    /// The slots to decode.
    pub live: u64,
    /// The slots that have erasures.
    pub erased: u64,
    /// The erasures of those slots: distinct, and no more than the checks.
    pub erasures: &'a dyn Erasures,
    /// Room for r errors in each slot.
    pub found: &'a mut [Found],
    pub scratch: Scratch<'a>,
}

/// What a layer came to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Findings {
    /// The number of entries of `found` that are filled.
    pub count: usize,
    /// The slots whose syndromes no pattern within the radius explains.
    pub failed: u64,
}

impl Layer<'_> {
    /// The scratch space for a group of this many slots.
    pub const fn scratch_bytes(plan: &Plan, part: &PartPlan, slots: usize) -> usize {
        let (checks, cell) = (part.checks, part.cells.size());
        let across = if slots < FEWEST_ACROSS { 0 } else { locator::across_bytes(checks, cell) };
        room(checks * ALIGN, cell)
            + roots::search_bytes(plan)
            + max(across, locator::along_bytes(checks, cell))
    }
}

impl FieldKernel for Layer<'_> {
    type Output = Findings;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(self, simd: S, lanes: L) -> Findings {
        let Self { part, source, live, erased, erasures, found, mut scratch } = self;
        let problem = match source {
            Source::Slots { .. } => Problem { checks: part.plan.checks, binary: part.plan.binary },
            Source::Elements(elements) => Problem { checks: elements.len(), binary: false },
        };
        let rows = scratch.take(problem.checks * L::WIDTH);
        let (search, weights) =
            (Search::new(lanes, &part, &mut scratch), part.table(part.plan.weights));
        let mut finder = Finder { lanes, search, weights, found, findings: Findings::default() };
        let slots = (u64::BITS - live.leading_zeros()) as usize;

        for first in (0..slots).step_by(L::WIDTH) {
            load_rows(simd, lanes, &part, source, first..slots.min(first + L::WIDTH), rows);
            let mut clean = u64::MAX;
            for row in rows.chunks_exact(L::WIDTH) {
                clean &= lanes.zero_bits(lanes.load(row));
            }
            let mut pending = live >> first & !clean & first_bits(L::WIDTH);

            let plain = pending & !(erased >> first);
            if L::WIDTH >= FEWEST_ACROSS && plain.count_ones() as usize >= FEWEST_ACROSS {
                // Taking words by length keeps the loops that follow predictable.
                let solved = Across::solve(lanes, problem, rows, scratch.lend());
                let mut too_long = plain;
                for (length, &members) in solved.by_length.iter().enumerate() {
                    for lane in Ones(members & plain) {
                        finder.find(
                            first + lane,
                            &solved.solution(lane, length),
                            &[],
                            problem.binary,
                        );
                    }
                    too_long &= !members;
                }
                finder.findings.failed |= too_long << first;
                pending &= !plain;
            }
            for lane in Ones(pending) {
                let slot = first + lane;
                let erasures = if erased >> slot & 1 == 1 { erasures.of(slot) } else { &[] };
                let problem = Problem { binary: problem.binary && erasures.is_empty(), ..problem };
                let (syndromes, locators) =
                    (Strided { cells: &rows[lane..], stride: L::WIDTH }, finder.search.locators());
                let erased = erasures.iter().map(|&position| locators[position]);
                match locator::solve_along(lanes, problem, syndromes, erased, scratch.lend()) {
                    Some(solution) => finder.find(slot, &solution, erasures, problem.binary),
                    None => finder.findings.failed |= 1 << slot,
                }
            }
        }
        finder.findings
    }
}

/// Fills a row for each check with the syndromes of some slots, one in each lane.
#[inline(always)]
fn load_rows<S: Simd, L: Lanes>(
    simd: S,
    lanes: L,
    part: &Part,
    source: Source,
    slots: core::ops::Range<usize>,
    rows: &mut [L::Cell],
) {
    let (syndromes, layer) = match source {
        Source::Slots { syndromes, layer } => (syndromes, part.local.layers.get()[layer]),
        Source::Elements(elements) => {
            for (row, &element) in rows.chunks_exact_mut(L::WIDTH).zip(elements) {
                row[0] = lanes.cell(element);
            }
            return;
        }
    };
    let (field, stride) = (lanes.field(), part.plan.syndrome_bytes);
    let syndromes = &syndromes[slots.start * stride..];
    let mut leader_start = layer.group * field.degree;
    for (check, &source) in part.table::<u16>(part.plan.sources).iter().enumerate() {
        if usize::from(source) != check {
            let conjugate = power(
                lanes,
                lanes.load(&rows[usize::from(source) * L::WIDTH..]),
                part.local.base_field_size,
            );
            lanes.store(conjugate, &mut rows[check * L::WIDTH..]);
            continue;
        }
        let row = rows[check * L::WIDTH..][..slots.len()].iter_mut().enumerate();
        if part.plan.kernel == SyndromeKernel::Field {
            let cells: &[L::Cell] = bytemuck::cast_slice(syndromes);
            row.for_each(|(lane, cell)| {
                *cell = cells[lane * stride / size_of::<L::Cell>() + check]
            });
        } else if field.prime == 2 {
            for (lane, cell) in row {
                let digits = simd.load(&syndromes[lane * stride + leader_start..]);
                let bits = simd.to_bits(simd.signs(simd.shift_left16(digits, 7 - layer.exponent)));
                *cell = lanes.cell(bits as u32 & (field.size - 1));
            }
        } else {
            let (scale, prime) =
                (ByteDivisor::new(layer.scale as u32), ByteDivisor::new(field.prime));
            for (lane, cell) in row {
                let digits = syndromes[lane * stride + leader_start..][..field.degree].iter();
                let append = |high, &digit: &u8| {
                    high * field.prime + prime.divide(scale.divide(digit.into()).0).1
                };
                *cell = lanes.cell(digits.rfold(0, append));
            }
        }
        leader_start += part.local.digits();
    }
}

/// a^exponent in each lane, for an exponent above 0.
#[inline(always)]
fn power<L: Lanes>(lanes: L, a: L::Vector, exponent: u32) -> L::Vector {
    let mut power = a;
    for bit in (0..exponent.ilog2()).rev() {
        let spread = lanes.spread(power);
        power = lanes.mul(&spread, power);
        if exponent >> bit & 1 == 1 {
            power = lanes.mul(&lanes.spread(a), power);
        }
    }
    power
}

/// Turns solutions of the key equation into errors.
struct Finder<'a, L: Lanes> {
    lanes: L,
    search: Search<'a, L>,
    weights: &'a [L::Cell],
    found: &'a mut [Found],
    findings: Findings,
}

impl<L: Lanes> Finder<'_, L> {
    /// A recurrence of length L with L distinct roots explains all of the syndromes, so the errors
    /// need no further check. In a narrow-sense binary code their coordinates are all 1.
    #[inline(always)]
    fn find(
        &mut self,
        slot: usize,
        solution: &Solution<'_, L::Cell>,
        erasures: &[usize],
        binary: bool,
    ) {
        let errors = &mut self.found[self.findings.count..][..solution.length];
        errors.fill(Found { slot: slot as u16, position: 0, coordinate: 1 });
        if solution.length == erasures.len() {
            errors
                .iter_mut()
                .zip(erasures)
                .for_each(|(error, &position)| error.position = position as u16);
        } else if !self.search.find(solution.locator, errors) {
            self.findings.failed |= 1 << slot;
            return;
        }
        if !binary {
            magnitudes::evaluate(
                self.lanes,
                solution,
                self.search.locators(),
                self.weights,
                errors,
            );
        }
        self.findings.count += solution.length;
    }
}
