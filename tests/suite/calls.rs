//! Calls that do not fit the code, and the settings of a decoder.

use ringfec::{Algorithm, Code, DecodeError, InputError, Outcome, SetupError};

use crate::words::{code, damage, random_codewords, seeded, word_bytes};

#[test]
fn a_slice_of_the_wrong_shape_is_refused() {
    let wide = code("kp4-544-514");
    let code = code("z4-bch-7-4");
    for found in [0, 6, 8] {
        let error = InputError::Length { slice: "word", found, expected: 7 };
        assert_eq!(code.decoder().decode(&mut vec![0u8; found]).unwrap_err(), error.into());
        assert_eq!(code.encoder().encode(&[0; 4], &mut vec![0u8; found]), Err(error));
    }
    let mut decoder = code.decoder();
    assert_eq!(
        decoder.decode(&mut [0u16; 7]).unwrap_err(),
        InputError::SymbolType { found: 2, expected: 1 }.into()
    );
    assert_eq!(
        wide.decoder().decode(&mut [0u32; 544]).unwrap_err(),
        InputError::SymbolType { found: 4, expected: 2 }.into()
    );
    assert!(wide.decoder().decode(&mut [0u16; 544]).unwrap().is_clean());
    let outcomes = &mut [Outcome::Clean; 2];
    assert_eq!(
        decoder.decode_batch(&mut [0u8; 15], outcomes),
        Err(InputError::PartialWord { found: 15, word_length: 7 })
    );
    assert_eq!(
        decoder.decode_batch(&mut [0u8; 21], outcomes),
        Err(InputError::Length { slice: "outcomes", found: 2, expected: 3 })
    );
    let error = InputError::Length { slice: "erasures", found: 1, expected: 2 };
    assert_eq!(decoder.decode_batch_with_erasures(&mut [0u8; 14], &[[1]], outcomes), Err(error));
    assert_eq!(decoder.decode_batch::<u8>(&mut [], &mut []).unwrap().words(), 0);
}

#[test]
fn a_symbol_out_of_range_is_found_wherever_it_is() {
    for (name, max) in [
        ("z4-bch-7-4", 3),
        ("z9-bch-8-2", 8),
        ("z9-bch-80-56", 8),
        ("z4-bch-255-223", 3),
        ("bch-63-45", 1),
    ] {
        let code = code(name);
        for (_, mut decoder) in crate::words::all_decoders(&code) {
            for (position, value) in
                (0..code.length()).flat_map(|position| [(position, max + 1), (position, 255)])
            {
                let mut word = vec![0u8; code.length()];
                word[position] = value;
                let error = InputError::SymbolOutOfRange {
                    word: 0,
                    position,
                    value: value.into(),
                    max: max.into(),
                };
                assert_eq!(decoder.decode(&mut word).unwrap_err(), error.into());
                assert_eq!(decoder.decode_batch(&mut word, &mut [Outcome::Clean]), Err(error));
                assert_eq!(word[position], value);
            }
        }
    }
    let error = InputError::SymbolOutOfRange { word: 0, position: 543, value: 1024, max: 1023 };
    let mut word = [[0u16; 543].as_slice(), &[1024]].concat();
    assert_eq!(code("kp4-544-514").decoder().decode(&mut word).unwrap_err(), error.into());
}

#[test]
fn a_digit_out_of_range_is_found_in_symbols_of_several_integers() {
    let code = code("ring='Z3^40';n=8;t=2;alphabet='extension'");
    let max = 3u64.pow(40) - 1;
    let mut words = [0u64; 2 * 8 * 2];
    words[(8 + 5) * 2 + 1] = max + 1;
    assert_eq!(
        code.decoder().decode_batch(&mut words, &mut [Outcome::Clean; 2]),
        Err(InputError::SymbolOutOfRange { word: 1, position: 5, value: max + 1, max })
    );
}

#[test]
fn a_bad_word_stops_a_batch_after_those_before_it() {
    for name in ["z4-bch-63-45", "z4-bch-7-4"] {
        let code = code(name);
        let random = &mut seeded(1);
        let length = code.length();
        let sent = random_codewords(&code, 200, random);
        let mut received = sent.clone();
        received.chunks_mut(length).for_each(|word| drop(damage(&code, word, 1, 0, random)));
        for bad in [0, 1, 63, 64, 130, 199] {
            let mut words = received.clone();
            let mut outcomes = [Outcome::Failed; 200];
            words[bad * length + 5] = 4;
            let before = words.clone();
            let error = code.decoder().decode_batch(&mut words, &mut outcomes).unwrap_err();
            assert_eq!(
                error,
                InputError::SymbolOutOfRange { word: bad, position: 5, value: 4, max: 3 }
            );
            assert!(
                words[..bad * length] == sent[..bad * length]
                    && words[bad * length..] == before[bad * length..]
            );
            assert!(
                outcomes[..bad]
                    .iter()
                    .all(|&outcome| outcome == Outcome::Corrected { errors: 1, erasures: 0 })
            );

            let mut words = received.clone();
            let mut erasures = vec![vec![]; 200];
            erasures[bad] = vec![3, 1, 3];
            let error = code
                .decoder()
                .decode_batch_with_erasures(&mut words, &erasures, &mut outcomes)
                .unwrap_err();
            assert_eq!(error, InputError::DuplicateErasure { word: bad, position: 3 });
            assert!(
                words[..bad * length] == sent[..bad * length]
                    && words[bad * length..] == received[bad * length..]
            );
        }
    }
}

#[test]
fn erasures_are_checked() {
    let mut decoder = code("z4-bch-7-4").decoder();
    let mut decode = |erasures: &[usize]| {
        decoder.decode_with_erasures(&mut [0u8; 7], erasures).map(|report| report.outcome())
    };
    assert_eq!(
        decode(&[7]),
        Err(InputError::ErasureOutOfRange { word: 0, position: 7, length: 7 }.into())
    );
    assert_eq!(decode(&[2, 2]), Err(InputError::DuplicateErasure { word: 0, position: 2 }.into()));
    assert_eq!(decode(&[6, 0]), Ok(Outcome::Clean));
    assert_eq!(decode(&[0, 1, 2]), Err(DecodeError::Uncorrectable));
}

#[test]
fn a_message_out_of_range_writes_nothing() {
    let mut word = [9u8; 7];
    let error = code("z4-bch-7-4").encoder().encode(&[0, 0, 4, 0], &mut word);
    assert_eq!(
        (error, word),
        (Err(InputError::SymbolOutOfRange { word: 0, position: 2, value: 4, max: 3 }), [9; 7])
    );
}

#[test]
fn a_code_that_is_not_free_refuses_a_message_above_its_maxima() {
    for ring in ["Z15", "Z375", "Z75[u]/(u^11)"] {
        let keys = "extension='x^2+x+2';n=8;checks=3;first_root=0";
        let code = code(&format!("ring='{ring}';{keys}"));
        let maxima: Vec<u64> = code.message_maxima().collect();
        let width = code.symbol_width();
        let limbs = code.symbol_limbs();
        let mut words = vec![0u8; 3 * word_bytes(&code)];
        let mut encode = |messages: Vec<u64>| {
            let bytes = messages.iter().flat_map(|limb| limb.to_le_bytes().into_iter().take(width));
            code.encoder().encode_batch(&Vec::from_iter(bytes), &mut words)
        };
        assert!(!code.is_free() && encode(maxima.repeat(3)).is_ok());
        for (limb, &max) in maxima.iter().enumerate() {
            let mut messages = maxima.repeat(3);
            messages[2 * maxima.len() + limb] += 1;
            assert_eq!(
                encode(messages),
                Err(InputError::SymbolOutOfRange {
                    word: 2,
                    position: limb / limbs,
                    value: max + 1,
                    max
                })
            );
        }
    }
}

#[test]
fn the_transform_refuses_a_zero_locator() {
    assert_eq!(
        code("z4-octacode-8-4").decoder().with_algorithm(Algorithm::Transform).unwrap_err(),
        SetupError::NoTransform
    );
}

#[test]
fn a_cap_on_errors_turns_corrections_into_failures() {
    for name in ["z4-bch-63-45", "z9-bch-8-2", "rs-255-223"] {
        let code = code(name);
        let random = &mut seeded(2);
        for (errors, cap) in [(0, 0), (1, 0), (1, 1), (2, 1), (2, 2)] {
            let mut words = random_codewords(&code, 70, random);
            words
                .chunks_mut(code.length())
                .for_each(|word| drop(damage(&code, word, errors, 0, random)));
            let mut decoder = code.decoder().with_max_errors(cap);
            assert_eq!(decoder.decode(&mut words[..code.length()].to_vec()).is_ok(), errors <= cap);
            let tally = decoder.decode_batch(&mut words, &mut [Outcome::Clean; 70]).unwrap();
            assert_eq!(tally.failed, if errors <= cap { 0 } else { 70 });
        }
    }
}

#[test]
fn each_layer_has_a_radius_of_its_own() {
    // Two errors that start in each layer or component, where t = 2.
    let cases: [(&str, &[u64]); 5] = [
        ("ring='Z4';n=15;t=2", &[1, 2]),
        ("ring='Z27';n=26;t=2", &[2, 3, 18]),
        ("ring='Z256';n=63;t=2", &[1, 2, 4, 8, 16, 32, 64, 128]),
        ("ring='Z15';n=8;t=2", &[5, 9]),
        ("ring='Z2^64';n=15;t=2", &[1, 1 << 9, 1 << 63]),
    ];
    for (text, values) in cases {
        let code = code(text);
        let sent = random_codewords(&code, 1, &mut seeded(3));
        let mut word = sent.clone();
        let planted: Vec<(usize, u64)> =
            values.iter().flat_map(|&value| [value; 2]).enumerate().collect();
        planted.iter().for_each(|&(position, value)| {
            crate::words::add_at(&code, &mut word, position, &[value.into()])
        });
        let mut decoder = code.decoder();
        let mut strictly = word.clone();
        assert!(decoder.decode(&mut strictly).is_err() || strictly != sent);
        let found = decoder.decode_each_layer(&mut word, &[], |report| {
            report.errors().map(|it| (it.position(), it.value())).collect()
        });
        assert_eq!((found, word), (Ok(planted), sent), "{text}");
    }
}

#[cfg(feature = "rayon")]
#[test]
fn several_threads_decode_as_one_does() {
    let code = code("z4-bch-63-45");
    let random = &mut seeded(5);
    let count = 5000;
    let mut received = random_codewords(&code, count, random);
    let lists = received.chunks_mut(63).enumerate();
    let erasures: Vec<_> =
        lists.map(|(index, word)| damage(&code, word, index % 5, index % 3, random)).collect();
    for bad_word in [None, Some(4100), Some(1500)] {
        received
            .iter_mut()
            .skip(bad_word.unwrap_or(count) * 63)
            .take(1)
            .for_each(|symbol| *symbol = 4);
        let [mut alone, mut shared] =
            [(); 2].map(|()| (received.clone(), vec![Outcome::Failed; count]));
        let expected =
            code.decoder().decode_batch_with_erasures(&mut alone.0, &erasures, &mut alone.1);
        assert_eq!(expected.is_ok(), bad_word.is_none());
        assert_eq!(
            code.decoder().par_decode_batch(&mut shared.0, &erasures, &mut shared.1),
            expected
        );
        assert!(shared == alone);
    }
}
