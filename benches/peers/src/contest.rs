//! The rules of a measurement.
//!
//! A contestant works through [`WORDS`] distinct random codewords that lie back to back. Its input is
//! restored before the clock starts, and every result is checked after it stops.

use std::time::{Duration, Instant};

/// The number of words in a workload.
pub const WORDS: usize = 4096;

/// One pass over a workload, which returns the time for each word.
pub type Contestant = Box<dyn FnMut() -> f64>;

/// What is done to each word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Load {
    /// It is decoded with this many errors, and this many erasures.
    Decode(usize, usize),
    /// Its message is encoded.
    Encode,
}

/// Times `work` on copies of `input`, and checks that it turns them into `expected`.
pub fn contestant<T: Copy + PartialEq + 'static>(
    input: Vec<T>,
    expected: Vec<T>,
    words: usize,
    mut work: impl FnMut(&mut [T]) + 'static,
) -> Contestant {
    let mut buffer = input.clone();
    Box::new(move || {
        buffer.copy_from_slice(&input);
        let start = Instant::now();
        work(std::hint::black_box(&mut buffer));
        let elapsed = start.elapsed();
        assert!(buffer == expected, "a contestant gave a wrong answer");
        elapsed.as_secs_f64() * 1e9 / words as f64
    })
}

/// Runs the contestants in turn, over and over, and returns the best time of each.
pub fn interleave(contestants: &mut [Contestant], duration: Duration) -> Vec<f64> {
    let start = Instant::now();
    let mut best = vec![f64::INFINITY; contestants.len()];
    let mut rounds = 0;
    while rounds < 2 || start.elapsed() < duration {
        for (contestant, best) in contestants.iter_mut().zip(&mut best) {
            // A fast contestant gets several passes, since its first one meets cold caches.
            let turn = Instant::now();
            while turn.elapsed() < Duration::from_millis(4) {
                *best = best.min(contestant());
            }
        }
        rounds += 1;
    }
    best
}
