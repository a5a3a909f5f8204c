//! From samples to digits of Z_q.
//!
//! A sample gives each of its digits a *coordinate*: a real number that is s at the point s, on a circle
//! for PSK and on a line otherwise. The nearest of any set of points is the one of the nearest coordinate.
//! For that it is enough to know the nearest of all points, and on which side of it the coordinate lies.

use core::f32::consts::{FRAC_PI_2, PI, TAU};
use core::hint::select_unpredictable;
use core::ops::Range;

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
struct Coset {
    residue: u32,
    spacing: u32,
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

    /// The index of the first sample of some digits that is no number or is too large.
    #[inline(always)]
    pub fn first_invalid(&self, samples: &[[f32; 2]], digits: Range<usize>) -> Option<usize> {
        let shift = self.digits_per_sample() - 1;
        let start = digits.start >> shift;
        let parts = samples[start..(digits.end + shift) >> shift].as_flattened();
        // Without its sign a float is ordered as its bits are, and NaN comes last.
        let sizes = parts.iter().map(|part| part.abs().to_bits());
        let is_invalid = |size: u32| size > MAX_AMPLITUDE.to_bits();
        is_invalid(sizes.clone().fold(0, u32::max))
            .then(|| start + sizes.take_while(|&size| !is_invalid(size)).count() / 2)
    }

    /// Writes the nearest point for the digits from `first` on, and 1 where the coordinate is above it. Each arm
    /// is a loop that vectors can run.
    #[inline(always)]
    pub fn decide_all<T>(
        &self,
        samples: &[[f32; 2]],
        first: usize,
        (points, sides): (&mut [T], &mut [u8]),
        convert: impl Fn(u32) -> T,
    ) {
        let order = self.order as i32;
        let store = |(point, side): (&mut T, &mut u8), coordinate: f32| {
            let nearest = round(coordinate);
            *side = (coordinate > nearest as f32).into();
            *point = convert((nearest + if nearest < 0 { order } else { 0 }) as u32);
        };
        let on_line = |part| self.level(part).max(0.0).min((order - 1) as f32);
        match self.modulation {
            Modulation::Psk if matches!(order, 4 | 8 | 16) => {
                let samples = &samples[first..];
                let sides = &mut sides[..points.len()];
                match order {
                    4 => find_sectors([], samples, sides),
                    8 => find_sectors([0.414_213_57], samples, sides),
                    _ => find_sectors([0.198_912_37, 0.414_213_57, 0.668_178_6], samples, sides),
                }
                for (point, side) in points.iter_mut().zip(sides) {
                    *point = convert((side.div_ceil(2) & (order - 1) as u8).into());
                    *side = !*side & 1;
                }
            }
            Modulation::Psk => points
                .iter_mut()
                .zip(sides)
                .zip(&samples[first..])
                .for_each(|(place, &sample)| store(place, phase(sample) * self.scale)),
            Modulation::Pam => points
                .iter_mut()
                .zip(sides)
                .zip(&samples[first..])
                .for_each(|(place, sample)| store(place, on_line(sample[0]))),
            Modulation::Qam => points
                .iter_mut()
                .zip(sides)
                .zip(&samples.as_flattened()[first..])
                .for_each(|(place, &part)| store(place, on_line(part))),
        }
    }

    /// The nearest of the points that are `up` steps above the nearest of all, modulo `spacing`.
    #[inline(always)]
    pub fn nearest(&self, of_all: u32, side: u8, up: u32, spacing: u32) -> u32 {
        let higher = of_all + up;
        let lower = higher.wrapping_sub(spacing);
        let goes_up = 2 * up < spacing + u32::from(side);
        let point = select_unpredictable(goes_up, higher, lower);
        // Beyond an end, a circle goes on at the other, and a line leaves only the other neighbour.
        let turn = if self.modulation == Modulation::Psk { self.order } else { spacing };
        let back =
            select_unpredictable(goes_up, point.wrapping_sub(turn), point.wrapping_add(turn));
        select_unpredictable(point < self.order, point, back)
    }

    /// Visits the decision in a coset of two points or more, for each of some places. Their digits are those from
    /// `first` on, and each comes with its residue modulo `spacing`. Each arm is a loop that vectors can run.
    #[inline(always)]
    pub fn weigh_all<T>(
        &self,
        samples: &[[f32; 2]],
        first: usize,
        spacing: u32,
        places: impl Iterator<Item = (T, u32)>,
        mut visit: impl FnMut(T, Decision),
    ) {
        let on_line = Self { modulation: Modulation::Pam, ..*self };
        let on_circle = Self { modulation: Modulation::Psk, ..*self };
        let coset = |residue| Coset { residue, spacing };
        match self.modulation {
            Modulation::Psk => {
                for ((place, residue), &sample) in places.zip(&samples[first..]) {
                    let mut decision = on_circle.weigh(phase(sample) * self.scale, coset(residue));
                    decision.reliability = magnitude(sample)
                        * sine(decision.reliability * (spacing as f32 / self.scale));
                    visit(place, decision);
                }
            }
            Modulation::Pam => {
                for ((place, residue), sample) in places.zip(&samples[first..]) {
                    visit(place, on_line.weigh(self.level(sample[0]), coset(residue)));
                }
            }
            Modulation::Qam => {
                for ((place, residue), &part) in places.zip(&samples.as_flattened()[first..]) {
                    visit(place, on_line.weigh(self.level(part), coset(residue)));
                }
            }
        }
    }

    /// The difference of two squared distances is proportional to the distance from the line halfway between the
    /// points. This gives that as a difference of coordinates, in the points of the coset.
    #[inline(always)]
    fn weigh(&self, coordinate: f32, coset: Coset) -> Decision {
        let steps = (coordinate - coset.residue as f32) / coset.spacing as f32;
        let nearest = round(self.bounded(coset, steps));
        let side = if steps < nearest as f32 { -1 } else { 1 };
        let side = if self.bounded(coset, (nearest + side) as f32) == nearest as f32 {
            -side
        } else {
            side
        };
        Decision {
            nearest: self.point(coset, nearest),
            second: self.point(coset, nearest + side),
            reliability: (0.5 - (steps - nearest as f32) * side as f32).max(0.0),
        }
    }

    /// Keeps a number of steps into a coset between the ends of a line.
    #[inline(always)]
    fn bounded(&self, coset: Coset, steps: f32) -> f32 {
        match self.modulation {
            Modulation::Psk => steps,
            _ => steps.max(0.0).min(self.order as f32 / coset.spacing as f32 - 1.0),
        }
    }

    /// The point that is so many steps into a coset, and at most a turn from the point 0.
    #[inline(always)]
    fn point(&self, coset: Coset, steps: i32) -> u32 {
        let point = coset.residue as i32 + steps * coset.spacing as i32;
        let point = (point + if point < 0 { self.order as i32 } else { 0 }) as u32;
        point.min(point.wrapping_sub(self.order))
    }

    #[inline(always)]
    fn level(&self, part: f32) -> f32 {
        part * self.scale + 0.5 * (self.order - 1) as f32
    }
}

/// Writes the half step of q-PSK in which each sample lies, from 0 to 2 q - 1, given the tangents of the bounds
/// between those in the first eighth of the circle. This is several times as fast as an arc tangent.
#[inline(always)]
fn find_sectors<const BOUNDS: usize>(
    tangents: [f32; BOUNDS],
    samples: &[[f32; 2]],
    sectors: &mut [u8],
) {
    let eighth = BOUNDS as u32 + 1;
    for (sector, &[x, y]) in sectors.iter_mut().zip(samples) {
        let is_steep = y.abs() > x.abs();
        let (larger, smaller) = if is_steep { (y.abs(), x.abs()) } else { (x.abs(), y.abs()) };
        let folded: u32 =
            tangents.iter().map(|tangent| u32::from(smaller > tangent * larger)).sum();
        // Each reflection counts backwards through a power of two.
        let reflect = |is_so: bool, sectors: u32| if is_so { sectors - 1 } else { 0 };
        *sector = (folded
            ^ reflect(is_steep, 2 * eighth)
            ^ reflect(x < 0.0, 4 * eighth)
            ^ reflect(y < 0.0, 8 * eighth)) as u8;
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
