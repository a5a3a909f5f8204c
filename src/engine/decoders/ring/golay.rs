//! Up to 5 Lee errors in the Golay code lifted to Z4, of length 24, and up to 4 in that of length 23.
//!
//! Write the error as e_0 + 2 e_1. Its Lee weight is that of e_0, plus 2 for each position of e_1 outside
//! e_0. The binary Golay code leaves at most 22 patterns e_0 of weight up to 5 with the syndromes modulo
//! 2, and each is finished in the next layer. There e_1 differs from zero, or from e_0, in at most two
//! positions, so two lookups tell whether it exists.

use super::lee_method::{GOLAY_LEADERS as LEADERS, GOLAY_LENGTH as LENGTH};
use super::solver::Solver;
use crate::engine::bits::Ones;
use crate::engine::code::Source;
use crate::engine::memory::Region;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{LocalRing, Ring};

/// An element of GR(4, 11), as the low bits of its digits and their high bits.
type Element = [u16; 2];

/// The syndromes of the extended code, and what decoding them reads.
struct Golay<'a> {
    locators: &'a [Element; LENGTH],
    /// For each sum of residues, the at most 3 positions that have it, other than `infinity`.
    leaders: &'a [u32; LEADERS],
    /// The position whose locator is 0.
    infinity: usize,
    /// S_0 and S_1.
    total: u32,
    sum: Element,
}

impl<C: Source, A: Arithmetic> Solver<'_, '_, '_, C, A> {
    pub(super) fn by_golay(&mut self, table: Region) -> Option<()> {
        let ring = &self.code.ring;
        let code = self.code.part().code;
        let length = code.plan.length;
        let (leaders, locators) =
            table.of(self.code.view.source.element_tables()).split_at(size_of::<[u32; LEADERS]>());
        let leaders = bytemuck::from_bytes(leaders);
        let locators: &[Element; LENGTH] = bytemuck::from_bytes(locators);
        let infinity = locators.iter().position(|locator| locator[0] == 0)?;
        let sum = [0, 1].map(|layer| {
            ring.coordinate(self.syndromes[usize::from(length == LENGTH)], layer) as u16
        });
        let mut golay = Golay { locators, leaders, infinity, total: 0, sum };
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
        // The other syndromes are conjugates of S_1, so this error explains them too.
        self.syndromes.fill(ring.zero());
        let errors = Ones((low | high).into())
            .map(|at| (at, (low >> at & 1 | (high >> at & 1) << 1).into()));
        self.errata.add(code, self.slot, errors).then_some(())
    }
}

impl Golay<'_> {
    /// e_0 and e_1 as sets of positions, if there is an error within the radius.
    fn error(&self, radius: u32) -> Option<[u32; 2]> {
        let residue = self.sum[0];
        let leader = self.leader(residue, self.total);
        let finish = |low: u32| self.finish(low, radius).map(|high| [low, high]);
        // Another pattern is its first one or two positions, and three later ones that a lookup finds.
        let rest = |first: usize, residue, parity| {
            Some(self.leader(residue, parity))
                .filter(|rest| rest.count_ones() == 3 && rest.trailing_zeros() as usize > first)
        };
        match leader.count_ones() {
            4 => (0..LENGTH)
                .find_map(|a| finish(1 << a | rest(a, residue ^ self.locators[a][0], 1)?)),
            3 if radius == 5 => finish(leader).or_else(|| {
                let mut pairs = (0..LENGTH - 3).flat_map(|b| (0..b).map(move |a| (a, b)));
                pairs.find_map(|(a, b)| {
                    finish(
                        1 << a
                            | 1 << b
                            | rest(b, residue ^ self.locators[a][0] ^ self.locators[b][0], 1)?,
                    )
                })
            }),
            _ => finish(leader),
        }
    }

    /// A lightest set of positions whose residues have this sum, and whose number has this parity.
    #[inline(always)]
    fn leader(&self, residue: u16, parity: u32) -> u32 {
        let finite = self.leaders[usize::from(residue) % LEADERS];
        finite | ((finite.count_ones() ^ parity) & 1) << self.infinity
    }

    /// The e_1 that goes with an e_0.
    fn finish(&self, low: u32, radius: u32) -> Option<u32> {
        // A digit's high bit takes the borrow of its low one.
        let subtract = |[a, high]: Element, [b, other]: Element| [a ^ b, high ^ other ^ (!a & b)];
        let [_, residue] = Ones(low.into()).map(|at| self.locators[at]).fold(self.sum, subtract);
        let parity = self.total.wrapping_sub(low.count_ones()) >> 1;
        let near_zero = self.leader(residue, parity);
        let near_low = low ^ self.leader(residue ^ self.sum[0], parity ^ low.count_ones());
        [near_zero, near_low]
            .into_iter()
            .find(|high| low.count_ones() + 2 * (high & !low).count_ones() <= radius)
    }
}
