//! GF(2)-linear maps on bytes, in the two forms that vector instructions take.

use crate::ring::field::Field;

/// The bytes of a map in both forms: the images of the 16 low and the 16 high nibbles, and a matrix.
pub(crate) const MAP_BYTES: usize = 16 + 16 + 8;

/// Each bit of a field element, as an element.
pub(crate) const BITS: [u32; 16] = seq_macro::seq!(BIT in 0..16 { [#(1u32.wrapping_shl(BIT),)*] });

/// A map, as the image of each bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ByteMap(pub [u8; 8]);

impl ByteMap {
    /// The maps that take bit i of a field element to a factor times `images[i]`: low byte to low,
    /// high to low, low to high and high to high.
    pub const fn products(field: &Field, factor: u32, images: &[u32; 16]) -> [Self; 4] {
        let mut maps = [Self([0; 8]); 4];
        each!(bit, 0..field.degree, {
            let product = field.mul(factor, images[bit]);
            maps[bit / 8].0[bit % 8] = product as u8;
            maps[2 + bit / 8].0[bit % 8] = (product >> 8) as u8;
        });
        maps
    }

    #[inline]
    pub const fn apply(self, byte: u8) -> u8 {
        let mut image = 0;
        each!(bit, 0..8, { image ^= self.0[bit] * (byte >> bit & 1) });
        image
    }

    /// The inverse of a map that has one.
    pub const fn inverse(self) -> Self {
        let mut images = [0; 8];
        each!(byte, 1..256, {
            let image = self.apply(byte as u8);
            if image.is_power_of_two() {
                images[image.trailing_zeros() as usize] = byte as u8;
            }
        });
        Self(images)
    }

    /// Stores the images of the low nibbles, those of the high nibbles and the matrix at these offsets.
    pub const fn write(self, table: &mut [u8], [low, high, matrix]: [usize; 3]) {
        each!(nibble, 1..16usize, {
            let bit = nibble.trailing_zeros() as usize;
            let rest = nibble & (nibble - 1);
            table[low + nibble] = table[low + rest] ^ self.0[bit];
            table[high + nibble] = table[high + rest] ^ self.0[4 + bit];
        });
        // Byte 7 - i of a matrix selects the bits whose sum is bit i of the image. The product gathers
        // the low bits of eight bytes in its own top byte.
        let images = u64::from_le_bytes(self.0);
        each!(bit, 0..8, {
            let bits = images >> bit & 0x0101_0101_0101_0101;
            table[matrix + 7 - bit] = (bits.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
        });
    }
}
