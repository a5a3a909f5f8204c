//! From decoded frames to their messages, in the form that is asked for.

use anyhow::Result;
use clap::ValueEnum;
use ringfec::frames::FrameDecoder;
use ringfec::{Code, RuntimeCode};

use super::batch::Batch;
use super::bits::BitMessages;
use super::framing::{Framing, Part};
use super::quotients::Quotients;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Wanted {
    #[default]
    Codeword,
    Message,
    /// The message as plain bits
    Bits,
    /// The codeword divided by the generator, for senders that multiply by it
    Quotient,
}

pub struct Extractor {
    framing: Framing,
    decoder: FrameDecoder<RuntimeCode>,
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
        Ok(Some(Self {
            decoder: FrameDecoder::new(framing.code.decoder(), framing.layout(0))?,
            bits: (wanted == Wanted::Bits).then(|| BitMessages::new(framing)).transpose()?,
            quotients: (wanted == Wanted::Quotient).then(|| Quotients::new(framing)).transpose()?,
            framing: framing.clone(),
            messages: Batch::default(),
        }))
    }

    pub fn extract(&mut self, batch: &mut Batch) -> Result<&mut Batch> {
        let Self { framing, decoder, messages, .. } = self;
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
