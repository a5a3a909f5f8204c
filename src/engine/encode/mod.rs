//! Systematic encoding of any code: which digits are parity, and how they are found.

mod bits;
mod elimination;
mod inverse;
pub(crate) mod message;
pub(crate) mod parity;
pub(crate) mod pivots;
mod remainders;
pub(crate) mod systematic;
