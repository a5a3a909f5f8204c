//! Finds the consecutive roots of a generator polynomial.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use crate::ring::field::Field;
use crate::ring::modulus::gcd;

/// The powers a^(`step` (`first` + i)) for i below `count`.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub step: u64,
    pub first: u64,
    pub count: usize,
}

impl Run {
    pub fn exponents(self, order: u64) -> impl Iterator<Item = u64> {
        (self.first..).take(self.count).map(move |root| root * self.step % order)
    }
}

/// The e below the order of a for which a^e is a root. The coefficient of the highest degree comes first.
pub fn zeros(field: &Field, a: u32, coefficients: &[u32]) -> BTreeSet<u64> {
    let value = |x| coefficients.iter().fold(0, |high, &own| field.add(field.mul(high, x), own));
    (0..field.order_of(a).into()).filter(|&exponent| value(field.pow(a, exponent)) == 0).collect()
}

/// The runs among some zeros that pass through the least of them, and whose a^step has `length` distinct
/// powers. The longest come first, and of those the ones with the least step.
pub fn runs(zeros: &BTreeSet<u64>, order: u64, length: usize) -> Vec<Run> {
    let Some(&least) = zeros.first() else { return Vec::new() };
    let differences = zeros.iter().skip(1).flat_map(|zero| [zero - least, order - (zero - least)]);
    let steps = BTreeSet::from_iter(differences.chain([1]));
    let run = |step: u64| {
        let period = order / gcd(step.into(), order.into()) as u64;
        (period >= length as u64).then_some(())?;
        let reach = |step| {
            (1..period).take_while(move |i| zeros.contains(&((least + i * step) % order))).count()
        };
        let before = reach(order - step % order);
        let count = (before + 1 + reach(step)).min(period as usize);
        let start = (least + before as u64 * (order - step % order)) % order;
        Some(Run { step, first: (0..period).find(|first| first * step % order == start)?, count })
    };
    let mut runs = Vec::from_iter(steps.into_iter().filter_map(run));
    runs.sort_by_key(|run| (usize::MAX - run.count, run.step, run.first));
    runs
}

/// The start, the step and the count of the longest progression among some zeros whose step has `length` distinct multiples.
pub fn longest_progression(
    zeros: &BTreeSet<u64>,
    order: u64,
    length: usize,
) -> Option<(u64, u64, usize)> {
    let pairs = zeros
        .iter()
        .flat_map(|&start| zeros.iter().map(move |next| (start, (order + next - start) % order)));
    let pairs = pairs.chain(zeros.first().map(|&start| (start, 1)));
    let count = |start, step| {
        (0..zeros.len() as u64)
            .take_while(|i| zeros.contains(&((start + i * step) % order)))
            .count()
    };
    let is_step =
        |&(_, step): &(u64, u64)| order / gcd(step.into(), order.into()) as u64 >= length as u64;
    pairs
        .filter(is_step)
        .map(|(start, step)| (start, step, count(start, step)))
        .max_by_key(|own| own.2)
}

/// Some exponents with all their products by powers of q: the conjugacy classes over GF(q).
pub fn closure(exponents: impl Iterator<Item = u64>, q: u64, order: u64) -> BTreeSet<u64> {
    let mut all = BTreeSet::new();
    for mut exponent in exponents {
        while all.insert(exponent) {
            exponent = exponent * q % order;
        }
    }
    all
}
