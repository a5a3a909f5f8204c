//! From the spans of a file to the runs of bits that they are in a code's format.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::error::LayoutError;
use super::file::{LayoutFile, Spans, Unit};
use super::runs::Run;

pub const PROBE_BYTES: usize = 32;

/// Where one word lies.
#[derive(Clone, Debug)]
pub struct Word {
    /// The runs of its message and of its parity.
    pub runs: [Vec<Run>; 2],
    /// The bits of its message that are zero and not stored.
    pub zeros: Vec<Range<usize>>,
    /// Some bytes of the page that it fills, which show at a glance that most words are not erased.
    pub probe: Option<usize>,
    /// The bits of the page that are left over after its parity.
    pub slack: Range<usize>,
}

/// The sizes that a code gives to a file.
pub struct Placing<'a> {
    pub file: &'a LayoutFile,
    pub symbol_bits: usize,
    pub dimension: usize,
    pub parity_bits: usize,
    pub is_message_first: bool,
}

impl Placing<'_> {
    pub fn unit_bits(&self) -> usize {
        match self.file.unit {
            Unit::Bytes => 8,
            Unit::Symbols => self.symbol_bits,
            Unit::Bits => 1,
        }
    }

    fn bits(&self, spans: &Spans) -> usize {
        let units = spans.iter().fold(0usize, |sum, (_, span)| sum.saturating_add(span.count));
        units.saturating_mul(self.unit_bits())
    }

    /// The bits of the longest message, if every word fits the code.
    pub fn longest(&self) -> Result<usize, LayoutError> {
        let Self { file, symbol_bits, dimension, parity_bits: expected, .. } = *self;
        file.words.iter().try_fold(0, |longest, [message, parity]| {
            let bits = self.bits(message);
            if !bits.is_multiple_of(symbol_bits) || !(1..=dimension).contains(&(bits / symbol_bits))
            {
                let line = file.line(message[0].0);
                return Err(LayoutError::Message { line, bits, dimension, symbol_bits });
            }
            let found = self.bits(parity);
            if found != expected.next_multiple_of(self.unit_bits()) {
                return Err(LayoutError::Parity { line: file.line(parity[0].0), found, expected });
            }
            Ok(bits.max(longest))
        })
    }

    /// A word whose message is filled up with zeros to `longest` bits, at the end where a code is shortened.
    pub fn word(&self, [message, parity]: &[Spans; 2], longest: usize) -> Word {
        let own = self.bits(message);
        let (start, padding) = if self.is_message_first {
            (longest - own, 0..longest - own)
        } else {
            (0, own..longest)
        };
        let mut zeros = vec![padding];
        let message = self.runs(message, start, &mut zeros);
        let mut parity = self.runs(parity, 0, &mut zeros);
        zeros.retain(|bits| !bits.is_empty());
        let mut slack = 0..0;
        let spare = self.parity_bits.next_multiple_of(self.unit_bits()) - self.parity_bits;
        if let Some(last) = parity.last_mut().filter(|_| spare != 0) {
            last.count -= 1;
            let page = last.page + last.count * last.step;
            let word = last.word + last.count * last.bits;
            let cut = Run { page, word, bits: last.bits - spare, count: 1, step: 0 };
            slack = page + cut.bits..page + last.bits;
            parity.push(cut);
        }
        let probe = message
            .iter()
            .find(|run| run.bits >= 8 * PROBE_BYTES + 8)
            .map(|run| run.page.div_ceil(8));
        Word { runs: [message, parity], zeros, probe, slack }
    }

    fn runs(&self, spans: &Spans, mut word: usize, zeros: &mut Vec<Range<usize>>) -> Vec<Run> {
        let unit = self.unit_bits();
        let mut runs = Vec::new();
        for (_, span) in spans {
            let all = span.count * unit;
            match span.start.map(|start| start * unit) {
                None => zeros.push(word..word + all),
                Some(page) if span.step == 1 || span.count == 1 => {
                    runs.push(Run { page, word, bits: all, count: 1, step: all })
                }
                Some(page) => runs.push(Run {
                    page,
                    word,
                    bits: unit,
                    count: span.count,
                    step: span.step * unit,
                }),
            }
            word += all;
        }
        runs
    }
}

/// The stored bits of all messages in the order of the page, as the runs of one word.
pub fn in_page_order(words: &[Word]) -> Vec<Run> {
    let pieces = words.iter().flat_map(|word| &word.runs[0]).flat_map(|run| run.pieces());
    let mut pieces = Vec::from_iter(pieces.map(|(bits, _)| bits));
    pieces.sort_unstable_by_key(|bits| bits.start);
    let mut word = 0;
    let joined = pieces.chunk_by(|a, b| a.end == b.start).map(|adjacent| {
        let bits = adjacent.iter().map(Range::len).sum();
        word += bits;
        Run { page: adjacent[0].start, word: word - bits, bits, count: 1, step: bits }
    });
    joined.collect()
}
