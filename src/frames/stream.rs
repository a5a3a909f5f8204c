//! Frames that arrive in chunks of any size.

use core::fmt;

use super::decoder::{FrameDecoder, check_whole};
use super::error::FrameError;
use super::group::Observer;
use super::received::{FrameReport, Received};
use super::shape::{GROUP_WORDS, relocated};
use crate::api::Code;
use crate::engine::word::error::InputError;
use crate::engine::word::outcome::{Outcome, Tally};

/// Decodes a stream of frames, each as soon as its last byte has come, and keeps counts.
///
/// The caller supplies the buffer: an array, a slice or a `Vec`. It must hold one frame, and room for
/// 256 words is fastest.
///
/// ```
/// use ringfec::frames::{FrameDecoder, FrameError, Layout, Stream};
/// use ringfec::{Code, catalogue::Dvb204_188};
///
/// let decoder = FrameDecoder::new(Dvb204_188::new().decoder(), Layout::new())?;
/// let mut stream = Stream::new(decoder, [0; 8 * 204])?;
/// let mut input = [0; 3 * 204 + 50];
/// input[300] = 0x47;
/// for mut chunk in input.chunks(100) {
///     while let Some(decoded) = stream.decode(&mut chunk)? {
///         assert!(decoded.frames().iter().all(|&byte| byte == 0));
///     }
/// }
/// assert_eq!((stream.tally().clean, stream.tally().corrected), (2, 1));
/// assert_eq!(stream.finish(), Err(FrameError::Truncated { found: 50, expected: 204 }));
/// # Ok::<(), FrameError>(())
/// ```
#[derive(Clone)]
pub struct Stream<C: Code, Buffer> {
    decoder: FrameDecoder<C>,
    buffer: Buffer,
    /// The bytes at the start of the buffer that the last call handed out.
    delivered: usize,
    filled: usize,
    outcomes: [Outcome; GROUP_WORDS],
    tally: Tally,
    /// What stopped the stream.
    fault: Option<FrameError>,
}

impl<C: Code, Buffer: AsMut<[u8]>> Stream<C, Buffer> {
    /// A stream at the start of a frame.
    ///
    /// # Errors
    ///
    /// The buffer must hold a frame.
    pub fn new(decoder: FrameDecoder<C>, mut buffer: Buffer) -> Result<Self, FrameError> {
        let found = buffer.as_mut().len();
        let expected = decoder.sizes().frame_bytes;
        if found < expected {
            return Err(InputError::Length { slice: "buffer", found, expected }.into());
        }
        let outcomes = [Outcome::Clean; _];
        let tally = Tally::default();
        Ok(Self { decoder, buffer, delivered: 0, filled: 0, outcomes, tally, fault: None })
    }

    /// Takes bytes off the front of `chunk`, and returns the frames that they complete. Call it
    /// until it returns `None`: the chunk is then empty, and no whole frame is held back.
    ///
    /// # Errors
    ///
    /// A symbol outside the alphabet stops the stream for good, once every frame before its own has
    /// been returned. The error counts words from the start of the stream.
    pub fn decode(&mut self, chunk: &mut &[u8]) -> Result<Option<Decoded<'_, C>>, FrameError> {
        self.run(chunk, None)
    }

    /// Does the same, and calls `corrected` with the report of each word that changed, and its index
    /// among the [outcomes](Decoded::outcomes) about to be returned. An index beyond them belongs to
    /// the frame that stops the stream.
    ///
    /// # Errors
    ///
    /// As for [`decode`](Self::decode).
    pub fn decode_reporting(
        &mut self,
        chunk: &mut &[u8],
        mut corrected: impl FnMut(usize, FrameReport<'_>),
    ) -> Result<Option<Decoded<'_, C>>, FrameError> {
        self.run(chunk, Some(&mut corrected))
    }

    /// The counts of the words returned so far.
    pub fn tally(&self) -> Tally {
        self.tally
    }

    /// Checks that the stream may end here, and returns its counts.
    ///
    /// # Errors
    ///
    /// The stream must not end within a frame, nor have been stopped.
    pub fn finish(&self) -> Result<Tally, FrameError> {
        self.fault.map_or(Ok(()), Err)?;
        check_whole(self.filled, self.decoder.sizes().frame_bytes).map(|()| self.tally)
    }

    fn run(
        &mut self,
        chunk: &mut &[u8],
        observer: Option<Observer<'_>>,
    ) -> Result<Option<Decoded<'_, C>>, FrameError> {
        self.fault.map_or(Ok(()), Err)?;
        let sizes = self.decoder.sizes();
        let buffer = self.buffer.as_mut();
        if self.delivered != 0 {
            buffer.copy_within(self.delivered..self.filled, 0);
            self.filled -= core::mem::take(&mut self.delivered);
        }
        let capacity = buffer.len().min(GROUP_WORDS / sizes.words * sizes.frame_bytes);
        let taken = chunk.split_off(..chunk.len().min(capacity - self.filled)).unwrap_or_default();
        buffer[self.filled..][..taken.len()].copy_from_slice(taken);
        self.filled += taken.len();

        let mut count = self.filled / sizes.frame_bytes;
        if count == 0 {
            return Ok(None);
        }
        let received = Received::new(&mut buffer[..count * sizes.frame_bytes]);
        let outcomes = &mut self.outcomes[..count * sizes.words];
        if let Err(FrameError::Input(error)) = self.decoder.run(received, outcomes, observer) {
            count = error.word().unwrap_or(0) / sizes.words;
            let earlier = usize::try_from(self.tally.words()).unwrap_or(usize::MAX);
            let fault = *self.fault.insert(relocated(error, earlier, 0).into());
            if count == 0 {
                return Err(fault);
            }
        }
        let outcomes = &outcomes[..count * sizes.words];
        outcomes.iter().for_each(|&outcome| self.tally += outcome);
        self.delivered = count * sizes.frame_bytes;
        Ok(Some(Decoded {
            decoder: &mut self.decoder,
            frames: &buffer[..self.delivered],
            outcomes,
        }))
    }
}

impl<C: Code + fmt::Debug, Buffer> fmt::Debug for Stream<C, Buffer> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("decoder", &self.decoder)
            .field("tally", &self.tally)
            .finish_non_exhaustive()
    }
}

/// Some whole frames of a [`Stream`].
#[derive(Debug)]
pub struct Decoded<'a, C: Code> {
    decoder: &'a mut FrameDecoder<C>,
    frames: &'a [u8],
    outcomes: &'a [Outcome],
}

impl<'a, C: Code> Decoded<'a, C> {
    /// The frames, back to back. A word that failed is as it came.
    pub fn frames(&self) -> &'a [u8] {
        self.frames
    }

    /// The outcome of each word.
    pub fn outcomes(&self) -> &'a [Outcome] {
        self.outcomes
    }

    /// Copies the messages of the frames to the start of `buffer`, and returns them. A buffer as
    /// long as the stream's always has room.
    ///
    /// # Errors
    ///
    /// The buffer must have room.
    pub fn messages<'b>(&mut self, buffer: &'b mut [u8]) -> Result<&'b [u8], FrameError> {
        let sizes = self.decoder.sizes();
        let bytes = buffer.len().min(self.frames.len() / sizes.frame_bytes * sizes.message_bytes);
        self.decoder.extract_messages(self.frames, &mut buffer[..bytes])?;
        Ok(&buffer[..bytes])
    }
}
