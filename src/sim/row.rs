//! The results of one code and decoder at one point.

use alloc::collections::BTreeSet;
use alloc::string::String;
use core::ops::RangeInclusive;
use core::time::Duration;

/// What became of some frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The frames that were sent.
    pub frames: u64,
    /// Those that the decoder reported as uncorrectable.
    pub failures: u64,
    /// Those that it passed as a codeword other than the one sent.
    pub miscorrections: u64,
    /// The wrong symbols at message positions, in frames of both kinds.
    pub symbol_errors: u64,
    /// The wrong bits in those symbols, with each digit in a Gray code. It stays 0 where a row
    /// [has no bits](Row::has_bits).
    pub bit_errors: u64,
}

impl Counts {
    /// The frames that were lost: failures and miscorrections.
    pub const fn frame_errors(&self) -> u64 {
        self.failures + self.miscorrections
    }

    /// The frame error rate, unless there were no frames.
    pub fn fer(&self) -> Option<f64> {
        self.per_frame(self.frame_errors())
    }

    /// Wilson's 95% score interval for the frame error rate.
    pub fn fer_interval(&self) -> RangeInclusive<f64> {
        const Z: f64 = 1.959_963_984_540_054;
        let Some(rate) = self.fer() else { return 0.0..=1.0 };
        let frames = self.frames as f64;
        let errors = self.frame_errors() as f64;
        let upper = errors + Z * Z / 2.0 + Z * (errors * (1.0 - rate) + Z * Z / 4.0).sqrt();
        // The product of the two ends gives the lower one without cancellation.
        errors * rate / upper..=(upper / (frames + Z * Z)).clamp(rate, 1.0)
    }

    fn per_frame(&self, count: u64) -> Option<f64> {
        (self.frames != 0).then(|| count as f64 / self.frames as f64)
    }

    pub(super) fn checked_add(self, other: Self) -> Option<Self> {
        Some(Self {
            frames: self.frames.checked_add(other.frames)?,
            failures: self.failures.checked_add(other.failures)?,
            miscorrections: self.miscorrections.checked_add(other.miscorrections)?,
            symbol_errors: self.symbol_errors.checked_add(other.symbol_errors)?,
            bit_errors: self.bit_errors.checked_add(other.bit_errors)?,
        })
    }
}

/// The results of one code and decoder at one point, and all that is needed to merge and plot them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// A hash of the codes and of all settings but the shard's index and the threads.
    pub run: String,
    /// The name of the code.
    pub code: String,
    /// n.
    pub length: usize,
    /// k.
    pub dimension: usize,
    /// The logarithm to base 2 of the number of codewords.
    pub message_bits: f64,
    /// Whether a message is a string of bits: the code is free, and its alphabet has 2^b symbols.
    pub has_bits: bool,
    /// The [`Channel`](super::Channel) as it is displayed, with the constellation in use.
    pub channel: String,
    /// The [`Decoding`](super::Decoding) as it is displayed.
    pub decoder: String,
    /// The seed.
    pub seed: u64,
    /// The indices of the shards that are counted here.
    pub shards: BTreeSet<u32>,
    /// The number of shards in the run.
    pub shard_count: u32,
    /// Whether one of them was stopped before it reached a limit.
    pub interrupted: bool,
    /// The channel's parameter.
    pub point: f64,
    /// What became of the frames.
    pub counts: Counts,
    /// The frame error rate of bounded-distance decoding, where it is a binomial tail.
    pub theory_fer: Option<f64>,
    /// The rate at which a message would be lost with no code, where that is known.
    pub uncoded_fer: Option<f64>,
    /// The time spent in the decoder, summed over the threads.
    pub decode_time: Duration,
    /// The time that passed, summed over the shards.
    pub elapsed: Duration,
}

impl Row {
    /// The share of message symbols that were wrong, unless there were no frames.
    pub fn ser(&self) -> Option<f64> {
        Some(self.counts.per_frame(self.counts.symbol_errors)? / self.dimension as f64)
    }

    /// The share of message bits that were wrong, if there were any bits.
    pub fn ber(&self) -> Option<f64> {
        let per_frame = self.counts.per_frame(self.counts.bit_errors).filter(|_| self.has_bits)?;
        Some(per_frame / self.message_bits)
    }

    /// The millions of message bits that one thread decodes in a second, once any have been timed.
    pub fn decoder_mbps(&self) -> Option<f64> {
        let bits = self.counts.frames as f64 * self.message_bits;
        (!self.decode_time.is_zero()).then(|| bits / self.decode_time.as_secs_f64() / 1e6)
    }

    pub(super) fn is_against_ebn0(&self) -> bool {
        self.channel.starts_with("awgn")
    }
}

#[cfg(test)]
mod tests {
    use super::Counts;

    /// The examples in Newcombe, *Two-sided confidence intervals for the single proportion*.
    #[test]
    fn intervals_match_published_ones() {
        let cases = [(81, 263, 0.2553, 0.3662), (15, 148, 0.0624, 0.1605), (0, 20, 0.0, 0.1611)];
        for (failures, frames, low, high) in cases {
            let interval = Counts { frames, failures, ..Counts::default() }.fer_interval();
            assert!((interval.start() - low).abs() < 5e-5 && (interval.end() - high).abs() < 5e-5);
        }
    }
}
