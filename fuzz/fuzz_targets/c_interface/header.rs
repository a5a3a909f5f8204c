//! `include/ringfec.h`, as Rust sees it from outside.

use std::ffi::{c_char, c_int, c_void};

use ringfec as _;

pub type Handle = *mut c_void;

pub const INTERNAL_ERROR: c_int = -8;

#[repr(C)]
pub struct Layout {
    pub depth: usize,
    pub shortened: usize,
    pub punctured: usize,
    pub packing: u32,
}

#[derive(Default)]
#[repr(C)]
pub struct Sizes {
    pub words: usize,
    pub word_symbols: usize,
    pub checks: usize,
    pub frame_bytes: usize,
    pub message_bytes: usize,
    pub parity_bytes: usize,
}

#[repr(C)]
pub struct Erasures(pub *const usize, pub usize);

pub type Sink = unsafe extern "C" fn(Handle, *const u8, usize, *const i32, usize);

#[rustfmt::skip]
unsafe extern "C" {
    pub fn ringfec_code_named(_: *const c_char, _: *mut Handle) -> c_int;
    pub fn ringfec_code_parse(_: *const c_char, _: *mut Handle) -> c_int;
    pub fn ringfec_code_sizes(_: Handle, _: *const Layout, _: *mut Sizes) -> c_int;
    pub fn ringfec_code_free(_: Handle);

    pub fn ringfec_decoder_new(_: Handle, _: *const Layout, _: usize, _: *mut Handle) -> c_int;
    pub fn ringfec_decoder_set_layout(_: Handle, _: *const Layout) -> c_int;
    pub fn ringfec_decode(_: Handle, _: *mut u8, _: usize, _: *mut i32, _: usize) -> c_int;
    pub fn ringfec_decode_with_erasures(
        _: Handle, _: *mut u8, _: usize, _: *const Erasures, _: *mut i32, _: usize,
    ) -> c_int;
    pub fn ringfec_decode_with_parity(
        _: Handle, _: *mut u8, _: usize, _: *mut u8, _: usize, _: *mut i32, _: usize,
    ) -> c_int;
    pub fn ringfec_extract_messages(_: Handle, _: *const u8, _: usize, _: *mut u8, _: usize) -> c_int;
    pub fn ringfec_decoder_free(_: Handle);

    pub fn ringfec_encoder_new(_: Handle, _: *const Layout, _: *mut Handle) -> c_int;
    pub fn ringfec_encoder_set_layout(_: Handle, _: *const Layout) -> c_int;
    pub fn ringfec_encode(_: Handle, _: *const u8, _: usize, _: *mut u8, _: usize) -> c_int;
    pub fn ringfec_encode_parity(_: Handle, _: *const u8, _: usize, _: *mut u8, _: usize) -> c_int;
    pub fn ringfec_encoder_free(_: Handle);

    pub fn ringfec_stream_new(_: Handle, _: *mut Handle) -> c_int;
    pub fn ringfec_stream_push(_: Handle, _: *const u8, _: usize, _: Sink, _: Handle) -> c_int;
    pub fn ringfec_stream_finish(_: Handle, _: *mut [u64; 3]) -> c_int;
    pub fn ringfec_stream_free(_: Handle);

    pub fn init_rs_char(_: c_int, _: c_int, _: c_int, _: c_int, _: c_int, _: c_int) -> Handle;
    pub fn encode_rs_char(_: Handle, _: *mut u8, _: *mut u8);
    pub fn decode_rs_char(_: Handle, _: *mut u8, _: *mut c_int, _: c_int) -> c_int;
    pub fn free_rs_char(_: Handle);
}
