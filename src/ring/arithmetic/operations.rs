//! What a representation of a ring's elements supplies.

use core::fmt::Debug;

use bytemuck::Pod;

use crate::ring::local::LocalTables;

/// One representation of the elements of a local ring, and the operations that depend on it.
pub trait Arithmetic: Copy + Default {
    /// An element. Zero is all zero bytes.
    type Element: Pod + Eq + Debug;

    /// What the operations on elements read, in a form that can stay in registers.
    type Operations<'a>: Copy + Debug;

    /// Whether an operation is one lookup. The residue field then has at most 11 elements, and a code
    /// no more positions.
    const IS_TINY: bool = false;

    /// The operations of a ring.
    fn operations(local: &LocalTables) -> Self::Operations<'_>;

    /// The image of an integer below the characteristic.
    fn integer(value: u64) -> Self::Element;

    /// The element with these digits in the ring's normal form.
    fn compose(local: &LocalTables, digits: &[u64]) -> Self::Element;

    /// Writes the digits of a in the ring's normal form.
    fn digits(local: &LocalTables, a: Self::Element, digits: &mut [u64]);

    /// The element whose digits in the normal form are these [rows](LocalTables::reduced_rows). At
    /// least 8 bytes can be read.
    fn from_rows(ring: Self::Operations<'_>, rows: &[u8]) -> Self::Element;

    /// The mixed-radix integer with the digits of a's normal form, if that is how a is held.
    fn index(a: Self::Element) -> Option<u64>;

    /// The integer that a is, if it is one and this representation can tell at a glance.
    #[inline(always)]
    fn constant(_local: &LocalTables, _a: Self::Element) -> Option<u64> {
        None
    }

    /// Reads entry `index` of an array that [`pack_element`](super::pack_element) wrote.
    fn unpack(local: &LocalTables, packed: &[u8], index: usize) -> Self::Element;

    /// a + b.
    fn add(ring: Self::Operations<'_>, a: Self::Element, b: Self::Element) -> Self::Element;

    /// a - b.
    fn sub(ring: Self::Operations<'_>, a: Self::Element, b: Self::Element) -> Self::Element;

    /// -a.
    #[inline(always)]
    fn neg(ring: Self::Operations<'_>, a: Self::Element) -> Self::Element {
        Self::sub(ring, bytemuck::Zeroable::zeroed(), a)
    }

    /// a * b.
    fn mul(ring: Self::Operations<'_>, a: Self::Element, b: Self::Element) -> Self::Element;

    /// 1 / a, if a is a unit.
    fn inverse(ring: Self::Operations<'_>, a: Self::Element) -> Option<Self::Element>;

    /// The coordinate of a in a layer that exists.
    fn coordinate(local: &LocalTables, a: Self::Element, layer: usize) -> u32;

    /// The element with a coordinate in a layer, both in range.
    fn lift(ring: Self::Operations<'_>, coordinate: u32, layer: usize) -> Self::Element;

    /// The first layer in which a is not zero.
    fn valuation(ring: Self::Operations<'_>, a: Self::Element) -> usize;

    /// The unit of a = unit * p^valuation, in a Galois ring.
    fn unit_part(ring: Self::Operations<'_>, a: Self::Element, valuation: usize) -> Self::Element;

    /// The image of a under the Frobenius automorphism.
    fn frobenius(ring: Self::Operations<'_>, a: Self::Element) -> Self::Element;
}
