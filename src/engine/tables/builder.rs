//! Fills a code's decoding tables, a stretch of positions at a time.
//!
//! The compiler refuses a constant that takes too many steps. So the work can stop after any position,
//! and what belongs to the checks is spread evenly over the positions.

use super::positions::Writer;
use crate::engine::bits::{max, min};
use crate::engine::code::Inputs;
use crate::engine::plan::{Generator, Storage};
use crate::engine::scalar::generator::{build_syndromes, build_table};
use crate::engine::syndromes::{carryless, nibbles};
use crate::spec::Family;
use crate::spec::resolve::Resolver;

/// Fills the block of decoding tables or, with `elements`, the block of ring elements. It starts as
/// zeros, and is done as far as position `first`. This stops after about so many of the compiler's
/// steps, and returns the position that is next, which is past the length once all is done.
#[inline]
pub(crate) const fn build(
    inputs: Inputs,
    elements: bool,
    bytes: &mut [u8],
    first: usize,
    steps: u64,
) -> usize {
    let Inputs { ring, specs, plan } = inputs;
    let length = plan.length;
    let each = block_steps(inputs, elements);
    let count = steps / each;
    // The first stretch is shorter, because it also has the tables that belong to no position.
    let count =
        if count >= length as u64 { length } else { count as usize / (1 + (first == 0) as usize) };
    let end = min(first + count + 1, length);
    each!(component, 0..plan.components, {
        let resolver = Resolver::new(ring, specs, component);
        let part = &plan.parts[component];
        let mut writer = Writer { resolver: &resolver, plan, part, bytes };
        if elements {
            writer.elements(first..end);
            if first == 0 {
                plan.lee.build(&resolver, bytes);
            }
            continue;
        }
        if first == 0 {
            writer.shared();
        }
        writer.positions(first..end);
        writer.matrix(first..end);
        if first == 0
            && let Some(lookup) = &plan.lookup
        {
            lookup.build(&resolver, part.conjugacy, bytes);
        }
        let checks = first * part.checks / length..end * part.checks / length;
        if let Some(horner) = &part.horner {
            each!(check, checks.start..checks.end, {
                horner.build(&resolver, part.conjugacy, &part.form, bytes, check)
            });
        }
        if let Some(generator) = &part.generator {
            each!(check, checks, { generator.add_root(&resolver, part, bytes, check) });
            let ranks = if part.divides() { generator.degree } else { 0 };
            build_syndromes(inputs, bytes, first * ranks / length..end * ranks / length);
        }
    });
    // The table for dividing needs the whole generator polynomial, and has a stretch to itself.
    if first < length && steps != u64::MAX {
        return end;
    }
    if !elements && plan.parts[0].column_nibbles.len != 0 {
        nibbles::build_table(&plan.parts[0], length, bytes);
    }
    if !elements && plan.parts[0].divides() {
        build_table(inputs, bytes);
        if plan.parts[0].generator().powers.len != 0 {
            carryless::build_table(plan.parts[0].generator(), length, bytes);
        }
    }
    length + 1
}

/// The estimated steps for each position of one of the two blocks.
pub(crate) const fn block_steps(inputs: Inputs, elements: bool) -> u64 {
    let Inputs { ring, plan, .. } = inputs;
    let mut steps = position_steps(inputs);
    each!(component, 0..if elements { plan.components } else { 0 }, {
        if let Some(classes) = &plan.parts[component].classes {
            // Most classes start among the first indices.
            steps += 4 * classes.steps(&ring.components.get()[component]) / plan.length as u64;
        }
    });
    steps
}

/// A generous estimate of the calls and loop turns that evaluating one position's column takes.
pub(crate) const fn position_steps(Inputs { ring, specs, plan }: Inputs) -> u64 {
    let length = plan.length as u64;
    let mut steps = 0;
    each!(component, 0..plan.components, {
        let resolver = Resolver::new(ring, specs, component);
        let local = resolver.local;
        let part = &plan.parts[component];
        let degree = local.field.degree as u64;
        let checks = part.checks as u64;
        let leaders = part.leaders as u64;
        // An estimate that is far too high leaves the compiler's last link more than it can do.
        let inputs = match part.storage {
            Storage::Field => 1,
            _ => max(part.product.inputs, plan.symbols.digits) as u64,
        };
        let product =
            (2 * local.terms.get().len() as u64 + 1) * (6 * degree * degree + 40 * degree + 40);
        let products = match (resolver.spec.family, part.storage) {
            (_, Storage::Integer | Storage::Digits) if resolver.has_tabulated_entries() => {
                (inputs - 1) * checks
            }
            _ if resolver.has_tabulated_entries() => 0,
            (Family::Evaluation { .. }, _) => 2 * inputs * checks + 2 * (inputs + 1) * length,
            _ => 2 * inputs * checks + (inputs + 1) * (2 * checks + 64),
        };
        steps += products * product + 60 * checks;
        steps += (inputs * leaders + 4) * (20 * local.digits() as u64 + 80);
        // Without logarithms, the inverse of the multiplier is a power.
        steps += if local.field.has_logs() { 0 } else { 64 * (10 * degree + 10) };
        if let Some(search) = &part.digit_search {
            steps +=
                search.degree as u64 * (20 + degree * if local.field.has_logs() { 10 } else { 30 });
        }
        if let Some(search) = &part.sequence_search {
            steps += search.steps() / length;
        }
        steps += if part.horner.is_some() { (8000 + 10 * checks) * leaders / length } else { 0 };
        if let Some(Generator { degree: roots, .. }) = part.generator {
            let each = if let Storage::Field = part.storage { 0 } else { degree * product };
            let bits = if part.divides() { plan.symbols.max.count_ones() as u64 } else { 0 };
            let column = bits * leaders * (30 * degree + 100) + 20 * checks;
            // A link has a third to spare, which takes a generator of up to half its other work.
            let generator = roots as u64 * (each + column + 25 * roots as u64) / length;
            steps += generator.saturating_sub(steps / 2);
        }
    });
    steps
}
