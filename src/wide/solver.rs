//! The work on one word, in any arithmetic. The public types hold it behind a trait, and so are not generic.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;

use super::symbols::Symbols;
use super::tables::{Prediction, Tables};
use crate::locating::Locator;
use crate::simd::Cpu;

/// When so many words in a row have had no other positions wrong than the one before them, the prediction avoids those.
const STREAK: usize = 2;

/// A map from some symbols to others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conversion {
    MessageToWord,
    PolynomialToWord,
    WordToPolynomial,
    WordToSecret,
}

/// The symbols of a word that are there.
#[derive(Clone, Copy)]
pub struct Given<'a> {
    pub symbols: &'a [u8],
    /// The position of each.
    pub positions: &'a [usize],
    /// Distinct positions, among which are all that have no symbol.
    pub erasures: &'a [usize],
    pub max_errors: usize,
    /// Whether only the secret and the errata are wanted, and no corrections.
    pub is_for_secret: bool,
}

pub trait Build: Send + Sync {
    fn solver(self: Arc<Self>, cpu: Option<Cpu>) -> Box<dyn Solve>;
    fn message_positions(&self) -> &[usize];
}

/// A fault is the position of a symbol that is out of range.
pub trait Solve: Send {
    /// Returns the number of errors, if there is a codeword within the radius. It is kept for the two calls below.
    fn solve(&mut self, given: Given<'_>) -> Result<Option<usize>, usize>;

    /// Writes f(0).
    fn secret(&self, bytes: &mut [u8]);

    /// The positions that were wrong or erased, in no order.
    fn errata(&self) -> &[usize];

    /// Writes the right symbol of one of them, and the received one minus that.
    fn correction(&self, index: usize, right: &mut [u8], difference: &mut [u8]);

    fn convert(
        &mut self,
        conversion: Conversion,
        input: &[u8],
        output: &mut [u8],
    ) -> Result<(), usize>;

    /// As [`Words::locate`](crate::joint::Words::locate).
    fn locate(&mut self, words: &[u8], erasures: &[usize], most: usize) -> Option<Vec<usize>>;
}

struct Solver<R: Symbols> {
    tables: Arc<Tables<R>>,
    cpu: Option<Cpu>,
    prediction: Prediction<R>,
    locator: Locator<R>,
    word: Vec<R::Element>,
    /// The symbols that are trusted, and what they predict: f(0), and then the others.
    inputs: Vec<R::Element>,
    outputs: Vec<R::Element>,
    chosen: Vec<usize>,
    errata: Vec<usize>,
    right: Vec<R::Element>,
    /// The errata of the last word that the prediction missed, and how many have had no others since.
    suspects: Vec<usize>,
    streak: usize,
    entries: Vec<R::Element>,
    scratch: R::Scratch,
}

impl<R: Symbols> Build for Tables<R> {
    fn solver(self: Arc<Self>, cpu: Option<Cpu>) -> Box<dyn Solve> {
        let length = self.locators.len();
        Box::new(Solver {
            cpu,
            prediction: self.first.clone(),
            locator: Locator::new(),
            word: vec![self.ring.zero(); length],
            inputs: vec![self.ring.zero(); self.threshold()],
            outputs: vec![self.ring.zero(); length + 1],
            chosen: Vec::new(),
            errata: Vec::new(),
            right: Vec::new(),
            suspects: Vec::new(),
            streak: 0,
            entries: Vec::new(),
            scratch: R::Scratch::default(),
            tables: self,
        })
    }

    fn message_positions(&self) -> &[usize] {
        &self.subring.as_ref().unwrap_or(&self.first).trusted
    }
}

impl<R: Symbols> Solver<R> {
    #[inline]
    fn load(
        &mut self,
        symbols: &[u8],
        positions: impl Iterator<Item = usize>,
        erasures: &[usize],
    ) -> Result<(), usize> {
        let Tables { ring, format, .. } = &*self.tables;
        for (bytes, position) in symbols.chunks_exact(format.bytes).zip(positions) {
            if !ring.load(*format, bytes, &mut self.word[position]) {
                self.word[position] =
                    erasures.contains(&position).then(|| ring.zero()).ok_or(position)?;
            }
        }
        Ok(())
    }

    /// Whether the trusted symbols predict a codeword within `most` errors.
    #[inline]
    fn by_prediction(&mut self, erasures: &[usize], most: usize) -> bool {
        let Prediction { trusted, others, matrix } = &self.prediction;
        if erasures.iter().any(|own| trusted.binary_search(own).is_ok()) {
            return false;
        }
        self.inputs.iter_mut().zip(trusted).for_each(|(own, &position)| *own = self.word[position]);
        let outputs = &mut self.outputs[..others.len() + 1];
        self.tables.ring.apply(self.cpu, matrix, &self.inputs, outputs, &mut self.scratch);
        self.errata.clear();
        self.right.clear();
        for (&position, right) in others.iter().zip(&outputs[1..]) {
            if *right != self.word[position] || !erasures.is_empty() && erasures.contains(&position)
            {
                self.errata.push(position);
                self.right.push(*right);
            }
        }
        self.errata.len() <= erasures.len() + most
    }

    fn by_syndromes(&mut self, erasures: &[usize], most: usize, is_for_secret: bool) -> bool {
        let tables @ Tables { ring, locators, checks, .. } = &*self.tables;
        self.locator.syndromes.resize(*checks, ring.zero());
        ring.apply(
            self.cpu,
            &tables.syndromes,
            &self.word,
            &mut self.locator.syndromes,
            &mut self.scratch,
        );
        if !self.locator.locate(ring, locators, *checks, erasures, most) {
            return false;
        }
        self.errata.clone_from(&self.locator.positions);
        tables.choose(&self.errata, &mut self.chosen);
        self.inputs
            .iter_mut()
            .zip(&self.chosen)
            .for_each(|(own, &position)| *own = self.word[position]);
        tables.divide_differences(&self.chosen, &mut self.inputs);
        let value = |point: &R::Element| tables.value(&self.chosen, &self.inputs, point);
        self.right.clear();
        if is_for_secret {
            self.outputs[0] = value(&ring.zero());
        } else {
            self.right.extend(
                self.errata.iter().map(|&own| tables.scaled(value(&locators[own]), own, false)),
            );
        }

        if self.errata.iter().all(|own| self.suspects.contains(own)) {
            self.streak += 1;
        } else {
            self.suspects.clone_from(&self.errata);
            self.streak = 0;
        }
        if self.streak == STREAK {
            tables.predict(&mut self.prediction, &self.suspects, &mut self.entries);
        }
        true
    }
}

impl<R: Symbols> Solve for Solver<R> {
    fn solve(
        &mut self,
        Given { symbols, positions, erasures, max_errors, is_for_secret }: Given<'_>,
    ) -> Result<Option<usize>, usize> {
        self.load(symbols, positions.iter().copied(), erasures)?;
        let Some(left) = self.tables.checks.checked_sub(erasures.len()) else { return Ok(None) };
        let most = max_errors.min(left / 2);
        let is_found =
            self.by_prediction(erasures, most) || self.by_syndromes(erasures, most, is_for_secret);
        let Tables { ring, format, subring, .. } = &*self.tables;
        let is_symbol = |own: &R::Element| {
            let bytes = &mut [0; 32][..format.bytes];
            ring.store(*format, own, bytes);
            let mut again = ring.zero();
            ring.load(*format, bytes, &mut again) && again == *own
        };
        let fits = is_found && (subring.is_none() || self.right.iter().all(is_symbol));
        Ok(fits.then(|| self.errata.len() - erasures.len()))
    }

    fn secret(&self, bytes: &mut [u8]) {
        self.tables.ring.store(self.tables.format, &self.outputs[0], bytes);
    }

    fn errata(&self) -> &[usize] {
        &self.errata
    }

    fn correction(&self, index: usize, right: &mut [u8], difference: &mut [u8]) {
        let Tables { ring, format, .. } = &*self.tables;
        ring.store(*format, &self.right[index], right);
        ring.store(
            *format,
            &ring.sub(&self.word[self.errata[index]], &self.right[index]),
            difference,
        );
    }

    fn convert(
        &mut self,
        conversion: Conversion,
        input: &[u8],
        output: &mut [u8],
    ) -> Result<(), usize> {
        self.load(input, 0.., &[])?;
        let tables @ Tables { ring, format, locators, .. } = &*self.tables;
        let Prediction { trusted, others, matrix } =
            tables.subring.as_ref().unwrap_or(&tables.first);
        if matches!(conversion, Conversion::WordToPolynomial | Conversion::WordToSecret) {
            trusted
                .iter()
                .enumerate()
                .for_each(|(index, &position)| self.word[index] = self.word[position]);
        }
        let given = &mut self.word[..trusted.len()];
        let mut store = |position: usize, own: &R::Element| {
            ring.store(*format, own, &mut output[position * format.bytes..][..format.bytes])
        };
        match conversion {
            Conversion::MessageToWord => {
                let outputs = &mut self.outputs[..others.len() + 1];
                ring.apply(self.cpu, matrix, given, outputs, &mut self.scratch);
                trusted
                    .iter()
                    .zip(&*given)
                    .chain(others.iter().zip(&outputs[1..]))
                    .for_each(|(&position, own)| store(position, own));
            }
            Conversion::PolynomialToWord => {
                for (position, locator) in locators.iter().enumerate() {
                    let value = given
                        .iter()
                        .rfold(ring.zero(), |high, own| ring.add(&ring.mul(&high, locator), own));
                    store(position, &tables.scaled(value, position, false));
                }
            }

            Conversion::WordToPolynomial => {
                tables.divide_differences(trusted, given);
                tables.expand(trusted, given);
                given.iter().enumerate().for_each(|(degree, own)| store(degree, own));
            }
            Conversion::WordToSecret => {
                ring.apply(self.cpu, matrix, given, &mut self.outputs[..1], &mut self.scratch);
                store(0, &self.outputs[0]);
            }
        }
        Ok(())
    }

    fn locate(&mut self, words: &[u8], erasures: &[usize], most: usize) -> Option<Vec<usize>> {
        let tables = self.tables.clone();
        self.locator.syndromes.clear();
        for word in words.chunks(self.word.len() * tables.format.bytes) {
            self.load(word, 0.., erasures).ok()?;
            let own = &mut self.outputs[..tables.checks];
            tables.ring.apply(self.cpu, &tables.syndromes, &self.word, own, &mut self.scratch);
            self.locator.syndromes.extend(&*own);
        }
        self.locator
            .locate(&tables.ring, &tables.locators, tables.checks, erasures, most)
            .then(|| self.locator.positions.clone())
    }
}
