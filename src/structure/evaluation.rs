//! Generalized Reed-Solomon codes in evaluation form: from a polynomial to its values, and back.

use alloc::vec;
use alloc::vec::Vec;

use super::vector::Vector;
use super::view::Structure;
use crate::kernels::evaluate;
use crate::ring::local::AnyDigits;
use crate::ring::{LocalRing, Ring};
use crate::spec::Family;
use crate::spec::resolve::Resolver;
use crate::{Code, InputError, Symbol};

/// The map between polynomials f of degree below k and the codewords (v_j f(X_j)).
///
/// A polynomial is its k coefficients as symbols, lowest degree first.
///
/// ```
/// use ringfec::{Code, RuntimeCode, structure::Structure};
///
/// let code: RuntimeCode = "ring = 'Z49'\nfamily = 'grs'\nlocators = [1, 2, 3, 4]\nk = 2".parse()?;
/// let evaluation = Structure::of(&code).evaluation().unwrap();
///
/// let mut word = [0u8; 4];
/// let mut polynomial = [0u8; 2];
/// evaluation.evaluate(&[5, 7], &mut word)?;
/// assert_eq!(word, [12, 19, 26, 33]);
///
/// word[0] = 40;
/// code.decoder().decode(&mut word)?;
/// evaluation.interpolate(&word, &mut polynomial)?;
/// assert_eq!(polynomial, [5, 7]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Evaluation<'a, C> {
    structure: Structure<'a, C>,
}

impl<'a, C: Code> Structure<'a, C> {
    /// The evaluation map, if the code was given in [evaluation form](crate::spec::Spec::evaluation)
    /// with the extension as its alphabet and one k for all components.
    pub fn evaluation(&self) -> Option<Evaluation<'a, C>> {
        let family = Family::Evaluation { dimension: self.code.dimension() };
        let fits = |it: &Resolver| {
            it.spec.family == family && it.local.written_digits == self.symbol_digits()
        };
        self.resolve(|all| all.iter().all(fits)).then_some(Evaluation { structure: *self })
    }
}

impl<C: Code> Evaluation<'_, C> {
    /// Writes the codeword of a polynomial.
    ///
    /// # Errors
    ///
    /// Nothing is written unless there are k coefficients in range, and room for just n symbols.
    pub fn evaluate<S: Symbol>(&self, polynomial: &[S], word: &mut [S]) -> Result<(), InputError> {
        let structure = &self.structure;
        let dimension = self.structure.code.dimension();
        let polynomial = structure.read("polynomial", polynomial, dimension)?;
        let values = self.by_component(|resolver| {
            let Resolver { ring, component, spec, .. } = *resolver;
            let local = structure.local(component);
            let own: Vec<_> =
                (0..dimension).map(|i| polynomial.project(ring, component, i)).collect();
            let value = |j| evaluate(&local, own.iter().rev(), resolver.locator(j));
            (0..spec.length()).map(|j| local.mul(resolver.listed_multiplier(j), value(j))).collect()
        });
        structure.write("word", &values, word)
    }

    /// Writes the polynomial of a codeword, by Lagrange's formula on its first k symbols. The others are
    /// not compared with it, so decode a received word first.
    ///
    /// # Errors
    ///
    /// Nothing is written unless there are n symbols in range, and room for just k coefficients.
    pub fn interpolate<S: Symbol>(
        &self,
        word: &[S],
        polynomial: &mut [S],
    ) -> Result<(), InputError> {
        let structure = &self.structure;
        let dimension = self.structure.code.dimension();
        let word = structure.read("word", word, structure.code.length())?;
        let coefficients = self.by_component(|resolver| {
            let local = structure.local(resolver.component);
            let points: Vec<_> = (0..dimension).map(|j| resolver.locator(j)).collect();
            let vanishing = structure.vanishing(resolver.component, &points);
            let mut sum = vec![local.zero(); dimension];
            let mut others = points.clone();
            for (j, &point) in points.iter().enumerate() {
                // Synthetic division leaves the product of z - X over the other points.
                let mut carry = local.zero();
                for (quotient, &coefficient) in others.iter_mut().zip(&vanishing[1..]).rev() {
                    carry = local.add(coefficient, local.mul(point, carry));
                    *quotient = carry;
                }
                let at_point = evaluate(&local, others.iter().rev(), point);
                let scale = local.inverse(local.mul(resolver.listed_multiplier(j), at_point));
                let value = word.project(resolver.ring, resolver.component, j);
                let weight = local.mul(value, scale.expect("locators differ by units"));
                for (total, &term) in sum.iter_mut().zip(&others) {
                    *total = local.add(*total, local.mul(weight, term));
                }
            }
            sum
        });
        structure.write("polynomial", &coefficients, polynomial)
    }

    fn by_component(&self, part: impl Fn(&Resolver) -> Vec<AnyDigits>) -> Vector {
        let parts: Vec<_> = self.structure.resolve(|all| all.iter().map(part).collect());
        Vector::combine(self.structure.ring(), self.structure.symbol_digits(), &parts)
    }
}
