//! The decoder of frames.

use core::fmt;

use super::error::FrameError;
use super::group::{self, Job, Observer};
use super::layout::{Layout, Sizes};
use super::received::{FrameReport, Received};
use super::rows::Rows;
use super::shape::{Shape, relocated};
use crate::api::memory::Memory;
use crate::api::symbol::check_length;
use crate::api::{Code, Decoder};
use crate::engine::scalar::span::Spacing;
use crate::engine::word::outcome::{Outcome, Tally};

/// Corrects frames in place, without allocating.
///
/// It keeps the settings of its [`Decoder`], such as the [cap](Decoder::with_max_errors) on
/// corrections, and that decoder's contract holds for each word of a frame. With a static code a call
/// takes stack for its words in plain form: for at most 256 of them, and 64 KiB or one frame.
#[derive(Clone)]
pub struct FrameDecoder<C: Code> {
    decoder: Decoder<C>,
    /// The decoder's code, whose tables are read while the decoder is at work.
    code: C,
    pub(super) shape: Shape,
    /// How a frame is packed, if a call with just one can divide it as it lies.
    lone: Option<Spacing>,
    memory: C::Memory,
}

impl<C: Code> FrameDecoder<C> {
    /// A decoder for frames in this layout.
    ///
    /// # Errors
    ///
    /// The layout must fit the code.
    pub fn new(decoder: Decoder<C>, layout: Layout) -> Result<Self, FrameError> {
        let shape = Shape::new(decoder.code(), layout)?;
        let code = decoder.code().clone();
        let memory = C::Memory::new(code.tables());
        let mut frames = Self { memory, decoder, code, shape, lone: None };
        frames.prepare();
        Ok(frames)
    }

    /// Changes the layout. A change of shortening or puncturing never allocates.
    ///
    /// # Errors
    ///
    /// The layout must fit the code, or the old one stays.
    pub fn set_layout(&mut self, layout: Layout) -> Result<(), FrameError> {
        self.shape = Shape::new(self.decoder.code(), layout)?;
        self.prepare();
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

    /// The decoder of the words.
    pub fn decoder(&self) -> &Decoder<C> {
        &self.decoder
    }

    /// Corrects frames, given as bytes or as [`Received`], and writes the outcome of each word.
    ///
    /// # Errors
    ///
    /// There must be an outcome for each word of each whole frame. After a truncated frame, a symbol
    /// outside the alphabet or a bad erasure, the words before it are decoded and have their
    /// outcomes, and the rest are left alone. After any other error nothing is decoded.
    pub fn decode<'a>(
        &mut self,
        frames: impl Into<Received<'a>>,
        outcomes: &mut [Outcome],
    ) -> Result<Tally, FrameError> {
        self.run(frames.into(), outcomes, None)
    }

    /// Does the same, and calls `corrected` with the index and the report of each word that changed,
    /// in order.
    ///
    /// # Errors
    ///
    /// As for [`decode`](Self::decode).
    pub fn decode_reporting<'a>(
        &mut self,
        frames: impl Into<Received<'a>>,
        outcomes: &mut [Outcome],
        mut corrected: impl FnMut(usize, FrameReport<'_>),
    ) -> Result<Tally, FrameError> {
        self.run(frames.into(), outcomes, Some(&mut corrected))
    }

    /// Copies the messages out of whole frames, in the form that
    /// [`FrameEncoder::encode`](super::FrameEncoder::encode) takes.
    ///
    /// # Errors
    ///
    /// There must be room for the messages of just these frames. Where a message cannot be copied
    /// as it lies, the symbols of its word must be in range.
    pub fn extract_messages(
        &mut self,
        frames: &[u8],
        messages: &mut [u8],
    ) -> Result<(), FrameError> {
        let shape = &self.shape;
        let code = self.decoder.code();
        let cpu = self.decoder.setup.cpu();
        let sent = shape.sent;
        let message = shape.message();
        let count = frames.len() / sent.bytes;
        check_whole(frames.len(), sent.bytes)?;
        check_length("messages", messages, count * message.bytes)?;
        if let Some(start) = shape.messages_in_frame() {
            for (frame, own) in frames.chunks(sent.bytes).zip(messages.chunks_mut(message.bytes)) {
                own.copy_from_slice(&frame[start..][..message.bytes]);
            }
            return Ok(());
        }
        let largest = count.min(shape.group_frames);
        self.memory.lend(shape.conversion_bytes(largest), |mut scratch, _| {
            let words = scratch.take(shape.plain_bytes(largest, shape.length));
            let plain = scratch.take(shape.plain_bytes(largest, shape.dimension));
            let line = scratch.take(shape.line_bytes());
            for group in shape.groups(count) {
                Rows { shape, frames: group.len(), length: shape.length, plain: words, line }
                    .gather(cpu, &[(sent, &frames[sent.of_frames(&group)])]);
                let row_bytes = group.len() * shape.layout.depth * shape.symbol_bytes;
                code.extract_message(
                    &words[..row_bytes * shape.length],
                    &mut plain[..row_bytes * shape.dimension],
                )
                .map_err(|error| relocated(error, group.start * shape.layout.depth, sent.start))?;
                Rows { shape, frames: group.len(), length: shape.dimension, plain, line }.scatter(
                    cpu,
                    message,
                    &mut messages[message.of_frames(&group)],
                );
            }
            Ok(())
        })
    }

    #[inline(always)]
    pub(super) fn run(
        &mut self,
        received: Received<'_>,
        outcomes: &mut [Outcome],
        observer: Option<Observer<'_>>,
    ) -> Result<Tally, FrameError> {
        // For a short word, the checks and the loops of a batch would take as long as the division.
        if let Some(spacing) = self.lone
            && let [outcome] = outcomes
            && received.bytes.len() == self.shape.sent.bytes
            && received.is_whole()
        {
            let observer = observer.map(|it| it as _);
            let mut job = Job { shape: &self.shape, cpu: None, received, observer };
            let mut tally = Tally::default();
            *outcome =
                job.divide_one(self.code.tables(), &mut self.decoder, self.shape.sent, spacing);
            tally += *outcome;
            return Ok(tally);
        }
        self.run_batch(received, outcomes, observer)
    }

    fn run_batch(
        &mut self,
        received: Received<'_>,
        outcomes: &mut [Outcome],
        observer: Option<Observer<'_>>,
    ) -> Result<Tally, FrameError> {
        let shape = &self.shape;
        let (frames, truncation) = count_frames(shape, &received)?;
        let divides = self.divides(frames).filter(|_| received.erasures.is_empty());
        let decoder = &mut self.decoder;
        check_length("outcomes", outcomes, frames * shape.layout.depth)?;
        if !received.erasures.is_empty() {
            check_length("erasures", received.erasures, outcomes.len())?;
        }
        let mut tally = Tally::default();
        if shape.is_plain() && received.parity.is_none() && received.shortening.is_none() {
            let words = &mut received.bytes[..frames * shape.word_bytes()];
            tally = match observer {
                None => decoder.decode_batch_with_erasures(words, received.erasures, outcomes)?,
                Some(observe) => decoder.decode_batch_reporting(
                    words,
                    received.erasures,
                    outcomes,
                    |word, report| {
                        observe(word, FrameReport { report, sent: 0..shape.length });
                    },
                )?,
            };
        } else {
            let engine = decoder.setup.engine(&self.code);
            let job =
                Job { shape, cpu: engine.cpu, received, observer: observer.map(|it| it as _) };
            if let Some(spacing) = divides {
                job.divide_all(&engine, decoder, spacing, outcomes);
            } else {
                let bytes =
                    group::scratch_bytes(shape, frames.min(shape.group_frames), job.has_erasures());
                self.memory
                    .lend(bytes, |scratch, _| job.run(engine.code(), decoder, outcomes, scratch))?;
            }
            outcomes.iter().for_each(|&outcome| tally += outcome);
        }
        truncation.map(|()| tally)
    }

    /// How this many frames are packed, if each is one word that the decoder divides as it lies.
    #[inline(always)]
    fn divides(&self, frames: usize) -> Option<Spacing> {
        let (bits, spacing) = self.shape.spacing()?;
        self.decoder.setup.engine(&self.code).divides_packed(frames, bits).then_some(spacing)
    }

    fn prepare(&mut self) {
        let shape = &self.shape;
        self.lone = self.divides(1);
        let frames = self.shape.group_frames;
        self.memory
            .reserve(group::scratch_bytes(shape, frames, true).max(shape.conversion_bytes(frames)));
    }
}

/// The number of whole frames, and whether anything follows them.
#[inline]
fn count_frames(
    shape: &Shape,
    received: &Received<'_>,
) -> Result<(usize, Result<(), FrameError>), FrameError> {
    if received.parity.is_some() {
        shape.check_separable()?;
    }
    let strip = if received.parity.is_some() { Shape::data } else { Shape::sent };
    let (frames, truncation) = if let Some(each) = received.shortening {
        let total = each.iter().try_fold(0usize, |total, &symbols| {
            shape
                .check_shortening(symbols)
                .map(|()| total.saturating_add(strip(shape, symbols).bytes))
        })?;
        check_length("frames", received.bytes, total)?;
        (each.len(), Ok(()))
    } else {
        let found = received.bytes.len();
        let size = strip(shape, shape.layout.shortened).bytes;
        (found / size, check_whole(found, size))
    };
    if let Some(parity) = &received.parity {
        check_length("parity", parity, frames.saturating_mul(shape.parity().bytes))?;
    }
    Ok((frames, truncation))
}

/// Checks that this many bytes are whole frames.
#[inline]
pub(crate) fn check_whole(bytes: usize, frame_bytes: usize) -> Result<(), FrameError> {
    match bytes % frame_bytes {
        0 => Ok(()),
        found => Err(FrameError::Truncated { found, expected: frame_bytes }),
    }
}

impl<C: Code + fmt::Debug> fmt::Debug for FrameDecoder<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameDecoder")
            .field("decoder", &self.decoder)
            .field("layout", &self.layout())
            .finish_non_exhaustive()
    }
}
