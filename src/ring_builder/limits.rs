//! The limits on an expression.

use crate::spec::MAX_CHECKS;

/// How deeply parentheses may nest.
pub const MAX_NESTING: usize = 32;

/// The most numbers, variables and parentheses in one expression.
pub const MAX_ATOMS: usize = 1 << 17;

/// The highest degree that a polynomial may reach.
pub const MAX_DEGREE: usize = MAX_CHECKS;
