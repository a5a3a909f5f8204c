//! Finding random codes from their words, of which a third have errors.
#![cfg(feature = "std")]

use rand::RngExt;
use ringfec::frames::{FrameEncoder, Layout};
use ringfec::identify::{Found, IdentifyError, Search};
use ringfec::{Code, Outcome, RuntimeCode};

use crate::words::*;

fn symbols(code: &RuntimeCode, words: &[u8]) -> Vec<u32> {
    words
        .chunks(code.symbol_width())
        .map(|own| own.iter().rfold(0, |high, &byte| high << 8 | u32::from(byte)))
        .collect()
}

/// The code that is found must restore the words, after `change` has been made to all of them.
fn assert_found(text: &str, count: usize, change: fn(&mut [u8]), random: &mut Random) -> Found {
    let code = code(text);
    let mut sent = random_codewords(&code, count, random);
    let mut received = sent.clone();
    for word in received.chunks_mut(word_bytes(&code)).take(count / 3) {
        damage(&code, word, random.random_range(1..=code.checks() / 2), 0, random);
    }
    sent.chunks_mut(word_bytes(&code))
        .chain(received.chunks_mut(word_bytes(&code)))
        .for_each(change);
    let found = Search::new().in_symbols(&symbols(&code, &received), code.length());
    let found = found.unwrap_or_else(|error| panic!("{text}: {error}"));
    let own: RuntimeCode = found.code_file.parse().unwrap();
    own.decoder().decode_batch(&mut received, &mut vec![Outcome::Clean; count]).unwrap();
    assert!(
        received == sent && own.dimension() == code.dimension(),
        "{text}:\n{}",
        found.code_file
    );
    assert_eq!(found.tally.corrected, count as u64 / 3);
    found
}

#[test]
fn reed_solomon_codes() {
    let random = &mut seeded(1);
    for (field, units, extra) in [
        (0x13, 15, "root_step=7"),
        (0x43, 63, "order='ascending'"),
        (0x11B, 255, "alpha=3"),
        (0x12D, 255, "root_step=19"),
        (0x171, 255, ""),
        (0x187, 255, "dual_basis='x^117'"),
        (0x11D, 255, "dual_basis='x^7';root_step=2"),
        (0x409, 1023, "dual_basis='x'"),
        (0x1053, 4095, ""),
        (0x201B, 8191, "root_step=100"),
    ] {
        for turn in 0..if units > 255 { 1 } else { 4 } {
            let length = random.random_range(12..=units.min(300));
            let checks = random.random_range(2..=length / 2);
            let first = random.random_range(0..units);
            let text = format!(
                "family='rs';field={field};n={length};checks={checks};first_root={first};{extra}"
            );
            let reverse_bits =
                |word: &mut [u8]| word.iter_mut().for_each(|own| *own = own.reverse_bits());
            let changes: [fn(&mut [u8]); 3] = [|_| {}, <[u8]>::reverse, reverse_bits];
            assert_found(&text, 12, changes[turn % if units == 255 { 3 } else { 2 }], random);
        }
    }
}

#[test]
fn the_usual_parameters_come_back_as_they_were_given() {
    let keys = "family = \"reed-solomon\"\nfield = 0x12D\nn = 40\nchecks = 8\nfirst_root = 3\nroot_step = 1\n";
    assert_eq!(assert_found(keys, 12, |_| {}, &mut seeded(2)).code_file, keys);
    let reversed = assert_found(keys, 12, <[u8]>::reverse, &mut seeded(2));
    assert_eq!(reversed.code_file, format!("{keys}order = \"ascending\"\n"));
    let mirrored = assert_found(
        keys,
        12,
        |word| word.iter_mut().for_each(|own| *own = own.reverse_bits()),
        &mut seeded(2),
    );
    assert!(
        mirrored.code_file.contains("field 0x12D, with the bits")
            && !mirrored.code_file.contains("order")
    );
    let found = assert_found("ccsds-255-223", 12, |_| {}, &mut seeded(2));
    assert_eq!(found.catalogue[0].0.name(), "ccsds-255-223");
}

#[test]
fn binary_and_ring_codes() {
    let random = &mut seeded(3);
    for (text, count, family) in [
        ("family='binary-bch';field=0x13;k=7;t=2", 36, "binary-bch"),
        ("family='binary-bch';field=0x67;k=20;t=3", 36, "binary-bch"),
        ("family='binary-bch';field=0x5803;k=4112;t=8", 24, "binary-bch"),
        ("family='cyclic';ring='Z2';n=23;generator=0xAE3", 36, "cyclic"),
        ("family='cyclic';ring='Z2';n=32;generator=0x769;extended=true", 36, "extended"),
        ("ring='Z2';n=63;checks=7;first_root=0", 36, "cyclic"),
        ("ring='Z4';n=63;t=3", 12, "Z4"),
        ("ring='Z8';n=100;t=2;order='descending'", 12, "Z8"),
        ("ring='Z9';n=26;t=2", 12, "Z9"),
        ("ring='Z256';n=31;t=2", 12, "Z256"),
        ("ring='Z929';n=60;t=4;alpha=3", 12, "Z929"),
    ] {
        let file = assert_found(text, count, |_| {}, random).code_file;
        assert!(file.contains(family), "{text}: {file}");
    }
}

#[test]
fn packed_symbols_of_any_size() {
    for name in ["pocsag-31-21", "z4-bch-63-45", "kr4-528-514", "nand-4148-4096"] {
        let code = code(name);
        let mut encoder = FrameEncoder::new(code.encoder(), Layout::new().packed()).unwrap();
        let sizes = encoder.sizes();
        let random = &mut seeded(4);
        let messages = Vec::from_iter((0..30 * sizes.message_bytes).map(|_| random.random()));
        let frames = &mut vec![0; 30 * sizes.frame_bytes];
        encoder.encode(&messages, frames).unwrap();
        frames.iter_mut().step_by(3 * sizes.frame_bytes).for_each(|byte| *byte ^= 4);
        let found = Search::new().in_packed(frames, sizes.frame_bytes, true).unwrap();
        assert_eq!((found.catalogue[0].0.name(), found.tally.corrected), (name, 10));
    }
}

#[test]
fn nothing_fits_random_words() {
    let random = &mut seeded(5);
    for (size, length, count) in
        [(2, 7, 36), (2, 31, 36), (4, 7, 12), (4, 63, 12), (16, 15, 12), (9, 8, 40), (256, 5, 12)]
            .repeat(10)
    {
        let symbols = Vec::from_iter((0..length * count).map(|_| random.random_range(0..size)));
        assert_eq!(
            Search::new().in_symbols(&symbols, length).err(),
            Some(IdentifyError::NothingFits),
            "{size} {length}"
        );
    }
    assert_eq!(Search::new().in_symbols(&[0; 240], 20).err(), Some(IdentifyError::NothingFits));
    let symbols = Vec::from_iter(0..240);
    assert_eq!(
        Search::new().with_progress(&|_| false).in_symbols(&symbols, 20).err(),
        Some(IdentifyError::Stopped)
    );
}
