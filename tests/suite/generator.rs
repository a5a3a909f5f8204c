//! The table generator, as a build script calls it. `tests/downstream` compiles what it emits.

use std::fs;
use std::path::{Path, PathBuf};

use ringfec::codegen::{Cause, Generator};

fn file(name: &str, text: impl AsRef<[u8]>) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, text).map(|()| path).unwrap()
}

#[test]
fn a_bad_entry_is_refused_with_its_file_and_the_cause() {
    for (name, text, cause) in [
        (
            "reducible-ring.toml",
            "ring='Z4'\nextension='x^2+1'",
            "`extension`: the extension polynomial is reducible",
        ),
        ("not-monic-ring.toml", "ring='Z4'\nextension='2x^2+1'", "must be monic"),
        ("unknown-ring.toml", "ring='Q4'", "`ring`: expected `Z`, `GF` or `GR`"),
        ("nameless-ring.toml", "extension='x^2+x+1'", "the key `ring` is missing"),
        (
            "mistyped-ring.toml",
            "ring='Z4'\nextention='x'",
            "line 2: unknown key `extention`; did you mean `extension`?",
        ),
        ("4-ring.toml", "ring='Z4'", "a name must start with a letter"),
        ("unquoted.toml", "n=7\nring=Z4", "line 2: "),
        (
            "too-long.toml",
            "ring='Z4'\nextension='x^3+x+1'\nn=9\nt=1",
            "order 7 in the residue field, but n = 9",
        ),
        (
            "too-close.toml",
            "ring='Z9'\nlocators=[1,2,4]\nt=1",
            "differ by a non-unit: positions 0 and 2",
        ),
    ] {
        let path = file(name, text);
        let mut generator = Generator::new();
        let is_ring = name.ends_with("-ring.toml");
        let added = if is_ring { generator.ring_file(&path) } else { generator.code_file(&path) };
        let message = added.unwrap_err().to_string();
        assert!(message.starts_with(&format!("{}: ", path.display())), "{message}");
        assert!(message.contains(cause), "{message}");
        assert_eq!(generator.source(), "");
    }
}

#[test]
fn a_missing_file_and_a_second_type_of_one_name_are_refused() {
    let path = file("twice.toml", "ring = 'Z9'");
    let mut generator = Generator::new();
    let error = generator.ring_file(path.with_file_name("absent.toml")).unwrap_err();
    assert!(error.entry.ends_with("absent.toml") && matches!(*error.cause, Cause::Io(_)));
    let error = generator.ring_file(&path).unwrap().ring_file(&path).unwrap_err();
    assert!(matches!(*error.cause, Cause::NameTaken { name } if name == "Twice"));
}

#[test]
fn a_code_shares_the_tables_of_its_ring() {
    let utf16 = "\u{FEFF}ring = 'Z4'\r\nextension = 'x^3 + x + 1'".encode_utf16();
    let ring = file("gr4-3.toml", Vec::from_iter(utf16.flat_map(u16::to_le_bytes)));
    let code = file("short-7-4.toml", "ring = 'Z4'\nn = 7\nt = 1");
    let source = Generator::new().ring_file(ring).unwrap().code_file(code).unwrap().source();
    assert_eq!(source.matches("static TABLES").count(), 1);
    for expected in
        ["pub type Short7_4 =", "type Ring = Gr4_3;", "Hensel lift: `x^3 + 2*x^2 + x + 3`"]
    {
        assert!(source.contains(expected), "{expected}");
    }
}
