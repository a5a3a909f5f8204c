//! One symbol at a time, for the work that the library's frame calls do not do.

use crate::text::Alphabet;

/// Reads and writes the limbs of the symbols of a frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SymbolAccess {
    limbs: usize,
    limb_bits: usize,
    most_significant_first: bool,
}

impl SymbolAccess {
    /// For symbols as the library's decoders take them.
    pub fn plain(alphabet: &Alphabet) -> Self {
        let limbs = alphabet.limb_radices().len();
        let limb_bits = 8 * alphabet.limb_bytes();
        Self { limbs, limb_bits, most_significant_first: false }
    }

    /// For an alphabet of 2^b symbols, in b bits each.
    pub fn packed(alphabet: &Alphabet, most_significant_first: bool) -> Self {
        let limb_bits = alphabet.limb_radices()[0].ilog2() as usize;
        Self { limb_bits, most_significant_first, ..Self::plain(alphabet) }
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
        for symbol in 0..symbols {
            for limb in 0..self.limbs {
                form.set(copy, symbol, limb, self.get(frame, symbol, limb));
            }
        }
    }

    /// The bytes of a limb, if it is a little-endian integer.
    #[inline]
    fn whole_bytes(self, symbol: usize, limb: usize) -> Option<std::ops::Range<usize>> {
        let index = symbol * self.limbs + limb;
        let bytes = self.limb_bits / 8;
        (self.limb_bits.is_multiple_of(8) && !self.most_significant_first)
            .then(|| index * bytes..(index + 1) * bytes)
    }

    /// The byte and the shift of each bit of a limb, least significant first.
    fn bits(self, symbol: usize, limb: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let start = symbol * self.symbol_bits();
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
