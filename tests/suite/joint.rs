//! Decoding the words of a frame together.

use rand::RngExt;
use rand::seq::index::sample;
use ringfec::frames::{FrameDecoder, FrameEncoder, Layout, Received};
use ringfec::{Code, Outcome, RuntimeCode};

use crate::words::*;

fn interleave(code: &RuntimeCode, words: &[u8]) -> Vec<u8> {
    let size = symbol_bytes(code);
    (0..code.length())
        .flat_map(|at| {
            words.chunks(word_bytes(code)).flat_map(move |word| &word[at * size..][..size])
        })
        .copied()
        .collect()
}

/// Of so many frames with random errors in `count` common positions, those that fail and those that come out wrong.
fn losses(text: &str, depth: usize, count: usize, frames: usize) -> [usize; 2] {
    let code = code(text);
    let random = &mut seeded(count as u64);
    let mut decoder = FrameDecoder::new(code.decoder(), Layout::new().interleaved(depth)).unwrap();
    let mut losses = [0; 2];
    for _ in 0..frames {
        let mut words = random_codewords(&code, depth, random);
        let sent = interleave(&code, &words);
        for position in sample(random, code.length(), count) {
            for word in words.chunks_mut(word_bytes(&code)) {
                add_at(
                    &code,
                    word,
                    position,
                    &Vec::from_iter(code.radices().map(|radix| random.random_range(0..radix))),
                );
            }
        }
        let mut frame = interleave(&code, &words);
        let mut alone = frame.clone();
        let [outcomes, single] = &mut [0, 1].map(|_| vec![Outcome::Clean; depth]);
        decoder.decode(&mut alone, single).unwrap();
        let tally = decoder.decode_jointly(&mut frame, outcomes).unwrap();
        if tally.failed != 0 || !single.contains(&Outcome::Failed) {
            assert_eq!((&frame, outcomes), (&alone, single), "{text}");
        }
        losses[usize::from(tally.failed == 0)] += usize::from(frame != sent);
    }
    losses
}

#[test]
fn common_errors_are_corrected_up_to_the_joint_radius() {
    for (text, depth, count) in [
        ("ccsds-255-223", 5, 25),
        ("ring='GF(256)';family='grs';points=[0,1,2,3,4,5,6,7,8,9,10];k=8", 6, 2),
        ("ring='Z4';family='grs';n=15;k=7", 12, 7),
        ("ring='Z2^64';family='grs';n=13;k=5", 8, 6),
        ("ring='Z3[u]/(u^2)';family='grs';n=26;k=16", 6, 7),
        ("ring='Z35';family='grs';n=24;k=14;extension='x^2+x+17'", 8, 7),
    ] {
        assert_eq!(losses(text, depth, count, 40), [0, 0], "{text}");
    }
}

/// Schmidt, Sidorenko and Bossert bound the failures at t errors by ((q^L - 1/q) / (q^L - 1))^t q^(-(L + 1) (t_max - t)) / (q - 1),
/// where t_max = L r / (L + 1).
#[test]
fn failures_are_within_the_published_bound() {
    for (depth, count) in [(3, 6), (3, 5), (2, 5)] {
        let q = 16f64;
        let words = depth as f64;
        let spare = words * 8.0 - (words + 1.0) * count as f64;
        let bound = ((q.powf(words) - 1.0 / q) / (q.powf(words) - 1.0)).powf(count as f64)
            * q.powf(-spare)
            / (q - 1.0);
        let [failures, wrong] = losses("ring='GF(16)';n=15;checks=8", depth, count, 4000);
        let most = 4000.0 * bound;
        assert!(
            failures as f64 <= most + 4.0 * most.sqrt() + 1.0,
            "{depth} words, {count} errors: {failures} above {most}"
        );
        assert!(wrong <= 8, "{wrong}");
    }
    assert_eq!(losses("rs-255-223", 2, 22, 50), [50, 0]);
}

#[test]
fn joint_decoding_takes_every_layout() {
    let code = code("family='rs';field=0x43;n=63;checks=21;first_root=1");
    let layout = Layout::new().interleaved(5).packed().shortened(9).punctured(2);
    let sizes = layout.sizes(&code).unwrap();
    let random = &mut seeded(1);
    let messages = Vec::from_iter((0..2 * sizes.message_bytes).map(|_| random.random::<u8>()));
    let mut parity = vec![0; 2 * sizes.parity_bytes];
    FrameEncoder::new(code.encoder(), layout)
        .unwrap()
        .encode_parity(&messages, &mut parity)
        .unwrap();
    let [mut received, mut received_parity] = [messages.clone(), parity.clone()];
    received[3] ^= 0x04;
    // 45 bytes are 12 positions of each word.
    received[sizes.message_bytes + 15..][..45].iter_mut().for_each(|own| *own = random.random());
    received_parity[sizes.parity_bytes] ^= 0x80;
    let mut erasures: [&[usize]; 10] = [&[]; 10];
    erasures[5] = &[33];
    let outcomes = &mut [Outcome::Clean; 10];
    let mut changes = Vec::new();
    let frames =
        Received::new(&mut received).with_parity(&mut received_parity).with_erasures(&erasures);
    let record = |word, change: ringfec::Correction<'_>, is_erased| {
        changes.push((word, change.position(), is_erased))
    };
    FrameDecoder::new(code.decoder(), layout)
        .unwrap()
        .decode_jointly_reporting(frames, outcomes, record)
        .unwrap();
    assert_eq!([received, received_parity], [messages, parity]);
    assert_eq!(changes[0], (4, 0, false));
    assert!(
        changes[1..]
            .iter()
            .all(|&own| own == (5, 33, true) || own.0 >= 5 && (4..16).contains(&own.1) && !own.2)
    );
    assert!(matches!(outcomes[5], Outcome::Corrected { errors: 10..=12, erasures: 1 }));
}
