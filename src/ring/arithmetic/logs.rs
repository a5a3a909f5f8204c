//! Arithmetic in a ring that is its own residue field.

use super::{Arithmetic, packed_element_size};
use crate::ring::field::Field;
use crate::ring::local::LocalTables;
use crate::ring::table::read_packed;

/// Elements as the integers whose base-p digits are their coefficients.
#[derive(Clone, Copy, Debug, Default)]
pub struct FieldArithmetic;

impl Arithmetic for FieldArithmetic {
    type Element = u32;
    type Operations<'a> = &'a Field;

    #[inline(always)]
    fn operations(local: &LocalTables) -> &Field {
        &local.field
    }

    #[inline(always)]
    fn integer(value: u64) -> u32 {
        value as u32
    }

    #[inline]
    fn compose(local: &LocalTables, digits: &[u64]) -> u32 {
        local.coordinate(digits, 0)
    }

    #[inline]
    fn digits(local: &LocalTables, mut a: u32, digits: &mut [u64]) {
        for digit in &mut digits[..local.digits()] {
            *digit = u64::from(a % local.field.prime);
            a /= local.field.prime;
        }
    }

    #[inline(always)]
    fn from_rows(local: &LocalTables, rows: &[u8]) -> u32 {
        local.reduced_rows(rows).rfold(0, |high, row| high * local.field.prime + u32::from(row))
    }

    #[inline(always)]
    fn index(a: u32) -> Option<u64> {
        Some(a.into())
    }

    #[inline(always)]
    fn unpack(local: &LocalTables, packed: &[u8], index: usize) -> u32 {
        read_packed(packed, packed_element_size(local), index) as u32
    }

    #[inline(always)]
    fn add(field: &Field, a: u32, b: u32) -> u32 {
        field.add(a, b)
    }

    #[inline(always)]
    fn sub(field: &Field, a: u32, b: u32) -> u32 {
        field.sub(a, b)
    }

    #[inline(always)]
    fn mul(field: &Field, a: u32, b: u32) -> u32 {
        field.mul(a, b)
    }

    #[inline(always)]
    fn inverse(local: &LocalTables, a: u32) -> Option<u32> {
        (a != 0).then(|| local.field.div(1, a))
    }

    #[inline(always)]
    fn coordinate(_: &LocalTables, a: u32, _: usize) -> u32 {
        a
    }

    #[inline(always)]
    fn lift(_: &LocalTables, coordinate: u32, _: usize) -> u32 {
        coordinate
    }

    #[inline(always)]
    fn valuation(_: &LocalTables, a: u32) -> usize {
        usize::from(a == 0)
    }

    #[inline(always)]
    fn unit_part(_: &LocalTables, a: u32, _: usize) -> u32 {
        a.max(1)
    }

    fn frobenius(local: &LocalTables, a: u32) -> u32 {
        local.field.pow(a, local.field.prime.into())
    }
}
