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
mod error;
mod fourier;
mod recurrence;
mod reeds_sloane;

pub use berlekamp_massey::{berlekamp_massey, berlekamp_massey_workspace};
pub use errata::{locator_polynomial, magnitudes, remove_erasure, roots, syndromes};
pub use error::KernelError;
pub use fourier::{dft, inverse_dft, inverse_shifted_dft, shifted_dft};
pub use recurrence::extend;
pub use reeds_sloane::{reeds_sloane, reeds_sloane_workspace};

pub(crate) use errata::{add_column, multiply_by_factor};
pub(crate) use fourier::{evaluate, products_per_point};
pub(crate) use recurrence::synthesis_workspace;
