//! Arithmetic by lookup, in a ring that is tabulated whole.

use super::Arithmetic;
use crate::ring::local::{LocalTables, WholeTables};

/// The largest ring that is tabulated whole.
pub(crate) const MAX_WHOLE_SIZE: u32 = 128;

/// The most digits that such a ring has.
const MAX_WHOLE_DIGITS: usize = MAX_WHOLE_SIZE.ilog2() as usize;

/// Elements as indices into [`WholeTables`].
#[derive(Clone, Copy, Debug, Default)]
pub struct WholeArithmetic;

/// The tables of the ring's operations.
#[derive(Clone, Copy, Debug)]
pub struct Lookups<'a> {
    sum: &'a [u8],
    product: &'a [u8],
    negative: &'a [u8],
}

impl Lookups<'_> {
    /// The index of a pair. In a chain of operations, the one that comes late should be b.
    #[inline(always)]
    fn pair(self, a: u8, b: u8) -> usize {
        usize::from(a) * self.negative.len() + usize::from(b)
    }
}

/// The index of the element with these digits.
pub(crate) const fn index_of(local: &LocalTables, digits: &[u64]) -> u8 {
    let (mut index, count) = (0, local.digits());
    each!(i, 0..count, {
        index = index * (local.digit_modulus(count - 1 - i).max + 1) + digits[count - 1 - i];
    });
    index as u8
}

#[inline(always)]
fn tables(local: &LocalTables) -> &WholeTables {
    local.whole.as_ref().expect("this representation is chosen for rings tabulated whole")
}

#[inline(always)]
fn at(local: &LocalTables, row: usize, a: u8) -> usize {
    row * tables(local).negative.get().len() + usize::from(a)
}

/// The digits of the element with this index.
pub(crate) fn digits_of(local: &LocalTables, a: u8) -> [u64; MAX_WHOLE_DIGITS] {
    let (mut digits, mut rest) = ([0; MAX_WHOLE_DIGITS], u64::from(a));
    for (i, digit) in digits[..local.digits()].iter_mut().enumerate() {
        let radix = local.digit_modulus(i).max + 1;
        (*digit, rest) = (rest % radix, rest / radix);
    }
    digits
}

impl Arithmetic for WholeArithmetic {
    type Element = u8;
    type Operations<'a> = Lookups<'a>;

    #[inline(always)]
    fn operations(local: &LocalTables) -> Lookups<'_> {
        let WholeTables { sum, product, negative, .. } = tables(local);
        let (sum, negative) = (sum.get(), negative.get());
        // Tables of one length need one register for their bound.
        Lookups { sum, product: &product.get()[..sum.len()], negative }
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
    fn from_rows(local: &LocalTables, rows: &[u8]) -> u8 {
        let radix = local.characteristic().max as u8 + 1;
        local.reduced_rows(rows).rfold(0, |high, row| high * radix + row)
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
    fn add(ring: Lookups<'_>, a: u8, b: u8) -> u8 {
        ring.sum[ring.pair(a, b)]
    }

    #[inline(always)]
    fn sub(ring: Lookups<'_>, a: u8, b: u8) -> u8 {
        Self::add(ring, a, ring.negative[usize::from(b)])
    }

    #[inline(always)]
    fn mul(ring: Lookups<'_>, a: u8, b: u8) -> u8 {
        ring.product[ring.pair(a, b)]
    }

    #[inline(always)]
    fn inverse(local: &LocalTables, a: u8) -> Option<u8> {
        Some(tables(local).inverse.get()[usize::from(a)]).filter(|&inverse| inverse != 0)
    }

    #[inline(always)]
    fn coordinate(local: &LocalTables, a: u8, layer: usize) -> u32 {
        tables(local).coordinate.get()[at(local, layer, a)].into()
    }

    #[inline(always)]
    fn lift(local: &LocalTables, coordinate: u32, layer: usize) -> u8 {
        tables(local).lift.get()[layer * local.field.size as usize + coordinate as usize]
    }

    #[inline(always)]
    fn valuation(local: &LocalTables, a: u8) -> usize {
        tables(local).valuation.get()[usize::from(a)].into()
    }

    #[inline(always)]
    fn unit_part(local: &LocalTables, a: u8, _: usize) -> u8 {
        tables(local).unit.get()[usize::from(a)]
    }

    #[inline(always)]
    fn frobenius(local: &LocalTables, a: u8) -> u8 {
        tables(local).frobenius.get()[usize::from(a)]
    }
}
