//! The layered decoder, on vectors (compare Greferath and Vellbinger, *Efficient decoding of
//! Z_{p^k}-linear codes*).
//!
//! Write the error as e_0 + p e_1 + p^2 e_2 + .. . Modulo p the ring syndromes are those of e_0 in
//! the residue field, so a field decoder finds e_0. Subtracting its columns leaves syndromes that
//! start in the next layer. A field has one layer, and this is then its ordinary decoder.

use super::Group;
use crate::code::Part;
use crate::simd::Cpu;
use crate::stages::Found;
use crate::stages::errata::Errata;
use crate::stages::layer::{Layer, Source};
use crate::stages::peel::Peel;
use crate::stages::scratch::{Scratch, room};

pub(super) fn scratch_bytes(part: &Part<'_>, slots: usize) -> usize {
    room(slots * part.plan.checks, size_of::<Found>())
        + Layer::scratch_bytes(part.code.plan, part.plan, slots)
}

/// Adds the errors in one component to the errata, and takes the slots that fail out of the group.
pub(super) fn solve(
    part: Part<'_>,
    cpu: Cpu,
    group: &mut Group<'_>,
    syndromes: &mut [u8],
    errata: &mut Errata<'_>,
    mut scratch: Scratch<'_>,
) {
    let found = scratch.take(errata.slots() * part.plan.checks);
    for layer in 0..part.local.depth() {
        let Group { live, erased, erasures } = *group;
        let (source, scratch) = (Source::Slots { syndromes, layer }, scratch.lend());
        let findings = cpu.run_on_field(
            (&part).into(),
            Layer { part, source, live, erased, erasures, found, scratch },
        );
        let found = &found[..findings.count];
        group.live &= !(findings.failed | cpu.run(Peel { part, layer, found, errata, syndromes }));
    }
}
