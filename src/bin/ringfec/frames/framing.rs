//! The options that say how frames lie in a file, and the sizes that follow from them.

use std::num::ParseIntError;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use anyhow::{Result, ensure};
use clap::{Args, ValueHint};
use ringfec::Code;
use ringfec::frames::Layout;

use super::format::Format;
use super::pages::Pages;
use super::symbols::SymbolAccess;
use crate::any_code::AnyCode;
use crate::files::Files;
use crate::text::Alphabet;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shortening {
    Fixed(usize),
    Auto,
}

impl FromStr for Shortening {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        if text.eq_ignore_ascii_case("auto") {
            Ok(Self::Auto)
        } else {
            text.parse().map(Self::Fixed)
        }
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Frames")]
pub struct FrameArgs {
    /// How symbols are written
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    format: Format,
    /// Put DEPTH words in each frame: its symbol j belongs to word j mod DEPTH
    #[arg(long, value_name = "DEPTH")]
    interleave: Option<usize>,
    /// Leave out N message symbols, which are zero; `auto` goes by the length of each line, or of
    /// the last binary frame
    #[arg(long, value_name = "N|auto")]
    shorten: Option<Shortening>,
    /// Leave out N parity symbols
    #[arg(long, value_name = "N")]
    puncture: Option<usize>,
    /// Find the words of each frame where this layout file says, as in the pages of a flash dump
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["interleave", "shorten", "puncture"])]
    layout: Option<PathBuf>,
}

/// What a file holds of each frame.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Part {
    #[default]
    Whole,
    Message,
    Parity,
    /// The message as plain bits, which are written as the symbols of a binary code are.
    Bits,
    /// One symbol of each word.
    Secret,
}

/// The size of one part of one frame.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Extent {
    pub part: Part,
    /// The message symbols that each of its words leaves out.
    pub shortened: usize,
    pub symbols: usize,
    pub bytes: usize,
}

/// Frame options that are known to fit a code.
#[derive(Clone)]
pub struct Framing {
    pub code: AnyCode,
    pub alphabet: Alphabet,
    binary: Alphabet,
    /// The words in a frame.
    pub depth: usize,
    pub pages: Option<Arc<Pages>>,
    pub format: Format,
    shortening: Shortening,
    punctured: usize,
    unshortened: Layout,
}

impl Framing {
    pub fn new(files: &mut Files, code: AnyCode, args: &FrameArgs) -> Result<Self> {
        let format = args.format;
        let depth = args.interleave.unwrap_or(1);
        let punctured = args.puncture.unwrap_or(0);
        let unshortened = format.layout().interleaved(depth).punctured(punctured);
        let shortening = args.shorten.unwrap_or(Shortening::Fixed(0));
        let most = match shortening {
            Shortening::Fixed(symbols) => symbols,
            Shortening::Auto => code.dimension().saturating_sub(1),
        };
        let is_plain = unshortened.shortened(most) == Layout::new().interleaved(depth)
            && (1..=Layout::MAX_DEPTH).contains(&depth);
        if !is_plain || matches!(code, AnyCode::Tabled(_)) {
            unshortened.shortened(most).sizes(code.tabled()?)?;
        }
        let alphabet = code.alphabet();
        ensure!(
            format != Format::Digits || matches!(alphabet.limb_radices(), [..=36]),
            "the format `digits` needs an alphabet of at most 36 symbols"
        );
        let binary = Alphabet::new(vec![2]);
        let mut own = Self {
            code,
            alphabet,
            binary,
            depth,
            pages: None,
            format,
            shortening,
            punctured,
            unshortened,
        };
        if let Some(path) = &args.layout {
            let pages = Pages::read(
                files,
                path,
                own.code.tabled()?,
                unshortened,
                own.symbol_access().symbol_bits(),
            )?;
            ensure!(
                own.is_packed()
                    || [pages.layout.page_bits(), pages.layout.message_bits()]
                        .iter()
                        .all(|bits| bits.is_multiple_of(pages.symbol_bits)),
                "{}: in this format a page and its messages must be whole symbols",
                path.display()
            );
            own.depth = pages.layout.words();
            own.pages = Some(pages.into());
        }
        Ok(own)
    }

    /// The framing of the words into which a page is split, or else this one.
    pub fn of_words(&self) -> Result<Self> {
        let Some(pages) = &self.pages else { return Ok(self.clone()) };
        let shortened = self.code.length()
            - pages.layout.word_layout().sizes(self.code.tabled()?)?.word_symbols;
        Ok(Self { depth: 1, pages: None, shortening: Shortening::Fixed(shortened), ..self.clone() })
    }

    /// Whether the words are whole and not packed, though they may be interleaved.
    pub fn has_plain_words(&self) -> bool {
        self.unshortened == Layout::new().interleaved(self.depth)
            && !self.is_shortened()
            && self.pages.is_none()
    }

    /// Whether each frame is shortened to the size of its input.
    pub fn shortens_to_fit(&self) -> bool {
        self.shortening == Shortening::Auto
    }

    pub fn is_text(&self) -> bool {
        self.format.notation().is_some()
    }

    /// Whether a `?` can stand for just the symbol that is erased.
    pub fn marks_erasures(&self) -> bool {
        self.is_text()
            && (!self.is_packed() || self.symbol_access().symbol_bits().is_multiple_of(4))
    }

    pub fn layout(&self, shortened: usize) -> Layout {
        self.unshortened.shortened(shortened)
    }

    pub fn is_shortened(&self) -> bool {
        self.shortening != Shortening::Fixed(0)
    }

    pub fn is_packed(&self) -> bool {
        self.format.is_high_first().is_some()
    }

    pub fn alphabet_of(&self, part: Part) -> &Alphabet {
        if part == Part::Bits { &self.binary } else { &self.alphabet }
    }

    pub fn symbol_access(&self) -> SymbolAccess {
        self.access_of(Part::Whole)
    }

    pub fn access_of(&self, part: Part) -> SymbolAccess {
        match self.format.is_high_first() {
            None => SymbolAccess::plain(self.alphabet_of(part)),
            Some(is_high_first) => SymbolAccess::packed(self.alphabet_of(part), is_high_first),
        }
    }

    /// The size of a part, under a shortening that this framing allows.
    pub fn extent(&self, part: Part, shortened: usize) -> Extent {
        if let Some(pages) = &self.pages {
            let bits = if part == Part::Whole {
                pages.layout.page_bits()
            } else {
                pages.layout.message_bits()
            };
            return Extent {
                part,
                shortened,
                symbols: bits.div_ceil(pages.symbol_bits),
                bytes: bits.div_ceil(8),
            };
        }
        let message = self.code.dimension() - shortened;
        let whole = self.code.length() - shortened - self.punctured;
        let symbols = match part {
            Part::Whole => whole,
            Part::Message => message,
            Part::Parity => whole - message,
            Part::Bits => self.code.tabled().ok().and_then(Code::message_bits).unwrap_or(0),
            Part::Secret => 1,
        };
        let bytes = (symbols * self.depth * self.access_of(part).symbol_bits()).div_ceil(8);
        Extent { part, shortened, symbols: symbols * self.depth, bytes }
    }

    /// The size of a part that has no shortening of its own.
    pub fn full_extent(&self, part: Part) -> Extent {
        match self.shortening {
            Shortening::Fixed(symbols) => self.extent(part, symbols),
            Shortening::Auto => self.extent(part, 0),
        }
    }

    /// The size of a part with this many symbols, if a shortening of its own can explain that.
    pub fn extent_of_symbols(&self, part: Part, symbols: usize) -> Option<Extent> {
        let missing = self.full_extent(part).symbols.checked_sub(symbols)?;
        let shortened = missing / self.depth;
        (self.shortens_to_fit() && shortened < self.code.dimension())
            .then(|| self.extent(part, shortened))
            .filter(|extent| extent.symbols == symbols)
    }

    /// The same for a part of this many bytes. Padding would hide the length of a packed message,
    /// so that must fill its bytes.
    pub fn extent_of_bytes(&self, part: Part, bytes: usize) -> Option<Extent> {
        let bits = self.symbol_access().symbol_bits() * self.depth;
        let dimension = self.code.dimension();
        (1..dimension)
            .filter(|_| self.shortens_to_fit())
            .filter(|shortened| ((dimension - shortened) * bits).is_multiple_of(8))
            .map(|shortened| self.extent(part, shortened))
            .find(|extent| extent.bytes == bytes)
    }

    /// Where a part starts among the symbols of a word that are sent.
    pub fn offset(&self, part: Part, shortened: usize) -> usize {
        match (part, self.code.is_message_first()) {
            (Part::Parity, true) => self.extent(Part::Message, shortened).symbols / self.depth,
            (Part::Message, false) => self.extent(Part::Parity, shortened).symbols / self.depth,
            _ => 0,
        }
    }

    /// The first bit of each symbol of a word, in a frame of so many symbols.
    pub fn symbol_starts(&self, word: usize, symbols: usize) -> Vec<usize> {
        let bits = self.symbol_access().symbol_bits();
        match &self.pages {
            Some(pages) => pages.whole_symbols(word).collect(),
            None => (word..symbols).step_by(self.depth).map(|symbol| symbol * bits).collect(),
        }
    }

    /// Checks that there is something to read in a part.
    pub fn check_readable(&self, part: Part) -> Result<()> {
        let name = if part == Part::Parity { "parity" } else { "message" };
        ensure!(self.full_extent(part).symbols != 0, "these frames have no {name} symbols to read");
        Ok(())
    }
}
