//! Finding the positions that are wrong in some words, one layer of the ring at a time.
//!
//! Each step takes the positions found so far out of the syndromes, as erasures. What is left lies in some layer, where
//! it is the syndrome of an error over a field. One shift register that generates it for all the words gives more
//! positions. A word alone is located up to r / 2 errors, and L words together up to L r / (L + 1).

mod arithmetic;
mod locator;
mod synthesis;
mod tabled;

pub(crate) use arithmetic::Arithmetic;
#[cfg(feature = "wide")]
pub(crate) use arithmetic::Layered;
pub(crate) use locator::Locator;
pub(crate) use tabled::Tabled;
