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

use super::outcome::Outcome;
use super::symbols::{Addition, Symbols};
use crate::engine::bits::Ones;
use crate::engine::code::CodeTables;
use crate::engine::memory::{Scratch, room};
use crate::engine::plan::Plan;
use crate::ring::MAX_DIGITS;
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
                // A negative difference wraps to the larger of the two bytes.
                let reduce = |a: u8| a.min(a.wrapping_add(max + 1));
                let $difference = |[a]: [u8; 1], [b]: [u8; 1]| [reduce(a.wrapping_sub(b))];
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

/// Positions, each with a symbol of one limb.
pub(crate) trait Errors: Iterator<Item = (usize, u64)> + Clone {}

impl<I: Iterator<Item = (usize, u64)> + Clone> Errors for I {}

/// Gives the erased positions of the word with an index.
pub(crate) type Erasures<'a> = &'a dyn Fn(usize) -> &'a [usize];

/// The erasures of a group.
#[derive(Clone, Copy)]
pub(crate) struct Erased<'a> {
    /// The slots that have any.
    pub slots: u64,
    pub lists: Erasures<'a>,
}

impl<'a> Erased<'a> {
    pub const NONE: Self = Self { slots: 0, lists: &|_| &[] };

    #[inline(always)]
    pub fn of(self, slot: usize) -> &'a [usize] {
        if self.slots >> slot & 1 == 1 { (self.lists)(slot) } else { &[] }
    }
}

/// A list of positions and error values for each slot.
pub(crate) struct Errata<'a> {
    /// The length of each slot's list.
    pub counts: &'a mut [u16],
    pub positions: &'a mut [u16],
    /// A symbol of `size` bytes for each entry of `positions`, in limbs of `width` bytes.
    pub values: &'a mut [u8],
    pub size: usize,
    pub width: usize,
}

impl<'a> Errata<'a> {
    pub const fn scratch_bytes(plan: &Plan, slots: usize, capacity: usize) -> usize {
        room(slots, 2) + room(slots * capacity, 2) + room(slots * capacity, plan.symbols.size())
    }

    /// Lists of up to `capacity` entries. Each holds anything until it is [started](Self::start) or set.
    #[inline(always)]
    pub fn new(plan: &Plan, slots: usize, capacity: usize, scratch: &mut Scratch<'a>) -> Self {
        let size = plan.symbols.size();
        let counts = scratch.take(slots);
        let positions = scratch.take(slots * capacity);
        let values = scratch.take(slots * capacity * size);
        Self { counts, positions, values, size, width: plan.symbols.width }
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
        erasures.iter().for_each(|&position| _ = self.append(slot, position));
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
            entry += slots;
            count += 1;
        }
        self.counts[slot] = count;
        true
    }

    /// Adds symbols of one limb to the errors at distinct positions. Returns false if the list is full.
    #[inline(always)]
    pub fn add(&mut self, code: CodeTables, slot: usize, errors: impl Errors) -> bool {
        let format = &code.plan.symbols;
        let any_sum = |a, b| format.sum(code.ring, 0, a, b);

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
        errors: impl Errors,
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
            // There is no branch on whether the position is known, since that is a matter of chance.
            let mut entry = fresh;
            let mut other = slot;
            while other < known_end {
                entry = select_unpredictable(positions[other] == position as u16, other, entry);
                other += slots;
            }
            let Some(own) = positions.get_mut(entry) else { return false };
            if known != 0 {
                let old = read_packed(values, width, entry);
                symbol = sum(select_unpredictable(entry == fresh, 0, old), symbol);
            }
            *own = position as u16;
            write_packed(values, width, entry, symbol);
            count += u16::from(entry == fresh);
            fresh += select_unpredictable(entry == fresh, slots, 0);
        }
        self.counts[slot] = count;
        true
    }

    /// Adds the symbol with these digits, as [`add`](Self::add) does.
    pub fn add_digits(&mut self, code: CodeTables, slot: usize, at: usize, digits: &[u64]) -> bool {
        let format = &code.plan.symbols;
        if !format.is_wide() || digits.iter().all(|&digit| digit == 0) {
            return self.add(code, slot, once((at, code.ring.join_symbol(digits))));
        }
        let mut entries = (slot..).step_by(self.slots()).take(self.counts[slot].into());
        let known = entries.find(|&entry| usize::from(self.positions[entry]) == at);
        let Some(entry) = known.or_else(|| self.append(slot, at)) else { return false };
        for (limb, &digit) in (entry * digits.len()..).zip(digits) {
            let sum = format.sum(code.ring, limb, read_packed(self.values, 8, limb), digit);
            write_packed(self.values, 8, limb, sum);
        }
        true
    }

    /// Makes an entry with the value 0, and returns its index.
    #[inline(always)]
    fn append(&mut self, slot: usize, position: usize) -> Option<usize> {
        let entry = usize::from(self.counts[slot]) * self.slots() + slot;
        *self.positions.get_mut(entry)? = position as u16;
        self.values[entry * self.size..][..self.size].fill(0);
        self.counts[slot] += 1;
        Some(entry)
    }

    /// The list of the only slot.
    #[inline(always)]
    pub fn into_only(self, erased: usize) -> SlotErrata<'a> {
        let Self { counts, positions, values, size, width } = self;
        SlotErrata { positions, values, size, width, stride: 1, count: counts[0].into(), erased }
    }

    /// One slot's list, whose first `erased` entries are erasures.
    #[inline(always)]
    pub fn of(&self, slot: usize, erased: usize) -> SlotErrata<'_> {
        let Self { size, width, .. } = *self;
        let positions = &self.positions[slot..];
        let values = &self.values[slot * size..];
        let count = self.counts[slot].into();
        SlotErrata { positions, values, size, width, stride: self.slots(), count, erased }
    }

    /// Corrects the word of each of some slots, given its index among words that lie back to back.
    #[inline(always)]
    pub fn apply(&self, code: CodeTables, slots: u64, indices: &[usize], words: &mut [u8]) {
        // A copy tells the compiler that no store changes the lists.
        let all = self.of(0, 0);
        let counts = &*self.counts;
        let length = code.plan.length;
        with_difference!(
            code.plan.symbols,
            difference => for slot in Ones(slots) {
                let own = SlotErrata { count: counts[slot].into(), ..all };
                let first = indices[slot] * length;
                own.apply_by(slot, words, |position| Some(first + position), difference);
            },
            for slot in Ones(slots) {
                self.of(slot, 0).apply_to_limbs(code, &mut words[indices[slot] * length * self.size..]);
            }
        )
    }
}

/// The list of one word.
#[derive(Clone, Copy)]
pub(crate) struct SlotErrata<'a> {
    pub positions: &'a [u16],
    pub values: &'a [u8],
    pub size: usize,
    pub width: usize,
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
        &self.values[index * self.stride * self.size..][..self.size]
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

    #[inline(always)]
    pub fn outcome(&self) -> Outcome {
        let erased = 0..self.erased;
        let erasures = if self.size == 1 {
            erased.filter(|index| self.values[index * self.stride] != 0).count()
        } else {
            erased.filter(|&index| self.changes(index)).count()
        } as u16;
        let errors = self.errors() as u16;
        if errors == 0 && erasures == 0 {
            Outcome::Clean
        } else {
            Outcome::Corrected { errors, erasures }
        }
    }

    /// The Lee weight of the errors outside the erasures, summed over the digits of their values.
    pub fn lee_weight(self, code: CodeTables) -> u128 {
        let format = &code.plan.symbols;
        let mut buffer = [0; MAX_DIGITS];
        let mut weight = 0;
        for index in self.erased..self.count {
            let digits = format.read_digits(code.ring, self.value(index), 0, &mut buffer);
            for (digit, &value) in digits.iter().enumerate() {
                weight += u128::from(value.min(code.ring.radix(digit).sub(0, value)));
            }
        }
        weight
    }

    /// Corrects the word.
    #[inline(always)]
    pub fn apply(&self, code: CodeTables, word: &mut [u8]) {
        with_difference!(code.plan.symbols, minus => self.apply_by(0, word, Some, minus), self.apply_to_limbs(code, word))
    }

    /// Corrects the symbols that have a place among others, and returns true, if the alphabet is a common one.
    #[inline(always)]
    pub fn apply_placed(
        &self,
        format: &Symbols,
        symbols: &mut [u8],
        place: impl Fn(usize) -> Option<usize>,
    ) -> bool {
        with_difference!(format, minus => self.apply_by(0, symbols, place, minus), return false);
        true
    }

    /// Applies the list that starts at `entry`, given the index among some symbols of each position.
    #[inline(always)]
    fn apply_by<const WIDTH: usize>(
        &self,
        mut entry: usize,
        words: &mut [u8],
        place: impl Fn(usize) -> Option<usize>,
        difference: impl Fn([u8; WIDTH], [u8; WIDTH]) -> [u8; WIDTH],
    ) {
        let words = words.as_chunks_mut().0;
        let values = &self.values.as_chunks().0[..self.positions.len()];
        for _ in 0..self.count {
            if let Some(at) = place(self.positions[entry].into()) {
                words[at] = difference(words[at], values[entry]);
            }
            entry += self.stride;
        }
    }

    #[inline(always)]
    fn apply_to_limbs(self, code: CodeTables, word: &mut [u8]) {
        let format = &code.plan.symbols;
        for index in 0..self.count {
            for limb in 0..format.limbs {
                let value = read_packed(self.value(index), format.width, limb);
                format.subtract(code.ring, word, self.position(index) * format.limbs + limb, value);
            }
        }
    }
}
