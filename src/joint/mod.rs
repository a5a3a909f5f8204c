//! Decoding words together, where their errors share positions: after Bleichenbacher, Kiayias and Yung, *Decoding of
//! interleaved Reed Solomon codes over noisy data*.
//!
//! Each word is decoded alone first. If any fails, the received words are [located](crate::locating) together, and then
//! decoded with those positions erased. That stands only if every word becomes a codeword.

mod group;
mod tabled;
mod words;

pub(crate) use group::{Change, Group, together};
pub(crate) use tabled::TabledWords;
pub(crate) use words::{Observer, WordSizes, Words};
