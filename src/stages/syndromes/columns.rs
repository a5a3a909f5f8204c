//! Syndromes of a Reed-Solomon code over a field: the sum of each symbol times its column of the
//! check matrix, with a lane for each check.

use super::Run;
use crate::code::Part;
use crate::code::plan::ALIGN;
use crate::ring::table::read_packed;
use crate::simd::{FieldKernel, Lanes, Simd};
use crate::stages::first_bits;

pub(super) struct Columns<'a>(pub Run<'a>);

impl FieldKernel for Columns<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd, L: Lanes>(self, _: S, lanes: L) -> u64 {
        let (part, checks) = (self.0.part, self.0.part.plan.checks);
        self.0.each_word(
            #[inline(always)]
            |word, syndromes, _| {
                let syndromes: &mut [L::Cell] = bytemuck::cast_slice_mut(syndromes);
                let (mut first, mut any) = (0, 0);
                while first < checks {
                    if checks - first > 3 * L::WIDTH {
                        any |= sum_columns::<L, 4>(lanes, &part, word, first, syndromes);
                        first += 4 * L::WIDTH;
                    } else {
                        any |= sum_columns::<L, 1>(lanes, &part, word, first, syndromes);
                        first += L::WIDTH;
                    }
                }
                any != 0
            },
        )
    }
}

/// Computes `VECTORS` vectors of syndromes from check `first` on, and returns 0 if all are zero.
#[inline(always)]
fn sum_columns<L: Lanes, const VECTORS: usize>(
    lanes: L,
    part: &Part,
    word: &[u8],
    first: usize,
    syndromes: &mut [L::Cell],
) -> u64 {
    let (checks, width) = (part.plan.checks, part.code.plan.symbols.width);
    let stride = checks.next_multiple_of(ALIGN / 2);
    let columns = part.table::<L::Cell>(part.plan.matrix)[first..]
        .windows(VECTORS * L::WIDTH)
        .step_by(stride);
    let coordinates: &[u8] = part.table(part.plan.coordinates);
    let mut sums = [lanes.zero(); VECTORS];
    for (position, column) in (0..part.length()).zip(columns) {
        let symbol = read_packed(word, width, position);
        let element = if coordinates.is_empty() {
            symbol
        } else {
            read_packed(coordinates, width, symbol as usize)
        };
        let factor = lanes.factor(lanes.cell(element as u32));
        for (v, sum) in sums.iter_mut().enumerate() {
            *sum = lanes.add(*sum, lanes.scale(factor, lanes.load(&column[v * L::WIDTH..])));
        }
    }
    let mut any = 0;
    for (v, sum) in sums.into_iter().enumerate() {
        let at = first + v * L::WIDTH;
        lanes.store(sum, &mut syndromes[at..]);
        any |= !lanes.zero_bits(sum) & first_bits(L::WIDTH.min(checks - at));
    }
    any
}
