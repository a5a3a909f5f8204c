//! A word's syndromes, for a caller who wants nothing corrected.

use super::{Engine, InputError, Slots, validate};
use crate::code::plan::element_bytes;
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{MAX_DIGITS, Ring};
use crate::stages::elements::{RingCode, RingKernel, run_in_ring};
use crate::stages::scratch::{Scratch, room};
use crate::stages::syndromes;

/// Gets a component, a check and the written digits of that syndrome.
pub(crate) type SyndromeVisitor<'a> = &'a mut dyn FnMut(usize, usize, &[u64]);

impl Engine<'_> {
    /// The scratch space of [`inspect`](Self::inspect), with or without a visitor.
    pub fn inspection_bytes(&self, visited: bool) -> usize {
        let each = self.code.parts().map(|part| {
            let elements =
                if visited { room(part.plan.checks, element_bytes(part.local)) } else { 0 };
            elements.max(syndromes::scratch_bytes(part.plan, 1))
        });
        room(self.syndrome_bytes(1), 1) + each.max().unwrap_or(0)
    }

    /// Returns whether a word of the right length is a codeword.
    pub fn inspect(
        &self,
        word: &[u8],
        visit: Option<SyndromeVisitor<'_>>,
        mut scratch: Scratch<'_>,
    ) -> Result<bool, InputError> {
        validate::symbols(&self.code, self.settings.cpu, word, self.code.plan.length, 0)?;
        let bytes = scratch.take(self.syndrome_bytes(1));
        let dirty = self.syndromes(word, 1, Slots { bytes, count: 1 }, 0, scratch.lend());
        if let Some(visit) = visit {
            for part in self.code.parts() {
                run_in_ring(
                    &part,
                    Written {
                        bytes: &bytes[part.plan.syndromes_of(0, 1)..],
                        visit,
                        scratch: scratch.lend(),
                    },
                );
            }
        }
        Ok(dirty == 0)
    }
}

struct Written<'a> {
    bytes: &'a [u8],
    visit: SyndromeVisitor<'a>,
    scratch: Scratch<'a>,
}

impl RingKernel for Written<'_> {
    type Output = ();

    fn run<A: Arithmetic>(mut self, code: RingCode<'_, A>) {
        let syndromes = self.scratch.take(code.part.plan.checks);
        let mut buffer = [0; MAX_DIGITS];
        code.load_syndromes(self.bytes, syndromes);
        for (check, &syndrome) in syndromes.iter().enumerate() {
            let digits = &mut buffer[..code.ring.digit_count()];
            code.ring.digits(syndrome, digits);
            (self.visit)(code.part.component, check, digits);
        }
    }
}
