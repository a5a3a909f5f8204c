//! Codes made from integers, against the catalogue, published tables and code files.

use ringfec::spec::CodeError;
use ringfec::{Code, CodeParameters, ParameterError, RuntimeCode};

use crate::words::*;

type Made = Result<RuntimeCode, ParameterError>;

fn reed_solomon(polynomial: u32, first_root: i64, step: u32, n: usize, k: usize) -> Made {
    RuntimeCode::reed_solomon(CodeParameters::new(polynomial, first_root, step, n, k))
}

fn bch(polynomial: u32, first_root: i64, step: u32, n: usize, k: usize) -> Made {
    RuntimeCode::binary_bch(CodeParameters::new(polynomial, first_root, step, n, k))
}

/// The two codes have the same sizes and codewords, and the first corrects t errors.
fn assert_same(made: &RuntimeCode, twin: &RuntimeCode, label: &str) {
    let sizes = |code: &RuntimeCode| [code.length(), code.dimension(), code.checks()];
    assert_eq!(sizes(made), sizes(twin), "{label}");
    let sent = random_codewords(twin, 1, &mut seeded(1));
    assert_eq!(random_codewords(made, 1, &mut seeded(1)), sent, "{label}");
    let mut word = sent.clone();
    damage(made, &mut word, made.checks() / 2, 0, &mut seeded(2));
    made.decoder().decode(&mut word).unwrap();
    assert_eq!(word, sent, "{label}");
}

fn assert_reads_back(made: &RuntimeCode) {
    let text = made.file().to_toml();
    assert_same(made, &text.parse().unwrap(), &text);
}

/// The codeword of the message 1, without its leading zeros.
fn generator(code: &RuntimeCode) -> Vec<u8> {
    let mut message = vec![0; code.dimension()];
    message[code.dimension() - 1] = 1;
    let mut word = vec![0; code.length()];
    code.encoder().encode(&message, &mut word).unwrap();
    word.split_off(code.dimension() - 1)
}

#[test]
fn the_catalogue_has_the_same_codes() {
    let ascending = |polynomial, first_root, n, k| {
        CodeParameters::new(polynomial, first_root, 1, n, k).ascending()
    };
    let twins = [
        ("rs-255-223", reed_solomon(0x11D, 0, 1, 255, 223)),
        ("dvb-204-188", reed_solomon(0x11D, 0, 1, 204, 188)),
        ("kp4-544-514", reed_solomon(0x409, 0, 1, 544, 514)),
        ("ccsds-conventional-255-223", reed_solomon(0x187, 112, 11, 255, 223)),
        ("uat-basic-30-18", reed_solomon(0x187, 120, 1, 30, 18)),
        ("rs41-156-132", RuntimeCode::reed_solomon(ascending(0x11D, 0, 156, 132))),
        ("bch-255-223", RuntimeCode::binary_bch(ascending(0x11D, 1, 255, 223))),
        ("nand-4200-4096", bch(0x201B, 1, 1, 4200, 4096)),
        ("p25-nid-63-16", bch(0x43, 1, 1, 63, 16)),
        ("sarsat-82-61", bch(0x89, 1, 1, 82, 61)),
    ];
    for (name, made) in twins {
        let made = made.unwrap();
        assert_same(&made, &code(name), name);
        assert_reads_back(&made);
    }
}

#[test]
fn published_generators() {
    let dvb = [1, 59, 13, 104, 189, 68, 209, 30, 8, 163, 65, 41, 229, 98, 50, 36, 59];
    assert_eq!(generator(&reed_solomon(0x11D, 0, 1, 204, 188).unwrap()), dvb);
    let binary = [
        // POCSAG, the format bits of a QR symbol, and the Golay code.
        (bch(0x25, 1, 1, 31, 21), 0x769),
        (bch(0x13, 1, 1, 15, 5), 0x537),
        (bch(0x805, 1, 89, 23, 12), 0xAE3),
    ];
    for (made, published) in binary {
        let bits = generator(&made.unwrap());
        assert_eq!(bits.iter().fold(0, |high, &bit| high << 1 | u32::from(bit)), published);
    }
}

#[test]
fn the_qr_symbol_of_01234567() {
    let message = b"\x10\x20\x0C\x56\x61\x80\xEC\x11\xEC\x11\xEC\x11\xEC\x11\xEC\x11";
    let mut word = [0; 26];
    reed_solomon(0x11D, 0, 1, 26, 16).unwrap().encoder().encode(message, &mut word).unwrap();
    assert_eq!(word[..16], *message);
    assert_eq!(word[16..], *b"\xA5\x24\xD4\xC1\xED\x36\xC7\x87\x2C\x55");
}

#[test]
fn the_bch_codes_of_length_63_are_those_of_the_textbooks() {
    let dimensions = [57, 51, 45, 39, 36, 30, 24, 18, 16, 10, 7, 1];
    let radii = [1, 2, 3, 4, 5, 6, 7, 10, 11, 13, 15, 31];
    for dimension in 1..63 {
        let expected = match dimensions.iter().position(|&k| k == dimension) {
            Some(row) => Ok([dimension, 2 * radii[row]]),
            None => Err(ParameterError::NoBchCode {
                dimension,
                below: dimensions.into_iter().find(|&k| k < dimension),
                above: dimensions.into_iter().rfind(|&k| k > dimension),
            }),
        };
        let made = bch(0x43, 1, 1, 63, dimension);
        assert_eq!(made.map(|code| [code.dimension(), code.checks()]), expected);
    }
}

/// Code files find a dimension from the checks, which is the other way round.
#[test]
fn bch_dimensions_agree_with_code_files_for_any_roots() {
    for (step, n) in [(1, 15), (1, 11), (7, 15), (3, 5), (3, 4), (5, 3)] {
        for first_root in [-2, 0, 1, 5, 14] {
            let file = |checks| {
                code(&format!(
                    "ring = 'Z2'; extension = 0x13; alpha = 'x^{step}'; n = {n}; \
                     checks = {checks}; first_root = {first_root}; order = 'descending'"
                ))
            };
            let twins: Vec<RuntimeCode> = (1..n).map(file).collect();
            for k in 1..n {
                let label = format!("step {step}, first root {first_root}, n = {n}, k = {k}");
                let made = bch(0x13, first_root, step, n, k);
                match twins.iter().rfind(|twin| twin.dimension() == k) {
                    Some(twin) => assert_same(&made.unwrap(), twin, &label),
                    None => {
                        assert!(matches!(made, Err(ParameterError::NoBchCode { .. })), "{label}");
                    }
                }
            }
        }
    }
}

#[test]
fn exponents_count_modulo_the_order_of_alpha() {
    // 2^63 is 8 modulo 15, and 2^32 is 1.
    for (first_root, reduced) in [(-1, 14), (i64::MAX, 7), (i64::MIN, 7)] {
        let made = reed_solomon(0x13, first_root, u32::MAX - 1, 15, 9).unwrap();
        assert_same(&made, &reed_solomon(0x13, reduced, 14, 15, 9).unwrap(), "reduced");
        assert_reads_back(&made);
        assert_reads_back(&bch(0x13, first_root, 1, 15, 11).unwrap());
    }
}

#[test]
fn the_smallest_and_the_largest_fields() {
    assert_reads_back(&reed_solomon(0b111, 1, 1, 3, 1).unwrap());
    assert_reads_back(&reed_solomon(0x8000_0009, 1, 1, 40, 36).unwrap());
    assert_reads_back(&bch(0x8000_0009, 1, 1, 100, 38).unwrap());
}

#[test]
fn each_degree_has_the_known_numbers_of_irreducible_and_primitive_polynomials() {
    // OEIS A001037 and A011260, from degree 2 on.
    let known = [[1, 1], [2, 2], [3, 2], [6, 6], [9, 6], [18, 18], [30, 16]];
    for (degree, expected) in (2..).zip(known) {
        let mut irreducible = 0;
        let mut primitive = 0;
        for polynomial in 1 << degree..2 << degree {
            let made = reed_solomon(polynomial, 1, 1, 3, 1);
            irreducible += usize::from(!matches!(made, Err(ParameterError::Reducible { .. })));
            primitive += usize::from(made.is_ok());
        }
        assert_eq!([irreducible, primitive], expected, "degree {degree}");
    }
}

#[test]
fn bad_numbers_are_refused_with_their_cause() {
    use ParameterError::*;
    for make in [reed_solomon, bch] {
        let refusal = |polynomial, step, n, k| make(polynomial, 1, step, n, k).unwrap_err();
        for polynomial in 0..4 {
            assert_eq!(refusal(polynomial, 1, 3, 1), Degree { polynomial });
        }
        for (polynomial, factor) in [(0x100, 0b10), (0x1D, 0b11), (0x15, 0b111)] {
            assert_eq!(refusal(polynomial, 1, 15, 7), Reducible { polynomial, factor });
        }
        assert_eq!(refusal(0x11B, 1, 255, 223), NotPrimitive { polynomial: 0x11B, order: 51 });
        for length in [256, usize::MAX] {
            assert_eq!(refusal(0x11D, 1, length, 223), TooLong { length, longest: 255 });
        }
        assert_eq!(refusal(0x20009, 1, 65537, 65520), TooLong { length: 65537, longest: 65536 });
        for (length, dimension) in [(255, 0), (255, 255), (255, usize::MAX), (1, 1), (0, 0)] {
            assert_eq!(refusal(0x11D, 1, length, dimension), Dimension { dimension, length });
        }
        for (step, order) in [(0, 1), (3, 85), (255, 1)] {
            assert_eq!(refusal(0x11D, step, 86, 78), Step { step, order, length: 86 });
        }
        assert!(matches!(refusal(0x1053, 1, 4095, 1), Code(CodeError::Checks { .. })));
    }
}

#[test]
fn a_missing_bch_code_names_its_neighbours() {
    let refusals = [
        (255, 224, "the nearest have k = 223 and k = 231"),
        (255, 250, "the nearest has k = 247"),
        (20, 3, "the nearest has k = 4"),
        (8, 1, "at this length the first root alone leaves no message"),
    ];
    for (n, k, advice) in refusals {
        let message = bch(0x11D, 1, 1, n, k).unwrap_err().to_string();
        assert_eq!(message, format!("no BCH code with these roots has k = {k}: {advice}"));
    }
}
