//! The decoders and the encoder, over borrowed tables and scratch space.
//!
//! Start reading at `decoders::word`, which takes one word from its bytes to its correction, and at
//! [`scalar::decoder`], which finds the errors in plain loops. All else makes those steps faster.
//!
//! | module | job |
//! | --- | --- |
//! | [`plan`], [`planner`] | Which kernels serve a code, and where their tables lie |
//! | [`grades`] | The checks of each layer of a graded code |
//! | [`code`] | A plan with its tables, and how a static code keeps to its own kernels |
//! | [`tables`] | The `const fn`s that fill the tables which several kernels share |
//! | [`word`] | Symbols, erasures and errata, and what can be wrong with them |
//! | [`scalar`] | The `portable` backend: every step without vectors |
//! | [`field`] | The residue field in vector lanes |
//! | [`syndromes`] | Syndromes on vectors |
//! | [`steps`] | The loop over the layers, and the steps within it on vectors |
//! | [`digits`] | Syndromes and layers of rings whose digits exceed a byte |
//! | [`decoders`] | Those steps put together, for a word and for a batch |
//! | [`encode`] | Systematic encoding of any code |
#![cfg_attr(not(avx), allow(unused, unreachable_code, reason = "only x86-64 uses all of it"))]

pub(crate) mod bits;
#[macro_use]
pub(crate) mod code;
pub(crate) mod decoders;
mod digits;
pub(crate) mod encode;
pub(crate) mod field;
pub(crate) mod grades;
pub(crate) mod memory;
pub(crate) mod plan;
pub(crate) mod planner;
pub(crate) mod scalar;
pub(crate) mod settings;
mod steps;
mod syndromes;
pub(crate) mod tables;
pub(crate) mod word;
