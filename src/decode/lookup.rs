//! Decoding by one search in a list of all correctable errors, for the codes that have one.
//!
//! [`code::lookup`](crate::code::lookup) describes the tables, and how a word lies in a `u64`.

use core::hint::select_unpredictable;

use super::{Engine, Method, Outcome, Reach, Tally};
use crate::code::lookup::{BYTES, Lookup, NIBBLES};
use crate::stages::Ones;
use crate::stages::errata::Errata;

const TOP_BITS: u64 = 0x80 * BYTES;

/// The outcome for each number of errors up to the most that a word of 8 can have, and for failure.
const OUTCOMES: [Outcome; 8] = {
    let mut outcomes = [Outcome::Failed; 8];
    outcomes[0] = Outcome::Clean;
    each!(errors, 1..5, {
        outcomes[errors] = Outcome::Corrected { errors: errors as u16, erasures: 0 }
    });
    outcomes
};

#[derive(Clone, Copy)]
pub(crate) struct ErrorList<'a> {
    plan: &'a Lookup,
    sums: &'a [[u64; 256]; 4],
    multiplier: u64,
    entries: &'a [u64],
}

impl<'a> Engine<'a> {
    /// The list, if the code has one and it gives the answers that the settings ask for.
    #[inline(always)]
    pub fn error_list(&self) -> Option<ErrorList<'a>> {
        let (plan, settings) = (self.code.plan.lookup.as_ref()?, self.settings);
        if settings.method != Method::Fastest
            || settings.reach != Reach::Hamming
            || settings.max_errors < self.code.plan.checks / 2
        {
            return None;
        }
        let (&multiplier, sums) =
            bytemuck::cast_slice::<u8, u64>(plan.sums.of(self.code.bytes)).split_last()?;
        let (sums, entries) = (
            sums.as_chunks().0.try_into().ok()?,
            bytemuck::cast_slice(plan.entries.of(self.code.bytes)),
        );
        (multiplier != 0 && !entries.is_empty()).then_some(ErrorList {
            plan,
            sums,
            multiplier,
            entries,
        })
    }
}

impl ErrorList<'_> {
    /// Corrects a word and fills its errata. Returns whether it could, or `None` for a bad symbol.
    #[inline(always)]
    pub fn decode_word(&self, word: &mut [u8], errata: &mut Errata<'_>) -> Option<bool> {
        let (negated, found) = if self.plan.modulus.is_power_of_two() {
            self.correct::<true>(word)
        } else {
            self.correct::<false>(word)
        }?;
        let mut count = 0;
        for bit in Ones(self.changed(negated)) {
            errata.positions[count] = self.plan.position(bit / 8) as u16;
            errata.values[count] = (self.plan.modulus as u8).wrapping_sub((negated >> bit) as u8);
            count += 1;
        }
        errata.counts[0] = count as u16;
        Some(found)
    }

    /// Corrects a batch, up to the first word with a bad symbol.
    pub fn decode_batch(&self, words: &mut [u8], outcomes: &mut [Outcome]) -> Tally {
        if self.plan.modulus.is_power_of_two() {
            self.correct_all::<true>(words, outcomes)
        } else {
            self.correct_all::<false>(words, outcomes)
        }
    }

    #[inline(always)]
    fn correct_all<const MASKS: bool>(self, words: &mut [u8], outcomes: &mut [Outcome]) -> Tally {
        let (plan, mut counts) = (*self.plan, [0; 8]);
        let list = ErrorList { plan: &plan, ..self };
        for (word, outcome) in words.chunks_exact_mut(plan.length).zip(outcomes) {
            let Some((negated, found)) = list.correct::<MASKS>(word) else { break };
            let index =
                select_unpredictable(found, list.changed(negated).wrapping_mul(BYTES) >> 56, 7)
                    as usize
                    % 8;
            *outcome = OUTCOMES[index];
            counts[index] += 1;
        }
        Tally { clean: counts[0], corrected: counts[1..7].iter().sum(), failed: counts[7] }
    }

    /// Adds the negated error to a word, and returns it and whether it was found. If not, it is 0.
    #[inline(always)]
    fn correct<const MASKS: bool>(&self, word: &mut [u8]) -> Option<(u64, bool)> {
        let (low, high) =
            (u32::from_le_bytes(*word.first_chunk()?), u32::from_le_bytes(*word.last_chunk()?));
        let (symbols, q) = (u64::from(low) | u64::from(high) << 32, self.plan.modulus);
        let below_q = !(symbols.wrapping_add((0x80 - q) * BYTES) | symbols) & TOP_BITS;
        if below_q != TOP_BITS {
            return None;
        }
        let reduce = |sum, times: u64| {
            if MASKS { sum & ((q - 1) * BYTES) } else { Lookup::reduce(sum, times * q) }
        };
        let pairs = (low | high << 4).to_le_bytes();
        let key = reduce(reduce((0..4).map(|k| self.sums[k][usize::from(pairs[k])]).sum(), 2), 1);

        // An entry with this key leaves only its low nibbles. An empty one has the key 0.
        let [first, second] = Lookup::places(key, self.multiplier)
            .map(|place| self.entries[place & (self.entries.len() - 1)] ^ key << 4);
        let entry = select_unpredictable(first & !NIBBLES == 0, first, second);
        let matches = entry & !NIBBLES == 0;
        let negated = select_unpredictable(matches, entry, 0);

        let corrected = reduce(symbols + negated, 1);
        *word.first_chunk_mut()? = (corrected as u32).to_le_bytes();
        *word.last_chunk_mut()? = ((corrected >> 32) as u32).to_le_bytes();
        Some((negated, matches | (key == 0)))
    }

    /// The low bit of one byte for each position that an error changes.
    #[inline(always)]
    fn changed(&self, negated: u64) -> u64 {
        (negated + NIBBLES) >> 4 & self.plan.distinct_bytes()
    }
}
