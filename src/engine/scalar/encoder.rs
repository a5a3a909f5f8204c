//! Encoding a cyclic code in plain loops.
//!
//! The codewords are the multiples of the generator polynomial g. A word with the message at the
//! degrees from deg g on, and zeros below, becomes one when its remainder modulo g is taken from it.

use super::division::Remainder;
use super::generator::symbol_of;
use crate::engine::code::{Source, View};
use crate::engine::memory::{Scratch, room};
use crate::engine::plan::Generator;
use crate::ring::table::read_packed;

/// The scratch space of [`scalar_encode`].
pub(crate) const fn scalar_encoder_bytes(generator: &Generator) -> usize {
    room(generator.degree + 1, size_of::<u16>())
}

/// Writes the codeword of a message, in a code that has a [`Generator`].
pub(crate) fn scalar_encode<C: Source>(
    view: View<C>,
    message: &[u8],
    word: &mut [u8],
    mut scratch: Scratch,
) {
    let part = &view.part();
    let format = &part.code.plan.symbols;
    let generator = part.plan.generator();
    let dimension = part.length() - generator.degree;
    let start = if generator.descending { 0 } else { generator.degree };
    word.fill(0);
    word[start * format.width..][..message.len()].copy_from_slice(message);
    // The position of each coefficient, from the highest degree down.
    let position = |rank| if generator.descending { rank } else { part.length() - 1 - rank };
    let subtract = |word: &mut [u8], rank, symbol| {
        format.subtract(part.code.ring, word, position(dimension + rank), symbol)
    };
    if planned!(C, part => part.plan.divides()) {
        let remainder = Remainder::of_plain(part, word);
        return (0..generator.degree)
            .for_each(|i| subtract(word, i, remainder.symbol(generator, i)));
    }
    let register = scratch.take(generator.degree + 1);
    register.fill(0);
    for rank in 0..dimension {
        generator.shift_in(part, register, read_packed(word, format.width, position(rank)));
    }
    (0..generator.degree).for_each(|i| subtract(word, i, symbol_of(part, register[i])));
}
