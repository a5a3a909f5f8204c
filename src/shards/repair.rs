//! Repairing shards from a prediction, and counting what that finds.

use alloc::vec::Vec;
use core::ops::Range;

use super::predictor::BLOCK;
use crate::engine::word::outcome::Tally;

/// What a repair found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// A word is clean if only its missing symbols changed.
    pub tally: Tally,
    /// For each shard that is not missing, the number of its symbols that were corrected.
    pub errors: Vec<u64>,
}

/// Gives a word its predicted symbols if at most `radius` of them differ from those that are not missing: the prediction is
/// then the one codeword within the radius. The columns of the other words are added to `open`.
pub fn settle<'a>(
    predictions: impl Iterator<Item = (usize, &'a [u8])> + Clone,
    shards: &mut [&mut [u8]],
    missing: &[usize],
    columns: Range<usize>,
    radius: u8,
    repair: &mut Repair,
    open: &mut Vec<usize>,
) {
    let wrong =
        Vec::from_iter(predictions.clone().filter(|&(own, block)| {
            !missing.contains(&own) && shards[own][columns.clone()] != *block
        }));
    let restored = predictions.filter(|(own, _)| missing.contains(own));
    if wrong.is_empty() {
        restored.for_each(|(own, block)| shards[own][columns.clone()].copy_from_slice(block));
        repair.tally.clean += columns.len() as u64;
        return;
    }

    let misses = &mut [0u8; BLOCK][..columns.len()];
    for &(own, block) in &wrong {
        let differences =
            shards[own][columns.clone()].iter().zip(block).map(|(a, b)| u8::from(a != b));
        misses.iter_mut().zip(differences).for_each(|(count, differs)| *count += differs);
    }
    for (own, block) in wrong.into_iter().chain(restored) {
        let mut changed = 0u16;
        for ((symbol, &right), &count) in
            shards[own][columns.clone()].iter_mut().zip(block).zip(&*misses)
        {
            let new = if count <= radius { right } else { *symbol };
            changed += u16::from(core::mem::replace(symbol, new) != new);
        }
        repair.errors[own] += if missing.contains(&own) { 0 } else { changed.into() };
    }

    let clean = misses.iter().filter(|&&count| count == 0).count();
    let before = open.len();
    open.extend(columns.zip(&*misses).filter(|&(_, &count)| count > radius).map(|own| own.0));
    repair.tally.clean += clean as u64;
    repair.tally.corrected += (misses.len() - clean - (open.len() - before)) as u64;
}
