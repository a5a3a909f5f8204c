//! Vectors of residue-field elements. Each form of element has an implementation.

use bytemuck::{Pod, Zeroable};

use crate::engine::memory::ALIGN;
use crate::ring::field::Field;
use crate::simd::{Simd, formulas};

/// Implements the methods that move bytes without computing, for lanes that are a backend's own bytes.
macro_rules! byte_lanes {
    () => {
        type Element = u8;
        type Vector = S::Vector;
        type Mask = S::Mask;

        formulas! {
            fn load(self, elements: &[u8]) -> S::Vector { self.simd.load(elements) }
            fn store(self, a: S::Vector, elements: &mut [u8]) { self.simd.store(a, elements) }
            fn splat(self, element: u8) -> S::Vector { self.simd.splat8(element) }
            fn lane(self, a: S::Vector, lane: usize) -> u8 { self.simd.byte_at(a, lane) }
            fn broadcast(self, a: S::Vector, lane: usize) -> S::Vector { self.simd.broadcast(a, lane) }
            fn shift_in(self, below: S::Vector, a: S::Vector) -> S::Vector { self.simd.shift_in::<1>(below, a) }
            fn zero_bits(self, a: S::Vector) -> u64 { self.simd.zero_bits(a) }
            fn mask(self, bits: u64) -> S::Mask { self.simd.to_mask(bits) }
            fn select(self, mask: S::Mask, a: S::Vector, b: S::Vector) -> S::Vector { self.simd.select(mask, a, b) }
        }
    };
}

/// Lanes that are the bytes of a backend's own vectors.
pub(crate) trait ByteLanes<S: Simd>: Lanes<Element = u8, Vector = S::Vector> {}

impl<S: Simd, L: Lanes<Element = u8, Vector = S::Vector>> ByteLanes<S> for L {}

/// Arithmetic on `WIDTH` elements of a field at once.
pub(crate) trait Lanes: Copy {
    /// The number of bytes in a vector of the backend.
    const WIDTH: usize;

    /// Whether the field has characteristic 2, and the bits of an element are its coefficients.
    const BINARY: bool = false;

    /// Whether [`mul`](Self::mul) costs no more than [`scale`](Self::scale).
    const CHEAP_PRODUCTS: bool = false;

    /// Whether it has an [`inverse`](Self::inverse) that costs only a few products.
    const INVERTS: bool = false;

    /// The number of powers a, a^2, a^4 and so on whose multiples one factor can sum.
    const TWISTS: usize = 1;

    /// An element in memory. Zero is all zero bytes.
    type Element: Pod + Eq + Into<u32> + From<u8>;

    type Vector: Pod;

    /// One element, made ready to multiply many vectors.
    type Factor: Pod;

    /// A vector, made ready to multiply many others lane by lane.
    type Spread;

    /// A truth value for each lane.
    type Mask: Copy;

    /// The [working field](super::form::Form::working_field).
    fn field(&self) -> &Field;

    /// The element that stands for a residue of the working field.
    fn encode(self, residue: u32) -> Self::Element;

    /// The first `WIDTH` elements.
    fn load(self, elements: &[Self::Element]) -> Self::Vector;

    /// The elements from `first` on, of 64 in a row of [`powers`](crate::engine::plan::PartPlan::powers).
    #[inline(always)]
    fn load_powers(self, group: &[Self::Element; ALIGN], first: usize) -> Self::Vector {
        self.load(&group[first..])
    }

    /// Overwrites the first `WIDTH` elements.
    fn store(self, a: Self::Vector, elements: &mut [Self::Element]);

    fn splat(self, element: Self::Element) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    fn factor(self, element: Self::Element) -> Self::Factor;
    fn scale(self, factor: Self::Factor, a: Self::Vector) -> Self::Vector;
    fn spread(self, a: Self::Vector) -> Self::Spread;
    fn mul(self, a: &Self::Spread, b: Self::Vector) -> Self::Vector;

    /// Adds to a map `element` times a^(2^`twist`), for a twist below [`TWISTS`](Self::TWISTS).
    #[inline(always)]
    fn add_twisted(self, _sum: &mut Twisted, _element: Self::Element, _twist: usize) {
        unreachable!("these lanes have no twists")
    }

    /// The element in one lane.
    fn lane(self, a: Self::Vector, lane: usize) -> Self::Element;

    /// Moves a up by one lane, and fills the first with the last of `below`.
    fn shift_in(self, below: Self::Vector, a: Self::Vector) -> Self::Vector;

    /// A bit for each lane that is zero.
    fn zero_bits(self, a: Self::Vector) -> u64;

    /// The mask that is true in lane i if bit i is set.
    fn mask(self, bits: u64) -> Self::Mask;

    /// The lanes of a where the mask is true, and of b where it is not.
    fn select(self, mask: Self::Mask, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    formulas! {
        /// The inverse of [`encode`](Self::encode).
        fn decode(self, element: Self::Element) -> u32 { element.into() }

        /// -a. The default is for characteristic 2.
        fn neg(self, a: Self::Vector) -> Self::Vector { a }

        fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector { self.add(a, self.neg(b)) }

        /// 1 / a in each lane, and anything for 0.
        fn inverse(self, _a: Self::Vector) -> Self::Vector { unreachable!("these lanes do not invert") }

        /// The factor that applies such a map.
        fn twisted_factor(self, _sum: &Twisted) -> Self::Factor { unreachable!("these lanes have no twists") }

        /// The coefficient of a product of polynomials at the last degree of the second.
        fn convolve(self, a: &[Self::Vector], b: &[Self::Vector]) -> Self::Vector { sum_products(self, a, b) }

        /// The element of one lane, in all of them.
        fn broadcast(self, a: Self::Vector, lane: usize) -> Self::Vector { self.splat(self.lane(a, lane)) }

        fn zero(self) -> Self::Vector { self.splat(0.into()) }
    }
}

/// [`Lanes::convolve`], with a whole product for each term.
#[inline(always)]
pub(super) fn sum_products<L: Lanes>(lanes: L, a: &[L::Vector], b: &[L::Vector]) -> L::Vector {
    let mut sum = lanes.zero();
    for (&a, &b) in a.iter().zip(b.iter().rev()) {
        sum = lanes.add(sum, lanes.mul(&lanes.spread(a), b));
    }
    sum
}

/// Four byte maps as tables hold them, so that a sum takes all at once. A backend uses one of the forms.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Twisted {
    pub nibbles: [[u8; 32]; 4],
    pub matrices: [u64; 4],
}
