//! The ways in which a frame is written on a line.

use super::error::Fault;

/// What a *value* of a record is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// A field, which is a symbol.
    Decimal,
    /// A character, which is a symbol from `0` to `z`.
    Digits,
    /// A character, which is half a byte.
    Hexadecimal,
}

impl Notation {
    /// Takes the next value off a field.
    #[inline]
    pub fn next_value<'a>(self, field: &mut &'a [u8]) -> Option<&'a [u8]> {
        if self == Self::Decimal {
            return Some(std::mem::take(field)).filter(|whole| !whole.is_empty());
        }
        loop {
            *field = match *field {
                [b':' | b'_', rest @ ..] => rest,
                [b'0' | b'\\', b'x' | b'X', rest @ ..] if self == Self::Hexadecimal => rest,
                // A message quotes the whole of a wider character.
                [0x80..=0xFF, ..] => return Some(std::mem::take(field)),
                _ => return field.split_off(..1),
            };
        }
    }

    /// Whether a line of such characters has so many letters of another kind that it is no record with a slip in it.
    pub fn is_prose<'a>(self, fields: impl Iterator<Item = &'a [u8]>) -> bool {
        let last = if self == Self::Hexadecimal { b'f' } else { b'9' };
        let mut values = 0;
        let mut letters = 0;
        for mut field in fields {
            while let Some(value) = self.next_value(&mut field) {
                values += 1;
                letters += usize::from(
                    value[0].is_ascii_alphabetic() && value[0].to_ascii_lowercase() > last,
                );
            }
        }
        letters >= 2 && 4 * letters >= values
    }
}

/// The digit that a character stands for, which must be below the radix.
#[inline]
pub fn parse_digit(value: &[u8], radix: u32) -> Result<u8, Fault> {
    match char::from(value[0]).to_digit(36) {
        Some(digit) if digit < radix => Ok(digit as u8),
        _ => Err(Fault::NotADigit { last: char::from_digit(radix - 1, 36).unwrap_or('z') }),
    }
}
