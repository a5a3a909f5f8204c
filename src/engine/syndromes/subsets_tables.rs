//! The check matrix of a code over GF(2^m) as a matrix of bits, for [`subsets`](super::subsets).

use crate::engine::bits::{MAX_SLOTS, min};
use crate::engine::field::form::Form;
use crate::engine::memory::Region;
use crate::engine::tables::conjugacy::{Conjugacy, Lineage};
use crate::ring::table::{read_packed, write_packed};
use crate::spec::resolve::Resolver;

/// The positions whose bits make up one entry.
pub(super) const BLOCK: usize = 32;

/// The most scratch space for the sums of a run.
const MOST_BYTES: usize = 96 << 10;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Subsets {
    /// Which rows of the check matrix are the squares of others.
    conjugacy: Conjugacy,
    /// m for each row that is not.
    pub sums: usize,
    /// A [`Lineage`] for each check.
    pub lineage: Region,
    /// For each number k of squarings, a `u16` for each of 16 bits b: x^(2^k b).
    pub weights: Region,
    /// For each block of positions and each sum, a `u32` with a bit for each position in that sum.
    pub members: Region,
}

impl Subsets {
    /// Places the tables, unless the code is too short or has too many checks.
    pub const fn new(
        resolver: &Resolver,
        form: &Form,
        cyclic: bool,
        used: &mut usize,
    ) -> Option<Self> {
        let length = resolver.spec.length();
        let checks = resolver.spec.checks();
        let conjugacy = Conjugacy::of_squares(resolver, cyclic);
        let sums = conjugacy.leaders(checks) * resolver.local.field.degree;
        if length < BLOCK || sums * MAX_SLOTS * form.size() > MOST_BYTES {
            return None;
        }
        let lineage = Region::after(used, checks * size_of::<Lineage>());
        let members = Region::after(used, length.div_ceil(BLOCK) * sums * size_of::<u32>());
        // A root is at least 2^k after k squarings.
        let steps = if conjugacy.first_root.is_some() { checks.ilog2() as usize } else { 0 };
        let weights = Region::after(used, (steps + 1) * 16 * size_of::<u16>());
        Some(Self { conjugacy, sums, lineage, weights, members })
    }

    /// The first position of a block. The last starts early, so as to end with the word.
    #[inline(always)]
    pub const fn start(block: usize, length: usize) -> usize {
        min(block * BLOCK, length - BLOCK)
    }

    /// Fills in a position, given the byte at which its column of elements starts. Position 0 comes first.
    #[inline]
    pub const fn build(
        &self,
        resolver: &Resolver,
        form: &Form,
        bytes: &mut [u8],
        position: usize,
        column: usize,
    ) {
        let checks = resolver.spec.checks();
        if position == 0 {
            self.conjugacy.build(self.lineage.of_mut(bytes));
            let field = form.working_field(&resolver.local.field);
            each!(index, 0..self.weights.len / 2, {
                let weight = field.pow(2, (index as u64 % 16) << (index / 16));
                write_packed(self.weights.of_mut(bytes), 2, index, weight as u64);
            });
        }
        let block = position / BLOCK;
        let own = position - Self::start(block, resolver.spec.length());
        let size = form.size();

        let mut at = self.members.start + 4 * block * self.sums + own / 8;
        each!(check, 0..checks, {
            if self.conjugacy.source(check) == check {
                let entry = read_packed(bytes, size, column / size + check);
                each!(bit, 0..resolver.local.field.degree, {
                    bytes[at] |= ((entry >> bit & 1) as u8) << (own % 8);
                    at += 4;
                });
            }
        });
    }
}
