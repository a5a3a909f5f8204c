//! Each stage of decoding alone: the public kernels in ring arithmetic, and the syndromes on vectors.

#[path = "common/stages.rs"]
mod stages;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/suite/words.rs"]
mod words;

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use ringfec::ring::LocalRing;
use ringfec::rings::{Gf2_8, Gr4_3, Gr4_8, Gr9_2};
use ringfec::{Backend, Code};
use stages::Stages;

fn in_ring<R: LocalRing>(criterion: &mut Criterion, name: &str, mut stages: Stages<R>) {
    let mut group = criterion.benchmark_group(name);
    let mut time = |name: &str, stage: fn(&mut Stages<R>)| {
        group.bench_function(name, |bencher| bencher.iter(|| stage(black_box(&mut stages))));
    };
    time("syndromes", Stages::syndromes);
    time("berlekamp_massey", Stages::berlekamp_massey);
    time("reeds_sloane", Stages::reeds_sloane);
    time("roots", Stages::roots);
    time("magnitudes", Stages::magnitudes);
    time("inverse_dft", Stages::inverse_dft);
}

fn kernels(criterion: &mut Criterion) {
    in_ring(criterion, "GR(4,3)", Stages::new(Gr4_3, 7, 2));
    in_ring(criterion, "GR(9,2)", Stages::new(Gr9_2, 8, 3));
    in_ring(criterion, "GR(4,8)", Stages::new(Gr4_8, 255, 4));
    in_ring(criterion, "GF(256)", Stages::new(Gf2_8, 255, 1));
}

fn on_vectors(criterion: &mut Criterion) {
    for name in ["z4-bch-255-223", "z9-bch-80-56", "rs-255-223"] {
        let code = words::code(name);
        let mut group = criterion.benchmark_group(name);
        let message = words::random_messages(&code, 1, &mut words::seeded(1));
        let mut word = vec![0; code.length()];
        for backend in Backend::available() {
            let mut encoder = code.encoder().with_backend(backend).unwrap();
            encoder.encode(&message, &mut word).unwrap();
            let mut decoder = code.decoder().with_backend(backend).unwrap();
            group.bench_function(format!("syndromes/{backend}"), |bencher| {
                bencher.iter(|| assert_eq!(decoder.is_codeword(black_box(&word)), Ok(true)));
            });
            group.bench_function(format!("encoding/{backend}"), |bencher| {
                bencher.iter(|| encoder.encode(black_box(&message), &mut word).unwrap());
            });
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500));
    targets = kernels, on_vectors
}
criterion_main!(benches);
