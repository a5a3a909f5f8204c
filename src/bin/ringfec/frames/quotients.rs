//! Between frames of messages and frames of the quotients of their codewords by the generator.

use anyhow::{Context, Result, ensure};
use ringfec::InputError;
use ringfec::structure::{Multiples, Structure};

use super::batch::Batch;
use super::framing::Framing;

pub struct Quotients {
    multiples: Multiples,
    framing: Framing,
}

impl Quotients {
    pub fn new(framing: &Framing) -> Result<Self> {
        ensure!(
            framing.pages.is_none(),
            "the words of a layout are no quotients; they hold their messages"
        );
        let multiples = Structure::of(framing.code.tabled()?).multiples();
        let multiples = multiples
            .context("this code has no monic generator polynomial over symbols of up to 64 bits")?;
        Ok(Self { multiples, framing: framing.clone() })
    }

    /// Turns quotients into messages, up to the first word that has a symbol outside the alphabet.
    pub fn multiply(&self, batch: &mut Batch) -> Result<(), InputError> {
        self.each(batch, |symbols| self.multiples.quotient_to_message(symbols))
    }

    /// The reverse. A word that failed may hold symbols outside the alphabet, which count as 0.
    pub fn divide(&self, batch: &mut Batch) -> Result<(), InputError> {
        let size = self.framing.alphabet.limb_radices()[0];
        self.each(batch, |symbols| {
            symbols
                .iter_mut()
                .filter(|symbol| u128::from(**symbol) >= size)
                .for_each(|symbol| *symbol = 0);
            self.multiples.message_to_quotient(symbols)
        })
    }

    fn each(
        &self,
        batch: &mut Batch,
        convert: impl Fn(&mut [u64]) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        let depth = self.framing.depth;
        let access = self.framing.symbol_access();
        let mut symbols = Vec::new();
        for index in 0..batch.frames * depth {
            let places = (index % depth..batch.extent.symbols).step_by(depth);
            let frame = batch.frame_mut(index / depth);
            symbols.clear();
            symbols.extend(places.clone().map(|place| access.get(frame, place, 0)));
            convert(&mut symbols).map_err(|mut error| {
                if let InputError::SymbolOutOfRange { word, .. } = &mut error {
                    *word = index;
                }
                error
            })?;
            places.zip(&symbols).for_each(|(place, &symbol)| access.set(frame, place, 0, symbol));
        }
        Ok(())
    }
}
