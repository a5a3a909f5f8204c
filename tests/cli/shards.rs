//! Shards as files.

use std::fs;

use crate::program::{Folder, random_bytes};

const CODE: &str = "ring = 'GF(256)'\nfamily = 'grs'\npoints = [0, 1, 2, 3, 4, 5]\nk = 3";
const SHARDS: &str = "c --format bytes --shards in/a in/b in/c in/d in/e in/f";

fn encoded(data: &[u8]) -> Folder {
    let folder = Folder::new().with("c", CODE);
    folder.run(&format!("encode {SHARDS} -o in"), data).exits(0);
    folder
}

fn contents(folder: &Folder, name: &str) -> Vec<Vec<u8>> {
    let mut paths =
        Vec::from_iter(fs::read_dir(folder.path(name)).unwrap().map(|own| own.unwrap().path()));
    paths.sort();
    paths.iter().map(|own| fs::read(own).unwrap()).collect()
}

#[test]
fn missing_and_corrupt_shards_are_repaired_and_named() {
    let data = random_bytes(3 * 1_200_001, 255);
    let folder = encoded(&data);
    let sent = contents(&folder, "in");
    assert_eq!(sent[1][..2], [data[1], data[4]]);
    fs::remove_file(folder.path("in/a")).unwrap();
    let mut corrupt = sent[4].clone();
    corrupt[700_000..700_020].iter_mut().for_each(|own| *own ^= 1);
    let folder = folder.with("in/e", corrupt);
    let received = contents(&folder, "in");
    let run = folder.run(&format!("decode {SHARDS} -o out"), "").exits(0);
    assert_eq!(
        run.stderr,
        "1200001 words: 1199981 clean, 20 corrected, 0 failed\nmissing: in/a\ncorrupt: in/e (20 symbols)\n"
    );
    assert!(contents(&folder, "out") == sent && contents(&folder, "in") == received);
    assert!(folder.run(&format!("decode {SHARDS} --output message"), "").bytes() == data);
}

#[test]
fn two_corrupt_shards_of_three_checks_need_joint_decoding() {
    let folder = encoded(&random_bytes(900, 255));
    let sent = contents(&folder, "in");
    let folder = folder.with("in/b", random_bytes(300, 255)).with("in/f", [0; 300]);
    folder.run(&format!("decode {SHARDS} -o out"), "").exits(1);
    folder.run(&format!("decode {SHARDS} -o out --joint"), "").exits(0);
    assert_eq!(contents(&folder, "out"), sent);
}

#[test]
fn parity_is_made_for_shards_that_exist() {
    let folder = encoded(&random_bytes(900, 255));
    let sent = contents(&folder, "in");
    ["in/d", "in/e", "in/f"].iter().for_each(|own| fs::remove_file(folder.path(own)).unwrap());
    folder.run(&format!("encode {SHARDS} -o out"), "").exits(0);
    assert_eq!(contents(&folder, "out"), sent);
    fs::remove_file(folder.path("in/b")).unwrap();
    folder.run(&format!("encode {SHARDS} -o other"), "").refuses("in/b is missing");
    assert!(
        folder
            .run(&format!("decode {SHARDS} -o other"), "")
            .exits(1)
            .stderr
            .contains("4 are missing")
    );
    assert!(!folder.path("other").exists());
}

#[test]
fn a_mistake_writes_nothing() {
    let folder = encoded(&[1; 30]);
    let sent = contents(&folder, "in");
    let from_input = SHARDS.replace("c --format", "c - --format");
    folder.run(&format!("decode {SHARDS} -o in"), "").refuses("same file as the input");
    folder.run(&format!("decode {SHARDS}"), "").refuses("give it with -o");
    folder
        .run(&format!("decode {SHARDS} in/g -o out"), "")
        .refuses("6 positions, but there are 7 shards");
    folder
        .run(&format!("decode {} -o out", SHARDS.replace("in/f", "x/a")), "")
        .refuses("in/a and x/a have the same name");
    folder.run(&format!("encode {from_input} -o out"), [1; 31]).refuses("--pad");
    assert!(contents(&folder, "out").is_empty() && contents(&folder, "in") == sent);
    folder.run(&format!("encode {from_input} -o out --pad"), [1; 31]).exits(0);
    assert_eq!(contents(&folder, "out")[1], [[1; 10].as_slice(), &[0]].concat());
    folder
        .with("in/c", [1; 9])
        .run(&format!("decode {SHARDS} -o out"), "")
        .refuses("in/a has 10 bytes, but in/c has 9");
}
