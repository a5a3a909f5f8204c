//! A code as its family, its locators and its multipliers.

use crate::ring::StaticRing;

/// An element of the extension ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Point<'a> {
    /// A power of the code's alpha. In [`Spec::alpha`] itself, a power of the ring's generator.
    Power(i64),
    /// The element with this symbol.
    Symbol(u64),
    /// The element with these digits, least significant first. Missing digits are zero.
    Digits(&'a [u64]),
}

/// The locators X_j of a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Locators<'a> {
    /// The first n powers of alpha, from alpha^0.
    Powers(usize),
    /// These elements. Any two differ by a unit, and one may be zero.
    Listed(&'a [Point<'a>]),
}

/// Where the symbols of a word come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Alphabet {
    /// The base ring.
    #[default]
    Ring,
    /// The extension ring, which gives Reed-Solomon codes.
    Extension,
}

/// How the multipliers w_j and the number of checks r follow from the locators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family<'a> {
    /// w_j = X_j^first_root.
    Bch { checks: usize, first_root: i64 },
    /// w_j = 1.
    Alternant { checks: usize },
    /// w_j = 1 / g(X_j), for g with these coefficients, lowest degree first.
    Goppa { polynomial: &'a [Point<'a>] },
    /// w_j = X_j^power / prod_i (X_j - B_i)^multiplicity.
    Srivastava { poles: &'a [Point<'a>], multiplicity: usize, power: i64 },
    /// w_j = 1 / prod_(i != j) (X_j - X_i): the values of the polynomials of degree below
    /// `dimension`.
    Evaluation { dimension: usize },
    /// The checks are the rows of a matrix. The locators and the multipliers play no part.
    #[cfg_attr(no_heap, allow(dead_code, reason = "only code files give such a code"))]
    Listed(Listed<'a>),
}

/// A code over the base ring that is given by its checks, and decoded by an [`ErrorTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Listed<'a> {
    /// The symbols of the rows, back to back.
    pub matrix: &'a [u8],
    /// The generator polynomial from its highest degree down, or nothing if the code is not cyclic.
    pub generator: &'a [u8],
    pub distance: usize,
    pub lee_radius: usize,
}

/// The errors of such a code, by their syndromes.
pub trait ErrorTable {
    /// Hands `found` the parts of the error within the radius that has a symbol for each check as its syndromes, and
    /// returns whether there is one. There are fewer erasures than the distance, and `by_lee` none.
    fn solve(
        &self,
        syndromes: &[u8],
        erasures: &[usize],
        by_lee: bool,
        found: &mut dyn FnMut(usize, u8),
    ) -> bool;
}

impl<'a> Family<'a> {
    /// The coefficients or the poles.
    pub(super) const fn points(&self) -> &'a [Point<'a>] {
        match *self {
            Self::Goppa { polynomial: points } | Self::Srivastava { poles: points, .. } => points,
            _ => &[],
        }
    }
}

/// A code over a ring that is named elsewhere.
///
/// A word c is a codeword when the sum over j of c_j w_j X_j^l is zero for each l below the number
/// of checks. The constructors differ in how they choose the multipliers w_j.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spec<'a> {
    pub(crate) family: Family<'a>,
    pub(crate) locators: Locators<'a>,
    pub(crate) multipliers: Option<&'a [Point<'a>]>,
    pub(crate) alpha: Option<Point<'a>>,
    pub(crate) alphabet: Alphabet,
    pub(crate) descending: bool,
    /// The checks of each layer, if they were given as a list. The family has the first.
    pub(crate) grades: Option<&'a [usize]>,
}

impl<'a> Spec<'a> {
    const fn new(family: Family<'a>, locators: Locators<'a>) -> Self {
        let alphabet = Alphabet::Ring;
        Self {
            family,
            locators,
            multipliers: None,
            alpha: None,
            alphabet,
            descending: false,
            grades: None,
        }
    }

    /// A BCH code: w_j = X_j^first_root.
    pub const fn bch(locators: Locators<'a>, checks: usize, first_root: i64) -> Self {
        Self::new(Family::Bch { checks, first_root }, locators)
    }

    /// An alternant code: w_j = 1, unless [`multipliers`](Self::multipliers) are given.
    pub const fn alternant(locators: Locators<'a>, checks: usize) -> Self {
        Self::new(Family::Alternant { checks }, locators)
    }

    /// A graded BCH code over a Galois ring of characteristic p^k, with k numbers of `checks` that do not
    /// increase. Check l holds modulo p^j, where j of them exceed l.
    pub const fn graded_bch(locators: Locators<'a>, checks: &'a [usize], first_root: i64) -> Self {
        Self { grades: Some(checks), ..Self::bch(locators, first_or_zero(checks), first_root) }
    }

    /// An [alternant](Self::alternant) code that is [graded](Self::graded_bch).
    pub const fn graded_alternant(locators: Locators<'a>, checks: &'a [usize]) -> Self {
        Self { grades: Some(checks), ..Self::alternant(locators, first_or_zero(checks)) }
    }

    /// A Goppa code: w_j = 1 / g(X_j), with deg g checks. The lowest coefficient of g comes first.
    pub const fn goppa(locators: Locators<'a>, polynomial: &'a [Point<'a>]) -> Self {
        Self::new(Family::Goppa { polynomial }, locators)
    }

    /// A Srivastava code: w_j = X_j^power / prod_i (X_j - B_i)^multiplicity, with `multiplicity`
    /// checks for each pole B_i. With [`multipliers`](Self::multipliers) it is a generalized one.
    pub const fn srivastava(
        locators: Locators<'a>,
        poles: &'a [Point<'a>],
        multiplicity: usize,
        power: i64,
    ) -> Self {
        Self::new(Family::Srivastava { poles, multiplicity, power }, locators)
    }

    /// A generalized Reed-Solomon code in evaluation form: the words (v_j f(X_j)) for polynomials f
    /// over the extension of degree below `dimension`. The v_j are 1 or the
    /// [`multipliers`](Self::multipliers).
    pub const fn evaluation(locators: Locators<'a>, dimension: usize) -> Self {
        Self::new(Family::Evaluation { dimension }, locators)
    }

    /// Scales each w_j by a unit, or in evaluation form sets v_j. Entry j belongs to position j of
    /// a word in either order.
    #[must_use]
    pub const fn multipliers(mut self, multipliers: &'a [Point<'a>]) -> Self {
        self.multipliers = Some(multipliers);
        self
    }

    /// Sets alpha.
    ///
    /// The default is the power of the ring's Teichmüller generator that has order n, if the
    /// locators are [`Locators::Powers`] and n divides the order of the generator. Otherwise it is
    /// the generator.
    #[must_use]
    pub const fn alpha(mut self, alpha: Point<'a>) -> Self {
        self.alpha = Some(alpha);
        self
    }

    /// Sets the alphabet.
    #[must_use]
    pub const fn alphabet(mut self, alphabet: Alphabet) -> Self {
        self.alphabet = alphabet;
        self
    }

    /// Reverses the locators, so that a word starts with its highest degree.
    #[must_use]
    pub const fn descending(mut self) -> Self {
        self.descending = true;
        self
    }

    /// The number of positions, n.
    pub const fn length(&self) -> usize {
        match self.locators {
            Locators::Powers(length) => length,
            Locators::Listed(points) => points.len(),
        }
    }

    /// The index of a position's locator before any reversal: its degree in a BCH code. The map is
    /// its own inverse.
    pub(crate) const fn degree_at(&self, position: usize) -> usize {
        if self.descending { self.length() - 1 - position } else { position }
    }

    /// The first root b, if this is a BCH code in the strict sense: X_j = alpha^j and w_j = X_j^b.
    pub(crate) const fn first_root(&self) -> Option<i64> {
        match (self.family, self.locators, self.multipliers) {
            (Family::Bch { first_root, .. }, Locators::Powers(_), None) => Some(first_root),
            _ => None,
        }
    }

    /// The matrix and the distances, if the code has no locators.
    pub(crate) const fn listed(&self) -> Option<Listed<'a>> {
        if let Family::Listed(listed) = self.family { Some(listed) } else { None }
    }

    /// The checks of each layer, unless all have the same.
    pub(crate) const fn unequal_grades(&self) -> Option<&'a [usize]> {
        match self.grades {
            Some(list @ [first, .., last]) if *first != *last => Some(list),
            _ => None,
        }
    }

    /// The number of checks, r. In a graded code it is that of the first layer.
    pub const fn checks(&self) -> usize {
        match self.family {
            Family::Bch { checks, .. } | Family::Alternant { checks } => checks,
            Family::Goppa { polynomial } => polynomial.len().saturating_sub(1),
            Family::Srivastava { poles, multiplicity, .. } => {
                poles.len().saturating_mul(multiplicity)
            }
            Family::Evaluation { dimension } => self.length().saturating_sub(dimension),
            Family::Listed(listed) => listed.matrix.len() / self.length(),
        }
    }
}

const fn first_or_zero(checks: &[usize]) -> usize {
    if let [first, ..] = checks { *first } else { 0 }
}

/// A code that is fixed at compile time: a ring and the description of a code over it.
pub trait Definition: 'static {
    /// The base ring and its extension.
    type Ring: StaticRing;

    /// One code for the whole ring, or one for each of its local components.
    const SPECS: &'static [Spec<'static>];
}
