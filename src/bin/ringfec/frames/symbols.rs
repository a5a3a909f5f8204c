//! One symbol at a time, for the work that the library's frame calls do not do.

use crate::text::Alphabet;

/// Reads and writes the limbs of the symbols of a frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SymbolAccess {
    limbs: usize,
    limb_bits: usize,
    most_significant_first: bool,
    /// The bits before symbol 0.
    skipped: usize,
}

impl SymbolAccess {
    /// For symbols as the library's decoders take them.
    pub fn plain(alphabet: &Alphabet) -> Self {
        let limbs = alphabet.limb_radices().len();
        let limb_bits = 8 * alphabet.limb_bytes();
        Self { limbs, limb_bits, most_significant_first: false, skipped: 0 }
    }

    /// For an alphabet of 2^b symbols, in b bits each.
    pub fn packed(alphabet: &Alphabet, most_significant_first: bool) -> Self {
        let limb_bits = alphabet.limb_radices()[0].ilog2() as usize;
        Self { limb_bits, most_significant_first, ..Self::plain(alphabet) }
    }

    /// For symbols that start so many bits into a frame.
    pub fn skipping(self, bits: usize) -> Self {
        Self { skipped: bits, ..self }
    }

    pub fn symbol_bits(self) -> usize {
        self.limbs * self.limb_bits
    }

    #[inline]
    pub fn get(self, frame: &[u8], symbol: usize, limb: usize) -> u64 {
        match self.whole_bytes(symbol, limb) {
            Some(bytes) => {
                frame[bytes].iter().rfold(0, |value, &byte| value << 8 | u64::from(byte))
            }
            None => (self.bits(symbol, limb))
                .rfold(0, |value, (byte, shift)| value << 1 | u64::from(frame[byte] >> shift & 1)),
        }
    }

    #[inline]
    pub fn set(self, frame: &mut [u8], symbol: usize, limb: usize, mut value: u64) {
        if let Some(bytes) = self.whole_bytes(symbol, limb) {
            return frame[bytes].copy_from_slice(&value.to_le_bytes()[..self.limb_bits / 8]);
        }
        for (byte, shift) in self.bits(symbol, limb) {
            frame[byte] = frame[byte] & !(1 << shift) | (value as u8 & 1) << shift;
            value >>= 1;
        }
    }

    /// Copies a frame of this many symbols into one of another form.
    pub fn copy(self, frame: &[u8], symbols: usize, form: Self, copy: &mut [u8]) {
        if self == form {
            return copy.copy_from_slice(frame);
        }
        (0..symbols).for_each(|symbol| self.copy_symbol(frame, symbol, form, copy, symbol));
    }

    #[inline]
    pub fn copy_symbol(self, frame: &[u8], from: usize, form: Self, copy: &mut [u8], to: usize) {
        (0..self.limbs).for_each(|limb| form.set(copy, to, limb, self.get(frame, from, limb)));
    }

    /// Puts 0 for a symbol that is outside the alphabet.
    pub fn clear_marker(self, alphabet: &Alphabet, frame: &mut [u8], symbol: usize) {
        if !alphabet
            .holds(&Vec::from_iter((0..self.limbs).map(|limb| self.get(frame, symbol, limb))))
        {
            (0..self.limbs).for_each(|limb| self.set(frame, symbol, limb, 0));
        }
    }

    /// The bytes of a limb, if it is a little-endian integer.
    #[inline]
    fn whole_bytes(self, symbol: usize, limb: usize) -> Option<std::ops::Range<usize>> {
        let index = symbol * self.limbs + limb;
        let bytes = self.limb_bits / 8;
        (self.limb_bits.is_multiple_of(8) && !self.most_significant_first && self.skipped == 0)
            .then(|| index * bytes..(index + 1) * bytes)
    }

    /// The byte and the shift of each bit of a limb, least significant first.
    fn bits(self, symbol: usize, limb: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let start = self.skipped + symbol * self.symbol_bits();
        let length = self.symbol_bits();
        (limb * self.limb_bits..(limb + 1) * self.limb_bits).map(move |bit| {
            if self.most_significant_first {
                let index = start + length - 1 - bit;
                (index / 8, 7 - index % 8)
            } else {
                ((start + bit) / 8, (start + bit) % 8)
            }
        })
    }
}
