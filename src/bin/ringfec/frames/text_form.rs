//! Frames as lines of text, in each notation.

use std::ops::RangeInclusive;

use ruint::aliases::U256;

use super::batch::Batch;
use super::framing::{Extent, Framing, Part};
use super::symbols::SymbolAccess;
use crate::files::Input;
use crate::text::{
    Alphabet, Cause, Fault, Notation, Record, Records, TextError, Wait, parse_digit,
};

/// Parses one part of each frame.
pub struct TextForm {
    pub records: Records<Input>,
    framing: Framing,
    notation: Notation,
    full: Extent,
    may_have_erasures: bool,
    frame: Vec<u8>,
    erased: Vec<usize>,
    /// The record in `frame`, if it was of another size than the last batch.
    held: Option<Record>,
}

impl TextForm {
    pub fn new(
        input: Input,
        framing: &Framing,
        notation: Notation,
        full: Extent,
        may_have_erasures: bool,
    ) -> Self {
        Self {
            records: Records::new(input, notation),
            framing: framing.clone(),
            frame: vec![0; full.bytes],
            erased: Vec::new(),
            held: None,
            notation,
            full,
            may_have_erasures,
        }
    }

    /// Reads at most `most` frames of one size, and waits for `least`.
    pub fn read(&mut self, batch: &mut Batch, least: usize, most: usize) -> Result<(), TextError> {
        while batch.frames < most {
            let index = batch.frames;
            let wait = if index < least { Wait::Yes } else { Wait::No };
            let Some(record) = self.next_record(wait)? else { break };
            let extent = self.extent(record)?;
            if index != 0 && extent != batch.extent {
                self.held = Some(record);
                break;
            }
            batch.extent = extent;
            batch.resize(index + 1);
            batch.frame_mut(index).copy_from_slice(&self.frame[..extent.bytes]);
            self.erased.retain(|&symbol| symbol < extent.symbols);
            self.erased.sort_unstable();
            self.erased.dedup();
            batch.erased.extend(self.erased.iter().map(|&symbol| (index, symbol)));
            batch.lines.push(record.line);
        }
        Ok(())
    }

    fn values(&self) -> usize {
        if self.notation == Notation::Hexadecimal { 2 * self.full.bytes } else { self.full.symbols }
    }

    fn extent(&self, record: Record) -> Result<Extent, TextError> {
        let Record { values: found, line } = record;
        let expected = self.values();
        if found == expected {
            Ok(self.full)
        } else if self.notation == Notation::Hexadecimal {
            let shorter = self.framing.extent_of_bytes(self.full.part, found / 2);
            shorter
                .filter(|_| found % 2 == 0)
                .ok_or(Cause::HexadecimalCount { found, expected }.at(line))
        } else {
            self.framing.extent_of_symbols(self.full.part, found).ok_or(record.miscounted(expected))
        }
    }

    fn next_record(&mut self, wait: Wait) -> Result<Option<Record>, TextError> {
        if self.held.is_some() {
            return Ok(self.held.take());
        }
        let part = self.full.part;
        let alphabet = self.framing.alphabet_of(part);
        let size = alphabet.symbol_bytes();
        self.records.next(self.values(), wait, |position, value| {
            if position == 0 {
                self.erased.clear();
            }
            let is_erased = value == b"?";
            if is_erased {
                self.may_have_erasures.then_some(()).ok_or(Fault::Erasure)?;
                self.erased.extend(symbols_of(&self.framing, part, position));
            }
            let value = if is_erased { b"0" } else { value };
            match self.notation {
                Notation::Decimal => {
                    alphabet.parse(value, &mut self.frame[position * size..][..size])?
                }
                Notation::Digits => {
                    self.frame[position] = parse_digit(value, alphabet.limb_radices()[0] as u32)?
                }
                Notation::Hexadecimal => {
                    self.frame[position / 2] =
                        self.frame[position / 2] << 4 | parse_digit(value, 16)?
                }
            }
            Ok(())
        })
    }
}

/// The symbols that have a bit in a value of a line.
fn symbols_of(framing: &Framing, part: Part, value: usize) -> RangeInclusive<usize> {
    let Some(is_high_first) = framing.format.is_high_first() else { return value..=value };
    let bits = framing.access_of(part).symbol_bits();
    let first = 4 * if is_high_first { value } else { value ^ 1 };
    first / bits..=(first + 3) / bits
}

/// Appends the line of a frame. Its erased symbols are given in order.
pub fn print_frame(
    framing: &Framing,
    batch: &Batch,
    frame: usize,
    erased: &[usize],
    text: &mut Vec<u8>,
) {
    const DIGITS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";
    let bytes = batch.frame(frame);
    let part = batch.extent.part;
    let start = text.len();
    match framing.format.notation() {
        Some(Notation::Digits) => {
            text.extend(bytes.iter().map(|&symbol| DIGITS[usize::from(symbol)]))
        }
        Some(Notation::Hexadecimal) => text.extend(
            bytes
                .iter()
                .flat_map(|&byte| [byte >> 4, byte & 15])
                .map(|half| DIGITS[usize::from(half)]),
        ),
        _ => {
            let alphabet = framing.alphabet_of(part);
            let access = SymbolAccess::plain(alphabet);
            let limbs = alphabet.limb_radices().len();
            let mut erased = erased.iter().peekable();
            for symbol in 0..batch.extent.symbols {
                if symbol != 0 {
                    text.push(b' ');
                }
                match erased.next_if_eq(&&symbol) {
                    Some(_) => text.push(b'?'),
                    None => print_symbol(
                        alphabet,
                        (0..limbs).map(|limb| access.get(bytes, symbol, limb)),
                        text,
                    ),
                }
            }
            return text.push(b'\n');
        }
    }
    for (value, character) in text[start..].iter_mut().enumerate().filter(|_| !erased.is_empty()) {
        if symbols_of(framing, part, value).all(|symbol| erased.binary_search(&symbol).is_ok()) {
            *character = b'?';
        }
    }
    text.push(b'\n');
}

/// Appends a symbol in decimal, with `:` between its digits if it has several limbs.
#[inline]
pub fn print_symbol(alphabet: &Alphabet, limbs: impl Iterator<Item = u64>, text: &mut Vec<u8>) {
    if let width @ 1.. = alphabet.wide_max().len() {
        let limbs = Vec::from_iter(limbs);
        let digits =
            Vec::from_iter(limbs.chunks(width).map(|own| U256::from_limbs_slice(own).to_string()));
        return text.extend(digits.join(":").bytes());
    }
    for (index, limb) in limbs.enumerate() {
        if index != 0 {
            text.push(b':');
        }
        match limb {
            0..10 => text.push(b'0' + limb as u8),
            _ => text.extend(itoa::Buffer::new().format(limb).bytes()),
        }
    }
}
