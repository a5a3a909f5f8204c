//! The loop over the layers.

use alloc::vec::Vec;

use super::arithmetic::{Arithmetic, Layered, Residue};
use super::synthesis::Synthesis;

/// The search, with room that it keeps from call to call.
pub struct Locator<R: Layered> {
    /// The r syndromes of each word, which the caller fills in.
    pub syndromes: Vec<R::Element>,
    /// The erasures, and then the positions that were found.
    pub positions: Vec<usize>,
    coordinates: Vec<Residue<R>>,
    synthesis: Synthesis<Residue<R>>,
}

impl<R: Layered> Locator<R> {
    pub const fn new() -> Self {
        Self {
            syndromes: Vec::new(),
            positions: Vec::new(),
            coordinates: Vec::new(),
            synthesis: Synthesis::new(),
        }
    }

    /// Returns whether the words agree with codewords outside the erasures and at most `most` other positions.
    pub fn locate(
        &mut self,
        ring: &R,
        locators: &[R::Element],
        checks: usize,
        erasures: &[usize],
        most: usize,
    ) -> bool {
        self.positions.clear();
        self.positions.extend(erasures);
        let mut terms = checks;
        loop {
            for &position in &self.positions[checks - terms..] {
                remove_erasure(ring, &mut self.syndromes, terms, &locators[position]);
                terms -= 1;
            }
            self.coordinates.clear();
            let Some(mut prime) =
                ring.leading(&self.syndromes, terms.max(1), &mut self.coordinates)
            else {
                return true;
            };
            let field = ring.residues(&prime);
            let vanishes = |own: &_| ring.vanishes(own, &mut prime);
            let Some(register) = self.synthesis.shortest(field, vanishes, &self.coordinates, terms)
            else {
                return false;
            };
            let known = self.positions.len();
            let count = register.len() - 1;
            if count == 0 || count >= terms || known + count > erasures.len() + most {
                return false;
            }
            for (position, locator) in locators.iter().enumerate() {
                let point = ring.residue(locator, &prime);
                let value = register[1..]
                    .iter()
                    .fold(register[0], |high, own| field.add(&field.mul(&high, &point), own));
                if ring.vanishes(&value, &mut prime) && !self.positions[..known].contains(&position)
                {
                    self.positions.push(position);
                }
            }
            if self.positions.len() != known + count || ring.is_field() {
                return self.positions.len() == known + count;
            }
        }
    }
}

/// Replaces each list of so many syndromes by the shorter one S_(l+1) - X S_l.
#[inline]
fn remove_erasure<R: Arithmetic>(
    ring: &R,
    syndromes: &mut Vec<R::Element>,
    terms: usize,
    locator: &R::Element,
) {
    let words = syndromes.len() / terms;
    for word in 0..words {
        for term in 0..terms - 1 {
            let from = word * terms + term;
            syndromes[from - word] =
                ring.sub(&syndromes[from + 1], &ring.mul(locator, &syndromes[from]));
        }
    }
    syndromes.truncate(words * (terms - 1));
}
