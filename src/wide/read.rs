//! From the keys of a code file to the description of a code whose ring is too wide for the engine.
//!
//! The defaults are the engine's, and come from the code of the same keys modulo the primes of the modulus.

use alloc::vec::Vec;
use alloc::{format, vec};

use ruint::aliases::U256;

use super::description::{Description, Digits, Quotient};
use super::error::{MAX_DEGREE, WideError, refusal};
use super::numbers::{factors, is_prime};
use super::scope::{Element, Ring, Scope, signed_power};
use crate::codefile::document::Text;
use crate::codefile::keys::FamilyName;
use crate::codefile::{CodeFile, CodeFileError, Keys, points};
use crate::locating::Arithmetic;
use crate::ring_builder::{BaseRing, Expression, RingError, Tower};
use crate::spec::{Alphabet, CodeError};

/// No tables of a longer code fit.
const MAX_LENGTH: usize = 1 << 13;

/// The highest degree that an expression in x may have.
fn degree_bound(expression: &Expression) -> usize {
    match expression {
        Expression::Integer(_) => 0,
        Expression::Variable(_) => 1,
        Expression::Sum(parts) => parts.iter().map(degree_bound).max().unwrap_or(0),
        Expression::Product(parts) => parts.iter().map(degree_bound).fold(0, usize::saturating_add),
        Expression::Power(base, exponent) => {
            degree_bound(base).saturating_mul(usize::try_from(*exponent).unwrap_or(usize::MAX))
        }
    }
}

/// The quotient by a polynomial, which must be monic, and irreducible modulo each prime.
fn extended(modulus: U256, primes: &[U256], polynomial: &Text) -> Result<Quotient, WideError> {
    let key = "extension";
    let expression = polynomial.parse().map_err(|cause| CodeFileError::Expression {
        key,
        entry: None,
        cause,
    })?;
    let degree = degree_bound(&expression);
    (degree <= MAX_DEGREE).then_some(()).ok_or(WideError::Ring)?;
    // Modulo x^d - c, a monic f of degree d is its lower terms plus c.
    let modulo = |c: U256| {
        let mut wrap = vec![U256::ZERO; degree.max(1)];
        wrap[0] = c;
        let mut scope = Scope::new(&Quotient { modulus, wrap });
        scope.x.get_or_insert(Ring::of_digits(&[c]));
        scope
    };
    let scope = modulo(U256::ZERO);
    let lower = scope.element(key, None, polynomial)?;
    if degree == 0
        || modulo(U256::ONE).element(key, None, polynomial)?
            != scope.ring.add(&lower, &scope.ring.one())
    {
        return Err(CodeFileError::Ring { key, cause: RingError::NotMonic }.into());
    }
    let wrap = scope.ring.digits(&scope.ring.sub(&scope.ring.zero(), &lower));
    for &prime in primes.iter().filter(|_| degree > 1) {
        is_prime(prime)
            .then_some(())
            .ok_or(refusal(key, "needs a modulus with at most one prime factor above 2^16"))?;
        // A factor of degree i divides x^(p^i) - x.
        let Scope { ring, x, .. } = Scope::new(&Quotient {
            modulus: prime,
            wrap: wrap.iter().map(|own| own % prime).collect(),
        });
        let x = x.unwrap_or(ring.zero());
        let mut conjugates = core::iter::successors(Some(x), |own| Some(ring.pow(own, prime)))
            .skip(1)
            .take(degree / 2);
        if !conjugates.all(|own| ring.invert(&ring.sub(&own, &x)).is_some()) {
            return Err(refusal(
                key,
                "must be irreducible modulo each prime factor of the modulus",
            ));
        }
    }
    Ok(Quotient { modulus, wrap })
}

/// The code with the same positions modulo the primes, if the engine has that ring.
fn residue_code(keys: &Keys, primes: &[U256], degree: usize) -> Option<CodeFile> {
    let radical = primes.iter().fold(U256::ONE, |product, &prime| product * prime);
    let ring = if degree == 1 { format!("Z{radical}") } else { format!("GR({radical},{degree})") };
    let general =
        Keys { ring: Some(ring), multipliers: None, first_root: None, t: None, ..keys.clone() };
    // One check is enough, and is within the limits of the engine.
    let keys = match keys.points.as_deref() {
        Some(points) => Keys { k: Some(points.len().saturating_sub(1)), ..general },
        None => Keys { family: Some(FamilyName::Alternant), checks: Some(1), k: None, ..general },
    };
    CodeFile::from_keys(keys).ok()
}

pub fn read(mut keys: Keys, modulus: U256, degree: usize) -> Result<Description, WideError> {
    keys.check()?;
    let family = keys.family.unwrap_or_default();
    let unsupported = [
        ("family", !matches!(family, FamilyName::Bch | FamilyName::Alternant | FamilyName::Grs)),
        ("component", keys.component.is_some()),
        ("dual_basis", keys.dual_basis.is_some()),
        ("checks", keys.grades.is_some()),
        ("extension", degree > 1 && keys.extension.is_some()),
    ];
    if let Some(&(key, _)) = unsupported.iter().find(|own| own.1) {
        return Err(refusal(
            key,
            "asks for more than so wide a ring has: one extension, and the families bch, alternant and grs",
        ));
    }
    let primes = factors(modulus);
    let residue = residue_code(&keys, &primes, degree);
    let default = || match degree {
        1 => residue.as_ref()?.extension(0),
        _ => {
            let base = BaseRing::named(&format!("Z{}", primes[0]), &Default::default()).ok()?;
            let tower = Tower::new(base.clone(), vec![base.default_extension(&[0], degree).ok()?]);
            tower.ok().filter(|_| primes.len() == 1)?.extension_text(None)
        }
    };
    let quotient = match keys.extension.clone().or_else(|| default().map(Text::from)) {
        Some(polynomial) => extended(modulus, &primes, &polynomial)?,
        None if degree > 1 => {
            return Err(refusal("ring", "has no default polynomial; give Z_q and an `extension`"));
        }
        None => Quotient { modulus, wrap: vec![U256::ZERO] },
    };
    let mut scope = Scope::new(&quotient);
    if let Some(points) = keys.points.take() {
        keys.descending = Some(true);
        keys.locators =
            Some(points::locators(&points, primes[0].saturating_to(), 1, quotient.wrap.len())?);
    }
    scope.alpha = match (
        &keys.alpha,
        residue.as_ref().filter(|_| primes.len() == 1).and_then(|own| own.alpha(0)),
    ) {
        (Some(text), _) => Some(scope.element("alpha", None, text)?),
        // Raising to the power p^(d (k - 1)) gives the root of unity with the same residue.
        (_, Some(text)) => {
            let steps = quotient.wrap.len() * modulus.bit_len() / (primes[0].bit_len() - 1);
            let steps = steps.next_multiple_of(quotient.wrap.len());
            Some((0..steps).fold(scope.element("alpha", None, &text.into())?, |own, _| {
                scope.ring.pow(&own, primes[0])
            }))
        }
        _ => None,
    };
    let alphabet = keys.alphabet.unwrap_or(if family == FamilyName::Grs {
        Alphabet::Extension
    } else {
        Alphabet::Ring
    });
    let digits = if alphabet == Alphabet::Ring && degree == 1 { 1 } else { quotient.wrap.len() };
    let locators = locators(&keys, &scope)?;
    let length = locators.len();
    let checks = match (family, keys.k) {
        (FamilyName::Grs, None) => return Err(CodeFileError::MissingKey { key: "k" }.into()),
        (_, Some(dimension)) if !(1..length).contains(&dimension) => {
            return Err(CodeError::Dimension { dimension, length }.into());
        }
        (_, Some(dimension)) => length - dimension,
        _ => keys
            .checks
            .or(keys.t.map(|t| t.saturating_mul(2)))
            .ok_or(CodeFileError::MissingKey { key: "checks" })?,
    };
    (1..length).contains(&checks).then_some(()).ok_or(CodeError::Checks { checks, length })?;
    let multipliers = match (&keys.multipliers, family) {
        (Some(texts), _) if texts.len() != length => {
            return Err(refusal("multipliers", "must have an entry for each position"));
        }
        (Some(texts), _) => scope.list("multipliers", texts)?,
        (_, FamilyName::Bch) => {
            let power = |(position, own)| {
                signed_power(&scope.ring, own, keys.first_root.unwrap_or(1))
                    .ok_or(CodeError::LocatorNotUnit { position })
            };
            locators.iter().enumerate().map(power).collect::<Result<_, _>>()?
        }
        _ => vec![scope.ring.one(); length],
    };
    let all = |elements: &[Element]| -> Vec<Digits> {
        elements.iter().map(|own| scope.ring.digits(own)).collect()
    };
    Ok(Description {
        radices: vec![modulus; digits],
        locators: all(&locators),
        multipliers: all(&multipliers),
        is_evaluation: family == FamilyName::Grs,
        is_message_first: keys.descending == Some(true),
        quotient: Some(quotient),
        checks,
    })
}

fn locators(keys: &Keys, scope: &Scope) -> Result<Vec<Element>, WideError> {
    let length = keys
        .locators
        .as_deref()
        .map(<[Text]>::len)
        .or(keys.n)
        .ok_or(CodeFileError::MissingKey { key: "n" })?;
    (length <= MAX_LENGTH).then_some(()).ok_or(WideError::TooLong)?;
    (length != 0).then_some(()).ok_or(CodeError::Length { length })?;
    let mut all = match (&keys.locators, scope.alpha) {
        (Some(texts), _) => scope.list("locators", texts)?,
        (_, Some(alpha)) => {
            let powers = core::iter::successors(Some(scope.ring.one()), |own| {
                Some(scope.ring.mul(own, &alpha))
            });
            powers
                .take(length - usize::from(keys.is_extended()))
                .chain([scope.ring.zero()])
                .take(length)
                .collect()
        }
        _ => {
            return Err(refusal(
                "alpha",
                "has no default in this ring; give it, or `points` or `locators`",
            ));
        }
    };
    if keys.descending == Some(true) {
        all.reverse();
    }
    Ok(all)
}
