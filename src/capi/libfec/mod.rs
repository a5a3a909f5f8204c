//! The Reed-Solomon calls of Phil Karn's libfec, which `include/ringfec/fec.h` declares.
//!
//! The model is Debian's libfec. Within the radius the calls return what it does: the same count, and
//! the same positions in the same order. Its callers may have small stacks, so each call moves to its own.

mod arguments;
mod cache;
mod codec;
mod exports;
mod handle;
