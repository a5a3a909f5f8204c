//! The C calls stay within the buffers that they are given, and never report an internal error.
#![no_main]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::null_mut;

use arbitrary::Arbitrary;
use ringfec as _;

type Handle = *mut c_void;

const INTERNAL_ERROR: c_int = -8;

const NAMES: [&CStr; 5] = [c"z4-bch-7-4", c"z9-bch-8-2", c"pocsag-31-21", c"uat-basic-30-18", c"?"];

#[repr(C)]
struct Layout {
    depth: usize,
    shortened: usize,
    punctured: usize,
    packing: u32,
}

unsafe extern "C" {
    fn ringfec_code_named(name: *const c_char, result: *mut Handle) -> c_int;
    fn ringfec_code_free(code: Handle);
    fn ringfec_decoder_new(
        code: Handle,
        layout: *const Layout,
        cap: usize,
        result: *mut Handle,
    ) -> c_int;
    fn ringfec_decode(
        decoder: Handle,
        frames: *mut u8,
        bytes: usize,
        outcomes: *mut i32,
        words: usize,
    ) -> c_int;
    fn ringfec_decoder_free(decoder: Handle);
    fn ringfec_encoder_new(code: Handle, layout: *const Layout, result: *mut Handle) -> c_int;
    fn ringfec_encode(
        encoder: Handle,
        messages: *const u8,
        bytes: usize,
        frames: *mut u8,
        room: usize,
    ) -> c_int;
    fn ringfec_encoder_free(encoder: Handle);
    fn init_rs_char(
        bits: c_int,
        polynomial: c_int,
        first: c_int,
        step: c_int,
        roots: c_int,
        pad: c_int,
    ) -> Handle;
    fn encode_rs_char(codec: Handle, data: *mut u8, parity: *mut u8);
    fn decode_rs_char(codec: Handle, data: *mut u8, erasures: *mut c_int, count: c_int) -> c_int;
    fn free_rs_char(codec: Handle);
}

#[derive(Arbitrary, Debug)]
enum Calls {
    Frames { name: u8, layout: [i8; 4], cap: u8, words: u8, messages: Vec<u8>, frames: Vec<u8> },
    Libfec { parameters: [i8; 6], erasures: Vec<i8>, word: Vec<u8> },
}

libfuzzer_sys::fuzz_target!(|calls: Calls| match calls {
    Calls::Frames { name, layout, cap, words, messages, mut frames } => {
        let [depth, shortened, punctured, packing] = layout.map(|field| field as usize);
        let layout = &Layout { depth, shortened, punctured, packing: packing as u32 };
        let ([mut code, mut decoder, mut encoder], room) = ([null_mut(); 3], frames.len());
        let mut outcomes = vec![0; words.into()];
        // SAFETY: each handle is null or live, and each buffer has the length that goes with it.
        let statuses = unsafe {
            let statuses = [
                ringfec_code_named(NAMES[usize::from(name) % NAMES.len()].as_ptr(), &mut code),
                ringfec_decoder_new(code, layout, cap.into(), &mut decoder),
                ringfec_encoder_new(code, layout, &mut encoder),
                ringfec_decode(
                    decoder,
                    frames.as_mut_ptr(),
                    room,
                    outcomes.as_mut_ptr(),
                    outcomes.len(),
                ),
                ringfec_encode(
                    encoder,
                    messages.as_ptr(),
                    messages.len(),
                    frames.as_mut_ptr(),
                    room,
                ),
            ];
            ringfec_code_free(code);
            ringfec_decoder_free(decoder);
            ringfec_encoder_free(encoder);
            statuses
        };
        assert!(!statuses.contains(&INTERNAL_ERROR));
    }
    Calls::Libfec { parameters, erasures, mut word } => {
        let [bits, polynomial, first, step, roots, pad] = parameters.map(c_int::from);
        // SAFETY: it takes any integers.
        let codec = unsafe { init_rs_char(bits, polynomial, first, step, roots, pad) };
        if codec.is_null() {
            return;
        }
        word.resize((1 << bits) - 1 - pad as usize, 0);
        let (count, before) = (erasures.len() as c_int, word.clone());
        let mut positions: Vec<c_int> = erasures.into_iter().map(c_int::from).collect();
        positions.resize(positions.len().max(roots as usize), 0);
        let (dimension, mut parity) = (word.len() - roots as usize, vec![0; roots as usize]);
        // SAFETY: the codec is live, and the buffers have the sizes that libfec asks for.
        let corrected = unsafe {
            let corrected = decode_rs_char(codec, word.as_mut_ptr(), positions.as_mut_ptr(), count);
            encode_rs_char(codec, word.as_mut_ptr(), parity.as_mut_ptr());
            free_rs_char(codec);
            corrected
        };
        assert!(if corrected < 0 { word == before } else { word[dimension..] == parity });
    }
});
