//! `ringfec encode --shards` and `ringfec decode --shards`.

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use ringfec::shards::Shards;
use ringfec::{InputError, Tally};

use crate::files::{Files, Input};
use crate::frames::{Format, Framing};
use crate::shard_files::{ShardInputs, ShardOutputs, names};
use crate::status::Status;
use crate::terminal::{Progress, counted, note, verdict};

/// The pieces of all shards together take about so much memory.
const PIECE_BYTES: usize = 3 << 20;

/// A command's shards, and where it writes.
pub struct ShardJob<'a> {
    pub framing: &'a Framing,
    pub paths: &'a [PathBuf],
    pub destination: Option<&'a Path>,
    pub coder: Shards,
}

impl ShardJob<'_> {
    fn check(&self) -> Result<()> {
        let length = self.framing.code.length();
        ensure!(self.framing.format == Format::Bytes, "shards are binary; give `--format bytes`");
        ensure!(
            self.paths.len() == length,
            "the code has {length} positions, but there are {}",
            counted(self.paths.len(), "shard")
        );
        Ok(())
    }

    fn outputs(&self, files: &Files) -> Result<ShardOutputs> {
        ShardOutputs::create(
            files,
            self.destination.context("--shards needs a folder to write to; give it with -o")?,
            &names(self.paths)?,
        )
    }

    /// The bytes of each shard that are worked on at a time.
    fn piece(&self) -> usize {
        let size = self.framing.alphabet.symbol_bytes();
        (PIECE_BYTES / size / self.paths.len()).next_multiple_of(64).max(64) * size
    }

    /// Hands `work` the pieces of the shards in turn. The last is never short, since a few words cannot be decoded jointly.
    fn each_piece(
        &mut self,
        inputs: &mut ShardInputs,
        mut work: impl FnMut(&mut Self, &mut [Vec<u8>], u64) -> Result<()>,
    ) -> Result<()> {
        let mut progress = Progress::new(
            "{wide_bar} {bytes} of {total_bytes} of each shard, {eta} left",
            Some(inputs.bytes),
        );
        let mut buffers = vec![Vec::new(); self.paths.len()];
        let piece = self.piece() as u64;
        let mut done = 0;
        while let left @ 1.. = inputs.bytes - done {
            let bytes = if left < 2 * piece { left } else { piece };
            inputs.read(&mut buffers, bytes as usize)?;
            work(self, &mut buffers, done)?;
            done += bytes;
            progress.bar().set_position(done);
        }
        Ok(())
    }

    /// Says in which shard and where a symbol is out of range. `at` gives the shard of a position.
    fn blame(&self, error: InputError, offset: u64, at: impl Fn(usize) -> usize) -> anyhow::Error {
        let (InputError::SymbolOutOfRange { word, position, .. }
        | InputError::WideSymbol { word, position }) = error
        else {
            return error.into();
        };
        let byte = offset + (word * self.framing.alphabet.symbol_bytes()) as u64;
        anyhow::Error::from(error)
            .context(format!("{}, at byte {byte}", self.paths[at(position)].display()))
    }

    /// Writes all shards to a folder, or else their messages to a file.
    pub fn decode(
        mut self,
        files: &mut Files,
        wants_messages: bool,
        checks: usize,
    ) -> Result<Status> {
        self.check()?;
        names(self.paths)?;
        let size = self.framing.alphabet.symbol_bytes();
        let mut inputs = ShardInputs::open(files, self.paths, |_| true, size)?;
        let missing = inputs.missing();
        let paths = self.paths;
        let list = |shards: &[usize]| {
            Vec::from_iter(shards.iter().map(|&own| paths[own].display().to_string())).join(", ")
        };
        if missing.len() > checks {
            verdict(format_args!(
                "at most {} can be rebuilt, but {} are missing: {}",
                counted(checks, "shard"),
                missing.len(),
                list(&missing)
            ));
            return Ok(Status::Uncorrectable);
        }
        let mut messages = wants_messages.then(|| files.output(self.destination)).transpose()?;
        let mut outputs = (!wants_messages).then(|| self.outputs(files)).transpose()?;
        let positions = self.framing.code.message_positions();
        let mut tally = Tally::default();
        let mut errors = vec![0; paths.len()];
        self.each_piece(&mut inputs, |job, buffers, offset| {
            let repair = job
                .coder
                .repair(buffers, &missing)
                .map_err(|error| job.blame(error, offset, |own| own))?;
            tally += repair.tally;
            errors.iter_mut().zip(repair.errors).for_each(|(sum, own)| *sum += own);
            if let Some(output) = &mut messages {
                let mut bytes = vec![0; positions.len() * buffers[0].len()];
                for (index, &position) in positions.iter().enumerate() {
                    let pairs = bytes[index * size..]
                        .chunks_mut(positions.len() * size)
                        .zip(buffers[position].chunks(size));
                    pairs.for_each(|(own, symbol)| {
                        own.iter_mut().zip(symbol).for_each(|(to, from)| *to = *from)
                    });
                }
                output.write(&bytes)?;
            }
            outputs.as_mut().map_or(Ok(()), |own| own.write(buffers))
        })?;
        messages.map_or(Ok(()), |own| own.finish())?;
        outputs.map_or(Ok(()), ShardOutputs::finish)?;

        let Tally { clean, corrected, failed, .. } = tally;
        note(format_args!(
            "{}: {clean} clean, {corrected} corrected, {failed} failed",
            counted(tally.words(), "word")
        ));
        missing.iter().for_each(|&own| note(format_args!("missing: {}", paths[own].display())));
        for (path, &count) in paths.iter().zip(&errors).filter(|own| *own.1 != 0) {
            note(format_args!("corrupt: {} ({})", path.display(), counted(count, "symbol")));
        }
        if failed != 0 {
            note(
                "note: the words that failed are as they were, and others may be miscorrected; --joint reaches further",
            );
        }
        Ok(if failed == 0 { Status::Success } else { Status::Uncorrectable })
    }

    /// Makes all shards from a file of messages, or else from the shards that hold the messages if those exist.
    pub fn encode(mut self, files: &mut Files, file: Option<&Path>, pads: bool) -> Result<()> {
        self.check()?;
        let positions = self.framing.code.message_positions();
        let size = self.framing.alphabet.symbol_bytes();
        let mut inputs = ShardInputs::open(
            files,
            self.paths,
            |own| file.is_none() && positions.contains(&own),
            size,
        )?;
        let missing =
            Vec::from_iter(inputs.missing().into_iter().filter(|own| positions.contains(own)));
        if missing.len() == positions.len() {
            let input = files.input(file)?;
            let outputs = self.outputs(files)?;
            return self.split(input, outputs, pads);
        } else if let Some(&own) = missing.first() {
            bail!(
                "{} is missing, but other shards of the message exist; give all of those, or a file of messages",
                self.paths[own].display()
            );
        }
        let mut outputs = self.outputs(files)?;
        self.each_piece(&mut inputs, |job, buffers, offset| {
            job.coder
                .encode(buffers)
                .map_err(|error| job.blame(error, offset, |own| positions[own]))?;
            outputs.write(buffers)
        })?;
        outputs.finish()
    }

    fn split(&mut self, mut input: Input, mut outputs: ShardOutputs, pads: bool) -> Result<()> {
        let positions = self.framing.code.message_positions();
        let size = self.framing.alphabet.symbol_bytes();
        let message_bytes = positions.len() * size;
        ensure!(message_bytes != 0, "the code has no message");
        let name = input.name.clone();
        input.start_progress();
        let mut buffers = vec![Vec::new(); self.paths.len()];
        let mut messages = Vec::new();
        let mut done = 0;
        loop {
            messages.clear();
            let most = self.piece() * positions.len();
            let read = (&mut input)
                .take(most as u64)
                .read_to_end(&mut messages)
                .with_context(|| format!("cannot read {name}"))?;
            if !read.is_multiple_of(message_bytes) {
                let total = done + read as u64;
                ensure!(
                    pads,
                    "{name} has {total} bytes, which are no whole messages of {message_bytes}; --pad fills the last with zeros"
                );
                note(format_args!(
                    "note: {name} has {total} bytes; keep that number, since the shards do not show it"
                ));
                messages.resize(read.next_multiple_of(message_bytes), 0);
            }
            buffers.iter_mut().for_each(|own| own.resize(messages.len() / positions.len(), 0));
            for (index, &position) in positions.iter().enumerate().filter(|_| read != 0) {
                let pairs = buffers[position]
                    .chunks_mut(size)
                    .zip(messages[index * size..].chunks(message_bytes));
                pairs.for_each(|(symbol, own)| {
                    symbol.iter_mut().zip(own).for_each(|(to, from)| *to = *from)
                });
            }
            self.coder.encode(&mut buffers).map_err(|error| {
                let byte = done + (error.word().unwrap_or(0) * message_bytes) as u64;
                anyhow::Error::from(error).context(format!("{name}: the message at byte {byte}"))
            })?;
            outputs.write(&buffers)?;
            done += read as u64;
            if read < most {
                return outputs.finish();
            }
        }
    }
}
