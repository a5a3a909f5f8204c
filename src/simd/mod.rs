//! The vector backends, and the integer vector operations that kernels are written in.
//!
//! A kernel is written once, over [`Simd`], with every function on the way marked
//! `#[inline(always)]`. Each backend has one thin entry point that enables its instructions and
//! inlines the kernel. A value of a backend's type is the proof that the CPU has them.
//!
//! Nothing here knows of rings or codes.
#![cfg_attr(not(avx), allow(unused, reason = "only x86-64 uses all of it"))]

#[macro_use]
mod intrinsics;
#[cfg(avx)]
mod avx2;
#[cfg(avx)]
mod avx512;
mod backend;
mod carryless;
#[cfg(neon)]
mod neon;
mod vector;

pub use backend::Backend;
pub(crate) use backend::{Cpu, HAS_VECTORS, dispatch, inlined};
pub(crate) use carryless::Carryless;
pub(crate) use intrinsics::{formulas, prefetch};
pub(crate) use vector::{ByteMaps, MapList, Simd, combine64, list_ones};
