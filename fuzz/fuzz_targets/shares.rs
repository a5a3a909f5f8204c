//! Any text is refused or is a wide code, and any word of it gives a codeword within the radius or stays as it was.
#![no_main]

use ringfec::Outcome;
use ringfec::wide::WideCode;
use ringfec_fuzz::changed;

const FILES: [&str; 5] = [
    "ring = 'Z2^128'\nfamily = 'grs'\npoints = [1, 2, 3, 4, 5, 6, 7]\nk = 3",
    "ring = 'GF(2^127 - 1)'\nfamily = 'grs'\nlocators = [1, 2, '2^70', 4, 5]\nk = 1",
    "ring = 'Z6^40'\nextension = 'x^2 + x + 5'\nfamily = 'grs'\npoints = [0, 1, 2, 3]\nk = 2",
    "ring = 'Z3^50'\nn = 8\nt = 2",
    "ring = 'Z2^64'\nfamily = 'grs'\nn = 9\nk = 2",
];

/// A byte, and where it goes.
type Change = (u8, u8);

libfuzzer_sys::fuzz_target!(|input: ([u8; 2], Option<Change>, Vec<Vec<Change>>)| {
    let ([file, erased], typo, words) = input;
    let code = match WideCode::from_bytes(&changed(
        FILES[usize::from(file) % FILES.len()],
        typo.as_slice(),
    )) {
        Ok(code) if code.length() <= 32 => code,
        result => return assert!(result.err().is_none_or(|error| !error.to_string().is_empty())),
    };
    let size = code.symbol_bytes();
    let erasures = Vec::from_iter((0..code.length().min(8)).filter(|own| erased >> own & 1 == 1));
    let mut decoder = code.decoder();
    for changes in words {
        // The codeword 0, with some bytes anywhere.
        let mut received = vec![0; code.length() * size];
        changes
            .iter()
            .for_each(|&(at, byte)| received[usize::from(at) * 7 % (code.length() * size)] = byte);
        let mut word = received.clone();
        let outcomes = &mut [Outcome::Clean];
        let Ok(tally) = decoder.decode(&mut word, &[&erasures], outcomes) else {
            return assert_eq!(word, received);
        };
        let is_near = |other: &[u8]| {
            let pairs = other.chunks(size).zip(received.chunks(size)).enumerate();
            2 * pairs.filter(|(at, (a, b))| a != b && !erasures.contains(at)).count()
                + erasures.len()
                <= code.checks()
        };
        if tally.failed != 0 {
            assert!(word == received && !is_near(&vec![0; word.len()]));
            continue;
        }
        let message = Vec::from_iter(
            code.message_positions().flat_map(|at| &word[at * size..][..size]).copied(),
        );
        let mut encoded = word.clone();
        code.encode(&message, &mut encoded).unwrap();
        assert!(is_near(&word) && encoded == word);
    }
});
