//! The families `reed-solomon` and `binary-bch`, which are BCH codes in the terms that standards use.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::document::Text;
use super::error::CodeFileError;
use super::keys::{FamilyName, Generator, Keys};
use super::roots::{Run, closure, runs, zeros};
use crate::ring::local::MAX_DIGITS;
use crate::ring_builder::{BaseRing, Budget, Expression, Tower};
use crate::spec::{Alphabet, CodeError, MAX_CHECKS};

/// The keys of the same code in the family `bch`. Those of any other family stay as they are.
pub fn as_bch(keys: Keys, budget: &Budget) -> Result<Keys, CodeFileError> {
    let is_binary = match keys.family {
        Some(FamilyName::ReedSolomon) => false,
        Some(FamilyName::BinaryBch) => true,
        _ => return Ok(keys),
    };
    keys.check()?;
    let field = keys.field.clone().ok_or(CodeFileError::MissingKey { key: "field" })?;
    let base = BaseRing::named("Z2", budget).map_err(CodeFileError::in_ring("field"))?;
    let tower =
        Tower::extended(base, Some(field.as_str())).map_err(CodeFileError::in_ring("field"))?;
    let general = Keys {
        description: keys.description.clone(),
        source: keys.source.clone(),
        dual_basis: keys.dual_basis.clone(),
        descending: keys.descending.or(Some(true)),
        ring: Some("Z2".into()),
        extension: Some(field),
        ..Keys::default()
    };
    if is_binary {
        binary_bch(&tower, &keys, general)
    } else {
        reed_solomon(&tower, &keys, general, budget)
    }
}

/// The residue of a symbol of a binary field, unless it has too many bits.
fn residue(tower: &Tower, symbol: u64) -> Option<u32> {
    let written = &mut [0; MAX_DIGITS][..tower.degree(None)];
    tower.tables.split_symbol(symbol, written).then(|| residue_of_digits(tower, written))
}

fn residue_of_digits(tower: &Tower, written: &[u64]) -> u32 {
    tower.tables.components.get()[0].coordinate(&tower.tables.project::<MAX_DIGITS>(0, written), 0)
}

fn reed_solomon(
    tower: &Tower,
    keys: &Keys,
    general: Keys,
    budget: &Budget,
) -> Result<Keys, CodeFileError> {
    let length = keys.n.ok_or(CodeFileError::MissingKey { key: "n" })?;
    let alpha = keys.alpha.as_ref().map_or(Ok("x".into()), |text| spelled(tower, text))?;
    let given = match &keys.generator {
        Some(generator) => roots_of(tower, &alpha, generator, length, budget)?,
        None => {
            let from_dimension = |dimension| match length.checked_sub(dimension) {
                Some(checks @ 1..) => Ok(checks),
                _ => Err(CodeError::Dimension { dimension, length }),
            };
            let checks = keys.k.map(from_dimension).transpose()?.or(keys.checks);
            let checks = checks.or(keys.t.map(|t| t.saturating_mul(2)));
            let first = keys.first_root.ok_or(CodeFileError::MissingKey { key: "first_root" })?;
            let units = tower.tables.common_order();
            Run {
                step: keys.root_step.unwrap_or(1) as u64,
                first: first.rem_euclid(units.into()) as u64,
                count: checks.ok_or(CodeFileError::MissingKey { key: "k" })?,
            }
        }
    };
    Ok(Keys {
        alphabet: Some(Alphabet::Extension),
        alpha: Some(format!("({alpha})^{}", given.step).into()),
        n: Some(length),
        checks: Some(given.count),
        first_root: Some(given.first as i64),
        ..general
    })
}

/// An element as an expression, where an integer is a symbol.
fn spelled(tower: &Tower, text: &Text) -> Result<String, CodeFileError> {
    let Ok(Expression::Integer(symbol)) = text.parse() else { return Ok(text.as_str().into()) };
    let written = &mut [0; MAX_DIGITS][..tower.degree(None)];
    let fits = u64::try_from(symbol).is_ok_and(|symbol| tower.tables.split_symbol(symbol, written));
    let reason = "is no symbol of the field";
    fits.then(|| tower.element_text(None, written))
        .ok_or(CodeFileError::MisplacedKey { key: "alpha", reason })
}

fn roots_of(
    tower: &Tower,
    alpha: &str,
    generator: &Generator,
    length: usize,
    budget: &Budget,
) -> Result<Run, CodeFileError> {
    let refusal = |reason| CodeFileError::MisplacedKey { key: "generator", reason };
    let field = &tower.tables.components.get()[0].field;
    let Generator::Symbols(symbols) = generator else {
        return Err(refusal("must be a list of symbols"));
    };
    let residues = symbols.iter().map(|&symbol| residue(tower, symbol as u64));
    let residues = residues
        .collect::<Option<Vec<_>>>()
        .ok_or(refusal("has an entry that is no symbol of the field"))?;
    let alpha = alpha.parse().and_then(|alpha| tower.scope(None, budget).element(&alpha));
    let alpha =
        alpha.map_err(|cause| CodeFileError::Expression { key: "alpha", entry: None, cause })?;
    let alpha = residue_of_digits(tower, &alpha);
    if !field.has_logs() || residues.len() > MAX_CHECKS + 1 {
        return Err(refusal("is too large to be factored; give `k`, `first_root` and `root_step`"));
    } else if alpha == 0 {
        return Err(CodeError::AlphaNotUnit.into());
    }
    let order = field.order_of(alpha);
    if (order as usize) < length {
        return Err(CodeError::AlphaOrder { order, length }.into());
    }
    let found = runs(&zeros(field, alpha, &residues), order.into(), length);
    found.into_iter().find(|run| run.count + 1 == residues.len() && residues[0] != 0).ok_or(refusal(
        "must have consecutive powers of one element as its roots; check `field`, and that the highest degree comes first",
    ))
}

fn binary_bch(tower: &Tower, keys: &Keys, general: Keys) -> Result<Keys, CodeFileError> {
    let checks = keys.t.ok_or(CodeFileError::MissingKey { key: "t" })?.saturating_mul(2);
    let field = &tower.tables.components.get()[0].field;
    let x = residue(tower, 2).ok_or(CodeFileError::MisplacedKey {
        key: "field",
        reason: "must have a degree of 2 or more",
    })?;
    let order = field.order_of(x).into();
    let roots = Run { step: 1, first: 1, count: checks.min(MAX_CHECKS) };
    let degree = closure(roots.exponents(order), 2, order).len();
    let length = keys.k.map(|dimension| dimension.saturating_add(degree)).or(keys.n);
    if keys.n.is_some_and(|given| Some(given) != length) {
        return Err(CodeFileError::MisplacedKey {
            key: "n",
            reason: "is not k plus the degree of the generator; leave one out",
        });
    }
    let length = length.ok_or(CodeFileError::MissingKey { key: "k" })?;
    Ok(Keys {
        alpha: Some(String::from("x").into()),
        n: Some(length),
        checks: Some(checks),
        ..general
    })
}
