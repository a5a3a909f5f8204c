//! Primes, and the inverse in Z_m\[x\] / (f).

use alloc::vec::Vec;

use ruint::aliases::U256;

/// Trial division goes up to here.
const TRIAL_LIMIT: u64 = 1 << 16;

/// The test of Miller and Rabin, with 40 bases.
pub fn is_prime(number: U256) -> bool {
    let last = number.saturating_sub(U256::ONE);
    let twos = last.trailing_zeros();
    let passes = |base: U256| {
        let first = base.pow_mod(last >> twos, number);
        let mut squares =
            core::iter::successors(Some(first), |own| Some(own.mul_mod(*own, number))).take(twos);
        first == U256::ONE || squares.any(|own| own == last)
    };
    number > U256::ONE && (2..42).map(U256::from).take_while(|&base| base < number).all(passes)
}

/// The distinct prime factors in increasing order. The last entry may be a product of large ones.
pub fn factors(mut number: U256) -> Vec<U256> {
    let mut found = Vec::new();
    for divisor in (2..TRIAL_LIMIT).map(U256::from) {
        if number == U256::ONE || found.is_empty() && divisor == U256::from(2) && is_prime(number) {
            break;
        } else if (number % divisor).is_zero() {
            found.push(divisor);
            while (number % divisor).is_zero() {
                number /= divisor;
            }
        }
    }
    let root = |degree: u64| {
        let fits =
            |own: &U256| own.checked_pow(U256::from(degree)).is_some_and(|power| power <= number);
        let root = (0..256).rev().fold(U256::ZERO, |high, bit| {
            Some(high | U256::ONE << bit).filter(fits).unwrap_or(high)
        });
        (root.pow(U256::from(degree)) == number).then_some(root)
    };
    found.extend((1..=8).rev().find_map(root).filter(|&rest| rest != U256::ONE));
    found
}

/// Takes a multiple of one row from another.
pub fn subtract_multiple(modulus: U256, row: &mut [U256], factor: U256, other: &[U256]) {
    for (own, term) in row.iter_mut().zip(other).filter(|_| !factor.is_zero()) {
        *own = own.add_mod(modulus - factor.mul_mod(*term, modulus), modulus);
    }
}

/// The coefficients that combine some rows to (1, 0, .., 0), if their determinant is a unit.
///
/// A column may generate the whole ring without holding a unit, so rows are combined as in Euclid's algorithm.
pub fn combination_for_one(modulus: U256, rows: Vec<Vec<U256>>) -> Option<Vec<U256>> {
    let size = rows.len();
    let with_identity = |(index, mut row): (usize, Vec<U256>)| {
        row.extend((0..size).map(|at| U256::from(u8::from(at == index))));
        row
    };
    let mut rows = Vec::from_iter(rows.into_iter().enumerate().map(with_identity));
    for column in (0..size).rev() {
        let mut pivot = rows.pop()?;
        for row in &mut rows {
            while pivot[column].gcd(modulus) != U256::ONE && !row[column].is_zero() {
                let quotient = pivot[column] / row[column];
                subtract_multiple(modulus, &mut pivot, quotient, row);
                core::mem::swap(&mut pivot, row);
            }
        }
        let inverse = pivot[column].inv_mod(modulus)?;
        pivot.iter_mut().for_each(|own| *own = own.mul_mod(inverse, modulus));
        for row in &mut rows {
            let factor = row[column];
            subtract_multiple(modulus, row, factor, &pivot);
        }
        if column == 0 {
            return Some(pivot.split_off(size));
        }
    }
    None
}
