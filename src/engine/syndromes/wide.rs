//! Syndromes over a Galois ring GR(2^k, m) with large digits and m <= 8, as in secret sharing.
//!
//! An element is a vector of eight 64-bit digits, and sums wrap until the end. Multiplying by a
//! constant X is then a sum of its multiples X ξ^i, scaled by digits, which are kept for many products.
//! That is several times as fast as the ring's general product.
//!
//! In a cyclic code a syndrome is the word's value at a root X with X^N = 1. For a factor p of N, the
//! roots share p values of γ = X^(N / p), and each has the value of the word modulo z^(N / p) - γ. Folding
//! the word like that, factor by factor, is a fast Fourier transform that leaves out what no check needs.

use super::run::Run;
use crate::engine::code::Part;
use crate::engine::memory::{Scratch, room};
use crate::engine::plan::{Storage, element_bytes};
use crate::engine::tables::exponents::Exponents;
use crate::ring::local::LocalTables;
use crate::ring::table::read_packed;
use crate::simd::{Cpu, HAS_VECTORS, Simd, combine64, dispatch, inlined};

type Digits = [u64; 8];

/// The columns that are worked on side by side, because each is one long chain of products.
const COLUMNS: usize = 3;

/// N is odd and divides 2^m - 1, so it has at most this many prime factors.
const MOST_FOLDS: usize = 3;

pub(crate) const fn applies(part: &Part) -> bool {
    let local = part.local;
    let plain = local.from_written.get().is_empty() && part.code.plan.components == 1;
    let fits = local.field.prime == 2 && element_bytes(local) == size_of::<Digits>();
    plain && fits && local.is_galois() && matches!(part.plan.storage, Storage::Ring)
}

/// Room for a word of N elements, and for what each fold leaves of it.
pub(crate) const fn scratch_bytes(part: &Part) -> usize {
    match folded(part) {
        Some(exponents) if applies(part) => {
            room(3 * exponents.order as usize / 2 + 1, size_of::<Digits>())
        }
        _ => 0,
    }
}

/// The locators of a code whose words are folded.
#[inline(always)]
const fn folded<'a>(part: &Part<'a>) -> Option<&'a Exponents> {
    match &part.plan.exponents {
        Some(exponents)
            if HAS_VECTORS
                && part.plan.cyclic
                && 4 * part.length() > exponents.order as usize
                && least_factor(exponents.order as usize) < exponents.order as usize =>
        {
            Some(exponents)
        }
        _ => None,
    }
}

const fn least_factor(number: usize) -> usize {
    let mut factor = 3;
    while factor < number && !number.is_multiple_of(factor) {
        factor += 2;
    }
    factor
}

/// Computes the syndromes of a run of words, given the block of ring elements.
#[inline]
pub(crate) fn compute(cpu: Option<Cpu>, part: &Part, elements: &[u8], run: &mut Run) -> u64 {
    let local = part.local;
    let ring = &Multiples { local, wrap: padded(local.field.degree, |i| local.wrap.get()[i]) };
    match cpu {
        Some(cpu) => dispatch!(cpu, enter simd => {
            ring.syndromes(part, elements, run, inlined!(|rows, by| simd.combine64(rows, by)))
        }),
        None => ring.syndromes(part, elements, run, combine64),
    }
}

struct Multiples<'a> {
    local: &'a LocalTables,
    /// ξ^m.
    wrap: Digits,
}

impl Multiples<'_> {
    #[inline(always)]
    fn syndromes(
        &self,
        part: &Part,
        elements: &[u8],
        run: &mut Run,
        combine: impl Fn(&[Digits; 8], &Digits) -> Digits,
    ) -> u64 {
        let mut dirty = 0;
        for index in 0..run.count {
            let (word, syndromes, scratch) = run.at(index);
            let syndromes: &mut [Digits] =
                &mut bytemuck::cast_slice_mut(syndromes)[..part.plan.checks];
            match folded(part) {
                Some(exponents) => {
                    self.fold(part, exponents, word, syndromes, Scratch(scratch), &combine)
                }
                None => self.sum_columns(part, elements, word, syndromes, &combine),
            }
            let digits = syndromes.as_flattened_mut();
            digits.iter_mut().for_each(|digit| *digit &= self.local.characteristic().max);
            dirty |= u64::from(digits.iter().any(|&digit| digit != 0)) << index;
        }
        dirty
    }

    #[inline(always)]
    fn sum_columns(
        &self,
        part: &Part,
        elements: &[u8],
        word: &[u8],
        syndromes: &mut [Digits],
        combine: &impl Fn(&[Digits; 8], &Digits) -> Digits,
    ) {
        syndromes.fill([0; 8]);
        for first in (0..part.length()).step_by(COLUMNS) {
            let mut values = [[0; 8]; COLUMNS];
            let mut locators = [[[0; 8]; 8]; COLUMNS];
            for (column, position) in (first..part.length()).take(COLUMNS).enumerate() {
                let multiplier = self.multiples(part.plan.multipliers.of(elements), position);
                values[column] = combine(&multiplier, &symbol(part, word, position));
                locators[column] = self.multiples(part.plan.locators.of(elements), position);
            }
            for syndrome in syndromes.iter_mut() {
                for (value, locator) in values.iter_mut().zip(&locators) {
                    *syndrome = sum(syndrome, value);
                    *value = combine(locator, value);
                }
            }
        }
    }

    /// Takes the checks in an order in which those that share a fold follow each other.
    #[inline(always)]
    fn fold(
        &self,
        part: &Part,
        exponents: &Exponents,
        word: &[u8],
        syndromes: &mut [Digits],
        mut scratch: Scratch,
        combine: &impl Fn(&[Digits; 8], &Digits) -> Digits,
    ) {
        let order = exponents.order as usize;
        let units = self.local.field.units() as usize;
        let stack: &mut [Digits] = scratch.take(3 * order / 2 + 1);
        for (degree, own) in stack[..order].iter_mut().enumerate() {
            *own = if degree < part.length() {
                symbol(part, word, exponents.degree(degree) as usize)
            } else {
                [0; 8]
            };
        }
        // The length before each fold, and after the last.
        let mut lengths = [order; MOST_FOLDS + 1];
        (0..MOST_FOLDS).for_each(|fold| {
            lengths[fold + 1] = (lengths[fold] / least_factor(lengths[fold])).max(1)
        });
        let mut done = [usize::MAX; MOST_FOLDS];
        for rank in 0..order {
            let digit =
                |fold: usize| rank % lengths[fold] / lengths[fold + 1] * (order / lengths[fold]);
            let check: usize = (0..MOST_FOLDS).map(digit).sum();
            let Some(syndrome) = syndromes.get_mut(check) else { continue };
            let root =
                exponents.multiplier.unwrap_or(0) as usize + check * exponents.locator as usize;
            let mut rest = &mut *stack;
            for fold in (0..MOST_FOLDS).filter(|&fold| lengths[fold] > 1) {
                let (given, after) = rest.split_at_mut(lengths[fold]);
                rest = after;
                let length = lengths[fold + 1];
                if core::mem::replace(&mut done[fold], rank / length) == rank / length {
                    continue;
                }
                let log = root * length % units;
                let factor = self.multiples(self.local.teichmuller.get(), log);
                let (lower, top) = given.split_at(given.len() - length);
                rest[..length].copy_from_slice(top);
                for terms in lower.rchunks_exact(length) {
                    for (own, term) in rest.iter_mut().zip(terms) {
                        *own = sum(&if log == 0 { *own } else { combine(&factor, own) }, term);
                    }
                }
            }
            *syndrome = rest[0];
        }
    }

    /// For the entry a of a table, a ξ^i for each i below m, and anything for the others.
    #[inline(always)]
    fn multiples(&self, table: &[u8], index: usize) -> [Digits; 8] {
        let degree = self.local.field.degree;
        let a =
            padded(degree, |i| read_packed(table, self.local.digit_width(), index * degree + i));
        let mut multiples = [a; 8];
        for i in 1..8 {
            let last = multiples[i - 1];
            let top = multiples[i - 1][(degree - 1) % 8];
            let shifted = |j: usize| if j == 0 || j >= degree { 0 } else { last[j - 1] };
            multiples[i] =
                core::array::from_fn(|j| shifted(j).wrapping_add(top.wrapping_mul(self.wrap[j])));
        }
        multiples
    }
}

#[inline(always)]
fn sum(a: &Digits, b: &Digits) -> Digits {
    core::array::from_fn(|i| a[i].wrapping_add(b[i]))
}

#[inline(always)]
fn symbol(part: &Part, word: &[u8], position: usize) -> Digits {
    let format = &part.code.plan.symbols;
    if format.is_wide() {
        return padded(format.digits, |i| read_packed(word, 8, position * format.digits + i));
    }
    // Each digit keeps those above it, which the final mask drops.
    let symbol = read_packed(word, format.width, position);
    let bits = part.local.characteristic().max.count_ones();
    padded(format.digits, |i| symbol >> (bits as usize * i))
}

#[inline(always)]
fn padded(count: usize, digit: impl Fn(usize) -> u64) -> Digits {
    let mut digits = [0; 8];
    (0..count.min(8)).for_each(|i| digits[i] = digit(i));
    digits
}
