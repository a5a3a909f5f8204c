//! Conjugacy classes, minimal polynomials and generator polynomials.
//!
//! Let alpha be a root of unity of order N, prime to the characteristic, and let the residue field of
//! a local alphabet have q elements. The conjugates of alpha^j are its powers with the exponents j q,
//! j q^2 and so on, and the product of x - c over the conjugates c has its coefficients in the
//! alphabet. Over a product of local rings a class is closed under the q of every component: Theorem
//! 3.5 of Andrade and Palazzo, *Construction and decoding of BCH codes over finite commutative rings*.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::vector::{Polynomial, Vector};
use super::view::Structure;
use crate::Code;
use crate::kernels::locator_polynomial;
use crate::ring::local::AnyDigits;
use crate::spec::resolve::Resolver;

/// The powers of a code's alpha, sorted into conjugacy classes over its alphabet.
///
/// ```
/// use ringfec::{catalogue::Z9Bch8_2, structure::Structure};
///
/// let code = Z9Bch8_2::new();
/// let cyclotomy = Structure::of(&code).cyclotomy().unwrap();
/// let classes: Vec<_> = cyclotomy.classes().collect();
/// assert_eq!(classes, [&[0][..], &[1, 3], &[2, 6], &[4], &[5, 7]]);
/// assert_eq!(cyclotomy.minimal_polynomial(2).to_string(), "x^2 + 1");
/// assert_eq!(cyclotomy.zeros().unwrap(), [0, 1, 2, 3, 4, 6]);
/// ```
#[derive(Clone, Debug)]
pub struct Cyclotomy<'a, C> {
    structure: Structure<'a, C>,
    components: Range<usize>,
    order: u32,
    /// The q of each of those components.
    multipliers: Vec<u64>,
}

impl<'a, C: Code> Structure<'a, C> {
    /// The conjugacy classes over the whole alphabet, if alpha is a root of unity that has the same
    /// order, prime to the characteristic, in every component.
    pub fn cyclotomy(&self) -> Option<Cyclotomy<'a, C>> {
        self.cyclotomy_in(0..self.components())
    }

    /// The conjugacy classes over one component, if alpha is a root of unity there. Its polynomials
    /// are zero in the other components.
    pub fn component_cyclotomy(&self, component: usize) -> Option<Cyclotomy<'a, C>> {
        (component < self.components()).then(|| self.cyclotomy_in(component..component + 1))?
    }

    /// The polynomial whose multiples of degree below n are the codewords, if this is a BCH or
    /// Reed-Solomon code, shortened or not, and is not graded; or that of a `cyclic` code. The coefficient of x^j lies at position j in ascending
    /// order, and at position n - 1 - j in descending order.
    ///
    /// It is monic in each component, so over a product it is monic only if the degrees agree. See
    /// also [`Cyclotomy::monic_generator_polynomial`].
    pub fn generator_polynomial(&self) -> Option<Polynomial> {
        if let Some(generator) =
            self.code.with_specs(|specs| Some(specs[0].listed()?.generator.to_vec()))
        {
            let coefficients = Vector::of_symbols(
                self.ring(),
                self.symbol_digits(),
                generator.iter().copied().rev(),
            );
            return (!generator.is_empty()).then(|| {
                let of_component = |own| {
                    (0..generator.len())
                        .map(|at| coefficients.project(self.ring(), own, at))
                        .collect()
                };
                Polynomial::combine(
                    self.ring(),
                    self.symbol_digits(),
                    &Vec::from_iter((0..self.components()).map(of_component)),
                )
            });
        }
        let exponents = |resolver: &Resolver| -> Option<Vec<i128>> {
            if self.symbol_digits() == resolver.local.written_digits {
                // Nothing has conjugates, and alpha need not be a root of unity.
                return Some(designed_roots(resolver)?.collect());
            }
            let zeros = self.component_cyclotomy(resolver.component)?.zeros()?;
            Some(zeros.into_iter().map(i128::from).collect())
        };
        self.with_roots(exponents)
    }

    /// The polynomial g_i of each layer of a graded BCH or Reed-Solomon code. The codewords are the words that
    /// are multiples of each g_i modulo p^(i+1).
    ///
    /// ```
    /// use ringfec::{GradedBch, rings::Gr4_3, structure::Structure};
    ///
    /// let code = GradedBch::<Gr4_3, 7, 2, 0>::new();
    /// let layers = Structure::of(&code).graded_generator_polynomials().unwrap();
    /// assert_eq!([layers[0].to_string(), layers[1].to_string()], ["x^3 + 2*x^2 + x + 3", "1"]);
    /// ```
    pub fn graded_generator_polynomials(&self) -> Option<Vec<Polynomial>> {
        let of_layer = |checks: usize| {
            self.resolve(|resolvers| {
                let own = &resolvers[0];
                let first = i128::from(own.first_root()?);
                let mut exponents: Vec<i128> = (first..first + checks as i128).collect();
                if self.symbol_digits() != own.local.written_digits {
                    exponents =
                        self.cyclotomy()?.closure(exponents).into_iter().map(i128::from).collect();
                }
                let roots: Vec<_> = exponents.into_iter().map(|e| own.alpha_power(e)).collect();
                Some(Polynomial::combine(
                    self.ring(),
                    self.symbol_digits(),
                    &[self.vanishing(0, &roots)],
                ))
            })
        };
        self.code.graded_checks()?.map(of_layer).collect()
    }

    fn cyclotomy_in(&self, components: Range<usize>) -> Option<Cyclotomy<'a, C>> {
        self.resolve(|resolvers| {
            let own = &resolvers[components.clone()];
            let order = own[0].alpha_order;
            let fits =
                |it: &Resolver| it.alpha_order == order && it.local.is_teichmuller(&it.alpha);
            let multipliers = own.iter().map(|it| self.alphabet_field_size(it).into()).collect();
            let cyclotomy = Cyclotomy { structure: *self, components, order, multipliers };
            own.iter().all(fits).then_some(cyclotomy)
        })
    }

    /// The number of elements in the residue field of one component of the alphabet.
    pub(super) fn alphabet_field_size(&self, resolver: &Resolver) -> u32 {
        let local = resolver.local;
        let whole = resolver.local.written_digits;
        if self.symbol_digits() == whole { local.field.size } else { local.base_field_size }
    }

    /// The product, in each component, of x - alpha^e over some exponents e. It is zero in a component
    /// that has no exponents.
    fn with_roots(&self, exponents: impl Fn(&Resolver) -> Option<Vec<i128>>) -> Option<Polynomial> {
        let product = |resolver: &Resolver| {
            let roots: Vec<_> =
                exponents(resolver)?.into_iter().map(|e| resolver.alpha_power(e)).collect();
            Some(if roots.is_empty() { roots } else { self.vanishing(resolver.component, &roots) })
        };
        let parts = self.resolve(|all| all.iter().map(product).collect::<Option<Vec<_>>>())?;
        Some(Polynomial::combine(self.ring(), self.symbol_digits(), &parts))
    }

    /// The coefficients of the product of x - root, in one component.
    pub(super) fn vanishing(&self, component: usize, roots: &[AnyDigits]) -> Vec<AnyDigits> {
        let mut product = vec![[0; _]; roots.len() + 1];
        locator_polynomial(&self.local(component), roots, &mut product).expect("the lengths agree");
        product.reverse();
        product
    }
}

/// The consecutive exponents of alpha that a free BCH code is designed to have as roots.
fn designed_roots(resolver: &Resolver) -> Option<Range<i128>> {
    let first = i128::from(resolver.first_root()?);
    resolver.spec.unequal_grades().is_none().then(|| first..first + resolver.spec.checks() as i128)
}

impl<C: Code> Cyclotomy<'_, C> {
    /// N, the order of alpha. Exponents are taken modulo N.
    pub fn order(&self) -> u32 {
        self.order
    }

    /// The exponents of the conjugates of alpha^`exponent`, in increasing order.
    pub fn class(&self, exponent: i64) -> Vec<u32> {
        self.closure([exponent.into()])
    }

    /// Every class, in the order of their least members.
    pub fn classes(&self) -> impl Iterator<Item = Vec<u32>> {
        (0..self.order).filter_map(|j| Some(self.class(j.into())).filter(|class| class[0] == j))
    }

    /// The monic polynomial over the alphabet whose roots are the conjugates of alpha^`exponent`.
    pub fn minimal_polynomial(&self, exponent: i64) -> Polynomial {
        self.polynomial(&self.class(exponent))
    }

    /// The classes of the code's consecutive roots, together and in increasing order, if it is a BCH or
    /// Reed-Solomon code.
    pub fn zeros(&self) -> Option<Vec<u32>> {
        let roots: Vec<_> = self.structure.resolve(|resolvers| {
            resolvers[self.components.clone()].iter().map(designed_roots).collect::<Option<_>>()
        })?;
        Some(self.closure(roots.into_iter().flatten()))
    }

    /// The least common multiple of the minimal polynomials of the code's consecutive roots.
    ///
    /// Over a local ring this is the [generator polynomial](Structure::generator_polynomial). Over a
    /// product it generates a free subcode, which is all of the code if the components have the same
    /// zeros.
    pub fn monic_generator_polynomial(&self) -> Option<Polynomial> {
        Some(self.polynomial(&self.zeros()?))
    }

    fn closure(&self, exponents: impl IntoIterator<Item = i128>) -> Vec<u32> {
        let reduced = exponents.into_iter().map(|e| e.rem_euclid(self.order.into()) as u32);
        let mut pending: Vec<u32> = reduced.collect();
        let mut found = BTreeSet::new();
        while let Some(exponent) = pending.pop() {
            if found.insert(exponent) {
                let conjugate = |q| (u64::from(exponent) * q % u64::from(self.order)) as u32;
                pending.extend(self.multipliers.iter().map(conjugate));
            }
        }
        found.into_iter().collect()
    }

    fn polynomial(&self, exponents: &[u32]) -> Polynomial {
        let polynomial = self.structure.with_roots(|resolver| {
            let own = if self.components.contains(&resolver.component) { exponents } else { &[] };
            Some(own.iter().map(|&exponent| exponent.into()).collect())
        });
        polynomial.expect("each component has been given its exponents")
    }
}
