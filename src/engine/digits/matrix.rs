//! The check matrix of the `Digits` storage, and how its codes get from one layer to the next.

use super::integers::Integers;
use crate::engine::memory::Region;
use crate::engine::word::symbols::Symbols;
use crate::ring::divisor::Divisor;
use crate::ring::modulus::Modulus;

use crate::spec::resolve::Resolver;

/// The most bytes in a matrix.
const MOST_BYTES: u64 = 1 << 24;

/// With more entries than this, the [`wide`](crate::engine::syndromes::wide) kernel is faster where it applies.
const MOST_WIDE_ENTRIES: u64 = 300_000;

/// The most unknowns of an elimination, whose scratch space grows as their square.
const MOST_UNKNOWNS: usize = 128;

/// How the errors that one layer shows are taken from the syndromes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Descent {
    /// Their coordinates in that layer are subtracted.
    Subtraction,
    /// Their whole values are solved for over Z_q.
    Elimination,
    /// Their positions become erasures, in [ring arithmetic](crate::engine::decoders::ring).
    InRing,
}

/// A column for each digit of each position, those of the first digit first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DigitMatrix {
    pub integers: Integers,
    pub prime: Divisor,
    /// The entries from one column to the next.
    pub stride: usize,
    pub length: usize,
    pub region: Region,
    pub descent: Descent,
}

impl DigitMatrix {
    /// Places a matrix with this many rows, unless it is too large.
    #[inline]
    pub const fn new(
        resolver: &Resolver,
        symbols: &Symbols,
        rows: usize,
        used: &mut usize,
    ) -> Option<Self> {
        let local = resolver.local;
        let length = resolver.spec.length();
        let integers = Integers::new(local.characteristic());
        let stride = integers.stride(rows);
        let columns = (symbols.digits * length) as u64;
        let bytes = columns * (stride * integers.width) as u64;
        let is_wide = integers.width == 8
            && local.field.prime == 2
            && local.is_galois()
            && local.digits() <= 8;
        if bytes > MOST_BYTES
            || is_wide && symbols.digits > 1 && columns * rows as u64 > MOST_WIDE_ENTRIES
        {
            return None;
        }
        let prime = Divisor::new(Modulus::new(local.field.prime as u128));
        let descent = cheapest_descent(resolver, symbols.digits, rows);
        Some(Self {
            integers,
            prime,
            stride,
            length,
            region: Region::after(used, bytes as usize),
            descent,
        })
    }

    /// The index of the first entry of a column.
    #[inline(always)]
    pub const fn start(&self, position: usize, digit: usize) -> u64 {
        ((digit * self.length + position) * self.stride) as u64
    }

    /// The bytes of a column, and so of a word's syndromes.
    #[inline(always)]
    pub const fn column_bytes(&self) -> usize {
        self.stride * self.integers.width
    }
}

/// Compares estimates for t errors, in units of one product of integers.
const fn cheapest_descent(resolver: &Resolver, digits: usize, rows: usize) -> Descent {
    let local = resolver.local;
    let checks = resolver.spec.checks();
    let t = checks.div_ceil(2) as u64;
    let unknowns = t * digits as u64;
    let size = local.digits() as u64;
    let layer =
        1000 + 16 * t * t + (t * resolver.spec.length() as u64 + unknowns * rows as u64) / 8;
    let subtraction = (local.depth() as u64 - 1) * layer;
    let in_ring =
        4 * layer + (7 * t * t + 30 * t) * (3 * size * size + 60) * local.moduli.get().len() as u64;
    // Elimination needs the digits of a symbol to be a basis of this component of the alphabet.
    let rank =
        if digits == local.written_digits { local.field.size } else { local.base_field_size };
    let is_basis = local.is_galois() && rank.ilog(local.field.prime) as usize == digits;
    let elimination = unknowns * unknowns * unknowns * if local.field.prime == 2 { 1 } else { 3 };
    if is_basis
        && checks * digits <= MOST_UNKNOWNS
        && elimination < subtraction
        && elimination < in_ring
    {
        Descent::Elimination
    } else if subtraction <= in_ring {
        Descent::Subtraction
    } else {
        Descent::InRing
    }
}
