//! Reads typed values out of a TOML document, however their keys and numbers are spelled.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use toml_parser::lexer::TokenKind;

use super::error::CodeFileError;
use super::limits::{MAX_KEYS, MAX_TOKENS};
use super::suggest::closest;
use super::text;
use crate::ring_builder::{Expression, ExpressionError, whole_number};

/// Parses a document within the limits, and reads its top level.
pub fn read_document<T>(
    text: &str,
    read: impl FnOnce(&mut Fields) -> Result<T, CodeFileError>,
) -> Result<T, CodeFileError> {
    read_within(text, MAX_KEYS, read)
}

/// The same, with another limit on its keys, lists and tables.
pub fn read_within<T>(
    text: &str,
    most_keys: usize,
    read: impl FnOnce(&mut Fields) -> Result<T, CodeFileError>,
) -> Result<T, CodeFileError> {
    let mut text = text::tidy(text)?;
    let straight = text::straighten_quotes(&text);
    if straight != text && parse(&text, most_keys).is_err() && parse(&straight, most_keys).is_ok() {
        text = straight;
    }
    Fields::read(&text, &parse(&text, most_keys)?, read)
}

fn parse(text: &str, most_keys: usize) -> Result<DeTable<'_>, CodeFileError> {
    use TokenKind::{Equals, LeftCurlyBracket, LeftSquareBracket};
    let mut keys = 0;
    for (index, token) in toml_parser::Source::new(text).lex().enumerate() {
        keys += usize::from(matches!(token.kind(), Equals | LeftCurlyBracket | LeftSquareBracket));
        if index == MAX_TOKENS || keys > most_keys {
            return Err(CodeFileError::TooLarge);
        }
    }
    DeTable::parse(text).map(Spanned::into_inner).map_err(|error| CodeFileError::Toml {
        line: line_at(text, error.span().map_or(0, |span| span.start)),
        cause: error.message().into(),
    })
}

fn line_at(text: &str, offset: usize) -> usize {
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

/// A key or a name in lower case, with `_` between its words.
fn plain(name: &str) -> String {
    name.trim().to_lowercase().replace(['-', ' '], "_")
}

/// The start of a name, so that a message stays short whatever the file holds.
fn excerpt(name: &str) -> String {
    name.chars().take(40).flat_map(char::escape_debug).collect()
}

/// An expression that has not been parsed yet: a TOML string or number.
#[derive(Clone)]
pub struct Text(String);

impl Text {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn parse(&self) -> Result<Expression, ExpressionError> {
        self.0.parse()
    }
}

impl From<String> for Text {
    fn from(expression: String) -> Self {
        Self(expression)
    }
}

type Value<'a> = Spanned<DeValue<'a>>;
type Found<T> = Result<Option<T>, CodeFileError>;

/// The keys of one table. Each method takes a key's value, if the key is there.
pub struct Fields<'a> {
    text: &'a str,
    /// The keys that have not been taken, in the order of the file.
    left: Vec<(String, &'a Value<'a>)>,
    asked: Vec<&'static str>,
}

impl<'a> Fields<'a> {
    /// Lets `read` take what it knows, and refuses whatever it leaves.
    fn read<T>(
        text: &'a str,
        table: &'a DeTable<'a>,
        read: impl FnOnce(&mut Fields) -> Result<T, CodeFileError>,
    ) -> Result<T, CodeFileError> {
        let mut left: Vec<_> = table.iter().map(|(key, it)| (plain(key.get_ref()), it)).collect();
        left.sort_by_key(|(_, value)| value.span().start);
        let mut fields = Fields { text, left, asked: Vec::new() };
        let taken = read(&mut fields)?;
        fields.check_all_taken().map(|()| taken)
    }

    /// Refuses a key that was not asked for. A slip there is often why another is missing.
    pub fn check_all_taken(&self) -> Result<(), CodeFileError> {
        let Some((key, value)) = self.left.first() else { return Ok(()) };
        let line = line_at(self.text, value.span().start);
        Err(if self.asked.contains(&key.as_str()) {
            CodeFileError::Toml { line, cause: format!("the key `{key}` is given twice") }
        } else {
            let suggestion = closest(key, &self.asked);
            CodeFileError::UnknownKey { line, key: excerpt(key), suggestion }
        })
    }

    pub fn string(&mut self, key: &'static str) -> Found<String> {
        self.scalar(key, "text in quotes", |value| value.as_str().map(String::from))
    }

    /// What `parse` makes of a string.
    pub fn parsed<T>(
        &mut self,
        key: &'static str,
        expected: &'static str,
        parse: fn(&str) -> Option<T>,
    ) -> Found<T> {
        self.scalar(key, expected, |value| parse(value.as_str()?))
    }

    pub fn flag(&mut self, key: &'static str) -> Found<bool> {
        self.scalar(key, "true or false", |value| {
            value.as_bool().or_else(|| plain(value.as_str()?).parse().ok())
        })
    }

    pub fn count(&mut self, key: &'static str) -> Found<usize> {
        self.scalar(key, "a whole number, not negative and below 2^32", count)
    }

    /// A list of counts, if the key's value is a list. Any other value is left.
    pub fn counts(&mut self, key: &'static str) -> Found<Rc<[usize]>> {
        let first = self.left.iter().find(|(other, _)| other == key);
        if !first.is_some_and(|(_, value)| value.get_ref().is_array()) {
            return Ok(None);
        }
        self.list(key, "a list of whole numbers, not negative and below 2^32", |entry| {
            Ok(count(entry))
        })
    }

    /// A list of whole numbers of up to 64 bits.
    pub fn integers(&mut self, key: &'static str) -> Found<Rc<[u64]>> {
        self.list(key, "a list of whole numbers, not negative and below 2^64", |entry| {
            Ok(integer(entry).and_then(|own| own.try_into().ok()))
        })
    }

    /// A whole number of up to 127 bits.
    pub fn bits(&mut self, key: &'static str) -> Found<u128> {
        self.scalar(key, "a list of symbols, or a whole number below 2^127", |value| {
            integer(value)?.try_into().ok()
        })
    }

    /// A list of rows, each a list of counts or a string of digits.
    pub fn matrix(&mut self, key: &'static str) -> Found<Rc<[Vec<usize>]>> {
        let digit = |digit: char| digit.to_digit(36).map(|digit| digit as usize);
        self.list(key, "a list of rows, each a list of symbols or a string of digits", |row| {
            Ok(match row {
                DeValue::String(digits) => {
                    digits.chars().filter(|own| *own != ' ').map(digit).collect()
                }
                _ => row
                    .as_array()
                    .and_then(|entries| entries.iter().map(|own| count(own.get_ref())).collect()),
            })
        })
    }

    pub fn exponent(&mut self, key: &'static str) -> Found<i64> {
        self.scalar(key, "a whole number between -2^32 and 2^32", |value| {
            integer(value).filter(|it| it.unsigned_abs() < 1 << 32)?.try_into().ok()
        })
    }

    /// One of some names, each with what it stands for.
    pub fn choice<T: Copy>(
        &mut self,
        key: &'static str,
        choices: &[(&'static str, T)],
    ) -> Found<T> {
        let Some(value) = self.take(key) else { return Ok(None) };
        let found = plain(value.get_ref().as_str().unwrap_or(&self.text[value.span()]));
        if let Some(&(_, meaning)) = choices.iter().find(|(name, _)| plain(name) == found) {
            return Ok(Some(meaning));
        }
        let known: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        let line = line_at(self.text, value.span().start);
        let suggestion = closest(&found, &known);
        Err(CodeFileError::UnknownName { line, key, name: excerpt(&found), known, suggestion })
    }

    pub fn expression(&mut self, key: &'static str) -> Found<Text> {
        self.scalar(key, "a whole number or an expression in quotes", expression)
    }

    /// A list of expressions. Components that inherit it share it.
    pub fn expressions(&mut self, key: &'static str) -> Found<Rc<[Text]>> {
        let expected = "a list of whole numbers or expressions in quotes";
        self.list(key, expected, |entry| Ok(expression(entry)))
    }

    /// A list of tables, each read by `read`.
    pub fn tables<T>(
        &mut self,
        key: &'static str,
        read: impl Fn(&mut Fields) -> Result<T, CodeFileError>,
    ) -> Found<Vec<T>> {
        let text = self.text;
        self.list(key, "a list of tables, each headed by the key in double brackets", |entry| {
            entry.as_table().map(|table| Fields::read(text, table, &read)).transpose()
        })
    }

    /// One entry or a list of some, each a number, a string or a table, with the place in the text where it stands.
    pub fn entries<T>(
        &mut self,
        key: &'static str,
        expected: &'static str,
        parse: fn(&str) -> Option<T>,
        read: impl Fn(&mut Fields) -> Found<T>,
    ) -> Found<Vec<(usize, T)>> {
        let Some(value) = self.take(key) else { return Ok(None) };
        let entry = |entry: &'a Value| {
            let found = match entry.get_ref().as_table() {
                Some(table) => Fields::read(self.text, table, &read)?,
                None => expression(entry.get_ref()).and_then(|text| parse(text.as_str())),
            };
            found
                .map(|own| (entry.span().start, own))
                .ok_or_else(|| self.mismatch(key, expected, entry))
        };
        match value.get_ref().as_array().filter(|list| !list.is_empty()) {
            Some(list) => list.iter().map(entry).collect::<Result<_, _>>().map(Some),
            None => Ok(Some(Vec::from([entry(value)?]))),
        }
    }

    /// The place in the text where each line starts.
    pub fn line_starts(&self) -> Vec<usize> {
        [0].into_iter().chain(self.text.match_indices('\n').map(|(end, _)| end + 1)).collect()
    }

    fn take(&mut self, key: &'static str) -> Option<&'a Value<'a>> {
        self.asked.push(key);
        let index = self.left.iter().position(|(other, _)| other == key)?;
        Some(self.left.remove(index).1)
    }

    fn scalar<T>(
        &mut self,
        key: &'static str,
        expected: &'static str,
        convert: impl FnOnce(&DeValue) -> Option<T>,
    ) -> Found<T> {
        let Some(value) = self.take(key) else { return Ok(None) };
        convert(value.get_ref()).map(Some).ok_or_else(|| self.mismatch(key, expected, value))
    }

    fn list<T, List: FromIterator<T>>(
        &mut self,
        key: &'static str,
        expected: &'static str,
        convert: impl Fn(&'a DeValue<'a>) -> Found<T>,
    ) -> Found<List> {
        let Some(list) = self.take(key) else { return Ok(None) };
        let entries =
            list.get_ref().as_array().ok_or_else(|| self.mismatch(key, expected, list))?;
        let entry =
            |it: &'a Value| convert(it.get_ref())?.ok_or_else(|| self.mismatch(key, expected, it));
        entries.iter().map(entry).collect::<Result<_, _>>().map(Some)
    }

    fn mismatch(&self, key: &'static str, expected: &'static str, value: &Value) -> CodeFileError {
        CodeFileError::WrongValue { line: line_at(self.text, value.span().start), key, expected }
    }
}

/// A whole number in any radix, in quotes or as a float.
fn integer(value: &DeValue) -> Option<i128> {
    match value {
        DeValue::Integer(integer) => i128::from_str_radix(integer.as_str(), integer.radix()).ok(),
        DeValue::Float(float) => whole_number(float.as_str()),
        DeValue::String(text) => whole_number(text.trim()),
        _ => None,
    }
}

fn count(value: &DeValue) -> Option<usize> {
    u32::try_from(integer(value)?).ok()?.try_into().ok()
}

fn expression(value: &DeValue) -> Option<Text> {
    value.as_str().map(String::from).or_else(|| Some(integer(value)?.to_string())).map(Text)
}
