//! Words as people write them.
//!
//! ```text
//! bytes ─ lines ─ fields ─ records ─ symbols
//! ```
//!
//! Whatever has one meaning is read, and anything else is an error that names the line. This module
//! uses only `std` and `thiserror`, so that a fuzz target can include it by its path.

mod alphabet;
mod error;
mod fields;
mod limits;
mod lines;
mod notation;
mod numeral;
mod records;

pub use alphabet::Alphabet;
pub use error::{Cause, Fault, TextError};
pub use fields::Fields;
pub use lines::{Lines, Wait};
pub use notation::{Notation, parse_digit};
pub use numeral::{parse_position, parse_reliability};
pub use records::{Record, Records};
