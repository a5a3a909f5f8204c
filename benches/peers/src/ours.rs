//! ringfec as a contestant.

use ringfec::{Algorithm, Backend, Code, Outcome};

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
    pub batch: bool,
}

pub fn ringfec(code: &impl Code, workload: &Workload, setting: Setting) -> Contestant {
    let size = word_bytes(code);
    let message_size = code.dimension() * symbol_bytes(code);
    let count = workload.count;
    let input = workload.received.clone();
    let expected = workload.sent.clone();
    if setting.load == Load::Encode {
        let mut encoder = code.encoder().with_backend(setting.backend).unwrap();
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
    let mut decoder = code
        .decoder()
        .with_algorithm(setting.algorithm)
        .unwrap()
        .with_backend(setting.backend)
        .unwrap();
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
