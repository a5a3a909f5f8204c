//! What a layout costs: packed and interleaved frames beside the same words in plain form.
//!
//! Each iteration decodes or encodes 5,120 random words. Restoring and checking them is not timed.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/suite/words.rs"]
mod words;

use std::time::{Duration, Instant};

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use rand::RngExt;
use ringfec::frames::{FrameDecoder, FrameEncoder, Layout};
use ringfec::{Code, Outcome};

const WORDS: usize = 5120;

/// The bits to flip in some frames, for this many errors in each word.
fn noise(code: &impl Code, layout: Layout, errors: usize) -> Vec<u8> {
    let sizes = layout.sizes(code).unwrap();
    let random = &mut words::seeded(1);
    let mut frames = vec![0; WORDS / sizes.words * sizes.frame_bytes];
    let bits = code.radices().product::<u128>().ilog2() as usize;
    let is_packed = layout == layout.packed();
    for index in 0..WORDS {
        let mut word = vec![0; words::word_bytes(code)];
        words::damage(code, &mut word, errors, 0, random);
        let frame = &mut frames[index / sizes.words * sizes.frame_bytes..];
        for (position, symbol) in word.chunks(code.symbol_width()).enumerate() {
            let place = position * sizes.words + index % sizes.words;
            if !is_packed {
                frame[place * symbol.len()..][..symbol.len()].copy_from_slice(symbol);
                continue;
            }
            for (at, bit) in (place * bits..).zip((0..bits).rev()) {
                frame[at / 8] |= (symbol[bit / 8] >> (bit % 8) & 1) << (7 - at % 8);
            }
        }
    }
    frames
}

fn compare(criterion: &mut Criterion, name: &str, framed: (&str, Layout)) {
    let code = words::code(name);
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(WORDS as u64));
    for (label, layout) in [("plain", Layout::new()), framed] {
        let mut encoder = FrameEncoder::new(code.encoder(), layout).unwrap();
        let sizes = encoder.sizes();
        let random = &mut words::seeded(2);
        let mut messages = words::random_messages(&code, WORDS, random);
        if layout == layout.packed() {
            messages = (0..WORDS * sizes.message_bytes).map(|_| random.random()).collect();
        }
        let mut sent = vec![0; WORDS / sizes.words * sizes.frame_bytes];
        encoder.encode(&messages, &mut sent).unwrap();
        group.bench_function(format!("encode/{label}"), |bencher| {
            bencher.iter(|| encoder.encode(&messages, &mut sent).unwrap());
        });

        let mut decoder = FrameDecoder::new(code.decoder(), layout).unwrap();
        for errors in [0, code.checks() / 2] {
            let noise = noise(&code, layout, errors);
            let mut frames = sent.clone();
            let mut pass = || {
                frames.iter_mut().zip(&noise).for_each(|(byte, flips)| *byte ^= flips);
                let start = Instant::now();
                decoder.decode(&mut frames, &mut [Outcome::Clean; WORDS]).unwrap();
                let elapsed = start.elapsed();
                assert!(frames == sent, "a wrong answer");
                elapsed
            };
            group.bench_function(format!("{errors} errors/{label}"), |bencher| {
                bencher.iter_custom(|passes| (0..passes).map(|_| pass()).sum());
            });
        }
    }
}

fn frames(criterion: &mut Criterion) {
    compare(criterion, "z4-bch-255-223", ("packed", Layout::new().packed()));
    compare(criterion, "ccsds-255-223", ("depth 5", Layout::new().interleaved(5)));
    compare(criterion, "kp4-544-514", ("packed", Layout::new().packed()));
    compare(criterion, "nand-4200-4096", ("packed", Layout::new().packed()));
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(700));
    targets = frames
}
criterion_main!(benches);
