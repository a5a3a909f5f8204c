//! A local ring made of its tables and a representation.

#[cfg(not(no_heap))]
use super::digits::DigitArithmetic;
use super::operations::Arithmetic;
use crate::ring::local::{LocalTables, MAX_DIGITS};
use crate::ring::tables::RingTables;
use crate::ring::traits::{LocalRing, Ring};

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

    /// Reads entry `index` of an array that [`pack_element`](super::pack_element) wrote.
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
