//! Reads a layout file, and checks what can be checked without a code.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::error::LayoutError;
use super::limits::{MAX_KEYS, MAX_SIZE};
use crate::codefile::document::{Fields, read_within};
use crate::codefile::{CodeFileError, text};
use crate::ring_builder::whole_number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Bytes,
    Symbols,
    Bits,
}

/// Some units of a word: `count` of them, `step` apart.
#[derive(Clone, Copy)]
pub struct Span {
    /// `None` for zeros that are not stored.
    pub start: Option<usize>,
    pub count: usize,
    pub step: usize,
}

/// A list of spans, each with the place in the text where it stands.
pub type Spans = Vec<(usize, Span)>;

pub struct LayoutFile {
    pub size: usize,
    pub unit: Unit,
    pub parity_xor: Option<Vec<u8>>,
    pub erased: bool,
    /// The message and the parity of each word. None is empty.
    pub words: Vec<[Spans; 2]>,
    line_starts: Vec<usize>,
}

impl Span {
    /// `a`, `a..b` or `a..b by s`.
    fn parse(text: &str) -> Option<Self> {
        let number =
            |text: &str| usize::try_from(u32::try_from(whole_number(text.trim())?).ok()?).ok();
        let Some((start, rest)) = text.split_once("..") else {
            return Some(Self { start: Some(number(text)?), count: 1, step: 1 });
        };
        let (end, step) = rest.split_once("by").unwrap_or((rest, "1"));
        let start = number(start)?;
        let step = number(step).filter(|&step| step != 0)?;
        let count = number(end)?.checked_sub(start)?.div_ceil(step);
        (count != 0).then_some(Self { start: Some(start), count, step })
    }

    fn offsets(self) -> impl Iterator<Item = usize> {
        self.start.into_iter().flat_map(move |start| (start..).step_by(self.step).take(self.count))
    }
}

impl LayoutFile {
    pub fn parse(bytes: &[u8]) -> Result<Self, LayoutError> {
        let file = read_within(&text::decode(bytes)?, MAX_KEYS, Self::read)?;
        if !(1..=MAX_SIZE).contains(&file.size) {
            return Err(LayoutError::TooLarge);
        }
        let spans = || file.words.iter().flatten().flatten();
        let mut is_taken = vec![false; file.size];
        for &(place, span) in spans() {
            let line = file.line(place);
            for offset in span.offsets() {
                let outside = LayoutError::OutOfRange { line, offset, size: file.size };
                if core::mem::replace(is_taken.get_mut(offset).ok_or(outside)?, true) {
                    let owner = spans().find(|(_, other)| other.offsets().any(|own| own == offset));
                    let earlier = owner.map_or(line, |&(place, _)| file.line(place));
                    return Err(LayoutError::Overlap { line, offset, earlier });
                }
            }
        }
        Ok(file)
    }

    /// The line of a place in the text.
    pub fn line(&self, place: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= place)
    }

    fn read(fields: &mut Fields) -> Result<Self, CodeFileError> {
        let units = [("bytes", Unit::Bytes), ("symbols", Unit::Symbols), ("bits", Unit::Bits)];
        let size = fields.count("size")?;
        let unit = fields.choice("unit", &units)?.unwrap_or(Unit::Bytes);
        let parity_xor =
            fields.parsed("parity_xor", "bytes in hexadecimal, in quotes", hexadecimal)?;
        let erased = fields.flag("erased")?.unwrap_or(false);
        let words = fields.tables("word", read_word)?.filter(|words| !words.is_empty());
        fields.check_all_taken()?;
        Ok(Self {
            size: size.ok_or(CodeFileError::MissingKey { key: "size" })?,
            words: words.ok_or(CodeFileError::MissingKey { key: "word" })?,
            line_starts: fields.line_starts(),
            unit,
            parity_xor,
            erased,
        })
    }
}

fn read_word(fields: &mut Fields) -> Result<[Spans; 2], CodeFileError> {
    const MESSAGE: &str =
        "a list of offsets, of ranges such as \"0..512\" or \"0..60 by 4\", and of { zeros = N }";
    const PARITY: &str = "a list of offsets, and of ranges such as \"0..512\" or \"0..60 by 4\"";
    let zeros = |table: &mut Fields| {
        Ok(table.count("zeros")?.map(|count| Span { start: None, count, step: 1 }))
    };
    let message = fields.entries("message", MESSAGE, Span::parse, zeros)?;
    let parity =
        fields.entries("parity", PARITY, Span::parse, |table| zeros(table).map(|_| None))?;
    fields.check_all_taken()?;
    Ok([
        message.ok_or(CodeFileError::MissingKey { key: "message" })?,
        parity.ok_or(CodeFileError::MissingKey { key: "parity" })?,
    ])
}

fn hexadecimal(text: &str) -> Option<Vec<u8>> {
    let bare: String = text.to_lowercase().replace("0x", "").replace([' ', ':', ',', '\n'], "");
    let digits = bare.chars().map(|digit| digit.to_digit(16)).collect::<Option<Vec<_>>>()?;
    let (pairs, odd) = digits.as_chunks();
    odd.is_empty().then(|| pairs.iter().map(|[high, low]| (16 * high + low) as u8).collect())
}
