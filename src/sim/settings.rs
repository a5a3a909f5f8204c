//! What can be chosen about a simulation.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::str::FromStr;

use super::decoding::Decoding;
use super::error::SimError;
use crate::frames::Layout;
use crate::modulation::Constellation;
use crate::soft::Strategy;

/// What happens to the symbols of a frame. A *point* is a value of the channel's parameter: Eb/N0 in
/// decibels for [`Awgn`](Self::Awgn), and otherwise a probability p for each symbol.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Channel {
    /// The symbol becomes another, all others being equally likely.
    Symmetric,
    /// The symbol is erased.
    Erasure,
    /// The ring's 1 is added to the symbol, or is subtracted.
    PlusMinusOne,
    /// A burst starts at the symbol. It replaces symbols by random ones, which may be right by chance.
    Burst {
        /// The symbols in a burst, unless the frame ends first.
        length: usize,
    },
    /// The symbols are modulated, and white Gaussian noise is added.
    ///
    /// A point may carry several symbols, or a symbol take several points. Where their numbers are
    /// powers of 2, both are labelled by Gray codes. With no constellation, an alphabet of q symbols
    /// gets q-PSK, or BPSK if q is a power of 2 above 16.
    Awgn(Option<Constellation>),
    /// The same as [`Burst`](Self::Burst), after some words have been interleaved. Each still counts as a frame.
    InterleavedBurst {
        /// The symbols in a burst, unless the interleaved words end first.
        length: usize,
        /// The words that are interleaved.
        depth: usize,
    },
}

impl Channel {
    /// The length of a burst, and the words that are interleaved.
    pub(super) fn burst(&self) -> Option<(usize, usize)> {
        match *self {
            Self::Burst { length } => Some((length, 1)),
            Self::InterleavedBurst { length, depth } => Some((length, depth)),
            _ => None,
        }
    }

    pub(super) fn depth(&self) -> usize {
        self.burst().map_or(1, |(_, depth)| depth)
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Symmetric => f.write_str("symmetric"),
            Self::Erasure => f.write_str("erasure"),
            Self::PlusMinusOne => f.write_str("plus-minus-one"),
            Self::Burst { length } => write!(f, "burst-{length}"),
            Self::InterleavedBurst { length, depth } => write!(f, "burst-{length}-depth-{depth}"),
            Self::Awgn(None) => f.write_str("awgn"),
            Self::Awgn(Some(constellation)) => write!(f, "awgn-{constellation}"),
        }
    }
}

impl FromStr for Decoding {
    type Err = SimError;

    fn from_str(name: &str) -> Result<Self, SimError> {
        let strategy = |name: &str| match name {
            "gmd" => Some(Strategy::Gmd),
            "chase" => Some(Strategy::Chase { positions: 4 }),
            _ => Some(Strategy::Chase { positions: name.strip_prefix("chase-")?.parse().ok()? }),
        };
        let name = name.to_ascii_lowercase();
        match (name.as_str(), name.strip_prefix("multistage-")) {
            ("hard", _) => Some(Self::Hard),
            ("joint", _) => Some(Self::Joint),
            ("lee", _) => Some(Self::Lee),
            ("multistage", _) => Some(Self::Multistage(None)),
            (_, Some(name)) => strategy(name).map(|strategy| Self::Multistage(Some(strategy))),
            (name, None) => strategy(name).map(Self::Soft),
        }
        .ok_or(SimError::DecoderName)
    }
}

/// One of the N parts of a run, which takes every Nth block of frames. It is written `I/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub(super) index: u32,
    pub(super) count: u32,
}

impl Shard {
    /// The whole run.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Part `index` of `count`.
    ///
    /// # Errors
    ///
    /// The index must be from 1 to `count`.
    pub fn new(index: u32, count: u32) -> Result<Self, SimError> {
        (1..=count).contains(&index).then_some(Self { index, count }).ok_or(SimError::Shard)
    }
}

impl FromStr for Shard {
    type Err = SimError;

    fn from_str(text: &str) -> Result<Self, SimError> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count))) => Self::new(index, count),
            _ => Err(SimError::Shard),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// All about a run but its codes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The channel.
    pub channel: Channel,
    /// The values of its parameter.
    pub points: Vec<f64>,
    /// The decoders to compare; at first only [`Decoding::Hard`].
    pub decoders: Vec<Decoding>,
    /// The seed of all random numbers; at first 0.
    pub seed: u64,
    /// The most frames at a point, in all shards together; at first ten million.
    pub max_frames: u64,
    /// Ends a point with the block in which this many frames have been lost. Each of N shards stops at
    /// an Nth of it. At first there is no such limit.
    pub frame_errors: Option<u64>,
    /// The part of the run to do; at first the whole.
    pub shard: Shard,
    /// The number of threads, or at first 0 for one on each core.
    pub threads: usize,
}

impl Settings {
    /// The default settings for these points of a channel.
    pub fn new(channel: Channel, points: Vec<f64>) -> Self {
        Self {
            channel,
            points,
            decoders: vec![Decoding::Hard],
            seed: 0,
            max_frames: 10_000_000,
            frame_errors: None,
            shard: Shard::WHOLE,
            threads: 0,
        }
    }

    /// Checks all that does not depend on a code.
    pub(super) fn check(&self) -> Result<(), SimError> {
        let missing = [
            ("point", self.points.is_empty()),
            ("decoder", self.decoders.is_empty()),
            ("frame", self.max_frames == 0),
            ("frame error to stop at", self.frame_errors == Some(0)),
            ("symbol in a burst", matches!(self.channel.burst(), Some((0, _)))),
            ("word to interleave", self.channel.depth() == 0),
        ];
        if let Some(&(setting, _)) = missing.iter().find(|(_, is_missing)| *is_missing) {
            return Err(SimError::Missing { setting });
        }
        if self.channel.depth() > Layout::MAX_DEPTH
            || self.channel.depth() == 1 && self.decoders.contains(&Decoding::Joint)
        {
            return Err(SimError::Interleaving);
        }
        let outside =
            |low, high| self.points.iter().find(move |&point| !(low..=high).contains(point));
        let soft = self
            .decoders
            .iter()
            .find(|decoder| matches!(decoder, Decoding::Soft(_) | Decoding::Multistage(_)));
        if matches!(self.channel, Channel::Awgn(_)) {
            if let Some(&point) = outside(-100.0, 100.0) {
                return Err(SimError::SignalToNoise { point });
            }
        } else if let Some(&point) = outside(0.0, 1.0) {
            return Err(SimError::Probability { point });
        } else if let Some(&decoder) = soft {
            return Err(SimError::NoReliabilities { decoder });
        }
        check_distinct("the point", &self.points)?;
        check_distinct("the decoder", &self.decoders)
    }
}

/// Rows are told apart by their code, decoder and point.
pub(super) fn check_distinct<T: PartialEq + fmt::Display>(
    kind: &str,
    list: &[T],
) -> Result<(), SimError> {
    match list.iter().enumerate().find(|&(index, item)| list[..index].contains(item)) {
        Some((_, item)) => Err(SimError::Repeated { name: alloc::format!("{kind} {item}") }),
        None => Ok(()),
    }
}
