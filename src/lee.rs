//! The Lee metric on words over Z_m, and the Gray map.
//!
//! The Lee weight of a symbol is its distance from zero around the circle Z_m: the least number of
//! steps of ±1 that reach it. To decode in this metric, choose [`Metric::Lee`](crate::Metric::Lee).
//!
//! ```
//! use ringfec::lee;
//!
//! let word = [0, 1, 2, 3u8];
//! assert_eq!(lee::weight(4, &word)?, 4);
//!
//! let mut bits = [0; 8];
//! lee::gray_map(4, &word, &mut bits)?;
//! assert_eq!(bits, [0, 0, 0, 1, 1, 1, 1, 0]);
//! # Ok::<(), lee::LeeError>(())
//! ```

use crate::Symbol;

/// Why words cannot be measured or mapped. Nothing has been written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum LeeError {
    /// The `modulus` is below 2, or above the `most` that the type of the symbols allows.
    #[error("the modulus is {modulus}, but must be from 2 to {most}")]
    Modulus { modulus: u128, most: u128 },
    /// The Gray map was asked of an odd `modulus`.
    #[error("the Gray map needs an even modulus, not {modulus}")]
    OddModulus { modulus: u128 },
    /// The symbol at this `position` is not below the modulus.
    #[error("the symbol at position {position} is not below the modulus")]
    SymbolOutOfRange { position: usize },
    /// A slice has `found` entries where the other needs it to have `expected`.
    #[error("expected {expected} entries, found {found}")]
    Length { found: usize, expected: u128 },
    /// The bits for the symbol at this `position` are the Gray image of none.
    #[error("the bits for position {position} are the Gray image of no symbol")]
    NotAnImage { position: usize },
}

/// The sum of min(a, m - a) over the symbols a of a word.
///
/// # Errors
///
/// The modulus must fit the type of the symbols, and they must be below it.
pub fn weight<S: Symbol>(modulus: u128, word: &[S]) -> Result<u128, LeeError> {
    Ok(symbols(modulus, word)?.map(|symbol| symbol.min(modulus - symbol)).sum())
}

/// The [`weight`] of the difference of two words.
///
/// ```
/// assert_eq!(ringfec::lee::distance(9, &[0, 4, 8u8], &[8, 4, 3]), Ok(5));
/// ```
///
/// # Errors
///
/// As for [`weight`], and the lengths must agree.
pub fn distance<S: Symbol>(modulus: u128, a: &[S], b: &[S]) -> Result<u128, LeeError> {
    check_length(b.len(), a.len() as u128)?;
    let gaps = symbols(modulus, a)?.zip(symbols(modulus, b)?).map(|(a, b)| a.abs_diff(b));
    Ok(gaps.map(|gap| gap.min(modulus - gap)).sum())
}

/// Writes m / 2 bits for each symbol, a bit to a byte, so that the Lee distance of two words is the
/// Hamming distance of their images.
///
/// Over Z4 the images of 0, 1, 2 and 3 are 00, 01, 11 and 10. Over any even m, ones enter from the right
/// as the symbol rises to m / 2, and then zeros do.
///
/// # Errors
///
/// As for [`weight`]. The modulus must be even, and there must be room for just the bits.
pub fn gray_map<S: Symbol>(modulus: u128, word: &[S], bits: &mut [u8]) -> Result<(), LeeError> {
    let symbols = symbols(modulus, word)?;
    let images = bits.chunks_exact_mut(image_length(modulus, word.len(), bits.len())?);
    for (symbol, image) in symbols.zip(images) {
        image.iter_mut().zip(gray_bits(modulus, symbol)).for_each(|(bit, value)| *bit = value);
    }
    Ok(())
}

/// The inverse of [`gray_map`]. Over Z2 and Z4 all lists of bits are images.
///
/// ```
/// let mut word = [0u8; 2];
/// ringfec::lee::inverse_gray_map(8, &[0, 0, 1, 1, 1, 0, 0, 0], &mut word)?;
/// assert_eq!(word, [2, 7]);
/// # Ok::<(), ringfec::lee::LeeError>(())
/// ```
///
/// # Errors
///
/// As for [`gray_map`], and the bits must be the image of a word.
pub fn inverse_gray_map<S: Symbol>(
    modulus: u128,
    bits: &[u8],
    word: &mut [S],
) -> Result<(), LeeError> {
    check_modulus::<S>(modulus)?;
    let images = bits.chunks_exact(image_length(modulus, word.len(), bits.len())?);
    let preimage = |image: &[u8]| {
        let ones = image.iter().filter(|&&bit| bit != 0).count() as u128;
        if image[0] == 0 { ones } else { modulus - ones }
    };
    let is_image = |image: &[u8]| gray_bits(modulus, preimage(image)).eq(image.iter().copied());
    if let Some(position) = images.clone().position(|image| !is_image(image)) {
        return Err(LeeError::NotAnImage { position });
    }
    for (symbol, image) in word.iter_mut().zip(images) {
        *symbol = bytemuck::pod_read_unaligned(&preimage(image).to_le_bytes()[..size_of::<S>()]);
    }
    Ok(())
}

fn gray_bits(modulus: u128, symbol: u128) -> impl Iterator<Item = u8> {
    let half = modulus / 2;
    (0..half).rev().map(move |place| u8::from(place < symbol && symbol <= place + half))
}

/// The bits in the image of one symbol, if the numbers of symbols and bits agree with it.
fn image_length(modulus: u128, symbols: usize, bits: usize) -> Result<usize, LeeError> {
    if modulus % 2 == 1 {
        return Err(LeeError::OddModulus { modulus });
    }
    check_length(bits, symbols as u128 * (modulus / 2))?;
    Ok(usize::try_from(modulus / 2).unwrap_or(usize::MAX))
}

/// The symbols of a word, if all are in range.
fn symbols<S: Symbol>(modulus: u128, word: &[S]) -> Result<impl Iterator<Item = u128>, LeeError> {
    check_modulus::<S>(modulus)?;
    let symbols = word.iter().map(|&symbol| u128::from(symbol.into()));
    match symbols.clone().position(|symbol| symbol >= modulus) {
        Some(position) => Err(LeeError::SymbolOutOfRange { position }),
        None => Ok(symbols),
    }
}

fn check_modulus<S: Symbol>(modulus: u128) -> Result<(), LeeError> {
    let most = 1 << (8 * size_of::<S>());
    if (2..=most).contains(&modulus) { Ok(()) } else { Err(LeeError::Modulus { modulus, most }) }
}

fn check_length(found: usize, expected: u128) -> Result<(), LeeError> {
    if found as u128 == expected { Ok(()) } else { Err(LeeError::Length { found, expected }) }
}
