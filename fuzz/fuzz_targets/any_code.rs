//! The contract over arbitrary small rings and codes, and the promises of the Lee and soft decoders.
#![no_main]

use ringfec::soft::{Reliabilities, SoftDecoder, Strategy};
use ringfec::{Code, Metric, Outcome, RuntimeCode};
use ringfec_fuzz::words::digits_at;
use ringfec_fuzz::{AnyCode, Noise, Setting, Word, check_batch, is_codeword};

libfuzzer_sys::fuzz_target!(|input: (AnyCode, Setting, u8, [Noise; 2], Vec<f32>)| {
    let (AnyCode(text), setting, count, [noise, second_choices], reliabilities) = input;
    let Ok(code) = text.parse::<RuntimeCode>() else { return };
    let word = noise.word(&code, |_| true);
    let answer = word.decode(&mut Setting::default().decoder(&code));
    // Most batches are short, which leaves the time for other codes.
    let count = usize::from(if count < 240 { count % 16 } else { count / 2 - 60 });
    check_batch(&mut setting.decoder(&code), &[(word.clone(), answer)], count);
    check_each_layer(&code, setting, &word);
    check_lee(&code, setting, &word);
    let alternatives = second_choices.word(&code, |_| true).received;
    for strategy in [Strategy::Gmd, Strategy::Chase { positions: 2 }] {
        let values = reliabilities.iter().copied().chain(std::iter::repeat(1.0));
        let values: Vec<f32> = values.take(code.length()).collect();
        let mut decoder = SoftDecoder::new(setting.decoder(&code), strategy).unwrap();
        let mut decoded = word.received.clone();
        let soft = Reliabilities::new(&values);
        match decoder.decode(&mut decoded, soft.with_alternatives(&alternatives)) {
            Ok(Outcome::Failed) => {
                let hard = Word { erasures: Vec::new(), ..word.clone() };
                assert!(decoded == word.received && !hard.is_near(&code, &word.sent));
            }
            Ok(_) => assert!(is_codeword(&code, &decoded)),
            Err(_) => {
                assert!(decoded == word.received && values.iter().any(|x| x.is_nan() || *x < 0.0))
            }
        }
    }
});

/// It reaches past the radius, but still gives a codeword or leaves the word alone.
fn check_each_layer(code: &RuntimeCode, setting: Setting, word: &Word) {
    let mut decoded = word.received.clone();
    let result = setting.decoder(code).decode_each_layer(&mut decoded, &word.erasures, |_| ());
    assert!(if result.is_ok() { is_codeword(code, &decoded) } else { decoded == word.received });
    assert!(!word.is_near(code, &word.sent) || decoded == word.sent);
}

fn check_lee(code: &RuntimeCode, setting: Setting, word: &Word) {
    let is_near = |codeword: &[u8]| {
        let digits = |word| (0..code.length()).flat_map(move |at| digits_at(code, word, at));
        let radices = (0..code.length()).flat_map(|_| code.radices());
        let gaps = digits(codeword).zip(digits(&word.received)).map(|(a, b)| a.abs_diff(b));
        let distance: u128 = gaps.zip(radices).map(|(gap, radix)| gap.min(radix - gap)).sum();
        distance <= code.lee_radius() as u128
    };
    let mut decoded = word.received.clone();
    if setting.decoder(code).with_metric(Metric::Lee).unwrap().decode(&mut decoded).is_ok() {
        assert!(is_codeword(code, &decoded) && is_near(&decoded));
    } else {
        assert!(decoded == word.received && !is_near(&word.sent));
    }
}
