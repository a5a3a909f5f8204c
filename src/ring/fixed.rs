//! Rings whose tables are compiled in.

use core::fmt;
use core::ops::{Add, Mul, Neg, Sub};

use bytemuck::Pod;

use super::arithmetic::{Arithmetic, Component};
use super::local::MAX_DIGITS;
use super::tables::RingTables;
use super::traits::Ring;
use super::wrapper::impl_local_ring;

/// A base ring and its extension, with tables that the table generator has emitted.
///
/// Only the generator implements this trait; its items may change with any release.
pub trait StaticRing: Copy + 'static {
    #[doc(hidden)]
    const TABLES: &'static RingTables;

    /// An array of bytes with room for a symbol of the extension.
    #[doc(hidden)]
    type Limbs: Pod + Send + Sync;
}

/// A [`StaticRing`] that is local. It is a [`LocalRing`](super::LocalRing): the extension, with [`Element`]s.
pub trait StaticLocalRing: StaticRing {
    #[doc(hidden)]
    type Arithmetic: Arithmetic;
}

/// An element of the ring `R`. It has the operators `+`, `-` and `*`.
#[derive(Clone, Copy)]
pub struct Element<R: StaticLocalRing>(<R::Arithmetic as Arithmetic>::Element);

#[inline(always)]
fn component<R: StaticLocalRing>() -> Component<'static, R::Arithmetic> {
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

impl_local_ring! {
    impl<R: StaticLocalRing> for R;
    type Element = Element<R>;
    |self| component::<R>()
}
