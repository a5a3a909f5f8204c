//! Reading frames in bounded memory, without waiting while any are in hand.

use std::io::Read;
use std::ops::ControlFlow::{Break, Continue};
use std::thread;

use anyhow::{Context, Result, bail};

use super::batch::Batch;
use super::framing::{Extent, Framing, Part};
use super::io_thread::{IoThread, Tasks};
use super::text_form::TextForm;
use crate::files::Input;
use crate::terminal::{counted, note};
use crate::text::{Cause, TextError};

/// A batch is about this large: handing it between threads is cheap, and it stays in the cache.
const BATCH_BYTES: usize = 512 << 10;

/// The batches that go round between the reading thread and the work.
const BATCHES: usize = 3;

/// What a file is read as.
#[derive(Clone, Copy)]
pub struct Source {
    pub part: Part,
    pub may_have_erasures: bool,
}

impl Source {
    pub const fn received(part: Part) -> Self {
        Self { part, may_have_erasures: true }
    }

    pub const fn exact(part: Part) -> Self {
        Self { part, may_have_erasures: false }
    }
}

/// Reads one part of each frame.
pub struct Reader {
    pub name: String,
    shape: Shape,
    form: Form,
    frames_read: u64,
    /// The thread that writes, if it is to read as well.
    io_thread: Option<IoThread>,
}

struct Shape {
    framing: Framing,
    source: Source,
    full: Extent,
}

impl Shape {
    /// Data to be encoded is rarely a whole number of messages by chance.
    fn advice_on_size(&self) -> &'static str {
        let is_data = self.source.part == Part::Message && !self.source.may_have_erasures;
        if is_data && !self.framing.shortens_to_fit() && self.framing.pages.is_none() {
            "; for data of any size, try `--shorten auto`"
        } else {
            ""
        }
    }
}

enum Form {
    Text(Box<TextForm>),
    Binary(BinaryForm),
}

impl Reader {
    pub fn new(input: Input, framing: &Framing, source: Source) -> Result<Self> {
        framing.check_readable(source.part)?;
        let name = input.name.clone();
        let full = framing.full_extent(source.part);
        let form = if let Some(notation) = framing.format.notation() {
            Form::Text(
                TextForm::new(input, framing, notation, full, source.may_have_erasures).into(),
            )
        } else {
            Form::Binary(BinaryForm { input, partial: Vec::new(), offset: 0 })
        };
        let shape = Shape { framing: framing.clone(), source, full };
        Ok(Self { name, shape, form, frames_read: 0, io_thread: None })
    }

    /// A thread to write with. With no core to spare, three threads would only get in each other's
    /// way, so it is the one that reads, unless that has text to parse or may wait for input.
    pub fn thread_for_output(&mut self) -> Result<IoThread> {
        let is_quick = matches!(&self.form, Form::Binary(form) if form.input.size().is_some());
        let is_shared = is_quick && thread::available_parallelism().is_ok_and(|it| it.get() <= 2);
        let io_thread = IoThread::spawn()?;
        self.io_thread = is_shared.then(|| io_thread.clone());
        Ok(io_thread)
    }

    /// Hands every batch of the file to `work`, while another thread reads ahead. A fault is
    /// returned after the frames before it.
    pub fn for_each(mut self, mut work: impl FnMut(&mut Batch) -> Result<()>) -> Result<()> {
        // The batch kernels like a multiple of 64 words.
        let most = match BATCH_BYTES / self.shape.framing.full_extent(Part::Whole).bytes {
            frames @ 64.. => frames.min(8192) / 64 * 64,
            frames => (4 * frames).clamp(1, 64),
        };
        let fill = |mut batch: Batch| {
            move |reader: &mut Self| match reader.read(&mut batch, 1, most) {
                Ok(()) if batch.frames != 0 => Continue((batch, Ok(()))),
                end => Break((batch, end)),
            }
        };
        let mut reads = Tasks::new(self.io_thread.take().map_or_else(IoThread::spawn, Ok)?, self);
        (0..BATCHES).for_each(|_| reads.start(fill(Batch::default())));
        while let Some((mut batch, read)) = reads.collect(0) {
            if batch.frames == 0 {
                return read;
            }
            work(&mut batch).and(read)?;
            reads.start(fill(batch));
        }
        Ok(())
    }

    /// Reads at most `most` frames, and waits for `least` unless the file ends or their size
    /// changes. After a fault the batch holds the frames before it.
    pub(super) fn read(&mut self, batch: &mut Batch, least: usize, most: usize) -> Result<()> {
        batch.reset(self.shape.full, 0);
        batch.first = self.frames_read;
        let result = match &mut self.form {
            Form::Text(text) => {
                let result = text.read(batch, least, most);
                note_headings(&self.name, text.records.take_headings());
                result.map_err(explain_binary)
            }
            Form::Binary(binary) => binary.read(&self.shape, batch, least, most),
        };
        self.frames_read += batch.frames as u64;
        result.with_context(|| self.name.clone())
    }
}

pub fn note_headings(name: &str, lines: Vec<u64>) {
    lines
        .iter()
        .for_each(|line| note(format_args!("note: {name}: line {line} is ignored as a heading")));
}

pub fn explain_binary(error: TextError) -> anyhow::Error {
    match error {
        TextError::Line { cause: Cause::Binary, .. } => {
            anyhow::anyhow!("{error}; try `--format bytes` or `--format packed`")
        }
        _ => error.into(),
    }
}

struct BinaryForm {
    input: Input,
    /// The start of the next frame.
    partial: Vec<u8>,
    offset: u64,
}

impl BinaryForm {
    fn read(&mut self, shape: &Shape, batch: &mut Batch, least: usize, most: usize) -> Result<()> {
        let size = shape.full.bytes;
        batch.offset = self.offset;
        batch.resize(most);
        let buffer = batch.bytes_mut();
        let mut filled = self.partial.len();
        buffer[..filled].copy_from_slice(&self.partial);
        let mut read = Ok(1);
        while filled < least * size && matches!(read, Ok(1..)) {
            read = self.input.read(&mut buffer[filled..]);
            filled += read.as_ref().map_or(0, |&bytes| bytes);
        }
        let frames = filled / size;
        let left = filled % size;
        self.partial.clear();
        self.partial.extend(&buffer[filled - left..filled]);
        self.offset += (filled - left) as u64;
        batch.resize(frames);
        if read? != 0 || left == 0 {
            return Ok(());
        }
        match shape.framing.extent_of_bytes(shape.source.part, left) {
            Some(extent) if frames == 0 => {
                batch.reset(extent, 1);
                self.partial.clear();
                Ok(())
            }
            _ => bail!(
                "{}: the input is truncated: it ends after {} of {size}{}",
                batch.place(frames),
                counted(left, "byte"),
                shape.advice_on_size()
            ),
        }
    }
}
