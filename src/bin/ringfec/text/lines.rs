//! Lines of bounded length, in UTF-8 or UTF-16, ended by LF, CRLF or CR.

use std::io::{self, Read};

use super::error::{Cause, TextError};
use super::limits::MAX_LINE_BYTES;

const CHUNK_BYTES: usize = 64 << 10;

/// Whether a reader may wait for input. It must not while finished words are held.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wait {
    Yes,
    No,
}

#[derive(Clone, Copy)]
enum Encoding {
    /// UTF-8, or a code page: they agree on all that a word is made of.
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    /// Goes by the byte-order mark, or else by the zero half of an ASCII character.
    fn starting_with(bytes: &[u8]) -> Self {
        match bytes {
            [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => Self::Utf16(u16::from_le_bytes),
            [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => Self::Utf16(u16::from_be_bytes),
            _ => Self::Bytes,
        }
    }
}

/// Splits a stream into lines.
pub struct Lines<R> {
    source: R,
    encoding: Option<Encoding>,
    /// What has been read but not yet converted.
    raw: Vec<u8>,
    text: Vec<u8>,
    /// Where the next line starts in `text`, and how much of it is known to hold no line end.
    start: usize,
    scanned: usize,
    after_return: bool,
    ended: bool,
    number: u64,
}

impl<R: Read> Lines<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            encoding: None,
            raw: Vec::new(),
            text: Vec::new(),
            start: 0,
            scanned: 0,
            after_return: false,
            ended: false,
            number: 0,
        }
    }

    /// The next line and its number, unless the stream has ended or the line would mean waiting.
    pub fn next(&mut self, wait: Wait) -> Result<Option<(u64, &[u8])>, TextError> {
        loop {
            if self.after_return && self.start < self.text.len() {
                self.start += usize::from(self.text[self.start] == b'\n');
                self.after_return = false;
            }
            let rest = &self.text[self.start..];
            let stop =
                rest[self.scanned..].iter().position(|byte| matches!(byte, b'\n' | b'\r' | 0));
            let length = stop.map_or(rest.len(), |stop| self.scanned + stop);
            self.scanned = length;
            match rest.get(length) {
                _ if length > MAX_LINE_BYTES => return Err(Cause::TooLong.at(self.number + 1)),
                Some(0) => return Err(Cause::Binary.at(self.number + 1)),
                None if !self.ended && wait == Wait::Yes => self.fill()?,
                None if !self.ended || length == 0 => return Ok(None),
                end => {
                    let line = self.start..self.start + length;
                    self.after_return = end == Some(&b'\r');
                    self.start = line.end + usize::from(end.is_some());
                    self.scanned = 0;
                    self.number += 1;
                    return Ok(Some((self.number, &self.text[line])));
                }
            }
        }
    }

    fn fill(&mut self) -> io::Result<()> {
        self.text.drain(..std::mem::take(&mut self.start));
        let held = self.raw.len();
        self.raw.resize(held + CHUNK_BYTES, 0);
        let read = self.source.read(&mut self.raw[held..]);
        self.raw.truncate(held + read.as_ref().map_or(0, |&bytes| bytes));
        self.ended = read? == 0;
        if self.encoding.is_none() && (self.raw.len() >= 2 || self.ended) {
            self.encoding = Some(Encoding::starting_with(&self.raw));
        }
        match self.encoding {
            Some(Encoding::Bytes) => self.text.append(&mut self.raw),
            Some(Encoding::Utf16(unit)) => self.convert_utf16(unit),
            None => {}
        }
        Ok(())
    }

    fn convert_utf16(&mut self, unit: fn([u8; 2]) -> u16) {
        let mut units = self.raw.as_chunks().0;
        if let Some((&last, before)) = units.split_last()
            && (0xD800..0xDC00).contains(&unit(last))
        {
            // The second half of this pair is still to come.
            units = before;
        }
        let characters = char::decode_utf16(units.iter().copied().map(unit));
        let mut text: String =
            characters.map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
        self.raw.drain(..2 * units.len());
        if self.ended && !self.raw.is_empty() {
            text.push(char::REPLACEMENT_CHARACTER);
        }
        self.text.extend(text.bytes());
    }
}
