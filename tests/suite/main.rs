//! The library's integration tests, in one binary so that it links once.

mod any_code;
mod calls;
mod code_files;
mod contract;
mod exhaustive;
mod extremes;
mod families;
mod forms;
mod fourier;
mod frames;
mod generator;
mod graded;
mod identify;
mod lee;
mod markers;
mod modulation;
mod multistage;
mod pages;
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
