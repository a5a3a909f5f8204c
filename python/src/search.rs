//! Finding the code of some words.

use std::cell::Cell;

use pyo3::prelude::*;
use ringfec::identify::{Family, IdentifyError, Search};

use crate::arrays::refusal;

/// A code file; its clean, corrected and failed words; and the catalogue's names, each with a shortening.
type Finding = (String, [u64; 3], Vec<(&'static str, usize)>);

/// `frames` are 32-bit symbols, or bytes if they are packed. `narrowing` is the field, the modulus and the bits of a symbol.
#[pyfunction]
pub fn identify(
    py: Python<'_>,
    frames: &[u8],
    length: usize,
    is_high_first: Option<bool>,
    is_cyclic: Option<bool>,
    narrowing: [Option<u32>; 3],
    depth: usize,
) -> PyResult<Option<Finding>> {
    py.detach(|| {
        let signal = Cell::new(Ok(()));
        let goes_on = |_| {
            Python::attach(|py| py.check_signals()).map_err(|error| signal.set(Err(error))).is_ok()
        };
        let [field, modulus, bits] = narrowing;
        let mut search = Search::new().interleaved(depth).with_progress(&goes_on);
        search = is_cyclic
            .map(|own| if own { Family::Cyclic } else { Family::ReedSolomon })
            .into_iter()
            .fold(search, Search::with_family);
        search = field.into_iter().fold(search, Search::with_field);
        search = modulus.into_iter().fold(search, Search::with_modulus);
        search =
            bits.into_iter().fold(search, |search, bits| search.with_symbol_bits(bits as usize));
        let result = match is_high_first {
            Some(order) => search.in_packed(frames, length, order),
            None => search.in_symbols(&bytemuck::pod_collect_to_vec(frames), length),
        };
        signal.replace(Ok(()))?;
        match result {
            Err(IdentifyError::NothingFits) => Ok(None),
            result => result.map_err(refusal).map(|found| {
                let names =
                    found.catalogue.iter().map(|(entry, shortened)| (entry.name(), *shortened));
                Some((
                    found.code_file,
                    [found.tally.clean, found.tally.corrected, found.tally.failed],
                    names.collect(),
                ))
            }),
        }
    })
}
