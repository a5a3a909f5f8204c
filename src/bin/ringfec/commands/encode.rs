//! `ringfec encode`.

use anyhow::Result;
use clap::{Args, ValueEnum};
use ringfec::Code;
use ringfec::frames::FrameEncoder;

use crate::files::Files;
use crate::frames::{Batch, BitMessages, FrameArgs, Part, Reader, Source, Writer};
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
    #[command(flatten)]
    backend: BackendArg,
    #[command(flatten)]
    frames: FrameArgs,
}

impl Encode {
    pub fn run(&self, files: &mut Files) -> Result<()> {
        let (framing, mut input) = self.stream.open(files, &self.frames)?;
        let encoder = framing.code.encoder().with_backend(self.backend.get()?)?;
        let mut encoder = FrameEncoder::new(encoder, framing.layout(0))?;
        let part = if self.output == Wanted::Parity { Part::Parity } else { Part::Whole };
        let encode = match self.output {
            Wanted::Codeword => FrameEncoder::encode,
            Wanted::Parity => FrameEncoder::encode_parity,
        };
        // An empty batch shows whether the code's parity can be kept apart.
        encode(&mut encoder, &[], &mut [])?;
        let mut bits =
            (self.input == Given::Bits).then(|| BitMessages::new(&framing)).transpose()?;
        let given = if bits.is_some() { Part::Bits } else { Part::Message };
        let output = files.output(self.stream.destination.as_deref())?;
        input.show_progress(&output);

        let mut reader = Reader::new(input, &framing, Source::exact(given))?;
        let name = reader.name.clone();
        let mut encoded = Batch::default();
        let mut writer = Writer::new(output, &framing, reader.thread_for_output()?);
        let work = reader.for_each(|read| {
            let shortened = read.extent.shortened;
            encoder.set_layout(framing.layout(shortened))?;
            let (messages, unpacked) = match &mut bits {
                Some(bits) => bits.unpack(read),
                None => (&*read, Ok(())),
            };
            encoded.reset(framing.extent(part, shortened), messages.frames);
            let fault = encode(&mut encoder, messages.bytes(), encoded.bytes_mut())
                .and(unpacked.map_err(Into::into))
                .map_err(|error| read.stop_at(error, framing.depth).context(name.clone()));
            encoded.resize(read.frames);
            writer.write(&mut encoded).and(fault)
        });
        writer.finish(work)
    }
}
