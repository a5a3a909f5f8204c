//! The Gaussian channel: symbols onto points, noise, and samples back to symbols with reliabilities.
//!
//! With q symbols and m points, one number is a power of the other. The larger thing is written in
//! digits, and each digit names one of the smaller things:
//!
//! ```text
//! q = m^j   a symbol is spread over j points    Z4 on QPSK (j = 1), GF(256) on BPSK (j = 8)
//! m = q^j   a point is shared by j symbols      bits on 8-PSK, Z4 on 16-QAM
//! ```
//!
//! Where q and m are powers of 2, the digits are those of Gray codes on both sides. So bits get the
//! usual labelling, and the symbol s of Z_m goes to the point s of m-PSK or m-PAM. A symbol that shares
//! its point is judged by the nearest point that carries it (the max-log rule).

use alloc::string::ToString;
use alloc::vec;
use alloc::vec::Vec;

use rand::RngExt;
use rand_distr::StandardNormal;

use super::discrete::Random;
use super::error::SimError;
use super::theory;
use crate::engine::code::CodeTables;
use crate::engine::word::symbols::{Addition, Symbols};
use crate::modulation::{Constellation, Decision, Sample, Shape};
use crate::ring::table::{read_packed, write_packed};

/// One limb of a symbol of 2^b values, with each of its digits in the reflected Gray code.
pub(super) fn gray_symbol(format: &Symbols, limb: u64) -> u64 {
    gray(limb, if let Addition::Bits { tops } = format.addition { tops } else { 0 })
}

/// The reflected Gray code of each field of bits, given the top bit of all but the highest field.
const fn gray(value: u64, tops: u64) -> u64 {
    value ^ (value >> 1 & !tops)
}

/// A bijection between wholes and lists of parts, through their labels.
struct Grouping {
    /// The parts in a whole.
    parts: usize,
    /// The values of a part.
    base: usize,
    /// The parts of each whole.
    split: Vec<u16>,
    /// The whole of each list of parts, read as a number with the first part lowest.
    joined: Vec<u16>,
}

impl Grouping {
    fn new(whole_labels: &[usize], part_labels: &[usize]) -> Option<Self> {
        let wholes = whole_labels.len();
        let base = part_labels.len();
        let parts = Some(wholes.ilog(base)).filter(|&parts| base.pow(parts) == wholes)?;
        let mut labelled = vec![0; base];
        part_labels.iter().enumerate().for_each(|(part, &label)| labelled[label] = part as u16);
        let labelled = &labelled;
        let places = (0..parts).map(|place| base.pow(place));
        let split = whole_labels
            .iter()
            .flat_map(|label| places.clone().map(move |place| labelled[label / place % base]));
        let mut grouping =
            Self { parts: parts as usize, base, split: split.collect(), joined: vec![0; wholes] };
        for whole in 0..wholes {
            let number = grouping.number(grouping.parts_of(whole));
            grouping.joined[number] = whole as u16;
        }
        Some(grouping)
    }

    fn parts_of(&self, whole: usize) -> impl DoubleEndedIterator<Item = usize> {
        self.split[whole * self.parts..][..self.parts].iter().map(|&part| part.into())
    }

    fn part(&self, whole: usize, place: usize) -> usize {
        self.split[whole * self.parts + place].into()
    }

    fn number(&self, parts: impl DoubleEndedIterator<Item = usize>) -> usize {
        parts.rfold(0, |high, part| high * self.base + part)
    }

    fn join(&self, parts: impl DoubleEndedIterator<Item = usize>) -> usize {
        self.joined[self.number(parts)].into()
    }
}

/// What has arrived of a block.
#[derive(Default)]
pub(super) struct Reception {
    pub samples: Vec<Sample>,
    decisions: Vec<Decision>,
    pub alternatives: Vec<u8>,
    pub reliabilities: Vec<f32>,
}

/// A code's alphabet on a constellation.
pub(super) struct Link {
    pub constellation: Constellation,
    grouping: Grouping,
    /// Whether the wholes are points, and not symbols.
    is_shared: bool,
    /// The bytes in a symbol.
    width: usize,
}

impl Link {
    pub fn new(
        name: &str,
        code: CodeTables<'_>,
        constellation: Option<&Constellation>,
    ) -> Result<Self, SimError> {
        let format = &code.plan.symbols;
        let symbols = usize::try_from(format.max).map_or(usize::MAX, |max| max.saturating_add(1));
        let too_large = || SimError::AlphabetTooLarge { code: name.to_string() };
        if symbols > Constellation::MAX_ORDER {
            return Err(too_large());
        }
        let is_binary = symbols.is_power_of_two();
        let constellation = match constellation {
            Some(constellation) => constellation.clone(),
            None => Constellation::psk(if is_binary && symbols > 16 { 2 } else { symbols })
                .map_err(|_| too_large())?,
        };
        let points = constellation.points().len();
        let tops = if let Shape::Qam { side } = constellation.shape { side as u64 / 2 } else { 0 };
        let labels = |count: usize, gray: &dyn Fn(u64) -> u64| -> Vec<usize> {
            let coded = is_binary && points.is_power_of_two();
            (0..count)
                .map(|value| if coded { gray(value as u64) as usize } else { value })
                .collect()
        };
        let of_symbols = labels(symbols, &|symbol| gray_symbol(format, symbol));
        let of_points = labels(points, &|point| gray(point, tops));
        let is_shared = points > symbols;
        let (wholes, parts) =
            if is_shared { (of_points, of_symbols) } else { (of_symbols, of_points) };
        let grouping = Grouping::new(&wholes, &parts).ok_or_else(|| SimError::Modulation {
            code: name.to_string(),
            symbols,
            points,
        })?;
        Ok(Self { constellation, grouping, is_shared, width: format.width })
    }

    pub fn points_per_symbol(&self) -> f64 {
        let parts = self.grouping.parts as f64;
        if self.is_shared { 1.0 / parts } else { parts }
    }

    /// The probability that a symbol is wrong, if symbols meet independent noise.
    pub fn symbol_error_rate(&self, esn0: f64) -> Option<f64> {
        let Grouping { parts, base, .. } = self.grouping;
        if !self.is_shared {
            let each = theory::point_error_rate(&self.constellation, esn0);
            return Some(theory::any_hit(parts as f64, each));
        }
        let has_an_axis_each = match self.constellation.shape {
            Shape::Qam { .. } => parts == 2,
            Shape::Psk => (parts, base) == (2, 2),
            Shape::Pam => false,
        };
        has_an_axis_each.then(|| theory::pam_error_rate(base, esn0 / 2.0))
    }

    /// Sends words back to back.
    pub fn send(&self, words: &[u8], esn0: f64, reception: &mut Reception, random: &mut Random) {
        let grouping = &self.grouping;
        let count = words.len() / self.width;
        let samples = &mut reception.samples;
        let points = self.constellation.points();
        // The last point may have room for more symbols than are left.
        let symbol =
            |index| if index < count { read_packed(words, self.width, index) as usize } else { 0 };
        samples.clear();
        if self.is_shared {
            let firsts = (0..count).step_by(grouping.parts);
            samples.extend(
                firsts.map(|first| {
                    points[grouping.join((first..first + grouping.parts).map(symbol))]
                }),
            );
        } else {
            for index in 0..count {
                samples.extend(grouping.parts_of(symbol(index)).map(|point| points[point]));
            }
        }

        let deviation = (0.5 / esn0).sqrt();
        let is_real = self.constellation.shape == Shape::Pam || points.len() == 2;
        for sample in samples.iter_mut() {
            for part in &mut sample[..if is_real { 1 } else { 2 }] {
                *part += (deviation * random.sample::<f64, _>(StandardNormal)) as f32;
            }
        }
    }

    /// Replaces the words that were sent by the decisions.
    pub fn decide(&self, words: &mut [u8], reception: &mut Reception) {
        let grouping = &self.grouping;
        let count = words.len() / self.width;
        reception.decisions.clear();
        reception
            .decisions
            .extend(reception.samples.iter().map(|&sample| self.constellation.decide(sample)));
        let decided = reception.decisions.iter().map(|decision| decision.nearest);
        let put = |(index, symbol)| write_packed(words, self.width, index, symbol as u64);
        if self.is_shared {
            decided
                .flat_map(|point| grouping.parts_of(point))
                .take(count)
                .enumerate()
                .for_each(put);
        } else {
            let own = reception.decisions.chunks_exact(grouping.parts);
            own.map(|own| grouping.join(own.iter().map(|one| one.nearest)))
                .enumerate()
                .for_each(put);
        }
    }

    /// Fills in the alternatives and reliabilities of this many symbols, which have been sent.
    pub fn assess(&self, count: usize, reception: &mut Reception) {
        reception.alternatives.resize(count * self.width, 0);
        reception.reliabilities.resize(count, 0.0);
        let grouping = &self.grouping;
        for index in 0..count {
            let (reliability, alternative) = if self.is_shared {
                let nearest = reception.decisions[index / grouping.parts].nearest;
                let decided = grouping.part(nearest, index % grouping.parts);
                self.cheapest(reception, index, |symbol| symbol != decided)
            } else {
                let own = reception.decisions[index * grouping.parts..][..grouping.parts].iter();
                let (reliability, weakest) = least(own.clone().map(|one| one.reliability).zip(0..));
                let choose = |(place, one): (usize, &Decision)| {
                    if place == weakest { one.second } else { one.nearest }
                };
                (reliability, grouping.join(own.enumerate().map(choose)))
            };
            reception.reliabilities[index] = reliability;
            write_packed(&mut reception.alternatives, self.width, index, alternative as u64);
        }
    }

    /// The cost of a symbol, given as its bytes, in place of the decision at an index.
    pub fn cost(&self, reception: &Reception, index: usize, symbol: &[u8]) -> f32 {
        let symbol = read_packed(symbol, self.width, 0) as usize;
        if self.is_shared {
            return self.cheapest(reception, index, |other| other == symbol).0;
        }
        let points = self.grouping.parts_of(symbol).zip(index * self.grouping.parts..);
        points.map(|(point, sample)| self.excess(reception, sample, point)).sum()
    }

    /// The least cost of a shared point whose symbol at an index is `wanted`, and that symbol.
    fn cheapest(
        &self,
        reception: &Reception,
        index: usize,
        wanted: impl Fn(usize) -> bool,
    ) -> (f32, usize) {
        let sample = index / self.grouping.parts;
        let place = index % self.grouping.parts;
        least((0..self.constellation.points().len()).map(|point| {
            let cost = self.excess(reception, sample, point);
            let symbol = self.grouping.part(point, place);
            (core::hint::select_unpredictable(wanted(symbol), cost, f32::INFINITY), symbol)
        }))
    }

    fn excess(&self, reception: &Reception, sample: usize, point: usize) -> f32 {
        let nearest = reception.decisions[sample].nearest;
        self.constellation.excess(reception.samples[sample], point, nearest)
    }
}

/// The first pair with the least cost.
fn least(pairs: impl Iterator<Item = (f32, usize)>) -> (f32, usize) {
    pairs.fold((f32::INFINITY, 0), |best, next| {
        core::hint::select_unpredictable(next.0 < best.0, next, best)
    })
}

#[cfg(test)]
mod tests {
    use alloc::format;
    use alloc::vec::Vec;

    use rand::SeedableRng;

    use super::{Link, Random, Reception};
    use crate::RuntimeCode;
    use crate::api::Code;

    fn link(ring: &str, modulation: &str) -> Link {
        fn over(code: &impl Code, modulation: &str) -> Link {
            Link::new("", code.tables(), Some(&modulation.parse().unwrap())).unwrap()
        }
        let text = format!("ring = '{ring}'\nn = 7\nt = 1");
        over(&text.parse::<RuntimeCode>().unwrap(), modulation)
    }

    #[test]
    fn rings_keep_their_order_and_bits_get_gray_labels() {
        assert_eq!(link("Z8", "8psk").grouping.split, [0, 1, 2, 3, 4, 5, 6, 7]);
        assert_eq!(link("Z4", "16qam").grouping.joined, Vec::from_iter(0..16));
        assert_eq!(link("Z4", "bpsk").grouping.split, [0, 0, 1, 0, 1, 1, 0, 1]);
        assert_eq!(link("Z2", "8psk").grouping.joined, [0, 1, 3, 2, 7, 6, 4, 5]);
    }

    #[test]
    fn the_alternative_is_the_second_cheapest_symbol_and_costs_the_reliability() {
        let cases = [("Z8", "8psk", 8), ("Z2", "8psk", 2), ("Z4", "16qam", 4), ("Z9", "3pam", 9u8)];
        for (ring, modulation, symbols) in cases {
            let link = link(ring, modulation);
            let mut reception = Reception::default();
            let mut word = Vec::from_iter((0..100).map(|index| index % symbols));
            link.send(&word, 2.0, &mut reception, &mut Random::seed_from_u64(1));
            link.decide(&mut word, &mut reception);
            link.assess(word.len(), &mut reception);
            for (index, &decided) in word.iter().enumerate() {
                let cost = |symbol| link.cost(&reception, index, &[symbol]);
                let mut costs = Vec::from_iter((0..symbols).map(cost));
                costs.sort_by(f32::total_cmp);
                assert_eq!((cost(decided), cost(reception.alternatives[index])), (0.0, costs[1]));
                assert_eq!(reception.reliabilities[index], costs[1]);
            }
        }
    }
}
