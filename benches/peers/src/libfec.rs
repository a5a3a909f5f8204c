//! Phil Karn's libfec, from Debian's `libfec-dev`.

use std::ffi::{c_int, c_uint, c_void};
use std::ptr::null_mut;

use ringfec::Code;

use crate::contest::{Contestant, Load, WORDS, contestant};
use crate::ours::Workload;
use crate::words::code;

#[link(name = "fec")]
unsafe extern "C" {
    fn init_rs_char(
        bits: c_int,
        polynomial: c_int,
        first: c_int,
        step: c_int,
        roots: c_int,
        pad: c_int,
    ) -> *mut c_void;
    fn encode_rs_char(rs: *mut c_void, data: *mut u8, parity: *mut u8);
    fn decode_rs_char(rs: *mut c_void, word: *mut u8, erasures: *mut c_int, count: c_int) -> c_int;
    fn init_rs_int(
        bits: c_int,
        polynomial: c_int,
        first: c_int,
        step: c_int,
        roots: c_int,
        pad: c_int,
    ) -> *mut c_void;
    fn decode_rs_int(
        rs: *mut c_void,
        word: *mut c_uint,
        erasures: *mut c_int,
        count: c_int,
    ) -> c_int;
    pub fn encode_rs_8(data: *mut u8, parity: *mut u8, pad: c_int);
    pub fn decode_rs_8(word: *mut u8, erasures: *mut c_int, count: c_int, pad: c_int) -> c_int;
    pub fn encode_rs_ccsds(data: *mut u8, parity: *mut u8, pad: c_int);
    pub fn decode_rs_ccsds(word: *mut u8, erasures: *mut c_int, count: c_int, pad: c_int) -> c_int;
}

/// libfec on `rs-255-223` or `dvb-204-188`.
pub fn bytes(name: &str, load: Load) -> Contestant {
    let code = code(name);
    let length = code.length();
    let dimension = code.dimension();
    let Workload { sent, received, erasures, messages, .. } = Workload::new(&code, load, WORDS);
    // SAFETY: the call takes only integers. The tables live until the process ends.
    let rs = unsafe { init_rs_char(8, 0x11D, 0, 1, code.checks() as c_int, 255 - length as c_int) };
    assert!(!rs.is_null());
    contestant(received, sent, WORDS, move |words| {
        for (index, word) in words.chunks_exact_mut(length).enumerate() {
            if load == Load::Encode {
                let (data, parity) = word.split_at_mut(dimension);
                data.copy_from_slice(&messages[index * dimension..][..dimension]);
                // SAFETY: both slices have the lengths that `rs` was made for.
                unsafe { encode_rs_char(rs, data.as_mut_ptr(), parity.as_mut_ptr()) };
                continue;
            }
            let mut positions = [0; 32];
            let erased = erasures.get(index).map_or(&[][..], Vec::as_slice);
            positions.iter_mut().zip(erased).for_each(|(to, &from)| *to = from as c_int);
            // SAFETY: the word has the length that `rs` was made for, and `positions` one entry for each root.
            unsafe {
                decode_rs_char(rs, word.as_mut_ptr(), positions.as_mut_ptr(), erased.len() as c_int)
            };
        }
    })
}

/// libfec decoding `kp4-544-514`.
pub fn kp4(load: Load) -> Contestant {
    let Workload { sent, received, .. } = Workload::new(&code("kp4-544-514"), load, WORDS);
    let widen = |bytes: Vec<u8>| {
        bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair).into()).collect()
    };
    // SAFETY: the call takes only integers. The tables live until the process ends.
    let rs = unsafe { init_rs_int(10, 0x409, 0, 1, 30, 1023 - 544) };
    assert!(!rs.is_null());
    contestant(widen(received), widen(sent), WORDS, move |words: &mut [c_uint]| {
        for word in words.chunks_exact_mut(544) {
            // SAFETY: the word has the length that `rs` was made for, and the list of erasures may be null.
            unsafe { decode_rs_int(rs, word.as_mut_ptr(), null_mut(), 0) };
        }
    })
}
