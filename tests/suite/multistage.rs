//! Multistage decoding, against a model that follows its definition.

use rand::RngExt;
use ringfec::catalogue::{Z4Bch63_45, Z4Graded63_10_2};
use ringfec::modulation::{Constellation, Sample};
use ringfec::multistage::{Modulation, MultistageDecoder, MultistageError};
use ringfec::soft::{Reliabilities, SoftDecoder, Strategy};
use ringfec::{Code, InputError, Outcome, RuntimeCode};

use crate::graded::{free_twin, prime, times};
use crate::words::{
    all_decoders, code, differences, digits_at, from_digits, random_codewords, seeded, word_bytes,
};

/// The digits of some words on a constellation, with noise.
struct Link {
    modulation: Modulation,
    /// The points that one digit can take.
    points: Vec<Sample>,
    /// For each digit, the part of its sample that it affects.
    received: Vec<Sample>,
}

impl Link {
    /// The noise has this deviation, as a share of the distance between neighbours.
    fn new(code: &impl Code, modulation: Modulation, words: &[u8], noise: f32) -> Self {
        let q = code.radices().next().unwrap() as usize;
        let points = match modulation {
            Modulation::Psk => Constellation::psk(q).unwrap().points().to_vec(),
            Modulation::Pam => Constellation::pam(q).unwrap().points().to_vec(),
            _ => Vec::from_iter(
                Constellation::qam(q * q).unwrap().points()[..q].iter().map(|it| [it[0], 0.0]),
            ),
        };
        let deviation = noise * distance(points[0], points[1]).sqrt() as f32;
        let random = &mut seeded(3);
        let mut gaussian = || (0..12).map(|_| random.random::<f32>()).sum::<f32>() - 6.0;
        let symbols = words.len() / code.symbol_width();
        let digits = (0..symbols).flat_map(|at| digits_at(code, words, at));
        let received =
            digits.map(|digit| points[digit as usize].map(|part| part + deviation * gaussian()));
        Self { modulation, received: received.collect(), points }
    }

    fn samples(&self, digits: std::ops::Range<usize>) -> Vec<Sample> {
        let own = &self.received[digits];
        match self.modulation {
            Modulation::Qam => {
                own.chunks(2).map(|pair| [pair[0][0], pair[pair.len() - 1][0]]).collect()
            }
            _ => own.to_vec(),
        }
    }

    /// The points that are congruent to a digit, the nearest first, each with its squared distance.
    fn ranked(&self, index: usize, digit: u128, modulus: u128) -> Vec<(u128, f64)> {
        let coset = (digit % modulus..self.points.len() as u128).step_by(modulus as usize);
        let mut all = Vec::from_iter(
            coset.map(|own| (own, distance(self.points[own as usize], self.received[index]))),
        );
        all.sort_by(|a, b| a.1.total_cmp(&b.1));
        all
    }
}

fn distance(a: Sample, b: Sample) -> f64 {
    a.iter().zip(b).map(|(&a, b)| (f64::from(a) - f64::from(b)).powi(2)).sum()
}

/// Decides every digit anew in each layer, by a search of its coset, and decodes with the free codes.
fn model(
    code: &RuntimeCode,
    link: &Link,
    count: usize,
    strategy: Option<Strategy>,
) -> (Vec<u8>, Vec<Outcome>) {
    let p = prime(code);
    let q = link.points.len() as u128;
    let m = code.radices().len();
    let checks =
        code.graded_checks().map_or(vec![code.checks(); q.ilog(p) as usize], Vec::from_iter);
    let twins =
        Vec::from_iter(checks.iter().filter(|&&own| own != 0).map(|&own| free_twin(code, own)));
    let join =
        |digits: &[u128]| Vec::from_iter(digits.chunks(m).flat_map(|own| from_digits(code, own)));
    let (words, outcomes): (Vec<_>, _) = (0..count)
        .map(|word| {
            let first = word * code.length() * m;
            let ranked = |digits: &[u128], modulus| {
                Vec::from_iter(
                    digits.iter().zip(first..).map(|(&own, at)| link.ranked(at, own, modulus)),
                )
            };
            let choice = |ranked: &[Vec<(u128, f64)>], rank: usize| {
                Vec::from_iter(ranked.iter().map(|own| own[rank].0))
            };
            let mut known = ranked(&vec![0; code.length() * m], 1);
            let received = join(&choice(&known, 0));
            for (twin, layer) in twins.iter().zip(0..) {
                let factor = q / p.pow(layer + 1);
                let mut scaled = times(code, &join(&choice(&known, 0)), factor);
                let has_failed = match strategy {
                    None => twin.decoder().decode(&mut scaled).is_err(),
                    Some(strategy) => {
                        let values =
                            Vec::from_iter(known.iter().map(|own| (own[1].1 - own[0].1) as f32));
                        let alternatives = times(code, &join(&choice(&known, 1)), factor);
                        let soft = Reliabilities::new(&values).with_alternatives(&alternatives);
                        SoftDecoder::new(twin.decoder(), strategy)
                            .unwrap()
                            .decode(&mut scaled, soft)
                            == Ok(Outcome::Failed)
                    }
                };
                if has_failed {
                    return (received, Outcome::Failed);
                }
                let digits = (0..code.length()).flat_map(|at| digits_at(code, &scaled, at));
                known = ranked(&Vec::from_iter(digits.map(|own| own / factor)), p.pow(layer + 1));
            }
            let decoded = join(&choice(&known, 0));
            let errors = differences(code, &decoded, &received).len() as u16;
            (
                decoded,
                if errors == 0 {
                    Outcome::Clean
                } else {
                    Outcome::Corrected { errors, erasures: 0 }
                },
            )
        })
        .unzip();
    (words.concat(), outcomes)
}

fn agrees(fixed: &impl Code, text: &str, noise: f32, strategy: Option<Strategy>) {
    const COUNT: usize = 75;
    let code = code(text);
    let size = word_bytes(&code);
    let digits = code.length() * code.radices().len();
    let sent = random_codewords(&code, COUNT, &mut seeded(1));
    for modulation in [Modulation::Psk, Modulation::Pam, Modulation::Qam] {
        if modulation == Modulation::Qam && code.radices().any(|radix| radix > 256) {
            continue;
        }
        let link = Link::new(&code, modulation, &sent, noise);
        let expected = model(&code, &link, COUNT, strategy);
        let words = expected.0.chunks(size).zip(sent.chunks(size)).zip(&expected.1);
        let saved = words
            .filter(|((own, sent), outcome)| own == sent && **outcome != Outcome::Clean)
            .count();
        assert!(
            (10..COUNT).contains(&saved),
            "{text} on {modulation:?}: {saved} words are corrected"
        );
        for (label, decoder) in all_decoders(fixed) {
            let label = format!("{text} on {modulation:?}, {label}");
            let decoder = MultistageDecoder::new(decoder, modulation).unwrap();
            let mut decoder =
                strategy.into_iter().try_fold(decoder, MultistageDecoder::with_strategy).unwrap();
            let mut found = (vec![0; sent.len()], vec![Outcome::Clean; COUNT]);
            decoder
                .decode_batch(&link.samples(0..COUNT * digits), &mut found.0, &mut found.1)
                .unwrap();
            assert!(found == expected, "{label}");
            for (index, word) in found.0.chunks_mut(size).enumerate().take(10) {
                let outcome =
                    decoder.decode(&link.samples(index * digits..(index + 1) * digits), word);
                assert_eq!(outcome, Ok(expected.1[index]), "{label}, word {index}");
            }
            assert!(found == expected, "{label}, one by one");
        }
    }
}

#[test]
fn hard_decisions_follow_the_definition() {
    for (text, noise) in [
        ("z8-graded-255-54-4-0", 0.31),
        ("ring='Z16';n=31;checks=[10,2,0,0];order='descending'", 0.34),
        ("ring='Z9';n=26;checks=[8,2]", 0.34),
        ("ring='Z8';n=300;checks=[30,4,2]", 0.25),
        ("ring='Z512';n=31;checks=[8,2,0,0,0,0,0,0,0]", 0.3),
        ("ring='GR(4,2)';n=63;checks=[12,2]", 0.25),
        ("ring='GR(9,3)';n=26;checks=[10,2]", 0.27),
        ("bch-63-45", 0.28),
        ("ring='GF(16)';n=15;checks=4", 0.26),
    ] {
        agrees(&code(text), text, noise, None);
    }
}

#[test]
fn gmd_and_chase_in_a_layer_follow_the_definition() {
    for strategy in [Strategy::Gmd, Strategy::Chase { positions: 3 }] {
        for text in ["ring='Z8';n=31;checks=[8,2,0]", "ring='Z9';n=26;checks=[8,2]"] {
            agrees(&code(text), text, 0.38, Some(strategy));
        }
    }
}

#[test]
fn static_codes_do_too() {
    agrees(&Z4Graded63_10_2::new(), "z4-graded-63-10-2", 0.29, None);
    agrees(&Z4Bch63_45::new(), "z4-bch-63-45", 0.27, Some(Strategy::Gmd));
}

#[test]
fn bad_input_is_named() {
    let new = |text| MultistageDecoder::new(code(text).decoder(), Modulation::Qam);
    for text in [
        "z2i-bch-255-223",
        "ring='Z15';n=8;t=1",
        "ring='Z2^17';n=7;t=1",
        "ring='GR(256,9)';n=7;t=1",
    ] {
        assert_eq!(new(text).err(), Some(MultistageError::Ring), "{text}");
    }
    let mut decoder = new("z4-bch-7-4").unwrap();
    let refusal = decoder.clone().with_strategy(Strategy::Chase { positions: 8 }).err();
    assert_eq!(refusal, Some(MultistageError::ChasePositions { positions: 8, most: 7 }));
    let short = InputError::Length { slice: "samples", found: 3, expected: 4 };
    assert_eq!(decoder.decode(&[[0.0; 2]; 3], &mut [0u8; 7]), Err(short.into()));
    for bad in [f32::NAN, f32::INFINITY, -2e30] {
        let mut samples = [[-1e30, 1e30]; 350];
        samples[300][1] = bad;
        let refusal = decoder.decode_batch(&samples, &mut [0u8; 700], &mut [Outcome::Clean; 100]);
        assert_eq!(refusal, Err(MultistageError::Sample { position: 300 }));
    }
}
