//! The report of `decode`: a line of JSON for each word.

use anyhow::Result;
use ringfec::{Correction, Outcome};
use serde::Serialize;

use crate::files::Output;
use crate::frames::{Batch, Framing, print_symbol};
use crate::text::Alphabet;

#[derive(Serialize)]
struct Line<'a> {
    word: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
    /// The page, and the index of the word in it.
    #[serde(skip_serializing_if = "Option::is_none")]
    page: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    page_word: Option<usize>,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    flips: Option<u16>,
    errors: &'a [Change],
    erasures: &'a [Change],
}

#[derive(Serialize)]
struct Change {
    position: usize,
    value: Symbol,
}

/// A symbol in JSON: a number, or its digits joined by `:` in an alphabet of more than 2^64.
#[derive(Serialize)]
#[serde(untagged)]
enum Symbol {
    Number(u64),
    Digits(String),
}

impl Change {
    fn new(alphabet: &Alphabet, correction: Correction<'_>, unsent: usize) -> Self {
        let value = if correction.limbs().len() == 1 {
            Symbol::Number(correction.value())
        } else {
            let mut digits = Vec::new();
            print_symbol(alphabet, correction.limbs(), &mut digits);
            Symbol::Digits(String::from_utf8_lossy(&digits).into())
        };
        Self { position: correction.position() - unsent, value }
    }
}

/// Gathers the changes to each word of a batch, and writes them.
pub struct Reporter {
    output: Output,
    alphabet: Alphabet,
    /// The errors and the erasures of each word, up to the last that changed.
    changes: Vec<[Vec<Change>; 2]>,
    /// The word of the batch that is recorded as word 0.
    first: usize,
}

impl Reporter {
    pub fn new(output: Output, alphabet: &Alphabet) -> Self {
        Self { output, alphabet: alphabet.clone(), changes: Vec::new(), first: 0 }
    }

    pub fn count_from(&mut self, first: usize) {
        self.first = first;
    }

    /// Notes the changes to a word. Words come in order, and so many of their positions are `unsent` at the start.
    pub fn record<'a>(
        &mut self,
        word: usize,
        errors: impl Iterator<Item = Correction<'a>>,
        erasures: impl Iterator<Item = Correction<'a>>,
        unsent: usize,
    ) {
        let change = |correction| Change::new(&self.alphabet, correction, unsent);
        self.changes.resize_with(self.first + word, Default::default);
        self.changes.push([errors.map(change).collect(), erasures.map(change).collect()]);
    }

    /// Notes one change to a word. Words come in order.
    pub fn push(&mut self, word: usize, correction: Correction<'_>, is_erased: bool) {
        self.changes.resize_with(self.first + word + 1, Default::default);
        self.changes[self.first + word][usize::from(is_erased)].push(Change::new(
            &self.alphabet,
            correction,
            0,
        ));
    }

    pub fn write(&mut self, framing: &Framing, batch: &Batch, outcomes: &[Outcome]) -> Result<()> {
        let depth = framing.depth;
        let mut text = Vec::new();
        self.changes.resize_with(outcomes.len(), Default::default);
        for (index, (mut changes, &outcome)) in self.changes.drain(..).zip(outcomes).enumerate() {
            let (status, flips) = match outcome {
                Outcome::Clean => ("clean", None),
                Outcome::Failed => ("failed", None),
                Outcome::Erased { flips } => ("erased", Some(flips)),
                _ => ("corrected", None),
            };
            if status != "corrected" {
                changes = Default::default();
            }
            let pages = framing.pages.as_deref();
            for change in changes.iter_mut().flatten() {
                let in_page = pages.and_then(|pages| pages.symbol(index % depth, change.position));
                change.position = in_page.unwrap_or(change.position);
            }
            let line = Line {
                word: batch.first * depth as u64 + index as u64,
                line: batch.line(index / depth),
                page: pages.map(|_| batch.first + (index / depth) as u64),
                page_word: pages.map(|_| index % depth),
                status,
                flips,
                errors: &changes[0],
                erasures: &changes[1],
            };
            serde_json::to_writer(&mut text, &line)?;
            text.push(b'\n');
        }
        if text.is_empty() { Ok(()) } else { self.output.write(&text) }
    }

    pub fn finish(self) -> Result<()> {
        self.output.finish()
    }
}
