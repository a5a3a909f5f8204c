//! Arithmetic in a ring that is its own residue field.

use super::operations::Arithmetic;
use super::representation::packed_element_size;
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
            let p = local.field.prime;
            let rest = if p == 2 { a >> 1 } else { a / p };
            *digit = u64::from(a - rest * p);
            a = rest;
        }
    }

    #[inline(always)]
    fn from_rows(field: &Field, rows: &[u8]) -> u32 {
        let digit = |&row| u32::from(if field.prime == 2 { row & 1 } else { row });
        rows[..field.degree].iter().map(digit).rfold(0, |high, digit| high * field.prime + digit)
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
    fn inverse(field: &Field, a: u32) -> Option<u32> {
        (a != 0).then(|| field.div(1, a))
    }

    #[inline(always)]
    fn coordinate(_: &LocalTables, a: u32, _: usize) -> u32 {
        a
    }

    #[inline(always)]
    fn lift(_: &Field, coordinate: u32, _: usize) -> u32 {
        coordinate
    }

    #[inline(always)]
    fn valuation(_: &Field, a: u32) -> usize {
        usize::from(a == 0)
    }

    #[inline(always)]
    fn unit_part(_: &Field, a: u32, _: usize) -> u32 {
        a.max(1)
    }

    fn frobenius(field: &Field, a: u32) -> u32 {
        field.pow(a, field.prime.into())
    }
}
