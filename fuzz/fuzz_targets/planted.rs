//! Errors and erasures within the radius are always corrected.
#![no_main]

use ringfec_fuzz::{FixedCode, Noise, Setting};

libfuzzer_sys::fuzz_target!(|input: (FixedCode, Setting, Noise)| {
    let code = input.0.get();
    let setting = input.1;
    let noise = input.2;
    let word = noise.word(code, |word| word.is_near(code, &word.sent));
    assert_eq!(word.decode(&mut setting.decoder(code)).0, word.sent);
});
