//! The options that change how far the decoder reaches.

use crate::program::{Folder, lines, run};

const ZEROS: &str = "0 0 0 0 0 0 0\n";

#[test]
fn a_cap_turns_corrections_into_failures() {
    let word = "0 0 2 0 0 0 0\n";
    assert_eq!(run("decode z4-bch-7-4 --max-errors 1", word).text(), ZEROS);
    assert_eq!(run("decode z4-bch-7-4 --max-errors 0", word).exits(1).stdout, b"! 0 0 2 0 0 0 0\n");
}

#[test]
fn each_layer_corrects_an_odd_error_and_an_even_one() {
    let folder = Folder::new();
    let word = "0 1 0 0 2 0 0";
    folder.run("decode z4-bch-7-4", word).exits(1);
    assert_eq!(folder.run("decode z4-bch-7-4 --each-layer --report r", word).text(), ZEROS);
    assert!(folder.read("r").contains(r#"[{"position":1,"value":1},{"position":4,"value":2}]"#));
    let packed = [0b00_01_00_00, 0b10_00_00_00];
    assert_eq!(run("decode z4-bch-7-4 --each-layer --format packed", packed).bytes(), [0, 0]);
    run("decode z4-bch-7-4 --each-layer --algorithm transform", word).refuses("only the layered");
    assert_eq!(
        run("decode z4-bch-7-4 --each-layer --shorten 1", "0 1 0 0 2 0").text(),
        "0 0 0 0 0 0\n"
    );
}

#[test]
fn reliabilities_reach_past_the_radius() {
    let word = "0 1 0 0 3 0 0\n";
    let folder = Folder::new().with("r", "9 0.5 9 9 1e-1 inf 9\n").with("a", "1 0 1 1 0 1 1\n");
    let decode =
        |options: &str, words: &str| folder.run(&format!("decode z4-bch-7-4 {options}"), words);
    assert_ne!(decode("", word).stdout, ZEROS.as_bytes());
    assert_eq!(decode("--reliabilities r", word).text(), ZEROS);
    assert_eq!(decode("--reliabilities r --soft chase --alternatives a", word).text(), ZEROS);
    decode("--reliabilities r --soft chase", word).refuses("needs --alternatives");
    decode("--soft gmd", word).refuses("--reliabilities");
    decode("--reliabilities r", "").refuses("r goes on");
    let short =
        decode("--reliabilities r", &word.repeat(2)).refuses("ends before the input's line 2");
    assert_eq!(short.stdout, ZEROS.as_bytes());
}

#[test]
fn chase_decoding_of_packed_bits_needs_no_alternatives() {
    let doubts = Vec::from_iter((0..63).map(|position| if position < 5 { 1 } else { 9 }));
    let folder = Folder::new().with("r", lines(&doubts, 63));
    let arguments = "decode bch-63-45 --format packed --soft chase --reliabilities r";
    assert_eq!(folder.run(arguments, [0b1111_1000, 0, 0, 0, 0, 0, 0, 0]).bytes(), [0; 8]);
}

#[test]
fn bad_reliabilities_are_refused_with_their_line() {
    let cases = [
        ("1 1 nan 1 1 1 1", "`nan` at position 2 is not a number"),
        ("1 -1 1 1 1 1 1", "`-1` at position 1 is negative"),
        ("1 1 1", "found 3 values, but expected 7"),
        ("0,5;1,5;2,5;3", "commas separate some values"),
    ];
    for (line, cause) in cases {
        let folder = Folder::new().with("r", format!("1 1 1 1 1 1 1\n{line}"));
        let run = folder.run("decode z4-bch-7-4 --reliabilities r", ZEROS.repeat(2));
        assert_eq!(run.refuses(&format!("r: line 2: {cause}")).stdout, ZEROS.as_bytes());
    }
}
