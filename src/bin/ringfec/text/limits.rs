//! The limits on text.

/// The longest line.
pub const MAX_LINE_BYTES: usize = 32 << 20;
