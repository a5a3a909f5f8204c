//! Decoding with a demodulator's reliabilities, past the radius of the hard decisions.
//!
//! Both [`Strategy`]s run the algebraic decoder on several variants of a word, its *trials*, and keep
//! the codeword of least *cost*: the sum of the reliabilities of the symbols that it changes.
//!
//! ```text
//! word ─ syndromes ─┬─ clean
//!                   └─ rank ─ hard trial ─┬─ proven best ──────────────────┬─ apply
//!                                         └─ other trials, up to 64 a time ┘
//! ```
//!
//! A word's syndromes are computed once. A trial adds those of the symbols that it changes, and
//! shares the batch kernels with the trials of other words. Nothing allocates.
//!
//! ```
//! use ringfec::soft::{Reliabilities, SoftDecoder, Strategy};
//! use ringfec::{Bch, Code, rings::Gr4_4};
//!
//! // Four errors in a code that corrects two, at symbols that the demodulator doubts.
//! let mut word = [0, 1, 0, 0, 3, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0u8];
//! let reliabilities = word.map(|symbol| if symbol == 0 { 4.0 } else { 0.5 });
//!
//! let mut decoder = SoftDecoder::new(Bch::<Gr4_4, 15, 4>::new().decoder(), Strategy::Gmd)?;
//! decoder.decode(&mut word, Reliabilities::new(&reliabilities))?;
//! assert_eq!(word, [0; 15]);
//! # Ok::<(), ringfec::soft::SoftError>(())
//! ```
//!
//! Sources: Forney, *Generalized minimum distance decoding*; Chase, *A class of algorithms for
//! decoding block codes with channel measurement information*, whose second algorithm this is; and
//! for erasures over rings Andrade, Interlando and Palazzo, *Alternant and BCH codes over certain
//! rings*.

mod candidates;
mod decoder;
mod error;
mod reliabilities;
pub(crate) mod search;
mod strategy;

pub use decoder::SoftDecoder;
pub use error::SoftError;
pub use reliabilities::Reliabilities;
pub use strategy::Strategy;
