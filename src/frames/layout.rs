//! How frames lie in bytes.

/// How the words of a code lie in a frame.
///
/// Shortening and puncturing take symbols off the two ends of each word. What is left of the words
/// is interleaved, and the result is packed. For a code in descending order:
///
/// ```text
/// word   | shortened |      message      |  parity  | punctured |
/// sent               |<---------------------------->|
/// ```
///
/// In ascending order the picture is mirrored. Messages, and parity that is kept apart, are
/// interleaved and packed just as frames are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Layout {
    pub(super) depth: usize,
    pub(super) bit_order: Option<BitOrder>,
    pub(super) shortened: usize,
    pub(crate) punctured: usize,
}

/// Which bit of a symbol, and of a byte, comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum BitOrder {
    MostSignificant,
    LeastSignificant,
}

impl Layout {
    /// The most words in a frame.
    pub const MAX_DEPTH: usize = 256;

    /// One whole word to a frame, as little-endian integers of the code's
    /// [width](crate::Code::symbol_width).
    pub const fn new() -> Self {
        Self { depth: 1, bit_order: None, shortened: 0, punctured: 0 }
    }

    /// Puts `depth` words in a frame: its symbol j belongs to word j mod `depth`.
    pub const fn interleaved(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// Gives b bits to each symbol of an alphabet of 2^b, most significant first. Each frame is
    /// padded to whole bytes, with bits that the encoder clears and the decoder ignores.
    pub const fn packed(self) -> Self {
        Self { bit_order: Some(BitOrder::MostSignificant), ..self }
    }

    /// Like [`packed`](Self::packed), but symbols and bytes start at their least significant bit.
    pub const fn packed_lsb_first(self) -> Self {
        Self { bit_order: Some(BitOrder::LeastSignificant), ..self }
    }

    /// Leaves out of each word this many message symbols, which are zero. A word whose correction
    /// would change one of them fails.
    pub const fn shortened(self, symbols: usize) -> Self {
        Self { shortened: symbols, ..self }
    }

    /// Leaves out of each word this many parity symbols. Each uses up a check, as an erasure does,
    /// but none appears in an outcome or a report.
    pub const fn punctured(self, symbols: usize) -> Self {
        Self { punctured: symbols, ..self }
    }
}

impl Default for Layout {
    fn default() -> Self {
        Self::new()
    }
}

/// The sizes of one frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sizes {
    /// The words in it: the interleaving depth.
    pub words: usize,
    /// The symbols of each word that are sent. Positions count these.
    pub word_symbols: usize,
    /// The bytes of the whole frame.
    pub frame_bytes: usize,
    /// The bytes of its messages.
    pub message_bytes: usize,
    /// The bytes of its parity, where that is kept apart.
    pub parity_bytes: usize,
}
