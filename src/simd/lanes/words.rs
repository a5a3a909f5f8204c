//! GF(2^m) for m from 9 to 16, as a vector of low bytes and a vector of high bytes.
//!
//! Multiplying by one element is four byte maps, each the sum of those of the element's nibbles.
//! Squaring is linear too, so the same four can also add multiples of a^2, a^4 and a^8.

use core::ops::BitXorAssign;

use bytemuck::{Pod, Zeroable};

use super::{FieldTables, Lanes};
use crate::code::cells::{TWISTS, WORD_MAPS};
use crate::code::plan::ALIGN;
use crate::ring::field::Field;
use crate::simd::vector::{ByteMaps, MapsBytes};

/// Four maps as tables hold them, so that a sum takes all at once. A backend uses one of the forms.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Twisted {
    nibbles: [[u8; 32]; 4],
    matrices: [u64; 4],
}

#[inline(always)]
fn add_each<T: BitXorAssign + Copy>(sums: &mut [T], terms: &[T]) {
    for (sum, &term) in sums.iter_mut().zip(terms) {
        *sum ^= term;
    }
}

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

    /// Visits the index of the first of the four maps that multiply a^(2^`twist`) by the part of a
    /// cell that each nibble holds.
    #[inline(always)]
    fn each_nibble(self, cell: u16, twist: usize, mut visit: impl FnMut(usize)) {
        for nibble in 0..4 {
            if nibble < 3 || self.field.degree > 12 {
                let value = usize::from(cell >> (4 * nibble) & 15);
                visit(4 * (16 * (4 * (twist % TWISTS) + nibble) + value));
            }
        }
    }

    /// sum + a, in the lanes in which b has this bit set.
    #[inline(always)]
    fn add_if(
        self,
        sum: [S::Vector; 2],
        a: [S::Vector; 2],
        b: [S::Vector; 2],
        bit: usize,
    ) -> [S::Vector; 2] {
        let mask = self.simd.spread_bit(if bit < 8 { b[0] } else { b[1] }, bit % 8);
        [self.simd.xor_and(sum[0], mask, a[0]), self.simd.xor_and(sum[1], mask, a[1])]
    }
}

impl<S: MapsBytes> Lanes for Words<'_, S> {
    const BINARY: bool = true;
    const WIDTH: usize = S::LANES;
    const TWISTS: usize = TWISTS;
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
    fn load_powers(self, group: &[u16; ALIGN], first: usize) -> Self::Vector {
        let bytes = bytemuck::cast_slice(group);
        [self.simd.load(&bytes[first..]), self.simd.load(&bytes[ALIGN + first..])]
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
        let mut sum: Self::Factor = Zeroable::zeroed();
        self.each_nibble(
            cell,
            0,
            #[inline(always)]
            |first| {
                for (index, map) in sum.iter_mut().enumerate() {
                    *map = self.simd.add_maps(*map, self.simd.map(self.maps, first + index));
                }
            },
        );
        sum
    }

    #[inline(always)]
    fn add_twisted(self, sum: &mut Twisted, cell: u16, twist: usize) {
        let mut own = *sum;
        self.each_nibble(
            cell,
            twist,
            #[inline(always)]
            |first| {
                if S::GFNI {
                    add_each(&mut own.matrices, &self.maps.matrices[first..][..4]);
                } else {
                    add_each(
                        own.nibbles.as_flattened_mut(),
                        self.maps.nibbles[first..][..4].as_flattened(),
                    );
                }
            },
        );
        if S::GFNI { sum.matrices = own.matrices } else { sum.nibbles = own.nibbles }
    }

    #[inline(always)]
    fn twisted_factor(self, Twisted { nibbles, matrices }: &Twisted) -> Self::Factor {
        let simd = self.simd;
        let maps = ByteMaps { nibbles, matrices };
        [simd.map(maps, 0), simd.map(maps, 1), simd.map(maps, 2), simd.map(maps, 3)]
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
        let x = self.factor(2);
        for multiple in multiples.iter_mut().take(self.field.degree).skip(1) {
            a = self.scale(x, a);
            *multiple = a;
        }
        multiples
    }

    #[inline(always)]
    fn mul(self, a: &Self::Spread, b: Self::Vector) -> Self::Vector {
        let mut product = self.zero();
        for (bit, &multiple) in a[..8].iter().enumerate() {
            product = self.add_if(product, multiple, b, bit);
        }
        for (bit, &multiple) in a[8..self.field.degree].iter().enumerate() {
            product = self.add_if(product, multiple, [b[1]; 2], bit);
        }
        product
    }

    /// Horner's rule over the bits of b, which multiplies by x once for all the terms.
    #[inline(always)]
    fn convolve(self, a: &[Self::Vector], b: &[Self::Vector]) -> Self::Vector {
        let mut sum = self.zero();
        let x = self.factor(2);
        for bit in (0..self.field.degree).rev() {
            let mut terms = self.zero();
            for (&a, b) in a.iter().zip(b.iter().rev()) {
                terms = self.add_if(terms, a, [b[bit / 8 % 2]; 2], bit % 8);
            }
            sum = self.add(self.scale(x, sum), terms);
        }
        sum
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
