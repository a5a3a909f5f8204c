//! Options that several commands share.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};
use ringfec::structure::Structure;
use ringfec::wide::WideDecoder;
use ringfec::{Algorithm, Backend, Code, Decoder, Metric, RuntimeCode, SetupError};

use crate::codes;
use crate::files::{Files, Input};
use crate::frames::{FrameArgs, Framing};

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Auto, Algorithm::Layered, Algorithm::BerlekampMassey, Algorithm::Transform];

/// A code, and the files of a command that turns one stream into another.
#[derive(Args)]
pub struct StreamArgs {
    /// A name from `ringfec list`, or the path of a code file
    #[arg(value_hint = ValueHint::FilePath)]
    code: PathBuf,
    /// The input [default: standard input]
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Write to this file [default: standard output]
    #[arg(short = 'o', long = "out", value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub destination: Option<PathBuf>,
}

impl StreamArgs {
    pub fn framing(&self, files: &mut Files, frames: &FrameArgs) -> Result<Framing> {
        let code = codes::load(files, &self.code)?.code;
        Framing::new(files, code, frames)
    }

    /// Builds the code and opens the input.
    pub fn open(&self, files: &mut Files, frames: &FrameArgs) -> Result<(Framing, Input)> {
        let framing = self.framing(files, frames)?;
        Ok((framing, files.input(self.file.as_deref())?))
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum MetricName {
    /// The number of symbols that differ
    #[default]
    Hamming,
    /// The sum of the distances around Z_m
    Lee,
}

impl From<MetricName> for Metric {
    fn from(name: MetricName) -> Self {
        match name {
            MetricName::Hamming => Self::Hamming,
            MetricName::Lee => Self::Lee,
        }
    }
}

#[derive(Args)]
pub struct BackendArg {
    /// The instructions to use; all give the same answers
    #[arg(long, ignore_case = true, default_value = "auto")]
    #[arg(value_parser = ["auto", "portable", "avx2", "avx512", "neon"])]
    backend: String,
}

impl BackendArg {
    pub fn get(&self) -> Result<Backend> {
        let is_named = |backend: &Backend| backend.name().eq_ignore_ascii_case(&self.backend);
        Backend::available().chain([Backend::Auto]).find(is_named).with_context(|| {
            let available = Vec::from_iter(Backend::available().map(Backend::name)).join(", ");
            format!("this CPU cannot run the {} backend; it has: {available}", self.backend)
        })
    }
}

#[derive(Args)]
#[command(next_help_heading = "Decoder")]
pub struct DecoderArgs {
    /// How errors are found; all give the same answers
    #[arg(long, ignore_case = true, default_value = "auto", value_parser = algorithm_parser())]
    pub algorithm: Algorithm,
    #[command(flatten)]
    pub backend: BackendArg,
    /// The distance in which errors are counted
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    pub metric: MetricName,
    /// Fail a word that needs more corrections than this; 0 only detects errors
    #[arg(long, value_name = "N")]
    max_errors: Option<usize>,
}

impl DecoderArgs {
    /// The decoder of a wide code, if that suits the code, these options and the frames.
    pub fn build_wide(&self, framing: &Framing) -> Result<Option<WideDecoder>> {
        let is_usual = self.algorithm == Algorithm::Auto
            && self.metric == MetricName::Hamming
            && framing.has_plain_words();
        let Some(code) = is_usual.then(|| framing.code.as_wide()).flatten() else {
            return Ok(None);
        };
        Ok(Some(
            code.decoder()
                .with_backend(self.backend.get()?)?
                .with_max_errors(self.max_errors.unwrap_or(usize::MAX)),
        ))
    }

    pub fn build(&self, code: &RuntimeCode) -> Result<Decoder<RuntimeCode>> {
        let decoder = (code.decoder().with_backend(self.backend.get()?)?)
            .with_algorithm(self.algorithm)
            .map_err(|error| explain(error, code))?
            .with_metric(self.metric.into())?;
        Ok(match self.max_errors {
            Some(most) => decoder.with_max_errors(most),
            None => decoder,
        })
    }
}

/// Names the locator that rules out the transform.
fn explain(error: SetupError, code: &RuntimeCode) -> anyhow::Error {
    let structure = Structure::of(code);
    match structure.aperiodic_position().filter(|_| error == SetupError::NoTransform) {
        Some(position) => {
            let locators = structure.locators().to_string();
            let locator = locators.split(' ').nth(position).unwrap_or_default();
            anyhow!("{error}, and the locator {locator} at position {position} is not")
        }
        None => error.into(),
    }
}

fn algorithm_parser() -> impl TypedValueParser<Value = Algorithm> {
    PossibleValuesParser::new(ALGORITHMS.map(Algorithm::name)).try_map(|name| {
        ALGORITHMS.into_iter().find(|it| it.name().eq_ignore_ascii_case(&name)).ok_or("unknown")
    })
}
