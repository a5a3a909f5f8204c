//! Codes in the terms of their owners, against known answers and a search of all words.

use std::collections::BTreeMap;

use rand::RngExt;
use ringfec::structure::Structure;
use ringfec::{Code, CodeFile, CodeParameters, Metric, Outcome, RuntimeCode};

use crate::words::*;

fn assert_same_encoder(a: &RuntimeCode, b: &RuntimeCode) {
    assert_eq!((a.length(), a.checks()), (b.length(), b.checks()));
    assert_eq!(random_codewords(a, 3, &mut seeded(1)), random_codewords(b, 3, &mut seeded(1)));
    assert!(a.decoder().kernels().eq(b.decoder().kernels()));
}

#[test]
fn standard_keys_give_the_codes_of_the_catalogue() {
    for (name, text) in [
        ("dvb-204-188", "family='rs';field=285;n=204;k=188;first_root=0"),
        (
            "dvb-204-188",
            "family='rs';field=0x11D;n=204;generator=[1,59,13,104,189,68,209,30,8,163,65,41,229,98,50,36,59]",
        ),
        (
            "ccsds-conventional-255-223",
            "family='Reed-Solomon';field=0x187;n=255;checks=32;first_root=112;root_step=11",
        ),
        ("nand-4200-4096", "family='binary-bch';field=0x201B;k=4096;t=8"),
    ] {
        assert_same_encoder(&code(name), &code(text));
    }
    // A length that divides 255 shortens the long code.
    let short = RuntimeCode::reed_solomon(CodeParameters::new(0x11D, 0, 1, 15, 13)).unwrap();
    assert_same_encoder(&short, &code("family='rs';field=0x11D;n=15;k=13;first_root=0"));
}

#[test]
fn the_generators_of_kr4_and_g709_are_products_of_their_roots() {
    for (name, field, checks) in [("kr4-528-514", 0x409u64, 14), ("g709-255-239", 0x11D, 16)] {
        let times_x = |own: u64| (own << 1).min(own << 1 ^ field);
        let mut generator = vec![1];
        for root in 0..checks {
            let scaled =
                generator.iter().map(|&own| (0..root).fold(own, |own, _| times_x(own))).chain([0]);
            generator =
                scaled.zip([0].iter().chain(&generator)).map(|(low, high)| low ^ high).collect();
        }
        assert_eq!(
            Structure::of(&code(name))
                .generator_polynomial()
                .unwrap()
                .coefficients()
                .symbols()
                .unwrap(),
            generator
        );
    }
}

#[test]
fn the_golay_codes_have_their_weight_enumerators() {
    let enumerator = |name| {
        let mut counts = BTreeMap::new();
        for word in all_codewords(&code(name)) {
            *counts.entry(word.iter().sum::<u8>()).or_insert(0) += 1;
        }
        Vec::from_iter(counts)
    };
    assert_eq!(enumerator("golay-24-12"), [(0, 1), (8, 759), (12, 2576), (16, 759), (24, 1)]);
    assert_eq!(enumerator("golay-23-12")[..4], [(0, 1), (7, 253), (8, 506), (11, 1288)]);
}

/// The distance is the least weight of a codeword, and each word is decoded as a search would.
fn assert_true_distance(text: &str, seed: u64) {
    let code = code(text);
    let random = &mut seeded(seed);
    let all = all_codewords(&code);
    let zero = vec![0; code.length()];
    let distance =
        all.iter().map(|word| differences(&code, word, &zero).len()).filter(|&own| own != 0).min();
    assert_eq!(code.checks() + 1, distance.unwrap_or(code.length() + 1), "{text}");
    for _ in 0..150 {
        let mut received = all[random.random_range(0..all.len())].clone();
        let erasures = random.random_range(0..=code.checks().min(code.length()));
        let errors = random.random_range(0..=(code.checks() / 2 + 1).min(code.length() - erasures));
        let erasures = damage(&code, &mut received, errors, erasures, random);
        let outside = |word| {
            differences(&code, word, &received).iter().filter(|own| !erasures.contains(own)).count()
        };
        let nearest = all.iter().find(|word| 2 * outside(word) + erasures.len() <= code.checks());
        for (label, mut decoder) in all_decoders(&code) {
            let mut batch = received.repeat(9);
            let outcomes = &mut [Outcome::Clean; 9];
            decoder.decode_batch_with_erasures(&mut batch, &[&erasures[..]; 9], outcomes).unwrap();
            assert_eq!(batch, nearest.unwrap_or(&received).repeat(9), "{text}, {label}");
            let mut word = received.clone();
            assert_eq!(
                decoder.decode_with_erasures(&mut word, &erasures).is_ok(),
                nearest.is_some()
            );
            assert_eq!(word, batch[..word.len()]);
        }
    }
}

#[test]
fn cyclic_codes_are_decoded_to_their_true_distance() {
    for keys in [
        "ring='Z2';generator=0xC75;n=23",
        "ring='Z2';generator=0xC75;n=24;extended=true",
        "ring='Z2';generator=0xAE3;n=18",
        "ring='Z2';generator=0x1D7;n=17",
        "ring='Z2';generator=0x537;n=16;extended=true",
        "ring='Z2';generator=0x15;n=6",
        "ring='Z3';generator=[1,0,2,1,2,2];n=11",
        "ring='Z4';generator=[1,2,1,3];n=8;extended=true",
        "ring='Z6';generator=[1,1,1,1,1];n=5",
        "ring='GF(4)';generator=[1,2,1];n=5",
    ] {
        assert_true_distance(&format!("family='cyclic';{keys}"), 1);
    }
}

/// Each generator is that of a BCH code, times the minimal polynomial of a root far from its own.
#[test]
fn a_large_cyclic_code_is_decoded_to_the_bound_from_its_roots() {
    let random = &mut seeded(4);
    for (ring, modulus, length, t, extended) in [
        ("Z2", 2, 255, 4, false),
        ("Z2", 2, 255, 9, true),
        ("Z4", 4, 127, 6, false),
        ("Z3", 3, 242, 3, false),
    ] {
        let factor = |checks: usize, first: i64| {
            let own = code(&format!("ring='{ring}';n={length};checks={checks};first_root={first}"));
            Structure::of(&own).generator_polynomial().unwrap().coefficients().symbols().unwrap()
        };
        let [first, second] = [factor(2 * t, 1), factor(1, 47)];
        let mut generator = vec![0; first.len() + second.len() - 1];
        for (i, a) in first.iter().rev().enumerate() {
            generator[i..]
                .iter_mut()
                .zip(second.iter().rev())
                .for_each(|(own, b)| *own = (*own + a * b) % modulus);
        }
        let length = length + usize::from(extended);
        let own = code(&format!(
            "family='cyclic';ring='{ring}';n={length};extended={extended};generator={generator:?}"
        ));
        assert!(
            own.checks() >= 2 * t
                && own.dimension() + generator.len() - 1 + usize::from(extended) == length
        );
        let mut decoder = own.decoder();
        for _ in 0..60 {
            let sent = random_codewords(&own, 1, random);
            let mut word = sent.clone();
            let errors = random.random_range(0..=own.checks() / 2 + 1);
            let erasures =
                damage(&own, &mut word, errors, own.checks().saturating_sub(2 * errors), random);
            let received = word.clone();
            match decoder.decode_with_erasures(&mut word, &erasures).is_ok() {
                true => {
                    let changed = |&at: &usize| word[at] != received[at] && !erasures.contains(&at);
                    assert!(
                        2 * (0..length).filter(changed).count() + erasures.len() <= own.checks()
                    );
                    assert!(decoder.is_codeword(&word).unwrap());
                    assert!(word == sent || 2 * errors > own.checks());
                }
                false => assert!(
                    word == received && 2 * errors > own.checks(),
                    "{ring}: {errors} errors"
                ),
            }
        }
        let mut last = vec![0u8; length];
        last[length - 1] = 1;
        assert_eq!(decoder.decode(&mut last).unwrap().errors().count(), 1);
    }
}

#[test]
fn random_linear_codes_are_decoded_to_their_true_distance() {
    let random = &mut seeded(2);
    for (seed, (ring, size)) in
        [("Z2", 2), ("Z4", 4), ("Z9", 9), ("Z6", 6), ("Z2[i]", 4), ("GF(4)", 4), ("Z8", 8)]
            .repeat(3)
            .into_iter()
            .enumerate()
    {
        let length = random.random_range(5..9);
        let rows = Vec::from_iter(
            (0..2).map(|_| Vec::from_iter((0..length).map(|_| random.random_range(0..size)))),
        );
        let text = format!("family='linear';ring='{ring}';generator_matrix={rows:?}");
        let own = code(&text);
        assert!(rows.iter().all(|row| own.decoder().is_codeword::<u8>(row).unwrap()), "{text}");
        assert!(all_codewords(&own).len() <= usize::from(size).pow(2), "{text}");
        assert_true_distance(&text, seed as u64);
    }
}

#[test]
fn the_octacode_by_its_matrix_has_lee_radius_2() {
    let octacode = code(
        "family='linear';ring='Z4';parity_check_matrix=['10003121','01001231','00103332','00012311']",
    );
    assert_eq!(octacode.lee_radius(), 2);
    let mut decoder = octacode.decoder().with_metric(Metric::Lee).unwrap();
    for mut word in all_lists(&[3; 8]) {
        let weight: u8 = word.iter().map(|&own| own.min(4 - own)).sum();
        let is_zero = decoder.decode(&mut word).is_ok() && word == [0; 8];
        assert_eq!(is_zero, weight <= 2);
    }
}

#[test]
fn a_separable_goppa_code_corrects_its_degree() {
    let keys = "family='goppa';ring='Z2';n=31;polynomial='z^3 + z + 1'";
    let doubled = code(&format!("{keys};separable=true"));
    assert_eq!((code(keys).checks(), doubled.checks()), (3, 6));
    assert_eq!(
        random_codewords(&doubled, 2, &mut seeded(3)),
        random_codewords(&code(keys), 2, &mut seeded(3))
    );
}

#[test]
fn each_refusal_names_its_cause() {
    for (text, cause) in [
        ("family='rs';field=0x11D;n=20;k=10", "`first_root` is missing"),
        ("family='rs';field=0x101;n=20;k=10;first_root=0", "`field`"),
        ("family='rs';field=0x11D;n=20;generator=[1,1,1,1]", "consecutive powers"),
        ("family='binary-bch';field=0x25;k=21;t=2;n=30", "is not k plus"),
        ("family='cyclic';ring='Z4';n=7;generator=0xB", "a list of symbols"),
        ("family='cyclic';ring='Z2';n=5000;generator=0x104C11DB7", "too large for a list"),
        ("family='linear';ring='Z4';generator_matrix=[[1,2],[1]]", "rows of n symbols"),
        ("family='linear';ring='Z4';generator_matrix=[[1,4]]", "no symbol of the ring"),
        ("family='goppa';ring='Z2';n=31;polynomial='(z^2+z+1)^2';separable=true", "multiple roots"),
    ] {
        let error = text.replace(';', "\n").parse::<CodeFile>().unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}
