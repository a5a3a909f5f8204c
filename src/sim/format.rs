//! The version of stored results.

/// The version of the CSV format, which is the first column of every row.
pub const CSV_FORMAT: u32 = 1;
