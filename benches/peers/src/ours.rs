//! ringfec as a contestant.

use ringfec::frames::{FrameDecoder, FrameEncoder, Layout};
use ringfec::{Algorithm, Backend, Code, Decoder, Encoder, Outcome};

use crate::contest::{Contestant, Load, contestant};
use crate::damaged::Damaged;
use crate::words::{symbol_bytes, word_bytes};

/// Words as they were sent and received, as bytes.
pub struct Workload {
    pub sent: Vec<u8>,
    pub received: Vec<u8>,
    /// Empty if there are none.
    pub erasures: Vec<Vec<usize>>,
    pub messages: Vec<u8>,
    pub count: usize,
}

impl Workload {
    /// With more errors than the radius it holds only words that fail, and `sent` is `received`.
    pub fn new(code: &impl Code, load: Load, count: usize) -> Self {
        let (errors, erased) = match load {
            Load::Decode(errors, erased) => (errors, erased),
            Load::Encode => (0, 0),
        };
        let Damaged { mut received, erasures, expected: sent } =
            Damaged::new(code, count, errors, erased);
        let mut messages = vec![0; count * code.dimension() * symbol_bytes(code)];
        code.extract_message(&sent, &mut messages).unwrap();
        if load == Load::Encode {
            received.fill(0);
        }
        Self { sent, received, erasures, messages, count }
    }
}

/// How ringfec is run.
#[derive(Clone, Copy)]
pub struct Setting {
    pub load: Load,
    pub algorithm: Algorithm,
    pub backend: Backend,
    /// Whether each word is a frame of packed bits.
    pub packed: bool,
    pub batch: bool,
}

impl Setting {
    fn encoder<C: Code>(self, code: &C) -> Encoder<C> {
        code.encoder().with_backend(self.backend).unwrap()
    }

    fn decoder<C: Code>(self, code: &C) -> Decoder<C> {
        code.decoder().with_algorithm(self.algorithm).unwrap().with_backend(self.backend).unwrap()
    }
}

pub fn ringfec(code: &impl Code, workload: &Workload, setting: Setting) -> Contestant {
    if setting.packed {
        on_frames(code, workload, setting)
    } else {
        on_words(code, workload, setting)
    }
}

fn on_words(code: &impl Code, workload: &Workload, setting: Setting) -> Contestant {
    let size = word_bytes(code);
    let message_size = code.dimension() * symbol_bytes(code);
    let count = workload.count;
    let input = workload.received.clone();
    let expected = workload.sent.clone();
    if setting.load == Load::Encode {
        let mut encoder = setting.encoder(code);
        let messages = workload.messages.clone();
        return contestant(input, expected, count, move |words| {
            if setting.batch {
                return encoder.encode_batch(&messages, words).unwrap();
            }
            for (message, word) in
                messages.chunks_exact(message_size).zip(words.chunks_exact_mut(size))
            {
                encoder.encode(message, word).unwrap();
            }
        });
    }
    let mut decoder = setting.decoder(code);
    let erasures = workload.erasures.clone();
    let mut outcomes = vec![Outcome::Clean; count];
    contestant(input, expected, count, move |words| {
        if setting.batch {
            decoder.decode_batch_with_erasures(words, &erasures, &mut outcomes).unwrap();
            return;
        }
        for (index, word) in words.chunks_exact_mut(size).enumerate() {
            std::hint::black_box(
                decoder
                    .decode_with_erasures(word, erasures.get(index).map_or(&[], Vec::as_slice))
                    .is_ok(),
            );
        }
    })
}

fn on_frames(code: &impl Code, workload: &Workload, setting: Setting) -> Contestant {
    assert!(workload.erasures.is_empty(), "packed words are measured without erasures");
    let layout = Layout::new().packed();
    let sizes = layout.sizes(code).unwrap();
    let count = workload.count;
    let input = pack(code, &workload.received, code.length());
    let expected = pack(code, &workload.sent, code.length());
    if setting.load == Load::Encode {
        let mut encoder = FrameEncoder::new(setting.encoder(code), layout).unwrap();
        let messages = pack(code, &workload.messages, code.dimension());
        return contestant(input, expected, count, move |frames| {
            if setting.batch {
                return encoder.encode(&messages, frames).unwrap();
            }
            let messages = messages.chunks_exact(sizes.message_bytes);
            for (message, frame) in messages.zip(frames.chunks_exact_mut(sizes.frame_bytes)) {
                encoder.encode(message, frame).unwrap();
            }
        });
    }
    let mut decoder = FrameDecoder::new(setting.decoder(code), layout).unwrap();
    let mut outcomes = vec![Outcome::Clean; count];
    contestant(input, expected, count, move |frames| {
        if setting.batch {
            decoder.decode(frames, &mut outcomes).unwrap();
            return;
        }
        for frame in frames.chunks_exact_mut(sizes.frame_bytes) {
            std::hint::black_box(decoder.decode(frame, &mut [Outcome::Clean]).unwrap());
        }
    })
}

/// Packs each run of `length` symbols into whole bytes, most significant bit first. It shares no
/// code with the library's packing, which the results are checked against.
fn pack(code: &impl Code, symbols: &[u8], length: usize) -> Vec<u8> {
    let bits = code.radices().product::<u128>().ilog2() as usize;
    let mut packed = Vec::new();
    for run in symbols.chunks_exact(length * symbol_bytes(code)) {
        let mut frame = vec![0; (length * bits).div_ceil(8)];
        for (position, symbol) in run.chunks_exact(symbol_bytes(code)).enumerate() {
            for (at, bit) in (position * bits..).zip((0..bits).rev()) {
                frame[at / 8] |= (symbol[bit / 8] >> (bit % 8) & 1) << (7 - at % 8);
            }
        }
        packed.extend(frame);
    }
    packed
}
