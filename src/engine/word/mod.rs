//! Words and what is said of them: symbols, erasures, errata, outcomes and faults.

pub(crate) mod errata;
pub(crate) mod error;
pub(crate) mod markers;
pub(crate) mod outcome;
pub(crate) mod symbols;
pub(crate) mod validate;
