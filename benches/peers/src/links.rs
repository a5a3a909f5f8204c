//! Decoders that reach past the Hamming radius: multistage decoding beside a binary link, and the Lee
//! decoders beside Linux.

use std::f32::consts::TAU;
use std::time::Duration;

use rand::RngExt;
use rand::seq::index::sample;
use ringfec::multistage::{Modulation, MultistageDecoder};
use ringfec::soft::Strategy;
use ringfec::{Code, Metric, Outcome, RuntimeCode, lee};
use ringfec_peers::contest::{Contestant, Load, WORDS, contestant, interleave};
use ringfec_peers::words::{code, random_codewords, random_messages, seeded};

use crate::rows::Peer;

const GRADED: &str = "z8-graded-255-54-4-0";
const BINARY: &str = "ring='Z2';n=765;t=20";

/// The points of a frame, in both links.
const POINTS: usize = 255;

/// A receiver takes this many frames at a time, so that they stay in the cache.
const GROUP: usize = 64;

pub fn print(duration: Duration) {
    println!("\n### Past the Hamming radius\n");
    println!("| code | load | peer | peer ns | batch: ns | ratio |");
    println!("| --- | --- | --- | ---: | ---: | ---: |");
    let row = |name: &str, load: String, peer: String, mut pair: [Contestant; 2]| {
        let times = interleave(&mut pair, duration);
        let ratio = times[0] / times[1];
        println!("| `{name}` | {load} | {peer} | {:.0} | {:.0} | {ratio:.2} |", times[0], times[1]);
    };
    for (ebn0, strategy, suffix) in [
        (7.82, None, ""),
        (7.04, None, ""),
        (7.04, Some(Strategy::Gmd), ", GMD"),
        (7.04, Some(Strategy::Chase { positions: 4 }), ", Chase"),
    ] {
        let pair = [binary_link(7.82), graded_link(ebn0, strategy)];
        row(GRADED, format!("8-PSK at {ebn0} dB{suffix}"), "BCH(765,570) at 7.82 dB".into(), pair);
    }
    for name in ["z4-golay-24-12", "z4-goethals-32-26", "z4-kerdock-32-6", "z4-graded-63-10-2"] {
        let code = code(name);
        let load = format!("Lee weight {}", code.lee_radius());
        let pair = [Peer::Linux255.contestant(Load::Decode(4, 0)), lee_decoder(&code)];
        row(name, load, format!("{}, 4 errors", Peer::Linux255.name()), pair);
    }
}

fn lee_decoder(code: &RuntimeCode) -> Contestant {
    let random = &mut seeded(1);

    let sent = random_codewords(code, WORDS, random);
    let mut received = sent.clone();
    let mut bits = vec![0; 2 * code.length()];
    for word in received.chunks_mut(code.length()) {
        // In the Gray image every error of this weight is as likely.
        lee::gray_map(4, word, &mut bits).unwrap();
        sample(random, bits.len(), code.lee_radius()).iter().for_each(|bit| bits[bit] ^= 1);
        lee::inverse_gray_map(4, &bits, word).unwrap();
    }
    let mut decoder = code.decoder().with_metric(Metric::Lee).unwrap();
    let mut outcomes = vec![Outcome::Clean; WORDS];
    contestant(received, sent, WORDS, move |words| {
        _ = decoder.decode_batch(words, &mut outcomes).unwrap()
    })
}

fn graded_link(ebn0: f32, strategy: Option<Strategy>) -> Contestant {
    let code = code(GRADED);
    let decoder = MultistageDecoder::new(code.decoder(), Modulation::Psk).unwrap();
    let mut decoder =
        strategy.into_iter().try_fold(decoder, MultistageDecoder::with_strategy).unwrap();
    link(
        code,
        ebn0,
        |symbol| f32::from(symbol[0]),
        move |samples, words| {
            decoder.decode_batch(samples, words, &mut [Outcome::Clean; GROUP]).unwrap();
        },
    )
}

/// The points lie half a step off the axes, where each Gray bit is one comparison.
fn binary_link(ebn0: f32) -> Contestant {
    let code = code(BINARY);
    let mut decoder = code.decoder();
    let phase = |bits: &[u8]| {
        f32::from(bits.iter().fold(0, |high, bit| high << 1 | (high & 1 ^ bit))) + 0.5
    };
    link(code, ebn0, phase, move |samples, words| {
        for (&[x, y], bits) in samples.iter().zip(words.as_chunks_mut().0) {
            *bits = [y < 0.0, x < 0.0, y.abs() > x.abs()].map(u8::from);
        }
        decoder.decode_batch(words, &mut [Outcome::Clean; GROUP]).unwrap();
    })
}

/// Times a receiver from samples to messages. `phase` gives the symbols of a point their angle, in eighths
/// of a turn.
fn link(
    code: RuntimeCode,
    ebn0: f32,
    phase: impl Fn(&[u8]) -> f32,
    mut receive: impl FnMut(&[[f32; 2]], &mut [u8]) + 'static,
) -> Contestant {
    let random = &mut seeded(1);
    let sent = random_messages(&code, WORDS, random);
    let mut words = vec![0; WORDS * code.length()];
    code.encoder().encode_batch(&sent, &mut words).unwrap();
    let n0 = POINTS as f32 / (code.message_bits().unwrap() as f32 * 10f32.powf(ebn0 / 10.0));
    let samples = Vec::from_iter(words.chunks(code.length() / POINTS).map(|symbols| {
        let (sine, cosine) = (TAU * phase(symbols) / 8.0).sin_cos();
        let radius = (-n0 * (1.0 - random.random::<f32>()).ln()).sqrt();
        let noise = (TAU * random.random::<f32>()).sin_cos();
        [cosine + radius * noise.1, sine + radius * noise.0]
    }));
    let dimension = code.dimension();
    words.truncate(GROUP * code.length());
    let mut work = move |messages: &mut [u8]| {
        for (samples, messages) in
            samples.chunks(GROUP * POINTS).zip(messages.chunks_mut(GROUP * dimension))
        {
            receive(samples, &mut words);
            code.extract_message(&words, messages).unwrap();
        }
    };
    let mut expected = vec![0; sent.len()];
    work(&mut expected);
    let lost =
        expected.chunks(dimension).zip(sent.chunks(dimension)).filter(|(own, sent)| own != sent);
    assert!(lost.count() < WORDS / 50, "about one frame in 100 is lost, or fewer");
    contestant(vec![0; sent.len()], expected, WORDS, work)
}
