//! Checks of symbols and erasures, made before anything reads them as ring elements or positions.

use super::error::InputError;
use super::symbols::Symbols;
use crate::engine::code::{CodeTables, Source, shape};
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
        (2, _) => largest(cpu, bytes, u16::from_le_bytes) <= format.max as u16,
        (4, _) => largest(cpu, bytes, u32::from_le_bytes) <= format.max as u32,
        _ => !format.is_wide() && largest(cpu, bytes, u64::from_le_bytes) <= format.max,
    };
    let max = |limb| shape(code).plan.symbols.limb_max(shape(code).ring, limb);
    if in_range { Ok(()) } else { within(code, bytes, n, max) }
}

#[inline]
fn largest<T: Ord + Default, const WIDTH: usize>(
    cpu: Option<Cpu>,
    bytes: &[u8],
    read: impl Fn([u8; WIDTH]) -> T,
) -> T {
    let symbols = bytes.as_chunks().0.iter().map(|&symbol| read(symbol));
    Cpu::vectorise(cpu, inlined!(|| symbols.fold(T::default(), T::max)))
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

/// Checks the symbols of a word outside its erasures, and returns whether an erased one is a
/// [marker](super::markers).
#[inline(always)]
pub(crate) fn word(
    code: &impl Source,
    cpu: Option<Cpu>,
    word: &[u8],
    erasures: &[usize],
) -> Result<bool, InputError> {
    match symbols(code, cpu, word, shape(code).plan.length) {
        Err(_) if !erasures.is_empty() => outside_erasures(code, word, erasures).map(|()| true),
        checked => checked.map(|()| false),
    }
}

#[cold]
fn outside_erasures(code: &impl Source, word: &[u8], erasures: &[usize]) -> Checked {
    let CodeTables { ring, plan, .. } = shape(code);
    let is_sorted = erasures.is_sorted();
    let is_erased = |limb: usize| {
        let position = limb / plan.symbols.limbs;
        if is_sorted {
            erasures.binary_search(&position).is_ok()
        } else {
            erasures.contains(&position)
        }
    };
    let is_stray =
        |limb| read_packed(word, plan.symbols.width, limb) > plan.symbols.limb_max(ring, limb);
    within(code, word, plan.length, |limb| {
        if is_stray(limb) && is_erased(limb) { u64::MAX } else { plan.symbols.limb_max(ring, limb) }
    })
}

/// Finds the first fault in a run of words, given the erasures of each or of none. Also returns whether
/// a word before it has a [marker](super::markers).
pub(crate) fn words<'a>(
    code: &impl Source,
    cpu: Option<Cpu>,
    words: &[u8],
    lists: impl Iterator<Item = &'a [usize]>,
) -> (bool, Checked) {
    let plan = shape(code).plan;
    let mut checked = symbols(code, cpu, words, plan.length);
    let first_suspect = checked.err().and_then(|error| error.word()).unwrap_or(usize::MAX);
    let mut marked = false;
    for (index, (own, list)) in words.chunks_exact(plan.word_bytes()).zip(lists).enumerate() {
        if index >= first_suspect {
            checked = word(code, cpu, own, list)
                .map(|own| marked |= own)
                .map_err(|error| error.after(index));
            if checked.is_err() {
                break;
            }
        }
        if let Err(error) = erasures(plan, list, index) {
            return (marked, Err(error));
        }
    }
    (marked, checked)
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
    // The earlier ones are searched only if one of them has the same low bits.
    let mut seen = [false; if IS_SMALL { 1 } else { 256 }];
    let mut may_repeat =
        |position: usize| IS_SMALL || core::mem::replace(&mut seen[position % seen.len()], true);
    let mut first = erasures.iter().enumerate().take(plan.checks + 1);
    match first
        .find(|&(index, position)| may_repeat(*position) && erasures[..index].contains(position))
    {
        Some((_, &position)) => Err(InputError::DuplicateErasure { word, position }),
        None => Ok(()),
    }
}
