//! From decoded frames to their messages, in the form that is asked for.

use anyhow::Result;
use clap::ValueEnum;
use ringfec::frames::FrameDecoder;
use ringfec::wide::WideCode;
use ringfec::{Code, RuntimeCode};

use super::batch::Batch;
use super::bits::BitMessages;
use super::framing::{Framing, Part};
use super::polynomials::Conversion;
use super::quotients::Quotients;
use crate::any_code::AnyCode;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Wanted {
    #[default]
    Codeword,
    Message,
    /// The message as plain bits
    Bits,
    /// The codeword divided by the generator, for senders that multiply by it
    Quotient,
    /// For the family grs: the k coefficients of f, constant first
    Polynomial,
    /// For the family grs: f(0)
    Secret,
}

enum Source {
    Frames(Box<FrameDecoder<RuntimeCode>>),
    Wide(Box<Conversion>),
}

pub struct Extractor {
    framing: Framing,
    source: Source,
    bits: Option<BitMessages>,
    quotients: Option<Quotients>,
    messages: Batch,
}

impl Extractor {
    /// `None` if the codewords themselves are wanted.
    pub fn new(framing: &Framing, wanted: Wanted) -> Result<Option<Self>> {
        if wanted == Wanted::Codeword {
            return Ok(None);
        }
        let wide = |code, call, part| {
            Conversion::new(framing, code, call, part).map(|own| Source::Wide(own.into()))
        };
        let source = match (wanted, &framing.code) {
            (Wanted::Polynomial, code) => {
                wide(code.evaluation()?, WideCode::interpolate, Part::Message)?
            }
            (Wanted::Secret, code) => wide(code.evaluation()?, WideCode::secrets, Part::Secret)?,
            (_, AnyCode::Wide(code)) => {
                wide(code.clone(), WideCode::extract_messages, Part::Message)?
            }
            (_, AnyCode::Tabled(code)) => {
                Source::Frames(FrameDecoder::new(code.decoder(), framing.layout(0))?.into())
            }
        };
        Ok(Some(Self {
            source,
            bits: (wanted == Wanted::Bits).then(|| BitMessages::new(framing)).transpose()?,
            quotients: (wanted == Wanted::Quotient).then(|| Quotients::new(framing)).transpose()?,
            framing: framing.clone(),
            messages: Batch::default(),
        }))
    }

    pub fn extract(&mut self, batch: &mut Batch) -> Result<&mut Batch> {
        let Self { framing, source, messages, .. } = self;
        let decoder = match source {
            Source::Frames(decoder) => decoder,
            Source::Wide(conversion) => {
                if conversion.run(batch, messages).is_err() {
                    batch.clear_markers(framing);
                    conversion.run(batch, messages)?;
                }
                return Ok(messages);
            }
        };
        let shortened = batch.extent.shortened;
        messages.reset(framing.extent(Part::Message, shortened), batch.frames);
        if let Some(pages) = &framing.pages {
            pages.layout.extract_messages(batch.bytes(), messages.bytes_mut())?;
            return Ok(messages);
        }
        decoder.set_layout(framing.layout(shortened))?;
        // A message that is not copied as it lies needs symbols, and a word that failed may lack some.
        if decoder.extract_messages(batch.bytes(), messages.bytes_mut()).is_err() {
            batch.clear_markers(framing);
            decoder.extract_messages(batch.bytes(), messages.bytes_mut())?;
        }
        self.quotients.iter().try_for_each(|quotients| quotients.divide(messages))?;
        match &mut self.bits {
            Some(bits) => bits.pack(messages),
            None => Ok(messages),
        }
    }
}
