//! The rings whose tables are built in. A program links only those that it uses.
//!
//! Each type is a base ring together with an extension. `Gr4_8` is GR(4, 8) over Z4, `Gf2_8` is
//! GF(2^8) over Z2, and `Z2i4` is the extension of degree 4 of Z2\[i\].
//!
//! ```
//! use ringfec::ring::{LocalRing, Ring};
//! use ringfec::rings::Gr9_2;
//!
//! let x = Gr9_2.compose(&[0, 1]);
//! assert_eq!(Gr9_2.frobenius(x), Gr9_2.compose(&[8, 8]));
//! assert_eq!(Gr9_2.decompose(Gr9_2.integer(3) * x), Some((x, 1)));
//! ```

include!(concat!(env!("OUT_DIR"), "/rings.rs"));
