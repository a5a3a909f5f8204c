//! Code files as people type them: other spellings, mistakes, and sizes past the limits.

use rand::RngExt;
use rand::seq::IndexedRandom;
use ringfec::structure::Structure;
use ringfec::{Code, CodeFile, CodeFileError, RuntimeCode, catalogue};

use crate::words::{code, seeded};

const CLEAN: &str = "# A code\nring = \"Z9\"\nextension = \"x^2 + x + 2\"\nalpha = \"3 + x\"\n\
    family = \"bch\"\nn = 8\nchecks = 5\nfirst_root = 0\n";

fn filled_in(text: &str) -> String {
    code(text).file().to_toml()
}

fn message(text: &str) -> String {
    text.replace(';', "\n").parse::<RuntimeCode>().expect_err(text).to_string()
}

#[test]
fn encodings_and_line_endings_change_nothing() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let marked = format!("\u{FEFF}{CLEAN}");
    let windows = CLEAN.replace('\n', "\r\n");
    let variants: [Vec<u8>; _] = [
        marked.clone().into(),
        format!("\u{FEFF}\u{FEFF}{windows}\u{1A}").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(' ', "\u{A0}").into(),
        CLEAN.replace(' ', "\t").replace('\n', " \n\n").into(),
        CLEAN.replace("= \"", "= “").replace('"', "”").into(),
        [b"# Fran\xE7ais\n", CLEAN.as_bytes()].concat(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
    ];
    for (index, bytes) in variants.iter().enumerate() {
        assert_eq!(CodeFile::from_bytes(bytes).unwrap().to_toml(), filled_in(CLEAN), "{index}");
    }
    let quoted = format!("description = \"the “usual” one\"\n{CLEAN}");
    assert_eq!(code(&quoted).file().description(), Some("the “usual” one"));
}

#[test]
fn other_spellings_give_the_same_code() {
    let shape = |code: RuntimeCode| Vec::from_iter(Structure::of(&code).parity_check_matrix());
    let same = |a: &str, b: &str| assert_eq!(shape(code(a)), shape(code(b)), "{b}");
    same(CLEAN, &CLEAN.to_uppercase());
    for (clean, typed) in [
        ("first_root", "First-Root"),
        ("n = 8", "n = 0x8"),
        ("n = 8", "n = 8.0"),
        ("n = 8", "n = 8.000000000000000000e+00"),
        ("n = 8", "n = 80e-1"),
        ("n = 8", "n = ' 8 '"),
        ("first_root = 0", "first_root = -0.0"),
        ("Z9", "z_3^2"),
        ("Z9", "GR(9, 1)"),
        ("3 + x", "0x3 + 1.0*X"),
        ("3 + x", "3.00e+00 + 0x + x"),
        ("3 + x", "−6 + 10·x"),
        ("x^2 + x", "x**2 + x"),
    ] {
        same(CLEAN, &CLEAN.replace(clean, typed));
    }
    same("ring='Z49';locators=[1,2,17];t=1", "ring='Z49';locators=[1.0,'2.',0x11,];t=1e0");
    same(
        "ring='Z7';alpha=3;locators=['a','a^2'];t=1",
        "ring='F7';alpha=3;locators=['α','Alpha^2'];t=1",
    );
    same("ring='GF(256)';n=9;t=1", "ring='gf256';n=9;t=1");
    same("ring='Z2';extension='x^8+x^7+x^2+x+1';n=9;t=1", "ring='F_2';extension=0x187;n=9;t=1");
}

#[test]
fn the_filled_in_file_describes_the_same_code() {
    let others = [
        "ring='Z4';n=31;family='goppa';polynomial='z^2+(1+2x)z+1'",
        "ring='Z9';n=6;family='srivastava';poles=['a^7'];multiplicity=2;power=-1",
        "ring='Z4 x Z9';n=7;order='descending';[[component]];t=1;[[component]];family='alternant';t=2",
        "ring='Z2^64';family='grs';n=8;extended=true;k=3",
    ];
    let small = catalogue::entries().iter().filter(|entry| !entry.name().starts_with("dvb-s2"));
    for text in small
        .map(|entry| entry.code_file().to_owned())
        .chain(others.map(|it| it.replace(';', "\n")))
    {
        let once = str::parse::<CodeFile>(&text).unwrap().to_toml();
        assert_eq!(once.parse::<CodeFile>().unwrap().to_toml(), once);
    }
    for text in others {
        let [before, after] = [code(text), code(&filled_in(text))];
        let rows = |code| Vec::from_iter(Structure::of(code).parity_check_matrix());
        assert_eq!(rows(&before), rows(&after), "{text}");
    }
}

/// These are the examples of the manual, and can never change: they decide what the codewords are.
#[test]
fn the_default_extension_and_alpha() {
    for (text, extension, alpha) in [
        ("ring='Z4';n=7", Some("x^3 + x + 1"), "2 + x"),
        ("ring='Z4';n=6", Some("x^3 + x + 1"), "2 + x"),
        ("ring='Z2';n=255", Some("x^8 + x^4 + x^3 + x^2 + 1"), "x"),
        ("ring='Z2';n=5", Some("x^3 + x + 1"), "x"),
        ("ring='Z2';extension='x^4+x+1';n=5", Some("x^4 + x + 1"), "x^3"),
        ("ring='Z9';n=8", Some("x^2 + x + 2"), "3 + x"),
        ("ring='Z49';n=6", None, "31"),
        ("ring='GF(256)';n=200", None, "y"),
    ] {
        let code = code(&format!("{text};t=1"));
        let found = (code.file().extension(0), code.file().alpha(0).unwrap());
        assert_eq!((found.0.as_deref(), &*found.1), (extension, alpha), "{text}");
    }
}

#[test]
fn the_files_in_the_manual_are_codes() {
    let format = include_str!("../../docs/code-files.md");
    let constructions = include_str!("../../docs/constructions.md");
    let blocks = format.split("```").filter_map(|block| block.strip_prefix("toml"));
    let lines = constructions.split('`').filter(|span| span.starts_with("ring = "));
    let dimensions: Vec<usize> = blocks.chain(lines).map(|text| code(text).dimension()).collect();
    assert!(dimensions.len() > 12 && !dimensions.contains(&0), "{dimensions:?}");
}

fn says(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert!(message(text).contains(expected), "{:.80}: {}", text, message(text));
    }
}

#[test]
fn a_mistyped_key_or_name_gets_a_suggestion() {
    says(&[
        ("ring='Z4';n=7;chekcs=2", "line 3: unknown key `chekcs`; did you mean `checks`?"),
        ("rign='Z4';n=7;t=1", "line 1: unknown key `rign`; did you mean `ring`?"),
        ("ring='Z4';length=7;t=1", "did you mean `n`?"),
        ("ring='Z4';lenght=7;t=1", "did you mean `n`?"),
        ("ring='Z4';n=7;t=1;firstroot=0", "did you mean `first_root`?"),
        ("ring='Z4';n=7;poly='z'", "did you mean `polynomial`?"),
        (
            "ring='Z15';[[component]];n=7;[[component]];alfha=1",
            "line 5: unknown key `alfha`; did you",
        ),
        ("ring='Z4';family='gopa'", "not `gopa`; did you mean `goppa`?"),
        (
            "ring='Z4';order='desc'",
            "line 2: `order` is one of ascending, descending, not `desc`; did",
        ),
        (
            "ring='Z2[i]';n=7;t=1;alpha='x+j'",
            "`alpha`: there is no variable `j` here, only `i`, `x`",
        ),
        ("ring='Q4';n=7;t=1", "as in Z4, Z2^64, GF(256), GR(4,3)"),
    ]);
    assert_eq!(message("ring='Z4';colour=1"), "line 2: unknown key `colour`");
}

#[test]
fn what_would_be_a_guess_is_refused_with_its_line() {
    says(&[
        ("ring='Z4';n=7;N=15", "line 3: the key `n` is given twice"),
        ("ring='Z4';n=7.5", "line 2: `n` must be a whole number"),
        ("ring='Z4';n=-7", "line 2: `n` must be a whole number, not negative"),
        ("ring='Z4';n=nan", "line 2: `n` must be"),
        ("ring=4", "line 1: `ring` must be text in quotes"),
        ("ring='Z2^64';locators=[;1,;1.8446744073709552e19]", "line 4: `locators` must be a list"),
        ("ring='Z49';locators=[1,'2.5'];t=1", "`locators`, entry 1: expected a whole number"),
        ("ring='Z4';extension=0x13;n=7;t=1", "must be monic"),
        ("ring='Z4';n=7;t=1;checks=2", "the key `t` cannot go with `checks`"),
        ("ring='Z4';n=7;t=1;poles=[1]", "`poles` does not belong to the family \"bch\""),
        ("ring='Z4';n=7", "the key `checks` is missing"),
    ]);
}

#[test]
fn an_invalid_code_says_which_condition_fails() {
    says(&[
        ("ring='GF(6)';n=3;t=1", "6 is not a power of a prime"),
        ("ring='Z2[u]';n=3;t=1", "`u` needs a relation that is monic in it"),
        ("ring='Z4';extension='x^2+1';n=3;t=1", "reducible modulo the maximal ideal"),
        ("ring='Z15';extension='x^2+1';n=3;t=1", "(component 1, residue field GF(5))"),
        (
            "ring='Z4';extension='x^4+x+1';alpha='x^3';n=6;t=1",
            "order 5 in the residue field, but n = 6",
        ),
        ("ring='Z9';alpha=3;n=2;t=1", "alpha is not a unit"),
        ("ring='Z25';locators=[1,2,7];t=1", "two locators differ by a non-unit: positions 1 and 2"),
        ("ring='Z25';locators=[1,2,5];t=1", "needs first root or power 0: position 2"),
        ("ring='Z25';n=2;family='alternant';t=1;multipliers=[1,10]", "not a unit: position 1"),
        ("ring='Z25';n=4;family='alternant';t=1;multipliers=[1]", "1 for n = 4"),
        (
            "ring='Z25';locators=[1,2];family='goppa';polynomial='z+3'",
            "not a unit at a locator: position 1",
        ),
        ("ring='Z25';locators=[1,2];family='srivastava';poles=[3,6]", "position 0, pole 1"),
        ("ring='Z25';n=4;family='grs';k=4", "k = 4, but with n = 4 it must be from 0 to 3"),
        ("ring='Z15';n=4;[[component]];t=1", "1 for 2 components"),
    ]);
}

/// Texts that are past a limit, with what the refusal says.
fn oversized() -> Vec<(String, &'static str)> {
    let alpha = |expression: String| format!("ring='GR(2^64,16)';n=3;t=1;alpha='{expression}'");
    let file = "a code file may have at most";
    let built = [
        ("#".repeat(5 << 20), file),
        ("\n".repeat(4 << 20), file),
        (format!("locators=[{}]", "1,".repeat(1 << 20)), file),
        (format!("locators=[{}]", "{a=1},".repeat(1 << 16)), file),
        (format!("a={}", "[".repeat(1 << 20)), file),
        (format!("a={}{}", "[".repeat(400), "]".repeat(400)), "line 1: "),
        (format!("{}a=1", "a.".repeat(1 << 18)), "line 1: "),
        (format!("ring='Z65537';t=1;locators=[{}]", "1,".repeat(65537)), "from 1 to 65536"),
        (format!("ring='{}Z2'", "Z2 x ".repeat(1 << 19)), "above the limit of 64"),
        (alpha("(".repeat(1 << 20)), "parentheses nest more than 32 deep"),
        (alpha("-y".repeat(1 << 20)), "at most 131072 numbers"),
        (alpha("(1+y)^9223372036854775807".repeat(1 << 14)), "take too long"),
        (alpha("9".repeat(1 << 20)), "too large"),
    ];
    let written = [
        ("ring='Z2^65';n=3;t=1", "from 2 to 2^64"),
        ("ring='GF(2^32)';n=3;t=1", "fewer than 2^32 elements"),
        ("ring='Z18446744073709551557';n=3;t=1", "fewer than 2^32 elements"),
        ("ring='GR(4,4000000000)';n=3;t=1", "above the limit of 64"),
        ("ring='Z2[u]/(u^65)';n=3;t=1", "65 digits, above the limit of 64"),
        ("ring='Z2[u]/(u^999999999)';n=3;t=1", "degree is above the limit of 2048"),
        ("ring='Z223092870';n=1;checks=1", "more than 8 local components"),
        ("ring='Z2^64[u]/(u^64)';n=1;checks=1", "4096, above the limit of 256"),
        ("ring='Z2';n=65537;t=1", "from 1 to 65536"),
        ("ring='Z2';n=65535;checks=2049", "from 1 to 2048"),
        ("ring='Z4';n=65535;checks=2000", "too many parity equations"),
        ("ring='Z4';n=65535;family='goppa';polynomial='z^200'", "3200, above the limit of 2048"),
        ("ring='Z2^64';n=65535;family='grs';k=65000", "too many factors"),
    ];
    built.into_iter().chain(written.map(|(text, cause)| (text.into(), cause))).collect()
}

#[test]
fn past_a_limit_the_refusal_names_it_and_takes_little_memory() {
    for (text, cause) in oversized() {
        let mut found = String::new();
        let peak = allocation_counter::measure(|| found = message(&text)).bytes_max;
        assert!(found.contains(cause) && found.len() < 200, "{text:.80}: {found:.300}");
        assert!(peak < 80 << 20, "{text:.80}: {peak} bytes");
    }
    assert_eq!(CodeFile::from_bytes(&vec![0; 9 << 20]).unwrap_err(), CodeFileError::TooLarge);
}

#[test]
fn a_line_for_each_locator_and_multiplier_of_the_longest_code_fits() {
    let list = (0..65536).map(|j| format!("    \"a^{j}\",\r\n")).collect::<String>();
    let text =
        format!("ring='Z65537'\nfamily='alternant'\nt=1\nlocators=[{list}]\nmultipliers=[{list}]");
    assert!(text.parse::<CodeFile>().unwrap().to_toml().contains("a^65535"));
}

#[test]
fn every_element_of_a_mceliece_field_can_be_written_out() {
    let polynomial = |bits: u32| {
        let terms = (0..13).filter(|i| bits >> i & 1 == 1).map(|i| format!(" + x^{i}"));
        format!("0{}", String::from_iter(terms))
    };
    let locators = Vec::from_iter((0..8192).map(polynomial));
    let keys = "ring='Z2'\nextension=0x201B\nfamily='goppa'\npolynomial='z^128+z^7+z^2+z+1'";
    let file: CodeFile = format!("{keys}\nlocators={locators:?}").parse().unwrap();
    assert_eq!(file.extension(0).unwrap(), "x^13 + x^4 + x^3 + x + 1");
}

/// Whatever is made of a valid file by a few edits is refused, or is a code that works.
#[test]
fn no_text_panics() {
    let originals = [
        CLEAN,
        "ring='Z4[u]/(u^2+2,2u)'\nn=7\nextended=true\nfirst_root=0\nt=1",
        "ring='Z5[i]'\nn=4\nalpha=2\n[[component]]\nt=1\n[[component]]\nfamily='alternant'\nchecks=3",
        "ring='GR(4,2) x F3'\nlocators=[1,'-e0+2e2',0]\nfamily='goppa'\npolynomial='(z^2+z)^1+e1+2e2'",
        "ring='Z25'\nlocators=['a','a^-2']\nfamily='srivastava'\npoles=[1]\npower=-1\nmultiplicity=2",
        "ring='Z2'\nextension=0x13\ndual_basis='x^7'\nfamily='grs'\nn=5\nk=2\norder='descending'",
    ];
    let pieces: Vec<&str> = "0 1 2 3 7 - + * ^ ( ) [ ] ' , . e x a z u i = # é \n \0 0x ^-1 ^64 \
        4294967295 9223372036854775807 18446744073709551616 1e400"
        .split(' ')
        .collect();
    let random = &mut seeded(51);
    let mut accepted = 0;
    let rounds = std::env::var("RINGFEC_EDITS").map_or(3000, |rounds| rounds.parse().unwrap());
    for _ in 0..rounds {
        let mut bytes = originals.choose(random).unwrap().as_bytes().to_vec();
        for _ in 0..random.random_range(1..=2) {
            let start = random.random_range(0..bytes.len());
            let end = bytes.len().min(start + random.random_range(0..3));
            bytes.splice(start..end, pieces.choose(random).unwrap().bytes());
        }
        let Ok(Ok(code)) = CodeFile::from_bytes(&bytes).map(RuntimeCode::new) else { continue };
        let word = crate::words::random_codewords(&code, 1, random);
        assert_eq!(code.decoder().is_codeword(&word), Ok(true), "{}", code.file().to_toml());
        accepted += 1;
    }
    assert!(accepted > rounds / 100, "only {accepted} edited files were codes");
}
