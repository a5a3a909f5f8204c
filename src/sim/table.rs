//! Results as CSV: a header, and rows that each stand alone.
//!
//! People store these files. Within a format a column keeps its name and its meaning, though new ones
//! may be added at the end.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::format::CSV_FORMAT;
use super::row::Row;
use super::spreadsheet::escape_formula;

type Column = (&'static str, fn(&Row) -> String);

const COLUMNS: [Column; 29] = [
    ("format", |_| CSV_FORMAT.to_string()),
    ("run", |row| escape_formula(&row.run)),
    ("code", |row| escape_formula(&row.code)),
    ("n", |row| row.length.to_string()),
    ("k", |row| row.dimension.to_string()),
    ("message_bits", |row| row.message_bits.to_string()),
    ("channel", |row| escape_formula(&row.channel)),
    ("decoder", |row| escape_formula(&row.decoder)),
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

/// The line of a row. A name that a spreadsheet would run as a formula gets an apostrophe before it,
/// which the reader takes off.
pub fn csv_line(row: &Row) -> String {
    line(COLUMNS.map(|(_, field)| field(row)))
}

fn line(fields: [String; COLUMNS.len()]) -> String {
    let mut text = Vec::new();
    csv::Writer::from_writer(&mut text).write_record(fields).expect("a vector takes any bytes");
    String::from_utf8(text).expect("the fields are text")
}
