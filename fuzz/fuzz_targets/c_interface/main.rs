//! The C calls stay within the buffers that they are given, and never report an internal error.
#![no_main]

mod header;

use std::ffi::{CStr, CString, c_int};
use std::ptr::null_mut;

use arbitrary::Arbitrary;
use header::*;
use ringfec_fuzz::AnyCode;

const NAMES: [&CStr; 5] = [c"z4-bch-7-4", c"z9-bch-8-2", c"pocsag-31-21", c"uat-basic-30-18", c"?"];

#[derive(Arbitrary, Debug)]
enum Program {
    Named(u8, Shape, u8, Vec<Call>),
    Parsed(AnyCode, Shape, u8, Vec<Call>),
    Libfec { parameters: [i8; 6], erasures: Vec<i8>, word: Vec<u8> },
}

/// A layout, whose fields may be absurd.
#[derive(Arbitrary, Clone, Copy, Debug)]
struct Shape([i8; 4]);

/// A call on some frames. Its buffers have their right sizes plus `slack`, and start with `bytes`.
#[derive(Arbitrary, Debug)]
struct Call {
    function: Function,
    frames: u8,
    slack: Option<[i8; 4]>,
    bytes: Vec<u8>,
}

#[derive(Arbitrary, Debug)]
enum Function {
    SetLayout(Shape),
    Encode,
    EncodeParity,
    Decode,
    DecodeWithErasures(Vec<Vec<i8>>),
    DecodeWithParity,
    ExtractMessages,
    Push,
}

libfuzzer_sys::fuzz_target!(|program: Program| {
    let mut code = null_mut();
    // SAFETY: each text ends in a zero, and the handle is null or live.
    unsafe {
        let (shape, cap, calls) = match program {
            Program::Libfec { parameters, erasures, word } => {
                return as_libfec(parameters.map(c_int::from), erasures, word);
            }
            Program::Named(name, shape, cap, calls) => {
                check(ringfec_code_named(
                    NAMES[usize::from(name) % NAMES.len()].as_ptr(),
                    &mut code,
                ));
                (shape, cap, calls)
            }
            Program::Parsed(AnyCode(text), shape, cap, calls) => {
                check(ringfec_code_parse(CString::new(text).unwrap().as_ptr(), &mut code));
                (shape, cap, calls)
            }
        };
        let mut handles = Handles::new(code, shape, cap.into());
        calls.iter().take(8).for_each(|call| handles.call(call));
    }
});

fn check(status: c_int) {
    assert_ne!(status, INTERNAL_ERROR);
}

impl Shape {
    fn layout(self) -> Layout {
        let [depth, shortened, punctured, packing] = self.0.map(|field| field as usize);
        Layout { depth, shortened, punctured, packing: packing as u32 }
    }
}

/// Each handle is null or live.
struct Handles {
    code: Handle,
    encoder: Handle,
    decoder: Handle,
    stream: Handle,
    sizes: Sizes,
}

impl Handles {
    /// # Safety
    ///
    /// The code is null or live, and is given up.
    unsafe fn new(code: Handle, shape: Shape, cap: usize) -> Self {
        let [mut encoder, mut decoder, mut stream] = [null_mut(); 3];
        let layout = &shape.layout();
        let mut sizes = Sizes::default();
        // SAFETY: each handle is null or live.
        unsafe {
            check(ringfec_code_sizes(code, layout, &mut sizes));
            check(ringfec_encoder_new(code, layout, &mut encoder));
            check(ringfec_decoder_new(code, layout, cap, &mut decoder));
            check(ringfec_stream_new(decoder, &mut stream));
        }
        Self { code, encoder, decoder, stream, sizes }
    }

    fn call(&mut self, call: &Call) {
        let Self { code, encoder, decoder, stream, ref mut sizes } = *self;
        let each = [sizes.frame_bytes, sizes.message_bytes, sizes.parity_bytes, sizes.words];
        let count = usize::from(call.frames % 4);
        let slack = call.slack.unwrap_or_default();
        let [in_frames, in_messages, in_parity, words] =
            [0, 1, 2, 3].map(|at| (count * each[at]).saturating_add_signed(slack[at].into()));
        // A boxed slice has no spare capacity to hide an overrun in.
        let mut buffers = [in_frames, in_messages, in_parity].map(|size| {
            Box::from_iter(call.bytes.iter().copied().chain([0].repeat(size)).take(size))
        });
        let [frames, messages, parity] = buffers.each_mut().map(|buffer| buffer.as_mut_ptr());
        let mut outcomes = vec![0; words].into_boxed_slice();
        let outcomes = outcomes.as_mut_ptr();
        // SAFETY: each handle is null or live, and each buffer has the length that goes with it.
        check(unsafe {
            match &call.function {
                Function::SetLayout(shape) => {
                    check(ringfec_code_sizes(code, &shape.layout(), sizes));
                    check(ringfec_encoder_set_layout(encoder, &shape.layout()));
                    ringfec_decoder_set_layout(decoder, &shape.layout())
                }
                Function::Encode => {
                    ringfec_encode(encoder, messages, in_messages, frames, in_frames)
                }
                Function::EncodeParity => {
                    ringfec_encode_parity(encoder, messages, in_messages, parity, in_parity)
                }
                Function::Decode => ringfec_decode(decoder, frames, in_frames, outcomes, words),
                Function::DecodeWithErasures(lists) => {
                    let mut lists: Vec<Vec<usize>> = lists
                        .iter()
                        .map(|list| list.iter().map(|&at| at as usize).collect())
                        .collect();
                    lists.resize(words, Vec::new());
                    let lists =
                        Box::from_iter(lists.iter().map(|it| Erasures(it.as_ptr(), it.len())));
                    ringfec_decode_with_erasures(
                        decoder,
                        frames,
                        in_frames,
                        lists.as_ptr(),
                        outcomes,
                        words,
                    )
                }
                Function::DecodeWithParity => ringfec_decode_with_parity(
                    decoder,
                    messages,
                    in_messages,
                    parity,
                    in_parity,
                    outcomes,
                    words,
                ),
                Function::ExtractMessages => {
                    ringfec_extract_messages(decoder, frames, in_frames, messages, in_messages)
                }
                Function::Push => {
                    check(ringfec_stream_push(stream, frames, in_frames, read_all, null_mut()));
                    ringfec_stream_finish(stream, &mut [0; 3])
                }
            }
        });
    }
}

impl Drop for Handles {
    fn drop(&mut self) {
        // SAFETY: each handle is null or live, and none is used again.
        unsafe {
            ringfec_code_free(self.code);
            ringfec_decoder_free(self.decoder);
            ringfec_encoder_free(self.encoder);
            ringfec_stream_free(self.stream);
        }
    }
}

/// Copies what a stream hands over, so that the sanitizer sees its bounds.
unsafe extern "C" fn read_all(
    _: Handle,
    frames: *const u8,
    bytes: usize,
    outcomes: *const i32,
    words: usize,
) {
    use std::slice::from_raw_parts;
    // SAFETY: this is what the header promises a sink.
    let (frames, outcomes) =
        unsafe { (from_raw_parts(frames, bytes), from_raw_parts(outcomes, words)) };
    std::hint::black_box((frames.to_vec(), outcomes.to_vec()));
}

/// A word that libfec's call corrects has the parity of its message, and any other is untouched.
fn as_libfec(parameters: [c_int; 6], erasures: Vec<i8>, mut word: Vec<u8>) {
    let [bits, polynomial, first, step, roots, pad] = parameters;
    // SAFETY: it takes any integers.
    let codec = unsafe { init_rs_char(bits, polynomial, first, step, roots, pad) };
    if codec.is_null() {
        return;
    }
    word.resize((1 << bits) - 1 - pad as usize, 0);
    let count = erasures.len() as c_int;
    let before = word.clone();
    let mut positions: Vec<c_int> = erasures.into_iter().map(c_int::from).collect();
    positions.resize(positions.len().max(roots as usize), 0);
    let dimension = word.len() - roots as usize;
    let mut parity = vec![0; roots as usize];
    // SAFETY: the codec is live, and the buffers have the sizes that libfec asks for.
    let corrected = unsafe {
        let corrected = decode_rs_char(codec, word.as_mut_ptr(), positions.as_mut_ptr(), count);
        encode_rs_char(codec, word.as_mut_ptr(), parity.as_mut_ptr());
        free_rs_char(codec);
        corrected
    };
    assert!(if corrected < 0 { word == before } else { word[dimension..] == parity });
}
