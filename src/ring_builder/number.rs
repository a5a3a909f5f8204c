//! Whole numbers as people and their programs write them.

/// Beyond this a float may have been rounded when it was written.
const EXACT_FLOATS: i128 = 1 << 53;

/// The value of `29`, `-0x1D`, `29.0` or `2.900e+01`, if it is whole and certain.
pub fn whole_number(text: &str) -> Option<i128> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let size = match unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) {
        Some(hexadecimal) => digits(hexadecimal.chars(), 16),
        None if unsigned.contains(['.', 'e', 'E']) => whole_float(unsigned),
        None => digits(unsigned.chars(), 10),
    }?;
    Some(if text.starts_with('-') { -size } else { size })
}

/// The bytes in the unsigned number that starts an expression, or 0 if none does.
///
/// `0x` with no digit after it is 0 times x, and `3e1` is 3 times e1: an exponent needs a point before
/// it and a sign.
pub fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let run = |from: usize, fits: fn(&u8) -> bool| {
        from + bytes[from..].iter().take_while(|byte| fits(byte)).count()
    };
    if matches!(bytes, [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit()) {
        return run(2, u8::is_ascii_hexdigit);
    }
    let mut end = run(0, u8::is_ascii_digit);
    if end > 0 && bytes.get(end) == Some(&b'.') {
        end = run(end + 1, u8::is_ascii_digit);
        if let [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = bytes[end..] {
            end = run(end + 2, u8::is_ascii_digit);
        }
    }
    end
}

fn whole_float(text: &str) -> Option<i128> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let significand = digits(whole.chars().chain(fraction.chars()), 10)?;
    let shift = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
    let scale = 10i128.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
    let value = if shift >= 0 {
        significand.checked_mul(scale)
    } else {
        (significand % scale == 0).then(|| significand / scale)
    };
    value.filter(|&value| value < EXACT_FLOATS)
}

fn digits(mut text: impl Iterator<Item = char>, radix: u32) -> Option<i128> {
    let first = i128::from(text.next()?.to_digit(radix)?);
    text.try_fold(first, |high, digit| {
        high.checked_mul(radix.into())?.checked_add(digit.to_digit(radix)?.into())
    })
}
