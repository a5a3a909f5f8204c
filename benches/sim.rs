//! The frames that the simulator sends, decodes and counts in a second, on one thread.

use std::sync::atomic::AtomicBool;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use ringfec::catalogue;
use ringfec::sim::{Channel, Settings, Simulation};

const CODE: &str = "z4-bch-63-45";
const FRAMES: u64 = 50_000;

fn frames(criterion: &mut Criterion) {
    let cases = [
        ("symmetric, p = 0.01", Channel::Symmetric, 0.01, "hard"),
        ("symmetric, p = 0.05", Channel::Symmetric, 0.05, "hard"),
        ("qpsk, 6 dB, hard", Channel::Awgn(None), 6.0, "hard"),
        ("qpsk, 6 dB, gmd", Channel::Awgn(None), 6.0, "gmd"),
        ("qpsk, 6 dB, chase", Channel::Awgn(None), 6.0, "chase"),
    ];
    let mut group = criterion.benchmark_group(format!("sim {CODE}"));
    group.throughput(Throughput::Elements(FRAMES)).sample_size(10);
    for (name, channel, point, decoder) in cases {
        let mut settings = Settings::new(channel, vec![point]);
        settings.decoders = vec![decoder.parse().unwrap()];
        settings.max_frames = FRAMES;
        settings.threads = 1;
        let code = catalogue::find(CODE).unwrap().code_file().parse().unwrap();
        let simulation = Simulation::new(vec![(CODE.into(), code)], settings).unwrap();
        let stop = AtomicBool::new(false);
        group
            .bench_function(name, |bencher| bencher.iter(|| simulation.rows(&stop, |_| {}).last()));
    }
    group.finish();
}

criterion_group!(benches, frames);
criterion_main!(benches);
