//! GMD and Chase decoding against their definitions, their guarantees and maximum likelihood.

use rand::RngExt;
use ringfec::catalogue::{Bch63_45, Z4Bch7_4, Z4Bch63_45};
use ringfec::modulation::Constellation;
use ringfec::soft::{Reliabilities, SoftDecoder, SoftError, Strategy};
use ringfec::{Code, Decoder, InputError, Metric, Outcome, RuntimeCode};

use crate::words::*;

/// One code for each syndrome kernel and each way that symbols add.
const CODES: [&str; 13] = [
    "z4-bch-63-45",
    "bch-63-45",
    "z9-bch-8-2",
    "z4-preparata-32-26",
    "ring='Z8';n=31;checks=5",
    "ring='Z256';n=15;t=2",
    "ring='Z15';n=8;t=1",
    "ring='Z2[i]';n=15;t=2",
    "ring='GF(256)';n=40;checks=7",
    "ring='GF(1024)';n=20;checks=6",
    "ring='Z7';n=6;checks=4",
    "ring='Z9';n=8;checks=4;alphabet='extension'",
    "ring='Z2^64';n=7;t=2;alphabet='extension'",
];

/// Words with errors at symbols that tend to be doubted, where the second choice tends to be right.
struct Noisy {
    sent: Vec<u8>,
    words: Vec<u8>,
    alternatives: Vec<u8>,
    values: Vec<f32>,
}

impl Noisy {
    fn new(code: &impl Code, count: usize, random: &mut Random) -> Self {
        let sent = random_codewords(code, count, random);
        let size = symbol_bytes(code);
        let mut words = sent.clone();
        for word in words.chunks_mut(word_bytes(code)) {
            damage(code, word, random.random_range(0..=code.checks() + 1), 0, random);
        }
        let mut alternatives = words.clone();
        let mut values = Vec::new();
        for (index, right) in sent.chunks(size).enumerate() {
            let is_wrong = right != &words[index * size..][..size];
            if is_wrong && random.random_ratio(3, 4) {
                alternatives[index * size..][..size].copy_from_slice(right);
            } else {
                add_at(code, &mut alternatives, index, &error_value(code, random));
            }
            // Few distinct values, so that ties are common and sums are exact.
            let eighths = if is_wrong { 0..5u8 } else { [2..9, 8..9, 8..9][index % 3].clone() };
            values.push(f32::from(random.random_range(eighths)) / 8.0);
        }
        Self { sent, words, alternatives, values }
    }

    fn reliabilities(&self) -> Reliabilities<'_, u8> {
        Reliabilities::new(&self.values).with_alternatives(&self.alternatives)
    }

    fn each(&self, code: &impl Code) -> Vec<Self> {
        let bytes = word_bytes(code);
        let length = code.length();
        let one = |index: usize| Self {
            sent: self.sent[index * bytes..][..bytes].to_vec(),
            words: self.words[index * bytes..][..bytes].to_vec(),
            alternatives: self.alternatives[index * bytes..][..bytes].to_vec(),
            values: self.values[index * length..][..length].to_vec(),
        };
        (0..self.values.len() / length).map(one).collect()
    }
}

/// The definition: every trial is decoded as a word of its own, and none is left out.
fn by_definition(
    decoder: &mut Decoder<RuntimeCode>,
    strategy: Strategy,
    noisy: &Noisy,
) -> Option<Vec<u8>> {
    let code = decoder.code().clone();
    let size = symbol_bytes(&code);
    let mut weakest = Vec::from_iter(0..code.length());
    weakest.sort_by(|&a, &b| noisy.values[a].total_cmp(&noisy.values[b]));
    let trials: Vec<(usize, usize)> = match strategy {
        Strategy::Chase { positions } => (0..1 << positions).map(|set| (0, set)).collect(),
        _ => (0..=code.checks())
            .filter(|&erased| erased == 0 || (code.checks() - erased).is_multiple_of(2))
            .map(|erased| (erased, 0))
            .collect(),
    };
    let found = trials.into_iter().filter_map(|(erased, set)| {
        let mut word = noisy.words.clone();
        for rank in (0..16).filter(|rank| set >> rank & 1 == 1) {
            let own = weakest[rank] * size..(weakest[rank] + 1) * size;
            word[own.clone()].copy_from_slice(&noisy.alternatives[own]);
        }
        decoder.decode_with_erasures(&mut word, &weakest[..erased]).is_ok().then_some(word)
    });
    let cost = |word: &[u8]| -> f32 {
        differences(&code, word, &noisy.words).iter().map(|&position| noisy.values[position]).sum()
    };
    found.min_by(|a, b| cost(a).partial_cmp(&cost(b)).unwrap())
}

fn check_against_definition(label: &str, decoder: &Decoder<RuntimeCode>, noisy: &Noisy) {
    let code = decoder.code();
    let singles = noisy.each(decoder.code());
    for strategy in [Strategy::Gmd, Strategy::Chase { positions: 4 }] {
        let mut soft = SoftDecoder::new(decoder.clone(), strategy).unwrap();
        let mut words = noisy.words.clone();
        let mut undone = Vec::new();
        let mut outcomes = vec![Outcome::Failed; singles.len()];
        let tally = soft.decode_batch_reporting(
            &mut words,
            noisy.reliabilities(),
            &mut outcomes,
            |index, report| {
                for error in report.errors() {
                    let bytes = error
                        .limbs()
                        .flat_map(|limb| limb.to_le_bytes().into_iter().take(code.symbol_width()));
                    let digits = digits_at(code, &Vec::from_iter(bytes), 0);
                    undone.push((index * code.length() + error.position(), digits));
                }
            },
        );
        assert_eq!(tally.unwrap().words(), singles.len() as u64);

        let mut hard = decoder.clone();
        for ((single, word), outcome) in
            singles.iter().zip(words.chunks(word_bytes(code))).zip(outcomes)
        {
            let expected = by_definition(&mut hard, strategy, single);
            assert_eq!(word, expected.as_ref().unwrap_or(&single.words), "{label}, {strategy:?}");
            let expected = expected.map_or(Outcome::Failed, |_| {
                match differences(code, word, &single.words).len() as u16 {
                    0 => Outcome::Clean,
                    errors => Outcome::Corrected { errors, erasures: 0 },
                }
            });
            assert_eq!(outcome, expected, "{label}, {strategy:?}");

            let mut alone = single.words.clone();
            assert_eq!(soft.decode(&mut alone, single.reliabilities()), Ok(outcome));
            assert_eq!(alone, word, "{label}, {strategy:?}");
        }
        undone.iter().for_each(|(index, error)| add_at(code, &mut words, *index, error));
        assert_eq!(words, noisy.words, "{label}: the reports hold the error values");
    }
}

#[test]
fn both_strategies_follow_their_definitions_over_every_kind_of_alphabet() {
    for name in CODES {
        let code = code(name);
        check_against_definition(name, &code.decoder(), &Noisy::new(&code, 150, &mut seeded(1)));
    }
}

#[test]
fn trials_run_on_every_algorithm_backend_metric_and_cap() {
    for name in ["z4-bch-63-45", "z4-preparata-32-26", "ring='Z7';n=48;checks=3;first_root=0"] {
        let code = code(name);
        let noisy = Noisy::new(&code, 20, &mut seeded(2));
        let mut decoders = all_decoders(&code);
        decoders.push(("Lee".into(), code.decoder().with_metric(Metric::Lee).unwrap()));
        decoders.push(("capped".into(), code.decoder().with_max_errors(1)));
        for (label, decoder) in decoders {
            check_against_definition(&format!("{name}, {label}"), &decoder, &noisy);
        }
    }
}

#[test]
fn gmd_finds_the_codeword_within_the_generalized_distance() {
    for name in CODES {
        let code = code(name);
        let mut beyond_the_radius = 0;
        let mut decoder = SoftDecoder::new(code.decoder(), Strategy::Gmd).unwrap();
        let mut random = seeded(3);
        for sent in random_codewords(&code, 600, &mut random).chunks(word_bytes(&code)) {
            let mut word = sent.to_vec();
            let mut values = vec![1.0; code.length()];
            let doubted = random.random_range(0..=code.checks());
            for position in
                damage(&code, &mut word, random.random_range(0..2), doubted, &mut random)
            {
                values[position] = random.random::<f32>().powi(2);
            }
            let wrong = differences(&code, &word, sent);
            let distance: f32 = (values.iter().enumerate())
                .map(|(position, a)| if wrong.contains(&position) { 1.0 + a } else { 1.0 - a })
                .sum();
            if distance < code.checks() as f32 + 0.999 {
                decoder.decode(&mut word, Reliabilities::new(&values)).unwrap();
                assert_eq!(word, sent, "{name}: {values:?}");
                beyond_the_radius += usize::from(2 * wrong.len() > code.checks());
            }
        }
        assert!(beyond_the_radius > 20, "{name}: {beyond_the_radius}");
    }
}

/// Sends codewords by PSK through noise, and counts the frames that each decoder loses: the hard one,
/// GMD, Chase over all positions, and a search of all codewords.
fn frame_errors(code: &RuntimeCode, noise: f32) -> [usize; 4] {
    let codewords = all_codewords(code);
    let length = code.length();
    let mut random = seeded(4);
    let psk = Constellation::psk(code.radices().product::<u128>() as usize).unwrap();
    let mut decoders = [
        Strategy::Chase { positions: 0 },
        Strategy::Gmd,
        Strategy::Chase { positions: length.min(10) },
    ]
    .map(|strategy| SoftDecoder::new(code.decoder(), strategy).unwrap());
    let mut samples = vec![[0.0; 2]; length];
    let mut values = vec![0.0; length];
    let mut received = vec![0u8; length];
    let mut alternatives = vec![0; length];
    let mut lost = [0; 4];
    for _ in 0..3000 {
        let sent = &codewords[random.random_range(0..codewords.len())];
        psk.map(sent, &mut samples).unwrap();
        for part in samples.as_flattened_mut() {
            *part += noise * (0..12).map(|_| random.random::<f32>() - 0.5).sum::<f32>();
        }
        psk.demap(&samples, &mut received, &mut alternatives, &mut values).unwrap();
        let distance = |word: &[u8]| -> f32 {
            let points = word.iter().map(|&symbol| psk.points()[usize::from(symbol)]);
            points.zip(&samples).map(|(x, y)| (x[0] - y[0]).powi(2) + (x[1] - y[1]).powi(2)).sum()
        };
        let distances = codewords.iter().map(|word| (distance(word), word));
        let likeliest = distances.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1;
        lost[3] += usize::from(likeliest != sent);

        let costs = |index: usize, symbol: &[u8]| psk.cost(samples[index], symbol[0].into());
        let soft = Reliabilities::new(&values).with_alternatives(&alternatives).with_costs(&costs);
        let mut hard_distance = f32::INFINITY;
        for (index, decoder) in decoders.iter_mut().enumerate() {
            let mut word = received.clone();
            let failed = decoder.decode(&mut word, soft).unwrap() == Outcome::Failed;
            lost[index] += usize::from(word != *sent);
            let found = if failed { f32::INFINITY } else { distance(&word) };
            assert!(found <= hard_distance + 1e-4, "no worse than the hard decoder's codeword");
            if index == 0 {
                hard_distance = found;
            }
            // With all positions varied, the trials reach each codeword with few third choices.
            let third = |&j: &usize| ![received[j], alternatives[j]].contains(&likeliest[j]);
            if index == 2 && length <= 10 && (0..length).filter(third).count() <= code.checks() / 2
            {
                assert!(found <= distance(likeliest) + 1e-4);
            }
        }
    }
    lost
}

#[test]
fn the_strategies_lie_between_hard_decisions_and_maximum_likelihood() {
    for (name, noise) in [("z4-bch-7-4", 0.45), ("z9-bch-8-2", 0.34), ("ring='Z2';n=15;t=2", 0.8)] {
        let [hard, gmd, chase, likeliest] = frame_errors(&code(name), noise);
        let counts = format!("{name}: {hard}, {gmd}, {chase}, {likeliest}");
        assert!(gmd < hard && chase < gmd && 2 * chase < hard, "{counts}");
        assert!(20 * chase.abs_diff(likeliest) < hard - likeliest, "{counts}");
    }
}

#[test]
fn a_static_code_decodes_as_its_run_time_twin() {
    let twin = code("z4-bch-63-45");
    let strategy = Strategy::Chase { positions: 7 };
    let noisy = Noisy::new(&twin, 70, &mut seeded(5));
    let mut words = noisy.words.clone();
    let mut outcomes = [Outcome::Clean; 70];
    let mut decoder = SoftDecoder::new(Z4Bch63_45::new().decoder(), strategy).unwrap();
    decoder.decode_batch(&mut words, noisy.reliabilities(), &mut outcomes).unwrap();
    for (single, word) in noisy.each(&twin).iter().zip(words.chunks(63)) {
        let expected = by_definition(&mut twin.decoder(), strategy, single);
        assert_eq!(word, expected.as_ref().unwrap_or(&single.words));
    }
}

#[test]
fn a_binary_code_needs_no_alternatives_even_at_the_most_positions() {
    let strategy = Strategy::Chase { positions: Strategy::MAX_CHASE_POSITIONS };
    let mut decoder = SoftDecoder::new(Bch63_45::new().decoder(), strategy).unwrap();
    let mut word: [u8; 63] = std::array::from_fn(|position| u8::from(position % 11 == 0));
    let values = word.map(|bit| if bit == 1 { -0.0 } else { f32::INFINITY });
    let outcome = decoder.decode(&mut word, Reliabilities::new(&values));
    assert_eq!((outcome, word), (Ok(Outcome::Corrected { errors: 6, erasures: 0 }), [0; 63]));
}

#[test]
fn bad_input_is_named_and_changes_nothing() {
    let chase =
        |positions| SoftDecoder::new(Z4Bch7_4::new().decoder(), Strategy::Chase { positions });
    assert_eq!(chase(8).unwrap_err(), SoftError::ChasePositions { positions: 8, most: 7 });

    let mut decoder = chase(2).unwrap();
    let received = [0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0u8];
    let mut refusal = |values: &[f32], alternatives: Option<&[u8]>| {
        let mut words = received;
        let soft = Reliabilities::new(values);
        let soft = alternatives.map_or(soft, |alternatives| soft.with_alternatives(alternatives));
        let error = decoder.decode_batch(&mut words, soft, &mut [Outcome::Clean; 2]).unwrap_err();
        assert_eq!(words, received);
        error
    };
    let length = |slice, found| SoftError::Input(InputError::Length { slice, found, expected: 14 });
    assert_eq!(refusal(&[1.0; 13], Some(&[3; 14])), length("reliabilities", 13));
    assert_eq!(refusal(&[1.0; 14], Some(&[3; 15])), length("alternatives", 15));
    assert_eq!(refusal(&[1.0; 14], None), SoftError::NoAlternatives);
    assert!(matches!(refusal(&[1.0; 14], Some(&[4; 14])), SoftError::Alternative(_)));
    for bad in [f32::NAN, -1.0, f32::NEG_INFINITY] {
        let mut values = [1.0; 14];
        values[9] = bad;
        let error = refusal(&values, Some(&[3; 14]));
        assert!(matches!(error, SoftError::Reliability { word: 1, position: 2, .. }), "{error}");
    }

    let soft = Reliabilities::new(&[1.0; 7]).with_alternatives(&[3; 7]);
    let error = decoder.decode(&mut [0, 0, 4, 0, 0, 0, 0u8], soft).unwrap_err();
    assert!(matches!(error, SoftError::Input(InputError::SymbolOutOfRange { position: 2, .. })));
    assert!(decoder.decode(&mut [0u8; 14], soft).is_err());
}
