//! What the search needs of a ring. Unlike [`Ring`](crate::ring::Ring), it puts no bound on digits or residue fields.

use alloc::vec::Vec;

use crate::ring::field::Field;

pub trait Arithmetic {
    type Element: Copy + PartialEq + Send + Sync;

    fn zero(&self) -> Self::Element;
    fn one(&self) -> Self::Element;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
}

/// An element of the residue field of a ring.
pub type Residue<R> = <<R as Layered>::Residues as Arithmetic>::Element;

pub trait Layered: Arithmetic {
    /// Where residues are computed. It need only map onto the field: [`vanishes`](Self::vanishes) decides.
    type Residues: Arithmetic;

    /// A maximal ideal.
    type Prime;

    /// Picks a maximal ideal at which some of the sequences are not zero, and appends the coordinates of each in its
    /// first layer that is not. `None` if all are zero.
    fn leading(
        &self,
        sequences: &[Self::Element],
        length: usize,
        coordinates: &mut Vec<Residue<Self>>,
    ) -> Option<Self::Prime>;

    fn residues(&self, prime: &Self::Prime) -> &Self::Residues;
    fn residue(&self, a: &Self::Element, prime: &Self::Prime) -> Residue<Self>;

    /// Whether a residue is zero. Where an ideal only seemed to be maximal, this may replace it by a larger one.
    fn vanishes(&self, a: &Residue<Self>, prime: &mut Self::Prime) -> bool;

    /// Whether there is just one layer.
    fn is_field(&self) -> bool;
}

impl Arithmetic for Field {
    type Element = u32;

    fn zero(&self) -> u32 {
        0
    }

    fn one(&self) -> u32 {
        1
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        Field::add(self, *a, *b)
    }

    #[inline]
    fn sub(&self, a: &u32, b: &u32) -> u32 {
        Field::sub(self, *a, *b)
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        Field::mul(self, *a, *b)
    }
}
