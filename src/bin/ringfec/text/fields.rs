//! The values on a line, whatever stands between them.

use super::error::Cause;

/// Iterates over the fields of a line, up to its comment.
pub struct Fields<'a> {
    rest: &'a [u8],
    count: usize,
    /// Whether some two fields had just a comma between them, and whether some had no comma.
    bare_comma: bool,
    no_comma: bool,
    first_empty: Option<usize>,
    bracket_open: Option<bool>,
}

impl<'a> Fields<'a> {
    pub fn new(line: &'a [u8]) -> Self {
        Self {
            rest: line,
            count: 0,
            bare_comma: false,
            no_comma: false,
            first_empty: None,
            bracket_open: None,
        }
    }

    /// Checks that the separators passed so far have only one reading.
    pub fn check_separators(&self) -> Result<(), Cause> {
        match self.first_empty {
            Some(position) => Err(Cause::EmptyField { position }),
            None if self.bare_comma && self.no_comma => Err(Cause::AmbiguousCommas),
            None => Ok(()),
        }
    }

    /// Whether the last bracket passed, if there was one, was an opening one.
    pub fn bracket_open(&self) -> Option<bool> {
        self.bracket_open
    }

    fn skip_gap(&mut self) {
        let before = self.rest.len();
        let mut commas = 0;
        let mut delimiters = 0;
        while let length @ 1.. = self.separator_length() {
            match self.rest[0] {
                b',' => (commas, delimiters) = (commas + 1, delimiters + 1),
                b';' | b'|' => delimiters += 1,
                b'[' | b'(' | b'{' => self.bracket_open = Some(true),
                b']' | b')' | b'}' => self.bracket_open = Some(false),
                _ => {}
            }
            self.rest = &self.rest[length..];
        }
        if starts_comment(self.rest) {
            self.rest = &[];
        }
        if self.count != 0 && !self.rest.is_empty() {
            self.bare_comma |= commas == 1 && before - self.rest.len() == 1;
            self.no_comma |= commas == 0;
            if delimiters > 1 {
                self.first_empty.get_or_insert(self.count);
            }
        }
    }

    fn separator_length(&self) -> usize {
        match self.rest {
            // The mark of a word that failed, so that the decoder can read its own output.
            [b'!', ..] if self.count == 0 => 1,
            rest => separator_length(rest),
        }
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        match self.rest {
            [b' ', b'0'..=b'9', ..] if self.count != 0 => {
                self.rest = &self.rest[1..];
                self.no_comma = true;
            }
            _ => self.skip_gap(),
        }
        let mut length = 0;
        while let rest @ [byte, ..] = &self.rest[length..]
            && (byte.is_ascii_digit() || !starts_comment(rest) && separator_length(rest) == 0)
        {
            length += 1;
        }
        self.count += usize::from(length != 0);
        self.rest.split_off(..length).filter(|field| !field.is_empty())
    }
}

/// A spreadsheet's error is a bad value, and must not hide the rest of its line.
fn starts_comment(text: &[u8]) -> bool {
    const ERRORS: [&str; 6] = ["#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!", "#DIV/0!"];
    text.starts_with(b"#") && !ERRORS.iter().any(|error| text.starts_with(error.as_bytes()))
}

/// The bytes of the separator that starts this text, or 0.
#[inline]
fn separator_length(text: &[u8]) -> usize {
    match text {
        [b' ' | b'\t' | 0x0B | 0x0C | b',' | b';' | b'|' | b'"' | b'\'' | b'`', ..] => 1,
        [b'[' | b']' | b'(' | b')' | b'{' | b'}', ..] => 1,
        // The end-of-file mark of DOS.
        [0x1A] => 1,
        // A no-break space.
        [0xC2, 0xA0, ..] => 2,
        // A byte-order mark, the typographic spaces, and the ideographic one.
        [0xEF, 0xBB, 0xBF, ..] | [0xE2, 0x80, 0x80..=0x8B | 0xAF, ..] | [0xE3, 0x80, 0x80, ..] => 3,
        _ => 0,
    }
}
