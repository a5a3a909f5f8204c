//! Chien's search as a matrix product on digits, for the residue fields that have no lanes.
//!
//! Let φ(y) be the constant digit of y. Then y is zero exactly when φ(ξ^d y) is for each d below m. If
//! X^i has the digits x_a, then φ(ξ^d Λ_i X^i) = sum_a φ(Λ_i ξ^(a+d)) x_a. So each d takes one sum of
//! multiples of the planes of digits of the locators' powers, with a lane for each position.

use super::digit_search_tables::{DigitSearch, HELD};
use crate::engine::bits::{Ones, first_bits};
use crate::engine::code::Part;
use crate::engine::digits::integers::Term;
use crate::engine::memory::{Scratch, room};
use crate::ring::field::Field;
use crate::ring::modulus::inverse_of_odd;
use crate::simd::{Cpu, Simd, dispatch};

impl DigitSearch {
    /// The scratch space of [`find_positions`](Self::find_positions).
    pub const fn scratch_bytes(&self, field: &Field) -> usize {
        let terms = room(self.degree * field.degree, size_of::<Term>());
        let sums = if self.paired { 0 } else { terms + 2 * room(self.stride, self.integers.width) };
        room((self.degree + 1) * 2 * field.degree, size_of::<u32>()) + sums
    }

    /// Replaces a monic polynomial, given without its leading 1, by the positions of its roots, if it
    /// has as many there as its degree.
    #[inline]
    pub fn find_positions(
        &self,
        cpu: Cpu,
        part: &Part,
        polynomial: &mut [u32],
        mut scratch: Scratch,
    ) -> bool {
        let field = &part.local.field;
        let m = field.degree;
        // For each coefficient, φ(Λ_i ξ^k) for each k below 2 m.
        let forms: &mut [u32] = scratch.take((polynomial.len() + 1) * 2 * m);
        for (row, &(mut multiple)) in
            forms.chunks_exact_mut(2 * m).zip(polynomial.iter().chain([&1]))
        {
            for form in row {
                *form = self.integers.reduce(multiple.into()) as u32;
                multiple = if m == 1 { 0 } else { field.mul(multiple, field.prime) };
            }
        }
        let mut roots = Roots { list: polynomial, count: 0, length: part.length() };
        if self.paired {
            for row in forms.chunks_exact_mut(2 * m) {
                (0..2 * m - 1).for_each(|k| row[k] |= row[k + 1] << 8);
            }
            let roots = &mut roots;
            dispatch!(cpu, enter simd => self.mark_paired(simd, part, forms, roots));
        } else {
            self.mark_by_columns(cpu, part, forms, &mut roots, scratch);
        }
        roots.count == roots.list.len()
    }

    #[inline(always)]
    fn mark_paired<S: Simd>(&self, simd: S, part: &Part, forms: &[u32], roots: &mut Roots) {
        let field = &part.local.field;
        let m = field.degree;
        let table: &[u8] = part.table(self.region);
        let (constant, higher) = forms.split_at(2 * m);
        // Multiplying by 1 / p modulo 2^16 takes the multiples of p to the smallest integers.
        let reciprocal = simd.splat16(inverse_of_odd(field.prime.into()) as u16);
        let limit = simd.splat16(u16::MAX / field.prime as u16);
        let plane_bytes = 2 * self.stride;
        for first in (0..roots.length).step_by(HELD * S::LANES / 2) {
            if roots.count == roots.list.len() {
                break;
            }
            let mut misses = [simd.zero(); HELD];
            for shift in 0..m {
                let mut sums = [simd.splat16(constant[shift] as u16 & 0xFF); HELD];
                let mut at = 2 * first;
                for row in higher.chunks_exact(2 * m) {
                    for pair in 0..self.planes {
                        let factors = simd.splat16(row[shift + 2 * pair] as u16);
                        let digits = &table[at..at + HELD * S::LANES];
                        for (index, sum) in sums.iter_mut().enumerate() {
                            *sum = simd.add16(
                                *sum,
                                simd.dot_pairs(factors, simd.load(&digits[index * S::LANES..])),
                            );
                        }
                        at += plane_bytes;
                    }
                }
                for (miss, &sum) in misses.iter_mut().zip(&sums) {
                    let quotient = simd.mul_low16(sum, reciprocal);
                    *miss = simd.or(*miss, simd.xor(quotient, simd.min16(quotient, limit)));
                }
            }
            for (index, &[lower, upper]) in misses.as_chunks().0.iter().enumerate() {
                let [low, high] = simd.unzip(lower, upper);
                roots.push(first + index * S::LANES, simd.zero_bits(simd.or(low, high)));
            }
        }
    }

    #[inline]
    fn mark_by_columns(
        &self,
        cpu: Cpu,
        part: &Part,
        forms: &[u32],
        roots: &mut Roots,
        mut scratch: Scratch,
    ) {
        let m = part.local.field.degree;
        let width = self.integers.width;
        let (constant, higher) = forms.split_at(2 * m);
        let terms: &mut [Term] = scratch.take(higher.len() / 2);
        let sums: &mut [u8] = scratch.take(self.stride * width);
        let misses: &mut [u8] = scratch.take(self.stride * width);
        misses.fill(0);
        for shift in 0..m {
            let factors = higher.chunks_exact(2 * m).flat_map(|row| &row[shift..shift + m]);
            for (column, (term, &factor)) in terms.iter_mut().zip(factors).enumerate() {
                *term = Term { start: (column * self.stride) as u64, factor: factor.into() };
            }
            match width {
                2 => bytemuck::cast_slice_mut(sums).fill(constant[shift] as u16),
                _ => bytemuck::cast_slice_mut(sums).fill(constant[shift]),
            }
            self.integers.add_columns(Some(cpu), part.table(self.region), terms, sums);
            misses.iter_mut().zip(&*sums).for_each(|(miss, sum)| *miss |= sum);
        }
        match width {
            2 => roots.push_zeros::<u16>(bytemuck::cast_slice(misses)),
            _ => roots.push_zeros::<u32>(bytemuck::cast_slice(misses)),
        }
    }
}

/// The positions that have been found. A polynomial has no more roots than there is room for.
struct Roots<'a> {
    list: &'a mut [u32],
    count: usize,
    length: usize,
}

impl Roots<'_> {
    /// Takes a bit for each position from `first` on.
    #[inline(always)]
    fn push(&mut self, first: usize, marks: u64) {
        for offset in Ones(marks & first_bits(self.length.saturating_sub(first))) {
            self.list[self.count] = (first + offset) as u32;
            self.count += 1;
        }
    }

    fn push_zeros<T: Default + PartialEq>(&mut self, values: &[T]) {
        let zeros = values.iter().enumerate().filter(|(_, value)| **value == T::default());
        zeros.for_each(|(position, _)| self.push(position, 1));
    }
}
