//! Every algorithm, backend and batch size gives one answer, and so does a code's static twin.
#![no_main]

use ringfec::catalogue::{Z4Bch7_4, Z4Bch63_45, Z9Bch8_2};
use ringfec::{Backend, Code, Outcome, RuntimeCode};
use ringfec_fuzz::words::symbol_bytes;
use ringfec_fuzz::{FixedCode, Noise, Setting, Word, check_batch};

libfuzzer_sys::fuzz_target!(|input: (FixedCode, Setting, u8, Vec<Noise>)| {
    let code = input.0.get();
    let setting = input.1;
    let count = usize::from(input.2);
    let noises = input.3;
    let mut reference = Setting::default().decoder(code);
    let mut other = setting.decoder(code);
    let mut answers = Vec::new();
    for word in noises.iter().map(|noise| noise.word(code, |_| true)) {
        let answer = word.decode(&mut reference);
        assert_eq!(word.decode(&mut other), answer);
        answers.push((word, answer));
    }
    check_batch(&mut other, &answers, count);
    check_encoder(code, other.backend(), &answers, count);
    match (code.length(), code.dimension(), code.radices().next()) {
        (7, 4, Some(4)) => check_batch(&mut setting.decoder(&Z4Bch7_4::new()), &answers, count),
        (8, 2, Some(9)) => check_batch(&mut setting.decoder(&Z9Bch8_2::new()), &answers, count),
        (63, 45, Some(4)) => check_batch(&mut setting.decoder(&Z4Bch63_45::new()), &answers, count),
        _ => {}
    }
});

/// The messages of the words that were sent encode to them in a batch too.
fn check_encoder(
    code: &RuntimeCode,
    backend: Backend,
    answers: &[(Word, (Vec<u8>, Outcome))],
    count: usize,
) {
    let members = answers.iter().cycle().take(count);
    let mut messages = vec![0; members.clone().count() * code.dimension() * symbol_bytes(code)];
    let sent: Vec<u8> = members.flat_map(|(word, _)| word.sent.clone()).collect();
    code.extract_message(&sent, &mut messages).unwrap();
    let mut encoder = code.encoder().with_backend(backend).unwrap();
    let mut words = vec![0; sent.len()];
    encoder.encode_batch(&messages, &mut words).unwrap();
    assert_eq!(words, sent);
}
