//! Decoding all the words with a guess, and looking for its code in the catalogue.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::error::IdentifyError;
use super::words::{Guess, Words};
use crate::api::{Code, RuntimeCode};
use crate::catalogue::{self, Entry};
use crate::codefile::CodeFile;
use crate::engine::word::outcome::{Outcome, Tally};
use crate::frames::{FrameDecoder, FrameEncoder, Layout};
use crate::spec::Alphabet;

/// The code that explains some words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// Its code file. Words do not show at which end their message lies, so `order` is the likelier of the two.
    pub code_file: String,
    /// The code of that file.
    pub code: RuntimeCode,
    /// What its decoder makes of the words.
    pub tally: Tally,
    /// The codes of the catalogue that have the same codewords, each after it is shortened by so many symbols.
    pub catalogue: Vec<(&'static Entry, usize)>,
}

fn size(code: &RuntimeCode) -> Option<u128> {
    code.radices().try_fold(1u128, |size, radix| size.checked_mul(radix))
}

/// The best decoder among some guesses, if it decodes at least half of the words.
pub fn confirm(guesses: Vec<Guess>, words: &Words) -> Result<Found, IdentifyError> {
    let mut best = Err(IdentifyError::NothingFits);
    for Guess { code_file, .. } in guesses {
        let code = match code_file.parse::<RuntimeCode>() {
            Ok(code) => code,
            Err(cause) => {
                best = best
                    .or(Err(IdentifyError::Undecodable { code_file, cause: cause.to_string() }));
                continue;
            }
        };
        let bytes =
            |symbol: &u32| u64::from(*symbol).to_le_bytes().into_iter().take(code.symbol_width());
        let mut received = Vec::from_iter(words.all.iter().flatten().flat_map(bytes));
        let outcomes = &mut vec![Outcome::Clean; words.all.len()];
        if let Ok(tally) = code.decoder().decode_batch(&mut received, outcomes)
            && 2 * tally.failed <= tally.words()
            && best.as_ref().ok().is_none_or(|best: &Found| code.checks() > best.code.checks())
        {
            best = Ok(Found { code_file, code, tally, catalogue: Vec::new() });
        }
    }
    best
}

impl Found {
    /// Adds the codes of the catalogue that match, and takes the description of the nearest.
    pub(super) fn with_catalogue(mut self) -> Self {
        let matching = catalogue::entries()
            .iter()
            .filter_map(|entry| Some((entry, self.shortening_of(entry)?)));
        self.catalogue = matching.collect();
        self.catalogue.sort_by_key(|&(_, shortened)| shortened);
        let text = self.catalogue.first().and_then(|&(entry, shortened)| {
            let file: CodeFile = entry.code_file().parse().ok()?;
            let length = self.code.length();
            let lines = match file.forms().first() {
                Some((_, keys)) => keys.replace("; ", "\n"),
                None => (shortened == 0).then(|| entry.code_file().into())?,
            };
            let own = |line: &str| match line.split_once(" = ") {
                Some(("n", _)) => format!("n = {length}\n"),
                Some(("k", _)) => format!("k = {}\n", self.code.dimension()),
                _ => format!("{line}\n"),
            };
            Some(String::from_iter(lines.lines().map(own)))
        });
        if let Some((code, text)) =
            text.and_then(|text| Some((text.parse::<RuntimeCode>().ok()?, text)))
            && code.checks() == self.code.checks()
        {
            self.code = code;
            self.code_file = text;
        }
        self
    }

    fn shortening_of(&self, entry: &Entry) -> Option<usize> {
        let own = &self.code;
        // Reading a file is quick, and building its tables is not.
        let file: CodeFile = entry.code_file().parse().ok()?;
        let (length, checks) = file.with_specs(|specs| (specs[0].length(), specs[0].checks()));
        let shortened = length.checked_sub(own.length())?;
        let redundancy = own.length() - own.dimension();
        let is_alike = (file.alphabet() == Alphabet::Ring) == (own.radices().len() == 1);
        (is_alike && (checks == own.checks() || length <= 32)).then_some(())?;
        let other = RuntimeCode::new(file).ok()?;
        (size(&other) == size(own) && length - other.dimension() == redundancy && other.is_free())
            .then_some(())?;
        // Both are cyclic codes of one size, so they are the same if they share the generator. Any other message
        // would do nearly as well.
        let width = own.symbol_width();
        let mut messages = vec![0; 2 * own.dimension() * width];
        messages[own.dimension() * width - width] = 1;
        messages[own.dimension() * width] = 1;
        let words = &mut vec![0; 2 * own.length() * width];
        FrameEncoder::new(own.encoder(), Layout::new()).ok()?.encode(&messages, words).ok()?;
        let mut decoder =
            FrameDecoder::new(other.decoder(), Layout::new().shortened(shortened)).ok()?;
        (decoder.decode(words, &mut [Outcome::Clean; 2]).ok()?.clean == 2).then_some(shortened)
    }
}
