//! The results of a simulation as a table. As in AFF3CT, every line but a row starts with `#`.

use ringfec::sim::{Channel, Row, Simulation};

use crate::printable::Printable;

/// The lines that echo the settings.
pub fn preamble(simulation: &Simulation) -> String {
    let settings = simulation.settings();
    let errors = settings.frame_errors.map(|errors| format!(" or {errors} frame errors"));
    format!(
        "# ringfec {}: seed {}, shard {}, threads {}; each point stops at {} frames{}\n\
         # FRA frames, BE bit errors, FE frame errors = FAIL detected + MISC miscorrected,\n\
         # FER_LOW to FER_HIGH the 95% interval, DEC_THR Mbit/s of message on one thread\n",
        env!("CARGO_PKG_VERSION"),
        settings.seed,
        settings.shard,
        simulation.threads(),
        settings.max_frames,
        errors.unwrap_or_default(),
    )
}

struct Column {
    title: &'static str,
    width: usize,
    /// `None` is printed as a dash.
    cell: fn(&Row) -> Option<String>,
}

const fn column(title: &'static str, width: usize, cell: fn(&Row) -> Option<String>) -> Column {
    Column { title, width, cell }
}

const COLUMNS: [Column; 13] = [
    column("FRA", 10, |row| Some(row.counts.frames.to_string())),
    column("BE", 8, |row| row.has_bits.then(|| row.counts.bit_errors.to_string())),
    column("FE", 7, |row| Some(row.counts.frame_errors().to_string())),
    column("FAIL", 7, |row| Some(row.counts.failures.to_string())),
    column("MISC", 7, |row| Some(row.counts.miscorrections.to_string())),
    column("BER", 8, |row| row.ber().map(rate)),
    column("SER", 8, |row| row.ser().map(rate)),
    column("FER", 8, |row| row.counts.fer().map(rate)),
    column("FER_LOW", 8, |row| Some(rate(*row.counts.fer_interval().start()))),
    column("FER_HIGH", 8, |row| Some(rate(*row.counts.fer_interval().end()))),
    column("THEORY", 8, |row| row.theory_fer.map(rate)),
    column("DEC_THR", 8, |row| row.decoder_mbps().map(|mbps| format!("{mbps:.1}"))),
    column("TIME", 7, |row| Some(format!("{:.2}s", row.elapsed.as_secs_f64()))),
];

fn rate(value: f64) -> String {
    format!("{value:.2e}")
}

fn line(start: &str, point: &str, cell: impl Fn(&Column) -> String) -> String {
    let cells = COLUMNS.iter().map(|column| format!(" {:>1$}", cell(column), column.width));
    format!("{start}{point:>7}{}", String::from_iter(cells))
}

/// The lines above the rows of one code and decoder.
pub fn heading(row: &Row, channel: &Channel) -> String {
    let point = if matches!(channel, Channel::Awgn(_)) { "Eb/N0" } else { "p" };
    let Row { code, length, dimension, decoder, channel, .. } = row;
    let code = Printable(code);
    let titles = line("#", point, |column| column.title.into());
    format!("#\n# {code} (n = {length}, k = {dimension}), {decoder} decoder, {channel}\n{titles}\n")
}

pub fn row(row: &Row) -> String {
    let cells = line(" ", &row.point.to_string(), |it| (it.cell)(row).unwrap_or("-".into()));
    cells + if row.interrupted { " # interrupted\n" } else { "\n" }
}
