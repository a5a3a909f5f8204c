//! `ringfec corrupt`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Args, ValueHint};
use ringfec::InputError;

use crate::damage::{Damage, DamageArgs};
use crate::files::{Files, Output};
use crate::frames::{Batch, FrameArgs, Framing, Part, Reader, Source, Writer};
use crate::options::{MetricName, StreamArgs};

#[derive(Args)]
pub struct Corrupt {
    #[command(flatten)]
    stream: StreamArgs,
    #[command(flatten)]
    damage: DamageArgs,
    /// The size of an error: any other symbol, or in the Lee metric 1 up or down
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    metric: MetricName,
    /// Write a line of erased positions for each frame, which binary formats cannot mark
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    erasure_file: Option<PathBuf>,
    #[command(flatten)]
    frames: FrameArgs,
}

impl Corrupt {
    pub fn run(&self, files: &mut Files) -> Result<()> {
        let (framing, mut input) = self.stream.open(files, &self.frames)?;
        let mut damage = Damage::new(self.damage, self.metric, &framing);
        damage.check_frames()?;
        ensure!(
            damage.erasures == 0 || framing.marks_erasures() || self.erasure_file.is_some(),
            "only text can mark an erasure; add --erasure-file to list them apart"
        );
        let output = files.output(self.stream.destination.as_deref())?;
        let mut list =
            self.erasure_file.as_deref().map(|path| files.output(Some(path))).transpose()?;
        input.show_progress(&output);

        let mut reader = Reader::new(input, &framing, Source::received(Part::Whole))?;
        let name = reader.name.clone();
        let mut writer = Writer::new(output, &framing, reader.thread_for_output()?);
        let work = reader.for_each(|batch| {
            let checked =
                check_range(&framing, batch).map_err(|error| batch.stop_at(error, framing.depth));
            let fault = damage.apply(batch).and(checked).with_context(|| name.clone());
            writer.write(batch)?;
            list.as_mut().map_or(Ok(()), |list| write_erasures(batch, list)).and(fault)
        });
        writer.finish(work)?;
        list.map_or(Ok(()), Output::finish)
    }
}

/// Looks for a symbol outside the alphabet, which only the `bytes` format can bring this far.
fn check_range(framing: &Framing, batch: &Batch) -> Result<(), InputError> {
    let access = framing.symbol_access();
    let depth = framing.depth;
    let radices = framing.alphabet.limb_radices();
    let is_wide = !framing.alphabet.wide_max().is_empty();
    for (frame, symbol) in (0..batch.frames)
        .filter(|_| is_wide)
        .flat_map(|frame| (0..batch.extent.symbols).map(move |own| (frame, own)))
    {
        let limbs = Vec::from_iter(
            (0..radices.len()).map(|limb| access.get(batch.frame(frame), symbol, limb)),
        );
        let fault = InputError::WideSymbol {
            word: frame * depth + symbol % depth,
            position: symbol / depth,
        };
        framing.alphabet.holds(&limbs).then_some(()).ok_or(fault)?;
    }
    if framing.is_text()
        || framing.pages.is_some()
        || radices.iter().all(|&radix| radix == 1 << (access.symbol_bits() / radices.len()))
    {
        return Ok(());
    }
    for frame in 0..batch.frames {
        for symbol in 0..batch.extent.symbols {
            for (limb, radix) in radices.iter().enumerate() {
                let value = access.get(batch.frame(frame), symbol, limb);
                let max = (radix - 1) as u64;
                if value > max {
                    let word = frame * depth + symbol % depth;
                    let position = symbol / depth;
                    return Err(InputError::SymbolOutOfRange { word, position, value, max });
                }
            }
        }
    }
    Ok(())
}

fn write_erasures(batch: &Batch, output: &mut Output) -> Result<()> {
    let line =
        |frame| Vec::from_iter(batch.erased_in(frame).map(|it| it.to_string())).join(" ") + "\n";
    match batch.frames {
        0 => Ok(()),
        frames => output.write(String::from_iter((0..frames).map(line)).as_bytes()),
    }
}
