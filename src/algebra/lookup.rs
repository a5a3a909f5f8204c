//! The tables that follow from a ring's normal form: logarithms, the Frobenius automorphism, the
//! Teichmüller group, and all the arithmetic of a small ring.

use alloc::vec;
use alloc::vec::Vec;
use core::iter::{once, successors};

use crate::ring::arithmetic::whole::{MAX_WHOLE_SIZE, digits_of, index_of};
use crate::ring::field::{Field, MAX_TABULATED_FIELD};
use crate::ring::local::{AnyDigits, LocalTables, MAX_DIGITS, WholeTables};
use crate::ring::table::{Table, write_packed};

/// The field Z_p\[ξ\] in which ξ^m has these digits modulo p. Its generator is ξ if that is
/// primitive, and the least primitive element otherwise.
pub fn residue_field(prime: u32, wrap: &[u64]) -> Field {
    let (p, degree) = (u64::from(prime), wrap.len());
    let mut field = Field {
        prime,
        degree,
        size: prime.pow(degree as u32),
        wrap: wrap.iter().rfold(0, |high, digit| high * p + digit % p) as u32,
        generator: 1,
        log: Table::Fixed(&[]),
        antilog: Table::Fixed(&[]),
        successor: Table::Fixed(&[]),
    };
    let (xi, least) = if degree == 1 { (field.wrap, 1) } else { (prime, prime) };
    field.generator = once(xi)
        .chain(least..field.size)
        .find(|&a| a != 0 && field.order_of(a) == field.units())
        .expect("the units of a finite field form a cyclic group");
    if field.size > MAX_TABULATED_FIELD {
        return field;
    }

    let powers = successors(Some(1), |&power| Some(field.mul(power, field.generator)));
    let powers: Vec<u16> = powers.take(field.units() as usize).map(|power| power as u16).collect();
    let mut log = vec![0; field.size as usize];
    for (exponent, &power) in powers.iter().enumerate() {
        log[usize::from(power)] = exponent as u16;
    }
    if prime != 2 && degree > 1 {
        let sums = powers.iter().map(|&power| field.add(power.into(), 1) as u16);
        field.successor = Table::Owned(sums.collect());
    }
    Field { log: Table::Owned(log), antilog: Table::Owned(powers.repeat(2)), ..field }
}

/// Fills `frobenius`, `generator`, `teichmuller` and `whole`, on which no other table depends.
pub fn complete(mut local: LocalTables) -> LocalTables {
    let degree = local.field.degree;
    let image = frobenius_of_xi(&local);
    let images = powers(&local, &image).take(degree);
    local.frobenius = Table::Owned(images.flat_map(|a| a.into_iter().take(degree)).collect());

    let generator = teichmuller_lift(&local, local.field.generator);
    local.generator = Table::Owned(generator[..degree].to_vec());
    if local.is_field() {
        return local;
    }
    if local.field.has_logs() {
        let (count, width) = (local.field.units() as usize * degree, local.digit_width());
        let mut packed = vec![0; count * width];
        let digits = powers(&local, &generator).flat_map(|a| a.into_iter().take(degree));
        for (index, digit) in digits.take(count).enumerate() {
            write_packed(&mut packed, width, index, digit);
        }
        local.teichmuller = Table::Owned(packed);
    }
    let size = local.field.size.checked_pow(local.depth() as u32);
    local.whole = size.filter(|&size| size <= MAX_WHOLE_SIZE).map(|size| whole(&local, size as u8));
    local
}

fn powers(local: &LocalTables, a: &AnyDigits) -> impl Iterator<Item = AnyDigits> {
    successors(Some(local.integer(1)), move |power| Some(local.mul(a, power)))
}

/// Applies a step until it changes nothing.
fn fixed_point(mut a: AnyDigits, step: impl Fn(&AnyDigits) -> AnyDigits) -> AnyDigits {
    loop {
        let next = step(&a);
        if next == a {
            return a;
        }
        a = next;
    }
}

fn teichmuller_lift(local: &LocalTables, residue: u32) -> AnyDigits {
    fixed_point(local.lift(residue, 0), |a| local.pow(a, local.field.size.into()))
}

/// The root of F above the Frobenius image of the residue of ξ, by Newton's method.
fn frobenius_of_xi(local: &LocalTables) -> AnyDigits {
    let field = &local.field;
    if field.degree == 1 {
        return local.integer(local.wrap.get()[0]);
    }
    let exponent = if local.is_galois() { field.prime } else { local.base_field_size };
    fixed_point(local.lift(field.pow(field.prime, exponent.into()), 0), |root| {
        let (mut value, mut slope) = (local.integer(1), [0; MAX_DIGITS]);
        for &digit in local.wrap.get().iter().rev() {
            slope = local.add(&local.mul(&slope, root), &value);
            value = local.sub(&local.mul(&value, root), &local.integer(digit));
        }
        let inverse = local.inverse(&slope).expect("an irreducible polynomial has simple roots");
        local.sub(root, &local.mul(&value, &inverse))
    })
}

fn whole(local: &LocalTables, size: u8) -> WholeTables {
    let elements: Vec<_> = (0..size).map(|index| digits_of(local, index)).collect();
    let each = || elements.iter();
    let pairs = || each().flat_map(|a| each().map(move |b| (a, b)));
    let index = |a: [u64; _]| index_of(local, &a);
    let units = each().map(|a| index(local.unit_part(a, local.valuation(a))));
    let coordinates = |layer| each().map(move |a| local.coordinate(a, layer) as u8);
    let lifts =
        |layer| (0..local.field.size).map(move |coordinate| index(local.lift(coordinate, layer)));
    WholeTables {
        sum: pairs().map(|(a, b)| index(local.add(a, b))).collect(),
        product: pairs().map(|(a, b)| index(local.mul(a, b))).collect(),
        negative: each().map(|a| index(local.sub(&elements[0], a))).collect(),
        inverse: each().map(|a| local.inverse(a).map_or(0, index)).collect(),
        valuation: each().map(|a| local.valuation(a) as u8).collect(),
        unit: if local.is_galois() { units.collect() } else { Table::Fixed(&[]) },
        coordinate: (0..local.depth()).flat_map(coordinates).collect(),
        lift: (0..local.depth()).flat_map(lifts).collect(),
        frobenius: each().map(|a| index(local.frobenius(a))).collect(),
    }
}
