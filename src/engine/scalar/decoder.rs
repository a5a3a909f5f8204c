//! The layered decoder in plain loops. This is the firmware, and the place to start reading.
//!
//! A word is a codeword plus an error e, and its syndromes S_l = sum_j e_j w_j X_j^l depend on e alone.
//! They lie in the ring, and have come from [`syndromes`](super::syndromes). Each layer of the ring is a
//! copy of its residue field, so for each layer in turn:
//!
//! 1. [Read](Layers::load_residues) the coordinates of the syndromes in that layer. In the residue
//!    field, they are the syndromes of the error's coordinates there.
//! 2. [Find](Layers::find_errors) those errors' positions, with a [`FieldDecoder`].
//! 3. [Subtract](Layers::subtract_errors) them in the ring: lift each value to a symbol, take its
//!    syndromes from the word's, and list it among the errata.
//!
//! A field has one layer, and this is then its ordinary decoder. Apart from the syndromes, the search
//! for roots costs most: about n t / 2 products in each layer.

use core::iter::once;

use super::field_decoder::FieldDecoder;
use super::syndromes::add_symbols;
use crate::engine::code::{Source, View};
use crate::engine::memory::IS_SMALL;
use crate::engine::plan::Storage;
use crate::engine::steps::key_equation::Problem;
use crate::engine::steps::layers::{Layers, OneWord, decode_layers};

use crate::ring::local::Layer;
use crate::ring::table::read_packed;
use crate::simd::{Cpu, HAS_VECTORS};

/// Adds the errors in one component of the ring to a word's errata, and returns whether it found them.
#[cfg_attr(not(small), inline(never))]
pub(crate) fn solve_by_scalars<C: Source>(
    view: View<C>,
    cpu: Option<Cpu>,
    mut word: OneWord,
) -> bool {
    let field = FieldDecoder::new(view, cpu, &mut word.scratch);
    decode_layers(&mut Scalar { view, word, field }, view.part().local.depth(), true)
}

struct Scalar<'a, 'e, C> {
    view: View<'a, C>,
    word: OneWord<'a, 'e>,
    field: FieldDecoder<'a, C>,
}

impl<C: Source> Layers for Scalar<'_, '_, C> {
    type Words = bool;

    #[inline]
    fn load_residues(&mut self, layer: usize, _: bool) -> bool {
        let part = self.view.part();
        let local = part.local;
        let stored = &*self.word.syndromes;

        if part.plan.storage == Storage::Field {
            for (check, residue) in self.field.syndromes[..part.plan.checks].iter_mut().enumerate()
            {
                let element = read_packed(stored, part.plan.form.size(), check);
                *residue = part.plan.form.decode(&local.field, element as u32);
            }
            return true;
        }
        let Layer { group, exponent, scale } = local.stored_layer(layer);
        let p = local.field.prime;
        // The coordinate of an element has one base-p digit of each digit of its group.
        let coordinate = |rows: &[u8]| {
            let m = local.field.degree;
            if p == 2 && m <= 8 && !IS_SMALL {
                // The product gathers a bit of each of eight bytes in its own top byte.
                let bits = read_packed(rows, 8, 0) >> exponent & 0x0101_0101_0101_0101;
                return (bits.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32
                    & local.field.units();
            }
            let digit = |row: u8| match p {
                2 => row >> exponent & 1,
                _ if HAS_VECTORS => part
                    .lookup_table(part.plan.base_digits, 256 * exponent as usize)[usize::from(row)],
                _ => row / scale as u8 % p as u8,
            };
            rows[..m].iter().rfold(0, |high, &row| high * p + u32::from(digit(row)))
        };
        self.field.load_leaders(|leader| {
            coordinate(&stored[leader * local.digits() + group * local.field.degree..])
        })
    }

    #[inline]
    fn find_errors(&mut self, _: usize, _: bool) -> bool {
        self.field.locate(Problem::new(self.view.part().plan, self.word.erasures))
    }

    #[inline]
    fn subtract_errors(&mut self, layer: usize, _: bool) -> bool {
        let part = self.view.part();
        let OneWord { slot, erasures, ref mut syndromes, ref mut errata, .. } = self.word;
        self.field.positions().iter().all(|&position| {
            let position = position as usize;
            let is_one = Problem::new(part.plan, erasures).binary;
            let value = if is_one { 1 } else { self.field.magnitude(position) };
            let symbol = part.lift(layer, part.plan.form.encode(&part.local.field, value));
            if layer + 1 < part.local.depth() {
                let negated = part.code.plan.symbols.difference(part.code.ring, 0, 0, symbol);
                add_symbols(self.view, once((position, negated)), &mut syndromes[..part.plan.rows]);
            }
            // A value outside the alphabet's residue field has no symbol: the word is too far off.
            (symbol != 0 || value == 0) && errata.add(part.code, slot, once((position, symbol)))
        })
    }
}
