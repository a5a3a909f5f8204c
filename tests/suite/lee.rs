//! The Lee metric and the Gray map, and published figures of codes over Z4.

use rand::RngExt;
use rand::seq::index::sample;
use ringfec::catalogue::{Z4Golay24_12, Z4Kerdock32_6, Z4Octacode8_4, Z4Preparata32_26};
use ringfec::lee::{self, LeeError};
use ringfec::structure::{Structure, Vector};
use ringfec::{Backend, Code, Metric, Outcome};

use crate::words::{Random, all_codewords, code, random_codewords, seeded};

fn gray(modulus: u8, word: &[u8]) -> Vec<u8> {
    let mut bits = vec![0; word.len() * usize::from(modulus / 2)];
    lee::gray_map(modulus.into(), word, &mut bits).map(|()| bits).unwrap()
}

fn hamming_distance(a: &[u8], b: &[u8]) -> u128 {
    a.iter().zip(b).filter(|(a, b)| a != b).count() as u128
}

#[test]
fn the_gray_map_is_an_isometry_with_an_inverse() {
    for m in [2, 4, 6, 8, 16] {
        for (a, b) in (0..m).flat_map(|a| (0..m).map(move |b| (a, b))) {
            let steps = (0..m).find(|step| (a + step) % m == b || (b + step) % m == a).unwrap();
            assert_eq!(lee::distance(m.into(), &[a], &[b]), Ok(steps.into()));
            assert_eq!(lee::weight(m.into(), &[(a + m - b) % m]), Ok(steps.into()));
            assert_eq!(hamming_distance(&gray(m, &[a]), &gray(m, &[b])), steps.into());
            let mut back = [0u8; 2];
            lee::inverse_gray_map(m.into(), &gray(m, &[a, b]), &mut back).unwrap();
            assert_eq!(back, [a, b]);
        }
    }
    assert_eq!(lee::weight(1 << 64, &[u64::MAX, 1 << 63, 1 << 63]), Ok((1 << 64) + 1));
}

#[test]
fn misuse_is_an_error() {
    use LeeError::*;
    let mut word = [3u8; 2];
    assert_eq!(lee::weight(0, &word), Err(Modulus { modulus: 0, most: 256 }));
    assert_eq!(lee::weight(257, &word), Err(Modulus { modulus: 257, most: 256 }));
    assert_eq!(lee::weight(4, &[3, 4u8]), Err(SymbolOutOfRange { position: 1 }));
    assert_eq!(lee::distance(4, &word, &[0]), Err(Length { found: 1, expected: 2 }));
    assert_eq!(lee::gray_map(9, &word, &mut [0; 8]), Err(OddModulus { modulus: 9 }));
    assert_eq!(lee::gray_map(4, &word, &mut [0; 3]), Err(Length { found: 3, expected: 4 }));
    for bits in [[0, 0, 1, 0, 1, 0], [0, 0, 1, 0, 0, 2]] {
        assert_eq!(lee::inverse_gray_map(6, &bits, &mut word), Err(NotAnImage { position: 1 }));
    }
    assert_eq!(word, [3; 2]);
}

/// How many combinations of some rows over Z4 have each Hamming weight, and each Lee weight.
struct Weights {
    hamming: [u64; 33],
    lee: [u64; 65],
}

impl Weights {
    /// Holds a word as two planes of bits, and walks through the combinations by adding one row at a
    /// time, in a Gray code of radix 4.
    fn of_span(rows: impl Iterator<Item = Vector>) -> Self {
        let plane = |row: &Vector, bit: u32| {
            row.entries().fold(0u64, |rest, it| rest << 1 | it[0] >> bit & 1)
        };
        let rows: Vec<(u64, u64)> = rows.map(|row| (plane(&row, 0), plane(&row, 1))).collect();
        let mut weights = Self { hamming: [0; _], lee: [0; _] };
        let mut low = 0u64;
        let mut high = 0u64;
        for step in 1..=1u64 << (2 * rows.len()) {
            weights.hamming[(low | high).count_ones() as usize] += 1;
            weights.lee[(high.count_ones() + (low ^ high).count_ones()) as usize] += 1;
            let row = rows[step.trailing_zeros() as usize / 2 % rows.len()];
            high = high ^ row.1 ^ (low & row.0);
            low ^= row.0;
        }
        weights
    }

    fn of(code: &impl Code) -> Self {
        Self::of_span(Structure::of(code).generator_matrix())
    }
}

fn occurring(counts: &[u64]) -> Vec<(usize, u64)> {
    counts.iter().copied().enumerate().filter(|&(_, count)| count > 0).collect()
}

/// The figures are from the Magma handbook, where the Preparata code of length 8 has the same.
#[test]
fn octacode() {
    let code = Z4Octacode8_4::new();
    assert_eq!(occurring(&Weights::of(&code).lee), [(0, 1), (6, 112), (8, 30), (10, 112), (16, 1)]);

    // Its image is the Nordstrom-Robinson code: 256 words of 16 bits at distance 6.
    let image: Vec<_> = all_codewords(&code).iter().map(|word| gray(4, word)).collect();
    let pairs = (0..256).flat_map(|i| (0..i).map(move |j| (i, j)));
    assert_eq!(pairs.map(|(i, j)| hamming_distance(&image[i], &image[j])).min(), Some(6));
}

/// The Hamming weights are sequence A105547 of the OEIS, and the Lee distance is from the Error
/// Correction Zoo.
#[test]
fn golay_code() {
    let weights = Weights::of(&Z4Golay24_12::new());
    assert_eq!(occurring(&weights.hamming[..12]), [(0, 1), (8, 759), (10, 12144)]);
    let heavy = [
        172592, 61824, 765072, 1133440, 1239447, 4080384, 1445136, 4080384, 1870176, 1133440,
        692208, 61824, 28385,
    ];
    assert_eq!(weights.hamming[12..=24], heavy);
    assert_eq!(occurring(&weights.lee)[1].0, 12);
}

/// The checks of a Preparata code span a Kerdock code. The first row of the expanded matrix is all
/// ones, the next m - 1 are zero, and the last m are independent.
fn kerdock_weights(preparata: &impl Code) -> Weights {
    let rows = Structure::of(preparata).expanded_parity_check_matrix();
    Weights::of_span(rows.filter(|row| row.entries().any(|digits| digits != [0])))
}

#[test]
fn preparata_and_kerdock_codes() {
    // The Magma handbook gives the Hamming distance of the Kerdock code of length 16.
    let short = code("ring='Z4';n=16;extended=true;checks=2;first_root=0");
    assert_eq!(occurring(&kerdock_weights(&short).hamming)[1].0, 8);

    // The Preparata code has too many words to list, but MacWilliams's identity gives its Lee weights.
    let dual = occurring(&kerdock_weights(&Z4Preparata32_26::new()).lee);
    assert_eq!(dual, [(0, 1), (28, 1984), (32, 126), (36, 1984), (64, 1)]);
    let choose = |n: i64, k: i64| (0..k).fold(1, |product, i| product * (n - i) / (i + 1));
    let krawtchouk = |k: i64, x: i64| -> i64 {
        (0..=k).map(|j| (1 - j % 2 * 2) * choose(x, j) * choose(64 - x, k - j)).sum()
    };
    let count =
        |k| dual.iter().map(|&(x, n)| n as i64 * krawtchouk(k, x as i64)).sum::<i64>() / 4096;
    // The words of weight 6 are the blocks of a 3-(64, 6, 20) design.
    assert!((0..=6).map(count).eq([1, 0, 0, 0, 0, 0, 20 * choose(64, 3) / choose(6, 3)]));
}

/// Adds an error of this Lee weight to a word over Z4, by flipping so many bits of its Gray image.
fn add_lee_error(word: &mut [u8], weight: usize, random: &mut Random) {
    let mut bits = gray(4, word);
    sample(random, bits.len(), weight).iter().for_each(|bit| bits[bit] ^= 1);
    lee::inverse_gray_map(4, &bits, word).unwrap();
}

/// Each of these codes has an even Lee distance, so one error more than the radius must fail.
fn reaches(code: &impl Code, radius: usize, words: usize) {
    let random = &mut seeded(1);
    let n = code.length();
    assert_eq!(code.lee_radius(), radius, "n = {n}");
    let sent = random_codewords(code, words, random);
    let weight = |index: usize| {
        if index.is_multiple_of(2) { radius } else { (radius + 1 + index / 2) % (radius + 2) }
    };
    let mut received = sent.clone();
    received
        .chunks_mut(n)
        .enumerate()
        .for_each(|(index, word)| add_lee_error(word, weight(index), random));
    for backend in Backend::available() {
        let mut decoder =
            code.decoder().with_metric(Metric::Lee).unwrap().with_backend(backend).unwrap();
        let mut decoded = received.clone();
        let mut outcomes = vec![Outcome::Clean; words];
        decoder.decode_batch(&mut decoded, &mut outcomes).unwrap();
        for (index, word) in decoded.chunks(n).enumerate() {
            let is_beyond = weight(index) > radius;
            let expected = if is_beyond { &received } else { &sent };
            assert_eq!(
                (word, outcomes[index] == Outcome::Failed),
                (&expected[index * n..][..n], is_beyond),
                "n = {n}, word {index}"
            );
        }
    }
}

#[test]
fn the_golay_codes_are_decoded_to_their_lee_radius() {
    reaches(&Z4Golay24_12::new(), 5, 20_000);
    reaches(&code("z4-golay-23-12"), 4, 5000);
    reaches(&code("ring='Z4';extension='x^11+x^2+1';n=23;checks=4;order='descending'"), 4, 500);
    reaches(
        &code(
            "ring='Z4';extension='x^11+x^9+1';n=24;extended=true;checks=5;first_root=0;order='descending'",
        ),
        5,
        500,
    );
}

#[test]
fn preparata_and_goethals_codes_are_decoded_to_their_lee_radius() {
    for n in [8, 32, 128, 2048] {
        for (checks, radius) in [("2", 2), ("3", 2), ("[3,2]", 2), ("[5,3]", 3), ("[4,2]", 3)] {
            let text = format!("ring='Z4';n={n};extended=true;checks={checks};first_root=0");
            reaches(&code(&text), radius, 300);
        }
    }
    reaches(
        &code("ring='Z4';n=32768;extended=true;checks=[5,3];first_root=0;order='descending'"),
        3,
        10,
    );
}

#[test]
fn kerdock_codes_are_decoded_to_their_lee_radius() {
    reaches(&Z4Kerdock32_6::new(), 13, 2000);
    for (n, checks, radius, words) in [
        (8, 3, 2, 200),
        (16, 6, 5, 200),
        (16, 7, 5, 200),
        (32, 13, 13, 200),
        (64, 31, 27, 60),
        (128, 63, 59, 20),
        (256, 127, 119, 6),
    ] {
        reaches(
            &code(&format!(
                "ring='Z4';n={n};extended=true;checks={checks};first_root=0;order='descending'"
            )),
            radius,
            words,
        );
    }
    // These checks leave out one more class of roots.
    assert_eq!(code("ring='Z4';n=16;extended=true;checks=5;first_root=0").lee_radius(), 2);
}

#[test]
fn a_kerdock_word_is_corrected_just_when_a_search_finds_a_codeword_near_it() {
    let code = code("z4-kerdock-32-6");
    let codewords = all_codewords(&code);
    assert_eq!(
        codewords.iter().filter_map(|word| lee::weight(4, word).ok().filter(|&it| it > 0)).min(),
        Some(28)
    );
    let mut decoder = code.decoder().with_metric(Metric::Lee).unwrap();
    let random = &mut seeded(2);
    for _ in 0..300 {
        let mut word = codewords[random.random_range(0..codewords.len())].clone();
        add_lee_error(&mut word, random.random_range(10..24), random);
        let near = codewords.iter().find(|own| lee::distance(4, own, &word).unwrap() <= 13);
        let expected = near.unwrap_or(&word).clone();
        assert_eq!(decoder.decode(&mut word).is_ok(), near.is_some());
        assert_eq!(word, expected);
    }
}

/// The Magma handbook's factors of x^15 - 1, and its quadratic residue code of length 17.
#[test]
fn hensel_lifts_over_z4() {
    let bch = code("ring='Z4';n=15;checks=1");
    let cyclotomy = Structure::of(&bch).cyclotomy().unwrap();
    let factors =
        [0, 5, 1, 7, 3].map(|j| cyclotomy.minimal_polynomial(j).coefficients().to_string());
    assert_eq!(factors, ["3 1", "1 1 1", "1 3 2 0 1", "1 0 2 3 1", "1 1 1 1 1"]);

    let residues = code("ring='Z4';extension='x^8+x^4+x^3+x^2+1';n=17;checks=1");
    let generator = Structure::of(&residues).generator_polynomial().unwrap();
    assert_eq!(generator.coefficients().to_string(), "1 1 3 0 3 0 3 1 1");
    assert_eq!(Weights::of(&residues).hamming[..9], [1, 0, 0, 0, 0, 34, 68, 748, 2567]);
}

/// Calderbank and Sloane, *Modular and p-adic cyclic codes*: the Hamming code lifts to
/// x^3 + λ x^2 + (λ - 1) x - 1, with λ^2 - λ + 2 = 0.
#[test]
fn the_hamming_code_over_z_2_to_the_64() {
    let generator =
        Structure::of(&code("ring='Z2^64';n=7;checks=2")).generator_polynomial().unwrap();
    let coefficients = generator.coefficients().symbols().unwrap();
    let lambda = coefficients[2];
    assert_eq!(coefficients, [u64::MAX, lambda - 1, lambda, 1]);
    assert_eq!(lambda.wrapping_mul(lambda - 1).wrapping_add(2), 0);
}
