//! Checks of symbols and erasures, made before anything reads them as ring elements or positions.

use super::error::InputError;
use super::symbols::Symbols;
use crate::engine::code::{Source, shape};
use crate::engine::memory::IS_SMALL;
use crate::engine::plan::Plan;
use crate::engine::syndromes::scan::all_at_most;
use crate::ring::table::read_packed;
use crate::simd::{Cpu, inlined};

type Checked = Result<(), InputError>;

/// Checks the symbols of words, or of messages, that have n symbols each.
#[inline(always)]
pub(crate) fn symbols(code: &impl Source, cpu: Option<Cpu>, bytes: &[u8], n: usize) -> Checked {
    let format = &shape(code).plan.symbols;
    let in_range = match (format.width, cpu) {
        _ if format.fills_limbs => true,
        _ if IS_SMALL => false,
        (1, Some(cpu)) => all_at_most(cpu, bytes, format.max as u8),
        (1, None) => bytes.iter().copied().fold(0, u8::max) <= format.max as u8,
        (2, _) => largest_halfword(cpu, bytes) <= format.max as u16,
        _ => false,
    };
    let max = |limb| shape(code).plan.symbols.limb_max(shape(code).ring, limb);
    if in_range { Ok(()) } else { within(code, bytes, n, max) }
}

#[inline]
fn largest_halfword(cpu: Option<Cpu>, bytes: &[u8]) -> u16 {
    let halfwords = bytes.as_chunks().0.iter().map(|&symbol| u16::from_le_bytes(symbol));
    Cpu::vectorise(cpu, inlined!(|| halfwords.fold(0, u16::max)))
}

/// The same, where each limb has its own largest value.
#[inline(never)]
pub(crate) fn within<C: Source>(
    code: &C,
    bytes: &[u8],
    n: usize,
    max: impl Fn(usize) -> u64,
) -> Checked {
    let Symbols { width, limbs, .. } = shape(code).plan.symbols;
    for limb in 0..bytes.len() / width {
        let value = read_packed(bytes, width, limb);
        if value > max(limb) {
            let word = limb / limbs / n;
            let position = limb / limbs % n;
            return Err(InputError::SymbolOutOfRange { word, position, value, max: max(limb) });
        }
    }
    Ok(())
}

/// Finds the first fault in a run of words, given the erasures of each or of none.
pub(crate) fn words<'a>(
    code: &impl Source,
    cpu: Option<Cpu>,
    words: &[u8],
    lists: impl Iterator<Item = &'a [usize]>,
) -> Checked {
    let checked = symbols(code, cpu, words, shape(code).plan.length);
    let end = checked.err().and_then(|error| error.word()).unwrap_or(usize::MAX);
    (0..end).zip(lists).try_for_each(|(word, list)| erasures(shape(code).plan, list, word))?;
    checked
}

/// Checks the erasures of one word. With more than r distinct ones it fails whatever the others
/// are, so only the first r + 1 are searched for repeats.
#[inline(always)]
pub(crate) fn erasures(plan: &Plan, erasures: &[usize], word: usize) -> Checked {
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
