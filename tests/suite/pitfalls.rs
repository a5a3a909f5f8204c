//! Kinds of fault that users have met in other decoders, each over a field and over a ring.

use std::thread;

use rand::RngExt;
use ringfec::frames::{FrameDecoder, FrameEncoder, Layout};
use ringfec::{Code, DecodeError, InputError, Outcome, RuntimeCode};

use crate::words::*;

const RS_GF256: &str = "ring='GF(256)';first_root=0";
const RS_GR4_8: &str = "ring='Z4';extension='x^8+x^4+x^3+x^2+1';alphabet='extension';first_root=0";

/// A code in descending order with n positions and this many checks.
fn sized(keys: &str, n: usize, checks: usize) -> RuntimeCode {
    code(&format!("{keys};n={n};checks={checks};order='descending'"))
}

/// A codeword, and a copy with errors at these positions.
fn with_errors(code: &RuntimeCode, positions: &[usize], random: &mut Random) -> [Vec<u8>; 2] {
    let sent = random_codewords(code, 1, random);
    let mut word = sent.clone();
    positions.iter().for_each(|&at| add_at(code, &mut word, at, &error_value(code, random)));
    [sent, word]
}

/// Every decoder restores a word with errors at these positions, and reports just those.
fn corrects(code: &RuntimeCode, positions: &[usize]) {
    let [sent, received] = with_errors(code, positions, &mut seeded(1));
    for (label, mut decoder) in all_decoders(code) {
        let mut word = received.clone();
        let report = decoder.decode(&mut word).unwrap();
        assert!(report.errors().map(|it| it.position()).eq(positions.iter().copied()), "{label}");
        assert_eq!((report.erasures().count(), &word), (0, &sent), "{label}");
    }
}

#[test]
fn what_was_fixed_is_reported() {
    for code in [sized(RS_GF256, 255, 32), sized("ring='Z4'", 255, 8)] {
        corrects(&code, &[0, 100, 254]);
        corrects(&code, &[]);
    }
}

#[test]
fn an_erasure_at_index_0_is_reported_as_any_other() {
    for code in [sized(RS_GF256, 14, 4), sized(RS_GR4_8, 14, 4)] {
        for (position, wrong) in [(0, false), (0, true), (1, false), (1, true)] {
            let changed = Vec::from_iter(wrong.then_some(position));
            let [sent, mut word] = with_errors(&code, &changed, &mut seeded(2));
            let mut decoder = code.decoder();
            let report = decoder.decode_with_erasures(&mut word, &[position]).unwrap();
            assert!(report.erasures().map(|it| it.position()).eq(changed));
            assert_eq!((report.errors().count(), word), (0, sent));
        }
    }
}

#[test]
fn punctured_parity_is_not_counted_as_errors() {
    for code in [sized(RS_GF256, 47, 16), sized(RS_GR4_8, 47, 16)] {
        let [mut sent, mut word] = with_errors(&code, &[0, 9, 30, 38], &mut seeded(3));
        sent.truncate(39 * symbol_bytes(&code));
        word.truncate(sent.len());
        let mut decoder = FrameDecoder::new(code.decoder(), Layout::new().punctured(8)).unwrap();
        let mut outcome = [Outcome::Failed];
        decoder.decode(&mut word, &mut outcome).unwrap();
        assert_eq!((outcome, &word), ([Outcome::Corrected { errors: 4, erasures: 0 }], &sent));
        assert_eq!(decoder.decode(&mut word, &mut outcome).unwrap().clean, 1);
    }
}

#[test]
fn codes_share_no_hidden_state() {
    let codes = [RS_GF256, "ring='GF(512)'", RS_GR4_8].map(|keys| sized(keys, 200, 8));
    let run = |code: &RuntimeCode, seed| {
        let random = &mut seeded(seed);
        let mut word = random_codewords(code, 1, random);
        damage(code, &mut word, seed as usize % 7, 0, random);
        (code.decoder().decode(&mut word).map(|report| report.outcome()), word)
    };
    let alone = codes.each_ref().map(|code| Vec::from_iter((0..70).map(|seed| run(code, seed))));
    let in_turn = || {
        for seed in 0..70 {
            for (code, alone) in codes.iter().zip(&alone) {
                assert_eq!(run(code, seed), alone[seed as usize]);
            }
        }
    };
    thread::scope(|scope| {
        scope.spawn(in_turn);
        in_turn();
    });
}

/// A preset's codeword belongs to the code with this first root, and not to its two neighbours.
fn has_first_root(preset: &RuntimeCode, keys: &str, first_root: i64) {
    let word = random_codewords(preset, 1, &mut seeded(4));
    let n = preset.length();
    let checks = preset.checks();
    for root in first_root - 1..=first_root + 1 {
        let other = code(&format!("{keys};first_root={root};n={n};checks={checks}"));
        assert_eq!(other.decoder().is_codeword(&word), Ok(root == first_root));
    }
}

#[test]
fn presets_have_their_own_first_roots() {
    let keys = "ring='Z2';extension='x^8+x^7+x^2+x+1';alpha='x^11';alphabet='extension';order='descending'";
    for (keys, prefix) in
        [(keys, "ccsds-conventional"), (&format!("{keys};dual_basis='x^117'"), "ccsds")]
    {
        has_first_root(&code(&format!("{prefix}-255-239")), keys, 120);
        has_first_root(&code(&format!("{prefix}-255-223")), keys, 112);
    }
    has_first_root(&code("z9-bch-8-2"), "ring='Z9';extension='x^2+x+2';alpha='3+x'", 0);
}

#[test]
fn a_word_in_the_dual_basis_fails_in_the_conventional_one() {
    let over_ring =
        ["", ";dual_basis='x'"].map(|basis| sized(&format!("{RS_GR4_8}{basis}"), 255, 32));
    for [conventional, dual] in
        [["ccsds-conventional-255-223", "ccsds-255-223"].map(code), over_ring]
    {
        let [sent, mut word] = with_errors(&dual, &[5, 50], &mut seeded(5));
        assert_eq!(
            conventional.decoder().decode(&mut word).err(),
            Some(DecodeError::Uncorrectable)
        );
        dual.decoder().decode(&mut word).unwrap();
        assert_eq!(word, sent);
    }
}

#[test]
fn any_first_root_will_do() {
    for keys in ["ring='GF(16)'", "ring='Z4';alphabet='extension'"] {
        for root in 0..15 {
            corrects(&sized(&format!("{keys};first_root={root}"), 15, 6), &[0, 6, 14]);
        }
    }
}

#[test]
fn signs_survive_in_odd_characteristic() {
    for keys in ["ring='Z929';alpha='3'", "ring='Z9';alphabet='extension'"] {
        let code = sized(keys, 112, 64);
        let random = &mut seeded(6);
        let sent = random_codewords(&code, 1, random);
        for (label, mut decoder) in all_decoders(&code) {
            let mut word = sent.clone();
            let erasures = damage(&code, &mut word, 20, 24, random);
            assert_eq!(
                decoder.decode_with_erasures(&mut word, &erasures).unwrap().errors().count(),
                20
            );
            assert_eq!(word, sent, "{label}");
        }
    }
}

#[test]
fn miscorrection_is_as_common_as_the_weights_say_and_a_cap_stops_it() {
    // Each codeword of weight 3 is one symbol away from three double errors. An MDS code over q
    // symbols has 35 (q - 1) of them, out of 21 (q - 1)^2 double errors.
    for (keys, q) in [("ring='GF(8)'", 8), ("ring='Z4';alphabet='extension'", 64)] {
        let code = sized(keys, 7, 2);
        let mut words = Vec::new();
        for (first, second) in
            (0..7).flat_map(|second| (0..second).map(move |first| (first, second)))
        {
            for (a, b) in (1..q).flat_map(|a| (1..q).map(move |b| (a, b))) {
                let mut word = [0u8; 7];
                word[first] = a;
                word[second] = b;
                words.extend(word);
            }
        }
        let total = words.len() as u64 / 7;
        let miscorrected = 3 * 35 * u64::from(q - 1);
        let mut outcomes = vec![Outcome::Clean; total as usize];
        let capped = code.decoder().with_max_errors(0).decode_batch(&mut words, &mut outcomes);
        assert_eq!(capped.unwrap().failed, total);
        let tally = code.decoder().decode_batch(&mut words, &mut outcomes).unwrap();
        assert_eq!((tally.corrected, tally.failed), (miscorrected, total - miscorrected));
        assert!(q != 8 || (tally.corrected, tally.failed) == (735, 294));
    }
}

#[test]
fn noise_gives_a_true_codeword_or_a_failure() {
    for keys in [RS_GF256, "ring='Z4';extension='x^4+x+1';alphabet='extension'"] {
        let whole = if keys == RS_GF256 { 255 } else { 15 };
        let keys = format!("{keys};alpha='{}'", if keys == RS_GF256 { "x" } else { "x^2" });
        for (n, checks) in [(6, 2), (3, 1)] {
            let short = sized(&keys, n, checks);
            let random = &mut seeded(7);
            let noise: Vec<u8> = (0..n * 20_000).map(|_| random.random()).collect();
            let mut words = noise.clone();
            let mut framed = noise.clone();
            let mut outcomes = vec![Outcome::Clean; 20_000];
            let mut decoder = short.decoder();
            let tally = decoder.decode_batch(&mut words, &mut outcomes).unwrap();
            assert!(tally.failed != 0 && tally.failed != tally.words());
            for ((word, before), &outcome) in words.chunks(n).zip(noise.chunks(n)).zip(&outcomes) {
                assert_eq!(decoder.is_codeword(word), Ok(outcome != Outcome::Failed));
                let allowed = if outcome == Outcome::Failed { 0 } else { checks / 2 };
                assert!(differences(&short, word, before).len() <= allowed);
            }
            let long = sized(&keys, whole, checks);
            let layout = Layout::new().shortened(whole - n);
            let mut decoder = FrameDecoder::new(long.decoder(), layout).unwrap();
            assert_eq!(decoder.decode(&mut framed, &mut outcomes), Ok(tally));
            assert_eq!(framed, words);
        }
    }
}

#[test]
fn an_empty_or_misfit_word_is_a_typed_error() {
    for code in ["rs-255-223", "z4-bch-255-223"].map(code) {
        for found in [0, 254, 256] {
            let error = InputError::Length { slice: "word", found, expected: 255 };
            assert_eq!(code.decoder().decode(&mut vec![0u8; found]).err(), Some(error.into()));
        }
    }
}

#[test]
fn parity_is_repaired_too() {
    for keys in ["ring='Z2'", "ring='Z4'"] {
        let code = sized(keys, 31, 6);
        let random = &mut seeded(8);
        let mut decoder = code.decoder();
        assert_eq!(code.dimension(), 16);
        for set in (0..31 * 31 * 31).map(|index| [index / 961, index / 31 % 31, index % 31]) {
            if set.is_sorted_by(|a, b| a < b) {
                let [sent, mut word] = with_errors(&code, &set, random);
                decoder.decode(&mut word).unwrap();
                assert_eq!(word, sent);
            }
        }
    }
}

/// Encodes a frame, flips these bits of it, and expects them all to be restored.
fn restores_bits(code: &RuntimeCode, layout: Layout, patterns: impl Iterator<Item = Vec<usize>>) {
    let mut encoder = FrameEncoder::new(code.encoder(), layout).unwrap();
    let random = &mut seeded(9);
    let sizes = encoder.sizes();
    let message: Vec<u8> = (0..sizes.message_bytes).map(|_| random.random()).collect();
    let mut sent = vec![0; sizes.frame_bytes];
    let mut outcomes = vec![Outcome::Clean; sizes.words];
    encoder.encode(&message, &mut sent).unwrap();
    let mut decoder = FrameDecoder::new(code.decoder(), layout).unwrap();
    for bits in patterns {
        let mut frame = sent.clone();
        bits.iter().for_each(|bit| frame[bit / 8] ^= 0x80 >> (bit % 8));
        decoder.decode(&mut frame, &mut outcomes).unwrap();
        assert_eq!(frame, sent, "from bit {}", bits[0]);
    }
}

#[test]
fn a_length_need_not_be_whole_bytes() {
    for (code, bits) in [(code("sarsat-250-202"), 250), (sized("ring='Z4'", 250, 12), 500)] {
        restores_bits(
            &code,
            Layout::new().packed(),
            [vec![0, 7, 8, 201, 240, bits - 1]].into_iter(),
        );
    }
}

#[test]
fn interleaving_spreads_any_burst() {
    // Five words that each correct 16 symbols: 80 bytes over the field, and 20 over Z4.
    for (code, burst, bytes) in
        [(code("rs-255-223"), 80, 1275), (sized("ring='Z4'", 255, 32), 20, 318)]
    {
        let bursts =
            (0..=bytes - burst).map(|start| Vec::from_iter(8 * start..8 * (start + burst)));
        restores_bits(&code, Layout::new().packed().interleaved(5), bursts);
    }
}

#[test]
fn a_non_unit_has_no_inverse() {
    use ringfec::ring::{LocalRing, Ring};
    use ringfec::rings::{Gf2_3, Gr4_3};
    let two = Gr4_3.add(Gr4_3.one(), Gr4_3.one());
    assert!(two != Gr4_3.zero() && Gr4_3.inverse(two).is_none());
    assert!(Gf2_3.inverse(Gf2_3.zero()).is_none());
}
