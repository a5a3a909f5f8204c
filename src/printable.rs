//! Names from the user, made safe to put in a line of text or of XML. The program includes this file too.

use core::fmt::{self, Display, Write};

/// Displays a value with escapes such as `\n` for the characters that would end its line, drive a
/// terminal or reorder what follows, and for those that XML forbids.
pub struct Printable<T>(pub T);

impl<T: Display> Display for Printable<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(Escaping(f), "{}", self.0)
    }
}

struct Escaping<W>(W);

impl<W: Write> Write for Escaping<W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|character| match character {
            '\0'..='\u{1F}'
            | '\u{7F}'..='\u{9F}'
            | '\u{2028}'..='\u{202E}'
            | '\u{2066}'..='\u{2069}'
            | '\u{FFFE}'
            | '\u{FFFF}' => write!(self.0, "{}", character.escape_default()),
            _ => self.0.write_char(character),
        })
    }
}
