//! Checks of symbols and erasures, made before anything reads them as ring elements or positions.

use super::InputError;
use crate::code::CodeTables;
use crate::code::message::Messages;
use crate::code::plan::Plan;
use crate::ring::table::read_packed;
use crate::simd::Cpu;
use crate::stages::scan::first_out_of_range;

/// Checks the symbols of words or messages of `length` symbols each, the first having this index.
#[inline(always)]
pub(crate) fn symbols(
    code: &CodeTables<'_>,
    cpu: Cpu,
    symbols: &[u8],
    length: usize,
    first_word: usize,
) -> Result<(), InputError> {
    let format = &code.plan.symbols;
    let Some(limb) = first_out_of_range(code, cpu, symbols) else { return Ok(()) };
    let index = limb / format.limbs;
    Err(InputError::SymbolOutOfRange {
        word: first_word + index / length,
        position: index % length,
        value: read_packed(symbols, format.width, limb),
        max: format.limb_max(code.ring, limb),
    })
}

/// Finds the first fault in a run of words, given the erasures of each or of none.
pub(crate) fn words<'a>(
    code: CodeTables<'_>,
    cpu: Cpu,
    words: &[u8],
    lists: impl Iterator<Item = &'a [usize]>,
    first_word: usize,
) -> Result<(), InputError> {
    let checked = symbols(&code, cpu, words, code.plan.length, first_word);
    let end = checked.err().and_then(|error| error.word()).unwrap_or(usize::MAX);
    (first_word..end).zip(lists).try_for_each(|(word, list)| erasures(code.plan, list, word))?;
    checked
}

/// Checks messages that lie back to back.
#[inline]
pub(crate) fn messages(map: Messages<'_>, cpu: Cpu, messages: &[u8]) -> Result<(), InputError> {
    let format = &map.code.plan.symbols;
    let dimension = map.parity.shape.dimension;
    if map.parity.shape.free {
        return symbols(&map.code, cpu, messages, dimension, 0);
    }
    let limbs = dimension * format.limbs;
    (0..messages.len() / format.width).try_for_each(|index| {
        let value = read_packed(messages, format.width, index);
        let max = map.limb_max(index % limbs);
        let word = index / limbs;
        let position = index % limbs / format.limbs;
        if value <= max {
            Ok(())
        } else {
            Err(InputError::SymbolOutOfRange { word, position, value, max })
        }
    })
}

/// Checks the erasures of one word. With more than r distinct ones it fails whatever the others
/// are, so only the first r + 1 are searched for repeats.
#[inline]
pub(crate) fn erasures(plan: &Plan, erasures: &[usize], word: usize) -> Result<(), InputError> {
    let length = plan.length;
    if let Some(&position) = erasures.iter().find(|&&position| position >= length) {
        return Err(InputError::ErasureOutOfRange { word, position, length });
    }
    if erasures.is_sorted_by(|a, b| a < b) {
        return Ok(());
    }
    let mut first = erasures.iter().enumerate().take(plan.checks + 1);
    match first.find(|&(index, position)| erasures[..index].contains(position)) {
        Some((_, &position)) => Err(InputError::DuplicateErasure { word, position }),
        None => Ok(()),
    }
}
