//! An erased position may hold anything, also an integer that is no symbol.

use rand::RngExt;
use ringfec::frames::{FrameDecoder, Layout, Received};
use ringfec::{Code, DecodeError, InputError, Outcome, RuntimeCode};

use crate::words::*;

const CODES: [&str; 8] = [
    "z4-bch-63-45",
    "z9-bch-8-2",
    "ring='GF(16)';n=15;t=3",
    "ring='GF(929)';n=40;t=3",
    "ring='GF(1024)';n=50;t=4",
    "ring='Z15';n=8;t=2",
    "ring='Z2^20';n=15;t=2",
    "ring='GR(2^40,3)';n=7;t=2",
];

/// Codewords, and copies with errors and with all ones at most of their erased positions.
struct Marked {
    sent: Vec<u8>,
    received: Vec<u8>,
    erasures: Vec<Vec<usize>>,
}

impl Marked {
    fn new(code: &RuntimeCode, count: usize) -> Self {
        let random = &mut seeded(14);
        let mut sent = random_codewords(code, count, random);
        // Here a marker stands for 0, and so is the word's only fault.
        sent[..4 * word_bytes(code)].fill(0);
        let mut received = sent.clone();
        let mark = |word: &mut [u8]| {
            let erased = random.random_range(0..=code.checks());
            let errors = random.random_range(0..=(code.checks() - erased) / 2);
            let erasures = damage(code, word, errors, erased, random);
            for position in erasures.iter().filter(|_| random.random_ratio(3, 4)) {
                word[position * symbol_bytes(code)..][..symbol_bytes(code)].fill(0xFF);
            }
            erasures
        };
        let mut erasures = Vec::from_iter(received.chunks_mut(word_bytes(code)).map(mark));
        received[..word_bytes(code)].fill(0);
        received[..symbol_bytes(code)].fill(0xFF);
        erasures[0] = vec![1, 0];
        Self { sent, received, erasures }
    }

    /// What each word's outcome must be.
    fn outcomes(&self, code: &RuntimeCode) -> Vec<Outcome> {
        let pairs = self.sent.chunks(word_bytes(code)).zip(self.received.chunks(word_bytes(code)));
        let outcome = |((sent, received), erased): ((_, _), &Vec<usize>)| {
            let changed = differences(code, sent, received);
            let erasures = changed.iter().filter(|it| erased.contains(it)).count() as u16;
            match changed.len() as u16 {
                0 => Outcome::Clean,
                all => Outcome::Corrected { errors: all - erasures, erasures },
            }
        };
        pairs.zip(&self.erasures).map(outcome).collect()
    }
}

#[test]
fn markers_are_corrected_and_counted() {
    for name in CODES {
        let code = &code(name);
        let marked = Marked::new(code, 150);
        let expected = marked.outcomes(code);
        let lists = Vec::from_iter(marked.erasures.iter().map(Vec::as_slice));
        for (label, mut decoder) in all_decoders(code) {
            let mut words = marked.received.clone();
            let each = words.chunks_mut(word_bytes(code)).zip(&lists);
            let alone = each
                .map(|(word, list)| decoder.decode_with_erasures(word, list).unwrap().outcome());
            assert!(alone.eq(expected.clone()) && words == marked.sent, "{name}, {label}");

            let mut outcomes = vec![Outcome::Failed; lists.len()];
            words.clone_from(&marked.received);
            decoder.decode_batch_with_erasures(&mut words, &lists, &mut outcomes).unwrap();
            assert!(outcomes == expected && words == marked.sent, "{name}, {label}, batch");

            // A shortening for each frame takes the path of any layout.
            words.clone_from(&marked.received);
            let received =
                Received::new(&mut words).with_erasures(&lists).with_shortening(&[0; 150]);
            FrameDecoder::new(decoder, Layout::new())
                .unwrap()
                .decode(received, &mut outcomes)
                .unwrap();
            assert!(outcomes == expected && words == marked.sent, "{name}, {label}, frames");
        }
    }
}

#[test]
fn a_marker_is_reported_as_the_integer_less_the_right_symbol() {
    let mut decoder = code("z4-bch-7-4").decoder();
    let mut word = [0xFFu8, 1, 2, 1, 0x80, 0, 0];
    let read = |report: ringfec::Report| Vec::from_iter(report.erasures().map(|it| it.value()));
    assert_eq!(decoder.decode_each_layer(&mut word.clone(), &[4, 0], read), Ok(vec![252, 128]));
    assert_eq!(read(decoder.decode_with_erasures(&mut word, &[4, 0]).unwrap()), [252, 128]);
    assert_eq!(word, [3, 1, 2, 1, 0, 0, 0]);
}

#[test]
fn a_word_that_fails_keeps_its_markers() {
    let mut decoder = code("z4-bch-7-4").decoder();
    let received = [[9u8, 1, 0, 0, 0, 0, 0], [9, 9, 9, 0, 0, 0, 0], [9, 0, 0, 0, 0, 0, 7]];
    let erasures = [&[0][..], &[0, 1, 2], &[0]];
    let stray = |word| InputError::SymbolOutOfRange { word, position: 6, value: 7, max: 3 };
    let causes = [DecodeError::Uncorrectable, DecodeError::Uncorrectable, stray(0).into()];
    let mut words = received;
    for ((word, list), cause) in words.iter_mut().zip(erasures).zip(causes) {
        assert_eq!(decoder.decode_with_erasures(word, list).err(), Some(cause));
    }
    let mut outcomes = [Outcome::Clean; 3];
    let result =
        decoder.decode_batch_with_erasures(words.as_flattened_mut(), &erasures, &mut outcomes);
    assert_eq!(
        (result, &outcomes[..2], words),
        (Err(stray(2)), &[Outcome::Failed; 2][..], received)
    );
}
