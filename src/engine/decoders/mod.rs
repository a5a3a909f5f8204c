//! The steps put together.
//!
//! ```text
//! words ─ validate ─ syndromes ─┬─ clean
//!                               └─ solve each component of the ring ─ test the radius ─ correct
//! ```
//!
//! Every method ends in the same lists of errata and the same test of the radius. It reports an
//! error pattern only if that explains all r syndromes and lies in the alphabet, and within the
//! radius there is at most one such pattern. That is why they all give one answer.

pub(crate) mod batch;
mod bytewise;
pub(crate) mod divided;
pub(crate) mod engine;
mod graded;
pub(super) mod listed;
mod lookup;
pub(super) mod lookup_tables;
mod many_words;
pub(crate) mod names;
pub(super) mod one_layer;
mod one_word;
pub(crate) mod records;
pub(super) mod ring;
pub(crate) mod sizes;
mod word;
