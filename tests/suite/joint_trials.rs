//! Trials of joint decoding, and the bound on their failures.

use rand::RngExt;
use rand::seq::index::sample;
use ringfec::frames::{FrameDecoder, Layout};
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
pub fn losses(text: &str, depth: usize, count: usize, frames: usize) -> [usize; 2] {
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

/// Schmidt, Sidorenko and Bossert bound the failures of L words at t errors over GF(q) by
/// ((q^L - 1/q) / (q^L - 1))^t q^-(L r - (L + 1) t) / (q - 1).
pub fn bound(q: f64, code: RuntimeCode, depth: usize, count: usize) -> f64 {
    let columns = q.powi(depth as i32);
    let spare = (depth * code.checks() - (depth + 1) * count) as i32;
    ((columns - 1.0 / q) / (columns - 1.0)).powi(count as i32) * q.powi(-spare) / (q - 1.0)
}
