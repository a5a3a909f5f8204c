//! Arithmetic on the digits of the normal form, which serves any ring.

use super::operations::Arithmetic;
use crate::ring::local::LocalTables;
use crate::ring::table::read_packed;

/// Elements as arrays of `D` digits, for a ring with at most that many.
#[derive(Clone, Copy, Debug, Default)]
pub struct DigitArithmetic<const D: usize>;

impl<const D: usize> Arithmetic for DigitArithmetic<D> {
    type Element = [u64; D];
    type Operations<'a> = &'a LocalTables;

    #[inline(always)]
    fn operations(local: &LocalTables) -> &LocalTables {
        local
    }

    #[inline(always)]
    fn integer(value: u64) -> [u64; D] {
        let mut element = [0; D];
        element[0] = value;
        element
    }

    #[inline]
    fn compose(local: &LocalTables, digits: &[u64]) -> [u64; D] {
        let mut element = [0; D];
        element[..local.digits()].copy_from_slice(&digits[..local.digits()]);
        element
    }

    #[inline]
    fn digits(local: &LocalTables, a: [u64; D], digits: &mut [u64]) {
        digits[..local.digits()].copy_from_slice(&a[..local.digits()]);
    }

    #[inline]
    fn from_rows(local: &LocalTables, rows: &[u8]) -> [u64; D] {
        let mut element = [0; D];
        element.iter_mut().zip(local.reduced_rows(rows)).for_each(|(own, row)| *own = row.into());
        element
    }

    #[inline(always)]
    fn index(_: [u64; D]) -> Option<u64> {
        None
    }

    #[inline]
    fn unpack(local: &LocalTables, packed: &[u8], index: usize) -> [u64; D] {
        let mut element = [0; D];
        let digits = local.digits();
        let width = local.digit_width();
        for (i, digit) in element[..digits].iter_mut().enumerate() {
            *digit = read_packed(packed, width, index * digits + i);
        }
        element
    }

    #[inline]
    fn add(local: &LocalTables, a: [u64; D], b: [u64; D]) -> [u64; D] {
        local.add(&a, &b)
    }

    #[inline]
    fn sub(local: &LocalTables, a: [u64; D], b: [u64; D]) -> [u64; D] {
        local.sub(&a, &b)
    }

    #[inline]
    fn mul(local: &LocalTables, a: [u64; D], b: [u64; D]) -> [u64; D] {
        local.mul(&a, &b)
    }

    fn inverse(local: &LocalTables, a: [u64; D]) -> Option<[u64; D]> {
        local.inverse(&a)
    }

    #[inline]
    fn coordinate(local: &LocalTables, a: [u64; D], layer: usize) -> u32 {
        local.coordinate(&a, layer)
    }

    #[inline]
    fn lift(local: &LocalTables, coordinate: u32, layer: usize) -> [u64; D] {
        local.lift(coordinate, layer)
    }

    fn valuation(local: &LocalTables, a: [u64; D]) -> usize {
        if a == [0; D] { local.depth() } else { local.valuation(&a) }
    }

    fn unit_part(local: &LocalTables, a: [u64; D], valuation: usize) -> [u64; D] {
        local.unit_part(&a, valuation)
    }

    fn frobenius(local: &LocalTables, a: [u64; D]) -> [u64; D] {
        local.frobenius(&a)
    }
}
