//! The three ways in which `decode` corrects a batch.

use anyhow::{Context, Result};
use ringfec::frames::{FrameDecoder, FrameError, Received};
use ringfec::soft::{Reliabilities, SoftDecoder, SoftError};
use ringfec::{Code, DecodeError, Decoder, InputError, Outcome, Report, RuntimeCode};

use crate::frames::{Batch, Framing, Part, ReliabilityFile, SideFile, SymbolAccess, SymbolFile};
use crate::report::Reporter;

/// A batch to correct in place, and where to say what became of its words.
pub struct Job<'a> {
    pub framing: &'a Framing,
    /// The name of the input.
    pub name: &'a str,
    pub batch: &'a mut Batch,
    pub outcomes: &'a mut [Outcome],
    pub reporter: Option<&'a mut Reporter>,
}

impl Job<'_> {
    fn stop_at(&mut self, error: impl Into<FrameError>) -> anyhow::Error {
        self.batch.stop_at(error.into(), self.framing.depth).context(self.name.to_owned())
    }
}

pub trait Corrector {
    /// The further files that it reads, which are brought in step with each batch first.
    fn side_files(&mut self) -> Vec<&mut dyn SideFile> {
        Vec::new()
    }

    /// After a fault, the batch holds the frames before it, and those are corrected.
    fn correct(&mut self, job: Job<'_>) -> Result<()>;
}

/// Decoding within the radius, in any layout.
pub struct Bounded {
    pub decoder: FrameDecoder<RuntimeCode>,
    pub parity: Option<SymbolFile>,
}

impl Bounded {
    /// The erased positions of each word, or no lists at all if there are none.
    fn erasures(&self, framing: &Framing, batch: &Batch) -> Vec<Vec<usize>> {
        let parts = match &self.parity {
            Some(parity) => vec![(Part::Message, batch), (Part::Parity, &parity.batch)],
            None => vec![(Part::Whole, batch)],
        };
        let depth = framing.depth;
        let mut lists = Vec::new();
        for (part, Batch { erased, .. }) in parts {
            let offset = framing.offset(part, batch.extent.shortened);
            for &(frame, symbol) in erased {
                lists.resize(batch.frames * depth, Vec::new());
                lists[frame * depth + symbol % depth].push(offset + symbol / depth);
            }
        }
        lists
    }
}

impl Corrector for Bounded {
    fn side_files(&mut self) -> Vec<&mut dyn SideFile> {
        self.parity.iter_mut().map(|file| file as _).collect()
    }

    fn correct(&mut self, mut job: Job<'_>) -> Result<()> {
        self.decoder.set_layout(job.framing.layout(job.batch.extent.shortened))?;
        let lists = self.erasures(job.framing, job.batch);
        let lists = Vec::from_iter(lists.iter().map(Vec::as_slice));
        let mut received = Received::new(job.batch.bytes_mut()).with_erasures(&lists);
        if let Some(parity) = &mut self.parity {
            received = received.with_parity(parity.batch.bytes_mut());
        }
        let result = match &mut job.reporter {
            None => self.decoder.decode(received, job.outcomes),
            Some(reporter) => {
                self.decoder.decode_reporting(received, job.outcomes, |word, report| {
                    reporter.record(word, report.errors(), report.erasures());
                })
            }
        };
        result.map(drop).map_err(|error| job.stop_at(error))
    }
}

/// Decoding each layer of the ring up to the radius. A frame is one whole word.
pub struct EachLayer(pub Decoder<RuntimeCode>);

impl Corrector for EachLayer {
    fn correct(&mut self, mut job: Job<'_>) -> Result<()> {
        let mut words = Plain::of(job.framing, job.batch);
        let result = words.each().enumerate().try_for_each(|(index, word)| {
            let erasures = Vec::from_iter(job.batch.erased_in(index));
            let read = |report: Report<'_>| {
                if let Some(reporter) = &mut job.reporter {
                    reporter.record(index, report.errors(), report.erasures());
                }
                report.outcome()
            };
            job.outcomes[index] = match self.0.decode_each_layer(word, &erasures, read) {
                Ok(outcome) => outcome,
                Err(DecodeError::Input(error)) => return Err((index, error)),
                Err(_) => Outcome::Failed,
            };
            Ok(())
        });
        words.write_back(job.batch, job.outcomes);
        result.map_err(|(index, mut error)| {
            if let InputError::SymbolOutOfRange { word, .. } = &mut error {
                *word = index;
            }
            job.stop_at(error)
        })
    }
}

/// Decoding with reliabilities. A frame is one whole word.
pub struct Soft {
    pub decoder: SoftDecoder<RuntimeCode>,
    pub reliabilities: ReliabilityFile,
    pub alternatives: Option<SymbolFile>,
}

impl Soft {
    /// Corrects all of a batch, or none of it.
    fn correct_all(&mut self, job: &mut Job<'_>) -> Result<(), SoftError> {
        let length = self.decoder.code().length();
        // As with `?`, an erased symbol outside the alphabet counts as a received 0.
        let mut cleared = job.batch.clone();
        cleared.clear_markers(job.framing);
        let batch = &cleared;
        let values = &mut self.reliabilities.values[..batch.frames * length];
        batch.erased.iter().for_each(|&(word, position)| values[word * length + position] = 0.0);
        let mut words = Plain::of(job.framing, batch);
        let alternatives = self.alternatives.as_ref().map(|it| Plain::of(job.framing, &it.batch));
        let mut reliabilities = Reliabilities::new(values);
        if let Some(alternatives) = &alternatives {
            reliabilities =
                reliabilities.with_alternatives(&alternatives.bytes[..words.bytes.len()]);
        }
        let outcomes = &mut job.outcomes[..batch.frames];
        self.decoder.decode_batch_reporting(
            &mut words.bytes,
            reliabilities,
            outcomes,
            |word, report| {
                if let Some(reporter) = &mut job.reporter {
                    let is_erased =
                        |position| batch.erased.binary_search(&(word, position)).is_ok();
                    let errors = report.errors().filter(|it| !is_erased(it.position()));
                    reporter.record(
                        word,
                        errors,
                        report.errors().filter(|it| is_erased(it.position())),
                    );
                }
            },
        )?;
        words.write_back(job.batch, job.outcomes);
        Ok(())
    }
}

impl Corrector for Soft {
    fn side_files(&mut self) -> Vec<&mut dyn SideFile> {
        let alternatives = self.alternatives.iter_mut().map(|file| file as &mut dyn SideFile);
        alternatives.chain([&mut self.reliabilities as _]).collect()
    }

    fn correct(&mut self, mut job: Job<'_>) -> Result<()> {
        let mut result = Ok(());
        while let Err(error) = self.correct_all(&mut job) {
            job.batch.resize(error.word().unwrap_or(0));
            let place = format!("{}: {}", job.name, job.batch.place(job.batch.frames));
            result = Err(error).context(place);
            if job.batch.frames == 0 {
                break;
            }
        }
        result
    }
}

/// A copy of whole words, unpacked if they were packed.
struct Plain {
    bytes: Vec<u8>,
    word_bytes: usize,
    sent: SymbolAccess,
    plain: SymbolAccess,
}

impl Plain {
    fn of(framing: &Framing, batch: &Batch) -> Self {
        let sent = framing.symbol_access();
        let plain = SymbolAccess::plain(&framing.alphabet);
        let word_bytes = batch.extent.symbols * framing.alphabet.symbol_bytes();
        let mut words = Self { bytes: vec![0; batch.frames * word_bytes], word_bytes, sent, plain };
        for (index, word) in words.each().enumerate() {
            sent.copy(batch.frame(index), batch.extent.symbols, plain, word);
        }
        words
    }

    fn each(&mut self) -> impl Iterator<Item = &mut [u8]> {
        self.bytes.chunks_mut(self.word_bytes)
    }

    /// Leaves the words that failed as they came.
    fn write_back(&self, batch: &mut Batch, outcomes: &[Outcome]) {
        let words = self.bytes.chunks(self.word_bytes).enumerate();
        for (index, word) in words.filter(|&(index, _)| outcomes[index] != Outcome::Failed) {
            self.plain.copy(word, batch.extent.symbols, self.sent, batch.frame_mut(index));
        }
    }
}
