//! A stream in chunks of any size delivers what a frame decoder makes of each whole frame.
#![no_main]

use ringfec::frames::{FrameDecoder, Layout, Stream};
use ringfec::{Code, Outcome};
use ringfec_fuzz::FixedCode;

libfuzzer_sys::fuzz_target!(|input: (FixedCode, [u8; 6], u16, Vec<(u16, u8)>)| {
    let (code, [depth, shortened, punctured, packing, frames, chunk], length, changes) = input;
    let layout = Layout::new()
        .interleaved((depth % 10).into())
        .shortened(shortened.into())
        .punctured(punctured.into());
    let layout = [layout, layout.packed(), layout.packed_lsb_first()][usize::from(packing % 3)];
    let Ok(mut decoder) = FrameDecoder::new(code.get().decoder(), layout) else { return };
    let sizes = decoder.sizes();
    let mut bytes = vec![0; usize::from(length % 8192) + 1];
    for (at, byte) in changes {
        bytes[usize::from(at % (length % 8192 + 1))] = byte;
    }

    let mut expected = (Vec::new(), Vec::new());
    let mut whole = true;
    for frame in bytes.chunks(sizes.frame_bytes) {
        let mut frame = frame.to_vec();
        let mut outcomes = vec![Outcome::Clean; sizes.words];
        whole = decoder.decode(&mut frame[..], &mut outcomes).is_ok();
        if !whole {
            break;
        }
        expected.0.extend(frame);
        expected.1.extend(outcomes);
    }

    let buffer = vec![0; sizes.frame_bytes + usize::from(frames) * 50];
    let mut stream = Stream::new(decoder, buffer).unwrap();
    let mut found = (Vec::new(), Vec::new());
    for mut chunk in bytes.chunks(usize::from(chunk).pow(2) + 1) {
        while let Ok(Some(decoded)) = stream.decode(&mut chunk) {
            found.0.extend(decoded.frames());
            found.1.extend(decoded.outcomes());
        }
    }
    assert_eq!(found, expected);
    assert_eq!(stream.finish().is_ok(), whole);
});
