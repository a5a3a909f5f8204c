//! The loop over the layers, and the steps within it on vectors, each written once for all backends.
//!
//! ```text
//! syndromes ─┬─ residues ─ locator ─ roots ─ magnitudes ─ subtract ─┬─ errata
//!            └───────────────────── next layer ─────────────────────┘
//! ```

pub(super) mod digit_search;
pub(super) mod digit_search_tables;
pub(super) mod few_magnitudes;
pub(super) mod key_equation;
pub(super) mod layers;
pub(super) mod magnitudes;
pub(super) mod many_erasures;
pub(super) mod many_locators;
pub(super) mod modular;
pub(super) mod one_locator;
pub(super) mod residues;
pub(super) mod roots;
pub(super) mod sequence_search;
pub(super) mod sequence_tables;
pub(super) mod subtract;
pub(super) mod transpose;
