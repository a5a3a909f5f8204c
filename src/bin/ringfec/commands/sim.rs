//! `ringfec sim`.

use std::path::PathBuf;
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueEnum, ValueHint::FilePath, value_parser};
use ringfec::modulation::Constellation;
use ringfec::sim::{self, Channel, Decoding, Row, Settings, Shard, Simulation};

use super::merge::{draw, open_picture};
use crate::files::Files;
use crate::printable::Printable;
use crate::status::Status;
use crate::terminal::{Progress, note, without_progress};
use crate::{codes, rates};

const MAX_POINTS: usize = 10_000;

/// Where a point stops if no limit is given.
const USUAL_FRAME_ERRORS: u64 = 100;

static STOP: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ChannelName {
    /// A symbol becomes any other with probability p
    Symmetric,
    /// A symbol is erased with probability p
    Erasure,
    /// A symbol moves up or down by 1 with probability p
    PlusMinusOne,
    /// A run of random symbols starts at each position with probability p
    Burst,
    /// Modulation and white Gaussian noise
    Awgn,
}

/// Values of a channel's parameter: numbers and ranges, separated by commas.
#[derive(Clone)]
struct Points(Vec<f64>);

impl FromStr for Points {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |text: &str| {
            let finite = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
            finite.with_context(|| format!("`{text}` is not a number"))
        };
        let mut points = Vec::new();
        for item in text.split(',') {
            match item.split(':').map(number).collect::<Result<Vec<_>>>()?[..] {
                [point] => points.push(point),
                [from, to, step] => {
                    let steps = (to - from) / step + 1e-9;
                    ensure!(
                        step != 0.0 && steps >= 0.0,
                        "steps of {step} do not lead from {from} to {to}"
                    );
                    let indices = (0..=steps as usize).take(MAX_POINTS + 1);
                    points.extend(indices.map(|index| tidy(from + step * index as f64)));
                }
                _ => bail!("a range is FROM:TO:STEP"),
            }
            ensure!(points.len() <= MAX_POINTS, "there may be at most {MAX_POINTS} points");
        }
        Ok(Self(points))
    }
}

/// Rounds away the error of adding steps, so that a point has the same seed however it is written.
fn tidy(point: f64) -> f64 {
    (point * 1e12).round() / 1e12
}

/// Reads a count such as `1000000` or `1e6`.
fn parse_count(text: &str) -> Result<u64> {
    let is_whole = |count: &f64| count.fract() == 0.0 && (0.0..1e19).contains(count);
    let as_float = || text.parse().ok().filter(is_whole).map(|count| count as u64);
    text.parse().ok().or_else(as_float).context("expected a whole number, such as 1000 or 1e6")
}

#[derive(Args)]
#[command(next_help_heading = "Channel")]
struct ChannelArgs {
    /// What happens to the symbols [default: symmetric with --p, awgn with --ebn0]
    #[arg(long, value_enum, ignore_case = true)]
    channel: Option<ChannelName>,
    /// Probabilities, such as 0.01,0.02 or FROM:TO:STEP
    #[arg(long, value_name = "POINTS", required_unless_present = "ebn0", conflicts_with = "ebn0")]
    p: Option<Points>,
    /// Values of Eb/N0 in decibels, such as 4,5 or FROM:TO:STEP
    #[arg(long, value_name = "POINTS", allow_hyphen_values = true)]
    ebn0: Option<Points>,
    /// Such as bpsk, qpsk, 8psk, 4pam or 16qam [default: a PSK point for each symbol, or bpsk for
    /// more than 4 bits]
    #[arg(long, value_name = "NAME", conflicts_with = "p")]
    modulation: Option<Constellation>,
    /// The symbols in a burst [default: 4]
    #[arg(long, value_name = "N")]
    burst_length: Option<usize>,
    /// Interleave DEPTH words before the bursts, as `--decoder joint` needs
    #[arg(long, value_name = "DEPTH", value_parser = value_parser!(u16).range(2..=256))]
    interleave: Option<u16>,
}

impl ChannelArgs {
    fn settings(&self) -> Result<Settings> {
        let usual = if self.ebn0.is_some() { ChannelName::Awgn } else { ChannelName::Symmetric };
        let name = self.channel.unwrap_or(usual);
        ensure!(
            self.burst_length.is_none() || name == ChannelName::Burst,
            "--burst-length needs `--channel burst`"
        );
        ensure!(
            self.interleave.is_none() || name == ChannelName::Burst,
            "--interleave needs `--channel burst`"
        );
        let length = self.burst_length.unwrap_or(4);
        let channel = match name {
            ChannelName::Symmetric => Channel::Symmetric,
            ChannelName::Erasure => Channel::Erasure,
            ChannelName::PlusMinusOne => Channel::PlusMinusOne,
            ChannelName::Burst => self.interleave.map_or(Channel::Burst { length }, |depth| {
                Channel::InterleavedBurst { length, depth: depth.into() }
            }),
            ChannelName::Awgn => Channel::Awgn(self.modulation.clone()),
        };
        let points = match name {
            ChannelName::Awgn => {
                self.ebn0.clone().context("the awgn channel takes --ebn0, not --p")
            }
            _ => self.p.clone().context("only the awgn channel takes --ebn0; this one takes --p"),
        };
        Ok(Settings::new(channel, points?.0))
    }
}

#[derive(Args)]
pub struct Sim {
    /// Names from `ringfec list`, or paths of code files
    #[arg(required = true, value_name = "CODE", value_hint = FilePath)]
    codes: Vec<PathBuf>,
    /// Any of hard, lee, joint, gmd, chase, and chase-N to vary N positions in place of 4; for graded codes
    /// multistage, multistage-gmd and multistage-chase[-N]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', default_value = "hard")]
    decoder: Vec<Decoding>,
    /// End a point after this many frames [default: 1e7]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    max_frames: Option<u64>,
    /// End a point after this many frame errors [default: 100, or no limit with --max-frames]
    #[arg(long, value_name = "N", value_parser = parse_count)]
    frame_errors: Option<u64>,
    /// The same seed gives the same counts, on any number of threads
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The threads to use; 0 is one for each core
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = value_parser!(u16).range(..=1024))]
    threads: u16,
    /// Do part I of N, counted from 1; `ringfec merge` adds up the parts
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// Write CSV in place of a table
    #[arg(long)]
    csv: bool,
    /// Write to this file [default: standard output]
    #[arg(short = 'o', long = "out", value_name = "FILE", value_hint = FilePath)]
    destination: Option<PathBuf>,
    /// Also draw the frame error rates
    #[arg(long, value_name = "FILE.svg", value_hint = FilePath)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    channel: ChannelArgs,
}

impl Sim {
    pub fn run(&self, files: &mut Files) -> Result<Status> {
        let settings = self.settings()?;
        let codes = self.codes.iter().map(|name| {
            codes::load(files, name).and_then(|it| Ok((it.name, it.code.tabled()?.clone())))
        });
        let simulation = Simulation::new(codes.collect::<Result<_>>()?, settings)?;
        let mut output = files.output(self.destination.as_deref())?;
        let picture =
            self.plot.as_deref().map(|path| open_picture(files, Some(path))).transpose()?;
        stop_on_interrupt()?;

        let preamble = if self.csv { sim::csv_header() } else { rates::preamble(&simulation) };
        output.write(preamble.as_bytes())?;
        let mut rows = Vec::<Row>::new();
        let mut progress = Progress::new("{spinner} {wide_msg}", None);
        for row in simulation.rows(&STOP, move |row| show(&mut progress, row)) {
            let continues = |last: &Row| (&last.code, &last.decoder) == (&row.code, &row.decoder);
            let text = match (self.csv, rows.last().is_some_and(continues)) {
                (true, _) => sim::csv_line(&row),
                (false, true) => rates::row(&row),
                (false, false) => {
                    rates::heading(&row, &simulation.settings().channel) + &rates::row(&row)
                }
            };
            without_progress(|| output.write(text.as_bytes()))?;
            rows.push(row);
        }
        picture.map_or(Ok(()), |picture| draw(&rows, picture))?;
        if rows.last().is_some_and(|row| row.interrupted) {
            note("interrupted; the last row holds the frames counted so far");
            return Ok(Status::Interrupted);
        }
        Ok(Status::Success)
    }

    fn settings(&self) -> Result<Settings> {
        let mut settings = self.channel.settings()?;
        settings.decoders.clone_from(&self.decoder);
        settings.frame_errors = match self.max_frames {
            Some(_) => self.frame_errors,
            None => self.frame_errors.or(Some(USUAL_FRAME_ERRORS)),
        };
        settings.max_frames = self.max_frames.unwrap_or(settings.max_frames);
        settings.seed = self.seed;
        settings.shard = self.shard;
        settings.threads = self.threads.into();
        Ok(settings)
    }
}

/// The first Ctrl-C ends the run with what it has counted, and the second at once.
fn stop_on_interrupt() -> Result<()> {
    let handler = || {
        if STOP.swap(true, Ordering::Relaxed) {
            std::process::exit(Status::Interrupted as i32);
        }
    };
    ctrlc::set_handler(handler).context("cannot listen for Ctrl-C")
}

fn show(progress: &mut Progress, Row { code, decoder, point, counts, .. }: &Row) {
    let frames = counts.frames;
    let errors = counts.frame_errors();
    let bar = progress.bar();
    let code = Printable(code);
    bar.set_message(format!("{code}, {decoder}, at {point}: {errors} of {frames} frames lost"));
    bar.tick();
}
