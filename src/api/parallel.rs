//! Decoding one batch on several threads.

use rayon::prelude::*;

use super::code::{Code, Decoder};
use super::symbol::Symbol;
use crate::engine::word::error::InputError;
use crate::engine::word::outcome::{Outcome, Tally};
use crate::engine::word::validate;

/// The bytes of words in one task: enough to hide the cost of scheduling it.
const TASK_BYTES: usize = 64 << 10;

impl<C: Code> Decoder<C> {
    /// Does what [`decode_batch_with_erasures`](Self::decode_batch_with_erasures) does, on the threads
    /// of the current rayon pool. Each thread works on a clone of the decoder, which for a run-time
    /// code allocates.
    ///
    /// ```
    /// use ringfec::{Bch, Code, Outcome, rings::Gr4_4};
    ///
    /// let mut words = vec![0u8; 15_000];
    /// let mut outcomes = vec![Outcome::Clean; 1000];
    /// words[7] = 2;
    /// let decoder = Bch::<Gr4_4, 15, 4>::new().decoder();
    /// let tally = decoder.par_decode_batch(&mut words, &[[]; 0], &mut outcomes)?;
    /// assert_eq!((tally.clean, tally.corrected), (999, 1));
    /// # Ok::<(), ringfec::InputError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As on one thread: the words before the first bad one are decoded, and the rest are left alone.
    pub fn par_decode_batch<S: Symbol>(
        &self,
        words: &mut [S],
        erasures: &[impl AsRef<[usize]> + Sync],
        outcomes: &mut [Outcome],
    ) -> Result<Tally, InputError> {
        self.check_batch(words, erasures, outcomes)?;
        let code = self.code.tables();
        let words = bytemuck::cast_slice_mut::<S, u8>(words);
        let size = code.plan.word_bytes();
        let per_task = (TASK_BYTES / size).max(64);
        let erasures_of = |task: usize, count| {
            erasures.get(task * per_task..).map_or(&[][..], |rest| &rest[..rest.len().min(count)])
        };

        // No task may touch a word before it is known that no earlier one is bad.
        let fault =
            words.par_chunks(per_task * size).enumerate().find_map_first(|(task, words)| {
                let erasures = erasures_of(task, words.len() / size);
                validate::words(
                    &self.code,
                    self.setup.cpu(),
                    words,
                    erasures.iter().map(AsRef::as_ref),
                )
                .1
                .err()
                .map(|error| error.after(task * per_task))
            });
        let good = fault.and_then(|fault| fault.word()).unwrap_or(outcomes.len());
        let tallies = words[..good * size]
            .par_chunks_mut(per_task * size)
            .zip(outcomes[..good].par_chunks_mut(per_task))
            .enumerate()
            .map_init(
                || self.clone(),
                |decoder, (task, (words, outcomes))| {
                    decoder.decode_batch_with_erasures(
                        words,
                        erasures_of(task, outcomes.len()),
                        outcomes,
                    )
                },
            );
        let tally = tallies.try_reduce(Tally::default, |mut sum, tally| {
            sum += tally;
            Ok(sum)
        })?;
        fault.map_or(Ok(tally), Err)
    }
}
