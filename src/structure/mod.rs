//! The algebra of a code: its size and type, its matrices and its polynomials.
//!
//! A [`Structure`] answers these questions for any [`Code`](crate::Code), static or chosen at run
//! time. Nothing here is tuned, and nothing here is needed to encode or decode. Results print their
//! ring elements as symbols, just as words do.
//!
//! ```
//! use ringfec::structure::Structure;
//! use ringfec::{Bch, rings::Gr4_3};
//!
//! let code = Bch::<Gr4_3, 7, 2>::new();
//! let structure = Structure::of(&code);
//! assert_eq!(structure.size().to_string(), "2^8");
//! assert_eq!(structure.code_type().to_string(), "4^4");
//! assert_eq!(structure.generator_polynomial().unwrap().to_string(), "x^3 + 2*x^2 + x + 3");
//! assert_eq!(structure.generator_matrix().next().unwrap().to_string(), "3 1 2 1 0 0 0");
//! ```

mod cyclotomy;
mod error;
mod evaluation;
mod fourier;
mod goppa;
mod matrices;
mod multiples;
mod size;
mod vector;
mod view;

pub use cyclotomy::Cyclotomy;
pub use error::SpectrumError;
pub use evaluation::Evaluation;
pub use fourier::{Convention, Fourier};
pub use goppa::GoppaPolynomial;
pub use multiples::Multiples;
pub use size::{CodeType, Size};
pub use vector::{Polynomial, Vector};
pub use view::Structure;
