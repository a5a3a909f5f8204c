//! Any text is refused with a message, or is a layout whose pages survive being encoded and decoded.
#![no_main]

use ringfec::frames::Layout;
use ringfec::pages::{PageDecoder, PageEncoder, PageLayout};
use ringfec::{Code, Outcome, RuntimeCode};
use ringfec_fuzz::changed;

const CODES: [&str; 3] = [
    "family = 'binary-bch'\nfield = 0x89\nk = 100\nt = 2",
    "family = 'rs'\nfield = 0x13\nn = 15\nk = 11\nfirst_root = 0\norder = 'ascending'",
    "family = 'rs'\nfield = 0x11D\nn = 40\nk = 38\nfirst_root = 1",
];

const LAYOUTS: [&str; 2] = [
    "size = 20\nerased = true\nparity_xor = '12ab'\n[[word]]\nmessage = ['0..6 by 2', { zeros = 1 }]\nparity = [6, 8]\n\
     [[word]]\nmessage = ['1..7 by 2']\nparity = ['10..12']",
    "size = 90\nunit = 'bits'\n[[word]]\nmessage = ['3..19', { zeros = 8 }]\nparity = ['21..35', '40..42']",
];

/// A byte of a text, and where it goes.
type Change = (u8, u8);

libfuzzer_sys::fuzz_target!(|input: ([u8; 3], Vec<Change>, &[u8])| {
    let ([code, file, format], changes, bytes) = input;
    let code: RuntimeCode = CODES[usize::from(code) % CODES.len()].parse().unwrap();
    let file =
        LAYOUTS.get(usize::from(file) % 3).map_or(bytes.into(), |text| changed(text, &changes));
    let format =
        [Layout::new().packed(), Layout::new().packed_lsb_first()][usize::from(format) % 2];
    let layout = match PageLayout::new(file, &code, format) {
        Ok(layout) => layout,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    let mut pages = Vec::from_iter(
        bytes.iter().copied().chain([0xFF]).cycle().take(2 * layout.page_bits().div_ceil(8)),
    );
    let outcomes = &mut vec![Outcome::Clean; 2 * layout.words()];
    let mut decoder = PageDecoder::new(code.decoder(), layout.clone()).unwrap();
    let first = decoder.decode(&mut pages, outcomes).unwrap();
    let again = decoder.decode(&mut pages.clone(), outcomes).unwrap();
    assert_eq!((again.corrected, again.failed), (0, first.failed));

    PageEncoder::new(code.encoder(), layout).unwrap().encode_in_place(&mut pages).unwrap();
    let sent = pages.clone();
    let tally = decoder.decode(&mut pages, outcomes).unwrap();
    assert!(pages == sent && tally.corrected + tally.failed == 0);
});
