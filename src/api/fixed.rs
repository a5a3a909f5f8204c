//! Codes that are fixed at compile time.

use core::fmt;
use core::marker::PhantomData;

use super::Code;
use super::code::Tables;
use super::compile::Compiled;
use super::memory::OnStack;
use crate::code::CodeTables;
use crate::code::parity::ParityTables;
use crate::ring::StaticRing;
use crate::spec::{Definition, Spec};

/// The code of a [`Definition`], which has `N` positions and `CHECKS` checks.
///
/// The compiler builds its tables and refuses impossible parameters. The value itself is empty, and
/// its encoders and decoders need no heap. [`Bch`](crate::Bch), [`ReedSolomon`](crate::ReedSolomon)
/// and the [`catalogue`](crate::catalogue) name the usual ones; any other takes a few lines:
///
/// ```
/// use ringfec::spec::{Definition, Locators, Point::Power, Spec};
/// use ringfec::{Code, StaticCode, rings::Gr4_4};
///
/// struct Mine;
///
/// impl Definition for Mine {
///     type Ring = Gr4_4;
///     const SPECS: &[Spec<'static>] = &[Spec::alternant(Locators::Powers(5), 2)
///         .multipliers(&[Power(0), Power(3), Power(1), Power(4), Power(2)])];
/// }
///
/// let mut word = [0, 0, 0, 2, 0u8];
/// StaticCode::<Mine, 5, 2>::new().decoder().decode(&mut word)?;
/// assert_eq!(word, [0; 5]);
/// # Ok::<(), ringfec::DecodeError>(())
/// ```
pub struct StaticCode<D, const N: usize, const CHECKS: usize>(PhantomData<fn() -> D>);

impl<D: Definition, const N: usize, const CHECKS: usize> StaticCode<D, N, CHECKS> {
    /// The code.
    ///
    /// A program that calls this with impossible parameters does not compile. GR(4, 3) has only 7
    /// locators:
    ///
    /// ```compile_fail
    /// let code = ringfec::Bch::<ringfec::rings::Gr4_3, 9, 2>::new();
    /// ```
    pub const fn new() -> Self {
        const {
            let plan = Compiled::<D>::PLAN;
            assert!(plan.length == N, "N is not the length of the definition");
            assert!(
                plan.most_checks == CHECKS,
                "CHECKS is not the number of checks of the definition"
            );
            Compiled::<D>::check_columns::<N>();
        }
        Self(PhantomData)
    }
}

impl<D: Definition, const N: usize, const CHECKS: usize> Tables for StaticCode<D, N, CHECKS> {
    type Memory = OnStack<<D::Ring as StaticRing>::Limbs, CHECKS>;

    const STAYS_ON_VECTORS: bool = Compiled::<D>::PLAN.is_on_vectors();

    #[inline(always)]
    fn tables(&self) -> CodeTables<'_> {
        *Compiled::<D>::decoding()
    }

    #[inline(always)]
    fn parity(&self) -> ParityTables<'_> {
        *Compiled::<D>::encoding()
    }

    fn with_specs<T>(&self, f: impl FnOnce(&[Spec<'_>]) -> T) -> T {
        f(D::SPECS)
    }
}

impl<D: Definition, const N: usize, const CHECKS: usize> Code for StaticCode<D, N, CHECKS> {}

impl<D: Definition, const N: usize, const CHECKS: usize> Default for StaticCode<D, N, CHECKS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<D, const N: usize, const CHECKS: usize> Clone for StaticCode<D, N, CHECKS> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D, const N: usize, const CHECKS: usize> Copy for StaticCode<D, N, CHECKS> {}

impl<D, const N: usize, const CHECKS: usize> fmt::Debug for StaticCode<D, N, CHECKS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "StaticCode {{ n: {N}, checks: {CHECKS} }}")
    }
}
