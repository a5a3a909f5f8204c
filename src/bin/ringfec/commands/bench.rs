//! `ringfec bench`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use clap::{Args, ValueHint};
use ringfec::{Backend, Code};
use serde::Serialize;

use crate::any_code::AnyCode;
use crate::codes;
use crate::damage::{Damage, DamageArgs};
use crate::files::Files;
use crate::frames::{FrameArgs, Framing, Part};
use crate::options::DecoderArgs;
use crate::printable::Printable;
use crate::workload::{Mode, Subject, Workload};

/// A pass has at most this many words, which is more than a branch predictor can learn.
const MAX_WORDS: usize = 4096;

/// It has fewer if they would take more than this much memory or time.
const MAX_BYTES: usize = 16 << 20;
const LONG_PASS: Duration = Duration::from_millis(50);

#[derive(Args)]
#[command(
    mut_arg("errors", |errors| errors.required_unless_present("encode")),
    mut_arg("format", |format| format.default_value("bytes")),
)]
pub struct Bench {
    /// A name from `ringfec list`, or the path of a code file
    #[arg(value_hint = ValueHint::FilePath)]
    code: PathBuf,
    #[command(flatten)]
    damage: DamageArgs,
    /// Time the encoder, and not the decoder
    #[arg(long, conflicts_with_all = ["errors", "erasures"])]
    encode: bool,
    /// How it is called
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
    #[command(flatten)]
    frames: FrameArgs,
}

fn parse_seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

#[derive(Serialize)]
struct Measurement {
    code: String,
    /// Whether it is the encoder's.
    encode: bool,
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
        let backend = match self.decoder.backend.get()? {
            Backend::Auto => Backend::available().last().unwrap_or(Backend::Portable),
            named => named,
        };
        let framing = Framing::new(files, code, &self.frames)?;
        ensure!(
            !framing.is_text(),
            "text is not timed; choose the format bytes, packed or packed-lsb"
        );
        ensure!(
            !framing.shortens_to_fit(),
            "there is no input to shorten to; give --shorten a number"
        );
        let extent = framing.full_extent(Part::Whole);

        let mut subject = match (self.encode, &framing.code) {
            (true, AnyCode::Wide(code)) if framing.depth == 1 => Subject::WideEncoder(code.clone()),
            (true, code) => {
                Subject::encoding(code.tabled()?.encoder().with_backend(backend)?, &framing)?
            }
            (false, code) => {
                match self.decoder.build_wide(&framing)?.filter(|_| framing.depth == 1) {
                    Some(decoder) => Subject::WideDecoder(decoder),
                    None => Subject::decoding(self.decoder.build(code.tabled()?)?, &framing)?,
                }
            }
        };
        let mut damage = Damage::new(self.damage, self.decoder.metric, &framing);
        damage.check_frames()?;
        ensure!(damage.erasures == 0 || framing.pages.is_none(), "erasures in pages are not timed");

        let most = (MAX_BYTES / extent.bytes).clamp(1, MAX_WORDS.div_ceil(framing.depth));
        let mut load = Workload::new(&framing, &mut damage, 1)?;
        while load.frames() < most && load.pass(&mut subject, self.mode)? < LONG_PASS {
            load = Workload::new(&framing, &mut damage, most.min(4 * load.frames()))?;
        }
        let start = Instant::now();
        let mut passes = Vec::new();
        while passes.is_empty() || start.elapsed() < self.seconds {
            passes.push(load.pass(&mut subject, self.mode)?);
        }
        passes.sort_unstable();
        let seconds_per_word = passes[passes.len() / 2].as_secs_f64() / load.words() as f64;
        ensure!(seconds_per_word > 0.0, "the clock is too coarse to time this");

        let symbols = framing.full_extent(Part::Message).symbols;
        let sent = symbols as f64 / (framing.depth * framing.code.dimension()).max(1) as f64;
        let message_bits = framing.code.bits() * sent;
        let measurement = Measurement {
            code: name,
            encode: self.encode,
            errors: damage.errors,
            erasures: damage.erasures,
            mode: self.mode,
            algorithm: self.decoder.algorithm.name(),
            backend: backend.name(),
            ns_per_word: seconds_per_word * 1e9,
            words_per_second: 1.0 / seconds_per_word,
            message_mbit_per_second: message_bits / seconds_per_word / 1e6,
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
        let verb = if self.encode { "encoded" } else { "recovered" };
        format!(
            "{code}: {ns_per_word:.1} ns a word, {:.0} words/s, {:.1} Mbit/s of message on \
             {backend}; {recovered} of {words} words {verb}",
            self.words_per_second, self.message_mbit_per_second
        )
    }
}
