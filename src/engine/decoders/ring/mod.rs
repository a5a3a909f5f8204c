//! The decoders that compute in the ring, one word at a time: the papers' two, those for the Lee
//! metric, and the layered one for rings whose elements have many large digits.

mod berlekamp_massey;
pub(crate) mod choice;
pub(crate) mod classes;
pub(crate) mod elements;
mod goethals;
mod golay;
mod kerdock;
mod layered;
mod lee;
pub(crate) mod lee_method;
mod solver;
mod transform;
