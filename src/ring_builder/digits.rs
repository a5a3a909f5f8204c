//! Elements as lists of digits.

use alloc::vec::Vec;

/// The digits of an element, least significant first.
pub type Digits = Vec<u64>;
