//! `ringfec encode`.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::{Args, ValueEnum, ValueHint};
use ringfec::frames::{FrameEncoder, FrameError};
use ringfec::pages::PageEncoder;
use ringfec::shards::Shards;
use ringfec::wide::WideCode;
use ringfec::{Code, RuntimeCode};

use super::shards::ShardJob;
use crate::any_code::AnyCode;
use crate::files::Files;
use crate::frames::{
    Batch, BitMessages, Conversion, FrameArgs, Framing, Part, Quotients, Reader, Source, Writer,
};
use crate::options::{BackendArg, StreamArgs};

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Wanted {
    #[default]
    Codeword,
    Parity,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Given {
    /// k symbols
    #[default]
    Message,
    /// Its plain bits, as many as `info` says
    Bits,
    /// A whole page of the layout, whose parity is computed anew
    Page,
    /// For the family grs: the k coefficients of f, constant first
    Polynomial,
}

#[derive(Args)]
pub struct Encode {
    #[command(flatten)]
    stream: StreamArgs,
    /// What to read for each word
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    input: Given,
    /// What to write of each word; parity alone is for `decode --parity`
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    output: Wanted,
    /// Multiply each message by the generator, and do not send it as it is
    #[arg(long, conflicts_with_all = ["input", "output"])]
    by_generator: bool,
    /// Write position j of every word to file j, in the folder of -o. Without an input, the files of the message are read if they exist
    #[arg(long, value_name = "FILE", num_args = 1.., value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["input", "output", "by_generator", "interleave", "shorten", "puncture", "layout"])]
    shards: Vec<PathBuf>,
    /// Fill the last message of the shards with zeros
    #[arg(long, requires = "shards")]
    pad: bool,
    #[command(flatten)]
    backend: BackendArg,
    #[command(flatten)]
    frames: FrameArgs,
}

/// A call of one of the library's encoders.
enum Call {
    Frames(FrameEncoder<RuntimeCode>),
    Parity(FrameEncoder<RuntimeCode>),
    Pages(PageEncoder<RuntimeCode>),
    PagesInPlace(PageEncoder<RuntimeCode>),
    Wide(Conversion),
}

impl Call {
    fn run(
        &mut self,
        framing: &Framing,
        given: &Batch,
        encoded: &mut Batch,
    ) -> Result<(), FrameError> {
        let shortened = given.extent.shortened;
        let part = if matches!(self, Self::Parity(_)) { Part::Parity } else { Part::Whole };
        encoded.reset(framing.extent(part, shortened), given.frames);
        if let Self::Frames(encoder) | Self::Parity(encoder) = self {
            encoder.set_layout(framing.layout(shortened))?;
        }
        match self {
            Self::Frames(encoder) => encoder.encode(given.bytes(), encoded.bytes_mut()),
            Self::Parity(encoder) => encoder.encode_parity(given.bytes(), encoded.bytes_mut()),
            Self::Pages(encoder) => encoder.encode(given.bytes(), encoded.bytes_mut()),
            Self::Wide(conversion) => Ok(conversion.run(given, encoded)?),
            Self::PagesInPlace(encoder) => {
                encoded.bytes_mut().copy_from_slice(given.bytes());
                encoder.encode_in_place(encoded.bytes_mut())
            }
        }
    }
}

impl Encode {
    pub fn run(&self, files: &mut Files) -> Result<()> {
        if !self.shards.is_empty() {
            return self.make_shards(files);
        }
        let (framing, mut input) = self.stream.open(files, &self.frames)?;
        let mut call = self.call(&framing)?;
        let mut encoded = Batch::default();
        // An empty batch shows whether the code's parity can be kept apart.
        call.run(&framing, &Batch::default(), &mut encoded)?;
        let mut bits =
            (self.input == Given::Bits).then(|| BitMessages::new(&framing)).transpose()?;
        let quotients = self.by_generator.then(|| Quotients::new(&framing)).transpose()?;
        let given = match self.input {
            Given::Message | Given::Polynomial => Part::Message,
            Given::Bits => Part::Bits,
            Given::Page => Part::Whole,
        };
        let output = files.output(self.stream.destination.as_deref())?;
        input.show_progress(&output);

        let mut reader = Reader::new(input, &framing, Source::exact(given))?;
        let name = reader.name.clone();
        let mut writer = Writer::new(output, &framing, reader.thread_for_output()?);
        let work = reader.for_each(|read| {
            let (messages, converted) = match (&mut bits, &quotients) {
                (Some(bits), _) => bits.unpack(read),
                (_, quotients) => {
                    let converted = quotients.iter().try_for_each(|own| own.multiply(read));
                    (&*read, converted)
                }
            };
            let fault = (call.run(&framing, messages, &mut encoded))
                .and(converted.map_err(Into::into))
                .map_err(|error| read.stop_at(error, framing.depth).context(name.clone()));
            encoded.resize(read.frames);
            writer.write(&mut encoded).and(fault)
        });
        writer.finish(work)
    }

    fn make_shards(&self, files: &mut Files) -> Result<()> {
        let framing = &self.stream.framing(files, &self.frames)?;
        let coder = match &framing.code {
            AnyCode::Tabled(code) => Shards::new(code.decoder().with_backend(self.backend.get()?)?),
            AnyCode::Wide(code) => Shards::wide(code.decoder()),
        };
        let job = ShardJob {
            framing,
            paths: &self.shards,
            destination: self.stream.destination.as_deref(),
            coder,
        };
        job.encode(files, self.stream.file.as_deref(), self.pad)
    }

    fn call(&self, framing: &Framing) -> Result<Call> {
        let wide = |code, call| Conversion::new(framing, code, call, Part::Whole).map(Call::Wide);
        match (&framing.code, self.input, self.output) {
            (code, Given::Polynomial, Wanted::Codeword) => {
                return wide(code.evaluation()?, WideCode::evaluate);
            }
            (_, Given::Polynomial, _) => {
                bail!("the word of a polynomial has no parity to keep apart")
            }
            (AnyCode::Wide(code), Given::Message, Wanted::Codeword) => {
                return wide(code.clone(), WideCode::encode);
            }
            _ => {}
        }
        let encoder = framing.code.tabled()?.encoder().with_backend(self.backend.get()?)?;
        let Some(pages) = &framing.pages else {
            ensure!(self.input != Given::Page, "`--input page` needs --layout");
            let call = if self.output == Wanted::Parity { Call::Parity } else { Call::Frames };
            return Ok(call(FrameEncoder::new(encoder, framing.layout(0))?));
        };
        ensure!(self.output == Wanted::Codeword, "the parity of a layout lies in its pages");
        let call = if self.input == Given::Page { Call::PagesInPlace } else { Call::Pages };
        Ok(call(PageEncoder::new(encoder, pages.layout.clone())?))
    }
}
