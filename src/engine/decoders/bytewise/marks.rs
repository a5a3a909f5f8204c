//! A bit for each position of each word, with a lane for each word and a row for each 8 positions.

use core::hint::black_box;

use crate::simd::Simd;

/// The index of the lowest set bit of each low nibble and of each high one, or 8 if there is none.
static LOWEST_BIT: [[u8; 256]; 2] = {
    let mut indices = [[8; 256]; 2];
    each!(nibble, 1..16usize, {
        indices[0][nibble] = nibble.trailing_zeros() as u8;
        indices[1][nibble] = 4 + nibble.trailing_zeros() as u8;
    });
    indices
};

/// Makes a row of marks out of 8 comparisons.
pub(super) struct Marker<S: Simd> {
    simd: S,
    bits: [S::Vector; 8],
}

impl<S: Simd> Marker<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        // If the compiler knew that sums of these never carry it would make them ORs, which AVX-512
        // cannot mask by bytes.
        let mut bits = [simd.splat8(if S::LANES == 64 { black_box(1) } else { 1 }); 8];
        for bit in 1..8 {
            bits[bit] = simd.add8(bits[bit - 1], bits[bit - 1]);
        }
        Self { simd, bits }
    }

    /// A bit for each of the values that is the target.
    #[inline(always)]
    pub fn equal(&self, values: &[S::Vector; 8], target: S::Vector) -> S::Vector {
        let simd = self.simd;
        let mut sum = self.simd.zero();
        for (&value, &bit) in values.iter().zip(&self.bits) {
            sum = simd.add8(sum, simd.select(simd.equal8(value, target), bit, simd.zero()));
        }
        sum
    }
}

/// Takes each lane through its marks in turn. A bit for each row lets it pass over the empty ones.
pub(super) struct Cursor<'a, S: Simd> {
    simd: S,
    /// The rows of up to 256 positions, in groups of 8.
    groups: &'a [[S::Vector; 8]],
    /// For each group, a bit for each row with a mark.
    occupied: [S::Vector; 4],
    /// The group that a lane is in, and the rows there that it has yet to enter.
    group: Place<S>,
    /// The row that it is in, and the marks that it has left there.
    row: Place<S>,
}

impl<'a, S: Simd> Cursor<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, groups: &'a [[S::Vector; 8]]) -> Self {
        let marker = Marker::new(simd);
        let mut occupied = [simd.zero(); 4];
        for (occupied, rows) in occupied.iter_mut().zip(groups) {
            *occupied = simd.xor(marker.equal(rows, simd.zero()), simd.splat8(0xFF));
        }
        let before_all = Place { index: simd.splat8(0xFF), bits: simd.zero() };
        Self { simd, groups, occupied, group: before_all, row: before_all }
    }

    /// The next marked position of each lane, and the lanes that have none.
    #[inline(always)]
    pub fn next(&mut self) -> (S::Vector, u64) {
        let simd = self.simd;
        let zero = self.simd.zero();
        self.enter_group();
        let index = self.group.first(simd);
        let is_spent = simd.equal8(self.row.bits, zero);
        let bits = simd.select(simd.equal8(self.group.bits, zero), zero, self.row_at(index));
        self.row = Place::select(simd, is_spent, Place { index, bits }, self.row);
        self.group = Place::select(simd, is_spent, self.group.rest(simd), self.group);

        let next = (self.row.first(simd), simd.zero_bits(self.row.bits));
        self.row = self.row.rest(simd);
        next
    }

    /// Moves each lane that has no rows left in its group to the next group that has some.
    #[inline(always)]
    fn enter_group(&mut self) {
        let simd = self.simd;
        let zero = self.simd.zero();
        // A lane with rows left looks past every group. Going backwards, the earliest group wins.
        let next = simd.add8(self.group.index, simd.splat8(1));
        let from = simd.select(simd.equal8(self.group.bits, zero), next, simd.splat8(0x7F));
        for (index, bits) in self.occupied.into_iter().enumerate().take(self.groups.len()).rev() {
            let index = simd.splat8(index as u8);
            let ahead = simd.select(simd.signs(simd.sub8(index, from)), zero, bits);
            let stays = simd.equal8(ahead, zero);
            self.group = Place::select(simd, stays, self.group, Place { index, bits });
        }
    }

    /// The marks of each lane in a row of its own choice.
    #[inline(always)]
    fn row_at(&self, index: S::Vector) -> S::Vector {
        let simd = self.simd;
        let mut marks = self.simd.zero();
        let first = simd.and(index, simd.splat8(!7));
        for (group, &(mut rows)) in self.groups.iter().enumerate() {
            // Each bit of the index halves the candidates.
            for bit in 0..3 {
                let is_odd = simd.signs(simd.shift_left16(index, 7 - bit));
                for pair in 0..4 >> bit {
                    rows[pair] = simd.select(is_odd, rows[2 * pair + 1], rows[2 * pair]);
                }
            }
            marks = simd.select(simd.equal8(first, simd.splat8(8 * group as u8)), rows[0], marks);
        }
        marks
    }
}

/// In each lane, a byte of a set of bits and its index there.
#[derive(Clone, Copy)]
struct Place<S: Simd> {
    index: S::Vector,
    bits: S::Vector,
}

impl<S: Simd> Place<S> {
    /// The index in the whole set of the lowest bit.
    #[inline(always)]
    fn first(self, simd: S) -> S::Vector {
        let low = simd.and(self.bits, simd.splat8(15));
        let high = simd.and(simd.shift_right16(self.bits, 4), simd.splat8(15));
        let bit =
            simd.min8(simd.lookup(&LOWEST_BIT[0], 16, low), simd.lookup(&LOWEST_BIT[1], 16, high));
        simd.add8(simd.and(simd.shift_left16(self.index, 3), simd.splat8(!7)), bit)
    }

    /// The same place without that bit.
    #[inline(always)]
    fn rest(self, simd: S) -> Self {
        Self { bits: simd.and(self.bits, simd.sub8(self.bits, simd.splat8(1))), ..self }
    }

    /// [`Simd::select`], on places.
    #[inline(always)]
    fn select(simd: S, mask: S::Mask, a: Self, b: Self) -> Self {
        Self { index: simd.select(mask, a.index, b.index), bits: simd.select(mask, a.bits, b.bits) }
    }
}
