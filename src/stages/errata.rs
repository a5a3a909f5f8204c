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
use core::iter::once;

use super::scratch::{Scratch, room};
use super::{MAX_SLOTS, Ones};
use crate::code::CodeTables;
use crate::code::plan::Plan;
use crate::code::symbols::Addition;
use crate::ring::table::{read_packed, write_packed};

/// Evaluates an expression with a name bound to the subtraction of an alphabet's symbols as arrays of
/// bytes, or another one if the alphabet is none of the common ones.
macro_rules! with_difference {
    ($format:expr, $difference:ident => $body:expr, $otherwise:expr) => {
        match ($format.addition, $format.width, $format.max as u8) {
            (Addition::Bits { tops }, 1, _) if tops == $format.max => {
                let $difference = |[a]: [u8; 1], [b]: [u8; 1]| [a ^ b];
                $body
            }
            (Addition::Bits { .. }, 1, max) if $format.digits == 1 => {
                let $difference = |[a]: [u8; 1], [b]: [u8; 1]| [a.wrapping_sub(b) & max];
                $body
            }
            (Addition::Cyclic(_), 1, max @ ..128) => {
                let $difference = |[a]: [u8; 1], [b]: [u8; 1]| {
                    [a.wrapping_sub(b).min(a.wrapping_sub(b).wrapping_add(max + 1))]
                };
                $body
            }
            (Addition::Bits { tops }, 2, _) if tops == $format.max => {
                let $difference = |[a, b]: [u8; 2], [c, d]: [u8; 2]| [a ^ c, b ^ d];
                $body
            }
            _ => $otherwise,
        }
    };
}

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

    /// Lists of up to `capacity` entries. Each holds anything until it is [started](Self::start) or set.
    #[inline(always)]
    pub fn new<'s: 'a>(
        code: CodeTables<'a>,
        slots: usize,
        capacity: usize,
        scratch: &mut Scratch<'s>,
    ) -> Self {
        let counts = scratch.take(slots);
        let positions = scratch.take(slots * capacity);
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

    /// Sets a slot's list, where symbols are bytes. Returns false if they are too many.
    #[inline(always)]
    pub fn set_bytes(&mut self, slot: usize, errors: impl Iterator<Item = (u8, u8)>) -> bool {
        let slots = self.slots();
        let positions = &mut *self.positions;
        let values = &mut self.values[..positions.len()];
        let mut entry = slot;
        let mut count = 0;
        for (position, symbol) in errors {
            let Some(own) = positions.get_mut(entry) else { return false };
            *own = position.into();
            values[entry] = symbol;
            entry = entry + slots;
            count = count + 1;
        }
        self.counts[slot] = count;
        true
    }

    /// Adds symbols of one limb to the errors at distinct positions. Returns false if the list is full.
    #[inline(always)]
    pub fn add(&mut self, slot: usize, errors: impl Iterator<Item = (usize, u64)>) -> bool {
        let format = &self.code.plan.symbols;
        let ring = self.code.ring;
        let any_sum = |a, b| format.difference(ring, 0, a, format.difference(ring, 0, 0, b));
        match format.width {
            1 if format.has_byte_addition() => {
                let addition = format.byte_addition();
                self.add_by(1, slot, errors, |a, b| addition.add(a as u8, b as u8).into())
            }
            2 => self.add_by(2, slot, errors, any_sum),
            width => self.add_by(width, slot, errors, any_sum),
        }
    }

    #[inline(always)]
    fn add_by(
        &mut self,
        width: usize,
        slot: usize,
        errors: impl Iterator<Item = (usize, u64)>,
        sum: impl Fn(u64, u64) -> u64,
    ) -> bool {
        let slots = self.slots();
        let positions = &mut *self.positions;
        let values = &mut *self.values;
        let known = self.counts[slot];
        let mut count = known;
        let mut fresh = usize::from(known) * slots + slot;
        let known_end = fresh.min(positions.len());
        for (position, mut symbol) in errors.filter(|&(_, symbol)| symbol != 0) {
            let mut entry = fresh;
            if known != 0 {
                // There is no branch on whether the position is known, since that is a matter of chance.
                let mut other = slot;
                let mut old = 0;
                while other < known_end {
                    entry = select_unpredictable(positions[other] == position as u16, other, entry);
                    other += slots;
                }
                if entry < positions.len() {
                    old =
                        select_unpredictable(entry == fresh, 0, read_packed(values, width, entry));
                }
                symbol = sum(old, symbol);
            }
            let Some(own) = positions.get_mut(entry) else { return false };
            *own = position as u16;
            write_packed(values, width, entry, symbol);
            count += u16::from(entry == fresh);
            fresh += select_unpredictable(entry == fresh, slots, 0);
        }
        self.counts[slot] = count;
        true
    }

    /// Adds the symbol with these digits, as [`add`](Self::add) does.
    pub fn add_digits(&mut self, slot: usize, position: usize, digits: &[u64]) -> bool {
        if !self.code.plan.symbols.is_wide() {
            return self.add(slot, once((position, self.code.ring.join_symbol(digits))));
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

    /// Corrects the word of each of some slots, given its index among words that lie back to back.
    pub fn apply(&self, slots: u64, indices: &[usize; MAX_SLOTS], words: &mut [u8]) {
        let format = &self.code.plan.symbols;
        let length = self.code.plan.length;
        // A copy tells the compiler that no store changes the lists.
        let all = self.of(0, 0);
        let counts = &*self.counts;
        with_difference!(
            format,
            difference => for slot in Ones(slots) {
                let own = SlotErrata { count: counts[slot].into(), ..all };
                own.apply_by(slot, words, indices[slot] * length, difference);
            },
            for slot in Ones(slots) {
                self.of(slot, 0).apply_to_limbs(&mut words[indices[slot] * length * format.size()..]);
            }
        )
    }

    #[inline(always)]
    fn add_to_limb(&mut self, limb: usize, value: u64) {
        let format = &self.code.plan.symbols;
        let ring = self.code.ring;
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
        let entry = usize::from(self.counts[slot]) * self.slots() + slot;
        let format = &self.code.plan.symbols;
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
        with_difference!(format, difference => self.apply_by(0, word, 0, difference), self.apply_to_limbs(word))
    }

    /// Applies the list that starts at `entry` to the word that starts at the symbol `first`.
    #[inline(always)]
    fn apply_by<const WIDTH: usize>(
        &self,
        mut entry: usize,
        words: &mut [u8],
        first: usize,
        difference: impl Fn([u8; WIDTH], [u8; WIDTH]) -> [u8; WIDTH],
    ) {
        let words = words.as_chunks_mut().0;
        let values = &self.values.as_chunks().0[..self.positions.len()];
        for _ in 0..self.count {
            let symbol = &mut words[first + usize::from(self.positions[entry])];
            *symbol = difference(*symbol, values[entry]);
            entry += self.stride;
        }
    }

    #[inline(never)]
    fn apply_to_limbs(self, word: &mut [u8]) {
        let format = &self.code.plan.symbols;
        for index in 0..self.count {
            let first = self.position(index) * format.limbs;
            let value = self.value(index);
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
