//! Any samples give a codeword, a failure or a typed error, and every setting gives the same.
#![no_main]

use ringfec::multistage::{Modulation, MultistageDecoder, MultistageError};
use ringfec::soft::Strategy;
use ringfec::{Outcome, RuntimeCode};
use ringfec_fuzz::words::word_bytes;
use ringfec_fuzz::{AnyCode, Setting, is_codeword};

/// A sample, and where it goes.
type Change = (u16, [f32; 2]);

libfuzzer_sys::fuzz_target!(|input: (AnyCode, Setting, [u8; 3], Vec<Change>)| {
    let (AnyCode(text), setting, [modulation, strategy, count], changes) = input;
    let Ok(code) = text.parse::<RuntimeCode>() else { return };
    let modulation =
        [Modulation::Psk, Modulation::Pam, Modulation::Qam][usize::from(modulation) % 3];
    let strategy = [None, Some(Strategy::Gmd), Some(Strategy::Chase { positions: 2 })]
        [usize::from(strategy) % 3];
    let count = usize::from(count % 12);
    let decode = |setting: Setting| {
        let decoder = MultistageDecoder::new(setting.decoder(&code), modulation)?;
        let mut decoder =
            strategy.into_iter().try_fold(decoder, MultistageDecoder::with_strategy)?;
        // The codeword 0, with some samples anywhere.
        let zero = if modulation == Modulation::Psk { [1.0, 0.0] } else { [-2.0; 2] };
        let mut samples = vec![zero; decoder.samples(count)];
        for &(index, sample) in changes.iter().filter(|_| count != 0) {
            samples[usize::from(index) % decoder.samples(count)] = sample;
        }
        let mut words = vec![0; count * word_bytes(&code)];
        let mut outcomes = vec![Outcome::Clean; count];
        decoder.decode_batch(&samples, &mut words, &mut outcomes)?;
        Ok((words, outcomes))
    };
    let answer: Result<_, MultistageError> = decode(Setting::default());
    assert_eq!(decode(setting), answer);
    let Ok((words, outcomes)) = answer else { return };
    for (word, outcome) in words.chunks(word_bytes(&code)).zip(outcomes) {
        assert!(outcome == Outcome::Failed || is_codeword(&code, word));
    }
});
