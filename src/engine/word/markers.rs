//! Erased symbols that lie outside the alphabet, such as the 0xFF with which a receiver marks a gap.
//!
//! Such a *marker* enters the syndromes as 0. It always changes, and its error value is the integer
//! that it was less the right symbol, which is never 0. A wide symbol is taken limb by limb.

use super::errata::Errata;
use super::symbols::Symbols;
use crate::engine::code::CodeTables;
use crate::ring::table::{read_packed, write_packed};
use crate::ring::tables::RingTables;

/// Runs some work on a word with 0 in place of its markers. `saved` has room for the erased symbols.
pub(crate) fn without_markers<T>(
    code: CodeTables,
    word: &mut [u8],
    erasures: &[usize],
    saved: &mut [u8],
    work: impl FnOnce(&[u8]) -> T,
) -> T {
    let format @ &Symbols { width, limbs, .. } = &code.plan.symbols;
    let erased = erasures.iter().flat_map(|position| position * limbs..(position + 1) * limbs);
    for (index, limb) in erased.clone().enumerate() {
        let value = read_packed(word, width, limb);
        write_packed(saved, width, index, value);
        if value > format.limb_max(code.ring, limb) {
            write_packed(word, width, limb, 0);
        }
    }
    let result = work(word);
    for (index, limb) in erased.enumerate() {
        write_packed(word, width, limb, read_packed(saved, width, index));
    }
    result
}

/// The right value of a limb, given the one that was received and its error value.
#[inline(always)]
pub(crate) fn corrected(
    format: &Symbols,
    ring: &RingTables,
    limb: usize,
    received: u64,
    error: u64,
) -> u64 {
    if received > format.limb_max(ring, limb) {
        received - error
    } else {
        format.difference(ring, limb, received, error)
    }
}

impl Errata<'_> {
    /// Corrects a word that may have markers, and gives those their error values.
    pub fn apply_to_marked(&mut self, code: CodeTables, slot: usize, word: &mut [u8]) {
        let format @ &Symbols { width, limbs, .. } = &code.plan.symbols;
        for entry in (slot..).step_by(self.slots()).take(self.counts[slot].into()) {
            for limb in 0..limbs {
                let at = usize::from(self.positions[entry]) * limbs + limb;
                let received = read_packed(word, width, at);
                let mut error = read_packed(self.values, width, entry * limbs + limb);
                if received > format.limb_max(code.ring, limb) {
                    error = received - format.difference(code.ring, limb, 0, error);
                    write_packed(self.values, width, entry * limbs + limb, error);
                }
                write_packed(word, width, at, corrected(format, code.ring, limb, received, error));
            }
        }
    }
}
