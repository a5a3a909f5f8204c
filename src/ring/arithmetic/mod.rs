//! The three ways to compute in a local ring from its tables: by lookup in a small ring, by
//! logarithms in a field, and on digits in any other.

mod digits;
mod logs;
pub(crate) mod whole;

pub use digits::DigitArithmetic;
pub use logs::FieldArithmetic;
pub use whole::WholeArithmetic;

use core::fmt::Debug;

use bytemuck::Pod;

use super::local::{AnyDigits, LocalTables, MAX_DIGITS};
use super::table::{packed_width, write_packed};
use super::tables::RingTables;
use super::{LocalRing, Ring};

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

    /// Reads entry `index` of an array that [`pack_element`] wrote.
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

/// Which [`Arithmetic`] serves a ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Representation {
    Whole { bytes: usize },
    Field,
    Digits,
}

impl Representation {
    pub const fn of(local: &LocalTables) -> Self {
        if let Some(whole) = &local.whole {
            Self::Whole { bytes: whole.lookups.get().len() }
        } else if local.is_field() {
            Self::Field
        } else {
            Self::Digits
        }
    }
}

/// The bytes that [`pack_element`] writes.
pub(crate) const fn packed_element_size(local: &LocalTables) -> usize {
    match Representation::of(local) {
        Representation::Whole { .. } => 1,
        Representation::Field => packed_width(local.field.units() as u64),
        Representation::Digits => local.digits() * local.digit_width(),
    }
}

/// Stores an element as entry `index` of an array, in the form that its [`Arithmetic`] reads.
pub(crate) const fn pack_element(
    local: &LocalTables,
    a: &AnyDigits,
    packed: &mut [u8],
    index: usize,
) {
    match Representation::of(local) {
        Representation::Whole { .. } => packed[index] = whole::index_of(local, a),
        Representation::Field => {
            write_packed(packed, packed_element_size(local), index, local.coordinate(a, 0) as u64);
        }
        Representation::Digits => {
            let digits = local.digits();
            let width = local.digit_width();
            each!(i, 0..digits, { write_packed(packed, width, index * digits + i, a[i]) });
        }
    }
}

/// One local component of a ring, with a representation: a [`LocalRing`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Component<'a, A: Arithmetic> {
    ring: &'a RingTables,
    index: usize,
    pub local: &'a LocalTables,
    operations: A::Operations<'a>,
    depth: usize,
    is_galois: bool,
}

/// A component of any ring, on digits.
#[cfg(not(no_heap))]
pub(crate) type AnyComponent<'a> = Component<'a, DigitArithmetic<MAX_DIGITS>>;

impl<'a, A: Arithmetic> Component<'a, A> {
    /// Component `index` of a ring.
    #[inline(always)]
    pub fn new(ring: &'a RingTables, index: usize) -> Self {
        let local = &ring.components.get()[index];
        let depth = local.depth();
        let is_galois = local.is_galois();
        Self { ring, index, local, operations: A::operations(local), depth, is_galois }
    }

    /// See [`Arithmetic::from_rows`].
    #[inline(always)]
    pub fn of_rows(&self, rows: &[u8]) -> A::Element {
        A::from_rows(self.operations, rows)
    }

    /// Reads entry `index` of an array that [`pack_element`] wrote.
    #[inline(always)]
    pub fn unpack(&self, packed: &[u8], index: usize) -> A::Element {
        A::unpack(self.local, packed, index)
    }
}

impl<A: Arithmetic> Ring for Component<'_, A> {
    type Element = A::Element;

    fn digit_count(&self) -> usize {
        self.local.written_digits
    }

    fn radix(&self, digit: usize) -> u128 {
        self.ring.radix(digit).get()
    }

    /// Takes the digits that are there modulo their radices, and the rest as zero.
    fn compose(&self, digits: &[u64]) -> A::Element {
        let mut written = [0; MAX_DIGITS];
        let written = &mut written[..digits.len().min(self.digit_count())];
        for (index, digit) in written.iter_mut().enumerate() {
            *digit = self.ring.radix(index).reduce(digits[index]);
        }
        A::compose(self.local, &self.ring.project::<MAX_DIGITS>(self.index, written))
    }

    /// Writes as many digits as there is room for.
    fn digits(&self, a: A::Element, digits: &mut [u64]) {
        let mut normal = [0; MAX_DIGITS];
        A::digits(self.local, a, &mut normal);
        digits.fill(0);
        let count = digits.len().min(self.digit_count());
        self.ring.embed(self.index, &normal, &mut digits[..count]);
    }

    #[inline(always)]
    fn zero(&self) -> A::Element {
        bytemuck::Zeroable::zeroed()
    }

    #[inline(always)]
    fn one(&self) -> A::Element {
        A::integer(1)
    }

    #[inline(always)]
    fn integer(&self, count: u64) -> A::Element {
        A::integer(self.local.characteristic().reduce(count))
    }

    #[inline(always)]
    fn add(&self, a: A::Element, b: A::Element) -> A::Element {
        A::add(self.operations, a, b)
    }

    #[inline(always)]
    fn sub(&self, a: A::Element, b: A::Element) -> A::Element {
        A::sub(self.operations, a, b)
    }

    #[inline(always)]
    fn neg(&self, a: A::Element) -> A::Element {
        A::neg(self.operations, a)
    }

    #[inline(always)]
    fn mul(&self, a: A::Element, b: A::Element) -> A::Element {
        A::mul(self.operations, a, b)
    }
}

impl<A: Arithmetic> LocalRing for Component<'_, A> {
    #[inline(always)]
    fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    fn is_galois(&self) -> bool {
        self.is_galois
    }

    #[inline(always)]
    fn coordinate(&self, a: A::Element, layer: usize) -> u32 {
        if layer < self.depth() { A::coordinate(self.local, a, layer) } else { 0 }
    }

    #[inline(always)]
    fn lift(&self, coordinate: u32, layer: usize) -> A::Element {
        let exists = layer < self.depth() && coordinate < self.local.field.size;
        if exists { A::lift(self.operations, coordinate, layer) } else { self.zero() }
    }

    #[inline(always)]
    fn inverse(&self, a: A::Element) -> Option<A::Element> {
        A::inverse(self.operations, a)
    }

    #[inline(always)]
    fn valuation(&self, a: A::Element) -> usize {
        A::valuation(self.operations, a)
    }

    #[inline(always)]
    fn decompose(&self, a: A::Element) -> Option<(A::Element, usize)> {
        let valuation = self.valuation(a);
        self.is_galois().then(|| (A::unit_part(self.operations, a, valuation), valuation))
    }

    #[inline(always)]
    fn frobenius(&self, a: A::Element) -> A::Element {
        A::frobenius(self.operations, a)
    }

    fn degree(&self) -> usize {
        self.local.frobenius_order
    }

    fn teichmuller_generator(&self) -> A::Element {
        A::compose(self.local, &self.local.teichmuller_power::<MAX_DIGITS>(1))
    }
}
