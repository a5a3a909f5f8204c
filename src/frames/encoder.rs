//! The encoder of frames.

use core::fmt;

use super::decoder::check_whole;
use super::error::FrameError;
use super::layout::{Layout, Sizes};
use super::rows::Rows;
use super::shape::{Shape, Strip, relocated};
use crate::api::memory::Memory;
use crate::api::symbol::check_length;
use crate::api::{Code, Encoder};
use crate::engine::decoders::engine::Engine;
use crate::engine::scalar::division::Received;
use crate::engine::scalar::span::{Spacing, Span};

/// Turns messages into frames, without allocating.
///
/// The messages of a frame are shortened, interleaved and packed as its words are. So with a code in
/// descending order, a frame is its messages followed by its parity.
#[derive(Clone)]
pub struct FrameEncoder<C: Code> {
    encoder: Encoder<C>,
    shape: Shape,
    memory: C::Memory,
}

impl<C: Code> FrameEncoder<C> {
    /// An encoder for frames in this layout.
    ///
    /// # Errors
    ///
    /// The layout must fit the code.
    pub fn new(encoder: Encoder<C>, layout: Layout) -> Result<Self, FrameError> {
        let shape = Shape::new(encoder.code(), layout)?;
        let mut memory = C::Memory::new(encoder.code().tables());
        memory.reserve(shape.conversion_bytes(shape.group_frames));
        Ok(Self { encoder, shape, memory })
    }

    /// Changes the layout. A change of shortening or puncturing never allocates.
    ///
    /// # Errors
    ///
    /// The layout must fit the code, or the old one stays.
    pub fn set_layout(&mut self, layout: Layout) -> Result<(), FrameError> {
        self.shape = Shape::new(self.encoder.code(), layout)?;
        self.memory.reserve(self.shape.conversion_bytes(self.shape.group_frames));
        Ok(())
    }

    /// The layout.
    pub fn layout(&self) -> Layout {
        self.shape.layout
    }

    /// The sizes of a frame.
    pub fn sizes(&self) -> Sizes {
        self.shape.sizes()
    }

    /// Writes whole frames, back to back.
    ///
    /// # Errors
    ///
    /// Nothing is written unless the two slices are those of the same number of frames. If a symbol
    /// is above its [maximum](Code::message_maxima), only the frames before its own are written.
    pub fn encode(&mut self, messages: &[u8], frames: &mut [u8]) -> Result<(), FrameError> {
        self.run(messages, self.shape.sent, "frames", frames)
    }

    /// Writes only the parity of each frame, for [`Received::with_parity`](super::Received::with_parity).
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode). The message must lie at one end of the word.
    pub fn encode_parity(&mut self, messages: &[u8], parity: &mut [u8]) -> Result<(), FrameError> {
        self.shape.check_separable()?;
        self.run(messages, self.shape.parity(), "parity", parity)
    }

    fn run(
        &mut self,
        messages: &[u8],
        strip: Strip,
        name: &'static str,
        output: &mut [u8],
    ) -> Result<(), FrameError> {
        let Self { encoder, shape, memory } = self;
        let message = shape.message();
        let cpu = encoder.setup.cpu();
        let depth = shape.layout.depth;
        // A code that has only the zero word has empty messages.
        let count = match message.bytes {
            0 => output.len() / strip.bytes,
            bytes if bytes == messages.len() => 1,
            bytes => check_whole(messages.len(), bytes).map(|()| messages.len() / bytes)?,
        };
        check_length("messages", messages, count * message.bytes)?;
        check_length(name, output, count.saturating_mul(strip.bytes))?;

        let engine = encoder.setup.engine(encoder.code());
        if let Some((1, spacing)) = shape.spacing()
            && engine.divides_packed(1, 1)
        {
            encode_bits(&engine, shape, spacing, messages, strip, output);
            return Ok(());
        }
        let largest = count.min(shape.group_frames);
        memory.lend(shape.conversion_bytes(largest), |mut scratch, _| {
            let words = scratch.take(shape.plain_bytes(largest, shape.length));
            let plain = scratch.take(shape.plain_bytes(largest, shape.dimension));
            let line = scratch.take(shape.line_bytes());
            for group in shape.groups(count) {
                Rows { shape, frames: group.len(), length: shape.dimension, plain, line }
                    .gather(cpu, &[(message, &messages[message.of_frames(&group)])]);
                let mut encode = |frames: usize| {
                    let row_bytes = frames * depth * shape.symbol_bytes;
                    let words = &mut words[..row_bytes * shape.length];
                    encoder.encode_batch::<u8>(&plain[..row_bytes * shape.dimension], words)
                };
                let result = encode(group.len());
                let mut frames = group.len();
                if let Err(error) = result {
                    frames = error.word().unwrap_or(0) / depth;
                    encode(frames)?;
                }
                let written = &mut output[strip.of_frames(&(group.start..group.start + frames))];
                Rows { shape, frames, length: shape.length, plain: words, line }
                    .scatter(cpu, strip, written);
                result.map_err(|error| relocated(error, group.start * depth, message.start))?;
            }
            Ok(())
        })
    }
}

/// Writes one strip of each frame of a packed binary code. The parity is the remainder of the word that
/// has zeros in its place.
#[inline(always)]
fn encode_bits<C: Code>(
    engine: &Engine<'_, C>,
    shape: &Shape,
    spacing: Spacing,
    mut messages: &[u8],
    strip: Strip,
    mut output: &mut [u8],
) {
    let data = shape.data(shape.layout.shortened);
    let parity = &Span { bytes: &[], first: 0, count: 0, spacing };
    while let Some(frame) = output.split_off_mut(..strip.bytes) {
        let message = &data.span(messages, spacing);
        if strip.symbols == shape.sent.symbols {
            message.write_bits(frame, strip.start)
        } else {
            frame.fill(0)
        }
        engine.remainder(&Received { message, parity }).add_to(
            &engine.first.part(),
            frame,
            strip.start,
            spacing,
        );
        messages = &messages[data.bytes..];
    }
}

impl<C: Code + fmt::Debug> fmt::Debug for FrameEncoder<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameEncoder")
            .field("encoder", &self.encoder)
            .field("layout", &self.layout())
            .finish_non_exhaustive()
    }
}
