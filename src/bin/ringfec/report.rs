//! The report of `decode`: a line of JSON for each word.

use anyhow::Result;
use ringfec::{Correction, Outcome};
use serde::Serialize;

use crate::files::Output;
use crate::frames::{Batch, print_limbs};

#[derive(Serialize)]
struct Line<'a> {
    word: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
    status: &'static str,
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

impl From<Correction<'_>> for Change {
    fn from(correction: Correction<'_>) -> Self {
        let value = if correction.limbs().len() == 1 {
            Symbol::Number(correction.value())
        } else {
            let mut digits = Vec::new();
            print_limbs(correction.limbs(), &mut digits);
            Symbol::Digits(String::from_utf8_lossy(&digits).into())
        };
        Self { position: correction.position(), value }
    }
}

/// Gathers the changes to each word of a batch, and writes them.
pub struct Reporter {
    output: Output,
    /// The errors and the erasures of each word, up to the last that changed.
    changes: Vec<[Vec<Change>; 2]>,
}

impl Reporter {
    pub fn new(output: Output) -> Self {
        Self { output, changes: Vec::new() }
    }

    /// Notes the changes to a word. Words come in order.
    pub fn record<'a>(
        &mut self,
        word: usize,
        errors: impl Iterator<Item = Correction<'a>>,
        erasures: impl Iterator<Item = Correction<'a>>,
    ) {
        self.changes.resize_with(word, Default::default);
        self.changes
            .push([errors.map(Change::from).collect(), erasures.map(Change::from).collect()]);
    }

    pub fn write(&mut self, batch: &Batch, depth: usize, outcomes: &[Outcome]) -> Result<()> {
        let mut text = Vec::new();
        self.changes.resize_with(outcomes.len(), Default::default);
        for (index, ([errors, erasures], outcome)) in
            self.changes.drain(..).zip(outcomes).enumerate()
        {
            let status = match outcome {
                Outcome::Clean => "clean",
                Outcome::Failed => "failed",
                _ => "corrected",
            };
            let word = batch.first * depth as u64 + index as u64;
            let line = batch.line(index / depth);
            let errors = &errors[..];
            let erasures = &erasures[..];
            serde_json::to_writer(&mut text, &Line { word, line, status, errors, erasures })?;
            text.push(b'\n');
        }
        if text.is_empty() { Ok(()) } else { self.output.write(&text) }
    }

    pub fn finish(self) -> Result<()> {
        self.output.finish()
    }
}
