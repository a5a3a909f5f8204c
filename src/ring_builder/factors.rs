//! Splits a ring A into its local factors.
//!
//! For each prime p of the characteristic, the solutions of a^p = a in A / pA give that ring's
//! primitive idempotents, as in Berlekamp's factoring algorithm. Each lifts to one of A.

use alloc::vec;
use alloc::vec::Vec;

use super::digits::Digits;
use super::error::RingError;
use super::presentation::{Presentation, check_width};
use super::primes::{prime_factors, prime_part};
use super::subgroup::{LinearMap, Subgroup, is_zero};
use crate::ring::MAX_COMPONENTS;
use crate::ring::modulus::{Modulus, bezout};

/// The local ring e A, for a primitive idempotent e.
#[derive(Clone, Debug)]
pub struct LocalFactor {
    pub prime: u32,
    pub idempotent: Digits,
    /// The maximal ideal of A that lacks e.
    pub maximal: Subgroup,
    /// A modulo that ideal.
    pub field: Presentation,
    pub field_size: u32,
}

/// The local factors, by prime. Those of one prime are ordered by the residues of the monomials,
/// the integers in increasing order before all others, and then by the symbols of the idempotents.
pub fn local_factors(ring: &Presentation) -> Result<Vec<LocalFactor>, RingError> {
    let mut factors = Vec::new();
    for prime in characteristic_primes(ring)? {
        let multiples = ring.monomials().map(|monomial| ring.scale(prime.into(), &monomial));
        let multiples_of_p = Subgroup::generated(&ring.radices, multiples);
        let reduced = ring.quotient(&multiples_of_p);
        let fixed = reduced.frobenius_fixed(prime);
        if factors.len() + fixed.len() > MAX_COMPONENTS {
            return Err(RingError::TooManyComponents);
        }
        let mut radical = multiples_of_p;
        radical.extend(reduced.nilpotents(prime));
        for idempotent in primitive_idempotents(&reduced, prime, &fixed) {
            let idempotent = lift_idempotent(ring, prime, &idempotent);
            factors.push(LocalFactor::new(ring, prime, idempotent, radical.clone())?);
        }
    }
    factors.sort_by_cached_key(|factor| {
        let symbol: Digits = factor.idempotent.iter().rev().copied().collect();
        (factor.prime, factor.integer_residues(ring), symbol)
    });
    Ok(factors)
}

fn characteristic_primes(ring: &Presentation) -> Result<Vec<u32>, RingError> {
    let mut primes = Vec::new();
    for radix in &ring.radices {
        let known: u128 = primes.iter().map(|&prime| prime_part(radix.get(), prime)).product();
        primes.extend(prime_factors(radix.get() / known)?);
        if primes.len() > MAX_COMPONENTS {
            return Err(RingError::TooManyComponents);
        }
    }
    Ok(primes)
}

/// Splits 1 by whether each fixed element, plus a shift, is a non-zero square in a component.
fn primitive_idempotents(ring: &Presentation, prime: u32, fixed: &[Digits]) -> Vec<Digits> {
    let units = u64::from(prime - 1);
    let mut idempotents = vec![ring.one.clone()];
    for (shift, element) in (0..prime).flat_map(|shift| fixed.iter().map(move |a| (shift, a))) {
        if idempotents.len() == fixed.len() {
            break;
        }
        let shifted = ring.add(element, &ring.scale(shift.into(), &ring.one));
        let character = ring.pow(&shifted, units.div_ceil(2));
        let not_square = ring.pow(&ring.sub(&character, &ring.one), units);
        let halves = idempotents.iter().flat_map(|whole| {
            let half = ring.mul(whole, &not_square);
            [ring.sub(whole, &half), half]
        });
        idempotents = halves.filter(|half| !is_zero(half)).collect();
    }
    idempotents
}

/// The idempotent of A that has this image in A / pA and is zero at the other primes.
fn lift_idempotent(ring: &Presentation, prime: u32, image: &[u64]) -> Digits {
    let at_prime = |(&digit, radix): (&u64, &Modulus)| {
        let part = prime_part(radix.get(), prime);
        let cofactor = radix.get() / part;
        radix.mul(digit, radix.residue_of(bezout(part, cofactor).2 * cofactor as i128))
    };
    let mut lift: Digits = image.iter().zip(&ring.radices).map(at_prime).collect();
    loop {
        let square = ring.mul(&lift, &lift);
        if square == lift {
            return lift;
        }
        // Newton's step 3 e^2 - 2 e^3 squares the error e^2 - e.
        lift = ring.sub(&ring.scale(3, &square), &ring.scale(2, &ring.mul(&square, &lift)));
    }
}

impl LocalFactor {
    fn new(
        ring: &Presentation,
        prime: u32,
        idempotent: Digits,
        radical: Subgroup,
    ) -> Result<Self, RingError> {
        let mut maximal = radical;
        maximal.extend(ring.multiples(&ring.sub(&ring.one, &idempotent)));
        let field = ring.quotient(&maximal);
        let mut radices = field.radices.iter().map(|radix| radix.get() as u32);
        let field_size = radices.try_fold(1, u32::checked_mul).ok_or(RingError::FieldTooLarge)?;
        Ok(Self { prime, idempotent, maximal, field, field_size })
    }

    /// The number of layers: the logarithm of the factor's size to the base of its residue field's.
    pub fn depth(&self, ring: &Presentation) -> usize {
        let factor = Subgroup::generated(&ring.radices, ring.multiples(&self.idempotent));
        let steps = ring.radices.iter().zip(factor.quotient_radices());
        let digits = steps.map(|(all, left)| (all.get() / left.get()).ilog(self.prime.into()));
        (digits.sum::<u32>() / self.field_size.ilog(self.prime)) as usize
    }

    /// The residue of each monomial if that is an integer, and p otherwise.
    fn integer_residues(&self, ring: &Presentation) -> Vec<u64> {
        let prime_field = [Modulus::new(self.prime.into())];
        let integers = LinearMap::new(&prime_field, &self.field.radices, [self.field.one.clone()]);
        let residues = ring.monomials().map(|a| integers.preimage(&self.maximal.reduce(&a)));
        residues.map(|integer| integer.map_or(self.prime.into(), |digits| digits[0])).collect()
    }

    /// The size of the residue field of an extension, if that is within the limits.
    pub fn extended_field_size(&self, degree: usize) -> Result<u32, RingError> {
        check_width(self.field.width().saturating_mul(degree))?;
        self.field_size.checked_pow(degree as u32).ok_or(RingError::FieldTooLarge)
    }

    /// The monic polynomial of a degree above 1 that is primitive over the residue field and has the
    /// least symbol.
    pub fn primitive_polynomial(&self, degree: usize) -> Result<Vec<Digits>, RingError> {
        let q = self.field_size;
        let units = self.extended_field_size(degree)? - 1;
        let primes = prime_factors(units.into())?;
        // The first q candidates are binomials, and every q-th is a multiple of x.
        for symbol in (q..=units).filter(|symbol| symbol % q != 0) {
            let lower = (0..degree as u32).map(|i| self.field.element((symbol / q.pow(i)).into()));
            let polynomial: Vec<Digits> = lower.chain([self.field.one.clone()]).collect();
            let (ring, x) = self.field.adjoin(&polynomial)?;
            let kills = |exponent: u32| ring.pow(&x, exponent.into()) == ring.one;
            if kills(units) && !primes.iter().any(|prime| kills(units / prime)) {
                return Ok(polynomial);
            }
        }
        unreachable!("a finite field has primitive polynomials of every degree")
    }
}
