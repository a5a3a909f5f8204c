//! Graded codes in each command.

use crate::program::{Folder, lines, random_bytes, run};

const CODE: &str = "ring = 'Z8'\nn = 31\nchecks = [6, 4, 2]";

/// Three layers of 31 digits, less generators of degree 15, 10 and 5.
const BITS: usize = 63;

#[test]
fn info_gives_the_list_the_lee_radius_and_the_bits() {
    let folder = Folder::new().with("c", CODE);
    let facts = folder.run("info c --json", "").json();
    let wanted = ["graded_checks", "checks", "lee_radius", "message_bits", "type"];
    assert_eq!(
        wanted.map(|key| facts[key].to_string()),
        ["[6,4,2]", "2", "3", "63", "\"8^16 4^5 2^5\""]
    );
    assert!(folder.run("info c --toml", "").text().contains("checks = [6, 4, 2]\n"));
    Folder::new()
        .with("c", CODE.replace("4,", ""))
        .run("info c", "")
        .refuses("it has 2, but k = 3");
    Folder::new()
        .with("c", CODE.replace("4,", "8,"))
        .run("info c", "")
        .refuses("must not increase");
}

#[test]
fn plain_bits_survive_lee_errors_in_every_format() {
    let folder = Folder::new().with("c", CODE);
    let bits = random_bytes(8 * 3 * BITS, 1);
    for (options, input) in [
        ("", lines(&bits, BITS).into_bytes()),
        ("--interleave 3", lines(&bits, 3 * BITS).into_bytes()),
        ("--format bytes", bits.clone()),
        ("--format packed", Vec::from_iter(random_bytes(80, 127).iter().map(|byte| byte << 1))),
        ("--format packed-lsb --interleave 8", random_bytes(2 * BITS, 255)),
    ] {
        let words = folder.run(&format!("encode c --input bits {options}"), &input).bytes();
        let noisy =
            folder.run(&format!("corrupt c --errors 3 --metric lee {options}"), words).bytes();
        let decoded = folder.run(&format!("decode c --metric lee --output bits {options}"), &noisy);
        assert_eq!(decoded.bytes(), input, "{options}");
        folder.run(&format!("decode c --output bits {options}"), noisy).exits(1);
    }
}

#[test]
fn what_is_not_bits_is_refused_after_the_words_before_it() {
    let folder = Folder::new().with("c", CODE);
    let mut bits = vec![0; 2 * BITS];
    bits[BITS + 5] = 2;
    let refused = folder.run("encode c --input bits --format bytes", &bits);
    assert_eq!(
        refused.refuses("frame 1, at byte 63: the symbol at position 5 is 2").stdout,
        [0; 31]
    );
    folder.run("encode c --input bits", lines(&bits, BITS)).refuses("line 2");
    folder.run("encode c", lines(&[2; 26], 26)).refuses("is 2, above the largest, 1");
    run("encode z9-bch-8-2 --input bits", "").refuses("power of 2");
    run("decode z4-bch-7-4 --output bits --shorten 1", "").refuses("cannot be shortened");
}

#[test]
fn the_chosen_code_loses_as_many_frames_as_was_asked() {
    let folder = Folder::new();
    folder.run("choose --ring Z8 -n 255 --modulation 8psk --rate 0.745 -o c", "").exits(0);
    assert!(folder.read("c").ends_with("7.04 dB.\nring = \"Z8\"\nn = 255\nchecks = [54, 4, 0]\n"));
    let chosen = run("choose --ring Z9 -n 26 --modulation 81qam --fer 0.1 --ebn0 12", "").text();
    let ebn0 = chosen
        .split(' ')
        .rev()
        .find(|word| word.contains('.') && word.parse::<f64>().is_ok())
        .unwrap();
    let options =
        format!("--modulation 81qam --ebn0 {ebn0} --decoder multistage --max-frames 3000");
    let table = folder.with("c", &chosen).run(&format!("sim c {options}"), "").text();
    let lost: f64 =
        table.lines().last().unwrap().split_whitespace().nth(3).unwrap().parse().unwrap();
    assert!((240.0..360.0).contains(&lost), "{chosen}{table}");

    let choose = |options| run(&format!("choose --ring Z4 -n 15 {options}"), "");
    choose("--modulation 8psk").refuses("needs 4psk, 4pam or 16qam");
    choose("--modulation qpsk --rate 0.9").refuses("at most 0.866");
    choose("--modulation qpsk --ebn0 -3").refuses("the best needs");
    choose("--modulation qpsk --fer 2").refuses("from 1e-30 to 0.5");
    run("sim z4-graded-63-10-2 --p 0.1 --decoder multistage", "").refuses("only the awgn channel");
    run("sim z2i-bch-255-223 --ebn0 3 --decoder multistage", "").refuses("Galois ring");
}
