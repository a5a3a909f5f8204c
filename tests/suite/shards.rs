//! Shards, against the decoder of single words.

use rand::RngExt;
use rand::seq::index::sample;
use ringfec::shards::Shards;
use ringfec::{Code, InputError, Outcome, RuntimeCode};

use crate::words::*;

const STORAGE: &str = "ring='GF(256)';family='grs';points=[0,1,2,3,4,5,6,7,8,9,10,11,12,13];k=10";

fn shards_of(code: &RuntimeCode, words: &[u8]) -> Vec<Vec<u8>> {
    let size = symbol_bytes(code);
    let shard = |at: usize| {
        words
            .chunks(word_bytes(code))
            .flat_map(|word| &word[at * size..][..size])
            .copied()
            .collect()
    };
    (0..code.length()).map(shard).collect()
}

#[test]
fn shards_are_made_and_repaired_as_their_words_are() {
    let random = &mut seeded(1);
    for (text, count) in [
        (STORAGE, 45_001),
        ("uat-basic-30-18", 3000),
        ("z4-bch-63-45", 200),
        ("ring='Z2^16';family='grs';n=7;k=3", 200),
    ] {
        let code = code(text);
        let sent = random_codewords(&code, count, random);
        for (label, mut decoder) in
            all_decoders(&code).into_iter().filter(|own| own.0.starts_with("auto"))
        {
            let mut coder = Shards::new(decoder.clone());
            let mut shards = shards_of(&code, &sent);
            (0..code.length())
                .filter(|&at| !code.message_positions().any(|own| own == at))
                .for_each(|at| shards[at].fill(0));
            coder.encode(&mut shards).unwrap();
            assert!(shards == shards_of(&code, &sent), "{text}, {label}");
            for missing in [0, 1, code.checks(), code.checks() + 1] {
                let chosen = sample(random, code.length(), missing + 1).into_vec();
                let (missing, corrupt) = chosen.split_at(missing);
                let mut words = sent.clone();
                for (index, word) in words.chunks_mut(word_bytes(&code)).enumerate() {
                    let bad = missing.iter().chain(corrupt.iter().filter(|_| index > count / 8));
                    bad.for_each(|&at| add_at(&code, word, at, &error_value(&code, random)));
                    damage(
                        &code,
                        word,
                        if index % 97 == 0 { random.random_range(0..=code.checks()) } else { 0 },
                        0,
                        random,
                    );
                }
                let mut shards = shards_of(&code, &words);
                let repair = coder.repair(&mut shards, missing).unwrap();
                let mut errors = vec![0; code.length()];
                let outcomes = &mut vec![Outcome::Clean; count];
                let record = |_, report: ringfec::Report<'_>| {
                    report.errors().for_each(|own| errors[own.position()] += 1)
                };
                let tally = decoder
                    .decode_batch_reporting(&mut words, &vec![missing; count], outcomes, record)
                    .unwrap();
                assert!(shards == shards_of(&code, &words), "{text}, {label}");
                assert_eq!(
                    (repair.tally.words(), repair.tally.failed, repair.errors),
                    (count as u64, tally.failed, errors)
                );
            }
        }
    }
}

#[test]
fn corrupt_shards_are_repaired_jointly_wherever_they_change() {
    let code = code(STORAGE);
    let random = &mut seeded(2);
    let sent = shards_of(&code, &random_codewords(&code, 6000, random));
    let mut shards = sent.clone();
    for (columns, corrupt) in [(0..2000, [0, 5, 13]), (4000..6000, [1, 2, 3])] {
        corrupt.iter().for_each(|&own| {
            shards[own][columns.clone()]
                .iter_mut()
                .for_each(|byte| *byte ^= random.random_range(1..=255))
        });
    }
    assert!(
        Shards::new(code.decoder()).repair(&mut shards.clone(), &[]).unwrap().tally.failed > 3900
    );
    let repair = Shards::new(code.decoder()).jointly().unwrap().repair(&mut shards, &[]).unwrap();
    assert!(shards == sent);
    assert_eq!((repair.tally.corrected, repair.errors[3], repair.errors[4]), (4000, 2000, 0));
}

#[test]
fn shards_must_fit() {
    let mut coder = Shards::new(code("z4-bch-7-4").decoder());
    let mut shards = vec![vec![0; 9]; 7];
    assert!(matches!(
        coder.repair(&mut shards[..6], &[]),
        Err(InputError::Length { slice: "shards", .. })
    ));
    assert!(matches!(coder.repair(&mut shards, &[7]), Err(InputError::ErasureOutOfRange { .. })));
    shards[2][8] = 4;
    assert!(matches!(
        coder.repair(&mut shards, &[]),
        Err(InputError::SymbolOutOfRange { word: 8, position: 2, .. })
    ));
    shards[2].pop();
    assert!(matches!(
        coder.encode(&mut shards),
        Err(InputError::Length { found: 8, expected: 9, .. })
    ));
}
