//! A code of either width, what is known of it, and its shares.

use std::sync::OnceLock;

use pyo3::prelude::*;
use ringfec::shares::Recoverer;
use ringfec::structure::{Structure, Vector};
use ringfec::wide::{WideCode, WideError};
use ringfec::{Code as _, CodeFile, Outcome, RuntimeCode};

use crate::arrays::{Array, frame_refusal, read, refusal, write};

/// A symbol, by its digits.
type Digits = Vec<u64>;

/// The name, the description and the code file of each code of the catalogue.
#[pyfunction]
pub fn catalogue() -> Vec<(&'static str, &'static str, &'static str)> {
    ringfec::catalogue::entries()
        .iter()
        .map(|own| (own.name(), own.description(), own.code_file()))
        .collect()
}

#[pyclass(frozen, module = "ringfec._native")]
pub struct Code {
    /// `None` if the ring is too wide for the engine.
    pub tabled: Option<RuntimeCode>,
    wide: OnceLock<Result<WideCode, WideError>>,
    #[pyo3(get)]
    pub length: usize,
    #[pyo3(get)]
    checks: usize,
    #[pyo3(get)]
    pub symbol_bytes: usize,
    #[pyo3(get)]
    message_positions: Vec<usize>,
    /// The largest value of each digit, by its 64-bit limbs.
    #[pyo3(get)]
    digit_maxima: Vec<[u64; 4]>,
}

impl Code {
    pub fn tabled(&self) -> PyResult<&RuntimeCode> {
        self.tabled.as_ref().ok_or_else(|| refusal("this needs a modulus of at most 2^64, and a residue field of fewer than 2^32 elements"))
    }

    pub fn wide(&self) -> PyResult<&WideCode> {
        let build =
            || self.tabled.as_ref().map_or(Err(WideError::Ring), |own| WideCode::new(own.file()));
        self.wide.get_or_init(build).as_ref().map_err(refusal)
    }

    fn of(file: &[u8]) -> PyResult<Self> {
        let code = match CodeFile::from_bytes(file) {
            Err(error) if error.is_too_wide() => {
                let code = WideCode::from_bytes(file).map_err(refusal)?;
                return Ok(Self {
                    tabled: None,
                    length: code.length(),
                    checks: code.checks(),
                    symbol_bytes: code.symbol_bytes(),
                    message_positions: code.message_positions().collect(),
                    digit_maxima: code.digit_maxima().collect(),
                    wide: Ok(code).into(),
                });
            }
            file => RuntimeCode::new(file.map_err(refusal)?).map_err(refusal)?,
        };
        Ok(Self {
            length: code.length(),
            checks: code.checks(),
            symbol_bytes: code.symbol_width() * code.symbol_limbs(),
            message_positions: code.message_positions().collect(),
            digit_maxima: code.radices().map(|radix| [(radix - 1) as u64, 0, 0, 0]).collect(),
            wide: OnceLock::new(),
            tabled: Some(code),
        })
    }
}

fn digits(vector: &Vector) -> Vec<Digits> {
    vector.entries().map(Vec::from).collect()
}

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python<'_>, file: &[u8]) -> PyResult<Self> {
        py.detach(|| Self::of(file))
    }

    fn lee_radius(&self) -> PyResult<usize> {
        Ok(self.tabled()?.lee_radius())
    }

    fn is_wide(&self) -> bool {
        self.tabled.is_none()
    }

    fn is_free(&self) -> bool {
        self.tabled.as_ref().is_none_or(|own| own.is_free())
    }

    fn message_maxima(&self) -> PyResult<Vec<u64>> {
        Ok(self.tabled()?.message_maxima().collect())
    }

    fn to_toml(&self) -> Option<String> {
        self.tabled.as_ref().map(|own| own.file().to_toml())
    }

    fn notes(&self) -> Vec<String> {
        self.tabled.iter().flat_map(|own| own.file().notes()).map(ToString::to_string).collect()
    }

    fn generator_polynomial(&self) -> PyResult<Option<Vec<Digits>>> {
        Ok(Structure::of(self.tabled()?)
            .generator_polynomial()
            .map(|own| digits(own.coefficients())))
    }

    fn matrix(&self, py: Python<'_>, is_generator: bool) -> PyResult<Vec<Vec<Digits>>> {
        let structure = Structure::of(self.tabled()?);
        Ok(py.detach(|| match is_generator {
            true => structure.generator_matrix().map(|row| digits(&row)).collect(),
            false => structure.expanded_parity_check_matrix().map(|row| digits(&row)).collect(),
        }))
    }

    fn points(&self) -> PyResult<Option<Vec<u64>>> {
        Ok(self.wide()?.points().map(Vec::from))
    }

    /// From polynomials to words, or the reverse.
    fn evaluate(
        &self,
        py: Python<'_>,
        given: &Array<'_>,
        result: &Array<'_>,
        is_inverse: bool,
    ) -> PyResult<()> {
        let code = self.wide()?;
        let call = if is_inverse { WideCode::interpolate } else { WideCode::evaluate };
        read(given, |given| {
            write(result, |result| py.detach(|| call(code, given, result)).map_err(frame_refusal))
        })
    }

    /// Writes the secret of some shares and returns the liars, unless too many disagree.
    fn recover(
        &self,
        py: Python<'_>,
        parties: Vec<u64>,
        shares: &Array<'_>,
        secret: &Array<'_>,
        quorum: usize,
    ) -> PyResult<Option<Vec<u64>>> {
        let mut recoverer =
            Recoverer::new(self.wide()?.decoder()).map_err(refusal)?.with_quorum(quorum);
        let mut liars = Vec::new();
        let outcomes = &mut [Outcome::Clean];
        let mut run = |shares: &[u8], secret: &mut [u8]| {
            py.detach(|| {
                recoverer
                    .recover_batch(&parties, shares, secret, outcomes, |_, party| liars.push(party))
            })
            .map_err(refusal)
        };
        let tally = read(shares, |shares| write(secret, |secret| run(shares, secret)))?;
        Ok((tally.failed == 0).then_some(liars))
    }
}
