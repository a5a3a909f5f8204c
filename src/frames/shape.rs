//! A layout applied to a code: which symbols are sent, and how many bytes they take.

use core::ops::Range;

use super::error::FrameError;
use super::layout::{Layout, Sizes};
use super::packing::{Packing, SLACK};
use crate::api::Code;
use crate::api::memory::Memory;
use crate::engine::memory::room;
use crate::engine::scalar::span::{Spacing, Span};
use crate::engine::word::error::InputError;

/// The most words that are in plain form at once: enough for the few dirty ones to fill vectors.
pub(super) const GROUP_WORDS: usize = Layout::MAX_DEPTH;

/// A layout that is known to fit a code.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub layout: Layout,
    pub length: usize,
    pub dimension: usize,
    pub checks: usize,
    /// The bytes of a symbol in plain form.
    pub symbol_bytes: usize,
    /// `None` where the symbols are sent in plain form.
    pub(super) packing: Option<Packing>,
    /// `None` where the message is scattered.
    message_end: Option<End>,
    /// The most frames that are in plain form at once.
    pub group_frames: usize,
    /// The symbols of a word that are sent, under the layout's own shortening.
    pub sent: Strip,
}

/// An end of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum End {
    Front,
    Back,
}

/// The same run of symbols from each word, or each message, of a frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strip {
    pub start: usize,
    pub symbols: usize,
    /// What they take in one frame.
    pub bytes: usize,
}

impl Strip {
    pub fn positions(&self) -> Range<usize> {
        self.start..self.start + self.symbols
    }

    /// The strip of a frame that is one word, given bytes that start with it.
    #[inline(always)]
    pub fn span<'a>(&self, bytes: &'a [u8], spacing: Spacing) -> Span<'a> {
        Span { bytes, first: self.start, count: self.symbols, spacing }
    }

    /// The bytes of some frames, out of those of many.
    pub fn of_frames(&self, frames: &Range<usize>) -> Range<usize> {
        frames.start * self.bytes..frames.end * self.bytes
    }
}

impl Layout {
    /// The sizes of a frame of this code.
    ///
    /// # Errors
    ///
    /// The layout must fit the code.
    pub fn sizes(self, code: &impl Code) -> Result<Sizes, FrameError> {
        Ok(Shape::new(code, self)?.sizes())
    }
}

impl Shape {
    pub fn new<C: Code>(code: &C, layout: Layout) -> Result<Self, FrameError> {
        let length = code.length();
        let dimension = code.dimension();
        let checks = code.checks();
        let depth = layout.depth;
        let symbol_bytes = code.symbol_width() * code.symbol_limbs();
        if !(1..=Layout::MAX_DEPTH).contains(&depth) {
            return Err(FrameError::Depth { depth });
        }
        let plain_frame = (length * symbol_bytes).saturating_mul(depth);
        if plain_frame > C::Memory::LIMIT {
            return Err(FrameError::FrameTooLarge { needed: plain_frame, limit: C::Memory::LIMIT });
        }
        let group_bytes = (C::Memory::LIMIT / 8).min(512 << 10);
        let mut shape = Self {
            sent: Strip { start: 0, symbols: 0, bytes: 0 },
            layout,
            length,
            dimension,
            checks,
            symbol_bytes,
            packing: layout.bit_order.map_or(Ok(None), |order| Packing::new(code, order))?,
            message_end: message_end(code),
            group_frames: (group_bytes / plain_frame).clamp(1, GROUP_WORDS / depth),
        };
        if layout.punctured != 0 {
            shape.check_separable()?;
            let checks = checks.min(length - dimension);
            if layout.punctured > checks {
                return Err(FrameError::Puncturing { symbols: layout.punctured, checks });
            }
        }
        shape.check_shortening(layout.shortened)?;
        shape.sent = shape.sent(layout.shortened);
        Ok(shape)
    }

    /// Checks that a word is a message and parity, side by side.
    pub fn check_separable(&self) -> Result<(), FrameError> {
        self.message_end.map(drop).ok_or(FrameError::ScatteredMessage)
    }

    pub fn check_shortening(&self, symbols: usize) -> Result<(), FrameError> {
        match symbols {
            0 => Ok(()),
            _ if symbols < self.dimension => self.check_separable(),
            _ => Err(FrameError::Shortening { symbols, dimension: self.dimension }),
        }
    }

    /// Whether frames are just what a [`Decoder`](crate::Decoder) takes.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.packing.is_none() && Layout { bit_order: None, ..self.layout } == Layout::new()
    }

    /// The bits of a symbol and how they lie, if a frame is one word that the engine can read as it is.
    #[inline(always)]
    pub fn spacing(&self) -> Option<(usize, Spacing)> {
        self.packing?.spacing().filter(|_| self.layout.depth == 1 && self.layout.punctured == 0)
    }

    pub fn word_bytes(&self) -> usize {
        self.length * self.symbol_bytes
    }

    /// The symbols of a word that are sent.
    #[inline]
    pub fn sent(&self, shortened: usize) -> Strip {
        self.strip(self.length, shortened, self.layout.punctured)
    }

    /// The message symbols of a word that are sent.
    #[inline]
    pub fn data(&self, shortened: usize) -> Strip {
        self.strip(self.length, shortened, self.length - self.dimension)
    }

    /// The parity symbols of a word that are sent.
    #[inline]
    pub fn parity(&self) -> Strip {
        self.strip(self.length, self.dimension, self.layout.punctured)
    }

    /// The symbols of a message that are sent.
    pub fn message(&self) -> Strip {
        self.strip(self.dimension, self.layout.shortened, 0)
    }

    /// The parity symbols of a word that are not sent.
    pub fn punctured(&self) -> Range<usize> {
        self.strip(self.length, self.length - self.layout.punctured, 0).positions()
    }

    /// Where the bytes of a frame's messages lie in it, if they lie there just as they do apart.
    pub fn messages_in_frame(&self) -> Option<usize> {
        let whole_bytes = |strip: Strip| {
            self.packing.is_none_or(|it| it.fills_bytes(strip.symbols * self.layout.depth))
        };
        match self.message_end? {
            _ if !whole_bytes(self.message()) => None,
            End::Front => Some(0),
            End::Back => whole_bytes(self.parity()).then(|| self.parity().bytes),
        }
    }

    pub fn sizes(&self) -> Sizes {
        let sent = self.sent;
        Sizes {
            words: self.layout.depth,
            word_symbols: sent.symbols,
            frame_bytes: sent.bytes,
            message_bytes: self.message().bytes,
            parity_bytes: self.parity().bytes,
        }
    }

    /// The bytes that hold some frames as rows of this many plain symbols.
    pub fn plain_bytes(&self, frames: usize, symbols: usize) -> usize {
        frames * self.layout.depth * symbols * self.symbol_bytes + SLACK
    }

    /// The bytes that hold a frame that is unpacked, but still interleaved.
    pub fn line_bytes(&self) -> usize {
        let needed = self.packing.is_some() && self.layout.depth > 1;
        if needed { self.plain_bytes(1, self.length) } else { 0 }
    }

    /// The scratch space for the words and the messages of some frames, and for a line.
    pub fn conversion_bytes(&self, frames: usize) -> usize {
        let rows = [self.length, self.dimension].map(|symbols| self.plain_bytes(frames, symbols));
        room(rows[0], 1) + room(rows[1], 1) + room(self.line_bytes(), 1)
    }

    /// Cuts a number of frames into groups.
    pub fn groups(&self, frames: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let step = self.group_frames;
        (0..frames).step_by(step).map(move |first| first..frames.min(first + step))
    }

    /// What is left of a row without some symbols at the message's end and some at the other.
    #[inline]
    fn strip(&self, length: usize, at_message: usize, at_parity: usize) -> Strip {
        let start = if self.message_end == Some(End::Back) { at_parity } else { at_message };
        let symbols = length - at_message - at_parity;
        let in_frame = symbols * self.layout.depth;
        let bytes = self.packing.map_or(in_frame * self.symbol_bytes, |it| it.bytes(in_frame));
        Strip { start, symbols, bytes }
    }
}

fn message_end(code: &impl Code) -> Option<End> {
    let positions = code.parity().message_positions();
    match (usize::from(*positions.first()?), usize::from(*positions.last()?)) {
        (first, last) if !code.is_free() || last - first + 1 != positions.len() => None,
        (0, _) => Some(End::Front),
        (_, last) => (last + 1 == code.length()).then_some(End::Back),
    }
}

/// Restates a fault in plain rows for the caller, who counts `words` more of them and does not
/// count the first `unsent` positions.
pub(crate) fn relocated(mut error: InputError, words: usize, unsent: usize) -> InputError {
    if let InputError::SymbolOutOfRange { position, .. }
    | InputError::ErasureOutOfRange { position, .. }
    | InputError::DuplicateErasure { position, .. } = &mut error
    {
        *position -= unsent;
    }
    error.after(words)
}
