//! The best codeword so far for each word of a group, and the proof that no trial can beat it.
//!
//! A candidate is kept as the changes that turn the received word into it. Costs are summed as
//! `f64`, where the order of a few `f32` terms makes no difference.

use super::reliabilities::SoftWord;
use crate::engine::bits::MAX_SLOTS;
use crate::engine::code::CodeTables;
use crate::engine::memory::{Scratch, room};
use crate::engine::plan::Plan;
use crate::engine::word::errata::SlotErrata;
use crate::ring::table::read_packed;

/// A list of changes for each member of a group, and after them one for the latest candidate.
pub(super) struct Candidates<'a> {
    code: CodeTables<'a>,
    /// The most changes in a list.
    capacity: usize,
    positions: &'a mut [u16],
    /// For each entry of `positions`, the received symbol minus the candidate's.
    values: &'a mut [u8],
    /// The cost of each member's list and its length.
    best: [Option<(f64, u16)>; MAX_SLOTS],
    /// Room for one word.
    codeword: &'a mut [u8],
}

impl<'a> Candidates<'a> {
    pub const fn scratch_bytes(plan: &Plan, members: usize, capacity: usize) -> usize {
        let entries = (members + 1) * capacity;
        room(entries, 2) + room(entries, plan.symbols.size()) + room(plan.word_bytes(), 1)
    }

    pub fn new<'s: 'a>(
        code: CodeTables<'a>,
        members: usize,
        capacity: usize,
        scratch: &mut Scratch<'s>,
    ) -> Self {
        let entries = (members + 1) * capacity;
        Self {
            code,
            capacity,
            positions: scratch.take(entries),
            values: scratch.take(entries * code.plan.symbols.size()),
            best: [None; MAX_SLOTS],
            codeword: scratch.take(code.plan.word_bytes()),
        }
    }

    /// Whether a codeword of this cost would be a member's best.
    pub fn would_improve(&self, member: usize, cost: f64) -> bool {
        self.best[member].is_none_or(|(least, _)| cost < least)
    }

    /// Considers the codeword of a trial, which took the second choice at the `swapped` positions
    /// and then found these errata. Returns whether it is the member's best.
    pub fn offer(
        &mut self,
        member: usize,
        word: SoftWord<'_>,
        swapped: impl Iterator<Item = usize> + Clone,
        errata: SlotErrata<'_>,
    ) -> bool {
        let size = word.size;
        self.codeword.copy_from_slice(word.symbols);
        for position in swapped.clone() {
            self.codeword[position * size..][..size].copy_from_slice(word.alternative(position));
        }
        errata.apply(self.code, self.codeword);

        let latest = self.positions.len() - self.capacity;
        let mut end = latest;
        let mut cost = 0.0;
        for position in swapped.chain((0..errata.count).map(|index| errata.position(index))) {
            let symbol = &mut self.codeword[position * size..][..size];
            let received = word.symbol(position);
            if symbol.iter().ne(received) {
                cost += f64::from(word.cost(position, symbol));
                self.positions[end] = position as u16;
                subtract(self.code, received, symbol, &mut self.values[end * size..][..size]);
                end += 1;
                // A position may be both swapped and corrected, and must count once.
                symbol.copy_from_slice(received);
            }
        }
        let improves = self.would_improve(member, cost);
        if improves {
            let own = member * self.capacity;
            self.positions.copy_within(latest..end, own);
            self.values.copy_within(latest * size..end * size, own * size);
            self.best[member] = Some((cost, (end - latest) as u16));
        }
        improves
    }

    /// Whether no codeword at all costs less than a member's best, given the word's `weakest`
    /// positions: r + 1 or more, or else all.
    ///
    /// Another codeword differs from the best in r + 1 positions. If the best changes v of them, the
    /// other changes r + 1 - v that the best does not, and pays at least for the weakest of those.
    /// The test is from Taipale and Pursley, *An improvement to generalized-minimum-distance decoding*.
    pub fn is_proven(&self, member: usize, word: SoftWord<'_>, weakest: &[usize]) -> bool {
        self.best[member].is_some_and(|(cost, count)| {
            let changed = &self.positions[member * self.capacity..][..count.into()];
            let others = weakest.iter().filter(|&&position| !changed.contains(&(position as u16)));
            let paid = others.take((self.code.plan.checks + 1).saturating_sub(count.into()));
            cost <= paid.map(|&position| f64::from(word.reliability(position))).sum()
        })
    }

    /// Hands over a member's best, if it has one, and makes its place free.
    pub fn take(&mut self, member: usize) -> Option<SlotErrata<'_>> {
        let own = member * self.capacity;
        self.best[member].take().map(|(_, count)| SlotErrata {
            size: self.code.plan.symbols.size(),
            width: self.code.plan.symbols.width,
            positions: &self.positions[own..],
            values: &self.values[own * self.code.plan.symbols.size()..],
            stride: 1,
            count: count.into(),
            erased: 0,
        })
    }
}

/// Writes the symbol a - b.
pub(super) fn subtract(code: CodeTables<'_>, a: &[u8], b: &[u8], difference: &mut [u8]) {
    let format = &code.plan.symbols;
    difference.copy_from_slice(a);
    for limb in 0..format.limbs {
        format.subtract(code.ring, difference, limb, read_packed(b, format.width, limb));
    }
}
