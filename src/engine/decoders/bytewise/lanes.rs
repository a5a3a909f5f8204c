//! What the two bytewise kernels share.

use crate::engine::code::Part;
use crate::engine::field::lanes::ByteLanes;
use crate::engine::steps::magnitudes::Polynomials;
use crate::simd::Simd;

/// A code, and the lanes for its field.
#[derive(Clone, Copy)]
pub(super) struct ByteCode<'a, S, L> {
    pub simd: S,
    pub lanes: L,
    pub part: &'a Part<'a>,
}

impl<S: Simd, L: ByteLanes<S>> ByteCode<'_, S, L> {
    /// Forney's formula: the values of the errors at these positions, as elements.
    #[inline(always)]
    pub fn magnitudes(self, positions: S::Vector, polynomials: &impl Polynomials<L>) -> S::Vector {
        let Self { simd, lanes, part } = self;
        let locators =
            simd.lookup(part.lookup_table(part.plan.points, 0), part.length(), positions);
        let weights =
            simd.lookup(part.lookup_table(part.plan.weights, 0), part.length(), positions);
        let [above, below] = polynomials.fraction(lanes, locators, weights);
        let inverses = part.lookup_table(part.plan.inverses, 0);
        lanes.mul(&lanes.spread(above), simd.lookup(inverses, lanes.field().size as usize, below))
    }
}
