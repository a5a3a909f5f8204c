//! The C interface. cbindgen makes `include/ringfec.h` of these files, comments and all.
//!
//! Each function runs its work inside [`status::guard`], which turns errors and panics into a
//! status, and reads its pointers through [`pointers`], which checks all that can be checked.
//!
//! What cannot be checked is the caller's duty, and is the same for every function: a pointer that
//! is not null points to what its type and its length say, a handle came from this library and has
//! not been freed, and nothing else uses what a call writes while it runs.
#![allow(unsafe_code)]
#![allow(non_camel_case_types, reason = "the types have their C names")]

mod bits;
mod code;
mod decoder;
mod encoder;
/// cbindgen:ignore
mod libfec;
mod multistage;
mod pages;
mod pointers;
mod stack;
mod status;
mod stream;
