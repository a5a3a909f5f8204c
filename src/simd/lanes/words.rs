//! GF(2^m) for m from 9 to 16, as a vector of low bytes and a vector of high bytes.
//!
//! Multiplying by one element is four byte maps, each the sum of those of the element's nibbles.

use super::{FieldTables, Lanes};
use crate::code::cells::WORD_MAPS;
use crate::ring::field::Field;
use crate::simd::vector::{ByteMaps, MapsBytes};

#[derive(Clone, Copy)]
pub(crate) struct Words<'a, S> {
    simd: S,
    field: &'a Field,
    maps: ByteMaps<'a, WORD_MAPS>,
}

impl<'a, S: MapsBytes> Words<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, tables: FieldTables<'a>) -> Self {
        Self { simd, field: tables.field, maps: tables.maps() }
    }

    /// The maps of the part of a cell that one nibble holds.
    #[inline(always)]
    fn nibble_factor(self, cell: u16, nibble: usize) -> [S::Map; 4] {
        let (simd, first) = (self.simd, 4 * (16 * nibble + usize::from(cell >> (4 * nibble) & 15)));
        let maps = self.maps;
        [
            simd.map(maps, first),
            simd.map(maps, first + 1),
            simd.map(maps, first + 2),
            simd.map(maps, first + 3),
        ]
    }

    /// A bit of each element, as a mask.
    #[inline(always)]
    fn bit(self, a: [S::Vector; 2], bit: usize) -> S::Mask {
        self.simd
            .signs(self.simd.shift_left16(if bit < 8 { a[0] } else { a[1] }, 7 - bit as u32 % 8))
    }

    /// a x.
    #[inline(always)]
    fn times_x(self, a: [S::Vector; 2]) -> [S::Vector; 2] {
        let (simd, field) = (self.simd, self.field);
        let carry = simd.select(self.bit(a, 7), simd.splat8(1), simd.zero());
        let shifted = [simd.add8(a[0], a[0]), simd.or(simd.add8(a[1], a[1]), carry)];
        let modulus = self.splat((field.size ^ field.wrap) as u16);
        self.add(shifted, self.select(self.bit(a, field.degree - 1), modulus, self.zero()))
    }
}

impl<S: MapsBytes> Lanes for Words<'_, S> {
    const WIDTH: usize = S::LANES;
    type Cell = u16;
    type Vector = [S::Vector; 2];
    type Factor = [S::Map; 4];
    /// a x^i for each i below m.
    type Spread = [Self::Vector; 16];
    type Mask = S::Mask;

    #[inline(always)]
    fn field(&self) -> &Field {
        self.field
    }

    #[inline(always)]
    fn cell(self, element: u32) -> u16 {
        element as u16
    }

    #[inline(always)]
    fn element(self, cell: u16) -> u32 {
        cell.into()
    }

    #[inline(always)]
    fn load(self, cells: &[u16]) -> Self::Vector {
        let [first, second] = self.simd.load_pair(cells);
        self.simd.unzip(first, second)
    }

    #[inline(always)]
    fn store(self, a: Self::Vector, cells: &mut [u16]) {
        self.simd.store_pair(self.simd.zip(a[0], a[1]), cells);
    }

    #[inline(always)]
    fn splat(self, cell: u16) -> Self::Vector {
        [self.simd.splat8(cell as u8), self.simd.splat8((cell >> 8) as u8)]
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [self.simd.xor(a[0], b[0]), self.simd.xor(a[1], b[1])]
    }

    #[inline(always)]
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.add(a, b)
    }

    #[inline(always)]
    fn factor(self, cell: u16) -> Self::Factor {
        let mut sum = self.nibble_factor(cell, 0);
        for nibble in 1..4 {
            if nibble < 3 || self.field.degree > 12 {
                for (map, term) in sum.iter_mut().zip(self.nibble_factor(cell, nibble)) {
                    *map = self.simd.add_maps(*map, term);
                }
            }
        }
        sum
    }

    #[inline(always)]
    fn scale(self, maps: Self::Factor, [low, high]: Self::Vector) -> Self::Vector {
        let simd = self.simd;
        [
            simd.xor(simd.apply(maps[0], low), simd.apply(maps[1], high)),
            simd.xor(simd.apply(maps[2], low), simd.apply(maps[3], high)),
        ]
    }

    #[inline(always)]
    fn spread(self, mut a: Self::Vector) -> Self::Spread {
        let mut multiples = [a; 16];
        for multiple in multiples.iter_mut().take(self.field.degree).skip(1) {
            a = self.times_x(a);
            *multiple = a;
        }
        multiples
    }

    #[inline(always)]
    fn mul(self, a: &Self::Spread, b: Self::Vector) -> Self::Vector {
        let mut product = self.zero();
        for (bit, &multiple) in a.iter().enumerate() {
            if bit < 9 || bit < self.field.degree {
                product = self.add(product, self.select(self.bit(b, bit), multiple, self.zero()));
            }
        }
        product
    }

    #[inline(always)]
    fn lane(self, a: Self::Vector, lane: usize) -> u16 {
        u16::from_le_bytes([self.simd.byte_at(a[0], lane), self.simd.byte_at(a[1], lane)])
    }

    #[inline(always)]
    fn shift_in(self, below: Self::Vector, a: Self::Vector) -> Self::Vector {
        [self.simd.shift_in::<1>(below[0], a[0]), self.simd.shift_in::<1>(below[1], a[1])]
    }

    #[inline(always)]
    fn zero_bits(self, a: Self::Vector) -> u64 {
        self.simd.zero_bits(self.simd.or(a[0], a[1]))
    }

    #[inline(always)]
    fn mask(self, bits: u64) -> S::Mask {
        self.simd.to_mask(bits)
    }

    #[inline(always)]
    fn select(self, mask: S::Mask, chosen: Self::Vector, otherwise: Self::Vector) -> Self::Vector {
        [
            self.simd.select(mask, chosen[0], otherwise[0]),
            self.simd.select(mask, chosen[1], otherwise[1]),
        ]
    }
}
