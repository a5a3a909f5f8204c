//! The decoding contract over seeded codes of every family, on rings of every kind.

use rand::RngExt;
use ringfec::RuntimeCode;

use crate::any_code::any_code;
use crate::contract::holds;
use crate::words::seeded;

/// Tries the codes of some seeds, most of which must be valid.
fn holds_for(seeds: std::ops::Range<u64>) {
    let mut valid = 0;
    for seed in seeds.clone() {
        let mut random = seeded(seed);
        let text = any_code(&mut |bound| random.random_range(0..bound));
        if text.replace(';', "\n").parse::<RuntimeCode>().is_ok() {
            // Some batches are long enough for the kernels that take 64 words.
            holds(&text, if seed % 4 == 0 { 140 } else { 24 });
            valid += 1;
        }
    }
    assert!(2 * valid > seeds.count(), "only {valid} codes were valid");
}

#[test]
fn a_few_seeds() {
    holds_for(0..100);
}

#[test]
#[ignore = "takes minutes"]
fn many_seeds() {
    holds_for(100..3000);
}
