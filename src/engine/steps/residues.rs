//! The syndromes of one word in one layer, as elements of the residue field.

use crate::engine::code::Part;
use crate::engine::field::lanes::Lanes;
use crate::engine::memory::{Scratch, room};
use crate::engine::plan::{PartPlan, Storage};
use crate::engine::scalar::field::{BinaryField, ResidueField};
use crate::engine::tables::conjugacy::Lineage;
use crate::ring::local::Layer;
use crate::simd::Simd;

/// Reads the layers of what the syndrome kernel left. Syndromes must be zero in the layers before the
/// one that is read, and a vector can be read from any of their bytes on. In the `Digits` storage
/// it is given the leaders' coordinates instead.
pub(crate) struct Residues<'a, S, L> {
    simd: S,
    lanes: L,
    part: &'a Part<'a>,
    lineage: &'a [Lineage],
    conjugates: &'a [u8],
    /// The coordinate of each leading syndrome.
    leaders: &'a mut [u32],
}

pub(crate) const fn residues_bytes(part: &PartPlan) -> usize {
    room(part.leaders, size_of::<u32>())
}

impl<'a, S: Simd, L: Lanes> Residues<'a, S, L> {
    #[inline(always)]
    pub fn new<'s: 'a>(simd: S, lanes: L, part: &'a Part<'a>, scratch: &mut Scratch<'s>) -> Self {
        let lineage = part.table(part.plan.lineage);
        let conjugates = part.table(part.plan.conjugates);
        Self { simd, lanes, part, lineage, conjugates, leaders: scratch.take(part.plan.leaders) }
    }

    /// Writes the coordinates in a layer, and returns whether any may be non-zero. A vector can be
    /// stored from any of the elements on.
    #[inline(always)]
    pub fn load(&mut self, syndromes: &[u8], layer: usize, elements: &mut [L::Element]) -> bool {
        let Self { lanes, part: part @ Part { plan, .. }, .. } = *self;
        if plan.storage == Storage::Field {
            let syndromes: &[L::Element] = bytemuck::cast_slice(&syndromes[..plan.syndrome_bytes]);
            for at in (0..plan.checks).step_by(L::WIDTH) {
                elements[at..][..L::WIDTH].copy_from_slice(&syndromes[at..][..L::WIDTH]);
            }
            return true;
        }

        if !self.load_leaders(syndromes, layer) {
            return false;
        }
        let field = lanes.field();
        let base = part.local.base_field_size;
        for (element, &Lineage { leader, steps, .. }) in elements.iter_mut().zip(self.lineage) {
            let residue = self.leaders[usize::from(leader)];
            // The k-th conjugate of a is a^(q^k).
            *element = match base {
                _ if size_of::<L::Element>() == 1 => {
                    self.conjugates[256 * usize::from(steps) + residue as usize].into()
                }
                _ if residue == 0 => 0.into(),
                2 => lanes.encode(BinaryField::new(field).exp(field.log_of(residue), 1 << steps)),
                _ => lanes.encode(field.pow(residue, u64::from(base).pow(steps.into()))),
            };
        }
        true
    }

    /// Writes the coordinates of the leaders alone, a vector apart, and returns whether any may be
    /// non-zero.
    #[inline(always)]
    pub fn load_lane(&mut self, syndromes: &[u8], layer: usize, out: &mut [L::Element]) -> bool {
        let plan = self.part.plan;
        let out = out.iter_mut().step_by(L::WIDTH);
        if plan.storage == Storage::Field {
            let syndromes: &[L::Element] = bytemuck::cast_slice(&syndromes[..plan.syndrome_bytes]);
            out.zip(&syndromes[..plan.checks]).for_each(|(element, &source)| *element = source);
            return true;
        }
        let any = self.load_leaders(syndromes, layer);
        for (&residue, element) in self.leaders.iter().zip(out) {
            *element = if size_of::<L::Element>() == 1 {
                self.conjugates[residue as usize].into()
            } else {
                self.lanes.encode(residue)
            };
        }
        any
    }

    /// Fills a vector for each syndrome, from the elements that [`load_lane`](Self::load_lane) wrote.
    #[inline(always)]
    pub fn load_rows(&self, elements: &[L::Element], rows: &mut [L::Vector]) {
        let lanes = self.lanes;
        let base = self.part.local.base_field_size;
        for (check, &Lineage { leader, steps, source }) in self.lineage.iter().enumerate() {
            if steps == 0 {
                rows[check] = lanes.load(&elements[usize::from(leader) * L::WIDTH..]);
                continue;
            }
            // The conjugate is the source to the power q, which is at most 256 and at most r.
            let source = rows[usize::from(source)];
            let factor = lanes.spread(source);
            let mut power = source;
            for _ in 1..base {
                power = lanes.mul(&factor, power);
            }
            rows[check] = power;
        }
    }

    /// Returns whether any is not zero.
    #[inline(always)]
    fn load_leaders(&mut self, syndromes: &[u8], layer: usize) -> bool {
        let simd = self.simd;
        let Part { plan, local, .. } = self.part;
        let leaders = &mut *self.leaders;
        if plan.storage == Storage::Digits {
            leaders.copy_from_slice(bytemuck::cast_slice(syndromes));
            return true;
        }
        let layer = local.stored_layer(layer);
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
                row += digits;
                any |= *leader;
            }
        } else {
            let table = self.part.lookup_table(plan.base_digits, 256 * layer.exponent as usize);
            for leader in leaders {
                let append = |high, &row: &u8| high * prime + u32::from(table[usize::from(row)]);
                *leader = syndromes[row..][..degree].iter().rfold(0, append);
                row += digits;
                any |= *leader;
            }
        }
        any != 0
    }
}

/// The coordinates in a layer of ring elements whose residues fit a byte, given each of their rows.
#[inline(always)]
pub(crate) fn compose<S: Simd>(
    simd: S,
    part: &Part,
    layer: Layer,
    mut rows: impl FnMut(usize) -> S::Vector,
) -> S::Vector {
    let field = &part.local.field;
    let mut residues = simd.zero();
    if field.prime == 2 {
        let mut place = simd.splat8(1);
        for degree in 0..field.degree {
            let bits = simd.spread_bit(rows(degree), layer.exponent as usize);
            residues = simd.xor_and(residues, bits, place);
            place = simd.add8(place, place);
        }
        return residues;
    }
    let table = part.lookup_table(part.plan.base_digits, 256 * layer.exponent as usize);
    let mut place = 1;
    for degree in 0..field.degree {
        let digits = simd.lookup(table, part.plan.product.modulus.max as usize + 1, rows(degree));
        residues = simd.add8(residues, simd.mul_low16(digits, simd.splat16(place)));
        place *= field.prime as u16;
    }
    residues
}
