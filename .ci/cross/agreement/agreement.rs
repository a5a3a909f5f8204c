//! What `.ci/cross/aarch64` runs under emulation, where the whole suite takes too long: the vectors,
//! and NEON against the portable backend on a code for each kind of kernel. `.ci/cross/small` runs it
//! too.

#[allow(dead_code, reason = "the suite uses the rest")]
#[path = "tests/suite/words.rs"]
mod all_words;
#[path = "tests/suite/vectors.rs"]
mod vectors;

/// The suite's helpers, with only the default algorithm: the others are mostly scalar, and slow.
mod words {
    pub use crate::all_words::*;

    pub fn all_decoders<C: ringfec::Code>(code: &C) -> Vec<(String, ringfec::Decoder<C>)> {
        let mut decoders = crate::all_words::all_decoders(code);
        decoders.retain(|(label, _)| label.starts_with("auto"));
        assert!(!decoders.is_empty());
        decoders
    }
}

use ringfec::frames::{FrameDecoder, FrameEncoder, Layout};
use ringfec::shards::Shards;
use ringfec::wide::WideCode;
use ringfec::{Backend, Code, Outcome, RuntimeCode};
use words::{code, damage, random_codewords, random_messages, seeded, word_bytes};

/// More than the 64 words of a group, and no multiple of the lanes.
const WORDS: usize = 70;

/// Encodes words, damages them up to two checks beyond the radius, and decodes them in a batch and
/// singly. Returns the codewords, the decoded words and their outcomes.
fn answers(code: &RuntimeCode, backend: Backend) -> (Vec<u8>, Vec<u8>, [Outcome; WORDS]) {
    let random = &mut seeded(1);
    let size = word_bytes(code);
    let checks = code.checks();
    let mut encoder = code.encoder().with_backend(backend).unwrap();
    let mut sent = vec![0; WORDS * size];
    encoder.encode_batch(&random_messages(code, WORDS, random), &mut sent).unwrap();

    let load = |index: usize| {
        let used = (checks + 2) * index / (WORDS - 5);
        let erased = usize::from(index % 4 == 3 || !code.length().is_multiple_of(3)) * index;
        let erased = erased % (used + 1);
        ((used - erased) / 2, erased)
    };
    let mut singly = sent.clone();
    let erasures: Vec<_> = (singly.chunks_mut(size).zip((0..).map(load)))
        .map(|(word, (errors, erased))| damage(code, word, errors, erased, random))
        .collect();

    let mut batch = singly.clone();
    let mut outcomes = [Outcome::Clean; WORDS];
    let mut decoder = code.decoder().with_backend(backend).unwrap();
    decoder.decode_batch_with_erasures(&mut batch, &erasures, &mut outcomes).unwrap();
    for (index, word) in singly.chunks_mut(size).enumerate() {
        let report = decoder.decode_with_erasures(word, &erasures[index]);
        assert_eq!(report.map_or(Outcome::Failed, |it| it.outcome()), outcomes[index]);
        let (errors, erased) = load(index);
        assert!(2 * errors + erased > checks || *word == sent[index * size..][..size]);
    }
    assert!(singly == batch);
    (sent, batch, outcomes)
}

fn agree(codes: &[&str]) {
    for name in codes {
        // The test harness shows this if an assertion fails.
        println!("{name}");
        let code = code(name);
        assert!(answers(&code, Backend::Auto) == answers(&code, Backend::Portable));
    }
}

#[test]
fn neon_is_the_default_on_aarch64_and_refused_elsewhere() {
    let decoder = code("z4-bch-7-4").decoder();
    let has_neon = cfg!(target_arch = "aarch64");
    assert_eq!(decoder.backend() == Backend::Neon, has_neon);
    assert_eq!(Backend::available().any(|backend| backend == Backend::Neon), has_neon);
    assert_eq!(decoder.with_backend(Backend::Neon).is_ok(), has_neon);
}

#[test]
fn powers_of_two() {
    agree(&["z4-bch-63-45", "z4-bch-255-223", "z4-bch-1023-943", "z8-bch-255-191"]);
    agree(&["ring='Z256';n=63;t=2", "ring='Z2^64';n=15;checks=6;alphabet='extension'"]);
}

#[test]
fn binary() {
    agree(&["bch-63-45", "bch-255-223", "bch-1023-943", "nand-4200-4096"]);
}

#[test]
fn reed_solomon() {
    agree(&["rs-255-223", "ccsds-255-223", "dvb-204-188", "kp4-544-514"]);
    agree(&["ring='GF(16)';n=15;checks=6", "ring='GF(65536)';n=85;checks=6"]);
}

#[test]
fn odd_characteristic() {
    agree(&["z9-bch-80-56", "ring='Z125';n=124;t=2", "ring='Z3';n=242;t=5"]);
    agree(&["ring='Z929';n=116;checks=24", "ring='GF(81)';n=80;checks=9"]);
}

#[test]
fn other_rings() {
    agree(&["z2i-bch-255-223", "ring='Z5[i]';n=24;t=3", "ring='GF(16)';n=255;t=3"]);
}

#[test]
fn wide_digits_and_large_odd_fields() {
    agree(&[
        "ring='Z512';n=63;t=3",
        "ring='Z2^32';n=31;t=3",
        "ring='Z729';n=26;t=3",
        "ring='GR(4,8)';n=80;t=3",
    ]);
    agree(&["ring='Z25';n=156;t=3", "ring='GF(65537)';n=64;t=4", "ring='Z4[u]/(u^2,2u)';n=63;t=3"]);
}

#[test]
fn frames() {
    const FRAMES: usize = 10;
    let layouts = [
        ("ccsds-255-223", Layout::new().interleaved(5)),
        ("dvb-204-188", Layout::new().interleaved(12)),
        ("z4-bch-63-45", Layout::new().packed()),
        ("nand-4200-4096", Layout::new().packed()),
        ("nand-4200-4096", Layout::new().packed_lsb_first().shortened(3)),
    ];
    for (name, layout) in layouts {
        let code = code(name);
        let portable = code.encoder().with_backend(Backend::Portable).unwrap();
        let sizes = layout.sizes(&code).unwrap();
        let message: Vec<u8> =
            (0..FRAMES * sizes.message_bytes).map(|index| (index * index) as u8).collect();
        let [sent, mut frame] = [portable, code.encoder()].map(|encoder| {
            let mut frame = vec![0; FRAMES * sizes.frame_bytes];
            FrameEncoder::new(encoder, layout).unwrap().encode(&message, &mut frame).unwrap();
            frame
        });
        frame.chunks_mut(sizes.frame_bytes).for_each(|own| own[7] ^= 0x1B);
        let mut decoder = FrameDecoder::new(code.decoder(), layout).unwrap();
        decoder.decode(&mut frame, &mut vec![Outcome::Clean; FRAMES * sizes.words]).unwrap();
        assert_eq!(frame, sent, "{name}");
    }
}

#[test]
fn shares_and_shards_are_restored_on_every_backend() {
    let shares = code("ring='Z2^64';family='grs';n=13;k=5");
    let wide = WideCode::new(shares.file()).unwrap();
    let storage = code("ring='GF(256)';family='grs';n=13;k=7");
    let random = &mut seeded(1);
    for backend in Backend::available() {
        let sent = random_codewords(&shares, 9, random);
        let mut words = sent.clone();
        for (errors, word) in words.chunks_mut(word_bytes(&shares)).enumerate() {
            damage(&shares, word, errors / 2, 0, random);
        }
        let mut decoder = wide.decoder().with_backend(backend).unwrap();
        decoder.decode(&mut words, &[], &mut [Outcome::Clean; 9]).unwrap();
        assert_eq!(words, sent, "{backend}");

        let words = random_codewords(&storage, 300, random);
        let sent = Vec::from_iter(
            (0..13).map(|at| Vec::from_iter(words.iter().copied().skip(at).step_by(13))),
        );
        let mut shards = sent.clone();
        [0, 3, 12].into_iter().for_each(|at| shards[at].fill(1));
        Shards::new(storage.decoder().with_backend(backend).unwrap())
            .repair(&mut shards, &[0, 3])
            .unwrap();
        assert_eq!(shards, sent, "{backend}");
    }
}
