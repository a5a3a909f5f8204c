//! Sizes and loads at which the decoders take paths that ordinary codes never reach.

use ringfec::soft::{Reliabilities, SoftDecoder, Strategy};
use ringfec::{Backend, Code, Outcome};

use crate::words::{
    add_at, all_decoders, code, damage, differences, random_codewords, seeded, word_bytes,
};

/// These codes are too large for a table of their locators' powers, so roots come by Horner's rule.
#[test]
fn a_locator_of_high_degree_in_a_very_long_code() {
    for text in ["ring='Z32749';n=32748;checks=66", "ring='GF(65536)';n=17000;checks=130"] {
        let code = code(text);
        let random = &mut seeded(1);
        let sent = random_codewords(&code, 1, random);
        let mut received = sent.clone();
        damage(&code, &mut received, code.checks() / 2, 0, random);
        for backend in Backend::available() {
            let mut word = received.clone();
            let mut decoder = code.decoder().with_backend(backend).unwrap();
            assert_eq!(decoder.decode(&mut word).unwrap().errors().count(), code.checks() / 2);
            assert!(word == sent, "{text} on {backend}");
        }
    }
}

/// The sums of a matrix product are largest when every symbol is.
#[test]
fn the_largest_symbols_do_not_overflow_a_sum() {
    // With these lengths and roots, a constant word is a codeword.
    let codes = [("Z9", 728), ("Z25", 124), ("Z25", 624), ("Z49", 48), ("Z49", 342), ("Z121", 120)];
    for (ring, length) in codes.into_iter().chain([("Z125", 124), ("Z243", 242), ("Z256", 255)]) {
        let code = code(&format!("ring='{ring}';n={length};checks=4"));
        let largest = (code.radices().product::<u128>() - 1) as u8;
        for backend in Backend::available() {
            let mut words = vec![largest; 5 * length];
            let mut outcomes = [Outcome::Failed; 5];
            let mut decoder = code.decoder().with_backend(backend).unwrap();
            decoder.decode_batch(&mut words, &mut outcomes).unwrap();
            assert_eq!(outcomes, [Outcome::Clean; 5], "{ring}, n = {length}, on {backend}");
        }
    }
}

/// Each layer or component can be solved, but together they have one error too many.
#[test]
fn erasures_shrink_the_radius_over_all_layers() {
    for (text, values) in [("ring='Z4';n=15;t=2", [1, 2]), ("ring='Z15';n=8;t=2", [5, 9])] {
        let code = code(text);
        let mut received = vec![0u8; code.length()];
        received[3] = values[0];
        received[5] = values[1];
        for (label, mut decoder) in all_decoders(&code) {
            let mut word = received.clone();
            assert!(decoder.decode_with_erasures(&mut word, &[0, 1]).is_err(), "{text}: {label}");
            assert_eq!(word, received);
        }
    }
}

/// Words this long join their group in several runs, and here no run has a clean one.
#[test]
fn long_words_keep_their_own_erasures() {
    let code = code("z4-bch-1023-943");
    let random = &mut seeded(2);
    let count = 70;
    let sent = random_codewords(&code, count, random);
    let mut words = sent.clone();
    let mut erasures = Vec::new();
    for (index, word) in words.chunks_mut(word_bytes(&code)).enumerate() {
        let erased = if index % 3 == 2 { 14 } else { 0 };
        erasures.push(damage(&code, word, 1, erased, random));
    }
    let outcomes = &mut vec![Outcome::Clean; count];
    let tally = code.decoder().decode_batch_with_erasures(&mut words, &erasures, outcomes);
    assert!(tally.unwrap().corrected == count as u64 && words == sent);
}

/// The components of a product find errors at the same positions, in symbols of several integers.
#[test]
fn wide_symbols_of_a_product_add_up() {
    let code = code("ring='Z2^64 x Z2^64';extension='x^3+x+1';n=7;checks=4;alphabet='extension'");
    let sent = random_codewords(&code, 1, &mut seeded(3));
    let mut received = sent.clone();
    [1, 4].into_iter().for_each(|at| add_at(&code, &mut received, at, &[3, 5, 0, 2, 8, 1]));
    for (label, mut decoder) in all_decoders(&code) {
        let mut word = received.clone();
        assert_eq!(decoder.decode(&mut word).unwrap().errors().count(), 2, "{label}");
        assert!(word == sent, "{label}");
    }
}

/// Each trial erases other positions, and its errata start afresh.
#[test]
fn wide_symbols_are_decoded_past_the_radius_with_reliabilities() {
    let code = code("ring='Z2^64';n=15;checks=8;alphabet='extension'");
    let random = &mut seeded(4);
    let mut decoder = SoftDecoder::new(code.decoder(), Strategy::Gmd).unwrap();
    for errors in 5..=7 {
        let sent = random_codewords(&code, 1, random);
        let mut word = sent.clone();
        damage(&code, &mut word, errors, 0, random);
        let mut values = [9.0; 15];
        differences(&code, &word, &sent).into_iter().for_each(|at| values[at] = 0.1);
        decoder.decode(&mut word, Reliabilities::new(&values)).unwrap();
        assert!(word == sent, "{errors} errors");
    }
}
