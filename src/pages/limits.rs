//! The limits on a layout.

/// The largest page, in the file's unit.
pub const MAX_SIZE: usize = 1 << 20;

/// The most keys, lists and tables of a file. A word takes 6.
pub const MAX_KEYS: usize = 1 << 15;

/// The most bytes in the words of a page, when each is as long as the longest.
pub const MAX_WORD_BYTES: usize = 16 << 20;
