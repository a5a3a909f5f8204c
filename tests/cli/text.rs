//! Text as people bring it.

use crate::program::{Folder, run};

const CLEAN: &str = "3 1 2 1 0 0 0\n1 2 2 0 1 1 2\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn any_spelling_of_the_words_gives_the_same_result() {
    let spellings = [
        "\u{FEFF}3 1 2 1 0 0 0\r\n1 2 2 0 1 1 2",
        "3\t1\t2\t1\t0\t0\t0\r1\u{A0}2 2 0 1 1 2\r",
        "\n  3,1,2,1,0,0,0,\n,,,,,,\n1; 2; 2; 0; 1; 1; 2 # the second, é\n\n",
        "Received words, 2 of them\nc0,c1,c2,c3,c4,c5,c6\n\"3\",\"1\",2,1,0,0,0\n1,2,2,0,?,1,2\n",
        "Words\n=====\n```text\n3 1 2 1 0 0 0\n1 2 2 0 1 1 2\n```\n",
        "0,1,2,3,4,5,6\n3,1,2,1,0,0,0\n1,2,2,0,1,1,2\n",
        "[[3 1 2 1\n  0 0 0]\n [1 2 2 0 1\n  1 2]]\n",
        "[\n  [3, 1, 2, 1, 0, 0, 0],\n  (1, 2, 2, 0, 1, 1, 2)\n]\n",
        "0x3 0X01 0b10 +1 00 -0 0\n1.000000000000000000e+00 2. 2.0 -0.0 10e-1 0.1E1 2\n",
        "3 1 2 1 0 0 0\n\u{FEFF}! 1 2 2 0 1 1 2\n",
    ];
    for text in spellings {
        assert_eq!(run("decode z4-bch-7-4", text).text(), CLEAN, "{text}");
    }
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        for start in ["", "\u{FEFF}", &format!("#{}\r\n", "😀".repeat(40_000))] {
            assert_eq!(
                run("decode z4-bch-7-4", utf16(&format!("{start}{CLEAN}"), bytes)).text(),
                CLEAN
            );
        }
    }
    let titled = run("decode z4-bch-7-4", [b"Re\xE7u\n", CLEAN.as_bytes()].concat());
    assert!(titled.stderr.contains("line 1 is ignored as a heading"));
    assert_eq!(titled.text(), CLEAN);
}

#[test]
fn code_files_may_come_from_windows() {
    let text = "\u{FEFF}# für Z4\r\nring = \"z4\"\r\nn = 7\r\nt = 1\r\n";
    for bytes in [text.into(), utf16(text, u16::to_le_bytes)] {
        assert_eq!(Folder::new().with("code", bytes).run("info code --json", "").json()["k"], 4);
    }
}

#[test]
fn symbols_may_be_written_as_digits() {
    let encode = |code: &str, message| Folder::new().with("c", code).run("encode c", message);
    let narrow = "ring = 'Z9'\nn = 8\nchecks = 6\nalphabet = 'extension'";
    assert_eq!(encode(narrow, "3:1 8:8").text(), encode(narrow, "12 80").text());
    encode(narrow, "9:0 0").refuses("has a digit out of range: the largest is 8");
    encode(narrow, "1:1:1 0").refuses("has 3 digits, but a symbol has 2");

    let wide = "ring = 'Z2^64'\nn = 3\nchecks = 2\nalphabet = 'extension'";
    assert!(encode(wide, "36893488147419103237").text().ends_with(" 5:2\n"));
    encode(wide, "0x100000000000000000000000000000000").refuses("out of range");
}

#[test]
fn a_guess_is_refused_with_its_line_and_cause() {
    let cases = [
        ("3 1 2 1 0 0", "found 6 values, but expected 7"),
        ("3 1 2 1 0 0 0 0", "found 8 values, but expected 7"),
        ("3 1 2 4 0 0 0", "`4` at position 3 is out of range: the largest is 3"),
        ("3 1 2 99999999999999999999999 0 0 0", "out of range"),
        ("3 1 2 -1 0 0 0", "is negative"),
        ("3 1 2 1.5 0 0 0", "is not a whole number"),
        ("3 1 2 1.23457E+11 0 0 0", "may have been rounded"),
        ("3 1 2 O 0 0 0", "`O` at position 3 is not a number"),
        ("l 1 2 1 0 0 0", "`l` at position 0 is not a number"),
        ("nan nan nan nan nan nan nan", "is not a number"),
        ("3 1 2 1f 0 0 0", "hexadecimal needs `0x`"),
        ("3,1,,2,1,0,0,0", "an empty field comes before position 2"),
        ("3,0 1,0 2,0 1", "decimal commas"),
        ("#N/A,1,2,1,0,0,0", "`#N/A` at position 0 is not a number"),
        ("3 1 \0", "--format bytes"),
    ];
    for (line, cause) in cases {
        for before in ["", CLEAN] {
            let refused =
                run("decode z4-bch-7-4", format!("{before}{line}\n{CLEAN}")).refuses(cause);
            let place = format!("standard input: line {}:", before.lines().count() + 1);
            assert_eq!(refused.refuses(&place).stdout, before.as_bytes());
        }
    }
    run("decode z4-bch-7-4", format!("{CLEAN}the end")).refuses("line 3: `the`");
    run("decode z4-bch-7-4", "no words here").refuses("line 1: `no`");
    run("encode z4-bch-7-4", "1 ? 0 0").refuses("is an erasure");
    assert_eq!(run("decode z4-bch-7-4", "# nothing\n").text(), "");
}

#[test]
fn a_line_has_a_limit() {
    run("decode z4-bch-7-4", vec![b'1'; 33 << 20])
        .refuses("line 1: longer than the limit of 32 MiB");
}
