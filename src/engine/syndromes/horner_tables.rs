//! The maps with which Horner's rule computes the syndromes of a cyclic code over GF(2^m).
//!
//! In a row of the check matrix each entry is γ times the next, so the syndrome is the last entry
//! times the sum of c_j γ^(n-1-j). A word is padded with zeros to a multiple of 16 *units*: symbols,
//! or in a binary code bytes of eight positions. Each leading check then has these *stages*:
//!
//! ```text
//! 0..=4   times γ^1, γ^2, γ^4, γ^8 and γ^16, counted in units
//! 5       times the entry that the last unit would have
//! 6       in a binary code, from a unit to its element
//! ```
//!
//! A stage has a map from each byte of an element to each, and a list holds one of them for all checks.

use crate::engine::field::form::Form;
use crate::engine::field::maps::{BITS, ByteMap, MAP_BYTES};
use crate::engine::memory::Region;
use crate::engine::tables::conjugacy::Conjugacy;
use crate::spec::resolve::Resolver;

pub(crate) const UNIT_PADDING: usize = 16;
pub(crate) const OUTPUT_STAGE: usize = 5;
pub(crate) const INPUT_STAGE: usize = 6;

/// What a unit is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Byte,
    Word,
    /// Eight positions of a binary code, whose elements are words.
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
        let padded_checks = leaders.next_multiple_of(8);
        let mut horner = Self { unit, units, padded_checks, region: Region::EMPTY };
        horner.region = Region::after(used, horner.list(horner.stages(), 0, 0));
        horner
    }

    const fn stages(&self) -> usize {
        INPUT_STAGE + matches!(self.unit, Unit::Bits) as usize
    }

    /// The bytes in an element.
    #[inline(always)]
    pub const fn planes(&self) -> usize {
        if let Unit::Byte = self.unit { 1 } else { 2 }
    }

    /// The offset of a list: low nibbles for all checks, then high nibbles, then matrices.
    #[inline(always)]
    pub const fn list(&self, stage: usize, to: usize, from: usize) -> usize {
        ((stage * self.planes() + to) * self.planes() + from) * self.padded_checks * MAP_BYTES
    }

    /// Fills in the maps of a check, if it is a leader.
    #[inline]
    pub const fn build(
        &self,
        resolver: &Resolver,
        conjugacy: Conjugacy,
        form: &Form,
        bytes: &mut [u8],
        check: usize,
    ) {
        if conjugacy.source(check) != check {
            return;
        }
        let local = resolver.local;
        let field = form.working_field(&local.field);
        let span = if let Unit::Bits = self.unit { 8 } else { 1 };
        let count = self.padded_checks;
        let at = conjugacy.leaders(check);
        let first = form.to_working(local.coordinate(&resolver.tabulated_entry(0, check), 0));
        let second = form.to_working(local.coordinate(&resolver.tabulated_entry(1, check), 0));
        let ratio = field.div(first, second);
        let last = field.div(first, field.pow(ratio, span * self.units as u64 - 1));
        each!(stage, 0..self.stages(), {
            let factor = if stage == OUTPUT_STAGE { last } else { field.pow(ratio, span << stage) };
            let mut maps = ByteMap::products(field, factor, &BITS);
            each!(index, 0..self.planes() * self.planes(), {
                each!(bit, 0..if stage == INPUT_STAGE { 8 } else { 0 }, {
                    maps[index].0[bit] =
                        (field.pow(ratio, 7 - bit as u64) >> (index / 2 * 8)) as u8;
                });
                let list = self.region.start + self.list(stage, index / 2, index % 2);
                let low = list + 16 * at;
                maps[index].write(bytes, [low, low + 16 * count, list + 32 * count + 8 * at]);
            });
        });
    }
}
