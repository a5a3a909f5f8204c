//! The version of stored results, and the limits on their size.

/// The version of the CSV format, which is the first column of every row.
pub const CSV_FORMAT: u32 = 1;

/// The most rows that a [`CsvReader`](super::CsvReader) takes, from all its inputs together.
pub const MAX_CSV_ROWS: usize = 100_000;

/// The most bytes that it takes.
pub const MAX_CSV_BYTES: usize = 48 << 20;

/// The longest line, in bytes. A row that lists 100,000 shards fits.
pub const MAX_CSV_LINE_BYTES: usize = 1 << 20;
