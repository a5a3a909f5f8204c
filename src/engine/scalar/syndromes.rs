//! Syndromes in plain loops: S = H c is the sum of each symbol times its column of the check matrix.
//!
//! In a cyclic code the generator polynomial g vanishes at every root of the checks, so a word has the
//! syndromes of its remainder modulo g. Where there are tables for it, [dividing](super::division) is
//! the faster way.

use super::division::Remainder;
use super::field::{BinaryField, OddField, ResidueField};
use crate::engine::code::{Part, Source, View};
use crate::engine::memory::{IS_SMALL, Scratch, room};
use crate::engine::plan::Storage;
use crate::engine::syndromes::run::Run;
use crate::engine::tables::conjugacy::Lineage;
use crate::engine::tables::exponents::Exponents;
use crate::engine::word::errata::Errors;
use crate::ring::table::{read_packed, write_packed};

/// The scratch space of [`scalar_syndromes`].
pub(crate) const fn scalar_syndromes_bytes(part: &Part) -> usize {
    if part.local.is_field() { room(part.plan.checks, size_of::<u32>()) } else { 0 }
}

/// Computes the syndromes of a run of words, and returns the set of those that are no codewords.
#[cfg_attr(not(small), inline(never))]
pub(crate) fn scalar_syndromes<C: Source>(view: View<C>, run: &mut Run) -> u64 {
    let part = &view.part();
    (0..run.count).fold(0, |dirty, index| {
        let (word, syndromes, scratch) = run.at(index);
        let is_dirty = select!(C, part {
            part.plan.divides() => Remainder::of_plain(part, word).syndromes(part, syndromes),
            !part.plan.divides() => sum_columns(view, word, syndromes, scratch),
        });
        dirty | u64::from(is_dirty) << index
    })
}

/// Stores the syndromes of a word, and returns whether any is not zero.
fn sum_columns<C: Source>(
    view: View<C>,
    word: &[u8],
    syndromes: &mut [u8],
    room: &mut [u8],
) -> bool {
    let part = &view.part();
    let plan = part.plan;
    let width = part.code.plan.symbols.width;
    let terms = (0..part.length()).map(|at| (at, read_packed(word, width, at)));
    if planned!(C, part => !part.local.is_field() || part.plan.listed) {
        let rows = &mut syndromes[..plan.rows];
        rows.fill(0);
        add_symbols(view, terms, rows);
        rows.iter_mut().for_each(|row| *row &= part.local.row_mask());
        return rows.iter().any(|&row| row != 0);
    }
    // In a narrow-sense binary code the leaders are every second check, so only those are summed.
    let stride = 1 + usize::from(plan.binary);
    let sums: &mut [u32] = Scratch(room).take(plan.checks.div_ceil(stride));
    sums.fill(0);

    with_field!(view, field => for (position, symbol) in terms {
        let value = match plan.storage {
            Storage::Field => part.residue_of(symbol),

            _ => (part.table(plan.input_residues).iter().enumerate())
                .fold(0, |sum, (input, &one)| field.add(sum, field.mul(part.digit(symbol, input).into(), one))),
        };
        let ratio = field.factor(field.pow(field.locator(part, position), stride as u32));
        let mut term = field.mul(value, field.multiplier(part, position));
        for sum in sums.iter_mut().filter(|_| value != 0) {
            *sum = field.add(*sum, term);
            term = field.scale(ratio, term);
        }
    });
    let field = &part.local.field;
    if plan.storage == Storage::Field {
        for (check, &sum) in sums.iter().enumerate() {
            write_packed(syndromes, plan.form.size(), check, plan.form.encode(field, sum).into());
        }
    } else {
        let lineage = part.table::<Lineage>(plan.lineage).iter().step_by(stride);
        for (&(mut sum), own) in sums.iter().zip(lineage).filter(|(_, own)| own.steps == 0) {
            for row in &mut syndromes[usize::from(own.leader) * field.degree..][..field.degree] {
                let rest = if field.prime == 2 { sum >> 1 } else { sum / field.prime };
                *row = (sum - rest * field.prime) as u8;
                sum = rest;
            }
        }
    }
    sums.iter().any(|&sum| sum != 0)
}

/// Adds symbols times their positions' columns to the first rows of a ring that is no field.
pub(crate) fn add_symbols<C: Source>(view: View<C>, terms: impl Errors, rows: &mut [u8]) {
    let part = &view.part();
    let plan = part.plan;
    // A copy tells the compiler that no store changes the shape.
    let product = plan.product;
    let columns: &[u8] = part.table(plan.columns);
    for (position, symbol) in terms {
        if IS_SMALL && plan.columns.len == 0 {
            add_from_ring_table(view, position, part.digit(symbol, 0), rows);
            continue;
        }
        for input in 0..product.inputs {
            let column = &columns[(input * product.length + position) * plan.column_rows..];
            product.add_multiple(rows, part.digit(symbol, input), &column[..rows.len()]);
        }
    }
}

/// The same for one symbol of a cyclic code that has no table of columns. Its entry alpha^((b + l) d)
/// is a power of the Teichmüller generator, and the ring lists those.
fn add_from_ring_table<C: Source>(view: View<C>, position: usize, digit: u8, rows: &mut [u8]) {
    let part @ Part { plan, local, .. } = view.part();
    let Some(exponents @ &Exponents { multiplier: Some(first), .. }) = plan.exponents.as_ref()
    else {
        return;
    };
    let m = local.field.degree;
    let units = local.field.units();
    for (check, own) in part.table::<Lineage>(plan.lineage).iter().enumerate() {
        if own.steps == 0 {
            let root = (first + check as u32 * exponents.locator) % units;
            let power = (root * exponents.degree(position) % units) as usize;
            let entry = &local.teichmuller.get()[power * m..][..m];
            plan.product.add_multiple(&mut rows[usize::from(own.leader) * m..], digit, entry);
        }
    }
}
