//! The syndromes of one word in one layer, as cells of the residue field.

use super::scratch::{Scratch, room};
use crate::code::Part;
use crate::code::plan::{PartPlan, SyndromeKernel};
use crate::simd::{CellType, Lanes, Simd};

/// Reads the layers of what the syndrome kernel left.
pub(super) struct Residues<'a, S, L> {
    simd: S,
    lanes: L,
    part: &'a Part<'a>,
    /// The coordinate of each leading syndrome.
    leaders: &'a mut [u32],
}

pub(super) const fn residues_bytes(part: &PartPlan) -> usize {
    room(part.leaders, size_of::<u32>())
}

impl<'a, S: Simd, L: Lanes> Residues<'a, S, L> {
    #[inline(always)]
    pub fn new<'s: 'a>(simd: S, lanes: L, part: &'a Part<'a>, scratch: &mut Scratch<'s>) -> Self {
        Self { simd, lanes, part, leaders: scratch.take(part.plan.leaders) }
    }

    /// Writes the coordinates in a layer, `stride` cells apart, of syndromes that are zero in the
    /// layers before it. Returns whether any may be non-zero. A vector can be read from any byte of
    /// `syndromes` on, and with a stride of 1 stored from any of the cells on.
    #[inline(always)]
    pub fn load(
        &mut self,
        syndromes: &[u8],
        layer: usize,
        cells: &mut [L::Cell],
        stride: usize,
    ) -> bool {
        let (lanes, part, plan) = (self.lanes, self.part, self.part.plan);
        if plan.kernel == SyndromeKernel::Field {
            let syndromes: &[L::Cell] = bytemuck::cast_slice(&syndromes[..plan.syndrome_bytes]);
            if stride == 1 {
                (0..plan.checks).step_by(L::WIDTH).for_each(
                    #[inline(always)]
                    |at| cells[at..][..L::WIDTH].copy_from_slice(&syndromes[at..][..L::WIDTH]),
                );
            } else {
                syndromes[..plan.checks]
                    .iter()
                    .enumerate()
                    .for_each(|(check, &cell)| cells[check * stride] = cell);
            }
            return true;
        }
        if !self.load_leaders(syndromes, layer) {
            return false;
        }
        let (conjugates, field, base): (&[u8], _, _) =
            (part.table(plan.conjugates), lanes.field(), part.local.base_field_size);
        for (check, (leader, steps)) in part.lineage().enumerate() {
            let element = self.leaders[leader];
            cells[check * stride] = if size_of::<L::Cell>() == 1 {
                CellType::truncate(conjugates[256 * steps + element as usize].into())
            } else if base == 2 {
                // The logarithm doubles with each of fewer than m steps, modulo 2^m - 1.
                let log = field.log_of(element) << steps;
                let conjugate =
                    field.antilog.get()[((log & field.units()) + (log >> field.degree)) as usize];
                lanes.cell(if element == 0 { 0 } else { conjugate.into() })
            } else {
                lanes.cell(field.pow(element, u64::from(base).pow(steps as u32)))
            };
        }
        true
    }

    /// Returns whether any is not zero.
    #[inline(always)]
    fn load_leaders(&mut self, syndromes: &[u8], layer: usize) -> bool {
        let (simd, local) = (self.simd, self.part.local);
        let (layer, prime, degree) =
            (local.layers.get()[layer], local.field.prime, local.field.degree);
        let (mut row, digits, mask, mut any) =
            (layer.group * degree, local.digits(), local.field.units(), 0);
        if prime == 2 {
            let (mut bits, mut first, mut end) = (0, 0, 0);
            for leader in &mut *self.leaders {
                if row + degree > end {
                    (bits, first, end) = (
                        simd.bits_at(simd.load(&syndromes[row..]), layer.exponent as usize),
                        row,
                        row + S::LANES,
                    );
                }
                *leader = (bits >> (row - first)) as u32 & mask;
                (row, any) = (row + digits, any | *leader);
            }
        } else {
            let base_digits =
                self.part.lookup_table(self.part.plan.base_digits, 256 * layer.exponent as usize);
            for leader in &mut *self.leaders {
                *leader = syndromes[row..][..degree]
                    .iter()
                    .rfold(0, |high, &row| high * prime + u32::from(base_digits[usize::from(row)]));
                (row, any) = (row + digits, any | *leader);
            }
        }
        any != 0
    }
}
