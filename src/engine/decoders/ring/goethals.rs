//! Up to 3 Lee errors in the Goethals code over Z4, which checks S_0 and S_1 modulo 4 and S_3 modulo 2
//! (compare Helleseth and Kumar, *The algebraic decoding of the Z4-linear Goethals code*).
//!
//! Write S_1 = A + 2 B with A and B in the Teichmüller set. A sum of locators has A = σ_1 and B^2 = σ_2,
//! where the σ_i are the elementary symmetric functions of their residues, and by Newton's identities
//! S_3 = σ_1^3 + σ_1 σ_2 + σ_3. So each pattern of signs leaves one cubic.

use super::solver::Solver;
use crate::engine::code::Source;
use crate::engine::memory::Scratch;
use crate::engine::scalar::field_decoder::FieldDecoder;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{LocalRing, Ring};

impl<C: Source, A: Arithmetic> Solver<'_, '_, '_, C, A> {
    pub(super) fn by_goethals(&mut self, mut scratch: Scratch) -> Option<()> {
        let ring = self.code.ring;
        let field = &self.code.part().local.field;
        if ring.residue(self.syndromes[0]) == 0 {
            return self.by_preparata(scratch);
        }
        // Errors of weight 3 sum to -1 if they are X + Y + Z or X - Y - Z, and to 1 if they are the negatives.
        let sign = ring.neg(self.syndromes[0]);
        let opposite = self.syndromes[0];
        let sum = ring.mul(sign, self.syndromes[1]);
        let a = ring.residue(sum);
        let a_squared = field.mul(a, a);
        let b_squared = self.high_squared(sum);
        let cubes = ring.residue(self.syndromes[3]);
        let excess = cubes ^ field.mul(a, a_squared);
        let mut decoder = FieldDecoder::new(self.code.view, self.cpu, &mut scratch);
        let mut locate = |polynomial: &[u32]| {
            decoder.locate_roots(polynomial.iter().copied()).then_some(())?;
            let found = decoder.positions();
            Some(core::array::from_fn::<_, 3, _>(|root| found[root % found.len()] as usize))
        };
        if excess == 0 {
            // One odd error, and perhaps a 2.
            let [odd, ..] = locate(&[1, a])?;
            if ring.add(sum, self.code.locator(odd)) == ring.zero() {
                return self.record(odd, opposite);
            }
            self.record(odd, sign)?;
            let [even, ..] = locate(&[1, ring.coordinate(self.syndromes[1], 1)])?;
            return self.record(even, ring.integer(2));
        }
        let mut cubic = |second| locate(&[1, a, second, excess ^ field.mul(a, second)]);
        if let Some(positions) = cubic(b_squared) {
            return positions.into_iter().try_for_each(|at| self.record(at, sign));
        }
        // X - Y - Z has σ_2 = A^2 + B^2 + x^2, and with that the cubic at x is linear in x.
        let slope = Some(a_squared ^ b_squared).filter(|&slope| slope != 0)?;
        let x = field.div(cubes ^ field.mul(a, b_squared), slope);
        cubic(slope ^ field.mul(x, x))?.into_iter().try_for_each(|at| {
            self.record(at, if ring.residue(self.code.locator(at)) == x { sign } else { opposite })
        })
    }
}
