//! Results as CSV: a header, and rows that each stand alone.
//!
//! People store these files. Within a format a column keeps its name and its meaning, though new ones
//! may be added at the end, so the reader goes by name. Columns that follow from others are not read.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::str::FromStr;
use core::time::Duration;
use std::io;

use csv::StringRecord;

use super::error::ResultsError;
use super::row::{Counts, Row};
use super::version::CSV_FORMAT;

type Column = (&'static str, fn(&Row) -> String);

const COLUMNS: [Column; 29] = [
    ("format", |_| CSV_FORMAT.to_string()),
    ("run", |row| row.run.clone()),
    ("code", |row| row.code.clone()),
    ("n", |row| row.length.to_string()),
    ("k", |row| row.dimension.to_string()),
    ("message_bits", |row| row.message_bits.to_string()),
    ("channel", |row| row.channel.clone()),
    ("decoder", |row| row.decoder.clone()),
    ("seed", |row| row.seed.to_string()),
    ("shards", |row| Vec::from_iter(row.shards.iter().map(u32::to_string)).join(" ")),
    ("shard_count", |row| row.shard_count.to_string()),
    ("interrupted", |row| row.interrupted.to_string()),
    ("point", |row| row.point.to_string()),
    ("frames", |row| row.counts.frames.to_string()),
    ("frame_errors", |row| row.counts.frame_errors().to_string()),
    ("failures", |row| row.counts.failures.to_string()),
    ("miscorrections", |row| row.counts.miscorrections.to_string()),
    ("symbol_errors", |row| row.counts.symbol_errors.to_string()),
    (
        "bit_errors",
        |row| if row.has_bits { row.counts.bit_errors.to_string() } else { String::new() },
    ),
    ("fer", |row| rate(row.counts.fer())),
    ("fer_low", |row| rate(Some(*row.counts.fer_interval().start()))),
    ("fer_high", |row| rate(Some(*row.counts.fer_interval().end()))),
    ("ser", |row| rate(row.ser())),
    ("ber", |row| rate(row.ber())),
    ("theory_fer", |row| rate(row.theory_fer)),
    ("uncoded_fer", |row| rate(row.uncoded_fer)),
    ("seconds", |row| format!("{:.6}", row.elapsed.as_secs_f64())),
    ("decode_seconds", |row| format!("{:.9}", row.decode_time.as_secs_f64())),
    ("decoder_mbps", |row| row.decoder_mbps().map_or(String::new(), |mbps| format!("{mbps:.3}"))),
];

fn rate(value: Option<f64>) -> String {
    value.map_or(String::new(), |value| format!("{value:e}"))
}

/// The first line of a CSV file.
pub fn csv_header() -> String {
    line(COLUMNS.map(|(name, _)| name.to_string()))
}

/// The line of a row.
pub fn csv_line(row: &Row) -> String {
    line(COLUMNS.map(|(_, field)| field(row)))
}

fn line(fields: [String; COLUMNS.len()]) -> String {
    let mut text = Vec::new();
    csv::Writer::from_writer(&mut text).write_record(fields).expect("a vector takes any bytes");
    String::from_utf8(text).expect("the fields are text")
}

/// Reads a [header](csv_header) and the [lines](csv_line) of some rows.
///
/// # Errors
///
/// The input must be CSV in format [`CSV_FORMAT`], with values that are possible.
pub fn read_csv(input: impl io::Read) -> Result<Vec<Row>, ResultsError> {
    let unreadable = |error: csv::Error| ResultsError::Csv { reason: error.to_string() };
    let mut reader = csv::Reader::from_reader(input);
    let header = reader.headers().map_err(unreadable)?.clone();
    Fields { header: &header, record: &header }.text("format")?;
    let row = |record: csv::Result<_>| {
        Fields { header: &header, record: &record.map_err(unreadable)? }.row()
    };
    reader.records().map(row).collect()
}

/// One line, by the names of its columns.
struct Fields<'a> {
    header: &'a StringRecord,
    record: &'a StringRecord,
}

impl Fields<'_> {
    fn row(&self) -> Result<Row, ResultsError> {
        let format = self.any("format")?;
        if format != CSV_FORMAT {
            return Err(ResultsError::Format { line: self.line(), format });
        }
        let shard_count = self.any("shard_count")?;
        let has_bits = !self.text("bit_errors")?.is_empty();
        Ok(Row {
            run: self.any("run")?,
            code: self.any("code")?,
            length: self.any("n")?,
            dimension: self.such("k", |&k| k > 0)?,
            message_bits: self
                .such("message_bits", |bits: &f64| bits.is_finite() && *bits > 0.0)?,
            has_bits,
            channel: self.any("channel")?,
            decoder: self.any("decoder")?,
            seed: self.any("seed")?,
            shards: self.read("shards", |text| shards(text, shard_count))?,
            shard_count,
            interrupted: self.any("interrupted")?,
            point: self.such("point", |point: &f64| point.abs() <= 100.0)?,
            counts: self.counts(has_bits)?,
            theory_fer: self.probability("theory_fer")?,
            uncoded_fer: self.probability("uncoded_fer")?,
            decode_time: self.time("decode_seconds")?,
            elapsed: self.time("seconds")?,
        })
    }

    fn counts(&self, has_bits: bool) -> Result<Counts, ResultsError> {
        let frames: u64 = self.any("frames")?;
        let lost: u64 = self.such("frame_errors", |&lost| lost <= frames)?;
        let failures: u64 = self.such("failures", |&failures| failures <= lost)?;
        Ok(Counts {
            frames,
            failures,
            miscorrections: self.such("miscorrections", |&rest| rest == lost - failures)?,
            symbol_errors: self.any("symbol_errors")?,
            bit_errors: if has_bits { self.any("bit_errors")? } else { 0 },
        })
    }

    fn probability(&self, column: &'static str) -> Result<Option<f64>, ResultsError> {
        let is_given = !self.text(column)?.is_empty();
        is_given.then(|| self.such(column, |p| (0.0..=1.0).contains(p))).transpose()
    }

    fn time(&self, column: &'static str) -> Result<Duration, ResultsError> {
        self.read(column, |text| Duration::try_from_secs_f64(text.parse().ok()?).ok())
    }

    fn any<T: FromStr>(&self, column: &'static str) -> Result<T, ResultsError> {
        self.such(column, |_| true)
    }

    fn such<T: FromStr>(
        &self,
        column: &'static str,
        is_possible: impl FnOnce(&T) -> bool,
    ) -> Result<T, ResultsError> {
        self.read(column, |text| text.parse().ok().filter(is_possible))
    }

    fn read<T>(
        &self,
        column: &'static str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, ResultsError> {
        let text = self.text(column)?;
        parse(text).ok_or_else(|| ResultsError::Value {
            line: self.line(),
            column,
            value: text.into(),
        })
    }

    fn text(&self, column: &'static str) -> Result<&str, ResultsError> {
        let field = self.header.iter().zip(self.record).find(|&(name, _)| name == column);
        field.map(|(_, text)| text).ok_or(ResultsError::Column { column })
    }

    fn line(&self) -> u64 {
        self.record.position().map_or(0, csv::Position::line)
    }
}

fn shards(text: &str, count: u32) -> Option<BTreeSet<u32>> {
    text.split(' ').map(|index| index.parse().ok().filter(|i| (1..=count).contains(i))).collect()
}
