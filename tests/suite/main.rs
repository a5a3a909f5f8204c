//! The library's integration tests, in one binary so that it links once.

mod any_code;
mod calls;
mod code_files;
mod contract;
mod exhaustive;
mod extremes;
mod families;
mod fourier;
mod frames;
mod generator;
mod graded;
mod lee;
mod markers;
mod modulation;
mod multistage;
mod papers;
mod parameters;
mod pitfalls;
mod random_codes;
mod ring_laws;
mod scalar;
#[cfg(feature = "sim")]
mod sim;
mod soft;
mod standards;
mod static_codes;
mod structure;
mod synthesis;
mod tails;
mod vectors;
mod words;
