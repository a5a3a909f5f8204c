//! Wide rings, secrets and joint decoding from the command line.

use crate::program::{Folder, random_bytes, run};

const PRIME: &str = "ring = 'GF(2^127 - 1)'\nfamily = 'grs'\npoints = [1, 2, 3, 4, 5]\nk = 2";
const LARGEST: &str = "170141183460469231731687303715884105726";

#[test]
fn secrets_and_polynomials_come_back() {
    // f(z) = -1 + 10 z.
    let folder = Folder::new().with("c", PRIME);
    assert_eq!(
        folder.run("encode c --input polynomial", format!("{LARGEST} 10")).text(),
        "9 19 29 39 49\n"
    );
    assert_eq!(folder.run("encode c", "9 19").text(), "9 19 29 39 49\n");
    assert_eq!(
        folder.run("decode c --output secret --report r", "9 ? 28 39 49").text(),
        format!("{LARGEST}\n")
    );
    assert!(
        folder.read("r").contains(&format!(r#""errors":[{{"position":2,"value":"{LARGEST}"}}]"#))
    );
    assert_eq!(
        folder.run("decode c --output polynomial", "0 19 29 39 49").text(),
        format!("{LARGEST} 10\n")
    );
    assert_eq!(folder.run("decode c --output message", "0 19 29 39 49").text(), "9 19\n");
    assert_eq!(
        folder.run("decode c --output secret", "9 ? ? ? ?").exits(1).stdout,
        b"! 9 ? ? ? ?\n"
    );
    folder
        .run("decode c", "170141183460469231731687303715884105727 1 2 3 4")
        .refuses("not below the modulus");
    folder.run("decode c --shorten 1", "").refuses("unlike GF(2^127 - 1)");
    assert_eq!(folder.run("info c --json", "").json()["symbol_bytes"], 16);
    run("decode z4-bch-7-4 --output secret", "").refuses("\"grs\"");
}

#[test]
fn every_ring_has_secrets_in_every_frame() {
    for (ring, size, max) in [
        ("GF(256)", 1, 255),
        ("Z2^128", 48, 255),
        ("Z2^64", 24, 255),
        ("GF(2^255 - 19)", 32, 100),
        ("Z2[i]", 1, 63),
    ] {
        let folder = Folder::new().with(
            "c",
            format!("ring = '{ring}'\nfamily = 'grs'\npoints = [1, 2, 3, 4, 5, 6, 7]\nk = 1"),
        );
        let secrets = random_bytes(24 * size, max);
        for (frames, damage) in [("", "--errors 2 --erasures 2"), ("--interleave 4", "--errors 3")]
        {
            let options = format!("c --format bytes {frames}");
            let sent =
                folder.run(&format!("encode {options} --input polynomial"), &secrets).bytes();
            let received =
                folder.run(&format!("corrupt {options} {damage} --erasure-file e"), sent).bytes();
            let decoded =
                folder.run(&format!("decode {options} --erasure-file e --output secret"), received);
            assert!(decoded.stderr.contains("24 corrected"), "{ring}: {}", decoded.stderr);
            assert_eq!(decoded.bytes(), secrets, "{ring}");
        }
        let timed = folder.run("bench c --errors 3 --seconds 0 --json", "").json();
        assert_eq!(timed["recovered"], timed["words"]);
    }
}

#[test]
fn a_burst_is_decoded_jointly_over_a_wide_ring() {
    let folder = Folder::new().with("c", PRIME);
    let received = "1 2 3 900 7 31 5 6 7 0 1 77 9 10 11";
    folder.run("decode c --interleave 3", received).exits(1);
    assert_eq!(
        folder.run("decode c --interleave 3 --joint --report r", received).text(),
        "1 2 3 3 4 5 5 6 7 7 8 9 9 10 11\n"
    );
    assert_eq!(folder.read("r").matches("position").count(), 6);
    folder.run("decode c --joint", "").refuses("--interleave or --shards");
    run("decode golay-23-12 --interleave 2 --joint", "").refuses("no locators");
}

#[test]
fn the_simulator_decodes_bursts_jointly() {
    let folder = Folder::new();
    let command = "sim ccsds-255-223 --channel burst --burst-length 120 --p 0.0002 --decoder hard,joint --max-frames 3002";
    folder.run(&format!("{command} --interleave 5 --csv -o r.csv"), "").exits(0);
    let rows = ringfec::sim::read_csv(folder.read("r.csv").as_bytes()).unwrap();
    assert_eq!(rows[1].channel, "burst-120-depth-5");
    assert!(rows[0].counts.failures > 500 && 5 * rows[1].counts.failures < rows[0].counts.failures);
    folder.run(command, "").refuses("interleaving");
}
