//! What a frame decoder is given, and what it says of each word that it changes.

use core::ops::Range;

use crate::api::{Correction, Report};
use crate::engine::word::outcome::Outcome;

/// Frames that lie back to back, and what else is known about them.
///
/// A plain `&mut [u8]` converts into this.
///
/// ```
/// use ringfec::frames::{FrameDecoder, Layout, Received};
/// use ringfec::{Code, Outcome, catalogue::Rs255_223};
///
/// // Two frames with 10 and 20 bytes of data, and an erasure in the second.
/// let mut data = [0; 10 + 20];
/// let mut parity = [0; 2 * 32];
/// data[3] = 0xAA;
/// data[10 + 7] = 0xBB;
/// let received = Received::new(&mut data)
///     .with_parity(&mut parity)
///     .with_shortening(&[213, 203])
///     .with_erasures(&[&[], &[7]]);
///
/// let mut outcomes = [Outcome::Clean; 2];
/// FrameDecoder::new(Rs255_223::new().decoder(), Layout::new())?.decode(received, &mut outcomes)?;
/// assert_eq!(outcomes[1], Outcome::Corrected { errors: 0, erasures: 1 });
/// assert_eq!(data, [0; 30]);
/// # Ok::<(), ringfec::frames::FrameError>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Received<'a> {
    pub(super) bytes: &'a mut [u8],
    pub(super) parity: Option<&'a mut [u8]>,
    pub(super) shortening: Option<&'a [usize]>,
    pub(super) erasures: &'a [&'a [usize]],
}

impl<'a> Received<'a> {
    /// Whether the frames lie in one buffer, just as the layout says, and have no erasures.
    #[inline(always)]
    pub(super) fn is_whole(&self) -> bool {
        self.parity.is_none() && self.shortening.is_none() && self.erasures.is_empty()
    }

    /// Whole frames, with no erasures.
    pub fn new(frames: &'a mut [u8]) -> Self {
        Self { bytes: frames, parity: None, shortening: None, erasures: &[] }
    }

    /// Says that the first buffer holds only the messages of the frames, and this one their parity.
    pub fn with_parity(self, parity: &'a mut [u8]) -> Self {
        Self { parity: Some(parity), ..self }
    }

    /// Gives each frame its own [shortening](super::Layout::shortened), and so its own size, in
    /// place of the layout's.
    pub fn with_shortening(self, symbols: &'a [usize]) -> Self {
        Self { shortening: Some(symbols), ..self }
    }

    /// Gives a list of erased positions for each word, or for none if it is empty. Positions count
    /// the symbols of a word that are sent.
    pub fn with_erasures(self, erasures: &'a [&'a [usize]]) -> Self {
        Self { erasures, ..self }
    }
}

impl<'a, Bytes: AsMut<[u8]> + ?Sized> From<&'a mut Bytes> for Received<'a> {
    fn from(frames: &'a mut Bytes) -> Self {
        Self::new(frames.as_mut())
    }
}

/// The [`Report`] on one word of a frame, without the symbols that were not sent.
///
/// Positions count from the first symbol of the word that is sent. Position p of word w is symbol
/// `p * depth + w % depth` of its frame.
#[derive(Clone, Debug)]
pub struct FrameReport<'a> {
    pub(super) report: Report<'a>,
    pub(super) sent: Range<usize>,
}

impl<'a> FrameReport<'a> {
    /// The numbers of errors and of erased symbols that changed.
    pub fn outcome(&self) -> Outcome {
        let mut errors = 0;
        let mut erasures = 0;
        for (change, erased) in self.report.changes() {
            if self.sent.contains(&change.position()) {
                *(if erased { &mut erasures } else { &mut errors }) += 1;
            }
        }
        if errors + erasures == 0 {
            Outcome::Clean
        } else {
            Outcome::Corrected { errors, erasures }
        }
    }

    /// The symbols that changed and were not erased, by increasing position.
    pub fn errors(&self) -> impl Iterator<Item = Correction<'a>> + use<'a> {
        Self::within(self.sent.clone(), self.report.errors())
    }

    /// The erased symbols that changed, by increasing position.
    pub fn erasures(&self) -> impl Iterator<Item = Correction<'a>> + use<'a> {
        Self::within(self.sent.clone(), self.report.erasures())
    }

    fn within(
        sent: Range<usize>,
        corrections: impl Iterator<Item = Correction<'a>>,
    ) -> impl Iterator<Item = Correction<'a>> {
        let first = sent.start;
        corrections
            .filter(move |it| sent.contains(&it.position()))
            .map(move |it| it.counted_from(first))
    }
}
