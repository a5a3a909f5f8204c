//! Codes over wide rings: any modulus up to 2^128 with its Galois extensions, and prime fields of up to 256 bits.
//!
//! Their digits and residue fields are too large for the engine's tables, and their words are short. So a
//! [`WideDecoder`] first lets k symbols predict the others by one matrix product. Only if too many disagree does it
//! compute syndromes and locate the errors. When the same positions are wrong again and again, it learns to trust others.
//! The contract is that of a [`Decoder`](crate::Decoder), and the time depends on the word.
//!
//! A symbol is its digits, the coefficients of 1, x, x^2, .., as little-endian integers of 8, 16 or 32 bytes: the fewest
//! that hold the modulus. An alphabet of at most 2^64 symbols is one integer, as in any other code.
//!
//! ```
//! use ringfec::{Outcome, wide::WideCode};
//!
//! let code: WideCode = "ring = 'GF(2^127 - 1)'\nfamily = 'grs'\npoints = [1, 2, 3, 4]\nk = 2".parse()?;
//! let mut word = [10u128, 20, 1 << 100, 40];
//! let outcomes = &mut [Outcome::Clean];
//! code.decoder().decode(bytemuck::cast_slice_mut(&mut word), &[], outcomes)?;
//! assert_eq!(word, [10, 20, 30, 40]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod binary_residues;
mod code;
mod decoder;
mod description;
mod error;
mod galois;
mod integers;
mod layers;
mod matrix;
mod name;
mod numbers;
mod read;
mod scope;
mod solver;
mod symbols;
mod systematic;
mod tables;

pub use code::WideCode;
pub use decoder::WideDecoder;
pub use error::WideError;
