//! Rings whose tables are compiled in.

use core::fmt;
use core::ops::{Add, Mul, Neg, Sub};

use bytemuck::Pod;

use super::arithmetic::{Arithmetic, Component};
use super::tables::RingTables;
use super::{LocalRing, MAX_DIGITS, Ring};

/// A base ring and its extension, with tables that the table generator has emitted.
///
/// Only the generator implements this trait; its items may change with any release.
pub trait StaticRing: Copy + 'static {
    #[doc(hidden)]
    const TABLES: &'static RingTables;

    /// `[u64; k]` with room for a symbol of the extension: k is 1 if that has at most 2^64
    /// elements, and its number of written digits otherwise.
    #[doc(hidden)]
    type Limbs: Pod + Send + Sync;
}

/// A [`StaticRing`] that is local. It is a [`LocalRing`]: the extension, with [`Element`]s.
pub trait StaticLocalRing: StaticRing {
    #[doc(hidden)]
    type Arithmetic: Arithmetic;
}

/// An element of the ring `R`. It has the operators `+`, `-` and `*`.
#[derive(Clone, Copy)]
pub struct Element<R: StaticLocalRing>(<R::Arithmetic as Arithmetic>::Element);

#[inline(always)]
const fn component<R: StaticLocalRing>() -> Component<'static, R::Arithmetic> {
    Component::new(R::TABLES, 0)
}

impl<R: StaticLocalRing> PartialEq for Element<R> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<R: StaticLocalRing> Eq for Element<R> {}

/// Shows the digits.
impl<R: StaticLocalRing> fmt::Debug for Element<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut digits = [0; MAX_DIGITS];
        component::<R>().digits(self.0, &mut digits);
        digits[..component::<R>().digit_count()].fmt(f)
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<R: StaticLocalRing> $operator for Element<R> {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(component::<R>().$method(self.0, other.0))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul);

impl<R: StaticLocalRing> Neg for Element<R> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(component::<R>().neg(self.0))
    }
}

impl<R: StaticLocalRing> Ring for R {
    type Element = Element<R>;

    fn digit_count(&self) -> usize {
        component::<R>().digit_count()
    }

    fn radix(&self, digit: usize) -> u128 {
        component::<R>().radix(digit)
    }

    fn compose(&self, digits: &[u64]) -> Element<R> {
        Element(component::<R>().compose(digits))
    }

    fn digits(&self, a: Element<R>, digits: &mut [u64]) {
        component::<R>().digits(a.0, digits);
    }

    #[inline]
    fn zero(&self) -> Element<R> {
        Element(component::<R>().zero())
    }

    #[inline]
    fn one(&self) -> Element<R> {
        Element(component::<R>().one())
    }

    #[inline]
    fn add(&self, a: Element<R>, b: Element<R>) -> Element<R> {
        a + b
    }

    #[inline]
    fn sub(&self, a: Element<R>, b: Element<R>) -> Element<R> {
        a - b
    }

    #[inline]
    fn mul(&self, a: Element<R>, b: Element<R>) -> Element<R> {
        a * b
    }
}

impl<R: StaticLocalRing> LocalRing for R {
    #[inline]
    fn depth(&self) -> usize {
        component::<R>().depth()
    }

    fn is_galois(&self) -> bool {
        component::<R>().is_galois()
    }

    #[inline]
    fn coordinate(&self, a: Element<R>, layer: usize) -> u32 {
        component::<R>().coordinate(a.0, layer)
    }

    #[inline]
    fn lift(&self, coordinate: u32, layer: usize) -> Element<R> {
        Element(component::<R>().lift(coordinate, layer))
    }

    #[inline]
    fn inverse(&self, a: Element<R>) -> Option<Element<R>> {
        component::<R>().inverse(a.0).map(Element)
    }

    #[inline]
    fn valuation(&self, a: Element<R>) -> usize {
        component::<R>().valuation(a.0)
    }

    #[inline]
    fn decompose(&self, a: Element<R>) -> Option<(Element<R>, usize)> {
        component::<R>().decompose(a.0).map(|(unit, valuation)| (Element(unit), valuation))
    }

    fn frobenius(&self, a: Element<R>) -> Element<R> {
        Element(component::<R>().frobenius(a.0))
    }

    fn degree(&self) -> usize {
        component::<R>().degree()
    }

    fn teichmuller_generator(&self) -> Element<R> {
        Element(component::<R>().teichmuller_generator())
    }
}
