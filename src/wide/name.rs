//! The names of wide rings.

use ruint::aliases::U256;

use super::error::{MAX_DEGREE, WideError, refusal};
use super::numbers::is_prime;

/// The modulus and the degree of `Zm`, `GF(p)` or `GR(q,d)`.
pub fn parse_name(name: &str) -> Option<Result<(U256, usize), WideError>> {
    let name = name.to_lowercase().replace([' ', '_'], "").replace("**", "^").replace('−', "-");
    let (kind, rest) = name.split_at(name.find(|own: char| !own.is_ascii_alphabetic())?);
    let rest = rest.strip_prefix('(').and_then(|own| own.strip_suffix(')')).unwrap_or(rest);
    let (modulus, degree) = match kind {
        "z" | "gf" | "f" => (rest, 1),
        "gr" => rest
            .split_once(',')
            .and_then(|(modulus, degree)| Some((modulus, degree.parse().ok()?)))?,
        _ => return None,
    };
    let is_number = |own: char| own.is_ascii_hexdigit() || "x^+-".contains(own);
    (modulus.starts_with(|own: char| own.is_ascii_digit()) && modulus.chars().all(is_number))
        .then_some(())?;
    let Some(modulus) = sum_of_powers(modulus).filter(|own| *own > U256::ONE) else {
        return Some(Err(WideError::Ring));
    };
    let is_prime = is_prime(modulus);
    Some(match kind {
        "gf" | "f" if !is_prime => Err(refusal(
            "ring",
            "names no prime field; one of 2^32 elements or more must be GF(p), with any `extension`",
        )),
        _ if !is_prime && modulus > U256::ONE << 128 || !(1..=MAX_DEGREE).contains(&degree) => {
            Err(WideError::Ring)
        }
        _ => Ok((modulus, degree)),
    })
}

/// A number such as `2^255-19`, in which 2^256 may stand first.
fn sum_of_powers(text: &str) -> Option<U256> {
    type Wider = ruint::Uint<320, 5>;
    let mut sum = Wider::ZERO;
    for term in text.replace('-', "+-").split('+') {
        let unsigned = term.trim_start_matches('-');
        let (base, exponent) = unsigned.split_once('^').unwrap_or((unsigned, "1"));
        let value = (!base.is_empty())
            .then(|| base.parse::<Wider>().ok())??
            .checked_pow(Wider::from(exponent.parse::<u16>().ok()?))?;
        sum = if unsigned == term { sum.checked_add(value) } else { sum.checked_sub(value) }?;
    }
    U256::checked_from_limbs_slice(sum.as_limbs())
}
