//! The values at some positions that account for as much of the syndromes as any can.
//!
//! The columns of up to r positions are independent modulo p, so k of them have k *pivot* rows in which
//! they form an invertible matrix A. The values A^-1 s make the syndromes s vanish there. What is left
//! in the other rows is the syndrome of the errors elsewhere and of some change at these positions. It
//! is divisible by just the power of p that all those errors share, and zero once there are none.

use super::integers::Term;
use super::matrix::DigitMatrix;
use crate::engine::code::Part;
use crate::engine::memory::{Scratch, room};
use crate::ring::table::read_packed;

pub(super) struct Elimination<'a> {
    matrix: &'a DigitMatrix,
    entries: &'a [u8],
    rows: usize,
    /// The columns so far, each with minus its value.
    terms: &'a mut [Term],
    count: usize,
    pivots: &'a mut [usize],
    /// A^-1, with a row for each column of the matrix.
    inverse: &'a mut [u64],
    work: &'a mut [u64],
}

/// The scratch space of [`Elimination::new`].
pub(super) const fn elimination_bytes(capacity: usize) -> usize {
    room(capacity, size_of::<Term>())
        + room(capacity, size_of::<usize>())
        + room((capacity + 3) * capacity, 8)
}

impl<'a> Elimination<'a> {
    /// Has room for this many columns.
    pub fn new<'s: 'a>(part: &Part<'a>, capacity: usize, scratch: &mut Scratch<'s>) -> Self {
        let matrix = part.plan.digit_matrix();
        let terms = scratch.take(capacity);
        let pivots = scratch.take(capacity);
        let (inverse, work) =
            scratch.take((capacity + 3) * capacity).split_at_mut(capacity * capacity);
        let entries = part.table(matrix.region);
        Self { matrix, entries, rows: part.plan.rows, terms, count: 0, pivots, inverse, work }
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms[..self.count]
    }

    /// Borders A with a column c and a row r, unless there is no room. With y = A^-1 c, the corner less
    /// r y is the Schur complement, and any row in which that is a unit will do.
    #[inline]
    pub fn add_column(&mut self, start: u64) -> Option<()> {
        let Self { matrix, entries, rows, count, .. } = *self;
        let integers = matrix.integers;
        let capacity = self.terms.len();
        *self.terms.get_mut(count)? = Term { start, factor: 0 };
        let entry = |start: u64, row| read_packed(entries, integers.width, start as usize + row);
        let (border, rest) = self.work.split_at_mut(count);
        let (y, z) = rest.split_at_mut(count + 1);
        border.iter_mut().zip(&*self.pivots).for_each(|(own, &row)| *own = entry(start, row));
        for (y, row) in y[..count].iter_mut().zip(self.inverse.chunks_exact(capacity)) {
            *y = integers.dot(row, border);
        }
        let next = self.pivots[..count].last().map_or(0, |row| row + 1);
        let (pivot, reciprocal) = (next..rows).chain(0..next).find_map(|row| {
            border
                .iter_mut()
                .zip(&*self.terms)
                .for_each(|(own, term)| *own = entry(term.start, row));
            let complement = integers.modulus.sub(entry(start, row), integers.dot(border, y));
            (matrix.prime.remainder(complement) != 0)
                .then(|| (row, integers.modulus.inverse(complement)))
        })?;

        // With z = r A^-1 and y ending in -1, the new inverse is the old one plus y (z, -1) / complement.
        let z = &mut z[..count + 1];
        z.fill(0);
        for (&factor, row) in border.iter().zip(self.inverse.chunks_exact_mut(capacity)) {
            z.iter_mut()
                .zip(&row[..count])
                .for_each(|(z, &own)| *z = integers.multiply_add(*z, factor, own));
            row[count] = 0;
        }
        self.inverse[count * capacity..][..count + 1].fill(0);
        y[count] = integers.modulus.max;
        z[count] = integers.modulus.max;
        for (&y, row) in y.iter().zip(self.inverse.chunks_exact_mut(capacity)) {
            let factor = integers.multiply_add(0, y, reciprocal);
            row.iter_mut()
                .zip(&*z)
                .for_each(|(own, &z)| *own = integers.multiply_add(*own, factor, z));
        }
        self.pivots[count] = pivot;
        self.count += 1;
        Some(())
    }

    /// Sets the [`terms`](Self::terms) that take these syndromes to zero in the pivot rows.
    #[inline]
    pub fn solve(&mut self, syndromes: &[u8]) {
        let integers = self.matrix.integers;
        let own = &mut self.work[..self.count];
        own.iter_mut()
            .zip(&*self.pivots)
            .for_each(|(own, &row)| *own = read_packed(syndromes, integers.width, row));
        let rows = self.inverse.chunks_exact(self.terms.len());
        for (term, row) in self.terms[..self.count].iter_mut().zip(rows) {
            term.factor = integers.neg(integers.dot(row, own));
        }
    }
}
