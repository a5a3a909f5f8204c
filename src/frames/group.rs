//! Decoding frames a group at a time: gather the words, decode them, correct the frames.
//!
//! A shortened word is decoded as a word of the whole code. At most one codeword lies within the
//! radius, so if that one is not zero in the shortened part, none of the shortened code does.

use core::ops::Range;

use super::correct::{Strand, correct_group};
use super::received::{FrameReport, Received};
use super::rows::Rows;
use super::shape::{GROUP_WORDS, Shape, Strip, relocated};
use crate::api::{Code, Decoder, Report};
use crate::engine::code::CodeTables;
use crate::engine::memory::{Scratch, room};

use crate::engine::word::errata::Errata;
use crate::engine::word::error::InputError;
use crate::engine::word::outcome::Outcome;
use crate::simd::Cpu;

/// Is told the index and the report of each word that is corrected.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(usize, FrameReport<'_>);

/// Frames whose sizes have been checked, on their way through a decoder.
pub(super) struct Job<'a, 'b> {
    pub shape: &'a Shape,
    pub cpu: Option<Cpu>,
    pub received: Received<'b>,
    pub observer: Option<Observer<'a>>,
}

/// A frame, and the byte of the first buffer at which it starts.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub frame: usize,
    pub offset: usize,
}

/// The scratch space of [`Job::run`], for groups of this many frames.
pub(super) fn scratch_bytes(shape: &Shape, frames: usize, has_erasures: bool) -> usize {
    let positions = if has_erasures { list_positions(shape, frames) } else { 0 };
    room(shape.plain_bytes(frames, shape.length), 1)
        + room(shape.line_bytes(), 1)
        + room(positions, size_of::<usize>())
}

/// One erasure more than the checks is enough for a word to fail.
fn list_positions(shape: &Shape, frames: usize) -> usize {
    frames * shape.layout.depth * (shape.checks + 1)
}

impl Job<'_, '_> {
    #[inline]
    pub fn has_erasures(&self) -> bool {
        self.shape.layout.punctured != 0 || !self.received.erasures.is_empty()
    }

    /// Whether the frames are all alike and nobody asks for reports, so that a group is corrected at once.
    #[inline]
    fn is_simple(&self) -> bool {
        self.received.is_whole() && !self.has_erasures() && self.observer.is_none()
    }

    /// Decodes a word for each outcome, up to the first that does not fit the code.
    pub fn run<C: Code>(
        mut self,
        code: CodeTables<'_>,
        decoder: &mut Decoder<C>,
        outcomes: &mut [Outcome],
        mut scratch: Scratch<'_>,
    ) -> Result<(), InputError> {
        let shape = self.shape;
        let depth = self.shape.layout.depth;
        let frames = outcomes.len() / depth;
        let largest = frames.min(shape.group_frames);
        let plain = scratch.take(shape.plain_bytes(largest, shape.length));
        let line = scratch.take(shape.line_bytes());
        let mut next = Place::default();
        let mut found = [Outcome::Clean; GROUP_WORDS];
        for group in shape.groups(frames) {
            let first = group.start * depth;
            let mut place = next;
            next = self.gather(next, group.end, plain, line);
            if self.is_simple() {
                let rows = &mut plain[..group.len() * depth * shape.word_bytes()];
                let frames = &mut self.received.bytes[shape.sent.of_frames(&group)];
                let correct = &mut |slots, words: &_, errata: &Errata<'_>, outcomes: &mut _| {
                    correct_group(shape, code, frames, (slots, words), errata, outcomes)
                };
                decoder
                    .solve_batch(rows, &mut outcomes[first..group.end * depth], correct)
                    .map_err(|error| relocated(error, first, shape.sent.start))?;
                continue;
            }
            let stray = self.stray_erasure(first..group.end * depth);
            let words = first..stray.and_then(|error| error.word()).unwrap_or(group.end * depth);

            let mut scratch = scratch.lend();
            let lists = self.has_erasures().then(|| {
                self.erasure_lists(words.clone(), scratch.take(list_positions(shape, largest)))
            });
            let lists = lists.as_ref().map_or(&[][..], |lists| &lists[..words.len()]);
            let outcomes = &mut outcomes[words.clone()];
            let found = &mut found[..words.len()];
            let rows = &mut plain[..words.len() * shape.word_bytes()];
            let result = decoder.decode_batch_reporting(rows, lists, found, |index, report| {
                while (place.frame + 1) * depth <= first + index {
                    place = self.advanced(place, place.frame + 1);
                }
                outcomes[index] = self.correct(code, place, first + index, report);
            });
            let decoded = result.err().and_then(|error| error.word()).unwrap_or(words.len());
            for (outcome, &found) in outcomes.iter_mut().zip(&found[..decoded]) {
                if !matches!(found, Outcome::Corrected { .. }) {
                    *outcome = found;
                }
            }
            result.map_err(|error| {
                relocated(error, first, self.sent((first + decoded) / depth).start)
            })?;
            stray.map_or(Ok(()), Err)?;
        }
        Ok(())
    }

    #[inline]
    fn shortening(&self, frame: usize) -> usize {
        self.received.shortening.map_or(self.shape.layout.shortened, |each| each[frame])
    }

    #[inline(always)]
    fn sent(&self, frame: usize) -> Strip {
        self.received.shortening.map_or(self.shape.sent, |each| self.shape.sent(each[frame]))
    }

    /// What the first buffer holds of a frame.
    #[inline(always)]
    pub fn first_strip(&self, frame: usize) -> Strip {
        match self.received.parity {
            Some(_) => self.shape.data(self.shortening(frame)),
            None => self.sent(frame),
        }
    }

    /// The place of a later frame.
    #[inline(always)]
    fn advanced(&self, from: Place, frame: usize) -> Place {
        let skipped = match self.received.shortening {
            Some(_) => (from.frame..frame).map(|frame| self.first_strip(frame).bytes).sum(),
            None => (frame - from.frame) * self.first_strip(frame).bytes,
        };
        Place { frame, offset: from.offset + skipped }
    }

    /// Puts the frames from a place up to `end` into plain form, and returns the place of `end`.
    #[inline]
    fn gather(&self, mut place: Place, end: usize, plain: &mut [u8], line: &mut [u8]) -> Place {
        let shape = self.shape;
        let first = place.frame;
        while place.frame < end {
            let frames = if self.received.shortening.is_some() { 1 } else { end - place.frame };
            let start = (place.frame - first) * shape.layout.depth * shape.word_bytes();
            let rows =
                Rows { shape, frames, length: shape.length, plain: &mut plain[start..], line };
            let own = (self.first_strip(place.frame), &self.received.bytes[place.offset..]);
            if let Some(bytes) = &self.received.parity {
                let parity = (shape.parity(), &bytes[place.frame * shape.parity().bytes..]);
                let in_order =
                    if own.0.start < parity.0.start { [own, parity] } else { [parity, own] };
                rows.gather(self.cpu, &in_order);
            } else {
                rows.gather(self.cpu, &[own]);
            }
            place = self.advanced(place, place.frame + frames);
        }
        place
    }

    /// The first erasure of some words that is not among the positions sent.
    fn stray_erasure(&self, words: Range<usize>) -> Option<InputError> {
        words.clone().zip(self.received.erasures.get(words)?).find_map(|(word, erasures)| {
            let length = self.sent(word / self.shape.layout.depth).symbols;
            let &position = erasures.iter().find(|&&position| position >= length)?;
            Some(InputError::ErasureOutOfRange { word, position, length })
        })
    }

    /// The erased and the punctured positions of each of some words, counted in the whole code.
    fn erasure_lists<'s>(
        &self,
        words: Range<usize>,
        positions: &'s mut [usize],
    ) -> [&'s [usize]; GROUP_WORDS] {
        let mut lists: [&[usize]; GROUP_WORDS] = [&[]; _];
        let rooms = positions.chunks_exact_mut(self.shape.checks + 1);
        for ((word, room), list) in words.zip(rooms).zip(&mut lists) {
            let start = self.sent(word / self.shape.layout.depth).start;
            let erased = self.received.erasures.get(word).copied().unwrap_or_default();
            let missing =
                erased.iter().map(|position| start + position).chain(self.shape.punctured());
            let count =
                room.iter_mut().zip(missing).map(|(slot, position)| *slot = position).count();
            *list = &room[..count];
        }
        lists
    }

    /// Makes a word's corrections in its frame, unless one lies in the shortened part.
    #[inline]
    pub fn correct(
        &mut self,
        code: CodeTables<'_>,
        place: Place,
        word: usize,
        report: Report<'_>,
    ) -> Outcome {
        let shape = self.shape;
        let sent = self.sent(place.frame).positions();
        let is_shortened =
            |position| !sent.contains(&position) && !shape.punctured().contains(&position);
        if self.shortening(place.frame) != 0
            && report.changes().any(|(it, _)| is_shortened(it.position()))
        {
            return Outcome::Failed;
        }
        let strip = self.first_strip(place.frame);
        let row = word - place.frame * shape.layout.depth;
        Strand { shape, strip, row, bytes: &mut self.received.bytes[place.offset..] }
            .correct(code, report.0);
        if let Some(parity) = &mut self.received.parity {
            let strip = shape.parity();
            Strand { shape, strip, row, bytes: &mut parity[place.frame * strip.bytes..] }
                .correct(code, report.0);
        }
        let report = FrameReport { report, sent };
        // Only a punctured symbol can have changed without being sent.
        let outcome =
            if shape.layout.punctured == 0 { report.report.outcome() } else { report.outcome() };
        if let Some(observe) = self.observer.as_mut().filter(|_| outcome != Outcome::Clean) {
            observe(word, report);
        }
        outcome
    }
}
