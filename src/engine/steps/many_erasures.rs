//! The erasures of a word in each lane, as rows: each word's first, its second, and so on.
//!
//! Erasures leave the syndromes before the key equation is solved, so that all lanes take the same steps:
//! S_(l+1) - X S_l has no term for the locator X, and e erasures leave r - e such *Forney syndromes* of
//! the errors alone.

use crate::engine::bits::{Ones, first_bits};
use crate::engine::code::Part;
use crate::engine::field::lanes::Lanes;
use crate::engine::memory::{ALIGN, Scratch, room};
use crate::engine::word::errata::Erased;

pub(crate) struct ManyErasures<'a, L: Lanes> {
    /// The rows that any lane has, and those that all have.
    pub rows: usize,
    pub full_rows: usize,
    /// For each row, the lanes that have it.
    members: &'a mut [u64],
    /// A vector for each row, of the residues of the X_j.
    locators: &'a mut [L::Element],
    /// Room for r vectors.
    forney: &'a mut [L::Vector],
}

/// The scratch space of [`ManyErasures::new`].
pub(crate) const fn many_erasures_bytes(checks: usize, element_size: usize) -> usize {
    2 * checks * ALIGN * element_size + room(checks + 1, size_of::<u64>())
}

impl<'a, L: Lanes> ManyErasures<'a, L> {
    #[inline(always)]
    pub fn new<'s: 'a>(checks: usize, scratch: &mut Scratch<'s>) -> Self {
        let members = scratch.take(checks + 1);
        let locators = scratch.take(checks * L::WIDTH);
        Self { rows: 0, full_rows: 0, members, locators, forney: scratch.take(checks) }
    }

    /// Takes those of some lanes, of which lane 0 is the slot `first`. `visit` gets each position, after
    /// its index in rows that lie back to back.
    #[inline(always)]
    pub fn load(
        &mut self,
        part: &Part,
        erased: Erased,
        first: usize,
        live: u64,
        mut visit: impl FnMut(usize, usize),
    ) {
        let with_any = erased.slots >> first & live & first_bits(L::WIDTH);
        self.rows = 0;
        self.full_rows = 0;
        if with_any == 0 {
            return;
        }
        let points: &[L::Element] = part.table(part.plan.points);
        self.members.fill(0);
        for lane in Ones(with_any) {
            let list = (erased.lists)(first + lane);
            for (row, &position) in list.iter().enumerate() {
                self.locators[row * L::WIDTH + lane] = points[position];
                visit(row * L::WIDTH + lane, position);
            }
            self.members[list.len() - 1] |= 1 << lane;
            self.rows = self.rows.max(list.len());
        }
        for row in (0..self.rows).rev() {
            self.members[row] |= self.members[row + 1];
            self.full_rows += usize::from(self.members[row] == live);
        }
    }

    /// The lanes that have more than this many.
    #[inline(always)]
    pub fn beyond(&self, count: usize) -> u64 {
        if count < self.rows { self.members[count] } else { 0 }
    }

    /// -X in the lanes that have a row, and zero in the others.
    #[inline(always)]
    pub fn negated(&self, lanes: L, row: usize) -> L::Spread {
        let locators = lanes.neg(lanes.load(&self.locators[row * L::WIDTH..]));
        lanes.spread(lanes.select(lanes.mask(self.members[row]), locators, lanes.zero()))
    }

    /// Computes the Forney syndromes.
    #[inline(always)]
    pub fn remove_from(&mut self, lanes: L, syndromes: &[L::Vector]) {
        let checks = self.forney.len();
        if self.rows != 0 {
            self.forney.copy_from_slice(&syndromes[..checks]);
        }
        for row in 0..self.rows {
            let factor = self.negated(lanes, row);
            let members = lanes.mask(self.members[row]);
            for check in 0..checks - 1 - row {
                let own = self.forney[check];
                let removed = lanes.add(self.forney[check + 1], lanes.mul(&factor, own));
                self.forney[check] = lanes.select(members, removed, own);
            }
        }
    }

    /// Those last computed, given the syndromes that they came from. A lane's own are the first r - e.
    #[inline(always)]
    pub fn forney<'s>(&'s self, syndromes: &'s [L::Vector]) -> &'s [L::Vector] {
        if self.rows == 0 { syndromes } else { self.forney }
    }
}
