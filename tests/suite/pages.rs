//! Random layouts, against a model that moves one bit at a time.

use rand::RngExt;
use rand::seq::SliceRandom;
use ringfec::frames::Layout;
use ringfec::pages::{PageDecoder, PageEncoder, PageLayout};
use ringfec::{Code, Outcome, RuntimeCode};

use crate::words::*;

/// A layout in bits, with where each bit of each word lies.
struct Model {
    file: String,
    size: usize,
    symbol_bits: usize,
    is_high_first: bool,
    mask: u8,
    /// The message and the parity of each word.
    words: Vec<[Vec<Option<usize>>; 2]>,
}

impl Model {
    fn random(code: &RuntimeCode, random: &mut Random) -> Self {
        let symbol_bits = code.radices().map(|radix| radix.ilog2() as usize).sum();
        let mut size = 0;
        let mut words = Vec::new();
        let mut tables = String::new();
        for _ in 0..random.random_range(1..5) {
            let symbols =
                [random.random_range(1..=code.dimension()), code.length() - code.dimension()];
            tables += "[[word]]\n";
            words.push([0, 1].map(|part| {
                let mut spans = Vec::new();
                let mut left = symbols[part] * symbol_bits;
                while left != 0 {
                    let count = random.random_range(1..=left);
                    let step = [1, 1, 1, 3][random.random_range(0..4)];
                    left -= count;
                    size += random.random_range(0..9);
                    let range = size..size + count * step;
                    size = range.end;
                    spans.push(match part == 0 && random.random_ratio(1, 5) {
                        true => (format!("{{ zeros = {count} }}"), vec![None; count]),
                        false => (
                            format!("'{range:?} by {step}'"),
                            range.step_by(step).map(Some).collect(),
                        ),
                    });
                }
                spans.shuffle(random);
                let (texts, bits): (Vec<_>, Vec<_>) = spans.into_iter().unzip();
                tables += &format!("{} = [{}]\n", ["message", "parity"][part], texts.join(", "));
                bits.concat()
            }));
        }
        let mask = random.random();
        let file = format!("size = {size}\nunit = 'bits'\nparity_xor = '{mask:02x}'\n{tables}");
        Self {
            file,
            size: size.div_ceil(8),
            symbol_bits,
            is_high_first: random.random(),
            mask,
            words,
        }
    }

    fn shift(&self, bit: usize) -> usize {
        if self.is_high_first { 7 - bit % 8 } else { bit % 8 }
    }

    /// A whole word in plain form.
    fn read(&self, code: &RuntimeCode, page: &[u8], word: usize) -> Vec<u8> {
        let part = |index: usize, mask: u8| {
            let bit = |(at, own): (usize, &Option<usize>)| {
                u16::from(
                    (own.map_or(0, |bit| page[bit / 8] >> self.shift(bit))
                        ^ mask >> self.shift(at))
                        & 1,
                )
            };
            let bits = Vec::from_iter(self.words[word][index].iter().enumerate().map(bit));
            let append = |high, low: &u16| high << 1 | low;
            let symbol = |own: &[u16]| {
                if self.is_high_first {
                    own.iter().fold(0, append)
                } else {
                    own.iter().rfold(0, append)
                }
            };
            Vec::from_iter(bits.chunks(self.symbol_bits).map(symbol))
        };
        let mut parts = [Vec::<u16>::new(), part(0, 0), part(1, self.mask)];
        parts[0] = vec![0; code.dimension() - parts[1].len()];
        if code.message_positions().next() != Some(0) {
            parts.reverse();
        }
        parts
            .concat()
            .into_iter()
            .flat_map(|own| own.to_le_bytes().into_iter().take(code.symbol_width()))
            .collect()
    }
}

#[test]
fn pages_hold_codewords_and_are_corrected_as_their_words_are() {
    let random = &mut seeded(1);
    for text in [
        "bch-255-223",
        "pocsag-31-21",
        "z4-bch-63-45",
        "uat-basic-30-18",
        "rs41-156-132",
        "kr4-528-514",
        "golay-24-12",
    ] {
        let code = code(text);
        for _ in 0..12 {
            let model = Model::random(&code, random);
            let format = if model.is_high_first {
                Layout::new().packed()
            } else {
                Layout::new().packed_lsb_first()
            };
            let layout = PageLayout::new(&model.file, &code, format).unwrap();
            let count = random.random_range(1..90);
            let noise = Vec::from_iter((0..count * model.size).map(|_| random.random::<u8>()));
            let mut pages = noise.clone();
            PageEncoder::new(code.encoder(), layout.clone())
                .unwrap()
                .encode_in_place(&mut pages)
                .unwrap();
            let sent = pages.clone();
            for page in pages.chunks_mut(model.size) {
                for word in &model.words {
                    let stored = Vec::from_iter(word.iter().flatten().flatten());
                    for _ in 0..random.random_range(0..=code.checks() / 2 + 2) {
                        let bit = *stored[random.random_range(0..stored.len())];
                        page[bit / 8] ^= 1 << model.shift(bit);
                    }
                }
            }
            let received = pages.clone();
            let outcomes = &mut vec![Outcome::Clean; count * model.words.len()];
            let mut reported = Vec::new();
            let mut decoder = PageDecoder::new(code.decoder(), layout).unwrap();
            decoder
                .decode_reporting(&mut pages, &[], outcomes, |word, report| {
                    reported.push((word, report.outcome()))
                })
                .unwrap();
            let corrected = outcomes
                .iter()
                .copied()
                .enumerate()
                .filter(|own| matches!(own.1, Outcome::Corrected { .. }));
            assert!(corrected.eq(reported));

            let mut plain = code.decoder();
            for (index, outcome) in outcomes.iter().enumerate() {
                let read = |all: &[u8]| {
                    model.read(
                        &code,
                        &all[index / model.words.len() * model.size..],
                        index % model.words.len(),
                    )
                };
                assert!(plain.is_codeword(&read(&sent)).unwrap(), "{}", model.file);
                let mut word = read(&received);
                let alone =
                    plain.decode(&mut word).map_or(Outcome::Failed, |report| report.outcome());
                if *outcome == Outcome::Failed {
                    assert_eq!(read(&pages), read(&received));
                    assert!(alone == Outcome::Failed || word != read(&sent), "{}", model.file);
                } else {
                    assert_eq!((*outcome, read(&pages)), (alone, word), "{}", model.file);
                }
            }
            let covered = std::collections::HashSet::<_>::from_iter(
                model.words.iter().flatten().flatten().flatten().copied(),
            );
            for bit in
                (0..8 * noise.len()).filter(|bit| !covered.contains(&(bit % (8 * model.size))))
            {
                assert_eq!((pages[bit / 8] ^ noise[bit / 8]) >> model.shift(bit) & 1, 0);
            }
        }
    }
}

#[test]
fn a_word_near_all_ones_is_erased_unless_a_codeword_is_nearer() {
    let code = code("family='binary-bch';field=0x25;k=6;t=2");
    let file =
        "size = 16\nunit = 'bits'\nerased = true\nword = [{ message = '0..6', parity = '6..16' }]";
    let layout = PageLayout::new(file, &code, Layout::new().packed()).unwrap();
    let pack = |word: &Vec<u8>| word.iter().fold(0, |high, &bit| high << 1 | u16::from(bit));
    let codewords = Vec::from_iter(all_codewords(&code).iter().map(pack));
    let mut pages = Vec::from_iter((0..=u16::MAX).flat_map(u16::to_be_bytes));
    let outcomes = &mut vec![Outcome::Clean; 1 << 16];
    PageDecoder::new(code.decoder(), layout).unwrap().decode(&mut pages, outcomes).unwrap();
    for ((word, page), outcome) in (0..=u16::MAX).zip(pages.as_chunks().0).zip(outcomes) {
        let near = [u16::MAX]
            .into_iter()
            .chain(codewords.iter().copied())
            .filter(|own| (own ^ word).count_ones() <= 2);
        let nearest = near.min_by_key(|own| (own ^ word).count_ones());
        assert_eq!(u16::from_be_bytes(*page), nearest.unwrap_or(word));
        assert_eq!(
            *outcome == Outcome::Erased { flips: word.count_zeros() as u16 },
            nearest == Some(u16::MAX)
        );
    }
}

#[test]
fn the_layout_in_the_manual_fits_its_code() {
    let file = include_str!("../../docs/layouts.md")
        .split("```toml")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let layout = PageLayout::new(
        file,
        &code("family='binary-bch';field=0x8003;k=4288;t=4"),
        Layout::new().packed(),
    )
    .unwrap();
    assert_eq!((layout.words(), layout.message_bits()), (2, 8 * 1027));
}
