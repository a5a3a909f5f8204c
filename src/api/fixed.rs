//! Codes that are fixed at compile time.

use core::fmt;
use core::marker::PhantomData;

use super::algorithms::{Auto, StaticAlgorithm};
use super::code::{Code, Decoder, Encoder, Tables};
use super::compile::{Compiled, DECODING, ELEMENTS, ENCODING};
use super::memory::{Memory, OnStack};
use super::setup::Setup;
use crate::engine::code::{CodeTables, Source};
use crate::engine::encode::parity::{ParityPlan, ParitySource, ParityTables};
use crate::engine::settings::Method;
use crate::ring::StaticRing;
use crate::spec::{Definition, Spec};

/// The code of a [`Definition`], which has `N` positions and `CHECKS` checks. Its decoders start with
/// the [algorithm](crate::algorithms) `A`.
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
pub struct StaticCode<D, const N: usize, const CHECKS: usize, A = Auto>(
    PhantomData<fn() -> (D, A)>,
);

impl<D: Definition, const N: usize, const CHECKS: usize, A: StaticAlgorithm>
    StaticCode<D, N, CHECKS, A>
{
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
            if !Self::METHOD.is_layered() {
                let transforms = matches!(Self::METHOD, Method::Transform);
                assert!(
                    !transforms || plan.has_transform(),
                    "the transform does not apply to this code"
                );
                let needs = Decoder::<Self>::KNOWN_NEEDS.expect("the code is static");
                assert!(
                    needs.batch.bytes <= <Self as Tables>::Memory::LIMIT,
                    "the algorithm needs too much stack"
                );
            }
        }
        Self(PhantomData)
    }

    /// The same code, with decoders that start with another [algorithm](crate::algorithms).
    ///
    /// A program does not compile if [`Decoder::with_algorithm`] would refuse that algorithm. The
    /// octacode has the locator 0, and so no transform:
    ///
    /// ```compile_fail
    /// let code = ringfec::catalogue::Z4Octacode8_4::new().using::<ringfec::algorithms::Transform>();
    /// ```
    pub const fn using<Other: StaticAlgorithm>(self) -> StaticCode<D, N, CHECKS, Other> {
        StaticCode::new()
    }
}

impl<D: Definition, const N: usize, const CHECKS: usize, A: StaticAlgorithm>
    Decoder<StaticCode<D, N, CHECKS, A>>
{
    /// What [`Code::decoder`] returns, for a `const` or a `static`.
    ///
    /// ```
    /// use std::sync::Mutex;
    /// use ringfec::{Decoder, catalogue::Z4Bch7_4};
    ///
    /// static DECODER: Mutex<Decoder<Z4Bch7_4>> = Mutex::new(Decoder::new(Z4Bch7_4::new()));
    ///
    /// let mut word = [3, 1, 2, 1, 0, 2, 0u8];
    /// DECODER.lock().unwrap().decode(&mut word)?;
    /// assert_eq!(word, [3, 1, 2, 1, 0, 0, 0]);
    /// # Ok::<(), ringfec::DecodeError>(())
    /// ```
    pub const fn new(code: StaticCode<D, N, CHECKS, A>) -> Self {
        let needs = const { Self::KNOWN_NEEDS.expect("the code is static") };
        Self { code, setup: Setup::CONSTANT, needs, memory: OnStack::EMPTY }
    }
}

impl<D: Definition, const N: usize, const CHECKS: usize, A: StaticAlgorithm>
    Encoder<StaticCode<D, N, CHECKS, A>>
{
    /// What [`Code::encoder`] returns, for a `const` or a `static`.
    pub const fn new(code: StaticCode<D, N, CHECKS, A>) -> Self {
        let needs = const { Self::KNOWN_NEEDS.expect("the code is static") };
        Self { code, setup: Setup::CONSTANT, needs, memory: OnStack::EMPTY }
    }
}

impl<D: Definition, const N: usize, const CHECKS: usize, A: StaticAlgorithm> Source
    for StaticCode<D, N, CHECKS, A>
{
    const KNOWN: Option<CodeTables<'static>> =
        Some(CodeTables { ring: D::Ring::TABLES, plan: Compiled::<D>::PLAN, bytes: &[] });
    const METHOD: Method = A::ALGORITHM.method();

    #[inline(always)]
    fn tables(&self) -> CodeTables<'_> {
        let bytes = Compiled::<D>::block::<DECODING>();
        CodeTables { ring: D::Ring::TABLES, plan: Compiled::<D>::PLAN, bytes }
    }

    #[inline(always)]
    fn element_tables(&self) -> &[u8] {
        Compiled::<D>::block::<ELEMENTS>()
    }
}

impl<D: Definition, const N: usize, const CHECKS: usize, A: StaticAlgorithm> ParitySource
    for StaticCode<D, N, CHECKS, A>
{
    const KNOWN_PARITY: Option<&'static ParityPlan> = Some(Compiled::<D>::PARITY_PLAN);

    #[inline(always)]
    fn parity(&self) -> ParityTables<'_> {
        let bytes = Compiled::<D>::block::<ENCODING>();
        ParityTables { plan: Compiled::<D>::PARITY_PLAN, shape: Compiled::<D>::SHAPE, bytes }
    }
}

impl<D: Definition, const N: usize, const CHECKS: usize, A: StaticAlgorithm> Tables
    for StaticCode<D, N, CHECKS, A>
{
    type Memory = OnStack<<D::Ring as StaticRing>::Limbs, CHECKS>;

    fn with_specs<T>(&self, f: impl FnOnce(&[Spec<'_>]) -> T) -> T {
        f(D::SPECS)
    }
}

impl<D: Definition, const N: usize, const CHECKS: usize, A: StaticAlgorithm> Code
    for StaticCode<D, N, CHECKS, A>
{
}

impl<D: Definition, const N: usize, const CHECKS: usize, A: StaticAlgorithm> Default
    for StaticCode<D, N, CHECKS, A>
{
    fn default() -> Self {
        Self::new()
    }
}

impl<D, const N: usize, const CHECKS: usize, A> Clone for StaticCode<D, N, CHECKS, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D, const N: usize, const CHECKS: usize, A> Copy for StaticCode<D, N, CHECKS, A> {}

impl<D, const N: usize, const CHECKS: usize, A> fmt::Debug for StaticCode<D, N, CHECKS, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "StaticCode {{ n: {N}, checks: {CHECKS} }}")
    }
}
