//! From the bytes of a file, as any editor saves them, to text that a TOML parser takes.

use alloc::borrow::Cow;
use alloc::string::String;

use super::error::CodeFileError;
use super::limits::MAX_FILE_BYTES;

/// The longest file in UTF-16.
pub const MAX_ENCODED_BYTES: usize = 2 * MAX_FILE_BYTES;

/// Reads UTF-16 or UTF-8. A legacy code page passes as the latter, since they differ only in what
/// comments and descriptions hold.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, CodeFileError> {
    if bytes.len() > MAX_ENCODED_BYTES {
        return Err(CodeFileError::TooLarge);
    }
    // Without a byte-order mark, the zero half of an ASCII character tells.
    let unit = match bytes {
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => u16::from_be_bytes,
        _ => return Ok(String::from_utf8_lossy(bytes)),
    };
    let (units, odd_byte) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    let characters = characters.chain(odd_byte.iter().map(|_| None));
    Ok(characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

/// Gives every line the same ending, and takes out what cannot be seen. Lines keep their numbers.
pub fn tidy(text: &str) -> Result<String, CodeFileError> {
    const END_OF_FILE: char = '\u{1A}';
    if text.len() > MAX_FILE_BYTES {
        return Err(CodeFileError::TooLarge);
    }
    let text = text.trim_end_matches([END_OF_FILE, '\0']).replace("\r\n", "\n");
    let plain = |character| match character {
        '\u{FEFF}' | '\u{200B}' => None,
        '\r' => Some('\n'),
        '\u{A0}' | '\u{202F}' | '\u{3000}' => Some(' '),
        other => Some(other),
    };
    Ok(text.chars().filter_map(plain).collect())
}

/// Undoes what a word processor does to quotation marks.
pub fn straighten_quotes(text: &str) -> String {
    text.replace(['“', '”', '„'], "\"").replace(['‘', '’'], "'")
}
