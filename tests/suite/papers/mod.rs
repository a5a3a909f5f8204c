//! The worked examples of the five papers, a module for each, with their intermediate values.
//!
//! Where a paper has a slip, the test says so and has the corrected value.

mod alternant;
mod bch;
mod fourier;
mod goppa;
mod transform;

use std::fs;

use ringfec::kernels::{self, berlekamp_massey, berlekamp_massey_workspace};
use ringfec::ring::{Element, LocalRing, Ring, StaticLocalRing};
use ringfec::structure::{Structure, Vector};
use ringfec::{Code, RuntimeCode};

use crate::words::all_decoders;

/// The code of one of the folders in `tests/vectors/papers`.
fn paper_code(folder: &str) -> RuntimeCode {
    let path = format!("{}/tests/vectors/papers/{folder}/code.toml", env!("CARGO_MANIFEST_DIR"));
    fs::read_to_string(path).unwrap().parse().unwrap()
}

fn elements<R: Ring>(ring: &R, vector: &Vector) -> Vec<R::Element> {
    vector.entries().map(|digits| ring.compose(digits)).collect()
}

fn word_in<R: Ring>(ring: &R, word: &[u8]) -> Vec<R::Element> {
    word.iter().map(|&symbol| ring.element(symbol.into()).unwrap()).collect()
}

/// The powers of x, and i, in an extension of Z2[i].
fn gaussian<R: StaticLocalRing>(ring: R) -> (impl Fn(u64) -> Element<R>, Element<R>) {
    (move |exponent| ring.pow(ring.compose(&[0, 0, 1]), exponent), ring.compose(&[0, 1]))
}

/// The output of the modified Berlekamp-Massey algorithm.
fn sigma<R: LocalRing>(ring: &R, sequence: &[R::Element]) -> Vec<R::Element> {
    let mut workspace = vec![ring.zero(); berlekamp_massey_workspace(ring, sequence.len())];
    berlekamp_massey(ring, sequence, &mut workspace).unwrap().to_vec()
}

/// The four steps of the papers' decoding procedure, on one code.
struct Procedure<R: StaticLocalRing> {
    ring: R,
    code: RuntimeCode,
    locators: Vec<Element<R>>,
    multipliers: Vec<Element<R>>,
}

impl<R: StaticLocalRing> Procedure<R> {
    fn new(ring: R, code: RuntimeCode) -> Self {
        let structure = Structure::of(&code);
        let [locators, multipliers] =
            [structure.locators(), structure.multipliers()].map(|it| elements(&ring, &it));
        Self { ring, code, locators, multipliers }
    }

    fn check_matrix(&self) -> Vec<Vec<Element<R>>> {
        let rows = Structure::of(&self.code).parity_check_matrix();
        rows.map(|row| elements(&self.ring, &row)).collect()
    }

    /// Step 1, by the kernel and by the decoder alike.
    fn syndromes(&self, word: &[u8]) -> Vec<Element<R>> {
        let ring = &self.ring;
        let mut decoders = Vec::new();
        let symbols = word_in(ring, word);
        let mut syndromes = vec![ring.zero(); self.code.checks()];
        kernels::syndromes(ring, &self.locators, &self.multipliers, &symbols, &mut syndromes)
            .unwrap();
        let visit = |_, _, digits: &[u64]| decoders.push(ring.compose(digits));
        self.code.decoder().syndromes(word, visit).unwrap();
        assert_eq!(decoders, syndromes);
        syndromes
    }

    /// Step 3.
    fn positions(&self, sigma: &[Element<R>]) -> Vec<usize> {
        kernels::roots(&self.ring, sigma, &self.locators).collect()
    }

    /// The true locator polynomial of some positions.
    fn locator(&self, positions: &[usize]) -> Vec<Element<R>> {
        let mut polynomial = vec![self.ring.zero(); positions.len() + 1];
        kernels::locator_polynomial(&self.ring, &self.locators_at(positions), &mut polynomial)
            .unwrap();
        polynomial
    }

    /// Step 4.
    fn magnitudes(&self, positions: &[usize], syndromes: &[Element<R>]) -> Vec<Element<R>> {
        let locators = self.locators_at(positions);
        let polynomial = self.locator(positions);
        let mut values = locators.clone();
        kernels::magnitudes(&self.ring, &locators, &polynomial, syndromes, &mut values).unwrap();
        let unweighted = |(value, &j)| value * self.ring.inverse(self.multipliers[j]).unwrap();
        values.into_iter().zip(positions).map(unweighted).collect()
    }

    fn locators_at(&self, positions: &[usize]) -> Vec<Element<R>> {
        positions.iter().map(|&position| self.locators[position]).collect()
    }
}

/// Every decoder turns the received word into the sent one.
fn decodes(code: &RuntimeCode, received: &[u8], erasures: &[usize], sent: &[u8]) {
    for (label, mut decoder) in all_decoders(code) {
        let mut word = received.to_vec();
        decoder.decode_with_erasures(&mut word, erasures).unwrap();
        assert_eq!(word, sent, "{label}");
    }
}

fn minimum_distance(code: &RuntimeCode) -> Option<usize> {
    let weight = |word: Vec<u8>| word.iter().filter(|&&symbol| symbol != 0).count();
    crate::words::all_codewords(code).into_iter().map(weight).filter(|&weight| weight > 0).min()
}
