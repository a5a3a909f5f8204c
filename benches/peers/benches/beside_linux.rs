//! A batch of `z4-bch-255-223` words with 4 errors, beside the Linux decoder on binary BCH(255,223).
//! Each time is for one word.

use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use ringfec::catalogue::Z4Bch255_223;
use ringfec::{Algorithm, Backend};
use ringfec_peers::contest::{Load, WORDS};
use ringfec_peers::linux::linux;
use ringfec_peers::ours::{Setting, Workload, ringfec};

fn four_errors(criterion: &mut Criterion) {
    let code = Z4Bch255_223::new();
    let load = Load::Decode(4, 0);
    let workload = Workload::new(&code, load, WORDS);
    let ours = Backend::available().map(|backend| {
        let setting =
            Setting { load, algorithm: Algorithm::Auto, backend, packed: false, batch: true };
        (format!("z4-bch-255-223 on {backend}"), ringfec(&code, &workload, setting))
    });
    let mut group = criterion.benchmark_group("4 errors");
    for (name, mut contestant) in ours.chain([("Linux BCH(255,223)".into(), linux(8, 4, 27, load))])
    {
        // An iteration is one word, and a pass over the workload stands for `WORDS` of them.
        let mut time = |words: u64| {
            let passes = words.div_ceil(WORDS as u64);
            let mean = (0..passes).map(|_| contestant()).sum::<f64>() / passes as f64;
            Duration::from_secs_f64(mean * words as f64 / 1e9)
        };
        group.bench_function(name, |bencher| bencher.iter_custom(&mut time));
    }
}

criterion_group!(benches, four_errors);
criterion_main!(benches);
