//! From locators to errors, with a lane for each word.
//!
//! Chien's search is the same as in [`roots`](crate::stages::roots), on Λ reversed to each word's own
//! length.

use super::Rows;
use crate::simd::{ByteLanes, MapsBytes, Simd};
use crate::stages::locator::Across;
use crate::stages::magnitudes::{EachLane, Polynomials};
use crate::stages::scratch::Scratch;

/// The index of the lowest set bit of each low nibble and of each high one, or 8 if there is none.
static LOWEST_BIT: [[u8; 256]; 2] = {
    let mut indices = [[8; 256]; 2];
    each!(nibble, 1..16usize, {
        indices[0][nibble] = nibble.trailing_zeros() as u8;
        indices[1][nibble] = 4 + nibble.trailing_zeros() as u8;
    });
    indices
};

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
        let (simd, part, plan) = (self.simd, self.part, self.part.plan);
        *live &= solved.by_length.iter().fold(0, |all, members| all | members);
        let longest = solved.longest(*live);
        let (errors, locator) = (
            Errors::<S> { positions: scratch.take(longest), symbols: scratch.take(longest) },
            scratch.take(longest + 1),
        );
        solved.reverse(self.lanes, solved.locator, 0, locator);
        let marks = scratch.take(part.length().div_ceil(8));
        self.mark_roots(locator, marks, scratch.lend());
        if let Some(last) = marks.last_mut() {
            *last = simd.and(*last, simd.splat8(0xFF >> (part.length().wrapping_neg() % 8)));
        }

        let polynomials =
            EachLane::new(self.lanes, solved, if plan.binary { 0 } else { longest }, scratch);
        let lifts = part.lookup_table(plan.lifts, layer * plan.lifts_per_layer);
        let (mut cursor, mut wanting) =
            (Cursor { simd, block: simd.splat8(0xFF), marks: simd.zero() }, *live);
        for (index, (position, symbol)) in
            errors.positions.iter_mut().zip(&mut *errors.symbols).enumerate()
        {
            wanting &= !solved.by_length[index];
            let (found, missing) = cursor.next(marks);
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
        let (simd, lanes, part, length) = (self.simd, self.lanes, self.part, self.part.length());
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

/// How far each lane has got through its marks.
struct Cursor<S: Simd> {
    simd: S,
    /// The index of the row that it is in, or -1.
    block: S::Vector,
    /// The marks that it has left there.
    marks: S::Vector,
}

impl<S: Simd> Cursor<S> {
    /// The next marked position of each lane, and the lanes that have none.
    #[inline(always)]
    fn next(&mut self, rows: &[S::Vector]) -> (S::Vector, u64) {
        let (simd, zero, one) = (self.simd, self.simd.zero(), self.simd.splat8(1));
        // A lane with marks left looks past every row. Going backwards, the earliest row wins.
        let from = simd.select(
            simd.equal8(self.marks, zero),
            simd.add8(self.block, one),
            simd.splat8(0x7F),
        );
        let mut index = simd.splat8(rows.len() as u8);
        for &row in rows.iter().rev() {
            index = simd.sub8(index, one);
            let stays =
                simd.equal8(simd.select(simd.signs(simd.sub8(index, from)), zero, row), zero);
            (self.block, self.marks) =
                (simd.select(stays, self.block, index), simd.select(stays, self.marks, row));
        }
        let first = simd.and(simd.shift_left16(self.block, 3), simd.splat8(0xF8));
        let (low, high) = (
            simd.and(self.marks, simd.splat8(15)),
            simd.and(simd.shift_right16(self.marks, 4), simd.splat8(15)),
        );
        let bit =
            simd.min8(simd.lookup(&LOWEST_BIT[0], 16, low), simd.lookup(&LOWEST_BIT[1], 16, high));
        let (position, missing) = (simd.add8(first, bit), simd.zero_bits(self.marks));
        self.marks = simd.and(self.marks, simd.sub8(self.marks, one));
        (position, missing)
    }
}
