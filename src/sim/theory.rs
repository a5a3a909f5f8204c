//! Error rates in closed form.
//!
//! A bounded-distance decoder loses a frame exactly when more symbols are hit than it corrects, so
//! where symbols are hit independently its frame error rate is the tail of a binomial distribution.

use core::f64::consts::PI;

use crate::modulation::{Constellation, Shape};

/// The probability of more than `limit` hits among `count` symbols, each hit with probability `p`.
pub(super) fn binomial_tail(count: usize, limit: usize, p: f64) -> f64 {
    if p >= 1.0 {
        return f64::from(count > limit);
    }
    // Logarithms keep the first terms of a long code from vanishing.
    let odds = p / (1.0 - p);
    let mut term = count as f64 * (-p).ln_1p();
    let mut tail = 0.0;
    for hits in 1..=count {
        term += (odds * (count + 1 - hits) as f64 / hits as f64).ln();
        tail += if hits > limit { term.exp() } else { 0.0 };
    }
    tail.min(1.0)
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
