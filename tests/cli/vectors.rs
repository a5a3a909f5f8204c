//! Known answers, byte for byte, with every algorithm and backend.
//!
//! `RINGFEC_VECTORS` names a further directory of groups to run.

use std::fs;
use std::path::{Path, PathBuf};

use ringfec::Backend;

use crate::program::Folder;

fn subfolders(directory: &Path) -> Vec<PathBuf> {
    let paths = directory.read_dir().unwrap().map(|entry| entry.unwrap().path());
    Vec::from_iter(paths.filter(|path| path.is_dir()))
}

fn check_vector(vector: &Path, metric: &str) {
    let read = |name| fs::read_to_string(vector.join(name)).unwrap();
    let folder = Folder::new().with("code", read("code.toml"));
    let expected = read("expected.txt");
    for algorithm in ["auto", "layered", "berlekamp-massey", "transform"] {
        for backend in Backend::available() {
            let options = format!("--metric {metric} --algorithm {algorithm} --backend {backend}");
            let run = folder.run(&format!("decode code {options}"), read("received.txt"));
            let run = run.exits(expected.contains('!').into());
            assert!(run.stdout == expected.as_bytes(), "{} {options}", vector.display());
        }
    }
}

fn check_groups(directory: &Path) {
    let mut checked = 0;
    for group in subfolders(directory) {
        for vector in subfolders(&group) {
            check_vector(&vector, if group.ends_with("lee") { "lee" } else { "hamming" });
            checked += 1;
        }
    }
    assert_ne!(checked, 0, "{} holds no vectors", directory.display());
}

#[test]
fn own_vectors() {
    check_groups(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/vectors"));
}

#[test]
#[ignore = "needs RINGFEC_VECTORS"]
fn outside_vectors() {
    check_groups(std::env::var("RINGFEC_VECTORS").expect("RINGFEC_VECTORS is set").as_ref());
}
