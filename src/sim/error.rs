//! What can be wrong with a simulation, or with its stored results.

use alloc::string::String;

use super::decoding::Decoding;
use super::format::{CSV_FORMAT, MAX_CSV_BYTES, MAX_CSV_LINE_BYTES, MAX_CSV_ROWS};
use crate::modulation::Constellation;
use crate::multistage::MultistageError;
use crate::soft::SoftError;

/// Why a simulation cannot run.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum SimError {
    /// The `setting` with this name is 0, or an empty list.
    #[error("a simulation needs at least one {setting}")]
    Missing { setting: &'static str },
    /// A code, decoder or point with this `name` is listed twice.
    #[error("{name} is listed twice")]
    Repeated { name: String },
    /// A `point` of a discrete channel is no probability.
    #[error("p is {point}, but must be from 0 to 1")]
    Probability { point: f64 },
    /// A `point` of the Gaussian channel is out of range.
    #[error("Eb/N0 is {point} dB, but must be from -100 to 100")]
    SignalToNoise { point: f64 },
    /// The text or the numbers describe no shard.
    #[error("a shard is I/N, with I from 1 to N")]
    Shard,
    /// The text names no decoder.
    #[error(
        "a decoder is hard, lee, gmd, chase, or chase-N to vary N positions; or multistage, alone or followed by -gmd, -chase or -chase-N; or joint"
    )]
    DecoderName,
    /// This `code` holds only the zero word.
    #[error("{code} has a single codeword, and so carries no message")]
    NoMessage { code: String },
    /// The alphabet of a `code` is too large for the Gaussian channel.
    #[error("{code} has more than {} symbols, too many to modulate", Constellation::MAX_ORDER)]
    AlphabetTooLarge { code: String },
    /// Neither of the numbers of `symbols` of a `code` and of `points` is a power of the other.
    #[error(
        "the {symbols} symbols of {code} do not fit {points} points: one number must be a power of \
         the other"
    )]
    Modulation { code: String, symbols: usize, points: usize },
    /// This `decoder` is a soft one, and the channel is discrete.
    #[error("the {decoder} decoder needs reliabilities, which only the awgn channel gives")]
    NoReliabilities { decoder: Decoding },
    /// A decoder cannot be set up for a `code`, for this `reason`.
    #[error("{code}: {reason}")]
    Decoder { code: String, reason: SoftError },
    /// The threads cannot be started, for this `reason`.
    #[error("cannot start the threads: {reason}")]
    Threads { reason: String },
    /// A `code` has no multistage decoder on the channel, for this `reason`.
    #[error("{code}: {reason}")]
    Multistage { code: String, reason: DesignError },
    /// The joint decoder has no interleaved words, or too many are interleaved.
    #[error(
        "the joint decoder needs the burst channel with interleaving, whose depth is at most 256"
    )]
    Interleaving,
}

/// Why a code and a constellation give no link with multistage decoding, or none that meets a goal.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum DesignError {
    /// The code has no multistage decoder.
    #[error(transparent)]
    Decoder(#[from] MultistageError),
    /// The `constellation` does not have a point for each digit modulo the `characteristic`.
    #[error("multistage decoding in this ring needs {characteristic}psk, {characteristic}pam or {}qam, not {constellation}", characteristic * characteristic)]
    Constellation { constellation: String, characteristic: u64 },
    /// Checks are proposed only for BCH codes.
    #[error("checks are proposed only for a BCH code whose alpha is a root of unity")]
    NotBch,
    /// The frame error rate `fer` is out of range.
    #[error("the frame error rate is {fer}, but must be from 1e-30 to 0.5")]
    FrameErrorRate { fer: f64 },
    /// No code of this `length` corrects an error.
    #[error("no such code of length {length} corrects an error")]
    TooShort { length: usize },
    /// The `rate` is not above 0, or is above the `highest` of any code that corrects an error.
    #[error("the rate is {rate}, but must be above 0 and at most {:.3}", (highest * 1e3).floor() / 1e3)]
    Rate { rate: f64, highest: f64 },
    /// The `ebn0` is below the `least` that any list needs.
    #[error(
        "at Eb/N0 = {ebn0} dB no list reaches that frame error rate; the best needs {least:.2} dB"
    )]
    Energy { ebn0: f64, least: f64 },
}

/// Why results cannot be read, merged or plotted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum ResultsError {
    /// The input is unreadable or is no CSV, for this `reason`.
    #[error("{reason}")]
    Csv { reason: String },
    /// The header lacks this `column`.
    #[error("there is no column `{column}`, so these are no results of a simulation")]
    Column { column: &'static str },
    /// A `line` is in another `format` than [`CSV_FORMAT`].
    #[error("line {line} is in format {format}, and this version reads format {CSV_FORMAT}")]
    Format { line: u64, format: u32 },
    /// A `column` of a `line` has a `value` that is malformed, or contradicts the other columns.
    #[error("line {line}: `{column}` cannot be `{value}`")]
    Value { line: u64, column: &'static str, value: String },
    /// Rows to be merged have a different `setting`: the `first` and the `second`.
    #[error(
        "the shards are of different runs, with {setting} {first} and {second}: all options but \
         the shard's index and the threads must be the same"
    )]
    Mismatch { setting: &'static str, first: String, second: String },
    /// The same `shard` of `count` is there twice.
    #[error("shard {shard}/{count} is there twice")]
    RepeatedShard { shard: u32, count: u32 },
    /// The sum of some counts does not fit 64 bits.
    #[error("the counts are too large to add")]
    Overflow,
    /// Some rows are against Eb/N0 and some against a probability.
    #[error("the awgn channel and a discrete one cannot share a plot")]
    MixedAxes,
    /// There are no rows to plot.
    #[error("there are no results to plot")]
    Empty,
    /// Drawing failed for this `reason`.
    #[error("cannot draw the plot: {reason}")]
    Drawing { reason: String },
    /// A `line` is longer than [`MAX_CSV_LINE_BYTES`], with any line ends that it has in quotes.
    #[error("line {line} is longer than the limit of {} MiB", MAX_CSV_LINE_BYTES >> 20)]
    LineTooLong { line: u64 },
    /// The inputs have more than [`MAX_CSV_ROWS`] rows.
    #[error("the results have more rows than the limit of {MAX_CSV_ROWS}; merge them in parts")]
    TooManyRows,
    /// The inputs have more than [`MAX_CSV_BYTES`] bytes.
    #[error("the results are larger than the limit of {} MiB; merge them in parts", MAX_CSV_BYTES >> 20)]
    TooLarge,
}
