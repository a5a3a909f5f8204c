//! Mapping symbols to points of the plane, and noisy samples back to symbols with reliabilities.
//!
//! Symbols that differ by 1 in Z_m are neighbours, so the likely errors are those of small Lee weight.
//!
//! ```text
//!     4-PSK          4-PAM            16-QAM
//!       1                          12 13 14 15
//!     2   0        0  1  2  3       8  9 10 11
//!       3                           4  5  6  7
//!                                   0  1  2  3
//! ```
//!
//! In Gaussian noise of density N0, a sample y has the likelihood exp(-|y - x|^2 / N0) under the point
//! x. A reliability here is the squared distance to the second nearest point less that to the nearest,
//! which is N0 times the log-likelihood ratio. The [`soft`](crate::soft) decoders ignore the factor.
//!
//! ```
//! use ringfec::modulation::Constellation;
//! use ringfec::soft::{Reliabilities, SoftDecoder, Strategy};
//! use ringfec::{Code, catalogue::Z4Bch7_4};
//!
//! let code = Z4Bch7_4::new();
//! let qpsk = Constellation::psk(4)?;
//! let sent = [3, 1, 2, 1, 0, 0, 0u8];
//! let mut samples = [[0.0; 2]; 7];
//! qpsk.map(&sent, &mut samples)?;
//! (samples[4], samples[6]) = ([0.6, 0.7], [0.5, -0.7]); // Two errors; the code corrects one.
//!
//! let mut word = [0u8; 7];
//! let mut alternatives = [0; 7];
//! let mut values = [0.0; 7];
//! qpsk.demap(&samples, &mut word, &mut alternatives, &mut values)?;
//! let reliabilities = Reliabilities::new(&values).with_alternatives(&alternatives);
//! SoftDecoder::new(code.decoder(), Strategy::Chase { positions: 2 })?
//!     .decode(&mut word, reliabilities)?;
//! assert_eq!(word, sent);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use alloc::vec::Vec;
use core::f64::consts::TAU;
use core::fmt;
use core::str::FromStr;

use crate::api::Symbol;
use crate::api::symbol::check_length;
use crate::engine::word::error::InputError;
use crate::ring::table::write_packed;

/// A point of the plane: its in-phase part and its quadrature part.
pub type Sample = [f32; 2];

/// A constellation that does not exist, or an input that does not fit one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum ModulationError {
    /// The number of points, the `order`, is below 2 or above [`Constellation::MAX_ORDER`].
    #[error("a constellation has from 2 to {} points, not {order}", Constellation::MAX_ORDER)]
    Order { order: usize },
    /// The `order` of a QAM constellation is no square.
    #[error("square QAM needs a square number of points, not {order}")]
    NotSquare { order: usize },
    /// The text names no constellation.
    #[error("a constellation is `bpsk`, `qpsk`, or a number and `psk`, `pam` or `qam`, as `8psk`")]
    Name,
    /// Integers of `bytes` bytes cannot hold all the symbols of this `order`.
    #[error("{bytes}-byte integers cannot hold the symbols of {order} points")]
    SymbolType { bytes: usize, order: usize },
    /// The sample at this `position` is NaN, infinite, or above [`Constellation::MAX_AMPLITUDE`].
    #[error("the sample at position {position} is not a number, or is too large")]
    Sample { position: usize },
    /// A slice has the wrong length, or a symbol has no point.
    #[error(transparent)]
    Input(#[from] InputError),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Psk,
    Pam,
    Qam { side: usize },
}

/// What a sample says of the symbol that was sent.
#[derive(Clone, Copy)]
pub(crate) struct Decision {
    pub nearest: usize,
    pub second: usize,
    pub reliability: f32,
}

/// The points of a modulation, with a mean energy of 1. It allocates only when it is made.
///
/// It is written and parsed as `8psk`, `4pam` or `16qam`; `bpsk` and `qpsk` are understood too.
#[derive(Clone, Debug, PartialEq)]
pub struct Constellation {
    pub(crate) shape: Shape,
    points: Vec<Sample>,
}

impl Constellation {
    /// The most points.
    pub const MAX_ORDER: usize = 1 << 16;

    /// The largest part of a sample. Up to it no reliability overflows.
    pub const MAX_AMPLITUDE: f32 = 1e30;

    /// Phase-shift keying: symbol s lies on the unit circle at the angle 2 pi s / `order`.
    ///
    /// # Errors
    ///
    /// The order must be from 2 to [`MAX_ORDER`](Self::MAX_ORDER).
    pub fn psk(order: usize) -> Result<Self, ModulationError> {
        Self::new(Shape::Psk, order, |symbol| {
            let (sine, cosine) = (TAU * symbol as f64 / order as f64).sin_cos();
            [cosine, sine]
        })
    }

    /// Pulse-amplitude modulation: evenly spaced levels on the in-phase axis, symbol 0 the lowest.
    ///
    /// # Errors
    ///
    /// As for [`psk`](Self::psk).
    pub fn pam(order: usize) -> Result<Self, ModulationError> {
        Self::new(Shape::Pam, order, |symbol| [level(symbol, order, 1.0), 0.0])
    }

    /// Square quadrature-amplitude modulation with m^2 points: symbol a + m b has level a in phase
    /// and level b in quadrature, which is where the element a + b i of Z_m\[i\] belongs.
    ///
    /// # Errors
    ///
    /// As for [`psk`](Self::psk), and the order must be a square.
    pub fn qam(order: usize) -> Result<Self, ModulationError> {
        let side = order.isqrt();
        if side * side != order {
            return Err(ModulationError::NotSquare { order });
        }
        Self::new(Shape::Qam { side }, order, |symbol| {
            [symbol % side, symbol / side].map(|index| level(index, side, 0.5))
        })
    }

    fn new(
        shape: Shape,
        order: usize,
        point: impl Fn(usize) -> [f64; 2],
    ) -> Result<Self, ModulationError> {
        if !(2..=Self::MAX_ORDER).contains(&order) {
            return Err(ModulationError::Order { order });
        }
        let points = (0..order).map(|symbol| point(symbol).map(|part| part as f32)).collect();
        Ok(Self { shape, points })
    }

    /// The point of each symbol.
    pub fn points(&self) -> &[Sample] {
        &self.points
    }

    /// Writes the point of each symbol.
    ///
    /// # Errors
    ///
    /// Nothing is written unless the slices are equally long and every symbol has a point.
    pub fn map<S: Symbol>(
        &self,
        symbols: &[S],
        samples: &mut [Sample],
    ) -> Result<(), ModulationError> {
        check_length("samples", samples, symbols.len())?;
        let values = symbols.iter().map(|&symbol| symbol.into());
        let max = self.points.len() as u64 - 1;
        if let Some((position, value)) = values.clone().enumerate().find(|&(_, value)| value > max)
        {
            return Err(InputError::SymbolOutOfRange { word: 0, position, value, max }.into());
        }
        samples
            .iter_mut()
            .zip(values)
            .for_each(|(sample, value)| *sample = self.points[value as usize]);
        Ok(())
    }

    /// Writes for each sample the symbol of the nearest point, that of the second nearest, and the
    /// reliability of the first against the second.
    ///
    /// # Errors
    ///
    /// Nothing is written unless the slices are equally long, `S` holds every symbol, and the samples
    /// are numbers within [`MAX_AMPLITUDE`](Self::MAX_AMPLITUDE).
    pub fn demap<S: Symbol>(
        &self,
        samples: &[Sample],
        symbols: &mut [S],
        alternatives: &mut [S],
        reliabilities: &mut [f32],
    ) -> Result<(), ModulationError> {
        check_length("symbols", symbols, samples.len())?;
        check_length("alternatives", alternatives, samples.len())?;
        check_length("reliabilities", reliabilities, samples.len())?;
        let bytes = size_of::<S>();
        let order = self.points.len();
        if order as u128 > 1 << (8 * bytes) {
            return Err(ModulationError::SymbolType { bytes, order });
        }
        let is_valid =
            |sample: &Sample| sample.iter().all(|part| part.abs() <= Self::MAX_AMPLITUDE);
        if let Some(position) = samples.iter().position(|sample| !is_valid(sample)) {
            return Err(ModulationError::Sample { position });
        }
        for (index, &sample) in samples.iter().enumerate() {
            let Decision { nearest, second, reliability } = self.decide(sample);
            write_packed(bytemuck::cast_slice_mut(symbols), bytes, index, nearest as u64);
            write_packed(bytemuck::cast_slice_mut(alternatives), bytes, index, second as u64);
            reliabilities[index] = reliability;
        }
        Ok(())
    }

    /// The squared distance from a sample to a symbol's point, less that to the nearest point: what
    /// [`Reliabilities::with_costs`](crate::soft::Reliabilities::with_costs) asks for. It is infinite
    /// for a symbol that has no point.
    pub fn cost(&self, sample: Sample, symbol: u64) -> f32 {
        if symbol < self.points.len() as u64 {
            self.excess(sample, symbol as usize, self.decide(sample).nearest)
        } else {
            f32::INFINITY
        }
    }

    /// |y - a|^2 - |y - b|^2 for the points a and b, in a form that never squares the sample y.
    #[inline]
    pub(crate) fn excess(&self, sample: Sample, symbol: usize, nearest: usize) -> f32 {
        let a = self.points[symbol];
        let b = self.points[nearest];
        let term = |axis: usize| (b[axis] - a[axis]) * (2.0 * sample[axis] - a[axis] - b[axis]);
        (term(0) + term(1)).max(0.0)
    }

    #[inline]
    pub(crate) fn decide(&self, sample: Sample) -> Decision {
        let decision = |(nearest, second)| Decision {
            nearest,
            second,
            reliability: self.excess(sample, second, nearest),
        };
        match self.shape {
            Shape::Psk => decision(self.nearest_phases(sample)),
            Shape::Pam => decision(self.nearest_levels(sample[0], self.points.len())),
            Shape::Qam { side } => {
                let [(a, other_a), (b, other_b)] =
                    sample.map(|part| self.nearest_levels(part, side));
                let [horizontal, vertical] = [other_a + side * b, a + side * other_b]
                    .map(|second| decision((a + side * b, second)));
                if horizontal.reliability <= vertical.reliability { horizontal } else { vertical }
            }
        }
    }

    /// The nearest point has the largest inner product with the sample, and the second nearest is its
    /// neighbour on the sample's side. For a few points a search is faster than an arc tangent.
    #[inline]
    fn nearest_phases(&self, [x, y]: Sample) -> (usize, usize) {
        let order = self.points.len();
        let nearest = if order <= 16 {
            let products = self.points.iter().map(|point| point[0] * x + point[1] * y).enumerate();
            let larger = |best: (usize, f32), next: (usize, f32)| {
                (
                    core::hint::select_unpredictable(next.1 > best.1, next.0, best.0),
                    next.1.max(best.1),
                )
            };
            products.fold((0, f32::MIN), larger).0
        } else {
            ((f64::from(y).atan2(x.into()) / TAU + 1.0) * order as f64 + 0.5) as usize % order
        };
        let [cosine, sine] = self.points[nearest];
        let second =
            nearest + core::hint::select_unpredictable(cosine * y >= sine * x, 1, order - 1);
        (nearest, second.min(second.wrapping_sub(order)))
    }

    /// The two nearest of the first `count` points' in-phase levels.
    #[inline]
    fn nearest_levels(&self, part: f32, count: usize) -> (usize, usize) {
        let lowest = self.points[0][0];
        let steps = (1.0 - part / lowest) * (0.5 * (count - 1) as f32);
        let below = (steps as usize).min(count - 2);
        let is_above = usize::from(steps - below as f32 > 0.5);
        (below + is_above, below + 1 - is_above)
    }
}

/// One of `count` evenly spaced levels around 0 whose mean square is `energy`.
fn level(index: usize, count: usize, energy: f64) -> f64 {
    let count = count as f64;
    (2.0 * index as f64 + 1.0 - count) * (3.0 * energy / (count * count - 1.0)).sqrt()
}

impl fmt::Display for Constellation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shape = match self.shape {
            Shape::Psk => "psk",
            Shape::Pam => "pam",
            Shape::Qam { .. } => "qam",
        };
        write!(f, "{}{shape}", self.points.len())
    }
}

impl FromStr for Constellation {
    type Err = ModulationError;

    fn from_str(name: &str) -> Result<Self, ModulationError> {
        let name = name.to_ascii_lowercase();
        let (order, shape) =
            name.split_at_checked(name.len().saturating_sub(3)).ok_or(ModulationError::Name)?;
        let number = order.strip_suffix('-').unwrap_or(order).parse();
        match (order, number, shape) {
            ("b", _, "psk") => Self::psk(2),
            ("q", _, "psk") => Self::psk(4),
            (_, Ok(order), "psk") => Self::psk(order),
            (_, Ok(order), "pam") => Self::pam(order),
            (_, Ok(order), "qam") => Self::qam(order),
            _ => Err(ModulationError::Name),
        }
    }
}
