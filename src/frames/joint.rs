//! Decoding the words of each frame together.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::decoder::FrameDecoder;
use super::error::{FrameError, decoded_words};
use super::received::Received;
use super::rows::Rows;
use super::shape::Strip;
use crate::api::{Code, Correction};
use crate::engine::word::outcome::{Outcome, Tally};
use crate::joint::{Change, Group, Observer, TabledWords};

impl<C: Code> FrameDecoder<C> {
    /// Decodes as [`decode`](Self::decode) does, and then the words of each frame in which one failed together.
    ///
    /// L words whose errors lie in the same positions, as those of a burst do, are then corrected in up to
    /// L r / (L + 1) of them, all but rarely. That needs independent error values, so it is no defence against an
    /// adversary. A frame that decodes word by word comes out the same, and a word that fails stays as it was. Unlike
    /// the other calls, this one allocates.
    ///
    /// ```
    /// use ringfec::frames::{FrameDecoder, Layout};
    /// use ringfec::{Code, Outcome, catalogue::Ccsds255_223};
    ///
    /// let mut frame = [0u8; 5 * 255];
    /// frame[300..425].iter_mut().zip(1u32..).for_each(|(byte, i)| *byte = (i * i * i % 251) as u8);
    /// let mut decoder = FrameDecoder::new(Ccsds255_223::new().decoder(), Layout::new().interleaved(5))?;
    /// let outcomes = &mut [Outcome::Clean; 5];
    /// assert_eq!(decoder.decode(&mut frame, outcomes)?.failed, 5);
    /// assert_eq!(decoder.decode_jointly(&mut frame, outcomes)?.corrected, 5);
    /// assert_eq!(frame, [0; 5 * 255]);
    /// # Ok::<(), ringfec::frames::FrameError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`decode`](Self::decode), and the code must have locators.
    pub fn decode_jointly<'a>(
        &mut self,
        frames: impl Into<Received<'a>>,
        outcomes: &mut [Outcome],
    ) -> Result<Tally, FrameError> {
        self.run_jointly(frames.into(), outcomes, None)
    }

    /// Does the same, and then calls `changed` for each symbol that changed, word by word: with the index of its word,
    /// the change, and whether it was erased.
    ///
    /// # Errors
    ///
    /// As for [`decode_jointly`](Self::decode_jointly).
    pub fn decode_jointly_reporting<'a>(
        &mut self,
        frames: impl Into<Received<'a>>,
        outcomes: &mut [Outcome],
        mut changed: impl FnMut(usize, Correction<'_>, bool),
    ) -> Result<Tally, FrameError> {
        self.run_jointly(frames.into(), outcomes, Some(&mut changed))
    }

    fn run_jointly(
        &mut self,
        received: Received<'_>,
        outcomes: &mut [Outcome],
        observer: Option<Observer<'_>>,
    ) -> Result<Tally, FrameError> {
        TabledWords::check(self.decoder().code()).map_err(FrameError::Setup)?;
        let Received { bytes, mut parity, shortening, erasures } = received;
        let before = [bytes.to_vec(), parity.as_deref().map_or_else(Vec::new, Vec::from)];
        let again = Received { bytes, parity: parity.as_deref_mut(), shortening, erasures };
        let mut changes = Vec::new();
        let result = match observer {
            None => self.decode(again, outcomes),
            Some(_) => self.decode_reporting(again, outcomes, |word, report| {
                changes.extend(report.errors().map(|own| Change::new(word, own, false)));
                changes.extend(report.erasures().map(|own| Change::new(word, own, true)));
            }),
        };
        let decoded = decoded_words(&result, outcomes.len());

        let shape = self.shape;
        let depth = shape.layout.depth;
        let mut words = TabledWords::new(self.decoder().clone());
        let mut rescued = vec![false; outcomes.len() / depth + 1];
        let mut later = Vec::new();
        let mut start = 0;
        for (frame, own) in outcomes[..decoded].chunks_exact_mut(depth).enumerate() {
            let shortened = shortening.map_or(shape.layout.shortened, |each| each[frame]);
            let first =
                if parity.is_some() { shape.data(shortened) } else { shape.sent(shortened) };
            let strips = [
                (first, start..start + first.bytes),
                (shape.parity(), shape.parity().of_frames(&(frame..frame + 1))),
            ];
            let strips = &strips[..1 + usize::from(parity.is_some())];
            start += first.bytes;
            if !own.contains(&Outcome::Failed) {
                continue;
            }
            let received = self.plain(strips, &before);
            let erasures = erasures.get(frame * depth..(frame + 1) * depth).unwrap_or_default();
            let group = Group {
                received: &received,
                sent: shape.sent(shortened).positions(),
                punctured: shape.punctured(),
                erasures,
            };
            let Some((corrected, mut own_changes)) = group.rescue(&mut words, own) else {
                continue;
            };
            let buffers = [Some(&mut *bytes), parity.as_deref_mut()].into_iter().flatten();
            for (((strip, range), buffer), before) in strips.iter().zip(buffers).zip(&before) {
                // Only the difference is written, so that the padding stays.
                let [old, new] = [&received, &corrected].map(|words| self.framed(*strip, words));
                for (index, at) in range.clone().enumerate() {
                    buffer[at] = before[at] ^ old[index] ^ new[index];
                }
            }
            rescued[frame] = true;
            own_changes.iter_mut().for_each(|change| change.word += frame * depth);
            later.extend(own_changes.into_iter().filter(|_| observer.is_some()));
        }
        if let Some(observe) = observer {
            changes.retain(|change| !rescued[change.word / depth]);
            changes.append(&mut later);
            changes.sort_by_key(|change| change.word);
            changes
                .iter()
                .for_each(|change| observe(change.word, change.correction(), change.is_erased));
        }
        result.map(|_| Tally::of(outcomes))
    }

    /// The words of a frame whose strips lie at these places of some buffers.
    fn plain(&self, strips: &[(Strip, Range<usize>)], buffers: &[Vec<u8>]) -> Vec<u8> {
        let shape = &self.shape;
        let mut words = vec![0; shape.plain_bytes(1, shape.length)];
        let strips = Vec::from_iter(
            strips.iter().zip(buffers).map(|((strip, range), own)| (*strip, &own[range.clone()])),
        );
        Rows {
            shape,
            frames: 1,
            length: shape.length,
            plain: &mut words,
            line: &mut vec![0; shape.line_bytes()],
        }
        .gather(None, &strips);
        words.truncate(shape.layout.depth * shape.word_bytes());
        words
    }

    fn framed(&self, strip: Strip, words: &[u8]) -> Vec<u8> {
        let shape = &self.shape;
        let mut bytes = vec![0; strip.bytes];
        let plain = &mut words.to_vec();
        plain.resize(shape.plain_bytes(1, shape.length), 0);
        Rows {
            shape,
            frames: 1,
            length: shape.length,
            plain,
            line: &mut vec![0; shape.line_bytes()],
        }
        .scatter(None, strip, &mut bytes);
        bytes
    }
}
