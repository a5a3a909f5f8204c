//! The simulator.

use std::sync::atomic::{AtomicBool, Ordering};

use pyo3::prelude::*;
use ringfec::sim::{Channel, Settings, Simulation, csv_header, csv_line};

use crate::arrays::refusal;
use crate::code::Code;

/// A channel's name, its modulation, the length of a burst, and the words that are interleaved.
type ChannelKeys = (String, Option<String>, usize, usize);

fn channel((name, modulation, length, depth): ChannelKeys) -> PyResult<Channel> {
    if modulation.is_some() && name != "awgn" || depth != 1 && name != "burst" {
        return Err(refusal("modulation needs the channel awgn, and interleave the channel burst"));
    }
    Ok(match name.as_str() {
        "symmetric" => Channel::Symmetric,
        "erasure" => Channel::Erasure,
        "plus-minus-one" => Channel::PlusMinusOne,
        "burst" if depth == 1 => Channel::Burst { length },
        "burst" => Channel::InterleavedBurst { length, depth },
        "awgn" => Channel::Awgn(modulation.map(|own| own.parse()).transpose().map_err(refusal)?),
        _ => {
            return Err(refusal(format_args!(
                "channel is symmetric, erasure, plus-minus-one, burst or awgn, not {name:?}"
            )));
        }
    })
}

/// The rows as CSV. `limits` are the most frames at a point and the frame errors that end it.
#[pyfunction]
#[allow(clippy::too_many_arguments, reason = "they are the settings")]
pub fn simulate(
    py: Python<'_>,
    codes: Vec<(String, PyRef<'_, Code>)>,
    keys: ChannelKeys,
    points: Vec<f64>,
    decoders: Vec<String>,
    limits: (u64, Option<u64>),
    seed: u64,
    threads: usize,
) -> PyResult<String> {
    let mut settings = Settings::new(channel(keys)?, points);
    settings.decoders =
        decoders.iter().map(|own| own.parse().map_err(refusal)).collect::<PyResult<_>>()?;
    (settings.max_frames, settings.frame_errors) = limits;
    settings.seed = seed;
    settings.threads = threads;
    let codes = codes
        .into_iter()
        .map(|(name, code)| Ok((name, code.tabled()?.clone())))
        .collect::<PyResult<_>>()?;
    py.detach(|| {
        let simulation = Simulation::new(codes, settings).map_err(refusal)?;
        let stop = AtomicBool::new(false);
        let mut signal = Ok(());
        let rows = simulation.rows(&stop, |_| {
            if signal.is_ok() {
                signal = Python::attach(|py| py.check_signals());
                stop.store(signal.is_err(), Ordering::Relaxed);
            }
        });
        let text = rows.fold(csv_header(), |text, row| text + &csv_line(&row));
        signal.map(|()| text)
    })
}
