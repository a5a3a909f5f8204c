//! The encoder of a code whose alphabet is the base ring, by elimination on the digits of its checks.

use alloc::vec::Vec;

use ruint::aliases::U256;

use super::description::{Description, Quotient};
use super::error::WideError;
use super::numbers::subtract_multiple;
use super::scope::Ring;
use crate::locating::Arithmetic;

/// The most products that elimination may take.
const MAX_WORK: usize = 1 << 27;

pub struct Systematic {
    pub message: Vec<usize>,
    pub parity: Vec<usize>,
    /// For each position of the parity, the factor of each symbol of the message.
    pub entries: Vec<U256>,
}

impl Systematic {
    pub fn new(description: &Description, quotient: &Quotient) -> Result<Self, WideError> {
        let ring = Ring::new(quotient);
        let modulus = quotient.modulus;
        let length = description.locators.len();
        let equations = description.checks * ring.degree;
        (equations.saturating_pow(2).saturating_mul(length) <= MAX_WORK)
            .then_some(())
            .ok_or(WideError::TooLong)?;
        let locators = Vec::from_iter(description.locators.iter().map(|own| Ring::of_digits(own)));
        let mut check =
            Vec::from_iter(description.multipliers.iter().map(|own| Ring::of_digits(own)));
        if description.is_evaluation {
            for (own, locator) in check.iter_mut().zip(&locators) {
                let others = locators.iter().filter(|&other| other != locator);
                let product = others
                    .fold(*own, |product, other| ring.mul(&product, &ring.sub(locator, other)));
                *own = ring.invert(&product).ok_or(WideError::NotFree)?;
            }
        }
        let mut rows = Vec::new();
        for _ in 0..description.checks {
            rows.extend(
                (0..ring.degree).map(|digit| Vec::from_iter(check.iter().map(|own| own[digit]))),
            );
            check
                .iter_mut()
                .zip(&locators)
                .for_each(|(own, locator)| *own = ring.mul(own, locator));
        }

        // The parity lies as near to the far end from the message as it can.
        let mut pivots: Vec<(usize, Vec<U256>)> = Vec::new();
        for column in (0..length)
            .map(|index| if description.is_message_first { length - 1 - index } else { index })
        {
            let unit = rows
                .iter()
                .enumerate()
                .find_map(|(index, row)| Some((index, row[column].inv_mod(modulus)?)));
            let Some((index, inverse)) = unit else { continue };
            let pivot = Vec::from_iter(
                rows.swap_remove(index).iter().map(|own| own.mul_mod(inverse, modulus)),
            );
            for row in rows.iter_mut().chain(pivots.iter_mut().map(|own| &mut own.1)) {
                let factor = row[column];
                subtract_multiple(modulus, row, factor, &pivot);
            }
            pivots.push((column, pivot));
        }
        if rows.iter().flatten().any(|own| !own.is_zero()) || pivots.len() == length {
            return Err(WideError::NotFree);
        }
        let parity = Vec::from_iter(pivots.iter().map(|own| own.0));
        let message = Vec::from_iter((0..length).filter(|own| !parity.contains(own)));
        let entries = pivots
            .iter()
            .flat_map(|(_, row)| message.iter().map(|&own| (modulus - row[own]) % modulus))
            .collect();
        Ok(Self { message, parity, entries })
    }
}
