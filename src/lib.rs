//! Error correction with BCH, Reed-Solomon, alternant, Goppa and Srivastava codes over finite
//! commutative rings: Z4, Z9, GR(4,3), Z2\[i\], Z15, Z_{2^64}, and every finite field.
//!
//! ```
//! use ringfec::{Bch, Code, Outcome, rings::Gr4_6};
//!
//! // 63 symbols of Z4 and 6 checks, so 3 errors are corrected. The compiler builds the tables.
//! let code = Bch::<Gr4_6, 63, 6>::new();
//! let mut sent = [0u8; 63];
//! code.encoder().encode(&[1; 45], &mut sent)?;
//!
//! let mut word = sent;
//! word[20] = 0;
//! word[40] = 2;
//! word[60] = 3;
//! let mut decoder = code.decoder();
//! assert_eq!(decoder.decode(&mut word)?.errors().count(), 3);
//! assert_eq!(word, sent);
//!
//! // Words that lie back to back decode several times faster.
//! let mut words = [sent; 100];
//! words[17][30] = 3;
//! let tally = decoder.decode_batch(words.as_flattened_mut(), &mut [Outcome::Clean; 100])?;
//! assert_eq!((tally.clean, tally.corrected, tally.failed), (99, 1, 0));
//! # Ok::<(), ringfec::DecodeError>(())
//! ```
//!
//! # The contract
//!
//! Given a word with e erasures, a [`Decoder`] returns the codeword that differs from it in v other
//! positions with 2 v + e <= r, where r is the number of checks. If there is none it fails and leaves
//! the word as it was. Every [`Algorithm`], [`Backend`] and batch size gives the same answer. Bad input
//! gets a typed error, and neither encoding nor decoding allocates.
//!
//! # Where to look
//!
//! | to | use |
//! | --- | --- |
//! | name a code at compile time | [`Bch`], [`ReedSolomon`], the [`catalogue`], or [`StaticCode`] with a [`spec`] |
//! | link one algorithm alone | [`algorithms`] |
//! | read a code file at run time | `RuntimeCode` |
//! | make a Reed-Solomon or BCH code from integers | `CodeParameters` |
//! | decode interleaved, packed or streamed words | [`frames`] |
//! | use a demodulator's reliabilities | [`soft`], `modulation` |
//! | decode a graded code from PSK, PAM or QAM samples | [`GradedBch`], [`multistage`] |
//! | compute in a ring | [`ring`], [`rings`], [`lee`] |
//! | run one stage of a decoder | [`kernels`] |
//! | get generator polynomials and matrices | `structure` |
//! | get static tables for your own ring | `codegen` |
//! | measure error rates | `sim` |
//!
//! Items that this reference does not show are no part of the interface, and may change.
//!
//! # Features
//!
//! With `default-features = false` the crate is the bare engine, which needs neither `std` nor a heap.
//!
//! | feature | adds |
//! | --- | --- |
//! | `alloc` | `RuntimeCode`, `CodeParameters`, `RuntimeRing`, `CodeFile` and `structure` |
//! | `std` (default) | `codegen` and `modulation` |
//! | `rayon` | `Decoder::par_decode_batch` |
//! | `sim` | `sim`, with `rayon` |
//! | `cli` (default) | the `ringfec` program, with `sim` |
//! | `capi` | the C interface |
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;
// Generated source names this crate as a downstream one does.
extern crate self as ringfec;

#[cfg(target_endian = "big")]
compile_error!("ringfec reads words and tables as little-endian bytes");

#[macro_use]
mod each;
mod api;
#[cfg(feature = "capi")]
mod capi;
pub mod catalogue;
#[cfg(feature = "alloc")]
mod codefile;
#[cfg(feature = "std")]
pub mod codegen;
mod engine;
pub mod frames;
#[cfg(feature = "std")]
pub mod identify;
#[cfg(feature = "alloc")]
mod joint;
pub mod kernels;
pub mod lee;
#[cfg(feature = "alloc")]
mod linear;
#[cfg(feature = "alloc")]
mod locating;
#[cfg(feature = "std")]
pub mod modulation;
pub mod multistage;
#[cfg(feature = "alloc")]
pub mod pages;
#[cfg(feature = "sim")]
mod printable;
pub mod ring;

#[cfg(feature = "alloc")]
mod ring_builder;
pub mod rings;
#[cfg(feature = "alloc")]
pub mod shards;
#[cfg(feature = "wide")]
pub mod shares;
#[cfg(feature = "sim")]
pub mod sim;
mod simd;
pub mod soft;
pub mod spec;
#[cfg(feature = "alloc")]
pub mod structure;
#[cfg(feature = "wide")]
pub mod wide;

pub use api::{
    Algorithm, Ascending, Bch, Code, Correction, Decoder, Descending, Encoder, GradedBch, Metric,
    Order, ReedSolomon, Report, SetupError, StaticCode, Symbol, algorithms,
};
#[cfg(feature = "alloc")]
pub use api::{CodeParameters, ParameterError, RuntimeCode};
#[cfg(feature = "alloc")]
pub use codefile::{CodeFile, CodeFileError, Note};
pub use engine::decoders::names::Kernels;
pub use engine::word::error::{DecodeError, InputError};
pub use engine::word::outcome::{Outcome, Tally};
#[cfg(feature = "alloc")]
pub use ring_builder::{
    ComponentElement, ExpressionError, RingError, RuntimeComponent, RuntimeElement, RuntimeRing,
};
pub use simd::Backend;

/// What generated tables are made of. Nothing here is part of the stable interface.
#[doc(hidden)]
pub mod __generated {
    pub use crate::ring::arithmetic::{DigitArithmetic, FieldArithmetic, WholeArithmetic};
    pub use crate::ring::field::Field;
    pub use crate::ring::local::{Layer, LocalTables, Term, WholeTables};
    pub use crate::ring::modulus::Modulus;
    pub use crate::ring::table::{Table, halfwords};
    pub use crate::ring::tables::RingTables;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(all(doctest, feature = "alloc"))]
#[doc = include_str!("../docs/embedding.md")]
struct Embedding;
