//! Reed-Solomon and binary BCH codes from the integers that standards give.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};

use super::runtime::RuntimeCode;
use crate::codefile::{CodeFile, CodeFileError, Keys};
use crate::ring::modulus::gcd;
use crate::spec::{Alphabet, CodeError, MAX_LENGTH};

/// The numbers that fix a Reed-Solomon or a binary BCH code with its roots in GF(2^m).
///
/// The field is Z2\[x\] modulo a primitive polynomial of degree m, and alpha is x^`step`. The
/// generator polynomial has consecutive powers of alpha as roots, from alpha^`first_root` on. These
/// are libfec's `gfpoly`, `prim` and `fcr`. A length below the order of alpha gives the shortened
/// code, which lacks the symbols of highest degree.
///
/// A word starts with its symbol of highest degree, as in most standards: the message comes first,
/// and the parity follows.
///
/// ```
/// use ringfec::{Code, CodeParameters, RuntimeCode};
///
/// // The outer code of DVB-T: RS(255,239), shortened to 204 bytes.
/// let code = RuntimeCode::reed_solomon(CodeParameters::new(0x11D, 0, 1, 204, 188))?;
/// let mut sent = [0u8; 204];
/// code.encoder().encode(&[0x47; 188], &mut sent)?;
///
/// let mut word = sent;
/// word[100..108].fill(0);
/// assert_eq!(code.decoder().decode(&mut word)?.errors().count(), 8);
/// assert_eq!(word, sent);
///
/// // The code of POCSAG pagers, which corrects two bits.
/// let code = RuntimeCode::binary_bch(CodeParameters::new(0x25, 1, 1, 31, 21))?;
/// assert_eq!(code.checks(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct CodeParameters {
    polynomial: u32,
    first_root: i64,
    step: u32,
    length: usize,
    dimension: usize,
    descending: bool,
}

/// Why [`CodeParameters`] describe no code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum ParameterError {
    /// The field `polynomial` has a degree below 2.
    #[error("the field polynomial {polynomial:#X} must have a degree from 2 to 31")]
    Degree { polynomial: u32 },
    /// The field `polynomial` has this `factor`.
    #[error(
        "the field polynomial {polynomial:#X} is reducible: it has the factor {factor:#X} \
         (the leading term must be included, as in 0x11D)"
    )]
    Reducible { polynomial: u32, factor: u32 },
    /// The field `polynomial` is irreducible, but x has this `order`, which is below 2^m - 1.
    #[error("the field polynomial {polynomial:#X} is not primitive: x has order {order}")]
    NotPrimitive { polynomial: u32, order: u32 },
    /// The `length` is above the `longest` that the field and [`MAX_LENGTH`] allow.
    #[error("n = {length}, but over this field it must be at most {longest}")]
    TooLong { length: usize, longest: usize },
    /// The `dimension` is 0, or is not below the `length`.
    #[error("k = {dimension}, but it must be at least 1 and below n = {length}")]
    Dimension { dimension: usize, length: usize },
    /// With this `step` alpha has only `order` distinct powers, fewer than the `length`.
    #[error("the step {step} gives too few distinct locators: {order}, but n = {length}")]
    Step { step: u32, order: u32, length: usize },
    /// No number of consecutive roots gives a BCH code of this `dimension`. The nearest dimensions
    /// that exist are `below` and `above` it.
    #[error("no BCH code with these roots has k = {dimension}: {}", nearest(*below, *above))]
    NoBchCode { dimension: usize, below: Option<usize>, above: Option<usize> },
    /// The code exists, but is beyond a limit of [`spec`](crate::spec).
    #[error(transparent)]
    Code(#[from] CodeError),
}

fn nearest(below: Option<usize>, above: Option<usize>) -> String {
    match (below, above) {
        (Some(below), Some(above)) => format!("the nearest have k = {below} and k = {above}"),
        (Some(only), None) | (None, Some(only)) => format!("the nearest has k = {only}"),
        (None, None) => "at this length the first root alone leaves no message".into(),
    }
}

impl RuntimeCode {
    /// The Reed-Solomon code over GF(2^m) with n - k consecutive roots. Bit i of a symbol is its
    /// coefficient of x^i. [`CodeParameters`] has an example.
    ///
    /// # Errors
    ///
    /// The polynomial must be primitive, and 0 < k < n <= the order of alpha. The code must be
    /// within the limits of [`spec`](crate::spec).
    pub fn reed_solomon(parameters: CodeParameters) -> Result<Self, ParameterError> {
        let order = parameters.checked_order()?;
        parameters.build(Alphabet::Extension, order, parameters.length - parameters.dimension)
    }

    /// The binary BCH code of n bits, k of which are the message, with one bit in each symbol.
    ///
    /// Several numbers of consecutive roots may give the same code. Its
    /// [checks](crate::Code::checks) are the largest of them, so that it corrects the most errors.
    ///
    /// # Errors
    ///
    /// As for [`reed_solomon`](Self::reed_solomon), and some number of roots must give dimension k.
    pub fn binary_bch(parameters: CodeParameters) -> Result<Self, ParameterError> {
        let order = parameters.checked_order()?;
        parameters.build(Alphabet::Ring, order, parameters.bch_roots(order)?)
    }
}

impl CodeParameters {
    /// A code with words of `n` symbols and messages of `k`. Bit i of the field `polynomial` is its
    /// coefficient of x^i, so 0x11D is x^8 + x^4 + x^3 + x^2 + 1. Most codes have a `step` of 1.
    pub const fn new(polynomial: u32, first_root: i64, step: u32, n: usize, k: usize) -> Self {
        Self { polynomial, first_root, step, length: n, dimension: k, descending: true }
    }

    /// Starts each word with its symbol of lowest degree, so that the parity comes first.
    pub const fn ascending(self) -> Self {
        Self { descending: false, ..self }
    }

    /// The order of alpha, if the field, the step and the sizes fit together.
    fn checked_order(self) -> Result<u32, ParameterError> {
        let Self { polynomial, step, length, dimension, .. } = self;
        let units = primitive_order(polynomial)?;
        let longest = MAX_LENGTH.min(units as usize);
        // If x has order N, then x^s has order N / gcd(N, s).
        let order = units / gcd(units.into(), step.into()) as u32;
        if length > longest {
            Err(ParameterError::TooLong { length, longest })
        } else if dimension == 0 || dimension >= length {
            Err(ParameterError::Dimension { dimension, length })
        } else if length > order as usize {
            Err(ParameterError::Step { step, order, length })
        } else {
            Ok(order)
        }
    }

    /// The largest number of consecutive roots that gives a binary code of dimension k.
    ///
    /// A binary polynomial with the root alpha^e has the root alpha^(2e) too. So the generator's
    /// degree, n - k, is the number of exponents in the cyclotomic cosets of the consecutive roots.
    fn bch_roots(self, order: u32) -> Result<usize, ParameterError> {
        let Self { length, dimension, .. } = self;
        let order = i64::from(order);
        let first_root = self.first_root.rem_euclid(order);
        let mut exponents = BTreeSet::new();
        let mut above = None;
        let mut found = None;
        let mut roots = 0;
        loop {
            let mut exponent = (first_root + roots as i64) % order;
            while exponents.insert(exponent) {
                exponent = 2 * exponent % order;
            }
            roots += 1;
            // This falls to 0 within n roots, since the powers of alpha are distinct that far.
            let left = length.saturating_sub(exponents.len());
            if left > dimension {
                above = Some(left);
            } else if left == dimension {
                found = Some(roots);
            } else {
                let below = (left != 0).then_some(left);
                return found.ok_or(ParameterError::NoBchCode { dimension, below, above });
            }
        }
    }

    fn build(
        self,
        alphabet: Alphabet,
        order: u32,
        checks: usize,
    ) -> Result<RuntimeCode, ParameterError> {
        let keys = Keys {
            ring: Some("Z2".into()),
            extension: Some(self.polynomial.to_string().into()),
            alpha: Some(format!("x^{}", self.step).into()),
            alphabet: Some(alphabet),
            n: Some(self.length),
            descending: Some(self.descending),
            checks: Some(checks),
            // Reduced, it is within the range of a code file's exponents.
            first_root: Some(self.first_root.rem_euclid(order.into())),
            ..Keys::default()
        };
        let file = CodeFile::from_keys(keys).map_err(|error| match error {
            CodeFileError::Code(error) => error,
            other => unreachable!("a primitive polynomial gives a field: {other}"),
        })?;
        Ok(RuntimeCode::new(file)?)
    }
}

/// The order of x modulo a binary polynomial of degree m, if that is 2^m - 1.
pub(crate) fn primitive_order(polynomial: u32) -> Result<u32, ParameterError> {
    if polynomial < 0b100 {
        return Err(ParameterError::Degree { polynomial });
    }
    let degree = polynomial.ilog2();
    // A reducible polynomial has a factor of at most half its degree.
    let mut candidates = 0b10..2 << (degree / 2);
    if let Some(factor) = candidates.find(|&factor| remainder(polynomial.into(), factor) == 0) {
        return Err(ParameterError::Reducible { polynomial, factor });
    }
    // In a field the order of x divides the number of units.
    let units = (1u32 << degree) - 1;
    let small_divisors = (1..=units.isqrt()).filter(|&divisor| units.is_multiple_of(divisor));
    let divisors = small_divisors.flat_map(|divisor| [divisor, units / divisor]);
    let order =
        divisors.filter(|&divisor| power_of_x(divisor, polynomial) == 1).fold(units, u32::min);
    if order == units { Ok(units) } else { Err(ParameterError::NotPrimitive { polynomial, order }) }
}

/// x^exponent modulo a binary polynomial, by squaring and multiplying.
fn power_of_x(exponent: u32, modulus: u32) -> u32 {
    (0..u32::BITS).rev().fold(1, |power, bit| {
        // Over Z2 the square of the sum of a_i x^i is the sum of a_i x^(2i).
        let square: u64 = (0..u32::BITS).map(|i| u64::from(power >> i & 1) << (2 * i)).sum();
        remainder(square << (exponent >> bit & 1), modulus)
    })
}

/// The remainder of one binary polynomial by another.
fn remainder(mut dividend: u64, divisor: u32) -> u32 {
    while let Some(degree) = dividend.checked_ilog2()
        && degree >= divisor.ilog2()
    {
        dividend ^= u64::from(divisor) << (degree - divisor.ilog2());
    }
    dividend as u32
}
