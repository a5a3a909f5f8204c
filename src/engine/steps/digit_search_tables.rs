//! The planes of digits that [Chien's search on digits](super::digit_search) multiplies.

use crate::engine::digits::integers::Integers;
use crate::engine::memory::{ALIGN, Region};
use crate::ring::field::Field;
use crate::ring::modulus::Modulus;
use crate::ring::table::write_packed;

/// A shorter code is searched faster one position at a time.
const FEWEST_POSITIONS: usize = 24;

const MOST_BYTES: usize = 4 << 20;

/// The vectors of 16-bit sums that are held at once.
pub(super) const HELD: usize = 4;

/// The digits of X_j^i, for each i from 1 on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DigitSearch {
    /// The greatest i.
    pub degree: usize,
    /// Whether digits are bytes, those of two planes side by side, and sums have 16 bits.
    pub(super) paired: bool,
    /// Z_p, in whose lanes they lie otherwise.
    pub(super) integers: Integers,
    /// The planes, or pairs of them, for each power.
    pub(super) planes: usize,
    /// The positions that a plane is padded to.
    pub(super) stride: usize,
    pub(super) region: Region,
}

impl DigitSearch {
    /// Places the table for r errata, or if that is too large for t.
    pub const fn new(
        field: &Field,
        length: usize,
        checks: usize,
        used: &mut usize,
    ) -> Option<Self> {
        let integers = Integers::new(Modulus::new(field.prime as u128));
        let largest = integers.modulus.max;
        let fits_16_bits =
            largest < 128 && (checks * field.degree + 1) as u64 * largest * largest <= 0xFFFF;
        let paired = field.prime != 2 && fits_16_bits;
        let planes = if paired { field.degree.div_ceil(2) } else { field.degree };
        let stride = if paired {
            length.next_multiple_of(HELD * ALIGN / 2)
        } else {
            integers.stride(length)
        };
        let each = planes * stride * if paired { 2 } else { integers.width };
        let degree = if checks <= MOST_BYTES / each { checks } else { checks / 2 };
        if length < FEWEST_POSITIONS || degree == 0 || degree > MOST_BYTES / each {
            return None;
        }
        Some(Self {
            degree,
            paired,
            integers,
            planes,
            stride,
            region: Region::after(used, degree * each),
        })
    }

    /// Fills in the position whose locator has this residue.
    #[inline]
    pub const fn build(&self, field: &Field, bytes: &mut [u8], position: usize, locator: u32) {
        let table = self.region.of_mut(bytes);
        let mut power = 1;
        each!(row, 0..self.degree, {
            power = field.mul(power, locator);
            let mut rest = power;
            each!(plane, 0..field.degree, {
                let digit = rest % field.prime;
                rest /= field.prime;
                if self.paired {
                    table[((row * self.planes + plane / 2) * self.stride + position) * 2
                        + plane % 2] = digit as u8;
                } else {
                    let index = (row * self.planes + plane) * self.stride + position;
                    write_packed(table, self.integers.width, index, digit as u64);
                }
            });
        });
    }
}
