//! The key `points`: integers whose digits in the base p are the coefficients of locators.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use super::document::Text;
use super::error::CodeFileError;
use super::keys::Keys;
use crate::ring_builder::{BaseRing, Tower};

/// The locators of some points, in descending order so that the message comes first. The first `width` digits belong to the powers of y, the next to those times x, and so on up
/// to the `degree` of the extension.
pub fn locators(
    points: &[u64],
    prime: u128,
    width: usize,
    degree: usize,
) -> Result<Rc<[Text]>, CodeFileError> {
    let locator = |&point: &u64| {
        let digits = core::iter::successors(Some(u128::from(point)), |rest| Some(rest / prime))
            .take_while(|&rest| rest != 0);
        let digits = Vec::from_iter(digits.map(|rest| rest % prime));
        let power = |name, exponent| {
            if exponent == 0 { String::new() } else { format!("*{name}^{exponent}") }
        };
        let term = |(index, digit)| {
            format!(" + {digit}{}{}", power("y", index % width), power("x", index / width))
        };
        let terms =
            String::from_iter(digits.iter().enumerate().filter(|own| *own.1 != 0).map(term));
        (digits.len() <= width * degree).then(|| Text::from(format!("0{terms}")))
    };
    let reason = "has a point with more digits than the extension has coefficients";
    points
        .iter()
        .rev()
        .map(locator)
        .collect::<Option<_>>()
        .ok_or(CodeFileError::MisplacedKey { key: "points", reason })
}

/// Replaces `points` by `locators`, in the least extension that has them unless one is given.
pub fn as_locators(base: &BaseRing, keys: &mut Keys) -> Result<(), CodeFileError> {
    let Some(points) = keys.points.clone() else { return Ok(()) };
    keys.check()?;
    let blame = CodeFileError::in_ring("extension");
    let tower =
        Tower::extended(base.clone(), keys.extension.as_ref().map(Text::as_str)).map_err(&blame)?;
    let components = tower.tables.components.get();
    let prime = components.iter().map(|own| own.field.prime).min().unwrap_or(2);
    let width = if base.has_galois_variable() {
        components[0].base_field_size.ilog(prime) as usize
    } else {
        1
    };
    let digits = points.iter().max().and_then(|own| own.checked_ilog(prime.into())).unwrap_or(0)
        as usize
        + 1;
    let mut degree = tower.degree(None);
    if keys.extension.is_none() && digits > width {
        degree = digits.div_ceil(width);
        let extension =
            base.default_extension(&Vec::from_iter(0..components.len()), degree).map_err(&blame)?;
        keys.extension = Tower::new(base.clone(), [extension].into())
            .map_err(&blame)?
            .extension_text(None)
            .map(Text::from);
    }
    keys.locators = Some(locators(&points, prime.into(), width, degree)?);
    keys.descending = Some(true);
    keys.points = None;
    keys.n = None;
    Ok(())
}
