//! The words that `bench` times, and the calls that it makes on them.

use std::hint::black_box;

use std::time::{Duration, Instant};

use anyhow::Result;
use clap::ValueEnum;
use rand::RngExt;
use ringfec::frames::{FrameDecoder, FrameEncoder, Layout, Received};
use ringfec::pages::{PageDecoder, PageEncoder};
use ringfec::wide::{WideCode, WideDecoder};
use ringfec::{Code, DecodeError, Decoder, Encoder, Outcome, RuntimeCode};
use serde::Serialize;

use crate::any_code::AnyCode;
use crate::damage::Damage;
use crate::frames::{Batch, Framing, Part};

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    /// A call for each word, or for each frame
    Single,
    /// One call for many
    #[default]
    Batch,
}

/// What is timed. Plain words go to the calls that a program would use for them.
pub enum Subject {
    Decoder(Decoder<RuntimeCode>),
    Encoder(Encoder<RuntimeCode>),
    FrameDecoder(FrameDecoder<RuntimeCode>),
    FrameEncoder(FrameEncoder<RuntimeCode>),
    PageDecoder(PageDecoder<RuntimeCode>),
    PageEncoder(PageEncoder<RuntimeCode>),
    WideDecoder(WideDecoder),
    WideEncoder(WideCode),
}

impl Subject {
    pub fn decoding(decoder: Decoder<RuntimeCode>, framing: &Framing) -> Result<Self> {
        let layout = framing.layout(framing.full_extent(Part::Whole).shortened);
        Ok(if let Some(pages) = &framing.pages {
            Self::PageDecoder(PageDecoder::new(decoder, pages.layout.clone())?)
        } else if layout == Layout::new() {
            Self::Decoder(decoder)
        } else {
            Self::FrameDecoder(FrameDecoder::new(decoder, layout)?)
        })
    }

    pub fn encoding(encoder: Encoder<RuntimeCode>, framing: &Framing) -> Result<Self> {
        let layout = framing.layout(framing.full_extent(Part::Whole).shortened);
        Ok(if let Some(pages) = &framing.pages {
            Self::PageEncoder(PageEncoder::new(encoder, pages.layout.clone())?)
        } else if layout == Layout::new() {
            Self::Encoder(encoder)
        } else {
            Self::FrameEncoder(FrameEncoder::new(encoder, layout)?)
        })
    }
}

/// Random codewords in frames, each with damage of its own.
pub struct Workload<'a> {
    framing: &'a Framing,
    messages: Batch,
    sent: Vec<u8>,
    received: Batch,
    /// A list for each word, or empty if no word has any.
    erasures: Vec<Vec<usize>>,
    /// What the last pass left.
    results: Vec<u8>,
    outcomes: Vec<Outcome>,
}

impl<'a> Workload<'a> {
    pub fn new(framing: &'a Framing, damage: &mut Damage, frames: usize) -> Result<Self> {
        let Framing { code, depth, .. } = framing;
        let extent = framing.full_extent(Part::Whole);
        let mut messages = Batch::default();
        messages.reset(framing.full_extent(Part::Message), frames);
        messages.bytes_mut().fill(0);
        let access = framing.symbol_access();
        let symbols = messages.extent.symbols.min(8 * messages.extent.bytes / access.symbol_bits());
        let maxima = code
            .tabled()
            .ok()
            .filter(|own| !own.is_free())
            .map(|own| Vec::from_iter(own.message_maxima()));
        for (frame, symbol) in
            (0..frames).flat_map(|frame| (0..symbols).map(move |own| (frame, own)))
        {
            let limbs = damage.random_symbol();
            for (limb, &own) in limbs.iter().enumerate() {
                let max = maxima.as_ref().map(|all| all[symbol / depth * limbs.len() + limb]);
                access.set(
                    messages.frame_mut(frame),
                    symbol,
                    limb,
                    max.map_or(own, |max| damage.random.random_range(0..=max)),
                );
            }
        }
        let mut received = Batch::default();
        received.reset(extent, frames);
        match (code, &framing.pages) {
            (AnyCode::Wide(code), _) => code.encode(messages.bytes(), received.bytes_mut())?,
            (AnyCode::Tabled(code), Some(pages)) => {
                PageEncoder::new(code.encoder(), pages.layout.clone())?
                    .encode(messages.bytes(), received.bytes_mut())?
            }
            (AnyCode::Tabled(code), None) => {
                FrameEncoder::new(code.encoder(), framing.layout(extent.shortened))?
                    .encode(messages.bytes(), received.bytes_mut())?
            }
        }
        let sent = received.bytes().to_vec();
        damage.apply(&mut received)?;
        let mut erasures = vec![Vec::new(); if damage.erasures == 0 { 0 } else { frames * depth }];
        for &(frame, symbol) in &received.erased {
            erasures[frame * depth + symbol % depth].push(symbol / depth);
        }
        let outcomes = vec![Outcome::Clean; frames * depth];
        Ok(Self { framing, messages, results: sent.clone(), sent, received, erasures, outcomes })
    }

    pub fn frames(&self) -> usize {
        self.received.frames
    }

    pub fn words(&self) -> usize {
        self.outcomes.len()
    }

    /// Decodes a fresh copy of the frames, or encodes them anew, and times only that.
    pub fn pass(&mut self, subject: &mut Subject, mode: Mode) -> Result<Duration> {
        match subject {
            Subject::Encoder(_)
            | Subject::FrameEncoder(_)
            | Subject::PageEncoder(_)
            | Subject::WideEncoder(_) => self.results.fill(0),
            _ => self.results.copy_from_slice(self.received.bytes()),
        }
        let step = if mode == Mode::Single { 1 } else { self.frames() };
        let words = step * self.framing.depth;
        let message_bytes = step * self.messages.extent.bytes;
        let lists = Vec::from_iter(self.erasures.iter().map(Vec::as_slice));
        let calls = black_box(&mut self.results[..]).chunks_mut(step * self.received.extent.bytes);
        let start = Instant::now();
        for (index, frames) in calls.enumerate() {
            let erasures = lists.get(index * words..(index + 1) * words).unwrap_or_default();
            let outcomes = &mut self.outcomes[index * words..][..words];
            let messages = || &self.messages.bytes()[index * message_bytes..][..message_bytes];
            match (&mut *subject, mode) {
                (Subject::Decoder(decoder), Mode::Single) => {
                    let erasures = erasures.first().copied().unwrap_or_default();
                    if let Err(DecodeError::Input(error)) =
                        decoder.decode_with_erasures(frames, erasures)
                    {
                        return Err(error.into());
                    }
                }
                (Subject::Decoder(decoder), Mode::Batch) => {
                    _ = decoder.decode_batch_with_erasures(frames, erasures, outcomes)?
                }
                (Subject::Encoder(encoder), Mode::Single) => encoder.encode(messages(), frames)?,
                (Subject::Encoder(encoder), Mode::Batch) => {
                    encoder.encode_batch(messages(), frames)?
                }
                (Subject::FrameDecoder(decoder), _) => {
                    _ = decoder.decode(Received::new(frames).with_erasures(erasures), outcomes)?
                }
                (Subject::FrameEncoder(encoder), _) => encoder.encode(messages(), frames)?,
                (Subject::WideDecoder(decoder), _) => {
                    _ = decoder.decode(frames, erasures, outcomes)?
                }
                (Subject::WideEncoder(code), _) => code.encode(messages(), frames)?,
                (Subject::PageDecoder(decoder), _) => _ = decoder.decode(frames, outcomes)?,
                (Subject::PageEncoder(encoder), _) => encoder.encode(messages(), frames)?,
            }
        }
        Ok(start.elapsed())
    }

    /// The words that the last pass left as they were sent.
    pub fn recovered(&self) -> usize {
        let Framing { alphabet, depth, .. } = self.framing;
        let access = self.framing.symbol_access();
        let extent = self.received.extent;
        let in_frame = |(sent, result): (&[u8], &[u8])| {
            let is_right = |start: usize| {
                let own = access.skipping(start);
                (0..alphabet.limb_radices().len())
                    .all(|limb| own.get(sent, 0, limb) == own.get(result, 0, limb))
            };
            let is_recovered = |&word: &usize| {
                self.framing.symbol_starts(word, extent.symbols).into_iter().all(is_right)
            };
            if sent == result { *depth } else { (0..*depth).filter(is_recovered).count() }
        };
        self.sent.chunks(extent.bytes).zip(self.results.chunks(extent.bytes)).map(in_frame).sum()
    }
}
