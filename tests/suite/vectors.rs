//! Known answers from an independent brute-force model, with every algorithm and backend.
//!
//! `RINGFEC_VECTORS` names a further directory of groups to run.

use std::fs;
use std::path::{Path, PathBuf};

use ringfec::{Code, Metric, Outcome, RuntimeCode};

use crate::words::{all_decoders, from_digits, symbol_bytes, word_bytes};

struct Vector {
    code: RuntimeCode,
    received: Vec<u8>,
    erasures: Vec<Vec<usize>>,
    expected: Vec<u8>,
    fails: Vec<bool>,
}

/// The words of a file back to back, their erasures, and whether each is marked as failed.
fn read_words(code: &RuntimeCode, path: &Path) -> (Vec<u8>, Vec<Vec<usize>>, Vec<bool>) {
    let mut words = Vec::new();
    let mut erasures = Vec::new();
    let mut fails = Vec::new();
    let text = fs::read_to_string(path).unwrap();
    for line in text
        .lines()
        .map(|line| line.split('#').next().unwrap().trim())
        .filter(|line| !line.is_empty())
    {
        let tokens = line.trim_start_matches('!').split_whitespace();
        fails.push(line.starts_with('!'));
        erasures.push(
            tokens
                .clone()
                .enumerate()
                .filter(|(_, token)| *token == "?")
                .map(|(at, _)| at)
                .collect(),
        );
        for token in tokens {
            let numbers: Vec<u128> =
                token.split(':').map(|number| number.parse().unwrap_or(0)).collect();
            let mut bytes = if numbers.len() > 1 {
                from_digits(code, &numbers)
            } else {
                numbers[0].to_le_bytes().into()
            };
            bytes.resize(symbol_bytes(code), 0);
            words.extend(bytes);
        }
    }
    (words, erasures, fails)
}

fn read_vector(folder: &Path) -> Vector {
    let code: RuntimeCode = fs::read_to_string(folder.join("code.toml")).unwrap().parse().unwrap();
    let (received, erasures, _) = read_words(&code, &folder.join("received.txt"));
    let (expected, _, fails) = read_words(&code, &folder.join("expected.txt"));
    Vector { code, received, erasures, expected, fails }
}

fn folders(directory: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    let folders: Vec<PathBuf> = entries.filter(|path| path.is_dir()).collect();
    assert!(!folders.is_empty(), "{} holds no vectors", directory.display());
    folders
}

fn run_group(group: &Path) {
    let metric = if group.ends_with("lee") { Metric::Lee } else { Metric::Hamming };
    for folder in folders(group) {
        let Vector { code, received, erasures, expected, fails } = read_vector(&folder);
        for (label, decoder) in all_decoders(&code) {
            // The transform costs n^2 products, and takes only its syndromes from the backend.
            if label.starts_with("transform") && code.length() > 300 && !label.ends_with("portable")
            {
                continue;
            }
            let mut decoder = decoder.with_metric(metric).unwrap();
            let label = format!("{}, {label}", folder.display());
            let mut singly = received.clone();
            let mut batch = received.clone();
            let words = singly.chunks_mut(word_bytes(&code)).zip(&erasures);
            let failed: Vec<bool> = words
                .map(|(word, erasures)| decoder.decode_with_erasures(word, erasures).is_err())
                .collect();
            assert!(failed == fails && singly == expected, "{label}");

            let mut outcomes = vec![Outcome::Clean; fails.len()];
            decoder.decode_batch_with_erasures(&mut batch, &erasures, &mut outcomes).unwrap();
            let failed: Vec<bool> =
                outcomes.iter().map(|&outcome| outcome == Outcome::Failed).collect();
            assert!(failed == fails && batch == expected, "{label}, in a batch");
        }
        encoder_reproduces(&code, &expected, &fails, &folder);
    }
}

fn encoder_reproduces(code: &RuntimeCode, words: &[u8], fails: &[bool], folder: &Path) {
    let mut message = vec![0; code.dimension() * symbol_bytes(code)];
    let mut encoder = code.encoder();
    for (word, _) in words.chunks(word_bytes(code)).zip(fails).filter(|(_, fails)| !**fails) {
        let mut encoded = vec![0; word.len()];
        code.extract_message(word, &mut message).unwrap();
        encoder.encode(&message, &mut encoded).unwrap();
        assert!(encoded == word, "{}: encoding", folder.display());
    }
}

fn own(group: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/vectors").join(group)
}

#[test]
fn papers() {
    run_group(&own("papers"));
}

#[test]
fn galois_rings() {
    run_group(&own("galois"));
}

#[test]
fn general_rings() {
    run_group(&own("general"));
}

#[test]
fn lee_metric() {
    run_group(&own("lee"));
}

#[test]
#[ignore = "needs RINGFEC_VECTORS"]
fn outside_vectors() {
    let directory = std::env::var_os("RINGFEC_VECTORS").expect("RINGFEC_VECTORS names a directory");
    folders(directory.as_ref()).iter().for_each(|group| run_group(group));
}

/// The first line of each code file reads like `# codewords: 3^4 * 5^2`.
#[test]
fn each_code_has_the_stated_size() {
    for folder in folders(&own("")).iter().flat_map(|group| folders(group)) {
        let text = fs::read_to_string(folder.join("code.toml")).unwrap();
        let stated = text
            .lines()
            .next()
            .unwrap()
            .strip_prefix("# codewords:")
            .unwrap()
            .split(';')
            .next()
            .unwrap();
        let log2 = |power: &str| {
            let (base, exponent) = power.trim().split_once('^').unwrap_or((power.trim(), "1"));
            base.parse::<f64>().unwrap().log2() * exponent.parse::<f64>().unwrap()
        };
        let code: RuntimeCode = text.parse().unwrap();
        let found: f64 = code.message_maxima().map(|max| (max as f64 + 1.0).log2()).sum();
        assert!(
            (found - stated.split('*').map(log2).sum::<f64>()).abs() < 1e-6,
            "{}: 2^{found}",
            folder.display()
        );
    }
}
