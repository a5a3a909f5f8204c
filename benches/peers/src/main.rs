//! Prints the table of ratios: a peer's time for each word divided by ringfec's, in one run.

mod chart;
mod latency;
mod links;
mod rows;
mod shares;

use std::path::PathBuf;
use std::time::Duration;

use clap::Parser;
use ringfec::{Algorithm, Backend, Code};
use ringfec_peers::contest::{Contestant, Load, WORDS, interleave};
use ringfec_peers::ours::{Setting, Workload, ringfec};
use ringfec_peers::words::code;
use rows::{Peer, Row};

#[derive(Parser)]
#[command(about)]
struct Arguments {
    /// Runs only the rows whose code and load contain one of these; `links` is the table of multistage
    /// and Lee decoding, and `shares` that of shares and shards
    filters: Vec<String>,
    /// Runs only this backend [default: each that this CPU has]
    #[arg(long)]
    backend: Option<String>,
    /// The time to spend on each row
    #[arg(long, default_value_t = 1.0)]
    seconds: f64,
    /// Draws the ratios of the fastest backend as an SVG file
    #[arg(long)]
    chart: Option<PathBuf>,
}

fn main() {
    let Arguments { filters, backend: only, seconds, mut chart } = Arguments::parse();
    let mut backends: Vec<Backend> = Backend::available().collect();
    backends.retain(|backend| only.as_ref().is_none_or(|name| name == backend.name()));
    for &backend in backends.iter().rev() {
        let label = |row: &Row| format!("{} {}", row.code, load_name(row));
        let all = if backend == Backend::Portable { rows::PORTABLE } else { rows::VECTOR };
        let chosen = Vec::from_iter(all.iter().filter(|row| {
            filters.is_empty() || filters.iter().any(|filter| label(row).contains(filter))
        }));
        if chosen.is_empty() {
            continue;
        }
        let mut ratios = Vec::new();
        println!("\n### {backend}\n");
        println!(
            "| code | load | peer | peer ns | one word: ns | ratio | batch: ns | ratio | Gb/s | run time / static |"
        );
        println!("| --- | --- | --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
        for row in chosen {
            let measured = print_row(row, backend, Duration::from_secs_f64(seconds));
            if let Some((peer, measured)) = row.peer.zip(measured) {
                ratios
                    .push((format!("{} / {}", label(row), peer.name()).replace('`', ""), measured));
            }
        }

        if let Some(path) = chart.take() {
            chart::draw(&path, &format!("ringfec on {backend}, beside its peers"), &ratios)
                .expect("the chart cannot be written");
        }
    }
    if filters.is_empty() || filters.iter().any(|filter| filter == "links") {
        links::print(Duration::from_secs_f64(seconds));
    }
    if filters.is_empty() || filters.iter().any(|filter| filter == "shares") {
        shares::print(Duration::from_secs_f64(seconds));
    }
    if filters.is_empty()
        && let Some(&fastest) = backends.last()
    {
        latency::print(fastest);
    }
}

fn load_name(row: &Row) -> String {
    let load = match row.load {
        Load::Encode => "encode".into(),
        Load::Decode(0, 0) => "clean".into(),
        Load::Decode(1, 0) => "1 error".into(),
        Load::Decode(errors, 0) => format!("{errors} errors"),
        Load::Decode(errors, erasures) => format!("{errors} errors, {erasures} erasures"),
    };
    let load = if row.packed { format!("{load}, packed") } else { load };
    if row.algorithm == Algorithm::Auto { load } else { format!("{load}, `{}`", row.algorithm) }
}

/// Prints one line of the table, and returns its ratios if it has a peer. The times are the static
/// code's, where that is compiled in.
fn print_row(row: &Row, backend: Backend, duration: Duration) -> Option<[f64; 2]> {
    let code = code(row.code);
    let workload = Workload::new(&code, row.load, WORDS);
    let settings = [false, true].map(|batch| Setting {
        load: row.load,
        algorithm: row.algorithm,
        backend,
        packed: row.packed,
        batch,
    });
    let mut contestants = Vec::from_iter(row.peer.map(|peer| peer.contestant(row.load)));
    contestants.extend(settings.map(|setting| ringfec(&code, &workload, setting)));
    contestants.extend(
        settings.into_iter().filter_map(|setting| static_twin(row.code, &workload, setting)),
    );
    let times = interleave(&mut contestants, duration);

    let (peer, times) = times.split_at(usize::from(row.peer.is_some()));
    let peer = peer.first().copied();
    let run_time = &times[..2];
    let ours = &times[times.len() - 2..];
    let ratios = peer.map(|peer| [peer / ours[0], peer / ours[1]]);
    let or_dash = |text: Option<String>| text.unwrap_or_else(|| "-".into());
    let columns = [0, 1].map(|mode| {
        let ratio = or_dash(ratios.map(|ratios| figure(ratios[mode])));
        format!("{} | {ratio}", figure(ours[mode]))
    });
    let bits =
        code.dimension() as f64 * code.radices().map(|radix| (radix as f64).log2()).sum::<f64>();
    let twin = (run_time[0] / ours[0]).max(run_time[1] / ours[1]);
    let name = row.code;
    let load = load_name(row);
    let rate = figure(bits / ours[1]);
    println!(
        "| `{name}` | {load} | {} | {} | {} | {} | {rate} | {twin:.2} |",
        or_dash(row.peer.map(Peer::name)),
        or_dash(peer.map(figure)),
        columns[0],
        columns[1]
    );
    ratios
}

/// Two or three significant digits.
fn figure(value: f64) -> String {
    format!("{value:.*}", usize::from(value < 20.0) + usize::from(value < 1.0))
}

#[cfg(feature = "static-codes")]
fn static_twin(name: &str, workload: &Workload, setting: Setting) -> Option<Contestant> {
    use ringfec::catalogue::*;
    Some(match name {
        "z4-bch-7-4" => ringfec(&Z4Bch7_4::new(), workload, setting),
        "z4-bch-63-45" => ringfec(&Z4Bch63_45::new(), workload, setting),
        "z4-bch-255-223" => ringfec(&Z4Bch255_223::new(), workload, setting),
        "z4-bch-1023-943" => ringfec(&Z4Bch1023_943::new(), workload, setting),
        "z8-bch-255-191" => ringfec(&Z8Bch255_191::new(), workload, setting),
        "z9-bch-8-2" => ringfec(&Z9Bch8_2::new(), workload, setting),
        "z9-bch-80-56" => ringfec(&Z9Bch80_56::new(), workload, setting),
        "z2i-bch-255-223" => ringfec(&Z2iBch255_223::new(), workload, setting),
        "bch-63-45" => ringfec(&Bch63_45::new(), workload, setting),
        "bch-255-223" => ringfec(&Bch255_223::new(), workload, setting),
        "bch-1023-943" => ringfec(&Bch1023_943::new(), workload, setting),
        "nand-4200-4096" => ringfec(&Nand4200_4096::new(), workload, setting),
        "rs-255-223" => ringfec(&Rs255_223::new(), workload, setting),
        "ccsds-255-223" => ringfec(&Ccsds255_223::new(), workload, setting),
        "dvb-204-188" => ringfec(&Dvb204_188::new(), workload, setting),
        "kp4-544-514" => ringfec(&Kp4_544_514::new(), workload, setting),
        "gr2p64-rs-255-223" => ringfec(&Gr2p64Rs255_223::new(), workload, setting),
        _ => return None,
    })
}

#[cfg(not(feature = "static-codes"))]
fn static_twin(_: &str, _: &Workload, _: Setting) -> Option<Contestant> {
    None
}
