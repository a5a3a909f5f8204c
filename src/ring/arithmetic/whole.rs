//! Arithmetic by lookup, in a ring that is tabulated whole.

use bytemuck::{Pod, Zeroable};

use super::operations::Arithmetic;
use crate::ring::local::{LocalTables, WholeTables};
use crate::ring::table::read_packed;

/// The largest ring that is tabulated whole.
pub(crate) const MAX_WHOLE_SIZE: u32 = 128;

/// The digits of an element of such a ring.
pub(crate) type WholeDigits = [u64; MAX_WHOLE_SIZE.ilog2() as usize];

/// Elements as indices into tables of this many bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct WholeArithmetic<const BYTES: usize>;

/// The two sizes of [`Lookups`]: for a ring of up to 64 elements, and for any.
pub(crate) const SMALL_LOOKUPS: usize = lookup_bytes(64);
pub(crate) const LARGE_LOOKUPS: usize = lookup_bytes(MAX_WHOLE_SIZE as usize);

/// A square of sums, a square of products, and the [`Functions`].
///
/// With the size in the type and a side that is a power of two, no lookup needs a bounds check, and a
/// loop can keep the row of an operand that stays the same.
#[derive(Clone, Copy, Debug)]
pub struct Lookups<'a, const BYTES: usize>(&'a [u8; BYTES]);

impl<'a, const BYTES: usize> Lookups<'a, BYTES> {
    const SIDE: usize = side_of(BYTES);

    /// The entry of a pair in one of the squares. In a chain of operations, the operand that comes
    /// late should be b.
    #[inline(always)]
    fn entry(self, square: usize, a: u8, b: u8) -> u8 {
        self.0[(square * Self::SIDE + usize::from(a) % Self::SIDE) * Self::SIDE + usize::from(b)]
    }

    #[inline(always)]
    fn functions(self) -> &'a Functions {
        bytemuck::from_bytes(&self.0[BYTES - size_of::<Functions>()..])
    }
}

const fn lookup_bytes(side: usize) -> usize {
    2 * side * side + size_of::<Functions>()
}

/// The side of the squares in [`Lookups`] of this many bytes.
pub(crate) const fn side_of(bytes: usize) -> usize {
    ((bytes - size_of::<Functions>()) / 2).isqrt()
}

/// The operations on one element. Any byte may be looked up in them.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Functions {
    pub negative: [u8; 256],
    /// 0 where there is none.
    pub inverse: [u8; 256],
    /// The first layer in which a is not zero: the v of a = unit * p^v in a Galois ring.
    pub valuation: [u8; 256],
    /// The unit of a = unit * p^v: a's digits divided by p^v, and 1 for zero. Galois rings only.
    pub unit: [u8; 256],
    pub frobenius: [u8; 256],
    /// For each layer and coordinate, the element that has it there and zero in the other layers.
    pub lift: [[u8; 16]; 8],
    /// For each digit, what reduces its [row](LocalTables::reduced_rows), and then zeros.
    pub row_masks: [u8; 8],
    /// The place value of digit i in byte 7 - i. Times the bytes of an element's digits, it has the
    /// index in its top byte.
    pub place_values: [u8; 8],
}

/// The index of the element with these digits.
pub(crate) const fn index_of(local: &LocalTables, digits: &[u64]) -> u8 {
    let mut index = 0;
    let count = local.digits();
    each!(i, 0..count, {
        index = index * (local.digit_modulus(count - 1 - i).max + 1) + digits[count - 1 - i];
    });
    index as u8
}

#[inline(always)]
fn tables(local: &LocalTables) -> &WholeTables {
    local.whole.as_ref().expect("this representation is chosen for rings tabulated whole")
}

/// The digits of the element with this index.
pub(crate) fn digits_of(local: &LocalTables, a: u8) -> WholeDigits {
    let mut digits = WholeDigits::default();
    let mut rest = u64::from(a);
    for (i, digit) in digits[..local.digits()].iter_mut().enumerate() {
        let radix = local.digit_modulus(i).max + 1;
        *digit = rest % radix;
        rest /= radix;
    }
    digits
}

impl<const BYTES: usize> Arithmetic for WholeArithmetic<BYTES> {
    type Element = u8;
    type Operations<'a> = Lookups<'a, BYTES>;
    const IS_TINY: bool = true;

    #[inline(always)]
    fn operations(local: &LocalTables) -> Lookups<'_, BYTES> {
        Lookups(bytemuck::from_bytes(tables(local).lookups.get()))
    }

    #[inline(always)]
    fn integer(value: u64) -> u8 {
        value as u8
    }

    #[inline]
    fn compose(local: &LocalTables, digits: &[u64]) -> u8 {
        index_of(local, digits)
    }

    fn digits(local: &LocalTables, a: u8, digits: &mut [u64]) {
        digits[..local.digits()].copy_from_slice(&digits_of(local, a)[..local.digits()]);
    }

    #[inline(always)]
    fn from_rows(ring: Lookups<'_, BYTES>, rows: &[u8]) -> u8 {
        let &Functions { row_masks, place_values, .. } = ring.functions();
        let digits = read_packed(rows, 8, 0) & u64::from_le_bytes(row_masks);
        (digits.wrapping_mul(u64::from_le_bytes(place_values)) >> 56) as u8
    }

    #[inline(always)]
    fn index(a: u8) -> Option<u64> {
        Some(a.into())
    }

    #[inline(always)]
    fn unpack(_: &LocalTables, packed: &[u8], index: usize) -> u8 {
        packed[index]
    }

    #[inline(always)]
    fn add(ring: Lookups<'_, BYTES>, a: u8, b: u8) -> u8 {
        ring.entry(0, a, b)
    }

    #[inline(always)]
    fn sub(ring: Lookups<'_, BYTES>, a: u8, b: u8) -> u8 {
        Self::add(ring, a, Self::neg(ring, b))
    }

    #[inline(always)]
    fn neg(ring: Lookups<'_, BYTES>, a: u8) -> u8 {
        ring.functions().negative[usize::from(a)]
    }

    #[inline(always)]
    fn mul(ring: Lookups<'_, BYTES>, a: u8, b: u8) -> u8 {
        ring.entry(1, a, b)
    }

    #[inline(always)]
    fn inverse(ring: Lookups<'_, BYTES>, a: u8) -> Option<u8> {
        Some(ring.functions().inverse[usize::from(a)]).filter(|&inverse| inverse != 0)
    }

    #[inline(always)]
    fn coordinate(local: &LocalTables, a: u8, layer: usize) -> u32 {
        tables(local).coordinate.get()[layer * tables(local).size + usize::from(a)].into()
    }

    #[inline(always)]
    fn lift(ring: Lookups<'_, BYTES>, coordinate: u32, layer: usize) -> u8 {
        ring.functions().lift[layer % 8][coordinate as usize % 16]
    }

    #[inline(always)]
    fn valuation(ring: Lookups<'_, BYTES>, a: u8) -> usize {
        usize::from(ring.functions().valuation[usize::from(a)])
    }

    #[inline(always)]
    fn unit_part(ring: Lookups<'_, BYTES>, a: u8, _: usize) -> u8 {
        ring.functions().unit[usize::from(a)]
    }

    #[inline(always)]
    fn frobenius(ring: Lookups<'_, BYTES>, a: u8) -> u8 {
        ring.functions().frobenius[usize::from(a)]
    }
}
