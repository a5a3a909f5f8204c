//! Instruction counts under Valgrind, each with a budget that it may exceed by at most 5%.
//!
//! Valgrind hides AVX-512 and GFNI, so the vector counts are those of the portable and AVX2 backends.
//! After a change that is worth its instructions, or that saves some, copy the new count into its
//! budget.
#![allow(missing_docs, reason = "the macros generate public items")]

#[path = "common/stages.rs"]
mod stages;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/suite/words.rs"]
mod words;

use std::hint::black_box;

use iai_callgrind::{
    Callgrind, EventKind, LibraryBenchmarkConfig, library_benchmark, library_benchmark_group, main,
};
use ringfec::Backend::{self, Avx2, Portable};
use ringfec::rings::{Gr4_3, Gr9_2};
use ringfec::{Code, Decoder, Encoder, Outcome, RuntimeCode};
use stages::Stages;

const WORDS: usize = 64;

fn budget(instructions: u64) -> LibraryBenchmarkConfig {
    let limit = [(EventKind::Ir, instructions + instructions / 20)];
    let mut callgrind = Callgrind::with_args(["--cache-sim=no"]);
    LibraryBenchmarkConfig::default().tool(callgrind.hard_limits(limit)).clone()
}

// Each benchmark returns its input, so that dropping it is not counted.

#[library_benchmark]
#[bench::syndromes(args = (gr4_3(), Stages::syndromes), config = budget(529))]
#[bench::berlekamp_massey(args = (gr4_3(), Stages::berlekamp_massey), config = budget(954))]
#[bench::reeds_sloane(args = (gr4_3(), Stages::reeds_sloane), config = budget(853))]
#[bench::roots(args = (gr4_3(), Stages::roots), config = budget(399))]
#[bench::magnitudes(args = (gr4_3(), Stages::magnitudes), config = budget(207))]
#[bench::inverse_dft(args = (gr4_3(), Stages::inverse_dft), config = budget(662))]
fn in_gr4_3(mut stages: Stages<Gr4_3>, stage: fn(&mut Stages<Gr4_3>)) -> Stages<Gr4_3> {
    stage(black_box(&mut stages));
    stages
}

#[library_benchmark]
#[bench::syndromes(args = (gr9_2(), Stages::syndromes), config = budget(738))]
#[bench::berlekamp_massey(args = (gr9_2(), Stages::berlekamp_massey), config = budget(1_839))]
#[bench::reeds_sloane(args = (gr9_2(), Stages::reeds_sloane), config = budget(2_029))]
#[bench::roots(args = (gr9_2(), Stages::roots), config = budget(450))]
#[bench::magnitudes(args = (gr9_2(), Stages::magnitudes), config = budget(342))]
#[bench::inverse_dft(args = (gr9_2(), Stages::inverse_dft), config = budget(707))]
fn in_gr9_2(mut stages: Stages<Gr9_2>, stage: fn(&mut Stages<Gr9_2>)) -> Stages<Gr9_2> {
    stage(black_box(&mut stages));
    stages
}

fn gr4_3() -> Stages<Gr4_3> {
    Stages::new(Gr4_3, 7, 2)
}

fn gr9_2() -> Stages<Gr9_2> {
    Stages::new(Gr9_2, 8, 3)
}

/// [`WORDS`] words with t errors each, and their messages.
struct Work {
    decoder: Decoder<RuntimeCode>,
    encoder: Encoder<RuntimeCode>,
    messages: Vec<u8>,
    words: Vec<u8>,
}

fn work(name: &str, backend: Backend) -> Work {
    let code = words::code(name);
    let random = &mut words::seeded(1);
    let messages = words::random_messages(&code, WORDS, random);
    let mut words = words::random_codewords(&code, WORDS, random);
    for word in words.chunks_mut(words::word_bytes(&code)) {
        words::damage(&code, word, code.checks() / 2, 0, random);
    }
    let decoder = code.decoder().with_backend(backend);
    let encoder = code.encoder().with_backend(backend);
    Work { decoder: decoder.unwrap(), encoder: encoder.unwrap(), messages, words }
}

#[library_benchmark]
#[bench::z4_portable(args = (work("z4-bch-255-223", Portable)), config = budget(591_670))]
#[bench::z9_portable(args = (work("z9-bch-80-56", Portable)), config = budget(4_199_375))]
#[bench::rs_portable(args = (work("rs-255-223", Portable)), config = budget(5_429_115))]
#[bench::z4_avx2(args = (work("z4-bch-255-223", Avx2)), config = budget(127_715))]
#[bench::z9_avx2(args = (work("z9-bch-80-56", Avx2)), config = budget(204_989))]
#[bench::rs_avx2(args = (work("rs-255-223", Avx2)), config = budget(418_501))]
#[bench::kp4_avx2(args = (work("kp4-544-514", Avx2)), config = budget(2_748_626))]
#[bench::nand_avx2(args = (work("nand-4200-4096", Avx2)), config = budget(2_276_645))]
fn batch(mut work: Work) -> Work {
    let tally = work.decoder.decode_batch(&mut work.words, &mut [Outcome::Clean; WORDS]);
    assert_eq!(tally.unwrap().corrected, WORDS as u64);
    work
}

#[library_benchmark]
#[bench::z4_avx2(args = (work("z4-bch-255-223", Avx2)), config = budget(255_977))]
#[bench::z9_avx2(args = (work("z9-bch-80-56", Avx2)), config = budget(519_933))]
#[bench::rs_avx2(args = (work("rs-255-223", Avx2)), config = budget(871_045))]
fn single(mut work: Work) -> Work {
    for word in work.words.chunks_mut(work.decoder.code().length()) {
        assert!(!work.decoder.decode(word).unwrap().is_clean());
    }
    work
}

#[library_benchmark]
#[bench::z4_avx2(args = (work("z4-bch-255-223", Avx2)), config = budget(92_056))]
#[bench::rs_avx2(args = (work("rs-255-223", Avx2)), config = budget(157_868))]
fn encode(mut work: Work) -> Work {
    work.encoder.encode_batch(&work.messages, &mut work.words).unwrap();
    work
}

library_benchmark_group!(name = kernels; benchmarks = in_gr4_3, in_gr9_2);
library_benchmark_group!(name = decoders; benchmarks = batch, single, encode);
main!(library_benchmark_groups = kernels, decoders);
