//! A layout file applied to a code: moving words out of pages and back.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::error::LayoutError;
use super::file::{LayoutFile, Unit};
use super::limits::MAX_WORD_BYTES;
use super::placing::{PROBE_BYTES, Placing, Word, in_page_order};
use super::runs::{Order, Run};
use crate::api::Code;
use crate::api::symbol::check_length;
use crate::codefile::CodeFileError;
use crate::engine::word::outcome::Outcome;
use crate::frames::{FrameError, Layout, Shape, Sizes, check_whole};

/// Where the words of a code lie in a page.
///
/// Each word is taken to be as long as the longest, with zeros that are not stored at the end where the code is
/// shortened. Positions count the symbols of such a word, and [`bits`](Self::bits) says where they lie.
#[derive(Clone, Debug)]
pub struct PageLayout {
    words: Vec<Word>,
    /// The stored bits of the messages, in the order of the page.
    messages: Vec<Run>,
    order: Order,
    page_bits: usize,
    symbol_bits: usize,
    /// Those of a word's message and of its parity.
    part_bits: [usize; 2],
    is_message_first: bool,
    frames: Layout,
    pub(super) sizes: Sizes,
    /// `parity_xor`, or zeros.
    mask: Vec<u8>,
    /// The most flips of a word that is erased, if any can be.
    erased_radius: Option<usize>,
    /// What the encoder puts where no word lies.
    blank: u8,
}

impl PageLayout {
    /// Reads a layout file, in UTF-8 or UTF-16. Of `format`, only the [packing](Layout::packed) is used.
    ///
    /// # Errors
    ///
    /// The file must be sound and within the limits, and each of its words must fit the code.
    pub fn new(
        file: impl AsRef<[u8]>,
        code: &impl Code,
        format: Layout,
    ) -> Result<Self, LayoutError> {
        let file = LayoutFile::parse(file.as_ref())?;
        let format = format.interleaved(1).shortened(0).punctured(0);
        let shape = Shape::new(code, format)?;
        shape.check_separable()?;
        let own_bits =
            code.radices().map(|radix| radix.is_power_of_two().then(|| radix.ilog2() as usize));
        let own_bits: Option<usize> = own_bits.sum();
        let is_packed = format != Layout::new();
        let symbol_bits = own_bits.filter(|_| is_packed).unwrap_or(8 * shape.symbol_bytes);
        let is_full = own_bits == Some(symbol_bits);
        for (key, is_given) in [("erased", file.erased), ("unit", file.unit == Unit::Bits)] {
            if is_given && !is_full {
                let reason = "needs symbols that fill their bits, as in the format `packed`";
                return Err(CodeFileError::MisplacedKey { key, reason }.into());
            }
        }
        let placing = Placing {
            file: &file,
            symbol_bits,
            dimension: code.dimension(),
            parity_bits: (code.length() - code.dimension()) * symbol_bits,
            is_message_first: code.message_positions().next() == Some(0),
        };
        let longest = placing.longest()?;
        let frames = format.shortened(code.dimension() - longest / symbol_bits);
        let sizes = frames.sizes(code)?;
        if file.words.len().saturating_mul(sizes.frame_bytes) > MAX_WORD_BYTES {
            return Err(LayoutError::TooLarge);
        }
        let expected = sizes.parity_bytes;
        let mask = match file.parity_xor.as_deref().unwrap_or(&[0]) {
            &[byte] => vec![byte; expected],
            mask if mask.len() == expected => mask.into(),
            mask => return Err(LayoutError::Mask { found: mask.len(), expected }),
        };
        let words = Vec::from_iter(file.words.iter().map(|spans| placing.word(spans, longest)));
        Ok(Self {
            messages: in_page_order(&words),
            order: Order { is_high_first: format == Layout::new().packed() },
            page_bits: file.size * placing.unit_bits(),
            part_bits: [longest, placing.parity_bits],
            is_message_first: placing.is_message_first,
            erased_radius: file.erased.then(|| code.checks() / 2),
            blank: if is_full { 0xFF } else { 0 },
            words,
            symbol_bits,
            frames,
            sizes,
            mask,
        })
    }

    /// The words in a page.
    pub fn words(&self) -> usize {
        self.words.len()
    }

    /// The bits of a page. It is padded to whole bytes.
    pub fn page_bits(&self) -> usize {
        self.page_bits
    }

    /// The bits of message that a page stores. Apart from the page, they too are padded to whole bytes.
    pub fn message_bits(&self) -> usize {
        self.messages.last().map_or(0, |last| last.word + last.bits)
    }

    /// For each bit of a word in turn, the bit of the page that holds it, unless it is a zero that is not stored.
    /// There is none if the page has no such word.
    pub fn bits(&self, word: usize) -> Vec<Option<usize>> {
        let Some(word) = self.words.get(word) else { return Vec::new() };
        let [message, parity] = self.part_bits;
        let starts = if self.is_message_first { [0, message] } else { [parity, 0] };
        let mut places = vec![None; message + parity];
        for (runs, start) in word.runs.iter().zip(starts) {
            for (bits, first) in runs.iter().flat_map(|run| run.pieces()) {
                places[start + first..]
                    .iter_mut()
                    .zip(bits)
                    .for_each(|(own, bit)| *own = Some(bit));
            }
        }
        places
    }

    /// Copies the stored messages out of whole pages, in the order in which they lie there.
    ///
    /// # Errors
    ///
    /// There must be room for the messages of just these pages.
    pub fn extract_messages(&self, pages: &[u8], messages: &mut [u8]) -> Result<(), FrameError> {
        let size = self.message_bits().div_ceil(8);
        check_length("messages", messages, self.count(pages)? * size)?;
        for (page, own) in pages.chunks(self.page_bytes()).zip(messages.chunks_mut(size.max(1))) {
            own[size - 1] = 0;
            self.messages.iter().for_each(|run| run.gather(self.order, page, own));
        }
        Ok(())
    }

    /// The layout of the words that [`split`](Self::split) makes.
    pub fn word_layout(&self) -> Layout {
        self.frames
    }

    /// Copies the words out of whole pages, for a decoder of one's own. Their messages and their parity are those of
    /// frames in the [word layout](Self::word_layout). An erased word without flips becomes the codeword 0.
    ///
    /// # Errors
    ///
    /// There must be room for the words of just these pages.
    pub fn split(
        &self,
        pages: &[u8],
        messages: &mut [u8],
        parity: &mut [u8],
    ) -> Result<(), FrameError> {
        self.check_words(self.count(pages)? * self.words(), messages, parity)?;
        let mut parts = self.parts(messages, parity);
        for page in pages.chunks(self.page_bytes()) {
            for (word, [message, parity]) in self.words.iter().zip(&mut parts) {
                if self.is_blank(word, page) {
                    message.fill(0);
                    parity.fill(0);
                    continue;
                }
                word.zeros
                    .iter()
                    .for_each(|bits| message[bits.start / 8..bits.end.div_ceil(8)].fill(0));
                word.runs[0].iter().for_each(|run| run.gather(self.order, page, message));
                word.runs[1].iter().for_each(|run| run.gather(self.order, page, parity));
                self.add_mask(parity);
            }
        }
        Ok(())
    }

    /// Writes back the words that were [split](Self::split) off and then decoded, one for each outcome. The outcome
    /// becomes a failure if a zero that is not stored has changed, and [`Outcome::Erased`] if the word is erased.
    ///
    /// # Errors
    ///
    /// The words must be those of just these pages, and the outcomes no more.
    pub fn join(
        &self,
        pages: &mut [u8],
        messages: &mut [u8],
        parity: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<(), FrameError> {
        let count = self.count(pages)? * self.words();
        self.check_words(count, messages, parity)?;
        check_length("outcomes", outcomes, outcomes.len().min(count))?;
        let mut parts = self.parts(messages, parity).zip(outcomes);
        for page in pages.chunks_mut(self.page_bytes()) {
            for (word, (parts, outcome)) in self.words.iter().zip(&mut parts) {
                *outcome = self.settle(word, page, parts, *outcome);
            }
        }
        Ok(())
    }

    #[inline]
    fn settle(
        &self,
        word: &Word,
        page: &mut [u8],
        [message, parity]: [&mut [u8]; 2],
        outcome: Outcome,
    ) -> Outcome {
        let is_zero =
            |bits: &Range<usize>| self.order.unusual(message, bits.clone(), 0).next().is_none();
        let distance = match outcome {
            Outcome::Clean => Some(0),
            Outcome::Corrected { errors, .. } if word.zeros.iter().all(is_zero) => Some(errors),
            _ => None,
        };

        if let Some(flips) = self.flips(word, page)
            && distance.is_none_or(|distance| distance >= flips)
        {
            let pieces = word.runs.iter().flatten().flat_map(|run| run.pieces());
            pieces.filter(|_| flips != 0).for_each(|(bits, _)| self.order.set(page, bits));
            return Outcome::Erased { flips };
        }
        if distance.is_some() && outcome != Outcome::Clean {
            word.runs[0].iter().for_each(|run| run.scatter(self.order, message, page));
            self.write_parity(word, parity, page);
        }
        distance.map_or(Outcome::Failed, |_| outcome)
    }

    /// The number of a word's symbols that are not all ones, if they are so few that it may be erased.
    #[inline]
    fn flips(&self, word: &Word, page: &[u8]) -> Option<u16> {
        let most = self
            .erased_radius
            .filter(|&most| Self::may_have_few_zeros(word, page, most * self.symbol_bits))?;
        let mut flips = 0;
        for runs in &word.runs {
            let mut next_symbol = 0;
            for (bits, first) in runs.iter().flat_map(|run| run.pieces()) {
                let start = bits.start;
                self.order.unusual(page, bits, 0xFF).try_for_each(|bit| {
                    let own = first + bit - start;
                    if own >= next_symbol {
                        next_symbol = (own + 1).next_multiple_of(self.symbol_bits);
                        flips += 1;
                    }
                    (flips <= most).then_some(())
                })?;
            }
        }
        Some(flips as u16)
    }

    /// Whether a word is erased, and has no flips.
    #[inline]
    fn is_blank(&self, word: &Word, page: &[u8]) -> bool {
        let mut pieces = word.runs.iter().flatten().flat_map(|run| run.pieces());
        self.erased_radius.is_some()
            && Self::may_have_few_zeros(word, page, 0)
            && pieces.all(|(bits, _)| self.order.unusual(page, bits, 0xFF).all(|_| false))
    }

    #[inline]
    fn may_have_few_zeros(word: &Word, page: &[u8], most: usize) -> bool {
        let probe = word.probe.map_or(&[][..], |start| &page[start..start + PROBE_BYTES]);
        let take = |left: usize, own: &[u8; 8]| {
            left.checked_sub(u64::from_le_bytes(*own).count_zeros() as usize)
        };
        probe.as_chunks().0.iter().try_fold(most, take).is_some()
    }

    /// Makes pages that hold these messages, and are blank elsewhere.
    pub(super) fn insert_messages(
        &self,
        messages: &[u8],
        pages: &mut [u8],
    ) -> Result<(), FrameError> {
        let size = self.message_bits().div_ceil(8);
        check_length("messages", messages, self.count(pages)? * size)?;
        pages.fill(self.blank);
        for (page, own) in pages.chunks_mut(self.page_bytes()).zip(messages.chunks(size.max(1))) {
            self.messages.iter().for_each(|run| run.scatter(self.order, own, page));
        }
        Ok(())
    }

    /// Writes the parity of each word of some pages that is not blank. `with_slack` adds the rest of its last byte.
    pub(super) fn insert_parity(&self, parity: &mut [u8], pages: &mut [u8], with_slack: bool) {
        let mut each = parity.chunks_mut(self.sizes.parity_bytes);
        for page in pages.chunks_mut(self.page_bytes()) {
            for (word, parity) in self.words.iter().zip(&mut each) {
                if !self.is_blank(word, page) {
                    self.write_parity(word, parity, page);
                    let end = self.part_bits[1];
                    let slack = if with_slack { word.slack.len() } else { 0 };
                    self.order.copy(parity, end..end + slack, page, word.slack.start);
                }
            }
        }
    }

    fn write_parity(&self, word: &Word, parity: &mut [u8], page: &mut [u8]) {
        self.add_mask(parity);
        word.runs[1].iter().for_each(|run| run.scatter(self.order, parity, page));
    }

    #[inline]
    fn add_mask(&self, parity: &mut [u8]) {
        parity.iter_mut().zip(&self.mask).for_each(|(own, mask)| *own ^= mask);
    }

    pub(super) fn page_bytes(&self) -> usize {
        self.page_bits.div_ceil(8)
    }

    /// The number of pages, which must be whole.
    pub(super) fn count(&self, pages: &[u8]) -> Result<usize, FrameError> {
        check_whole(pages.len(), self.page_bytes()).map(|()| pages.len() / self.page_bytes())
    }

    fn check_words(&self, count: usize, messages: &[u8], parity: &[u8]) -> Result<(), FrameError> {
        check_length("messages", messages, count.saturating_mul(self.sizes.message_bytes))?;
        Ok(check_length("parity", parity, count.saturating_mul(self.sizes.parity_bytes))?)
    }

    fn parts<'a>(
        &self,
        messages: &'a mut [u8],
        parity: &'a mut [u8],
    ) -> impl Iterator<Item = [&'a mut [u8]; 2]> + use<'a> {
        messages
            .chunks_mut(self.sizes.message_bytes)
            .zip(parity.chunks_mut(self.sizes.parity_bytes))
            .map(Into::into)
    }
}
