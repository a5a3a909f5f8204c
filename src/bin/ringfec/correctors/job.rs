//! What a corrector is given.

use ringfec::Outcome;

use crate::frames::{Batch, Framing, Stop};
use crate::report::Reporter;

/// Whole frames, or their messages and their parity.
pub struct Parts<'a> {
    pub first: &'a mut Batch,
    pub parity: Option<&'a mut Batch>,
}

/// Frames to correct in place, what else is known of them, and where to say what became of their words.
pub struct Job<'a> {
    pub framing: &'a Framing,
    pub received: Parts<'a>,
    /// One for each symbol of each whole frame, or none.
    pub reliabilities: &'a [f32],
    pub alternatives: Option<Parts<'a>>,
    pub outcomes: &'a mut [Outcome],
    pub reporter: Option<&'a mut Reporter>,
}

pub trait Corrector {
    /// After a fault, the frames before it are corrected.
    fn correct(&mut self, job: Job<'_>) -> Result<(), Stop>;
}

impl Parts<'_> {
    /// Each batch, with where it starts among the symbols of a word that are sent.
    pub fn each(&mut self, framing: &Framing) -> impl Iterator<Item = (usize, &mut Batch)> {
        let shortened = self.first.extent.shortened;
        let batches = [&mut *self.first].into_iter().chain(self.parity.as_deref_mut());
        batches.map(move |batch| (framing.offset(batch.extent.part, shortened), batch))
    }

    /// The erased positions of each word, or no lists at all if there are none.
    pub fn erasures(&mut self, framing: &Framing) -> Vec<Vec<usize>> {
        let depth = framing.depth;
        let words = self.first.frames * depth;
        let mut lists = Vec::new();
        for (offset, batch) in self.each(framing) {
            for &(frame, symbol) in batch.erased.iter().filter(|(frame, _)| frame * depth < words) {
                lists.resize(words, Vec::new());
                lists[frame * depth + symbol % depth].push(offset + symbol / depth);
            }
        }
        lists
    }
}
