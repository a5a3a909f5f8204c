//! Copying and inspecting runs of bits that start anywhere in a byte.

use core::ops::Range;

use crate::engine::bits::Ones;

/// `count` pieces of so many `bits`. They lie `step` apart in a page, and back to back in a word.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub page: usize,
    pub word: usize,
    pub bits: usize,
    pub count: usize,
    pub step: usize,
}

/// Whether the first bit of a byte is its most significant.
#[derive(Clone, Copy, Debug)]
pub struct Order {
    pub is_high_first: bool,
}

impl Run {
    /// The bits of each piece in the page, and its first bit in the word.
    pub fn pieces(self) -> impl Iterator<Item = (Range<usize>, usize)> {
        (0..self.count).map(move |index| {
            let start = self.page + index * self.step;
            (start..start + self.bits, self.word + index * self.bits)
        })
    }

    /// Whether the pieces are single bytes, as those of interleaved words are.
    fn is_bytewise(self) -> bool {
        self.bits == 8 && (self.page | self.word | self.step).is_multiple_of(8)
    }

    /// Whether it is one piece that starts at a byte, in the page and in the word, as those of flash do.
    #[inline(always)]
    fn is_aligned(self) -> bool {
        self.count == 1 && (self.page | self.word).is_multiple_of(8)
    }

    #[inline(always)]
    pub fn gather(self, order: Order, page: &[u8], word: &mut [u8]) {
        if self.is_aligned() {
            order.copy_aligned(&page[self.page / 8..], self.bits, &mut word[self.word / 8..]);
        } else {
            self.gather_pieces(order, page, word);
        }
    }

    fn gather_pieces(self, order: Order, page: &[u8], word: &mut [u8]) {
        if self.is_bytewise() {
            let word = &mut word[self.word / 8..][..self.count];
            let step = self.step / 8;
            let (groups, rest) = word.as_chunks_mut::<8>();
            let mut start = self.page / 8;
            // One test of the bounds serves a group.
            for group in groups {
                let from = &page[start..=start + 7 * step];
                *group = core::array::from_fn(|index| from[(index * step).min(from.len() - 1)]);
                start += 8 * step;
            }
            rest.iter_mut().enumerate().for_each(|(index, own)| *own = page[start + index * step]);
        } else {
            self.pieces().for_each(|(bits, to)| order.copy(page, bits, word, to));
        }
    }

    #[inline]
    pub fn scatter(self, order: Order, word: &[u8], page: &mut [u8]) {
        if self.is_aligned() {
            order.copy_aligned(&word[self.word / 8..], self.bits, &mut page[self.page / 8..]);
        } else if self.is_bytewise() {
            let word = word[self.word / 8..][..self.count].iter();
            word.zip(page[self.page / 8..].chunks_mut(self.step / 8))
                .for_each(|(&own, to)| to[0] = own);
        } else {
            self.pieces().for_each(|(bits, from)| {
                order.copy(word, from..from + self.bits, page, bits.start)
            });
        }
    }
}

impl Order {
    /// Copies some bits, and keeps the others of the bytes that it writes.
    #[inline]
    pub fn copy(self, source: &[u8], bits: Range<usize>, target: &mut [u8], to: usize) {
        let head = bits.len().min(to.wrapping_neg() % 8);
        let bytes = (bits.len() - head) / 8;
        let from = bits.start + head;
        let tail = from + 8 * bytes;
        self.copy_within_byte(source, bits.start..from, target, to);
        self.copy_within_byte(source, tail..bits.end, target, to + head + 8 * bytes);
        let target = &mut target[(to + head) / 8..][..bytes];
        let source = &source[from / 8..];
        if from.is_multiple_of(8) {
            return target.copy_from_slice(&source[..bytes]);
        }
        for ((own, &first), &second) in target.iter_mut().zip(source).zip(&source[1..]) {
            *own = self.straddling([first, second], from % 8);
        }
    }

    /// The same from the start of one slice to the start of the other.
    #[inline(always)]
    fn copy_aligned(self, source: &[u8], bits: usize, target: &mut [u8]) {
        let bytes = bits / 8;
        target[..bytes].copy_from_slice(&source[..bytes]);
        if !bits.is_multiple_of(8) {
            target[bytes] ^= (target[bytes] ^ source[bytes]) & self.mask(0..bits % 8);
        }
    }

    #[inline]
    fn copy_within_byte(self, source: &[u8], bits: Range<usize>, target: &mut [u8], to: usize) {
        if !bits.is_empty() {
            let value = self
                .straddling([source[bits.start / 8], source[(bits.end - 1) / 8]], bits.start % 8);
            let mask = self.mask(to % 8..to % 8 + bits.len());
            target[to / 8] =
                target[to / 8] & !mask | self.straddling([0, value], 8 - to % 8) & mask;
        }
    }

    /// The byte that starts so many bits into a pair.
    #[inline]
    fn straddling(self, pair: [u8; 2], skipped: usize) -> u8 {
        if self.is_high_first {
            (u16::from_be_bytes(pair) >> (8 - skipped)) as u8
        } else {
            (u16::from_le_bytes(pair) >> skipped) as u8
        }
    }

    /// Some of the 8 bits of a byte.
    #[inline]
    fn mask(self, bits: Range<usize>) -> u8 {
        self.straddling([0, 0xFF], 8 - bits.start) & !self.straddling([0, 0xFF], 8 - bits.end)
    }

    /// Sets some bits to 1.
    pub fn set(self, bytes: &mut [u8], bits: Range<usize>) {
        for (at, byte) in bytes[..bits.end.div_ceil(8)].iter_mut().enumerate().skip(bits.start / 8)
        {
            *byte |= self.mask(bits.start.saturating_sub(8 * at)..(bits.end - 8 * at).min(8));
        }
    }

    /// Those of some bits that differ from the ones of `usual`, which is 0 or 0xFF. It is quick where few do.
    #[inline]
    pub fn unusual(
        self,
        bytes: &[u8],
        bits: Range<usize>,
        usual: u8,
    ) -> impl Iterator<Item = usize> {
        const BLOCK: usize = 32;
        let first = bits.start / 8;
        let blocks = (first..).step_by(BLOCK).zip(bytes[first..bits.end.div_ceil(8)].chunks(BLOCK));
        blocks
            .filter(move |(_, block)| block.iter().fold(0, |any, byte| any | byte ^ usual) != 0)
            .flat_map(|(start, block)| (start..).zip(block))
            .flat_map(move |(at, byte)| {
                let own =
                    if self.is_high_first { (byte ^ usual).reverse_bits() } else { byte ^ usual };
                Ones(own.into()).map(move |bit| 8 * at + bit)
            })
            .filter(move |bit| bits.contains(bit))
    }
}
