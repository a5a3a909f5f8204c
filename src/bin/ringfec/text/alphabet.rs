//! Symbols, from text to the little-endian integers of the library.

use super::error::Fault;
use super::numeral::parse_whole;

/// The symbols of a code.
///
/// A symbol is one integer, or *limb*. In an alphabet of more than 2^64 it has a limb for each digit, and with a
/// modulus above 2^64 several.
#[derive(Clone, Debug)]
pub struct Alphabet {
    digit_radices: Vec<u128>,
    limb_radices: Vec<u128>,
    limb_bytes: usize,
    /// The limbs of the largest digit, if it has several.
    wide_max: Vec<u64>,
}

impl Alphabet {
    /// The alphabet whose digits have these radices, each from 2 to 2^64, least significant first.
    pub fn new(digit_radices: Vec<u128>) -> Self {
        let size = digit_radices.iter().try_fold(1u128, |size, &radix| size.checked_mul(radix));
        let (limb_radices, limb_bytes) = match size.filter(|&size| size <= 1 << 64) {
            Some(size) => (vec![size], ((size - 1).ilog2() as usize / 8 + 1).next_power_of_two()),
            None => (digit_radices.clone(), 8),
        };
        Self { digit_radices, limb_radices, limb_bytes, wide_max: Vec::new() }
    }

    /// The alphabet of so many digits, of which the largest has these limbs.
    pub fn wide(max: &[u64], digits: usize) -> Self {
        Self { wide_max: max.into(), ..Self::new(vec![1 << 64; digits * max.len()]) }
    }

    /// The limbs of the largest digit, or none unless it has several.
    pub fn wide_max(&self) -> &[u64] {
        &self.wide_max
    }

    /// Whether some limbs are those of a symbol.
    pub fn holds(&self, limbs: &[u64]) -> bool {
        let is_digit = |own: &[u64]| own.iter().rev().le(self.wide_max.iter().rev());
        limbs.iter().zip(&self.limb_radices).all(|(&own, &radix)| u128::from(own) < radix)
            && (self.wide_max.is_empty() || limbs.chunks(self.wide_max.len()).all(is_digit))
    }

    pub fn digit_radices(&self) -> &[u128] {
        &self.digit_radices
    }

    pub fn limb_radices(&self) -> &[u128] {
        &self.limb_radices
    }

    pub fn limb_bytes(&self) -> usize {
        self.limb_bytes
    }

    pub fn symbol_bytes(&self) -> usize {
        self.limb_bytes * self.limb_radices.len()
    }

    /// Reads a symbol into its [bytes](Self::symbol_bytes).
    #[inline]
    pub fn parse(&self, field: &[u8], symbol: &mut [u8]) -> Result<(), Fault> {
        if let [size] = self.limb_radices[..]
            && let Some(value) = short_decimal(field)
            && u128::from(value) < size
        {
            match symbol {
                [byte] => *byte = value as u8,
                _ => symbol.copy_from_slice(&value.to_le_bytes()[..self.limb_bytes]),
            }
            return Ok(());
        }
        let limbs = if !self.wide_max.is_empty() {
            self.parse_wide(field)
        } else if field.contains(&b':') {
            self.parse_digits(field)
        } else {
            self.parse_number(field)
        }?;
        for (bytes, limb) in symbol.chunks_mut(self.limb_bytes).zip(limbs) {
            bytes.copy_from_slice(&limb.to_le_bytes()[..self.limb_bytes]);
        }
        Ok(())
    }

    /// One number alone is a constant.
    fn parse_wide(&self, field: &[u8]) -> Result<Vec<u64>, Fault> {
        let width = self.wide_max.len();
        let texts = field.split(|&byte| byte == b':');
        let found = texts.clone().count();
        let expected = self.limb_radices.len() / width;
        if found != expected && found != 1 {
            return Err(Fault::DigitCount { found, expected });
        }
        let mut limbs = vec![0; self.limb_radices.len()];
        let mut fits = true;
        for (text, digit) in texts.zip(limbs.chunks_mut(width)) {
            fits &= parse_whole(text, &self.limb_radices[..width], digit)?;
        }
        (fits && self.holds(&limbs)).then_some(limbs).ok_or(Fault::AboveModulus)
    }

    fn parse_number(&self, field: &[u8]) -> Result<Vec<u64>, Fault> {
        let mut limbs = vec![0; self.limb_radices.len()];
        match (parse_whole(field, &self.limb_radices, &mut limbs)?, &self.limb_radices[..]) {
            (true, _) => Ok(limbs),
            (false, [size]) => Err(Fault::Above { max: (size - 1) as u64 }),
            (false, _) => Err(Fault::AboveDigits { digits: limbs.len() }),
        }
    }

    fn parse_digits(&self, field: &[u8]) -> Result<Vec<u64>, Fault> {
        let texts = field.split(|&byte| byte == b':');
        let found = texts.clone().count();
        let expected = self.digit_radices.len();
        if found != expected {
            return Err(Fault::DigitCount { found, expected });
        }
        let mut digits = vec![0; expected];
        for ((text, &radix), digit) in texts.zip(&self.digit_radices).zip(digits.chunks_mut(1)) {
            if !parse_whole(text, &[radix], digit)? {
                return Err(Fault::DigitAbove { max: (radix - 1) as u64 });
            }
        }
        if self.limb_radices.len() > 1 {
            return Ok(digits);
        }
        let from_the_top = digits.iter().zip(&self.digit_radices).rev();
        let value =
            from_the_top.fold(0, |value, (&digit, radix)| value * radix + u128::from(digit));
        Ok(vec![value as u64])
    }
}

/// The usual field, read without the general machinery.
#[inline]
fn short_decimal(field: &[u8]) -> Option<u64> {
    let push =
        |value, figure: &u8| figure.is_ascii_digit().then(|| value * 10 + u64::from(figure - b'0'));
    if (1..20).contains(&field.len()) { field.iter().try_fold(0, push) } else { None }
}
