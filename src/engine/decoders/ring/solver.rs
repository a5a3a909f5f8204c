//! The steps that the decoders in the ring share.

use super::elements::RingCode;
use crate::engine::code::{Part, Source};
use crate::engine::memory::Scratch;
use crate::engine::word::errata::Errata;
use crate::kernels::{
    KernelError, add_column, locator_polynomial, magnitudes, remove_erasure, synthesis_workspace,
};
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{LocalRing, MAX_DIGITS, Ring};
use crate::simd::Cpu;

/// One word in one component. Each step returns `None` if the word has failed.
pub(super) struct Solver<'a, 'c, 'e, C, A: Arithmetic> {
    pub code: &'a RingCode<'c, C, A>,
    pub cpu: Option<Cpu>,
    pub slot: usize,
    pub erasures: &'a [usize],
    /// The syndromes of the errors that have not been recorded yet. In the end they must be zero.
    pub syndromes: &'a mut [A::Element],
    pub errata: &'a mut Errata<'e>,
}

/// What a synthesis returns.
type Recurrence<'s, A> = Result<&'s [<A as Arithmetic>::Element], KernelError>;

impl<C: Source, A: Arithmetic> Solver<'_, '_, '_, C, A> {
    /// Forney's modified syndromes, in which the erasures do not show. There are r - e.
    pub fn modified_syndromes<'s>(&self, scratch: &mut Scratch<'s>) -> &'s mut [A::Element] {
        let all = scratch.take(self.syndromes.len());
        all.copy_from_slice(self.syndromes);
        let locators = self.erasures.iter().map(|&position| self.code.locator(position));
        locators.fold(all, |rest, locator| remove_erasure(&self.code.ring, rest, locator))
    }

    /// Room for either synthesis.
    #[inline(always)]
    pub fn workspace<'s>(&self, scratch: &mut Scratch<'s>) -> &'s mut [A::Element] {
        scratch.take(synthesis_workspace(self.code.ring.depth(), self.syndromes.len()))
    }

    /// A shortest recurrence of the modified syndromes, unless it is too long for the radius.
    ///
    /// Twice the radius in terms fix it. An odd one that is left has its part in the final check.
    #[inline(always)]
    pub fn recurrence<'s>(
        &self,
        synthesise: impl FnOnce(&[A::Element], &'s mut [A::Element]) -> Recurrence<'s, A>,
        scratch: &mut Scratch<'s>,
    ) -> Option<&'s [A::Element]> {
        let terms = if self.erasures.is_empty() {
            &*self.syndromes
        } else {
            self.modified_syndromes(scratch)
        };
        let radius = terms.len() / 2;
        let found = synthesise(&terms[..2 * radius], self.workspace(scratch)).ok()?;
        (found.len() <= radius + 1).then_some(found)
    }

    /// Finds and records the values at the erasures and at these errors, by Forney's procedure.
    #[inline(always)]
    pub fn record_values(&mut self, errors: &[u32], mut scratch: Scratch) -> Option<()> {
        let (positions, values) = self.values(errors, &mut scratch)?;
        self.record_weighted(positions, values)
    }

    /// The positions of the erasures and of these errors, and the values there times the multipliers.
    #[inline(always)]
    pub fn values<'v, 's: 'v>(
        &self,
        errors: &'v [u32],
        scratch: &mut Scratch<'s>,
    ) -> Option<(&'v [u32], &'v mut [A::Element])> {
        let ring = &{ self.code.ring };
        let erased = self.erasures.len();
        let mut positions = errors;
        if erased != 0 {
            let all: &mut [u32] = scratch.take(erased + errors.len());
            all.iter_mut().zip(self.erasures).for_each(|(own, &position)| *own = position as u32);
            all[erased..].copy_from_slice(errors);
            positions = all;
        }
        let (locators, rest) = scratch.take(3 * positions.len() + 1).split_at_mut(positions.len());
        let (values, polynomial) = rest.split_at_mut(positions.len());
        for (locator, &position) in locators.iter_mut().zip(positions) {
            *locator = self.code.locator(position as usize);
        }
        locator_polynomial(ring, locators, polynomial).ok()?;
        magnitudes(ring, locators, polynomial, self.syndromes, values).ok()?;
        Some((positions, values))
    }

    /// Moves an error from the syndromes to the errata, if it lies in the alphabet.
    pub fn record(&mut self, position: usize, error: A::Element) -> Option<()> {
        let weighted = self.code.ring.mul(error, self.code.multiplier(position));
        self.record_weighted(&[position as u32], &mut [weighted])
    }

    /// The same for errors at distinct positions, each given as its product with the multiplier.
    pub fn record_weighted(&mut self, positions: &[u32], values: &mut [A::Element]) -> Option<()> {
        let ring = &{ self.code.ring };
        for (&position, &value) in positions.iter().zip(&*values) {
            add_column(ring, ring.neg(value), self.code.locator(position as usize), self.syndromes);
        }
        self.add_weighted(positions, values)
    }

    /// Adds such errors to the errata, and leaves the syndromes as they are.
    #[inline(always)]
    pub fn add_weighted(&mut self, positions: &[u32], values: &mut [A::Element]) -> Option<()> {
        let code = self.code;
        // A copy tells the compiler that no store changes the tables.
        let ring = &{ code.ring };
        let positions = positions.iter().map(|&position| position as usize);
        for (position, value) in positions.clone().zip(&mut *values) {
            *value = ring.mul(ring.inverse(code.multiplier(position))?, *value);
        }
        let Part { code: tables, local, .. } = code.part();
        let constants = values.iter().map(|&value| A::constant(local, value));
        if local.from_written.get().is_empty()
            && !tables.plan.symbols.is_wide()
            && constants.clone().all(|it| it.is_some())
        {
            return self
                .errata
                .add(tables, self.slot, positions.zip(constants.flatten()))
                .then_some(());
        }
        if !code.has_plain_symbols() {
            return positions.zip(values).try_for_each(|(at, value)| self.add_written(at, value));
        }

        let symbols = values.iter().map(|&value| A::index(value).unwrap_or(u64::MAX));
        let in_alphabet = symbols.clone().all(|symbol| symbol <= tables.plan.symbols.max);
        (in_alphabet && self.errata.add(tables, self.slot, positions.zip(symbols))).then_some(())
    }

    /// Adds an error to the errata by its written digits. It lies in the alphabet if it has no others.
    #[inline(never)]
    fn add_written(&mut self, position: usize, error: &A::Element) -> Option<()> {
        let part = self.code.part();
        let written = &mut [0; MAX_DIGITS][..part.local.written_digits];
        self.code.ring.digits(*error, written);
        let (symbol, beyond) = written.split_at(part.code.plan.symbols.digits);
        beyond.iter().all(|&digit| digit == 0).then_some(())?;
        self.errata.add_digits(part.code, self.slot, position, symbol).then_some(())
    }
}
