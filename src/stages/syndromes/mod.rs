//! Syndromes of a run of words, which is where a clean word spends all of its time.
//!
//! The matrix kernels leave a byte for each row of the check matrix, not always reduced if the
//! modulus is a power of two. The field kernel leaves a cell for each check.

mod columns;
mod dot;
mod planes;
mod ring;

use super::elements::run_in_ring;
use super::scratch::{Scratch, room};
use crate::code::Part;
use crate::code::plan::{ALIGN, PartPlan, Plan, SyndromeKernel};
use crate::simd::Cpu;

/// The scratch space that [`compute`] needs.
pub(crate) const fn scratch_bytes(plan: &Plan, part: &PartPlan) -> usize {
    match part.kernel {
        SyndromeKernel::Planes { planes } => {
            room(part.inputs * planes * plan.padded_length() / 8 + 8, 1)
        }
        SyndromeKernel::Dot => room(part.inputs * plan.length + ALIGN, 1),
        SyndromeKernel::Field | SyndromeKernel::Ring => 0,
    }
}

/// At most 64 words, back to back, and room for their syndromes.
pub(crate) struct Run<'a> {
    pub part: Part<'a>,
    pub words: &'a [u8],
    pub count: usize,
    /// `syndrome_bytes` for each word.
    pub syndromes: &'a mut [u8],
    pub scratch: Scratch<'a>,
}

impl Run<'_> {
    /// Lets `compute` fill the syndromes of each word and say whether any may be non-zero.
    #[inline(always)]
    fn each_word(self, mut compute: impl FnMut(&[u8], &mut [u8], &mut [u8]) -> bool) -> u64 {
        let (word_bytes, syndrome_bytes) =
            (self.part.code.plan.word_bytes(), self.part.plan.syndrome_bytes);
        let mut dirty = 0;
        for index in 0..self.count {
            let word = &self.words[index * word_bytes..][..word_bytes];
            let syndromes = &mut self.syndromes[index * syndrome_bytes..][..syndrome_bytes];
            dirty |= u64::from(compute(word, syndromes, self.scratch.0)) << index;
        }
        dirty
    }
}

/// Computes the syndromes of a run, and returns the set of its words that are no codewords.
#[inline]
pub(crate) fn compute(cpu: Cpu, run: Run<'_>) -> u64 {
    match run.part.plan.kernel {
        SyndromeKernel::Planes { planes: 1 } => cpu.run(planes::Planes::<1>(run)),
        SyndromeKernel::Planes { .. } => cpu.run(planes::Planes::<2>(run)),
        SyndromeKernel::Dot => cpu.run(dot::Dot(run)),
        SyndromeKernel::Field => cpu.run_on_field((&run.part).into(), columns::Columns(run)),
        SyndromeKernel::Ring => run_in_ring(run.part, ring::InRing(run)),
    }
}
