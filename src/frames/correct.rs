//! Correcting a word's symbols where they lie in a frame.

use super::shape::{Shape, Strip};
use crate::engine::code::CodeTables;
use crate::engine::word::errata::SlotErrata;
use crate::engine::word::markers::corrected;
use crate::engine::word::symbols::Symbols;
use crate::ring::table::{read_packed, write_packed};
use crate::ring::tables::RingTables;

/// One word's share of one strip of a frame.
pub(super) struct Strand<'a> {
    pub shape: &'a Shape,
    pub strip: Strip,
    /// The index of the word in its frame.
    pub row: usize,
    /// The strip's bytes, and any after them.
    pub bytes: &'a mut [u8],
}

impl Strand<'_> {
    /// Takes the error values from the symbols that are in this strip.
    #[inline]
    pub fn correct(self, code: CodeTables<'_>, errata: SlotErrata<'_>) {
        let format = code.plan.symbols;
        match format.size() {
            1 => self.correct_as(Symbols { width: 1, limbs: 1, ..format }, code.ring, errata),
            2 => self.correct_as(Symbols { width: 2, limbs: 1, ..format }, code.ring, errata),
            _ => self.correct_as(format, code.ring, errata),
        }
    }

    #[inline(always)]
    fn correct_as(self, format: Symbols, ring: &RingTables, errata: SlotErrata<'_>) {
        let Self { shape: &Shape { layout, packing, .. }, strip, row, bytes } = self;

        for index in 0..errata.count {
            let position = errata.position(index);
            if !strip.positions().contains(&position) {
                continue;
            }
            let symbol = (position - strip.start) * layout.depth + row;
            let first = index * errata.stride * format.limbs;
            for limb in 0..format.limbs {
                let value = read_packed(errata.values, format.width, first + limb);
                match packing {
                    Some(packing) => packing.update(
                        bytes,
                        symbol,
                        limb,
                        #[inline(always)]
                        |wrong| format.difference(ring, limb, wrong, value),
                    ),
                    None => {
                        let at = symbol * format.limbs + limb;
                        let right = corrected(
                            &format,
                            ring,
                            limb,
                            read_packed(bytes, format.width, at),
                            value,
                        );
                        write_packed(bytes, format.width, at, right);
                    }
                }
            }
        }
    }
}
