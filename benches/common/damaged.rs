//! Seeded words for a benchmark to decode, with the answers to check it against.

use ringfec::Code;

use crate::words::{damage, random_codewords, seeded, word_bytes};

/// Words as they were received, as bytes, and what a decoder must make of them.
pub struct Damaged {
    pub received: Vec<u8>,
    /// A sorted list for each word, or no lists if there are no erasures.
    pub erasures: Vec<Vec<usize>>,
    pub expected: Vec<u8>,
}

impl Damaged {
    /// Beyond the radius it holds only words that fail.
    pub fn new(code: &impl Code, count: usize, errors: usize, erased: usize) -> Self {
        let random = &mut seeded(1);
        let mut decoder = code.decoder();
        let sent = random_codewords(code, count, random);
        let hopeless = 2 * errors + erased > code.checks();
        let mut received = sent.clone();
        let mut erasures = Vec::new();
        for word in received.chunks_mut(word_bytes(code)) {
            let mut positions = damage(code, word, errors, erased, random);
            while hopeless && decoder.decode_with_erasures(word, &positions).is_ok() {
                positions = damage(code, word, errors, erased, random);
            }
            positions.sort_unstable();
            erasures.extend((erased != 0).then_some(positions));
        }
        let expected = if hopeless { received.clone() } else { sent };
        Self { received, erasures, expected }
    }
}
