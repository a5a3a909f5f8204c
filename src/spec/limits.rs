//! The limits on a code.

/// The most positions that a code may have.
pub const MAX_LENGTH: usize = 1 << 16;

/// The most checks that a code may have.
pub const MAX_CHECKS: usize = 1 << 11;

/// The most layers that a local ring may have: k in Z_{p^k}.
pub const MAX_DEPTH: usize = 1 << 8;

/// The most equations over the integers that the checks of a code over a subring may amount to.
pub const MAX_EQUATIONS: usize = 1 << 11;

/// The most factors in all multipliers together: n^2 in evaluation form, n times the degree of a Goppa
/// polynomial, and n times the number of poles of a Srivastava code.
pub const MAX_FACTORS: usize = 1 << 24;

/// The most positions of a `cyclic` or `linear` code that is decoded by a list of its errors.
pub const MAX_LISTED_LENGTH: usize = 1 << 10;

/// The most symbols of parity in such a code. A list needs them to fit 64 bits too.
pub const MAX_LISTED_PARITY: usize = 256;

/// The most errors in such a list. Past them, the distance is known only by a lower bound.
pub const MAX_LISTED_ERRORS: usize = 1 << 21;
