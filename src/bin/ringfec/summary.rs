//! What `decode` says on standard error when it is done.

use std::fmt::Write;

use ringfec::{Outcome, Tally};

use crate::frames::{Batch, Framing};
use crate::status::Status;
use crate::terminal::{counted, note};

/// Fewer failures than this say nothing about the code.
const TELLING_FAILURES: u64 = 3;

/// The most failures that are named.
const NAMED_FAILURES: usize = 8;

const WRONG_CODE: &str = "note: most words failed; unless they are that noisy, check the symbol order \
    (`order`, --format), the first root (`first_root`), `alpha` and the basis (`dual_basis`) against \
    the sender's, or let `ringfec identify` find them";

#[derive(Default)]
pub struct Summary {
    tally: Tally,
    /// The first pages and words that failed, if the frames are pages.
    failures: Vec<String>,
}

impl Summary {
    pub fn add(&mut self, framing: &Framing, batch: &Batch, outcomes: &[Outcome]) {
        let before = self.tally.failed;
        outcomes.iter().for_each(|&outcome| self.tally += outcome);
        if framing.pages.is_some() && self.tally.failed != before {
            let depth = framing.depth;
            let failed = (0..outcomes.len()).filter(|&index| outcomes[index] == Outcome::Failed);
            let name = |index: usize| {
                format!("page {} word {}", batch.first + (index / depth) as u64, index % depth)
            };
            self.failures.extend(failed.take(NAMED_FAILURES - self.failures.len()).map(name));
        }
    }

    pub fn print(self) -> Status {
        let Tally { clean, corrected, failed, erased, .. } = self.tally;
        let mut line = format!(
            "{}: {clean} clean, {corrected} corrected, ",
            counted(self.tally.words(), "word")
        );
        if erased != 0 {
            _ = write!(line, "{erased} erased, ");
        }
        note(format_args!("{line}{failed} failed"));
        match (self.failures.join(", "), failed - self.failures.len() as u64) {
            (named, _) if named.is_empty() => {}
            (named, 0) => note(format_args!("failed: {named}")),
            (named, more) => {
                note(format_args!("failed: {named} and {more} more, which --report lists"))
            }
        }
        if failed >= TELLING_FAILURES && failed > clean + corrected {
            note(WRONG_CODE);
        }
        if failed == 0 { Status::Success } else { Status::Uncorrectable }
    }
}
