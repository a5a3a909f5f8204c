//! Up to 5 Lee errors in the Golay code lifted to Z4, of length 24, and up to 4 in that of length 23.
//!
//! Write the error as e_0 + 2 e_1. Its Lee weight is that of e_0, plus 2 for each position of e_1 outside
//! e_0. The binary Golay code leaves at most 22 patterns e_0 of weight up to 5 with the syndromes modulo
//! 2, and each is finished in the next layer. There e_1 differs from zero, or from e_0, in at most two
//! positions, so two lookups tell whether it exists.

use super::solver::Solver;
use crate::engine::bits::Ones;
use crate::engine::code::Source;
use crate::engine::memory::Region;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{LocalRing, Ring};

const LENGTH: usize = 24;

/// The syndromes of the extended code, and what decoding them reads.
struct Golay<'a, R: Ring> {
    ring: &'a R,
    locators: [R::Element; LENGTH],
    residues: [u32; LENGTH],
    /// For each sum of residues, the at most 3 positions that have it, other than `infinity`.
    leaders: &'a [u32],
    /// The position whose locator is 0.
    infinity: usize,
    /// S_0 and S_1.
    total: u32,
    sum: R::Element,
}

impl<C: Source, A: Arithmetic> Solver<'_, '_, '_, C, A> {
    pub(super) fn by_golay(&mut self, leaders: Region) -> Option<()> {
        let code = self.code;
        let ring = &code.ring;
        let length = code.part().length();
        let locators =
            core::array::from_fn(|at| if at < length { code.locator(at) } else { ring.zero() });
        let residues = locators.map(|locator| ring.residue(locator));
        let infinity = residues.iter().position(|&residue| residue == 0)?;
        let leaders = bytemuck::cast_slice(leaders.of(code.view.source.element_tables()));
        let sum = self.syndromes[usize::from(length == LENGTH)];
        let mut golay = Golay { ring, locators, residues, leaders, infinity, total: 0, sum };
        let [low, high] = if length == LENGTH {
            golay.total = ring.symbol(self.syndromes[0])? as u32;
            golay.error(5)?
        } else {
            // One value of the missing symbol is right, and then it has no error.
            (0..4).find_map(|total| {
                golay.total = total;
                golay.error(4).filter(|[low, high]| (low | high) >> infinity == 0)
            })?
        };
        Ones((low | high).into()).try_for_each(|at| {
            self.record(at, ring.integer((low >> at & 1 | (high >> at & 1) << 1).into()))
        })
    }
}

impl<R: LocalRing> Golay<'_, R> {
    /// e_0 and e_1 as sets of positions, if there is an error within the radius.
    fn error(&self, radius: u32) -> Option<[u32; 2]> {
        let residue = self.ring.residue(self.sum);
        let leader = self.leader(residue, self.total);
        let finish = |low: u32| self.finish(low, radius).map(|high| [low, high]);
        // Another pattern is its first one or two positions, and three later ones that a lookup finds.
        let rest = |first: usize, residue, parity| {
            Some(self.leader(residue, parity))
                .filter(|rest| rest.count_ones() == 3 && rest.trailing_zeros() as usize > first)
        };
        match leader.count_ones() {
            4 => (0..LENGTH).find_map(|a| finish(1 << a | rest(a, residue ^ self.residues[a], 1)?)),
            3 if radius == 5 => finish(leader).or_else(|| {
                let mut pairs = (0..LENGTH - 3).flat_map(|b| (0..b).map(move |a| (a, b)));
                pairs.find_map(|(a, b)| {
                    finish(
                        1 << a
                            | 1 << b
                            | rest(b, residue ^ self.residues[a] ^ self.residues[b], 1)?,
                    )
                })
            }),
            _ => finish(leader),
        }
    }

    /// A lightest set of positions whose residues have this sum, and whose number has this parity.
    #[inline(always)]
    fn leader(&self, residue: u32, parity: u32) -> u32 {
        let finite = self.leaders[residue as usize];
        finite | ((finite.count_ones() ^ parity) & 1) << self.infinity
    }

    /// The e_1 that goes with an e_0.
    fn finish(&self, low: u32, radius: u32) -> Option<u32> {
        let ring = self.ring;
        let rest = Ones(low.into()).fold(self.sum, |rest, at| ring.sub(rest, self.locators[at]));
        let residue = ring.coordinate(rest, 1);
        let parity = self.total.wrapping_sub(low.count_ones()) >> 1;
        let near_zero = self.leader(residue, parity);
        let near_low =
            low ^ self.leader(residue ^ ring.residue(self.sum), parity ^ low.count_ones());
        [near_zero, near_low]
            .into_iter()
            .find(|high| low.count_ones() + 2 * (high & !low).count_ones() <= radius)
    }
}
