//! Pipes, full disks and files that must not be lost.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::program::{Folder, Run, random_bytes, run};

const WORD: &str = "3 1 2 1 0 2 0\n";

#[test]
fn a_finished_word_is_not_held_back() {
    let cases: [(&str, &[u8], &[u8]); 4] = [
        ("decode z4-bch-7-4", b"3 1 2 1 0 2 0\r\n# more\n3 1", b"3 1 2 1 0 0 0\n"),
        ("decode z4-bch-7-4 --format bytes", &[3, 1, 2, 1, 0, 2, 0, 3], &[3, 1, 2, 1, 0, 0, 0]),
        ("encode z4-bch-7-4 --format packed", &[0x40], &[0xD9, 0]),
        ("corrupt z4-bch-7-4 --erasures 7", b"0 0 0 0 0 0 0\n", b"? ? ? ? ? ? ?\n"),
    ];
    let folder = Folder::new();
    for (arguments, input, expected) in cases {
        let mut child = folder.command(arguments).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(input).unwrap();
        let mut stdout = child.stdout.take().unwrap();
        let mut word = vec![0; expected.len()];
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || sender.send(stdout.read_exact(&mut word).map(|()| word)));
        // The input is still open. The limit only keeps a failure from hanging.
        let word = receiver.recv_timeout(Duration::from_secs(120));
        child.wait().unwrap();
        assert_eq!(word.unwrap().unwrap(), expected, "{arguments}");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new().with("in", WORD.repeat(100_000));
    for arguments in ["decode z4-bch-7-4 in", "info bch-1023-943 --matrix generator"] {
        let mut child = folder.command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        assert_eq!(Run::of(arguments, child, b"").exits(0).stderr, "");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::new();
    for options in ["-o /dev/full", "--report /dev/full"] {
        folder.run(&format!("decode z4-bch-7-4 {options}"), WORD).refuses("cannot write /dev/full");
    }
    let child = folder.command("list").stdout(File::create("/dev/full").unwrap()).spawn().unwrap();
    Run::of("list", child, b"").refuses("cannot write standard output");
}

#[test]
fn an_output_never_destroys_an_input() {
    let code = "ring = 'Z4'\nn = 7\nt = 1";
    let folder = Folder::new().with("in", WORD).with("code", code);
    fs::hard_link(folder.path("in"), folder.path("link")).unwrap();
    for options in ["-o in", "-o ./link", "-o code", "--report in", "-o new --report new"] {
        folder.run(&format!("decode code in {options}"), "").refuses("the same file");
    }
    let stdin = File::open(folder.path("in")).unwrap();
    let child = folder.command("decode code -o in").stdin(stdin).spawn().unwrap();
    Run::of("redirected", child, b"").refuses("the same file");
    assert_eq!((folder.read("in"), folder.read("code")), (WORD.into(), code.into()));
    assert!(!folder.path("new").exists());
}

#[test]
fn an_existing_file_outlasts_a_mistake() {
    let old = "kept, and longer than the new contents";
    let folder = Folder::new().with("out", old);
    let mistakes = [
        "decode z4-bch-7-5",
        "decode z4-bch-7-4 absent",
        "decode z4-bch-7-4 --interleave 0",
        "decode z4-bch-7-4 --report absent/report",
        "decode z4-bch-7-4 --format bytes",
        "decode z4-bch-63-45",
        "encode z4-bch-7-4",
        "corrupt z4-bch-7-4 --errors 8",
    ];
    for mistake in mistakes {
        folder.run(&format!("{mistake} -o out"), WORD).exits(2);
        assert_eq!(folder.read("out"), old, "{mistake}");
    }
    for (input, expected) in [(WORD, "3 1 2 1 0 0 0\n"), ("", "")] {
        assert_eq!(folder.run("decode z4-bch-7-4 -o out", input).text(), "");
        assert_eq!(folder.read("out"), expected);
    }
}

#[test]
fn a_large_file_gets_the_bytes_of_a_pipe_and_no_more() {
    let folder = Folder::new().with("in", random_bytes(6_000 * 223, 3));
    let encode = "encode z4-bch-255-223 in --format bytes";
    let piped = folder.run(encode, "").bytes();
    assert_eq!(piped.len(), 6_000 * 255);

    folder.run(&format!("{encode} -o out"), "").exits(0);
    assert!(fs::read(folder.path("out")).unwrap() == piped);

    let appended = File::options().append(true).open(folder.path("out")).unwrap();
    Run::of("appending", folder.command(encode).stdout(appended).spawn().unwrap(), b"").exits(0);
    assert!(fs::read(folder.path("out")).unwrap() == piped.repeat(2));
}

/// A file may be read by the thread that writes, and a pipe never is.
#[test]
fn a_fault_among_many_batches_is_the_same_from_a_file_and_a_pipe() {
    let decode = "decode z4-bch-255-223 --format bytes";
    let words = run("encode z4-bch-255-223 --format bytes", random_bytes(15_000 * 223, 3)).bytes();
    let mut stray = words.clone();
    let truncated = words[..15_000 * 255 - 1].to_vec();
    stray[5_000 * 255] = 4;
    for (input, whole) in [(stray, 5_000), (truncated, 14_999)] {
        let folder = Folder::new().with("in", &input);
        for (source, piped) in [("in", &[][..]), ("-", &input)] {
            let ended = folder.run(&format!("{decode} {source}"), piped);
            assert!(ended.refuses(&format!("frame {whole},")).stdout == words[..whole * 255]);
            if cfg!(target_os = "linux") {
                let full = folder.run(&format!("{decode} {source} -o /dev/full"), piped);
                full.refuses("cannot write /dev/full");
            }
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn writers_that_share_a_log_lose_nothing() {
    const WORDS: usize = 30_000;
    let folder = Folder::new().with("in", WORD.repeat(WORDS));
    let cases = [
        ("--report /dev/stderr 2>log >/dev/null", 0, 0),
        ("--report log 2>>log >/dev/null", 1, 0),
        ("--report /dev/stderr >log 2>&1", 0, WORDS),
        ("--report /dev/stderr >log 2>log", 0, WORDS),
        ("--report /dev/stderr -o /dev/stdout >>log 2>&1", 1, WORDS),
        ("--report /dev/stderr 2>&1 | cat >log", 0, WORDS),
    ];
    for (options, kept, words) in cases {
        fs::write(folder.path("log"), "earlier\n").unwrap();
        let line = format!("'{}' decode z4-bch-7-4 in {options}", env!("CARGO_BIN_EXE_ringfec"));
        let mut shell = std::process::Command::new("sh");
        assert!(shell.args(["-c", &line]).current_dir(folder.path("")).status().unwrap().success());
        let log = folder.read("log");
        let count = |fits: fn(&str) -> bool| log.lines().filter(|line| fits(line)).count();
        let counts = [
            count(|line| line == "earlier"),
            count(|line| line == "3 1 2 1 0 0 0"),
            count(|line| line.starts_with("{\"word\":") && line.ends_with("[]}")),
            count(|line| line == "30000 words: 0 clean, 30000 corrected, 0 failed"),
        ];
        assert_eq!(counts, [kept, words, WORDS, 1], "{options}");
        assert_eq!(log.lines().count(), counts.iter().sum::<usize>(), "{options}");
    }
}
