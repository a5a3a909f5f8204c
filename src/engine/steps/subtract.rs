//! Moves the errors that one layer of one word shows from its syndromes to its errata.

use super::key_equation::LayerError;
use super::layers::OneWord;
use super::modular::ByteModulus;
use crate::engine::code::Part;
use crate::engine::word::errata::Errors;
use crate::simd::{Simd, inlined};

/// Returns false if the word has too many errors, or one whose value lies outside the alphabet.
#[inline(never)]
pub(crate) fn subtract_layer<S: Simd>(
    simd: S,
    part: &Part,
    layer: usize,
    errors: &[LayerError],
    word: OneWord,
) -> bool {
    let OneWord { slot, syndromes, errata, mut scratch, .. } = word;
    let symbols: &mut [u64] = scratch.take(errors.len());
    let mut in_alphabet = true;
    for (error, symbol) in errors.iter().zip(&mut *symbols) {
        *symbol = part.lift(layer, error.value);
        in_alphabet &= *symbol != 0 || error.value == 0;
    }
    let errors =
        errors.iter().zip(&*symbols).map(|(error, &symbol)| (error.position as usize, symbol));
    if layer + 1 < part.local.depth() {
        let alike = symbols.iter().all(|&symbol| symbol == symbols[0]);
        simd.enter(inlined!(|| subtract_columns(simd, part, errors.clone(), alike, syndromes)));
    }
    in_alphabet && errata.add(part.code, slot, errors)
}

/// Subtracts each symbol times its position's column. If the symbols are known to be all `alike`, the
/// columns are summed first. Bytes past the last row are left holding anything.
#[inline(always)]
pub(crate) fn subtract_columns<S: Simd>(
    simd: S,
    part: &Part,
    errors: impl Errors,
    alike: bool,
    syndromes: &mut [u8],
) {
    let product = &part.plan.product;
    let columns: &[u8] = part.table(part.plan.columns);
    let modulus = ByteModulus::new(simd, product);
    let rows = product.rows;
    let is_summed = alike && !modulus.is_odd();
    let is_own_digit = product.inputs == 1 && part.code.plan.components == 1;
    for input in 0..product.inputs {
        let digit = |symbol| if is_own_digit { symbol as u8 } else { digit(part, symbol, input) };
        let mut row = 0;
        while row < rows {
            let columns = &columns[input * product.length * rows + row..];
            let mut errors = errors.clone();
            let sum = modulus.multiply_add(
                simd.load(&syndromes[row..]),
                inlined!(|| {
                    let (position, symbol) = errors.next()?;
                    let mut column = simd.load(&columns[position * rows..]);
                    while is_summed && let Some((position, _)) = errors.next() {
                        column = simd.add8(column, simd.load(&columns[position * rows..]));
                    }
                    Some([column, modulus.negate(simd.splat8(digit(symbol)))])
                }),
            );
            simd.store(sum, &mut syndromes[row..]);
            row += S::LANES;
        }
    }
}

/// Few codes need it, so it stays out of the kernels.
#[inline(never)]
fn digit(part: &Part, symbol: u64, input: usize) -> u8 {
    part.digit(symbol, input)
}
