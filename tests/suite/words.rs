//! Words of any code as bytes, and the ways to make and damage them.

use rand::seq::index::sample;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use ringfec::{Algorithm, Backend, Code, Decoder, RuntimeCode, SetupError, catalogue};

pub type Random = Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// A code of the catalogue, or the code of a file whose lines are joined by `;`.
pub fn code(name_or_text: &str) -> RuntimeCode {
    let text = catalogue::find(name_or_text)
        .map_or(name_or_text.replace(';', "\n"), |entry| entry.code_file().into());
    text.parse().unwrap_or_else(|error| panic!("{name_or_text}: {error}"))
}

/// A decoder for each backend of this CPU and each algorithm that applies, with a label.
pub fn all_decoders<C: Code>(code: &C) -> Vec<(String, Decoder<C>)> {
    let algorithms =
        [Algorithm::Auto, Algorithm::Layered, Algorithm::BerlekampMassey, Algorithm::Transform];
    let pairs =
        Backend::available().flat_map(|backend| algorithms.map(|algorithm| (backend, algorithm)));
    pairs
        .filter_map(|(backend, algorithm)| match code.decoder().with_algorithm(algorithm) {
            Err(SetupError::NoTransform | SetupError::NoLocators) => None,
            // The transform of a huge field is as long as the order of alpha.
            Err(SetupError::ScratchTooLarge { .. }) if algorithm == Algorithm::Transform => None,
            decoder => Some((
                format!("{algorithm} on {backend}"),
                decoder.unwrap().with_backend(backend).unwrap(),
            )),
        })
        .collect()
}

pub fn symbol_bytes(code: &impl Code) -> usize {
    code.symbol_width() * code.symbol_limbs()
}

pub fn word_bytes(code: &impl Code) -> usize {
    code.length() * symbol_bytes(code)
}

/// The bytes of the symbol with these digits.
pub fn from_digits(code: &impl Code, digits: &[u128]) -> Vec<u8> {
    if code.symbol_limbs() > 1 {
        return digits.iter().flat_map(|&digit| (digit as u64).to_le_bytes()).collect();
    }
    let radices: Vec<u128> = code.radices().collect();
    let symbol = digits.iter().zip(radices).rfold(0, |high, (digit, radix)| high * radix + digit);
    symbol.to_le_bytes()[..code.symbol_width()].to_vec()
}

/// The digits of the symbol at a position.
pub fn digits_at(code: &impl Code, word: &[u8], position: usize) -> Vec<u128> {
    let symbol = &word[position * symbol_bytes(code)..][..symbol_bytes(code)];
    let mut limbs = symbol
        .chunks(code.symbol_width())
        .map(|limb| limb.iter().rfold(0, |high, &byte| high << 8 | u128::from(byte)));
    let mut rest = 0;
    let digit = |radix| {
        rest = limbs.next().unwrap_or(rest);
        let digit = rest % radix;
        rest /= radix;
        digit
    };
    code.radices().map(digit).collect()
}

/// Adds the symbol with these digits to one position.
pub fn add_at(code: &impl Code, word: &mut [u8], position: usize, error: &[u128]) {
    let terms = digits_at(code, word, position).into_iter().zip(error).zip(code.radices());
    let sum: Vec<u128> = terms.map(|((digit, error), radix)| (digit + error) % radix).collect();
    word[position * symbol_bytes(code)..][..symbol_bytes(code)]
        .copy_from_slice(&from_digits(code, &sum));
}

/// The digits of a non-zero symbol. Half of them are multiplied by a small power of a small prime, so
/// that zero divisors are common in every ring.
pub fn error_value(code: &impl Code, random: &mut Random) -> Vec<u128> {
    loop {
        let factor = match random.random_range(0..8) {
            0 | 1 => 1 << random.random_range(1..=code.radices().max().unwrap().ilog2()),
            2 => 3,
            3 => 5,
            _ => 1,
        };
        let digits: Vec<u128> =
            code.radices().map(|radix| random.random_range(0..radix) * factor % radix).collect();
        if digits.iter().any(|&digit| digit != 0) {
            return digits;
        }
    }
}

pub fn random_messages(code: &impl Code, count: usize, random: &mut Random) -> Vec<u8> {
    let maxima: Vec<u64> = code.message_maxima().collect();
    let limbs = (0..count).flat_map(|_| &maxima).map(|&max| random.random_range(0..=max));
    limbs.flat_map(|limb| limb.to_le_bytes().into_iter().take(code.symbol_width())).collect()
}

pub fn random_codewords(code: &impl Code, count: usize, random: &mut Random) -> Vec<u8> {
    let mut words = vec![0; count * word_bytes(code)];
    code.encoder().encode_batch(&random_messages(code, count, random), &mut words).unwrap();
    words
}

/// Changes `errors` symbols and returns `erasures` other positions, most of which are changed too.
pub fn damage(
    code: &impl Code,
    word: &mut [u8],
    errors: usize,
    erasures: usize,
    random: &mut Random,
) -> Vec<usize> {
    let mut positions = sample(random, code.length(), errors + erasures).into_vec();
    for (index, &position) in positions.iter().enumerate() {
        if index >= erasures || random.random_ratio(3, 4) {
            add_at(code, word, position, &error_value(code, random));
        }
    }
    positions.truncate(erasures);
    positions
}

/// The positions at which two words differ.
pub fn differences(code: &impl Code, a: &[u8], b: &[u8]) -> Vec<usize> {
    let pairs = a.chunks(symbol_bytes(code)).zip(b.chunks(symbol_bytes(code)));
    pairs.enumerate().filter(|(_, (a, b))| a != b).map(|(position, _)| position).collect()
}

/// Every codeword of a small code whose symbols are single bytes.
pub fn all_codewords(code: &impl Code) -> Vec<Vec<u8>> {
    let maxima: Vec<u64> = code.message_maxima().collect();
    let mut encoder = code.encoder();
    let encode = |message: Vec<u8>| {
        let mut word = vec![0; code.length()];
        encoder.encode(&message, &mut word).unwrap();
        word
    };
    all_lists(&maxima).map(encode).collect()
}

/// Every list of bytes within these maxima.
pub fn all_lists(maxima: &[u64]) -> impl Iterator<Item = Vec<u8>> {
    (0..maxima.iter().map(|max| max + 1).product()).map(|mut rest: u64| {
        let next = |max: &u64| {
            let digit = rest % (max + 1);
            rest /= max + 1;
            digit as u8
        };
        maxima.iter().map(next).collect()
    })
}
