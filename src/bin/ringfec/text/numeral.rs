//! Numbers: whole ones in decimal, hexadecimal, binary or as floats, and reliabilities.

use super::error::Fault;

/// The least float that may stand for more than one integer.
const INEXACT: u64 = 1 << 53;

/// Spreadsheets and `%g` round to six figures, so from here on zeros left unwritten are in doubt.
const ABBREVIATED: u64 = 1_000_000;

/// Reads a whole number of any size into digits of these radices, least significant first.
/// Returns whether it fits.
pub fn parse_whole(field: &[u8], radices: &[u128], digits: &mut [u64]) -> Result<bool, Fault> {
    let (negative, unsigned) = match field {
        [b'-', rest @ ..] | [0xE2, 0x88, 0x92, rest @ ..] => (true, rest),
        [b'+', rest @ ..] | rest => (false, rest),
    };
    let (base, figures) = match unsigned {
        [b'0', b'x' | b'X', rest @ ..] => (16, rest),
        [b'0', b'b' | b'B', rest @ ..] => (2, rest),
        _ => (10, unsigned),
    };
    digits.fill(0);
    let fits = if is_written_in(base, figures) {
        let figures = figures.iter().skip_while(|&&figure| figure == b'0');
        let mut values = figures.filter_map(|&figure| char::from(figure).to_digit(base));
        values.all(|value| multiply_add(digits, radices, base, value.into()))
    } else {
        multiply_add(digits, radices, 0, parse_float(unsigned)?)
    };
    if negative && (!fits || digits.iter().any(|&digit| digit != 0)) {
        return Err(Fault::Negative);
    }
    Ok(fits)
}

/// Reads an index into a list of this `length`.
pub fn parse_position(field: &[u8], length: usize) -> Result<usize, Fault> {
    let mut position = [0];
    let fits = parse_whole(field, &[length as u128], &mut position)?;
    fits.then_some(position[0] as usize).ok_or(Fault::Above { max: length as u64 - 1 })
}

/// Reads a number from 0 up to infinity.
pub fn parse_reliability(field: &[u8]) -> Result<f32, Fault> {
    match str::from_utf8(field).ok().and_then(|text| text.parse().ok()) {
        Some(value @ 0.0..) => Ok(value),
        Some(..0.0) => Err(Fault::Negative),
        _ => Err(Fault::NotANumber),
    }
}

fn is_written_in(base: u32, figures: &[u8]) -> bool {
    !figures.is_empty() && figures.iter().all(|&figure| char::from(figure).is_digit(base))
}

/// Replaces a number by `number * factor + addend`, and returns whether that fits.
fn multiply_add(digits: &mut [u64], radices: &[u128], factor: u32, addend: u64) -> bool {
    let mut carry = u128::from(addend);
    for (digit, radix) in digits.iter_mut().zip(radices) {
        let sum = u128::from(*digit) * u128::from(factor) + carry;
        *digit = (sum % radix) as u64;
        carry = sum / radix;
    }
    carry == 0
}

/// Reads an unsigned float that is exactly a whole number, such as `3.000000e+00`.
fn parse_float(field: &[u8]) -> Result<u64, Fault> {
    let malformed =
        if is_written_in(16, field) { Fault::BareHexadecimal } else { Fault::NotANumber };
    let text = str::from_utf8(field).map_err(|_| malformed)?;
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent: i32 = exponent.parse().map_err(|_| malformed)?;
    let figures = [whole, fraction].concat();
    if !is_written_in(10, figures.as_bytes()) {
        return Err(malformed);
    }
    let significant = figures.trim_end_matches('0');
    if significant.is_empty() {
        return Ok(0);
    }
    let unwritten_zeros = i64::from(exponent) - fraction.len() as i64;
    let zeros = unwritten_zeros + (figures.len() - significant.len()) as i64;
    let zeros = u32::try_from(zeros).map_err(|_| Fault::Fraction)?;
    let value = significant.parse::<u64>().ok().zip(10u64.checked_pow(zeros));
    let limit = if unwritten_zeros > 0 { ABBREVIATED } else { INEXACT };
    (value.and_then(|(value, scale)| value.checked_mul(scale)))
        .filter(|&value| value < limit)
        .ok_or(Fault::Rounded)
}
