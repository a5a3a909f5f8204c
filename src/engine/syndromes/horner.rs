//! Syndromes of a cyclic code over GF(2^m) by Horner's rule, with no matrix to read.
//!
//! Each check has a segment of a vector, with its own byte maps, and takes in a segment of the word
//! at each step. Halving the segment then adds up its lanes. The tables are described in
//! [`horner_tables`](super::horner_tables). Cyclic codes over GF(2^m) take this kernel for a word
//! alone, as do binary ones so long that their matrix would not stay in the cache.
//!
//! ```text
//! sums   | check 0: 8 partial sums | check 1: 8 partial sums | ..     times γ^8
//! word   | units j .. j+8          | units j .. j+8          | ..     broadcast, and added
//! ```

use super::horner_tables::{Horner, INPUT_STAGE, OUTPUT_STAGE};
use super::run::{Run, symbol_map};
use super::scan::{load_padded, slice_bits};
use crate::engine::bits::first_bits;
use crate::engine::code::Part;
use crate::engine::field::maps::MAP_BYTES;
use crate::engine::memory::room;
use crate::simd::{MapList, Simd};

/// Room for each plane of a word's units, and for a binary code's elements.
pub(super) const fn scratch_bytes(horner: &Horner) -> usize {
    horner.planes() * room(horner.units, 1) + room(horner.padded_checks, 2)
}

/// The kernel for elements of `PLANES` bytes, and for units that are symbols or `BITS`.
#[inline(always)]
pub(super) fn each_word<S: Simd, const PLANES: usize, const BITS: bool>(
    simd: S,
    part: &Part,
    run: &mut Run,
) -> u64 {
    // A copy tells the compiler that no store changes the shape.
    let horner = &part.plan.horner.expect("the planner chose this kernel");
    let steps = Steps::<S, PLANES, BITS> { simd, part, horner, table: part.table(horner.region) };
    let plane_bytes = room(horner.units, 1);
    let leaders = part.plan.leaders;
    let per_vector = S::LANES / S::SEGMENT;
    let mut dirty = 0;
    for index in 0..run.count {
        let (word, syndromes, scratch) = run.at(index);
        let (units, own_elements) = scratch.split_at_mut(PLANES * plane_bytes);
        steps.split(word, units);
        let elements = if BITS { &mut *own_elements } else { &mut *syndromes };
        let mut first = 0;
        let mut any = false;
        while first < leaders {
            // As many vectors at once as there are registers for.
            let left =
                if S::GFNI || PLANES == 1 { (leaders - first).div_ceil(per_vector) } else { 1 };
            let (vectors, is_dirty) = match left {
                4.. if !BITS => (4, steps.evaluate::<4>(units, first, elements)),
                2.. => (2, steps.evaluate::<2>(units, first, elements)),
                _ => (1, steps.evaluate::<1>(units, first, elements)),
            };
            first += vectors * per_vector;
            any |= is_dirty;
        }
        if BITS && any {
            write_digits(own_elements, &mut syndromes[..part.plan.rows], part.local.field.degree);
        } else if BITS {
            syndromes.fill(0);
        }
        dirty |= u64::from(any) << index;
    }
    dirty
}

/// Gives each bit of each element a byte, as the matrix kernel does.
#[inline(always)]
fn write_digits(elements: &[u8], digits: &mut [u8], degree: usize) {
    for (digits, element) in digits.chunks_exact_mut(degree).zip(elements.as_chunks().0) {
        for (bit, digit) in digits.iter_mut().enumerate() {
            *digit = (u16::from_le_bytes(*element) >> bit & 1) as u8;
        }
    }
}

#[derive(Clone, Copy)]
struct Steps<'a, S, const PLANES: usize, const BITS: bool> {
    simd: S,
    part: &'a Part<'a>,
    horner: &'a Horner,
    table: &'a [u8],
}

/// The maps of one stage for one vector of checks, to each plane from each plane.
type Maps<S, const PLANES: usize> = [[<S as Simd>::Map; PLANES]; PLANES];

/// The partial sums of one vector of checks, as planes.
type Sums<S, const PLANES: usize> = [<S as Simd>::Vector; PLANES];

impl<S: Simd, const PLANES: usize, const BITS: bool> Steps<'_, S, PLANES, BITS> {
    /// Writes a word's units, padded with zeros: bits as they are, and symbols as planes of elements.
    #[inline(always)]
    fn split(&self, word: &[u8], units: &mut [u8]) {
        let simd = self.simd;
        let (low, high) = units.split_at_mut(units.len() / PLANES);
        if BITS {
            simd.store(simd.zero(), &mut low[self.horner.units.saturating_sub(S::LANES)..]);
            return slice_bits::<S, 1>(simd, word, 0, bytemuck::cast_slice_mut(low));
        }
        for at in (0..self.horner.units).step_by(S::LANES) {
            if PLANES == 1 {
                let to_element = symbol_map(simd, self.part);
                simd.store(simd.apply(to_element, load_padded(simd, word, at)), &mut low[at..]);
            } else {
                let first = load_padded(simd, word, 2 * at);
                let planes = simd.unzip(first, load_padded(simd, word, 2 * at + S::LANES));
                simd.store(planes[0], &mut low[at..]);
                simd.store(planes[1], &mut high[at..]);
            }
        }
    }

    #[inline(always)]
    fn maps(&self, stage: usize, first: usize) -> Maps<S, PLANES> {
        let mut maps = [[self.map(stage * PLANES * PLANES, first); PLANES]; PLANES];
        for (index, map) in maps.as_flattened_mut().iter_mut().enumerate() {
            *map = self.map(stage * PLANES * PLANES + index, first);
        }
        maps
    }

    #[inline(always)]
    fn map(&self, list: usize, first: usize) -> S::Map {
        let count = self.horner.padded_checks;
        let maps = MapList { bytes: self.table, start: list * count * MAP_BYTES, count };
        self.simd.segment_maps(maps, first)
    }

    /// The maps of a stage applied to a, plus `term`.
    #[inline(always)]
    fn apply(
        &self,
        maps: &Maps<S, PLANES>,
        a: Sums<S, PLANES>,
        mut term: Sums<S, PLANES>,
    ) -> Sums<S, PLANES> {
        for to in 0..PLANES {
            for from in 0..PLANES {
                term[to] = self.simd.xor(term[to], self.simd.apply(maps[to][from], a[from]));
            }
        }
        term
    }

    /// The elements of one segment of units, given as its planes, beside each check of a vector.
    #[inline(always)]
    fn term(&self, inputs: &Maps<S, PLANES>, (low, high): (&[u8], &[u8])) -> [S::Vector; PLANES] {
        let simd = self.simd;
        let mut term = [self.simd.splat_segment(low); PLANES];
        for to in 0..PLANES {
            if BITS {
                term[to] = simd.apply(inputs[to][0], term[to]);
            } else if to != 0 {
                term[to] = simd.splat_segment(high);
            }
        }
        term
    }

    /// Writes the elements of `VECTORS` vectors of checks, and returns whether any is not zero.
    #[inline(always)]
    fn evaluate<const VECTORS: usize>(&self, units: &[u8], first: usize, out: &mut [u8]) -> bool {
        let simd = self.simd;
        let per_vector = S::LANES / S::SEGMENT;
        let zero = [self.simd.zero(); PLANES];
        let mut steps = [self.maps(0, first); VECTORS];
        let mut inputs = [self.maps(0, first); VECTORS];
        for v in 0..VECTORS {
            steps[v] = self.maps(S::SEGMENT.ilog2() as usize, first + v * per_vector);
            if BITS {
                inputs[v] = self.maps(INPUT_STAGE, first + v * per_vector);
            }
        }
        let low = &units[..self.horner.units];
        let high = &units[units.len() / PLANES * (PLANES - 1)..][..self.horner.units];
        let mut segments = low.chunks_exact(S::SEGMENT).zip(high.chunks_exact(S::SEGMENT));
        let mut sums = [zero; VECTORS];
        if let Some(segment) = segments.next() {
            for v in 0..VECTORS {
                sums[v] = self.term(&inputs[v], segment);
            }
        }
        for segment in segments {
            for v in 0..VECTORS {
                sums[v] = self.apply(&steps[v], sums[v], self.term(&inputs[v], segment));
            }
        }
        // Of 2 h partial sums, the first h stand h units earlier: s_i becomes γ^h s_i + s_(i+h).
        for stage in (0..S::SEGMENT.ilog2() as usize).rev() {
            for (v, sum) in sums.iter_mut().enumerate() {
                let mut upper = *sum;
                for plane in &mut upper {
                    *plane = simd.shift_down(*plane, 1 << stage);
                }
                *sum = self.apply(&self.maps(stage, first + v * per_vector), *sum, upper);
            }
        }
        let mut any = simd.zero();
        for (v, sum) in sums.into_iter().enumerate() {
            let check = first + v * per_vector;
            let planes = self.apply(&self.maps(OUTPUT_STAGE, check), sum, zero);
            let low = simd.and(planes[0], simd.splat16(0xFF));
            let heads = simd.or(low, simd.shift_left16(planes[PLANES - 1], 8));
            simd.store_heads::<PLANES>(heads, &mut out[check * PLANES..]);
            any = simd.or(any, simd.or(planes[0], planes[PLANES - 1]));
        }
        let heads = (u64::MAX / first_bits(S::SEGMENT)) & first_bits(S::LANES);
        !simd.zero_bits(any) & heads != 0
    }
}
