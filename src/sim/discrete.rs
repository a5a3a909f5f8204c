//! The channels that act on symbols, and the random messages that they carry.
//!
//! Hits are rare, so each is found by drawing the gap since the last: the time goes with the number of
//! errors, not of symbols.

use alloc::vec::Vec;
use core::ops::Range;

use rand::{Rng, RngExt};
use rand_distr::Exp1;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::settings::Channel;
use crate::engine::code::CodeTables;
use crate::ring::table::{read_packed, write_packed};
use crate::{Code, RuntimeCode};

pub(super) type Random = Xoshiro256PlusPlus;

/// Draws each message of a code with equal probability.
pub(super) struct Source {
    width: usize,
    maxima: Vec<u64>,
    /// The bytes of the maxima, if masking random bytes with them is enough.
    mask: Option<Vec<u8>>,
}

impl Source {
    pub fn new(code: &RuntimeCode) -> Self {
        let width = code.symbol_width();
        let maxima = Vec::from_iter(code.message_maxima());
        let bytes = maxima.iter().flat_map(|max| max.to_le_bytes().into_iter().take(width));
        let mask = maxima.iter().all(|max| max & max.wrapping_add(1) == 0).then(|| bytes.collect());
        Self { width, maxima, mask }
    }

    /// The logarithm to base 2 of the number of messages.
    pub fn bits(&self) -> f64 {
        self.maxima.iter().map(|&max| (max as f64 + 1.0).log2()).sum()
    }

    /// Whether each integer of a message is a string of bits.
    pub fn is_binary(&self) -> bool {
        self.mask.is_some()
    }

    pub fn message_bytes(&self) -> usize {
        self.maxima.len() * self.width
    }

    pub fn fill(&self, messages: &mut [u8], random: &mut Random) {
        if let Some(mask) = &self.mask {
            random.fill_bytes(messages);
            for message in messages.chunks_exact_mut(mask.len()) {
                message.iter_mut().zip(mask).for_each(|(byte, mask)| *byte &= mask);
            }
        } else {
            for (limb, &max) in (0..messages.len() / self.width).zip(self.maxima.iter().cycle()) {
                write_packed(messages, self.width, limb, random.random_range(0..=max));
            }
        }
    }
}

/// Sends words through a channel other than the Gaussian one. Adds to the `erasures` of each word.
pub(super) fn damage(
    code: CodeTables<'_>,
    channel: &Channel,
    p: f64,
    words: &mut [u8],
    erasures: &mut [Vec<usize>],
    random: &mut Random,
) {
    let format = &code.plan.symbols;
    let length = code.plan.length;
    // The floor of an exponential variable is a geometric one.
    let count = words.len() / format.size();
    let mean_gap = -1.0 / (-p).ln_1p();
    let mut next = if p > 0.0 { 0 } else { count };
    loop {
        let index = next.saturating_add((random.sample::<f64, _>(Exp1) * mean_gap) as usize);
        if index >= count {
            return;
        }
        next = index + 1;
        match *channel {
            Channel::Symmetric => while !replace(code, words, index..next, random) {},
            Channel::Erasure => {
                replace(code, words, index..next, random);
                erasures[index / length].push(index % length);
            }
            Channel::PlusMinusOne => {
                let step = if random.random() { 1 } else { code.ring.radix(0).max };
                format.subtract(code.ring, words, index * format.limbs, step);
            }
            Channel::Burst { length: burst } | Channel::InterleavedBurst { length: burst, .. } => {
                // The last frame of a run may lack some words.
                let first = index - index % (length * channel.depth());
                let depth = channel.depth().min((count - first) / length);
                for own in (index - first..depth * length).take(burst) {
                    let symbol = first + own % depth * length + own / depth;
                    replace(code, words, symbol..symbol + 1, random);
                }
            }
            Channel::Awgn(_) => unreachable!("the Gaussian channel has a link"),
        }
    }
}

/// Replaces some symbols by random ones, and returns whether any changed.
fn replace(
    code: CodeTables<'_>,
    words: &mut [u8],
    symbols: Range<usize>,
    random: &mut Random,
) -> bool {
    let format = &code.plan.symbols;
    let mut changed = false;
    for limb in symbols.start * format.limbs..symbols.end * format.limbs {
        let value = random.random_range(0..=format.limb_max(code.ring, limb));
        changed |= value != read_packed(words, format.width, limb);
        write_packed(words, format.width, limb, value);
    }
    changed
}
