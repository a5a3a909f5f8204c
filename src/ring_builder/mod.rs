//! From a ring as people write it to the tables that the codes compute with.
//!
//! A name or a [`Ring`](crate::ring::Ring) becomes a `Presentation`: digit radices and structure
//! constants. Its idempotents split it into local factors. Each factor, extended by a root of a
//! polynomial, is then brought into the normal form of `ring::local`. All the linear algebra on the
//! way is that of `Subgroup`.

mod base;
mod basis;
mod digits;
mod error;
mod evaluate;
mod expression;
mod factors;
mod limits;
mod lookup;
mod name;
mod normal_form;
mod notation;
mod number;
mod presentation;
mod primes;
pub(crate) mod residue;
mod runtime;
mod subgroup;
mod supplied;
mod tower;

pub(crate) use base::BaseRing;
pub(crate) use digits::Digits;
pub use error::{ExpressionError, RingError};
pub(crate) use evaluate::{Budget, Scope};
pub(crate) use expression::Expression;
pub(crate) use number::whole_number;
pub use runtime::{ComponentElement, RuntimeComponent, RuntimeElement, RuntimeRing};
pub(crate) use subgroup::Subgroup;
pub(crate) use tower::Tower;
