//! `ringfec decode`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum, ValueHint::FilePath};
use ringfec::frames::{FrameDecoder, Received};
use ringfec::shards::Shards;
use ringfec::soft::{SoftDecoder, Strategy};
use ringfec::{Algorithm, Code, Outcome};

use super::shards::ShardJob;
use crate::correctors::{Bounded, Corrector, EachLayer, Job, Paged, Parts, Soft, Wide};
use crate::files::Files;
use crate::frames::{
    Batch, ErasureFile, Extractor, FrameArgs, Framing, Part, Reader, ReliabilityFile, SideFile,
    Source, SymbolFile, Wanted, Writer,
};
use crate::options::{DecoderArgs, MetricName, StreamArgs};
use crate::report::Reporter;
use crate::status::Status;
use crate::summary::Summary;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum StrategyName {
    /// Generalized minimum distance: erase the least reliable symbols
    #[default]
    Gmd,
    /// Try the second choices at the least reliable positions
    Chase,
}

#[derive(Args)]
pub struct Decode {
    #[command(flatten)]
    stream: StreamArgs,
    /// What to write of each word
    #[arg(long, value_enum, ignore_case = true, default_value_t, conflicts_with = "parity")]
    output: Wanted,
    /// Write a line of JSON for each word, with its status and the symbols that changed
    #[arg(long, value_name = "FILE", value_hint = FilePath)]
    report: Option<PathBuf>,
    /// Read a line of erased positions for each frame
    #[arg(long, value_name = "FILE", value_hint = FilePath)]
    erasure_file: Option<PathBuf>,
    #[command(flatten)]
    decoder: DecoderArgs,
    /// Correct up to t errors in each layer of the ring, which reaches past t symbols in all
    #[arg(long, conflicts_with = "reliabilities")]
    each_layer: bool,
    /// Decode the words of a frame, or of the shards, together where one fails alone; this reaches further in bursts
    #[arg(long, conflicts_with_all = ["each_layer", "reliabilities", "layout"])]
    joint: bool,
    /// Read position j of every word from file j, which may be missing, and write all to the folder of -o
    #[arg(long, value_name = "FILE", num_args = 1.., value_hint = FilePath)]
    #[arg(conflicts_with_all = ["file", "report", "erasure_file", "each_layer", "reliabilities", "parity", "interleave", "shorten", "puncture", "layout"])]
    shards: Vec<PathBuf>,
    #[command(flatten)]
    frames: FrameArgs,
    /// Read the parity from this file; the input and the output are then messages
    #[arg(long, value_name = "FILE", value_hint = FilePath, conflicts_with = "layout")]
    parity: Option<PathBuf>,
    #[command(flatten)]
    soft: SoftArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Soft decisions")]
struct SoftArgs {
    /// Read a line for each frame, with a number from 0 (a guess) up for each symbol
    #[arg(long, value_name = "FILE", value_hint = FilePath)]
    reliabilities: Option<PathBuf>,
    /// How to use the reliabilities
    #[arg(long, value_enum, ignore_case = true, default_value_t, requires = "reliabilities")]
    soft: StrategyName,
    /// Read the second choice for each symbol, in the format of the input
    #[arg(long, value_name = "FILE", value_hint = FilePath, requires = "reliabilities")]
    alternatives: Option<PathBuf>,
    /// The positions that Chase decoding varies [default: 4]
    #[arg(long, value_name = "N", requires = "reliabilities")]
    chase_positions: Option<usize>,
}

impl SoftArgs {
    fn strategy(&self, framing: &Framing) -> Result<Strategy> {
        if self.soft == StrategyName::Gmd {
            ensure!(
                self.chase_positions.is_none() && self.alternatives.is_none(),
                "--chase-positions and --alternatives need `--soft chase`"
            );
            return Ok(Strategy::Gmd);
        }
        ensure!(
            self.alternatives.is_some() || framing.alphabet.limb_radices() == [2],
            "`--soft chase` needs --alternatives, unless the code is binary"
        );
        let positions = self.chase_positions.unwrap_or(framing.code.length().min(4));
        Ok(Strategy::Chase { positions })
    }
}

impl Decode {
    pub fn run(&self, files: &mut Files) -> Result<Status> {
        if !self.shards.is_empty() {
            return self.repair(files);
        }
        let (framing, mut input) = self.stream.open(files, &self.frames)?;
        ensure!(
            !self.joint || framing.depth > 1,
            "--joint needs several words: give --interleave or --shards"
        );
        let words = framing.of_words()?;
        let mut corrector = self.corrector(&words)?;
        if let Some(pages) = &framing.pages {
            corrector = Box::new(Paged::new(pages.clone(), words, corrector));
        }
        let extractor = Extractor::new(&framing, self.output)?;
        let sides = self.side_files(files, &framing)?;
        let output = files.output(self.stream.destination.as_deref())?;
        let report = self.report.as_deref().map(|path| files.output(Some(path))).transpose()?;
        input.show_progress(&output);

        let part = if self.parity.is_some() { Part::Message } else { Part::Whole };
        let mut reader = Reader::new(input, &framing, Source::received(part))?;
        let mut pipeline = Pipeline {
            name: reader.name.clone(),
            sides,
            corrector,
            extractor,
            writer: Writer::new(output, &framing, reader.thread_for_output()?),
            reporter: report.map(|output| Reporter::new(output, &framing.alphabet)),
            framing,
            outcomes: Vec::new(),
            summary: Summary::default(),
        };
        let work = reader.for_each(|batch| pipeline.process(batch));
        pipeline.finish(work).map(Summary::print)
    }

    fn repair(&self, files: &mut Files) -> Result<Status> {
        ensure!(
            matches!(self.output, Wanted::Codeword | Wanted::Message),
            "shards give only codewords or messages"
        );
        let framing = &self.stream.framing(files, &self.frames)?;
        let (checks, coder) = match self.decoder.build_wide(framing)? {
            Some(decoder) => (decoder.code().checks(), Shards::wide(decoder)),
            None => (
                framing.code.tabled()?.checks(),
                Shards::new(self.decoder.build(framing.code.tabled()?)?),
            ),
        };
        let coder = if self.joint { coder.jointly()? } else { coder };
        let job = ShardJob {
            framing,
            paths: &self.shards,
            destination: self.stream.destination.as_deref(),
            coder,
        };
        job.decode(files, self.output == Wanted::Message, checks)
    }

    fn corrector(&self, framing: &Framing) -> Result<Box<dyn Corrector>> {
        let is_joint = self.joint;
        if !self.each_layer
            && self.soft.reliabilities.is_none()
            && self.parity.is_none()
            && let Some(decoder) = self.decoder.build_wide(framing)?
        {
            return Ok(Box::new(Wide { decoder, is_joint }));
        }
        let decoder = self.decoder.build(framing.code.tabled()?)?;
        let mut frames = FrameDecoder::new(decoder.clone(), framing.layout(0))?;
        if self.parity.is_some() {
            // An empty batch shows whether the code's parity can be kept apart.
            frames.decode(Received::new(&mut []).with_parity(&mut []), &mut [])?;
        }
        if is_joint {
            frames.decode_jointly(&mut [], &mut [])?;
        }
        Ok(if self.each_layer {
            ensure!(
                matches!(self.decoder.algorithm, Algorithm::Auto | Algorithm::Layered)
                    && self.decoder.metric == MetricName::Hamming,
                "--each-layer runs only the layered algorithm, in the Hamming metric"
            );
            Box::new(EachLayer(decoder))
        } else if self.soft.reliabilities.is_some() {
            Box::new(Soft(SoftDecoder::new(decoder, self.soft.strategy(framing)?)?))
        } else {
            Box::new(Bounded { decoder: frames, is_joint })
        })
    }

    fn side_files(&self, files: &mut Files, framing: &Framing) -> Result<SideFiles> {
        let mut open = |path: &Option<PathBuf>| {
            path.as_deref().map(|path| files.input(Some(path))).transpose()
        };
        let symbols =
            |source| move |input| Reader::new(input, framing, source).map(SymbolFile::new);
        Ok(SideFiles {
            parity: open(&self.parity)?.map(symbols(Source::received(Part::Parity))).transpose()?,
            alternatives: open(&self.soft.alternatives)?
                .map(symbols(Source::exact(Part::Whole)))
                .transpose()?,
            reliabilities: open(&self.soft.reliabilities)?
                .map(|input| ReliabilityFile::new(input, framing)),
            erasures: open(&self.erasure_file)?.map(ErasureFile::new),
        })
    }
}

/// The files that are read in step with the input.
struct SideFiles {
    erasures: Option<ErasureFile>,
    parity: Option<SymbolFile>,
    alternatives: Option<SymbolFile>,
    reliabilities: Option<ReliabilityFile>,
}

impl SideFiles {
    fn each(&mut self) -> impl Iterator<Item = &mut dyn SideFile> {
        let erasures = self.erasures.iter_mut().map(|file| file as &mut dyn SideFile);
        let symbols = self.parity.iter_mut().chain(&mut self.alternatives).map(|file| file as _);
        erasures.chain(symbols).chain(self.reliabilities.iter_mut().map(|file| file as _))
    }
}

/// All that happens to a batch after it is read.
struct Pipeline {
    name: String,
    framing: Framing,
    sides: SideFiles,
    corrector: Box<dyn Corrector>,
    extractor: Option<Extractor>,
    writer: Writer,
    reporter: Option<Reporter>,
    outcomes: Vec<Outcome>,
    summary: Summary,
}

impl Pipeline {
    /// Each step may cut the batch short at a fault. What is left is delivered, and the last fault
    /// found, being the earliest in the input, is returned.
    fn process(&mut self, batch: &mut Batch) -> Result<()> {
        let Self { framing, sides, .. } = self;
        let mut fault = Ok(());
        for file in sides.each() {
            fault = file.accompany(batch).and(fault);
        }
        if batch.frames == 0 {
            return fault;
        }
        self.outcomes.resize(batch.frames * framing.depth, Outcome::Clean);
        let job = Job {
            framing,
            received: Parts {
                first: batch,
                parity: sides.parity.as_mut().map(|file| &mut file.batch),
            },
            reliabilities: sides.reliabilities.as_ref().map_or(&[], |file| &file.values),
            alternatives: sides
                .alternatives
                .as_mut()
                .map(|file| Parts { first: &mut file.batch, parity: None }),
            outcomes: &mut self.outcomes,
            reporter: self.reporter.as_mut(),
        };
        if let Err(stop) = self.corrector.correct(job) {
            fault = Err(batch.stop_at(stop, framing.depth).context(self.name.clone()));
        }

        let outcomes = &self.outcomes[..batch.frames * framing.depth];
        self.summary.add(framing, batch, outcomes);
        let messages = self.extractor.as_mut().map(|own| own.extract(batch)).transpose()?;
        self.writer.write_decoded(batch, messages, outcomes)?;
        if let Some(reporter) = &mut self.reporter {
            reporter.write(framing, batch, outcomes)?;
        }
        fault
    }

    fn finish(mut self, work: Result<()>) -> Result<Summary> {
        let work = work.and_then(|()| self.sides.each().try_for_each(|file| file.finish()));
        self.writer.finish(work)?;
        self.reporter.map_or(Ok(()), Reporter::finish)?;
        Ok(self.summary)
    }
}
