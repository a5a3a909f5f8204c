//! The static codes that a few numbers describe.

use core::marker::PhantomData;

use super::algorithms::Auto;
use super::fixed::StaticCode;
use crate::ring::StaticRing;
use crate::spec::{Alphabet, Definition, Locators, Spec};

/// The BCH code of length `N` over the base ring of `R` whose roots are `CHECKS` consecutive powers
/// of alpha, from alpha^`FIRST_ROOT` on.
///
/// Alpha has order `N` if the ring has such a root of unity. Otherwise it is the ring's Teichmüller
/// generator, and the code is a shortened one.
///
/// ```
/// use ringfec::{Bch, Code, rings::Gr4_8};
///
/// const CODE: Bch<Gr4_8, 255, 8> = Bch::new();
/// assert_eq!(CODE.dimension(), 223);
/// ```
pub type Bch<
    R,
    const N: usize,
    const CHECKS: usize,
    const FIRST_ROOT: i64 = 1,
    O = Ascending,
    A = Auto,
> = StaticCode<Cyclic<R, O, N, CHECKS, FIRST_ROOT, false>, N, CHECKS, A>;

/// The Reed-Solomon code with the same parameters as a [`Bch`] code, but with symbols of `R` itself.
///
/// ```
/// use ringfec::{Code, Descending, ReedSolomon, rings::Gf2_8};
///
/// // The code of a version 1 QR symbol at level M.
/// let code = ReedSolomon::<Gf2_8, 26, 10, 0, Descending>::new();
/// assert!(code.message_positions().eq(0..16));
/// ```
pub type ReedSolomon<
    R,
    const N: usize,
    const CHECKS: usize,
    const FIRST_ROOT: i64 = 1,
    O = Ascending,
    A = Auto,
> = StaticCode<Cyclic<R, O, N, CHECKS, FIRST_ROOT, true>, N, CHECKS, A>;

/// The narrow-sense graded BCH code over a Galois ring of characteristic p^k, for k from 2 to 4. Layer i has
/// `Ri` checks, no more than the one before: check l holds modulo p^j, where j of them exceed l.
///
/// On PSK or PAM nearly all errors are in layer 0, so this spends its parity where they are. The code is
/// not [free](crate::Code::is_free). Decode it with [`Metric::Lee`](crate::Metric::Lee), or from samples with
/// the [`multistage`](crate::multistage) decoder. [`Spec::graded_bch`] describes any other.
///
/// ```
/// use ringfec::{Code, GradedBch, Metric, rings::Gr8_5};
///
/// let code = GradedBch::<Gr8_5, 31, 6, 4, 2>::new();
/// assert_eq!((code.checks(), code.lee_radius()), (2, 3));
///
/// let mut word = [0u8; 31];
/// (word[3], word[20]) = (7, 2);
/// code.decoder().with_metric(Metric::Lee)?.decode(&mut word)?;
/// assert_eq!(word, [0; 31]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub type GradedBch<
    R,
    const N: usize,
    const R0: usize,
    const R1: usize,
    const R2: usize = 0,
    const R3: usize = 0,
    O = Ascending,
    A = Auto,
> = StaticCode<Graded<R, O, N, R0, R1, R2, R3>, N, R0, A>;

/// Whether a word starts with its coefficient of lowest degree or of highest.
pub trait Order: sealed::Order {}

/// Position j has the locator alpha^j.
#[derive(Clone, Copy, Debug)]
pub enum Ascending {}

/// Position j has the locator alpha^(n - 1 - j), as in most standards.
#[derive(Clone, Copy, Debug)]
pub enum Descending {}

impl Order for Ascending {}
impl Order for Descending {}

mod sealed {
    pub trait Order: 'static {
        const DESCENDING: bool;
    }

    impl Order for super::Ascending {
        const DESCENDING: bool = false;
    }

    impl Order for super::Descending {
        const DESCENDING: bool = true;
    }
}

/// The definition of a [`Bch`] or a [`ReedSolomon`] code.
pub struct Cyclic<
    R,
    O,
    const N: usize,
    const CHECKS: usize,
    const FIRST_ROOT: i64,
    const WHOLE_RING: bool,
>(PhantomData<(R, O)>);

impl<
    R: StaticRing,
    O: Order,
    const N: usize,
    const CHECKS: usize,
    const FIRST_ROOT: i64,
    const WHOLE_RING: bool,
> Definition for Cyclic<R, O, N, CHECKS, FIRST_ROOT, WHOLE_RING>
{
    type Ring = R;

    const SPECS: &'static [Spec<'static>] = &[{
        let alphabet = if WHOLE_RING { Alphabet::Extension } else { Alphabet::Ring };
        let spec = Spec::bch(Locators::Powers(N), CHECKS, FIRST_ROOT).alphabet(alphabet);
        if O::DESCENDING { spec.descending() } else { spec }
    }];
}

/// The definition of a [`GradedBch`] code.
pub struct Graded<
    R,
    O,
    const N: usize,
    const R0: usize,
    const R1: usize,
    const R2: usize,
    const R3: usize,
>(PhantomData<(R, O)>);

impl<
    R: StaticRing,
    O: Order,
    const N: usize,
    const R0: usize,
    const R1: usize,
    const R2: usize,
    const R3: usize,
> Definition for Graded<R, O, N, R0, R1, R2, R3>
{
    type Ring = R;

    const SPECS: &'static [Spec<'static>] = &[{
        let checks: &[usize] = match (R::TABLES.components.get()[0].depth(), R2, R3) {
            (2, 0, 0) => &[R0, R1],
            (3, _, 0) => &[R0, R1, R2],
            _ => &[R0, R1, R2, R3],
        };
        let spec = Spec::graded_bch(Locators::Powers(N), checks, 1);
        if O::DESCENDING { spec.descending() } else { spec }
    }];
}
