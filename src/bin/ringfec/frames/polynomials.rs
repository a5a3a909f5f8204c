//! Between frames and the polynomials, secrets or messages of their words, by a wide code.

use anyhow::{Result, ensure};
use ringfec::InputError;
use ringfec::wide::WideCode;

use super::batch::Batch;
use super::framing::{Framing, Part};
use super::symbols::SymbolAccess;

/// A call of a wide code, from some symbols of each word to others.
pub type Call = fn(&WideCode, &[u8], &mut [u8]) -> Result<(), InputError>;

/// Makes such a call on the words of frames.
pub struct Conversion {
    code: WideCode,
    call: Call,
    result: Part,
    framing: Framing,
}

impl Conversion {
    pub fn new(framing: &Framing, code: WideCode, call: Call, result: Part) -> Result<Self> {
        let whole = framing.full_extent(Part::Whole).symbols == framing.depth * code.length();
        ensure!(
            whole && !framing.is_shortened() && framing.pages.is_none(),
            "polynomials and secrets need whole words, without --shorten, --puncture or --layout"
        );
        Ok(Self { code, call, result, framing: framing.clone() })
    }

    /// After a fault, the frames before it are converted.
    pub fn run(&self, given: &Batch, result: &mut Batch) -> Result<(), InputError> {
        let framing = &self.framing;
        result.reset(framing.full_extent(self.result), given.frames);
        if framing.depth == 1 && !framing.is_packed() {
            return (self.call)(&self.code, given.bytes(), result.bytes_mut());
        }
        let sent = framing.symbol_access();
        let plain = SymbolAccess::plain(&framing.alphabet);
        let size = framing.alphabet.symbol_bytes();
        // Each symbol of a frame, and its index among all symbols when the words lie back to back.
        let places = |symbols: usize| {
            let place = move |frame, at: usize| {
                (
                    frame,
                    at,
                    frame * symbols
                        + at % framing.depth * (symbols / framing.depth)
                        + at / framing.depth,
                )
            };
            (0..given.frames).flat_map(move |frame| (0..symbols).map(move |at| place(frame, at)))
        };
        let mut input = vec![0; given.frames * given.extent.symbols * size];
        let mut output = vec![0; given.frames * result.extent.symbols * size];
        places(given.extent.symbols).for_each(|(frame, at, index)| {
            sent.copy_symbol(given.frame(frame), at, plain, &mut input, index)
        });
        let fault = (self.call)(&self.code, &input, &mut output);
        result.bytes_mut().fill(0);
        places(result.extent.symbols).for_each(|(frame, at, index)| {
            plain.copy_symbol(&output, index, sent, result.frame_mut(frame), at)
        });
        fault
    }
}
