//! Writing frames.

use anyhow::Result;
use ringfec::Outcome;

use super::{Batch, Framing, SymbolAccess};
use crate::files::Output;

/// Writes batches in the format of a framing.
pub struct Writer {
    output: Output,
    framing: Framing,
    text: Vec<u8>,
}

impl Writer {
    pub fn new(output: Output, framing: &Framing) -> Self {
        Self { output, framing: framing.clone(), text: Vec::new() }
    }

    /// Writes a batch, in text with its erasures.
    pub fn write(&mut self, batch: &Batch) -> Result<()> {
        self.write_with(batch, |writer, frame| writer.print(batch, frame, batch.erased_in(frame)))
    }

    /// Writes what was `wanted` of some `decoded` frames. In text, a frame with a word that failed
    /// is marked and written in full, with the erasures that are left.
    pub fn write_decoded(
        &mut self,
        decoded: &Batch,
        wanted: &Batch,
        outcomes: &[Outcome],
    ) -> Result<()> {
        let depth = self.framing.depth;
        self.write_with(wanted, |writer, frame| {
            let outcomes = &outcomes[frame * depth..][..depth];
            if outcomes.contains(&Outcome::Failed) {
                let is_left = |symbol: &usize| outcomes[symbol % depth] == Outcome::Failed;
                writer.text.extend(b"! ");
                writer.print(decoded, frame, decoded.erased_in(frame).filter(is_left));
            } else {
                writer.print(wanted, frame, std::iter::empty());
            }
        })
    }

    pub fn finish(self) -> Result<()> {
        self.output.finish()
    }

    fn write_with(&mut self, batch: &Batch, mut print: impl FnMut(&mut Self, usize)) -> Result<()> {
        match (batch.frames, self.framing.is_text()) {
            // Writing nothing would empty an existing file before an error.
            (0, _) => Ok(()),
            (_, false) => self.output.write(batch.bytes()),
            (frames, true) => {
                self.text.clear();
                (0..frames).for_each(|frame| print(self, frame));
                self.output.write(&self.text)
            }
        }
    }

    fn print(&mut self, batch: &Batch, frame: usize, erased: impl Iterator<Item = usize>) {
        let (alphabet, text) = (&self.framing.alphabet, &mut self.text);
        let (access, limbs) = (SymbolAccess::plain(alphabet), alphabet.limb_radices().len());
        let (bytes, mut erased) = (batch.frame(frame), erased.peekable());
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
