//! Finding the code that some words belong to.
//!
//! The words without errors are multiples of the generator polynomial. For a Reed-Solomon code the search evaluates
//! them at every element, in every basis of the field, and looks for a run of roots that they share. For a cyclic
//! code over Z_{p^k} it takes common divisors modulo p, and lifts them. A finding counts if chance would give it less
//! than once in 2^14 tries, and if its code then decodes at least half of the words.
//!
//! ```
//! use ringfec::identify::Search;
//! use ringfec::{Code, RuntimeCode};
//!
//! let code: RuntimeCode = "family = 'rs'\nfield = 0x12D\nn = 20\nk = 12\nfirst_root = 1".parse()?;
//! let messages = Vec::from_iter((0..12 * 10u32).map(|i| (i * i * i % 251) as u8));
//! let mut words = vec![0u8; 20 * 10];
//! code.encoder().encode_batch(&messages, &mut words)?;
//! words[3] ^= 0x40;
//!
//! let symbols = Vec::from_iter(words.into_iter().map(u32::from));
//! let found = Search::new().in_symbols(&symbols, 20)?;
//! assert!(found.code_file.contains("field = 0x12D"));
//! assert_eq!((found.tally.clean, found.tally.corrected), (9, 1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod binary_field;
mod confirm;
mod cyclic;
mod error;
mod polynomials;
mod reed_solomon;
mod search;
mod words;

pub use confirm::Found;
pub use error::IdentifyError;
pub use search::{Family, Search};
