//! What a decoder changed.

use core::fmt;

use crate::engine::word::errata::SlotErrata;
use crate::engine::word::outcome::Outcome;
use crate::ring::table::read_packed;

/// The symbols that a successful decode changed, and by how much.
///
/// A position is listed if and only if its symbol changed. So an erased symbol that held the right
/// value is not listed, and a clean word lists nothing.
#[derive(Clone, Copy)]
pub struct Report<'a>(pub(crate) SlotErrata<'a>);

impl<'a> Report<'a> {
    /// Whether the word was a codeword already.
    #[inline]
    pub fn is_clean(&self) -> bool {
        self.outcome() == Outcome::Clean
    }

    /// The numbers of errors and of erased symbols that changed.
    #[inline]
    pub fn outcome(&self) -> Outcome {
        self.0.outcome()
    }

    /// The symbols that changed and were not erased, by increasing position.
    pub fn errors(&self) -> impl Iterator<Item = Correction<'a>> + use<'a> {
        self.sorted(self.0.erased..self.0.count)
    }

    /// The erased symbols that changed, by increasing position.
    pub fn erasures(&self) -> impl Iterator<Item = Correction<'a>> + use<'a> {
        self.sorted(0..self.0.erased)
    }

    /// Every symbol that changed and whether it was erased, in no order.
    #[inline(always)]
    pub(crate) fn changes(&self) -> impl Iterator<Item = (Correction<'a>, bool)> + use<'a> {
        let errata = self.0;
        let width = self.0.width;
        let changed =
            (0..errata.count).filter(move |&index| index >= errata.erased || errata.changes(index));
        changed.map(move |index| {
            let position = errata.position(index);
            let value = errata.value(index);
            (Correction { position, value, width }, index < errata.erased)
        })
    }

    /// The decoders leave their lists unsorted, so that only a caller who reads them pays.
    fn sorted(
        &self,
        entries: core::ops::Range<usize>,
    ) -> impl Iterator<Item = Correction<'a>> + use<'a> {
        let errata = self.0;
        let mut least = 0;
        core::iter::from_fn(move || {
            let left = entries
                .clone()
                .filter(|&index| errata.position(index) >= least && errata.changes(index));
            let index = left.min_by_key(|&index| errata.position(index))?;
            let position = errata.position(index);
            least = position + 1;
            Some(Correction { position, value: errata.value(index), width: errata.width })
        })
    }
}

impl fmt::Debug for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Report { errors: ")?;
        f.debug_list().entries(self.errors()).finish()?;
        f.write_str(", erasures: ")?;
        f.debug_list().entries(self.erasures()).finish()?;
        f.write_str(" }")
    }
}

/// One symbol that changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Correction<'a> {
    position: usize,
    value: &'a [u8],
    width: usize,
}

impl<'a> Correction<'a> {
    /// The value is integers of `width` bytes.
    #[cfg(feature = "alloc")]
    pub(crate) fn new(position: usize, value: &'a [u8], width: usize) -> Self {
        Self { position, value, width }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn bytes(&self) -> (&'a [u8], usize) {
        (self.value, self.width)
    }

    /// Its index in the word.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The error value: the received symbol minus the right one, in the alphabet's ring. In an
    /// alphabet of more than 2^64 elements this is only the first of its [`limbs`](Self::limbs).
    ///
    /// Where an erased position held an integer outside the alphabet, this is that integer minus the
    /// right symbol's.
    pub fn value(&self) -> u64 {
        read_packed(self.value, self.width, 0)
    }

    /// The whole error value, as the integers that a word would hold.
    pub fn limbs(&self) -> impl ExactSizeIterator<Item = u64> + use<'a> {
        let Self { value, width, .. } = *self;
        (0..value.len() / width).map(move |limb| read_packed(value, width, limb))
    }

    /// The same correction in a word that starts at position `first` of this one.
    pub(crate) fn counted_from(self, first: usize) -> Self {
        Self { position: self.position - first, ..self }
    }
}

impl fmt::Debug for Correction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}", self.value(), self.position)
    }
}
