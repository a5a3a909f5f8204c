//! Finds the normal form of `ring::local` for one local factor of an extension.
//!
//! With A the factor of the base ring, the β_i generate a composition series of A / pA that passes
//! through the images of A\[p\], A\[p^2\] and so on, the ideals that the powers of p annihilate. That
//! makes them a basis over the Galois subring, and makes the p^j β_i cut out ideals.

use alloc::vec::Vec;
use core::iter::once;

use super::base::Extension;
use super::digits::Digits;
use super::error::RingError;
use super::factors::LocalFactor;
use super::lookup;
use super::presentation::Presentation;
use super::primes::prime_part;
use super::subgroup::{LinearMap, Subgroup, is_zero};
use crate::ring::local::{Layer, LocalTables, Term};
use crate::ring::modulus::{Modulus, gcd};
use crate::ring::table::Table;

/// One β_i, an element of the base ring, and its additive order.
struct Generator {
    element: Digits,
    order: Modulus,
}

/// The tables of the extension of a factor, which is the ring's `component`.
pub fn local_tables(
    base: &Presentation,
    factor: &LocalFactor,
    extension: &Extension,
    component: usize,
) -> Result<LocalTables, RingError> {
    let ring = &extension.notation.ring;
    let degree = factor.extended_field_size(extension.degree())?.ilog(factor.prime) as usize;
    let xi = galois_generator(base, factor, extension, degree)
        .ok_or(RingError::Reducible { component, field_size: factor.field_size })?;
    let generators = module_generators(base, factor);

    let groups = generators.iter().map(|beta| ring.widen(&beta.element));
    let basis: Vec<Digits> = groups
        .flat_map(|beta| ring.progression(&beta, &xi).take(degree).collect::<Vec<_>>())
        .collect();
    let moduli: Vec<Modulus> = generators.iter().map(|beta| beta.order).collect();
    let radices: Vec<Modulus> = (0..basis.len()).map(|digit| moduli[digit / degree]).collect();
    let span = LinearMap::new(&radices, &ring.radices, basis.iter().cloned());
    let normal = |a: &[u64]| span.preimage(a).expect("the basis spans the factor");

    let wrap = normal(&ring.mul(&basis[degree - 1], &xi))[..degree].to_vec();
    let (terms, coefficients) = product_terms(moduli.len(), degree, |left, right| {
        normal(&ring.mul(&basis[left * degree], &basis[right * degree]))
    });
    let mut from_written = Vec::new();
    let mut to_written = Vec::new();
    if !basis.iter().cloned().eq(ring.monomials()) {
        from_written = ring.multiples(&basis[0]).flat_map(|a| normal(&a)).collect();
        to_written = basis.concat();
    }
    Ok(lookup::complete(LocalTables {
        field: lookup::residue_field(factor.prime, &wrap),
        base_field_size: factor.field_size,
        layers: Table::Owned(layers(factor.prime, &moduli)),
        frobenius_order: if moduli.len() == 1 { degree } else { extension.degree() },
        moduli: Table::Owned(moduli),
        wrap: Table::Owned(wrap),
        terms: Table::Owned(terms),
        coefficients: Table::Owned(coefficients),
        written_digits: ring.width(),
        from_written: Table::Owned(from_written),
        to_written: Table::Owned(to_written),
        frobenius: Table::Fixed(&[]),
        generator: Table::Fixed(&[]),
        teichmuller: Table::Fixed(&[]),
        whole: None,
        packed: Table::Fixed(&[]),
    }))
}

/// A ξ that generates the Galois subring, which has this degree: x itself where that will do.
/// There is none if the extension polynomial is reducible over the residue field.
fn galois_generator(
    base: &Presentation,
    factor: &LocalFactor,
    extension: &Extension,
    degree: usize,
) -> Option<Digits> {
    let ring = &extension.notation.ring;
    let residues = |a: &[u64]| -> Vec<Digits> {
        a.chunks(base.width()).map(|coefficient| factor.maximal.reduce(coefficient)).collect()
    };
    let (field, _) = factor.field.adjoin(&residues(&extension.polynomial.concat())).ok()?;
    if field.frobenius_fixed(factor.prime).len() > 1 || !field.nilpotents(factor.prime).is_empty() {
        return None;
    }

    let scalars = (0..factor.field_size).map(|symbol| factor.field.element(symbol.into()));
    let shifts = once(base.zero()).chain(base.monomials()).chain(scalars);
    let candidate =
        shifts.map(|shift| ring.add(&extension.root, &ring.widen(&shift))).find(|a| {
            let residue = residues(a).concat();
            let powers = field.progression(&field.one, &residue).take(degree);
            Subgroup::generated(&field.radices, powers).generators().count() == degree
        })?;

    // Repeated q-th powers keep the residue and end at its Teichmüller lift, which is in the subring.
    let one = ring.widen(&factor.idempotent);
    let mut xi = ring.mul(&one, &candidate);
    loop {
        let mut powers: Vec<Digits> = ring.progression(&one, &xi).take(degree + 1).collect();
        let highest = powers.pop()?;
        if Subgroup::generated(&ring.radices, powers).contains(&highest) {
            return Some(xi);
        }
        xi = ring.pow(&xi, u64::from(factor.prime).pow(degree as u32));
    }
}

/// The β_i, found from the bottom of the composition series up and returned from the top down.
fn module_generators(base: &Presentation, factor: &LocalFactor) -> Vec<Generator> {
    let prime = u128::from(factor.prime);
    let spanning: Vec<Digits> = base.multiples(&factor.idempotent).collect();
    let multiples_of_p = spanning.iter().map(|a| base.scale(prime as i128, a));
    let mut ideal = Subgroup::generated(&base.radices, multiples_of_p);
    let mut generators = Vec::new();
    let mut order = 1;
    while !ideal.contains(&factor.idempotent) {
        order *= prime;
        for (a, radix) in spanning.iter().zip(&base.radices) {
            let part = prime_part(radix.get(), factor.prime);
            let annihilated = base.scale((part / gcd(part, order)) as i128, a);
            while !ideal.contains(&annihilated) {
                let element = lowest_multiple(base, factor, &ideal, annihilated.clone());
                ideal.extend(base.multiples(&element));
                generators.push(Generator { element, order: Modulus::new(order) });
            }
        }
    }
    generators.reverse();
    generators[0].element = factor.idempotent.clone();
    generators
}

/// A multiple of a that is outside an ideal, and that the maximal ideal multiplies into it.
fn lowest_multiple(
    base: &Presentation,
    factor: &LocalFactor,
    ideal: &Subgroup,
    mut a: Digits,
) -> Digits {
    for non_unit in factor.maximal.generators() {
        let lower = base.progression(&a, non_unit).take_while(|lower| !ideal.contains(lower));
        a = lower.last().expect("a itself is outside the ideal");
    }
    a
}

/// The non-zero groups of all products β_i β_j, and their digits.
fn product_terms(
    groups: usize,
    degree: usize,
    product: impl Fn(usize, usize) -> Digits,
) -> (Vec<Term>, Vec<u64>) {
    let mut terms = Vec::new();
    let mut coefficients = Vec::new();
    if groups == 1 {
        return (terms, coefficients);
    }
    for (left, right) in (0..groups * groups).map(|pair| (pair / groups, pair % groups)) {
        for (target, coefficient) in product(left, right).chunks(degree).enumerate() {
            if !is_zero(coefficient) {
                terms.push(Term { left, right, target });
                coefficients.extend(coefficient);
            }
        }
    }
    (terms, coefficients)
}

fn layers(prime: u32, moduli: &[Modulus]) -> Vec<Layer> {
    let exponents = 0..moduli[0].get().ilog(prime.into());
    let layers = exponents.flat_map(|exponent| {
        let scale = u64::from(prime).pow(exponent);
        let groups = (0..moduli.len()).filter(move |&group| scale <= moduli[group].max);
        groups.map(move |group| Layer { group, exponent, scale })
    });
    layers.collect()
}
