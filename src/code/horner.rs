//! The maps with which Horner's rule computes the syndromes of a cyclic code over GF(2^m).
//!
//! Along a row of the check matrix each entry is γ times the next, so the syndrome is the last entry
//! times the sum of c_j γ^(n-1-j). A word is padded with zeros to a multiple of 16 *units*: symbols,
//! or in a binary code bytes of eight positions. Each leading check then has these *stages*:
//!
//! ```text
//! 0..=4   times γ^1, γ^2, γ^4, γ^8 and γ^16, counted in units
//! 5       times the entry that the last unit would have
//! 6       in a binary code, from a unit to its cell
//! ```
//!
//! A stage has a map from each byte of a cell to each, and a list holds one of them for all checks.

use core::ops::Range;

use super::maps::{BITS, ByteMap, MAP_BYTES};
use super::plan::PartPlan;
use super::region::Region;
use crate::spec::resolve::Resolver;

pub(crate) const UNIT_PADDING: usize = 16;
pub(crate) const OUTPUT_STAGE: usize = 5;
pub(crate) const INPUT_STAGE: usize = 6;

/// What a unit is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Byte,
    Word,
    /// Eight positions of a binary code, whose cells are words.
    Bits,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Horner {
    pub unit: Unit,
    /// The units in a padded word.
    pub units: usize,
    /// The maps in a list: the leading checks, padded to whole vectors.
    pub padded_checks: usize,
    pub region: Region,
}

impl Horner {
    pub const fn new(unit: Unit, length: usize, leaders: usize, used: &mut usize) -> Self {
        let units = if let Unit::Bits = unit { length.div_ceil(8) } else { length }
            .next_multiple_of(UNIT_PADDING);
        let mut horner =
            Self { unit, units, padded_checks: leaders.next_multiple_of(8), region: Region::EMPTY };
        horner.region = Region::after(used, horner.list(horner.stages(), 0, 0));
        horner
    }

    const fn stages(&self) -> usize {
        INPUT_STAGE + matches!(self.unit, Unit::Bits) as usize
    }

    /// The bytes in a cell.
    #[inline(always)]
    pub const fn planes(&self) -> usize {
        if let Unit::Byte = self.unit { 1 } else { 2 }
    }

    /// The offset of a list: low nibbles for all checks, then high nibbles, then matrices.
    #[inline(always)]
    pub const fn list(&self, stage: usize, to: usize, from: usize) -> usize {
        ((stage * self.planes() + to) * self.planes() + from) * self.padded_checks * MAP_BYTES
    }

    /// Fills in the maps of some of the leading checks.
    pub const fn build(
        &self,
        resolver: &Resolver,
        part: &PartPlan,
        bytes: &mut [u8],
        leaders: Range<usize>,
    ) {
        if leaders.start == leaders.end {
            return;
        }
        let local = resolver.local;
        let table = self.region.of_mut(bytes);
        let mut leader = 0;
        let field = part.cells.working_field(&local.field);
        each!(check, 0..part.checks, {
            if part.source(local, check) != check {
                continue;
            }
            leader += 1;
            if leader <= leaders.start || leader > leaders.end {
                continue;
            }
            let first =
                part.cells.to_working(local.coordinate(&resolver.tabulated_entry(0, check), 0));
            let ratio = field.div(
                first,
                part.cells.to_working(local.coordinate(&resolver.tabulated_entry(1, check), 0)),
            );
            let span = if let Unit::Bits = self.unit { 8 } else { 1 };
            each!(stage, 0..self.stages(), {
                let factor = match stage {
                    OUTPUT_STAGE => {
                        field.div(first, field.pow(ratio, span * self.units as u64 - 1))
                    }
                    _ => field.pow(ratio, span << stage),
                };
                let products = ByteMap::products(field, factor, &BITS);
                each!(index, 0..self.planes() * self.planes(), {
                    let to = index / 2;
                    let from = index % 2;
                    let mut map = ByteMap([0; 8]);
                    if stage != INPUT_STAGE {
                        map = products[index];
                    } else {
                        each!(bit, 0..8, {
                            map.0[bit] = (field.pow(ratio, 7 - bit as u64) >> (8 * to)) as u8
                        });
                    }
                    self.write(table, self.list(stage, to, from), leader - 1, map);
                });
            });
        });
    }

    const fn write(&self, table: &mut [u8], list: usize, at: usize, map: ByteMap) {
        let count = self.padded_checks;
        map.write(table, [list + 16 * at, list + 16 * (count + at), list + 32 * count + 8 * at]);
    }
}
