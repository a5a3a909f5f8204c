//! Records: lists of values, each on a line or in brackets, below any title and header.

use std::io::Read;

use super::error::{Cause, Fault, TextError};
use super::fields::Fields;
use super::lines::{Lines, Wait};
use super::notation::{Notation, parse_digit};
use super::numeral::parse_reliability;

/// The most lines of title and header.
const MAX_HEADINGS: usize = 8;

/// Where a record starts, and how many values it has.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub line: u64,
    pub values: usize,
}

impl Record {
    /// The error for a record that should have had this many values.
    pub fn miscounted(self, expected: usize) -> TextError {
        Cause::Count { found: self.values, expected }.at(self.line)
    }
}

/// Splits a stream into records.
pub struct Records<R> {
    lines: Lines<R>,
    notation: Notation,
    started: bool,
    headings: Vec<u64>,
    /// Why the first heading was no record. If none follows, it was no heading either.
    doubt: Option<TextError>,
    bracket_open: bool,
}

impl<R: Read> Records<R> {
    pub fn new(source: R, notation: Notation) -> Self {
        let lines = Lines::new(source);
        Self {
            lines,
            notation,
            started: false,
            headings: Vec::new(),
            doubt: None,
            bracket_open: false,
        }
    }

    /// The lines that were passed over as a title or a header, once that is settled, and only once.
    pub fn take_headings(&mut self) -> Vec<u64> {
        if self.started { std::mem::take(&mut self.headings) } else { Vec::new() }
    }

    /// Reads a record, and hands the first `full` values to `store` with their positions. After a
    /// heading the positions start again from 0.
    ///
    /// A record with fewer values goes on over the next line if a bracket is open, as NumPy's do.
    pub fn next(
        &mut self,
        full: usize,
        wait: Wait,
        mut store: impl FnMut(usize, &[u8]) -> Result<(), Fault>,
    ) -> Result<Option<Record>, TextError> {
        let mut record = Record { line: 0, values: 0 };
        while let Some((line, text)) =
            self.lines.next(if record.values == 0 { wait } else { Wait::Yes })?
        {
            let mut fields = Fields::new(text);
            let earlier = record.values;
            record.line = if earlier == 0 { line } else { record.line };
            let stored = fields.try_for_each(|mut field| {
                while let Some(value) = self.notation.next_value(&mut field) {
                    let position = record.values;
                    record.values += 1;
                    if position < full {
                        store(position, value).map_err(|fault| fault.of(position, value))?;
                    } else if self.notation == Notation::Hexadecimal && value != b"?" {
                        parse_digit(value, 16).map_err(|fault| fault.of(position, value))?;
                    }
                }
                Ok(())
            });
            if let Err(cause) = stored.and_then(|()| fields.check_separators()) {
                let may_be_heading =
                    !self.started && earlier == 0 && self.headings.len() < MAX_HEADINGS;
                let is_heading = || match self.notation {
                    Notation::Decimal => is_prose(text) || numbers_columns(text, full),
                    characters => characters.is_prose(Fields::new(text)),
                };
                if !(may_be_heading && is_heading()) {
                    return Err(cause.at(line));
                }
                self.headings.push(line);
                self.doubt.get_or_insert(cause.at(line));
                record.values = 0;
                continue;
            }
            self.bracket_open = fields.bracket_open().unwrap_or(self.bracket_open);
            if record.values >= full || record.values != 0 && !self.bracket_open {
                break;
            }
        }
        if record.values == 0 {
            return self.doubt.take_if(|_| wait == Wait::Yes).map_or(Ok(None), Err);
        }
        self.started = true;
        self.doubt = None;
        Ok(Some(record))
    }
}

/// Whether a line has as many words as values, so that it is no record with a slip in it.
fn is_prose(line: &[u8]) -> bool {
    let is_word = |field: &&[u8]| {
        let is_letter = |byte: &u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
        !field[0].is_ascii_digit() && field.iter().any(is_letter) && !is_float(field)
    };
    let is_value = |field: &&[u8]| {
        let is_numeral =
            field[0].is_ascii_digit() && !field.iter().any(|byte| b"-/".contains(byte));
        is_numeral || *field == b"?" || is_float(field)
    };
    Fields::new(line).filter(is_word).count() >= Fields::new(line).filter(is_value).count()
}

fn is_float(field: &[u8]) -> bool {
    field.eq_ignore_ascii_case(b"nan") || parse_reliability(field) != Err(Fault::NotANumber)
}

/// Whether a line is `0,1,2,...`: the header that pandas gives to columns without names.
fn numbers_columns(line: &[u8], columns: usize) -> bool {
    let numbers = (0..columns).map(|column| column.to_string().into_bytes());
    line.contains(&b',') && Fields::new(line).eq(numbers)
}
