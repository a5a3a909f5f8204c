//! The limits on the size of a code file.

use crate::spec::MAX_LENGTH;

/// The longest code file, in bytes of UTF-8.
pub const MAX_FILE_BYTES: usize = 1 << 22;

/// The most TOML tokens in a file: enough for a line for each locator and each multiplier.
pub const MAX_TOKENS: usize = 9 * MAX_LENGTH;

/// The most keys, lists and tables. With [`MAX_TOKENS`] this bounds the parser's memory.
pub const MAX_KEYS: usize = 512;
