//! From locators to errors, with a lane for each word.
//!
//! Chien's search is the same as in [`roots`](crate::stages::roots), on Λ reversed to each word's own
//! length.

use super::Rows;
use super::marks::Cursor;
use crate::simd::{ByteLanes, MapsBytes, Simd};
use crate::stages::locator::Across;
use crate::stages::magnitudes::{EachLane, Polynomials};
use crate::stages::scratch::Scratch;

/// The errors of one layer: a row for each word's first, for its second, and so on.
pub(super) struct Errors<'a, S: Simd> {
    /// The length of the code where a word has no more errors, if that is a byte.
    pub positions: &'a mut [S::Vector],
    /// Zero where a word has no more errors.
    pub symbols: &'a mut [S::Vector],
}

impl<S: MapsBytes, L: ByteLanes<S>> Rows<'_, S, L> {
    /// Finds the errors of solved lanes. One that has too few roots, or a value outside the alphabet,
    /// is no longer live.
    #[inline(always)]
    pub(super) fn find_errors<'s>(
        self,
        solved: &Across<'_, L>,
        layer: usize,
        live: &mut u64,
        scratch: &mut Scratch<'s>,
    ) -> Errors<'s, S> {
        let simd = self.simd;
        let part = self.part;
        let plan = self.part.plan;
        *live &= solved.by_length.iter().fold(0, |all, members| all | members);
        let longest = solved.longest(*live);
        let errors =
            Errors::<S> { positions: scratch.take(longest), symbols: scratch.take(longest) };
        let locator = scratch.take(longest + 1);
        solved.reverse(self.lanes, solved.locator, 0, locator);
        let groups = scratch.take::<[_; 8]>(part.length().div_ceil(64));
        let (marks, padding) = groups.as_flattened_mut().split_at_mut(part.length().div_ceil(8));
        simd.enter_apart(
            #[inline(always)]
            || self.mark_roots(locator, marks, scratch.lend()),
        );
        if let Some(last) = marks.last_mut() {
            *last = simd.and(*last, simd.splat8(0xFF >> (part.length().wrapping_neg() % 8)));
        }
        padding.fill(simd.zero());

        let polynomials =
            EachLane::new(self.lanes, solved, if plan.binary { 0 } else { longest }, scratch);
        let lifts = part.lookup_table(plan.lifts, layer * plan.lifts_per_layer);
        let mut cursor = Cursor::new(simd, groups);
        let mut wanting = *live;
        for (index, (position, symbol)) in
            errors.positions.iter_mut().zip(&mut *errors.symbols).enumerate()
        {
            wanting &= !solved.by_length[index];
            let (found, missing) = cursor.next();
            let value = if plan.binary {
                simd.splat8(lifts[1])
            } else {
                simd.lookup(lifts, plan.lifts_per_layer, self.magnitudes(found, &polynomials))
            };
            *live &= !(wanting & (missing | simd.zero_bits(value)));
            *position = simd.select(simd.to_mask(wanting), found, simd.splat8(part.length() as u8));
            *symbol = simd.select(simd.to_mask(wanting), value, simd.zero());
        }
        errors
    }

    /// The cells of the errors at these positions.
    #[inline(always)]
    pub(super) fn magnitudes(
        self,
        positions: S::Vector,
        polynomials: &impl Polynomials<L>,
    ) -> S::Vector {
        let simd = self.simd;
        let lanes = self.lanes;
        let part = self.part;
        let length = self.part.length();
        let locators = part.lookup_table(part.plan.points, 0);
        let [above, below] = polynomials.fraction(
            lanes,
            simd.lookup(locators, length, positions),
            simd.lookup(part.lookup_table(part.plan.weights, 0), length, positions),
        );
        let inverses = part.lookup_table(part.plan.inverses, 0);
        lanes.mul(&lanes.spread(above), simd.lookup(inverses, lanes.field().size as usize, below))
    }
}
