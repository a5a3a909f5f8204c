//! The decoding contract on seeded words, over codes that between them reach every kernel.

use rand::RngExt;
use ringfec::{Backend, Code, DecodeError, Decoder, Outcome, Report, RuntimeCode, Tally};

use crate::words::{
    self, Random, all_decoders, damage, differences, random_codewords, seeded, word_bytes,
};

/// Clean words, correctable ones and hopeless ones, some with erasures.
struct Sample {
    sent: Vec<u8>,
    received: Vec<u8>,
    erasures: Vec<Vec<usize>>,
    within_radius: Vec<bool>,
}

impl Sample {
    fn new(code: &RuntimeCode, count: usize, random: &mut Random) -> Self {
        let sent = random_codewords(code, count, random);
        let checks = code.checks();
        let mut sample =
            Self { received: sent.clone(), sent, erasures: Vec::new(), within_radius: Vec::new() };
        for (index, word) in sample.received.chunks_mut(word_bytes(code)).enumerate() {
            // The first half has no erasures and no clean words, which fills whole groups.
            let plain = index < count / 2;
            let erasures = if plain || random.random() {
                0
            } else {
                random.random_range(0..=(checks + 1).min(code.length()))
            };
            let radius = checks.saturating_sub(erasures) / 2;
            let errors = match random.random_range(0..8) {
                0 => radius + random.random_range(1..4),
                1..4 => radius,
                _ => random.random_range(0..=radius),
            };
            let errors = errors.max(plain.into()).min(code.length() - erasures);
            sample.erasures.push(damage(code, word, errors, erasures, random));
            sample.within_radius.push(2 * errors + erasures <= checks);
        }
        sample
    }
}

/// Checks that adding what a report lists to the decoded word gives the received one.
fn check_report(
    code: &RuntimeCode,
    report: Report<'_>,
    decoded: &[u8],
    received: &[u8],
    erasures: &[usize],
) {
    let (erased, other): (Vec<usize>, Vec<usize>) = differences(code, decoded, received)
        .into_iter()
        .partition(|position| erasures.contains(position));
    assert!(report.errors().map(|error| error.position()).eq(other));
    assert!(report.erasures().map(|erasure| erasure.position()).eq(erased));
    let mut restored = decoded.to_vec();
    for correction in report.errors().chain(report.erasures()) {
        let value: Vec<u8> = correction
            .limbs()
            .flat_map(|limb| limb.to_le_bytes().into_iter().take(code.symbol_width()))
            .collect();
        words::add_at(
            code,
            &mut restored,
            correction.position(),
            &words::digits_at(code, &value, 0),
        );
    }
    assert_eq!(restored, received);
}

/// Decodes word by word, checks each answer against the contract, and returns them all.
fn decode_singly(
    decoder: &mut Decoder<RuntimeCode>,
    sample: &Sample,
    label: &str,
) -> (Vec<u8>, Vec<Outcome>) {
    let code = decoder.code().clone();
    let mut decoded = sample.received.clone();
    let mut outcomes = Vec::new();
    let size = word_bytes(&code);
    for (index, word) in decoded.chunks_mut(size).enumerate() {
        let received = &sample.received[index * size..][..size];
        let erasures = &sample.erasures[index];
        match decoder.decode_with_erasures(word, erasures) {
            Ok(report) => {
                check_report(&code, report, word, received, erasures);
                assert!(
                    2 * report.errors().count() + erasures.len() <= code.checks(),
                    "{label}, word {index}"
                );
                outcomes.push(report.outcome());
                assert_eq!(decoder.is_codeword(word), Ok(true), "{label}, word {index}");
            }
            Err(error) => {
                assert!(
                    error == DecodeError::Uncorrectable && word == received,
                    "{label}, word {index}"
                );
                outcomes.push(Outcome::Failed);
            }
        }
        if sample.within_radius[index] {
            assert!(word == &sample.sent[index * size..][..size], "{label}, word {index}");
            assert_ne!(outcomes[index], Outcome::Failed, "{label}, word {index}");
        }
    }
    (decoded, outcomes)
}

pub fn holds(text: &str, count: usize) {
    let code = words::code(text);
    let sample = Sample::new(&code, count, &mut seeded(text.len() as u64));
    let mut agreed = None;
    for (label, mut decoder) in all_decoders(&code) {
        // The transform takes n N products for each word, and scratch space for N elements.
        if label.starts_with("transform")
            && (code.length() > 300 || decoder.word_scratch_bytes() > 100_000)
        {
            continue;
        }
        let label = format!("{text}: {label}");
        let answers = decode_singly(&mut decoder, &sample, &label);
        assert!(*agreed.get_or_insert_with(|| answers.clone()) == answers, "{label} disagrees");

        let mut words = sample.received.clone();
        let mut outcomes = vec![Outcome::Failed; count];
        let size = word_bytes(&code);
        let mut reported = Vec::new();
        let tally = decoder.decode_batch_reporting(
            &mut words,
            &sample.erasures,
            &mut outcomes,
            |index, report| {
                let decoded = &answers.0[index * size..][..size];
                let received = &sample.received[index * size..][..size];
                check_report(&code, report, decoded, received, &sample.erasures[index]);
                reported.push(index);
            },
        );
        assert!(outcomes == answers.1 && words == answers.0, "{label}, in a batch");
        assert!(
            reported
                .into_iter()
                .eq((0..count)
                    .filter(|&index| matches!(outcomes[index], Outcome::Corrected { .. })))
        );
        let mut counted = Tally::default();
        outcomes.iter().for_each(|&outcome| counted += outcome);
        assert_eq!(tally, Ok(counted), "{label}");

        let mut words = sample.received[..count / 2 * size].to_vec();
        let plain = &mut outcomes[..count / 2];
        decoder.decode_batch(&mut words, plain).unwrap();
        assert!(
            answers.1.starts_with(plain) && answers.0.starts_with(&words),
            "{label}, in a plain batch"
        );
    }
}

/// Every word has erasures, so that they share the lanes. Some have an error too many, or are noise.
#[test]
fn batches_in_which_all_words_have_erasures() {
    let codes = [
        "rs-255-223",
        "z4-bch-255-223",
        "z9-bch-80-56",
        "bch-63-45",
        "kp4-544-514",
        "z4-bch-1023-943",
        "ring='Z929';n=116;checks=9",
        "ring='GF(8)';n=8;extended=true;checks=5;first_root=0",
        "ring='GF(256)';n=255;checks=128",
        "ring='Z45';n=8;checks=4",
        "ring='GF(512)';n=7;checks=5",
    ];
    for text in codes {
        let code = words::code(text);
        let checks = code.checks();
        let random = &mut seeded(3);
        for erased in [1..=1, checks / 2..=checks / 2, checks - 1..=checks, 1..=checks] {
            let mut sample = Sample::new(&code, 200, random);
            sample.received.clone_from(&sample.sent);
            for (index, word) in sample.received.chunks_mut(word_bytes(&code)).enumerate() {
                let erasures = random.random_range(erased.clone());
                let errors = random
                    .random_range(0..=(checks - erasures) / 2 + 1)
                    .min(code.length() - erasures);
                sample.erasures[index] = damage(&code, word, errors, erasures, random);
                sample.within_radius[index] = 2 * errors + erasures <= checks;
            }
            let expected = decode_singly(
                &mut code.decoder().with_backend(Backend::Portable).unwrap(),
                &sample,
                text,
            );
            for backend in Backend::available() {
                let mut own = (sample.received.clone(), vec![Outcome::Clean; 200]);
                let mut decoder = code.decoder().with_backend(backend).unwrap();
                decoder
                    .decode_batch_with_erasures(&mut own.0, &sample.erasures, &mut own.1)
                    .unwrap();
                assert!(own == expected, "{text}, {erased:?} erasures on {backend}");
            }
        }
    }
}

macro_rules! contracts {
    ($($name:ident, $count:literal: $($code:literal),+;)*) => {$(
        #[test]
        fn $name() {
            $(holds($code, $count);)+
        }
    )*};
}

contracts! {
    short_z4, 400: "z4-bch-7-4", "z4-bch-63-45", "z4-octacode-8-4", "z4-preparata-32-26", "z4-golay-23-12", "z4-golay-24-12";
    long_z4, 160: "z4-bch-255-223", "z4-bch-1023-943";
    z4_variants, 200: "ring='Z4';n=100;checks=7;first_root=0;order='descending'", "ring='Z4';n=21;checks=5;first_root=-3",
        "ring='Z4';n=65;checks=4", "ring='Z4';n=3;checks=3", "ring='Z4';n=1;checks=1", "ring='Z4';n=127;checks=30",
        "ring='Z4';extension='x^8+x^4+x^3+x^2+1';n=85;t=2";
    deeper_powers_of_two, 150: "z8-bch-255-191", "ring='Z16';n=31;t=3", "ring='Z128';n=15;checks=5;first_root=0", "ring='Z256';n=63;t=2";
    odd_characteristic, 200: "z9-bch-8-2", "z9-bch-80-56", "ring='Z25';n=24;t=3", "ring='Z27';n=26;checks=5;first_root=2",
        "ring='Z49';n=6;t=2", "ring='Z125';n=124;t=2", "ring='Z3';n=242;t=5", "ring='Z243';n=8;t=1";
    rings_tabulated_whole, 200: "ring='Z121';n=10;checks=7", "ring='Z125';n=4;checks=3", "ring='Z8';n=3;checks=2;alphabet='extension'",
        "ring='Z3[u]/(u^2)';n=8;checks=5", "ring='Z9';n=9;extended=true;checks=4;first_root=0";
    odd_large_fields, 100: "ring='Z3';n=728;t=3", "ring='Z9';n=300;t=2", "ring='Z17';n=288;t=2", "ring='Z169';n=12;t=3";
    binary, 160: "bch-63-45", "bch-255-223", "bch-1023-943", "ring='Z2';n=31;checks=5;first_root=0", "ring='Z2';n=7;t=1";
    long_binary, 40: "nand-4200-4096", "ring='Z2';n=9000;t=12;order='descending'";
    reed_solomon_bytes, 160: "rs-255-223", "ccsds-255-223", "dvb-204-188", "ring='GF(256)';n=255;checks=100",
        "ring='GF(256)';n=256;extended=true;checks=6;first_root=0", "ring='GF(256)';n=3;checks=1";
    reed_solomon_small, 300: "ring='GF(8)';n=7;checks=2", "ring='GF(16)';n=15;checks=6", "ring='GF(64)';n=63;checks=11",
        "ring='GF(128)';n=100;checks=33", "ring='GF(4)';n=3;checks=2";
    reed_solomon_words, 140: "kp4-544-514", "ring='GF(512)';n=73;checks=9", "ring='GF(65536)';n=85;checks=6";
    reed_solomon_odd, 150: "ring='Z929';n=116;checks=24", "ring='GF(81)';n=80;checks=9", "ring='Z7';n=6;checks=4",
        "ring='Z251';n=250;checks=10", "ring='Z65537';n=64;checks=8", "ring='GF(729)';n=56;checks=6";
    subfield_subcodes, 150: "ring='GF(4)';n=63;t=3", "ring='GF(16)';n=255;t=3", "ring='GF(9)';n=80;checks=5;first_root=0";
    conjugates_in_large_fields, 100: "ring='GF(4)';n=341;t=9", "ring='GF(32)';n=341;checks=34", "ring='GR(4,2)';n=341;t=3";
    many_leaders_of_few_digits, 100: "ring='GR(49,2)';n=48;checks=40", "ring='Z13';n=168;checks=140";
    logarithms_on_both_sides_of_128, 150: "ring='Z3';n=2;checks=2", "ring='Z127';n=126;checks=9", "ring='Z131';n=130;checks=9",
        "ring='Z13';n=168;t=7";
    sums_that_outgrow_16_bits, 150: "ring='Z121';n=120;t=12", "ring='Z81';n=80;t=10";
    states_around_one_vector, 100: "ring='Z4';n=255;checks=42", "ring='Z4';n=255;checks=43", "ring='Z8';n=127;checks=20;first_root=0",
        "ring='Z4';n=255;checks=100", "ring='GF(256)';n=255;checks=128", "ring='GF(256)';n=200;checks=129";
    reed_solomon_with_multipliers, 160: "ring='GF(256)';family='goppa';n=90;polynomial='z^17';order='descending'",
        "ring='GF(64)';family='goppa';n=40;polynomial='z^5'";
    reed_solomon_over_rings, 150: "ring='Z4';n=15;checks=6;alphabet='extension'", "ring='Z9';n=8;checks=4;alphabet='extension'",
        "ring='Z4';n=255;checks=8;alphabet='extension'", "ring='Z256';n=15;checks=4;alphabet='extension'",
        "ring='Z512';n=7;checks=4;alphabet='extension'";
    large_digits, 60: "ring='Z2^64';n=15;t=2", "ring='Z65536';n=31;t=2", "ring='Z2^32';n=7;checks=4;alphabet='extension'",
        "ring='Z59049';n=8;t=2;alphabet='extension'", "ring='Z2^64';n=15;checks=6;alphabet='extension'",
        "ring='Z65536';n=301;t=1", "ring='GR(65536,2)';n=15;t=2", "ring='Z196608';n=8;t=2";
    many_layers, 60: "ring='Z512';n=255;t=8", "ring='Z2^32';n=127;checks=9;first_root=0", "ring='Z2^64';n=255;t=8", "ring='Z729';n=242;t=4",
        "ring='Z3^40';n=26;t=3", "ring='Z65537^2';n=64;t=3", "ring='Z2^20';n=1023;t=2", "ring='Z512[u]/(u^2,8u)';n=31;t=3";
    searches_on_digits, 60: "ring='Z25';n=624;t=4", "ring='Z49';n=342;t=4", "ring='GF(65537)';n=900;t=8", "ring='GF(2147483647)';n=300;t=5",
        "ring='GF(2^20)';n=100;t=4", "ring='Z131';n=200;t=3", "ring='GF(3^11)';n=50;t=3";
    wide_symbols_of_small_digits, 100: "ring='GR(4,8)';n=255;t=8", "ring='GR(256,8)';n=100;t=4", "ring='GR(9,4)';n=80;t=4", "ring='GR(8,7)';n=127;t=3";
    mixed_moduli, 150: "ring='Z4[u]/(u^2,2u)';n=63;t=3", "ring='Z8[u]/(u^2-2,4u)';n=31;t=3", "ring='Z27[u]/(u^2,3u)';n=26;t=3", "ring='Z8[u]/(u^3,2u)';n=511;t=2";
    roots_from_sequences, 150: "ring='Z2';n=1023;checks=31;first_root=0", "ring='GF(512)';n=300;checks=17;order='descending'", "ring='GF(4096)';n=273;checks=30",
        "ring='Z4';n=341;t=16", "ring='GF(65536)';n=4369;checks=8", "ring='GF(2048)';alpha='y^7';n=257;checks=9;first_root=-3";
    folded_words, 12: "ring='GR(2^64,6)';n=63;checks=62;first_root=0", "ring='GR(2^40,8)';n=200;checks=30;first_root=-5;order='descending'", "ring='GR(2^64,8)';n=85;checks=60",
        "ring='GR(2^64,7)';n=127;checks=50";
    fields_without_logarithms, 40: "ring='Z15';n=109;t=3", "ring='Z36';n=70;checks=5;first_root=0", "ring='GF(2^31)';n=40;t=4", "ring='GF(3^20)';n=30;t=2",
        "ring='GF(65521^2)';n=30;t=3", "ring='GF(257^3)';n=20;checks=5", "ring='Z4';extension='x^17+x^3+1';n=90;t=2";
    secret_sharing_ring, 6: "gr2p64-rs-255-223";
    other_local_rings, 150: "z2i-bch-255-223", "ring='Z4[i]';n=15;t=2", "ring='Z2[u]/(u^3)';n=31;t=3", "ring='Z3[u]/(u^2)';n=26;t=2",
        "ring='Z2[u,v]/(u^2,v^2)';n=15;t=2", "ring='GR(4,2)';n=15;t=2", "ring='Z2[i]';n=7;checks=4;alphabet='extension'";
    product_rings, 150: "ring='Z15';n=8;t=2", "ring='Z5[i]';n=24;t=3", "ring='Z12';n=8;checks=3", "ring='Z45';n=8;t=2",
        "ring='Z35';n=12;t=2;alphabet='extension'";
    other_families, 150: "ring='Z4';family='goppa';n=15;polynomial='z^3+z+1'", "ring='Z9';family='alternant';n=26;checks=4",
        "ring='Z8';family='grs';n=7;k=3", "ring='Z4';extension='x^4+x+1';alpha='x';n=15;t=2",
        "ring='Z2';extension='x^8+x^4+x^3+x^2+1';family='goppa';n=200;polynomial='z^7+z+1'";
}
