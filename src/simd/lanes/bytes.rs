//! GF(2^m) for m up to 8, a byte to a lane.
//!
//! Multiplying by one element is a byte map. Multiplying lane by lane sums the multiples a x^i that
//! the bits of b select; in GF(256) with GFNI it maps both to the instruction's own field and back.

use super::{FieldTables, Lanes};
use crate::code::cells::BYTE_MAPS;
use crate::ring::field::Field;
use crate::simd::vector::{ByteMaps, MapsBytes};

const TO_GFNI: usize = 256;
const FROM_GFNI: usize = 257;

#[derive(Clone, Copy)]
pub(crate) struct Bytes<'a, S> {
    simd: S,
    field: &'a Field,
    maps: ByteMaps<'a, BYTE_MAPS>,
}

impl<'a, S: MapsBytes> Bytes<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, tables: FieldTables<'a>) -> Self {
        Self { simd, field: tables.field, maps: tables.maps() }
    }

    #[inline(always)]
    fn uses_gfni(self) -> bool {
        S::GFNI && self.field.degree == 8
    }

    #[inline(always)]
    fn apply(self, map: usize, a: S::Vector) -> S::Vector {
        self.simd.apply(self.simd.map(self.maps, map), a)
    }
}

impl<S: MapsBytes> Lanes for Bytes<'_, S> {
    const WIDTH: usize = S::LANES;
    type Cell = u8;
    type Vector = S::Vector;
    type Factor = S::Map;
    /// a x^i for each i, or with GFNI the image of a.
    type Spread = [S::Vector; 8];
    type Mask = S::Mask;

    #[inline(always)]
    fn field(&self) -> &Field {
        self.field
    }

    #[inline(always)]
    fn cell(self, element: u32) -> u8 {
        element as u8
    }

    #[inline(always)]
    fn element(self, cell: u8) -> u32 {
        cell.into()
    }

    #[inline(always)]
    fn load(self, cells: &[u8]) -> S::Vector {
        self.simd.load(cells)
    }

    #[inline(always)]
    fn store(self, a: S::Vector, cells: &mut [u8]) {
        self.simd.store(a, cells);
    }

    #[inline(always)]
    fn splat(self, cell: u8) -> S::Vector {
        self.simd.splat8(cell)
    }

    #[inline(always)]
    fn add(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.simd.xor(a, b)
    }

    #[inline(always)]
    fn sub(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.simd.xor(a, b)
    }

    #[inline(always)]
    fn factor(self, cell: u8) -> S::Map {
        self.simd.map(self.maps, cell.into())
    }

    #[inline(always)]
    fn scale(self, factor: S::Map, a: S::Vector) -> S::Vector {
        self.simd.apply(factor, a)
    }

    #[inline(always)]
    fn spread(self, a: S::Vector) -> Self::Spread {
        if self.uses_gfni() {
            return [self.apply(TO_GFNI, a); 8];
        }
        let mut multiples = [a; 8];
        for (i, multiple) in multiples.iter_mut().enumerate().skip(1) {
            *multiple = self.apply(1 << i, a);
        }
        multiples
    }

    #[inline(always)]
    fn mul(self, a: &Self::Spread, mut b: S::Vector) -> S::Vector {
        let simd = self.simd;
        if self.uses_gfni() {
            return self.apply(FROM_GFNI, simd.gfni_mul(a[0], self.apply(TO_GFNI, b)));
        }
        let mut product = simd.zero();
        for &multiple in a.iter().rev() {
            product = simd.xor(product, simd.select(simd.signs(b), multiple, simd.zero()));
            b = simd.add8(b, b);
        }
        product
    }

    #[inline(always)]
    fn zero_bits(self, a: S::Vector) -> u64 {
        self.simd.zero_bits(a)
    }

    #[inline(always)]
    fn mask(self, bits: u64) -> S::Mask {
        self.simd.to_mask(bits)
    }

    #[inline(always)]
    fn select(self, mask: S::Mask, chosen: S::Vector, otherwise: S::Vector) -> S::Vector {
        self.simd.select(mask, chosen, otherwise)
    }
}
