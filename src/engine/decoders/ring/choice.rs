//! The two stages in ring arithmetic, and which decoder the second one runs.

use seq_macro::seq;

use super::elements::{RingCode, RingKernel, run_in_ring, storage_of};
use super::kerdock::kerdock_bytes;
use super::lee_method::LeeMethod;
use super::solver::Solver;
use super::transform::transform_bytes;
use crate::engine::code::{Part, Source, View};
use crate::engine::memory::room;
use crate::engine::plan::element_bytes;
use crate::engine::scalar::field_decoder::field_decoder_bytes;
use crate::engine::settings::{Method, Reach, Settings};
use crate::engine::steps::layers::OneWord;
use crate::engine::syndromes::run::Run;
use crate::engine::syndromes::wide;
use crate::kernels::{self, synthesis_workspace};
use crate::ring::arithmetic::Arithmetic;
use crate::ring::{LocalRing, Ring};
use crate::simd::Cpu;

/// Computes the syndromes of a run of words, and returns the set of those that are no codewords.
#[cfg_attr(not(small), inline(never))]
pub(crate) fn ring_syndromes<C: Source>(view: View<C>, cpu: Option<Cpu>, run: &mut Run) -> u64 {
    let part = &view.part();
    select!(C, part {
        wide::applies(part) => wide::compute(cpu, part, view.source.element_tables(), run),
        !wide::applies(part) => run_in_ring(view, run),
    })
}

impl RingKernel for &mut Run<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<C: Source, A: Arithmetic>(self, code: RingCode<C, A>) -> u64 {
        let part = code.part();
        let ring = &code.ring;
        let mut dirty = 0;
        for index in 0..self.count {
            let (word, syndromes, _) = self.at(index);
            let syndromes = &mut bytemuck::cast_slice_mut(syndromes)[..part.plan.checks];
            if A::IS_TINY {
                // The residue field has at most 11 elements, and the code no more positions.
                let symbols = &mut [ring.zero(); 11][..part.length()];
                let symbols = if code.has_plain_symbols() {
                    bytemuck::cast_slice(word)
                } else {
                    (0..part.length()).for_each(|at| symbols[at] = code.symbol(word, at));
                    &*symbols
                };
                let locators = bytemuck::cast_slice(code.locators);
                let multipliers = bytemuck::cast_slice(code.multipliers);
                // Sums whose number is a constant stay in registers.
                let summed = seq!(R in 1..=4 {
                    match syndromes.len() {
                        #(R => {
                            let mut sums = [ring.zero(); R];
                            let summed = kernels::syndromes(ring, locators, multipliers, symbols, &mut sums);
                            syndromes.copy_from_slice(&sums);
                            summed
                        })*
                        _ => kernels::syndromes(ring, locators, multipliers, symbols, syndromes),
                    }
                });
                debug_assert!(summed.is_ok(), "each position has a locator and a multiplier");
            } else {
                // The same sum, with each column unpacked as it is needed.
                syndromes.fill(ring.zero());
                (0..part.length())
                    .for_each(|at| code.add_symbol(code.symbol(word, at), at, syndromes));
            }
            dirty |= u64::from(syndromes.iter().any(|&syndrome| syndrome != ring.zero())) << index;
        }
        dirty
    }
}

/// Adds the errors in one component to a word's errata, and returns whether it found them. Unless the
/// settings may be `ANY`, only the code's own method is compiled.
pub(crate) struct InRing<'a, 'w, 'e, const ANY: bool> {
    pub word: &'a mut OneWord<'w, 'e>,
    pub cpu: Option<Cpu>,
    pub settings: &'a Settings,
    /// Whether the code's Lee decoder runs in place of the method in the settings.
    pub by_lee: bool,
}

/// The scratch space of [`InRing`].
pub(crate) const fn in_ring_bytes(part: &Part, settings: Settings) -> usize {
    let checks = part.plan.checks;
    let element = element_bytes(part.local);
    let synthesis = room(synthesis_workspace(part.local.depth(), checks), element);
    let own = match (settings.method, settings.reach) {
        (_, Reach::Lee) if matches!(part.code.plan.lee, LeeMethod::Kerdock { .. }) => {
            synthesis.saturating_add(kerdock_bytes(part))
        }
        (Method::Transform, _) => synthesis.saturating_add(transform_bytes(part)),
        (Method::BerlekampMassey, _) | (_, Reach::Lee) => synthesis,
        _ => 0,
    };
    // No decoder holds more than five arrays of elements and five of integers at once.
    let arrays = 5 * room(checks + 1, element) + 5 * room(checks + 1, 4);
    own.saturating_add(arrays + field_decoder_bytes(part))
}

impl<const ANY: bool> RingKernel for InRing<'_, '_, '_, ANY> {
    type Output = bool;

    #[inline(always)]
    fn run<C: Source, A: Arithmetic>(self, code: RingCode<C, A>) -> bool {
        let part = &code.part();
        let offset = part.plan.syndromes_of(self.word.slot, self.word.errata.slots());
        let OneWord { slot, erasures, syndromes: bytes, errata, mut scratch } =
            self.word.lend(offset);
        let method = if ANY { self.settings.method } else { C::METHOD };
        let syndromes = scratch.take(part.plan.checks);
        code.load_syndromes(storage_of(part, method), bytes, syndromes);
        let mut solver = Solver { code: &code, cpu: self.cpu, slot, erasures, syndromes, errata };
        let solved = match method {
            _ if const { ANY } && self.by_lee => solver.by_lee(scratch),
            Method::BerlekampMassey if const { ANY || matches!(C::METHOD, Method::BerlekampMassey) } => {
                solver.by_berlekamp_massey(scratch)
            }
            Method::Transform if const { ANY || matches!(C::METHOD, Method::Transform) } => {
                solver.by_transform(scratch)
            }
            _ if const { ANY || C::METHOD.is_layered() }
                && planned!(C, part => part.plan.descends_in_ring()) =>
            {
                solver.by_layers(ANY && self.settings.reach == Reach::EachLayer, scratch)
            }
            _ => None,
        };
        let mut left = solver.syndromes.iter();
        solved.is_some()
            && match &part.code.plan.grades {
                Some(grades) if const { ANY } => left.enumerate().all(|(check, &syndrome)| {
                    code.ring.valuation(syndrome) >= grades.layers_of_check(check)
                }),
                _ => left.all(|&syndrome| syndrome == code.ring.zero()),
            }
    }
}
