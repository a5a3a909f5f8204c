//! The vector kernels at every tail length and misalignment.

use std::ops::RangeInclusive;

use ringfec::{Backend, Code, Outcome};

use crate::words::{self, add_at, damage, random_messages, seeded, word_bytes};

/// Enough for a lane for each word, and to leave a part of a tile.
const FEW: usize = 13;

/// Enough for the syndromes, too, to have a lane for each word in two full runs, and to leave a few.
const MANY: usize = 130;

/// What surrounds the words. It is no symbol of the small alphabets, and must stay as it is.
const GUARD: u8 = 0xEE;

/// Encodes and corrects words of each length, at an offset into a cache line that changes with it.
fn at_every_length(keys: &str, lengths: RangeInclusive<u64>, count: usize) {
    for length in lengths {
        let code = words::code(&format!("{keys};n={length};checks=4"));
        let random = &mut seeded(length);
        let messages = random_messages(&code, count, random);
        let size = word_bytes(&code);
        let mut portable = None;
        for backend in Backend::available() {
            let mut buffer = vec![GUARD; count * size + 192];
            let start = buffer.as_ptr().align_offset(64)
                + (length as usize * 3 + length as usize / 64) % 64;
            let range = start..start + count * size;
            let mut encoder = code.encoder().with_backend(backend).unwrap();
            encoder.encode_batch(&messages, &mut buffer[range.clone()]).unwrap();
            let sent = buffer.clone();
            let batch = &mut buffer[range];
            assert_eq!(
                portable.get_or_insert_with(|| batch.to_vec()),
                batch,
                "{length} on {backend}"
            );

            for word in batch.chunks_mut(size) {
                let one: Vec<u128> = code.radices().map(|_| 1).collect();
                add_at(&code, word, code.length() - 1, &one);
                damage(&code, word, 1, 0, random);
            }
            let mut decoder = code.decoder().with_backend(backend).unwrap();
            let (first, rest) = batch.split_at_mut(size);
            decoder.decode(first).unwrap();
            decoder.decode_batch(rest, &mut vec![Outcome::Clean; count - 1]).unwrap();
            assert!(buffer == sent, "{length} on {backend}");
            assert!(
                buffer[..start]
                    .iter()
                    .chain(&buffer[start + count * size..])
                    .all(|&byte| byte == GUARD)
            );
        }
    }
}

#[test]
fn bit_planes() {
    at_every_length("ring='Z2'", 40..=170, FEW);
    at_every_length("ring='Z4'", 40..=170, FEW);
}

#[test]
fn bytes_modulo_q() {
    at_every_length("ring='Z8'", 40..=170, FEW);
    at_every_length("ring='Z9';extension='x^5+2x+1'", 40..=170, FEW);
}

#[test]
fn field_symbols() {
    at_every_length("ring='GF(256)'", 40..=170, FEW);
    at_every_length("ring='GF(1024)'", 40..=170, FEW);
    at_every_length("ring='Z929'", 40..=170, FEW);
}

#[test]
fn field_symbols_across_words() {
    at_every_length("ring='GF(256)'", 14..=70, MANY);
    at_every_length("ring='GF(32)'", 14..=31, MANY);
}

/// A batch reads its roots from rows of 8 positions, in groups of 64, and passes over the empty ones.
#[test]
fn evenly_spaced_errors_from_every_position() {
    for name in ["z4-bch-255-223", "z9-bch-80-56", "dvb-204-188"] {
        let code = words::code(name);
        let length = code.length();
        let one = Vec::from_iter(code.radices().map(|_| 1));
        let sent = words::random_codewords(&code, length, &mut seeded(1));
        for spacing in [1, 7, 8, 63, 64] {
            let mut received = sent.clone();
            for (first, word) in received.chunks_mut(length).enumerate() {
                for position in (first..length).step_by(spacing).take(code.checks() / 2) {
                    add_at(&code, word, position, &one);
                }
            }
            for backend in Backend::available() {
                let mut decoder = code.decoder().with_backend(backend).unwrap();
                let mut batch = received.clone();
                decoder.decode_batch(&mut batch, &mut vec![Outcome::Clean; length]).unwrap();
                assert!(batch == sent, "{name}, {spacing} apart, on {backend}");
            }
        }
    }
}
