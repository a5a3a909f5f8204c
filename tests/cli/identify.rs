//! `identify`, and the formats and forms in which people have their words.

use crate::program::{Folder, lines, random_bytes, run};

const SMALL: &str = "family = 'rs'\nfield = 0x11D\nn = 4\nk = 2\nfirst_root = 0";

#[test]
fn hexadecimal_is_read_however_it_is_spelled() {
    // The generator is (z + 1)(z + 2) = z^2 + 3 z + 2.
    let folder = Folder::new().with("c", SMALL);
    let decode = |text: &str| folder.run("decode c --format hex", text);
    for text in [
        "00010302",
        "00 01 03 02\r\n",
        "0x00,0x01,0x03,0x02",
        "00:01:03:FF # noise",
        "0x00 ?? 0x03 ??",
        "'\\x00\\x01\\x03\\x02'",
        "Frames of Monday\n00010302",
    ] {
        assert_eq!(decode(text).text(), "00010302\n", "{text}");
    }
    decode("0001030").refuses("line 1: found 7 hexadecimal digits, but expected 8");
    decode("0001030g\n00010302").refuses("line 1: `g` at position 7 is no digit from 0 to f");
    assert_eq!(decode("??????02").exits(1).stdout, b"! ??????02\n");
    assert_eq!(
        folder.run("encode c --format hex --shorten auto", "01\n0001").text(),
        "010302\n00010302\n"
    );
    run("decode z9-bch-8-2 --format hex", "").refuses("2^b symbols");
}

#[test]
fn digits_are_symbols() {
    assert_eq!(run("encode z4-bch-7-4 --format digits", "1000").text(), "3121000\n");
    assert_eq!(
        run("decode z4-bch-7-4 --format digits", "31 2? ?00\n3121002").text(),
        "3121000\n".repeat(2)
    );
    run("decode z4-bch-7-4 --format digits", "3121004")
        .refuses("`4` at position 6 is no digit from 0 to 3");
    run("decode rs-255-223 --format digits", "").refuses("at most 36 symbols");
    let erased = run("corrupt z4-bch-7-4 --format digits --erasures 2", "3121000").text();
    assert_eq!(erased.matches('?').count(), 2);
}

#[test]
fn a_sender_may_multiply_by_the_generator() {
    // (1 + z) (3 + z + 2 z^2 + z^3) = 3 + 3 z^2 + 3 z^3 + z^4.
    assert_eq!(run("encode z4-bch-7-4 --format digits --by-generator", "1100").text(), "3033100\n");
    assert_eq!(
        run("decode z4-bch-7-4 --format digits --output quotient", "3033120").text(),
        "1100\n"
    );
    let data = random_bytes(1000, 255);
    let options = "dvb-204-188 --format bytes --interleave 2 --shorten auto";
    let sent = run(&format!("encode {options} --by-generator"), &data).bytes();
    assert_ne!(sent[..100], data[..100]);
    assert_eq!(run(&format!("decode {options} --output quotient"), sent).bytes(), data);
}

#[test]
fn each_form_that_info_prints_is_the_same_code() {
    for (name, max) in
        [("dvb-204-188", 255), ("ccsds-255-223", 255), ("rs41-156-132", 255), ("pocsag-31-21", 1)]
    {
        let facts = run(&format!("info {name} --json"), "").json();
        let k = facts["k"].as_u64().unwrap() as usize;
        let message = lines(&random_bytes(k, max), k);
        let files = facts["forms"].as_object().unwrap().values().map(|form| form.as_str().unwrap());
        let files = Vec::from_iter(files.filter(|form| form.starts_with("family")));
        assert!(!files.is_empty());
        for file in files {
            let own =
                Folder::new().with("c", file.replace("; ", "\n")).run("encode c", &message).text();
            assert_eq!(own, run(&format!("encode {name}"), &message).text(), "{file}");
        }
    }
}

#[test]
fn frames_of_an_unknown_size_are_identified() {
    let folder = Folder::new();
    let sent =
        folder.run("encode dab-plus-120-110 --format bytes", random_bytes(110 * 12, 255)).bytes();
    let found = folder.run("identify --format bytes", &sent).text();
    assert!(
        found.starts_with(
            "# 12 of 12 words fit: 12 clean, 0 corrected.\n# In the catalogue: dab-plus-120-110"
        ),
        "{found}"
    );
    folder.run("identify --format bytes --frame-bytes 120 --field 0x409", &sent).exits(1);
    folder
        .run("identify --format bytes --frame-bytes 120 --field 0x101", &sent)
        .refuses("no irreducible");
}

#[test]
fn the_other_bit_order_is_named() {
    let sent = run("encode sarsat-250-202 --format packed-lsb", random_bytes(26 * 30, 255)).bytes();
    let found = run("identify --format packed --frame-bytes 32 --family binary-bch", sent).text();
    assert!(found.contains("--format packed-lsb") && found.contains("sarsat-250-202"), "{found}");
}

#[test]
fn nothing_fits_noise_and_decode_suggests_a_search() {
    let noise = lines(&random_bytes(204 * 12, 255), 204);
    let search = run("identify --quiet", &noise).exits(1);
    assert!(search.stdout.is_empty() && search.stderr.contains("nothing fits"));
    assert!(run("decode dvb-204-188", &noise).exits(1).stderr.contains("ringfec identify"));
    run("identify", "").refuses("has no words");
    run("identify", "1 2 3").refuses("3 or more words");
}
