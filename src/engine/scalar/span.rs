//! A stretch of a word's symbols, as it lies in bytes, read and written in chunks.
//!
//! A *chunk* is a `u64` with a lane for each of some consecutive positions, the first in the highest
//! bits. That is how packed words lie already.

const EVEN_BYTES: u64 = 0x00FF_00FF_00FF_00FF;

/// How symbols lie in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spacing {
    /// Each in an integer of its own.
    Plain,
    /// Each in just the bits of a lane, most significant first.
    Packed,
    /// Eight bits to a byte, from its least significant on.
    LowBitFirst,
}

/// Some symbols of a word. Those before and after them read as zeros.
#[derive(Clone, Copy)]
pub(crate) struct Span<'a> {
    pub bytes: &'a [u8],
    /// The position of the first symbol, and their number.
    pub first: usize,
    pub count: usize,
    pub spacing: Spacing,
}

impl Spacing {
    /// Eight bytes as an integer whose highest bits come first.
    #[inline(always)]
    fn read(self, bytes: [u8; 8]) -> u64 {
        match self {
            Self::LowBitFirst => u64::from_le_bytes(bytes).reverse_bits(),
            _ => u64::from_be_bytes(bytes),
        }
    }

    /// Adds a chunk to packed bytes, from a bit on. What falls outside them is dropped.
    #[inline(always)]
    pub fn add_chunk(self, bytes: &mut [u8], bit: isize, chunk: u64) {
        // Sixteen bytes around the chunk are changed at once, or all if there are fewer.
        let first = (bit >> 3).min(bytes.len() as isize - 16).max(0);
        let bits = u128::from(chunk) << 64;
        let shift = bit - 8 * first;
        let bits = if shift < 0 {
            bits.unbounded_shl(-shift as u32)
        } else {
            bits.unbounded_shr(shift as u32)
        };
        let bits = if self == Self::LowBitFirst { bits.reverse_bits() } else { bits.swap_bytes() };
        match bytes[first as usize..].first_chunk_mut() {
            Some(own) => *own = (u128::from_le_bytes(*own) ^ bits).to_le_bytes(),
            None => bytes.iter_mut().zip(bits.to_le_bytes()).for_each(|(own, bits)| *own ^= bits),
        }
    }
}

impl Span<'_> {
    /// The chunk that starts at a position, which may lie outside the span.
    #[inline(always)]
    pub fn chunk(&self, position: isize, lane_bits: usize) -> u64 {
        let index = position - self.first as isize;
        let start = (index * lane_bits as isize) as usize;
        let is_inside = index >= 0 && start + 64 <= self.count * lane_bits;
        let is_packed = self.spacing == Spacing::Packed || lane_bits == 8;
        match self.bytes.get(start / 8..).and_then(<[u8]>::first_chunk::<9>) {
            Some(&[ref eight @ .., next]) if is_inside && is_packed => {
                u64::from_be_bytes(*eight) << (start % 8) | u64::from(next) << (start % 8) >> 8
            }
            _ if self.count == 0 => 0,
            _ if is_packed && index < 0 => {
                self.load(0).unbounded_shr(start.wrapping_neg() as u32)
                    & self.mask(start, lane_bits)
            }
            None if is_packed => {
                self.load((start / 8) as isize) << (start % 8) & self.mask(start, lane_bits)
            }
            _ => self.any_chunk(index, lane_bits as isize),
        }
    }

    /// The bits of the chunk from a bit on that come before the span's end.
    #[inline(always)]
    fn mask(&self, start: usize, lane_bits: usize) -> u64 {
        u64::MAX
            .unbounded_shl((start as isize + 64 - (self.count * lane_bits) as isize).max(0) as u32)
    }

    /// The chunks of packed bits from a position on, in a loop that can run on vectors.
    #[inline(always)]
    pub fn read_bits(&self, position: isize, chunks: &mut [u64]) {
        let index = position - self.first as isize;
        // A chunk within the span is read with the byte that follows it.
        let reach = self.count.min((8 * self.bytes.len()).saturating_sub(8)) as isize;
        let end = (((reach - index) >> 6).max(0) as usize).min(chunks.len());
        let start = (((63 - index) >> 6).max(0) as usize).min(end);
        for edge in (0..start).chain(end..chunks.len()) {
            chunks[edge] = self.any_chunk(index + 64 * edge as isize, 1);
        }
        if start == end {
            return;
        }
        let bytes = &self.bytes[(index + 64 * start as isize) as usize / 8..];
        let pairs = bytes.as_chunks().0.iter().zip(bytes[1..].as_chunks().0);
        let inner = chunks[start..end].iter_mut().zip(pairs);
        let shift = index & 7;
        let read = |spacing: Spacing, own, later| {
            spacing.read(own) << shift | spacing.read(later) >> (8 - shift)
        };
        if self.spacing == Spacing::Packed {
            for (chunk, (&own, &later)) in inner {
                *chunk = read(Spacing::Packed, own, later);
            }
        } else {
            for (chunk, (&own, &later)) in inner {
                *chunk = read(Spacing::LowBitFirst, own, later);
            }
        }
    }

    /// Writes a span of packed bits into a frame that starts at a position, and zeros around it.
    #[inline]
    pub fn write_bits(&self, frame: &mut [u8], origin: usize) {
        let offset = self.first - origin;
        let whole = if offset.is_multiple_of(8) { self.count / 8 } else { 0 };
        let (before, rest) = frame.split_at_mut(offset / 8);
        let (copy, after) = rest.split_at_mut(whole);
        copy.copy_from_slice(&self.bytes[..whole]);
        [before, after]
            .into_iter()
            .filter(|bytes| !bytes.is_empty())
            .for_each(|bytes| bytes.fill(0));
        for done in (8 * whole..self.count).step_by(64) {
            let chunk = self.chunk((self.first + done) as isize, 1);
            self.spacing.add_chunk(frame, (offset + done) as isize, chunk);
        }
    }

    /// The chunk from one of the span's own symbols on, wherever that is and however it lies.
    #[inline(never)]
    fn any_chunk(&self, index: isize, bits: isize) -> u64 {
        let swapped = |bytes: u64| (bytes & EVEN_BYTES) << 8 | bytes >> 8 & EVEN_BYTES;
        match bits {
            _ if self.spacing != Spacing::Plain || bits == 8 => {
                let start = index * bits;
                let next = self.bytes.get(((start >> 3) + 8) as usize).map_or(0, |&byte| byte);
                let mut bytes = [self.load(start >> 3), u64::from(next) << 56];
                if self.spacing == Spacing::LowBitFirst {
                    bytes = bytes.map(|bytes| self.spacing.read(bytes.to_be_bytes()));
                }
                (bytes[0] << (start & 7) | bytes[1] >> 56 << (start & 7) >> 8)
                    & self.mask(start as usize, bits as usize)
            }
            16 => swapped(self.load(2 * index)),
            4 => self.close_up::<4>(index),
            2 => self.close_up::<2>(index),
            _ => self.close_up::<1>(index),
        }
    }

    /// The chunk of the bytes from an index on, each of which is a symbol of so many bits.
    #[inline(always)]
    fn close_up<const BITS: isize>(&self, index: isize) -> u64 {
        (0..8 / BITS).fold(0, |chunk, eighth| {
            // Neighbours close up, in fields of 16, 32 and 64 bits.
            let bytes = self.load(index + 8 * eighth);
            let pairs = (bytes | bytes >> (8 - BITS)) & EVEN_BYTES;
            let fours = (pairs | pairs >> (16 - 2 * BITS)) & 0x0000_FFFF_0000_FFFF;
            chunk << (8 * BITS) | (fours | fours >> (32 - 4 * BITS)) & 0xFFFF_FFFF
        })
    }

    /// The eight bytes from an offset on, the first in the highest bits, with zeros outside the span.
    #[inline(always)]
    fn load(&self, at: isize) -> u64 {
        if let Some(&bytes) = self.bytes.get(at as usize..).and_then(<[u8]>::first_chunk) {
            return u64::from_be_bytes(bytes);
        }
        let spare = self.bytes.len() as isize - 8;
        match self.bytes.first_chunk().zip(self.bytes.last_chunk()) {
            Some((&first, _)) if at < 0 => u64::from_be_bytes(first).unbounded_shr(8 * -at as u32),
            Some((_, &last)) => u64::from_be_bytes(last).unbounded_shl(8 * (at - spare) as u32),
            None => (at..at + 8).fold(0, |high, at| {
                high << 8 | self.bytes.get(at as usize).map_or(0, |&byte| u64::from(byte))
            }),
        }
    }
}
