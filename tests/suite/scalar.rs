//! The portable backend's own ways: dividing by the generator polynomial, and solving for roots.

use rand::RngExt;
use ringfec::frames::{FrameDecoder, FrameEncoder, Layout};
use ringfec::{Algorithm, Backend, Code, Decoder, Outcome, RuntimeCode};

use crate::words::*;

/// Rings, each with a length that its extension allows and the bits of a symbol. They cover every width
/// of a lane, lanes that a symbol does not fill, and odd characteristic, which has no table.
const RINGS: &[(&str, usize, usize)] = &[
    ("Z2", 255, 1),
    ("Z2", 1023, 1),
    ("Z4", 63, 2),
    ("Z4", 511, 2),
    ("Z8", 127, 3),
    ("Z16", 63, 4),
    ("Z64", 31, 6),
    ("Z256", 63, 8),
    ("GF(4)", 3, 2),
    ("GF(16)", 15, 4),
    ("GF(32)", 31, 5),
    ("GF(256)", 255, 8),
    ("GF(1024)", 341, 10),
    ("GF(65536)", 257, 16),
    ("Z9", 80, 0),
    ("GF(49)", 48, 0),
];

/// A cyclic code or a shortened one, with any first root and order, and the bits of its symbols.
fn any_cyclic(ring: usize, random: &mut Random) -> (String, RuntimeCode, usize) {
    let (ring, longest, bits) = RINGS[ring % RINGS.len()];
    loop {
        let n =
            if random.random() { longest } else { random.random_range(longest / 2 + 1..=longest) };
        let checks = random.random_range(1..=(n - 1).min(if bits > 4 { 40 } else { 14 }));
        let first_root = random.random_range(-2..4);
        let order = if random.random() { "ascending" } else { "descending" };
        let text =
            format!("ring='{ring}';n={n};checks={checks};first_root={first_root};order='{order}'");
        match text.replace(';', "\n").parse::<RuntimeCode>() {
            Ok(code) if code.dimension() > 1 => return (text, code, bits),
            _ => {}
        }
    }
}

fn portable(code: &RuntimeCode) -> Decoder<RuntimeCode> {
    code.decoder().with_backend(Backend::Portable).unwrap()
}

/// H c = 0, by the ring's own arithmetic.
fn is_codeword(code: &RuntimeCode, word: &[u8]) -> bool {
    code.decoder().with_algorithm(Algorithm::BerlekampMassey).unwrap().is_codeword(word).unwrap()
}

#[test]
fn cyclic_codes_encode_and_decode_as_on_any_backend() {
    let random = &mut seeded(13);
    for ring in 0..6 * RINGS.len() {
        let (text, code, _) = any_cyclic(ring, random);
        let mut encoder = code.encoder().with_backend(Backend::Portable).unwrap();
        let mut decoders = [portable(&code), code.decoder()];
        for errors in 0..=(code.checks() / 2 + 2).min(code.length()) {
            let message = random_messages(&code, 1, random);
            let [mut sent, mut other] = [0, 1].map(|byte| vec![byte; word_bytes(&code)]);
            encoder.encode(&message, &mut sent).unwrap();
            code.encoder().encode(&message, &mut other).unwrap();
            assert!(sent == other && is_codeword(&code, &sent), "{text}");

            damage(&code, &mut other, errors, 0, random);
            let [own, vector] = decoders.each_mut().map(|decoder| {
                let mut word = other.clone();
                (decoder.decode(&mut word).is_ok(), word)
            });
            assert!(own == vector && (2 * errors > code.checks() || own.1 == sent), "{text}");
        }
    }
}

/// The last byte of a frame may have bits to spare. They are set here, and must be ignored and kept.
#[test]
fn packed_frames_are_decoded_as_they_lie() {
    let random = &mut seeded(14);
    for ring in 0..6 * RINGS.len() {
        let (text, code, bits @ 1..) = any_cyclic(ring, random) else { continue };
        let shortened = random.random_range(0..code.dimension()) * random.random_range(0..2);
        let layout = Layout::new().packed().shortened(shortened);
        let sizes = layout.sizes(&code).unwrap();
        let symbols = code.length() - shortened;
        let message: Vec<u8> = (0..sizes.message_bytes).map(|_| random.random()).collect();
        let mut sent = vec![0; sizes.frame_bytes];
        FrameEncoder::new(code.encoder(), layout).unwrap().encode(&message, &mut sent).unwrap();
        sent[sizes.frame_bytes - 1] |= (1 << (8 * sizes.frame_bytes - symbols * bits)) - 1;

        for errors in 0..=(code.checks() / 2 + 2).min(symbols) {
            let mut received = sent.clone();
            for position in rand::seq::index::sample(random, symbols, errors) {
                let bit = position * bits + random.random_range(0..bits);
                received[bit / 8] ^= 0x80 >> (bit % 8);
            }
            // The papers' decoder unpacks a frame first.
            let unpacking = code.decoder().with_algorithm(Algorithm::BerlekampMassey).unwrap();
            let answers = [unpacking, portable(&code), code.decoder()].map(|decoder| {
                let mut frame = received.clone();
                let mut outcome = [Outcome::Clean];
                FrameDecoder::new(decoder, layout)
                    .unwrap()
                    .decode(&mut frame, &mut outcome)
                    .unwrap();
                (frame, outcome)
            });
            let label = format!("{text}, shortened by {shortened}, {errors} errors");
            assert!(answers[0] == answers[1] && answers[0] == answers[2], "{label}");
            assert!(2 * errors > code.checks() || answers[0].0 == sent, "{label}");
        }
    }
}

/// Any four distinct locators of GF(32) are among these, so every special case of the formulas is too.
#[test]
fn every_pattern_of_up_to_four_errors_is_solved_for() {
    let code = code("ring='Z2';n=31;checks=8");
    let mut decoder = portable(&code);
    let mut patterns = vec![0u32];
    for weight in 1..=4 {
        let extend = |&set: &u32| (32 - set.leading_zeros()..31).map(move |bit| set | 1 << bit);
        patterns = patterns.iter().flat_map(extend).collect();
        for set in &patterns {
            let mut word: [u8; 31] = std::array::from_fn(|bit| (set >> bit & 1) as u8);
            assert_eq!(decoder.decode(&mut word).unwrap().errors().count(), weight, "{set:b}");
            assert_eq!(word, [0; 31], "{set:b}");
        }
    }
    assert_eq!(patterns.len(), 31_465);
}

/// On noise, most locators have repeated roots, or roots outside the field or the shortened code.
#[test]
fn noise_is_corrected_just_when_a_search_of_the_codewords_finds_one() {
    let random = &mut seeded(15);
    for text in ["ring='Z2';n=31;checks=6", "ring='Z2';n=31;checks=8", "ring='Z2';n=27;checks=10"] {
        let code = code(text);
        let bits = |word: &[u8]| word.iter().fold(0u32, |set, &bit| set << 1 | u32::from(bit));
        let codewords: Vec<u32> = all_codewords(&code).iter().map(|word| bits(word)).collect();
        let radius = code.checks() as u32 / 2;
        let mut decoder = portable(&code);
        for _ in 0..2000 {
            let mut word: Vec<u8> = (0..code.length()).map(|_| random.random_range(0..2)).collect();
            let received = bits(&word);
            let near = codewords.iter().find(|&&own| (own ^ received).count_ones() <= radius);
            assert_eq!(decoder.decode(&mut word).is_ok(), near.is_some(), "{text}: {received:b}");
            assert_eq!(bits(&word), *near.unwrap_or(&received), "{text}: {received:b}");
        }
    }
}
