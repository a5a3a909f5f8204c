//! Correcting the pages of a layout file, by splitting them into words for another corrector.

use std::sync::Arc;

use ringfec::frames::FrameError;

use super::job::{Corrector, Job, Parts};
use crate::frames::{Batch, Framing, Pages, Part, Stop};

/// The words of so many bytes of pages stay in the cache.
const GROUP_BYTES: usize = 64 << 10;

pub struct Paged {
    pages: Arc<Pages>,
    /// That of the words.
    framing: Framing,
    inner: Box<dyn Corrector>,
    /// The messages and the parity of the words, and of their second choices.
    received: [Batch; 2],
    alternatives: [Batch; 2],
}

impl Paged {
    pub fn new(pages: Arc<Pages>, framing: Framing, inner: Box<dyn Corrector>) -> Self {
        Self {
            pages,
            framing,
            inner,
            received: Default::default(),
            alternatives: Default::default(),
        }
    }

    /// Corrects `count` pages from the one with the index `first`.
    fn correct_group(&mut self, job: &mut Job<'_>, first: usize, count: usize) -> Result<(), Stop> {
        let layout = &self.pages.layout;
        let depth = layout.words();
        let batch = &mut *job.received.first;
        let bytes = first * batch.extent.bytes..(first + count) * batch.extent.bytes;
        let split = |pages: &Batch,
                     [messages, parity]: &mut [Batch; 2]|
         -> Result<(), FrameError> {
            messages.reset(self.framing.full_extent(Part::Message), count * depth);
            parity.reset(self.framing.full_extent(Part::Parity), count * depth);
            layout.split(&pages.bytes()[bytes.clone()], messages.bytes_mut(), parity.bytes_mut())
        };
        split(batch, &mut self.received)?;
        job.alternatives.iter().try_for_each(|parts| split(parts.first, &mut self.alternatives))?;

        let owners = (0..count).filter(|_| !batch.erased.is_empty()).flat_map(|page| {
            let owners = batch.erased_in(first + page).flat_map(|symbol| self.pages.owners(symbol));
            owners.map(move |(word, position)| (page * depth + word, position))
        });
        let mut erased = Vec::from_iter(owners);
        erased.sort_unstable();
        erased.dedup();
        let shortened = self.received[0].extent.shortened;
        for part in &mut self.received {
            let start = self.framing.offset(part.extent.part, shortened);
            let own = erased
                .iter()
                .filter_map(|&(word, position)| Some((word, position.checked_sub(start)?)));
            part.erased.extend(own.filter(|&(_, symbol)| symbol < part.extent.symbols));
        }

        let length = self.received.iter().map(|part| part.extent.symbols).sum();
        let mut reliabilities = Vec::new();
        for given in job.reliabilities.chunks(batch.extent.symbols).skip(first).take(count) {
            let symbols =
                (0..depth).flat_map(|word| (0..length).map(move |position| (word, position)));
            let symbols = symbols.map(|(word, position)| self.pages.symbol(word, position));
            reliabilities
                .extend(symbols.map(|symbol| symbol.map_or(f32::INFINITY, |symbol| given[symbol])));
        }

        fn parts([first, parity]: &mut [Batch; 2]) -> Parts<'_> {
            Parts { first, parity: Some(parity) }
        }
        let outcomes = &mut job.outcomes[first * depth..][..count * depth];
        job.reporter.iter_mut().for_each(|reporter| reporter.count_from(first * depth));
        let result = self.inner.correct(Job {
            framing: &self.framing,
            received: parts(&mut self.received),
            reliabilities: &reliabilities,
            alternatives: job.alternatives.is_some().then(|| parts(&mut self.alternatives)),
            outcomes,
            reporter: job.reporter.as_deref_mut(),
        });
        let done = result.as_ref().map_or_else(|stop| stop.word.unwrap_or(0), |()| outcomes.len());
        let [messages, parity] = self.received.each_mut().map(Batch::bytes_mut);
        layout.join(&mut batch.bytes_mut()[bytes], messages, parity, &mut outcomes[..done])?;
        result.map_err(|stop| Stop { word: Some(first * depth + done), ..stop })
    }
}

impl Corrector for Paged {
    fn correct(&mut self, mut job: Job<'_>) -> Result<(), Stop> {
        let frames = job.received.first.frames;
        let step = GROUP_BYTES
            .div_ceil(self.pages.layout.words() * self.framing.full_extent(Part::Whole).bytes);
        (0..frames)
            .step_by(step)
            .try_for_each(|first| self.correct_group(&mut job, first, step.min(frames - first)))
    }
}
