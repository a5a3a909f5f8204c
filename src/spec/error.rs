//! The ways in which a description can fail to give a code.

use core::fmt;

use super::limits::{
    MAX_CHECKS, MAX_DEPTH, MAX_EQUATIONS, MAX_FACTORS, MAX_LENGTH, MAX_LISTED_LENGTH,
    MAX_LISTED_PARITY,
};

/// Why a [`Spec`](super::Spec) describes no code over its ring. Positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's text explains its fields")]
pub enum CodeError {
    /// The `length` is 0 or above [`MAX_LENGTH`].
    Length { length: usize },
    /// The number of `checks` is 0, above the `length` or above [`MAX_CHECKS`].
    Checks { checks: usize, length: usize },
    /// The checks amount to `rows` equations over the integers, more than [`MAX_EQUATIONS`].
    TooManyEquations { rows: usize },
    /// The multipliers are made of this many `factors`, more than [`MAX_FACTORS`].
    TooManyFactors { factors: u64 },
    /// In evaluation form the `dimension` leaves no check or too many for the `length`.
    Dimension { dimension: usize, length: usize },
    /// The ring has this `depth`, more than [`MAX_DEPTH`].
    TooManyLayers { depth: usize },
    /// The ring is a product whose characteristic exceeds 2^64.
    CharacteristicTooLarge,
    /// An element has more digits than the ring, or a digit beyond its radix.
    ElementOutOfRange,
    /// Alpha is zero or a zero divisor.
    AlphaNotUnit,
    /// Modulo the maximal ideal alpha has this `order`, too few powers for the `length`.
    AlphaOrder { order: u32, length: usize },
    /// Alpha has order `first` in one component of the ring and `second` in another, and one of
    /// them is below the `length`.
    AlphaOrdersDiffer { first: u32, second: u32, length: usize },
    /// The locators at positions `first` and `second` differ by a non-unit.
    LocatorsTooClose { first: usize, second: usize },
    /// There are `found` multipliers for `length` positions.
    MultiplierCount { found: usize, length: usize },
    /// The multiplier at this `position` is no unit.
    MultiplierNotUnit { position: usize },
    /// The locator at this `position` is no unit, and a non-zero power of it is in its multiplier.
    LocatorNotUnit { position: usize },
    /// The Goppa polynomial is no unit at the locator of this `position`.
    GoppaNotUnit { position: usize },
    /// The locator at this `position` differs from pole number `pole` by a non-unit.
    LocatorAtPole { position: usize, pole: usize },
    /// There are `found` codes for a ring with this many `components`.
    ComponentCount { found: usize, components: usize },
    /// The components' codes differ in length or alphabet, or take their symbols from extensions
    /// that differ.
    ComponentsDisagree,
    /// The layers have different numbers of checks, in a ring that is no Galois ring.
    GradedRing,
    /// There are `found` numbers of checks for a ring whose characteristic is a prime to the power `layers`.
    GradeCount { found: usize, layers: usize },
    /// This `layer` has more checks than the one before.
    GradesIncrease { layer: usize },
    /// A `cyclic` or `linear` code is no BCH code, and is too large to be decoded by a list of its errors.
    TooLargeToList,
}

impl CodeError {
    /// The condition that failed, without the figures: all that a compile-time error can show.
    pub(crate) const fn condition(&self) -> &'static str {
        match self {
            Self::Length { .. } => "the length is out of range",
            Self::Checks { .. } => "the number of checks is out of range",
            Self::TooManyLayers { .. } => "the ring has too many layers",
            Self::CharacteristicTooLarge => "the characteristic of the ring exceeds 2^64",
            Self::TooManyEquations { .. } => "the code has too many parity equations",
            Self::TooManyFactors { .. } => "the multipliers have too many factors",
            Self::Dimension { .. } => "the dimension is out of range",
            Self::ElementOutOfRange => "an element is outside the extension ring",
            Self::AlphaNotUnit => "alpha is not a unit",
            Self::AlphaOrder { .. } => "the order of alpha is below the length",
            Self::AlphaOrdersDiffer { .. } => {
                "the order of alpha differs between the ring's components"
            }
            Self::LocatorsTooClose { .. } => "two locators differ by a non-unit",
            Self::MultiplierCount { .. } => "there must be one multiplier for each position",
            Self::MultiplierNotUnit { .. } => "a multiplier is not a unit",
            Self::LocatorNotUnit { .. } => {
                "a locator that is not a unit needs first root or power 0"
            }
            Self::GoppaNotUnit { .. } => "the Goppa polynomial is not a unit at a locator",
            Self::LocatorAtPole { .. } => "a locator differs from a pole by a non-unit",
            Self::TooLargeToList => {
                "the code is no BCH code, and is too large for a list of its errors"
            }
            Self::GradedRing => "a graded code needs Z_{p^k} or a Galois ring",
            Self::GradeCount { .. } => {
                "a list of checks needs k entries in a ring of characteristic p^k"
            }
            Self::GradesIncrease { .. } => "a list of checks must not increase",
            Self::ComponentCount { .. } => "there must be one code, or one for each component",
            Self::ComponentsDisagree => {
                "the components must agree in length and alphabet, and in the extension if it is the alphabet"
            }
        }
    }
}

impl fmt::Display for CodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.condition())?;
        match *self {
            Self::Length { length } => {
                write!(f, ": n = {length}, but it must be from 1 to {MAX_LENGTH}")
            }
            Self::Checks { checks, length } => {
                let most = length.min(MAX_CHECKS);
                write!(f, ": {checks}, but with n = {length} it must be from 1 to {most}")
            }
            Self::TooManyEquations { rows } => {
                write!(f, ": {rows}, above the limit of {MAX_EQUATIONS}")
            }
            Self::TooManyFactors { factors } => {
                write!(f, ": {factors}, above the limit of {MAX_FACTORS}")
            }
            Self::Dimension { dimension, length } => {
                let least = length.saturating_sub(MAX_CHECKS);
                let most = length.saturating_sub(1);
                write!(
                    f,
                    ": k = {dimension}, but with n = {length} it must be from {least} to {most}"
                )
            }
            Self::TooManyLayers { depth } => write!(f, ": {depth}, above the limit of {MAX_DEPTH}"),
            Self::AlphaOrder { order, length } => {
                write!(f, ": order {order} in the residue field, but n = {length}")
            }
            Self::AlphaOrdersDiffer { first, second, length } => {
                write!(f, ": {first} in one and {second} in another, but n = {length}")
            }
            Self::LocatorsTooClose { first, second } => {
                write!(f, ": positions {first} and {second}")
            }
            Self::MultiplierCount { found, length } => write!(f, ": {found} for n = {length}"),
            Self::MultiplierNotUnit { position }
            | Self::LocatorNotUnit { position }
            | Self::GoppaNotUnit { position } => write!(f, ": position {position}"),
            Self::LocatorAtPole { position, pole } => {
                write!(f, ": position {position}, pole {pole}")
            }
            Self::ComponentCount { found, components } => {
                write!(f, ": {found} for {components} components")
            }
            Self::TooLargeToList => write!(
                f,
                ": that allows {MAX_LISTED_LENGTH} positions, 256 symbols, a characteristic of 128, and 64 bits of parity or {MAX_LISTED_PARITY} symbols of it in a cyclic code with distinct roots"
            ),
            Self::GradeCount { found, layers } => write!(f, ": it has {found}, but k = {layers}"),
            Self::GradesIncrease { layer } => {
                write!(f, ": entry {layer}, counted from 0, is above the one before")
            }
            Self::CharacteristicTooLarge
            | Self::GradedRing
            | Self::ElementOutOfRange
            | Self::AlphaNotUnit
            | Self::ComponentsDisagree => Ok(()),
        }
    }
}

impl core::error::Error for CodeError {}
