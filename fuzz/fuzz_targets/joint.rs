//! Joint decoding gives what the words give alone, or else only codewords. Shards give what their words give alone.
#![no_main]

use ringfec::frames::{FrameDecoder, Layout};
use ringfec::shards::Shards;
use ringfec::{Code, Outcome, RuntimeCode};
use ringfec_fuzz::words::{damage, random_codewords, seeded, symbol_bytes, word_bytes};
use ringfec_fuzz::{AnyCode, Setting};

libfuzzer_sys::fuzz_target!(|input: (AnyCode, Setting, [u8; 3])| {
    let (AnyCode(text), setting, [depth, errors, seed]) = input;
    let Ok(code) = text.parse::<RuntimeCode>() else { return };
    let depth = usize::from(depth % 70) + 1;
    let errors = usize::from(errors) % (code.checks() + 1).min(code.length());
    let mut words = random_codewords(&code, depth, &mut seeded(seed.into()));
    // A seed picks the positions first, so these words share theirs, and those of the next seed do not.
    for (index, word) in words.chunks_mut(word_bytes(&code)).enumerate() {
        let random = &mut seeded(u64::from(seed) + u64::from(index == 9));
        let own = &mut random_codewords(&code, 1, &mut seeded(index as u64));
        let positions = damage(&code, own, 0, errors, random);
        let size = symbol_bytes(&code);
        positions
            .iter()
            .for_each(|at| word[at * size..][..size].copy_from_slice(&own[at * size..][..size]));
    }
    let size = symbol_bytes(&code);
    let shard = |at: usize| {
        words
            .chunks(word_bytes(&code))
            .flat_map(|word| &word[at * size..][..size])
            .copied()
            .collect()
    };
    let mut shards: Vec<Vec<u8>> = (0..code.length()).map(shard).collect();
    let mut frame = shards.concat();
    let mut alone = frame.clone();
    let mut decoder =
        FrameDecoder::new(setting.decoder(&code), Layout::new().interleaved(depth)).unwrap();
    let outcomes = &mut vec![Outcome::Clean; depth];
    let single = decoder.decode(&mut alone, outcomes).unwrap();
    let repair = Shards::new(setting.decoder(&code)).repair(&mut shards, &[]).unwrap();
    assert!(shards.concat() == alone && repair.tally == single);
    let Ok(joint) = decoder.decode_jointly(&mut frame, outcomes) else { return };
    if single.failed == 0 || joint.failed != 0 {
        assert!(frame == alone && joint == single);
    } else {
        assert_eq!(decoder.decode(&mut frame, outcomes).unwrap().clean, depth as u64);
    }
});
