//! Syndromes in ring arithmetic, for the codes that no matrix kernel serves.

use super::Run;
use crate::kernels::add_column;
use crate::ring::Ring;
use crate::ring::arithmetic::Arithmetic;
use crate::simd::Portable;
use crate::stages::elements::{RingCode, RingKernel};

pub(super) struct InRing<'a, 'r>(pub &'a mut Run<'r>);

impl RingKernel for InRing<'_, '_> {
    type Output = u64;

    fn run<A: Arithmetic>(self, code: RingCode<'_, A>) -> u64 {
        let ring = &code.ring;
        self.0.each(Portable, |word, syndromes, _| {
            let syndromes: &mut [A::Element] =
                &mut bytemuck::cast_slice_mut(syndromes)[..code.part.plan.checks];
            syndromes.fill(ring.zero());
            for position in 0..code.part.length() {
                let value = ring.mul(code.symbol(word, position), code.multiplier(position));
                add_column(ring, value, code.locator(position), syndromes);
            }
            syndromes.iter().any(|&syndrome| syndrome != ring.zero())
        })
    }
}
