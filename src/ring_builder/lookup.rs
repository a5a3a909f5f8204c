//! The tables that follow from a ring's normal form: logarithms, the Frobenius automorphism, the
//! Teichmüller group, and all the arithmetic of a small ring.

use alloc::vec;
use alloc::vec::Vec;
use core::array::from_fn;
use core::iter::{once, successors};

use bytemuck::bytes_of;

use crate::ring::arithmetic::packed::packed_table;
use crate::ring::arithmetic::whole::{
    Functions, LARGE_LOOKUPS, MAX_WHOLE_SIZE, SMALL_LOOKUPS, WholeDigits, digits_of, index_of,
    side_of,
};
use crate::ring::field::{Field, MAX_TABULATED_FIELD};
use crate::ring::local::{AnyDigits, LocalTables, MAX_DIGITS, WholeTables};
use crate::ring::table::{Table, write_packed};

/// The field Z_p\[ξ\] in which ξ^m has these digits modulo p. Its generator is ξ if that is
/// primitive, and the least primitive element otherwise.
pub fn residue_field(prime: u32, wrap: &[u64]) -> Field {
    let p = u64::from(prime);
    let degree = wrap.len();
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
    let xi = if degree == 1 { field.wrap } else { prime };
    let least = if degree == 1 { 1 } else { prime };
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

/// Fills `frobenius`, `generator`, `teichmuller`, `whole` and `packed`, on which no other table depends.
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
        let count = local.field.units() as usize * degree;
        let width = local.digit_width();
        let mut packed = vec![0; count * width];
        let digits = powers(&local, &generator).flat_map(|a| a.into_iter().take(degree));
        for (index, digit) in digits.take(count).enumerate() {
            write_packed(&mut packed, width, index, digit);
        }
        local.teichmuller = Table::Owned(packed);
    }
    let size = local.field.size.checked_pow(local.depth() as u32);
    local.whole =
        size.filter(|&size| size <= MAX_WHOLE_SIZE).map(|size| whole(&local, size as usize));
    if local.is_galois() && local.whole.is_none() {
        local.packed = Table::Owned(packed_table(&local));
    }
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
        let mut value = local.integer(1);
        let mut slope = [0; MAX_DIGITS];
        for &digit in local.wrap.get().iter().rev() {
            slope = local.add(&local.mul(&slope, root), &value);
            value = local.sub(&local.mul(&value, root), &local.integer(digit));
        }
        let inverse = local.inverse(&slope).expect("an irreducible polynomial has simple roots");
        local.sub(root, &local.mul(&value, &inverse))
    })
}

fn whole(local: &LocalTables, size: usize) -> WholeTables {
    let elements: Vec<_> = (0..size).map(|index| digits_of(local, index as u8)).collect();
    let coordinates = |layer| elements.iter().map(move |a| local.coordinate(a, layer) as u8);
    let side = side_of(if size <= side_of(SMALL_LOOKUPS) { SMALL_LOOKUPS } else { LARGE_LOOKUPS });
    let pair = |operation: fn(_, _, _) -> WholeDigits, at| {
        let operands = elements.get(at / side).zip(elements.get(at % side));
        operands.map_or(0, |(a, b)| index_of(local, &operation(local, a, b)))
    };
    let pairs = [LocalTables::add, LocalTables::mul]
        .into_iter()
        .flat_map(|operation| (0..side * side).map(move |at| pair(operation, at)));
    WholeTables {
        size,
        lookups: pairs.chain(bytes_of(&functions(local, &elements)).iter().copied()).collect(),
        coordinate: (0..local.depth()).flat_map(coordinates).collect(),
    }
}

fn functions(local: &LocalTables, elements: &[WholeDigits]) -> Functions {
    let index = |a: WholeDigits| index_of(local, &a);
    let row =
        |function: &dyn Fn(&WholeDigits) -> u8| from_fn(|a| elements.get(a).map_or(0, function));
    let unit = |a: &WholeDigits| index(local.unit_part(a, local.valuation(a)));
    let lift = |layer, coordinate| {
        let exists = layer < local.depth() && coordinate < local.field.size;
        if exists { index(local.lift(coordinate, layer)) } else { 0 }
    };
    let place_value = |digit| index(from_fn(|other| u64::from(digit == other)));
    Functions {
        negative: row(&|a| index(local.sub(&elements[0], a))),
        inverse: row(&|a| local.inverse(a).map_or(0, index)),
        valuation: row(&|a| local.valuation(a) as u8),
        unit: if local.is_galois() { row(&unit) } else { row(&|_| 0) },
        frobenius: row(&|a| index(local.frobenius(a))),
        lift: from_fn(|layer| from_fn(|coordinate| lift(layer, coordinate as u32))),
        row_masks: from_fn(|digit| if digit < local.digits() { local.row_mask() } else { 0 }),
        place_values: from_fn(|byte| place_value(7 - byte)),
    }
}
