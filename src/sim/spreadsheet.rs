//! What spreadsheets and data frames do to a CSV file, and what they must not be allowed to do.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, BufReader, Read};

use crate::ring_builder::whole_number;

/// The delimiters that a header may have.
pub const DELIMITERS: [u8; 4] = *b",;\t|";

/// Reads a stream as UTF-8, converting UTF-16, and stops once it has more than `limit` bytes.
pub fn read_text(mut input: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    input.by_ref().take(2).read_to_end(&mut start)?;
    let mut input = start.chain(input);
    let mut text = Vec::new();
    // Without a byte-order mark, the zero half of an ASCII character tells.
    let unit = match start[..] {
        [0xFF, 0xFE] | [1..=0xFF, 0] => u16::from_le_bytes,
        [0xFE, 0xFF] | [0, 1..=0xFF] => u16::from_be_bytes,
        _ => return input.by_ref().take(limit as u64 + 1).read_to_end(&mut text).map(|_| text),
    };
    let mut bytes = BufReader::new(input).bytes();
    let mut fault = Ok(());
    let mut byte = || bytes.next()?.map_err(|error| fault = Err(error)).ok();
    let units = core::iter::from_fn(|| Some(unit([byte()?, byte()?])));
    for character in char::decode_utf16(units) {
        match character.unwrap_or(char::REPLACEMENT_CHARACTER) {
            _ if text.len() > limit => break,
            ascii @ '\0'..='\x7F' => text.push(ascii as u8),
            other => text.extend(other.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    fault.map(|()| text)
}

/// Whether a spreadsheet would take this text, past any apostrophes, for a formula.
fn looks_like_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@'])
}

/// Puts an apostrophe before what looks like a formula, so that it stays text.
pub fn escape_formula(text: &str) -> String {
    format!("{}{text}", if looks_like_formula(text) { "'" } else { "" })
}

/// Undoes [`escape_formula`]. A formula that was stored without an apostrophe is itself.
pub fn unescape_formula(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(text)
}

/// Reads a truth value in any letter case, as a digit, or in the commonest languages of spreadsheets.
pub fn parse_flag(text: &str) -> Option<bool> {
    let is_among = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(text));
    match is_among(&["true", "1", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar"]) {
        true => Some(true),
        false => is_among(&["false", "0", "falsch", "faux", "falso", "onwaar"]).then_some(false),
    }
}

/// Reads a count such as `1000`, `1000.0` or `1e+06`, unless it may have lost figures, as
/// `1.23457E+11` has.
pub fn parse_count<T: TryFrom<i128>>(text: &str) -> Option<T> {
    let count = whole_number(&with_decimal_point(text)?)?;
    let is_rounded = text.split_once(['e', 'E']).is_some_and(|(mantissa, _)| {
        let figures = mantissa.bytes().filter(u8::is_ascii_digit).count() as u32;
        count >= 1_000_000 && (2..=count.ilog10()).contains(&figures)
    });
    count.try_into().ok().filter(|_| !is_rounded)
}

/// Reads a number that may have a decimal comma.
pub fn parse_real(text: &str) -> Option<f64> {
    text.replace(',', ".").replace('\u{2212}', "-").parse().ok()
}

/// A count with a point for its decimal comma. `1,000` and `1.000` may be a thousand, and are refused.
fn with_decimal_point(text: &str) -> Option<Cow<'_, str>> {
    match text.split_once([',', '.']) {
        None => Some(text.into()),
        Some((whole, "000")) if (1..=3).contains(&whole.len()) && whole != "0" => None,
        Some((whole, fraction)) => Some(format!("{whole}.{fraction}").into()),
    }
}
