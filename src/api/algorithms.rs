//! The algorithms as types, to name one in a [`StaticCode`](crate::StaticCode).
//!
//! A program that chooses with [`Decoder::with_algorithm`](crate::Decoder::with_algorithm) links them
//! all. One that names its algorithm in the code's type links that one alone.
//!
//! ```
//! use ringfec::algorithms::Transform;
//! use ringfec::{Code, catalogue::Z9Bch8_2};
//!
//! let mut word = [0, 0, 0, 5, 0, 1, 0, 0u8];
//! Z9Bch8_2::new().using::<Transform>().decoder().decode(&mut word)?;
//! assert_eq!(word, [0; 8]);
//! # Ok::<(), ringfec::DecodeError>(())
//! ```

use super::options::Algorithm;

/// An [`Algorithm`] as a type.
pub trait StaticAlgorithm: sealed::Sealed + 'static {
    /// The algorithm that this type stands for.
    const ALGORITHM: Algorithm;
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! algorithms {
    ($($name:ident),*) => {$(
        #[doc = concat!("[`Algorithm::", stringify!($name), "`].")]
        #[derive(Clone, Copy, Debug)]
        pub enum $name {}

        impl sealed::Sealed for $name {}

        impl StaticAlgorithm for $name {
            const ALGORITHM: Algorithm = Algorithm::$name;
        }
    )*};
}
algorithms!(Auto, Layered, BerlekampMassey, Transform);
