//! Decoding one group of words together.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::words::{Observer, Words};
use crate::api::Correction;
use crate::engine::word::outcome::Outcome;

/// A [`Correction`] that owns its value.
pub struct Change {
    pub word: usize,
    pub position: usize,
    pub is_erased: bool,
    value: Vec<u8>,
    width: usize,
}

impl Change {
    pub fn new(word: usize, correction: Correction<'_>, is_erased: bool) -> Self {
        let (value, width) = correction.bytes();
        Self { word, position: correction.position(), is_erased, value: value.into(), width }
    }

    pub fn correction(&self) -> Correction<'_> {
        Correction::new(self.position, &self.value, self.width)
    }
}

/// The codewords that some received words have in common positions, given what became of each `alone`.
///
/// A few words are as good as many, so only a sample is located. A word that it does not explain joins the sample.
pub fn together(
    decoder: &mut dyn Words,
    received: &[u8],
    erasures: &[usize],
    alone: &[Outcome],
    mut changes: Option<&mut Vec<Change>>,
) -> Option<Vec<u8>> {
    let sizes = decoder.sizes();
    let left = sizes.checks.checked_sub(erasures.len())?;
    let most = (left - left.div_ceil(alone.len() + 1)).min(sizes.max_errors);
    let mut open = Vec::from_iter((0..alone.len()).filter(|&word| alone[word] != Outcome::Clean));
    let mut sample = Vec::new();
    let mut outcomes = vec![Outcome::Clean; alone.len()];
    for _ in 0..most {
        let count = open.len().min(2 * left + 8);
        for word in (0..count).map(|index| open[index * open.len() / count]) {
            let start = sample.len();
            sample.extend(&received[word * sizes.word_bytes()..][..sizes.word_bytes()]);
            erasures.iter().for_each(|at| {
                sample[start + at * sizes.symbol_bytes..][..sizes.symbol_bytes].fill(0)
            });
        }
        let positions = decoder.locate(&sample, erasures, most)?;
        let mut words = received.to_vec();
        let mut record = changes.as_deref_mut().map(|all| {
            all.clear();
            |word, change: Correction<'_>, _| all.push(Change::new(word, change, false))
        });
        let observer = record.as_mut().map(|own| own as Observer<'_>);
        decoder.decode(&mut words, &positions, &mut outcomes, observer).ok()?;
        let is_explained = |word: &usize| {
            matches!(outcomes[*word], Outcome::Clean | Outcome::Corrected { errors: 0, .. })
        };
        let was_sampled = count == open.len();
        open = (0..alone.len()).filter(|word| !is_explained(word)).collect();
        if open.is_empty() || was_sampled {
            return open.is_empty().then_some(words);
        }
    }
    None
}

/// The words of a frame, in plain form and as they were received.
pub struct Group<'a> {
    pub received: &'a [u8],
    /// The positions that are sent, and those that are punctured. The others are zero.
    pub sent: Range<usize>,
    pub punctured: Range<usize>,
    /// A list for each word, or for none. Positions count from the first that is sent.
    pub erasures: &'a [&'a [usize]],
}

impl Group<'_> {
    /// If a word has failed alone, tries all together. A success replaces the outcomes, and returns the words and their
    /// changes in order. A position that is erased in one word is erased in all.
    pub fn rescue(
        &self,
        decoder: &mut dyn Words,
        outcomes: &mut [Outcome],
    ) -> Option<(Vec<u8>, Vec<Change>)> {
        outcomes.contains(&Outcome::Failed).then_some(())?;
        let erased =
            self.erasures.iter().copied().flatten().map(|position| position + self.sent.start);
        let erased = Vec::from_iter(BTreeSet::from_iter(erased.chain(self.punctured.clone())));
        let mut changes = Vec::new();
        let words = together(decoder, self.received, &erased, outcomes, Some(&mut changes))?;
        changes.retain(|own| !self.punctured.contains(&own.position));
        changes.iter().all(|own| self.sent.contains(&own.position)).then_some(())?;
        changes.sort_by_key(|own| (own.word, own.position));
        outcomes.fill(Outcome::Clean);
        for own in changes.chunk_by_mut(|a, b| a.word == b.word) {
            let word = own[0].word;
            for change in own.iter_mut() {
                change.position -= self.sent.start;
                change.is_erased =
                    self.erasures.get(word).is_some_and(|list| list.contains(&change.position));
            }
            let erasures = own.iter().filter(|change| change.is_erased).count() as u16;
            outcomes[word] = Outcome::Corrected { errors: own.len() as u16 - erasures, erasures };
        }
        Some((words, changes))
    }
}
