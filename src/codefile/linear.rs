//! The families `cyclic` and `linear`.
//!
//! A cyclic code that is just a BCH code becomes one, with all its kernels, unless a list of its errors reaches
//! further. Any other code is decoded by such a [list](crate::linear), or by its roots if that reaches further.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::cyclic_roots::Roots;
use super::error::CodeFileError;
use super::keys::{Generator, Keys};
use crate::linear::{ByRoots, LinearCode, SmallRing, dual};
use crate::ring_builder::Tower;
use crate::spec::{
    CodeError, MAX_CHECKS, MAX_LENGTH, MAX_LISTED_ERRORS, MAX_LISTED_LENGTH, MAX_LISTED_PARITY,
};

pub enum Form {
    /// The keys of the same code in the family `bch`.
    Bch(Box<Keys>),
    Listed(Box<LinearCode>),
}

fn refusal(key: &'static str, reason: &'static str) -> CodeFileError {
    CodeFileError::MisplacedKey { key, reason }
}

/// The alphabet, if words of this length over it can have their errors listed.
fn small_ring(tower: &Tower, length: usize) -> Result<SmallRing, CodeFileError> {
    let fits = length <= MAX_LISTED_LENGTH && tower.base.characteristic() <= 128;
    let ring = fits.then(|| SmallRing::new(&tower.tables, tower.tables.radices.get().len()));
    Ok(ring.flatten().ok_or(CodeError::TooLargeToList)?)
}

fn symbols(ring: &SmallRing, key: &'static str, row: &[usize]) -> Result<Vec<u8>, CodeFileError> {
    let symbol = |&entry: &usize| (entry < ring.size).then_some(entry as u8);
    row.iter()
        .map(symbol)
        .collect::<Option<_>>()
        .ok_or(refusal(key, "has an entry that is no symbol of the ring"))
}

pub fn linear(tower: &Tower, keys: &Keys) -> Result<Form, CodeFileError> {
    let (key, rows) = match (&keys.generator_matrix, &keys.parity_check_matrix) {
        (Some(rows), _) => ("generator_matrix", rows),
        (_, Some(rows)) => ("parity_check_matrix", rows),
        _ => return Err(CodeFileError::MissingKey { key: "generator_matrix" }),
    };
    let length = rows.first().map_or(0, Vec::len);
    if length == 0
        || rows.iter().any(|row| row.len() != length)
        || keys.n.is_some_and(|n| n != length)
    {
        return Err(refusal(key, "must have rows of n symbols each"));
    }
    let ring = small_ring(tower, length)?;
    let mut rows =
        rows.iter().map(|row| symbols(&ring, key, row)).collect::<Result<Vec<_>, _>>()?;
    if keys.generator_matrix.is_some() {
        (length <= rows.len() + 64).then_some(()).ok_or(CodeError::TooLargeToList)?;
        rows = dual(&ring, length, &rows).ok_or(refusal(
            key,
            "needs a ring whose ideals are principal; give `parity_check_matrix`",
        ))?;
    } else if let Some(fewer) = dual(&ring, length, &rows)
        .and_then(|code| dual(&ring, length, &code))
        .filter(|fewer| fewer.len() < rows.len())
    {
        rows = fewer;
    }
    if rows.is_empty() {
        return Err(CodeError::Checks { checks: 0, length }.into());
    }
    Ok(Form::Listed(
        LinearCode::new(ring, length, &rows, None).ok_or(CodeError::TooLargeToList)?.into(),
    ))
}

pub fn cyclic(tower: &Tower, keys: &Keys) -> Result<Form, CodeFileError> {
    let length = keys.n.ok_or(CodeFileError::MissingKey { key: "n" })?;
    if length == 0 || length > MAX_LENGTH {
        return Err(CodeError::Length { length }.into());
    }
    let mut generator = match keys
        .generator
        .clone()
        .ok_or(CodeFileError::MissingKey { key: "generator" })?
    {
        Generator::Symbols(symbols) => symbols.to_vec(),
        Generator::Bits(bits)
            if tower.base.characteristic() == 2 && tower.tables.radices.get().len() == 1 =>
        {
            (0..u128::BITS).rev().map(|bit| (bits >> bit & 1) as usize).collect()
        }
        Generator::Bits(_) => {
            return Err(refusal("generator", "must be a list of symbols, unless the ring is Z2"));
        }
    };
    generator.drain(..generator.iter().take_while(|&&symbol| symbol == 0).count());
    let unextended = length - usize::from(keys.is_extended());
    if !(2..=unextended.min(MAX_CHECKS + 1)).contains(&generator.len()) {
        return Err(refusal(
            "generator",
            "must have a degree that is at least 1, and leaves a message",
        ));
    }
    let roots = Roots::of(tower, &generator);
    let Some((bch, checks)) =
        roots.as_ref().and_then(|own| own.as_bch(unextended, keys.is_extended()))
    else {
        let roots = roots
            .filter(|_| length <= MAX_LISTED_LENGTH && generator.len() <= MAX_LISTED_PARITY + 1)
            .and_then(|own| own.decoder(unextended));
        return Ok(Form::Listed(by_list(tower, &generator, keys, roots)?.into()));
    };
    // A greater distance would show among the errors of this weight.
    let others =
        tower.tables.radices.get().iter().map(|radix| radix.get() as f64).product::<f64>() - 1.0;
    let errors: f64 = (0..checks / 2 + 1)
        .map(|i| others * length.saturating_sub(i) as f64 / (i + 1) as f64)
        .product();
    let listed =
        (errors <= MAX_LISTED_ERRORS as f64).then(|| by_list(tower, &generator, keys, None).ok());
    let reaches_further = |code: &LinearCode| {
        let own = code.description();
        own.distance > checks + 1 || own.lee_radius > checks / 2 && own.distance > checks
    };
    Ok(listed
        .flatten()
        .filter(reaches_further)
        .map_or(Form::Bch(bch.into()), |code| Form::Listed(code.into())))
}

/// The checks are the coefficients of a word's remainder, and in an extended code the sum of its symbols.
fn by_list(
    tower: &Tower,
    generator: &[usize],
    keys: &Keys,
    roots: Option<ByRoots>,
) -> Result<LinearCode, CodeFileError> {
    let length = keys.n.unwrap_or(0);
    let ring = small_ring(tower, length)?;
    let generator = symbols(&ring, "generator", generator)?;
    let inverse = ring.symbols().find(|&own| ring.mul(own, generator[0]) == ring.one);
    let minus_inverse = ring.neg(inverse.ok_or(refusal("generator", "must start with a unit"))?);
    let degree = generator.len() - 1;
    (degree + usize::from(keys.is_extended()) <= MAX_LISTED_PARITY)
        .then_some(())
        .ok_or(CodeError::TooLargeToList)?;
    let mut rows = vec![vec![0; length]; degree];
    let mut remainder = vec![0; degree + 1];
    remainder[degree] = ring.one;
    for position in (0..length - usize::from(keys.is_extended())).rev() {
        // Reduce, and multiply by z. That leaves the coefficients below the degree in the first entries.
        let factor = ring.mul(remainder[0], minus_inverse);
        ring.add_multiple(&mut remainder, factor, &generator);
        remainder.rotate_left(1);
        rows.iter_mut().zip(&remainder).for_each(|(row, &entry)| row[position] = entry);
    }
    rows.extend(keys.is_extended().then(|| vec![ring.one; length]));
    let mut code = LinearCode::new(ring, length, &rows, roots).ok_or(CodeError::TooLargeToList)?;
    code.generator = generator;
    code.is_extended = keys.is_extended();
    Ok(code)
}
