//! Frames in every layout, against a model that moves one bit at a time.

use std::ops::Range;

use rand::RngExt;
use rand::seq::index::sample;
use ringfec::catalogue::{Ccsds255_223, Z4Bch63_45};
use ringfec::frames::{FrameDecoder, FrameEncoder, FrameError, Layout, Received, Stream};
use ringfec::{Backend, Code, InputError, Outcome, RuntimeCode};

use crate::words::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Bits {
    Plain,
    MsbFirst,
    LsbFirst,
}

/// A layout, written out the slow way.
#[derive(Clone, Copy, Debug)]
struct Model<'a, C> {
    code: &'a C,
    bits: Bits,
    depth: usize,
    shortened: usize,
    punctured: usize,
    /// Whether some words get erasures.
    erases: bool,
}

impl<C: Code> Model<'_, C> {
    fn layout(&self) -> Layout {
        let layout = match self.bits {
            Bits::Plain => Layout::new(),
            Bits::MsbFirst => Layout::new().packed(),
            Bits::LsbFirst => Layout::new().packed_lsb_first(),
        };
        layout.interleaved(self.depth).shortened(self.shortened).punctured(self.punctured)
    }

    /// A row of `length` without some symbols at the message's end and some at the other.
    fn trimmed(&self, length: usize, message_end: usize, parity_end: usize) -> Range<usize> {
        match self.code.message_positions().next() {
            Some(0) => message_end..length - parity_end,
            _ => parity_end..length - message_end,
        }
    }

    fn sent(&self) -> Range<usize> {
        self.trimmed(self.code.length(), self.shortened, self.punctured)
    }

    /// The frames that hold these positions of rows of `length` symbols.
    fn lay_out(&self, rows: &[u8], length: usize, positions: Range<usize>) -> Vec<u8> {
        let size = symbol_bytes(self.code);
        let mut bytes = Vec::new();
        for frame in rows.chunks(self.depth * length * size) {
            let mut bits = Vec::new();
            for position in positions.clone() {
                for row in frame.chunks(length * size) {
                    if self.bits == Bits::Plain {
                        bytes.extend(&row[position * size..][..size]);
                        continue;
                    }
                    let start = bits.len();
                    for (digit, radix) in
                        digits_at(self.code, row, position).iter().zip(self.code.radices())
                    {
                        bits.extend((0..radix.ilog2()).map(|bit| (digit >> bit & 1) as u8));
                    }
                    if self.bits == Bits::MsbFirst {
                        bits[start..].reverse();
                    }
                }
            }
            let shift = |index| if self.bits == Bits::MsbFirst { 7 - index } else { index };
            let byte =
                |bits: &[u8]| (0..).zip(bits).map(|(index, bit)| bit << shift(index)).sum::<u8>();
            bytes.extend(bits.chunks(8).map(byte));
        }
        bytes
    }

    fn frames(&self, words: &[u8]) -> Vec<u8> {
        self.lay_out(words, self.code.length(), self.sent())
    }

    fn apart(&self, words: &[u8]) -> [Vec<u8>; 2] {
        let n = self.code.length();
        let k = self.code.dimension();
        [self.trimmed(n, self.shortened, n - k), self.trimmed(n, k, self.punctured)]
            .map(|positions| self.lay_out(words, n, positions))
    }

    /// Messages as they are sent, and their whole codewords.
    fn random(&self, frames: usize, random: &mut Random) -> (Vec<u8>, Vec<u8>) {
        let k = self.code.dimension();
        let size = symbol_bytes(self.code);
        let count = frames * self.depth;
        let mut messages = random_messages(self.code, count, random);
        let kept = self.trimmed(k, self.shortened, 0);
        for message in messages.chunks_mut(k * size) {
            message[..kept.start * size].fill(0);
            message[kept.end * size..].fill(0);
        }
        let mut words = vec![0; count * word_bytes(self.code)];
        self.code.encoder().encode_batch(&messages, &mut words).unwrap();
        (self.lay_out(&messages, k, kept), words)
    }

    /// Damages each word within the radius. Returns its erasures and its errors.
    fn damage(&self, words: &mut [u8], random: &mut Random) -> Vec<[Vec<usize>; 2]> {
        let sent = self.sent();
        let checks = self.code.checks() - self.punctured;
        let damage = |word: &mut [u8]| {
            let erasures = random.random_range(0..=checks)
                * random.random_range(0..2)
                * usize::from(self.erases);
            let errors = random.random_range(0..=(checks - erasures) / 2);
            let mut erased = sample(random, sent.len(), errors + erasures).into_vec();
            for &position in &erased {
                add_at(self.code, word, sent.start + position, &error_value(self.code, random));
            }
            let mut wrong = erased.split_off(erasures);
            wrong.sort();
            [erased, wrong]
        };
        words.chunks_mut(word_bytes(self.code)).map(damage).collect()
    }

    fn check(&self, frames: usize, separable: bool, random: &mut Random) {
        let label = format!("n = {}, {:?}", self.code.length(), self.layout());
        let (messages, words) = self.random(frames, random);
        let mut noisy = words.clone();
        let damage = self.damage(&mut noisy, random);
        let erasures: Vec<&[usize]> =
            damage.iter().filter(|_| self.erases).map(|[erased, _]| &erased[..]).collect();
        let expected =
            damage.iter().map(|[erased, wrong]| match (wrong.len() as u16, erased.len() as u16) {
                (0, 0) => Outcome::Clean,
                (errors, erasures) => Outcome::Corrected { errors, erasures },
            });
        let expected: Vec<Outcome> = expected.collect();
        let sent = self.frames(&words);
        let received = self.frames(&noisy);
        let apart = separable.then(|| (self.apart(&words), self.apart(&noisy)));

        for backend in Backend::available() {
            let encoder = self.code.encoder().with_backend(backend).unwrap();
            let mut encoder = FrameEncoder::new(encoder, self.layout()).unwrap();
            let mut bytes = vec![0xFF; frames * encoder.sizes().frame_bytes];
            encoder.encode(&messages, &mut bytes).unwrap();
            assert!(bytes == sent, "{label}: encoding on {backend}");

            let decoder = self.code.decoder().with_backend(backend).unwrap();
            let mut decoder = FrameDecoder::new(decoder, self.layout()).unwrap();
            let mut bytes = received.clone();
            let mut outcomes = vec![Outcome::Failed; expected.len()];
            let input = Received::new(&mut bytes).with_erasures(&erasures);
            let mut reported = 0;
            let tally = decoder.decode_reporting(input, &mut outcomes, |word, report| {
                assert!(
                    report.errors().map(|it| it.position()).eq(damage[word][1].clone()),
                    "{label}"
                );
                assert!(
                    report.erasures().all(|it| erasures[word].contains(&it.position())),
                    "{label}"
                );
                reported += 1;
            });
            assert_eq!((tally.unwrap().corrected, &outcomes), (reported, &expected), "{label}");
            assert!(bytes == sent, "{label}: decoding on {backend}");
            let mut extracted = vec![0xFF; messages.len()];
            decoder.extract_messages(&bytes, &mut extracted).unwrap();
            assert!(extracted == messages, "{label}: messages on {backend}");

            if let Some((sent, [mut data, mut parity])) = apart.clone() {
                let input =
                    Received::new(&mut data).with_parity(&mut parity).with_erasures(&erasures);
                decoder.decode(input, &mut outcomes).unwrap();
                assert!([data, parity.clone()] == sent && outcomes == expected, "{label}: apart");
                parity.fill(0xFF);
                encoder.encode_parity(&messages, &mut parity).unwrap();
                assert!(parity == sent[1], "{label}: parity on {backend}");
            }
        }
    }
}

fn whole<C>(code: &C) -> Model<'_, C> {
    Model { code, bits: Bits::Plain, depth: 1, shortened: 0, punctured: 0, erases: true }
}

fn check_layouts(code: &impl Code, orders: &[Bits], depths: &[usize]) {
    let random = &mut seeded(1);
    for (&bits, &depth) in
        orders.iter().flat_map(|bits| depths.iter().map(move |depth| (bits, depth)))
    {
        let cuts =
            (random.random_range(1..=code.dimension() / 2), random.random_range(1..code.checks()));
        for (shortened, punctured) in [(0, 0), cuts] {
            Model { code, bits, depth, shortened, punctured, erases: true }.check(3, true, random);
        }
    }
}

const ALL_ORDERS: &[Bits] = &[Bits::Plain, Bits::MsbFirst, Bits::LsbFirst];

#[test]
fn every_depth_matches_the_model() {
    check_layouts(
        &Ccsds255_223::new(),
        &[Bits::Plain],
        &[1, 2, 3, 4, 5, 6, 7, 8, 9, 16, 17, 24, 256],
    );
    check_layouts(&code("z9-bch-80-56"), &[Bits::Plain], &[1, 2, 5]);
    check_layouts(&Z4Bch63_45::new(), ALL_ORDERS, &[1, 4]);
}

#[test]
fn every_symbol_size_matches_the_model() {
    for bits in (1..=17).chain([31, 32, 33, 63, 64]) {
        let order = if bits % 2 == 0 { "ascending" } else { "descending" };
        check_layouts(
            &code(&format!("ring='Z2^{bits}';n=63;t=2;order='{order}'")),
            ALL_ORDERS,
            &[1, 3],
        );
    }
    for name in ["kp4-544-514", "z4-bch-255-223", "ring='Z2^40';n=7;t=2;alphabet='extension'"] {
        check_layouts(&code(name), ALL_ORDERS, &[1, 2]);
    }
}

#[test]
fn long_batches_span_several_groups() {
    let code = code("z4-bch-63-45");
    let random = &mut seeded(2);
    Model { bits: Bits::MsbFirst, ..whole(&code) }.check(600, true, random);
    Model { depth: 7, shortened: 4, punctured: 2, ..whole(&code) }.check(90, true, random);
}

/// Without erasures these are divided as they lie. The parity starts at every bit of a byte, and takes from
/// one `u64` to sixteen.
#[test]
fn long_binary_words_match_the_model() {
    let random = &mut seeded(5);
    let sizes = [
        (255, 4),
        (450, 1),
        (511, 7),
        (1021, 3),
        (2003, 9),
        (4200, 8),
        (5002, 15),
        (9006, 38),
        (9004, 73),
        (20_001, 5),
    ];
    for ((n, t), order) in
        sizes.into_iter().flat_map(|size| [(size, "ascending"), (size, "descending")])
    {
        let code = code(&format!("ring='Z2';n={n};t={t};order='{order}'"));
        for bits in [Bits::MsbFirst, Bits::LsbFirst] {
            let all_but_one = code.dimension() - 1;
            for (shortened, frames) in [
                (0, if t < 10 { 70 } else { 3 }),
                (random.random_range(1..all_but_one), 1),
                (all_but_one, 9),
            ] {
                Model { bits, shortened, erases: false, ..whole(&code) }
                    .check(frames, true, random);
            }
        }
    }
}

#[test]
fn a_long_packed_word_fails_if_an_error_lies_in_its_shortened_part() {
    let code = code("nand-4200-4096");
    let model = Model { bits: Bits::MsbFirst, ..whole(&code) };
    let mut message = vec![0; 4096];
    message[3] = 1;
    let mut word = vec![0; 4200];
    code.encoder().encode::<u8>(&message, &mut word).unwrap();
    let model = Model { shortened: 100, ..model };
    let received = model.frames(&word).repeat(20);
    for backend in Backend::available() {
        let mut decoder =
            FrameDecoder::new(code.decoder().with_backend(backend).unwrap(), model.layout())
                .unwrap();
        let mut frames = received.clone();
        assert_eq!(decoder.decode(&mut frames, &mut [Outcome::Clean; 20]).unwrap().failed, 20);
        assert!(frames == received);
    }
}

#[test]
fn a_code_that_is_not_free_is_framed_but_not_cut() {
    let code = code(include_str!("../vectors/general/z4-goppa-not-free/code.toml"));
    Model { bits: Bits::MsbFirst, depth: 3, ..whole(&code) }.check(5, false, &mut seeded(3));
    assert_eq!(Layout::new().punctured(1).sizes(&code), Err(FrameError::ScatteredMessage));
}

#[test]
fn shortening_changes_from_frame_to_frame() {
    let code = code("z4-bch-63-45");
    let random = &mut seeded(4);
    let base = Model { bits: Bits::MsbFirst, depth: 2, punctured: 1, ..whole(&code) };
    let shortening: Vec<usize> = (0..300).map(|_| random.random_range(0..45)).collect();
    let mut encoder = FrameEncoder::new(code.encoder(), base.layout()).unwrap();
    let mut sent = Vec::new();
    let mut received = Vec::new();
    let mut damage = Vec::new();
    for &shortened in &shortening {
        let model = Model { shortened, ..base };
        let (messages, mut words) = model.random(1, random);
        encoder.set_layout(model.layout()).unwrap();
        let mut frame = vec![0; encoder.sizes().frame_bytes];
        encoder.encode(&messages, &mut frame).unwrap();
        sent.extend(frame);
        damage.extend(model.damage(&mut words, random));
        received.extend(model.frames(&words));
    }
    let erasures: Vec<&[usize]> = damage.iter().map(|[erased, _]| &erased[..]).collect();
    let input = Received::new(&mut received).with_shortening(&shortening).with_erasures(&erasures);
    let mut decoder = FrameDecoder::new(code.decoder(), base.layout()).unwrap();
    assert_eq!(decoder.decode(input, &mut [Outcome::Clean; 600]).unwrap().failed, 0);
    assert_eq!(received, sent);
}

#[test]
fn a_shortened_layout_gives_the_answers_of_the_shortened_code_on_noise() {
    for order in ["ascending", "descending"] {
        let text =
            |n| format!("ring='Z4';extension='x^4+x+1';alpha='x^2';n={n};t=2;order='{order}'");
        let long = code(&text(15));
        let short = code(&text(11));
        let random = &mut seeded(5);
        let mut framed: Vec<u8> = (0..11 * 20_000).map(|_| random.random_range(0..4)).collect();
        let mut plain = framed.clone();
        let mut outcomes = [[Outcome::Clean; 20_000]; 2];
        let mut decoder = FrameDecoder::new(long.decoder(), Layout::new().shortened(4)).unwrap();
        let tally = decoder.decode(&mut framed, &mut outcomes[0]).unwrap();
        assert_eq!(Ok(tally), short.decoder().decode_batch(&mut plain, &mut outcomes[1]));
        assert!(tally.corrected > 0 && framed == plain && outcomes[0] == outcomes[1]);
    }
}

#[test]
fn the_cap_counts_errors_but_not_punctured_symbols() {
    let decoder = code("rs-255-223").decoder().with_max_errors(1);
    let layout = Layout::new().interleaved(2).punctured(8);
    let mut frame = [0; 2 * 247];
    let mut outcomes = [Outcome::Clean; 2];
    frame[10..13].fill(9);
    FrameDecoder::new(decoder, layout).unwrap().decode(&mut frame, &mut outcomes).unwrap();
    assert_eq!(outcomes, [Outcome::Failed, Outcome::Corrected { errors: 1, erasures: 0 }]);
    assert_eq!(frame[10..13], [9, 0, 9]);
}

#[test]
fn a_layout_that_does_not_fit_names_the_cause() {
    let code = code("z9-bch-80-56");
    let new = Layout::new();
    let refusals = [
        (new.interleaved(0), FrameError::Depth { depth: 0 }),
        (new.interleaved(usize::MAX), FrameError::Depth { depth: usize::MAX }),
        (new.packed(), FrameError::NotPackable),
        (new.shortened(56), FrameError::Shortening { symbols: 56, dimension: 56 }),
        (new.punctured(99), FrameError::Puncturing { symbols: 99, checks: code.checks() }),
    ];
    for (layout, error) in refusals {
        assert_eq!(layout.sizes(&code), Err(error));
    }
}

#[test]
fn the_words_before_a_fault_are_decoded() {
    let code = code("ring='Z4';n=15;t=2;order='descending'");
    let mut decoder = FrameDecoder::new(code.decoder(), Layout::new().shortened(5)).unwrap();
    let mut run = |bad_symbol: u8, erased: &[usize], extra: usize| {
        let mut bytes = vec![0; 3000 + extra];
        let mut outcomes = [Outcome::Failed; 300];
        bytes[2791] = 2;
        bytes[2803] = bad_symbol;
        bytes[2990] = 1;
        let mut erasures = [&[][..]; 300];
        erasures[280] = erased;
        let error =
            decoder.decode(Received::new(&mut bytes).with_erasures(&erasures), &mut outcomes);
        assert_eq!((bytes[2791], outcomes[278]), (0, Outcome::Clean));
        assert_eq!(bytes[2990], u8::from(extra == 0), "later words are left alone");
        error.unwrap_err()
    };
    let word = 280;
    assert_eq!(
        run(4, &[], 0),
        InputError::SymbolOutOfRange { word, position: 3, value: 4, max: 3 }.into()
    );
    assert_eq!(
        run(0, &[10], 0),
        InputError::ErasureOutOfRange { word, position: 10, length: 10 }.into()
    );
    assert_eq!(run(0, &[2, 2], 0), InputError::DuplicateErasure { word, position: 2 }.into());
    assert_eq!(run(0, &[], 7), FrameError::Truncated { found: 7, expected: 10 });

    let length = |slice, found, expected| Err(InputError::Length { slice, found, expected }.into());
    let outcomes = &mut [Outcome::Clean];
    assert_eq!(decoder.decode(&mut [0; 20], outcomes), length("outcomes", 1, 2));
    assert_eq!(
        decoder.decode(Received::new(&mut [0; 2]).with_parity(&mut [0; 7]), outcomes),
        length("parity", 7, 8)
    );
    assert_eq!(
        decoder.decode(Received::new(&mut [0; 10]).with_shortening(&[1]), outcomes),
        length("frames", 10, 14)
    );

    let mut encoder = FrameEncoder::new(code.encoder(), decoder.layout()).unwrap();
    let mut frames = [9; 20];
    let error = InputError::SymbolOutOfRange { word: 1, position: 1, value: 7, max: 3 };
    assert_eq!(encoder.encode(&[0, 0, 1, 7], &mut frames), Err(error.into()));
    assert_eq!(frames, [[0; 10], [9; 10]].as_flattened());
}

fn stream(code: &RuntimeCode, layout: Layout, bytes: usize) -> Stream<RuntimeCode, Vec<u8>> {
    Stream::new(FrameDecoder::new(code.decoder(), layout).unwrap(), vec![0; bytes]).unwrap()
}

#[test]
fn a_stream_holds_back_no_whole_frame_whatever_the_chunks() {
    let code = code("z4-bch-63-45");
    let random = &mut seeded(6);
    let model = Model { bits: Bits::MsbFirst, depth: 3, ..whole(&code) };
    let (messages, mut words) = model.random(200, random);
    let sent = model.frames(&words);
    words.chunks_mut(2 * 63).for_each(|pair| drop(damage(&code, pair, 3, 0, random)));
    let mut input = model.frames(&words);
    input.extend([0; 5]);
    for (chunk_size, buffer) in [(1, 48), (47, 100), (49, 48), (1000, 500), (1 << 20, 1 << 20)] {
        let mut stream = stream(&code, model.layout(), buffer);
        let mut frames = Vec::new();
        let mut extracted = Vec::new();
        let mut room = vec![0; buffer];
        let mut fed = 0;
        for mut chunk in input.chunks(chunk_size) {
            fed += chunk.len();
            while let Some(mut decoded) = stream.decode(&mut chunk).unwrap() {
                frames.extend_from_slice(decoded.frames());
                extracted.extend_from_slice(decoded.messages(&mut room).unwrap());
            }
            assert_eq!((chunk.len(), frames.len()), (0, fed / 48 * 48));
        }
        assert!(frames == sent && extracted == messages);
        assert_eq!((stream.tally().clean, stream.tally().corrected), (300, 300));
        assert_eq!(stream.finish(), Err(FrameError::Truncated { found: 5, expected: 48 }));
    }
}

#[test]
fn a_bad_symbol_stops_a_stream_after_the_frames_before_it() {
    let mut input = [0; 14 * 9];
    let mut delivered = 0;
    input[14 * 6 + 5] = 200;
    let mut stream = stream(&code("z4-bch-7-4"), Layout::new().interleaved(2), 14 * 4);
    let mut chunk = &input[..];
    let error = loop {
        match stream.decode(&mut chunk) {
            Ok(decoded) => delivered += decoded.unwrap().frames().len(),
            Err(error) => break error,
        }
    };
    assert_eq!(
        error,
        InputError::SymbolOutOfRange { word: 13, position: 2, value: 200, max: 3 }.into()
    );
    assert_eq!((delivered, stream.tally().clean, stream.finish()), (14 * 6, 12, Err(error)));
}
