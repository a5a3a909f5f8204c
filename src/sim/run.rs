//! Spreading the blocks of a point over threads, and stopping at the same block on any number of them.
//!
//! Blocks run in waves. A wave's counts are added in the order of its blocks until a limit is reached,
//! and those after that are dropped. So the size of a wave is free to follow the clock.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;
use core::sync::atomic::AtomicBool;
use core::time::Duration;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::block::{AnyDecoder, Subject, Worker};
use super::decoding::Decoding;
use super::discrete::Random;
use super::error::SimError;
use super::row::{Counts, Row};
use super::settings::{Settings, check_distinct};
use crate::{Code, RuntimeCode};

/// Waves double until they take this long, which keeps the threads busy and the progress fresh.
const WAVE_TIME: Duration = Duration::from_millis(40);

/// A run that has been checked and set up.
pub struct Simulation {
    settings: Settings,
    run: String,
    /// Each code, with its decoders.
    subjects: Vec<(Subject, Vec<(Decoding, AnyDecoder)>)>,
    pool: ThreadPool,
}

impl Simulation {
    /// Sets up a run of some codes, each with a name for its rows.
    ///
    /// # Errors
    ///
    /// The settings must be in range, and the channel and every decoder must suit every code.
    pub fn new(codes: Vec<(String, RuntimeCode)>, settings: Settings) -> Result<Self, SimError> {
        settings.check()?;
        if codes.is_empty() {
            return Err(SimError::Missing { setting: "code" });
        }
        check_distinct("the code", &Vec::from_iter(codes.iter().map(|(name, _)| name)))?;
        let run = fingerprint(&codes, &settings);
        let mut subjects = vec![];
        for (name, code) in codes {
            let subject = Subject::new(name, code, &settings.channel)?;
            let decoders = (settings.decoders.iter())
                .map(|&decoding| Ok((decoding, AnyDecoder::new(&subject, decoding)?)))
                .collect::<Result<_, SimError>>()?;
            subjects.push((subject, decoders));
        }
        let pool = (ThreadPoolBuilder::new().num_threads(settings.threads).build())
            .map_err(|error| SimError::Threads { reason: error.to_string() })?;
        Ok(Self { settings, run, subjects, pool })
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The number of threads in use.
    pub fn threads(&self) -> usize {
        self.pool.current_num_threads()
    }

    /// Measures a row at each step: for each code, for each decoder, each point.
    ///
    /// `progress` sees the row in hand several times a second. Once `stop` is set, that row is
    /// returned with the blocks that are complete, marked as interrupted, and is the last.
    pub fn rows<'a>(
        &'a self,
        stop: &'a AtomicBool,
        mut progress: impl FnMut(&Row) + 'a,
    ) -> impl Iterator<Item = Row> + 'a {
        let curves = (self.subjects.iter())
            .flat_map(|(subject, decoders)| decoders.iter().map(move |decoder| (subject, decoder)));
        let points = curves.flat_map(|curve| self.settings.points.iter().map(move |&x| (curve, x)));
        points.scan(false, move |interrupted, ((subject, (decoding, decoder)), point)| {
            if *interrupted {
                return None;
            }
            // Adding 0 turns -0 into 0, which would otherwise have a seed of its own.
            let mut row = self.empty_row(subject, *decoding, point + 0.0);
            self.measure(subject, decoder, &mut row, stop, &mut progress);
            *interrupted = row.interrupted;
            Some(row)
        })
    }

    fn empty_row(&self, subject: &Subject, decoding: Decoding, point: f64) -> Row {
        Row {
            run: self.run.clone(),
            code: subject.name.clone(),
            length: subject.code.length(),
            dimension: subject.code.dimension(),
            message_bits: subject.message_bits,
            has_bits: subject.has_bits,
            channel: subject.channel.to_string(),
            decoder: decoding.to_string(),
            seed: self.settings.seed,
            shards: [self.settings.shard.index].into(),
            shard_count: self.settings.shard.count,
            interrupted: false,
            point,
            counts: Counts::default(),
            theory_fer: subject.theory_fer(decoding, point),
            uncoded_fer: subject.uncoded_fer(point),
            decode_time: Duration::ZERO,
            elapsed: Duration::ZERO,
        }
    }

    fn measure(
        &self,
        subject: &Subject,
        decoder: &AnyDecoder,
        row: &mut Row,
        stop: &AtomicBool,
        progress: &mut dyn FnMut(&Row),
    ) {
        let Settings { seed, max_frames, frame_errors, shard, .. } = self.settings;
        let start = Instant::now();
        let point = row.point;
        let size = subject.block_frames();
        let enough = frame_errors.map_or(u64::MAX, |errors| errors.div_ceil(shard.count.into()));
        let workers = Vec::from_iter(
            (0..self.threads()).map(|_| Mutex::new(Worker::new(subject, decoder.clone()))),
        );
        let run_block = |block: u64| {
            let own = &workers[self.pool.current_thread_index().unwrap_or(0)];
            let frames = size.min(max_frames - block * size) as usize;
            let mut worker = own.lock().unwrap_or_else(PoisonError::into_inner);
            worker.run(point, frames, generator([seed, point.to_bits(), block]), stop)
        };

        let mut blocks =
            (u64::from(shard.index - 1)..max_frames.div_ceil(size)).step_by(shard.count as usize);
        let mut width = self.threads();
        loop {
            let wave = Vec::from_iter(blocks.by_ref().take(width));
            let launched = Instant::now();
            let results: Vec<_> =
                self.pool.install(|| wave.par_iter().map(|&block| run_block(block)).collect());
            row.elapsed = start.elapsed();
            for result in results {
                let Some((counts, time)) = result else {
                    row.interrupted = true;
                    return;
                };
                let Some(sum) = row.counts.checked_add(counts) else { return };
                row.decode_time += time;
                row.counts = sum;
                if sum.frame_errors() >= enough {
                    return;
                }
            }
            if wave.len() < width {
                return;
            }
            progress(row);
            width *= if launched.elapsed() < WAVE_TIME { 2 } else { 1 };
        }
    }
}

impl fmt::Debug for Simulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulation").field("settings", &self.settings).finish_non_exhaustive()
    }
}

fn hash(words: impl IntoIterator<Item = u64>) -> u64 {
    words.into_iter().fold(0, |state, word| SplitMix64::seed_from_u64(state ^ word).next_u64())
}

fn generator(key: [u64; 3]) -> Random {
    Random::seed_from_u64(hash(key))
}

/// A hash of all that the shards of a run must have in common.
fn fingerprint(codes: &[(String, RuntimeCode)], settings: &Settings) -> String {
    let Settings { channel, points, decoders, seed, max_frames, frame_errors, shard, .. } =
        settings;
    let numbers = [*seed, *max_frames, frame_errors.unwrap_or(0), shard.count.into()];
    let texts = (codes.iter().flat_map(|(name, code)| [name.clone(), code.file().to_toml()]))
        .chain([channel.to_string()])
        .chain(decoders.iter().map(Decoding::to_string));
    let bytes = texts.flat_map(|text| text.into_bytes().into_iter().chain([0])).map(u64::from);
    format!("{:016x}", hash(bytes.chain(numbers).chain(points.iter().map(|point| point.to_bits()))))
}
