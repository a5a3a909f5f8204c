//! Decoding beyond the radius: layer by layer, or with reliabilities.

use ringfec::soft::{Reliabilities, SoftDecoder, SoftError};
use ringfec::{DecodeError, Decoder, Outcome, RuntimeCode};

use super::job::{Corrector, Job};
use super::plain::Unframing;
use crate::frames::{Stop, SymbolAccess};

/// Decoding each layer of the ring up to the radius.
pub struct EachLayer(pub Decoder<RuntimeCode>);

impl Corrector for EachLayer {
    fn correct(
        &mut self,
        Job { framing, mut received, outcomes, mut reporter, .. }: Job<'_>,
    ) -> Result<(), Stop> {
        let shape = Unframing::of(framing, &mut received);
        let mut words = shape.read(&mut received);
        outcomes.fill(Outcome::Failed);
        let result =
            words.chunks_mut(shape.word_bytes).enumerate().try_for_each(|(index, word)| {
                let erasures = Vec::from_iter(
                    shape.erased(index).iter().copied().chain(shape.punctured.clone()),
                );
                match self.0.decode_each_layer(word, &erasures, |report| {
                    shape.settle(index, report, reporter.as_deref_mut())
                }) {
                    Ok(outcome) => outcomes[index] = outcome,
                    Err(DecodeError::Input(error)) => return Err(shape.stop(index, error)),
                    Err(_) => {}
                }
                Ok(())
            });
        shape.write(&words, outcomes, &mut received);
        result
    }
}

/// Decoding with reliabilities. An erased or a punctured symbol is a guess, and a shortened one is certain.
pub struct Soft(pub SoftDecoder<RuntimeCode>);

impl Corrector for Soft {
    fn correct(&mut self, mut job: Job<'_>) -> Result<(), Stop> {
        let framing = job.framing;
        let length = framing.code.length();
        let shape = Unframing::of(framing, &mut job.received);
        let mut words = shape.read(&mut job.received);
        let alternatives = job.alternatives.as_mut().map(|parts| shape.read(parts));
        let symbols = shape.sent.len() * framing.depth;
        let mut values = vec![f32::INFINITY; shape.words * length];
        for (index, (own, word)) in
            values.chunks_mut(length).zip(words.chunks_mut(shape.word_bytes)).enumerate()
        {
            let given = &job.reliabilities[index / framing.depth * symbols..];
            shape
                .places(0, index, symbols)
                .for_each(|(position, symbol)| own[position] = given[symbol]);
            own[shape.punctured.clone()].fill(0.0);
            for &position in shape.erased(index) {
                own[position] = 0.0;
                SymbolAccess::plain(&framing.alphabet).clear_marker(
                    &framing.alphabet,
                    word,
                    position,
                );
            }
        }

        // A call corrects all of its words or none, so after a fault the next has those before it.
        let mut count = shape.words;
        let mut result = Ok(());
        let mut settled = Vec::new();
        loop {
            let bytes = count * shape.word_bytes;
            let mut reliabilities = Reliabilities::new(&values[..count * length]);
            if let Some(alternatives) = &alternatives {
                reliabilities = reliabilities.with_alternatives(&alternatives[..bytes]);
            }
            let outcomes = &mut job.outcomes[..count];
            let Err(error) = self.0.decode_batch_reporting(
                &mut words[..bytes],
                reliabilities,
                outcomes,
                |word, report| {
                    settled.push((word, shape.settle(word, report, job.reporter.as_deref_mut())));
                },
            ) else {
                break;
            };
            count = error.word().ok_or_else(|| Stop { word: None, error: error.into() })?;
            result = Err(match error {
                SoftError::Input(error) => shape.stop(count, error),
                _ => Stop { word: Some(count), error: error.into() },
            });
        }
        settled.into_iter().for_each(|(word, outcome)| job.outcomes[word] = outcome);
        shape.write(&words[..count * shape.word_bytes], job.outcomes, &mut job.received);
        result
    }
}
