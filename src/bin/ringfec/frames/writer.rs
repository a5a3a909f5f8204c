//! Writing frames.

use anyhow::Result;
use ringfec::Outcome;

use super::background::BackgroundOutput;
use super::batch::Batch;
use super::framing::Framing;
use super::io_thread::IoThread;
use super::symbols::SymbolAccess;
use crate::files::Output;

/// Writes batches in the format of a framing. It may take a batch's bytes, and leave any others.
pub struct Writer {
    output: BackgroundOutput,
    framing: Framing,
    text: Vec<u8>,
}

impl Writer {
    pub fn new(output: Output, framing: &Framing, io_thread: IoThread) -> Self {
        Self {
            output: BackgroundOutput::new(output, io_thread),
            framing: framing.clone(),
            text: Vec::new(),
        }
    }

    /// Writes a batch, in text with its erasures.
    pub fn write(&mut self, batch: &mut Batch) -> Result<()> {
        if !self.framing.is_text() {
            let length = batch.bytes().len();
            return self.output.write(&mut batch.buffer, length);
        }
        (0..batch.frames).for_each(|frame| self.print(batch, frame, batch.erased_in(frame)));
        self.write_text()
    }

    /// Writes `decoded` frames, or their `messages`. In text, a frame with a word that failed is
    /// marked and written in full, with the erasures that are left.
    pub fn write_decoded(
        &mut self,
        decoded: &mut Batch,
        messages: Option<&mut Batch>,
        outcomes: &[Outcome],
    ) -> Result<()> {
        if !self.framing.is_text() {
            return self.write(messages.unwrap_or(decoded));
        }
        let depth = self.framing.depth;
        for (frame, outcomes) in outcomes.chunks(depth).enumerate() {
            if outcomes.contains(&Outcome::Failed) {
                let is_left = |symbol: &usize| outcomes[symbol % depth] == Outcome::Failed;
                self.text.extend(b"! ");
                self.print(decoded, frame, decoded.erased_in(frame).filter(is_left));
            } else {
                self.print(messages.as_deref().unwrap_or(decoded), frame, std::iter::empty());
            }
        }
        self.write_text()
    }

    /// Ends the output of some work, even if that failed. A failed write is reported before the
    /// work's own fault, which would suggest that the frames before it were written.
    pub fn finish(self, work: Result<()>) -> Result<()> {
        let output = self.output.close()?;
        work?;
        output.map_or(Ok(()), Output::finish)
    }

    fn write_text(&mut self) -> Result<()> {
        let length = self.text.len();
        self.output.write(&mut self.text, length).map(|()| self.text.clear())
    }

    fn print(&mut self, batch: &Batch, frame: usize, erased: impl Iterator<Item = usize>) {
        let alphabet = self.framing.alphabet_of(batch.extent.part);
        let text = &mut self.text;
        let access = SymbolAccess::plain(alphabet);
        let limbs = alphabet.limb_radices().len();
        let bytes = batch.frame(frame);
        let mut erased = erased.peekable();
        for symbol in 0..batch.extent.symbols {
            if symbol != 0 {
                text.push(b' ');
            }
            match erased.next_if_eq(&symbol) {
                Some(_) => text.push(b'?'),
                None => print_limbs((0..limbs).map(|limb| access.get(bytes, symbol, limb)), text),
            }
        }
        text.push(b'\n');
    }
}

/// Appends a symbol in decimal, with `:` between its limbs.
#[inline]
pub fn print_limbs(limbs: impl Iterator<Item = u64>, text: &mut Vec<u8>) {
    for (index, limb) in limbs.enumerate() {
        if index != 0 {
            text.push(b':');
        }
        match limb {
            0..10 => text.push(b'0' + limb as u8),
            _ => text.extend(itoa::Buffer::new().format(limb).bytes()),
        }
    }
}
