//! Decoding beyond the radius: with reliabilities, from samples, or layer by layer. Each corrects words in place, and
//! returns their statuses.

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use ringfec::multistage::{Modulation, MultistageDecoder};
use ringfec::soft::{Reliabilities, SoftDecoder, Strategy};
use ringfec::{Code as _, Outcome};

use crate::arrays::{Array, as_in_batch, erasure_lists, refusal, statuses, write};
use crate::code::Code;

type Statuses<'py> = PyResult<Bound<'py, PyBytes>>;

fn strategy(name: &str, positions: usize) -> PyResult<Strategy> {
    match name {
        "gmd" => Ok(Strategy::Gmd),
        "chase" => Ok(Strategy::Chase { positions }),
        _ => Err(refusal(format_args!("strategy is gmd or chase, not {name:?}"))),
    }
}

/// Runs some work on words and their outcomes, without the interpreter's lock.
fn decode<'py>(
    code: &Code,
    words: &Array<'py>,
    work: impl FnOnce(&mut [u8], &mut [Outcome]) -> PyResult<()> + Send,
) -> Statuses<'py> {
    let py = words.py();
    write(words, |words| {
        let outcomes = &mut vec![Outcome::Clean; words.len() / (code.length * code.symbol_bytes)];
        py.detach(|| work(words, outcomes))?;
        statuses(py, outcomes)
    })
}

/// The reliabilities are the bytes of 32-bit floats.
#[pyfunction]
pub fn decode_soft<'py>(
    code: &Code,
    words: &Array<'py>,
    reliabilities: &[u8],
    alternatives: Option<&[u8]>,
    name: &str,
    positions: usize,
) -> Statuses<'py> {
    let mut decoder =
        SoftDecoder::new(code.tabled()?.decoder(), strategy(name, positions)?).map_err(refusal)?;
    decode(code, words, |words, outcomes| {
        let values: Vec<f32> = bytemuck::pod_collect_to_vec(reliabilities);
        let soft = alternatives
            .into_iter()
            .fold(Reliabilities::new(&values), Reliabilities::with_alternatives);
        decoder.decode_batch(words, soft, outcomes).map(drop).map_err(refusal)
    })
}

/// The samples are the bytes of pairs of 32-bit floats, and each word starts with a new one.
#[pyfunction]
pub fn decode_multistage<'py>(
    code: &Code,
    words: &Array<'py>,
    samples: &[u8],
    modulation: &str,
    name: Option<&str>,
    positions: usize,
) -> Statuses<'py> {
    let modulation = match modulation {
        "psk" => Modulation::Psk,
        "pam" => Modulation::Pam,
        "qam" => Modulation::Qam,
        _ => {
            return Err(refusal(format_args!("modulation is psk, pam or qam, not {modulation:?}")));
        }
    };
    let mut decoder =
        MultistageDecoder::new(code.tabled()?.decoder(), modulation).map_err(refusal)?;
    if let Some(name) = name {
        decoder = decoder.with_strategy(strategy(name, positions)?).map_err(refusal)?;
    }
    decode(code, words, |words, outcomes| {
        let samples: Vec<[f32; 2]> = bytemuck::pod_collect_to_vec(samples);
        let each = decoder.samples(1);
        if samples.len() != outcomes.len() * each {
            return Err(refusal(format_args!("samples must have the shape (..., {each})")));
        }
        let step = if decoder.samples(2) == 2 * each { outcomes.len().max(1) } else { 1 };
        let groups =
            words.chunks_mut(step * code.length * code.symbol_bytes).zip(outcomes.chunks_mut(step));
        let mut groups = groups.zip(samples.chunks(step * each));
        groups.try_for_each(|((words, outcomes), samples)| {
            decoder.decode_batch(samples, words, outcomes).map(drop).map_err(refusal)
        })
    })
}

#[pyfunction]
pub fn decode_each_layer<'py>(
    code: &Code,
    words: &Array<'py>,
    erased: Option<&[u8]>,
) -> Statuses<'py> {
    let mut decoder = code.tabled()?.decoder();
    decode(code, words, |words, outcomes| {
        let lists = erasure_lists(erased.unwrap_or_default(), code.length, 1);
        for (index, word) in words.chunks_mut(code.length * code.symbol_bytes).enumerate() {
            let erasures = lists.get(index).map_or(&[][..], Vec::as_slice);
            let result = decoder.decode_each_layer(word, erasures, |report| report.outcome());
            outcomes[index] = as_in_batch(result)
                .map_err(|error| refusal(format_args!("word {index}: {error}")))?;
        }
        Ok(())
    })
}
