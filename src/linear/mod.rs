//! Short linear codes that are given by a matrix, and decoded by a table of errors.
//!
//! Such a code has no locators, so none of the algebraic decoders applies. Its errors are listed by weight
//! until two have the same syndrome, which also gives its distance. A cyclic code with too many for that is
//! decoded to the bound from its roots.

mod by_roots;
mod code;
mod dual;
mod leaders;
mod lists;
mod small_ring;

pub use by_roots::ByRoots;
pub use code::LinearCode;
pub use dual::dual;
pub use small_ring::{SmallRing, multiply_add};
