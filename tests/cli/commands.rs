//! What each command prints.

use ringfec::{Backend, catalogue};
use serde_json::{Value, json};

use crate::program::{Folder, lines, random_bytes, run};

#[test]
fn list_starts_each_line_with_a_name() {
    let list = run("list", "").text();
    let names = list.lines().map(|line| line.split(' ').next().unwrap());
    assert!(names.eq(catalogue::entries().iter().map(|entry| entry.name())));
}

#[test]
fn info_gives_parameters_polynomial_and_matrices() {
    let facts = run("info Z4-BCH-7-4 --json", "").json();
    let expected = json!({
        "n": 7, "k": 4, "checks": 2, "log2_codewords": 8.0, "type": "4^4",
        "message_positions": [3, 4, 5, 6], "generator_polynomial": "x^3 + 2*x^2 + x + 3",
    });
    expected.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&facts[key], value));
    assert_eq!(run("info z4-preparata-32-26 --json", "").json()["lee_radius"], 2);
    let text = run("info z4-bch-7-4", "").text();
    assert!(["x^3 + 2*x^2 + x + 3", "4^4 (free)", "3-6", "Lee"].iter().all(|it| text.contains(it)));

    let generator = run("info z9-bch-8-2 --matrix generator", "").text();
    assert_eq!(generator, run("encode z9-bch-8-2", "1 0\n0 1").text());
    let code = "ring = 'Z49'\nlocators = [1, 2, 3, 4]\nchecks = 2";
    let checks = run("info - --matrix parity-check --json", code).json();
    assert_eq!(checks, json!([[1, 2, 3, 4], [1, 4, 9, 16]]));
}

#[test]
fn info_names_the_kernels() {
    let kernels = |code: &str| run("info - --json", code).json()["kernels"][0].clone();
    assert!(kernels("ring = 'Z4'\nn = 7\nt = 1")["solver"].as_str().unwrap().contains("table"));
    assert!(run("info rs-255-223", "").text().contains("\nsyndromes "));
    if Backend::available().count() > 1 {
        let wide = kernels("ring = 'Z2^64'\nn = 63\nt = 4");
        assert_eq!(wide["syndromes"], "a matrix product on wide digits");
        assert!(wide["solver"].as_str().unwrap().contains("elimination"));
        let narrow = kernels("ring = 'Z4'\nn = 63\nt = 4");
        assert_eq!(narrow["batch_solver"], "layers in bytes, a lane for each word");
    }
}

#[test]
fn a_printed_code_file_describes_the_same_code() {
    let folder = Folder::new().with("short.toml", "ring = 'Z8'\nn = 15\nt = 2");
    let full = folder.run("info short.toml --toml", "").text();
    assert!(full.contains("alpha") && full.contains("checks = 4"));
    let folder = folder.with("full.toml", full);
    let message = "1 2 3 4 5 6 7";
    let encode = |code| folder.run(&format!("encode {code}"), message).text();
    assert_eq!(encode("short.toml"), encode("full.toml"));
}

#[test]
fn mistyped_names_and_invalid_codes_are_explained() {
    run("info z4-bhc-63-45", "").refuses("did you mean `z4-bch-63-45`?");
    run("info rs(255,223)", "").refuses("did you mean `rs-255-223`?");
    run("info rs-255", "").refuses("did you mean `rs-255-223` or");
    run("info kp4", "").refuses("`kp4-544-514`");
    run("info nothing.toml", "").refuses("ringfec list");
    run("decod z4-bch-7-4", "").refuses("'decode'");
    run("decode z4-bch-7-4 --algorithm layerd", "").refuses("'layered'");
    let folder = Folder::new().with("a.toml", "ring = 'Z4'\nn = 7\nchekcs = 2");
    folder.run("info a.toml", "").refuses("a.toml: line 3").refuses("chekcs");
    run("info -", "# padding\n".repeat(1 << 20)).refuses("at most");
    run("decode z4-octacode-8-4 --algorithm transform", "").refuses("locator 0");
    let absent = if cfg!(target_arch = "aarch64") { "avx2" } else { "neon" };
    run(&format!("decode z4-bch-7-4 --backend {absent}"), "").refuses("cannot run");
}

#[test]
fn corrupt_does_exactly_the_damage_asked_for() {
    let zeros = lines(&[0; 80 * 50], 80);
    let corrupt = |options: &str| run(&format!("corrupt z9-bch-80-56 {options}"), &zeros).text();
    let damaged = corrupt("--errors 5 --erasures 3 --seed 1");
    for line in damaged.lines() {
        let count = |symbol| line.split(' ').filter(|it| *it == symbol).count();
        assert_eq!((count("0"), count("?")), (72, 3));
    }
    assert_eq!(damaged, corrupt("--errors 5 --erasures 3 --seed 1"));
    assert_ne!(damaged, corrupt("--errors 5 --erasures 3 --seed 2"));
    let steps = corrupt("--errors 80 --metric lee");
    assert!(steps.split_whitespace().all(|symbol| symbol == "1" || symbol == "8"));

    let again = run("corrupt z4-bch-7-4 --errors 5", "? 0 0 0 0 0 ?").text();
    assert!(again.starts_with('?') && again.ends_with("?\n") && !again.contains('0'));
    run("corrupt z4-bch-7-4 --errors 7", "? 0 0 0 0 0 0").refuses("line 1: 7 errors");
    run("corrupt z4-bch-7-4 --errors 5 --erasures 3", "").refuses("do not fit in 7 symbols");
    run("corrupt z4-bch-7-4 --erasures 1 --format bytes", "").refuses("--erasure-file");
    run("corrupt z4-bch-7-4 --errors 1 --format bytes", [9; 7]).refuses("is 9, above");
}

#[test]
fn decode_marks_failures_and_reports_each_word() {
    let words = "3 1 2 1 0 0 0\n\n3 1 2 1 0 2 0\n? 1 2 1 ? 0 0\n1 0 3 0 3 2 1\n? ? ? 1 0 0 0\n";
    let failures = "! 1 0 3 0 3 2 1\n! ? ? ? 1 0 0 0\n";
    let folder = Folder::new();
    let decoded = folder.run("decode z4-bch-7-4 --report report", words).exits(1);
    assert_eq!(decoded.stdout, ("3 1 2 1 0 0 0\n".repeat(3) + failures).as_bytes());
    assert_eq!(decoded.stderr, "5 words: 1 clean, 2 corrected, 2 failed\n");

    let report = folder.read("report");
    let report: Vec<Value> = report.lines().map(|line| line.parse().unwrap()).collect();
    let statuses = ["clean", "corrected", "corrected", "failed", "failed"];
    assert!(report.iter().map(|line| &line["status"]).eq(&statuses));
    let errors = json!([{"position": 5, "value": 2}]);
    let second =
        json!({"word": 1, "line": 3, "status": "corrected", "errors": errors, "erasures": []});
    assert_eq!(report[1], second);
    assert_eq!(report[2]["erasures"], json!([{"position": 0, "value": 1}]));

    let messages = run("decode z4-bch-7-4 --output message --quiet", words).exits(1);
    assert_eq!(messages.stdout, ("1 0 0 0\n".repeat(3) + failures).as_bytes());
    assert_eq!(messages.stderr, "");
    assert_eq!(run("decode z4-bch-7-4", &decoded.stdout).exits(1).stdout, decoded.stdout);
}

#[test]
fn a_report_counts_words_through_all_batches() {
    let mut words = vec![0; 7 * 10_000];
    words[7 * 9000 + 2] = 3;
    let folder = Folder::new();
    let report = folder.run("decode z4-bch-7-4 --format bytes -o out --report -", words).text();
    let corrected = Vec::from_iter(report.lines().filter(|line| line.contains("corrected")));
    assert_eq!((report.lines().count(), corrected.len()), (10_000, 1));
    assert!(
        corrected[0].starts_with(r#"{"word":9000,"#) && corrected[0].contains(r#"2,"value":3"#)
    );
}

#[test]
fn a_code_that_is_not_free_has_smaller_message_symbols() {
    let folder = Folder::new().with("code", "ring = 'Z15'\nn = 8\nchecks = 3\nfirst_root = 0");
    let facts = folder.run("info code --json", "").json();
    let maxima: Vec<u8> = serde_json::from_value(facts["message_maxima"].clone()).unwrap();
    let message = lines(&maxima, 4);
    let word = folder.run("encode code", &message).text();
    assert_eq!(folder.run("decode code --output message", &word).text(), message);
    let refused = folder.run("encode code", message + "14 14 14 14").refuses("line 2");
    assert_eq!(refused.stdout, word.as_bytes());
}

#[test]
fn bench_decodes_what_it_times() {
    let bench =
        |options| run(&format!("bench z4-bch-63-45 --seconds 0 --json {options}"), "").json();
    let options = [
        "--errors 3",
        "--errors 1 --erasures 4 --mode single --algorithm transform",
        "--errors 3 --format packed --shorten 9",
        "--errors 1 --erasures 2 --interleave 3 --puncture 2 --mode single",
        "--encode",
        "--encode --mode single",
        "--encode --format packed-lsb --interleave 2",
    ];
    for options in options {
        let result = bench(options);
        assert!(result["ns_per_word"].as_f64().unwrap() > 0.0);
        assert_eq!(result["recovered"], result["words"]);
        assert_eq!(result["backend"], Backend::available().last().unwrap().name());
    }
    let beyond = bench("--errors 4 --backend portable");
    assert_eq!((&beyond["recovered"], &beyond["backend"]), (&json!(0), &json!("portable")));
    assert_eq!(bench("--errors 3 --puncture 2 --interleave 2")["recovered"], 0);
    run("bench z4-bch-7-4 --errors 8", "").refuses("do not fit");
    run("bench z4-bch-7-4 --errors 1 --encode", "").refuses("cannot be used with");
    run("bench z4-bch-7-4 --errors 1 --format text", "").refuses("text is not timed");
    run("bench z4-bch-7-4 --encode --shorten auto", "").refuses("a number");
    run("bench z9-bch-8-2 --encode --format packed", "").refuses("pack");
}

#[test]
fn completions_know_the_options_and_the_codes() {
    for shell in ["bash", "zsh"] {
        let script = run(&format!("completions {shell}"), "").text();
        assert!(script.contains("each-layer") && script.contains("z4-bch-63-45"));
    }
}

#[test]
fn noise_never_makes_the_program_panic() {
    for format in ["text", "bytes", "packed"] {
        for (command, length) in [("decode", 999), ("encode", 1000), ("corrupt --errors 1", 1001)] {
            let run =
                run(&format!("{command} kp4-544-514 --format {format}"), random_bytes(length, 255));
            run.refuses("error: standard input");
        }
    }
}

#[test]
fn the_example_decodes() {
    let damaged = include_str!("../../examples/data/damaged.txt");
    let messages = lines([[0; 45], [1; 45], [2; 45], [3; 45]].as_flattened(), 45);
    assert_eq!(run("decode z4-bch-63-45 --output message", damaged).text(), messages);
}
