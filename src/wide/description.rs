//! A wide code as plain numbers, before its arithmetic is chosen.

use alloc::vec::Vec;

use ruint::aliases::U256;

use super::error::{MAX_DEGREE, WideError};
use crate::codefile::CodeFile;
use crate::ring::Ring;
use crate::ring::local::MAX_DIGITS;
use crate::spec::resolve::Resolver;
use crate::spec::{Alphabet, Family, Spec};

/// An element, by its digits.
pub type Digits = Vec<U256>;

/// Z_m\[x\] / (f), where f is irreducible modulo each prime factor of m.
#[derive(Clone)]
pub struct Quotient {
    pub modulus: U256,
    /// x to the power of the degree of f.
    pub wrap: Digits,
}

/// How a symbol lies in bytes.
#[derive(Clone, Copy)]
pub struct Format {
    pub digits: usize,
    pub bytes: usize,
    /// Whether the alphabet has at most 2^64 symbols, so that the digits are those of one integer.
    pub is_one_integer: bool,
}

impl Format {
    pub fn new(radices: &[U256]) -> Self {
        let size = radices.iter().try_fold(U256::ONE, |size, &radix| size.checked_mul(radix));
        let bytes = |size: U256| (size - U256::ONE).byte_len().next_power_of_two();
        let digits = radices.len();
        match size.map(bytes).filter(|&own| own <= 8) {
            Some(bytes) => Self { digits, bytes, is_one_integer: true },
            None => {
                Self { digits, bytes: digits * bytes(radices[0]).max(8), is_one_integer: false }
            }
        }
    }
}

pub struct Description {
    /// `None` for a ring of the engine that has another form.
    pub quotient: Option<Quotient>,
    /// Those of the digits of a symbol.
    pub radices: Vec<U256>,
    pub locators: Vec<Digits>,
    /// In evaluation form the v_j of the words v_j f(X_j), and otherwise the w_j of the checks.
    pub multipliers: Vec<Digits>,
    pub is_evaluation: bool,
    pub checks: usize,
    pub is_message_first: bool,
}

impl Description {
    /// That of a code of the engine in evaluation form.
    pub fn of(file: &CodeFile) -> Result<Self, WideError> {
        let tables = file.ring();
        let ring = file.extension_ring().ok_or(WideError::NotEvaluation)?;
        let count = ring.digit_count();
        let widen =
            |written: &[u64]| Vec::from_iter(written[..count].iter().map(|&own| U256::from(own)));
        let radices = Vec::from_iter((0..count).map(|digit| U256::from(ring.radix(digit))));
        file.with_specs(|specs| {
            let is_whole =
                specs[0].alphabet == Alphabet::Extension || count == tables.radices.get().len();
            let is_evaluation = |own: &Spec| {
                matches!(own.family, Family::Evaluation { .. }) && own.checks() == specs[0].checks()
            };
            (is_whole && specs.iter().all(is_evaluation))
                .then_some(())
                .ok_or(WideError::NotEvaluation)?;
            let resolvers = Vec::from_iter(
                (0..ring.components().len()).map(|own| Resolver::new(tables, specs, own)),
            );
            let column = |entry: &dyn Fn(&Resolver, usize) -> [u64; MAX_DIGITS]| {
                let element = |position| {
                    let written = &mut [0; MAX_DIGITS][..count];
                    resolvers.iter().for_each(|own| {
                        tables.embed(own.component, &entry(own, position), written)
                    });
                    widen(written)
                };
                (0..specs[0].length()).map(element).collect()
            };
            // The digits are those of a quotient if each stands for a power of the second.
            let unit = |index: usize| {
                ring.compose(&Vec::from_iter((0..count).map(|own| u64::from(own == index))))
            };
            let is_quotient = count <= MAX_DEGREE
                && tables
                    .components
                    .get()
                    .iter()
                    .all(|local| local.is_galois() && local.field.degree == count)
                && radices.iter().all(|&radix| radix == radices[0])
                && (0..count).all(|index| ring.pow(unit(1), index as u64) == unit(index));
            let wrap = &mut [0; MAX_DIGITS];
            ring.digits(ring.pow(unit(1), count as u64), wrap);
            Ok(Self {
                quotient: is_quotient.then(|| Quotient { modulus: radices[0], wrap: widen(wrap) }),
                locators: column(&|own, position| own.locator(position)),
                multipliers: column(&|own, position| own.listed_multiplier(position)),
                is_evaluation: true,
                checks: specs[0].checks(),
                is_message_first: specs[0].descending,
                radices: radices.clone(),
            })
        })
    }
}
