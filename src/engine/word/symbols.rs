//! How the symbols of an alphabet lie in memory, and how they subtract.

use crate::ring::MAX_DIGITS;
use crate::ring::divisor::Divisor;
use crate::ring::local::AnyDigits;
use crate::ring::modulus::Modulus;
use crate::ring::table::{packed_width, read_packed, write_packed};
use crate::ring::tables::RingTables;

/// The additive group of an alphabet, as it acts on symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Addition {
    /// Each digit is a field of bits. The mask has the top bit of each.
    Bits { tops: u64 },
    /// There is one digit.
    Cyclic(Modulus),
    /// Digits have to be divided out.
    Mixed,
    /// The alphabet has more than 2^64 elements, and each digit has a `u64` of its own.
    Wide,
}

/// Sums of byte symbols, in one formula for both [`Addition::Bits`] and [`Addition::Cyclic`].
#[derive(Clone, Copy)]
pub(crate) struct ByteAddition {
    /// The top bit of each field of bits, or none.
    pub tops: u8,
    /// The modulus of a single digit, or 0.
    pub modulus: u8,
}

impl ByteAddition {
    /// a + b. Above a modulus of 128, and in any other alphabet, one of them must be zero.
    #[inline(always)]
    pub fn add(self, a: u8, b: u8) -> u8 {
        let sum = (a & !self.tops).wrapping_add(b & !self.tops) ^ ((a ^ b) & self.tops);
        sum.min(sum.wrapping_sub(self.modulus))
    }
}

/// The layout of the symbols of an alphabet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Symbols {
    /// The number of written digits in a symbol.
    pub digits: usize,
    /// The largest symbol. Meaningless in a wide alphabet.
    pub max: u64,
    /// The bytes in a limb: the integer type of a word.
    pub width: usize,
    /// The limbs in a symbol: 1, or `digits` in a wide alphabet.
    pub limbs: usize,
    pub addition: Addition,
    /// Whether each limb may have every value of its integer type.
    pub fills_limbs: bool,
}

impl Symbols {
    /// The alphabet of the elements with `digits` written digits.
    pub const fn new(ring: &RingTables, digits: usize) -> Self {
        let mut size = 1u128;
        let mut tops = 0;
        let mut fills_limbs = true;
        each!(digit, 0..digits, {
            size = size.saturating_mul(ring.radix(digit).get());
            tops |= (size / 2) as u64;
            fills_limbs &= ring.radix(digit).max == u64::MAX;
        });
        if size > 1 << 64 {
            let addition = Addition::Wide;
            return Self { digits, max: u64::MAX, width: 8, limbs: digits, addition, fills_limbs };
        }
        let max = (size - 1) as u64;
        let width = packed_width(max);
        let addition = match digits {
            _ if size.is_power_of_two() => Addition::Bits { tops },
            1 => Addition::Cyclic(ring.radix(0)),
            _ => Addition::Mixed,
        };
        Self { digits, max, width, limbs: 1, addition, fills_limbs: size == 1 << (8 * width) }
    }

    /// The bytes in a symbol.
    #[inline(always)]
    pub const fn size(&self) -> usize {
        self.width * self.limbs
    }

    /// Whether a symbol has a limb for each digit.
    #[inline(always)]
    pub const fn is_wide(&self) -> bool {
        matches!(self.addition, Addition::Wide)
    }

    /// Whether [`byte_addition`](Self::byte_addition) gives the sum of any two symbols.
    #[inline(always)]
    pub const fn has_byte_addition(&self) -> bool {
        match self.addition {
            Addition::Bits { .. } => self.width == 1,
            Addition::Cyclic(modulus) => modulus.max < 128,
            Addition::Mixed | Addition::Wide => false,
        }
    }

    /// The addition of symbols that are bytes.
    #[inline(always)]
    pub const fn byte_addition(&self) -> ByteAddition {
        match self.addition {
            Addition::Bits { tops } => ByteAddition { tops: tops as u8, modulus: 0 },
            Addition::Cyclic(modulus) => ByteAddition { tops: 0, modulus: modulus.max as u8 + 1 },
            Addition::Mixed | Addition::Wide => ByteAddition { tops: 0, modulus: 0 },
        }
    }

    /// The largest value of a limb, counted from the start of a word.
    #[inline(always)]
    pub fn limb_max(&self, ring: &RingTables, limb: usize) -> u64 {
        if self.is_wide() { ring.radix(limb).max } else { self.max }
    }

    /// Reads the digits of one symbol into the start of `buffer`, and returns them.
    pub fn read_digits<'b>(
        &self,
        ring: &RingTables,
        word: &[u8],
        position: usize,
        buffer: &'b mut [u64; MAX_DIGITS],
    ) -> &'b mut [u64] {
        let digits = &mut buffer[..self.digits];
        if self.is_wide() {
            for (limb, digit) in (position * self.limbs..).zip(&mut *digits) {
                *digit = read_packed(word, 8, limb);
            }
        } else {
            ring.split_symbol(read_packed(word, self.width, position), digits);
        }
        digits
    }

    /// Hands one digit of each symbol of a word to `store`, with an item of `places` and the position.
    /// `weight` is the product of the radices before it.
    #[inline(always)]
    pub fn read_digit<T>(
        &self,
        word: &[u8],
        digit: usize,
        weight: u64,
        radix: Modulus,
        places: impl Iterator<Item = T>,
        mut store: impl FnMut(T, usize, u64),
    ) {
        if self.is_wide() {
            return places.enumerate().for_each(|(at, place)| {
                store(place, at, read_packed(word, 8, at * self.limbs + digit))
            });
        }
        let shift = weight.trailing_zeros();
        if self.digits == 1 && radix.max == self.max {
            each_symbol(word, self.width, places, store);
        } else if weight.is_power_of_two() && radix.is_power_of_two() {
            each_symbol(
                word,
                self.width,
                places,
                #[inline(always)]
                |place, at, symbol| store(place, at, symbol >> shift & radix.max),
            );
        } else {
            let weight = Divisor::new(Modulus::new(weight.into()));
            let radix = Divisor::new(radix);
            each_symbol(
                word,
                self.width,
                places,
                #[inline(always)]
                |place, at, symbol| store(place, at, radix.remainder(weight.divide(symbol).0)),
            );
        }
    }

    /// Writes one symbol from its digits.
    pub fn write_digits(&self, ring: &RingTables, word: &mut [u8], at: usize, digits: &[u64]) {
        if self.is_wide() {
            for (limb, &digit) in (at * self.limbs..).zip(digits) {
                write_packed(word, 8, limb, digit);
            }
        } else {
            write_packed(word, self.width, at, ring.join_symbol(digits));
        }
    }

    /// Subtracts `value` from one limb of a word.
    #[inline(always)]
    pub fn subtract(&self, ring: &RingTables, word: &mut [u8], limb: usize, value: u64) {
        let difference = self.difference(ring, limb, read_packed(word, self.width, limb), value);
        write_packed(word, self.width, limb, difference);
    }

    /// a - b, for values of one limb.
    #[inline(always)]
    pub fn difference(&self, ring: &RingTables, limb: usize, a: u64, b: u64) -> u64 {
        match self.addition {
            // Setting each top bit first keeps borrows inside their digits.
            Addition::Bits { tops } => ((a | tops) - (b & !tops)) ^ ((a ^ !b) & tops),
            Addition::Cyclic(modulus) => modulus.sub(a, b),
            Addition::Mixed => mixed_difference(ring.radices.get(), self.digits, a, b),
            Addition::Wide => ring.radix(limb).sub(a, b),
        }
    }

    /// The digits of a symbol whose first non-zero coordinate in one component is the given one, and
    /// which is zero in the other components, if there is one.
    ///
    /// Dropping the powers of x is linear over the base ring, so it keeps each layer's ideal, and it
    /// keeps the coordinate exactly if that lies in the alphabet's residue field.
    pub const fn lift(
        &self,
        ring: &RingTables,
        component: usize,
        coordinate: u32,
        layer: usize,
    ) -> Option<AnyDigits> {
        let local = &ring.components.get()[component];
        let mut digits = [0; MAX_DIGITS];
        let written = digits.split_at_mut(self.digits).0;
        ring.embed(component, &local.lift::<MAX_DIGITS>(coordinate, layer), written);
        let symbol: AnyDigits = ring.project(component, written);
        if local.coordinate(&symbol, layer) == coordinate { Some(digits) } else { None }
    }

    /// a + b, for values of one limb.
    #[inline(always)]
    pub fn sum(&self, ring: &RingTables, limb: usize, a: u64, b: u64) -> u64 {
        self.difference(ring, limb, a, self.difference(ring, limb, 0, b))
    }
}

/// Visits the integers of a word. Each arm has its width as a constant, and so can run on vectors.
#[inline(always)]
fn each_symbol<T>(
    word: &[u8],
    width: usize,
    places: impl Iterator<Item = T>,
    mut visit: impl FnMut(T, usize, u64),
) {
    macro_rules! each_as {
        ($integer:ty) => {
            for (at, (place, &bytes)) in places.zip(word.as_chunks().0).enumerate() {
                visit(place, at, <$integer>::from_le_bytes(bytes).into());
            }
        };
    }
    match width {
        1 => each_as!(u8),
        2 => each_as!(u16),
        4 => each_as!(u32),
        _ => each_as!(u64),
    }
}

fn mixed_difference(radices: &[Modulus], digits: usize, mut a: u64, mut b: u64) -> u64 {
    let mut difference = 0;
    let mut weight = 1u64;
    for radix in radices.iter().cycle().take(digits) {
        difference += weight * radix.sub(radix.reduce(a), radix.reduce(b));
        a /= radix.max + 1;
        b /= radix.max + 1;
        weight = weight.wrapping_mul(radix.max + 1);
    }
    difference
}

/// The radix of one of the digits into which the `Integer` storage splits a symbol.
#[inline(always)]
pub(crate) const fn input_radix(ring: &RingTables, input: usize) -> u128 {
    if splits_bytes(ring) { 16 } else { ring.radix(input).get() }
}

/// The shift and the mask of each such digit, in a byte symbol whose digits are fields of bits.
#[inline(always)]
pub(crate) fn input_fields(ring: &RingTables, inputs: usize) -> impl Iterator<Item = (u32, u8)> {
    (0..inputs).scan(0, move |next, input| {
        let mask = if inputs == 1 { 0xFF } else { input_radix(ring, input) as u8 - 1 };
        Some((core::mem::replace(next, *next + mask.count_ones()), mask))
    })
}

/// Whether all digits are whole bytes, which are too large for its kernels and enter in halves.
#[inline(always)]
pub(crate) const fn splits_bytes(ring: &RingTables) -> bool {
    each!(digit, 0..ring.radices.get().len(), {
        if ring.radices.get()[digit].max != 0xFF {
            return false;
        }
    });
    true
}
