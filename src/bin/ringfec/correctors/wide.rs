//! Decoding with a wide code's decoder.

use ringfec::wide::WideDecoder;
use ringfec::{Correction, InputError};

use super::job::{Corrector, Job};
use super::plain::Unframing;
use crate::frames::Stop;

pub struct Wide {
    pub decoder: WideDecoder,
    pub is_joint: bool,
}

impl Corrector for Wide {
    fn correct(
        &mut self,
        Job { framing, mut received, outcomes, mut reporter, .. }: Job<'_>,
    ) -> Result<(), Stop> {
        let shape = Unframing::of(framing, &mut received);
        let lists = Vec::from_iter((0..shape.words).map(|word| shape.erased(word)));
        let mut copy = (framing.depth > 1).then(|| shape.read(&mut received));
        let words = copy.as_deref_mut().unwrap_or(received.first.bytes_mut());
        let step = if self.is_joint { framing.depth } else { shape.words };
        let mut groups = words
            .chunks_mut(step * shape.word_bytes)
            .zip(outcomes.chunks_mut(step))
            .zip(lists.chunks(step));
        let mut first = 0;
        let result = groups.try_for_each(|((words, outcomes), lists)| -> Result<(), InputError> {
            let record = |word, change: Correction<'_>, is_erased| {
                reporter.iter_mut().for_each(|own| own.push(first + word, change, is_erased))
            };
            match self.is_joint {
                true => self.decoder.decode_jointly(words, lists, outcomes, record)?,
                false => self.decoder.decode_reporting(words, lists, outcomes, record)?,
            };
            first += step;
            Ok(())
        });
        copy.iter().for_each(|words| shape.write(words, outcomes, &mut received));
        result.map_err(|error| Stop {
            word: error.word().map(|word| first + word),
            error: error.into(),
        })
    }
}
