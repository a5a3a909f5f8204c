//! Rings that are chosen at run time.

use core::fmt;
use core::str::FromStr;

use super::base::BaseRing;
use super::error::RingError;
use super::evaluate::Budget;
use super::tower::Tower;
use crate::ring::arithmetic::AnyComponent;
use crate::ring::local::{AnyDigits, LocalTables};
use crate::ring::tables::RingTables;
use crate::ring::wrapper::impl_local_ring;
use crate::ring::{MAX_DIGITS, Ring};

/// Any finite commutative ring, with its decomposition into local rings.
///
/// ```
/// use ringfec::RuntimeRing;
/// use ringfec::ring::{LocalRing, Ring};
///
/// let ring: RuntimeRing = "Z5[i]".parse()?;
/// let i = ring.compose(&[0, 1]);
/// let parts: Vec<_> = ring.project(i).collect();
/// let residues = ring.components().zip(&parts).map(|(field, &part)| field.residue(part));
/// assert!(residues.eq([2, 3]));
/// assert_eq!(ring.combine(parts), i);
/// # Ok::<(), ringfec::RingError>(())
/// ```
#[derive(Clone, Debug)]
pub struct RuntimeRing {
    tables: RingTables,
}

/// One local component of a [`RuntimeRing`]. It is a [`LocalRing`](crate::ring::LocalRing).
///
/// Its digits and symbols are those of the whole ring: composing projects onto the component, and
/// an element has the digits of the one that is zero in the other components.
#[derive(Clone, Copy, Debug)]
pub struct RuntimeComponent<'a> {
    tables: &'a RingTables,
    index: usize,
}

impl_local_ring! {
    impl<'a> for RuntimeComponent<'a>;
    type Element = ComponentElement;
    |self| AnyComponent::new(self.tables, self.index)
}

/// An element of a [`RuntimeRing`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RuntimeElement(AnyDigits);

/// An element of a [`RuntimeComponent`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ComponentElement(AnyDigits);

/// Shows the digits, up to the last that is not zero.
impl fmt::Debug for RuntimeElement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        significant(&self.0).fmt(f)
    }
}

/// Shows the digits in which it is held, which need not be those of [`Ring::digits`].
impl fmt::Debug for ComponentElement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        significant(&self.0).fmt(f)
    }
}

fn significant(digits: &AnyDigits) -> &[u64] {
    &digits[..=digits.iter().rposition(|&digit| digit != 0).unwrap_or(0)]
}

impl RuntimeRing {
    /// The ring with a name such as `Z4` or `GF(4)[u]/(u^2)`, extended by a monic polynomial in x
    /// if one is given.
    pub fn new(name: &str, extension: Option<&str>) -> Result<Self, RingError> {
        Self::extended(BaseRing::named(name, &Budget::default())?, extension)
    }

    /// A copy of any ring, extended by a monic polynomial in x if one is given. In that polynomial
    /// `e0`, `e1` and so on are the elements with a 1 in one digit.
    pub fn over(ring: &impl Ring, extension: Option<&str>) -> Result<Self, RingError> {
        Self::extended(BaseRing::supplied(ring)?, extension)
    }

    pub(crate) fn extended(base: BaseRing, extension: Option<&str>) -> Result<Self, RingError> {
        Ok(Self { tables: Tower::extended(base, extension)?.tables })
    }

    /// The extension ring of some tables, if their components share one.
    pub(crate) fn of(tables: &RingTables) -> Option<Self> {
        tables.shared_extension.then(|| Self { tables: tables.clone() })
    }

    /// The local components: by the factors of an explicit product, and then by prime.
    pub fn components(&self) -> impl ExactSizeIterator<Item = RuntimeComponent<'_>> {
        let tables = &self.tables;
        (0..tables.components.get().len()).map(move |index| RuntimeComponent { tables, index })
    }

    /// The ring itself as a local ring, if it is one.
    pub fn local(&self) -> Option<RuntimeComponent<'_>> {
        self.components().next().filter(|_| self.components().len() == 1)
    }

    /// The image of a in each component.
    pub fn project(&self, a: RuntimeElement) -> impl ExactSizeIterator<Item = ComponentElement> {
        self.components().map(move |component| component.compose(&a.0))
    }

    /// The element with these images in the components. Missing ones are zero.
    pub fn combine(&self, parts: impl IntoIterator<Item = ComponentElement>) -> RuntimeElement {
        let mut written = [0; MAX_DIGITS];
        for (index, part) in (0..self.components().len()).zip(parts) {
            self.tables.embed(index, &part.0, &mut written[..self.digit_count()]);
        }
        RuntimeElement(written)
    }

    fn by_component(
        &self,
        a: RuntimeElement,
        b: RuntimeElement,
        operation: fn(&LocalTables, &AnyDigits, &AnyDigits) -> AnyDigits,
    ) -> RuntimeElement {
        let operands =
            self.tables.components.get().iter().zip(self.project(a).zip(self.project(b)));
        self.combine(operands.map(|(local, (a, b))| ComponentElement(operation(local, &a.0, &b.0))))
    }
}

/// Reads a ring's name, as [`RuntimeRing::new`] does with no extension.
impl FromStr for RuntimeRing {
    type Err = RingError;

    fn from_str(name: &str) -> Result<Self, RingError> {
        Self::new(name, None)
    }
}

impl Ring for RuntimeRing {
    type Element = RuntimeElement;

    fn digit_count(&self) -> usize {
        self.tables.components.get()[0].written_digits
    }

    fn radix(&self, digit: usize) -> u128 {
        self.tables.radix(digit).get()
    }

    /// Takes the digits that are there modulo their radices, and the rest as zero.
    fn compose(&self, digits: &[u64]) -> RuntimeElement {
        self.combine(self.components().map(|component| component.compose(digits)))
    }

    /// Writes as many digits as there is room for.
    fn digits(&self, a: RuntimeElement, digits: &mut [u64]) {
        digits.iter_mut().zip(a.0).for_each(|(digit, value)| *digit = value);
    }

    fn one(&self) -> RuntimeElement {
        self.combine(self.components().map(|component| component.one()))
    }

    fn add(&self, a: RuntimeElement, b: RuntimeElement) -> RuntimeElement {
        self.by_component(a, b, LocalTables::add)
    }

    fn sub(&self, a: RuntimeElement, b: RuntimeElement) -> RuntimeElement {
        self.by_component(a, b, LocalTables::sub)
    }

    fn mul(&self, a: RuntimeElement, b: RuntimeElement) -> RuntimeElement {
        self.by_component(a, b, LocalTables::mul)
    }
}
