//! Files that are read in step with the received frames, and say more about each.

use anyhow::{Context, Result, ensure};

use super::batch::Batch;
use super::framing::{Framing, Part};
use super::reader::{Reader, note_headings};
use crate::files::Input;
use crate::text::{
    Fields, Lines, Notation, Records, TextError, Wait, parse_position, parse_reliability,
};

/// A file with an entry for each frame.
pub trait SideFile {
    fn name(&self) -> &str;

    /// Reads the entries of a batch, and counts in `done` those that are sound.
    fn read(&mut self, batch: &mut Batch, done: &mut usize) -> Result<()>;

    /// Whether any entry is left.
    fn has_more(&mut self) -> Result<bool>;

    /// Reads the entries of a batch, and drops its frames from the first that has none.
    fn accompany(&mut self, batch: &mut Batch) -> Result<()> {
        let wanted = batch.frames;
        let mut done = 0;
        let result = if wanted == 0 { Ok(()) } else { self.read(batch, &mut done) };
        batch.resize(done);
        result?;
        ensure!(done == wanted, "{} ends before the input's {}", self.name(), batch.place(done));
        Ok(())
    }

    /// Checks that the file ends with the input.
    fn finish(&mut self) -> Result<()> {
        ensure!(!self.has_more()?, "{} goes on after the input has ended", self.name());
        Ok(())
    }
}

/// Symbols in the format of the input: parity, or second choices.
pub struct SymbolFile {
    reader: Reader,
    pub batch: Batch,
}

impl SymbolFile {
    pub fn new(reader: Reader) -> Self {
        Self { reader, batch: Batch::default() }
    }
}

impl SideFile for SymbolFile {
    fn name(&self) -> &str {
        &self.reader.name
    }

    fn read(&mut self, batch: &mut Batch, done: &mut usize) -> Result<()> {
        let result = self.reader.read(&mut self.batch, batch.frames, batch.frames);
        let own = self.batch.extent;
        let is_alike = own.part == Part::Parity
            || own.shortened == batch.extent.shortened
            || self.batch.frames == 0;
        ensure!(
            is_alike,
            "{}: {} differs in length from the input's",
            self.reader.name,
            self.batch.place(0)
        );
        *done = self.batch.frames;
        result
    }

    fn has_more(&mut self) -> Result<bool> {
        self.reader.read(&mut self.batch, 1, 1).map(|()| self.batch.frames != 0)
    }
}

/// A line of reliabilities for each frame, with one for each symbol of the whole frame.
pub struct ReliabilityFile {
    name: String,
    records: Records<Input>,
    framing: Framing,
    pub values: Vec<f32>,
}

impl ReliabilityFile {
    pub fn new(input: Input, framing: &Framing) -> Self {
        Self {
            name: input.name.clone(),
            records: Records::new(input, Notation::Decimal),
            framing: framing.clone(),
            values: Vec::new(),
        }
    }
}

impl SideFile for ReliabilityFile {
    fn name(&self) -> &str {
        &self.name
    }

    fn read(&mut self, batch: &mut Batch, done: &mut usize) -> Result<()> {
        let length = self.framing.extent(Part::Whole, batch.extent.shortened).symbols;
        self.values.resize(batch.frames * length, 0.0);
        for values in self.values.chunks_mut(length) {
            let store =
                |position, field: &[u8]| parse_reliability(field).map(|it| values[position] = it);
            match self.records.next(length, Wait::Yes, store) {
                Ok(None) => break,
                Ok(Some(record)) if record.values == length => Ok(()),
                Ok(Some(record)) => Err(record.miscounted(length)),
                Err(error) => Err(error),
            }
            .with_context(|| self.name.clone())?;
            *done += 1;
        }
        note_headings(&self.name, self.records.take_headings());
        Ok(())
    }

    fn has_more(&mut self) -> Result<bool> {
        let next = self.records.next(0, Wait::Yes, |_, _| Ok(()));
        Ok(next.with_context(|| self.name.clone())?.is_some())
    }
}

/// A line of erased positions for each frame, which is empty if it has none.
pub struct ErasureFile {
    name: String,
    lines: Lines<Input>,
}

impl ErasureFile {
    pub fn new(input: Input) -> Self {
        Self { name: input.name.clone(), lines: Lines::new(input) }
    }

    /// Flags the symbols that the next line lists, and returns whether there was one.
    fn next(&mut self, erased: &mut [bool]) -> Result<bool, TextError> {
        let Some((line, text)) = self.lines.next(Wait::Yes)? else { return Ok(false) };
        for (index, field) in Fields::new(text).enumerate() {
            let position = parse_position(field, erased.len());
            erased[position.map_err(|fault| fault.of(index, field).at(line))?] = true;
        }
        Ok(true)
    }
}

impl SideFile for ErasureFile {
    fn name(&self) -> &str {
        &self.name
    }

    fn read(&mut self, batch: &mut Batch, done: &mut usize) -> Result<()> {
        let mut flags = vec![false; batch.extent.symbols];
        let mut erased = Vec::new();
        let mut result = Ok(true);
        while *done < batch.frames {
            flags.fill(false);
            batch.erased_in(*done).for_each(|symbol| flags[symbol] = true);
            result = self.next(&mut flags);
            let Ok(true) = result else { break };
            erased.extend((0..flags.len()).filter(|&it| flags[it]).map(|symbol| (*done, symbol)));
            *done += 1;
        }
        batch.erased = erased;
        result.map(drop).with_context(|| self.name.clone())
    }

    fn has_more(&mut self) -> Result<bool> {
        while let Some((_, text)) = self.lines.next(Wait::Yes).with_context(|| self.name.clone())? {
            if Fields::new(text).next().is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
