//! The ways in which a ring or an expression can be wrong.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::limits::{MAX_ATOMS, MAX_DEGREE, MAX_NESTING};
use crate::ring::{MAX_COMPONENTS, MAX_DIGITS};

/// Why a name, a polynomial or a [`Ring`](crate::ring::Ring) gives no ring that can be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum RingError {
    /// The name has something else where `expected` should be.
    #[error(
        "expected {expected} in the ring's name, as in Z4, Z2^64, GF(256), GR(4,3), Z2[i], \
         Z2[u]/(u^3) or Z4 x Z2"
    )]
    Name { expected: &'static str },
    /// A modulus, or the radix of a digit, is below 2 or above 2^64.
    #[error("a modulus must be from 2 to 2^64")]
    Modulus,
    /// The q of GF(q) or GR(q, m) is no power of a prime.
    #[error("{q} is not a power of a prime")]
    NotPrimePower { q: u128 },
    /// The `variable` is declared twice, or is one of `a`, `e`, `x` and `z`.
    #[error("the variable `{variable}` is reserved or already in use")]
    VariableTaken { variable: char },
    /// No relation expresses a power of the `variable` by lower ones.
    #[error("the variable `{variable}` needs a relation that is monic in it")]
    NoMonicRelation { variable: char },
    /// The relations leave a group whose digits would carry into one another.
    #[error("the monomials that the relations leave do not add digit by digit")]
    EntangledRelations,
    /// The ring has one element.
    #[error("the ring has 1 = 0")]
    ZeroRing,
    /// An element would have this many `digits`, more than [`MAX_DIGITS`].
    #[error("an element would have {digits} digits, above the limit of {MAX_DIGITS}")]
    TooManyDigits { digits: usize },
    /// The ring has more than [`MAX_COMPONENTS`] local components.
    #[error("the ring has more than {MAX_COMPONENTS} local components")]
    TooManyComponents,
    /// A residue field has 2^32 elements or more.
    #[error("a residue field must have fewer than 2^32 elements")]
    FieldTooLarge,
    /// A supplied ring breaks this `law`.
    #[error("the supplied ring breaks the law that {law}")]
    BrokenLaw { law: &'static str },
    /// The extension polynomial is constant, or its leading coefficient is not 1.
    #[error(
        "the extension polynomial must be monic, of degree at least 1; an integer such as 0x11D \
         stands for a polynomial only over Z2"
    )]
    NotMonic,
    /// The extension polynomial has factors over the residue field of this `component`.
    #[error(
        "the extension polynomial is reducible modulo the maximal ideal \
         (component {component}, residue field GF({field_size}))"
    )]
    Reducible { component: usize, field_size: u32 },
    /// No extension within the limits has a root of unity of this `order` or more.
    #[error("no extension within the limits has a root of unity of order {order} or more")]
    NoExtension { order: usize },
    /// The powers of the element that should give a dual basis are no basis.
    #[error("the element's powers are not a basis of the extension over the base ring")]
    NotABasis,
    /// A relation or the extension polynomial cannot be read.
    #[error(transparent)]
    Expression(#[from] ExpressionError),
}

/// Why an expression has no value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum ExpressionError {
    /// There is something else at this `column`, counted from 1, where `expected` should be.
    #[error("expected {expected} at column {column} of the expression")]
    Syntax { expected: &'static str, column: usize },
    /// An integer exceeds 128 bits, or an exponent 63.
    #[error("the number at column {column} of the expression is too large")]
    NumberTooLarge { column: usize },
    /// Parentheses nest too deeply.
    #[error("parentheses nest more than {MAX_NESTING} deep")]
    TooDeep,
    /// The expression has too many numbers, variables and parentheses.
    #[error("an expression may have at most {MAX_ATOMS} numbers, variables and parentheses")]
    TooLong,
    /// The `name` has no value here. Those that are `known` have.
    #[error("there is no variable `{name}` here{}", only(known))]
    UnknownVariable { name: String, known: Vec<String> },
    /// A negative power is taken of something that has no inverse.
    #[error("only a unit has negative powers")]
    NotUnit,
    /// A polynomial's degree is too high.
    #[error("a polynomial's degree is above the limit of {MAX_DEGREE}")]
    DegreeTooHigh,
    /// The expressions together need too much arithmetic.
    #[error("the expressions take too long to evaluate")]
    TooMuchWork,
}

fn only(known: &[String]) -> String {
    if known.is_empty() { String::new() } else { format!(", only `{}`", known.join("`, `")) }
}
