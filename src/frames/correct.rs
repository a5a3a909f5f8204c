//! Correcting a word's symbols where they lie in a frame.

use super::shape::{Shape, Strip};
use crate::engine::bits::Ones;
use crate::engine::code::CodeTables;
use crate::engine::word::errata::{Errata, SlotErrata};
use crate::engine::word::markers::corrected;
use crate::engine::word::outcome::Outcome;

use crate::ring::table::{read_packed, write_packed};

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
    #[inline(always)]
    pub fn correct(self, code: CodeTables<'_>, errata: SlotErrata<'_>) {
        let Self { shape, strip, row, bytes } = self;
        let format = &code.plan.symbols;
        let depth = shape.layout.depth;
        let place = move |position: usize| {
            let index = position.wrapping_sub(strip.start);
            (index < strip.symbols).then(|| index * depth + row)
        };
        let has_no_markers = format.fills_limbs || errata.erased == 0;
        match shape.packing {
            Some(packing) if format.width == 1 => {
                let entries = (0..errata.count).map(|index| index * errata.stride);
                let terms = entries.filter_map(|entry| {
                    Some((place(errata.positions[entry].into())?, 0, errata.values[entry].into()))
                });
                packing.subtract(format, code.ring, bytes, terms);
            }
            Some(packing) => (0..format.limbs).for_each(|limb| {
                packing.subtract(format, code.ring, bytes, terms(errata, limb, place))
            }),
            None if has_no_markers && errata.apply_placed(format, bytes, place) => {}
            None => {
                for (symbol, limb, value) in
                    (0..format.limbs).flat_map(|limb| terms(errata, limb, place))
                {
                    let at = symbol * format.limbs + limb;
                    let right = corrected(
                        format,
                        code.ring,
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

/// Corrects whole frames, given the slots that are solved and the word of each. A word fails if one of
/// its errors lies in the shortened part.
#[inline]
pub(super) fn correct_group(
    shape: &Shape,
    code: CodeTables<'_>,
    frames: &mut [u8],
    (slots, words): (u64, &[usize]),
    errata: &Errata<'_>,
    outcomes: &mut [Outcome],
) {
    // Copies tell the compiler that no store changes them.
    let shape @ &Shape { sent: strip, layout, .. } = &{ *shape };
    let all = errata.of(0, 0);
    for slot in Ones(slots) {
        let word = words[slot];
        let own = SlotErrata {
            positions: &all.positions[slot..],
            values: &all.values[slot * all.size..],
            count: errata.counts[slot].into(),
            ..all
        };
        if layout.shortened != 0
            && (0..own.count).any(|index| !strip.positions().contains(&own.position(index)))
        {
            outcomes[word] = Outcome::Failed;
            continue;
        }
        let frame = if layout.depth == 1 { word } else { word / layout.depth };
        Strand {
            shape,
            strip,
            row: word - frame * layout.depth,
            bytes: &mut frames[frame * strip.bytes..],
        }
        .correct(code, own);
    }
}

/// The place of each erratum that has one, with a limb and the value there.
#[inline(always)]
fn terms(
    errata: SlotErrata<'_>,
    limb: usize,
    place: impl Fn(usize) -> Option<usize>,
) -> impl Iterator<Item = (usize, usize, u64)> {
    (0..errata.count).filter_map(move |index| {
        Some((
            place(errata.position(index))?,
            limb,
            read_packed(errata.value(index), errata.width, limb),
        ))
    })
}
