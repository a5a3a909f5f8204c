//! The simulator against exact error rates, and its promises about seeds, shards and stored results.

use std::sync::atomic::{AtomicBool, Ordering};

use ringfec::sim::*;
use ringfec::soft::Strategy;

use crate::words::code;

fn settings(channel: Channel, points: &[f64], max_frames: u64) -> Settings {
    let mut settings = Settings::new(channel, points.to_vec());
    settings.max_frames = max_frames;
    settings.seed = 1;
    settings.threads = 1;
    settings
}

fn awgn(modulation: &str) -> Channel {
    Channel::Awgn(Some(modulation.parse().unwrap()))
}

fn set_up(name: &str, settings: &Settings) -> Result<Simulation, SimError> {
    Simulation::new(vec![(name.into(), code(name))], settings.clone())
}

fn run(name: &str, settings: &Settings) -> Vec<Row> {
    set_up(name, settings).unwrap().rows(&AtomicBool::new(false), |_| {}).collect()
}

fn counts(rows: &[Row]) -> Vec<Counts> {
    rows.iter().map(|row| row.counts).collect()
}

/// The probability of more than `t` hits among `n`, straight from the definition.
fn tail(n: i32, t: i32, p: f64) -> f64 {
    let choose = |k: i32| (0..k).map(|i| f64::from(n - i) / f64::from(i + 1)).product::<f64>();
    (t + 1..=n).map(|k| choose(k) * p.powi(k) * (1.0 - p).powi(n - k)).sum()
}

/// The Gaussian tail, from the power series of the error function.
fn gaussian_tail(x: f64) -> f64 {
    let terms = (1..200)
        .scan(x, |term, i| Some(std::mem::replace(term, *term * x * x / f64::from(2 * i + 1))));
    0.5 - terms.sum::<f64>() * (-x * x / 2.0).exp() / std::f64::consts::TAU.sqrt()
}

fn assert_near(count: u64, trials: u64, p: f64, label: &str) {
    let mean = trials as f64 * p;
    assert!(mean > 50.0, "{label}: {mean} events are too few to tell");
    assert!(
        (count as f64 - mean).abs() < 4.0 * (mean * (1.0 - p)).sqrt(),
        "{label}: {count} for {mean}"
    );
}

#[test]
fn hard_decisions_match_the_binomial_tail_on_the_symmetric_channel_and_on_qpsk() {
    let on_qpsk = |ebn0: f64| {
        let axis = gaussian_tail((2.0 * 45.0 / 63.0 * 10f64.powf(ebn0 / 10.0)).sqrt());
        1.0 - (1.0 - axis).powi(2)
    };
    let symmetric = run("z4-bch-63-45", &settings(Channel::Symmetric, &[0.01, 0.05], 200_000));
    let qpsk = run("z4-bch-63-45", &settings(Channel::Awgn(None), &[4.0, 6.0], 50_000));
    let symbol_error_rates = [0.01, 0.05, on_qpsk(4.0), on_qpsk(6.0)];
    for (row, p) in symmetric.iter().chain(&qpsk).zip(symbol_error_rates) {
        let exact = tail(63, 3, p);
        assert!(row.counts.fer_interval().contains(&exact), "{exact} for {row:?}");
        assert!((row.theory_fer.unwrap() / exact - 1.0).abs() < 1e-6);
    }
    assert!((symmetric[0].uncoded_fer.unwrap() - tail(45, 0, 0.01)).abs() < 1e-12);
    let uncoded_bit = gaussian_tail((2.0 * 10f64.powf(0.6)).sqrt());
    assert!((qpsk[1].uncoded_fer.unwrap() - tail(90, 0, uncoded_bit)).abs() < 1e-8);
}

#[test]
fn the_interval_holds_the_exact_rate_19_times_in_20() {
    let points = Vec::from_iter((0..600).map(|step| 0.05 + 1e-4 * f64::from(step)));
    let rows = run("z4-bch-7-4", &settings(Channel::Symmetric, &points, 1000));
    let holds = |row: &&Row| row.counts.fer_interval().contains(&tail(7, 1, row.point));
    let held = rows.iter().filter(holds).count();
    assert!((552..=586).contains(&held), "{held} of 600");
}

#[test]
fn every_channel_and_modulation_matches_its_theory() {
    let hard = Decoding::Hard;
    let lee = Decoding::Lee;
    let cases = [
        ("ring='Z15';n=8;t=1", Channel::Symmetric, hard, 0.1),
        ("ring='Z2^64';n=7;t=1;alphabet='extension'", Channel::Symmetric, hard, 0.1),
        ("ring='GF(1024)';n=20;checks=5", Channel::Erasure, hard, 0.2),
        ("z4-bch-63-45", Channel::Erasure, hard, 0.08),
        ("z4-preparata-32-26", Channel::PlusMinusOne, hard, 0.03),
        ("z4-preparata-32-26", Channel::PlusMinusOne, lee, 0.03),
        ("ring='Z7';n=48;checks=4;first_root=0", Channel::PlusMinusOne, lee, 0.05),
        ("ring='Z8';n=31;t=2", awgn("8psk"), hard, 8.0),
        ("ring='Z8';n=63;t=2", awgn("8pam"), hard, 13.0),
        ("ring='Z9';n=26;t=2", awgn("3psk"), hard, 4.0),
        ("ring='Z4[i]';n=31;t=2", awgn("16qam"), hard, 7.0),
        ("ring='GF(256)';n=30;t=3", Channel::Awgn(None), hard, 5.0),
        ("z4-bch-63-45", awgn("16qam"), hard, 8.0),
        ("bch-63-45", awgn("qpsk"), hard, 3.0),
    ];
    for (name, channel, decoder, point) in cases {
        let mut settings = settings(channel, &[point], 6000);
        settings.decoders = vec![decoder];
        let row = &run(name, &settings)[0];
        let label = format!("{name} on {}", row.channel);
        assert_near(row.counts.frame_errors(), 6000, row.theory_fer.unwrap(), &label);
    }
}

#[test]
fn failures_are_told_from_miscorrections_and_bits_from_symbols() {
    // A perfect code never fails, and of random words gets each message bit wrong half of the time.
    let perfect = run("ring='Z2';n=7;t=1", &settings(Channel::Symmetric, &[0.5], 20_000))[0].counts;
    assert_eq!((perfect.failures, perfect.bit_errors), (0, perfect.symbol_errors));
    assert_near(perfect.miscorrections, 20_000, 15.0 / 16.0, "Hamming");
    assert_near(perfect.bit_errors, 80_000, 0.5, "Hamming");

    // Of the 4^7 words, 22 lie within the radius of each of the 4^4 codewords.
    let random = run("z4-bch-7-4", &settings(Channel::Symmetric, &[0.75], 20_000))[0].counts;
    assert_near(random.failures, 20_000, 1.0 - 22.0 / 64.0, "Z4");

    // Every symbol is off by 1, which in a Gray code is one bit of its three.
    let row = &run("z8-bch-255-191", &settings(Channel::PlusMinusOne, &[1.0], 50))[0];
    assert_eq!((row.ser(), row.ber()), (Some(1.0), Some(1.0 / 3.0)));

    let clean = &run("z9-bch-8-2", &settings(Channel::Symmetric, &[0.0], 300))[0];
    assert_eq!((clean.counts.frames, clean.counts.fer(), clean.ber()), (300, Some(0.0), None));
}

#[test]
fn a_burst_hits_consecutive_symbols_up_to_the_end_of_the_frame() {
    // Over so large an alphabet a symbol that is hit is wrong, and one of them is corrected. A frame
    // survives if no burst starts before its last symbol.
    let name = "ring='Z2^64';n=7;t=1";
    let row = &run(name, &settings(Channel::Burst { length: 2 }, &[0.05], 5000))[0];
    assert_near(row.counts.frame_errors(), 5000, 1.0 - 0.95f64.powi(6), "bursts");
}

#[test]
fn soft_decoders_gain_on_hard_decisions() {
    for (name, modulation, point) in [("z4-bch-63-45", "qpsk", 4.5), ("bch-63-45", "8psk", 6.0)] {
        let mut settings = settings(awgn(modulation), &[point], 3000);
        let soft =
            [Strategy::Chase { positions: 0 }, Strategy::Gmd, Strategy::Chase { positions: 5 }];
        settings.decoders.extend(soft.map(Decoding::Soft));
        let [hard, none, gmd, chase] = counts(&run(name, &settings))[..] else { panic!() };
        assert_eq!(hard, none, "all decoders meet the same noise");
        assert!(
            gmd.frame_errors() < hard.frame_errors()
                && 5 * chase.frame_errors() < hard.frame_errors()
        );
    }
}

#[test]
fn a_seed_gives_the_same_counts_on_any_number_of_threads() {
    let mut settings = settings(awgn("qpsk"), &[3.0, 6.0, 9.0], 20_001);
    settings.decoders = vec![Decoding::Soft(Strategy::Gmd)];
    settings.frame_errors = Some(300);
    let alone = counts(&run("z4-bch-7-4", &settings));
    assert!(alone[0].frame_errors() >= 300 && alone[0].frames < 5000 && alone[2].frames == 20_001);
    for threads in [2, 5] {
        settings.threads = threads;
        assert_eq!(counts(&run("z4-bch-7-4", &settings)), alone);
    }
    settings.seed += 1;
    assert_ne!(counts(&run("z4-bch-7-4", &settings)), alone);
}

fn to_csv(rows: &[Row]) -> String {
    csv_header() + &String::from_iter(rows.iter().map(csv_line))
}

#[test]
fn shards_merge_into_the_whole_and_wrong_ones_are_refused() {
    let whole = settings(Channel::Symmetric, &[0.1, 0.2], 1000);
    let shard = |name, index, count, change: fn(&mut Settings)| {
        let mut settings = whole.clone();
        settings.shard = Shard::new(index, count).unwrap();
        change(&mut settings);
        read_csv(to_csv(&run(name, &settings)).as_bytes()).unwrap()
    };
    // There are four blocks, so the last shard has none.
    let parts = [3, 1, 5, 2, 4].map(|index| shard("z4-bch-7-4", index, 5, |_| {}));
    let some = merge(parts[..3].concat()).unwrap();
    let all =
        merge([read_csv(to_csv(&some).as_bytes()).unwrap(), parts[3..].concat()].concat()).unwrap();
    assert_eq!(counts(&all), counts(&run("z4-bch-7-4", &whole)));
    assert!(all.iter().all(|row| row.shards.iter().copied().eq(1..=5)));

    let with = |other: Vec<Row>| merge([some.clone(), other].concat()).unwrap_err();
    assert_eq!(with(parts[1].clone()), ResultsError::RepeatedShard { shard: 1, count: 5 });
    let strangers = [
        shard("z9-bch-8-2", 2, 5, |_| {}),
        shard("z4-bch-7-4", 2, 4, |_| {}),
        shard("z4-bch-7-4", 2, 5, |settings| settings.seed = 2),
        shard("z4-bch-7-4", 2, 5, |settings| settings.max_frames = 999),
        shard("z4-bch-7-4", 2, 5, |settings| settings.frame_errors = Some(9)),
        shard("z4-bch-7-4", 2, 5, |settings| settings.points[1] = 0.3),
        shard("z4-bch-7-4", 2, 5, |settings| settings.channel = Channel::Erasure),
        shard("z4-bch-7-4", 2, 5, |settings| settings.decoders = vec![Decoding::Lee]),
    ];
    for stranger in strangers {
        assert!(matches!(with(stranger), ResultsError::Mismatch { .. }));
    }
}

#[test]
fn an_interrupted_run_keeps_what_it_has_counted() {
    let endless = settings(Channel::Symmetric, &[0.1, 0.2], u64::MAX);
    let stop = AtomicBool::new(false);
    let progress = |row: &Row| stop.store(row.counts.frames > 1000, Ordering::Relaxed);
    let rows = Vec::from_iter(set_up("z4-bch-7-4", &endless).unwrap().rows(&stop, progress));
    assert!(rows[0].interrupted && rows[0].counts.frames > 1000);
    let bounded = settings(Channel::Symmetric, &[0.1], rows[0].counts.frames);
    assert_eq!(counts(&rows), counts(&run("z4-bch-7-4", &bounded)));
}

/// Users keep files like this one. A change to it needs a new `CSV_FORMAT`, and a reader for both.
const FORMAT_1: &str = include_str!("../vectors/sim-format-1.csv");

#[test]
fn the_csv_format_and_the_counts_of_a_seed_are_pinned() {
    let stored = read_csv(FORMAT_1.as_bytes()).unwrap();
    assert_eq!((CSV_FORMAT, to_csv(&stored).as_str()), (1, FORMAT_1));
    for row in stored {
        let channel = if row.channel == "symmetric" { Channel::Symmetric } else { awgn("9psk") };
        let fresh = run(&row.code, &settings(channel, &[row.point], row.counts.frames));
        assert_eq!(counts(&fresh), [row.counts]);
    }
}

#[test]
fn damaged_results_are_refused_with_their_line_and_column() {
    let refusal =
        |from, to| read_csv(FORMAT_1.replacen(from, to, 1).as_bytes()).unwrap_err().to_string();
    assert_eq!(refusal("\n1,", "\n2,"), "line 2 is in format 2, and this version reads format 1");
    assert_eq!(refusal(",2000,", ",many,"), "line 2: `frames` cannot be `many`");
    assert!(refusal(",2000,", ",2,").starts_with("line 2: `frame_errors` cannot be"));
    assert_eq!(refusal(",1,1,false", ",2,1,false"), "line 2: `shards` cannot be `2`");
    assert!(refusal("seed", "sede").contains("no column `seed`"));
    assert_eq!(read_csv(&b""[..]), Err(ResultsError::Column { column: "format" }));
    let cut = &FORMAT_1.as_bytes()[..FORMAT_1.len() - 60];
    assert!(matches!(read_csv(cut), Err(ResultsError::Csv { .. })));
}

#[test]
fn a_plot_names_its_curves_and_takes_any_rates() {
    for points in [&[0.0][..], &[1.0], &[0.0, 0.1, 1.0], &[0.001, 0.3]] {
        let mut settings = settings(Channel::PlusMinusOne, points, 300);
        settings.decoders.push(Decoding::Lee);
        let svg = plot(&run("z4-bch-7-4", &settings)).unwrap();
        assert!(svg.contains("z4-bch-7-4, hard") && svg.contains("z4-bch-7-4, lee"));
        assert_eq!(svg.contains("theory") && svg.contains("uncoded, 8 bits"), points != [0.0]);
    }
    assert_eq!(plot(&read_csv(FORMAT_1.as_bytes()).unwrap()), Err(ResultsError::MixedAxes));
    assert_eq!(plot(&[]), Err(ResultsError::Empty));
}

#[test]
fn impossible_settings_are_refused_before_anything_runs() {
    let refusal = |name, channel, points: &[f64], decoder| {
        let mut settings = settings(channel, points, 1);
        settings.decoders = vec![decoder];
        set_up(name, &settings).unwrap_err().to_string()
    };
    let small = "z4-bch-7-4";
    let hard = Decoding::Hard;
    let chase = Decoding::Soft(Strategy::Chase { positions: 8 });
    let cases = [
        (refusal(small, Channel::Symmetric, &[1.5], hard), "p is 1.5"),
        (refusal(small, Channel::Erasure, &[f64::NAN], hard), "p is NaN"),
        (refusal(small, Channel::Symmetric, &[], hard), "at least one point"),
        (refusal(small, Channel::Symmetric, &[0.1, 0.1], hard), "0.1 is listed twice"),
        (refusal(small, Channel::Burst { length: 0 }, &[0.1], hard), "symbol in a burst"),
        (refusal(small, Channel::Symmetric, &[0.1], chase), "needs reliabilities"),
        (refusal(small, awgn("qpsk"), &[1.0], chase), "at most 7 positions"),
        (refusal(small, awgn("qpsk"), &[f64::INFINITY], hard), "Eb/N0 is inf"),
        (refusal(small, awgn("8psk"), &[1.0], hard), "do not fit 8 points"),
        (refusal("ring='Z2^64';n=7;t=1", awgn("bpsk"), &[1.0], hard), "too many to modulate"),
        (refusal("ring='Z4';n=7;checks=7", Channel::Symmetric, &[0.1], hard), "single codeword"),
    ];
    for (message, cause) in cases {
        assert!(message.contains(cause), "{message}");
    }
    assert!(["0/2", "3/2", "1", "1/0", "a/b"].iter().all(|text| text.parse::<Shard>().is_err()));
}
