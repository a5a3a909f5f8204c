//! Decoding by one search in a list of all correctable errors, for the codes that have one.
//!
//! `auto` takes it for a word of at most 8 symbols, where it is ten times as fast as any decoder.
//! [`lookup_tables`](super::lookup_tables) describes the tables, and how a word lies in a `u64`.

use core::hint::{black_box, select_unpredictable};

use super::lookup_tables::{BYTES, Lookup, NIBBLES};
use crate::engine::bits::Ones;
use crate::engine::code::CodeTables;
use crate::engine::settings::{Method, Reach, Settings};
use crate::engine::word::errata::Errata;
use crate::engine::word::outcome::{Outcome, Tally};
use crate::simd::{Cpu, inlined};

const TOP_BITS: u64 = 0x80 * BYTES;

/// The words of a batch that are worked on together.
const RUN: usize = 32;

/// What stands for the weight of the error when there is none within the radius.
const FAILED: u64 = 7;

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

impl<'a> ErrorList<'a> {
    /// The list, if the code has one and it gives the answers that the settings ask for.
    #[inline(always)]
    pub fn new(code: CodeTables<'a>, settings: &Settings) -> Option<Self> {
        let plan = code.plan.lookup.as_ref()?;
        let is_default = settings.method == Method::Fastest && settings.reach == Reach::Hamming;
        (is_default && settings.max_errors >= code.plan.checks / 2).then_some(())?;
        let (&multiplier, sums) = bytemuck::cast_slice(plan.sums.of(code.bytes)).split_last()?;
        let sums = sums.as_chunks().0.try_into().ok()?;
        let entries: &[u64] = bytemuck::cast_slice(plan.entries.of(code.bytes));
        (multiplier != 0 && !entries.is_empty()).then_some(Self { plan, sums, multiplier, entries })
    }

    /// Corrects a word and fills its errata. Returns whether it could, or `None` for a bad symbol.
    #[inline(always)]
    pub fn decode_word(&self, word: &mut [u8], errata: &mut Errata) -> Option<bool> {
        let ([negated], [weight]) = self.correct(word)?;
        let mut count = 0;
        for bit in Ones(self.changed(negated)) {
            errata.positions[count] = self.plan.position(bit / 8) as u16;
            errata.values[count] = (self.plan.modulus as u8).wrapping_sub((negated >> bit) as u8);
            count += 1;
        }
        errata.counts[0] = count as u16;
        Some(weight != FAILED)
    }

    /// Corrects whole runs of a batch, up to the first that has a bad symbol.
    #[inline]
    pub fn decode_batch(&self, cpu: Option<Cpu>, words: &mut [u8], out: &mut [Outcome]) -> Tally {
        // Where the halves of a word do not overlap, the compiler can load and store whole runs.
        Cpu::vectorise(
            cpu,
            inlined!(|| match self.plan.length {
                8 => self.decode_runs(8, words, out),
                length => self.decode_runs(length, words, out),
            }),
        )
    }

    #[inline(always)]
    fn decode_runs(&self, length: usize, words: &mut [u8], outcomes: &mut [Outcome]) -> Tally {
        let list = ErrorList { plan: &Lookup { length, ..*self.plan }, ..*self };
        let mut tally = Tally::default();
        for (words, outcomes) in
            words.chunks_exact_mut(RUN * length).zip(outcomes.as_chunks_mut::<RUN>().0)
        {
            let Some((_, weights)) = list.correct::<RUN>(words) else { break };
            for (outcome, &weight) in outcomes.iter_mut().zip(&weights) {
                *outcome = OUTCOMES[weight as usize % 8];
            }
            // Each byte counts the words of one weight.
            let counts = weights.iter().map(|&weight| 1 << (8 * (weight % 8))).sum::<u64>();
            let clean = counts & 0xFF;
            let failed = counts >> (8 * FAILED);
            tally += Tally { clean, corrected: RUN as u64 - clean - failed, failed, erased: 0 };
        }
        tally
    }

    /// Adds its negated error to each of `N` words, and returns those errors and their weights. A word
    /// that has none is left alone. So are all if one has a bad symbol.
    ///
    /// The loops that read no table are kept apart, so that the compiler vectorises them.
    #[inline(always)]
    fn correct<const N: usize>(&self, words: &mut [u8]) -> Option<([u64; N], [u64; N])> {
        let length = self.plan.length;
        let q = self.plan.modulus;
        let mask = self.entries.len().checked_sub(1)?;
        let mut symbols = [0; N];
        let mut keys = [0; N];
        for ((word, symbols), key) in words.chunks_exact(length).zip(&mut symbols).zip(&mut keys) {
            let low = u32::from_le_bytes(*word.first_chunk()?);
            let high = u32::from_le_bytes(*word.last_chunk()?);
            let pairs = (low | high << 4).to_le_bytes();
            *symbols = u64::from(low) | u64::from(high) << 32;
            *key = (0..4).map(|k| self.sums[k][usize::from(pairs[k])]).sum();
        }
        let too_large =
            |symbols: u64| (symbols | symbols.wrapping_add((0x80 - q) * BYTES)) & TOP_BITS;
        if symbols.iter().fold(0, |all, &own| all | too_large(own)) != 0 {
            return None;
        }
        let mut places = [[0; N]; 2];
        for i in 0..N {
            keys[i] = Lookup::reduce(Lookup::reduce(keys[i], 2 * q), q);
            [places[0][i], places[1][i]] =
                Lookup::places(keys[i], self.multiplier).map(|place| (place & mask) as u64);
        }
        // Through memory the places reach the loads sooner than one by one out of their vectors.
        if N > 1 {
            black_box(&mut places);
        }
        for place in places.as_flattened_mut() {
            *place = self.entries[*place as usize & mask];
        }

        let mut negated = [0; N];
        let mut weights = [0; N];
        for i in 0..N {
            // An entry with this key leaves only its low nibbles. An empty one has the key 0.
            let first = places[0][i] ^ keys[i] << 4;
            let second = places[1][i] ^ keys[i] << 4;
            let entry = select_unpredictable(first & !NIBBLES == 0, first, second);
            let matches = entry & !NIBBLES == 0;
            negated[i] = select_unpredictable(matches, entry, 0);
            let weight = self.changed(negated[i]).wrapping_mul(BYTES) >> 56;
            weights[i] = select_unpredictable(matches | (keys[i] == 0), weight, FAILED);
            symbols[i] = Lookup::reduce(symbols[i] + negated[i], q);
        }
        for (word, corrected) in words.chunks_exact_mut(length).zip(symbols) {
            *word.first_chunk_mut()? = (corrected as u32).to_le_bytes();
            *word.last_chunk_mut()? = ((corrected >> 32) as u32).to_le_bytes();
        }
        Some((negated, weights))
    }

    /// The low bit of one byte for each position that an error changes.
    #[inline(always)]
    fn changed(&self, negated: u64) -> u64 {
        (negated + NIBBLES) >> 4 & self.plan.distinct_bytes()
    }
}
