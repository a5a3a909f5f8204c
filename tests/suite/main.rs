//! The library's integration tests, in one binary so that it links once.

mod calls;
mod contract;
mod exhaustive;
mod frames;
mod modulation;
mod pitfalls;
mod soft;
mod standards;
mod static_codes;
mod vectors;
mod words;
