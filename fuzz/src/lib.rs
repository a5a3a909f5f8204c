//! What the fuzz targets share: codes, noise, and the contract as a check.

#[path = "../../tests/suite/any_code.rs"]
mod any_code;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/suite/words.rs"]
pub mod words;

use std::sync::OnceLock;

use arbitrary::{Arbitrary, Result, Unstructured};
use ringfec::{Algorithm, Backend, Code, DecodeError, Decoder, Outcome, RuntimeCode};
use words::{add_at, differences, random_codewords, seeded, word_bytes};

/// Between them, these reach every kernel.
const FIXED: [&str; 26] = [
    "z4-bch-7-4",
    "z9-bch-8-2",
    "z4-bch-63-45",
    "z4-bch-255-223",
    "z9-bch-80-56",
    "z4-octacode-8-4",
    "dvb-204-188",
    "ccsds-255-239",
    "pocsag-31-21",
    "ring='Z8';n=31;t=3",
    "ring='Z2';n=2000;t=2",
    "ring='GF(512)';n=73;checks=9",
    "ring='Z929';n=29;checks=8",
    "ring='Z2[i]';n=15;t=2",
    "ring='Z15';n=8;t=2",
    "ring='Z2^64';n=7;checks=4;alphabet='extension'",
    "ring='Z512';n=63;t=3",
    "ring='Z729';n=26;t=2",
    "ring='Z25';n=156;t=2",
    "ring='GR(4,8)';n=40;t=3",
    "ring='GF(65537)';n=64;t=3",
    "ring='GF(1024)';n=300;checks=12",
    "ring='Z4[u]/(u^2,2u)';n=31;t=2",
    "z4-graded-63-10-2",
    "z4-goethals-32-26",
    "ring='Z27';n=26;checks=[8,4,2]",
];

/// One of a few codes, each built once.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct FixedCode(u8);

impl FixedCode {
    pub fn get(self) -> &'static RuntimeCode {
        static CODES: [OnceLock<RuntimeCode>; FIXED.len()] = [const { OnceLock::new() }; _];
        let index = usize::from(self.0) % FIXED.len();
        CODES[index].get_or_init(|| words::code(FIXED[index]))
    }
}

/// The text of a code file over any small ring. It may describe no code.
#[derive(Debug)]
pub struct AnyCode(pub String);

impl Arbitrary<'_> for AnyCode {
    fn arbitrary(input: &mut Unstructured<'_>) -> Result<Self> {
        let mut below = |bound| input.choose_index(bound).unwrap_or(0);
        let text = if below(4) == 3 {
            any_code::any_graded_code(&mut below)
        } else {
            any_code::any_code(&mut below)
        };
        Ok(Self(text.replace(';', "\n")))
    }
}

/// An algorithm and a backend.
#[derive(Arbitrary, Clone, Copy, Debug, Default)]
pub struct Setting(u8, u8);

impl Setting {
    /// The transform runs only on short codes in small fields, so that long ones are not starved of time.
    pub fn decoder<C: Code>(self, code: &C) -> Decoder<C> {
        let algorithms =
            [Algorithm::Auto, Algorithm::Layered, Algorithm::BerlekampMassey, Algorithm::Transform];
        let algorithm = algorithms[usize::from(self.0) % if code.length() < 32 { 4 } else { 3 }];
        let backends: Vec<Backend> = Backend::available().collect();
        let decoder = code.decoder().with_algorithm(algorithm).ok();
        let decoder = decoder
            .filter(|own| own.word_scratch_bytes() < 100_000)
            .unwrap_or_else(|| code.decoder());
        decoder.with_backend(backends[usize::from(self.1) % backends.len()]).unwrap()
    }
}

/// A codeword, and what happens to it. With enough changes it becomes any word.
#[derive(Arbitrary, Clone, Debug)]
pub struct Noise {
    message: u8,
    changes: Vec<Change>,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
struct Change {
    position: u16,
    erases: bool,
    /// Each digit of the error takes a byte of this in turn.
    digits: u32,
    /// Each digit is multiplied by 2 to this power, which makes zero divisors.
    shift: Option<u8>,
}

/// A word as it was sent and received.
#[derive(Clone)]
pub struct Word {
    pub sent: Vec<u8>,
    pub received: Vec<u8>,
    pub erasures: Vec<usize>,
}

impl Noise {
    /// Applies the changes in turn, and leaves out each after which `keep` is false.
    pub fn word(&self, code: &impl Code, keep: impl Fn(&Word) -> bool) -> Word {
        let sent = random_codewords(code, 1, &mut seeded(self.message.into()));
        let mut word = Word { received: sent.clone(), sent, erasures: Vec::new() };
        for change in &self.changes {
            let mut next = word.clone();
            let position = usize::from(change.position) % code.length();
            let bytes = change.digits.to_le_bytes().into_iter().cycle();
            let error: Vec<u128> = (bytes.zip(code.radices()))
                .map(|(byte, radix)| (u128::from(byte) << (change.shift.unwrap_or(0) % 64)) % radix)
                .collect();
            add_at(code, &mut next.received, position, &error);
            if change.erases && !next.erasures.contains(&position) {
                next.erasures.push(position);
            }
            if keep(&next) {
                word = next;
            }
        }
        word
    }
}

impl Word {
    /// Whether a codeword differs from what was received in v positions that are not erased, with
    /// 2 v + e <= r.
    pub fn is_near(&self, code: &impl Code, codeword: &[u8]) -> bool {
        let changed = differences(code, codeword, &self.received);
        let errors = changed.iter().filter(|position| !self.erasures.contains(position)).count();
        2 * errors + self.erasures.len() <= code.checks()
    }

    /// Decodes it, checks the answer against the contract, and returns that.
    pub fn decode<C: Code>(&self, decoder: &mut Decoder<C>) -> (Vec<u8>, Outcome) {
        let code = decoder.code().clone();
        let mut decoded = self.received.clone();
        let outcome = match decoder.decode_with_erasures(&mut decoded, &self.erasures) {
            Ok(report) => {
                let mut listed: Vec<usize> =
                    report.errors().chain(report.erasures()).map(|fix| fix.position()).collect();
                listed.sort_unstable();
                assert_eq!(listed, differences(&code, &decoded, &self.received));
                assert!(is_codeword(&code, &decoded) && self.is_near(&code, &decoded));
                report.outcome()
            }
            Err(error) => {
                assert_eq!((error, &decoded), (DecodeError::Uncorrectable, &self.received));
                Outcome::Failed
            }
        };
        if self.is_near(&code, &self.sent) {
            assert!(outcome != Outcome::Failed && decoded == self.sent);
        }
        (decoded, outcome)
    }
}

/// Whether a word is what its own message encodes to.
pub fn is_codeword(code: &impl Code, word: &[u8]) -> bool {
    let mut message = vec![0u8; code.dimension() * words::symbol_bytes(code)];
    let mut encoded = vec![0; word_bytes(code)];
    code.extract_message(word, &mut message).unwrap();
    code.encoder().encode(&message, &mut encoded).is_ok() && encoded == word
}

/// Decodes copies of some words in one batch, and checks that each gets its answer.
pub fn check_batch<C: Code>(
    decoder: &mut Decoder<C>,
    answers: &[(Word, (Vec<u8>, Outcome))],
    count: usize,
) {
    let members = || answers.iter().cycle().take(count);
    let mut batch: Vec<u8> = members().flat_map(|(word, _)| word.received.clone()).collect();
    let mut erasures: Vec<&[usize]> = members().map(|(word, _)| &word.erasures[..]).collect();
    let mut outcomes = vec![Outcome::Clean; erasures.len()];
    if erasures.iter().all(|list| list.is_empty()) {
        erasures.clear();
    }
    decoder.decode_batch_with_erasures(&mut batch, &erasures, &mut outcomes).unwrap();
    let found = batch.chunks(word_bytes(decoder.code())).zip(outcomes);
    assert!(found.eq(members().map(|(_, (decoded, outcome))| (&decoded[..], *outcome))));
}

/// A text with the bytes at some places replaced, mostly by digits.
pub fn changed(text: &str, changes: &[(u8, u8)]) -> Vec<u8> {
    let mut bytes = Vec::from(text);
    for &(at, byte) in changes.iter().take(4) {
        bytes[usize::from(at) % text.len()] = if byte < 128 { byte } else { b'0' + byte % 10 };
    }
    bytes
}
