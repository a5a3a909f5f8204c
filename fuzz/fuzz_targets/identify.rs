//! Any words give a typed error, or a code file that decodes at least half of them.
#![no_main]

use ringfec::identify::Search;
use ringfec::{Code, RuntimeCode};

libfuzzer_sys::fuzz_target!(|input: ([u8; 3], &[u8])| {
    let ([length, size, depth], bytes) = input;
    let length = usize::from(length % 24);
    let bytes = &bytes[..bytes.len() - bytes.len().checked_rem(length).unwrap_or(0)];
    let search = Search::new().quick().interleaved(usize::from(depth % 3));
    let result = match size % 20 {
        0 => search.with_symbol_bits(usize::from(depth % 7)).in_packed(bytes, length, size < 128),
        size => search
            .in_symbols(&Vec::from_iter(bytes.iter().map(|byte| u32::from(byte % size))), length),
    };
    if let Ok(found) = result {
        assert_eq!(found.code_file.parse::<RuntimeCode>().unwrap().length(), found.code.length());
        assert!(2 * found.tally.failed <= found.tally.words());
    }
});
