//! From samples to digits of Z_q.
//!
//! A sample gives each of its digits a *coordinate*: a real number that is s at the point s, on a circle
//! for PSK and on a line otherwise. The nearest of any set of points is the one of the nearest coordinate.

use core::f32::consts::{FRAC_PI_2, PI, TAU};

/// The most points on a circle or a line.
pub(super) const MAX_ORDER: u32 = 1 << 16;

/// The largest part of a sample.
pub(super) const MAX_AMPLITUDE: f32 = 1e30;

/// How the digits of a word, integers modulo the characteristic q, are sent. A symbol of Z_q is one digit,
/// and one of GR(q, m) is m digits, the least significant first.
///
/// The points are those of `modulation::Constellation`, with a mean energy of 1. Only PSK allows samples of
/// any other scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Modulation {
    /// q-PSK: the digit s lies at the angle 2 pi s / q.
    Psk,
    /// q-PAM: it is level s, counted from the lowest, on the in-phase axis.
    Pam,
    /// QAM with q^2 points: a sample has one digit in phase and the next in quadrature. In a batch the
    /// digits run on from one word to the next.
    Qam,
}

/// The point of a set that is nearest to a sample, and the second nearest.
pub(super) struct Decision {
    pub nearest: u32,
    pub second: u32,
    /// The difference of their squared distances, up to a factor that is common to the set.
    pub reliability: f32,
}

/// The digits that are congruent to `residue` modulo `spacing`, which divides q.
#[derive(Clone, Copy)]
pub(super) struct Coset {
    pub residue: u32,
    pub spacing: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Demodulator {
    pub modulation: Modulation,
    /// q.
    pub order: u32,
    /// The steps from point to point in a radian, or in a unit of amplitude.
    scale: f32,
}

impl Demodulator {
    pub fn new(modulation: Modulation, order: u32) -> Self {
        // q levels a step d apart have the mean square d^2 (q^2 - 1) / 12.
        let steps = |axes: u128| {
            let square = ((u128::from(order).pow(2) - 1) << 64) * axes / 12;
            square.isqrt() as f32 / (1u64 << 32) as f32
        };
        let scale = match modulation {
            Modulation::Psk => order as f32 / TAU,
            Modulation::Pam => steps(1),
            Modulation::Qam => steps(2),
        };
        Self { modulation, order, scale }
    }

    /// The digits that a sample carries.
    pub fn digits_per_sample(&self) -> usize {
        1 + usize::from(self.modulation == Modulation::Qam)
    }

    /// Hands `store` the nearest point for each of some places, whose digits are those from `first` on.
    /// Each arm is a loop that vectors can run.
    #[inline(always)]
    pub fn decide_all<T>(
        &self,
        samples: &[[f32; 2]],
        first: usize,
        places: &mut [T],
        store: impl Fn(&mut T, u32),
    ) {
        let order = self.order as i32;
        let on_line = |part| round(self.level(part).max(0.0).min((order - 1) as f32)) as u32;
        match self.modulation {
            Modulation::Psk => {
                places.iter_mut().zip(&samples[first..]).for_each(|(place, &sample)| {
                    let nearest = round(phase(sample) * self.scale);
                    store(place, (nearest + if nearest < 0 { order } else { 0 }) as u32);
                })
            }
            Modulation::Pam => (places.iter_mut().zip(&samples[first..]))
                .for_each(|(place, sample)| store(place, on_line(sample[0]))),
            Modulation::Qam => (places.iter_mut().zip(&samples.as_flattened()[first..]))
                .for_each(|(place, &part)| store(place, on_line(part))),
        }
    }

    /// The point of a coset that is nearest for the digit with this index.
    #[inline]
    pub fn nearest(&self, samples: &[[f32; 2]], digit: usize, coset: Coset) -> u32 {
        self.point(coset, round(self.bounded(coset, self.steps(samples, digit, coset))))
    }

    /// That and the second nearest, in a coset of two points or more.
    #[inline]
    pub fn decide(&self, samples: &[[f32; 2]], digit: usize, coset: Coset) -> Decision {
        let steps = self.steps(samples, digit, coset);
        let nearest = round(self.bounded(coset, steps));
        let mut side = if steps < nearest as f32 { -1 } else { 1 };
        if self.bounded(coset, (nearest + side) as f32) == nearest as f32 {
            side = -side;
        }
        // The difference is proportional to the distance from the line halfway between the two points.
        let to_halfway = (0.5 - (steps - nearest as f32) * side as f32).max(0.0);
        let reliability = match self.modulation {
            Modulation::Psk => {
                magnitude(samples[digit]) * sine(to_halfway * coset.spacing as f32 / self.scale)
            }
            Modulation::Pam | Modulation::Qam => to_halfway,
        };
        Decision {
            nearest: self.point(coset, nearest),
            second: self.point(coset, nearest + side),
            reliability,
        }
    }

    /// A digit's coordinate, counted in the points of a coset from its first.
    #[inline(always)]
    fn steps(&self, samples: &[[f32; 2]], digit: usize, coset: Coset) -> f32 {
        let coordinate = match self.modulation {
            Modulation::Psk => phase(samples[digit]) * self.scale,
            Modulation::Pam => self.level(samples[digit][0]),
            Modulation::Qam => self.level(samples.as_flattened()[digit]),
        };
        (coordinate - coset.residue as f32) / coset.spacing as f32
    }

    /// Keeps such a number between the ends of a line.
    #[inline(always)]
    fn bounded(&self, coset: Coset, steps: f32) -> f32 {
        match self.modulation {
            Modulation::Psk => steps,
            _ => steps.max(0.0).min(self.order as f32 / coset.spacing as f32 - 1.0),
        }
    }

    /// The point that is so many steps into a coset, which is less than two turns of a circle.
    #[inline(always)]
    fn point(&self, coset: Coset, steps: i32) -> u32 {
        let point = coset.residue as i32 + steps * coset.spacing as i32;
        let order = self.order as i32;
        (if order & (order - 1) == 0 { point & (order - 1) } else { point.rem_euclid(order) })
            as u32
    }

    #[inline(always)]
    fn level(&self, part: f32) -> f32 {
        part * self.scale + 0.5 * (self.order - 1) as f32
    }
}

/// The nearest integer to a number below 2^22. Adding 3 * 2^22 leaves it in the low bits.
#[inline(always)]
fn round(number: f32) -> i32 {
    const SHIFT: f32 = (3 << 22) as f32;
    (number + SHIFT).to_bits() as i32 - SHIFT.to_bits() as i32
}

/// The angle of a sample, from -pi to pi.
#[inline(always)]
fn phase([x, y]: [f32; 2]) -> f32 {
    let (_, angle) = fold([x, y]);
    let angle = if y.abs() > x.abs() { FRAC_PI_2 - angle } else { angle };
    (if x < 0.0 { PI - angle } else { angle }).copysign(y)
}

#[inline(always)]
fn magnitude(sample: [f32; 2]) -> f32 {
    let (larger, angle) = fold(sample);
    larger / sine(FRAC_PI_2 - angle)
}

/// The in-phase part and the angle of a sample that is reflected into the first eighth of the circle.
#[inline(always)]
fn fold([x, y]: [f32; 2]) -> (f32, f32) {
    /// Hastings's approximation of atan(z) / z on [0, 1], in powers of z^2. It is as exact as an `f32`.
    const ARC_TANGENT: [f32; 8] = [
        0.999_999_3,
        -0.333_298_56,
        0.199_465_36,
        -0.139_085_33,
        0.096_420_04,
        -0.055_909_886,
        0.021_861_23,
        -0.004_054_058,
    ];
    let (larger, smaller) = if y.abs() > x.abs() { (y.abs(), x.abs()) } else { (x.abs(), y.abs()) };
    (larger, odd_polynomial(ARC_TANGENT, smaller / (larger + f32::MIN_POSITIVE)))
}

/// Taylor's series, for angles up to pi / 2.
#[inline(always)]
fn sine(angle: f32) -> f32 {
    odd_polynomial([1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362_880.0], angle)
}

#[inline(always)]
fn odd_polynomial<const TERMS: usize>(coefficients: [f32; TERMS], z: f32) -> f32 {
    let higher = coefficients.into_iter().rev().reduce(|higher, own| higher * (z * z) + own);
    z * higher.unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use super::{magnitude, phase};

    #[test]
    fn polar_form_agrees_with_the_standard_library() {
        extern crate std;
        for step in -3141..=3141 {
            let angle = f64::from(step) / 1000.0;
            let sample = [angle.cos(), angle.sin()].map(|part| 3.0 * part as f32);
            assert!((f64::from(phase(sample)) - angle).abs() < 1e-6, "{angle}");
            assert!((magnitude(sample) - 3.0).abs() < 1e-4, "{angle}");
        }
        assert_eq!((phase([0.0; 2]), magnitude([0.0; 2])), (0.0, 0.0));
    }
}
