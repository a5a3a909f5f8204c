//! `ringfec bench`.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum, ValueHint};
use rand::RngExt;
use ringfec::structure::Structure;
use ringfec::{Code, DecodeError, Decoder, Outcome, RuntimeCode};
use serde::Serialize;

use crate::codes;
use crate::damage::{Damage, DamageArgs};
use crate::files::Files;
use crate::frames::{Batch, FrameArgs, Framing, Part};
use crate::options::DecoderArgs;
use crate::printable::Printable;

/// A pass has at most this many words, which is more than a branch predictor can learn.
const MAX_WORDS: usize = 4096;

/// It has fewer if they would take more than this much memory or time.
const MAX_BYTES: usize = 16 << 20;
const LONG_PASS: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Default, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum Mode {
    /// A call for each word
    Single,
    /// One call for many words
    #[default]
    Batch,
}

#[derive(Args)]
pub struct Bench {
    /// A name from `ringfec list`, or the path of a code file
    #[arg(value_hint = ValueHint::FilePath)]
    code: PathBuf,
    #[command(flatten)]
    damage: DamageArgs,
    /// How the decoder is called
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    mode: Mode,
    /// How long to measure
    #[arg(long, default_value = "1", value_parser = parse_seconds)]
    seconds: Duration,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    decoder: DecoderArgs,
}

fn parse_seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

#[derive(Serialize)]
struct Measurement {
    code: String,
    errors: usize,
    erasures: usize,
    mode: Mode,
    algorithm: &'static str,
    backend: &'static str,
    /// The median over the passes.
    ns_per_word: f64,
    words_per_second: f64,
    message_mbit_per_second: f64,
    /// The words in a pass, and how many of them came out as they were sent.
    words: usize,
    recovered: usize,
}

impl Bench {
    pub fn run(&self, files: &mut Files) -> Result<()> {
        let codes::NamedCode { name, code } = codes::load(files, &self.code)?;
        let mut decoder = self.decoder.build(&code)?;
        let framing = Framing::new(code, &FrameArgs::default())?;
        let mut damage = Damage::new(self.damage, self.decoder.metric, &framing);
        damage.check_room(framing.code.length())?;

        let most = (MAX_BYTES / framing.full_extent(Part::Whole).bytes).clamp(1, MAX_WORDS);
        let mut load = Workload::new(&framing, &mut damage, 1)?;
        while load.words() < most && load.pass(&mut decoder, self.mode)? < LONG_PASS {
            load = Workload::new(&framing, &mut damage, most.min(4 * load.words()))?;
        }
        let start = Instant::now();
        let mut passes = Vec::new();
        while passes.is_empty() || start.elapsed() < self.seconds {
            passes.push(load.pass(&mut decoder, self.mode)?);
        }
        passes.sort_unstable();
        let seconds_per_word = passes[passes.len() / 2].as_secs_f64() / load.words() as f64;
        ensure!(seconds_per_word > 0.0, "the clock is too coarse to time this");

        let measurement = Measurement {
            code: name,
            errors: damage.errors,
            erasures: damage.erasures,
            mode: self.mode,
            algorithm: self.decoder.algorithm.name(),
            backend: decoder.backend().name(),
            ns_per_word: seconds_per_word * 1e9,
            words_per_second: 1.0 / seconds_per_word,
            message_mbit_per_second: Structure::of(&framing.code).size().log2()
                / seconds_per_word
                / 1e6,
            words: load.words(),
            recovered: load.recovered(),
        };
        let text =
            if self.json { serde_json::to_string(&measurement)? } else { measurement.summary() };
        files.write(None, text + "\n")
    }
}

impl Measurement {
    fn summary(&self) -> String {
        let Self { code, backend, ns_per_word, words, recovered, .. } = self;
        let code = Printable(code);
        format!(
            "{code}: {ns_per_word:.1} ns a word, {:.0} words/s, {:.1} Mbit/s of message on \
             {backend}; {recovered} of {words} words recovered",
            self.words_per_second, self.message_mbit_per_second
        )
    }
}

/// Random codewords, each with damage of its own.
struct Workload {
    sent: Vec<u8>,
    received: Batch,
    /// Empty if no word has any.
    erasures: Vec<Vec<usize>>,
    decoded: Vec<u8>,
    outcomes: Vec<Outcome>,
}

impl Workload {
    fn new(framing: &Framing, damage: &mut Damage, words: usize) -> Result<Self> {
        let code = &framing.code;
        let mut messages = Vec::new();
        let maxima = Vec::from_iter(code.message_maxima());
        for &max in (0..words).flat_map(|_| &maxima) {
            let limb: u64 = damage.random.random_range(0..=max);
            messages.extend(&limb.to_le_bytes()[..code.symbol_width()]);
        }
        let mut received = Batch::default();
        received.reset(framing.full_extent(Part::Whole), words);
        code.encoder().encode_batch::<u8>(&messages, received.bytes_mut())?;
        let sent = received.bytes().to_vec();
        damage.apply(&mut received)?;
        let erased = (0..words).filter(|_| damage.erasures != 0);
        let erasures = erased.map(|word| received.erased_in(word).collect()).collect();
        let decoded = sent.clone();
        let outcomes = vec![Outcome::Clean; words];
        Ok(Self { sent, received, erasures, decoded, outcomes })
    }

    fn words(&self) -> usize {
        self.received.frames
    }

    /// Decodes a fresh copy of the words, and times only the decoding.
    fn pass(&mut self, decoder: &mut Decoder<RuntimeCode>, mode: Mode) -> Result<Duration> {
        self.decoded.copy_from_slice(self.received.bytes());
        let words = black_box(&mut self.decoded[..]);
        let start = Instant::now();
        match mode {
            Mode::Batch => {
                decoder.decode_batch_with_erasures(words, &self.erasures, &mut self.outcomes)?;
            }
            Mode::Single => {
                for (index, word) in words.chunks_mut(self.received.extent.bytes).enumerate() {
                    let erasures = self.erasures.get(index).map_or(&[][..], Vec::as_slice);
                    if let Err(DecodeError::Input(error)) =
                        decoder.decode_with_erasures(word, erasures)
                    {
                        return Err(error.into());
                    }
                }
            }
        }
        Ok(start.elapsed())
    }

    fn recovered(&self) -> usize {
        let size = self.received.extent.bytes;
        self.sent.chunks(size).zip(self.decoded.chunks(size)).filter(|(a, b)| a == b).count()
    }
}
