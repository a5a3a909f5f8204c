//! `ringfec decode`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum, ValueHint::FilePath};
use ringfec::frames::{FrameDecoder, Received};
use ringfec::soft::{SoftDecoder, Strategy};
use ringfec::{Algorithm, Code, Outcome, RuntimeCode, Tally};

use crate::correctors::{Bounded, Corrector, EachLayer, Job, Soft};
use crate::files::Files;
use crate::frames::{
    Batch, BitMessages, ErasureFile, FrameArgs, Framing, Part, Reader, ReliabilityFile, SideFile,
    Source, SymbolFile, Writer,
};
use crate::options::{DecoderArgs, MetricName, StreamArgs};
use crate::report::Reporter;
use crate::status::Status;
use crate::terminal::{counted, note};

/// The options that need the frame decoder.
const LAYOUT: [&str; 4] = ["interleave", "shorten", "puncture", "parity"];

/// Fewer failures than this say nothing about the code.
const TELLING_FAILURES: u64 = 3;

const WRONG_CODE: &str = "note: most words failed; unless they are that noisy, check the symbol order \
    (`order`, --format), the first root (`first_root`), `alpha` and the basis (`dual_basis`) against \
    the sender's";

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Wanted {
    #[default]
    Codeword,
    Message,
    /// The message as plain bits
    Bits,
}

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
    #[arg(long, conflicts_with_all = LAYOUT, conflicts_with = "reliabilities")]
    each_layer: bool,
    #[command(flatten)]
    frames: FrameArgs,
    /// Read the parity from this file; the input and the output are then messages
    #[arg(long, value_name = "FILE", value_hint = FilePath)]
    parity: Option<PathBuf>,
    #[command(flatten)]
    soft: SoftArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Soft decisions")]
struct SoftArgs {
    /// Read a line for each word, with a number from 0 (a guess) up for each symbol
    #[arg(long, value_name = "FILE", value_hint = FilePath, conflicts_with_all = LAYOUT)]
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
        let (framing, mut input) = self.stream.open(files, &self.frames)?;
        let corrector = self.corrector(files, &framing)?;
        let bits = (self.output == Wanted::Bits).then(|| BitMessages::new(&framing)).transpose()?;
        let erasures =
            self.erasure_file.as_deref().map(|path| files.input(Some(path))).transpose()?;
        let output = files.output(self.stream.destination.as_deref())?;
        let report = self.report.as_deref().map(|path| files.output(Some(path))).transpose()?;
        input.show_progress(&output);

        let part = if self.parity.is_some() { Part::Message } else { Part::Whole };
        let mut reader = Reader::new(input, &framing, Source::received(part))?;
        let extractor = (self.output != Wanted::Codeword)
            .then(|| FrameDecoder::new(framing.code.decoder(), framing.layout(0)));
        let mut pipeline = Pipeline {
            name: reader.name.clone(),
            erasures: erasures.map(ErasureFile::new),
            corrector,
            extractor: extractor.transpose()?,
            bits,
            writer: Writer::new(output, &framing, reader.thread_for_output()?),
            reporter: report.map(Reporter::new),
            framing,
            outcomes: Vec::new(),
            messages: Batch::default(),
            tally: Tally::default(),
        };
        let work = reader.for_each(|batch| pipeline.process(batch));
        let tally @ Tally { clean, corrected, failed, .. } = pipeline.finish(work)?;
        let words = counted(tally.words(), "word");
        note(format_args!("{words}: {clean} clean, {corrected} corrected, {failed} failed"));
        if failed >= TELLING_FAILURES && failed > clean + corrected {
            note(WRONG_CODE);
        }
        Ok(if failed == 0 { Status::Success } else { Status::Uncorrectable })
    }

    fn corrector(&self, files: &mut Files, framing: &Framing) -> Result<Box<dyn Corrector>> {
        let decoder = self.decoder.build(&framing.code)?;
        if self.each_layer {
            ensure!(
                matches!(self.decoder.algorithm, Algorithm::Auto | Algorithm::Layered)
                    && self.decoder.metric == MetricName::Hamming,
                "--each-layer runs only the layered algorithm, in the Hamming metric"
            );
            return Ok(Box::new(EachLayer(decoder)));
        }
        let mut open = |path: &Option<PathBuf>, source| {
            let open = |path| Reader::new(files.input(Some(path))?, framing, source);
            path.as_deref().map(open).transpose().map(|reader| reader.map(SymbolFile::new))
        };
        if let Some(path) = &self.soft.reliabilities {
            let decoder = SoftDecoder::new(decoder, self.soft.strategy(framing)?)?;
            let alternatives = open(&self.soft.alternatives, Source::exact(Part::Whole))?;
            let reliabilities = ReliabilityFile::new(files.input(Some(path))?);
            return Ok(Box::new(Soft { decoder, reliabilities, alternatives }));
        }
        let mut decoder = FrameDecoder::new(decoder, framing.layout(0))?;
        if self.parity.is_some() {
            // An empty batch shows whether the code's parity can be kept apart.
            decoder.decode(Received::new(&mut []).with_parity(&mut []), &mut [])?;
        }
        let parity = open(&self.parity, Source::received(Part::Parity))?;
        Ok(Box::new(Bounded { decoder, parity }))
    }
}

/// All that happens to a batch after it is read.
struct Pipeline {
    name: String,
    framing: Framing,
    erasures: Option<ErasureFile>,
    corrector: Box<dyn Corrector>,
    extractor: Option<FrameDecoder<RuntimeCode>>,
    bits: Option<BitMessages>,
    writer: Writer,
    reporter: Option<Reporter>,
    outcomes: Vec<Outcome>,
    messages: Batch,
    tally: Tally,
}

impl Pipeline {
    /// Each step may cut the batch short at a fault. What is left is delivered, and the last fault
    /// found, being the earliest in the input, is returned.
    fn process(&mut self, batch: &mut Batch) -> Result<()> {
        let depth = self.framing.depth;
        let mut fault = Ok(());
        for file in self.side_files() {
            fault = file.accompany(batch).and(fault);
        }
        if batch.frames == 0 {
            return fault;
        }
        self.outcomes.resize(batch.frames * depth, Outcome::Clean);
        let job = Job {
            framing: &self.framing,
            name: &self.name,
            batch,
            outcomes: &mut self.outcomes,
            reporter: self.reporter.as_mut(),
        };
        fault = self.corrector.correct(job).and(fault);

        let outcomes = &self.outcomes[..batch.frames * depth];
        outcomes.iter().for_each(|&outcome| self.tally += outcome);
        let mut messages = None;
        if let Some(extractor) = &mut self.extractor {
            let shortened = batch.extent.shortened;
            self.messages.reset(self.framing.extent(Part::Message, shortened), batch.frames);
            extractor.set_layout(self.framing.layout(shortened))?;
            // A message that is not copied as it lies needs symbols, and a word that failed may lack some.
            if extractor.extract_messages(batch.bytes(), self.messages.bytes_mut()).is_err() {
                batch.clear_markers(&self.framing);
                extractor.extract_messages(batch.bytes(), self.messages.bytes_mut())?;
            }
            messages = Some(match &mut self.bits {
                Some(bits) => bits.pack(&self.messages)?,
                None => &mut self.messages,
            });
        }
        self.writer.write_decoded(batch, messages, outcomes)?;
        if let Some(reporter) = &mut self.reporter {
            reporter.write(batch, depth, outcomes)?;
        }
        fault
    }

    fn side_files(&mut self) -> impl Iterator<Item = &mut dyn SideFile> {
        let erasures = self.erasures.iter_mut().map(|file| file as &mut dyn SideFile);
        erasures.chain(self.corrector.side_files())
    }

    fn finish(mut self, work: Result<()>) -> Result<Tally> {
        let work = work.and_then(|()| self.side_files().try_for_each(|file| file.finish()));
        self.writer.finish(work)?;
        self.reporter.map_or(Ok(()), Reporter::finish)?;
        Ok(self.tally)
    }
}
