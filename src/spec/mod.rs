//! The description of a code: what a code file says, as a `const` value.

pub(crate) mod check;
mod description;
mod error;
mod limits;
pub(crate) mod resolve;

#[cfg(not(no_heap))]
pub(crate) use description::Listed;
pub use description::{Alphabet, Definition, Locators, Point, Spec};
pub(crate) use description::{ErrorTable, Family};
pub use error::CodeError;
pub use limits::{
    MAX_CHECKS, MAX_DEPTH, MAX_EQUATIONS, MAX_FACTORS, MAX_LENGTH, MAX_LISTED_ERRORS,
    MAX_LISTED_LENGTH, MAX_LISTED_PARITY,
};
