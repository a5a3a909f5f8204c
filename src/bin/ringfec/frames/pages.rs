//! Frames that are the pages of a layout file: where the symbols of their words lie.

use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

use anyhow::{Context, Result};
use ringfec::RuntimeCode;
use ringfec::frames::Layout;
use ringfec::pages::PageLayout;

use crate::files::{Files, MAX_TOML_BYTES};

pub struct Pages {
    pub layout: PageLayout,
    pub symbol_bits: usize,
    /// Few commands need these.
    places: OnceLock<Places>,
}

/// The symbols of a page follow each other from its start, wherever those of its words begin.
struct Places {
    /// For each word and position, the first bit of a symbol that is stored, and whether it is in one piece.
    starts: Vec<Vec<Option<(u32, bool)>>>,
    /// Each symbol of the page with each word and position that has a bit in it, in order.
    owners: Vec<[u32; 3]>,
}

impl Pages {
    pub fn read(
        files: &mut Files,
        path: &Path,
        code: &RuntimeCode,
        format: Layout,
        symbol_bits: usize,
    ) -> Result<Self> {
        let input = files.input(Some(path))?;
        let name = input.name.clone();
        let mut bytes = Vec::new();
        input.take(MAX_TOML_BYTES).read_to_end(&mut bytes).context(name.clone())?;
        let layout = PageLayout::new(bytes, code, format).context(name)?;
        Ok(Self { layout, symbol_bits, places: OnceLock::new() })
    }

    /// The words and positions that have a bit in a symbol of the page.
    pub fn owners(&self, symbol: usize) -> impl Iterator<Item = (usize, usize)> {
        let all = &self.places().owners;
        let from = &all[all.partition_point(|own| (own[0] as usize) < symbol)..];
        from.iter()
            .take_while(move |own| own[0] as usize == symbol)
            .map(|own| (own[1] as usize, own[2] as usize))
    }

    /// The symbol of the page in which a position of a word starts, unless it is a zero that is not stored.
    pub fn symbol(&self, word: usize, position: usize) -> Option<usize> {
        self.places().starts[word][position].map(|(bit, _)| bit as usize / self.symbol_bits)
    }

    /// The first bit of each symbol of a word that is stored in one piece.
    pub fn whole_symbols(&self, word: usize) -> impl Iterator<Item = usize> {
        self.places().starts[word].iter().flatten().filter(|own| own.1).map(|own| own.0 as usize)
    }

    fn places(&self) -> &Places {
        self.places.get_or_init(|| {
            let mut places = Places { starts: Vec::new(), owners: Vec::new() };
            for word in 0..self.layout.words() {
                let bits = self.layout.bits(word);
                let start = |own: &[Option<usize>]| {
                    let first = *own.iter().flatten().next()?;
                    Some((
                        first as u32,
                        own.iter().copied().eq((first..first + own.len()).map(Some)),
                    ))
                };
                places.starts.push(bits.chunks(self.symbol_bits).map(start).collect());
                for (position, own) in bits.chunks(self.symbol_bits).enumerate() {
                    let owner =
                        |bit: &usize| [bit / self.symbol_bits, word, position].map(|it| it as u32);
                    let mut owners = Vec::from_iter(own.iter().flatten().map(owner));
                    owners.dedup();
                    places.owners.append(&mut owners);
                }
            }
            places.owners.sort_unstable();
            places.owners.dedup();
            places
        })
    }
}
