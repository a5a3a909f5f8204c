//! The syndromes of one word in one layer, as cells of the residue field.

use super::scratch::{Scratch, room};
use crate::code::Part;
use crate::code::plan::{ALIGN, PartPlan, SyndromeKernel, max};
use crate::ring::local::Layer;
use crate::simd::{CellType, Lanes, Simd};

/// Reads the layers of what the syndrome kernel left. Syndromes must be zero in the layers before the
/// one that is read, and a vector can be read from any of their bytes on.
pub(super) struct Residues<'a, S, L> {
    simd: S,
    lanes: L,
    part: &'a Part<'a>,
    lineage: &'a [[u16; 2]],
    conjugates: &'a [u8],
    /// The coordinate of each leading syndrome, or for [`load_bytes`](Self::load_bytes) a byte for each row.
    room: &'a mut [u32],
}

/// The `u32`s in [`Residues::room`].
const fn room_for(part: &PartPlan) -> usize {
    max(part.leaders, if part.conjugates.len == 0 { 0 } else { (part.rows + ALIGN + 8) / 4 })
}

pub(super) const fn residues_bytes(part: &PartPlan) -> usize {
    room(room_for(part), size_of::<u32>())
}

impl<'a, S: Simd, L: Lanes> Residues<'a, S, L> {
    #[inline(always)]
    pub fn new<'s: 'a>(simd: S, lanes: L, part: &'a Part<'a>, scratch: &mut Scratch<'s>) -> Self {
        let lineage = part.table(part.plan.lineage);
        let conjugates = part.table(part.plan.conjugates);
        Self { simd, lanes, part, lineage, conjugates, room: scratch.take(room_for(part.plan)) }
    }

    /// Writes the coordinates in a layer, and returns whether any may be non-zero. A vector can be
    /// stored from any of the cells on.
    #[inline(always)]
    pub fn load(&mut self, syndromes: &[u8], layer: usize, cells: &mut [L::Cell]) -> bool {
        let lanes = self.lanes;
        let part = self.part;
        let plan = self.part.plan;
        if plan.kernel == SyndromeKernel::Field {
            let syndromes: &[L::Cell] = bytemuck::cast_slice(&syndromes[..plan.syndrome_bytes]);
            (0..plan.checks).step_by(L::WIDTH).for_each(
                #[inline(always)]
                |at| cells[at..][..L::WIDTH].copy_from_slice(&syndromes[at..][..L::WIDTH]),
            );
            return true;
        }
        if size_of::<L::Cell>() == 1 {
            return self.load_bytes(syndromes, layer, bytemuck::cast_slice_mut(cells));
        }
        if !self.load_leaders(syndromes, layer) {
            return false;
        }
        let field = lanes.field();
        let base = part.local.base_field_size;
        for (cell, &[leader, steps]) in cells.iter_mut().zip(self.lineage) {
            let element = self.room[usize::from(leader)];
            *cell = if base == 2 {
                // The logarithm doubles with each of fewer than m steps, modulo 2^m - 1.
                let log = field.log_of(element) << steps;
                let conjugate =
                    field.antilog.get()[((log & field.units()) + (log >> field.degree)) as usize];
                lanes.cell(if element == 0 { 0 } else { conjugate.into() })
            } else {
                lanes.cell(field.pow(element, u64::from(base).pow(steps.into())))
            };
        }
        true
    }

    /// Writes the coordinates of the leaders alone, a vector apart, and returns whether any may be
    /// non-zero.
    #[inline(always)]
    pub fn load_lane(&mut self, syndromes: &[u8], layer: usize, cells: &mut [L::Cell]) -> bool {
        let plan = self.part.plan;
        let cells = cells.iter_mut().step_by(L::WIDTH);
        if plan.kernel == SyndromeKernel::Field {
            let syndromes: &[L::Cell] = bytemuck::cast_slice(&syndromes[..plan.syndrome_bytes]);
            syndromes[..plan.checks].iter().zip(cells).for_each(|(&source, cell)| *cell = source);
            return true;
        }
        let any = self.load_leaders(syndromes, layer);
        for (&element, cell) in self.room[..plan.leaders].iter().zip(cells) {
            *cell = if size_of::<L::Cell>() == 1 {
                CellType::truncate(self.conjugates[element as usize].into())
            } else {
                self.lanes.cell(element)
            };
        }
        any
    }

    /// Fills a vector for each syndrome, from the cells that [`load_lane`](Self::load_lane) wrote.
    #[inline(always)]
    pub fn load_rows(&self, cells: &[L::Cell], rows: &mut [L::Vector]) {
        let lanes = self.lanes;
        let part = self.part;
        let base = self.part.local.base_field_size;
        for (check, &[leader, steps]) in self.lineage.iter().enumerate() {
            if steps == 0 {
                rows[check] = lanes.load(&cells[usize::from(leader) * L::WIDTH..]);
                continue;
            }
            // The conjugate is the source to the power q, which is at most 256 and at most r.
            let source = rows[part.plan.source(part.local, check)];
            let factor = lanes.spread(source);
            let mut power = source;
            for _ in 1..base {
                power = lanes.mul(&factor, power);
            }
            rows[check] = power;
        }
    }

    /// [`load`](Self::load), where a whole element is one product of its digits with the powers of p.
    #[inline(always)]
    fn load_bytes(&mut self, syndromes: &[u8], layer: usize, cells: &mut [u8]) -> bool {
        let part = self.part;
        let local = self.part.local;
        let layer = self.part.local.layers.get()[layer];
        let simd = self.simd;
        let digits = bytemuck::cast_slice_mut(self.room);
        let mut row = 0;
        while row < part.plan.rows {
            let own = layer_digits(simd, part, layer, simd.load(&syndromes[row..row + S::LANES]));
            simd.store(own, &mut digits[row..row + S::LANES]);
            row += S::LANES;
        }
        let first = (layer.group * local.field.degree) as u16;
        let stride = local.digits() as u16;
        let place_values = part.plan.place_values;
        let mut any = 0;
        for (cell, &[leader, steps]) in cells.iter_mut().zip(self.lineage) {
            let row = usize::from(first) + usize::from(leader) * usize::from(stride);
            let eight = u64::from_le(bytemuck::pod_read_unaligned(&digits[row..row + 8]));
            let element = (eight.wrapping_mul(place_values) >> 56) as usize;
            *cell = self.conjugates[256 * usize::from(steps) + element];
            any = any | element;
        }
        any != 0
    }

    /// Returns whether any is not zero.
    #[inline(always)]
    fn load_leaders(&mut self, syndromes: &[u8], layer: usize) -> bool {
        let simd = self.simd;
        let local = self.part.local;
        let leaders = &mut self.room[..self.part.plan.leaders];
        let layer = local.layers.get()[layer];
        let prime = local.field.prime;
        let degree = local.field.degree;
        let mut row = layer.group * degree;
        let digits = local.digits();
        let mask = local.field.units();
        let mut any = 0;
        if prime == 2 {
            let mut bits = 0;
            let mut first = 0;
            let mut end = 0;
            for leader in leaders {
                if row + degree > end {
                    bits = simd.bits_at(simd.load(&syndromes[row..]), layer.exponent as usize);
                    first = row;
                    end = row + S::LANES;
                }
                *leader = (bits >> (row - first)) as u32 & mask;
                row = row + digits;
                any = any | *leader;
            }
        } else {
            let base_digits =
                self.part.lookup_table(self.part.plan.base_digits, 256 * layer.exponent as usize);
            for leader in leaders {
                *leader = syndromes[row..][..degree]
                    .iter()
                    .rfold(0, |high, &row| high * prime + u32::from(base_digits[usize::from(row)]));
                row = row + digits;
                any = any | *leader;
            }
        }
        any != 0
    }
}

/// The coordinates in a layer of elements that fit a byte, given their rows from degree 0 on.
#[inline(always)]
pub(super) fn compose<S: Simd>(
    simd: S,
    part: &Part<'_>,
    layer: Layer,
    mut rows: impl FnMut(usize) -> S::Vector,
) -> S::Vector {
    let field = &part.local.field;
    let mut elements = simd.zero();
    if field.prime == 2 {
        let mut place = simd.splat8(1);
        for degree in 0..field.degree {
            let bits = simd.spread_bit(rows(degree), layer.exponent as usize);
            elements = simd.xor_and(elements, bits, place);
            place = simd.add8(place, place);
        }
        return elements;
    }
    // Byte 7 - i of the place values is p^i.
    for (degree, place) in (0..field.degree).zip(part.plan.place_values.to_be_bytes()) {
        let digits = layer_digits(simd, part, layer, rows(degree));
        elements = simd.add8(elements, simd.mul_low16(digits, simd.splat16(place.into())));
    }
    elements
}

/// The base-p digit that each byte has in a layer.
#[inline(always)]
fn layer_digits<S: Simd>(simd: S, part: &Part<'_>, layer: Layer, rows: S::Vector) -> S::Vector {
    if part.local.field.prime == 2 {
        return simd.and(simd.shift_right16(rows, layer.exponent), simd.splat8(1));
    }
    let table = part.lookup_table(part.plan.base_digits, 256 * layer.exponent as usize);
    simd.lookup(table, part.plan.product.modulus.max as usize + 1, rows)
}
