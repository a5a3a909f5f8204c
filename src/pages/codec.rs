//! The decoder and the encoder of pages.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::layout::PageLayout;
use crate::api::symbol::check_length;
use crate::api::{Code, Decoder, Encoder};
use crate::engine::word::outcome::{Outcome, Tally};
use crate::frames::{
    FrameDecoder, FrameEncoder, FrameError, FrameReport, Observer, Received, decoded_words,
};

/// The words of a group take about this many bytes, so that they stay in the cache.
const GROUP_BYTES: usize = 64 << 10;

/// Room for the words of a group of pages.
#[derive(Clone, Debug)]
struct Group {
    layout: PageLayout,
    pages: usize,
    messages: Vec<u8>,
    parity: Vec<u8>,
}

impl Group {
    fn new(layout: PageLayout) -> Self {
        let pages = GROUP_BYTES.div_ceil(layout.words() * layout.sizes.frame_bytes);
        let words = pages * layout.words();
        let messages = vec![0; words * layout.sizes.message_bytes];
        let parity = vec![0; words * layout.sizes.parity_bytes];
        Self { layout, pages, messages, parity }
    }

    /// Hands `work` each group of pages, with the indices of its words, their messages and their parity.
    fn each(
        &mut self,
        pages: &mut [u8],
        mut work: impl FnMut(&PageLayout, Range<usize>, [&mut [u8]; 3]) -> Result<(), FrameError>,
    ) -> Result<(), FrameError> {
        let layout = &self.layout;
        let mut words = 0..0;
        for own in pages.chunks_mut(self.pages * layout.page_bytes()) {
            words = words.end..words.end + layout.count(own)? * layout.words();
            let messages = &mut self.messages[..words.len() * layout.sizes.message_bytes];
            let parity = &mut self.parity[..words.len() * layout.sizes.parity_bytes];
            layout.split(own, messages, parity)?;
            work(layout, words.clone(), [own, messages, parity]).map_err(|error| match error {
                FrameError::Input(error) => error.after(words.start).into(),
                other => other,
            })?;
        }
        Ok(())
    }
}

/// Corrects pages in place. It keeps the settings of its [`Decoder`], whose contract holds for each word.
#[derive(Clone, Debug)]
pub struct PageDecoder<C: Code> {
    decoder: FrameDecoder<C>,
    group: Group,
    /// A copy of a group's pages, and room for its outcomes, for reports.
    received: Vec<u8>,
    outcomes: Vec<Outcome>,
}

impl<C: Code> PageDecoder<C> {
    /// A decoder for pages in this layout.
    ///
    /// # Errors
    ///
    /// The layout must have been made for the decoder's code.
    pub fn new(decoder: Decoder<C>, layout: PageLayout) -> Result<Self, FrameError> {
        let decoder = FrameDecoder::new(decoder, layout.word_layout())?;
        let group = Group::new(layout);
        let received = vec![0; group.pages * group.layout.page_bytes()];
        let outcomes = vec![Outcome::Clean; group.pages * group.layout.words()];
        Ok(Self { decoder, group, received, outcomes })
    }

    /// The layout.
    pub fn layout(&self) -> &PageLayout {
        &self.group.layout
    }

    /// Corrects pages that lie back to back, and writes the outcome of each word.
    ///
    /// # Errors
    ///
    /// The pages must be whole, with an outcome for each word. After a symbol outside the alphabet, the words
    /// before it are decoded and have their outcomes, and the rest are left alone.
    pub fn decode(
        &mut self,
        pages: &mut [u8],
        outcomes: &mut [Outcome],
    ) -> Result<Tally, FrameError> {
        self.run(pages, &[], outcomes, None)
    }

    /// Does the same with a list of erased positions for each word, or for none, and calls `corrected` with the
    /// index and the report of each word whose outcome is [`Outcome::Corrected`]. That takes twice as long.
    ///
    /// # Errors
    ///
    /// As for [`decode`](Self::decode). A bad erasure stops it as a bad symbol does.
    pub fn decode_reporting(
        &mut self,
        pages: &mut [u8],
        erasures: &[&[usize]],
        outcomes: &mut [Outcome],
        mut corrected: impl FnMut(usize, FrameReport<'_>),
    ) -> Result<Tally, FrameError> {
        self.run(pages, erasures, outcomes, Some(&mut corrected))
    }

    fn run(
        &mut self,
        pages: &mut [u8],
        erasures: &[&[usize]],
        outcomes: &mut [Outcome],
        mut observer: Option<Observer<'_>>,
    ) -> Result<Tally, FrameError> {
        let layout = &self.group.layout;
        check_length("outcomes", outcomes, layout.count(pages)? * layout.words())?;
        if !erasures.is_empty() {
            check_length("erasures", erasures, outcomes.len())?;
        }
        self.group.each(pages, |layout, words, [pages, messages, parity]| {
            let erasures = erasures.get(words.clone()).unwrap_or_default();
            let outcomes = &mut outcomes[words.clone()];
            let received = &mut self.received[..pages.len()];
            if observer.is_some() {
                received.copy_from_slice(pages);
            }
            let result = self.decoder.decode(
                Received::new(messages).with_parity(parity).with_erasures(erasures),
                outcomes,
            );
            let outcomes = &mut outcomes[..decoded_words(&result, words.len())];
            layout.join(pages, messages, parity, outcomes)?;
            // A report does not outlast its word, and only now is it known which corrections stand.
            if let Some(observe) = &mut observer {
                layout.split(received, messages, parity)?;
                let again = Received::new(messages).with_parity(parity).with_erasures(erasures);
                self.decoder.decode_reporting(
                    again,
                    &mut self.outcomes[..words.len()],
                    |word, report| {
                        if matches!(outcomes[word], Outcome::Corrected { .. }) {
                            observe(words.start + word, report);
                        }
                    },
                )?;
            }
            result.map(drop)
        })?;
        Ok(Tally::of(outcomes))
    }
}

/// Makes pages. If the layout has `erased`, a word that is all ones stays so.
#[derive(Clone, Debug)]
pub struct PageEncoder<C: Code> {
    encoder: FrameEncoder<C>,
    group: Group,
}

impl<C: Code> PageEncoder<C> {
    /// An encoder for pages in this layout.
    ///
    /// # Errors
    ///
    /// The layout must have been made for the encoder's code.
    pub fn new(encoder: Encoder<C>, layout: PageLayout) -> Result<Self, FrameError> {
        Ok(Self {
            encoder: FrameEncoder::new(encoder, layout.word_layout())?,
            group: Group::new(layout),
        })
    }

    /// The layout.
    pub fn layout(&self) -> &PageLayout {
        &self.group.layout
    }

    /// Makes pages of messages, in the form that [`PageLayout::extract_messages`] gives. Where no word lies they
    /// are all ones, or zero if that is no symbol.
    ///
    /// # Errors
    ///
    /// Nothing is written unless the two slices are those of the same number of pages. After a symbol outside the
    /// alphabet, only the words before it have their parity.
    pub fn encode(&mut self, messages: &[u8], pages: &mut [u8]) -> Result<(), FrameError> {
        self.group.layout.insert_messages(messages, pages)?;
        self.run(pages, true)
    }

    /// Computes the parity of pages anew, and changes nothing else.
    ///
    /// # Errors
    ///
    /// As for [`encode`](Self::encode).
    pub fn encode_in_place(&mut self, pages: &mut [u8]) -> Result<(), FrameError> {
        self.group.layout.count(pages)?;
        self.run(pages, false)
    }

    fn run(&mut self, pages: &mut [u8], with_slack: bool) -> Result<(), FrameError> {
        self.group.each(pages, |layout, words, [pages, messages, parity]| {
            let result = self.encoder.encode_parity(messages, parity);
            let done = decoded_words(&result, words.len()) * layout.sizes.parity_bytes;
            layout.insert_parity(&mut parity[..done], pages, with_slack);
            result
        })
    }
}
