//! Any text is refused with a message or is a code file, which prints as one that means the same.
#![no_main]

use arbitrary::Arbitrary;
use ringfec::CodeFile;
use ringfec_fuzz::{AnyCode, changed};

const STANDARD: [&str; 5] = [
    "family = 'rs'\nfield = 0x13\nn = 12\ngenerator = [1, 3, 2]",
    "family = 'binary-bch'\nfield = 0x25\nk = 21\nt = 2",
    "family = 'cyclic'\nring = 'Z4'\nn = 8\nextended = true\ngenerator = [1, 2, 1, 3]",
    "family = 'linear'\nring = 'Z6'\ngenerator_matrix = [[1, 0, 2, 3], '0151']",
    "family = 'linear'\nring = 'Z2[i]'\nparity_check_matrix = [[1, 0, 2, 3], [0, 2, 2, 1]]",
];
const KEYS: [&str; 6] = ["ring", "extension", "alpha", "polynomial", "dual_basis", "family"];

#[derive(Arbitrary, Debug)]
enum Text<'a> {
    Bytes(&'a [u8]),
    /// A valid file with one key set to any name or expression.
    WithKey(AnyCode, u8, &'a str),
    /// A valid file with bytes put in at any place.
    Spliced(AnyCode, u8, &'a [u8]),
    /// A file in the terms of standards, with some bytes replaced.
    Changed(u8, Vec<(u8, u8)>),
}

libfuzzer_sys::fuzz_target!(|text: Text<'_>| {
    let bytes = match text {
        Text::Bytes(bytes) => bytes.to_vec(),
        Text::WithKey(AnyCode(file), key, value) => {
            let key = KEYS[usize::from(key) % KEYS.len()];
            let others = file.lines().filter(|line| !line.starts_with(key));
            others.fold(format!("{key} = '{value}'"), |text, line| text + "\n" + line).into()
        }
        Text::Changed(file, changes) => {
            changed(STANDARD[usize::from(file) % STANDARD.len()], &changes)
        }
        Text::Spliced(AnyCode(file), at, bytes) => {
            let (before, after) = file.as_bytes().split_at(usize::from(at) % file.len());
            [before, bytes, after].concat()
        }
    };
    match CodeFile::from_bytes(&bytes) {
        Ok(file) => {
            assert_eq!(file.to_toml().parse::<CodeFile>().unwrap().to_toml(), file.to_toml())
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
