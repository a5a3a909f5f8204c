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
use ringfec::frames::{FrameDecoder, Layout};
use ringfec::multistage::{Modulation, MultistageDecoder};
use ringfec::rings::{Gr4_3, Gr9_2};
use ringfec::{Algorithm, Code, Decoder, Encoder, Outcome, RuntimeCode};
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

fn by(algorithm: Algorithm) -> Work {
    let work = work("z4-bch-255-223", Avx2);
    Work { decoder: work.decoder.with_algorithm(algorithm).unwrap(), ..work }
}

/// The same with half of the checks spent on erasures, and their lists.
fn with_erasures(name: &str) -> (Work, Vec<Vec<usize>>) {
    let mut work = work(name, Avx2);
    let code = work.encoder.code().clone();
    work.encoder.encode_batch(&work.messages, &mut work.words).unwrap();
    let random = &mut words::seeded(2);
    let damage = |word| words::damage(&code, word, code.checks() / 4, code.checks() / 2, random);
    let lists = work.words.chunks_mut(words::word_bytes(&code)).map(damage).collect();
    (work, lists)
}

/// [`WORDS`] frames of zeros with a bit flipped in each.
fn frames_of(name: &str, layout: Layout) -> Frames {
    let decoder = words::code(name).decoder().with_backend(Avx2).unwrap();
    let decoder = FrameDecoder::new(decoder, layout).unwrap();
    let sizes = decoder.sizes();
    let mut bytes = vec![0; WORDS * sizes.frame_bytes];
    bytes.chunks_mut(sizes.frame_bytes).for_each(|frame| frame[9] = 1);
    (decoder, bytes, vec![Outcome::Clean; WORDS * sizes.words])
}

#[library_benchmark]
#[bench::rs_avx2(args = (with_erasures("rs-255-223")), config = budget(425_262))]
#[bench::kp4_avx2(args = (with_erasures("kp4-544-514")), config = budget(1_579_493))]
fn erasures((mut work, lists): (Work, Vec<Vec<usize>>)) -> (Work, Vec<Vec<usize>>) {
    let tally = work.decoder.decode_batch_with_erasures(
        &mut work.words,
        &lists,
        &mut [Outcome::Clean; WORDS],
    );
    assert_eq!(tally.unwrap().corrected, WORDS as u64);
    (work, lists)
}

type Frames = (FrameDecoder<RuntimeCode>, Vec<u8>, Vec<Outcome>);

#[library_benchmark]
#[bench::nand_avx2(args = (frames_of("nand-4200-4096", Layout::new().packed())), config = budget(515_333))]
#[bench::z4_avx2(args = (frames_of("z4-bch-255-223", Layout::new().packed())), config = budget(98_972))]
#[bench::ccsds_avx2(args = (frames_of("ccsds-255-223", Layout::new().interleaved(5))), config = budget(1_061_693))]
fn frames((mut decoder, mut bytes, mut outcomes): Frames) -> Frames {
    assert_eq!(decoder.decode(&mut bytes, &mut outcomes).unwrap().corrected, WORDS as u64);
    (decoder, bytes, outcomes)
}

#[library_benchmark]
#[bench::z4_portable(args = (work("z4-bch-255-223", Portable)), config = budget(624_298))]
#[bench::z9_portable(args = (work("z9-bch-80-56", Portable)), config = budget(2_561_831))]
#[bench::rs_portable(args = (work("rs-255-223", Portable)), config = budget(5_441_586))]
#[bench::z4_avx2(args = (work("z4-bch-255-223", Avx2)), config = budget(123_932))]
#[bench::z9_avx2(args = (work("z9-bch-80-56", Avx2)), config = budget(212_335))]
#[bench::rs_avx2(args = (work("rs-255-223", Avx2)), config = budget(304_646))]
#[bench::kp4_avx2(args = (work("kp4-544-514", Avx2)), config = budget(1_200_915))]
#[bench::nand_avx2(args = (work("nand-4200-4096", Avx2)), config = budget(950_147))]
#[bench::z512_avx2(args = (work("ring='Z512';n=255;t=8", Avx2)), config = budget(2_644_930))]
#[bench::z2p64_avx2(args = (work("ring='Z2^64';n=255;t=8", Avx2)), config = budget(6_164_350))]
#[bench::z25_avx2(args = (work("ring='Z25';n=624;t=4", Avx2)), config = budget(2_324_927))]
#[bench::gr4_8_avx2(args = (work("ring='GR(4,8)';n=255;t=8", Avx2)), config = budget(1_645_379))]
#[bench::gf65537_avx2(args = (work("ring='GF(65537)';n=900;t=8", Avx2)), config = budget(8_951_580))]
#[bench::gr2p64_avx2(args = (work("gr2p64-rs-255-223", Avx2)), config = budget(86_539_951))]
#[bench::graded_avx2(args = (work("ring='Z8';n=255;checks=[32,16,8]", Avx2)), config = budget(742_384))]
#[bench::berlekamp_massey_avx2(args = (by(Algorithm::BerlekampMassey)), config = budget(881_091))]
#[bench::transform_avx2(args = (by(Algorithm::Transform)), config = budget(5_789_387))]
fn batch(mut work: Work) -> Work {
    let tally = work.decoder.decode_batch(&mut work.words, &mut [Outcome::Clean; WORDS]);
    assert_eq!(tally.unwrap().corrected, WORDS as u64);
    work
}

#[library_benchmark]
#[bench::z4_avx2(args = (work("z4-bch-255-223", Avx2)), config = budget(258_266))]
#[bench::z9_avx2(args = (work("z9-bch-80-56", Avx2)), config = budget(524_377))]
#[bench::rs_avx2(args = (work("rs-255-223", Avx2)), config = budget(569_060))]
#[bench::kp4_avx2(args = (work("kp4-544-514", Avx2)), config = budget(1_939_159))]
fn single(mut work: Work) -> Work {
    for word in work.words.chunks_mut(words::word_bytes(work.decoder.code())) {
        assert!(!work.decoder.decode(word).unwrap().is_clean());
    }
    work
}

#[library_benchmark]
#[bench::z4_avx2(args = (work("z4-bch-255-223", Avx2)), config = budget(88_302))]
#[bench::rs_avx2(args = (work("rs-255-223", Avx2)), config = budget(138_605))]
fn encode(mut work: Work) -> Work {
    work.encoder.encode_batch(&work.messages, &mut work.words).unwrap();
    work
}

type Receiver = (MultistageDecoder<RuntimeCode>, Vec<[f32; 2]>, Vec<u8>);

/// The codeword 0 on 8-PSK, with every fifteenth sample nearer to a neighbour.
fn on_psk(name: &str) -> Receiver {
    let code = words::code(name);
    let decoder =
        MultistageDecoder::new(code.decoder().with_backend(Avx2).unwrap(), Modulation::Psk)
            .unwrap();
    let samples = (0..decoder.samples(WORDS))
        .map(|at| [1.0, if at % 15 == 0 { -0.5 } else { 0.1 }])
        .collect();
    (decoder, samples, vec![0; WORDS * code.length()])
}

#[library_benchmark]
#[bench::z8_avx2(args = (on_psk("z8-graded-255-54-4-0")), config = budget(582_513))]
fn multistage((mut decoder, samples, mut words): Receiver) -> Receiver {
    let tally = decoder.decode_batch(&samples, &mut words, &mut [Outcome::Clean; WORDS]);
    assert_eq!(tally.unwrap().corrected, WORDS as u64);
    (decoder, samples, words)
}

library_benchmark_group!(name = kernels; benchmarks = in_gr4_3, in_gr9_2);
library_benchmark_group!(name = decoders; benchmarks = batch, erasures, frames, single, encode, multistage);
main!(library_benchmark_groups = kernels, decoders);
