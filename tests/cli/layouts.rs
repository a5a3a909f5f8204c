//! Layout files, and decoding beyond the radius in frames.

use crate::program::{Folder, lines, random_bytes};

const PAGE: &str = "size = 1056
erased = true
[[word]]
message = ['0..512']
parity = ['1030..1037']
[[word]]
message = ['512..1024']
parity = ['1040..1047']
";

const NAND: &str = "nand-4148-4096 --format packed --layout page";

#[test]
fn the_summary_and_the_report_name_pages_and_words() {
    let folder = Folder::new().with("page", PAGE);
    let mut data = random_bytes(1024 * 700, 255);
    data[1024..1536].fill(0xFF);
    let sent = folder.run(&format!("encode {NAND}"), &data).bytes();
    let mut dump = sent.clone();
    dump[1056 + 3] ^= 0x11;
    dump[1056 + 512] ^= 0x08;
    dump[690 * 1056 + 600..][..9].fill(0x5A);
    let decoded = folder.run(&format!("decode {NAND} --report r"), &dump).exits(1);
    assert_eq!(
        decoded.stderr,
        "1400 words: 1397 clean, 1 corrected, 1 erased, 1 failed\nfailed: page 690 word 1\n"
    );
    assert_eq!(decoded.stdout[..690 * 1056], sent[..690 * 1056]);
    assert_eq!(decoded.stdout[690 * 1056..], dump[690 * 1056..]);
    let report = folder.read("r");
    let report = Vec::from_iter(report.lines());
    assert!(report[2].starts_with(
        r#"{"word":2,"page":1,"page_word":0,"status":"erased","flips":2,"errors":[]"#
    ));
    assert!(report[3].contains(r#""errors":[{"position":4100,"value":1}]"#));
    assert!(report[1381].contains(r#""page":690,"page_word":1,"status":"failed""#));

    let patched = folder.run(&format!("encode {NAND} --input page"), &decoded.stdout).bytes();
    let messages = folder.run(&format!("decode {NAND} --output message"), patched).bytes();
    assert_eq!(messages[690 * 1024 + 600..][..9], [0x5A; 9]);
    let cut = folder.run(&format!("decode {NAND}"), &sent[..2000]).refuses("frame 1, at byte 1056");
    assert_eq!(cut.stdout, sent[..1056]);
}

#[test]
fn damage_stays_within_the_words_and_their_radius() {
    let unaligned = "size = 60\nunit = 'bits'\n[[word]]\nmessage = ['3..13', {zeros = 10}]\nparity = ['13..33']\n\
                     [[word]]\nmessage = ['33..38']\nparity = ['40..60']";
    let folder = Folder::new()
        .with("page", PAGE)
        .with("bits", unaligned)
        .with("c", "family = 'rs'\nfield = 0x25\nn = 10\nk = 6\nfirst_root = 1");
    for (options, damage, size) in [
        (NAND, "--errors 3 --erasures 2", 1024),
        ("c --format packed --layout bits", "--errors 2", 2),
    ] {
        let sent = folder.run(&format!("encode {options}"), random_bytes(40 * size, 255)).bytes();
        let received =
            folder.run(&format!("corrupt {options} {damage} --erasure-file e"), &sent).bytes();
        let decoded = folder.run(&format!("decode {options} --erasure-file e"), received);
        assert!(
            decoded.stderr.starts_with("80 words: 0 clean, 80 corrected"),
            "{}",
            decoded.stderr
        );
        assert_eq!(decoded.bytes(), sent);
        let timed =
            folder.run(&format!("bench {options} --errors 2 --seconds 0 --json"), "").json();
        assert_eq!(timed["recovered"], timed["words"]);
    }
}

#[test]
fn a_bad_span_is_refused_with_its_line() {
    let refusal = |from, to, cause| {
        Folder::new()
            .with("page", PAGE.replace(from, to))
            .run(&format!("decode {NAND}"), "")
            .refuses(cause);
    };
    refusal("512..1024", "511..1023", "page: line 7: offset 511 is already in a span on line 4");
    refusal("1040..1047", "1050..1057", "line 8: offset 1056 is outside a page of size 1056");
    refusal(
        "1040..1047",
        "1040..1046",
        "line 8: the parity has 48 bits, but that of the code has 52",
    );
    refusal("'0..512'", "'0..512', 1055", "line 4: the message has 4104 bits");
    refusal("'0..512'", "'512..0'", "line 4: `message` must be a list of offsets");
    refusal("erased", "erasde", "did you mean `erased`?");
    refusal("erased = true", "parity_xor = 'ffff'", "2 bytes, but the parity has 7");
}

/// Each word gets two errors in a code that corrects one. They are in different layers, and are the only unsure symbols.
#[test]
fn soft_decisions_and_layers_work_in_every_framing() {
    let layout = "size = 15\n[[word]]\nmessage = ['6..14 by 2']\nparity = ['0..6 by 2']\n\
                  [[word]]\nmessage = ['7..13 by 2']\nparity = ['1..7 by 2']";
    for (options, message, errors) in [
        ("--interleave 2", 8, &[(2, 1), (8, 2), (3, 2), (11, 1)][..]),
        ("--interleave 2 --shorten 1", 6, &[(2, 1), (8, 2), (3, 2), (11, 1)]),
        ("--layout l", 7, &[(2, 1), (8, 2), (3, 2), (11, 1)]),
        ("--puncture 1", 4, &[]),
    ] {
        let folder = Folder::new().with("l", layout);
        let sent = folder
            .run(&format!("encode z4-bch-7-4 --format bytes {options}"), random_bytes(message, 3))
            .bytes();
        let mut received = sent.clone();
        let mut sureness = vec![9; sent.len()];
        for &(symbol, error) in errors {
            received[symbol] = (received[symbol] + error) % 4;
            sureness[symbol] = 1;
        }
        let folder = folder.with("r", lines(&sureness, sent.len())).with("a", &sent);
        for decoder in
            ["--each-layer", "--reliabilities r", "--reliabilities r --soft chase --alternatives a"]
        {
            let command =
                format!("decode z4-bch-7-4 --format bytes {options} {decoder} --report j");
            assert_eq!(folder.run(&command, &received).bytes(), sent, "{command}");
            assert_eq!(folder.read("j").matches("position").count(), errors.len(), "{command}");
        }
    }
    let folder = Folder::new().with("p", "0 1 0").with("r", "9 1 9 9 1 9 9");
    for decoder in ["--each-layer", "--reliabilities r"] {
        assert_eq!(
            folder.run(&format!("decode z4-bch-7-4 --parity p {decoder}"), "0 2 0 0").text(),
            "0 0 0 0\n"
        );
    }
}
