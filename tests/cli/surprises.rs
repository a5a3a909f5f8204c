//! Defaults that may surprise, and refusals that must name their true cause.

use crate::program::{Folder, Run, lines, random_bytes, run};

fn with_code(keys: &str, arguments: &str, input: impl AsRef<[u8]>) -> Run {
    Folder::new().with("code", keys.replace(';', "\n")).run(arguments, input)
}

/// Checks that there is one line of note, which `--quiet` silences and `info` repeats. Returns the file
/// that `info` offers.
#[track_caller]
fn is_noted(keys: &str, note: &str) -> String {
    let stderr = with_code(keys, "encode code", "").exits(0).stderr;
    assert!(stderr.contains(note) && stderr.lines().count() == 1, "{keys}: {stderr}");
    assert_eq!(with_code(keys, "encode code --quiet", "").exits(0).stderr, "");
    let info = with_code(keys, "info code", "").text();
    let json = with_code(keys, "info code --json", "").json();
    let file = json["notes"][0]["code_file"].as_str().unwrap_or_default();
    assert!(info.contains(note) && file.lines().all(|line| info.contains(line)), "{info}");
    file.into()
}

#[track_caller]
fn is_not_noted(keys: &str) {
    assert_eq!(with_code(keys, "encode code", "").exits(0).stderr, "", "{keys}");
}

#[test]
fn an_alpha_that_other_encoders_do_not_use_is_noted() {
    is_noted("ring='GF(256)';n=15;t=2", "x^17, a root of order 15, but most encoders use x");
    is_noted("ring='GF(256)';n=85;t=2", "add `alpha = \"x\"`");
    is_noted("ring='Z2';extension=0x43;n=21;t=1", "x^3");
    is_noted("ring='GF(929)';n=116;t=2", "add `alpha = \"3\"`");
    for keys in ["n=255", "n=16", "n=15;alpha='x'", "n=15;alpha='x^17'"] {
        is_not_noted(&format!("ring='GF(256)';t=2;{keys}"));
    }
    for entry in ringfec::catalogue::entries() {
        let file: ringfec::CodeFile = entry.code_file().parse().unwrap();
        assert_eq!(file.notes(), [], "{}", entry.name());
    }
}

#[test]
fn a_parity_symbol_that_comes_first_is_noted() {
    let golay = "ring='Z2';extension=0xC75;alpha='x';n=24;extended=true;first_root=0;checks=5";
    is_not_noted(golay);
    let file = is_noted(&format!("{golay};order='descending'"), "parity symbol comes first");
    is_not_noted(&file);
    // The message 1 gives the generator 0xC75, whose seven ones need an eighth.
    let word = with_code(&file, "encode code", "0 0 0 0 0 0 0 0 0 0 0 1").text();
    assert_eq!(word.replace(' ', ""), format!("{:023b}1\n", 0xC75));
}

#[test]
fn a_slow_default_is_noted_with_the_faster_file() {
    let file = is_noted("ring='Z15';n=80;t=2", "degree 10");
    is_not_noted(&file);
    let json = with_code(&file, "info code --json", "").json();
    let extension = |index: usize| json["components"][index]["extension"].as_str().unwrap();
    assert!(extension(0).starts_with("x^4") && extension(1).starts_with("x^3"));
    assert_eq!((&json["n"], &json["checks"]), (&80.into(), &4.into()));
    is_not_noted("ring='Z15';n=8;t=1");
}

#[test]
fn an_integer_that_was_meant_as_a_symbol_gets_its_spelling() {
    let refusals = [
        ("ring='GF(256)';n=20;alpha=3", "so 3 is 1; the symbol 3 is written \"x + 1\""),
        ("ring='GF(256)';n=20;alpha=2", "`alpha = \"x\"`"),
        ("ring='GF(256)';locators=[1,2,3]", "`locators = [\"1\", \"x\", \"x + 1\"]`"),
        ("ring='Z2';extension=0x11D;n=20;alpha=6", "\"x^2 + x\""),
        ("ring='GR(9,2)';n=8;alpha=12", "\"x + 3\""),
        ("ring='GF(256)';extension=0x11D;n=20", "only over Z2"),
    ];
    for (keys, cause) in refusals {
        with_code(&format!("{keys};t=1"), "info code", "").refuses(cause);
    }
    is_noted("ring='GF(256)';family='alternant';n=4;t=1;multipliers=[1,3,5,7]", "so 3 is 1");
    is_noted("ring='GF(256)';family='goppa';n=4;polynomial='z^2 + 5*z + x^5'", "\"x^2 + 1\"");
    is_not_noted("ring='Z7';locators=[1,2,10];t=1");
}

#[test]
fn the_transform_blames_the_locator_that_rules_it_out() {
    let keys = "ring='GR(4,3)';family='grs';k=1;locators=[1,'x^2','x+1']";
    let refusal = with_code(keys, "decode code --algorithm transform", "");
    assert!(!refusal.refuses("the locator 5 at position 2 is not").stderr.contains("locator 0"));
}

#[test]
fn a_file_that_mostly_fails_gets_a_hint() {
    let words = run("encode rs-255-223", lines(&random_bytes(5 * 223, 255), 223)).text();
    let stderr = run("decode ccsds-255-223", &words).exits(1).stderr;
    assert!(["order", "first root", "basis"].iter().all(|hint| stderr.contains(hint)), "{stderr}");
    assert_eq!(run("decode ccsds-255-223 -q", &words).exits(1).stderr, "");
    let mostly_sound = words + &lines(&[0; 6 * 255], 255);
    assert_eq!(run("decode ccsds-255-223", mostly_sound).exits(1).stderr.lines().count(), 1);
}

#[test]
fn an_erased_byte_may_hold_anything() {
    let folder =
        Folder::new().with("erased", "0 5\n0 1 2\n").with("sure", "1 1 1 1 1 1 1\n".repeat(2));
    let received = [0xFF, 1, 2, 1, 0, 0xFF, 0, 9, 9, 9, 0, 0, 0, 0];
    let decode = |options: &str| {
        folder.run(
            &format!("decode z4-bch-7-4 --format bytes --erasure-file erased {options}"),
            received,
        )
    };
    for options in ["", "--each-layer"] {
        assert_eq!(decode(options).exits(1).stdout, [3, 1, 2, 1, 0, 0, 0, 9, 9, 9, 0, 0, 0, 0]);
    }
    assert_eq!(decode("--output message").exits(1).stdout, [1, 0, 0, 0, 0, 0, 0, 0]);
    assert_eq!(decode("--reliabilities sure").stdout[..7], [3, 1, 2, 1, 0, 0, 0]);
}

#[test]
fn a_code_completes_to_a_name_or_a_file() {
    let script = run("completions zsh", "").text();
    let codes = Vec::from_iter(
        script.lines().filter(|line| line.contains(":code") && line.contains(" -- ")),
    );
    assert!(
        codes.len() >= 6 && codes.iter().all(|line| line.contains(":_ringfec_codes_or_files'"))
    );
    assert!(
        script.starts_with("#compdef")
            && script.contains("z4-bch-7-4")
            && script.contains("file:_files")
    );
    assert!(run("completions fish", "").text().contains("z4-bch-7-4"));
}
