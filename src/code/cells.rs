//! The forms that residue-field elements take in vector lanes, and the tables behind them.

use crate::ring::field::Field;
use crate::ring::table::Table;

/// The bytes of a GF(2)-linear map on bytes, as the images of the 16 low and 16 high nibbles.
pub(crate) const NIBBLE_MAP: usize = 32;

/// The bytes of the same map as a bit matrix.
pub(crate) const MATRIX_MAP: usize = 8;

/// In `Bytes` tables, map c multiplies by c. Two more follow, which for GF(256) lead to the field
/// of the GFNI instructions and back.
pub(crate) const BYTE_MAPS: usize = 256 + 2;

/// In `Words` tables, each value of each of a factor's four nibbles has four maps: low byte to low,
/// high to low, low to high and high to high.
pub(crate) const WORD_MAPS: usize = 4 * 16 * 4;

/// Only vector backends read the maps.
const HAS_VECTORS: bool = cfg!(target_arch = "x86_64");

/// GF(256) modulo x^8 + x^4 + x^3 + x + 1, the one field in which GFNI multiplies.
static GFNI_FIELD: Field = Field {
    prime: 2,
    degree: 8,
    size: 256,
    wrap: 0x1B,
    generator: 3,
    log: Table::Fixed(&[]),
    antilog: Table::Fixed(&[]),
    successor: Table::Fixed(&[]),
};

/// How an element of the residue field is held in a lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cells {
    /// GF(2^m), m <= 8: a `u8` of coefficients.
    Bytes,
    /// GF(2^m), m <= 16: a `u16` of coefficients.
    Words,
    /// GF(p^m) < 256, p odd, m > 1: a `u8`, the logarithm plus 1, with 0 for zero.
    Logs,
    /// GF(p) < 2^15, p odd: a `u16`, the element times 2^16.
    Montgomery,
    /// Any other field: a `u32` of coefficients.
    Plain,
}

impl Cells {
    pub const fn of(field: &Field) -> Self {
        match (field.prime, field.degree) {
            (2, ..=8) => Self::Bytes,
            (2, ..=16) => Self::Words,
            (..0x8000, 1) => Self::Montgomery,
            _ if field.size < 256 => Self::Logs,
            _ => Self::Plain,
        }
    }

    /// The bytes in a cell.
    #[inline(always)]
    pub const fn size(self) -> usize {
        match self {
            Self::Bytes | Self::Logs => 1,
            Self::Words | Self::Montgomery => 2,
            Self::Plain => 4,
        }
    }

    /// The cell that holds an element.
    #[inline(always)]
    pub const fn encode(self, field: &Field, element: u32) -> u32 {
        match self {
            Self::Logs if element != 0 => field.log_of(element) + 1,
            Self::Montgomery => (element << 16) % field.prime,
            _ => element,
        }
    }

    /// The element that a cell holds.
    pub const fn decode(self, field: &Field, cell: u32) -> u32 {
        match self {
            Self::Logs if cell != 0 => field.antilog.get()[cell as usize - 1] as u32,
            Self::Montgomery => field.div(cell, self.encode(field, 1)),
            _ => cell,
        }
    }

    /// The size of the tables that [`build`] fills.
    pub const fn table_bytes(self) -> usize {
        match self {
            Self::Bytes if HAS_VECTORS => BYTE_MAPS * (NIBBLE_MAP + MATRIX_MAP),
            Self::Words if HAS_VECTORS => WORD_MAPS * (NIBBLE_MAP + MATRIX_MAP),
            Self::Logs => 256,
            _ => 0,
        }
    }
}

/// Fills the tables of a field's vector arithmetic: all maps as nibbles and then all as matrices,
/// or for `Logs` the cell of 1 + g^i at i.
pub(super) const fn build(field: &Field, cells: Cells, table: &mut [u8]) {
    match cells {
        Cells::Bytes if HAS_VECTORS => {
            each!(factor, 0..field.size, {
                write_map(table, factor as usize, byte_images(field, factor, 0, 0));
            });
            if field.degree == 8 {
                let forth = gfni_isomorphism(field);
                write_map(table, 256, forth);
                write_map(table, 257, inverse_map(forth));
            }
        }
        Cells::Words if HAS_VECTORS => each!(map, 0..WORD_MAPS as u32, {
            let factor = (map / 4 % 16) << (map / 64 * 4);
            if factor < field.size {
                write_map(table, map as usize, byte_images(field, factor, map % 2, map / 2 % 2));
            }
        }),
        Cells::Logs => each!(i, 0..field.units() as usize, {
            table[i] = cells.encode(field, field.successor.get()[i] as u32) as u8;
        }),
        _ => {}
    }
}

/// Byte `to` of the products of a factor with each bit of byte `from`.
const fn byte_images(field: &Field, factor: u32, from: u32, to: u32) -> [u8; 8] {
    let mut images = [0; 8];
    each!(bit, 0..8, {
        let power = 1 << (8 * from + bit);
        if power < field.size {
            images[bit as usize] = (field.mul(factor, power) >> (8 * to)) as u8;
        }
    });
    images
}

const fn apply(images: [u8; 8], byte: usize) -> u8 {
    let mut image = 0;
    each!(bit, 0..8, { image ^= images[bit] * (byte >> bit & 1) as u8 });
    image
}

/// Stores the map that takes bit i to `images[i]`, in both forms.
const fn write_map(table: &mut [u8], index: usize, images: [u8; 8]) {
    let matrices = table.len() / (NIBBLE_MAP + MATRIX_MAP) * NIBBLE_MAP;
    each!(nibble, 0..16, {
        table[index * NIBBLE_MAP + nibble] = apply(images, nibble);
        table[index * NIBBLE_MAP + 16 + nibble] = apply(images, nibble << 4);
    });
    // Byte 7 - i of a matrix selects the bits whose sum is bit i of the image.
    each!(entry, 0..64, {
        let (to, from) = (entry / 8, entry % 8);
        table[matrices + index * MATRIX_MAP + 7 - to] |= (images[from] >> to & 1) << from;
    });
}

/// The powers of a root, in [`GFNI_FIELD`], of the polynomial that defines `field`.
const fn gfni_isomorphism(field: &Field) -> [u8; 8] {
    each!(root, 2..256, {
        let (mut powers, mut power) = ([0; 8], 1);
        each!(i, 0..8, {
            powers[i] = power as u8;
            power = GFNI_FIELD.mul(power, root);
        });
        if apply(powers, field.wrap as usize) == power as u8 {
            return powers;
        }
    });
    panic!("all fields of 256 elements are isomorphic")
}

const fn inverse_map(images: [u8; 8]) -> [u8; 8] {
    let mut inverse = [0; 8];
    each!(byte, 1..256, {
        let image = apply(images, byte);
        if image.is_power_of_two() {
            inverse[image.trailing_zeros() as usize] = byte as u8;
        }
    });
    inverse
}
