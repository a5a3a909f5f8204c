//! The generator polynomial g of a cyclic code, its shift register, and the table for dividing by it.
//!
//! g is the product of z - alpha^e over the roots of the checks and all their conjugates. Its
//! coefficients lie in the alphabet: they are residues in a field, and integers modulo q otherwise.

use core::ops::Range;

use super::division::{MOST_WORDS, add_lanes, lane_tops};
use crate::engine::bits::min;
use crate::engine::code::{CodeTables, Inputs, Part};
use crate::engine::memory::{ALIGN, IS_SMALL, Region, room};
use crate::engine::plan::{Generator, PartPlan, Storage};
use crate::engine::tables::conjugacy::Column;
use crate::ring::local::LocalTables;
use crate::ring::table::{read_packed, write_packed};
use crate::spec::resolve::Resolver;

/// The greatest degree of a generator that is kept.
const MAX_DEGREE: usize = 64 * MOST_WORDS;

/// The most `u64`s in a remainder that has a table, unless the code is binary and at least this long.
const USUAL_WORDS: usize = 8;
const LONG: usize = 8192;

/// A field with logarithms has no greater degree.
const MAX_CONJUGATES: usize = 16;

impl Generator {
    /// Plans that of a code with symbols up to `max`, unless it is too long or leaves no message.
    pub const fn new(
        resolver: &Resolver,
        part: &PartPlan,
        max: u64,
        used: &mut usize,
    ) -> Option<Self> {
        let degree = generator_degree(resolver, part, min(part.checks, MAX_DEGREE));
        let length = resolver.spec.length();
        if degree >= length || degree > MAX_DEGREE || part.checks > MAX_DEGREE {
            return None;
        }
        let lane_bits = (max.ilog2() as usize + 1).next_power_of_two();
        let words = (degree * lane_bits).div_ceil(64).next_power_of_two();
        let fits = words <= USUAL_WORDS || max == 1 && length >= LONG;
        let divides = !IS_SMALL && resolver.local.field.prime == 2 && fits;
        let column = if max == 1 { room(part.rows.div_ceil(8), 1) } else { part.syndrome_bytes };
        let coefficients = Region::after(used, 2 * (degree + 1));
        let table = Region::after_if(divides, used, 16 * 16 * 8 * words);
        let syndromes = Region::after_if(divides, used, 64 * words * column);
        let descending = resolver.spec.descending;
        Some(Self {
            degree,
            descending,
            coefficients,
            table,
            syndromes,
            powers: Region::EMPTY,
            lane_bits,
            words,
        })
    }

    /// Multiplies the coefficients so far by the minimal polynomial of a check's root, if that is new.
    #[inline]
    pub const fn add_root(&self, resolver: &Resolver, part: &PartPlan, bytes: &mut [u8], l: usize) {
        let local = resolver.local;
        let count = new_roots(resolver, part, l);
        if count == 0 {
            return;
        }
        let root = resolver.alpha_power(first_root(resolver) as i128 + l as i128);
        let mut root: [u64; MAX_CONJUGATES] = *root.first_chunk().expect("a ring has more digits");
        let mut minimal = [[0; MAX_CONJUGATES]; MAX_CONJUGATES + 1];
        minimal[0][0] = 1;
        each!(degree, 0..count, {
            each!(step, 0..degree + 1, {
                let at = degree + 1 - step;
                minimal[at] = local.sub(&minimal[at], &local.mul(&root, &minimal[at - 1]));
            });
            root = local.frobenius(&root);
        });
        if let Storage::Field = part.storage {
            minimal[1][0] = local.coordinate(&minimal[1], 0) as u64;
        }
        let table = self.coefficients.of_mut(bytes);
        table[0] = 1;
        each!(step, 0..self.degree, {
            let at = self.degree - step;
            let mut sum = read_packed(table, 2, at) as u32;
            each!(i, 1..min(count, at) + 1, {
                let lower = read_packed(table, 2, at - i) as u32;
                sum = multiply_add(local, part, sum, minimal[i][0] as u32, lower);
            });
            write_packed(table, 2, at, sum as u64);
        });
    }

    /// Replaces a remainder R by z R + c z^(deg g) modulo g, for the next symbol c of a message. The
    /// register has R from the highest degree down, and then a zero.
    #[inline(always)]
    pub const fn shift_in(&self, part: &Part, register: &mut [u16], symbol: u64) {
        let local = part.local;
        let is_residue = matches!(part.plan.storage, Storage::Field);
        let next = if is_residue { part.residue_of(symbol) } else { symbol as u32 };
        let top = multiply_add(local, part.plan, register[0] as u32, next, 1);
        // z^(deg g) is minus the lower terms of g.
        let feedback = multiply_add(local, part.plan, 0, top, local.characteristic().max as u32);
        let lower = self.coefficients.of(part.code.bytes).as_chunks().0.split_at(1).1;
        let register = register.split_at_mut(lower.len() + 1).0;
        each!(i, 0..lower.len(), {
            let coefficient = u16::from_le_bytes(lower[i]) as u32;
            register[i] =
                multiply_add(local, part.plan, register[i + 1] as u32, feedback, coefficient)
                    as u16;
        });
    }
}

/// The symbol of a coefficient.
#[inline(always)]
pub(super) const fn symbol_of(part: &Part, coefficient: u16) -> u64 {
    match part.plan.storage {
        Storage::Field => {
            part.lift(0, part.plan.form.encode(&part.local.field, coefficient as u32))
        }
        _ => coefficient as u64,
    }
}

/// Fills the table for [dividing](super::division), once all other tables are done.
#[inline]
pub(crate) const fn build_table(Inputs { ring, plan, .. }: Inputs, bytes: &mut [u8]) {
    let Some(generator) = &plan.parts[0].generator else { return };
    let (bytes, table) = bytes.split_at_mut(generator.table.start);
    let part = &CodeTables { ring, plan, bytes }.part(0);
    let lanes = 64 / generator.lane_bits;
    let words = generator.words;
    each!(bit, 0..plan.symbols.max.count_ones() as usize, {
        let mut register = [0; MAX_DEGREE + 1];
        each!(degree, 0..lanes, {
            generator.shift_in(part, &mut register, if degree == 0 { 1 << bit } else { 0 });
            let own = generator.bit(lanes - 1 - degree) + bit;
            let entry = (16 * (own / 4) + (1 << (own % 4))) * words;
            // The compiler counts each call, so the chunks are written only once they are whole.
            let mut chunks = [0; MOST_WORDS];
            each!(rank, 0..generator.degree, {
                chunks[rank / lanes] |=
                    symbol_of(part, register[rank]) << (generator.bit(rank) % 64);
            });
            each!(word, 0..words, { write_packed(table, 8, entry + word, chunks[word]) });
        });
    });
    // The map is additive, so a nibble's entry is that of its lowest bit plus that of the others.
    let tops = lane_tops(part, generator);
    each!(at, 0..16 * 16 * words, {
        let nibble = at / words % 16;
        let lowest = nibble & nibble.wrapping_neg();
        if nibble != lowest {
            let others = read_packed(table, 8, at - lowest * words);
            let own = read_packed(table, 8, at - (nibble - lowest) * words);
            write_packed(table, 8, at, add_lanes(others, own, tops));
        }
    });
}

/// Fills in the syndromes of each bit of some coefficients of a remainder.
#[inline]
pub(crate) const fn build_syndromes(inputs: Inputs, bytes: &mut [u8], ranks: Range<usize>) {
    let Inputs { ring, specs, plan } = inputs;
    let Some(generator) = &plan.parts[0].generator else { return };
    let (bytes, table) = bytes.split_at_mut(generator.syndromes.start);
    let part @ Part { local, .. } = &CodeTables { ring, plan, bytes }.part(0);
    let resolver = &Resolver::new(ring, specs, 0);
    let form = &part.plan.form;
    let is_residue = matches!(part.plan.storage, Storage::Field);
    let count = if is_residue { form.size() } else { local.digits() };
    let one = local.integer(1);
    let mut column = Column::new(resolver, part.plan.conjugacy, &one);
    each!(rank, ranks, {
        column.start(resolver.spec.degree_at(generator.degree - 1 - rank));
        let first = generator.bit(rank);
        each!(leader, 0..part.plan.leaders, {
            let entry = column.next();
            let residue = local.coordinate(&entry, 0);
            each!(bit, 0..plan.symbols.max.count_ones() as usize, {
                let product = if is_residue {
                    form.encode(&local.field, local.field.mul(residue, part.residue_of(1 << bit)))
                } else {
                    0
                };
                each!(i, 0..count, {
                    let row = leader * count + i;
                    let (byte, own) = match is_residue {
                        _ if generator.lane_bits == 1 => (row / 8, (entry[i] << (row % 8)) as u8),
                        true => (row, (product >> (8 * i)) as u8),
                        false => (row, (entry[i] << bit) as u8),
                    };
                    table[(byte / ALIGN * 64 * generator.words + first + bit) * ALIGN
                        + byte % ALIGN] |= own;
                });
            });
        });
    });
}

/// sum + a b, for coefficients.
#[inline(always)]
const fn multiply_add(local: &LocalTables, part: &PartPlan, sum: u32, a: u32, b: u32) -> u32 {
    match part.storage {
        Storage::Field => local.field.add(sum, local.field.mul(a, b)),
        _ => part.product.reduce((sum + a * b) as u16) as u32,
    }
}

const fn first_root(resolver: &Resolver) -> u64 {
    resolver.first_root().expect("a cyclic code").rem_euclid(resolver.alpha_order as i64) as u64
}

/// The degree of the generator of the code that has only the first checks.
pub(crate) const fn generator_degree(resolver: &Resolver, part: &PartPlan, checks: usize) -> usize {
    let mut degree = 0;
    each!(check, 0..checks, { degree += new_roots(resolver, part, check) });
    degree
}

/// The number of conjugates of a check's root over the alphabet, or 0 if an earlier check has one.
const fn new_roots(resolver: &Resolver, part: &PartPlan, check: usize) -> usize {
    let order = resolver.alpha_order as u64;
    let q = if let Storage::Field = part.storage { 1 } else { resolver.local.field.prime as u64 };
    let first = first_root(resolver);
    let root = (first + check as u64) % order;
    let mut conjugate = root;
    let mut count = 0;
    while count == 0 || conjugate != root {
        if (conjugate + order - first) % order < check as u64 {
            return 0;
        }
        conjugate = conjugate * q % order;
        count += 1;
    }
    count
}
