//! Arithmetic in a Galois ring whose digits lie side by side in one integer, each in a *lane*.
//!
//! A lane has room for any sum of products that arises, so a product of polynomials is one product of
//! integers (Kronecker's substitution). Two more reduce it modulo F, as in Barrett's method: with
//! μ = floor(ξ^(2m) / F), the quotient of h ξ^m by F is exactly floor(h μ / ξ^m).

use core::fmt::Debug;
use core::marker::PhantomData;
use core::ops::{Add, BitAnd, BitOr, Mul, Shl, Shr, Sub};

use bytemuck::Pod;

use super::operations::Arithmetic;
use crate::ring::local::LocalTables;
use crate::ring::table::read_packed;

/// The entries of [`LocalTables::packed`], each of two `u64`s.
#[derive(Clone, Copy)]
enum Entry {
    /// The bits of the integer, and of a lane.
    Bits,
    Lane,
    /// 1 in each lane.
    Ones,
    /// μ without its leading term, and ξ^m.
    Reciprocal,
    Wrap,
    /// The multiplier that moves bit i to lane i and back, or 0 if the lanes are too narrow for that.
    Spread,
    /// For odd p, the multiplier and the shift that divide each lane by q, and those for p.
    ByModulus,
    ByPrime = Self::ByModulus as isize + 2,
    /// The image of each power of ξ under the Frobenius automorphism.
    Frobenius = Self::ByPrime as isize + 2,
}

/// `u64` or `u128`.
pub trait Word:
    Pod
    + Eq
    + Debug
    + From<u64>
    + Into<u128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    /// Its size.
    const BITS: u32;

    /// The low bits of an integer.
    fn truncated(value: u128) -> Self;

    /// The low and the high half of a product.
    fn times(self, other: Self) -> [Self; 2];
}

impl Word for u64 {
    const BITS: u32 = 64;

    #[inline(always)]
    fn truncated(value: u128) -> Self {
        value as Self
    }

    #[inline(always)]
    fn times(self, other: Self) -> [Self; 2] {
        let product = u128::from(self) * u128::from(other);
        [product as Self, (product >> 64) as Self]
    }
}

impl Word for u128 {
    const BITS: u32 = 128;

    #[inline(always)]
    fn truncated(value: u128) -> Self {
        value
    }

    #[inline(always)]
    fn times(self, other: Self) -> [Self; 2] {
        let low = |a: Self| a & Self::from(u64::MAX);
        let inner = low(self) * (other >> 64) + ((low(self) * low(other)) >> 64);
        let middle = (self >> 64) * low(other) + low(inner);
        [self.wrapping_mul(other), (self >> 64) * (other >> 64) + (inner >> 64) + (middle >> 64)]
    }
}

/// Elements as one integer of the type `W`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PackedArithmetic<W>(PhantomData<W>);

impl<W> Default for PackedArithmetic<W> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

/// The constants of one ring.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lanes<'a, W> {
    local: &'a LocalTables,
    lane: u32,
    /// The bits above the last lane.
    spare: u32,
    ones: W,
    /// q - 1 in each lane, and q.
    maxima: W,
    moduli: W,
    /// Each times 2^`spare`.
    reciprocal: W,
    wrap: W,
    is_odd: bool,
}

impl LocalTables {
    /// The bits of the integer that holds an element, or 0 if none does.
    #[inline(always)]
    pub(crate) const fn packed_bits(&self) -> u64 {
        if self.packed.get().is_empty() { 0 } else { self.packed.get()[2 * Entry::Bits as usize] }
    }

    #[inline(always)]
    fn constant<W: Word>(&self, entry: Entry, offset: usize) -> W {
        let [low, high] = self.packed.get().as_chunks().0[entry as usize + offset];
        W::truncated(u128::from(high) << 64 | u128::from(low))
    }

    #[inline(always)]
    fn lane_bits(&self) -> u32 {
        self.constant::<u64>(Entry::Lane, 0) as u32
    }
}

/// The table of a Galois ring, or nothing if its elements fit no integer.
#[cfg(not(no_heap))]
pub(crate) fn packed_table(local: &LocalTables) -> alloc::vec::Vec<u64> {
    let m = local.field.degree;
    let modulus = local.characteristic();
    let q = modulus.get();
    let p = u128::from(local.field.prime);
    if q > 1 << 24 {
        return alloc::vec::Vec::new();
    }
    let largest_sum = 2 * m as u128 * (q - 1) * (q - 1);
    // With the shift s = bits(x) + bits(d), floor(x / d) = floor(x ceil(2^s / d) / 2^s).
    let divider = |largest: u128, divisor: u128| {
        let shift = largest.ilog2() + divisor.ilog2() + 2;
        [(1u128 << shift).div_ceil(divisor), shift.into()]
    };
    let by_modulus = divider(largest_sum, q);
    let needed = if p == 2 { largest_sum } else { largest_sum * by_modulus[0] }.ilog2() + 1;
    let sizes: &[u32] = if p == 2 { &[64, 128] } else { &[128] };
    let lane_of = |bits: u32| bits / (m as u32).max(2);
    let Some(&bits) = sizes.iter().find(|&&bits| needed <= lane_of(bits)) else {
        return alloc::vec::Vec::new();
    };
    let lane = lane_of(bits);
    let pack = |digits: &[u64]| {
        digits[..m].iter().rfold(0, |high, &digit| high << lane | u128::from(digit))
    };

    // The coefficients of μ, from the top, obey the recurrence that F gives.
    let wrap = local.wrap.get();
    let mut reciprocal = alloc::vec![0; m + 1];
    reciprocal[m] = 1;
    for k in (0..m).rev() {
        let terms = (1..=m - k).map(|i| modulus.mul(wrap[m - i], reciprocal[k + i]));
        reciprocal[k] = terms.fold(0, |sum, term| modulus.add(sum, term));
    }
    let spread = if p == 2 && lane as usize >= m {
        (0..m as u32).map(|i| 1 << (i * (lane - 1))).sum()
    } else {
        0
    };
    let constants =
        [bits.into(), lane.into(), pack(&[1; 64]), pack(&reciprocal), pack(wrap), spread];
    let entries = constants.into_iter().chain(by_modulus).chain(divider(q, p));
    let entries = entries.chain(local.frobenius.get().chunks(m).map(pack));
    entries.flat_map(|entry: u128| [entry as u64, (entry >> 64) as u64]).collect()
}

impl<W: Word> Lanes<'_, W> {
    #[inline(always)]
    fn is_odd(&self) -> bool {
        W::BITS == 128 && self.is_odd
    }

    /// The quotient of each lane by q or by p, which are odd.
    #[inline(always)]
    fn quotients(&self, a: W, divider: Entry) -> W {
        let shift = self.local.constant::<u64>(divider, 1) as u32;
        let mask = (self.ones << (self.lane - shift)) - self.ones;
        (a * W::from(self.local.constant::<u64>(divider, 0))) >> shift & mask
    }

    #[inline(always)]
    fn reduce(&self, a: W) -> W {
        if self.is_odd() {
            a - self.quotients(a, Entry::ByModulus) * W::from(self.local.characteristic().max + 1)
        } else {
            a & self.maxima
        }
    }

    /// The quotient and the remainder of each lane by p.
    #[inline(always)]
    fn divide(&self, a: W) -> [W; 2] {
        if self.is_odd() {
            let quotients = self.quotients(a, Entry::ByPrime);
            [quotients, a - quotients * W::from(self.local.field.prime.into())]
        } else {
            [a >> 1 & self.maxima, a & self.ones]
        }
    }

    #[inline(always)]
    fn residue(&self, a: W) -> u32 {
        let field = &self.local.field;
        let digits = self.divide(a)[1];
        let spread: W = self.local.constant(Entry::Spread, 0);
        if spread != W::from(0) {
            let top = digits.times(spread)[0] >> ((field.degree as u32 - 1) * (self.lane - 1));
            return top.into() as u32 & field.units();
        }
        (0..field.degree)
            .rfold(0, |high, i| high * field.prime + digit(digits, self.lane, i) as u32)
    }

    /// The element whose digits are those of a residue.
    #[inline(always)]
    fn spread(&self, mut residue: u32) -> W {
        let field = &self.local.field;
        let spread: W = self.local.constant(Entry::Spread, 0);
        if spread != W::from(0) {
            // The copies of the lowest bit and of the highest may meet.
            return W::from((residue & !1).into()).times(spread)[0] & self.ones
                | W::from((residue & 1).into());
        }
        join(
            self.lane,
            (0..field.degree).map(|_| {
                let own = residue % field.prime;
                residue /= field.prime;
                own.into()
            }),
        )
    }
}

#[inline(always)]
fn digit<W: Word>(a: W, lane: u32, index: usize) -> u64 {
    (a >> (index as u32 * lane)).into() as u64 & u64::MAX >> (64 - lane)
}

#[inline(always)]
fn join<W: Word>(lane: u32, digits: impl Iterator<Item = u64>) -> W {
    digits.zip(0..).fold(W::from(0), |a, (digit, index)| a | W::from(digit) << (index * lane))
}

impl<W: Word> Arithmetic for PackedArithmetic<W> {
    type Element = W;
    type Operations<'a> = Lanes<'a, W>;

    #[inline(always)]
    fn operations(local: &LocalTables) -> Lanes<'_, W> {
        let lane = local.lane_bits();
        let spare = W::BITS - lane * local.field.degree as u32;
        let ones: W = local.constant(Entry::Ones, 0);
        let maxima = ones * W::from(local.characteristic().max);
        let reciprocal = local.constant::<W>(Entry::Reciprocal, 0) << spare;
        let wrap = local.constant::<W>(Entry::Wrap, 0) << spare;
        Lanes {
            local,
            lane,
            spare,
            ones,
            maxima,
            moduli: maxima + ones,
            reciprocal,
            wrap,
            is_odd: local.field.prime != 2,
        }
    }

    #[inline(always)]
    fn integer(value: u64) -> W {
        value.into()
    }

    #[inline]
    fn compose(local: &LocalTables, digits: &[u64]) -> W {
        join(local.lane_bits(), digits[..local.field.degree].iter().copied())
    }

    #[inline]
    fn digits(local: &LocalTables, a: W, digits: &mut [u64]) {
        let lane = local.lane_bits();
        digits[..local.field.degree]
            .iter_mut()
            .enumerate()
            .for_each(|(i, own)| *own = digit(a, lane, i));
    }

    #[inline]
    fn from_rows(ring: Lanes<W>, rows: &[u8]) -> W {
        if ring.lane == 8 && W::BITS == 64 {
            return W::from(read_packed(rows, 8, 0)) & ring.maxima;
        }
        join(ring.lane, ring.local.reduced_rows(rows).map(u64::from))
    }

    #[inline(always)]
    fn index(_: W) -> Option<u64> {
        None
    }

    #[inline(always)]
    fn constant(local: &LocalTables, a: W) -> Option<u64> {
        (a.into() <= local.characteristic().max.into()).then(|| a.into() as u64)
    }

    #[inline]
    fn unpack(local: &LocalTables, packed: &[u8], index: usize) -> W {
        let m = local.field.degree;
        match (local.lane_bits(), local.digit_width()) {
            (8, 1) if m == 8 => read_packed(packed, 8, index).into(),
            (lane, width) => {
                join(lane, (index * m..(index + 1) * m).map(|at| read_packed(packed, width, at)))
            }
        }
    }

    #[inline(always)]
    fn add(ring: Lanes<W>, a: W, b: W) -> W {
        ring.reduce(a + b)
    }

    #[inline(always)]
    fn sub(ring: Lanes<W>, a: W, b: W) -> W {
        ring.reduce(a + (ring.moduli - b))
    }

    #[inline(always)]
    fn mul(ring: Lanes<W>, a: W, b: W) -> W {
        // With one factor at the top of its integer, the halves of the product part at ξ^m.
        let [low, high] = (a << ring.spare).times(b);
        let high = ring.reduce(high);
        let quotient = ring.reduce(high + high.times(ring.reciprocal)[1]);
        ring.reduce((low + quotient.times(ring.wrap)[0]) >> ring.spare)
    }

    #[inline]
    fn inverse(ring: Lanes<W>, a: W) -> Option<W> {
        let residue = ring.residue(a);
        if residue == 0 {
            return None;
        }
        // Newton's step y (2 - a y) doubles the layers that are right.
        let two = W::from(2);
        let first = ring.spread(ring.local.field.div(1, residue));
        let steps = 0..ring.local.depth().next_power_of_two().ilog2();
        Some(
            steps.fold(first, |y, _| {
                Self::mul(ring, y, Self::sub(ring, two, Self::mul(ring, a, y)))
            }),
        )
    }

    #[inline]
    fn coordinate(local: &LocalTables, a: W, layer: usize) -> u32 {
        let ring = Self::operations(local);
        ring.residue((0..layer).fold(a, |a, _| ring.divide(a)[0]))
    }

    #[inline]
    fn lift(ring: Lanes<W>, coordinate: u32, layer: usize) -> W {
        ring.spread(coordinate) * W::from(ring.local.layers.get()[layer].scale)
    }

    #[inline(always)]
    fn valuation(ring: Lanes<W>, mut a: W) -> usize {
        let depth = ring.local.depth();
        let is_first = |_: &usize| {
            let rest;
            [a, rest] = ring.divide(a);
            rest != W::from(0)
        };
        (0..depth).find(is_first).unwrap_or(depth)
    }

    #[inline(always)]
    fn unit_part(ring: Lanes<W>, a: W, valuation: usize) -> W {
        if a == W::from(0) { W::from(1) } else { (0..valuation).fold(a, |a, _| ring.divide(a)[0]) }
    }

    #[inline]
    fn frobenius(ring: Lanes<W>, a: W) -> W {
        let term =
            |i| ring.local.constant::<W>(Entry::Frobenius, i) * W::from(digit(a, ring.lane, i));
        ring.reduce((0..ring.local.field.degree).fold(W::from(0), |sum, i| sum + term(i)))
    }
}
