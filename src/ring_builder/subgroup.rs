//! Linear algebra in a product of cyclic groups, by the Hermite normal form.

use alloc::vec;
use alloc::vec::Vec;

use super::digits::Digits;
use crate::ring::modulus::{Modulus, bezout};

/// sum += scalar * row, digit by digit.
pub fn add_multiple(radices: &[Modulus], sum: &mut [u64], scalar: i128, row: &[u64]) {
    for ((radix, digit), &entry) in radices.iter().zip(sum).zip(row) {
        if entry != 0 {
            *digit = radix.add(*digit, radix.mul(radix.residue_of(scalar), entry));
        }
    }
}

/// The sum of scalars[i] * rows[i].
pub fn combination(radices: &[Modulus], scalars: &[u64], rows: &[Digits]) -> Digits {
    let mut sum = vec![0; radices.len()];
    for (&scalar, row) in scalars.iter().zip(rows) {
        add_multiple(radices, &mut sum, scalar.into(), row);
    }
    sum
}

/// The element with 1 in one digit and 0 in the others.
pub fn unit_vector(radices: &[Modulus], digit: usize) -> Digits {
    let mut vector = vec![0; radices.len()];
    vector[digit] = radices[digit].reduce(1);
    vector
}

pub fn is_zero(digits: &[u64]) -> bool {
    digits.iter().all(|&digit| digit == 0)
}

/// A subgroup, held as a triangular basis of the lattice of all its integer lifts.
#[derive(Clone, Debug)]
pub struct Subgroup {
    radices: Vec<Modulus>,
    /// Row i is zero above digit i, and has its pivot there.
    rows: Vec<Digits>,
    /// Each divides its radix, and equals it where the row is zero.
    pivots: Vec<u128>,
}

impl Subgroup {
    pub fn generated(radices: &[Modulus], generators: impl IntoIterator<Item = Digits>) -> Self {
        let mut subgroup = Self {
            radices: radices.to_vec(),
            rows: vec![vec![0; radices.len()]; radices.len()],
            pivots: radices.iter().map(|radix| radix.get()).collect(),
        };
        subgroup.extend(generators);
        subgroup
    }

    pub fn extend(&mut self, generators: impl IntoIterator<Item = Digits>) {
        generators.into_iter().for_each(|generator| self.insert(generator));
    }

    fn insert(&mut self, mut vector: Digits) {
        for digit in (0..vector.len()).rev() {
            let pivot = self.pivots[digit];
            let entry = u128::from(vector[digit]);
            if entry == 0 {
                continue;
            }
            let (divisor, s, t) = bezout(pivot, entry);
            let mix = |of_row: i128, of_vector: i128| {
                let mut sum = vec![0; vector.len()];
                add_multiple(&self.radices, &mut sum, of_row, &self.rows[digit]);
                add_multiple(&self.radices, &mut sum, of_vector, &vector);
                sum
            };
            let rest = mix(-((entry / divisor) as i128), (pivot / divisor) as i128);
            if divisor != pivot {
                self.rows[digit] = mix(s, t);
                self.pivots[digit] = divisor;
            }
            vector = rest;
        }
    }

    /// The member of an element's coset that has the least symbol.
    pub fn reduce(&self, element: &[u64]) -> Digits {
        let mut rest = element.to_vec();
        for digit in (0..rest.len()).rev() {
            let quotient = u128::from(rest[digit]) / self.pivots[digit];
            if quotient != 0 {
                add_multiple(&self.radices, &mut rest, -(quotient as i128), &self.rows[digit]);
            }
        }
        rest
    }

    pub fn contains(&self, element: &[u64]) -> bool {
        is_zero(&self.reduce(element))
    }

    /// A generating set, which over a field is a basis.
    pub fn generators(&self) -> impl Iterator<Item = &Digits> {
        self.rows.iter().filter(|row| !is_zero(row))
    }

    /// The radices of what [`reduce`](Self::reduce) returns. A digit that it clears has radix 1.
    pub fn quotient_radices(&self) -> Vec<Modulus> {
        self.pivots.iter().map(|&pivot| Modulus::new(pivot)).collect()
    }

    /// Whether reduced elements add digit by digit, as they do when the quotient has prime exponent.
    pub fn has_digitwise_quotient(&self) -> bool {
        let carries = |digit: usize| {
            let mut carry = self.rows[digit].clone();
            carry[digit] = 0;
            !self.contains(&carry)
        };
        (0..self.rows.len()).all(|digit| self.pivots[digit] == 1 || !carries(digit))
    }
}

/// A homomorphism of groups, held as its graph with the image in the high digits.
pub struct LinearMap {
    graph: Subgroup,
    domain: Vec<Modulus>,
}

impl LinearMap {
    /// The map that sends each unit vector of the domain to its image.
    pub fn new(
        domain: &[Modulus],
        codomain: &[Modulus],
        images: impl IntoIterator<Item = Digits>,
    ) -> Self {
        let pairs = images.into_iter().enumerate();
        let pairs = pairs.map(|(digit, image)| [unit_vector(domain, digit), image].concat());
        let graph = Subgroup::generated(&[domain, codomain].concat(), pairs);
        Self { graph, domain: domain.to_vec() }
    }

    /// An element that maps to `image`, if there is one.
    pub fn preimage(&self, image: &[u64]) -> Option<Digits> {
        let rest = self.graph.reduce(&[&vec![0; self.domain.len()], image].concat());
        let (negated, unreached) = rest.split_at(self.domain.len());
        let digits = self.domain.iter().zip(negated).map(|(radix, &digit)| radix.sub(0, digit));
        is_zero(unreached).then(|| digits.collect())
    }

    /// Generators of the kernel, which over a field are a basis.
    pub fn kernel(&self) -> Vec<Digits> {
        let pairs = self.graph.generators().map(|pair| pair.split_at(self.domain.len()));
        pairs.filter(|(_, image)| is_zero(image)).map(|(source, _)| source.to_vec()).collect()
    }
}
