//! The ways in which `decode` corrects a batch.

mod beyond;
mod bounded;
mod job;
mod paged;
mod plain;
mod wide;

pub use beyond::{EachLayer, Soft};
pub use bounded::Bounded;
pub use job::{Corrector, Job, Parts};
pub use paged::Paged;
pub use wide::Wide;
