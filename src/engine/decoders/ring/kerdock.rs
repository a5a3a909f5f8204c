//! Lee errors in a Kerdock code, by Hadamard transforms (compare Hammons, Kumar, Calderbank, Sloane and
//! Solé, *The Z4-linearity of Kerdock, Preparata, Goethals, and related codes*).
//!
//! The codewords are Tr(A X) + 2 Tr(B X) + ε, with A, B and the locator X in the Teichmüller set. The Lee
//! weight of a word e is n less the real part of the sum of the i^e. For each A, one Hadamard transform
//! gives that sum for every B, so a word takes of the order of n^2 log n steps.
//!
//! Every array here is indexed by the residue of X.

use super::solver::Solver;
use crate::engine::code::{Part, Source};
use crate::engine::memory::{Scratch, room};
use crate::engine::plan::element_bytes;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{LocalRing, Ring};

/// i^0, i^1, i^2 and i^3.
const POWERS_OF_I: [[i16; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/// The scratch space of [`Solver::by_kerdock`].
pub(super) const fn kerdock_bytes(part: &Part) -> usize {
    let length = part.length();
    room(length, element_bytes(part.local))
        + 2 * room(length, 1)
        + room(length, size_of::<[i16; 2]>())
}

impl<C: Source, A: Arithmetic> Solver<'_, '_, '_, C, A> {
    pub(super) fn by_kerdock(&mut self, radius: usize, mut scratch: Scratch) -> Option<()> {
        let code = self.code;
        let ring = &code.ring;
        let length = code.part().length();
        let field = &code.part().local.field;
        let word: &mut [u8] = scratch.take(length);
        let traces: &mut [u8] = scratch.take(length);
        let sums: &mut [[i16; 2]] = scratch.take(length);
        self.representative(word, scratch.take(length - 1))?;
        for locator in (0..length).map(|at| code.locator(at)) {
            let conjugates =
                core::iter::successors(Some(locator), |&own| Some(ring.frobenius(own)));
            let trace =
                conjugates.take(field.degree).fold(ring.zero(), |sum, own| ring.add(sum, own));
            traces[ring.residue(locator) as usize] = ring.symbol(trace)? as u8;
        }

        let rest = |a: u32, x: u32| word[x as usize].wrapping_sub(traces[field.mul(a, x) as usize]);
        let least = (length - radius) as i16;
        let (a, b, constant) = (0..field.size).find_map(|a| {
            (0..)
                .zip(&mut *sums)
                .for_each(|(x, sum)| *sum = POWERS_OF_I[usize::from(rest(a, x) % 4)]);
            hadamard(sums);
            let b = sums.iter().position(|sum| sum[0].abs().max(sum[1].abs()) >= least)?;
            let constant = POWERS_OF_I
                .iter()
                .position(|power| power[0] * sums[b][0] + power[1] * sums[b][1] >= least)?;
            Some((a, b as u32, constant as u8))
        })?;
        (0..length).try_for_each(|at| {
            let x = ring.residue(code.locator(at));
            match rest(a, x).wrapping_sub(2 * (b & x).count_ones() as u8 + constant) % 4 {
                0 => Some(()),
                error => self.record(at, ring.integer(error.into())),
            }
        })
    }

    /// A word with these syndromes: their inverse transform, with zeros where no conjugate of one lies.
    fn representative(&self, word: &mut [u8], spectrum: &mut [A::Element]) -> Option<()> {
        let ring = &self.code.ring;
        spectrum.fill(ring.zero());
        for (mut index, &(mut syndrome)) in self.syndromes.iter().enumerate() {
            for _ in 0..self.code.part().local.field.degree {
                spectrum[index] = syndrome;
                syndrome = ring.frobenius(syndrome);
                index = 2 * index % spectrum.len();
            }
        }

        for locator in (0..word.len()).map(|at| self.code.locator(at)) {
            // X^-l = X^(N - l), and 1 / N = -1.
            let value = spectrum
                .iter()
                .fold(ring.zero(), |sum, &own| ring.mul(ring.add(sum, own), locator));
            word[ring.residue(locator) as usize] = ring.symbol(ring.neg(value))? as u8;
        }
        Some(())
    }
}

/// Replaces entry b by the sum of each entry x times -1 to the number of bits that b and x share.
fn hadamard(values: &mut [[i16; 2]]) {
    for half in (0..values.len().ilog2()).map(|stage| 1 << stage) {
        for block in values.chunks_exact_mut(2 * half) {
            let (lower, upper) = block.split_at_mut(half);
            for (a, b) in lower.as_flattened_mut().iter_mut().zip(upper.as_flattened_mut()) {
                (*a, *b) = (*a + *b, *a - *b);
            }
        }
    }
}
