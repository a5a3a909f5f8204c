//! The errors and erasures found so far in a group of words.
//!
//! No stage writes to a word. They all add to these lists, and a list is applied only once it has
//! passed every check, so a word that fails has never been touched.
//!
//! ```text
//!           slot 0   slot 1   ..
//! entry 0 | erasure | error  |       A slot's erasures come first, in the caller's order. Its
//! entry 1 | error   | error  |       positions are distinct, and only an erasure's value may be 0.
//! ```

use core::hint::select_unpredictable;

use super::scratch::{Scratch, room};
use crate::code::CodeTables;
use crate::code::plan::Plan;
use crate::code::symbols::Addition;
use crate::ring::table::{read_packed, write_packed};

/// A list of positions and error values for each slot.
pub(crate) struct Errata<'a> {
    pub code: CodeTables<'a>,
    /// The length of each slot's list.
    pub counts: &'a mut [u16],
    pub positions: &'a mut [u16],
    /// A symbol for each entry of `positions`.
    pub values: &'a mut [u8],
}

impl<'a> Errata<'a> {
    pub const fn scratch_bytes(plan: &Plan, slots: usize, capacity: usize) -> usize {
        room(slots, 2) + room(slots * capacity, 2) + room(slots * capacity, plan.symbols.size())
    }

    /// Lists of up to `capacity` entries. Each must be [started](Self::start) before it is used.
    #[inline(always)]
    pub fn new<'s: 'a>(
        code: CodeTables<'a>,
        slots: usize,
        capacity: usize,
        scratch: &mut Scratch<'s>,
    ) -> Self {
        let (counts, positions) = (scratch.take(slots), scratch.take(slots * capacity));
        Self {
            code,
            counts,
            positions,
            values: scratch.take(slots * capacity * code.plan.symbols.size()),
        }
    }

    /// The number of slots, which is the distance between the entries of one.
    #[inline(always)]
    pub fn slots(&self) -> usize {
        self.counts.len()
    }

    /// Sets a slot's list to its erasures, for which there must be room.
    #[inline(always)]
    pub fn start(&mut self, slot: usize, erasures: &[usize]) {
        self.counts[slot] = 0;
        for &position in erasures {
            self.append(slot, position);
        }
    }

    /// Adds a symbol of one limb to the error at a position, which can only be among the first
    /// `known` entries if it has one. Returns false if the list is full.
    #[inline(always)]
    pub fn add(&mut self, slot: usize, known: usize, position: usize, symbol: u64) -> bool {
        if symbol == 0 {
            return true;
        }
        let (format, ring, slots) = (&self.code.plan.symbols, self.code.ring, self.slots());
        // There is no branch on whether the position is known, since that is a matter of chance.
        let fresh = usize::from(self.counts[slot]) * slots + slot;
        let mut entry = fresh;
        for index in 0..known {
            let is_match = usize::from(self.positions[index * slots + slot]) == position;
            entry = select_unpredictable(is_match, index * slots + slot, entry);
        }
        let Some(own) = self.positions.get_mut(entry) else { return false };
        *own = position as u16;
        self.counts[slot] += u16::from(entry == fresh);
        let old =
            select_unpredictable(entry == fresh, 0, read_packed(self.values, format.width, entry));
        let sum = if known == 0 {
            symbol
        } else {
            format.difference(ring, 0, old, format.difference(ring, 0, 0, symbol))
        };
        write_packed(self.values, format.width, entry, sum);
        true
    }

    /// Adds the symbol with these digits, as [`add`](Self::add) does.
    pub fn add_digits(&mut self, slot: usize, position: usize, digits: &[u64]) -> bool {
        if !self.code.plan.symbols.is_wide() {
            return self.add(
                slot,
                self.counts[slot].into(),
                position,
                self.code.ring.join_symbol(digits),
            );
        }
        if digits.iter().all(|&digit| digit == 0) {
            return true;
        }
        let Some(entry) = self.entry(slot, position) else { return false };
        for (limb, &digit) in (entry * digits.len()..).zip(digits) {
            self.add_to_limb(limb, digit);
        }
        true
    }

    /// The list of the only slot.
    #[inline(always)]
    pub fn into_only(self, erased: usize) -> SlotErrata<'a> {
        let Self { code, counts, positions, values } = self;
        SlotErrata { code, positions, values, stride: 1, count: counts[0].into(), erased }
    }

    /// One slot's list, whose first `erased` entries are erasures.
    #[inline(always)]
    pub fn of(&self, slot: usize, erased: usize) -> SlotErrata<'_> {
        SlotErrata {
            code: self.code,
            positions: &self.positions[slot..],
            values: &self.values[slot * self.code.plan.symbols.size()..],
            stride: self.slots(),
            count: self.counts[slot].into(),
            erased,
        }
    }

    #[inline(always)]
    fn add_to_limb(&mut self, limb: usize, value: u64) {
        let (format, ring) = (&self.code.plan.symbols, self.code.ring);
        format.subtract(ring, self.values, limb, format.difference(ring, limb, 0, value));
    }

    /// The index of a position's entry, which is made if there is none.
    #[inline(always)]
    fn entry(&mut self, slot: usize, position: usize) -> Option<usize> {
        let mut entries =
            (0..self.counts[slot].into()).map(|index: usize| index * self.slots() + slot);
        entries
            .find(|&entry| usize::from(self.positions[entry]) == position)
            .or_else(|| self.append(slot, position))
    }

    #[inline(always)]
    fn append(&mut self, slot: usize, position: usize) -> Option<usize> {
        let (entry, format) =
            (usize::from(self.counts[slot]) * self.slots() + slot, &self.code.plan.symbols);
        *self.positions.get_mut(entry)? = position as u16;
        for limb in entry * format.limbs..(entry + 1) * format.limbs {
            write_packed(self.values, format.width, limb, 0);
        }
        self.counts[slot] += 1;
        Some(entry)
    }
}

/// The list of one word.
#[derive(Clone, Copy)]
pub(crate) struct SlotErrata<'a> {
    pub code: CodeTables<'a>,
    pub positions: &'a [u16],
    pub values: &'a [u8],
    pub stride: usize,
    pub count: usize,
    /// The number of entries that are erasures.
    pub erased: usize,
}

impl<'a> SlotErrata<'a> {
    #[inline(always)]
    pub fn position(&self, index: usize) -> usize {
        self.positions[index * self.stride].into()
    }

    /// The bytes of an entry's value: the received symbol minus the right one.
    #[inline(always)]
    pub fn value(&self, index: usize) -> &'a [u8] {
        let size = self.code.plan.symbols.size();
        &self.values[index * self.stride * size..][..size]
    }

    /// Whether an entry changes its symbol.
    #[inline(always)]
    pub fn changes(&self, index: usize) -> bool {
        self.value(index).iter().any(|&byte| byte != 0)
    }

    /// The number of errors outside the erasures.
    #[inline(always)]
    pub fn errors(&self) -> usize {
        self.count - self.erased
    }

    /// The number of erased symbols that were wrong.
    #[inline(always)]
    pub fn changed_erasures(&self) -> usize {
        (0..self.erased).filter(|&index| self.changes(index)).count()
    }

    /// Corrects the word.
    #[inline(always)]
    pub fn apply(&self, word: &mut [u8]) {
        let format = &self.code.plan.symbols;
        match (format.addition, format.width) {
            (Addition::Bits { tops }, 1) if tops == format.max => {
                self.apply_to(word, |[a], [b]| [a ^ b])
            }
            (Addition::Bits { .. }, 1) if format.digits == 1 => {
                self.apply_to(word, |[a], [b]| [a.wrapping_sub(b) & format.max as u8])
            }
            (Addition::Cyclic(modulus), 1) if modulus.max < 128 => {
                self.apply_to(word, |[a], [b]| {
                    [a.wrapping_sub(b).min(a.wrapping_sub(b).wrapping_add(modulus.max as u8 + 1))]
                });
            }
            (Addition::Bits { tops }, 2) if tops == format.max => {
                self.apply_to(word, |[a, b], [c, d]| [a ^ c, b ^ d])
            }
            _ => self.apply_to_limbs(word),
        }
    }

    #[inline(always)]
    fn apply_to<const WIDTH: usize>(
        &self,
        word: &mut [u8],
        difference: impl Fn([u8; WIDTH], [u8; WIDTH]) -> [u8; WIDTH],
    ) {
        let (word, values, mut entry) =
            (word.as_chunks_mut().0, &self.values.as_chunks().0[..self.positions.len()], 0);
        for _ in 0..self.count {
            let symbol = &mut word[usize::from(self.positions[entry])];
            *symbol = difference(*symbol, values[entry]);
            entry += self.stride;
        }
    }

    fn apply_to_limbs(&self, word: &mut [u8]) {
        let format = &self.code.plan.symbols;
        for index in 0..self.count {
            let (first, value) = (self.position(index) * format.limbs, self.value(index));
            for limb in 0..format.limbs {
                format.subtract(
                    self.code.ring,
                    word,
                    first + limb,
                    read_packed(value, format.width, limb),
                );
            }
        }
    }
}
