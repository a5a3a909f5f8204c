//! The time of single calls, and the memory that they use.

use std::time::Instant;

use ringfec::{Backend, Code};
use ringfec_peers::contest::{Load, WORDS};
use ringfec_peers::ours::Workload;
use ringfec_peers::words::{code, word_bytes};

const PASSES: usize = 10;

const CODES: [&str; 9] = [
    "z4-bch-7-4",
    "z4-bch-63-45",
    "z4-bch-255-223",
    "z4-bch-1023-943",
    "z8-bch-255-191",
    "z9-bch-80-56",
    "rs-255-223",
    "kp4-544-514",
    "nand-4200-4096",
];

/// Prints a table with t errors in each word. The cost of reading the clock is taken off.
pub fn print(backend: Backend) {
    let [clock, _] = percentiles((0..WORDS).map(|_| nanoseconds(|| ())).collect());
    println!("\n### Latency and memory on {backend}\n");
    println!(
        "| code | errors | median ns | 99th percentile ns | decoding tables | encoding tables | scratch: one word | scratch: batch |"
    );
    println!("| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
    for name in CODES {
        let code = code(name);
        let errors = code.checks() / 2;
        let mut times = Vec::new();
        let workload = Workload::new(&code, Load::Decode(errors, 0), WORDS);
        let mut decoder = code.decoder().with_backend(backend).unwrap();
        for _ in 0..PASSES {
            let mut words = workload.received.clone();
            for word in words.chunks_mut(word_bytes(&code)) {
                times.push(nanoseconds(|| assert!(decoder.decode(word).is_ok())));
            }
            assert!(words == workload.sent, "a wrong answer");
        }
        let [median, tail] = percentiles(times).map(|time| time.saturating_sub(clock));
        let decoding = code.decoding_table_bytes();
        let encoding = code.encoding_table_bytes();
        let word = decoder.word_scratch_bytes();
        let batch = decoder.batch_scratch_bytes();
        println!(
            "| `{name}` | {errors} | {median} | {tail} | {decoding} | {encoding} | {word} | {batch} |"
        );
    }
}

fn nanoseconds(work: impl FnOnce()) -> u128 {
    let start = Instant::now();
    work();
    start.elapsed().as_nanos()
}

/// The 50th and the 99th.
fn percentiles(mut times: Vec<u128>) -> [u128; 2] {
    times.sort_unstable();
    [50, 99].map(|percent| times[times.len() * percent / 100])
}
