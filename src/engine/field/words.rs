//! GF(2^m) for m from 9 to 16, as a vector of low bytes and a vector of high bytes.
//!
//! Multiplying by one element is four byte maps, each the sum of those of the element's nibbles.
//! Squaring is linear too, so the same four can also add multiples of a^2, a^4 and a^8.

use core::ops::BitXorAssign;

use bytemuck::Zeroable;

use super::form::{TWISTS, WORD_MAPS};
use super::lanes::{Lanes, Twisted};
use crate::engine::code::Part;
use crate::engine::memory::ALIGN;
use crate::ring::field::Field;
use crate::simd::{ByteMaps, Simd, formulas};

#[inline(always)]
fn add_each<T: BitXorAssign + Copy>(sums: &mut [T], terms: &[T]) {
    for (sum, &term) in sums.iter_mut().zip(terms) {
        *sum ^= term;
    }
}

/// The low bytes and the high bytes.
type Pair<S> = [<S as Simd>::Vector; 2];

#[derive(Clone, Copy)]
pub(crate) struct Words<'a, S> {
    simd: S,
    field: &'a Field,
    maps: ByteMaps<'a, WORD_MAPS>,
}

impl<'a, S: Simd> Words<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, part: &Part<'a>) -> Self {
        let field = part.plan.form.working_field(&part.local.field);
        Self { simd, field, maps: ByteMaps::new(part.table(part.plan.arithmetic)) }
    }

    /// For each nibble of an element, the index of the first of the four maps that multiply
    /// a^(2^`twist`) by that part of it.
    #[inline(always)]
    fn nibble_maps(self, element: u16, twist: usize) -> [Option<usize>; 4] {
        let first = |nibble: usize| {
            4 * (16 * (4 * (twist % TWISTS) + nibble) + usize::from(element >> (4 * nibble) & 15))
        };
        let last = (self.field.degree > 12).then_some(first(3));
        [Some(first(0)), Some(first(1)), Some(first(2)), last]
    }

    /// sum + a, in the lanes in which b has this bit set.
    #[inline(always)]
    fn add_if(self, sum: Pair<S>, a: Pair<S>, b: S::Vector, bit: usize) -> Pair<S> {
        [self.simd.xor_if_bit(sum[0], a[0], b, bit), self.simd.xor_if_bit(sum[1], a[1], b, bit)]
    }
}

impl<S: Simd> Lanes for Words<'_, S> {
    const BINARY: bool = true;
    const WIDTH: usize = S::LANES;
    const TWISTS: usize = TWISTS;
    type Element = u16;
    type Vector = [S::Vector; 2];
    type Factor = [S::Map; 4];
    /// a x^i for each i below m.
    type Spread = [Self::Vector; 16];
    type Mask = S::Mask;

    formulas! {
        fn field(&self) -> &Field { self.field }
        fn encode(self, residue: u32) -> u16 { residue as u16 }
        fn zero_bits(self, a: Self::Vector) -> u64 { self.simd.zero_bits(self.simd.or(a[0], a[1])) }
        fn mask(self, bits: u64) -> S::Mask { self.simd.to_mask(bits) }
    }

    #[inline(always)]
    fn load(self, elements: &[u16]) -> Self::Vector {
        let [first, second] = self.simd.load_pair(elements);
        self.simd.unzip(first, second)
    }

    #[inline(always)]
    fn load_powers(self, group: &[u16; ALIGN], first: usize) -> Self::Vector {
        let bytes = bytemuck::cast_slice(group);
        [self.simd.load(&bytes[first..]), self.simd.load(&bytes[ALIGN + first..])]
    }

    #[inline(always)]
    fn store(self, a: Self::Vector, elements: &mut [u16]) {
        self.simd.store_pair(self.simd.zip(a[0], a[1]), elements);
    }

    #[inline(always)]
    fn splat(self, element: u16) -> Self::Vector {
        [self.simd.splat8(element as u8), self.simd.splat8((element >> 8) as u8)]
    }

    #[inline(always)]
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [self.simd.xor(a[0], b[0]), self.simd.xor(a[1], b[1])]
    }

    #[inline(always)]
    fn factor(self, element: u16) -> Self::Factor {
        let mut sum: Self::Factor = Zeroable::zeroed();
        for first in self.nibble_maps(element, 0) {
            let Some(first) = first else { break };
            for (index, map) in sum.iter_mut().enumerate() {
                *map = self.simd.add_maps(*map, self.simd.map(self.maps, first + index));
            }
        }
        sum
    }

    #[inline(always)]
    fn add_twisted(self, sum: &mut Twisted, element: u16, twist: usize) {
        let mut own = *sum;
        for first in self.nibble_maps(element, twist) {
            let Some(first) = first else { break };
            if S::GFNI {
                add_each(&mut own.matrices, &self.maps.matrices[first..][..4]);
            } else {
                let nibbles = self.maps.nibbles[first..][..4].as_flattened();
                add_each(own.nibbles.as_flattened_mut(), nibbles);
            }
        }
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
            product = self.add_if(product, multiple, b[0], bit);
        }
        for (bit, &multiple) in a[8..self.field.degree].iter().enumerate() {
            product = self.add_if(product, multiple, b[1], bit);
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
                terms = self.add_if(terms, a, b[bit / 8 % 2], bit % 8);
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
    fn select(self, mask: S::Mask, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        [self.simd.select(mask, a[0], b[0]), self.simd.select(mask, a[1], b[1])]
    }
}
