//! Making and repairing shards.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::columns::{gather, scatter};
use super::predictor::{BLOCK, Predictor, STEP};
use super::repair::{Repair, settle};
use crate::api::symbol::check_length;
use crate::api::{Code, Decoder, SetupError};
use crate::engine::settings::Method;
use crate::engine::word::error::InputError;
use crate::engine::word::outcome::{Outcome, Tally};
use crate::joint::{TabledWords, WordSizes, Words, together};
use crate::simd::Cpu;
#[cfg(feature = "wide")]
use crate::wide::WideDecoder;

/// About so many bytes of words are decoded at a time, and jointly if need be.
const GROUP_BYTES: usize = 256 << 10;

/// Turns messages into words.
type Encode = Box<dyn FnMut(&[u8], &mut [u8]) -> Result<(), InputError> + Send>;

/// Makes and repairs the shards of a code. It keeps the settings of its decoder, whose contract holds for each word.
pub struct Shards {
    decoder: Box<dyn Words + Send>,
    sizes: WordSizes,
    encode: Encode,
    message_positions: Vec<usize>,
    /// The vectors to predict on, if the code allows that.
    cpu: Option<Cpu>,
    predictor: Predictor,
    joint: Result<bool, SetupError>,
}

impl Shards {
    /// The coder of a decoder's code.
    pub fn new<C: Code>(decoder: Decoder<C>) -> Self {
        let code = decoder.code();
        let is_bytes = code.radices().eq([2; 8])
            && code.is_free()
            && code.dimension() + code.checks() == code.length();
        let mut encoder =
            code.encoder().with_backend(decoder.backend()).unwrap_or_else(|_| code.encoder());
        Self {
            cpu: decoder.setup.cpu().filter(|_| {
                is_bytes
                    && code.dimension() != 0
                    && decoder.setup.settings.method == Method::Fastest
            }),
            message_positions: code.message_positions().collect(),
            joint: TabledWords::check(code).map(|()| false),
            encode: Box::new(move |messages, words| encoder.encode_batch(messages, words)),
            predictor: Predictor::default(),
            sizes: TabledWords::new(decoder.clone()).sizes(),
            decoder: Box::new(TabledWords::new(decoder)),
        }
    }

    /// The same for a wide code.
    #[cfg(feature = "wide")]
    pub fn wide(decoder: WideDecoder) -> Self {
        let code = decoder.code().clone();
        Self {
            cpu: None,
            message_positions: code.message_positions().collect(),
            joint: Ok(false),
            encode: Box::new(move |messages, words| code.encode(messages, words)),
            predictor: Predictor::default(),
            sizes: decoder.sizes(),
            decoder: Box::new(decoder),
        }
    }

    /// Decodes nearby words [together](crate::frames::FrameDecoder::decode_jointly) where one fails alone. That repairs up to
    /// r - 1 corrupt shards, but is no defence against an adversary.
    ///
    /// # Errors
    ///
    /// The code must have locators.
    pub fn jointly(self) -> Result<Self, SetupError> {
        Ok(Self { joint: Ok(self.joint.map(|_| true)?), ..self })
    }

    /// Computes the other shards from those at the [message positions](Code::message_positions).
    ///
    /// # Errors
    ///
    /// There must be n shards of one length, in whole symbols, and those of the message must be in range.
    pub fn encode(&mut self, shards: &mut [impl AsMut<[u8]>]) -> Result<(), InputError> {
        let shards = &mut Vec::from_iter(shards.iter_mut().map(AsMut::as_mut))[..];
        let count = self.check(shards)?;
        let sizes @ WordSizes { length, symbol_bytes, .. } = self.sizes;
        let parity =
            Vec::from_iter((0..length).filter(|own| !self.message_positions.contains(own)));
        let mut repair = Repair { tally: Tally::default(), errors: vec![0; length] };
        for group in self.groups(count) {
            let columns = self.predict(shards, &parity, &[], group, &mut repair);
            let mut messages = vec![0; columns.len() * self.message_positions.len() * symbol_bytes];
            let mut words = vec![0; columns.len() * sizes.word_bytes()];
            gather(
                self.message_positions.iter().map(|&own| &*shards[own]),
                &columns,
                symbol_bytes,
                &mut messages,
            );
            (self.encode)(&messages, &mut words).map_err(|error| at_column(error, &columns))?;
            // In a code that is not free, parity takes up some of the room of the message too.
            for (position, shard) in shards.iter_mut().enumerate() {
                scatter(&words, sizes.word_bytes(), position, &columns, symbol_bytes, shard);
            }
        }
        Ok(())
    }

    /// Corrects shards in place. Those that are `missing` may hold anything. A word that fails stays as it was.
    ///
    /// # Errors
    ///
    /// There must be n shards of one length, in whole symbols of the alphabet, and no position may be missing twice.
    pub fn repair(
        &mut self,
        shards: &mut [impl AsMut<[u8]>],
        missing: &[usize],
    ) -> Result<Repair, InputError> {
        let shards = &mut Vec::from_iter(shards.iter_mut().map(AsMut::as_mut))[..];
        let count = self.check(shards)?;
        let sizes @ WordSizes { length, symbol_bytes, .. } = self.sizes;
        self.decoder.decode(
            &mut vec![0; sizes.word_bytes()],
            missing,
            &mut [Outcome::Clean],
            None,
        )?;
        let mut repair = Repair { tally: Tally::default(), errors: vec![0; length] };
        let mut errors = vec![0; length];
        for group in self.groups(count) {
            let columns = self.predict(shards, missing, &errors, group, &mut repair);
            let mut words = vec![0; columns.len() * sizes.word_bytes()];
            gather(shards.iter().map(|own| &**own), &columns, symbol_bytes, &mut words);
            let received = if self.joint == Ok(true) { words.clone() } else { Vec::new() };
            let outcomes = &mut vec![Outcome::Clean; columns.len()];
            self.decoder
                .decode(&mut words, missing, outcomes, None)
                .map_err(|error| at_column(error, &columns))?;
            if self.joint == Ok(true) {
                self.rescue(&received, missing, &mut words, outcomes);
            }
            for &outcome in &*outcomes {
                repair.tally += if matches!(outcome, Outcome::Corrected { errors: 0, .. }) {
                    Outcome::Clean
                } else {
                    outcome
                };
            }
            for (position, shard) in shards.iter_mut().enumerate().filter(|_| !columns.is_empty()) {
                let changed =
                    scatter(&words, sizes.word_bytes(), position, &columns, symbol_bytes, shard);
                repair.errors[position] += if missing.contains(&position) { 0 } else { changed };
            }
            errors.clone_from(&repair.errors);
        }
        Ok(repair)
    }

    /// The number of words.
    fn check(&self, shards: &[&mut [u8]]) -> Result<usize, InputError> {
        check_length("shards", shards, self.sizes.length)?;
        let count = shards[0].len() / self.sizes.symbol_bytes;
        shards
            .iter()
            .try_for_each(|own| check_length("a shard", own, count * self.sizes.symbol_bytes))?;
        Ok(count)
    }

    /// The last takes what is left over, since a few words cannot be decoded jointly.
    fn groups(&self, count: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let size = (GROUP_BYTES / self.sizes.word_bytes())
            .max(2 * self.sizes.checks)
            .next_multiple_of(STEP);
        let groups = (count / size).max(1);
        (0..groups).map(move |index| {
            index * size..if index + 1 == groups { count } else { (index + 1) * size }
        })
    }

    /// Settles the words that agree closely enough with a prediction, and returns the columns of the others. The shards
    /// with the most `errors` so far are not trusted.
    fn predict(
        &mut self,
        shards: &mut [&mut [u8]],
        missing: &[usize],
        errors: &[u64],
        group: Range<usize>,
        repair: &mut Repair,
    ) -> Vec<usize> {
        let WordSizes { length, checks, max_errors, .. } = self.sizes;
        let Some(cpu) = self.cpu.filter(|_| missing.len() <= checks && group.len() >= STEP) else {
            return group.collect();
        };
        let mut predicted = Vec::from_iter((0..length).rev());
        predicted.sort_by_key(|own| (!missing.contains(own), errors.get(*own).map(|count| !count)));
        predicted.truncate(checks);
        predicted.sort_unstable();
        if predicted != self.predictor.predicted {
            let Some(predictor) = Predictor::new(&mut *self.decoder, predicted) else {
                return group.collect();
            };
            self.predictor = predictor;
        }
        // A word that is decoded jointly must still be as it was received.
        let radius =
            if self.joint == Ok(true) { 0 } else { max_errors.min((checks - missing.len()) / 2) };
        let end = group.end - group.len() % STEP;
        let mut open = Vec::new();
        for columns in (group.start..end).step_by(BLOCK).map(|start| start..end.min(start + BLOCK))
        {
            self.predictor.predict(cpu, shards, columns.clone());
            let predictions = self.predictor.predictions(columns.len());
            settle(predictions, shards, missing, columns, radius as u8, repair, &mut open);
        }
        open.extend(end..group.end);
        open
    }

    /// Decodes words together if one has failed. Other shards may be corrupt elsewhere, so then each half is tried.
    fn rescue(
        &mut self,
        received: &[u8],
        missing: &[usize],
        words: &mut [u8],
        outcomes: &mut [Outcome],
    ) {
        if !outcomes.contains(&Outcome::Failed) {
            return;
        }
        let sizes = self.sizes;
        if let Some(corrected) = together(&mut *self.decoder, received, missing, outcomes, None) {
            words.copy_from_slice(&corrected);
            let is_dirty = |own: &&mut Outcome| {
                !matches!(own, Outcome::Clean | Outcome::Corrected { errors: 0, .. })
            };
            outcomes
                .iter_mut()
                .filter(is_dirty)
                .for_each(|own| *own = Outcome::Corrected { errors: 1, erasures: 0 });
        } else if outcomes.len() >= 2 * sizes.checks.max(4) {
            let half = outcomes.len().div_ceil(2);
            let bytes = half * sizes.word_bytes();
            for ((received, words), outcomes) in
                received.chunks(bytes).zip(words.chunks_mut(bytes)).zip(outcomes.chunks_mut(half))
            {
                self.rescue(received, missing, words, outcomes);
            }
        }
    }
}

/// Restates a fault in one of the words of some columns.
fn at_column(error: InputError, columns: &[usize]) -> InputError {
    error.word().map_or(error, |word| error.after(columns[word] - word))
}

impl fmt::Debug for Shards {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Shards").field("sizes", &self.sizes).finish_non_exhaustive()
    }
}
