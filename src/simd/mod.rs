//! The backends, and the vector operations that kernels are written in.
//!
//! A kernel is written once, over [`Simd`] for integer lanes or [`Lanes`] for residue-field lanes,
//! with every function on the way marked `#[inline(always)]`. Each backend has one thin entry point
//! that enables its instructions and inlines the kernel. A value of a backend's type is the proof
//! that the CPU has them.
#![cfg_attr(not(avx), allow(unused, reason = "only x86-64 uses all of it"))]

#[macro_use]
mod intrinsics;
#[cfg(avx)]
mod avx2;
#[cfg(avx)]
mod avx512;
mod backend;
pub(crate) mod lanes;
#[cfg(neon)]
mod neon;
mod portable;
mod vector;

pub use backend::Backend;
pub(crate) use backend::Cpu;
pub(crate) use lanes::{ByteKernel, ByteLanes, CellType, FieldKernel, FieldTables, Lanes, Twisted};
pub(crate) use portable::Portable;
pub(crate) use vector::{ByteMaps, Kernel, MapKernel, MapList, MapsBytes, Simd, list_ones};
