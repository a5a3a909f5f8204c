//! Error rates in closed form.
//!
//! A bounded-distance decoder loses a frame exactly when more symbols are hit than it corrects, so
//! where symbols are hit independently its frame error rate is the tail of a binomial distribution.

use alloc::string::ToString;
use core::f64::consts::PI;

use super::error::DesignError;
use crate::Code;
use crate::modulation::{Constellation, Shape};
use crate::multistage::{Modulation, MultistageDecoder};

/// The probability of more than `limit` hits among `count` symbols, each hit with probability `p`.
pub(super) fn binomial_tail(count: usize, limit: usize, p: f64) -> f64 {
    if p >= 1.0 {
        return f64::from(count > limit);
    }
    binomial_terms(count, p).skip(limit).fold(0.0, |tail, term| tail + term).min(1.0)
}

/// The probabilities of 1 hit, of 2 and so on, for p below 1. They end where they are too small for a float.
pub(super) fn binomial_terms(count: usize, p: f64) -> impl Iterator<Item = f64> {
    // Logarithms keep the first terms of a long code from vanishing.
    let odds = p / (1.0 - p);
    (1..=count).scan(count as f64 * (-p).ln_1p(), move |term, hits| {
        let step = (odds * (count + 1 - hits) as f64 / hits as f64).ln();
        *term += step;
        Some(term.exp()).filter(|&own| own != 0.0 || step > 0.0)
    })
}

pub(super) fn from_decibels(decibels: f64) -> f64 {
    10f64.powf(decibels / 10.0)
}

/// The layers of a Galois ring of characteristic q = p^k, on a constellation with q points for each digit.
pub(super) struct Layered {
    pub modulation: Modulation,
    /// k and p.
    pub depth: usize,
    prime: usize,
    /// The digits of a symbol.
    digits: usize,
}

impl Layered {
    pub fn new(code: &impl Code, constellation: &Constellation) -> Result<Self, DesignError> {
        let (modulation, order) = match constellation.shape {
            Shape::Psk => (Modulation::Psk, constellation.points().len()),
            Shape::Pam => (Modulation::Pam, constellation.points().len()),
            Shape::Qam { side } => (Modulation::Qam, side),
        };
        MultistageDecoder::new(code.decoder(), modulation)?;
        let local = code.tables().part(0).local;
        let characteristic = local.characteristic().max + 1;
        if order as u64 != characteristic {
            return Err(DesignError::Constellation {
                constellation: constellation.to_string(),
                characteristic,
            });
        }
        Ok(Self {
            modulation,
            depth: local.depth(),
            prime: local.field.prime as usize,
            digits: code.radices().len(),
        })
    }

    /// The probability that a symbol is decided wrongly among the points that the layers before one leave.
    pub fn symbol_error_rate(&self, layer: usize, esn0: f64) -> f64 {
        let points = self.prime.pow((self.depth - layer) as u32);
        // The mean square of q levels goes with q^2 - 1, and these are p^i times as far apart.
        let square = |points: usize| (points as f64).powi(2) - 1.0;
        let on_line = |esn0| {
            pam_error_rate(
                points,
                esn0 * (self.prime as f64).powi(2 * layer as i32) * square(points)
                    / square(self.prime.pow(self.depth as u32)),
            )
        };
        let each = match self.modulation {
            Modulation::Psk => psk_error_rate(points, esn0),
            Modulation::Pam => on_line(esn0),
            Modulation::Qam => on_line(esn0 / 2.0),
        };
        any_hit(self.digits as f64, each)
    }

    /// The probability that some layer has more such symbols than it corrects, were the layers independent.
    pub fn frame_error_rate(&self, length: usize, checks: &[usize], esn0: f64) -> f64 {
        let tails = checks.iter().enumerate().map(|(layer, checks)| {
            binomial_tail(length, checks / 2, self.symbol_error_rate(layer, esn0))
        });
        tails.fold(0.0, |any, tail| any + tail * (1.0 - any))
    }
}

/// The probability that any of `count` symbols is hit.
pub(super) fn any_hit(count: f64, p: f64) -> f64 {
    -(count * (-p).ln_1p()).exp_m1()
}

/// The probability that a random point is taken for another, at this ratio Es/N0.
pub(super) fn point_error_rate(constellation: &Constellation, esn0: f64) -> f64 {
    let order = constellation.points().len();
    match constellation.shape {
        Shape::Psk => psk_error_rate(order, esn0),
        Shape::Pam => pam_error_rate(order, esn0),
        Shape::Qam { side } => any_hit(2.0, pam_error_rate(side, esn0 / 2.0)),
    }
}

/// An inner level errs on two sides and an outer one on one, each as often as BPSK with that spacing.
pub(super) fn pam_error_rate(order: usize, esn0: f64) -> f64 {
    let order = order as f64;
    2.0 * (1.0 - 1.0 / order) * psk_error_rate(2, 3.0 * esn0 / (order * order - 1.0))
}

/// Craig's integral, by the midpoint rule: 1/pi times that of exp(-Es/N0 sin^2(pi/m) / sin^2 x) from 0
/// to pi - pi/m.
fn psk_error_rate(order: usize, esn0: f64) -> f64 {
    const STEPS: u32 = 4096;
    let half_sector = PI / order as f64;
    let step = (PI - half_sector) / f64::from(STEPS);
    let margin = esn0 * half_sector.sin().powi(2);
    let heights = (0..STEPS).map(|i| (-margin / (step * (f64::from(i) + 0.5)).sin().powi(2)).exp());
    heights.sum::<f64>() * step / PI
}

#[cfg(test)]
mod tests {
    use super::{binomial_tail, psk_error_rate};

    #[test]
    fn tails_and_error_rates_match_known_values() {
        // The Gaussian tail beyond 3 and beyond 6 standard deviations.
        let q3 = 1.349_898_031_630_1e-3;
        let q6 = 9.865_876_450_377e-10;
        let pairs = [
            (psk_error_rate(2, 4.5), q3),
            (psk_error_rate(2, 18.0), q6),
            (psk_error_rate(4, 9.0), 2.0 * q3 - q3 * q3),
            (binomial_tail(10, 7, 0.5), 56.0 / 1024.0),
            (binomial_tail(60_001, 30_000, 0.5), 0.5),
            (binomial_tail(7, 1, 1.0), 1.0),
        ];
        for (found, expected) in pairs {
            assert!((found / expected - 1.0).abs() < 1e-7, "{found} for {expected}");
        }
        assert_eq!(binomial_tail(7, 1, 0.0), 0.0);
    }
}
