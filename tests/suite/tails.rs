//! The vector kernels at every tail length and misalignment.

use ringfec::{Backend, Code, Outcome};

use crate::words::{self, add_at, damage, random_messages, seeded, word_bytes};

/// Enough for a lane for each word, and to leave a part of a tile.
const WORDS: usize = 13;

/// What surrounds the words. It is no symbol of the small alphabets, and must stay as it is.
const GUARD: u8 = 0xEE;

/// Encodes and corrects words of each length, at an offset into a cache line that changes with it.
fn at_every_length(keys: &str) {
    for length in 40..=170 {
        let (code, random) =
            (words::code(&format!("{keys};n={length};checks=4")), &mut seeded(length));
        let (messages, size) = (random_messages(&code, WORDS, random), word_bytes(&code));
        let mut portable = None;
        for backend in Backend::available() {
            let mut buffer = vec![GUARD; WORDS * size + 192];
            let start = buffer.as_ptr().align_offset(64)
                + (length as usize * 3 + length as usize / 64) % 64;
            let range = start..start + WORDS * size;
            let mut encoder = code.encoder().with_backend(backend).unwrap();
            encoder.encode_batch(&messages, &mut buffer[range.clone()]).unwrap();
            let (sent, batch) = (buffer.clone(), &mut buffer[range]);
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
            let (mut decoder, (first, rest)) =
                (code.decoder().with_backend(backend).unwrap(), batch.split_at_mut(size));
            decoder.decode(first).unwrap();
            decoder.decode_batch(rest, &mut [Outcome::Clean; WORDS - 1]).unwrap();
            assert!(buffer == sent, "{length} on {backend}");
            assert!(
                buffer[..start]
                    .iter()
                    .chain(&buffer[start + WORDS * size..])
                    .all(|&byte| byte == GUARD)
            );
        }
    }
}

#[test]
fn bit_planes() {
    at_every_length("ring='Z2'");
    at_every_length("ring='Z4'");
}

#[test]
fn bytes_modulo_q() {
    at_every_length("ring='Z8'");
    at_every_length("ring='Z9';extension='x^5+2x+1'");
}

#[test]
fn field_symbols() {
    at_every_length("ring='GF(256)'");
    at_every_length("ring='GF(1024)'");
    at_every_length("ring='Z929'");
}
