//! One block of frames: draw, encode, send, decode and count.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicBool, Ordering};
use core::time::Duration;
use std::time::Instant;

use super::decoding::Decoding;
use super::discrete::{self, Random, Source};
use super::error::{DesignError, SimError};
use super::link::{Link, Reception, gray_symbol};
use super::row::Counts;
use super::settings::Channel;
use super::theory::{self, Layered, from_decibels};
use crate::engine::code::CodeTables;
use crate::joint::{Group, TabledWords, Words};
use crate::multistage::MultistageDecoder;
use crate::ring::table::read_packed;
use crate::soft::{Reliabilities, SoftDecoder, SoftError, Strategy};
use crate::{Code, Decoder, Encoder, Metric, Outcome, RuntimeCode};

/// Soft decoding can be slow, so it looks for an interruption after this many frames.
const SOFT_FRAMES: usize = 64;

const WELL_FORMED: &str = "the simulator makes only words and reliabilities that fit the code";

fn tables(code: &impl Code) -> CodeTables<'_> {
    code.tables()
}

/// A code on a channel.
pub(super) struct Subject {
    pub name: String,
    pub code: RuntimeCode,
    /// With the constellation that this code uses.
    pub channel: Channel,
    pub message_bits: f64,
    pub has_bits: bool,
    source: Source,
    link: Option<Link>,
}

impl Subject {
    pub fn new(name: String, code: RuntimeCode, channel: &Channel) -> Result<Self, SimError> {
        if code.dimension() == 0 {
            return Err(SimError::NoMessage { code: name });
        }
        let (channel, link) = match channel {
            Channel::Awgn(constellation) => {
                let link = Link::new(&name, tables(&code), constellation.as_ref())?;
                (Channel::Awgn(Some(link.constellation.clone())), Some(link))
            }
            discrete => (discrete.clone(), None),
        };
        let source = Source::new(&code);
        let message_bits = source.bits();
        let has_bits = (code.is_free() || code.graded_checks().is_some()) && source.is_binary();
        Ok(Self { name, code, channel, message_bits, has_bits, source, link })
    }

    /// The frames in a block. The counts that a seed gives depend on this.
    pub fn block_frames(&self) -> u64 {
        ((64 << 10) / tables(&self.code).plan.word_bytes())
            .clamp(1, 256)
            .next_multiple_of(self.channel.depth()) as u64
    }

    /// The frame error rate of a decoder, if that is a binomial tail.
    pub fn theory_fer(&self, decoding: Decoding, point: f64) -> Option<f64> {
        let limit = match (&self.channel, decoding) {
            (Channel::Burst { .. } | Channel::InterleavedBurst { .. }, _) => return None,
            (Channel::Erasure, _) => self.code.checks(),
            (Channel::PlusMinusOne, Decoding::Lee) => self.code.lee_radius(),
            (_, Decoding::Multistage(None)) => {
                let link = self.link.as_ref()?;
                let layers = Layered::new(&self.code, &link.constellation).ok()?;
                let checks = self
                    .code
                    .graded_checks()
                    .map_or_else(|| vec![self.code.checks(); layers.depth], Vec::from_iter);
                return Some(layers.frame_error_rate(
                    self.code.length(),
                    &checks,
                    self.esn0(link, point),
                ));
            }
            (_, Decoding::Hard) => self.code.checks() / 2,
            _ => return None,
        };
        let p = match &self.link {
            Some(link) => link.symbol_error_rate(self.esn0(link, point))?,
            None => point,
        };
        Some(theory::binomial_tail(self.code.length(), limit, p))
    }

    /// The probability of losing a message that is sent as it is, at the same p or Eb/N0.
    pub fn uncoded_fer(&self, point: f64) -> Option<f64> {
        let Some(Link { constellation, .. }) = &self.link else {
            let is_memoryless = self.channel.burst().is_none();
            return is_memoryless.then(|| theory::any_hit(self.code.dimension() as f64, point));
        };
        let bits = (constellation.points().len() as f64).log2();
        let each = theory::point_error_rate(constellation, bits * from_decibels(point));
        Some(theory::any_hit(self.message_bits / bits, each))
    }

    /// Es/N0 at an Eb/N0 in decibels. The energy of a frame's points is shared among its message bits.
    fn esn0(&self, link: &Link, point: f64) -> f64 {
        let points = self.code.length() as f64 * link.points_per_symbol();
        from_decibels(point) * self.message_bits / points
    }

    /// Adds the wrong message symbols and bits of a frame.
    fn count_message_errors(&self, sent: &[u8], decoded: &[u8], counts: &mut Counts) {
        let format = &tables(&self.code).plan.symbols;
        if self.code.graded_checks().is_some() {
            return self.count_graded_errors([sent, decoded], counts);
        }
        for position in self.code.message_positions() {
            let limbs = position * format.limbs..(position + 1) * format.limbs;
            // The Gray code is linear, so the labels differ by the label of the difference.
            let differences = limbs.map(|limb| {
                read_packed(sent, format.width, limb) ^ read_packed(decoded, format.width, limb)
            });
            let bits: u32 = differences.map(|bits| gray_symbol(format, bits).count_ones()).sum();
            counts.symbol_errors += u64::from(bits != 0);
            counts.bit_errors += u64::from(bits) * u64::from(self.has_bits);
        }
    }

    /// The same in a graded code, whose bits are the plain ones of its message.
    fn count_graded_errors(&self, words: [&[u8]; 2], counts: &mut Counts) {
        let size = tables(&self.code).plan.symbols.size();
        let [sent, decoded] = words.map(|word| {
            let mut message = vec![0u8; self.source.message_bytes()];
            self.code.extract_message(word, &mut message).expect(WELL_FORMED);
            message
        });
        for (sent, decoded) in sent.chunks(size).zip(decoded.chunks(size)) {
            let bits: u32 = sent.iter().zip(decoded).map(|(a, b)| (a ^ b).count_ones()).sum();
            counts.symbol_errors += u64::from(bits != 0);
            counts.bit_errors += u64::from(bits) * u64::from(self.has_bits);
        }
    }
}

/// The decoder of a [`Decoding`].
#[derive(Clone)]
pub(super) enum AnyDecoder {
    Hard(Decoder<RuntimeCode>),
    Soft(SoftDecoder<RuntimeCode>),
    Multistage(MultistageDecoder<RuntimeCode>),
    Joint(TabledWords<RuntimeCode>),
}

impl AnyDecoder {
    pub fn new(
        subject @ Subject { name, code, .. }: &Subject,
        decoding: Decoding,
    ) -> Result<Self, SimError> {
        let decoder = match decoding {
            Decoding::Hard => Ok(Self::Hard(code.decoder())),
            Decoding::Joint => TabledWords::check(code)
                .map(|()| Self::Joint(TabledWords::new(code.decoder())))
                .map_err(SoftError::from),
            Decoding::Lee => {
                code.decoder().with_metric(Metric::Lee).map(Self::Hard).map_err(SoftError::from)
            }
            Decoding::Soft(strategy) => SoftDecoder::new(code.decoder(), strategy).map(Self::Soft),
            Decoding::Multistage(strategy) => {
                return Self::multistage(subject, strategy)
                    .map_err(|reason| SimError::Multistage { code: name.clone(), reason });
            }
        };
        decoder.map_err(|reason| SimError::Decoder { code: name.clone(), reason })
    }

    fn multistage(
        Subject { code, link, .. }: &Subject,
        strategy: Option<Strategy>,
    ) -> Result<Self, DesignError> {
        let link = link.as_ref().expect("the settings have been checked");
        let modulation = Layered::new(code, &link.constellation)?.modulation;
        let decoder = MultistageDecoder::new(code.decoder(), modulation)?;
        Ok(Self::Multistage(
            strategy.into_iter().try_fold(decoder, MultistageDecoder::with_strategy)?,
        ))
    }
}

/// What one thread holds.
pub(super) struct Worker<'a> {
    subject: &'a Subject,
    encoder: Encoder<RuntimeCode>,
    decoder: AnyDecoder,
    messages: Vec<u8>,
    sent: Vec<u8>,
    words: Vec<u8>,
    erasures: Vec<Vec<usize>>,
    reception: Reception,
    outcomes: Vec<Outcome>,
}

impl<'a> Worker<'a> {
    pub fn new(subject: &'a Subject, decoder: AnyDecoder) -> Self {
        Self {
            subject,
            encoder: subject.code.encoder(),
            decoder,
            messages: Vec::new(),
            sent: Vec::new(),
            words: Vec::new(),
            erasures: Vec::new(),
            reception: Reception::default(),
            outcomes: Vec::new(),
        }
    }

    /// The counts of a block and the time in the decoder, unless it is interrupted.
    pub fn run(
        &mut self,
        point: f64,
        frames: usize,
        mut random: Random,
        stop: &AtomicBool,
    ) -> Option<(Counts, Duration)> {
        if stop.load(Ordering::Relaxed) {
            return None;
        }
        self.send(point, frames, &mut random);
        let start = Instant::now();
        self.decode(stop)?;
        let time = start.elapsed();
        Some((self.count(), time))
    }

    fn send(&mut self, point: f64, frames: usize, random: &mut Random) {
        let subject = self.subject;
        let code = tables(&self.subject.code);
        self.messages.resize(frames * subject.source.message_bytes(), 0);
        self.sent.resize(frames * code.plan.word_bytes(), 0);
        self.outcomes.resize(frames, Outcome::Clean);
        subject.source.fill(&mut self.messages, random);
        self.encoder.encode_batch(&self.messages, &mut self.sent).expect(WELL_FORMED);
        self.words.clone_from(&self.sent);

        if let Some(link) = &subject.link {
            link.send(&self.sent, subject.esn0(link, point), &mut self.reception, random);
            if !matches!(self.decoder, AnyDecoder::Multistage(_)) {
                link.decide(&mut self.words, &mut self.reception);
            }
            if matches!(self.decoder, AnyDecoder::Soft(_)) {
                link.assess(frames * code.plan.length, &mut self.reception);
            }
            return;
        }
        if subject.channel == Channel::Erasure {
            self.erasures.resize(frames, Vec::new());
            self.erasures.iter_mut().for_each(Vec::clear);
        }
        discrete::damage(
            code,
            &subject.channel,
            point,
            &mut self.words,
            &mut self.erasures,
            random,
        );
    }

    fn decode(&mut self, stop: &AtomicBool) -> Option<()> {
        let (decoder, link) = match (&mut self.decoder, &self.subject.link) {
            (AnyDecoder::Hard(decoder), _) => {
                decoder
                    .decode_batch_with_erasures(&mut self.words, &self.erasures, &mut self.outcomes)
                    .expect(WELL_FORMED);
                return Some(());
            }
            (AnyDecoder::Joint(decoder), _) => {
                let depth = self.subject.channel.depth();
                let sizes = decoder.sizes();
                let received = self.words.clone();
                decoder.decode(&mut self.words, &[], &mut self.outcomes, None).expect(WELL_FORMED);
                let bytes = depth * sizes.word_bytes();
                for ((received, words), outcomes) in received
                    .chunks(bytes)
                    .zip(self.words.chunks_mut(bytes))
                    .zip(self.outcomes.chunks_mut(depth))
                {
                    let group =
                        Group { received, sent: 0..sizes.length, punctured: 0..0, erasures: &[] };
                    group
                        .rescue(decoder, outcomes)
                        .inspect(|(corrected, _)| words.copy_from_slice(corrected));
                }
                return Some(());
            }
            (AnyDecoder::Multistage(decoder), _) => {
                let bytes = SOFT_FRAMES * tables(&self.subject.code).plan.word_bytes();
                let decided =
                    self.words.chunks_mut(bytes).zip(self.outcomes.chunks_mut(SOFT_FRAMES));
                let samples = self.reception.samples.chunks(decoder.samples(SOFT_FRAMES));
                return decided.zip(samples).try_for_each(|((words, outcomes), samples)| {
                    decoder.decode_batch(samples, words, outcomes).expect(WELL_FORMED);
                    (!stop.load(Ordering::Relaxed)).then_some(())
                });
            }
            (AnyDecoder::Soft(decoder), Some(link)) => (decoder, link),
            (AnyDecoder::Soft(_), None) => unreachable!("the settings have been checked"),
        };
        let plan = tables(&self.subject.code).plan;
        let reception = &self.reception;
        let symbols = SOFT_FRAMES * plan.length;
        let bytes = SOFT_FRAMES * plan.word_bytes();
        let decided = self.words.chunks_mut(bytes).zip(self.outcomes.chunks_mut(SOFT_FRAMES));
        let doubts =
            reception.reliabilities.chunks(symbols).zip(reception.alternatives.chunks(bytes));
        for (chunk, ((words, outcomes), (values, alternatives))) in decided.zip(doubts).enumerate()
        {
            if stop.load(Ordering::Relaxed) {
                return None;
            }
            let costs =
                |index, symbol: &[u8]| link.cost(reception, chunk * symbols + index, symbol);
            let soft = Reliabilities::new(values).with_alternatives(alternatives);
            // The only change that a bit can undergo costs its reliability.
            let soft = if plan.symbols.max == 1 { soft } else { soft.with_costs(&costs) };
            decoder.decode_batch(words, soft, outcomes).expect(WELL_FORMED);
        }
        Some(())
    }

    fn count(&self) -> Counts {
        let bytes = tables(&self.subject.code).plan.word_bytes();
        let mut counts = Counts { frames: self.outcomes.len() as u64, ..Counts::default() };
        let pairs = self.sent.chunks_exact(bytes).zip(self.words.chunks_exact(bytes));
        for ((sent, decoded), &outcome) in pairs.zip(&self.outcomes) {
            if outcome == Outcome::Failed {
                counts.failures += 1;
            } else if sent != decoded {
                counts.miscorrections += 1;
            } else {
                continue;
            }
            self.subject.count_message_errors(sent, decoded, &mut counts);
        }
        counts
    }
}
