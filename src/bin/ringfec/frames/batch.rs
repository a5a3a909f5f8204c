//! Some frames of one size, and where they came from.

use ringfec::InputError;
use ringfec::frames::FrameError;

use super::framing::{Extent, Framing};

/// The same part of some frames, back to back.
#[derive(Clone, Default)]
pub struct Batch {
    pub extent: Extent,
    pub frames: usize,
    /// The erased symbols, as a frame and an index in it, in increasing order.
    pub erased: Vec<(usize, usize)>,
    /// The number of frames in the file before these.
    pub first: u64,
    /// The number of bytes before them, in a binary file.
    pub(super) offset: u64,
    /// The line of each frame, in a text file.
    pub(super) lines: Vec<u64>,
    /// It only grows, so that it is not cleared for each batch.
    pub(super) buffer: Vec<u8>,
}

impl Batch {
    /// Makes this a batch of frames that hold anything and have no erasures.
    pub fn reset(&mut self, extent: Extent, frames: usize) {
        self.erased.clear();
        self.lines.clear();
        self.extent = extent;
        self.resize(frames);
    }

    /// Drops frames from the end, or adds some that hold anything.
    pub fn resize(&mut self, frames: usize) {
        self.frames = frames;
        if self.erased.last().is_some_and(|&(frame, _)| frame >= frames) {
            self.erased.retain(|&(frame, _)| frame < frames);
        }
        self.buffer.resize(self.buffer.len().max(frames * self.extent.bytes), 0);
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.frames * self.extent.bytes]
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.buffer[..self.frames * self.extent.bytes]
    }

    pub fn frame(&self, frame: usize) -> &[u8] {
        &self.buffer[frame * self.extent.bytes..][..self.extent.bytes]
    }

    pub fn frame_mut(&mut self, frame: usize) -> &mut [u8] {
        &mut self.buffer[frame * self.extent.bytes..][..self.extent.bytes]
    }

    /// The erased symbols of one frame, in increasing order.
    pub fn erased_in(&self, frame: usize) -> impl Iterator<Item = usize> {
        let from = &self.erased[self.erased.partition_point(|&(other, _)| other < frame)..];
        from.iter().take_while(move |&&(other, _)| other == frame).map(|&(_, symbol)| symbol)
    }

    /// Puts 0 for each erased symbol that is outside the alphabet.
    pub fn clear_markers(&mut self, framing: &Framing) {
        for &(frame, symbol) in &self.erased {
            framing.symbol_access().clear_marker(
                &framing.alphabet,
                &mut self.buffer[frame * self.extent.bytes..],
                symbol,
            );
        }
    }

    pub fn line(&self, frame: usize) -> Option<u64> {
        self.lines.get(frame).copied()
    }

    /// Where a frame lies in its file.
    pub fn place(&self, frame: usize) -> String {
        match self.line(frame) {
            Some(line) => format!("line {line}"),
            None => {
                let byte = self.offset + (frame * self.extent.bytes) as u64;
                format!("frame {}, at byte {byte}", self.first + frame as u64)
            }
        }
    }

    /// Drops the frame that the library refused and those after it, and says where it was.
    pub fn stop_at(&mut self, stop: impl Into<Stop>, depth: usize) -> anyhow::Error {
        let Stop { word, error } = stop.into();
        self.resize(word.unwrap_or(0) / depth);
        match word {
            Some(word) if depth > 1 => {
                error.context(format!("{}, word {}", self.place(self.frames), word % depth))
            }
            Some(_) => error.context(self.place(self.frames)),
            None => error,
        }
    }
}

/// A fault, and the word of its batch that has it.
pub struct Stop {
    pub word: Option<usize>,
    pub error: anyhow::Error,
}

impl From<InputError> for Stop {
    fn from(error: InputError) -> Self {
        Self { word: error.word(), error: error.into() }
    }
}

impl From<FrameError> for Stop {
    fn from(error: FrameError) -> Self {
        match error {
            FrameError::Input(error) => error.into(),
            _ => Self { word: None, error: error.into() },
        }
    }
}
