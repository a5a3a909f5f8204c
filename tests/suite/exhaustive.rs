//! Every word of small codes, against a search for the nearest codeword.

use ringfec::catalogue::{Z4Bch7_4, Z9Bch8_2};
use ringfec::{Algorithm, Code, Metric, Outcome};

use crate::words::{self, all_codewords, all_decoders, all_lists};

/// Decodes every word, with some positions erased, and compares with the codeword whose distance
/// over the other positions is within the radius.
fn agrees_with_search<C: Code>(
    code: &C,
    codewords: &[Vec<u8>],
    metric: Metric,
    erased: &[usize],
    radius: u8,
) {
    let length = code.length();
    let size = code.radices().product::<u128>() as u8;
    let weight = |a: u8, b: u8| match metric {
        Metric::Lee => a.abs_diff(b).min(size - a.abs_diff(b)),
        _ => u8::from(a != b),
    };
    let received: Vec<Vec<u8>> = all_lists(&vec![u64::from(size) - 1; length]).collect();
    let kept: Vec<usize> = (0..length).filter(|position| !erased.contains(position)).collect();
    let nearest = |word: &Vec<u8>| {
        codewords.iter().find(|codeword| {
            kept.iter().map(|&at| weight(word[at], codeword[at])).sum::<u8>() <= radius
        })
    };
    let expected: Vec<Option<&Vec<u8>>> = received.iter().map(nearest).collect();
    for (label, decoder) in all_decoders(code) {
        let mut decoder = decoder.with_metric(metric).unwrap();
        let mut batch = received.concat();
        let mut outcomes = vec![Outcome::Clean; received.len()];
        let erasures = vec![erased; if erased.is_empty() { 0 } else { received.len() }];
        decoder.decode_batch_with_erasures(&mut batch, &erasures, &mut outcomes).unwrap();
        for (index, word) in received.iter().enumerate() {
            let mut alone = word.clone();
            let outcome = decoder
                .decode_with_erasures(&mut alone, erased)
                .map_or(Outcome::Failed, |report| report.outcome());
            assert_eq!(
                (&alone, outcome != Outcome::Failed),
                (expected[index].unwrap_or(word), expected[index].is_some()),
                "{label}"
            );
            assert_eq!(
                (&batch[index * length..][..length], outcomes[index]),
                (&alone[..], outcome),
                "{label}: {word:?}"
            );
        }
    }
}

#[test]
fn every_word_of_z4_bch_7_4() {
    // The multiples of the Hensel lift of x^3 + x + 1, found without the encoder.
    let generator = [3, 1, 2, 1];
    let multiple = |message: Vec<u8>| {
        let terms = |at: usize| {
            (0..4).filter_map(|i| Some(message[i] * generator.get(at.checked_sub(i)?)?)).sum::<u8>()
                % 4
        };
        (0..7).map(terms).collect()
    };
    let codewords: Vec<Vec<u8>> = all_lists(&[3; 4]).map(multiple).collect();
    agrees_with_search(&Z4Bch7_4::new(), &codewords, Metric::Hamming, &[], 1);
    agrees_with_search(&words::code("z4-bch-7-4"), &codewords, Metric::Hamming, &[6, 0], 0);
    agrees_with_search(&Z4Bch7_4::new(), &codewords, Metric::Lee, &[], 1);
}

#[test]
fn every_word_of_other_small_codes() {
    for text in [
        "ring='Z6';n=5;checks=2",
        "ring='Z2[i]';n=7;checks=3;first_root=0",
        "ring='GF(8)';n=5;checks=3",
        "ring='Z2';n=15;t=3",
    ] {
        let code = words::code(text);
        let codewords = all_codewords(&code);
        let checks = code.checks() as u8;
        agrees_with_search(&code, &codewords, Metric::Hamming, &[], checks / 2);
        agrees_with_search(&code, &codewords, Metric::Hamming, &[1], (checks - 1) / 2);
    }
}

#[test]
fn every_word_in_the_lee_metric() {
    let codes = [
        ("z4-octacode-8-4", 2),
        ("ring='Z4';n=7;checks=2;first_root=0", 2),
        ("ring='Z4';n=3;checks=2;first_root=0", 1),
        ("ring='Z7';n=5;checks=3;first_root=0;alpha=3", 2),
        ("ring='Z11';family='alternant';locators=[0,1,3,7];checks=4", 3),
        ("ring='Z9';n=4;checks=3;first_root=0", 2),
    ];
    for (text, radius) in codes {
        let code = words::code(text);
        assert_eq!(code.lee_radius(), usize::from(radius), "{text}");
        agrees_with_search(&code, &all_codewords(&code), Metric::Lee, &[], radius);
    }
}

#[test]
#[ignore = "43 million words for each algorithm: run it in release mode"]
fn every_word_of_z9_bch_8_2() {
    let code = Z9Bch8_2::new();
    let codewords = all_codewords(&code);
    let tails: Vec<Vec<u8>> = all_lists(&[8; 4]).collect();
    for algorithm in
        [Algorithm::Auto, Algorithm::Layered, Algorithm::BerlekampMassey, Algorithm::Transform]
    {
        let mut decoder = code.decoder().with_algorithm(algorithm).unwrap();
        let mut successes = 0;
        for head in &tails {
            let received: Vec<u8> =
                tails.iter().flat_map(|tail| head.iter().chain(tail)).copied().collect();
            let mut decoded = received.clone();
            let mut outcomes = vec![Outcome::Clean; tails.len()];
            decoder.decode_batch(&mut decoded, &mut outcomes).unwrap();
            for ((word, before), outcome) in decoded.chunks(8).zip(received.chunks(8)).zip(outcomes)
            {
                let distance = word.iter().zip(before).filter(|(a, b)| a != b).count();
                if outcome == Outcome::Failed {
                    assert_eq!(distance, 0);
                } else {
                    assert!(distance <= 2 && codewords.iter().any(|codeword| codeword == word));
                    successes += 1;
                }
            }
        }
        assert_eq!(successes, 81 * (1 + 8 * 8 + 28 * 64), "{algorithm}");
    }
}
