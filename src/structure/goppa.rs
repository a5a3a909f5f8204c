//! The kinds of Goppa code, after Andrade and Palazzo, *On Goppa and Srivastava codes over finite
//! rings*.

use alloc::vec;
use alloc::vec::Vec;

use super::view::Structure;
use crate::Code;
use crate::ring::field::Field;
use crate::ring::local::AnyDigits;
use crate::ring::{LocalRing, Ring};
use crate::ring_builder::residue;
use crate::spec::Family;
use crate::spec::resolve::Resolver;

/// The polynomial g of a Goppa code, over the extension. Over a product of local rings it has a
/// property if it has it in every component.
///
/// Whether the code is *reversible* is no property of g: ask [`Structure::is_reversible`].
///
/// ```
/// use ringfec::{RuntimeCode, structure::Structure};
///
/// let file = "ring = 'Z4'\nn = 31\nfamily = 'goppa'\npolynomial = 'z^2 + z + 1'";
/// let code: RuntimeCode = file.parse()?;
/// let g = Structure::of(&code).goppa_polynomial().unwrap();
/// assert!(g.is_irreducible() && g.is_separable() && !g.is_cumulative());
/// # Ok::<(), ringfec::CodeFileError>(())
/// ```
#[derive(Clone, Debug)]
pub struct GoppaPolynomial<'a, C> {
    structure: Structure<'a, C>,
    /// The coefficients in each component.
    parts: Vec<Vec<AnyDigits>>,
}

impl<'a, C: Code> Structure<'a, C> {
    /// The Goppa polynomial, if the code was given by one.
    pub fn goppa_polynomial(&self) -> Option<GoppaPolynomial<'a, C>> {
        let coefficients = |resolver: &Resolver| {
            let Family::Goppa { polynomial } = resolver.spec.family else { return None };
            Some(polynomial.iter().map(|&point| resolver.element(point)).collect())
        };
        let parts = self.resolve(|all| all.iter().map(coefficients).collect::<Option<_>>())?;
        Some(GoppaPolynomial { structure: *self, parts })
    }
}

impl<C: Code> GoppaPolynomial<'_, C> {
    /// Whether g is *basic* irreducible: irreducible modulo the maximal ideal, and therefore over the
    /// ring. The test takes about r^3 products in the residue field for each of its bits.
    pub fn is_irreducible(&self) -> bool {
        self.holds_in_residue_fields(residue::is_irreducible)
    }

    /// Whether g has no multiple zeros modulo the maximal ideal, so that any two differ by a unit.
    pub fn is_separable(&self) -> bool {
        self.holds_in_residue_fields(residue::is_separable)
    }

    /// Whether g is a unit times (z - β)^r.
    ///
    /// In a Galois ring, and wherever r is prime to the characteristic, β is any element. Otherwise it
    /// is sought among zero and the roots of unity, as the paper has it.
    pub fn is_cumulative(&self) -> bool {
        self.parts.iter().enumerate().all(|(component, g)| {
            let ring = self.structure.local(component);
            let degree = g.len() - 1;
            ring.inverse(g[degree]).is_some_and(|scale| {
                let monic: Vec<_> = g.iter().map(|&term| ring.mul(term, scale)).collect();
                let root = self.only_possible_root(component, &monic);
                self.structure.vanishing(component, &vec![root; degree]) == monic
            })
        })
    }

    fn holds_in_residue_fields(&self, property: fn(&Field, &[u32]) -> bool) -> bool {
        self.parts.iter().zip(self.structure.ring().components.get()).all(|(g, local)| {
            let residues = g.iter().map(|term| local.coordinate(term, 0));
            property(&local.field, &residue::trimmed(residues.collect()))
        })
    }

    /// The β for which a monic g of degree r = m p^s can be (z - β)^r.
    fn only_possible_root(&self, component: usize, monic: &[AnyDigits]) -> AnyDigits {
        let ring = self.structure.local(component);
        let degree = monic.len() - 1;
        let field = &ring.local.field;
        let prime = ring.local.field.prime as usize;
        let s = (1..).take_while(|&s| degree.is_multiple_of(prime.pow(s))).count();
        let p_part = prime.pow(s as u32);
        let over_m = ring.inverse(ring.integer((degree / p_part) as u64)).expect("m is prime to p");
        let coefficient = |drop: usize| ring.neg(ring.mul(monic[degree - drop], over_m));

        // In the residue field g is (z^(p^s) - β^(p^s))^m, and p-th powers have unique roots.
        let p_th_root = |a, _| field.pow(a, (field.size / field.prime).into());
        let residue = (0..s).fold(ring.residue(coefficient(p_part)), p_th_root);
        let toward_root_of_unity = |a, _| ring.pow(a, field.size.into());
        let near = (1..ring.depth()).fold(ring.lift(residue, 0), toward_root_of_unity);

        // The next coefficient after the leading one gives p^s β, and so all of β that matters.
        let excess = ring.sub(coefficient(1), ring.mul(ring.integer(p_part as u64), near));
        ring.add(near, excess.map(|digit| digit / p_part as u64))
    }
}
