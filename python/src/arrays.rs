//! Between NumPy's arrays and the library's bytes, erasures, outcomes and errors.

use std::fmt::Display;

use numpy::{
    Element, PyArray1, PyArrayDescrMethods, PyArrayDyn, PyArrayMethods, PyUntypedArray,
    PyUntypedArrayMethods,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use ringfec::frames::FrameError;
use ringfec::{DecodeError, InputError, Outcome};

/// A contiguous array of unsigned integers.
pub type Array<'py> = Bound<'py, PyUntypedArray>;

/// Evaluates an expression with a name bound to an array as one of its own integers.
macro_rules! typed {
    ($array:ident => $body:expr) => {
        match $array.dtype().itemsize() {
            1 => typed!(u8, $array => $body),
            2 => typed!(u16, $array => $body),
            4 => typed!(u32, $array => $body),
            _ => typed!(u64, $array => $body),
        }
    };
    ($integer:ty, $array:ident => $body:expr) => {{
        let $array = $array.cast::<PyArrayDyn<$integer>>()?;
        $body
    }};
}

/// An object, if it is just a contiguous array of these integers with such a last axis.
#[inline]
pub fn plain<'a, 'py, T: Element>(
    object: &'a Bound<'py, PyAny>,
    length: usize,
) -> Option<&'a Bound<'py, PyArrayDyn<T>>> {
    // A subclass may mean more than its integers, as a masked array does.
    let array = object
        .cast::<PyArrayDyn<T>>()
        .ok()
        .filter(|_| object.is_exact_instance_of::<PyUntypedArray>())?;
    let fits = array.is_c_contiguous()
        && array.shape().last() == Some(&length)
        && array.data().is_aligned();
    fits.then_some(array)
}

/// The array of some integers, with the leading axes of a shape and this last one.
#[inline]
pub fn shaped<'py, T: Element>(
    py: Python<'py>,
    integers: Vec<T>,
    shape: &[usize],
    length: usize,
) -> PyResult<Bound<'py, PyAny>> {
    Ok(match shape {
        [_] => PyArray1::from_slice(py, &integers).into_any(),
        _ => PyArray1::from_vec(py, integers)
            .reshape([&shape[..shape.len() - 1], &[length]].concat())?
            .into_any(),
    })
}

pub fn read<T>(array: &Array<'_>, work: impl FnOnce(&[u8]) -> PyResult<T>) -> PyResult<T> {
    typed!(array => work(bytemuck::cast_slice(array.try_readonly()?.as_slice()?)))
}

pub fn write<T>(array: &Array<'_>, work: impl FnOnce(&mut [u8]) -> PyResult<T>) -> PyResult<T> {
    typed!(array => work(bytemuck::cast_slice_mut(array.try_readwrite()?.as_slice_mut()?)))
}

/// The erased positions of each word, given a flag for each symbol of frames of so many `symbols` and words.
pub fn erasure_lists(flags: &[u8], symbols: usize, depth: usize) -> Vec<Vec<usize>> {
    let words = flags
        .chunks(symbols.max(1))
        .flat_map(|frame| (0..depth).map(|word| frame.iter().skip(word).step_by(depth)));
    words
        .map(|own| {
            own.enumerate().filter(|(_, flag)| **flag != 0).map(|(position, _)| position).collect()
        })
        .collect()
}

/// The result for one word as a batch gives it: only bad input is an error.
#[inline]
pub fn as_in_batch(result: Result<Outcome, DecodeError>) -> Result<Outcome, InputError> {
    match result {
        Err(DecodeError::Input(error)) => Err(error),
        result => Ok(result.unwrap_or(Outcome::Failed)),
    }
}

/// A 32-bit integer for each outcome: the symbols that changed, -1 for a failure, and for an erased word -2 less its flips.
pub fn statuses<'py>(py: Python<'py>, outcomes: &[Outcome]) -> PyResult<Bound<'py, PyBytes>> {
    let status = |outcome: &Outcome| match *outcome {
        Outcome::Clean => 0,
        Outcome::Corrected { errors, erasures } => i32::from(errors) + i32::from(erasures),
        Outcome::Erased { flips } => -2 - i32::from(flips),
        _ => -1,
    };
    PyBytes::new_with(py, 4 * outcomes.len(), |bytes| {
        bytes
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(outcomes)
            .for_each(|(own, outcome)| *own = status(outcome).to_ne_bytes());
        Ok(())
    })
}

pub fn refusal(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// The same with the word at fault, counted through the whole batch.
pub fn frame_refusal(error: impl Into<FrameError>) -> PyErr {
    let error = error.into();
    let input = if let FrameError::Input(error) = &error { InputError::word(error) } else { None };
    input.map_or_else(|| refusal(error), |word| refusal(format_args!("word {word}: {error}")))
}
