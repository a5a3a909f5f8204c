//! The program's word parser gives the same symbols or the same error, however its input is cut up.
#![no_main]

#[allow(dead_code, unused_imports, reason = "the program uses the rest")]
#[path = "../../src/bin/ringfec/text/mod.rs"]
mod text;

use std::io::Read;

use text::{Alphabet, Notation, Records, Wait, parse_digit};

const ALPHABETS: [&[u128]; 5] = [&[4], &[9, 9], &[2; 10], &[1 << 64], &[1 << 64; 3]];

libfuzzer_sys::fuzz_target!(|input: ([u8; 4], &[u8])| {
    let ([alphabet, notation, length, cut], bytes) = input;
    let notation =
        [Notation::Decimal, Notation::Digits, Notation::Hexadecimal][usize::from(notation) % 3];
    let alphabet = Alphabet::new(ALPHABETS[usize::from(alphabet) % ALPHABETS.len()].to_vec());
    let length = usize::from(length % 8) + 1;
    let (first, second) = bytes.split_at(bytes.len().min(cut.into()));
    assert_eq!(
        parse(&alphabet, notation, length, bytes),
        parse(&alphabet, notation, length, first.chain(second))
    );
});

fn parse(
    alphabet: &Alphabet,
    notation: Notation,
    length: usize,
    source: impl Read,
) -> Vec<Result<Vec<u8>, String>> {
    let mut records = Records::new(source, notation);
    let size = alphabet.symbol_bytes();
    let mut words = Vec::new();
    loop {
        let mut word = vec![0; length * size];
        let store = |at: usize, field: &[u8]| match notation {
            Notation::Decimal => alphabet.parse(field, &mut word[at * size..][..size]),
            _ => parse_digit(field, alphabet.limb_radices()[0].min(16) as u32)
                .map(|digit| word[at * size] = digit),
        };
        let error = match records.next(length, Wait::Yes, store) {
            Ok(None) => return words,
            Ok(Some(record)) if record.values != length => record.miscounted(length),
            Ok(Some(_)) => {
                let limbs = word.chunks(alphabet.limb_bytes());
                for (limb, &radix) in limbs.zip(alphabet.limb_radices().iter().cycle()) {
                    assert!(
                        limb.iter().rfold(0, |high, &byte| high << 8 | u128::from(byte)) < radix
                    );
                }
                words.push(Ok(word));
                continue;
            }
            Err(error) => error,
        };
        words.push(Err(error.to_string()));
        return words;
    }
}
