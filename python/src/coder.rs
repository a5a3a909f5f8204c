//! The encoder and the decoder of words, frames or pages, which threads may share.

use std::sync::{Mutex, PoisonError};

use bytemuck::{Pod, cast_slice, cast_slice_mut};
use numpy::{Element, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use ringfec::frames::{FrameDecoder, FrameEncoder, FrameError, Layout, Received};
use ringfec::pages::{PageDecoder, PageEncoder, PageLayout};
use ringfec::wide::WideDecoder;
use ringfec::{
    Algorithm, Backend, Code as _, Decoder, Encoder, Metric, Outcome, RuntimeCode, Tally,
};

use crate::arrays::{
    Array, as_in_batch, erasure_lists, frame_refusal, plain, read, refusal, shaped, statuses, write,
};
use crate::code::Code;

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Auto, Algorithm::Layered, Algorithm::BerlekampMassey, Algorithm::Transform];

/// What one call holds.
#[allow(clippy::large_enum_variant, reason = "it is boxed whole")]
#[derive(Clone)]
enum Worker {
    Words(Decoder<RuntimeCode>, Encoder<RuntimeCode>),
    Frames(FrameDecoder<RuntimeCode>, FrameEncoder<RuntimeCode>),
    Pages(PageDecoder<RuntimeCode>, PageEncoder<RuntimeCode>),
    Wide(WideDecoder),
}

#[pyclass(frozen, module = "ringfec._native")]
pub struct Coder {
    /// One to copy, and those that no call holds.
    #[allow(clippy::vec_box, reason = "a call moves its worker out and back")]
    workers: Mutex<(Box<Worker>, Vec<Box<Worker>>)>,
    /// The bytes of a symbol, or of an integer of a frame that is packed.
    width: usize,
    #[pyo3(get)]
    words: usize,
    #[pyo3(get)]
    frame_symbols: usize,
    #[pyo3(get)]
    frame_bytes: usize,
    #[pyo3(get)]
    message_bytes: usize,
}

fn named<T: Copy>(
    what: &str,
    name: &str,
    choices: impl Iterator<Item = (&'static str, T)>,
) -> PyResult<T> {
    let choices = Vec::from_iter(choices);
    let known = || Vec::from_iter(choices.iter().map(|own| own.0)).join(", ");
    let found = choices.iter().find(|own| own.0 == name).map(|own| own.1);
    found.ok_or_else(|| refusal(format_args!("{what} is one of {}, not {name:?}", known())))
}

type Decoded<'py> = (Bound<'py, PyAny>, Bound<'py, PyBytes>, Bound<'py, PyAny>);

/// Calls a method for the integers of a coder's arrays, if its symbols are single ones.
macro_rules! by_width {
    ($coder:ident.$method:ident($array:expr)) => {
        match $coder.width {
            1 => $coder.$method::<u8>($array),
            2 => $coder.$method::<u16>($array),
            4 => $coder.$method::<u32>($array),
            8 => $coder.$method::<u64>($array),
            _ => Ok(None),
        }
    };
}

impl Worker {
    fn encode(&mut self, messages: &[u8], frames: &mut [u8]) -> Result<(), FrameError> {
        match self {
            Self::Words(_, encoder) => Ok(encoder.encode_batch(messages, frames)?),
            Self::Frames(_, encoder) => encoder.encode(messages, frames),
            Self::Pages(_, encoder) => encoder.encode(messages, frames),
            Self::Wide(decoder) => Ok(decoder.code().encode(messages, frames)?),
        }
    }

    fn decode(
        &mut self,
        frames: &mut [u8],
        erasures: &[&[usize]],
        outcomes: &mut [Outcome],
    ) -> Result<Tally, FrameError> {
        match self {
            // The batch kernels cost a lone word more than they save.
            Self::Words(decoder, _) if outcomes.len() == 1 => {
                let erasures = erasures.first().copied().unwrap_or_default();
                let result = decoder.decode_with_erasures(frames, erasures);
                outcomes[0] = as_in_batch(result.map(|report| report.outcome()))?;
                Ok(Tally::of(outcomes))
            }
            Self::Words(decoder, _) => {
                Ok(decoder.decode_batch_with_erasures(frames, erasures, outcomes)?)
            }
            Self::Frames(decoder, _) => {
                decoder.decode(Received::new(frames).with_erasures(erasures), outcomes)
            }
            Self::Pages(decoder, _) => decoder.decode(frames, outcomes),
            Self::Wide(decoder) => Ok(decoder.decode(frames, erasures, outcomes)?),
        }
    }
}

impl Coder {
    fn encode_integers<'py, T: Element + Pod>(
        &self,
        object: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let Some(array) =
            plain::<T>(object, self.message_bytes / self.width).filter(|_| self.message_bytes != 0)
        else {
            return Ok(None);
        };
        let array = array.try_readonly()?;
        let messages: &[u8] = cast_slice(array.as_slice()?);
        let length = self.frame_bytes / self.width;
        let mut frames = vec![T::zeroed(); messages.len() / self.message_bytes * length];
        let bytes = cast_slice_mut(&mut frames);
        self.with_worker(object.py(), |worker| worker.encode(messages, bytes))?;
        shaped(object.py(), frames, array.shape(), length).map(Some)
    }

    fn decode_integers<'py, T: Element + Pod>(
        &self,
        object: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Decoded<'py>>> {
        let py = object.py();
        let length = self.frame_bytes / self.width;
        let Some(array) = plain::<T>(object, length) else { return Ok(None) };
        let mut frames = array.to_vec()?;
        if array.ndim() == 1 && self.words == 1 {
            // For one word, each allocation and each call into NumPy shows in the time.
            let bytes = cast_slice_mut(&mut frames);
            let received = PyBytes::new(py, bytes).into_any();
            let outcome = &mut [Outcome::Clean];
            self.with_worker(py, |worker| worker.decode(bytes, &[], outcome))?;
            return Ok(Some((
                shaped(py, frames, &[length], length)?,
                statuses(py, outcome)?,
                received,
            )));
        }
        let shape = array.shape().to_vec();
        let outcomes = &mut vec![Outcome::Clean; frames.len() / length * self.words];
        let bytes = cast_slice_mut(&mut frames);
        let tally = self.with_worker(py, |worker| worker.decode(bytes, &[], outcomes))?;
        let received = match tally.corrected + tally.erased {
            0 => PyBytes::new(py, &[]).into_any(),
            _ => object.call_method0(intern!(py, "tobytes"))?,
        };
        Ok(Some((shaped(py, frames, &shape, length)?, statuses(py, outcomes)?, received)))
    }

    fn with_worker<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Worker) -> Result<T, FrameError> + Send,
    ) -> PyResult<T> {
        let lock = || self.workers.lock().unwrap_or_else(PoisonError::into_inner);
        let run = || {
            let mut worker = {
                let (first, idle) = &mut *lock();
                idle.pop().unwrap_or_else(|| first.clone())
            };
            let result = work(&mut worker);
            lock().1.push(worker);
            result
        };
        py.detach(run).map_err(frame_refusal)
    }
}

#[pymethods]
impl Coder {
    /// `settings` are the metric, the algorithm and the backend; `frames` the depth, the shortening and the puncturing.
    #[new]
    fn new(
        code: &Code,
        settings: [String; 3],
        max_errors: Option<usize>,
        frames: [usize; 3],
        packed: Option<&str>,
        layout_file: Option<&[u8]>,
    ) -> PyResult<Self> {
        let [metric, algorithm, backend] = &settings;
        let metric = named(
            "metric",
            metric,
            [("hamming", Metric::Hamming), ("lee", Metric::Lee)].into_iter(),
        )?;
        let algorithm =
            named("algorithm", algorithm, ALGORITHMS.map(|own| (own.name(), own)).into_iter())?;
        let backend = named(
            "backend",
            backend,
            [Backend::Auto].into_iter().chain(Backend::available()).map(|own| (own.name(), own)),
        )?;
        let max_errors = max_errors.unwrap_or(usize::MAX);
        let layout = Layout::new().interleaved(frames[0]).shortened(frames[1]).punctured(frames[2]);
        let orders = [("msb", layout.packed()), ("lsb", layout.packed_lsb_first())];
        let layout = packed.map_or(Ok(layout), |name| named("packed", name, orders.into_iter()))?;
        let width = if packed.is_some() || layout_file.is_some() { 1 } else { code.symbol_bytes };
        let done =
            |worker: Worker, [words, frame_symbols, frame_bytes, message_bytes]: [usize; 4]| {
                Ok(Self {
                    workers: Mutex::new((worker.into(), Vec::new())),
                    width,
                    words,
                    frame_symbols,
                    frame_bytes,
                    message_bytes,
                })
            };
        if code.tabled.is_none()
            && (metric, algorithm, layout, layout_file)
                == (Metric::Hamming, Algorithm::Auto, Layout::new(), None)
        {
            let wide = code.wide()?;
            let decoder =
                wide.decoder().with_backend(backend).map_err(refusal)?.with_max_errors(max_errors);
            return done(
                Worker::Wide(decoder),
                [
                    1,
                    code.length,
                    code.length * code.symbol_bytes,
                    wide.dimension() * code.symbol_bytes,
                ],
            );
        }
        let code = code.tabled()?;
        let decoder = code
            .decoder()
            .with_backend(backend)
            .and_then(|own| own.with_algorithm(algorithm)?.with_metric(metric));
        let decoder = decoder.map_err(refusal)?.with_max_errors(max_errors);
        let encoder = code.encoder().with_backend(backend).map_err(refusal)?;
        if let Some(file) = layout_file {
            let pages = PageLayout::new(file, code, layout).map_err(refusal)?;
            let sizes =
                [pages.words(), 0, pages.page_bits().div_ceil(8), pages.message_bits().div_ceil(8)];
            let encoder = PageEncoder::new(encoder, pages.clone()).map_err(refusal)?;
            return done(
                Worker::Pages(PageDecoder::new(decoder, pages).map_err(refusal)?, encoder),
                sizes,
            );
        }
        let own = layout.sizes(code).map_err(refusal)?;
        let worker = if layout == Layout::new() {
            Worker::Words(decoder, encoder)
        } else {
            Worker::Frames(
                FrameDecoder::new(decoder, layout).map_err(refusal)?,
                FrameEncoder::new(encoder, layout).map_err(refusal)?,
            )
        };
        done(worker, [own.words, own.words * own.word_symbols, own.frame_bytes, own.message_bytes])
    }

    fn encode(&self, py: Python<'_>, messages: &Array<'_>, frames: &Array<'_>) -> PyResult<()> {
        read(messages, |messages| {
            write(frames, |frames| self.with_worker(py, |worker| worker.encode(messages, frames)))
        })
    }

    /// The frames of an array that needs no conversion, or `None` for any other object.
    fn encode_plain<'py>(
        &self,
        messages: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        by_width!(self.encode_integers(messages))
    }

    /// The same for decoding: the frames, the statuses, and the bytes of the input if any has changed.
    fn decode_plain<'py>(&self, frames: &Bound<'py, PyAny>) -> PyResult<Option<Decoded<'py>>> {
        by_width!(self.decode_integers(frames))
    }

    /// Corrects frames in place, and returns the statuses of their words. If `joint` is above 1, a wide code takes so many
    /// words together, and any other those of each frame.
    fn decode<'py>(
        &self,
        py: Python<'py>,
        frames: &Array<'_>,
        erased: Option<&[u8]>,
        joint: usize,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let mut outcomes = Vec::new();
        let run = |frames: &mut [u8]| {
            self.with_worker(py, |worker| {
                let lists = erased.map_or_else(Vec::new, |flags| {
                    erasure_lists(flags, self.frame_symbols, self.words)
                });
                let lists = Vec::from_iter(lists.iter().map(Vec::as_slice));
                outcomes.resize(frames.len() / self.frame_bytes * self.words, Outcome::Clean);
                match worker {
                    Worker::Frames(decoder, _) if joint > 1 => decoder
                        .decode_jointly(Received::new(frames).with_erasures(&lists), &mut outcomes),
                    Worker::Wide(decoder) if joint > 1 => {
                        for (index, (words, own)) in frames
                            .chunks_mut(joint * self.frame_bytes)
                            .zip(outcomes.chunks_mut(joint))
                            .enumerate()
                        {
                            let lists =
                                lists.get(index * joint..(index + 1) * joint).unwrap_or_default();
                            decoder.decode_jointly(words, lists, own, |_, _, _| {})?;
                        }
                        Ok(Tally::of(&outcomes))
                    }
                    _ => worker.decode(frames, &lists, &mut outcomes),
                }
            })
        };
        write(frames, run)?;
        statuses(py, &outcomes)
    }

    fn extract_messages(
        &self,
        py: Python<'_>,
        frames: &Array<'_>,
        messages: &Array<'_>,
    ) -> PyResult<()> {
        let run = |frames: &[u8], messages: &mut [u8]| {
            self.with_worker(py, |worker| match worker {
                Worker::Words(decoder, _) => {
                    Ok(decoder.code().extract_message(frames, messages)?)
                }
                Worker::Frames(decoder, _) => decoder.extract_messages(frames, messages),
                Worker::Pages(decoder, _) => decoder.layout().extract_messages(frames, messages),
                Worker::Wide(decoder) => Ok(decoder.code().extract_messages(frames, messages)?),
            })
        };
        read(frames, |frames| write(messages, |messages| run(frames, messages)))
    }
}
