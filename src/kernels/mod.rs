//! The stages of decoding as the papers give them, over any [`Ring`] or [`LocalRing`].
//!
//! They work on slices of ring elements and never allocate. The Berlekamp-Massey and transform
//! decoders are built from them. A polynomial is its coefficients, lowest degree first.
//!
//! # Example
//!
//! The sample computation in Rajan and Siddiqi, *Transform decoding of BCH codes over Z_m*:
//!
//! ```
//! use ringfec::kernels::{dft, extend, inverse_dft, reeds_sloane, reeds_sloane_workspace};
//! use ringfec::ring::Ring;
//! use ringfec::rings::Gr9_2;
//!
//! let ring = Gr9_2;
//! let alpha = ring.compose(&[3, 1]);
//! let received = [1, 1, 6, 0, 8, 0, 3, 5].map(|symbol| ring.integer(symbol));
//!
//! let mut spectrum = [ring.zero(); 8];
//! dft(&ring, alpha, &received, &mut spectrum)?;
//!
//! // Every codeword is zero in the first five components, so there the spectrum is the error's.
//! let mut workspace = vec![ring.zero(); reeds_sloane_workspace(&ring, 5)];
//! let connection = reeds_sloane(&ring, &spectrum[..5], &mut workspace)?;
//! extend(&ring, connection, &mut spectrum, 5)?;
//!
//! let mut error = [ring.zero(); 8];
//! inverse_dft(&ring, alpha, &spectrum, &mut error)?;
//! assert_eq!(error, [0, 0, 0, 5, 0, 1, 0, 0].map(|symbol| ring.integer(symbol)));
//! # Ok::<(), ringfec::kernels::KernelError>(())
//! ```
//!
//! [`Ring`]: crate::ring::Ring
//! [`LocalRing`]: crate::ring::LocalRing

mod berlekamp_massey;
mod errata;
mod fourier;
mod recurrence;
mod reeds_sloane;

pub use berlekamp_massey::{berlekamp_massey, berlekamp_massey_workspace};
pub use errata::{locator_polynomial, magnitudes, remove_erasure, roots, syndromes};
pub use fourier::{dft, inverse_dft, inverse_shifted_dft, shifted_dft};
pub use recurrence::extend;
pub use reeds_sloane::{reeds_sloane, reeds_sloane_workspace};

pub(crate) use errata::{add_column, multiply_by_factor};
pub(crate) use fourier::{evaluate, evaluate_at_each, evaluate_at_powers, products_per_point};

/// The length of a workspace that serves either synthesis.
pub(crate) fn synthesis_workspace(depth: usize, terms: usize) -> usize {
    recurrence::workspace(berlekamp_massey::REGISTERS.max(reeds_sloane::REGISTERS), depth, terms)
}

/// Why a kernel could not run. Its outputs then hold nothing of use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum KernelError {
    /// A slice is shorter or longer than the others require.
    #[error("`{slice}` has {found} elements, but needs {needed}")]
    Length {
        /// The name of the argument.
        slice: &'static str,
        /// Its length.
        found: usize,
        /// The length that it needs.
        needed: usize,
    },
    /// The sequence has more than 65,534 terms, or the ring more than
    /// [`MAX_DEPTH`](crate::spec::MAX_DEPTH) layers.
    #[error("the sequence is too long or the ring has too many layers")]
    TooLarge,
    /// Reeds-Sloane synthesis was asked of a ring that is no Galois ring.
    #[error("Reeds-Sloane synthesis needs a Galois ring")]
    NotGalois,
    /// The transform's alpha does not have its length as its order, in the ring and in the residue
    /// field alike.
    #[error("alpha is not a root of unity of order {order}")]
    NotRootOfUnity {
        /// The length of the transform.
        order: usize,
    },
    /// Two locators differ by a non-unit.
    #[error("two locators differ by a non-unit")]
    LocatorsTooClose,
    /// A connection polynomial does not start with 1.
    #[error("the constant term of a connection polynomial must be 1")]
    ConstantTerm,
}

/// Checks that a slice has exactly this length.
fn exactly<T>(slice: &'static str, found: &[T], needed: usize) -> Result<(), KernelError> {
    if found.len() == needed {
        Ok(())
    } else {
        Err(KernelError::Length { slice, found: found.len(), needed })
    }
}

/// Checks that a slice has at least this length.
fn at_least<T>(slice: &'static str, found: &[T], needed: usize) -> Result<(), KernelError> {
    exactly(slice, &found[..found.len().min(needed)], needed)
}
