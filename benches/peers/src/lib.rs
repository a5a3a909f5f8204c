//! Other decoders, and ringfec, behind one way of timing them.

pub mod contest;
pub mod crates;
#[path = "../../common/damaged.rs"]
mod damaged;
pub mod libfec;
pub mod linux;
pub mod ours;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../../tests/suite/words.rs"]
pub mod words;
