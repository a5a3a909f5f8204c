//! Reading stored results, as `sim` wrote them or as a spreadsheet saved them again.
//!
//! The reader goes by the names of the columns, and leaves out those that follow from others. It checks
//! every limit before it builds a row, so a refusal costs little more than reading the bytes.

use alloc::borrow::Cow;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::time::Duration;
use std::io;

use csv::ByteRecord;

use super::error::ResultsError;
use super::format::{CSV_FORMAT, MAX_CSV_BYTES, MAX_CSV_LINE_BYTES, MAX_CSV_ROWS};
use super::row::{Counts, Row};
use super::spreadsheet::{
    DELIMITERS, parse_count, parse_flag, parse_real, read_text, unescape_formula,
};

/// The lines among which the header is looked for, below a title or Excel's `sep=;`.
const HEADER_LINES: usize = 10;

/// The characters of a bad value that an error quotes.
const QUOTED: usize = 48;

/// Reads a [header](super::csv_header) and the [lines](super::csv_line) of some rows.
///
/// # Errors
///
/// As for [`CsvReader::read`].
pub fn read_csv(input: impl io::Read) -> Result<Vec<Row>, ResultsError> {
    let mut reader = CsvReader::default();
    reader.read(input).map(|()| reader.into_rows())
}

/// Gathers the rows of several CSV files, within limits that hold for all of them together.
#[derive(Debug, Default)]
pub struct CsvReader {
    rows: Vec<Row>,
    bytes: usize,
}

impl CsvReader {
    /// Adds the rows of one file, or after an error none of them.
    ///
    /// # Errors
    ///
    /// The input must be CSV in format [`CSV_FORMAT`], with values that are possible, and within
    /// [`MAX_CSV_LINE_BYTES`], [`MAX_CSV_ROWS`] and [`MAX_CSV_BYTES`].
    pub fn read(&mut self, input: impl io::Read) -> Result<(), ResultsError> {
        let room = MAX_CSV_BYTES - self.bytes;
        let text = read_text(input, room).map_err(unreadable)?;
        let table = Table::of(&text)?;
        if text.len() > room {
            return Err(ResultsError::TooLarge);
        }
        let mut count = self.rows.len();
        table.for_each(|_| {
            count += 1;
            if count > MAX_CSV_ROWS { Err(ResultsError::TooManyRows) } else { Ok(()) }
        })?;

        let before = self.rows.len();
        let read = table.for_each(|fields| fields.row().map(|row| self.rows.push(row)));
        match read {
            Ok(()) => self.bytes += text.len(),
            Err(_) => self.rows.truncate(before),
        }
        read
    }

    /// The rows, in the order in which they were read.
    pub fn into_rows(self) -> Vec<Row> {
        self.rows
    }
}

fn unreadable(error: impl ToString) -> ResultsError {
    ResultsError::Csv { reason: error.to_string() }
}

/// The text of a file, and what its header says.
struct Table<'a> {
    text: &'a [u8],
    /// Where the header starts.
    start: usize,
    delimiter: u8,
    /// Whether a space follows each delimiter, and so is no part of a name.
    is_spaced: bool,
    /// The index of each column, by its name in lower case.
    columns: BTreeMap<String, usize>,
}

impl<'a> Table<'a> {
    /// Finds the first line that has a column `format` under some delimiter.
    fn of(text: &'a [u8]) -> Result<Self, ResultsError> {
        let text = text.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(text);
        let mut table =
            Self { text, start: 0, delimiter: b',', is_spaced: false, columns: BTreeMap::new() };
        for _ in 0..HEADER_LINES {
            table.start = table.past_line_ends(table.start);
            let rest = &text[table.start..];
            let line = rest.split(is_line_end).next().unwrap_or(rest);
            if line.len() > MAX_CSV_LINE_BYTES {
                return Err(ResultsError::LineTooLong { line: table.line_at(table.start) });
            }
            if let Some((delimiter, header)) = header(line) {
                table.delimiter = delimiter;
                table.is_spaced = header.iter().skip(1).all(|name| name.starts_with(b" "));
                for (index, name) in header.iter().enumerate() {
                    let name = String::from_utf8_lossy(name).trim().to_lowercase();
                    table.columns.entry(name).or_insert(index);
                }
                return Ok(table);
            }
            table.start += line.len();
        }
        Err(ResultsError::Column { column: "format" })
    }

    /// Visits the rows that are not blank.
    fn for_each(
        &self,
        mut visit: impl FnMut(Fields<'_>) -> Result<(), ResultsError>,
    ) -> Result<(), ResultsError> {
        // The parser holds a whole record, so it is never given much more than the longest.
        let mut reader = parser(self.delimiter, io::Read::take(&self.text[self.start..], 0));
        let mut record = ByteRecord::new();
        for index in 0u64.. {
            let end = self.start + reader.position().byte() as usize;
            let start = self.past_line_ends(end);
            reader.get_mut().set_limit((start - end + MAX_CSV_LINE_BYTES) as u64 + 3);
            let is_record = reader.read_byte_record(&mut record).map_err(unreadable)?;
            let fields = Fields { table: self, record: &record, start };
            if self.start + reader.position().byte() as usize > start + MAX_CSV_LINE_BYTES + 2 {
                return Err(ResultsError::LineTooLong { line: fields.line() });
            } else if !is_record {
                break;
            } else if index != 0 && !record.as_slice().iter().all(is_blank) {
                visit(fields)?;
            }
        }
        Ok(())
    }

    fn past_line_ends(&self, byte: usize) -> usize {
        byte + self.text[byte..].iter().take_while(|byte| is_line_end(byte)).count()
    }

    /// The number of the line that holds this byte, whatever the lines end in.
    fn line_at(&self, byte: usize) -> u64 {
        let before = &self.text[..byte];
        let count = |end| before.iter().filter(|&&byte| byte == end).count();
        1 + count(b'\n').max(count(b'\r')) as u64
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// White space, or the end-of-file mark of DOS.
fn is_blank(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || *byte == 0x1A
}

fn parser<R: io::Read>(delimiter: u8, input: R) -> csv::Reader<R> {
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(input)
}

/// The delimiter and the fields of a line, if it is a header.
fn header(line: &[u8]) -> Option<(u8, ByteRecord)> {
    DELIMITERS.into_iter().find_map(|delimiter| {
        let fields = parser(delimiter, line).into_byte_records().next()?.ok()?;
        let has_format =
            fields.iter().any(|name| name.trim_ascii().eq_ignore_ascii_case(b"format"));
        has_format.then_some((delimiter, fields))
    })
}

/// One row, by the names of its columns.
struct Fields<'a> {
    table: &'a Table<'a>,
    record: &'a ByteRecord,
    /// Where it starts in the text.
    start: usize,
}

impl Fields<'_> {
    fn row(&self) -> Result<Row, ResultsError> {
        let format = self.count("format", |_| true)?;
        if format != CSV_FORMAT {
            return Err(ResultsError::Format { line: self.line(), format });
        }
        // A row that was cut short is reported as that, and not by the value in which it ends.
        self.text("seconds")?;
        let shard_count = self.count("shard_count", |_| true)?;
        let has_bits = self.is_given("bit_errors")?;
        Ok(Row {
            run: self.name("run")?,
            code: self.name("code")?,
            length: self.count("n", |_| true)?,
            dimension: self.count("k", |&k| k > 0)?,
            message_bits: self.real("message_bits", |bits| bits.is_finite() && *bits > 0.0)?,
            has_bits,
            channel: self.name("channel")?,
            decoder: self.name("decoder")?,
            seed: self.count("seed", |_| true)?,
            shards: self.read("shards", |text| shards(text, shard_count))?,
            shard_count,
            interrupted: self.read("interrupted", parse_flag)?,
            point: self.real("point", |point| point.abs() <= 100.0)?,
            counts: self.counts(has_bits)?,
            theory_fer: self.probability("theory_fer")?,
            uncoded_fer: self.probability("uncoded_fer")?,
            decode_time: self.time("decode_seconds")?,
            elapsed: self.time("seconds")?,
        })
    }

    fn counts(&self, has_bits: bool) -> Result<Counts, ResultsError> {
        let frames: u64 = self.count("frames", |_| true)?;
        let lost: u64 = self.count("frame_errors", |&lost| lost <= frames)?;
        let failures: u64 = self.count("failures", |&failures| failures <= lost)?;
        Ok(Counts {
            frames,
            failures,
            miscorrections: self.count("miscorrections", |&rest| rest == lost - failures)?,
            symbol_errors: self.count("symbol_errors", |_| true)?,
            bit_errors: if has_bits { self.count("bit_errors", |_| true)? } else { 0 },
        })
    }

    /// R writes `NA` in an empty field.
    fn is_given(&self, column: &'static str) -> Result<bool, ResultsError> {
        Ok(!matches!(self.text(column)?.trim(), "" | "NA"))
    }

    fn probability(&self, column: &'static str) -> Result<Option<f64>, ResultsError> {
        self.is_given(column)?.then(|| self.real(column, |p| (0.0..=1.0).contains(p))).transpose()
    }

    fn time(&self, column: &'static str) -> Result<Duration, ResultsError> {
        self.read(column, |text| Duration::try_from_secs_f64(parse_real(text)?).ok())
    }

    fn name(&self, column: &'static str) -> Result<String, ResultsError> {
        let text = self.text(column)?;
        Ok(unescape_formula(if self.table.is_spaced { text.trim() } else { &text }).into())
    }

    fn count<T: TryFrom<i128>>(
        &self,
        column: &'static str,
        is_possible: impl FnOnce(&T) -> bool,
    ) -> Result<T, ResultsError> {
        self.read(column, |text| parse_count(text).filter(is_possible))
    }

    fn real(
        &self,
        column: &'static str,
        is_possible: impl FnOnce(&f64) -> bool,
    ) -> Result<f64, ResultsError> {
        self.read(column, |text| parse_real(text).filter(is_possible))
    }

    fn read<T>(
        &self,
        column: &'static str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, ResultsError> {
        let text = self.text(column)?;
        parse(text.trim()).ok_or_else(|| ResultsError::Value {
            line: self.line(),
            column,
            value: text.chars().take(QUOTED).collect(),
        })
    }

    fn text(&self, column: &'static str) -> Result<Cow<'_, str>, ResultsError> {
        let &index = self.table.columns.get(column).ok_or(ResultsError::Column { column })?;
        let field = self.record.get(index).map(String::from_utf8_lossy);
        field.ok_or_else(|| {
            unreadable(format_args!("line {} ends before its column `{column}`", self.line()))
        })
    }

    fn line(&self) -> u64 {
        self.table.line_at(self.start)
    }
}

fn shards(text: &str, count: u32) -> Option<BTreeSet<u32>> {
    text.split(' ').map(|index| parse_count(index).filter(|i| (1..=count).contains(i))).collect()
}
