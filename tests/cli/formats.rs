//! Binary formats, and frames that are interleaved, shortened, punctured or split.

use std::fs;

use crate::program::{Folder, lines, random_bytes, run};

/// Encodes, damages and decodes, and returns the frames as they were sent.
#[track_caller]
fn round_trip(folder: &Folder, setup: &str, damage: &str, messages: &[u8]) -> Vec<u8> {
    let sent = folder.run(&format!("encode {setup}"), messages).bytes();
    let received = folder.run(&format!("corrupt {setup} {damage}"), &sent).bytes();
    assert_ne!(received, sent, "{setup}");
    assert!(folder.run(&format!("decode {setup}"), &received).bytes() == sent, "{setup}");
    let decoded = folder.run(&format!("decode {setup} --output message"), &received).bytes();
    assert!(decoded == messages, "{setup}");
    sent
}

#[test]
fn each_format_lays_out_the_same_word_as_specified() {
    let encode = |format, message: &[u8]| {
        run(&format!("encode z4-bch-7-4 --format {format}"), message).bytes()
    };
    assert_eq!(encode("text", b"1 0 0 0"), b"3 1 2 1 0 0 0\n");
    assert_eq!(encode("bytes", &[1, 0, 0, 0]), [3, 1, 2, 1, 0, 0, 0]);
    assert_eq!(encode("packed", &[0b01_00_00_00]), [0b11_01_10_01, 0]);
    assert_eq!(encode("packed-lsb", &[0b01]), [0b01_10_01_11, 0]);
    run("encode z9-bch-8-2 --format packed", "").refuses("2^b symbols");

    let message = Vec::from_iter((0..514u16).map(|symbol| 1023 - symbol));
    let text = Vec::from_iter(message.iter().map(u16::to_string)).join(" ");
    let word = run("encode kp4-544-514", text).text();
    let word =
        word.split_whitespace().flat_map(|symbol| symbol.parse::<u16>().unwrap().to_le_bytes());
    let bytes = Vec::from_iter(message.iter().flat_map(|symbol| symbol.to_le_bytes()));
    assert!(run("encode kp4-544-514 --format bytes", bytes).bytes().into_iter().eq(word));
}

#[test]
fn every_layout_survives_damage_up_to_the_radius() {
    let folder = Folder::new().with("wide", "ring = 'Z2^64'\nn = 7\nt = 2\nalphabet = 'extension'");
    let cases = [
        ("z4-bch-255-223 --format bytes", 4, 223 * 1500, 3),
        ("z4-bch-7-4 --format packed --interleave 3", 1, 3 * 40, 255),
        ("kp4-544-514 --format packed --shorten 2", 15, 640 * 3, 255),
        ("nand-4200-4096 --format packed-lsb", 8, 512 * 3, 255),
        ("ccsds-255-223 --format bytes --interleave 5 --shorten 23 --puncture 4", 14, 3000, 255),
        ("wide --format bytes", 2, 3 * 24 * 5, 255),
        ("wide --format packed", 2, 3 * 24 * 5, 255),
    ];
    for (setup, errors, bytes, max) in cases {
        round_trip(&folder, setup, &format!("--errors {errors}"), &random_bytes(bytes, max));
    }
    let messages = lines(&random_bytes(2 * 40 * 9, 3), 2 * 40);
    let setup = "z4-bch-63-45 --interleave 2 --shorten 5 --puncture 1";
    round_trip(&folder, setup, "--errors 1 --erasures 3", messages.as_bytes());
    round_trip(
        &folder,
        "wide",
        "--errors 1 --erasures 2",
        b"1:2:3 0:0:0 18446744073709551615:0:7\n",
    );
}

#[test]
fn an_interleaved_frame_keeps_the_erasures_of_the_word_that_failed() {
    let frame = "? ? 1 ? 2 ? 1 0 0 0 0 0 0 0";
    let decoded = run("decode z4-bch-7-4 --interleave 2", frame).exits(1);
    assert_eq!(decoded.stdout, b"! 3 ? 1 ? 2 ? 1 0 0 0 0 0 0 0\n");
}

#[test]
fn automatic_shortening_carries_data_of_any_length() {
    run("encode rs-255-223 --format bytes", "hello").refuses("try `--shorten auto`");
    let folder = Folder::new();
    for (setup, parity) in
        [("rs-255-223 --format bytes", 5 * 32), ("nand-4200-4096 --format packed", 2 * 13)]
    {
        let setup = format!("{setup} --shorten auto");
        let sent = round_trip(&folder, &setup, "--errors 8", &random_bytes(1001, 255));
        assert_eq!(sent.len(), 1001 + parity);
    }
    let ragged = b"1 0 0 0\n2\n3 1\n1 3\n1 2 3 0\n";
    round_trip(&folder, "z4-bch-7-4 --shorten auto", "--errors 1", ragged);
    run("decode z4-bch-7-4 --shorten auto", "0 0 0").refuses("found 3 values");
    run("decode z4-bch-7-4 --shorten 4", "").refuses("leaves nothing");
}

#[test]
fn parity_may_lie_in_a_file_of_its_own() {
    let folder = Folder::new();
    let data = random_bytes(512 * 300, 255);
    let setup = "nand-4200-4096 --format packed";
    folder.run(&format!("encode {setup} --output parity -o ecc"), &data).exits(0);
    let mut damaged = data.clone();
    let mut parity = fs::read(folder.path("ecc")).unwrap();
    damaged.iter_mut().step_by(100).for_each(|byte| *byte ^= 0x10);
    parity.iter_mut().step_by(13).for_each(|byte| *byte ^= 1);
    let folder = folder.with("ecc", &parity).with("cut", &parity[..13 * 2]);
    assert!(folder.run(&format!("decode {setup} --parity ecc"), &damaged).bytes() == data);
    let cut =
        folder.run(&format!("decode {setup} --parity cut"), &damaged).refuses("cut ends before");
    assert_eq!(cut.stdout, data[..1024]);
    folder.run(&format!("decode {setup} --parity ecc"), &data[..512]).refuses("ecc goes on");

    let folder = folder.with("text", "3 ? 2\n");
    assert_eq!(folder.run("decode z4-bch-7-4 --parity text", "? 0 0 0").text(), "1 0 0 0\n");
}

#[test]
fn erasures_of_binary_frames_lie_in_a_file() {
    let folder = Folder::new();
    let setup = "rs-255-223 --format bytes --interleave 2";
    let sent = folder.run(&format!("encode {setup}"), random_bytes(223 * 6, 255)).bytes();
    let received =
        folder.run(&format!("corrupt {setup} --erasures 32 --erasure-file e"), &sent).bytes();
    assert_eq!(folder.run(&format!("decode {setup}"), &received).exits(1).stdout, received);
    assert_eq!(folder.run(&format!("decode {setup} --erasure-file e"), &received).bytes(), sent);
    let folder = folder.with("e", "\n510\n");
    let refused =
        folder.run(&format!("decode {setup} --erasure-file e"), &sent).refuses("e: line 2");
    assert_eq!(refused.stdout, sent[..510]);
}

#[test]
fn every_word_before_a_fault_is_delivered() {
    let mut words = vec![0; 7 * 5000 + 3];
    words[0] = 1;
    let truncated = run("decode z4-bch-7-4 --format bytes", &words).refuses("after 3 bytes of 7");
    assert_eq!(truncated.stdout, [0; 7 * 5000]);
    words[7 * 4500 + 2] = 4;
    for options in ["", "--each-layer"] {
        let refused = run(&format!("decode z4-bch-7-4 --format bytes {options}"), &words);
        let refused = refused.refuses("frame 4500, at byte 31500: the symbol at position 2 is 4");
        assert_eq!(refused.stdout, [0; 7 * 4500]);
    }
    let refused =
        run("encode z4-bch-7-4 --format bytes", [1, 0, 0, 0, 0, 4, 0, 0]).refuses("frame 1");
    assert_eq!(refused.stdout, [3, 1, 2, 1, 0, 0, 0]);
}
