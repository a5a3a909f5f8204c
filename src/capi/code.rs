//! Codes and layouts.

use core::ffi::c_char;

use super::pointers::{create, exclusive, free, shared, text};
use super::stack::Stack;
use super::status::ringfec_status::{self, *};
use super::status::{Failure, guard};
use crate::api::{Code, RuntimeCode};
use crate::catalogue;
use crate::frames::Layout;

/// A code and its tables. Threads may share it, and it may be freed before its coders are.
pub struct ringfec_code(pub(super) RuntimeCode);

/// Symbols are little-endian integers of 1, 2, 4 or 8 bytes.
pub const RINGFEC_UNPACKED: u32 = 0;
/// Symbols of an alphabet of 2^b take b bits, most significant first. A frame is padded to bytes.
pub const RINGFEC_PACKED: u32 = 1;
/// The same, least significant first.
pub const RINGFEC_PACKED_LSB_FIRST: u32 = 2;

/// How words lie in a frame. All zeros, like a null pointer to it, means one plain word.
#[repr(C)]
pub struct ringfec_layout {
    /// The words in a frame, up to 256: its symbol j belongs to word j mod depth. 0 means 1.
    pub depth: usize,
    /// The message symbols of each word that are zero and not sent.
    pub shortened: usize,
    /// The parity symbols of each word that are not sent.
    pub punctured: usize,
    /// `RINGFEC_UNPACKED`, `RINGFEC_PACKED` or `RINGFEC_PACKED_LSB_FIRST`.
    pub packing: u32,
}

/// The sizes of one frame.
#[repr(C)]
pub struct ringfec_sizes {
    /// The words in it.
    pub words: usize,
    /// The symbols of each word that are sent. Erased positions count these.
    pub word_symbols: usize,
    /// v errors and e erasures in a word are corrected when 2 v + e is at most this.
    pub checks: usize,
    /// The bytes of the whole frame.
    pub frame_bytes: usize,
    /// The bytes of its messages.
    pub message_bytes: usize,
    /// The bytes of its parity, where that is kept apart.
    pub parity_bytes: usize,
}

/// # Safety
///
/// Unless null, `layout` points to one.
pub(super) unsafe fn read_layout(layout: *const ringfec_layout) -> Result<Layout, Failure> {
    if layout.is_null() {
        return Ok(Layout::new());
    }
    // SAFETY: the caller vouches for it.
    let given = unsafe { shared("layout", layout) }?;
    let layout = Layout::new()
        .interleaved(given.depth.max(1))
        .shortened(given.shortened)
        .punctured(given.punctured);
    match given.packing {
        RINGFEC_UNPACKED => Ok(layout),
        RINGFEC_PACKED => Ok(layout.packed()),
        RINGFEC_PACKED_LSB_FIRST => Ok(layout.packed_lsb_first()),
        other => Err(Failure::new(RINGFEC_BAD_LAYOUT, format_args!("{other} names no packing"))),
    }
}

fn parse(code_file: &str) -> Result<RuntimeCode, Failure> {
    Stack::new()?.run(|| code_file.parse().map_err(|error| Failure::new(RINGFEC_BAD_CODE, error)))
}

pub(super) fn named(name: &str) -> Result<RuntimeCode, Failure> {
    let unknown =
        || Failure::new(RINGFEC_BAD_CODE, format_args!("the catalogue has no code `{name}`"));
    parse(catalogue::find(name).ok_or_else(unknown)?.code_file())
}

/// Builds a code of the catalogue, such as "ccsds-255-223".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_code_named(
    name: *const c_char,
    result: *mut *mut ringfec_code,
) -> ringfec_status {
    // SAFETY: the caller vouches for both pointers.
    unsafe { create(result, || named(text("name", name)?).map(ringfec_code)) }
}

/// Builds a code from the text of a code file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_code_parse(
    code_file: *const c_char,
    result: *mut *mut ringfec_code,
) -> ringfec_status {
    // SAFETY: the caller vouches for both pointers.
    unsafe { create(result, || parse(text("code_file", code_file)?).map(ringfec_code)) }
}

/// Finds the sizes of a frame of a code.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_code_sizes(
    code: *const ringfec_code,
    layout: *const ringfec_layout,
    result: *mut ringfec_sizes,
) -> ringfec_status {
    guard(|| {
        // SAFETY: the caller vouches for this pointer.
        let code = unsafe { &shared("code", code)?.0 };
        // SAFETY: and for this one.
        let layout = unsafe { read_layout(layout)? };
        // SAFETY: and for this one.
        let result = unsafe { exclusive("result", result)? };
        let sizes = layout.sizes(code)?;
        *result = ringfec_sizes {
            words: sizes.words,
            word_symbols: sizes.word_symbols,
            checks: code.checks() - layout.punctured,
            frame_bytes: sizes.frame_bytes,
            message_bytes: sizes.message_bytes,
            parity_bytes: sizes.parity_bytes,
        };
        Ok(RINGFEC_OK)
    })
}

/// Frees a code. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ringfec_code_free(code: *mut ringfec_code) {
    // SAFETY: the caller gives up the handle.
    unsafe { free(code) }
}
