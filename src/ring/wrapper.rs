//! Public ring types, which keep a component's representation to themselves.

/// Implements `Ring` and `LocalRing` for a type, given its component and a tuple struct around that
/// component's elements.
macro_rules! impl_local_ring {
    (
        impl<$($parameter:tt $(: $bound:path)?),*> for $ring:ty;
        type Element = $wrap:ident $(<$argument:ty>)?;
        |$this:ident| $component:expr
    ) => {
        impl<$($parameter $(: $bound)?),*> $crate::ring::Ring for $ring {
            type Element = $wrap $(<$argument>)?;

            fn digit_count(&$this) -> usize {
                $component.digit_count()
            }

            fn radix(&$this, digit: usize) -> u128 {
                $component.radix(digit)
            }

            /// Takes the digits that are there modulo their radices, and the rest as zero.
            fn compose(&$this, digits: &[u64]) -> Self::Element {
                $wrap($component.compose(digits))
            }

            /// Writes as many digits as there is room for.
            fn digits(&$this, a: Self::Element, digits: &mut [u64]) {
                $component.digits(a.0, digits);
            }

            #[inline]
            fn zero(&$this) -> Self::Element {
                $wrap($component.zero())
            }

            #[inline]
            fn one(&$this) -> Self::Element {
                $wrap($component.one())
            }

            #[inline]
            fn integer(&$this, count: u64) -> Self::Element {
                $wrap($component.integer(count))
            }

            #[inline]
            fn add(&$this, a: Self::Element, b: Self::Element) -> Self::Element {
                $wrap($component.add(a.0, b.0))
            }

            #[inline]
            fn sub(&$this, a: Self::Element, b: Self::Element) -> Self::Element {
                $wrap($component.sub(a.0, b.0))
            }

            #[inline]
            fn neg(&$this, a: Self::Element) -> Self::Element {
                $wrap($component.neg(a.0))
            }

            #[inline]
            fn mul(&$this, a: Self::Element, b: Self::Element) -> Self::Element {
                $wrap($component.mul(a.0, b.0))
            }
        }

        impl<$($parameter $(: $bound)?),*> $crate::ring::LocalRing for $ring {
            #[inline]
            fn depth(&$this) -> usize {
                $component.depth()
            }

            #[inline]
            fn is_galois(&$this) -> bool {
                $component.is_galois()
            }

            #[inline]
            fn coordinate(&$this, a: Self::Element, layer: usize) -> u32 {
                $component.coordinate(a.0, layer)
            }

            #[inline]
            fn lift(&$this, coordinate: u32, layer: usize) -> Self::Element {
                $wrap($component.lift(coordinate, layer))
            }

            #[inline]
            fn inverse(&$this, a: Self::Element) -> Option<Self::Element> {
                $component.inverse(a.0).map($wrap)
            }

            #[inline]
            fn valuation(&$this, a: Self::Element) -> usize {
                $component.valuation(a.0)
            }

            #[inline]
            fn decompose(&$this, a: Self::Element) -> Option<(Self::Element, usize)> {
                $component.decompose(a.0).map(|(unit, valuation)| ($wrap(unit), valuation))
            }

            fn frobenius(&$this, a: Self::Element) -> Self::Element {
                $wrap($component.frobenius(a.0))
            }

            fn degree(&$this) -> usize {
                $component.degree()
            }

            fn teichmuller_generator(&$this) -> Self::Element {
                $wrap($component.teichmuller_generator())
            }
        }
    };
}
pub(crate) use impl_local_ring;
