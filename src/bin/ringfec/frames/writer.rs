//! Writing frames.

use anyhow::Result;
use ringfec::Outcome;

use super::background::BackgroundOutput;
use super::batch::Batch;
use super::framing::Framing;
use super::io_thread::IoThread;
use super::text_form::print_frame;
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
        for frame in 0..batch.frames {
            print_frame(
                &self.framing,
                batch,
                frame,
                &Vec::from_iter(batch.erased_in(frame)),
                &mut self.text,
            );
        }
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
            let has_failed = |word: usize| outcomes[word] == Outcome::Failed;
            let is_left = |&symbol: &usize| match &self.framing.pages {
                Some(pages) => pages.owners(symbol).all(|(word, _)| has_failed(word)),
                None => has_failed(symbol % depth),
            };
            let left = Vec::from_iter(decoded.erased_in(frame).filter(is_left));
            let is_whole = !(0..depth).any(has_failed);
            self.text.extend(if is_whole { "" } else { "! " }.bytes());
            match messages.as_deref().filter(|_| is_whole) {
                Some(messages) => print_frame(&self.framing, messages, frame, &[], &mut self.text),
                None => print_frame(&self.framing, decoded, frame, &left, &mut self.text),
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
}
