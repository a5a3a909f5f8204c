//! Decoding from PSK, PAM or QAM samples, one layer of the ring after another.
//!
//! The symbol s of Z_q, q = p^k, is sent as point s of q-PSK or q-PAM, so neighbours differ by 1. Nearly
//! every error is a step to a neighbour, which shows in layer 0. Once the layers before i are corrected, a
//! symbol is known modulo p^i, and it is decided again among the points that this leaves. They are p^i times
//! as far apart, so layer i needs few checks or none: that is a [graded code](crate::GradedBch).
//!
//! ```text
//! samples ─ nearest points ─ decode layer 0 ─ decide again ─ decode layer 1 ─ decide again ─ ..
//! ```
//!
//! Nothing allocates, and each layer of a batch runs on the vector kernels.
//!
//! ```
//! use ringfec::multistage::{Modulation, MultistageDecoder};
//! use ringfec::{Code, GradedBch, Outcome, rings::Gr8_4};
//!
//! // Only layer 0 has checks, and they correct two errors.
//! let code = GradedBch::<Gr8_4, 15, 4, 0, 0>::new();
//! let mut samples = [[1.0, 0.0]; 15]; // The codeword 0 on 8-PSK.
//! (samples[3], samples[9]) = ([0.8, 0.5], [0.9, -0.6]); // These are nearer to the points 1 and 7.
//!
//! let mut word = [0u8; 15];
//! let outcome = MultistageDecoder::new(code.decoder(), Modulation::Psk)?.decode(&samples, &mut word)?;
//! assert_eq!((word, outcome), ([0; 15], Outcome::Corrected { errors: 2, erasures: 0 }));
//! # Ok::<(), ringfec::multistage::MultistageError>(())
//! ```
//!
//! Source: Imai and Hirakawa, *A new multilevel coding method using error-correcting codes*.

mod decoder;
mod demodulator;
mod digits;
mod error;
mod layer;
mod stages;

pub use decoder::MultistageDecoder;
pub use demodulator::Modulation;
pub use error::MultistageError;
