//! Between frames of messages and frames of their plain bits.

use anyhow::{Result, ensure};
use ringfec::{Code, InputError, RuntimeCode};

use super::batch::Batch;
use super::framing::{Framing, Part};
use super::symbols::SymbolAccess;

/// Converts one message at a time. As with symbols, bit j of a frame belongs to word j mod depth.
pub struct BitMessages {
    framing: Framing,
    code: RuntimeCode,
    /// One message and its bits, as the library takes them.
    message: Vec<u8>,
    bits: Vec<u8>,
    bit_count: usize,
    result: Batch,
}

impl BitMessages {
    pub fn new(framing: &Framing) -> Result<Self> {
        let code = framing.code.tabled()?.clone();
        let bit_count = code.message_bits().ok_or(InputError::NotBits)?;
        ensure!(framing.pages.is_none(), "the messages of a layout are written as they are stored");
        ensure!(!framing.is_shortened(), "a message of bits cannot be shortened");
        Ok(Self {
            message: vec![0; framing.code.dimension() * framing.alphabet.symbol_bytes()],
            bits: vec![0; bit_count.div_ceil(8)],
            bit_count,
            code,
            framing: framing.clone(),
            result: Batch::default(),
        })
    }

    /// Turns a batch of bits into one of messages, up to the first frame that has another byte than 0 or 1.
    pub fn unpack(&mut self, bits: &Batch) -> (&Batch, Result<(), InputError>) {
        let [of_bits, of_symbols] = self.strands();
        let depth = self.framing.depth;
        self.result.reset(self.framing.full_extent(Part::Message), bits.frames);
        self.result.bytes_mut().fill(0);
        let fault = (0..bits.frames * depth).try_for_each(|word| {
            let frame = bits.frame(word / depth);
            let value = |position| of_bits.sent.get(frame, position * depth + word % depth, 0);
            if !self.framing.is_packed()
                && let Some(position) = (0..self.bit_count).find(|&at| value(at) > 1)
            {
                return Err(InputError::SymbolOutOfRange {
                    word,
                    position,
                    value: value(position),
                    max: 1,
                });
            }
            of_bits.read(frame, word % depth, &mut self.bits);
            self.code.message_from_bits(&self.bits, &mut self.message)?;
            of_symbols.write(&self.message, word % depth, self.result.frame_mut(word / depth));
            Ok(())
        });
        self.result
            .resize(fault.err().and_then(|it| it.word()).map_or(bits.frames, |word| word / depth));
        (&self.result, fault)
    }

    /// The reverse. A word that failed may hold symbols outside the alphabet, which count as 0.
    pub fn pack(&mut self, messages: &Batch) -> Result<&mut Batch> {
        let [of_bits, of_symbols] = self.strands();
        let depth = self.framing.depth;
        self.result.reset(self.framing.full_extent(Part::Bits), messages.frames);
        self.result.bytes_mut().fill(0);
        for word in 0..messages.frames * depth {
            of_symbols.read(messages.frame(word / depth), word % depth, &mut self.message);
            if self.code.message_to_bits(&self.message, &mut self.bits).is_err() {
                self.clear_markers();
                self.code.message_to_bits(&self.message, &mut self.bits)?;
            }
            of_bits.write(&self.bits, word % depth, self.result.frame_mut(word / depth));
        }
        Ok(&mut self.result)
    }

    fn clear_markers(&mut self) {
        let limbs = self.message.chunks_mut(self.code.symbol_width());
        for (limb, max) in limbs.zip(self.code.message_maxima()) {
            if limb.iter().rfold(0, |high, &byte| high << 8 | u64::from(byte)) > max {
                limb.fill(0);
            }
        }
    }

    fn strands(&self) -> [Strand; 2] {
        let Framing { code, alphabet, depth, .. } = &self.framing;
        let strand = |part, own, symbols| {
            let limbs = self.framing.alphabet_of(part).limb_radices().len();
            Strand { sent: self.framing.access_of(part), own, symbols, limbs, depth: *depth }
        };
        let packed = SymbolAccess::packed(self.framing.alphabet_of(Part::Bits), true);
        [
            strand(Part::Bits, packed, self.bit_count),
            strand(Part::Message, SymbolAccess::plain(alphabet), code.dimension()),
        ]
    }
}

/// The symbols of one word: as they are `sent` in a frame, and on their `own`.
struct Strand {
    sent: SymbolAccess,
    own: SymbolAccess,
    symbols: usize,
    limbs: usize,
    depth: usize,
}

impl Strand {
    fn read(&self, frame: &[u8], word: usize, own: &mut [u8]) {
        if self.depth == 1 {
            return self.sent.copy(frame, self.symbols, self.own, own);
        }
        for (symbol, limb) in self.places() {
            self.own.set(own, symbol, limb, self.sent.get(frame, symbol * self.depth + word, limb));
        }
    }

    fn write(&self, own: &[u8], word: usize, frame: &mut [u8]) {
        if self.depth == 1 {
            return self.own.copy(own, self.symbols, self.sent, frame);
        }
        for (symbol, limb) in self.places() {
            self.sent.set(frame, symbol * self.depth + word, limb, self.own.get(own, symbol, limb));
        }
    }

    fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.symbols).flat_map(|symbol| (0..self.limbs).map(move |limb| (symbol, limb)))
    }
}
