//! Whole encodes and decodes through the public interface, and how their cost grows.
//!
//! Each time is for a pass over all words of a workload, whose number is the throughput's unit.

#[path = "common/damaged.rs"]
mod damaged;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/suite/words.rs"]
mod words;

use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, Throughput, criterion_group, criterion_main};
use damaged::Damaged;
use ringfec::{Algorithm, Code, Decoder, Outcome, RuntimeCode};
use words::{code, random_messages, seeded, word_bytes};

const WORDS: usize = 4096;

const CODES: [&str; 9] = [
    "z4-bch-63-45",
    "z4-bch-255-223",
    "z2i-bch-255-223",
    "z4-bch-1023-943",
    "z8-bch-255-191",
    "z9-bch-80-56",
    "rs-255-223",
    "kp4-544-514",
    "nand-4200-4096",
];

/// Damaged words, and room for their outcomes.
struct Workload {
    words: Damaged,
    outcomes: Vec<Outcome>,
}

impl Workload {
    fn new(code: &RuntimeCode, count: usize, errors: usize, erased: usize) -> Self {
        let words = Damaged::new(code, count, errors, erased);
        Self { words, outcomes: vec![Outcome::Clean; count] }
    }

    /// Restores the words before the clock starts, and checks them after it stops.
    fn time(
        &mut self,
        group: &mut BenchmarkGroup<'_, WallTime>,
        name: String,
        mut decode: impl FnMut(&mut [u8], &[Vec<usize>], &mut [Outcome]),
    ) {
        let Damaged { received, erasures, expected } = &self.words;
        let mut words = received.clone();
        group.throughput(Throughput::Elements(self.outcomes.len() as u64));
        let mut pass = || {
            words.copy_from_slice(received);
            let start = Instant::now();
            decode(&mut words, erasures, &mut self.outcomes);
            let elapsed = start.elapsed();
            assert!(words == *expected, "a wrong answer");
            elapsed
        };
        group.bench_function(name, |bencher| {
            bencher.iter_custom(|passes| (0..passes).map(|_| pass()).sum());
        });
    }
}

fn in_a_batch(
    mut decoder: Decoder<RuntimeCode>,
) -> impl FnMut(&mut [u8], &[Vec<usize>], &mut [Outcome]) {
    move |words, erasures, outcomes| {
        decoder.decode_batch_with_erasures(words, erasures, outcomes).unwrap();
    }
}

fn one_by_one(
    mut decoder: Decoder<RuntimeCode>,
) -> impl FnMut(&mut [u8], &[Vec<usize>], &mut [Outcome]) {
    move |words, erasures, _| {
        for (index, word) in words.chunks_mut(word_bytes(decoder.code())).enumerate() {
            let erasures = erasures.get(index).map_or(&[][..], Vec::as_slice);
            std::hint::black_box(decoder.decode_with_erasures(word, erasures).is_ok());
        }
    }
}

fn loads(criterion: &mut Criterion) {
    for name in CODES {
        let code = code(name);
        let mut group = criterion.benchmark_group(name);
        let checks = code.checks();
        let t = code.checks() / 2;
        let mut loads = vec![(0, 0), (1, 0), (t / 2, 0), (t, 0), (t + 1, 0)];
        loads.extend([(t / 2, checks - t / 2 * 2), (0, checks)]);
        loads.dedup();
        for (errors, erased) in loads {
            let mut workload = Workload::new(&code, WORDS, errors, erased);
            let load = format!("{errors} errors, {erased} erasures");
            workload.time(&mut group, format!("{load}/single"), one_by_one(code.decoder()));
            workload.time(&mut group, format!("{load}/batch"), in_a_batch(code.decoder()));
        }

        let messages = random_messages(&code, WORDS, &mut seeded(2));
        let mut encoder = code.encoder();
        let mut words = vec![0; WORDS * word_bytes(&code)];
        group.bench_function("encode/batch", |bencher| {
            bencher.iter(|| encoder.encode_batch(&messages, &mut words).unwrap());
        });
    }
}

fn algorithms(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("algorithms");
    for (name, count) in [("z4-bch-7-4", WORDS), ("z9-bch-8-2", WORDS), ("z4-bch-255-223", 64)] {
        let code = code(name);
        let mut workload = Workload::new(&code, count, code.checks() / 2, 0);
        for algorithm in [Algorithm::Layered, Algorithm::BerlekampMassey, Algorithm::Transform] {
            let decoder = code.decoder().with_algorithm(algorithm).unwrap();
            workload.time(&mut group, format!("{name}/{algorithm}"), in_a_batch(decoder));
        }
    }
}

/// Each size in turn, and then n and r together, are made ten times as large, with t errors in every word.
fn growth(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("growth");
    let sizes = [
        (255, 8, WORDS),
        (2550, 8, WORDS),
        (255, 80, WORDS),
        (2550, 80, 512),
        (255, 8, 10 * WORDS),
    ];
    let z4 = sizes.map(|size| ("Z4", size));
    let fields = [(544, 30, WORDS), (5440, 30, WORDS), (544, 300, 256), (5440, 300, 64)]
        .map(|size| ("GF(8192)", size));
    for (ring, (length, checks, count)) in z4.into_iter().chain(fields) {
        let code = code(&format!("ring='{ring}';n={length};checks={checks}"));
        let name = format!("{ring}, n = {length}, r = {checks}, {count} words");
        let tables = code.decoding_table_bytes();
        let scratch = code.decoder().batch_scratch_bytes();
        eprintln!("{name}: {tables} bytes of tables, {scratch} of scratch space");
        let mut workload = Workload::new(&code, count, checks / 2, 0);
        workload.time(&mut group, name, in_a_batch(code.decoder()));
    }
}

fn threads(criterion: &mut Criterion) {
    let code = code("z4-bch-255-223");
    let mut group = criterion.benchmark_group("threads");
    let mut workload = Workload::new(&code, 10 * WORDS, 4, 0);
    let decoder = code.decoder();
    for threads in [1, 2] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        workload.time(&mut group, threads.to_string(), |words, erasures, outcomes| {
            pool.install(|| decoder.par_decode_batch(words, erasures, outcomes)).unwrap();
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500));
    targets = loads, algorithms, growth, threads
}
criterion_main!(benches);
