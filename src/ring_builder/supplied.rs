//! Reads the structure constants of a ring that a user implements, and checks its laws on them.

use alloc::vec;
use alloc::vec::Vec;

use super::digits::Digits;
use super::error::RingError;
use super::presentation::{Presentation, check_width, checked_modulus};
use super::subgroup::{is_zero, unit_vector};
use crate::ring::Ring;
use crate::ring::modulus::Modulus;

pub fn present<R: Ring>(ring: &R) -> Result<Presentation, RingError> {
    let width = ring.digit_count();
    check_width(width)?;
    let radices: Vec<Modulus> =
        (0..width).map(|digit| checked_modulus(ring.radix(digit))).collect::<Result<_, _>>()?;
    let digits = |a| {
        let mut digits = vec![0; width];
        ring.digits(a, &mut digits);
        digits
    };
    let monomials: Vec<_> = (0..width).map(|i| ring.compose(&unit_vector(&radices, i))).collect();
    let presented = Presentation::new(radices, digits(ring.one()), |i, j| {
        digits(ring.mul(monomials[i], monomials[j]))
    });
    if is_zero(&presented.one) {
        return Err(RingError::ZeroRing);
    }
    check_constants(&presented)?;

    // The negatives exercise each radix, and the sums everything that is not a monomial.
    let negatives = presented.monomials().map(|monomial| presented.scale(-1, &monomial));
    let samples: Vec<Digits> = negatives.chain([presented.one.clone()]).collect();
    for a in &samples {
        require(digits(ring.compose(a)) == *a, "`digits` undoes `compose`")?;
        for b in &samples {
            let left = ring.compose(a);
            let right = ring.compose(b);
            let sum = presented.add(a, b);
            let digitwise = digits(ring.add(left, right)) == sum
                && digits(ring.sub(left, right)) == presented.sub(a, b);
            require(digitwise, "elements add and subtract digit by digit")?;
            let product = digits(ring.mul(left, ring.compose(&sum)));
            require(product == presented.mul(a, &sum), DISTRIBUTIVE)?;
        }
    }
    Ok(presented)
}

const DISTRIBUTIVE: &str = "multiplication distributes over addition";

/// Checks that the structure constants are those of a commutative ring with identity.
fn check_constants(ring: &Presentation) -> Result<(), RingError> {
    let monomials: Vec<Digits> = ring.monomials().collect();
    let pairs = || (0..ring.width()).flat_map(|i| (0..ring.width()).map(move |j| (i, j)));
    let in_range =
        |a: &[u64]| a.iter().zip(&ring.radices).all(|(&digit, radix)| digit <= radix.max);
    let all_in_range =
        in_range(&ring.one) && pairs().all(|(i, j)| in_range(&ring.monomial_product(i, j)));
    require(all_in_range, "each digit is below its radix")?;
    for (i, j) in pairs() {
        let product = ring.monomial_product(i, j);
        require(product == ring.monomial_product(j, i), "multiplication is commutative")?;
        require(is_zero(&ring.scale(ring.radices[i].get() as i128, &product)), DISTRIBUTIVE)?;
    }
    require(monomials.iter().all(|a| ring.mul(a, &ring.one) == *a), "`one` is the identity")?;
    let associative = pairs().all(|(i, j)| {
        let product = ring.monomial_product(i, j);
        (0..i).all(|k| {
            ring.mul(&monomials[k], &product)
                == ring.mul(&monomials[i], &ring.monomial_product(j, k))
        })
    });
    require(associative, "multiplication is associative")
}

fn require(holds: bool, law: &'static str) -> Result<(), RingError> {
    if holds { Ok(()) } else { Err(RingError::BrokenLaw { law }) }
}
