//! Moves the errors that one layer of one word shows from its syndromes to its errata.

use super::key_equation::LayerError;
use super::layers::OneWord;
use super::modular::ByteModulus;
use crate::engine::code::Part;
use crate::engine::memory::room;
use crate::ring::divisor::Divisor;
use crate::ring::modulus::Modulus;
use crate::simd::{Simd, inlined};

/// The index of a column of the check matrix, and a digit to multiply it by.
type Term = [u32; 2];

/// The scratch space of [`subtract_layer`].
pub(crate) const fn subtract_layer_bytes(part: &Part) -> usize {
    let checks = part.plan.checks;
    room(checks, size_of::<u64>()) + room(checks * part.plan.product.inputs, size_of::<Term>())
}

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
        let terms = list_terms(
            part,
            errors.clone(),
            scratch.take(symbols.len() * part.plan.product.inputs),
        );
        let alike = terms.iter().fold(true, |alike, term| alike & (term[1] == terms[0][1]));
        let terms = terms.iter().map(|&[column, digit]| (column as usize, digit as u8));
        simd.enter(inlined!(|| subtract_columns(simd, part, terms, alike, syndromes)));
    }
    in_alphabet && errata.add(part.code, slot, errors)
}

/// Lists the digits of some symbols that are not zero.
#[inline(always)]
fn list_terms<'t>(
    part: &Part,
    errors: impl Iterator<Item = (usize, u64)> + Clone,
    terms: &'t mut [Term],
) -> &'t [Term] {
    let product = &part.plan.product;
    let radix =
        product.shared_radix.then(|| Divisor::new(Modulus::new(product.input_max as u128 + 1)));
    let field_bits =
        matches!(product.input_max, 1 | 3 | 15).then(|| product.input_max.count_ones());
    let field_bits = field_bits.filter(|_| product.shared_radix && product.inputs > 2);
    let mut count = 0;
    if let Some(bits) = field_bits {
        // A layer lies in only some of the digits, and the others can be passed over where they are fields of bits.
        let mask = u64::from(product.input_max);
        let mut present = errors.clone().fold(0, |any, (_, symbol)| any | symbol);
        while present != 0 {
            let input = present.trailing_zeros() >> bits.trailing_zeros();
            present &= !(mask << (input * bits));
            for (position, symbol) in errors.clone() {
                let digit = symbol >> (input * bits) & mask;
                terms[count] = [input * product.length as u32 + position as u32, digit as u32];
                count += usize::from(digit != 0);
            }
        }
        return &terms[..count];
    }
    for (position, symbol) in errors {
        let mut rest = symbol;
        for input in 0..product.inputs {
            let digit = match radix {
                Some(radix) => {
                    let digit;
                    (rest, digit) = radix.divide(rest);
                    digit as u8
                }
                None => part.digit(symbol, input),
            };
            terms[count] = [(input * product.length + position) as u32, digit.into()];
            count += usize::from(digit != 0);
        }
    }
    &terms[..count]
}

/// Subtracts multiples of columns, each given by its index and a digit. If the digits are known to be
/// all `alike`, the columns are summed first. Bytes past the last row are left holding anything.
#[inline(always)]
pub(crate) fn subtract_columns<S: Simd>(
    simd: S,
    part: &Part,
    terms: impl Iterator<Item = (usize, u8)> + Clone,
    alike: bool,
    syndromes: &mut [u8],
) {
    let product = &part.plan.product;
    let columns: &[u8] = part.table(part.plan.columns);
    let modulus = ByteModulus::new(simd, product);
    let rows = product.rows;
    let stride = part.plan.column_rows;
    let is_summed = alike && !modulus.is_odd();
    let mut row = 0;
    // Long columns are summed four vectors at a time, which saves three of four passes over the terms.
    while is_summed && row + 3 * S::LANES < rows {
        let mut sums = [simd.zero(); 4];
        let mut shared = 0;
        for (index, digit) in terms.clone() {
            let column = &columns[row + index * stride..][..4 * S::LANES];
            for (sum, own) in sums.iter_mut().zip(column.chunks_exact(S::LANES)) {
                *sum = simd.add8(*sum, simd.load(own));
            }
            shared = digit;
        }
        for sum in sums {
            let mut term = Some([sum, modulus.negate(simd.splat8(shared))]);
            let rest = modulus.multiply_add(simd.load(&syndromes[row..]), inlined!(|| term.take()));
            simd.store(rest, &mut syndromes[row..]);
            row += S::LANES;
        }
    }
    while row < rows {
        let columns = &columns[row..];
        let mut terms = terms.clone();
        let sum = modulus.multiply_add(
            simd.load(&syndromes[row..]),
            inlined!(|| {
                let (index, digit) = terms.next()?;
                let mut column = simd.load(&columns[index * stride..]);
                while is_summed && let Some((index, _)) = terms.next() {
                    column = simd.add8(column, simd.load(&columns[index * stride..]));
                }
                Some([column, modulus.negate(simd.splat8(digit))])
            }),
        );
        simd.store(sum, &mut syndromes[row..]);
        row += S::LANES;
    }
}
