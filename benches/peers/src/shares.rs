//! Secret shares beside libfec, and storage shards beside the crate `reed-solomon-erasure`.

use std::time::{Duration, Instant};

use rand::seq::index::sample;
use rand::{Rng, RngExt};
use reed_solomon_erasure::galois_8::ReedSolomon;
use ringfec::shards::Shards;
use ringfec::shares::Recoverer;
use ringfec::wide::WideCode;
use ringfec::{Code, Outcome};
use ringfec_peers::contest::{Contestant, Load, WORDS, contestant, interleave};
use ringfec_peers::libfec;
use ringfec_peers::words::{code, seeded};

const PARTIES: usize = 13;
const SHARD_BYTES: usize = 64 << 20;

pub fn print(duration: Duration) {
    println!("\n### Shares and shards\n");
    println!(
        "| 13 shares with k = 5 over | wrong | libfec ns | ns for a secret | share of libfec's time |"
    );
    println!("| --- | --- | ---: | ---: | ---: |");
    for ring in ["Z2^64", "Z2^128", "GF(2^61 - 1)", "GF(2^255 - 19)"] {
        for (load, liars, are_fixed) in
            [("none", 0, false), ("4, at random", 4, false), ("the same 4", 4, true)]
        {
            let pair = &mut [
                libfec::bytes("rs-255-223", Load::Decode(16, 0)),
                secrets(ring, liars, are_fixed),
            ];
            let times = interleave(pair, duration);
            let name =
                ring.strip_prefix('Z').map_or(ring.into(), |modulus| format!("GR({modulus},4)"));
            println!(
                "| {name} | {load} | {:.0} | {:.0} | {:.3} |",
                times[0],
                times[1],
                times[1] / times[0]
            );
        }
    }
    println!("\n| 8 + 3 shards of 64 MiB | `reed-solomon-erasure` ms | ms | ratio |");
    println!("| --- | ---: | ---: | ---: |");
    for (load, missing, corrupt) in [
        ("1 missing", &[2][..], None),
        ("3 missing", &[0, 2, 9], None),
        ("1 missing, and 1 corrupt for ringfec", &[2], Some(5)),
    ] {
        let times = shards(missing, corrupt, duration);
        println!("| {load} | {:.0} | {:.0} | {:.2} |", times[0], times[1], times[0] / times[1]);
    }
}

fn secrets(ring: &str, liars: usize, are_fixed: bool) -> Contestant {
    let parties = Vec::from_iter(1..=PARTIES as u64);
    let code: WideCode =
        format!("ring = '{ring}'\nfamily = 'grs'\npoints = {parties:?}\nk = 5").parse().unwrap();
    let size = code.symbol_bytes();
    let random = &mut seeded(1);
    // Without its top four bits, a symbol is in each of these rings.
    let fill = |symbol: &mut [u8], random: &mut dyn Rng| {
        random.fill_bytes(symbol);
        symbol[size - 1] >>= 4;
    };
    let mut polynomials = vec![0; WORDS * 5 * size];
    polynomials.chunks_mut(size).for_each(|own| fill(own, random));
    let mut shares = vec![0; WORDS * PARTIES * size];
    code.evaluate(&polynomials, &mut shares).unwrap();
    for word in shares.chunks_mut(PARTIES * size) {
        let seed = if are_fixed { 1 } else { random.random() };
        sample(&mut seeded(seed), PARTIES, liars)
            .iter()
            .for_each(|own| fill(&mut word[own * size..][..size], random));
    }
    let expected =
        Vec::from_iter(polynomials.chunks(5 * size).flat_map(|own| &own[..size]).copied());
    let mut outcomes = vec![Outcome::Clean; WORDS];
    contestant(vec![0; expected.len()], expected, WORDS, move |secrets| {
        let mut recoverer = Recoverer::new(code.decoder()).unwrap();
        recoverer.recover_batch(&parties, &shares, secrets, &mut outcomes, |_, _| {}).unwrap();
    })
}

/// The best milliseconds of the peer, which only rebuilds, and of ringfec, which also checks every word. The two have the same code.
fn shards(missing: &[usize], corrupt: Option<usize>, duration: Duration) -> [f64; 2] {
    let mut coder = Shards::new(
        code("ring='GF(256)';family='grs';points=[0,1,2,3,4,5,6,7,8,9,10];k=8").decoder(),
    );
    let peer = ReedSolomon::new(8, 3).unwrap();
    let mut sent = vec![vec![0; SHARD_BYTES]; 11];
    sent[..8].iter_mut().zip(0..).for_each(|(own, seed)| seeded(seed).fill_bytes(own));
    coder.encode(&mut sent).unwrap();
    assert!(peer.verify(&sent).unwrap());
    let mut shards = sent.clone();
    let mut best = [f64::INFINITY; 2];
    let start = Instant::now();
    for turn in (0..).take_while(|&turn| turn < 6 || start.elapsed() < duration) {
        let is_ours = turn % 2 == 1;
        missing
            .iter()
            .chain(corrupt.as_ref().filter(|_| is_ours))
            .for_each(|&own| shards[own].fill(0));
        let start = Instant::now();
        if is_ours {
            coder.repair(&mut shards, missing).unwrap();
        } else {
            let flagged = shards
                .iter_mut()
                .enumerate()
                .map(|(index, own)| (&mut own[..], !missing.contains(&index)));
            peer.reconstruct(&mut Vec::from_iter(flagged)).unwrap();
        }
        best[turn % 2] = best[turn % 2].min(start.elapsed().as_secs_f64() * 1e3);
        assert!(shards == sent, "a contestant gave a wrong answer");
    }
    best
}
