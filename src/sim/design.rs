//! Choosing the checks of a graded code for multistage decoding, from the binomial tails.
//!
//! At a given Es/N0 each layer has its own rate of wrong symbols, and each number of errors that it corrects
//! has a cost, the degree of its generator, and a loss, the tail beyond that number. The cheapest list whose
//! losses stay within the target is a knapsack problem, solved layer by layer on the lists that no other beats
//! in both. That is done for a range of Es/N0, and the best list for the goal is kept.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::error::DesignError;
use super::theory::{Layered, binomial_terms, from_decibels};
use crate::modulation::Constellation;
use crate::spec::{MAX_CHECKS, MAX_EQUATIONS};
use crate::structure::Structure;
use crate::{Code, RuntimeCode};

/// The values of Es/N0 that are tried, between those at which layer 0 has these rates of wrong symbols.
const TRIES: u32 = 600;
const NOISIEST: f64 = 0.3;
const QUIETEST: f64 = 1e-3;

/// What a graded code is chosen for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// The least Eb/N0, at any rate.
    LeastEnergy,
    /// The least Eb/N0, at this rate or a higher one.
    Rate(f64),
    /// The highest rate, at this Eb/N0 in decibels or a lower one.
    Energy(f64),
}

/// A list of checks, and what it achieves with multistage decoding of hard decisions.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Proposal {
    /// Those of each layer.
    pub checks: Vec<usize>,
    /// The logarithm of the number of codewords over that of the number of words.
    pub rate: f64,
    /// The Eb/N0 in decibels at which it has the frame error rate that was asked for.
    pub ebn0: f64,
}

/// Proposes checks for the BCH codes that have the ring, the length and the roots of `like`, so that they lose
/// a share `fer` of their frames.
///
/// ```
/// use ringfec::sim::{Goal, propose};
///
/// let like = "ring = 'Z8'\nn = 255\nchecks = 1".parse()?;
/// let proposal = propose(&like, &"8psk".parse()?, 0.01, Goal::Rate(0.745))?;
/// assert_eq!(proposal.checks, [54, 4, 0]);
/// assert!((proposal.ebn0 - 7.04).abs() < 0.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// The code must have a multistage decoder on the constellation, and some list must meet the goal.
pub fn propose(
    like: &RuntimeCode,
    constellation: &Constellation,
    fer: f64,
    goal: Goal,
) -> Result<Proposal, DesignError> {
    if !(1e-30..=0.5).contains(&fer) {
        return Err(DesignError::FrameErrorRate { fer });
    }
    let link = Layered::new(like, constellation)?;
    let degrees = degrees(like).ok_or(DesignError::NotBch)?;
    let length = like.length();
    let rate = |degree: usize| 1.0 - degree as f64 / (link.depth * length) as f64;
    let ebn0 = |esn0: f64, rate: f64| {
        esn0 - 10.0 * (rate * (constellation.points().len() as f64).log2()).log10()
    };
    let [low, high] = [NOISIEST, QUIETEST * fer / length as f64]
        .map(|wanted| decibels_for(wanted, |esn0| link.symbol_error_rate(0, esn0)));

    let tries = (0..=TRIES).filter_map(|index| {
        let esn0 = low + (high - low) * f64::from(index) / f64::from(TRIES);
        cheapest(&link, length, &degrees, from_decibels(esn0), fer)
    });
    let mut lists = Vec::from_iter(tries.filter(|list| list.checks[0] != 0));
    lists.dedup_by(|later, earlier| later.checks == earlier.checks);
    let proposals = lists.into_iter().map(|List { checks, degree, .. }| {
        let esn0 = decibels_for(fer, |esn0| link.frame_error_rate(length, &checks, esn0));
        Proposal { checks, rate: rate(degree), ebn0: ebn0(esn0, rate(degree)) }
    });
    let by_energy = |a: &Proposal, b: &Proposal| a.ebn0.total_cmp(&b.ebn0);
    let proposals = Vec::from_iter(proposals);
    let all = proposals.iter().cloned();
    let least = all.clone().min_by(by_energy).ok_or(DesignError::TooShort { length })?;
    match goal {
        Goal::LeastEnergy => Ok(least),
        Goal::Rate(rate) => {
            let highest = all.clone().map(|it| it.rate).fold(0.0, f64::max);
            let found = all.filter(|it| it.rate >= rate && rate > 0.0).min_by(by_energy);
            found.ok_or(DesignError::Rate { rate, highest })
        }
        Goal::Energy(ebn0) => {
            let found = all.filter(|it| it.ebn0 <= ebn0).max_by(|a, b| a.rate.total_cmp(&b.rate));
            found.ok_or(DesignError::Energy { ebn0, least: least.ebn0 })
        }
    }
}

/// The degree of the generator that corrects each number of errors, as far as the limits allow.
fn degrees(like: &impl Code) -> Option<Vec<usize>> {
    let cyclotomy = Structure::of(like).cyclotomy()?;
    let first = like.with_specs(|specs| specs[0].first_root())?;
    let part = like.tables().part(0);
    let mut zeros = BTreeSet::new();
    let mut degrees = vec![0];
    for checks in (2..=MAX_CHECKS).step_by(2) {
        let end = first + checks as i64;
        zeros.extend((end - 2..end).flat_map(|root| cyclotomy.class(root)));
        let equations = part.plan.conjugacy.leaders(checks) * part.local.digits();
        if zeros.len() >= like.length() || equations > MAX_EQUATIONS {
            break;
        }
        degrees.push(zeros.len());
    }
    Some(degrees)
}

/// The checks of the first layers, the sum of their degrees, and minus the logarithm of their success.
#[derive(Clone)]
struct List {
    checks: Vec<usize>,
    degree: usize,
    loss: f64,
}

fn cheapest(link: &Layered, length: usize, degrees: &[usize], esn0: f64, fer: f64) -> Option<List> {
    let allowed = -(-fer).ln_1p();
    let mut lists = vec![List { checks: vec![], degree: 0, loss: 0.0 }];
    for layer in 0..link.depth {
        // Entry t becomes the tail beyond t errors.
        let mut tails = Vec::from_iter(binomial_terms(length, link.symbol_error_rate(layer, esn0)));
        tails.resize(tails.len().max(degrees.len()) + 1, 0.0);
        (1..tails.len()).rev().for_each(|hits| tails[hits - 1] += tails[hits]);
        let mut longer = Vec::new();
        for (errors, (&degree, &tail)) in degrees.iter().zip(&tails).enumerate() {
            let loss = -(-tail.min(1.0)).ln_1p();
            let fitting = lists.iter().filter(|list| {
                list.loss + loss <= allowed
                    && list.checks.last().is_none_or(|&last| last >= 2 * errors)
            });
            longer.extend(fitting.map(|list| List {
                checks: [&list.checks[..], &[2 * errors]].concat(),
                degree: list.degree + degree,
                loss: list.loss + loss,
            }));
            if loss < 1e-4 * allowed && degrees.get(errors + 1) != Some(&degree) {
                break;
            }
        }
        longer.sort_by(|a, b| a.degree.cmp(&b.degree).then(a.loss.total_cmp(&b.loss)));
        longer.dedup_by(|later, earlier| later.loss >= earlier.loss);
        lists = longer;
    }
    lists.into_iter().next()
}

/// The Es/N0 in decibels at which a rate that falls with it has some value.
fn decibels_for(wanted: f64, rate: impl Fn(f64) -> f64) -> f64 {
    let mut low = -40.0;
    let mut high = 140.0;
    while high - low > 1e-3 {
        let middle = (low + high) / 2.0;
        *if rate(from_decibels(middle)) > wanted { &mut low } else { &mut high } = middle;
    }
    high
}
