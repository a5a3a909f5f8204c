//! The syndromes of one word in one layer, as cells of the residue field.

use crate::code::Part;
use crate::code::cells::Cells;
use crate::code::plan::SyndromeKernel;
use crate::simd::{CellType, Lanes, Simd};

/// Reads the layers of what the syndrome kernel left.
pub(super) struct Residues<'a, S, L> {
    simd: S,
    lanes: L,
    part: &'a Part<'a>,
    sources: &'a [u16],
    conversions: &'a [u8],
}

impl<'a, S: Simd, L: Lanes> Residues<'a, S, L> {
    #[inline(always)]
    pub fn new(simd: S, lanes: L, part: &'a Part<'a>) -> Self {
        Self {
            simd,
            lanes,
            part,
            sources: part.table(part.plan.sources),
            conversions: part.table(part.plan.conversions),
        }
    }

    /// Writes the coordinates in a layer, `stride` cells apart, of syndromes that are zero in the
    /// layers before it. Returns whether any may be non-zero. A vector can be read from any byte of
    /// `syndromes` on, and with a stride of 1 stored from any of the cells on.
    #[inline(always)]
    pub fn load(
        &self,
        syndromes: &[u8],
        layer: usize,
        cells: &mut [L::Cell],
        stride: usize,
    ) -> bool {
        let (lanes, plan, local) = (self.lanes, self.part.plan, self.part.local);
        if plan.kernel == SyndromeKernel::Field {
            let syndromes: &[L::Cell] = bytemuck::cast_slice(&syndromes[..plan.syndrome_bytes]);
            if stride == 1 {
                for at in (0..plan.checks).step_by(L::WIDTH) {
                    lanes.store(lanes.load(&syndromes[at..]), &mut cells[at..]);
                }
            } else {
                syndromes[..plan.checks]
                    .iter()
                    .enumerate()
                    .for_each(|(check, &cell)| cells[check * stride] = cell);
            }
            return true;
        }
        let (field, layer) = (lanes.field(), local.layers.get()[layer]);
        let (mut first_row, mut any) = (layer.group * field.degree, 0);
        for (check, &source) in self.sources.iter().enumerate() {
            if usize::from(source) != check {
                let a = lanes.element(cells[usize::from(source) * stride]);
                let conjugate = if local.base_field_size == 2 {
                    self.square(a)
                } else {
                    field.pow(a, local.base_field_size.into())
                };
                cells[check * stride] = lanes.cell(conjugate);
                continue;
            }
            let element = if field.prime == 2 {
                self.simd.bits_at(self.simd.load(&syndromes[first_row..]), layer.exponent as usize)
                    as u32
                    & field.units()
            } else {
                let digits =
                    self.part.lookup_table(plan.base_digits, 256 * layer.exponent as usize);
                let rows = syndromes[first_row..][..field.degree].iter();
                rows.rfold(0, |high, &row| high * field.prime + u32::from(digits[usize::from(row)]))
            };
            cells[check * stride] = match plan.cells {
                Cells::Aes(_) | Cells::Logs => {
                    CellType::truncate(self.conversions[element as usize].into())
                }
                _ => lanes.cell(element),
            };
            (first_row, any) = (first_row + local.digits(), any | element);
        }
        any != 0
    }

    /// a^2, with no branch on whether a is zero.
    #[inline(always)]
    fn square(&self, a: u32) -> u32 {
        let field = self.lanes.field();
        core::hint::select_unpredictable(
            a == 0,
            0,
            field.antilog.get()[2 * field.log_of(a) as usize].into(),
        )
    }
}
