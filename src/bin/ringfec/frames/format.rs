//! The formats of a file of frames.

use clap::ValueEnum;
use ringfec::frames::Layout;

use crate::text::Notation;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A line of decimal symbols for each word; `?` is an erasure
    #[default]
    Text,
    /// A line with one character for each symbol, such as 0110 or 3021
    Digits,
    /// A line of the packed bytes, in hexadecimal
    Hex,
    /// The same for `packed-lsb`
    HexLsb,
    /// Symbols of 1, 2, 4 or 8 bytes, little-endian
    Bytes,
    /// Symbols of b bits, most significant first; each word is padded to whole bytes
    Packed,
    /// The same, least significant first
    PackedLsb,
}

impl Format {
    /// `None` for a binary format.
    pub fn notation(self) -> Option<Notation> {
        match self {
            Self::Text => Some(Notation::Decimal),
            Self::Digits => Some(Notation::Digits),
            Self::Hex | Self::HexLsb => Some(Notation::Hexadecimal),
            Self::Bytes | Self::Packed | Self::PackedLsb => None,
        }
    }

    /// Whether the most significant bit comes first, if the symbols are packed.
    pub fn is_high_first(self) -> Option<bool> {
        match self {
            Self::Text | Self::Digits | Self::Bytes => None,
            Self::Hex | Self::Packed => Some(true),
            Self::HexLsb | Self::PackedLsb => Some(false),
        }
    }

    /// The packed format that differs only in the order of the bits.
    pub fn with_other_bit_order(self) -> Option<Self> {
        match self {
            Self::Text | Self::Digits | Self::Bytes => None,
            Self::Hex => Some(Self::HexLsb),
            Self::HexLsb => Some(Self::Hex),
            Self::Packed => Some(Self::PackedLsb),
            Self::PackedLsb => Some(Self::Packed),
        }
    }

    /// How a frame of one whole word lies in memory.
    pub fn layout(self) -> Layout {
        match self.is_high_first() {
            None => Layout::new(),
            Some(true) => Layout::new().packed(),
            Some(false) => Layout::new().packed_lsb_first(),
        }
    }
}
