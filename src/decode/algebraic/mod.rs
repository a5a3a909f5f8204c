//! The decoders that compute in the ring, one word at a time.

mod berlekamp_massey;
mod layered;
mod lee;
mod transform;

use super::{Method, Reach, Settings};
use crate::code::Part;
use crate::code::plan::element_bytes;
use crate::kernels::{
    self, KernelError, add_column, locator_polynomial, magnitudes, remove_erasure,
};
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{LocalRing, MAX_DIGITS, Ring};
use crate::stages::Found;
use crate::stages::elements::{RingCode, RingKernel, run_in_ring};
use crate::stages::errata::Errata;
use crate::stages::layers::one_by_one_bytes;
use crate::stages::roots::Roots;
use crate::stages::scratch::{Scratch, room};

/// One component of one word, and where its errors go.
pub(super) struct Word<'a, 'e> {
    pub settings: &'a Settings,
    /// Whether the code's Lee decoder runs in place of the method in the settings.
    pub by_lee: bool,
    pub slot: usize,
    pub erasures: &'a [usize],
    pub syndromes: &'a [u8],
    pub errata: &'a mut Errata<'e>,
    pub scratch: Scratch<'a>,
}

/// The scratch space of [`solve`].
pub(super) fn scratch_bytes(part: &Part<'_>, settings: &Settings) -> usize {
    let checks = part.plan.checks;
    let element = element_bytes(part.local);
    let synthesis = room(synthesis_workspace(part), element);
    let own = match settings.method {
        Method::Fastest | Method::Layered if settings.reach != Reach::Lee => 0,
        Method::Fastest | Method::Layered | Method::BerlekampMassey => synthesis,
        Method::Transform => synthesis.saturating_add(transform::scratch_bytes(part)),
    };
    let in_field = Roots::scratch_bytes(part.code.plan, part.plan)
        .max(one_by_one_bytes(part.code.plan, part.plan));
    // No decoder holds more than five arrays of elements and five of integers at once.
    own.saturating_add(5 * room(checks + 1, element) + 5 * room(checks + 1, 8) + in_field)
}

fn synthesis_workspace(part: &Part<'_>) -> usize {
    kernels::synthesis_workspace(part.local.depth(), part.plan.checks)
}

/// Adds the errors in one component to the word's errata, and returns whether it found them.
pub(super) fn solve(part: &Part<'_>, word: Word<'_, '_>) -> bool {
    run_in_ring(part, word)
}

impl RingKernel for Word<'_, '_> {
    type Output = bool;

    #[inline(always)]
    fn run<A: Arithmetic>(self, code: RingCode<'_, A>) -> bool {
        let Self { settings, by_lee, slot, erasures, syndromes: bytes, errata, mut scratch } = self;
        let syndromes = scratch.take(code.part.plan.checks);
        code.load_syndromes(bytes, syndromes);
        let mut solver = Solver { code: &code, settings, slot, erasures, syndromes, errata };
        let solved = match (settings.method, settings.reach) {
            _ if by_lee => solver.by_lee(scratch),
            (_, Reach::EachLayer) => solver.peel_each_layer(scratch),
            (Method::Fastest | Method::Layered, _) => solver.by_layers(scratch),
            (Method::BerlekampMassey, _) => solver.by_berlekamp_massey(scratch),
            (Method::Transform, _) => solver.by_transform(scratch),
        };
        solved.is_some() && solver.syndromes.iter().all(|&syndrome| syndrome == code.ring.zero())
    }
}

/// The state that the decoders share. Each of their steps returns `None` if the word has failed.
struct Solver<'a, 'c, 'e, A: Arithmetic> {
    code: &'a RingCode<'c, A>,
    settings: &'a Settings,
    slot: usize,
    erasures: &'a [usize],
    /// The syndromes of the errors that have not been recorded yet. In the end they must be zero.
    syndromes: &'a mut [A::Element],
    errata: &'a mut Errata<'e>,
}

impl<A: Arithmetic> Solver<'_, '_, '_, A> {
    /// Forney's modified syndromes, in which the erasures do not show. There are r - e.
    fn modified_syndromes<'s>(&self, scratch: &mut Scratch<'s>) -> &'s mut [A::Element] {
        let all = scratch.take(self.syndromes.len());
        all.copy_from_slice(self.syndromes);
        let locators = self.erasures.iter().map(|&position| self.code.locator(position));
        locators.fold(all, |rest, locator| remove_erasure(&self.code.ring, rest, locator))
    }

    /// A shortest recurrence of the modified syndromes, unless it is too long for the radius.
    ///
    /// Twice the radius in terms fix it. An odd one that is left has its part in the final check.
    #[inline(always)]
    fn recurrence<'s>(
        &self,
        synthesise: impl FnOnce(
            &[A::Element],
            &'s mut [A::Element],
        ) -> Result<&'s [A::Element], KernelError>,
        scratch: &mut Scratch<'s>,
    ) -> Option<&'s [A::Element]> {
        let terms = if self.erasures.is_empty() {
            &*self.syndromes
        } else {
            self.modified_syndromes(scratch)
        };
        let radius = terms.len() / 2;
        let workspace = scratch.take(synthesis_workspace(self.code.part));
        synthesise(&terms[..2 * radius], workspace).ok().filter(|found| found.len() <= radius + 1)
    }

    /// The positions of the roots of a reversed polynomial over the residue field, if it has as many
    /// among them as its length.
    fn roots<'s>(&self, residues: &[u32], scratch: &mut Scratch<'s>) -> Option<&'s [Found]> {
        let part = self.code.part;
        let roots = scratch.take(residues.len() - 1);
        let search = Roots { part: *part, locator: residues, roots, scratch: scratch.lend() };
        (residues.len() == 1 || self.settings.cpu.run_on_field(part.into(), search))
            .then_some(roots)
    }

    /// Finds and records the values at the erasures and at these errors, by Forney's procedure.
    #[inline(always)]
    fn record_values(&mut self, errors: &[Found], mut scratch: Scratch<'_>) -> Option<()> {
        let ring = &self.code.ring;
        let erased = self.erasures.len();
        let mut errata = errors;
        if erased != 0 {
            let all: &mut [Found] = scratch.take(erased + errors.len());
            all.iter_mut().zip(self.erasures).for_each(|(own, &at)| own.position = at as u32);
            all[erased..].copy_from_slice(errors);
            errata = all;
        }
        let (locators, rest) = scratch.take(3 * errata.len() + 1).split_at_mut(errata.len());
        let (values, polynomial) = rest.split_at_mut(errata.len());
        for (locator, erratum) in locators.iter_mut().zip(errata) {
            *locator = self.code.locator(erratum.position as usize);
        }
        locator_polynomial(ring, locators, polynomial).ok()?;
        magnitudes(ring, locators, polynomial, self.syndromes, values).ok()?;
        self.record_weighted(errata, values)
    }

    /// Moves an error from the syndromes to the errata, if it lies in the alphabet.
    fn record(&mut self, position: usize, error: A::Element) -> Option<()> {
        let code = self.code;
        let ring = &self.code.ring;
        let weighted = ring.mul(error, code.multiplier(position));
        add_column(ring, ring.neg(weighted), code.locator(position), self.syndromes);
        self.list(core::iter::once(position), &[error])
    }

    /// The same for errors at distinct positions, each given as its product with the multiplier.
    fn record_weighted(&mut self, errors: &[Found], values: &mut [A::Element]) -> Option<()> {
        // A copy tells the compiler that no store changes the tables.
        let code = self.code;
        let ring = &{ self.code.ring };
        let positions = errors.iter().map(|error| error.position as usize);
        for (position, value) in positions.clone().zip(&mut *values) {
            add_column(ring, ring.neg(*value), code.locator(position), self.syndromes);
            *value = ring.mul(ring.inverse(code.multiplier(position))?, *value);
        }
        self.list(positions, values)
    }

    /// Adds errors to the errata, if they lie in the alphabet and there is room.
    #[inline(always)]
    fn list(
        &mut self,
        positions: impl Iterator<Item = usize>,
        values: &[A::Element],
    ) -> Option<()> {
        let code = self.code;
        let added = if code.has_plain_symbols() {
            let symbols = values.iter().map(|&value| A::index(value).unwrap_or(u64::MAX));
            symbols.clone().all(|symbol| symbol <= code.part.code.plan.symbols.max)
                && self.errata.add(self.slot, positions.zip(symbols))
        } else {
            positions.zip(values).all(|(position, &value)| {
                (code.in_alphabet(value, &mut [0; MAX_DIGITS]))
                    .is_some_and(|digits| self.errata.add_digits(self.slot, position, digits))
            })
        };
        added.then_some(())
    }

    /// The coordinates of some elements in a layer.
    fn coordinates<'s>(
        &self,
        elements: &[A::Element],
        layer: usize,
        scratch: &mut Scratch<'s>,
    ) -> &'s mut [u32] {
        let coordinates = scratch.take(elements.len());
        for (coordinate, &element) in coordinates.iter_mut().zip(elements) {
            *coordinate = self.code.ring.coordinate(element, layer);
        }
        coordinates
    }
}
