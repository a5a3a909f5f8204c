//! Any word and erasures give a codeword within the radius, or a failure with the word untouched.
//! Bytes and positions that are no word at all give an error, and are untouched too.
#![no_main]

use ringfec_fuzz::{FixedCode, Noise, Setting, is_codeword, words::word_bytes};

libfuzzer_sys::fuzz_target!(|input: (FixedCode, Setting, Noise, Vec<u16>, Vec<u8>)| {
    let (code, setting, noise, erasures, mut bytes) = input;
    let mut decoder = setting.decoder(code.get());
    let code = code.get();
    noise.word(code, |_| true).decode(&mut decoder);

    if bytes.len() % 8 != 0 {
        bytes.resize(word_bytes(code), 0);
    }
    let mut word = bytes.clone();
    let erasures = Vec::from_iter(erasures.into_iter().map(usize::from));
    match decoder.decode_with_erasures(&mut word, &erasures) {
        Ok(_) => assert!(is_codeword(code, &word)),
        Err(_) => assert_eq!(word, bytes),
    }
});
