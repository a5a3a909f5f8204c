//! What the decoders need to know about a ring.

use core::fmt::Debug;

use super::local::MAX_DIGITS;

/// A finite commutative ring with identity.
///
/// Its additive group is a product of cyclic groups, so an element is a list of *digits*, each with
/// its own radix, and elements add digit by digit. The *symbol* of an element is the mixed-radix
/// integer with those digits, the first being the least significant.
///
/// # Laws
///
/// `add` and `mul` are associative and commutative, `mul` distributes over `add`, and `one` differs
/// from `zero`. Non-zero does not imply invertible.
pub trait Ring {
    /// An element.
    type Element: Copy + Eq + Debug;

    /// The number of digits in an element, at most [`MAX_DIGITS`].
    fn digit_count(&self) -> usize;

    /// The radix of a digit, from 2 to 2^64.
    fn radix(&self, digit: usize) -> u128;

    /// The element with these digits: `digit_count` of them, each below its radix.
    fn compose(&self, digits: &[u64]) -> Self::Element;

    /// Writes the `digit_count` digits of a.
    fn digits(&self, a: Self::Element, digits: &mut [u64]);

    /// The multiplicative identity.
    fn one(&self) -> Self::Element;

    /// a + b.
    fn add(&self, a: Self::Element, b: Self::Element) -> Self::Element;

    /// a - b.
    fn sub(&self, a: Self::Element, b: Self::Element) -> Self::Element;

    /// a * b.
    fn mul(&self, a: Self::Element, b: Self::Element) -> Self::Element;

    /// The additive identity.
    fn zero(&self) -> Self::Element {
        self.sub(self.one(), self.one())
    }

    /// -a.
    fn neg(&self, a: Self::Element) -> Self::Element {
        self.sub(self.zero(), a)
    }

    /// a^exponent, with 0^0 = 1.
    fn pow(&self, a: Self::Element, exponent: u64) -> Self::Element {
        repeat(a, exponent, self.one(), |a, b| self.mul(a, b))
    }

    /// The sum of `count` ones.
    fn integer(&self, count: u64) -> Self::Element {
        repeat(self.one(), count, self.zero(), |a, b| self.add(a, b))
    }

    /// The element that a symbol stands for, unless the symbol is too large.
    fn element(&self, symbol: u64) -> Option<Self::Element> {
        let mut digits = [0; MAX_DIGITS];
        let digits = digits.get_mut(..self.digit_count())?;
        let mut rest = u128::from(symbol);
        for (index, digit) in digits.iter_mut().enumerate() {
            *digit = (rest % self.radix(index)) as u64;
            rest /= self.radix(index);
        }
        (rest == 0).then(|| self.compose(digits))
    }

    /// The symbol of a, unless it exceeds 64 bits.
    fn symbol(&self, a: Self::Element) -> Option<u64> {
        let mut digits = [0; MAX_DIGITS];
        let digits = digits.get_mut(..self.digit_count())?;
        self.digits(a, digits);
        digits.iter().enumerate().try_rfold(0, |high: u64, (index, &digit)| {
            u64::try_from(u128::from(high) * self.radix(index) + u128::from(digit)).ok()
        })
    }
}

/// Combines `count` copies of a by doubling.
fn repeat<T: Copy>(a: T, count: u64, identity: T, combine: impl Fn(T, T) -> T) -> T {
    (0..u64::BITS - count.leading_zeros()).rev().fold(identity, |total, bit| {
        let doubled = combine(total, total);
        if count >> bit & 1 == 1 { combine(doubled, a) } else { doubled }
    })
}

/// A ring whose non-units form an ideal M, with a residue field of fewer than 2^32 elements.
///
/// The ring is cut into *layers* by a chain of ideals R = I_0, M = I_1, .., I_depth = 0 in which each
/// quotient I_l / I_(l+1) is one copy of the residue field. In the Galois ring GR(p^k, m), I_l is
/// p^l R and the depth is k. A field has one layer.
///
/// An element of the residue field is written as the integer whose base-p digits are its
/// coefficients.
///
/// # Laws
///
/// `coordinate(_, l)` is additive on I_l with kernel I_(l+1), and for a in I_l,
/// `coordinate(r * a, l) = residue(r) * coordinate(a, l)` in the residue field.
pub trait LocalRing: Ring {
    /// The number of layers.
    fn depth(&self) -> usize;

    /// Whether this is a Galois ring: one in which p generates M.
    fn is_galois(&self) -> bool;

    /// The coordinate of a in a layer, or 0 past the last layer.
    fn coordinate(&self, a: Self::Element, layer: usize) -> u32;

    /// The element with this coordinate in one layer and zero in the others. Returns zero where
    /// either is out of range.
    fn lift(&self, coordinate: u32, layer: usize) -> Self::Element;

    /// 1 / a, if a is a unit.
    fn inverse(&self, a: Self::Element) -> Option<Self::Element>;

    /// The largest l with a in I_l: the v of a = unit * p^v in a Galois ring. Zero has the depth.
    fn valuation(&self, a: Self::Element) -> usize;

    /// The unit and the v of a = unit * p^v, if this is a Galois ring. Zero is 1 * p^k.
    fn decompose(&self, a: Self::Element) -> Option<(Self::Element, usize)>;

    /// The Frobenius automorphism. In a Galois ring it raises roots of unity of order prime to p to
    /// the power p. In another ring it generates the automorphisms that fix the base ring.
    fn frobenius(&self, a: Self::Element) -> Self::Element;

    /// The order of [`frobenius`](Self::frobenius): the m of GR(p^k, m).
    fn degree(&self) -> usize;

    /// A generator of the Teichmüller group: the roots of unity whose order is prime to p.
    fn teichmuller_generator(&self) -> Self::Element;

    /// The image of a in the residue field.
    fn residue(&self, a: Self::Element) -> u32 {
        self.coordinate(a, 0)
    }

    /// The sum of a's images under the powers of [`frobenius`](Self::frobenius).
    fn trace(&self, a: Self::Element) -> Self::Element {
        (1..self.degree()).fold(a, |sum, _| self.add(a, self.frobenius(sum)))
    }
}
