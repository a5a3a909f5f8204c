//! The crates `fec` and `libtoa`.

use std::io::{Read, Write};

use fec::reed_solomon::{Decoder, Encoder};
use libtoa::{ECCDecoder, ECCEncoder, ErrorCorrection, SimdOverride};
use ringfec::Code;

use crate::contest::{Contestant, Load, WORDS, contestant};
use crate::ours::Workload;
use crate::words::{code, damage, seeded};

/// `fec` on `rs-255-223`, `dvb-204-188` or `ccsds-255-223`. It decodes into a separate message.
pub fn fec(name: &str, load: Load) -> Contestant {
    let code = code(name);
    let dual = name.starts_with("ccsds");
    let length = code.length();
    let dimension = code.dimension();
    let Workload { sent, received, erasures, messages, .. } = Workload::new(&code, load, WORDS);
    if load == Load::Encode {
        let mut encoder = Encoder::new(0x11D, 0, 1, code.checks());
        return contestant(received, sent, WORDS, move |words| {
            for (message, word) in
                messages.chunks_exact(dimension).zip(words.chunks_exact_mut(length))
            {
                encoder.encode(message, word).unwrap();
            }
        });
    }
    let mut decoder =
        if dual { Decoder::new_ccsds() } else { Decoder::new(0x11D, 0, 1, code.checks()) };
    let erasures: Vec<Vec<u8>> =
        erasures.iter().map(|list| list.iter().map(|&position| position as u8).collect()).collect();
    contestant(vec![0; messages.len()], messages, WORDS, move |messages| {
        for (index, (word, message)) in
            received.chunks_exact(length).zip(messages.chunks_exact_mut(dimension)).enumerate()
        {
            let decoded = match erasures.get(index) {
                Some(erased) => decoder.decode_with_erasures(word, erased, message),
                None if dual => decoder.decode_ccsds_dual(word, message),
                None => decoder.decode(word, message),
            };
            decoded.unwrap();
        }
    })
}

/// `libtoa` on its own RS(255,223), through the streams that run its vector batches.
pub fn libtoa(load: Load) -> Contestant {
    const LEVEL: ErrorCorrection = ErrorCorrection::Paranoid;
    let encode = |messages: &[u8], words: &mut [u8]| {
        let mut encoder = ECCEncoder::new(words, LEVEL, SimdOverride::Auto);
        encoder.write_all(messages).unwrap();
        encoder.finish().unwrap();
    };
    let code = code("rs-255-223");
    let messages = Workload::new(&code, Load::Encode, WORDS).messages;
    let mut words = vec![0; WORDS * 255];
    encode(&messages, &mut words);
    let Load::Decode(errors, _) = load else {
        return contestant(vec![0; words.len()], words, WORDS, move |words| {
            encode(&messages, words)
        });
    };
    let random = &mut seeded(1);
    words.chunks_mut(255).for_each(|word| drop(damage(&code, word, errors, 0, random)));
    contestant(vec![0; messages.len()], messages, WORDS, move |messages| {
        // It prints a line for each word that it corrects.
        let _silence = gag::Gag::stderr().unwrap();
        ECCDecoder::new(&words[..], LEVEL, true, SimdOverride::Auto).read_exact(messages).unwrap();
    })
}
