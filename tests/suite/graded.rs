//! Graded codes: their definition, their encoder and the Lee metric.

use std::collections::BTreeSet;

use rand::RngExt;
use ringfec::catalogue::{Z4Goethals32_26, Z4Graded63_10_2, Z8Graded255_54_4_0};
use ringfec::rings::{Gr8_5, Gr9_3};
use ringfec::spec::CodeError;
use ringfec::structure::Structure;
use ringfec::{
    Code, CodeFileError, Descending, GradedBch, InputError, Metric, Outcome, RuntimeCode, lee,
};

use crate::any_code::any_graded_code;
use crate::contract::holds;
use crate::words::{
    Random, add_at, all_codewords, all_decoders, all_lists, code, damage, digits_at, from_digits,
    random_codewords, random_messages, seeded, word_bytes,
};

/// Between them these take every storage of syndromes and every encoder.
const CODES: [&str; 20] = [
    "z4-graded-63-10-2",
    "z8-graded-255-54-4-0",
    "z16-graded-255-44-2-0-0",
    "z4-goethals-32-26",
    "ring='Z8';n=63;checks=[14,6,4];order='descending'",
    "ring='Z16';n=31;checks=[7,7,3,3];first_root=0",
    "ring='Z4';n=255;checks=[70,34]",
    "ring='Z4';n=511;checks=[16,8]",
    "ring='Z9';n=26;checks=[8,2];first_root=0",
    "ring='Z27';n=80;checks=[17,5,1];order='descending'",
    "ring='Z25';n=200;checks=[14,2]",
    "ring='Z256';n=63;checks=[16,8,4,2,2,2,2,2]",
    "ring='Z1024';n=31;checks=[8,4,4,3,2,2,2,2,2,2]",
    "ring='Z729';n=26;checks=[8,4,2,2,2,2]",
    "ring='Z257^2';n=64;checks=[12,3]",
    "ring='GR(4,2)';n=63;checks=[10,4]",
    "ring='GR(8,4)';n=15;checks=[8,4,2]",
    "ring='GR(9,2)';n=8;checks=[4,2]",
    "ring='Z8';n=32;extended=true;checks=[9,5,3];first_root=0",
    "ring='Z4';extension='x^17+x^3+1';n=40;checks=[4,2]",
];

fn characteristic(code: &impl Code) -> u128 {
    code.radices().next().unwrap()
}

pub fn prime(code: &impl Code) -> u128 {
    (2..).find(|&p| characteristic(code).is_multiple_of(p)).unwrap()
}

/// The code with the same columns and this many checks in every layer.
pub fn free_twin(code: &RuntimeCode, checks: usize) -> RuntimeCode {
    let line = |line: &str| match line.starts_with("checks") {
        true => format!("checks = {checks}\n"),
        false => format!("{line}\n"),
    };
    String::from_iter(code.file().to_toml().lines().map(line)).parse().unwrap()
}

pub fn times(code: &impl Code, word: &[u8], factor: u128) -> Vec<u8> {
    let q = characteristic(code);
    let symbol = |at| Vec::from_iter(digits_at(code, word, at).iter().map(|it| it * factor % q));
    (0..code.length()).flat_map(|at| from_digits(code, &symbol(at))).collect()
}

/// The definition: times p^(k-1-i), a codeword lies in the free code with the checks of layer i.
fn definition(code: &RuntimeCode) -> impl FnMut(&[u8]) -> bool {
    let checks = code.graded_checks().unwrap().take_while(|&checks| checks != 0);
    let mut twins = Vec::from_iter(checks.map(|checks| free_twin(code, checks).decoder()));
    move |word| {
        twins.iter_mut().zip(1..).all(|(twin, layers)| {
            let factor = characteristic(code) / prime(code).pow(layers);
            twin.is_codeword(&times(code, word, factor)).unwrap()
        })
    }
}

fn lee_distance(code: &impl Code, a: &[u8], b: &[u8]) -> u128 {
    let digits = |word| (0..code.length()).flat_map(move |at| digits_at(code, word, at));
    let gaps = digits(a).zip(digits(b)).map(|(a, b)| a.abs_diff(b));
    gaps.map(|gap| gap.min(characteristic(code) - gap)).sum()
}

/// Takes so many steps of 1, which mostly add up, and often on one digit.
fn add_steps(code: &impl Code, word: &mut [u8], mut weight: usize, random: &mut Random) {
    let longest = 1 << random.random_range(0..5);
    while weight != 0 {
        let steps = random.random_range(1..=weight.min(longest));
        let mut error = vec![0; code.radices().len()];
        let step = if random.random() { 1 } else { characteristic(code) - 1 };
        error[random.random_range(0..code.radices().len())] = step * steps as u128;
        add_at(code, word, random.random_range(0..code.length()), &error);
        weight -= steps;
    }
}

fn lee_contract_holds(code: &RuntimeCode, count: usize) {
    let random = &mut seeded(1);
    let size = word_bytes(code);
    let radius = code.lee_radius();
    let sent = random_codewords(code, count, random);
    let mut received = sent.clone();
    for (word, beyond) in received.chunks_mut(size).zip([0, 0, 1, 0, 4].into_iter().cycle()) {
        add_steps(code, word, radius + beyond, random);
    }
    let mut is_codeword = definition(code);
    let mut agreed = None;
    for (label, decoder) in all_decoders(code) {
        if label.starts_with("transform") && decoder.word_scratch_bytes() > 100_000 {
            continue;
        }
        let label = format!("{}{label}", code.file().to_toml());
        let mut decoder = decoder.with_metric(Metric::Lee).unwrap();
        let mut batch = (received.clone(), vec![Outcome::Clean; count]);
        decoder.decode_batch(&mut batch.0, &mut batch.1).unwrap();
        for (index, decoded) in batch.0.chunks(size).enumerate().filter(|_| agreed.is_none()) {
            let [sent, received] = [&sent, &received].map(|all| &all[index * size..][..size]);
            let is_near = |word| lee_distance(code, word, received) <= radius as u128;
            if batch.1[index] == Outcome::Failed {
                assert!(decoded == received && !is_near(sent), "{label}, word {index}");
            } else {
                assert!(is_near(decoded) && is_codeword(decoded), "{label}, word {index}");
                assert!(decoded == sent || !is_near(sent), "{label}, word {index}");
            }
        }
        let mut words = received.clone();
        let outcome = |word| decoder.decode(word).map_or(Outcome::Failed, |it| it.outcome());
        let outcomes = Vec::from_iter(words.chunks_mut(size).map(outcome));
        assert!((words, outcomes) == batch, "{label}, one by one");
        assert!(*agreed.get_or_insert_with(|| batch.clone()) == batch, "{label} disagrees");
    }
}

#[test]
fn the_hamming_contract_holds_with_the_checks_of_the_last_layer() {
    CODES.into_iter().for_each(|text| holds(text, 140));
}

#[test]
fn every_error_within_the_lee_radius_is_corrected_and_none_beyond_it() {
    CODES.into_iter().for_each(|text| lee_contract_holds(&code(text), 70));
}

#[test]
fn both_contracts_hold_in_random_codes() {
    let mut valid = 0;
    for seed in 0..60 {
        let random = &mut seeded(seed);
        let text = any_graded_code(&mut |bound| random.random_range(0..bound));
        if let Ok(code) = text.replace(';', "\n").parse::<RuntimeCode>()
            && code.graded_checks().is_some()
        {
            holds(&text, 24);
            lee_contract_holds(&code, 20);
            valid += 1;
        }
    }
    assert!(valid > 30, "only {valid} codes were valid");
}

#[test]
fn small_codes_agree_with_a_search_of_all_words() {
    for (text, distance, radius) in [
        ("ring='Z4';n=7;checks=[6,2]", 6, 2),
        ("ring='Z4';n=7;checks=[2,0];order='descending'", 2, 0),
        ("ring='Z4';n=8;extended=true;checks=[5,3];first_root=0", 8, 3),
        ("ring='Z8';n=5;checks=[4,1,0]", 4, 1),
        ("ring='Z9';n=4;checks=[3,1];first_root=0", 6, 1),
        ("ring='GR(4,2)';n=3;checks=[2,1]", 3, 1),
    ] {
        let code = code(text);
        let size: u128 = code.radices().product();
        let words = Vec::from_iter(all_lists(&vec![size as u64 - 1; code.length()]));
        let mut is_codeword = definition(&code);
        let codewords = BTreeSet::from_iter(words.iter().filter(|word| is_codeword(word)).cloned());
        assert_eq!(BTreeSet::from_iter(all_codewords(&code)), codewords, "{text}");
        assert_eq!(Structure::of(&code).size().get(), Some(codewords.len() as u128), "{text}");
        let weights = codewords.iter().skip(1).map(|word| lee_distance(&code, word, &words[0]));
        assert_eq!((weights.min(), code.lee_radius()), (Some(distance), radius), "{text}");

        let is_light = |word: &&Vec<u8>| lee_distance(&code, word, &words[0]) <= radius as u128;
        let mut nearest = std::collections::BTreeMap::new();
        for (error, codeword) in words
            .iter()
            .filter(is_light)
            .flat_map(|error| codewords.iter().map(move |own| (error, own)))
        {
            let mut word = codeword.clone();
            (0..code.length())
                .for_each(|at| add_at(&code, &mut word, at, &digits_at(&code, error, at)));
            nearest.insert(word, codeword);
        }
        let mut decoder = code.decoder().with_metric(Metric::Lee).unwrap();
        for word in &words {
            assert_eq!(decoder.is_codeword(word), Ok(codewords.contains(word)), "{text}: {word:?}");
            let mut decoded = word.clone();
            let found = decoder.decode(&mut decoded).is_ok().then_some(&decoded);
            assert_eq!(found, nearest.get(word).copied(), "{text}: {word:?}");
        }
    }
}

#[test]
fn every_error_of_lee_weight_three_is_corrected_in_the_goethals_code() {
    let code = Z4Goethals32_26::new();
    assert_eq!(Structure::of(&code).size().to_string(), "2^47");
    let mut decoder = code.decoder().with_metric(Metric::Lee).unwrap();
    for (a, b, c) in
        (0..64).flat_map(|a| (0..=a).flat_map(move |b| (0..=b).map(move |c| (a, b, c))))
    {
        let mut bits = [0u8; 64];
        [a, b, c].into_iter().for_each(|bit| bits[bit] = 1);
        let mut word = [0u8; 32];
        lee::inverse_gray_map(4, &bits, &mut word).unwrap();
        assert!(decoder.decode(&mut word).is_ok() && word == [0; 32], "bits {a}, {b} and {c}");
    }
}

#[test]
fn each_layer_corrects_as_many_errors_as_its_own_checks_allow() {
    let code = code("ring='Z8';n=63;checks=[14,6,2]");
    let sent = random_codewords(&code, 1, &mut seeded(1));
    let mut word = sent.clone();
    for (position, error) in [1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 4].into_iter().enumerate() {
        add_at(&code, &mut word, 5 * position, &[error]);
    }
    assert_eq!(code.decoder().decode_each_layer(&mut word, &[], |it| it.errors().count()), Ok(11));
    assert_eq!(word, sent);
}

#[test]
fn messages_and_their_bits_come_back_from_the_codewords() {
    for text in
        CODES.into_iter().chain(["z4-bch-7-4", "ring='Z2^64';n=7;checks=4;alphabet='extension'"])
    {
        let code = code(text);
        let messages = random_messages(&code, 3, &mut seeded(1));
        let mut words = vec![0; 3 * word_bytes(&code)];
        code.encoder().encode_batch(&messages, &mut words).unwrap();
        if code.graded_checks().is_some() {
            let mut is_codeword = definition(&code);
            assert!(words.chunks(word_bytes(&code)).all(&mut is_codeword), "{text}");
        }
        let mut back = vec![0; messages.len()];
        code.extract_message(&words, &mut back).unwrap();
        assert_eq!(back, messages, "{text}");

        let Some(count) = code.message_bits() else {
            assert_eq!(
                (prime(&code) % 2, code.message_to_bits(&messages, &mut [])),
                (1, Err(InputError::NotBits))
            );
            continue;
        };
        assert_eq!(count as f64, Structure::of(&code).size().log2(), "{text}");
        let mut bits = vec![0; 3 * count.div_ceil(8)];
        code.message_to_bits(&messages, &mut bits).unwrap();
        back.fill(0);
        code.message_from_bits(&bits, &mut back).unwrap();
        assert_eq!(back, messages, "{text}");
        assert!(code.message_from_bits(&bits[1..], &mut back).is_err(), "{text}");
    }
    // The first symbol of this message has two values.
    let refusal = code("z4-graded-63-10-2").encoder().encode(&[2u8; 57], &mut [0; 63]);
    assert_eq!(
        refusal,
        Err(InputError::SymbolOutOfRange { word: 0, position: 0, value: 2, max: 1 })
    );
}

#[test]
fn the_check_matrix_and_the_syndromes_show_each_check_modulo_its_own_power() {
    let code = code("ring='Z25';locators=[1,2,3,4];checks=[3,1]");
    let rows = Structure::of(&code).parity_check_matrix().map(|row| row.to_string());
    assert!(rows.eq(["1 2 3 4", "5 20 20 5", "5 15 10 20"]));
    let mut syndromes = vec![];
    let mut decoder = code.decoder();
    decoder.syndromes(&[0, 0, 0, 2u8], |_, _, digits| syndromes.extend(digits.to_vec())).unwrap();
    assert_eq!(syndromes, [8, 32 % 5, 128 % 5]);
    for row in Structure::of(&code).generator_matrix() {
        let word = Vec::from_iter(row.symbols().unwrap().iter().map(|&symbol| symbol as u8));
        assert_eq!(decoder.is_codeword(&word), Ok(true));
    }
}

#[test]
fn static_types_encode_and_decode_as_their_code_files_do() {
    fn check(fixed: impl Code, text: &str) {
        let twin = code(text);
        let mut words = random_codewords(&fixed, 70, &mut seeded(1));
        assert_eq!(words, random_codewords(&twin, 70, &mut seeded(1)), "{text}");
        let sent = words.clone();
        let random = &mut seeded(2);
        for word in words.chunks_mut(fixed.length()) {
            damage(&fixed, word, fixed.checks() / 2, 0, random);
        }
        fixed.decoder().decode_batch(&mut words, &mut [Outcome::Clean; 70]).unwrap();
        assert_eq!(words, sent, "{text}");
        words
            .chunks_mut(fixed.length())
            .for_each(|word| add_steps(&fixed, word, twin.lee_radius(), random));
        let mut decoder = fixed.decoder().with_metric(Metric::Lee).unwrap();
        decoder.decode_batch(&mut words, &mut [Outcome::Clean; 70]).unwrap();
        assert_eq!(words, sent, "{text}");
    }
    check(Z4Graded63_10_2::new(), "z4-graded-63-10-2");
    check(Z8Graded255_54_4_0::new(), "z8-graded-255-54-4-0");
    check(
        GradedBch::<Gr8_5, 31, 6, 4, 2, 0, Descending>::new(),
        "ring='Z8';n=31;checks=[6,4,2];order='descending'",
    );
    check(GradedBch::<Gr9_3, 26, 8, 2>::new(), "ring='Z9';extension='x^3+2x+1';n=26;checks=[8,2]");
}

#[test]
fn a_bad_list_is_refused_and_equal_entries_give_the_free_code() {
    let parse = |text: &str| text.replace(';', "\n").parse::<RuntimeCode>();
    for (text, cause) in [
        ("ring='Z8';n=7;checks=[4,2]", CodeError::GradeCount { found: 2, layers: 3 }),
        ("ring='Z4';n=7;checks=[]", CodeError::GradeCount { found: 0, layers: 2 }),
        ("ring='Z8';n=7;checks=[2,4,2]", CodeError::GradesIncrease { layer: 1 }),
        ("ring='Z4';n=7;checks=[0,0]", CodeError::Checks { checks: 0, length: 7 }),
        ("ring='Z4';n=7;checks=[8,2]", CodeError::Checks { checks: 8, length: 7 }),
        ("ring='Z4[i]';n=7;checks=[4,2]", CodeError::GradedRing),
        ("ring='Z36';n=7;checks=[4,2]", CodeError::GradedRing),
    ] {
        assert_eq!(parse(text).err(), Some(CodeFileError::Code(cause)), "{text}");
    }
    assert!(matches!(
        parse("ring='Z4';n=7;checks=[4,-1]"),
        Err(CodeFileError::WrongValue { line: 3, .. })
    ));
    let [listed, plain] = ["ring='Z4';n=15;checks=[4,4]", "ring='Z4';n=15;checks=4"].map(code);
    assert!(listed.graded_checks().is_none() && listed.is_free());
    assert_eq!(
        random_codewords(&listed, 5, &mut seeded(1)),
        random_codewords(&plain, 5, &mut seeded(1))
    );
}
