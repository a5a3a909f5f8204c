//! Errors and erasures within the radius are always corrected.
#![no_main]

use ringfec_fuzz::{FixedCode, Noise, Setting};

libfuzzer_sys::fuzz_target!(|input: (FixedCode, Setting, Noise)| {
    let (code, setting, noise) = (input.0.get(), input.1, input.2);
    let word = noise.word(code, |word| word.is_near(code, &word.sent));
    assert_eq!(word.decode(&mut setting.decoder(code)).0, word.sent);
});
