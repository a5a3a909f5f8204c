//! The loop of the layered decoder (compare Greferath and Vellbinger, *Efficient decoding of
//! Z_{p^k}-linear codes*).
//!
//! Write the error as e_0 + p e_1 + p^2 e_2 + .. . Modulo p the ring's syndromes are those of e_0 in
//! the residue field, so a field decoder finds e_0. Subtracting its columns leaves p times the
//! syndromes of e_1 + p e_2 + .., and so on. In any local ring the layers take the place of the p^i.

use core::ops::{BitAnd, BitOr, Not};

use crate::engine::memory::Scratch;
use crate::engine::word::errata::Errata;

/// The steps within a layer, on one word or on a word in each lane.
pub(crate) trait Layers {
    /// A set of words: a `bool` or a `u64`.
    type Words: Copy
        + Default
        + Eq
        + BitAnd<Output = Self::Words>
        + BitOr<Output = Self::Words>
        + Not<Output = Self::Words>;

    /// Reads the syndromes' coordinates in a layer. Returns a set that has each word in which any is
    /// not zero.
    fn load_residues(&mut self, layer: usize, live: Self::Words) -> Self::Words;

    /// Decodes those in the residue field, and returns the words for which that succeeds.
    fn find_errors(&mut self, layer: usize, dirty: Self::Words) -> Self::Words;

    /// Moves the errors from the syndromes to the errata. Returns the words for which the alphabet has
    /// their values, and the errata have room.
    fn subtract_errors(&mut self, layer: usize, found: Self::Words) -> Self::Words;
}

/// Takes some words through all layers, and returns those that succeed in each.
#[inline(always)]
pub(crate) fn decode_layers<L: Layers>(steps: &mut L, depth: usize, words: L::Words) -> L::Words {
    let none = L::Words::default();
    let mut live = words;
    for layer in 0..depth {
        let dirty = live & steps.load_residues(layer, live);
        if dirty != none {
            let found = steps.find_errors(layer, dirty);
            let subtracted = if found == none { none } else { steps.subtract_errors(layer, found) };
            live = live & (subtracted | !dirty);
        }
        if live == none {
            break;
        }
    }
    live
}

/// One word that is to be solved in one component.
pub(crate) struct OneWord<'a, 'e> {
    pub slot: usize,
    /// Distinct, and no more than the checks.
    pub erasures: &'a [usize],
    /// They are used up. Where there are vectors, at least 256 bytes can be read.
    pub syndromes: &'a mut [u8],
    pub errata: &'a mut Errata<'e>,
    pub scratch: Scratch<'a>,
}

/// Some slots of words that are to be solved in one component.
pub(crate) struct ManyWords<'a, 'e> {
    pub slots: u64,
    /// Those of all slots. They are used up.
    pub syndromes: &'a mut [u8],
    pub errata: &'a mut Errata<'e>,
    pub scratch: Scratch<'a>,
}

impl<'e> OneWord<'_, 'e> {
    /// The same word, with its syndromes from an offset on.
    #[inline(always)]
    pub fn lend(&mut self, offset: usize) -> OneWord<'_, 'e> {
        let syndromes = &mut self.syndromes[offset..];
        OneWord { syndromes, errata: self.errata, scratch: self.scratch.lend(), ..*self }
    }
}

impl<'e> ManyWords<'_, 'e> {
    /// The same words, with their syndromes from an offset on.
    #[inline(always)]
    pub fn lend(&mut self, offset: usize) -> ManyWords<'_, 'e> {
        let syndromes = &mut self.syndromes[offset..];
        ManyWords {
            slots: self.slots,
            syndromes,
            errata: self.errata,
            scratch: self.scratch.lend(),
        }
    }
}
