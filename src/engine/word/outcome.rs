//! What became of the words of a batch.

use core::ops::AddAssign;

/// What became of one word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// It was a codeword already.
    #[default]
    Clean,
    /// It was changed into a codeword.
    Corrected {
        /// The number of symbols that changed and were not erased.
        errors: u16,
        /// The number of erased symbols that changed.
        erasures: u16,
    },
    /// No codeword lies within the radius, and the word is as it was.
    Failed,
    /// It was within the radius of all ones, as a sector of erased flash is, and is now all ones. Only a page whose
    /// layout has `erased` gives this.
    Erased {
        /// The number of symbols that changed.
        flips: u16,
    },
}

/// The number of words with each [`Outcome`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// Words that were codewords already.
    pub clean: u64,
    /// Words that were changed into codewords.
    pub corrected: u64,
    /// Words that could not be corrected.
    pub failed: u64,
    /// Words of erased flash.
    pub erased: u64,
}

impl Tally {
    /// The counts of some outcomes.
    pub fn of(outcomes: &[Outcome]) -> Self {
        let mut tally = Self::default();
        outcomes.iter().for_each(|&outcome| tally += outcome);
        tally
    }

    /// The number of words in all.
    pub const fn words(&self) -> u64 {
        self.clean + self.corrected + self.failed + self.erased
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.clean += other.clean;
        self.corrected += other.corrected;
        self.failed += other.failed;
        self.erased += other.erased;
    }
}

impl AddAssign<Outcome> for Tally {
    fn add_assign(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Clean => self.clean += 1,
            Outcome::Corrected { .. } => self.corrected += 1,
            Outcome::Failed => self.failed += 1,
            Outcome::Erased { .. } => self.erased += 1,
        }
    }
}
