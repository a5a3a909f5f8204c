//! The prime factors of moduli and of group orders.

use alloc::vec::Vec;

use super::error::RingError;
use crate::ring::modulus::{Modulus, gcd};

/// Trial division up to here settles every number below 2^32.
const TRIAL_LIMIT: u128 = 1 << 16;

/// The distinct prime factors of a number from 1 to 2^64, in increasing order, if all are below
/// 2^32.
pub fn prime_factors(mut number: u128) -> Result<Vec<u32>, RingError> {
    let mut primes = Vec::new();
    let mut divisor = 2;
    while divisor <= TRIAL_LIMIT && divisor * divisor <= number {
        if number.is_multiple_of(divisor) {
            primes.push(divisor as u32);
            number /= prime_part(number, divisor as u32);
        }
        divisor += 1;
    }
    match u32::try_from(number) {
        Ok(1) => {}
        Ok(prime) => primes.push(prime),
        Err(_) => {
            let factor = rho_factor(number).ok_or(RingError::FieldTooLarge)?;
            primes.extend(prime_factors(factor)?);
            primes.extend(prime_factors(number / factor)?);
            primes.sort_unstable();
            primes.dedup();
        }
    }
    Ok(primes)
}

/// The largest power of a prime that divides a number other than zero.
pub fn prime_part(number: u128, prime: u32) -> u128 {
    let mut part = 1;
    while (number / part).is_multiple_of(prime.into()) {
        part *= u128::from(prime);
    }
    part
}

/// A proper factor by Pollard's rho method, unless the number is prime.
///
/// Modulo a prime below 2^32 the walk closes within 2^19 steps, but for a chance of e^-32.
fn rho_factor(number: u128) -> Option<u128> {
    let modulus = Modulus::new(number);
    for increment in 1..64 {
        let step = |value| modulus.add(modulus.mul(value, value), increment);
        let mut slow = 2;
        let mut fast = 2;
        let mut common_factors = (0..1 << 14).map(|_| {
            let differences = (0..32).fold(1, |product, _| {
                slow = step(slow);
                fast = step(step(fast));
                modulus.mul(product, slow.abs_diff(fast))
            });
            gcd(number, differences.into())
        });
        let factor = common_factors.find(|&factor| factor > 1)?;
        if factor < number {
            return Some(factor);
        }
    }
    None
}
